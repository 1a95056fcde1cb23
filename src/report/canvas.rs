//! Drawings, in points, with y growing downwards.

use super::fonts::Style;

/// Red, green and blue.
pub type Colour = [u8; 3];
/// An x and a y.
pub type Point = (f32, f32);

pub const INK: Colour = [25, 28, 33];
pub const NAVY: Colour = [23, 55, 94];
pub const BLUE: Colour = [79, 129, 189];
pub const GREY: Colour = [95, 102, 112];
pub const RULE: Colour = [196, 203, 212];
pub const TINT: Colour = [232, 238, 246];
pub const RED: Colour = [184, 32, 32];
pub const GREEN: Colour = [28, 112, 62];
pub const AMBER: Colour = [166, 96, 0];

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
    },
    Fill {
        points: Vec<Point>,
        colour: Colour,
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
        for run in style.runs(text) {
            let at = if vertical { (x - run.rise, y - along) } else { (x + along, y - run.rise) };
            self.marks.push(Mark::Text { at, text: run.text, style: Style { size: run.size, ..style }, vertical });
            along += run.width;
        }
    }

    pub fn line(&mut self, points: &[Point], colour: Colour, thickness: f32) {
        self.marks.push(Mark::Stroke { points: points.into(), colour, thickness });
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

    pub fn diamond(&mut self, (x, y): Point, radius: f32, colour: Colour) {
        let points = vec![(x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius)];
        self.marks.push(Mark::Fill { points, colour });
    }

    /// Copies another drawing, scaled about its origin, with that origin at `at`.
    pub fn paste(&mut self, other: &Self, at: Point, scale: f32) {
        let shift = |point: &mut Point| *point = (at.0 + point.0 * scale, at.1 + point.1 * scale);
        for mut mark in other.marks.iter().cloned() {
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
            }
            self.marks.push(mark);
        }
    }
}

fn corners((x, y): Point, (width, height): Point) -> [Point; 4] {
    [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]
}
