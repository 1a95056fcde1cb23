//! A sheet that has been read.

use std::collections::HashMap;

use super::{Datum, Field, Form, Place, Presence, Reader};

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
    /// The empty cells that wait for a field's value.
    pub blanks: Vec<(&'static str, Place)>,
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

    /// The cell of a field, filled or not, or else of the record.
    pub fn place_of(&self, key: &str) -> Place {
        let blank = || self.blanks.iter().find(|(blank, _)| *blank == key).map(|(_, place)| *place);
        self.entries.get(key).map(|entry| entry.place).or_else(blank).unwrap_or(self.place)
    }
}

/// A sheet's fields and tables.
#[derive(Default)]
pub struct Datasheet {
    pub name: String,
    pub fields: Record,
    pub tables: HashMap<&'static str, Vec<Record>>,
    /// Whether any of it could not be read, so that it must not be calculated.
    pub broken: bool,
    /// Cells that were read in one way and may have been meant in another.
    pub doubts: Vec<String>,
}

impl Datasheet {
    /// The sheet's tag, which is its name unless one is given.
    pub fn tag(&self) -> &str {
        Some(self.fields.text("tag")).filter(|tag| !tag.is_empty()).unwrap_or(&self.name)
    }
}

impl Reader {
    /// Fills in the defaults, and reports what is missing or given in two ways. `excused` fields were reported
    /// already, and may or may not be meant for this record.
    pub(super) fn complete(
        &mut self,
        sheet: &str,
        form: &Form,
        fields: &[&'static Field],
        (filled, excused): (&[&str], &[&str]),
        record: &mut Record,
    ) {
        for field in fields {
            let label = |key| form.label(self.language, key);
            let mut stand_ins = fields.iter().filter(|other| other.presence == Presence::Instead(field.key));
            let mut given = [field].into_iter().chain(stand_ins.clone()).filter(|one| filled.contains(&one.key));
            match (given.next(), given.next(), field.presence) {
                (Some(first), Some(second), _) => {
                    let message = self.say("both", &[("label", label(first.key)), ("other", label(second.key))]);
                    self.error(sheet, record.place_of(second.key), &message);
                }
                (None, _, Presence::Required)
                    if field.unless.is_some_and(|key| filled.contains(&key) || excused.contains(&key)) => {}
                (None, _, Presence::Required)
                    if ![field].into_iter().chain(stand_ins.clone()).any(|one| excused.contains(&one.key)) =>
                {
                    let message = match stand_ins.next() {
                        Some(other) => {
                            self.say("missing_or", &[("label", label(field.key)), ("other", label(other.key))])
                        }
                        None => self.say("missing", &[("label", label(field.key))]),
                    };
                    self.error(sheet, record.place_of(field.key), &message);
                }
                (None, _, Presence::Default(text)) => {
                    let entry =
                        |datum| Entry { datum, place: record.place_of(field.key), note: String::new(), assumed: true };
                    let entry = self.default(form, field, text).map(entry);
                    record.entries.extend(entry.map(|entry| (field.key, entry)));
                }
                _ => {}
            }
        }
    }
}
