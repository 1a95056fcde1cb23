//! A network drawn with its flows and pressures. A figure that has no room is left to the tables.

use super::layout;
use crate::{
    document::{
        Anchor, Block, Drawing, Paint, Pen, Point, Shape,
        shapes::{WIDTH, label, rectangle, stadium},
    },
    engine::Sheet,
    formula::Expr,
};

const MARGIN: Point = (44.0, 30.0);
const LINE: f32 = 8.5;
const LETTER: f32 = 4.3;
/// A network with more nodes names only its supplies and the one that governs.
const MOST_LABELLED: usize = 80;

/// How a node is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Supply,
    Load,
    Junction,
}

pub struct Dot<'g> {
    pub name: &'g str,
    pub pressure: Expr<'g>,
    pub sort: Sort,
}

pub struct Stroke<'g> {
    pub ends: (usize, usize),
    pub flow: Expr<'g>,
    pub is_pump: bool,
    pub fails: bool,
}

/// The shapes so far, and the boxes that their labels and nodes take.
struct Sketch {
    shapes: Vec<Shape>,
    taken: Vec<[f32; 4]>,
    /// Points along the links, which a label had better not cover.
    ink: Vec<Point>,
    height: f32,
}

impl Sketch {
    /// Writes lines beside a point, on the first side that is free.
    fn write(&mut self, (x, y): Point, lines: &[String], gap: f32, sides: &[Point]) {
        let letters = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let (width, height) = (LETTER * letters as f32 + 2.0, LINE * lines.len() as f32);
        let boxes = sides.iter().map(|side| {
            let (left, top) =
                (x + side.0 * (gap + width / 2.0) - width / 2.0, y + side.1 * (gap + height / 2.0) - height / 2.0);
            [left, top, left + width, top + height]
        });
        let is_free = |own: &[f32; 4]| {
            let is_apart =
                |other: &[f32; 4]| own[2] < other[0] || other[2] < own[0] || own[3] < other[1] || other[3] < own[1];
            own[0] > 0.0 && own[2] < WIDTH && own[1] > 0.0 && own[3] < self.height && self.taken.iter().all(is_apart)
        };
        let covered = |own: &[f32; 4]| {
            self.ink.iter().filter(|(x, y)| (own[0]..own[2]).contains(x) && (own[1]..own[3]).contains(y)).count()
        };
        let Some(free) = boxes.filter(is_free).min_by_key(covered) else { return };
        self.taken.push(free);
        for (row, line) in (1_u8..).zip(lines) {
            let at = (free[0] + width / 2.0, free[1] + LINE * f32::from(row) - 1.5);
            self.shapes.push(label(at, line, Anchor::Middle, width * 1.5));
        }
    }
}

pub fn draw<'g>(sheet: &Sheet<'g>, dots: &[Dot<'g>], strokes: &[Stroke<'g>], governing: usize) {
    let ends: Vec<_> = strokes.iter().map(|stroke| stroke.ends).collect();
    let ((places, (across, down)), is_small) = (layout::places(dots.len(), &ends), dots.len() <= MOST_LABELLED);
    let width = (110.0 * across).min(WIDTH - 2.0 * MARGIN.0);
    let tall = (down * (width / across).clamp(if is_small { 55.0 } else { 1.0 }, 80.0)).min(400.0);
    let at: Vec<Point> = places.iter().map(|(x, y)| ((WIDTH - width) / 2.0 + x * width, MARGIN.1 + y * tall)).collect();
    let mut sketch = Sketch { shapes: Vec::new(), taken: Vec::new(), ink: Vec::new(), height: tall + 2.0 * MARGIN.1 };
    let (mut twins, mut middles) = (std::collections::HashMap::new(), Vec::new());
    for stroke in strokes {
        let (a, b) = (stroke.ends.0.min(stroke.ends.1), stroke.ends.0.max(stroke.ends.1));
        // Links between the same nodes bow out, to either side in turn.
        let earlier = *twins.entry((a, b)).and_modify(|count| *count += 1_u16).or_insert(0);
        let bow = (0.2 * f32::from(earlier.div_ceil(2))).min(0.3) * if earlier % 2 == 0 { -1.0 } else { 1.0 };
        let (run, rise) = (at[b].0 - at[a].0, at[b].1 - at[a].1);
        let middle =
            (at[a].0 + run / 2.0 - bow * rise, (at[a].1 + rise / 2.0 + bow * run).clamp(2.0, sketch.height - 2.0));
        let (from, to) = if stroke.flow.number() < 0.0 { (stroke.ends.1, stroke.ends.0) } else { stroke.ends };
        let pen = if stroke.fails { Pen::Alert } else { Pen::Thin };
        sketch.shapes.push(Shape::Line(vec![at[from], middle, at[to]], pen));
        sketch.shapes.extend(stroke.is_pump.then(|| Shape::Area(stadium(middle, middle, 6.5), Paint::Equipment)));
        let tip = |share: f32| (middle.0 + share * (at[to].0 - at[from].0), middle.1 + share * (at[to].1 - at[from].1));
        sketch.shapes.extend(is_small.then(|| Shape::Arrow(vec![tip(0.0), tip(0.035)], Pen::Thin)));
        sketch.ink.extend((-10..=10_i8).filter(|_| is_small).map(|step| tip(f32::from(step) / 20.0)));
        middles.push((middle, run.abs() > rise.abs()));
    }
    sketch.shapes.push(Shape::Line(stadium(at[governing], at[governing], 6.5), Pen::Alert));
    let is_shown = |node: &usize| is_small || *node == governing || dots[*node].sort == Sort::Supply;
    let mut shown: Vec<_> = (0..dots.len()).filter(is_shown).collect();
    shown.sort_by_key(|node| (*node != governing, dots[*node].sort != Sort::Supply));
    for &node in &shown {
        let (x, y) = at[node];
        sketch.taken.push([x - 3.0, y - 3.0, x + 3.0, y + 3.0]);
        sketch.shapes.push(match dots[node].sort {
            Sort::Supply => rectangle((x - 4.5, y - 4.5), (x + 4.5, y + 4.5), Paint::Equipment),
            sort => {
                Shape::Area(stadium((x, y), (x, y), 3.0), if sort == Sort::Load { Paint::Liquid } else { Paint::White })
            }
        });
    }
    let bare = |value: Expr, number: f64| sheet.presentation.bare(&number.into(), value.quantity(), None);
    let corners =
        [(1.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (0.0, -1.0), (0.0, 1.0), (1.0, 0.0), (-1.0, 0.0)];
    for &node in &shown {
        let Dot { name, pressure, .. } = dots[node];
        let lines = [name.chars().take(18).collect(), bare(pressure, pressure.number())];
        sketch.write(at[node], &lines, if node == governing { 6.0 } else { 3.5 }, &corners);
    }
    for (stroke, (middle, is_level)) in strokes.iter().zip(middles).filter(|_| is_small) {
        let sides = if is_level { [(0.0, 1.0), (0.0, -1.0)] } else { [(1.0, 0.0), (-1.0, 0.0)] };
        let sides = [&sides[..], &corners[..4]].concat();
        let text = format!("({})", bare(stroke.flow, stroke.flow.number().abs()));
        sketch.write(middle, &[text], if stroke.is_pump { 8.0 } else { 3.0 }, &sides);
    }
    let unit = |value: Expr| sheet.presentation.unit_label(value.quantity());
    let key = sheet.text("diagram_key").replace("{pressure}", &unit(dots[0].pressure));
    let key = key.replace("{flow}", &strokes.first().map_or(String::new(), |stroke| unit(stroke.flow)));
    sketch.shapes.push(label((WIDTH / 2.0, sketch.height + 8.0), key, Anchor::Middle, WIDTH));
    let (title, size) = (sheet.text("network_diagram"), (WIDTH, sketch.height + 12.0));
    sheet.add(Block::Drawing(Drawing { title, size, band: size.1, shapes: sketch.shapes }));
}
