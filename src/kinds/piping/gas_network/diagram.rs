//! The network as an indented tree, one line a node, which stays readable at any size.

use super::tree::Tree;
use crate::{
    document::{
        Anchor, Block, Drawing, Paint, Pen, Shape,
        shapes::{WIDTH, label, stadium},
    },
    engine::{Sheet, TableRef},
};

const BAND: f32 = 15.0;
/// The room for the branches, and the right edges of the columns of figures.
const BRANCHES: f32 = 130.0;
const COLUMNS: [f32; 4] = [285.0, 340.0, 405.0, WIDTH - 2.0];

/// `starved` says of each load whether it lacks its pressure.
pub fn draw<'g>(sheet: &Sheet<'g>, tree: &Tree, table: TableRef<'_, 'g>, starved: &[bool]) {
    let (mut depths, mut lines) = (vec![0.0f32; tree.order.len()], vec![0.0f32; tree.order.len()]);
    for (line, &pipe) in tree.order.iter().enumerate() {
        (depths[pipe], lines[pipe]) =
            (tree.parents[pipe].map_or(0.0, |parent| depths[parent]) + 1.0, line as f32 + 2.5);
    }
    let indent = (BRANCHES / depths.iter().fold(1.0, |deepest, depth| depth.max(deepest))).min(16.0);
    let place =
        |pipe: Option<usize>| pipe.map_or((6.0, 1.5 * BAND), |pipe| (6.0 + depths[pipe] * indent, lines[pipe] * BAND));
    let (mut is_load, mut fails) = (vec![false; depths.len()], vec![false; depths.len()]);
    for (pipe, starved) in tree.load_pipes.iter().zip(starved).filter_map(|(pipe, starved)| Some(((*pipe)?, *starved)))
    {
        (is_load[pipe], fails[pipe]) = (true, fails[pipe] || starved);
    }
    let figure = |y: f32, column: usize, text: String| {
        label((COLUMNS[column], y + 2.5), text, Anchor::End, if column < 2 { 52.0 } else { 62.0 })
    };
    let node = |(x, y): (f32, f32), name: &str, paint| {
        [
            Shape::Area(stadium((x, y), (x, y), 3.0), paint),
            label((x + 7.0, y + 2.5), name, Anchor::Start, COLUMNS[0] - 62.0 - x),
        ]
    };
    let headers = ["length", "bore", "flow", "pressure"].into_iter().enumerate();
    let mut shapes: Vec<_> = headers.map(|(column, key)| figure(BAND / 2.0, column, sheet.text(key).into())).collect();
    shapes.push(Shape::Line(vec![(0.0, BAND - 1.0), (WIDTH, BAND - 1.0)], Pen::Thin));
    for &pipe in &tree.order {
        let (from, to, row) = (place(tree.parents[pipe]), place(Some(pipe)), table.row(pipe));
        let is_fast = row.get("velocity").above(sheet.inputs.get("max_velocity")).is_true();
        shapes.push(Shape::Line(
            vec![from, (from.0, to.1), to],
            if is_fast || fails[pipe] { Pen::Alert } else { Pen::Thick },
        ));
        let figures = [
            sheet.inputs.rows("pipes")[pipe].get("length"),
            row.get("inside_diameter"),
            row.get("flow"),
            row.get("outlet_pressure"),
        ];
        shapes.extend(figures.into_iter().enumerate().map(|(column, value)| figure(to.1, column, sheet.show(value))));
    }
    shapes.extend(node(place(None), sheet.inputs.text("supply_node"), Paint::Equipment));
    shapes.extend(
        tree.order.first().map(|first| figure(1.5 * BAND, 3, sheet.show(table.row(*first).get("inlet_pressure")))),
    );
    for &pipe in &tree.order {
        shapes.extend(node(
            place(Some(pipe)),
            tree.ends[pipe].1,
            if is_load[pipe] { Paint::Liquid } else { Paint::White },
        ));
    }
    let size = (WIDTH, (tree.order.len() + 2) as f32 * BAND);
    sheet.add(Block::Drawing(Drawing { title: sheet.text("diagram"), size, band: BAND, shapes }));
}
