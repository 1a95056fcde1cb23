//! The calculation memoir: a workbook in which every result is a live formula.
//!
//! The first pass lays out the sheets and gives each cell of the graph one home, which holds its SI
//! value. The second writes the formulas, which by then can refer to any sheet.

mod chapter;
mod charts;
mod cover;
mod layout;
mod render;
mod styles;
mod tables;

use std::collections::HashSet;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};

use crate::{document::Document, formula::excel::Addresses, language::Texts};
use layout::{Layout, Sheet};

/// The words of the memoir.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// A memoir that is laid out and not yet written.
pub struct Memoir<'a> {
    document: &'a Document,
    addresses: Addresses,
    sheets: Vec<Sheet>,
}

impl<'a> Memoir<'a> {
    /// The first pass, which costs little beside the second.
    pub fn lay_out(document: &'a Document) -> Self {
        let mut addresses = Addresses::default();
        addresses.sheet_names = sheet_names(document);
        let mut sheets = vec![Layout::new(document, &mut addresses, 0).cover()];
        for chapter in &document.chapters {
            sheets.push(Layout::new(document, &mut addresses, sheets.len()).chapter(chapter));
        }
        if !document.catalogs.is_empty() {
            sheets.push(Layout::new(document, &mut addresses, sheets.len()).catalogs());
        }
        Self { document, addresses, sheets }
    }

    /// The home of each cell.
    pub fn addresses(&self) -> &Addresses {
        &self.addresses
    }

    /// The second pass: the bytes of an .xlsx file.
    pub fn write(self) -> Result<Vec<u8>, String> {
        save(self.document, &self.addresses, self.sheets).map_err(|error| match error {
            XlsxError::CustomError(message) => message,
            other => other.to_string(),
        })
    }
}

fn save(document: &Document, addresses: &Addresses, sheets: Vec<Sheet>) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // A fixed date makes the same input give the same bytes.
    let properties = DocProperties::new()
        .set_title(TEXTS.get(document.presentation.language, "memoir"))
        .set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?);
    workbook.set_properties(&properties);
    for sheet in sheets {
        render::sheet(document, addresses, &sheet, workbook.add_worksheet())?;
    }
    workbook.save_to_buffer()
}

/// Names that Excel accepts: the cover, each chapter, then the catalogues.
fn sheet_names(document: &Document) -> Vec<String> {
    let text = |key| TEXTS.get(document.presentation.language, key);
    let tags = document.chapters.iter().map(|chapter| chapter.tag.as_str());
    // Excel keeps this name for itself.
    let mut taken = HashSet::from(["history".to_string()]);
    let mut names = Vec::new();
    for wanted in [text("cover")].into_iter().chain(tags).chain([text("catalogs")]) {
        let is_illegal = |c: char| c.is_control() || c.len_utf16() > 1 || "[]:*?/\\'\"!#".contains(c);
        let legal = wanted.trim().replace(is_illegal, "-");
        for copy in 1.. {
            let suffix = if copy == 1 { String::new() } else { format!(" ({copy})") };
            let stem: String = legal.chars().take(31 - suffix.len()).collect();
            let name = format!("{}{suffix}", stem.trim_end()).trim_start().to_string();
            if !name.is_empty() && taken.insert(name.to_lowercase()) {
                names.push(name);
                break;
            }
        }
    }
    names
}
