//! The engineer's own text, tables and pictures.

use super::{
    layout::{LAST, Layout, Placed, Span},
    styles::{self, Style},
};
use crate::{
    document::{Block, Prose},
    input::Picture,
};

/// A row cannot be taller than about this many characters make it.
const LONGEST_PARAGRAPH: usize = 2500;
/// The most rows that a picture covers, which leaves room on its page for the titles.
const PICTURE_ROWS: u32 = 22;

/// The grid columns that a block needs, if it is a free table.
pub fn columns(block: &Block) -> u16 {
    let Block::Prose(Prose::Table { rows, .. }) = block else { return 0 };
    rows.iter().map(Vec::len).max().unwrap_or(0).min(1000) as u16
}

impl Layout<'_> {
    /// A part of a narrative.
    pub fn prose(&mut self, prose: &Prose) {
        let last = self.sheet.last_printed;
        match prose {
            Prose::Heading(title) => self.heading(title, Style::Section),
            Prose::Paragraph(text) => self.paragraphs((0, last), text),
            Prose::Item(text) => {
                self.text((0, 0), "    •", Style::Paragraph);
                self.paragraphs((1, last), text);
            }
            Prose::Table { caption, rows } => self.free_table(caption, rows),
            Prose::Picture { caption, picture } => self.picture(caption, picture),
        }
    }

    /// A row for each paragraph, or several for a very long one.
    pub fn paragraphs(&mut self, span: Span, text: &str) {
        let mut rows: Vec<String> = Vec::new();
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            rows.push(String::new());
            for word in line.split_inclusive(' ') {
                match rows.last_mut() {
                    Some(row) if row.len() < LONGEST_PARAGRAPH => row.push_str(word),
                    _ => rows.push(word.into()),
                }
            }
        }
        self.row += u32::from(rows.is_empty());
        for row in rows {
            self.text(span, row, Style::Paragraph);
            self.row += 1;
        }
    }

    /// A table of texts, whose first row is its header.
    pub fn free_table(&mut self, caption: &str, rows: &[Vec<String>]) {
        let count = rows.iter().map(Vec::len).max().unwrap_or(0).min(self.sheet.last_printed.into());
        let longest = |column: usize| {
            rows.iter().filter_map(|row| row.get(column)).map(|text| styles::text_pixels(text)).fold(0.0, f64::max)
        };
        let needs: Vec<f64> = (0..count).map(longest).collect();
        // Each spare grid column goes to the column that is most crowded.
        let mut widths = vec![1u16; count];
        for _ in count..usize::from(LAST) {
            let crowding = |&column: &usize| needs[column] / f64::from(widths[column]);
            let most = (0..count).max_by(|a, b| crowding(a).total_cmp(&crowding(b)));
            if let Some(column) = most.filter(|column| crowding(column) > f64::from(styles::COLUMN_PIXELS - 10)) {
                widths[column] += 1;
            }
        }
        self.heading(caption, Style::Heading);
        for (index, row) in rows.iter().enumerate() {
            let mut next = 1;
            for (column, width) in widths.iter().enumerate() {
                let style = if index == 0 { Style::Header } else { Style::Text };
                self.text((next, next + width - 1), row.get(column).cloned().unwrap_or_default(), style);
                next += width;
            }
            self.row += 1;
        }
        self.row += 1;
    }

    fn picture(&mut self, caption: &str, picture: &Picture) {
        let (width, height) = (f64::from(picture.pixels.0.max(1)), f64::from(picture.pixels.1.max(1)));
        let room = (f64::from(self.sheet.pixels((1, LAST))), f64::from(PICTURE_ROWS * styles::ROW_PIXELS));
        let scale = (room.0 / width).min(room.1 / height).min(1.0);
        let room = ((width * scale).ceil() as u32, (height * scale).ceil() as u32);
        let rows = room.1.div_ceil(styles::ROW_PIXELS);
        self.heading(caption, Style::Heading);
        self.sheet.together.push((self.row - 1, rows + 1));
        self.sheet.pictures.push(Placed {
            picture: picture.clone(),
            description: caption.into(),
            at: (self.row, 1),
            room,
        });
        self.row += rows + 1;
    }
}
