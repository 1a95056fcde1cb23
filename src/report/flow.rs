//! Flows paragraphs, equations and tables down the pages.

use super::{
    canvas::{BLACK, Drawing, Face, GREY, Ink, NAVY},
    equation,
};
use crate::formula::math::Math;

pub const MARGIN: f32 = 54.0;

/// The pages so far, and the height reached on the last.
pub struct Flow {
    pub size: (f32, f32),
    pub pages: Vec<Drawing>,
    pub y: f32,
}

/// A table's cell, and whether it is aligned right.
pub type Entry = (String, bool);

/// Text broken into lines that fit a width, the first on the origin.
pub fn wrapped(text: &str, face: Face, size: f32, ink: Ink, width: f32, right: bool) -> Drawing {
    let mut lines = vec![String::new()];
    for word in text.split([' ', '\n']).filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = word.into(),
            Some(line) if Drawing::text(&format!("{line} {word}"), face, size, ink).width <= width => {
                *line = format!("{line} {word}")
            }
            _ => lines.push(word.into()),
        }
    }
    let mut drawing = Drawing::default();
    for (number, line) in lines.iter().enumerate() {
        // A word wider than its place is set smaller, never clipped.
        let natural = Drawing::text(line, face, size, ink).width;
        let line = Drawing::text(line, face, size * (width / natural).min(1.0), ink);
        drawing.place(if right { width - line.width } else { 0.0 }, number as f32 * size * 1.3, line);
    }
    drawing
}

impl Flow {
    pub fn width(&self) -> f32 {
        self.size.0 - 2.0 * MARGIN
    }

    pub fn new_page(&mut self) {
        self.pages.push(Drawing::default());
        self.y = MARGIN + 10.0;
    }

    /// Starts a page unless this much room is left, and says whether it did.
    pub fn need(&mut self, height: f32) -> bool {
        let is_full = self.y + height > self.size.1 - MARGIN;
        if is_full {
            self.new_page();
        }
        is_full
    }

    pub fn add(&mut self, indent: f32, drawing: Drawing, gap: f32) {
        self.need(drawing.above + drawing.below);
        let baseline = self.y + drawing.above;
        self.y = baseline + drawing.below + gap;
        self.pages
            .last_mut()
            .into_iter()
            .zip([drawing])
            .for_each(|(page, drawing)| page.place(MARGIN + indent, baseline, drawing));
    }

    pub fn paragraph(&mut self, text: &str, face: Face, ink: Ink) {
        if !text.is_empty() {
            self.add(0.0, wrapped(text, face, 9.0, ink, self.width(), false), 5.0);
        }
    }

    pub fn heading(&mut self, text: &str, size: f32) {
        self.y += 0.7 * size;
        self.need(110.0);
        self.add(0.0, wrapped(text, Face::Bold, size, NAVY, self.width(), false), 0.6 * size);
    }

    /// An equation that breaks at its operators, and ends in a bold result.
    pub fn equation(&mut self, math: Math, result: &str) {
        let room = self.width() - 30.0;
        let fitted = |part: &Math| equation::set(part, 9.0 * (0.95 * room / equation::set(part, 9.0).width).min(1.0));
        let parts = math.into_parts();
        let pieces = parts
            .chunk_by(|_, next| !matches!(next, Math::Operator(_)))
            .map(|piece| fitted(&Math::Row(piece.to_vec())));
        let (mut line, mut indent) = (Drawing::default(), 12.0);
        for piece in pieces.chain([wrapped(result, Face::Bold, 9.0, BLACK, room, false)]) {
            if line.width + piece.width > room {
                self.add(indent, std::mem::take(&mut line), 4.0);
                indent = 28.0;
            }
            line = line.then(piece);
        }
        self.add(indent, line, 9.0);
    }

    /// A table as wide as the page. A header is repeated on each page that the table reaches.
    pub fn table(&mut self, header: &[Entry], rows: &[Vec<Entry>]) {
        let size = if header.len() > 7 { 7.0 } else { 8.5 };
        let measure = |text: &str| Drawing::text(text, Face::Bold, size, BLACK).width.min(170.0) + 8.0;
        let needed = |column: usize| {
            let words = header.get(column).into_iter().flat_map(|(text, _)| text.split(' '));
            words.chain(rows.iter().map(|row| row[column].0.as_str())).map(measure).fold(8.0, f32::max)
        };
        let widths: Vec<f32> = (0..rows.first().map_or(0, Vec::len)).map(needed).collect();
        let (full, scale) = (self.width(), self.width() / widths.iter().sum::<f32>());
        let set = |row: &[Entry], face, ink, rule| {
            let (mut drawing, mut x) = (Drawing::default(), 0.0);
            for ((text, right), width) in row.iter().zip(&widths) {
                drawing.place(x + 3.0, 0.0, wrapped(text, face, size, ink, width * scale - 6.0, *right));
                x += width * scale;
            }
            drawing.stroke(&[(0.0, drawing.below + 2.0), (full, drawing.below + 2.0)], 0.4, rule);
            drawing
        };
        for (position, row) in rows.iter().enumerate() {
            let row = set(row, Face::Regular, BLACK, GREY);
            if (self.need(row.above + row.below + if position == 0 { 45.0 } else { 0.0 }) || position == 0)
                && !header.is_empty()
            {
                self.add(0.0, set(header, Face::Bold, NAVY, NAVY), 5.0);
            }
            self.add(0.0, row, 5.0);
        }
        self.y += 6.0;
    }
}
