//! The calculation memoir: a workbook in which every result is a live formula.
//!
//! The first pass lays out the sheets and gives each cell of the graph one home, which holds its SI
//! value. The second dresses them, and the third writes the formulas, which by then can refer to any sheet.

mod cells;
mod chapter;
mod charts;
mod cover;
mod datasheet;
mod gantt;
mod layout;
mod mirror;
mod package;
mod print;
mod prose;
mod render;
mod reservations;
mod resolve;
mod sentries;
mod stated;
mod statement;
pub mod styles;
mod tables;
mod validation;
mod verdict;

use std::collections::HashSet;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};

use crate::{document::Document, formula::excel::Addresses, language::Texts};
use layout::{Layout, Sheet};

/// The words of the memoir.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// Excel's limit on the name of a sheet.
const LONGEST_NAME: usize = 31;

/// A memoir that is laid out and not yet written.
pub struct Memoir<'a> {
    document: &'a Document,
    addresses: Addresses,
    sheets: Vec<Sheet>,
}

impl<'a> Memoir<'a> {
    /// The first pass, which costs little beside the others.
    pub fn lay_out(document: &'a Document) -> Self {
        let mut addresses = Addresses::default();
        let (names, firsts) = plan(document);
        addresses.sheet_names = legal(names);
        let (index_top, mut sheets) = (cover::index_top(&document.project), vec![Sheet::default()]);
        if let Some(changes) = &document.changes {
            sheets.push(Layout::new(document, &mut addresses, sheets.len()).changes(changes));
        }
        for (position, chapter) in document.chapters.iter().enumerate() {
            let layout = Layout { index_top, ..Layout::new(document, &mut addresses, sheets.len()) };
            let first = sheets.len();
            sheets.extend(layout.chapter(position, chapter));
            sheets[first..].iter_mut().for_each(|sheet| sheet.items.shrink_to_fit());
        }
        let breaches: Vec<_> = firsts.iter().map(|first| sheets[*first].breach).collect();
        sheets[0] = Layout { index_top, ..Layout::new(document, &mut addresses, 0) }.cover(&firsts, &breaches);
        if !document.catalogs.is_empty() {
            sheets.push(Layout::new(document, &mut addresses, sheets.len()).catalogs());
        }
        Self { document, addresses, sheets }
    }

    /// The home of each cell.
    pub fn addresses(&self) -> &Addresses {
        &self.addresses
    }

    /// The cell whose code drives the cover.
    pub fn verdict_cell(&self) -> String {
        self.addresses.spell(verdict::VERDICT, None)
    }

    /// The bytes of an .xlsx file.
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
    styles::set_default_font(workbook.set_properties(&properties))?;
    let (mut formats, changed, mut dressed) = (render::Formats::default(), render::changed(document), Vec::new());
    for sheet in sheets {
        dressed.push(Some(render::sheet(
            (document, addresses),
            sheet,
            (&mut formats, &changed),
            workbook.add_worksheet(),
        )?));
    }
    formats.all.iter().for_each(|format| workbook.register_format(format));
    // With one text, the workbook has a part for its texts.
    workbook.worksheet_from_index(0)?.write_string(0, 0, "-")?;
    let frame = workbook.save_to_buffer()?;
    drop(workbook);
    package::package(frame, |position, strings| {
        dressed[position].take().ok_or(XlsxError::RowColumnOrderError)?.write(document, addresses, strings)
    })
}

/// The name that each sheet would like, and the first sheet of each chapter.
fn plan(document: &Document) -> (Vec<String>, Vec<usize>) {
    let text = |key| TEXTS.get(document.presentation.language, key).to_string();
    let (mut names, mut firsts) = (vec![text("cover")], Vec::new());
    names.extend(document.changes.as_ref().map(|_| text("changes_sheet")));
    for chapter in &document.chapters {
        firsts.push(names.len());
        names.push(chapter.tag.clone());
        let unused = chapter.other_tables.iter().filter(|table| stated::is_large(table));
        let unused = unused.map(|_| TEXTS.get(document.presentation.language, "other_data_sheet"));
        for title in chapter.blocks.iter().filter_map(chapter::annex_title).chain(unused) {
            let mut words: Vec<&str> = title.split([' ', ':', ',', '(']).filter(|word| !word.is_empty()).collect();
            let name = |words: &[&str]| format!("{} {}", chapter.tag, words.join(" "));
            while words.len() > 1 && (name(&words).chars().count() > LONGEST_NAME || words[words.len() - 1].len() < 4) {
                words.pop();
            }
            names.push(name(&words));
        }
    }
    names.push(text("catalogs"));
    (names, firsts)
}

/// Names that Excel accepts, no two alike.
fn legal(wanted: Vec<String>) -> Vec<String> {
    // Excel keeps this name for itself.
    let mut taken = HashSet::from(["history".to_string()]);
    let mut names = Vec::new();
    for wanted in wanted {
        let is_illegal = |c: char| c.is_control() || c.len_utf16() > 1 || "[]:*?/\\'\"!#".contains(c);
        let legal = wanted.trim().replace(is_illegal, "-");
        for copy in 1.. {
            let suffix = if copy == 1 { String::new() } else { format!(" ({copy})") };
            let stem: String = legal.chars().take(LONGEST_NAME - suffix.len()).collect();
            let name = format!("{}{suffix}", stem.trim_end()).trim_start().to_string();
            if !name.is_empty() && taken.insert(name.to_lowercase()) {
                names.push(name);
                break;
            }
        }
    }
    names
}
