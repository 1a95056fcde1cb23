//! Reads a workbook into datasheets. Whatever could be read in two ways is an error that names its cell.

mod datum;
mod fields;
mod grid;
mod picture;
mod sheet;

pub use datum::Datum;
pub use fields::{Field, Form, Kind, Presence, TableForm};
pub use grid::{Grid, read_grids};
pub use picture::{Picture, Pictures};
pub use sheet::{Datasheet, Entry, Record, kind_of, peek};

use crate::language::{Language, Texts, numbers::DecimalMark};

/// The reader's messages, and the labels that every sheet has.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// A cell of the input, counted from zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub row: u32,
    pub column: u32,
}

/// The state of one reading: how to read, and the errors found so far.
pub struct Reader {
    pub language: Language,
    /// The project's decimal mark, if it states one.
    pub decimal_mark: Option<DecimalMark>,
    pub errors: Vec<String>,
}

impl Reader {
    /// One of the reader's messages.
    pub fn say(&self, key: &str, arguments: &[(&str, &str)]) -> String {
        TEXTS.with(self.language, key, arguments)
    }

    /// Records an error at a cell.
    pub fn error(&mut self, sheet: &str, place: Place, message: &str) {
        let cell = rust_xlsxwriter::utility::row_col_to_cell(place.row, place.column.min(16_383) as u16);
        self.errors.push(format!("'{sheet}'!{cell}: {message}"));
    }
}
