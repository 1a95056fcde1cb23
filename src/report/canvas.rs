//! Drawings, in points, with y growing downwards.

use super::{
    colours::{Colour, WHITE},
    fonts::Style,
};
use crate::{document::Finding, input::Picture};

/// An x and a y.
pub type Point = (f32, f32);

/// One mark on a page.
#[derive(Clone)]
pub enum Mark {
    /// `at` is the start of the baseline; vertical text reads upwards.
    Text {
        at: Point,
        text: String,
        style: Style,
        vertical: bool,
    },
    Stroke {
        points: Vec<Point>,
        colour: Colour,
        thickness: f32,
        /// Lengths of dashes and gaps; empty for a solid line.
        dashes: &'static [f32],
    },
    Fill {
        points: Vec<Point>,
        colour: Colour,
    },
    Picture {
        at: Point,
        size: Point,
        picture: Box<Picture>,
    },
    /// A field for a digital signature.
    Signature {
        at: Point,
        size: Point,
        name: &'static str,
    },
    /// An area that leads to the entry of the contents whose number is `target`.
    Link {
        at: Point,
        size: Point,
        target: String,
    },
}

/// A page, or a part of one.
#[derive(Clone, Default)]
pub struct Canvas {
    pub marks: Vec<Mark>,
}

impl Canvas {
    pub fn text(&mut self, at: Point, text: &str, style: Style) {
        self.runs(at, text, style, false);
    }

    /// Text that ends at `x`.
    pub fn right(&mut self, (x, y): Point, text: &str, style: Style) {
        self.text((x - style.width(text), y), text, style);
    }

    pub fn centred(&mut self, (x, y): Point, text: &str, style: Style) {
        self.text((x - style.width(text) / 2.0, y), text, style);
    }

    /// Text that reads upwards, centred on `y`.
    pub fn vertical(&mut self, (x, y): Point, text: &str, style: Style) {
        self.runs((x, y + style.width(text) / 2.0), text, style, true);
    }

    fn runs(&mut self, (x, y): Point, text: &str, style: Style, vertical: bool) {
        let mut along = 0.0;
        style.runs(text, |run| {
            let at = if vertical { (x - run.rise, y - along) } else { (x + along, y - run.rise) };
            self.marks.push(Mark::Text { at, text: run.text, style: Style { size: run.size, ..style }, vertical });
            along += run.width;
        });
    }

    pub fn line(&mut self, points: &[Point], colour: Colour, thickness: f32) {
        self.dashed(points, colour, thickness, &[]);
    }

    pub fn dashed(&mut self, points: &[Point], colour: Colour, thickness: f32, dashes: &'static [f32]) {
        if points.len() > 1 {
            self.marks.push(Mark::Stroke { points: points.into(), colour, thickness, dashes });
        }
    }

    pub fn fill(&mut self, points: &[Point], colour: Colour) {
        if points.len() > 2 {
            self.marks.push(Mark::Fill { points: points.into(), colour });
        }
    }

    /// A closed figure, filled and outlined.
    pub fn figure(&mut self, points: &[Point], fill: Colour, outline: Colour, thickness: f32) {
        self.fill(points, fill);
        self.line(&points.iter().chain(points.iter().take(2)).copied().collect::<Vec<_>>(), outline, thickness);
    }

    /// The head of an arrow that comes from `from` to `tip`.
    pub fn arrowhead(&mut self, from: Point, tip: Point, length: f32, colour: Colour) {
        let (sin, cos) = libm::sincosf(libm::atan2f(tip.1 - from.1, tip.0 - from.0));
        let barb = |side: f32| (tip.0 - length * (cos + side * sin), tip.1 - length * (sin - side * cos));
        self.fill(&[tip, barb(0.4), barb(-0.4)], colour);
    }

    /// A tick, a warning triangle or a cross, centred on a point. The font has none of them.
    pub fn verdict(&mut self, (x, y): Point, radius: f32, finding: Finding, colour: Colour) {
        let at = |across: f32, down: f32| (x + across * radius, y + down * radius);
        match finding {
            Finding::Passed => self.line(&[at(-1.0, 0.1), at(-0.35, 0.8), at(1.0, -0.9)], colour, radius * 0.4),
            Finding::NotVerified => {
                self.fill(&[at(0.0, -1.25), at(1.3, 1.0), at(-1.3, 1.0)], colour);
                self.line(&[at(0.0, -0.5), at(0.0, 0.2)], WHITE, radius * 0.26);
                self.line(&[at(0.0, 0.58), at(0.0, 0.68)], WHITE, radius * 0.26);
            }
            Finding::Failed => {
                self.line(&[at(-0.85, -0.85), at(0.85, 0.85)], colour, radius * 0.45);
                self.line(&[at(-0.85, 0.85), at(0.85, -0.85)], colour, radius * 0.45);
            }
        }
    }

    pub fn picture(&mut self, at: Point, size: Point, picture: &Picture) {
        self.marks.push(Mark::Picture { at, size, picture: Box::new(picture.clone()) });
    }

    pub fn link(&mut self, at: Point, size: Point, target: &str) {
        self.marks.push(Mark::Link { at, size, target: target.into() });
    }

    /// A horizontal line.
    pub fn rule(&mut self, (x, y): Point, width: f32, colour: Colour, thickness: f32) {
        self.line(&[(x, y), (x + width, y)], colour, thickness);
    }

    pub fn rectangle(&mut self, at: Point, size: Point, colour: Colour) {
        self.marks.push(Mark::Fill { points: corners(at, size).into(), colour });
    }

    pub fn outline(&mut self, at: Point, size: Point, colour: Colour, thickness: f32) {
        let [a, b, c, d] = corners(at, size);
        self.line(&[a, b, c, d, a, b], colour, thickness);
    }

    /// Copies another drawing, scaled about its origin, with that origin at `at`.
    pub fn paste(&mut self, other: &Self, at: Point, scale: f32) {
        self.absorb(other.clone(), at, scale);
    }

    /// Like `paste`, for a drawing that is not needed again.
    pub fn absorb(&mut self, other: Self, at: Point, scale: f32) {
        let shift = |point: &mut Point| *point = (at.0 + point.0 * scale, at.1 + point.1 * scale);
        self.marks.reserve(other.marks.len());
        for mut mark in other.marks {
            match &mut mark {
                Mark::Text { at, style, .. } => {
                    shift(at);
                    style.size *= scale;
                }
                Mark::Stroke { points, thickness, .. } => {
                    points.iter_mut().for_each(shift);
                    *thickness *= scale;
                }
                Mark::Fill { points, .. } => points.iter_mut().for_each(shift),
                Mark::Picture { at, size, .. } | Mark::Link { at, size, .. } | Mark::Signature { at, size, .. } => {
                    shift(at);
                    *size = (size.0 * scale, size.1 * scale);
                }
            }
            self.marks.push(mark);
        }
    }
}

/// The largest size that a picture can have in `room`.
pub fn fitted(picture: &Picture, room: Point) -> Point {
    let (width, height) = (picture.pixels.0.max(1) as f32, picture.pixels.1.max(1) as f32);
    let scale = (room.0 / width).min(room.1 / height);
    (width * scale, height * scale)
}

/// The corners of a regular polygon whose first corner is `turn` of a revolution from straight up.
pub fn polygon((x, y): Point, radius: f32, sides: u8, turn: f32) -> Vec<Point> {
    let angles = (0..sides).map(|side| (f32::from(side) / f32::from(sides) + turn) * std::f32::consts::TAU);
    angles.map(|angle| (x + radius * libm::sinf(angle), y - radius * libm::cosf(angle))).collect()
}

/// The corners of a rectangle.
pub fn corners((x, y): Point, (width, height): Point) -> [Point; 4] {
    [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]
}
