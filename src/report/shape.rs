//! Gives mathematics its size and shape.

use std::f32::consts::PI;

use super::{
    canvas::{Canvas, Point},
    fonts::Style,
};
use crate::formula::math::{Fence, Math, indexed, split_symbol};

/// In points; exponents of exponents shrink no further.
const SMALLEST_EXPONENT: f32 = 6.0;

/// A drawing whose origin is the start of its baseline.
#[derive(Default)]
pub struct Shape {
    pub canvas: Canvas,
    pub width: f32,
    pub ascent: f32,
    pub descent: f32,
}

impl Shape {
    pub fn text(text: &str, style: Style) -> Self {
        let mut canvas = Canvas::default();
        canvas.text((0.0, 0.0), text, style);
        Self { canvas, width: style.width(text), ascent: style.size * 0.8, descent: style.size * 0.22 }
    }

    /// An italic base with its upright subscript, and a row's index unless that is empty.
    pub fn symbol(symbol: &str, index: &str, style: Style) -> Self {
        let (base, subscript) = split_symbol(symbol);
        let subscript = &if index.is_empty() { subscript.into() } else { indexed(subscript, index) };
        let mut shape = Self::text(base, style.italic());
        shape.width += style.size * 0.05;
        if !subscript.is_empty() {
            shape.put(Self::text(subscript, style.scaled(0.7)), (shape.width, style.size * 0.2), 1.0);
        }
        shape
    }

    pub fn put(&mut self, other: Self, at: Point, scale: f32) {
        self.canvas.absorb(other.canvas, at, scale);
        self.width = self.width.max(at.0 + other.width * scale);
        self.ascent = self.ascent.max(other.ascent * scale - at.1);
        self.descent = self.descent.max(other.descent * scale + at.1);
    }

    pub fn push(&mut self, other: Self) {
        self.put(other, (self.width, 0.0), 1.0);
    }

    pub fn of(math: &Math, style: Style) -> Self {
        let (mut shape, em) = (Self::default(), style.size);
        match math {
            Math::Row(parts) => parts.iter().for_each(|part| shape.push(Self::of(part, style))),
            Math::Text(text) => return Self::text(text, style),
            Math::Operator(_) => return Self::text(&math.to_string(), style),
            Math::Symbol(symbol) => return Self::symbol(symbol, "", style),
            Math::Indexed(symbol, index) => return Self::symbol(symbol, index, style),
            Math::Fraction(above, below) => {
                let (above, below) = (Self::of(above, style.scaled(0.95)), Self::of(below, style.scaled(0.95)));
                let (width, axis, gap) = (above.width.max(below.width) + em * 0.5, -0.33 * em, 0.16 * em);
                let over = ((width - above.width) / 2.0, axis - gap - above.descent);
                let under = ((width - below.width) / 2.0, axis + gap + below.ascent);
                shape.put(above, over, 1.0);
                shape.put(below, under, 1.0);
                shape.canvas.rule((0.1 * em, axis), width - 0.2 * em, style.colour, 0.05 * em);
                shape.width = width;
            }
            Math::Power(base, exponent) => {
                shape = Self::of(base, style);
                let exponent = Self::of(exponent, style.scaled((SMALLEST_EXPONENT / em).clamp(0.7, 1.0)));
                let rise = (shape.ascent - 0.42 * em).max(exponent.descent + 0.2 * em);
                shape.put(exponent, (shape.width + 0.04 * em, -rise), 1.0);
            }
            Math::Root(inner) => {
                let inner = Self::of(inner, style);
                let (top, foot) = (-inner.ascent - 0.14 * em, inner.descent);
                shape.put(inner, (0.75 * em, 0.0), 1.0);
                (shape.width, shape.ascent) = (shape.width + 0.15 * em, 0.1 * em - top);
                let hook = [(0.05 * em, foot - 0.4 * em), (0.18 * em, foot - 0.5 * em), (0.36 * em, foot)];
                let sign = [&hook[..], &[(0.62 * em, top), (shape.width, top)]].concat();
                shape.canvas.line(&sign, style.colour, 0.05 * em);
            }
            Math::Fenced(fence, inner) => return Self::fenced(*fence, Self::of(inner, style), style),
        }
        shape
    }

    fn fenced(fence: Fence, inner: Self, style: Style) -> Self {
        let (mut shape, em) = (Self::default(), style.size);
        let (top, foot) = (-inner.ascent, inner.descent);
        // Around a single line the font's own brackets are tall enough.
        let own = match fence {
            Fence::Round => Some(["(", ")"]),
            Fence::Square => Some(["[", "]"]),
            _ => None,
        };
        if let Some([opening, closing]) = own.filter(|_| foot - top < 1.4 * em) {
            [Self::text(opening, style), inner, Self::text(closing, style)]
                .into_iter()
                .for_each(|part| shape.push(part));
            return shape;
        }
        let (back, tip) = (0.12 * em, 0.12 * em + ((foot - top) * 0.13).clamp(0.2 * em, 0.45 * em));
        let left = match fence {
            Fence::Round => (0..=12u8)
                .map(|step| (-0.5 + f32::from(step) / 12.0) * 0.8 * PI)
                .map(|angle| (libm::cosf(angle), libm::sinf(angle) / libm::sinf(0.4 * PI)))
                .map(|(out, down)| (back + (tip - back) * (1.0 - out) / 0.69, (top + foot + (foot - top) * down) / 2.0))
                .collect(),
            Fence::Square => vec![(tip, top), (back, top), (back, foot), (tip, foot)],
            Fence::Bars => vec![(back, top), (back, foot)],
            Fence::Ceiling => vec![(tip, top), (back, top), (back, foot)],
            Fence::Floor => vec![(back, top), (back, foot), (tip, foot)],
        };
        shape.put(inner, (tip + 0.06 * em, 0.0), 1.0);
        shape.width += tip + 0.06 * em;
        let right: Vec<Point> = left.iter().map(|&(x, y)| (shape.width - x, y)).collect();
        shape.canvas.line(&left, style.colour, 0.06 * em);
        shape.canvas.line(&right, style.colour, 0.06 * em);
        shape
    }
}
