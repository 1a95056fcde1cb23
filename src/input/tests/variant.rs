//! Writes a workbook's data again as some engineer might have typed it. A seed makes each choice.

use chrono::Datelike;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::book::{Book, Page, Typed};
use crate::{
    engine::PROJECT,
    input::{Datasheet, Datum, Field, Form, Interpreter, Reader, Record, Survey, TableForm, WORDS, read_grids},
    kinds::KINDS,
    language::Language,
    units::{Origin, Quantity, Unit, UnitSystem},
};

/// One liberty that a workbook may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Liberty {
    TitleBlock,
    Moved,
    SideBySide,
    EmptyAndHiddenRows,
    ShuffledColumns,
    ExtraColumn,
    MergedDown,
    UnitsUnderHeader,
    TotalRow,
    ScratchSheet,
    Respelt,
    NumbersAsText,
    DecimalCommas,
    UnitsInCells,
    UnitsInFormats,
    Formulas,
    OtherUnits,
    DatesAsText,
    From1904,
}
use Liberty::*;

pub const LIBERTIES: [Liberty; 19] = [
    TitleBlock,
    Moved,
    SideBySide,
    EmptyAndHiddenRows,
    ShuffledColumns,
    ExtraColumn,
    MergedDown,
    UnitsUnderHeader,
    TotalRow,
    ScratchSheet,
    Respelt,
    NumbersAsText,
    DecimalCommas,
    UnitsInCells,
    UnitsInFormats,
    Formulas,
    OtherUnits,
    DatesAsText,
    From1904,
];

/// The sheets of a workbook that has no errors.
pub fn datasheets(bytes: &[u8]) -> Vec<(&'static Form, Datasheet)> {
    let survey = Survey::new(KINDS.iter().map(|kind| &kind.form).chain([&PROJECT]));
    let mut reader = Reader::new(Language::English);
    let read = |grid| {
        let heading = survey.heading(grid)?;
        let kind = KINDS.iter().find(|kind| Some(kind.form.key) == heading.form.map(|form| form.key));
        let habits = kind.and_then(|kind| kind.habits);
        let sheet = Interpreter::default().datasheet(&mut reader, grid, heading.form?, habits, heading.place);
        reader.tags.push((heading.form?.key, sheet.tag().into()));
        Some((heading.form?, sheet))
    };
    let sheets = read_grids(bytes, &|_| true).unwrap().iter().filter_map(read).collect();
    assert_eq!(reader.errors, []);
    sheets
}

pub fn rewritten(sheets: &[(&'static Form, Datasheet)], liberties: &[Liberty], seed: u64) -> Book {
    let mut writer = Writer { liberties, seed, page: Page::default(), row: 0, left: 0 };
    let mut pages: Vec<_> = sheets.iter().map(|(form, sheet)| writer.sheet(form, sheet)).collect();
    if writer.takes(ScratchSheet) {
        pages.insert(writer.pick(pages.len()), Book::of(&["Trial runs\nflow|3|#\nline|4"]).pages.remove(0));
    }
    Book { pages, from_1904: writer.takes(From1904) }
}

struct Writer<'l> {
    liberties: &'l [Liberty],
    seed: u64,
    page: Page,
    row: u32,
    left: u32,
}

impl Writer<'_> {
    fn takes(&self, liberty: Liberty) -> bool {
        self.liberties.contains(&liberty)
    }

    fn pick(&mut self, count: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.seed >> 33) as usize % count
    }

    fn put(&mut self, column: u32, typed: Typed) {
        self.page.cells.insert((self.row, self.left + column), typed);
    }

    fn next_row(&mut self) {
        if self.takes(EmptyAndHiddenRows) && self.pick(4) == 0 {
            self.page.hidden_rows.push(self.row);
            self.row += 1;
        }
        self.row += 1;
    }

    fn spelt(&mut self, spellings: &[&str]) -> String {
        if !self.takes(Respelt) {
            return spellings[0].into();
        }
        let text = spellings[self.pick(spellings.len())];
        match self.pick(5) {
            0 => text.to_uppercase(),
            1 => text.to_lowercase().nfd().filter(|c| !is_combining_mark(*c)).collect(),
            2 => format!(" {}\u{a0}", text.replace(' ', "\u{a0}")),
            3 => text.nfd().collect(),
            _ => text.into(),
        }
    }

    fn label(&mut self, form: &Form, key: &str) -> String {
        self.spelt(&[key, form.label(Language::English, key), form.label(Language::Spanish, key)])
    }

    fn sheet(&mut self, form: &Form, sheet: &Datasheet) -> Page {
        self.page.name.clone_from(&sheet.name);
        (self.row, self.left) = if self.takes(Moved) { (self.pick(30) as u32, self.pick(9) as u32) } else { (0, 0) };
        if self.takes(TitleBlock) {
            self.page.merges.push([self.row, self.row, self.left + 1, self.left + 4]);
            [(0, "INGENIERÍA DE PROCESO"), (1, "HOJA DE DATOS"), (6, "MC-001")]
                .into_iter()
                .for_each(|(column, text)| self.put(column, text.into()));
            self.row += 1;
            (0..)
                .zip(["Hoja".into(), Typed::Number(1.0), "de".into(), Typed::Number(3.0)])
                .for_each(|(at, typed)| self.put(at, typed));
            self.row += 2;
        }
        let kind = Datum::Choice(form.key);
        let mark = Datum::Choice(if self.takes(DecimalCommas) { "comma" } else { "point" });
        let datum = |field: &'static Field| match field.key {
            "calculation" => Some((field, &kind)),
            "decimal_separator" => Some((field, &mark)),
            key => sheet.fields.entries.get(key).filter(|entry| !entry.assumed).map(|entry| (field, &entry.datum)),
        };
        let fields: Vec<_> = form.fields().filter_map(datum).collect();
        for row in fields.chunks(if self.takes(SideBySide) { 2 } else { 1 }) {
            for (column, (field, datum)) in (0..).step_by(5).zip(row) {
                let label = self.label(form, field.key) + if self.takes(Respelt) { ":" } else { "" };
                let unit = self.unit(field, datum);
                let (value, needs_unit) = self.value(form, field, datum, unit.as_ref());
                let gap = u32::from(self.takes(Moved));
                self.put(column, label.as_str().into());
                self.put(column + 1 + gap, value);
                unit.filter(|unit| needs_unit && !unit.text.is_empty())
                    .into_iter()
                    .for_each(|unit| self.put(column + 2 + gap, (&*unit.text).into()));
            }
            self.next_row();
        }
        for table in form.tables {
            sheet
                .tables
                .get(table.key)
                .into_iter()
                .filter(|rows| !rows.is_empty())
                .for_each(|rows| self.table(form, table, rows));
        }
        std::mem::take(&mut self.page)
    }

    fn table(&mut self, form: &Form, table: &TableForm, records: &[Record]) {
        fn given<'r>(record: &'r Record, field: &Field) -> Option<&'r Datum> {
            record.entries.get(field.key).filter(|entry| !entry.assumed).map(|entry| &entry.datum)
        }
        self.row += 1;
        let name = self.label(form, table.key);
        self.put(0, name.as_str().into());
        self.row += 1;
        let mut fields: Vec<_> =
            table.columns().filter(|field| records.iter().any(|record| given(record, field).is_some())).collect();
        if self.takes(ShuffledColumns) {
            (1..fields.len()).for_each(|at| fields.swap(at, self.pick(at + 1)));
        }
        let unit = |field: &&Field| {
            records.iter().filter_map(|record| given(record, field)).find_map(|datum| self.unit(field, datum))
        };
        let units: Vec<_> = fields.iter().map(unit).collect();
        let columns = || (0..).zip(fields.iter().zip(&units));
        let (extra, units_below) = (fields.len() as u32 + 1, self.takes(UnitsUnderHeader));
        if self.takes(ExtraColumn) {
            self.put(extra, "Proveedor".into());
        }
        for (column, (field, unit)) in columns() {
            let (label, unit) = (self.label(form, field.key), unit.as_ref().map_or("", |unit| &unit.text));
            let title = match self.pick(2) {
                _ if unit.is_empty() || units_below => label,
                0 if self.takes(Respelt) => format!("{label}\n({unit})"),
                _ => format!("{label} [{unit}]"),
            };
            self.put(column, title.as_str().into());
            self.page
                .cells
                .extend((units_below && !unit.is_empty()).then(|| ((self.row + 1, self.left + column), unit.into())));
        }
        self.row += 1 + u32::from(units_below && units.iter().flatten().any(|unit| !unit.text.is_empty()));
        let mut above: Option<(u32, Typed)> = None;
        for record in records {
            for (column, (field, unit)) in columns() {
                let value = given(record, field).map(|datum| self.value(form, field, datum, unit.as_ref()).0);
                let can_merge = self.takes(MergedDown)
                    && column == 0
                    && field.quantity() == Quantity::Text
                    && record.entries.values().filter(|entry| !entry.assumed).count() > 2;
                match above
                    .clone()
                    .filter(|(_, text)| can_merge && Some(text) == value.as_ref() && matches!(text, Typed::Text(_)))
                {
                    Some((top, _)) => {
                        self.page.merges.retain(|area| area[0] != top);
                        self.page.merges.push([top, self.row, self.left, self.left]);
                    }
                    None => {
                        above = if column == 0 { value.clone().map(|value| (self.row, value)) } else { above };
                        value.into_iter().for_each(|value| self.put(column, value));
                    }
                }
            }
            if self.takes(ExtraColumn) && self.pick(2) == 0 {
                self.put(extra, "por definir".into());
            }
            self.next_row();
        }
        let name = columns().find(|(_, (field, _))| field.quantity() == Quantity::Text);
        if let Some(((name, _), (column, _))) =
            name.zip(columns().find(|(_, (_, unit))| unit.is_some())).filter(|_| self.takes(TotalRow))
        {
            let (field, unit) = (fields[column as usize], units[column as usize].as_ref());
            let numbers = records.iter().filter_map(|record| expressed(given(record, field)?, unit?));
            let sum = Datum::Number(numbers.sum(), unit.cloned().unwrap());
            let (title, (sum, _)) =
                (self.spelt(&["Total", "Suma", "Total general"]), self.value(form, field, &sum, unit));
            self.put(name, title.as_str().into());
            self.put(column, sum);
            self.row += 1;
        }
    }

    /// The unit in which a number will be written.
    fn unit(&mut self, field: &Field, datum: &Datum) -> Option<Unit> {
        let Datum::Number(_, own) = datum else { return None };
        let other = field.quantity().unit(UnitSystem::ALL[self.pick(3)]);
        let can_change = own.is_linear() && (own.origin == Origin::Gauge) == (other.origin == Origin::Gauge);
        Some(if self.takes(OtherUnits) && can_change { other } else { own.clone() })
    }

    /// A cell, and whether it still needs its unit beside it.
    fn value(&mut self, form: &Form, field: &Field, datum: &Datum, unit: Option<&Unit>) -> (Typed, bool) {
        let text = match datum {
            Datum::Number(number, own) => {
                return match unit.and_then(|unit| Some((expressed(datum, unit)?, unit))) {
                    Some((number, unit)) => self.number(number, &unit.text),
                    None => (Typed::Text(format!("{} {}", self.digits(*number), own.text)), false),
                };
            }
            Datum::Text(text) => text.clone(),
            Datum::Reference(reference) => reference.text.clone(),
            Datum::Choice(key) => self.label(form, key),
            Datum::Named(name) => {
                let names = &field.catalog.unwrap().find(name).unwrap().names;
                self.spelt(&names.iter().map(String::as_str).collect::<Vec<_>>())
            }
            Datum::Flag(flag) if self.pick(2) == 0 => return (Typed::Flag(*flag), false),
            Datum::Flag(flag) => self.spelt(if *flag { &["yes", "sí", "x", "TRUE"] } else { &["no", "FALSO"] }),
            Datum::Date(date) if !self.takes(DatesAsText) => return (Typed::Date(*date), false),
            Datum::Date(date) => {
                let (day, months, year) =
                    (date.day(), WORDS.spellings(&format!("month_{}", date.month())), date.year());
                match self.pick(4) {
                    0 => format!("{day} de {} de {year}", months[1]),
                    1 => format!("{} {day}, {year}", months[0]),
                    2 => Language::Spanish.date(*date).replace('\u{a0}', "-"),
                    _ => date.to_string(),
                }
            }
        };
        (Typed::Text(text), false)
    }

    fn number(&mut self, number: f64, unit: &str) -> (Typed, bool) {
        let as_text = self.takes(NumbersAsText) || self.takes(DecimalCommas);
        match unit {
            "$" if as_text => (Typed::Text(format!("$ {}", self.digits(number))), false),
            _ if self.takes(UnitsInCells) && self.pick(3) > 0 => {
                (Typed::Text(format!("{}\u{a0}{unit}", self.digits(number))), false)
            }
            "%" if self.takes(UnitsInFormats) => (Typed::Percent(number / 100.0), false),
            _ if self.takes(UnitsInFormats) && !unit.is_empty() && !unit.contains('"') => {
                (Typed::Labelled(number, unit.into()), false)
            }
            _ if as_text => (Typed::Text(self.digits(number)), true),
            _ if self.takes(Formulas) => (Typed::Formula(number), true),
            _ => (Typed::Number(number), true),
        }
    }

    /// A number with a true minus sign and its thousands set apart.
    fn digits(&mut self, number: f64) -> String {
        let (decimal, other) = if self.takes(DecimalCommas) { (",", ".") } else { (".", ",") };
        let (text, separator) = (number.abs().to_string(), ["", " ", "\u{202f}", other][self.pick(4)]);
        let (whole, decimals) = text.split_at(text.find('.').unwrap_or(text.len()));
        let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        format!("{}{}{}", if number < 0.0 { "−" } else { "" }, groups.join(separator), decimals.replace('.', decimal))
    }
}

/// A number in another unit; None if that takes more than a scale and an offset.
fn expressed(datum: &Datum, unit: &Unit) -> Option<f64> {
    let Datum::Number(number, own) = datum else { return None };
    let is_alike =
        own.is_linear() && unit.is_linear() && (own.origin == Origin::Gauge) == (unit.origin == Origin::Gauge);
    if own == unit { Some(*number) } else { is_alike.then(|| unit.express(number * own.scale + own.zero(0.0), 0.0)) }
}
