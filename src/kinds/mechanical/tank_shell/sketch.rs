//! The tank in elevation, with the plate of each course.

use crate::{
    document::{
        Anchor, Paint, Pen, Shape,
        shapes::{dimension, label, rectangle},
    },
    engine::Sheet,
    formula::Expr,
};

const SIDES: (f32, f32) = (150.0, 310.0);
const TOP: f32 = 8.0;
const PITCH: f32 = 14.0;
/// More courses than this would not be told apart.
const MOST: usize = 20;

pub fn draw<'g>(sheet: &Sheet<'g>, plates: &[Expr<'g>]) {
    if plates.len() > MOST {
        return;
    }
    let heights: Vec<f64> = sheet.inputs.rows("courses").iter().map(|course| course.get("height").number()).collect();
    let (tall, total) = ((PITCH * plates.len() as f32).max(60.0), heights.iter().sum::<f64>());
    let (level, foot) = (sheet.inputs.get("liquid_height"), TOP + tall);
    let at = |height: f64| foot - tall * (height / total).min(1.0) as f32;
    let surface = at(level.number());
    let mut shapes = vec![
        rectangle((SIDES.0, TOP), (SIDES.1, foot), Paint::White),
        rectangle((SIDES.0, surface), (SIDES.1, foot), Paint::Liquid),
    ];
    let mut below = 0.0;
    for (position, (height, plate)) in heights.iter().zip(plates).enumerate() {
        let (middle, line) = (at(below + height / 2.0), foot - tall * (position as f32 + 0.5) / plates.len() as f32);
        below += height;
        shapes.push(Shape::Line(vec![(SIDES.0, at(below)), (SIDES.1, at(below))], Pen::Thin));
        shapes.push(Shape::Line(vec![(SIDES.1, middle), (SIDES.1 + 16.0, line)], Pen::Thin));
        let text = format!("{} {}: {}", sheet.text("course"), position + 1, sheet.show(*plate));
        shapes.push(label((SIDES.1 + 19.0, line + 2.5), text, Anchor::Start, 140.0));
    }
    shapes.extend(dimension((SIDES.0 - 10.0, surface), (SIDES.0 - 10.0, foot)));
    shapes.push(label(
        (SIDES.0 - 15.0, (surface + foot) / 2.0),
        sheet.fact("liquid_height", level),
        Anchor::End,
        130.0,
    ));
    shapes.extend(dimension((SIDES.0, foot + 8.0), (SIDES.1, foot + 8.0)));
    let diameter = sheet.fact("diameter", sheet.inputs.get("diameter"));
    shapes.push(label(((SIDES.0 + SIDES.1) / 2.0, foot + 19.0), diameter, Anchor::Middle, 160.0));
    sheet.sketch(foot + 24.0, shapes);
}
