//! The report's matter as one long column, with its numbering, before it is cut into pages.

use std::{collections::HashMap, rc::Rc};

use super::{
    TEXTS,
    canvas::Canvas,
    colours::{GREY, NAVY, RULE},
    fonts::Style,
    pages::{MARGIN, Paper, Piece, Place, Plate, height_of},
};
use crate::{
    document::{Chapter, Document},
    formula::CellId,
};

pub const BODY: Style = Style::new(9.2);
pub const NOTE: Style = Style::new(8.0).coloured(GREY);
const CAPTION: Style = Style::new(8.5).bold().coloured(NAVY);
const GUTTER: f32 = 14.0;
/// What marks a value that differs from the earlier revision.
pub const CHANGED: &str = "▲";

/// What a line of the contents leads to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Chapter,
    Section,
    /// A table or a figure.
    Caption,
}

/// A line of the contents.
pub struct Entry {
    pub level: Level,
    /// `3`, `3.2` or `Table 3.1`; links name their target by it.
    pub number: String,
    pub title: String,
}

/// How many of each numbered thing a chapter has had.
#[derive(Clone, Copy, Default)]
struct Counts {
    sections: usize,
    tables: usize,
    figures: usize,
    equations: usize,
}

/// A numbered title of a table or a figure.
#[derive(Clone)]
pub struct Caption {
    pub number: String,
    pub title: String,
}

/// A column being filled.
pub struct Flow<'a> {
    pub document: &'a Document,
    pub paper: Paper,
    pub pieces: Vec<Piece>,
    pub entries: Vec<Entry>,
    /// The number of each equation that has been printed, by its text.
    pub equations: HashMap<String, String>,
    /// The space owed above the next piece.
    gap: f32,
    /// A heading that is set only if something follows it.
    pending: Option<String>,
    chapter: usize,
    counts: Counts,
}

impl<'a> Flow<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self {
            document,
            paper: Paper(if document.project.letter_paper { (612.0, 792.0) } else { (595.28, 841.89) }),
            pieces: Vec::new(),
            entries: Vec::new(),
            equations: HashMap::new(),
            gap: 0.0,
            pending: None,
            chapter: 0,
            counts: Counts::default(),
        }
    }

    pub fn width(&self) -> f32 {
        self.paper.width()
    }

    /// The tallest thing that can go uncut among text without leaving a page nearly empty.
    pub fn tallest(&self) -> f32 {
        0.55 * self.paper.height()
    }

    /// One of the report's own texts.
    pub fn text(&self, key: &str) -> &'static str {
        TEXTS.get(self.document.presentation.language, key)
    }

    /// One of the report's own texts, with its placeholders filled.
    pub fn text_with(&self, key: &str, arguments: &[(&str, &str)]) -> String {
        TEXTS.with(self.document.presentation.language, key, arguments)
    }

    /// A cell's printed value, marked if it changed in this revision.
    pub fn marked(&self, cell: CellId, text: String) -> String {
        let is_changed = self.document.changes.as_ref().is_some_and(|changes| changes.cells.contains(&cell));
        if is_changed { format!("{CHANGED}\u{a0}{text}") } else { text }
    }

    /// A cell's value with its unit.
    pub fn show(&self, cell: CellId) -> String {
        self.marked(cell, self.document.show(cell))
    }

    /// Leaves at least this much space above the next piece.
    pub fn space(&mut self, height: f32) {
        self.gap = self.gap.max(height);
    }

    /// Adds a piece, below the heading that waits for one.
    pub fn push(&mut self, mut piece: Piece) {
        piece.canvas.marks.shrink_to_fit();
        if let Some(title) = self.pending.take() {
            self.heading_now(&title);
        }
        let gap = std::mem::take(&mut self.gap);
        self.pieces.push(Piece { gap, ..piece });
    }

    pub fn place(&mut self, canvas: Canvas, height: f32) {
        self.push(Piece { canvas, height, ..Piece::default() });
    }

    /// Holds the last piece on the page of the next.
    pub fn keep(&mut self) {
        if let Some(last) = self.pieces.last_mut() {
            last.keep = true;
        }
    }

    pub fn paragraph(&mut self, text: &str, style: Style) {
        self.item("", text, style);
    }

    /// A paragraph that hangs from a marker. Neither its first line nor its last is left alone on a page.
    pub fn item(&mut self, marker: &str, text: &str, style: Style) {
        let indent = if marker.is_empty() { 0.0 } else { style.width(marker).max(10.0) + 6.0 };
        let lines = style.wrap(text, self.width() - indent);
        for (index, line) in lines.iter().enumerate() {
            if line.is_empty() {
                self.space(5.0);
                continue;
            }
            let mut canvas = Canvas::default();
            canvas.text((0.0, style.size), if index == 0 { marker } else { "" }, style);
            canvas.text((indent, style.size), line, style);
            let keep = index + 1 < lines.len() && (index == 0 || index + 2 == lines.len());
            self.push(Piece { canvas, height: style.leading(), keep, runs_on: index > 0, ..Piece::default() });
        }
        self.space(if marker.is_empty() { 5.0 } else { 3.0 });
    }

    /// A small note, close under the table that it is about.
    pub fn footnote(&mut self, text: &str) {
        self.keep();
        self.gap = 3.0;
        self.paragraph(text, NOTE);
        self.space(9.0);
    }

    /// Text that stays with whatever follows it, and returns the position of its first piece.
    pub fn lead(&mut self, text: &str, style: Style) -> usize {
        let lines = style.wrap(text, self.width());
        for (index, line) in lines.iter().enumerate() {
            let mut canvas = Canvas::default();
            canvas.text((0.0, style.size), line, style);
            let keep = index < 6 || index + 1 == lines.len();
            self.push(Piece { canvas, height: style.leading(), keep, ..Piece::default() });
        }
        self.space(style.size * 0.3);
        self.pieces.len() - lines.len()
    }

    fn list(&mut self, piece: usize, level: Level, number: String, title: &str) {
        if let Some(piece) = self.pieces.get_mut(piece) {
            piece.entry = Some(self.entries.len());
            self.entries.push(Entry { level, number, title: title.into() });
        }
    }

    /// A large ruled heading.
    pub fn title(&mut self, title: &str, place: Place) -> usize {
        self.pending = None;
        self.space(20.0);
        let first = self.lead(title, Style::new(14.0).bold().coloured(NAVY));
        if let Some(piece) = self.pieces.get_mut(first) {
            piece.place = place;
        }
        let mut canvas = Canvas::default();
        canvas.rule((0.0, 0.0), self.width(), NAVY, 0.9);
        self.push(Piece { canvas, height: 1.0, keep: true, ..Piece::default() });
        self.space(7.0);
        first
    }

    /// Opens the next chapter, and lists it in the contents with its description.
    pub fn chapter(&mut self, title: &str, description: &str, place: Place) {
        (self.chapter, self.counts) = (self.chapter + 1, Counts::default());
        let first = self.title(&format!("{}. {title}", self.chapter), place);
        let listed = if description.is_empty() { title.into() } else { format!("{title}: {description}") };
        self.list(first, Level::Chapter, self.chapter.to_string(), &listed);
        self.lead(description, Style::new(10.5).coloured(NAVY));
    }

    /// Opens a numbered section, unless another opens before anything is set in it.
    pub fn heading(&mut self, title: &str) {
        self.pending = Some(title.into());
    }

    /// Opens a numbered section, whatever follows.
    pub fn heading_now(&mut self, title: &str) {
        self.pending = None;
        self.counts.sections += 1;
        let number = format!("{}.{}", self.chapter, self.counts.sections);
        self.space(10.0);
        let first = self.lead(&format!("{number} {title}"), Style::new(11.0).bold().coloured(NAVY));
        self.list(first, Level::Section, number, title);
    }

    /// Numbers the next table.
    pub fn table_caption(&mut self, title: &str) -> Caption {
        self.counts.tables += 1;
        let number = format!("{}\u{a0}{}.{}", self.text("table"), self.chapter, self.counts.tables);
        Caption { number, title: title.into() }
    }

    /// Numbers the next figure.
    pub fn figure_caption(&mut self, title: &str) -> Caption {
        self.counts.figures += 1;
        let number = format!("{}\u{a0}{}.{}", self.text("figure"), self.chapter, self.counts.figures);
        Caption { number, title: title.into() }
    }

    /// Numbers the next equation.
    pub fn equation_number(&mut self) -> String {
        self.counts.equations += 1;
        format!("({}.{})", self.chapter, self.counts.equations)
    }

    /// Sets a caption above what follows, and lists it unless an earlier part of the same thing was.
    pub fn caption(&mut self, caption: &Caption) {
        self.space(8.0);
        let first = self.lead(&caption.text(), CAPTION);
        if self.entries.last().is_none_or(|entry| entry.number != caption.number) {
            self.list(first, Level::Caption, caption.number.clone(), &caption.title);
        }
    }

    /// What opens each further page of a table or a figure: its caption, then `header`.
    pub fn continuation(&self, caption: Option<&Caption>, header: &Canvas, height: f32) -> Rc<(Canvas, f32)> {
        let (mut canvas, mut y) = (Canvas::default(), 0.0);
        if let Some(caption) = caption {
            let whole = format!("{} ({})", caption.text(), self.text("continued"));
            let short = || format!("{} ({})", caption.number, self.text("continued"));
            canvas.text(
                (0.0, CAPTION.size),
                &if CAPTION.width(&whole) <= self.width() { whole } else { short() },
                CAPTION,
            );
            y = CAPTION.leading() + 2.5;
        }
        canvas.paste(header, (0.0, y), 1.0);
        Rc::new((canvas, y + height))
    }

    /// Sets something on pages of its own, and says so in the text.
    pub fn plate(&mut self, caption: &Caption, landscape: bool, compose: impl FnOnce(&mut Self)) {
        let pointer =
            self.text_with(if landscape { "on_landscape" } else { "on_own_page" }, &[("name", &caption.text())]);
        self.space(5.0);
        self.paragraph(&pointer, Style::new(8.5).italic());
        let (paper, text) = (self.paper, std::mem::take(&mut self.pieces));
        self.paper = if landscape { paper.turned() } else { paper };
        compose(self);
        let plate = Plate { paper: self.paper, pieces: std::mem::replace(&mut self.pieces, text) };
        self.paper = paper;
        if let Some(last) = self.pieces.last_mut() {
            last.plates.push(plate);
        }
    }

    /// Sets two things side by side, each in half the width, and returns whether they fitted. If not, nothing is set.
    pub fn side_by_side(&mut self, compose: impl Fn(&mut Self, usize)) -> bool {
        let (paper, gap, counts, listed, pending) =
            (self.paper, self.gap, self.counts, self.entries.len(), self.pending.take());
        let mut text = std::mem::take(&mut self.pieces);
        if let Some(title) = &pending {
            self.heading_now(title);
        }
        let (heading, half) = (std::mem::take(&mut self.pieces), (paper.width() - GUTTER) / 2.0);
        self.paper = Paper((half + 2.0 * MARGIN, paper.0.1));
        let columns = [0, 1].map(|side| {
            compose(self, side);
            std::mem::take(&mut self.pieces)
        });
        let height = columns.iter().map(|pieces| height_of(pieces)).fold(0.0, f32::max);
        self.paper = paper;
        if height > self.tallest() || columns.iter().flatten().any(|piece| !piece.plates.is_empty()) {
            self.entries.truncate(listed);
            (self.pieces, self.gap, self.counts, self.pending) = (text, gap, counts, pending);
            return false;
        }
        text.extend(heading);
        (self.pieces, self.gap) = (text, 8.0);
        let mut canvas = Canvas::default();
        for (pieces, x) in columns.into_iter().zip([0.0, half + GUTTER]) {
            let mut y = -pieces.first().map_or(0.0, |first| first.gap);
            for piece in pieces {
                y += piece.gap;
                canvas.absorb(piece.canvas, (x, y), 1.0);
                for edge in piece.uprights.iter().flat_map(|edges| edges.iter()) {
                    canvas.line(&[(x + edge, y), (x + edge, y + piece.height)], RULE, 0.4);
                }
                y += piece.height;
                piece.entry.inspect(|entry| self.push(Piece { entry: Some(*entry), keep: true, ..Piece::default() }));
            }
        }
        self.place(canvas, height);
        self.space(9.0);
        true
    }

    /// The height of a caption with the space below it.
    pub fn caption_height(&self, caption: &Caption) -> f32 {
        CAPTION.wrap(&caption.text(), self.width()).len() as f32 * CAPTION.leading() + 3.0
    }
}

impl Caption {
    fn text(&self) -> String {
        if self.title.is_empty() { self.number.clone() } else { format!("{}. {}", self.number, self.title) }
    }
}

/// Each calculation with the number of its chapter in the report.
pub fn numbered(document: &Document) -> impl Iterator<Item = (usize, &Chapter)> {
    (3 + usize::from(document.changes.is_some())..).zip(&document.chapters)
}
