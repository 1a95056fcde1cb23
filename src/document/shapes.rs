//! The few shapes that sketches and diagrams are made of.

use super::{Anchor, Paint, Pen, Point, Shape};

/// The width of a drawing that fills the page between its margins.
pub const WIDTH: f32 = 480.0;

pub fn label(at: Point, text: impl Into<String>, anchor: Anchor, width: f32) -> Shape {
    Shape::Label { at, text: text.into(), anchor, width }
}

pub fn rectangle((left, top): Point, (right, bottom): Point, paint: Paint) -> Shape {
    Shape::Area(vec![(left, top), (right, top), (right, bottom), (left, bottom)], paint)
}

/// A line with a head at each end.
pub fn dimension(from: Point, to: Point) -> [Shape; 2] {
    [Shape::Arrow(vec![from, to], Pen::Thin), Shape::Arrow(vec![to, from], Pen::Thin)]
}

/// The closed outline of all the points at `radius` from a level or upright segment.
pub fn stadium(from: Point, to: Point, radius: f32) -> Vec<Point> {
    const STEPS: u8 = 24;
    let is_level = from.1 == to.1;
    let half = |centre: Point, sign: f32| {
        (0..=STEPS).map(move |step| {
            let (out, across) = libm::sincosf(std::f32::consts::PI * f32::from(step) / f32::from(STEPS));
            let (x, y) = if is_level { (out, across) } else { (across, out) };
            (centre.0 + sign * radius * x, centre.1 + sign * radius * y)
        })
    };
    half(from, -1.0).chain(half(to, 1.0)).chain(half(from, -1.0).take(1)).collect()
}
