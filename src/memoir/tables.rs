//! Tables. The homes of a column lie one under another, so that a formula can read them as a range.

use std::cell::LazyCell;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{
    layout::{Content, LAST, Layout, Sheet, Span},
    sentries::Entered,
    styles::{self, Style},
};
use crate::{
    document::{Chapter, Column, Table, equations::Equations},
    formula::{
        CellId, Definition, Role, Typesetter, Value,
        math::{Math, Script, Stretches},
    },
    units::Quantity,
};

/// A table with more rows than this scrolls away from its header.
pub const LONG: usize = 30;
/// A column lists no more than this many different formulas.
const MOST_FORMULAS: usize = 5;
/// A table on its own sheet is at least this wide, in pixels, so that its title has room.
const NARROWEST: u32 = 640;

/// A formula of a column, and the first row that has it.
type Formula = (usize, Math);

fn visible(table: &Table) -> impl Iterator<Item = &Column> {
    table.columns.iter().filter(|column| !column.working)
}

/// Whether a table is too long or too wide to stand among the steps.
pub fn is_large(table: &Table) -> bool {
    !table.is_helper
        && (table.rows > if table.memoir_only { LONG / 3 } else { LONG } || visible(table).count() > usize::from(LAST))
}

/// A column's cells, each with its row in the table.
fn filled(column: &Column) -> impl Iterator<Item = (u32, CellId)> {
    (0..).zip(&column.cells).filter_map(|(row, cell)| Some((row, (*cell)?)))
}

fn cells(column: &Column) -> Vec<CellId> {
    column.cells.iter().flatten().copied().collect()
}

impl Layout<'_> {
    pub fn catalogs(mut self) -> Sheet {
        let catalogs = &self.document.catalogs;
        self.sheet.last_printed = catalogs.iter().map(|table| table.columns.len() as u16).fold(LAST, u16::max);
        self.aside = (1, self.sheet.last_printed + 2);
        self.sheet.widths = vec![styles::NARROW_PIXELS, 3 * styles::COLUMN_PIXELS];
        self.title_block(self.word("catalogs"));
        for table in catalogs {
            self.heading(table.title, Style::Section);
            let top = self.number_rows(table);
            for (place, column) in (1..).zip(&table.columns) {
                self.column_frame(top, (place, place), column, &self.si_unit(column.quantity));
                for (row, cell) in filled(column) {
                    self.row = top + 1 + row;
                    self.home((place, place), cell, Style::Value, "");
                }
            }
            self.row = top + 1 + table.rows as u32;
        }
        self.finish()
    }

    /// A table under the equations of its columns. A large one goes on a sheet of its own.
    pub fn table(&mut self, chapter: &Chapter, equations: &Equations, table: &Table) {
        if table.rows == 0 {
            return;
        }
        self.heading(table.title, Style::Heading);
        let title = self.row - 1;
        self.equations(equations, table);
        if self.row - title < 6 {
            self.sheet.together.push((title, self.row - title + 2));
        }
        if is_large(table) {
            self.annex(|annex| annex.large_table(chapter, table));
        } else {
            self.sheet.together.push((self.row, table.rows as u32 + 1));
            self.columns(table, &self.spans(table));
        }
        self.note(self.document.headers_note(chapter, table));
    }

    /// Each formula of each column, with the first row that has it if the column has several.
    fn equations(&mut self, equations: &Equations, table: &Table) {
        let mut found: IndexMap<*const Column, (&Column, Vec<Formula>)> = IndexMap::new();
        let mut outlines = FxHashSet::default();
        for row in Equations::searched(table) {
            for worked in equations.worked(table, row) {
                if !outlines
                    .insert((&worked.column.label, Typesetter::outline(&self.document.graph, worked.node, false)))
                {
                    continue;
                }
                let math = Typesetter::general(&self.document.graph, &equations.in_row(table, row), worked.node);
                let (_, formulas) = found.entry(worked.column).or_insert((worked.column, Vec::new()));
                let is_new = |math: &Math| {
                    let pattern = LazyCell::new(|| math.pattern());
                    formulas.len() < MOST_FORMULAS && formulas.iter().all(|(_, known)| known.pattern() != *pattern)
                };
                formulas.extend(math.filter(is_new).map(|math| (row, math)));
            }
        }
        found.retain(|_, (column, formulas)| formulas.iter().any(|(_, math)| *math != Math::Symbol(column.symbol)));
        if found.is_empty() {
            return;
        }
        self.header(&[((0, 3), "column"), ((4, 4), "symbol"), ((5, 11), "equation"), ((LAST, LAST), "first_row")]);
        for (column, formulas) in found.into_values() {
            for (row, math) in formulas {
                self.text((0, 3), &column.label, Style::Text);
                self.put((4, 4), Content::symbol(column.symbol), Style::Centred, "");
                self.put((5, 11), Content::Rich(std::mem::take(Stretches::default().math(&math))), Style::Text, "");
                self.put((LAST, LAST), Content::Number(row as f64 + 1.0), Style::Centred, "");
                self.row += 1;
            }
        }
        self.row += 1;
    }

    /// The pixels of the longest text of a column.
    fn longest(&self, column: &Column) -> u32 {
        let pixels = |(_, cell)| match self.document.graph.value(cell) {
            Value::Text(text) => styles::text_pixels(text) as u32 + 8,
            _ => 0,
        };
        filled(column).map(pixels).max().unwrap_or(0)
    }

    /// The grid columns of each visible column: one, and more for long texts while there are some to spare.
    fn spans(&self, table: &Table) -> Vec<Span> {
        let (mut spare, mut next) = (LAST.saturating_sub(visible(table).count() as u16), 1);
        let span = |column| {
            let extra = ((self.longest(column) / styles::COLUMN_PIXELS).min(3) as u16).min(spare);
            (spare, next) = (spare - extra, next + extra + 1);
            (next - extra - 1, next - 1)
        };
        visible(table).map(span).collect()
    }

    /// A table on its own sheet, each column as wide as it needs.
    fn large_table(&mut self, chapter: &Chapter, table: &Table) {
        let width = |column: &Column| {
            let unit = format!("({})", self.report_unit(column.quantity));
            let word = column.label.split(' ').chain([&*unit]).map(styles::text_pixels).fold(0.0, f64::max);
            let figures = if column.quantity == Quantity::Money || column.quantity.is_date() { 96 } else { 68 };
            ((word * 1.05) as u32 + 9).max(figures).max(self.longest(column).min(320))
        };
        let widths: Vec<u32> = visible(table).map(width).collect();
        let spans: Vec<Span> = (1..=widths.len() as u16).map(|column| (column, column)).collect();
        self.annex_columns(widths);
        self.aside = (1, self.sheet.last_printed + 2 * table.columns.len() as u16 + 3);
        self.annex_title(chapter, table.title);
        let top = self.row + 1;
        self.sheet.frozen = (top, 2);
        self.columns(table, &spans);
        if !chapter.own.has_errors {
            self.watch_results(top);
        }
    }

    /// Sets the widths of a table's own sheet, after the column that numbers its rows.
    pub fn annex_columns(&mut self, mut widths: Vec<u32>) {
        // Empty columns give a narrow table's title its room, and end in one for the link back.
        let lacking = NARROWEST.saturating_sub(widths.iter().sum());
        if lacking > 0 {
            widths.extend([lacking, styles::COLUMN_PIXELS]);
        }
        self.sheet.last_printed = widths.len() as u16;
        self.sheet.widths = [styles::NARROW_PIXELS + 6].into_iter().chain(widths).collect();
    }

    /// The visible columns in `spans`, and the SI working to the right of the printed area.
    fn columns(&mut self, table: &Table, spans: &[Span]) {
        let top = self.number_rows(table);
        let (mut spans, mut next_working) = (spans.iter(), self.sheet.last_printed + 2);
        for column in &table.columns {
            let mut shown = None;
            if column.working {
                // An input is still typed in its own unit, beside its SI value.
                if filled(column).any(|(_, cell)| self.typed(cell).is_some_and(|(typed, _)| typed != cell)) {
                    self.shown_column(top, (next_working, next_working), column);
                    next_working += 1;
                }
            } else if let Some(&span) = spans.next() {
                self.shown_column(top, span, column);
                shown = Some(span);
            }
            if column.working || filled(column).any(|(_, cell)| !self.has_home(cell)) {
                self.si_column(top, next_working, column);
                next_working += 1;
            }
            if let Some((span, (_, allowed))) = shown.zip(table.allowed.iter().find(|(key, _)| *key == column.key)) {
                self.watch(&Entered { label: &column.label, allowed, top: top + 1, span, cells: &column.cells });
            }
        }
        self.row = top + 1 + table.rows as u32;
    }

    /// Numbers the rows in the narrow column, and returns the header's row.
    fn number_rows(&mut self, table: &Table) -> u32 {
        let top = self.row;
        self.header(&[((0, 0), "number")]);
        for number in 1..=table.rows {
            self.put((0, 0), Content::Number(number as f64), Style::Centred, "");
            self.row += 1;
        }
        top
    }

    /// A column's title and its empty cells.
    fn column_frame(&mut self, top: u32, span: Span, column: &Column, unit: &str) {
        let mut title = Stretches::default();
        title.push(Script::Upright, &column.label);
        if !column.symbol.is_empty() {
            title.push(Script::Upright, "\n").math(&Math::Symbol(column.symbol));
        }
        if !unit.is_empty() {
            title.push(Script::Upright, &format!("\n({unit})"));
        }
        self.row = top;
        self.put(span, Content::Rich(title), Style::Header, "");
        for cell in &column.cells {
            self.row += 1;
            if cell.is_none() {
                self.text(span, "", Style::Value);
            }
        }
    }

    /// A column as the engineer reads it: new inputs as typed, and the rest in the report unit.
    fn shown_column(&mut self, top: u32, span: Span, column: &Column) {
        let quantity = column.quantity;
        let entries: Vec<_> = filled(column).map(|(row, cell)| (row, cell, self.entry(cell))).collect();
        let report_unit = self.report_unit(quantity);
        let mut units = entries.iter().map(|(.., entry)| entry.as_ref().map_or(&report_unit, |(_, unit)| unit));
        let first = units.next().unwrap_or(&report_unit);
        let is_mixed = units.any(|unit| unit != first);
        self.column_frame(top, span, column, if is_mixed { "" } else { first });

        // The homes can stand here only if every one of them can.
        let is_si = quantity != Quantity::Flag && self.document.presentation.unit_of(quantity).is_si();
        let is_home = entries.iter().all(|(_, cell, entry)| entry.as_ref().map_or(is_si, |(typed, _)| typed == cell));
        let shared = self.format(&cells(column), quantity, true);
        for (row, cell, entry) in &entries {
            self.row = top + 1 + row;
            let own = self.quantity(*cell);
            let (format, unit) = match entry {
                Some((_, unit)) => (self.typed_format(quantity), unit),
                None if shared.is_empty() || own.is_date() => (self.format(&[*cell], own, true), &report_unit),
                None => (shared.clone(), &report_unit),
            };
            let format = if is_mixed { styles::followed_by(&format, unit) } else { format };
            match entry {
                // The home is in the SI column with its neighbours, and reads what is typed here.
                Some((typed, _)) if typed == cell && !is_home => {
                    if self.typed_at.contains_key(cell) {
                        self.put(span, Content::Si(*cell), Style::Value, &format);
                        continue;
                    }
                    self.typed_at.insert(*cell, self.here(span.0));
                    let style = self.document.graph.role(*cell).map_or(Style::Value, Style::of_role);
                    self.put(span, Content::Definition(*cell), style, &format);
                }
                Some((typed, _)) => self.home(span, *typed, Style::Value, &format),
                None if is_home && own != Quantity::Flag => self.home(span, *cell, Style::Value, &format),
                None => {
                    let is_fixed = self.document.graph.role(*cell) == Some(Role::Fixed);
                    self.put(
                        span,
                        Content::Shown(*cell, quantity),
                        if is_fixed { Style::Fixed } else { Style::Value },
                        &format,
                    );
                }
            }
        }
    }

    /// The typed cell and unit of an input that has not appeared yet.
    fn entry(&self, cell: CellId) -> Option<(CellId, String)> {
        let is_literal = |typed| matches!(self.document.graph.cell(typed).definition, Definition::Literal(_));
        self.typed(cell).filter(|&(typed, _)| !self.has_home(cell) && is_literal(typed))
    }

    /// A column's SI values, outside the printed area.
    fn si_column(&mut self, top: u32, place: u16, column: &Column) {
        let span = (place, place);
        self.column_frame(top, span, column, &self.si_unit(column.quantity));
        let shared = self.format(&cells(column), column.quantity, false);
        for (row, cell) in filled(column) {
            self.row = top + 1 + row;
            let format = if shared.is_empty() { self.format(&[cell], column.quantity, false) } else { shared.clone() };
            if let Some(source) = self.typed_at.remove(&cell) {
                self.addresses.set(cell, self.here(place));
                self.put(span, Content::ReadFrom(cell, source), Style::Working, &format);
            } else {
                self.home(span, cell, Style::Working, &format);
            }
        }
    }
}
