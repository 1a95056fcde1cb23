//! The vessel in section, with its diameter and thicknesses.

use crate::{
    document::{
        Anchor, Paint, Pen, Point, Shape,
        shapes::{dimension, label, stadium},
    },
    engine::Sheet,
    formula::Expr,
};

const AXIS: f32 = 56.0;
const RADIUS: f32 = 30.0;
/// Where the heads meet the shell.
const ENDS: [f32; 2] = [140.0, 290.0];

pub fn draw<'g>(sheet: &Sheet<'g>, [shell, head, plate]: [Expr<'g>; 3]) {
    let depth = match sheet.inputs.text("head") {
        "hemispherical" => 1.0,
        "torispherical" => 0.36,
        _ => 0.5,
    };
    let outline = |wall: f32| {
        let squash = |(x, y): Point| {
            let end = x.clamp(ENDS[0], ENDS[1]);
            (end + (x - end) * (depth * RADIUS + wall) / (RADIUS + wall), y)
        };
        stadium((ENDS[0], AXIS), (ENDS[1], AXIS), RADIUS + wall).into_iter().map(squash).collect()
    };
    let (tip, top) = (ENDS[1] + depth * RADIUS + 3.0, AXIS - RADIUS - 3.0);
    let mut shapes = vec![Shape::Area(outline(3.0), Paint::Equipment), Shape::Area(outline(0.0), Paint::White)];
    shapes.extend(ENDS.map(|x| Shape::Line(vec![(x, top), (x, 2.0 * AXIS - top)], Pen::Dashed)));
    shapes.extend(dimension((150.0, AXIS - RADIUS), (150.0, AXIS + RADIUS)));
    let given = |key| sheet.fact(key, sheet.inputs.get(key));
    shapes.extend([
        label((156.0, AXIS - 3.0), given("inside_diameter"), Anchor::Start, 130.0),
        label((156.0, AXIS + 9.0), given("design_pressure"), Anchor::Start, 130.0),
        Shape::Arrow(vec![(215.0, top - 11.0), (215.0, top)], Pen::Thin),
        label((215.0, top - 14.0), sheet.fact("shell_thickness", shell), Anchor::Middle, 200.0),
        Shape::Arrow(vec![(tip + 14.0, AXIS), (tip, AXIS)], Pen::Thin),
        label((tip + 18.0, AXIS + 2.5), sheet.fact("head_thickness", head), Anchor::Start, 136.0),
        label((215.0, 2.0 * AXIS - top + 12.0), sheet.fact("plate_thickness", plate), Anchor::Middle, 200.0),
    ]);
    sheet.sketch(2.0 * AXIS - top + 16.0, shapes);
}
