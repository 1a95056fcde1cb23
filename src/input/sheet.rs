//! Finds a sheet's fields and tables by their labels.

use std::collections::HashMap;

use super::{Datum, Field, Form, Grid, Place, Presence, Reader, TEXTS, TableForm, grid::Content};
use crate::{
    language::nearest,
    units::{Quantity, Unit},
};

const MOST_ROWS: usize = 20_000;

type Row = [(Place, Content)];

/// A filled field, or its default.
pub struct Entry {
    pub datum: Datum,
    pub place: Place,
    pub note: String,
    pub assumed: bool,
}

/// The fields of a sheet, or one row of a table.
#[derive(Default)]
pub struct Record {
    pub place: Place,
    pub entries: HashMap<&'static str, Entry>,
}

impl Record {
    /// A text field; empty if it was not given.
    pub fn text(&self, key: &str) -> &str {
        match self.entries.get(key).map(|entry| &entry.datum) {
            Some(Datum::Text(text)) => text,
            Some(Datum::Choice(text) | Datum::Named(text)) => text,
            _ => "",
        }
    }

    /// The cell of a field, or else of the record.
    pub fn place_of(&self, key: &str) -> Place {
        self.entries.get(key).map_or(self.place, |entry| entry.place)
    }
}

/// A sheet that has been read.
pub struct Datasheet {
    pub name: String,
    pub fields: Record,
    pub tables: HashMap<&'static str, Vec<Record>>,
}

impl Datasheet {
    /// The sheet's tag, which is its name unless one is given.
    pub fn tag(&self) -> &str {
        Some(self.fields.text("tag")).filter(|tag| !tag.is_empty()).unwrap_or(&self.name)
    }
}

/// The text to the right of a label, for what must be known before the sheet can be read.
pub fn peek(grid: &Grid, is_label: impl Fn(&str) -> bool) -> Option<(Place, String)> {
    let row = grid.rows.iter().find(|row| row.len() > 1 && is_label(&row[0].1.text()))?;
    Some((row[1].0, row[1].1.text()))
}

/// What a sheet's `calculation` row says; None for a scratch sheet.
pub fn kind_of(grid: &Grid) -> Option<(Place, String)> {
    peek(grid, |label| TEXTS.matches("calculation", label))
}

impl Reader {
    /// Reads a sheet, recording its errors.
    pub fn datasheet(&mut self, grid: &Grid, form: &'static Form) -> Datasheet {
        let start = kind_of(grid).map(|(place, _)| place).unwrap_or_default();
        let fields = Record { place: start, ..Record::default() };
        let mut sheet = Datasheet { name: grid.name.clone(), fields, tables: HashMap::new() };
        let field_of = |row: &Row| form.fields().find(|field| form.is_label(field.key, &row[0].1.text()));
        let table_of =
            |row: &Row| form.tables.iter().find(|table| row.len() == 1 && form.is_label(table.key, &row[0].1.text()));
        let mut filled = Vec::new();
        let mut rest = grid.rows.as_slice();
        while let [row, after @ ..] = rest {
            rest = after;
            let (place, label) = (row[0].0, row[0].1.text());
            if let Some(table) = table_of(row) {
                let ends = |pair: &[Vec<(Place, Content)>]| {
                    let after_gap = pair[1][0].0.row > pair[0][0].0.row + 1;
                    table_of(&pair[1]).is_some() || (after_gap && field_of(&pair[1]).is_some())
                };
                let length = rest.windows(2).position(ends).map_or(rest.len(), |last| last + 1);
                let records = self.table(&grid.name, form, table, &rest[..length]);
                if sheet.tables.insert(table.key, records).is_some() {
                    self.error(&grid.name, place, &self.say("twice", &[("label", &label)]));
                }
                rest = &rest[length..];
            } else if let Some(field) = field_of(row) {
                // A form comes with its units filled in, so a unit alone is an empty field.
                let is_unit =
                    |(_, content): &(Place, Content)| field.quantity().is_numeric() && Unit::is_unit(&content.text());
                let Some((value, mut others)) = row[1..].split_first().filter(|(value, _)| !is_unit(value)) else {
                    continue;
                };
                if filled.contains(&field.key) {
                    self.error(&grid.name, place, &self.say("twice", &[("label", &label)]));
                }
                filled.push(field.key);
                let mut unit = String::new();
                if let [next, notes @ ..] = others
                    && (is_unit(next)
                        || (!field.quantity().si_unit().is_empty() && matches!(value.1, Content::Number(_))))
                {
                    (unit, others) = (next.1.text(), notes);
                }
                if let Some((place, extra)) =
                    others.get(1).or(others.first().filter(|note| !matches!(note.1, Content::Text(_))))
                {
                    self.error(&grid.name, *place, &self.say("extra_cell", &[("found", &extra.text())]));
                }
                let note = others.first().map(|note| note.1.text()).unwrap_or_default();
                sheet.fields.entries.extend(self.entry(&grid.name, form, field, value, &unit, note));
            } else if row.len() > 1 {
                let keys = form.fields().map(|field| field.key).chain(form.tables.iter().map(|table| table.key));
                self.unknown(&grid.name, form, place, &label, keys);
            }
        }
        self.complete(&grid.name, form, form.fields().collect(), &filled, &mut sheet.fields);
        for table in
            form.tables.iter().filter(|table| table.required && sheet.tables.get(table.key).is_none_or(Vec::is_empty))
        {
            self.error(
                &grid.name,
                start,
                &self.say("missing_table", &[("label", form.label(self.language, table.key))]),
            );
        }
        sheet
    }

    fn entry(
        &mut self,
        sheet: &str,
        form: &Form,
        field: &'static Field,
        (place, content): &(Place, Content),
        unit: &str,
        note: String,
    ) -> Option<(&'static str, Entry)> {
        let label = form.label(self.language, field.key);
        let datum = self.datum(form, field, content, unit);
        let datum = datum.map_err(|message| self.error(sheet, *place, &format!("{label}: {message}"))).ok()?;
        Some((field.key, Entry { datum, place: *place, note, assumed: false }))
    }

    fn unknown(
        &mut self,
        sheet: &str,
        form: &Form,
        place: Place,
        label: &str,
        keys: impl Iterator<Item = &'static str>,
    ) {
        let message = match nearest(label, keys.flat_map(|key| [key, form.label(self.language, key)])) {
            Some(nearest) => self.say("misspelt", &[("label", label), ("nearest", nearest)]),
            None => self.say("unknown_label", &[("label", label), ("kind", form.key)]),
        };
        self.error(sheet, place, &message);
    }

    fn table(&mut self, sheet: &str, form: &Form, table: &TableForm, rows: &[Vec<(Place, Content)>]) -> Vec<Record> {
        let Some((header, rows)) = rows.split_first() else { return Vec::new() };
        let errors_before = self.errors.len();
        if rows.len() > MOST_ROWS {
            self.error(sheet, header[0].0, &self.say("too_many_rows", &[("most", &MOST_ROWS.to_string())]));
        }
        let mut columns: HashMap<u32, (&'static Field, String)> = HashMap::new();
        for (place, content) in header {
            let text = content.text();
            let (label, unit) = text.trim_end_matches(']').split_once('[').unwrap_or((&text, ""));
            match table.columns().find(|field| form.is_label(field.key, label)) {
                Some(field) if columns.values().any(|(other, _)| other.key == field.key) => {
                    self.error(sheet, *place, &self.say("twice", &[("label", label)]));
                }
                Some(field) => drop(columns.insert(place.column, (field, unit.trim().into()))),
                None => self.unknown(sheet, form, *place, label.trim(), table.columns().map(|field| field.key)),
            }
        }
        if self.errors.len() > errors_before {
            // Keeps the table from being reported as missing too.
            return vec![Record::default()];
        }
        let mut records = Vec::new();
        for row in rows {
            let mut record = Record { place: row[0].0, ..Record::default() };
            let mut filled = Vec::new();
            for cell in row {
                if let Some((field, unit)) = columns.get(&cell.0.column) {
                    filled.push(field.key);
                    record.entries.extend(self.entry(sheet, form, field, cell, unit, String::new()));
                } else {
                    self.error(sheet, cell.0, &self.say("extra_cell", &[("found", &cell.1.text())]));
                }
            }
            self.complete(sheet, form, table.columns().collect(), &filled, &mut record);
            records.push(record);
        }
        records
    }

    /// Fills in the defaults, and reports what is missing or given in two ways.
    fn complete(
        &mut self,
        sheet: &str,
        form: &Form,
        fields: Vec<&'static Field>,
        filled: &[&str],
        record: &mut Record,
    ) {
        for field in &fields {
            let label = form.label(self.language, field.key);
            let stand_in = fields
                .iter()
                .find(|other| other.presence == Presence::Instead(field.key) && filled.contains(&other.key));
            match (filled.contains(&field.key), stand_in, field.presence) {
                (true, Some(other), _) => {
                    let message =
                        self.say("both", &[("label", label), ("other", form.label(self.language, other.key))]);
                    self.error(sheet, record.place_of(other.key), &message);
                }
                (false, None, Presence::Required) => {
                    self.error(sheet, record.place, &self.say("missing", &[("label", label)]))
                }
                (false, None, Presence::Default(text)) => {
                    let unit = if field.quantity() == Quantity::PressureLevel { "kPag" } else { "" };
                    let reader = Reader {
                        language: self.language,
                        decimal_mark: Some(crate::language::numbers::DecimalMark::Point),
                        errors: Vec::new(),
                    };
                    if let Ok(datum) = reader.datum(form, field, &Content::Text(text.into()), unit) {
                        record.entries.insert(
                            field.key,
                            Entry { datum, place: record.place, note: String::new(), assumed: true },
                        );
                    }
                }
                _ => {}
            }
        }
    }
}
