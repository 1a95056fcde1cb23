//! The PDF design report.
//!
//! Everything is drawn on canvases, in points from the top left corner, and joins one long column (`flow`),
//! which `pages` then cuts. Only `pdf` knows the file format.

mod axis;
mod bars;
mod canvas;
mod chapters;
mod colours;
mod drawing;
mod equation;
mod field;
mod flow;
mod fonts;
mod front;
mod gantt;
mod grid;
mod lists;
mod pages;
mod pdf;
mod plot;
mod prose;
mod reservations;
mod shape;
mod stated;
mod statement;
mod summary;
mod table;
mod verdict;
mod worked;

use std::io::Write;

use crate::{document::Document, language::Texts};
use flow::Flow;
pub use pdf::Attachment;
pub use verdict::wording;

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// A warning names no more than this many characters.
const MOST_NAMED: usize = 20;

/// Writes the report of a project, and returns warnings of what could not be printed as it was typed. The files that it
/// carries are asked for only when the pages are set.
pub fn write(
    document: &Document,
    attachments: impl FnOnce() -> Result<Vec<Attachment>, String>,
    out: &mut impl Write,
) -> Result<Vec<String>, String> {
    let mut flow = Flow::new(document);
    let sources = document.chapters.iter().flat_map(|chapter| chapter.references.iter().copied()).collect();
    summary::summary(&mut flow);
    summary::changes(&mut flow);
    summary::basis(&mut flow);
    for chapter in &document.chapters {
        chapters::chapter(&mut flow, chapter, &sources);
    }
    lists::equipment(&mut flow);
    lists::lines(&mut flow);
    lists::references(&mut flow, &sources);
    lists::compliance(&mut flow);

    let body = pages::paginate(std::mem::take(&mut flow.pieces), flow.paper);
    let mut entry_pages = vec![0; flow.entries.len()];
    for (index, page) in body.iter().enumerate() {
        page.entries.iter().for_each(|&(entry, _)| entry_pages[entry] = index);
    }
    let mut pages = front::pages(document, &flow.entries, &entry_pages);
    pages.extend(body);
    front::frame(&flow, &mut pages);

    // The workbook and the results would tell a client the markups.
    let attachments = || if document.hides_markups() { Ok(Vec::new()) } else { attachments() };
    let missing = pdf::write(&flow, pages, attachments, out)?;
    let named = missing.iter().take(MOST_NAMED).map(|(character, page)| {
        let (code, page) = (format!("{character} (U+{:04X})", u32::from(*character)), (page + 1).to_string());
        flow.text_with("missing_glyph", &[("character", &code), ("page", &page)])
    });
    let more = missing.len().checked_sub(MOST_NAMED).filter(|count| *count > 0);
    let more = more.map(|count| flow.text_with("more_missing_glyphs", &[("count", &count.to_string())]));
    Ok(named.chain(more).collect())
}
