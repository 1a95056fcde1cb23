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
mod preview;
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

use std::{
    collections::HashSet,
    io::{Seek, Write},
    rc::Rc,
    sync::mpsc,
    thread,
};

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};

use crate::{document::Document, formula::excel::Addresses, language::Texts};
use layout::{Layout, Sheet};
use package::{Frame, Part};

/// The words of the memoir.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// Excel's limit on the name of a sheet.
const LONGEST_NAME: usize = 31;
/// The chapters of a project with more cells than this are laid out again for each pass, rather than held.
const MOST_HELD: usize = 100_000;
/// The sheets that are laid out ahead of a pass.
const AHEAD: usize = 16;

/// A memoir that is laid out and not yet written.
pub struct Memoir<'a> {
    document: &'a Document,
    addresses: Addresses,
    cover: Sheet,
    body: Option<Vec<Sheet>>,
    catalogs: Option<Sheet>,
}

/// A sheet on its way through a pass.
enum Laid<'m> {
    Held(&'m Sheet),
    Anew(Box<Sheet>),
}

impl Laid<'_> {
    fn sheet(&self) -> &Sheet {
        match self {
            Self::Held(sheet) => sheet,
            Self::Anew(sheet) => sheet,
        }
    }
}

/// Lays out the changes and each chapter, in order, and hands over every sheet.
fn lay_out_body(document: &Document, addresses: &mut Addresses, mut take: impl FnMut(Sheet)) {
    let (index_top, mut next) = (cover::index_top(&document.project), 1);
    if let Some(changes) = &document.changes {
        take(Layout::new(document, addresses, next).changes(changes));
        next += 1;
    }
    for (position, chapter) in document.chapters.iter().enumerate() {
        for sheet in (Layout { index_top, ..Layout::new(document, addresses, next) }).chapter(position, chapter) {
            take(sheet);
            next += 1;
        }
    }
}

impl<'a> Memoir<'a> {
    /// The first pass.
    pub fn lay_out(document: &'a Document) -> Self {
        Self::holding(document, !Self::is_large(document))
    }

    /// A few long chapters would all be in memory anyway.
    pub fn is_large(document: &Document) -> bool {
        document.graph.cell_count() > MOST_HELD && document.chapters.len() > AHEAD
    }

    pub(crate) fn holding(document: &'a Document, holds: bool) -> Self {
        let (mut addresses, (names, firsts)) = (Addresses::default(), plan(document));
        addresses.sheet_names = legal(names);
        let (mut body, mut breaches) = (holds.then(Vec::new), vec![None]);
        lay_out_body(document, &mut addresses, |sheet| {
            breaches.push(sheet.breach);
            if let Some(body) = &mut body {
                body.push(sheet);
            }
        });
        let (count, breaches): (_, Vec<_>) = (breaches.len(), firsts.iter().map(|first| breaches[*first]).collect());
        let index_top = cover::index_top(&document.project);
        let cover = Layout { index_top, ..Layout::new(document, &mut addresses, 0) }.cover(&firsts, &breaches);
        let catalogs = (!document.catalogs.is_empty()).then(|| Layout::new(document, &mut addresses, count).catalogs());
        Self { document, addresses, cover, body, catalogs }
    }

    /// Gives `pass` every sheet in order. Those that were not held come from another thread, a few at a time.
    fn pass<T>(&self, pass: impl FnOnce(&mut dyn Iterator<Item = Laid>) -> T) -> T {
        let (sender, again) = mpsc::sync_channel(AHEAD);
        let (document, names) = (self.document, &self.addresses.sheet_names);
        thread::scope(|scope| {
            if self.body.is_none() {
                scope.spawn(move || {
                    let mut addresses = Addresses::default();
                    addresses.sheet_names.clone_from(names);
                    lay_out_body(document, &mut addresses, |sheet| _ = sender.send(Box::new(sheet)));
                });
            } else {
                drop(sender);
            }
            let first = [&self.cover].into_iter().chain(self.body.iter().flatten()).map(Laid::Held);
            pass(&mut first.chain(again.into_iter().map(Laid::Anew)).chain(self.catalogs.iter().map(Laid::Held)))
        })
    }

    /// The home of each cell.
    pub fn addresses(&self) -> &Addresses {
        &self.addresses
    }

    /// The cell whose code drives the cover.
    pub fn verdict_cell(&self) -> String {
        self.addresses.spell(verdict::VERDICT, None)
    }

    /// Writes the .xlsx file, a sheet at a time.
    pub fn write(self, out: impl Write + Seek) -> Result<(), String> {
        save(&self, out).map_err(|error| match error {
            XlsxError::CustomError(message) => message,
            other => other.to_string(),
        })
    }
}

fn save(memoir: &Memoir, out: impl Write + Seek) -> Result<(), XlsxError> {
    let Memoir { document, ref addresses, .. } = *memoir;
    let (frame, dresses) = frame(memoir)?;
    // One thread writes the cells while this one saves the frame and then compresses them.
    let (sender, parts) = mpsc::sync_channel(8);
    thread::scope(|scope| {
        scope.spawn(move || {
            let mut strings = cells::Strings::default();
            memoir
                .pass(|sheets| {
                    let mut written = sheets
                        .zip(dresses)
                        .map(|(laid, dress)| dress.write((document, addresses), laid.sheet(), &mut strings));
                    written.try_for_each(|cells| sender.send(cells.map(Part::Sheet))).is_ok()
                })
                .then(|| sender.send(Ok(Part::Strings(strings))).is_ok())
        });
        package::package(frame, parts.into_iter(), out)
    })
}

/// The workbook without its cells, and how each sheet's are to be dressed.
fn frame(memoir: &Memoir) -> Result<(Frame, Vec<cells::Dress>), XlsxError> {
    let Memoir { document, ref addresses, .. } = *memoir;
    let mut workbook = Workbook::new();
    // A fixed date makes the same input give the same bytes.
    let properties = DocProperties::new()
        .set_title(TEXTS.get(document.presentation.language, "memoir"))
        .set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?);
    styles::set_default_font(workbook.set_properties(&properties))?;
    let (mut formats, changed) = (render::Formats::default(), render::changed(document));
    let mut previews = Vec::new();
    let dress = |laid: Laid| {
        let preview = Rc::new(render::preview((document, addresses), laid.sheet())?);
        previews.extend(laid.sheet().charts.iter().map(|_| preview.clone()));
        render::sheet((document, addresses), laid.sheet(), (&mut formats, &changed), workbook.add_worksheet())
    };
    let dresses = memoir.pass(|sheets| sheets.map(dress).collect::<Result<Vec<_>, _>>())?;
    formats.all.iter().for_each(|format| workbook.register_format(format));
    // With one text, the workbook has a part for its texts.
    workbook.worksheet_from_index(0)?.write_string(0, 0, "-")?;
    Ok((Frame { workbook, previews }, dresses))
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
