//! The filled cells of a sheet, whatever the file's format.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

pub use super::content::{Content, without_noise};
use super::{Place, files::Format, values::number};

/// A filled cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub place: Place,
    pub content: Content,
    pub look: Look,
}

/// What a cell's formatting says of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    /// The whole cell is struck through.
    pub is_struck: bool,
    /// Its row or its column is hidden.
    pub is_hidden: bool,
    pub is_bold: bool,
    /// How far in it starts, for comparing with other cells: leading spaces, indentation and its row's outline level.
    pub indent: u8,
    /// The decimals to which its format rounds the stored number; negative if it shows thousands.
    pub decimals: Option<i8>,
    /// What Excel shows for a number or a date, where its format is not General.
    pub shown: Option<Shown>,
    /// The struck-through part of a text, which its content leaves out.
    pub crossed_out: Option<Box<str>>,
    /// A raised zero after a digit was read as a degree sign. Excel's formula bar shows ten times the number.
    pub has_zero_for_degree: bool,
}

/// How a cell shows its number. Few cells are ever asked, so a format is applied only then.
#[derive(Clone, Debug, PartialEq)]
pub enum Shown {
    Format(Arc<Format>),
    /// As the file has it.
    Text(Box<str>),
}

impl Cell {
    pub fn new(place: Place, content: Content) -> Self {
        Self { place, content, look: Look::default() }
    }

    /// The text that Excel shows. A date has its year first, so that it cannot be misread.
    pub fn shown(&self) -> String {
        let shown = match &self.look.shown {
            Some(Shown::Format(format)) => format.show(&self.content),
            Some(Shown::Text(text)) => Some(text.to_string()),
            None => None,
        };
        shown.and_then(|text| Content::of_text(&text)).as_ref().unwrap_or(&self.content).text()
    }

    /// Its text; empty for a number or a date.
    pub fn words(&self) -> &str {
        if let Content::Text(text) = &self.content { text } else { "" }
    }

    /// Whether it holds a number, a text that starts as one, or a formula that failed to give one.
    pub fn is_figure(&self) -> bool {
        match &self.content {
            // `Q1` is a symbol, and not one quetzal.
            Content::Text(text) if matches!(text.as_bytes(), [b'A'..=b'Z', b'0'..=b'9']) => false,
            // No sign, currency or "about" is longer.
            Content::Text(text) if !text.trim_start().chars().take(20).any(char::is_numeric) => false,
            Content::Text(text) => number::parse(text).is_some_and(|figure| !figure.has_word_before()),
            Content::Date(_) => false,
            _ => true,
        }
    }
}

/// A sheet: its filled rows from the top, each with its filled cells from the left.
#[derive(Debug, Default, PartialEq)]
pub struct Grid {
    pub name: String,
    pub rows: Vec<Vec<Cell>>,
    /// The last cell of each merged area, by its first.
    pub merged: HashMap<Place, Place>,
    pub is_hidden: bool,
    /// The PNG and JPEG files pasted on it, each by the cell under its top left corner. A picture in another
    /// format, or past a limit, has no bytes.
    pub pictures: Vec<(Place, Arc<[u8]>)>,
    /// About how many rows the picture at each cell covers.
    pub picture_rows: HashMap<Place, u32>,
    /// The text of each formula, without its `=`. None in a format whose formulas are not read.
    pub formulas: Option<BTreeMap<Place, String>>,
    /// What the workbook's defined names stand for, by their lower case. One that belongs to a sheet is `sheet!name`.
    pub names: Arc<HashMap<String, String>>,
}
