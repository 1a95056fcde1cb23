//! The pump between its source and its critical destination, with their levels and pressures.

use super::sides::{Discharge, Suction};
use crate::{
    document::{
        Anchor, Paint, Pen, Point, Shape,
        shapes::{WIDTH, label, rectangle, stadium},
    },
    engine::Sheet,
    formula::Expr,
};

const HEIGHT: f32 = 128.0;
/// The heights of the highest level and of the lowest, which may be the pump's.
const LEVELS: (f32, f32) = (34.0, 80.0);

pub fn draw<'g>(sheet: &Sheet<'g>, suction: &Suction<'g>, discharge: &Discharge<'_, 'g>) {
    let [pressure, level] = sheet.given(["source_pressure", "source_level"]);
    let route = &sheet.inputs.rows("routes")[(discharge.critical.number() as usize).saturating_sub(1)];
    let [from, to] = [level, route.get("level")].map(|it| it.number() as f32);
    let (low, high) = (from.min(to).min(0.0), from.max(to).max(0.0));
    let y = |level: f32| LEVELS.1 - (LEVELS.1 - LEVELS.0) * (level - low) / (high - low).max(1e-3);
    let (axis, middle) = (y(0.0), WIDTH / 2.0);
    let vessel = |(x, surface): Point| {
        [
            rectangle((x - 20.0, surface - 14.0), (x + 20.0, surface + 18.0), Paint::White),
            rectangle((x - 20.0, surface), (x + 20.0, surface + 18.0), Paint::Liquid),
        ]
    };
    let (source, end) = ((135.0, y(from)), (345.0, y(to)));
    let mut shapes = vec![
        Shape::Line(vec![(110.0, axis), (370.0, axis)], Pen::Dashed),
        Shape::Arrow(
            vec![(source.0, source.1 + 12.0), (180.0, source.1 + 12.0), (180.0, axis), (middle - 11.0, axis)],
            Pen::Thick,
        ),
        Shape::Arrow(
            vec![(middle, axis - 8.0), (300.0, axis - 8.0), (300.0, end.1 + 6.0), (end.0 - 20.0, end.1 + 6.0)],
            Pen::Thick,
        ),
        Shape::Area(vec![(middle, axis), (middle + 11.0, axis + 15.0), (middle - 11.0, axis + 15.0)], Paint::Equipment),
        Shape::Area(stadium((middle, axis), (middle, axis), 11.0), Paint::Equipment),
    ];
    shapes.extend([source, end].into_iter().flat_map(vessel));
    let value = |symbol: &str, value: Expr| format!("{symbol} = {}", sheet.show(value));
    let sides = [
        (source, -26.0, Anchor::End, [sheet.text("source_vessel").into(), value("p", pressure), value("z", level)]),
        (
            end,
            26.0,
            Anchor::Start,
            [route.text("name").into(), value("p", route.get("terminal_pressure")), value("z", route.get("level"))],
        ),
    ];
    for ((x, surface), shift, anchor, texts) in sides {
        shapes.extend(
            [-8.0, 2.0, 12.0]
                .into_iter()
                .zip(texts)
                .map(|(down, text)| label((x + shift, surface + down), text, anchor, 106.0)),
        );
    }
    shapes.extend([
        label((middle, 112.0), sheet.fact("design_suction_pressure", suction.pressure), Anchor::Middle, 300.0),
        label((middle, 122.0), sheet.fact("required_pressure", discharge.pressure), Anchor::Middle, 300.0),
    ]);
    sheet.sketch(HEIGHT, shapes);
}
