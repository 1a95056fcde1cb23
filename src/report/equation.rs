//! Sets mathematics: stacked fractions, roots, raised exponents and brackets that grow.

use super::canvas::{BLACK, Drawing, Face};
use crate::formula::math::{Fence, Math, split_symbol};

pub fn set(math: &Math, size: f32) -> Drawing {
    let mut drawing = Drawing::default();
    match math {
        Math::Row(parts) => return parts.iter().fold(drawing, |row, part| row.then(set(part, size))),
        Math::Text(text) => return Drawing::text(text, Face::Regular, size, BLACK),
        Math::Operator(_) => return Drawing::text(&math.to_string(), Face::Regular, size, BLACK),
        Math::Symbol(symbol) => {
            let (base, subscript) = split_symbol(symbol);
            drawing = Drawing::text(base, Face::Italic, size, BLACK);
            drawing.place(drawing.width, 0.2 * size, Drawing::text(subscript, Face::Regular, 0.7 * size, BLACK));
        }
        Math::Fraction(above, below) => {
            let (above, below, axis) = (set(above, size), set(below, size), -0.3 * size);
            let width = above.width.max(below.width) + 4.0;
            drawing.place((width - above.width) / 2.0, axis - 1.5 - above.below, above);
            drawing.place((width - below.width) / 2.0, axis + 1.5 + below.above, below);
            drawing.stroke(&[(1.0, axis), (width - 1.0, axis)], 0.5, BLACK);
            drawing.width = width;
        }
        Math::Power(base, exponent) => {
            drawing = set(base, size);
            drawing.place(drawing.width + 0.5, 0.45 * size - drawing.above, set(exponent, 0.7 * size));
        }
        Math::Root(radicand) => {
            drawing.place(8.0, 0.0, set(radicand, size));
            drawing.above += 2.0;
            let (top, bottom) = (-drawing.above, drawing.below);
            drawing.stroke(
                &[(0.0, bottom - 4.0), (1.5, bottom - 5.0), (4.0, bottom), (7.0, top), (drawing.width, top)],
                0.5,
                BLACK,
            );
        }
        Math::Fenced(fence, inner) => {
            drawing.place(4.5, 0.0, set(inner, size));
            drawing.width += 4.5;
            let (top, bottom, width) = (-drawing.above, drawing.below, drawing.width);
            let left: Vec<(f32, f32)> = match fence {
                Fence::Round => (0..=10u8)
                    .map(|step| f32::from(step) / 10.0)
                    .map(|t| (1.2 + 10.0 * (t - 0.5) * (t - 0.5), top + t * (bottom - top)))
                    .collect(),
                Fence::Bars => vec![(2.0, top), (2.0, bottom)],
                Fence::Ceiling => vec![(4.5, top), (1.5, top), (1.5, bottom)],
                Fence::Floor => vec![(1.5, top), (1.5, bottom), (4.5, bottom)],
            };
            drawing.stroke(&left, 0.55, BLACK);
            drawing.stroke(&left.iter().map(|(x, y)| (width - x, *y)).collect::<Vec<_>>(), 0.55, BLACK);
        }
    }
    drawing
}
