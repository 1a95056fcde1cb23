//! The tank in elevation, with its temperatures and the loss through each surface.

use crate::{
    document::{
        Anchor, Paint, Pen, Shape,
        shapes::{WIDTH, dimension, label, rectangle},
    },
    engine::Sheet,
    formula::Expr,
};

const TOP: f32 = 62.0;
const HEIGHT: f32 = 130.0;
const LAGGING: f32 = 6.0;

/// `losses` are those of the dry wall, wet wall, roof and bottom. Proportions are kept within what leaves room for text.
pub fn draw<'g>(sheet: &Sheet<'g>, losses: &[Expr<'g>]) {
    let [diameter, height, level, rise, wall_lagging, roof_lagging] = sheet
        .given([
            "diameter",
            "height",
            "liquid_height",
            "roof_rise",
            "insulation_thickness",
            "roof_insulation_thickness",
        ])
        .map(|value| value.number() as f32);
    let (middle, foot, half) = (200.0, TOP + HEIGHT, (HEIGHT * diameter / height / 2.0).clamp(65.0, 110.0));
    let (left, right, apex) = (middle - half, middle + half, TOP - (2.0 * half * rise / diameter).min(18.0));
    let surface = foot - HEIGHT * level / height;
    let fact = |symbol: &str, key| sheet.fact(symbol, sheet.inputs.get(key));
    let loss = |key, at: usize| sheet.fact(key, losses[at]);

    let mut shapes = Vec::new();
    if wall_lagging > 0.0 {
        shapes.push(rectangle((left - LAGGING, TOP), (right + LAGGING, foot), Paint::Insulation));
    }
    if roof_lagging > 0.0 {
        let outline =
            vec![(left, TOP), (left, TOP - LAGGING), (middle, apex - LAGGING), (right, TOP - LAGGING), (right, TOP)];
        shapes.push(Shape::Area(outline, Paint::Insulation));
    }
    shapes
        .push(Shape::Area(vec![(left, foot), (left, TOP), (middle, apex), (right, TOP), (right, foot)], Paint::White));
    shapes.push(rectangle((left, surface), (right, foot), Paint::Liquid));
    shapes.push(Shape::Line(vec![(20.0, foot), (WIDTH - 20.0, foot)], Pen::Thick));
    let (dry, wet) =
        (((TOP + surface) / 2.0).clamp(TOP + 6.0, foot - 34.0), ((surface + foot) / 2.0).clamp(TOP + 34.0, foot - 8.0));
    for (y, text) in [(dry, loss("dry_wall", 0)), (wet, loss("wet_wall", 1))] {
        shapes.push(Shape::Arrow(vec![(right, y), (right + 28.0, y)], Pen::Thick));
        shapes.push(label((right + 32.0, y + 2.5), text, Anchor::Start, WIDTH - right - 32.0));
    }
    shapes.extend([
        Shape::Arrow(vec![(middle, apex), (middle, apex - 24.0)], Pen::Thick),
        label((middle, apex - 29.0), loss("roof", 2), Anchor::Middle, 160.0),
        Shape::Arrow(vec![(middle, foot), (middle, foot + 20.0)], Pen::Thick),
        label((middle, foot + 30.0), loss("bottom", 3), Anchor::Middle, 160.0),
        label((middle, dry + 2.5), fact("vapor", "vapor_temperature"), Anchor::Middle, 2.0 * half - 8.0),
        label((middle, wet + 2.5), fact("liquid", "liquid_temperature"), Anchor::Middle, 2.0 * half - 8.0),
        label((WIDTH - 20.0, 24.0), fact("air", "air_temperature"), Anchor::End, 150.0),
        label((WIDTH - 20.0, 36.0), fact("wind", "wind_speed"), Anchor::End, 150.0),
        label((WIDTH - 20.0, foot + 14.0), fact("ground", "ground_temperature"), Anchor::End, 150.0),
        label((left - 22.0, TOP + 56.0), fact("height", "height"), Anchor::End, left - 22.0),
        label((left - 22.0, TOP + 68.0), fact("level", "liquid_height"), Anchor::End, left - 22.0),
        label((middle, foot + 54.0), fact("diameter", "diameter"), Anchor::Middle, 160.0),
    ]);
    shapes.extend(dimension((left - 17.0, TOP), (left - 17.0, foot)));
    shapes.extend(dimension((left, foot + 42.0), (right, foot + 42.0)));
    sheet.sketch(foot + 62.0, shapes);
}
