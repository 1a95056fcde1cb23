//! The first pass: what stands where, on a grid that is mostly one narrow column and many equal ones.

use indexmap::IndexSet;
use rust_xlsxwriter::{Chart, ConditionalFormatFormula};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    TEXTS,
    styles::{self, Style},
    validation::Run,
};
use crate::{
    document::Document,
    formula::{
        CellId, Value,
        excel::{Address, Addresses},
        math::{Math, Stretches},
    },
    input::Picture,
    units::{Quantity, Unit},
};

/// The first and last columns of an item.
pub type Span = (u16, u16);

/// The last printed column, unless a table needs more.
pub const LAST: u16 = 12;

/// What a place on a sheet holds.
pub enum Content {
    Text(String),
    /// Text with symbols, subscripts and exponents.
    Rich(Stretches),
    /// A formula on this sheet's own places, and its value.
    Formula(Box<str>, Value),
    Number(f64),
    /// A text that leads to a sheet.
    Link(String, usize),
    /// The cell's own value or formula.
    Definition(CellId),
    /// The cell's value, read from a place that holds it.
    ReadFrom(CellId, Address),
    /// The cell's SI value, read from its home.
    Si(CellId),
    /// The cell in the report unit of a quantity.
    Shown(CellId, Quantity),
    /// One of two texts, as a flag holds or not.
    Either(CellId, [&'static str; 2]),
    /// The word with this key while a warning or a reservation applies, which without a flag is always.
    State(Option<CellId>, &'static str),
    /// Whether any of the warnings and reservations that are not printed has come to apply.
    AnyOther(Vec<CellId>),
}

impl Content {
    /// A variable, set with its subscript.
    pub fn symbol(symbol: &'static str) -> Self {
        Self::Rich(std::mem::take(Stretches::default().math(&Math::Symbol(symbol))))
    }
}

/// Something written on one row.
pub struct Item {
    pub row: u32,
    pub span: Span,
    pub content: Content,
    pub style: Style,
    /// A position in the sheet's `number_formats`.
    pub number_format: u32,
}

/// A sheet that is laid out.
#[derive(Default)]
pub struct Sheet {
    pub index: usize,
    pub items: Vec<Item>,
    pub number_formats: IndexSet<String, FxBuildHasher>,
    /// Each with its top left cell.
    pub charts: Vec<((u32, u16), Chart)>,
    /// The columns that its charts read, each with its rows.
    pub charted: Vec<(u16, std::ops::RangeInclusive<u32>)>,
    pub pictures: Vec<Placed>,
    /// Rules that colour the cells from a first row and column to a last.
    pub rules: Vec<((u32, u16, u32, u16), ConditionalFormatFormula)>,
    pub validations: Vec<Run>,
    /// The empty column that takes the parts of formulas that are too long for Excel.
    pub spills: u16,
    /// The place of the worst breach that its sentries find.
    pub breach: Option<Address>,
    /// The pixels of the first columns, where they are not the usual ones.
    pub widths: Vec<u32>,
    pub last_printed: u16,
    pub rows: u32,
    /// The rows from this one on are not printed.
    pub unprinted: Option<u32>,
    /// The rows and columns that stay in view. The rows also open each printed page.
    pub frozen: (u32, u16),
    /// The sheet of the calculation whose annex this is.
    pub parent: Option<usize>,
    /// Whether it is printed on one page, however long it is.
    pub one_page: bool,
    /// The first row and the length of each run that should stay on one page.
    pub together: Vec<(u32, u32)>,
}

/// A picture with its top left cell and the pixels that it may take.
pub struct Placed {
    pub picture: Picture,
    pub description: String,
    pub at: (u32, u16),
    pub room: (u32, u32),
}

impl Sheet {
    /// The width of some columns.
    pub fn pixels(&self, (first, last): Span) -> u32 {
        let usual = |column| if column == 0 { styles::NARROW_PIXELS } else { styles::COLUMN_PIXELS };
        (first..=last).map(|column| self.widths.get(usize::from(column)).copied().unwrap_or(usual(column))).sum()
    }
}

/// A sheet being laid out, from the top down.
pub struct Layout<'a> {
    pub document: &'a Document,
    pub addresses: &'a mut Addresses,
    pub sheet: Sheet,
    /// The sheets that follow this one and belong to it.
    pub annexes: Vec<Sheet>,
    pub row: u32,
    /// The next free place for chart data and loose cells, right of the tables' working.
    pub aside: (u32, u16),
    /// The top row of a chart that left room on its right for the next.
    pub beside_chart: Option<u32>,
    /// Where inputs were typed in SI whose homes are still to be placed in their table's SI column.
    pub typed_at: FxHashMap<CellId, Address>,
    /// The rows taken so far by sentries, and by their copies of texts.
    pub sentries: u32,
    pub copies: u32,
    /// The row of the cover's index that has the first calculation.
    pub index_top: u32,
}

impl<'a> Layout<'a> {
    pub fn new(document: &'a Document, addresses: &'a mut Addresses, index: usize) -> Self {
        let sheet = Sheet { index, last_printed: LAST, frozen: (1, 0), ..Sheet::default() };
        Self {
            document,
            addresses,
            sheet,
            annexes: Vec::new(),
            row: 0,
            aside: (0, LAST + 2),
            beside_chart: None,
            typed_at: FxHashMap::default(),
            sentries: 0,
            copies: 0,
            index_top: 0,
        }
    }

    pub fn finish(mut self) -> Sheet {
        (self.sheet.rows, self.sheet.breach) = (self.row, self.close_sentries());
        self.sheet
    }

    /// Lays out the next sheet that belongs to this one, and leaves a link to it here.
    pub fn annex(&mut self, lay_out: impl FnOnce(&mut Layout)) {
        let index = self.sheet.index + self.annexes.len() + 1;
        let mut annex = Layout::new(self.document, self.addresses, index);
        annex.sheet.parent = Some(self.sheet.index);
        lay_out(&mut annex);
        let sheet = annex.finish();
        sheet.breach.inspect(|worst| self.watch_annex(*worst));
        self.annexes.push(sheet);
        let language = self.document.presentation.language;
        let text = TEXTS.with(language, "see_sheet", &[("name", &self.addresses.sheet_names[index])]);
        self.put((0, self.sheet.last_printed), Content::Link(text, index), Style::Link, "");
        self.row += 1;
    }

    pub fn word(&self, key: &str) -> &'static str {
        TEXTS.get(self.document.presentation.language, key)
    }

    pub fn quantity(&self, cell: CellId) -> Quantity {
        self.document.graph.cell(cell).quantity
    }

    pub fn report_unit(&self, quantity: Quantity) -> String {
        self.document.presentation.unit_label(quantity)
    }

    pub fn si_unit(&self, quantity: Quantity) -> String {
        match quantity.si_unit() {
            "" => String::new(),
            unit => self.document.presentation.label(&Unit::named(unit)),
        }
    }

    /// The cell that an input was typed in, and the label of its unit.
    pub fn typed(&self, cell: CellId) -> Option<(CellId, String)> {
        let typed = self.document.graph.cell(cell).typed.as_ref()?;
        let unit = typed.unit.as_ref().map(|unit| self.document.presentation.label(unit));
        Some((typed.cell, unit.unwrap_or_default()))
    }

    pub fn has_home(&self, cell: CellId) -> bool {
        self.addresses.get(cell).is_some()
    }

    /// A column of the current row.
    pub fn here(&self, column: u16) -> Address {
        Address { sheet: self.sheet.index, row: self.row, column }
    }

    /// One number format for some cells, in the report unit of `quantity` or else in SI.
    pub fn format(&self, cells: &[CellId], quantity: Quantity, in_report_unit: bool) -> String {
        let presentation = &self.document.presentation;
        let number = |cell: &CellId| match *self.document.graph.value(*cell) {
            Value::Number(number) if in_report_unit => Some(presentation.express(number, quantity)),
            Value::Number(number) => Some(number),
            _ => None,
        };
        styles::number_format(&cells.iter().filter_map(number).collect::<Vec<_>>(), quantity, presentation.language)
    }

    /// The format that leaves a value as it was typed.
    pub fn typed_format(&self, quantity: Quantity) -> String {
        if quantity.is_date() { self.format(&[], quantity, false) } else { String::new() }
    }

    pub fn put(&mut self, span: Span, content: Content, style: Style, number_format: &str) {
        let formats = &mut self.sheet.number_formats;
        let number_format =
            formats.get_index_of(number_format).unwrap_or_else(|| formats.insert_full(number_format.into()).0);
        self.sheet.items.push(Item { row: self.row, span, content, style, number_format: number_format as u32 });
    }

    pub fn text(&mut self, span: Span, text: impl Into<String>, style: Style) {
        self.put(span, Content::Text(text.into()), style, "");
    }

    /// A cell's SI value: its home if it has none yet, and otherwise a reference to that.
    pub fn home(&mut self, span: Span, cell: CellId, style: Style, number_format: &str) {
        if self.has_home(cell) {
            self.put(span, Content::Si(cell), style, number_format);
        } else {
            self.addresses.set(cell, self.here(span.0));
            let is_literal = self.typed(cell).is_none_or(|(typed, _)| typed == cell);
            let role = self.document.graph.role(cell).filter(|_| is_literal);
            self.put(span, Content::Definition(cell), role.map_or(style, Style::of_role), number_format);
        }
    }

    /// The SI value of a cell that stands alone. An input's typed cell is housed too.
    pub fn si(&mut self, span: Span, cell: CellId) {
        self.home(span, cell, Style::Working, &self.format(&[cell], self.quantity(cell), false));
        if let Some((typed, unit)) = self.typed(cell) {
            self.house(typed, &unit);
        }
    }

    /// A cell in its report unit.
    pub fn shown(&mut self, span: Span, cell: CellId, style: Style) {
        let quantity = self.quantity(cell);
        self.put(span, Content::Shown(cell, quantity), style, &self.format(&[cell], quantity, true));
    }

    /// Gives a cell a home outside the printed area, unless it has one.
    pub fn house(&mut self, cell: CellId, unit: &str) {
        if self.has_home(cell) {
            return;
        }
        let (resume, column) = (self.row, self.aside.1);
        self.row = self.aside.0;
        self.aside.0 += 1;
        self.put((column, column), Content::symbol(self.document.graph.cell(cell).symbol), Style::Centred, "");
        self.text((column + 2, column + 2), unit, Style::Note);
        self.si((column + 1, column + 1), cell);
        self.row = resume;
    }

    /// A row across the printed width.
    pub fn line(&mut self, text: impl Into<String>, style: Style) {
        self.text((0, self.sheet.last_printed), text, style);
        self.row += 1;
    }

    /// A line of plain text, unless it is empty.
    pub fn note(&mut self, text: String) {
        if !text.is_empty() {
            self.line(text, Style::Paragraph);
        }
    }

    /// A heading after a blank row, kept with what follows.
    pub fn heading(&mut self, text: &str, style: Style) {
        self.row += 1;
        self.sheet.together.push((self.row, 4));
        self.line(text, style);
    }

    pub fn section(&mut self, key: &str) {
        self.heading(self.word(key), Style::Section);
    }

    /// A row of column titles, given by their keys.
    pub fn header(&mut self, titles: &[(Span, &str)]) {
        self.sheet.together.push((self.row, 3));
        for &(span, key) in titles {
            self.text(span, self.word(key), Style::Header);
        }
        self.row += 1;
    }
}

/// `label (unit)`, or the label alone.
pub fn with_unit(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label} ({unit})") }
}
