//! What is wrong with a workbook, and where.

use std::{borrow::Cow, fmt};

/// More problems than this are counted and not listed.
pub const MOST_PROBLEMS: usize = 200;

/// A cell of the input, counted from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub row: u32,
    pub column: u32,
}

impl Place {
    /// `'Sheet'!B2`, which can be pasted into Excel's name box.
    pub fn on(self, sheet: &str) -> String {
        format!("'{}'!{self}", sheet.replace('\'', "''"))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let letters = rust_xlsxwriter::utility::column_number_to_name(self.column.min(16_383) as u16);
        write!(out, "{letters}{}", u64::from(self.row) + 1)
    }
}

/// An error of the input. It prints as `'Sheet'!B2: message`.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// The sheet and the cell; None when it concerns the whole file.
    pub cell: Option<(String, Place)>,
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.cell {
            Some((sheet, place)) => write!(out, "{}: {}", place.on(sheet), self.message),
            None => out.write_str(&self.message),
        }
    }
}

/// A message's argument on one line and, if it quotes the user, no longer than it takes to recognise the cell.
pub(super) fn shortened<'t>(name: &str, text: &'t str) -> Cow<'t, str> {
    let is_quoted = matches!(name, "found" | "label" | "unit");
    match text.char_indices().nth(80).filter(|_| is_quoted) {
        Some((end, _)) => format!("{}…", text[..end].replace('\n', " ")).into(),
        None if text.contains('\n') => text.replace('\n', " ").into(),
        None => text.into(),
    }
}
