//! One cell of a printed table.

use super::{
    canvas::{Canvas, Point},
    colours::{AMBER, Colour, GREEN, RED, WHITE},
    fonts::Style,
    shape::Shape,
};
use crate::document::Finding;

/// The padding on each side of a field, and the distance between its lines, in ems.
pub const PADDING: f32 = 0.45;
pub const LEADING: f32 = 1.25;
/// A word wider than this many ems may be split.
const LONGEST_WORD: f32 = 15.0;
/// The room for a tick or a cross, in ems.
const SIGN: f32 = 1.2;

/// How the fields of a column line up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone)]
enum Content {
    Text(String),
    Symbol(&'static str),
    /// Labels on the left and their values on the right.
    Pairs(Vec<(&'static str, String)>),
    Verdict(&'static str, Finding),
    /// A text and the number of the chapter that it leads to.
    Link(String, usize),
}

/// What a cell holds, in a style one point high.
#[derive(Clone)]
pub struct Field {
    content: Content,
    style: Style,
}

impl Field {
    fn of(content: Content) -> Self {
        Self { content, style: Style::new(1.0) }
    }

    pub fn new(text: impl Into<String>) -> Self {
        Self::of(Content::Text(text.into()))
    }

    pub fn symbol(symbol: &'static str) -> Self {
        Self::of(Content::Symbol(symbol))
    }

    pub fn pairs(pairs: Vec<(&'static str, String)>) -> Self {
        Self::of(Content::Pairs(pairs))
    }

    /// A failure is set white on dark, so that it stands out without colour.
    pub fn verdict(word: &'static str, finding: Finding) -> Self {
        Self::of(Content::Verdict(word, finding)).bold().coloured(match finding {
            Finding::Passed => GREEN,
            Finding::NotVerified => AMBER,
            Finding::Failed => WHITE,
        })
    }

    pub fn link(text: &str, chapter: usize) -> Self {
        Self::of(Content::Link(text.into(), chapter)).bold()
    }

    pub fn bold(self) -> Self {
        Self { style: self.style.bold(), ..self }
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Self { style: self.style.coloured(colour), ..self }
    }

    pub fn is_empty(&self) -> bool {
        match &self.content {
            Content::Text(text) | Content::Link(text, _) => text.is_empty(),
            Content::Symbol(symbol) => symbol.is_empty(),
            Content::Pairs(pairs) => pairs.is_empty(),
            Content::Verdict(..) => false,
        }
    }

    /// The widths, in ems, below which a word would split and above which nothing wraps.
    pub fn extent(&self) -> (f32, f32) {
        let of = |text: &str, style: Style| {
            let word = text.split_ascii_whitespace().map(|word| style.width(word)).fold(0.0, f32::max);
            let is_one_word = !text.contains([' ', '\n']);
            let line = if is_one_word { word } else { text.lines().map(|line| style.width(line)).fold(0.0, f32::max) };
            (word.min(LONGEST_WORD), line.min(45.0))
        };
        let (least, most) = match &self.content {
            Content::Text(text) | Content::Link(text, _) => of(text, self.style),
            Content::Symbol(symbol) => [Shape::symbol(symbol, "", self.style).width; 2].into(),
            Content::Verdict(word, _) => [self.style.width(word) + SIGN; 2].into(),
            Content::Pairs(pairs) => pairs.iter().fold((0.0, 0.0), |(least, most): (f32, f32), (label, value)| {
                let (label, value) = (of(label, self.style), of(value, self.style.bold()));
                (least.max(label.0.max(label.1.min(16.0)) + value.0 + 1.0), most.max(label.1 + value.1 + 1.0))
            }),
        };
        (least + 2.0 * PADDING, most + 2.0 * PADDING)
    }

    /// Draws the field from the baseline `y`, between `left` and `left + width`, and returns its number of lines.
    pub fn draw(&self, canvas: &mut Canvas, (left, y): Point, width: f32, size: f32, align: Align) -> usize {
        let (style, left, room) = (self.style.scaled(size), left + PADDING * size, width - 2.0 * PADDING * size);
        let start = |used: f32, align| match align {
            Align::Left => left,
            Align::Centre => left + (room - used) / 2.0,
            Align::Right => left + room - used,
        };
        let set = |canvas: &mut Canvas, text: &str, style: Style, room: f32, first: usize, align| {
            let lines = style.wrap(text, room);
            for (row, line) in (first..).zip(&lines) {
                canvas.text((start(style.width(line), align), y + row as f32 * LEADING * size), line, style);
            }
            lines.len()
        };
        match &self.content {
            Content::Text(text) => set(canvas, text, style, room, 0, align),
            Content::Link(text, chapter) => {
                canvas.link((left, y - size), (room, LEADING * size), &chapter.to_string());
                set(canvas, text, style, room, 0, align)
            }
            Content::Symbol(symbol) => {
                let shape = Shape::symbol(symbol, "", style);
                canvas.absorb(shape.canvas, (start(shape.width, align), y), 1.0);
                usize::from(!symbol.is_empty())
            }
            Content::Verdict(word, finding) => {
                let x = start(style.width(word) + SIGN * size, align);
                if *finding == Finding::Failed {
                    canvas.rectangle((left - 0.3 * size, y - size), (room + 0.6 * size, 1.35 * size), RED);
                }
                canvas.verdict((x + 0.42 * size, y - 0.35 * size), 0.36 * size, *finding, style.colour);
                canvas.text((x + SIGN * size, y), word, style);
                1
            }
            Content::Pairs(pairs) => pairs.iter().fold(0, |first, (label, value)| {
                let for_value =
                    style.bold().width(value).min((room * 0.6).max(room - style.width(label).min(16.0 * size) - size));
                let labels = set(canvas, label, style, room - for_value - 0.9 * size, first, Align::Left);
                first + labels.max(set(canvas, value, style.bold(), for_value, first, Align::Right))
            }),
        }
    }
}
