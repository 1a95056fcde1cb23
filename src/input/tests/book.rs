//! A workbook as plain cells, for the tests to save in any format.

use std::collections::BTreeMap;

use chrono::NaiveDate;

/// What a test puts in a cell.
#[derive(Clone, Debug, PartialEq)]
pub enum Typed {
    Number(f64),
    Percent(f64),
    /// A number whose format shows a unit after it.
    Labelled(f64, String),
    Text(String),
    Flag(bool),
    Date(NaiveDate),
    /// A formula and its stored result.
    Formula(f64),
    Error,
}

impl Typed {
    /// The number that a file stores, and the code of its format.
    pub fn stored(&self, from_1904: bool) -> Option<(f64, String)> {
        Some(match self {
            Self::Number(number) | Self::Formula(number) => (*number, "General".into()),
            Self::Percent(fraction) => (*fraction, "0.0%".into()),
            Self::Labelled(number, unit) => (*number, format!("#,##0.00\\ \"{unit}\"")),
            Self::Date(date) => {
                (crate::formula::serial_of(*date) - if from_1904 { 1462.0 } else { 0.0 }, "dd/mm/yyyy".into())
            }
            _ => return None,
        })
    }
}

impl From<&str> for Typed {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub name: String,
    /// By row and column.
    pub cells: BTreeMap<(u32, u32), Typed>,
    /// Top, bottom, left and right.
    pub merges: Vec<[u32; 4]>,
    pub hidden_rows: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Book {
    pub pages: Vec<Page>,
    pub from_1904: bool,
}

impl Book {
    /// Sheets `S1`, `S2`… from lines of cells set apart by `|`.
    pub fn of(sheets: &[&str]) -> Self {
        let page = |(text, number): (&&str, u32)| {
            let mut page = Page { name: format!("S{number}"), ..Page::default() };
            for (row, line) in (0..).zip(text.lines()) {
                let filled = (0..).zip(line.trim().split('|')).filter(|(_, cell)| !cell.is_empty());
                page.cells.extend(
                    filled.map(|(column, cell)| ((row, column), cell.parse().map_or(cell.into(), Typed::Number))),
                );
            }
            page
        };
        Self { pages: sheets.iter().zip(1..).map(page).collect(), from_1904: false }
    }

    /// The same with one cell of the first sheet changed.
    pub fn with(mut self, place: (u32, u32), typed: Typed) -> Self {
        self.pages[0].cells.insert(place, typed);
        self
    }
}
