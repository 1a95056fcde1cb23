//! Fills pages from top to bottom.

use super::{
    TEXTS,
    canvas::{Canvas, NAVY, Point},
    fonts::Style,
};
use crate::document::Document;

pub const MARGIN: f32 = 56.0;
pub const BODY: Style = Style::new(9.5);
const TOP: f32 = 68.0;
const BOTTOM: f32 = 60.0;

/// A line of the contents; its page counts from zero.
pub struct Entry {
    pub title: String,
    pub page: usize,
}

/// Pages being filled.
pub struct Flow<'a> {
    pub document: &'a Document,
    pub paper: Point,
    /// Between the margins.
    pub width: f32,
    pub pages: Vec<Canvas>,
    pub entries: Vec<Entry>,
    y: f32,
    /// Headings and their heights, held back until it is known where the next thing goes.
    held: Vec<(Canvas, f32)>,
    chapter: usize,
    sections: usize,
    tables: usize,
    figures: usize,
}

impl<'a> Flow<'a> {
    pub fn new(document: &'a Document) -> Self {
        let paper = if document.project.letter_paper { (612.0, 792.0) } else { (595.28, 841.89) };
        Self {
            document,
            paper,
            width: paper.0 - 2.0 * MARGIN,
            pages: vec![Canvas::default()],
            entries: Vec::new(),
            y: TOP,
            held: Vec::new(),
            chapter: 0,
            sections: 0,
            tables: 0,
            figures: 0,
        }
    }

    /// One of the report's own texts.
    pub fn text(&self, key: &str) -> &'static str {
        TEXTS.get(self.document.presentation.language, key)
    }

    /// One of the report's own texts, with its placeholders filled.
    pub fn text_with(&self, key: &str, arguments: &[(&str, &str)]) -> String {
        TEXTS.with(self.document.presentation.language, key, arguments)
    }

    /// The height left on this page, below any waiting headings.
    pub fn room(&self) -> f32 {
        self.paper.1 - BOTTOM - self.y - self.held.iter().map(|(_, height)| height).sum::<f32>()
    }

    /// Starts a page, unless this one is still empty.
    pub fn new_page(&mut self) {
        if self.pages.last().is_some_and(|page| !page.marks.is_empty()) {
            self.pages.push(Canvas::default());
        }
        self.y = TOP;
    }

    /// Starts a page unless `height` fits on this one.
    pub fn need(&mut self, height: f32) {
        if height > self.room() {
            self.new_page();
        }
    }

    pub fn skip(&mut self, height: f32) {
        self.y += height;
    }

    /// Places a drawing whole, on the same page as the headings before it.
    pub fn place(&mut self, canvas: Canvas, height: f32) {
        self.need(height);
        self.held.push((canvas, height));
        for (canvas, height) in std::mem::take(&mut self.held) {
            if let Some(page) = self.pages.last_mut() {
                page.paste(&canvas, (MARGIN, self.y), 1.0);
            }
            self.y += height;
        }
    }

    pub fn paragraph(&mut self, text: &str, style: Style) {
        self.item("", text, style);
    }

    /// A paragraph that hangs from a marker.
    pub fn item(&mut self, marker: &str, text: &str, style: Style) {
        let indent = if marker.is_empty() { 0.0 } else { style.width(marker).max(16.0) + 6.0 };
        let lines = style.wrap(text, self.width - indent);
        for (index, line) in lines.iter().enumerate() {
            let mut canvas = Canvas::default();
            if index == 0 {
                self.need(style.leading() * lines.len().min(3) as f32);
                canvas.text((0.0, style.size), marker, style);
            }
            canvas.text((indent, style.size), line, style);
            self.place(canvas, style.leading());
        }
        self.skip(if lines.is_empty() { 0.0 } else { 4.0 });
    }

    /// Text that stays with whatever follows it.
    pub fn lead(&mut self, text: &str, style: Style, above: f32) {
        let (mut canvas, mut y) = (Canvas::default(), above);
        for line in style.wrap(text, self.width) {
            canvas.text((0.0, y + style.size), &line, style);
            y += style.leading();
        }
        self.held.push((canvas, y + style.size * 0.3));
    }

    /// A large ruled heading at the top of a page.
    pub fn title(&mut self, title: &str) {
        self.new_page();
        self.paragraph(title, Style::new(15.0).bold().coloured(NAVY));
        let mut canvas = Canvas::default();
        canvas.rule((0.0, 0.0), self.width, NAVY, 0.9);
        self.place(canvas, 9.0);
    }

    /// Opens a numbered chapter, and lists it in the contents with its description.
    pub fn chapter(&mut self, number: usize, title: &str, description: &str) {
        (self.chapter, self.sections, self.tables, self.figures) = (number, 0, 0, 0);
        self.new_page();
        let title = format!("{number}. {title}");
        let listed = if description.is_empty() { title.clone() } else { format!("{title}: {description}") };
        self.entries.push(Entry { title: listed, page: self.pages.len() - 1 });
        self.title(&title);
        self.paragraph(description, Style::new(11.0).coloured(NAVY));
    }

    /// Opens a numbered section.
    pub fn heading(&mut self, title: &str) {
        self.sections += 1;
        self.lead(&format!("{}.{} {title}", self.chapter, self.sections), Style::new(11.0).bold().coloured(NAVY), 10.0);
    }

    /// Numbers the next table.
    pub fn table_caption(&mut self, title: &str) -> String {
        self.tables += 1;
        format!("{} {}.{}. {title}", self.text("table"), self.chapter, self.tables)
    }

    /// Numbers the next figure.
    pub fn figure_caption(&mut self, title: &str) -> String {
        self.figures += 1;
        format!("{} {}.{}. {title}", self.text("figure"), self.chapter, self.figures)
    }

    /// Sets a caption, if there is one, above what follows.
    pub fn caption(&mut self, caption: &str, continued: bool) {
        if !caption.is_empty() {
            let caption = if continued { format!("{caption} ({})", self.text("continued")) } else { caption.into() };
            self.lead(&caption, Style::new(8.5).bold().coloured(NAVY), 6.0);
        }
    }

    /// Adds another flow's pages after these.
    pub fn append(&mut self, other: Self) {
        let offset = self.pages.len();
        self.entries.extend(other.entries.into_iter().map(|entry| Entry { page: entry.page + offset, ..entry }));
        self.pages.extend(other.pages);
    }
}
