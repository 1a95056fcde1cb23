//! One sheet of a form, dressed as a datasheet.
//!
//! The reader passes over a cell that starts with [`MARK`]. In titles and symbols the mark is there but unseen.

mod own;

use chrono::NaiveDate;
use rust_xlsxwriter::{DataValidation, FormatAlign, FormatScript, Worksheet, XlsxError};
use toml::Value;

use super::{
    Sheet, TEXTS,
    lists::{self, Lists},
    presence,
    styles::Look,
};
use crate::{
    formula::{math::split_symbol, serial_of},
    input::{Expected, Field, Form, Kind, Presence, TableForm},
    language::Language,
    memoir::{self, styles},
    units::{Quantity, UnitSystem},
};

const MARK: &str = "» ";
/// The first and last columns of a cell.
type Span = (u16, u16);
/// A field's row: label, symbol, value, unit, note, and help up to the last column.
const WIDTHS: [u32; 9] = [250, 92, 170, 110, 104, 104, 104, 104, 104];
/// The height that a landscape page can be trusted to hold, over its width.
const PAGE_SHAPE: f64 = 0.65;
/// A form that overruns one page by less than this factor is reduced to fit.
const SQUEEZE: f64 = 1.25;
const VALUE: u16 = 2;
const NOTE: Span = (4, 5);

/// A column of a table: its field, and the unit in its header.
type Column = (&'static Field, String);

/// A sheet being written from the top down.
pub struct Page<'w> {
    out: &'w mut Worksheet,
    sheet: &'w Sheet,
    /// Every sheet of the workbook, for the fields that name another.
    sheets: &'w [Sheet],
    lists: &'w mut Lists,
    form: &'static Form,
    language: Language,
    units: UnitSystem,
    widths: Vec<u32>,
    row: u32,
    /// What the texts of this row need, in points.
    height: f64,
    /// The height of the rows above, and the row and height at which each group or table starts.
    y: f64,
    starts: Vec<(u32, f64)>,
}

pub(super) fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

/// Whether a field takes a sentence rather than a word.
fn is_long(field: &Field) -> bool {
    matches!(field.kind, Kind::Value(Quantity::Text))
        && matches!(field.key, "description" | "remarks" | "name" | "text" | "client" | "location" | "reason")
}

impl<'w> Page<'w> {
    pub fn new(
        out: &'w mut Worksheet,
        sheet: &'w Sheet,
        sheets: &'w [Sheet],
        lists: &'w mut Lists,
        language: Language,
        units: UnitSystem,
    ) -> Self {
        Self {
            out,
            sheet,
            sheets,
            lists,
            form: sheet.form,
            language,
            units,
            widths: WIDTHS.into(),
            row: 0,
            height: 0.0,
            y: 0.0,
            starts: Vec::new(),
        }
    }

    /// Writes the title, the fields in their groups, and the tables.
    pub fn write(mut self) -> Result<(), XlsxError> {
        let (form, is_project) = (self.form, self.form.key == "project");
        let tables: Vec<_> = form.tables.iter().map(|table| (table, self.columns(table))).collect();
        for (column, (field, _)) in tables.iter().flat_map(|(_, columns)| columns.iter().enumerate()) {
            let options =
                lists::options(form, field, self.language).into_iter().filter(|_| !field.quantity().is_numeric());
            let widest = options.map(|option| styles::text_pixels(option) as u32 + 10).max().unwrap_or(0).min(220);
            self.widths.resize(self.widths.len().max(column + 1), WIDTHS[8]);
            let wanted = if field.key == "text" {
                480
            } else if is_long(field) {
                240
            } else {
                widest
            };
            self.widths[column] = self.widths[column].max(wanted);
        }
        let whole = (0, self.last());
        let title = format!("{} · {}", self.word("datasheet"), self.label(form.key));
        self.unread(whole, &title, &Look::title())?;
        self.height = 30.0;
        self.next_row()?;
        self.unread(
            whole,
            self.word(if is_project { "project_instructions" } else { "instructions" }),
            &Look::help(FormatAlign::Left),
        )?;
        self.next_row()?;
        for field in form.fields().take(if is_project { 1 } else { form.fields().count() - form.own_fields().count() })
        {
            self.field(field)?;
        }
        for (key, fields) in form.fields {
            self.group(key)?;
            fields.iter().try_for_each(|field| self.field(field))?;
        }
        tables.iter().try_for_each(|(table, columns)| self.table(table, columns))?;
        if form.is_freehand() {
            self.own_rows()?;
        }

        for (column, width) in (0..).zip(&self.widths) {
            self.out.set_column_width_pixels(column, *width)?;
        }
        self.out.set_screen_gridlines(false).set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
        self.out.set_landscape().set_print_fit_to_pages(1, 0).set_margins(0.5, 0.5, 0.5, 0.65, 0.3, 0.3);
        if self.y <= SQUEEZE * self.page_height() {
            self.out.set_print_fit_to_pages(1, 1);
        } else {
            self.out.set_page_breaks(&self.breaks())?;
        }
        self.out.set_footer(format!("&L&8&A&R&8{}", TEXTS.get(self.language, "page")));
        Ok(())
    }

    fn word(&self, key: &str) -> &'static str {
        TEXTS.get(self.language, key)
    }

    fn label(&self, key: &str) -> &'static str {
        self.form.label(self.language, key)
    }

    fn last(&self) -> u16 {
        self.widths.len() as u16 - 1
    }

    fn help(&self, key: &str) -> Option<&'static str> {
        super::help(self.form, key, self.language)
    }

    /// Whether a field or a column is shown as one that must be filled.
    fn is_marked(&self, field: &Field) -> bool {
        match field.expected {
            Expected::No => field.key != "calculation" && field.presence == Presence::Required,
            Expected::Yes => true,
            Expected::With(kind) => self.sheets.iter().any(|sheet| sheet.form.key == kind),
        }
    }

    fn next_row(&mut self) -> Result<(), XlsxError> {
        let height = std::mem::take(&mut self.height).clamp(17.0, 409.0);
        self.out.set_row_height(self.row, height)?;
        (self.row, self.y) = (self.row + 1, self.y + height);
        Ok(())
    }

    /// Leaves a narrow empty row above a group or a table.
    fn start_block(&mut self) -> Result<(), XlsxError> {
        self.out.set_row_height(self.row, 9)?;
        self.starts.push((self.row, self.y));
        (self.row, self.y) = (self.row + 1, self.y + 9.0);
        Ok(())
    }

    /// The height of the rows that a printed page holds.
    fn page_height(&self) -> f64 {
        PAGE_SHAPE * f64::from(self.widths.iter().sum::<u32>()) * styles::POINTS_PER_PIXEL
    }

    /// The rows at which printed pages start, so that no group or table is cut that fits on one.
    fn breaks(&self) -> Vec<u32> {
        let room = self.page_height();
        let ends = self.starts.iter().skip(1).map(|start| start.1).chain([self.y]);
        let (mut breaks, mut top) = (Vec::new(), 0.0);
        for (&(row, start), end) in self.starts.iter().zip(ends) {
            if end - top > room && start - top > 0.4 * room {
                breaks.push(row);
                top = start - 30.0;
            }
        }
        breaks
    }

    /// Gives a span its look, and makes the row tall enough for `text`.
    fn frame(&mut self, (first, last): Span, text: &str, look: &Look) -> Result<(), XlsxError> {
        let pixels: u32 = self.widths[usize::from(first)..=usize::from(last)].iter().sum();
        self.height = self.height.max(styles::text_lines(text, f64::from(pixels) - 10.0) as f64 * 12.0 + 4.0);
        if last > first {
            self.out.merge_range(self.row, first, self.row, last, "", &look.format).map(drop)
        } else {
            self.out.write_blank(self.row, first, &look.format).map(drop)
        }
    }

    fn text(&mut self, span: Span, text: &str, look: &Look) -> Result<(), XlsxError> {
        self.frame(span, text, look)?;
        self.out.write_string_with_format(self.row, span.0, text, &look.format).map(drop)
    }

    /// Text that the reader passes over.
    fn unread(&mut self, span: Span, text: &str, look: &Look) -> Result<(), XlsxError> {
        self.marked(span, (text, ""), look)
    }

    /// A base and a subscript, which may be empty, after the unseen mark.
    fn marked(&mut self, span: Span, (base, subscript): (&str, &str), look: &Look) -> Result<(), XlsxError> {
        self.frame(span, base, look)?;
        if base.is_empty() {
            return Ok(());
        }
        let unseen = styles::font().set_font_size(2).set_font_color(look.background);
        let lowered = styles::font().set_font_script(FormatScript::Subscript);
        let parts = [(&unseen, MARK), (&look.font, base), (&lowered, subscript)];
        self.out
            .write_rich_string_with_format(
                self.row,
                span.0,
                &parts[..if subscript.is_empty() { 2 } else { 3 }],
                &look.format,
            )
            .map(drop)
    }

    fn group(&mut self, key: &str) -> Result<(), XlsxError> {
        self.start_block()?;
        self.unread((0, 0), self.label(key), &Look::band())?;
        for (span, key) in [
            ((1, 1), "symbol"),
            ((2, 2), "value"),
            ((3, 3), "unit"),
            (NOTE, "note"),
            ((NOTE.1 + 1, self.last()), "help"),
        ] {
            self.unread(span, self.word(key), &Look::band_column())?;
        }
        self.next_row()
    }

    /// What leaving a field empty means, unless that goes without saying, and then its help.
    fn guidance(&self, field: &Field) -> String {
        let is_plain = matches!(field.presence, Presence::Required | Presence::Optional);
        let empty = (!is_plain).then(|| capitalised(&presence(self.form, field, self.language)) + ".");
        let is_usual = field.expected == Expected::Yes;
        let empty = empty.or(is_usual.then(|| self.word("usual").into()));
        let link = field
            .link
            .and_then(super::form)
            .map(|kind| TEXTS.with(self.language, "help_link", &[("kind", kind.label(self.language, kind.key))]));
        empty.into_iter().chain(self.help(field.key).map(String::from).or(link)).collect::<Vec<_>>().join(" ")
    }

    fn field(&mut self, field: &Field) -> Result<(), XlsxError> {
        let (kind, quantity) = (Value::from(self.label(self.form.key)), field.quantity());
        let is_kind = field.key == "calculation";
        let value = if is_kind { Some(&kind) } else { self.sheet.data.get(field.key) };
        let measure =
            value.and_then(Value::as_str).and_then(|text| text.split_once(' ')).filter(|_| quantity.is_numeric());
        let measure = measure.and_then(|(number, unit)| Some((Value::Float(number.parse().ok()?), unit)));
        let required = self.is_marked(field);
        self.text(
            (0, 0),
            &format!("{}{}", self.label(field.key), if required { " *" } else { "" }),
            &Look::label(required),
        )?;
        self.marked((1, 1), split_symbol(field.symbol), &Look::symbol())?;
        if is_kind {
            self.text((VALUE, NOTE.1), self.label(self.form.key), &Look::label(true))?;
        } else if is_long(field) || field.key == "tag" {
            self.entry((VALUE, NOTE.1), field, value, required)?;
        } else {
            self.entry((VALUE, VALUE), field, measure.as_ref().map(|(number, _)| number).or(value), required)?;
            let units = lists::units(quantity, self.units, self.language);
            let usual = units.first().filter(|_| value.is_none()).map_or("", String::as_str);
            let look = if units.is_empty() { Look::label(false) } else { Look::entry(false, FormatAlign::Left) };
            self.text((VALUE + 1, VALUE + 1), measure.map_or(usual, |(_, unit)| unit), &look)?;
            self.offer(self.row, VALUE + 1, units, "")?;
            self.frame(NOTE, "", &Look::label(false))?;
        }
        self.offer(self.row, VALUE, self.options(field), "")?;
        self.unread((NOTE.1 + 1, self.last()), &self.guidance(field), &Look::help(FormatAlign::Left))?;
        self.next_row()
    }

    fn options(&self, field: &Field) -> Vec<String> {
        let linked = self.sheets.iter().filter(|sheet| Some(sheet.form.key) == field.link).map(|sheet| &*sheet.name);
        lists::options(self.form, field, self.language).into_iter().chain(linked).map(String::from).collect()
    }

    /// Gives the cells of a column, from row `first` to the current one, a drop-down and a tip. Either may be empty.
    fn offer(&mut self, first: u32, column: u16, options: Vec<String>, tip: &str) -> Result<(), XlsxError> {
        let validation = match (options.is_empty(), tip) {
            (true, "") => return Ok(()),
            (true, _) => DataValidation::new().allow_any_value(),
            (false, _) => self.lists.drop_down(options),
        };
        let validation = validation.set_input_message(tip.chars().take(255).collect::<String>())?;
        self.out.add_data_validation(first, column, self.row, column, &validation).map(drop)
    }

    /// A cell to fill in, formatted so that Excel leaves what is typed as it was meant.
    fn entry(&mut self, span: Span, field: &Field, value: Option<&Value>, required: bool) -> Result<(), XlsxError> {
        let (quantity, language) = (field.quantity(), self.language);
        let align = if quantity == Quantity::Text { FormatAlign::Left } else { FormatAlign::Center };
        let mut look = Look::entry(required, align);
        let text = value.and_then(Value::as_str).unwrap_or_default();
        look.format = match quantity {
            // Excel 2010 shows a text cell of more than 255 characters as #####.
            Quantity::Text if !is_long(field) => look.format.set_num_format("@"),
            Quantity::NominalSize => look.format.set_num_format("# ?/?"),
            Quantity::Date => look.format.set_num_format(memoir::TEXTS.get(language, "date_format")),
            _ => look.format,
        };
        let number = match value {
            Some(Value::Integer(number)) => Some(*number as f64),
            Some(Value::Float(number)) => Some(*number),
            _ => text.parse::<NaiveDate>().ok().filter(|_| quantity.is_date()).map(serial_of),
        };
        if let Some(number) = number {
            self.frame(span, "", &look)?;
            return self.out.write_number_with_format(self.row, span.0, number, &look.format).map(drop);
        }
        let flag = value.and_then(Value::as_bool).map(|flag| language.yes_or_no(flag));
        let named = field.catalog.filter(|_| !text.is_empty()).and_then(|catalog| catalog.find(text)?.name(language));
        let chosen = matches!(field.kind, Kind::Choice(keys) if keys.contains(&text)).then(|| self.label(text));
        self.text(span, flag.or(named).or(chosen).unwrap_or(text), &look)
    }

    /// The rows that a sample gives for a table, its header first.
    fn given(&self, table: &TableForm) -> Vec<&'w Vec<Value>> {
        self.sheet
            .data
            .get(table.key)
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
            .filter_map(Value::as_array)
            .collect()
    }

    /// The columns that a sample uses, or else all of them.
    fn columns(&self, table: &TableForm) -> Vec<Column> {
        let usual = |field: &Field| lists::units(field.quantity(), self.units, self.language).into_iter().next();
        match self.given(table).first() {
            None => table.columns().map(|field| (field, usual(field).unwrap_or_default())).collect(),
            Some(names) => (names.iter().filter_map(Value::as_str))
                .map(|name| name.trim_end_matches(']').split_once(" [").unwrap_or((name, "")))
                .filter_map(|(key, unit)| Some((table.columns().find(|field| field.key == key)?, unit.into())))
                .collect(),
        }
    }

    fn table(&mut self, table: &TableForm, columns: &[Column]) -> Result<(), XlsxError> {
        let (given, last) = (self.given(table), self.last());
        self.start_block()?;
        self.text((0, last), self.label(table.key), &Look::band())?;
        self.next_row()?;
        let need = self.word(if table.required { "required_table" } else { "optional_table" });
        self.unread(
            (0, last),
            format!("{need} {}", self.help(table.key).unwrap_or_default()).trim_end(),
            &Look::help(FormatAlign::Left),
        )?;
        self.next_row()?;

        let is_plain = |field: &Field| matches!(field.presence, Presence::Required | Presence::Optional);
        if columns.iter().any(|(field, _)| !is_plain(field)) {
            for (column, (field, _)) in (0..).zip(columns) {
                let hint = if is_plain(field) { String::new() } else { presence(self.form, field, self.language) };
                self.unread((column, column), &hint, &Look::help(FormatAlign::Center))?;
            }
            self.next_row()?;
        }
        for (column, (field, unit)) in (0..).zip(columns) {
            let (label, star) = (
                self.label(field.key),
                if field.presence == Presence::Required || table.required && self.is_marked(field) { " *" } else { "" },
            );
            let header =
                |unit: &str| if unit.is_empty() { format!("{label}{star}") } else { format!("{label} [{unit}]{star}") };
            self.text((column, column), &header(unit), &Look::header())?;
            let units = lists::units(field.quantity(), self.units, self.language);
            self.offer(
                self.row,
                column,
                units.iter().filter(|_| units.len() > 1).map(|unit| header(unit)).collect(),
                "",
            )?;
        }
        self.height += 3.0;
        self.next_row()?;

        let (first, blank) = (self.row, if table.required { 10 } else { 4 });
        let rows = if given.is_empty() { blank } else { given.len() };
        for at in 1..=rows {
            for (column, (field, _)) in (0..).zip(columns) {
                let value = given.get(at).and_then(|cells| cells.get(usize::from(column)));
                self.entry((column, column), field, value, table.required && self.is_marked(field))?;
                if at == rows {
                    let tip = self.help(field.key).filter(|_| !is_long(field)).unwrap_or_default();
                    self.offer(first, column, self.options(field), tip)?;
                }
            }
            self.next_row()?;
        }
        Ok(())
    }
}
