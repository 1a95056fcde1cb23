//! Reads a workbook into datasheets. Whatever could be read in two ways is an error that names its cell.
//!
//! `files` turns bytes into [`Grid`]s of filled cells, `datasheet` finds what each cell is, and `values` reads it.

mod content;
mod datasheet;
mod fields;
mod files;
pub mod formulas;
pub mod freehand;
mod grid;
mod picture;
mod problem;
mod values;

use crate::language::Texts;
pub use content::Content;
pub use datasheet::{
    Claim, Datasheet, Draft, Entry, Given, Habits, Heading, Interpreter, Lesson, MAP, Record, Role, Row, Said,
    SpareTable, Subject, Survey, Use, peek, spans,
};
pub use fields::{AsTyped, Expected, Field, Form, Kind, Presence, TableForm, Usual};
pub use files::{Refusal, read_grids};
pub use grid::Grid;
pub use picture::{Beside, Picture, Pictures};
pub use problem::{MOST_PROBLEMS, Place, Problem};
pub use values::{
    datum::Datum,
    reader::Reader,
    reference::{Reference, RowChoice, Target},
};

/// The reader's messages, and the labels that every sheet has.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);
/// Words that the reader knows.
static WORDS: Texts = Texts::new(include_str!("words.toml"), &[]);

#[cfg(test)]
pub mod tests;
