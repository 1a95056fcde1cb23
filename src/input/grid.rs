//! The filled cells of each sheet, whatever the file's format.

use std::{
    collections::{BTreeMap, HashMap},
    io::Cursor,
};

use calamine::{Data, Reader, Sheets};
use chrono::NaiveDate;

use super::Place;

/// What a filled cell holds.
#[derive(Clone, Debug)]
pub enum Content {
    Number(f64),
    /// A fraction that its cell shows as a percentage.
    Percent(f64),
    /// A number whose format prints these words beside it.
    Labelled(f64, String),
    Text(String),
    Date(NaiveDate),
    /// An Excel error, a time of day, or a formula saved without its result.
    Unusable,
}

impl Content {
    pub fn text(&self) -> String {
        match self {
            Self::Number(number) | Self::Labelled(number, _) => number.to_string(),
            Self::Percent(fraction) => format!("{} %", fraction * 100.0),
            Self::Text(text) => text.clone(),
            Self::Date(date) => date.to_string(),
            Self::Unusable => "#".into(),
        }
    }

    fn of(data: &Data) -> Option<Self> {
        Some(match data {
            Data::Empty => return None,
            Data::Int(number) => Self::Number(*number as f64),
            Data::Float(number) => Self::Number(*number),
            Data::Bool(flag) => Self::Text(flag.to_string()),
            // A form's own help starts with this mark, so that it is never taken for a value or a note.
            Data::String(text) if text.trim().is_empty() || text.starts_with("» ") => return None,
            Data::String(text) => Self::Text(text.trim().into()),
            Data::DateTime(moment) => moment
                .as_datetime()
                .filter(|_| moment.is_datetime())
                .map_or(Self::Unusable, |moment| Self::Date(moment.date())),
            Data::DateTimeIso(text) => Self::Text(text.chars().take(10).collect()),
            Data::DurationIso(_) | Data::Error(_) => Self::Unusable,
        })
    }
}

/// A filled cell.
#[derive(Clone, Debug)]
pub struct Cell {
    pub place: Place,
    pub content: Content,
}

impl Cell {
    /// Its text; empty for a number or a date.
    pub fn words(&self) -> &str {
        if let Content::Text(text) = &self.content { text } else { "" }
    }

    /// Whether it holds a number, or a text that starts as one.
    pub fn is_figure(&self) -> bool {
        match &self.content {
            Content::Text(text) => super::number::parse(text).is_some_and(|figure| !figure.has_word_before()),
            Content::Date(_) => false,
            _ => true,
        }
    }
}

/// A sheet: its filled rows from the top, each with its filled cells from the left.
pub struct Grid {
    pub name: String,
    pub rows: Vec<Vec<Cell>>,
    /// The last row of each merged area, by its first cell.
    pub merged: HashMap<Place, u32>,
}

/// Every sheet of a workbook. None if the bytes are not a workbook that can be read.
pub fn read_grids(bytes: &[u8]) -> Option<Vec<Grid>> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).ok()?;
    let sheets = workbook.sheets_metadata().to_vec();
    let mut grids = Vec::new();
    for name in sheets.into_iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet).map(|sheet| sheet.name) {
        let mut cells = BTreeMap::new();
        if let Sheets::Xlsx(xlsx) = &mut workbook {
            // Streamed, so that a stray far cell costs nothing.
            let mut reader = xlsx.worksheet_cells_reader(&name).ok()?;
            while let Some(cell) = reader.next_cell_with_formula().ok()? {
                if cell.formula.is_some() && cell.value == calamine::DataRef::Empty {
                    cells.insert(cell.pos, Content::Unusable);
                }
            }
            drop(reader);
            let mut reader = xlsx.worksheet_cells_reader(&name).ok()?;
            while let Some((cell, style)) = reader.next_cell_with_style_id().ok()? {
                let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
                let is_percent = format.is_some_and(|format| shows_percent(&format.format_code));
                let content = match Content::of(&cell.get_value().clone().into()) {
                    Some(Content::Number(number)) if is_percent => Some(Content::Percent(number)),
                    other => other,
                };
                cells.extend(content.map(|content| (cell.get_position(), content)));
            }
        } else {
            let range = workbook.worksheet_range(&name).ok()?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                cells.extend(Content::of(data).map(|content| ((top + row as u32, left + column as u32), content)));
            }
        }
        let cells: Vec<_> =
            cells.into_iter().map(|((row, column), content)| Cell { place: Place { row, column }, content }).collect();
        grids.push(Grid {
            name,
            merged: HashMap::new(),
            rows: cells.chunk_by(|a, b| a.place.row == b.place.row).map(<[_]>::to_vec).collect(),
        });
    }
    Some(grids)
}

/// A quoted or escaped percent sign is only a label, and does not scale the number.
fn shows_percent(format: &str) -> bool {
    format.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%'))
}
