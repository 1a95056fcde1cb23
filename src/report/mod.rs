//! The PDF design report.
//!
//! Everything is first drawn on canvases, in points from the top left corner; only `pdf` knows the file format.

mod canvas;
mod chapters;
mod charts;
mod equation;
mod flow;
mod fonts;
mod front;
mod gantt;
mod pdf;
mod table;

use crate::{document::Document, language::Texts};
use flow::Flow;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// A finished report.
pub struct Report {
    /// The PDF file.
    pub bytes: Vec<u8>,
    /// What could not be printed as it was typed, in the project's language.
    pub warnings: Vec<String>,
}

/// The report of a project. It carries `attachments`, each a name and its bytes, as embedded files.
pub fn write(document: &Document, attachments: &[(&str, &[u8])]) -> Result<Report, String> {
    let mut body = Flow::new(document);
    chapters::summary(&mut body);
    for (index, chapter) in document.chapters.iter().enumerate() {
        chapters::chapter(&mut body, index + 2, chapter);
    }
    chapters::references(&mut body, document.chapters.len() + 2);

    // The contents are set twice, because their own length moves the pages that they list.
    let offset = front::pages(document, &body.entries, 0).pages.len();
    let mut report = front::pages(document, &body.entries, offset);
    report.append(body);
    front::frame(&mut report);
    Ok(Report { bytes: pdf::write(&report, attachments)?, warnings: Vec::new() })
}
