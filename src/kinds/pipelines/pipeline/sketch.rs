//! The pipe in section, with its layers.

use crate::{
    document::{
        Anchor, Paint, Pen, Shape,
        shapes::{label, stadium},
    },
    engine::Sheet,
    formula::Expr,
};

const RADIUS: f32 = 46.0;
const CENTRE: (f32, f32) = (130.0, RADIUS + 4.0);
const MOST_LAYERS: usize = 5;

/// To scale, but no ring is too thin to see.
pub fn draw<'g>(sheet: &Sheet<'g>, bore: Expr<'g>) {
    let (layers, wall) = (sheet.inputs.rows("layers"), sheet.inputs.get("wall_thickness"));
    if !(1..=MOST_LAYERS).contains(&layers.len()) {
        return;
    }
    let mut rings = vec![
        (sheet.fact("inside_diameter", bore), bore.number() / 2.0, Paint::Liquid),
        (sheet.fact("wall_thickness", wall), wall.number(), Paint::Equipment),
    ];
    for (layer, paint) in layers.iter().zip([Paint::Insulation, Paint::White].into_iter().cycle()) {
        let name = Some(layer.text("name")).filter(|name| !name.is_empty()).unwrap_or(sheet.text("thickness"));
        let [thickness, conductivity] = ["thickness", "conductivity"].map(|key| layer.get(key));
        rings.push((
            format!("{name}: {}, {}", sheet.show(thickness), sheet.show(conductivity)),
            thickness.number(),
            paint,
        ));
    }
    let whole: f64 = rings.iter().map(|ring| ring.1).sum();
    let widths: Vec<_> = rings.iter().map(|ring| (ring.1 / whole).max(0.05) as f32).collect();
    let (scale, pitch) = (RADIUS / widths.iter().sum::<f32>(), 1.6 * RADIUS / (rings.len() - 1) as f32);
    let (mut outer, mut areas, mut notes) = (RADIUS, Vec::new(), Vec::new());
    for (row, ((text, _, paint), width)) in (0_u8..).zip(rings.into_iter().zip(widths).rev()) {
        let (down, middle) = (f32::from(row) * pitch - 0.8 * RADIUS, outer - scale * width / 2.0);
        let (sine, cosine) = (down / RADIUS, (1.0 - down * down / (RADIUS * RADIUS)).sqrt());
        let (y, tip) = (CENTRE.1 + down, (CENTRE.0 + middle * cosine, CENTRE.1 + middle * sine));
        areas.push(Shape::Area(stadium(CENTRE, CENTRE, outer), paint));
        notes.extend([
            Shape::Arrow(vec![(206.0, y), (186.0, y), tip], Pen::Thin),
            label((210.0, y + 2.5), text, Anchor::Start, 260.0),
        ]);
        outer -= scale * width;
    }
    areas.extend(notes);
    sheet.sketch(2.0 * CENTRE.1, areas);
}
