//! The tanks in plan, to scale, inside their safety distances.

use super::tanks::Tanks;
use crate::{
    document::{
        Anchor, Block, Drawing, Paint, Pen, Shape,
        shapes::{WIDTH, dimension, label, stadium},
    },
    engine::Sheet,
    formula::Expr,
};

/// More tanks than this would be too small to see; the plan says how many it shows.
const MOST_DRAWN: f32 = 30.0;
const DEPTH: f32 = 270.0;

/// The relief valves are taken at the middle of each tank.
pub fn draw<'g>(sheet: &Sheet<'g>, tanks: Tanks<'g>, distances @ [spacing, property, public]: [Expr<'g>; 3]) {
    let [count, volume, diameter] = [tanks.count, tanks.volume, tanks.diameter].map(|value| value.number() as f32);
    let ([gap, near, far], drawn) = (distances.map(|value| value.number() as f32), count.min(MOST_DRAWN));
    // A cylinder with 2:1 heads.
    let length = (4.0 * volume / (std::f32::consts::PI * diameter * diameter) + diameter / 6.0).max(diameter);
    let (pitch, reach) = (diameter + gap, far.max(length / 2.0));
    let scale = ((WIDTH - 20.0) / ((drawn - 1.0) * pitch + 2.0 * reach)).min(DEPTH / (2.0 * reach));
    let (y, half_row) = (6.0 + reach * scale, (drawn - 1.0) * pitch * scale / 2.0);
    let (first, last) = ((WIDTH / 2.0 - half_row, y), (WIDTH / 2.0 + half_row, y));

    let mut shapes = vec![
        Shape::Line(stadium(first, last, far * scale), Pen::Dashed),
        Shape::Line(stadium(first, last, near * scale), Pen::Thin),
    ];
    for tank in 0..drawn as u8 {
        let (x, straight) = (first.0 + f32::from(tank) * pitch * scale, ((length - diameter) * scale / 2.0).max(0.01));
        shapes
            .push(Shape::Area(stadium((x, y - straight), (x, y + straight), diameter * scale / 2.0), Paint::Equipment));
        shapes.push(Shape::Area(stadium((x, y), (x, y), (diameter * scale / 6.0).min(2.0)), Paint::White));
    }
    shapes.extend(dimension(first, (first.0 - near * scale, y)));
    shapes.extend(dimension(last, (last.0 + far * scale, y)));
    shapes.push(label((first.0 - near * scale - 3.0, y + 2.5), sheet.show(property), Anchor::End, 40.0));
    shapes.push(label((last.0 + (near + far) * scale / 2.0, y - 4.0), sheet.show(public), Anchor::Middle, 40.0));

    let foot = y + reach * scale + 16.0;
    let keys = [("property_key", property, Pen::Thin), ("public_key", public, Pen::Dashed)];
    for (line, (key, distance, pen)) in [0.0, 12.0].into_iter().zip(keys) {
        shapes.push(Shape::Line(vec![(10.0, foot + line - 2.5), (34.0, foot + line - 2.5)], pen));
        shapes.push(label((40.0, foot + line), sheet.say(key, &[("distance", distance)]), Anchor::Start, WIDTH - 50.0));
    }
    let key = if count > drawn {
        "some_tanks_key"
    } else if count > 1.0 {
        "tanks_key"
    } else {
        "tank_key"
    };
    let facts = [("count", tanks.count), ("volume", tanks.volume), ("diameter", tanks.diameter), ("spacing", spacing)];
    shapes.push(label((40.0, foot + 24.0), sheet.say(key, &facts), Anchor::Start, WIDTH - 50.0));
    let size = (WIDTH, foot + 32.0);
    sheet.add(Block::Drawing(Drawing { title: sheet.text("plan"), size, band: size.1, shapes }));
}
