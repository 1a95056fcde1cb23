//! A sheet that has been read.

use std::{collections::HashMap, ops::Range, rc::Rc};

use super::{ledger::Ledger, vocabulary::Term};
use crate::{
    input::{
        Datum, Form, Place, Reader, Reference,
        freehand::Freehand,
        grid::{Cell, Content},
    },
    units::Quantity,
};

/// A filled field, or its default.
pub struct Entry {
    pub datum: Datum,
    pub place: Place,
    /// The engineer's own.
    pub label: Rc<str>,
    pub note: String,
    pub assumed: bool,
}

impl Entry {
    /// A value that nobody typed.
    pub fn assumed(datum: Datum, place: Place) -> Self {
        Self { datum, place, label: Rc::default(), note: String::new(), assumed: true }
    }
}

/// The fields of a sheet, or one row of a table.
#[derive(Default)]
pub struct Record {
    pub place: Place,
    /// The rows of a sheet's tables are counted from one as they were typed; zero for any other.
    pub serial: u32,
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

impl Reader {
    /// Fills what the project sheet leaves to its defaults from what a calculation's sheet says. Returns the keys filled.
    pub fn lend(
        &self,
        from: &Datasheet,
        form: &Form,
        project: &mut Record,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Vec<&'static str> {
        let mut filled = Vec::new();
        for (key, cell, unit, label) in from.of_project.iter().filter(|(key, ..)| is_wanted(key)) {
            let is_open = project.entries.get(key).is_none_or(|entry| entry.assumed);
            let Some(field) = form.own_fields().find(|field| field.key == *key && is_open) else { continue };
            let shown = (field.quantity() == Quantity::Text).then(|| Content::Text(cell.shown()));
            let is_sound = |datum: &Datum| match datum {
                Datum::Number(number, unit) => (field.range.0..=field.range.1).contains(&(number * unit.scale)),
                datum => !matches!(datum, Datum::Reference(_)),
            };
            if let Some(datum) =
                self.datum(form, field, shown.as_ref().unwrap_or(&cell.content), unit).ok().filter(is_sound)
            {
                project.entries.insert(
                    key,
                    Entry { datum, place: cell.place, label: label.clone(), note: String::new(), assumed: false },
                );
                filled.push(*key);
            }
        }
        filled
    }
}

/// A cell as Excel shows it, with its unit, under the engineer's own label.
#[derive(Clone)]
pub struct Said {
    pub label: Rc<str>,
    pub text: String,
    pub place: Place,
}

/// Columns that no calculation uses.
pub struct SpareTable {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub place: Place,
}

/// What a typed result should equal.
#[derive(Clone)]
pub enum Subject {
    /// The sheet's result or input of its key.
    Sheet,
    /// Its column in the row of this serial number.
    Row(u32),
    /// The sum of its column over any one of these runs of rows.
    Sum(Vec<Range<u32>>),
    /// From the least of one column to the greatest of another, over the rows of these serial numbers.
    Span(Vec<u32>, [&'static str; 2]),
    /// Any one of these SI values.
    Figures(Vec<f64>),
}

/// A result that the engineer typed.
pub struct Claim {
    pub term: &'static Term,
    pub subject: Subject,
    pub datum: Datum,
    /// Whether it is one of a column of results, and not a total or a field.
    pub is_in_column: bool,
    /// Half of its last digit, in its own unit.
    pub rounding: f64,
    pub said: Said,
}

/// Something about a cell that a checker would want answered.
pub struct Doubt {
    /// What sort of doubt it is.
    pub key: &'static str,
    pub place: Place,
    pub text: String,
}

/// Something that a map could settle.
pub struct Question {
    /// The label or the cell that was found; empty if a field is missing.
    pub found: String,
    pub place: Place,
    /// Our labels of what it may mean, the likeliest first.
    pub candidates: Vec<String>,
}

/// A sheet's fields and tables, and all else that it says.
#[derive(Default)]
pub struct Datasheet {
    pub name: String,
    pub fields: Record,
    pub tables: HashMap<&'static str, Vec<Record>>,
    /// Whether any of it could not be read, so that it must not be calculated.
    pub broken: bool,
    /// What it says of the whole project, such as the client or the site's atmosphere: key, cell, unit and label.
    pub of_project: Vec<(&'static str, Cell, Rc<str>, Rc<str>)>,
    pub claims: Vec<Claim>,
    pub other_data: Vec<Said>,
    pub spare_tables: Vec<SpareTable>,
    pub doubts: Vec<Doubt>,
    pub questions: Vec<Question>,
    pub ledger: Ledger,
    /// The engineer's own formulas, and the results of other sheets that they name.
    pub freehand: Option<Rc<Freehand>>,
    pub references: Vec<(Place, Reference)>,
}

impl Datasheet {
    /// The sheet's tag, which is its name unless one is given.
    pub fn tag(&self) -> &str {
        Some(self.fields.text("tag")).filter(|tag| !tag.is_empty()).unwrap_or(&self.name)
    }
}
