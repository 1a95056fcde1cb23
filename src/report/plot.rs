//! Curves on two axes. Each series has its own dashes and marker, so that it needs no colour to be told apart.

use super::{
    axis::{Axis, HEIGHT, LABEL, TOP, legend, number, sample},
    canvas::{Canvas, Point, polygon},
    colours::{AMBER, BLUE, Colour, GREEN, GREY, NAVY, RED, RULE, WHITE},
    flow::Flow,
};
use crate::{
    document::{Plot, Trace},
    formula::CellId,
};

const COLOURS: [Colour; 7] = [NAVY, RED, GREEN, AMBER, BLUE, [112, 66, 150], GREY];
const DASHES: [&[f32]; 5] = [&[], &[6.0, 2.5], &[1.3, 2.0], &[7.0, 2.0, 1.3, 2.0], &[3.0, 3.0]];
/// Sides and turn: a circle, a square, a triangle and a diamond.
const MARKERS: [(u8, f32); 4] = [(14, 0.0), (4, 0.125), (3, 0.0), (4, 0.0)];
/// A marked line with more points than this is marked only every so often.
const MOST_MARKERS: usize = 40;

/// Draws the series at `index` through `points`, marking those of `marked`.
fn trace(canvas: &mut Canvas, index: usize, trace: Trace, points: &[Point], marked: impl Iterator<Item = Point>) {
    let (colour, (sides, turn)) = (COLOURS[index % COLOURS.len()], MARKERS[index % MARKERS.len()]);
    if trace != Trace::Markers {
        canvas.dashed(points, colour, 1.2, DASHES[index % DASHES.len()]);
    }
    let fill = if (index / MARKERS.len()).is_multiple_of(2) { colour } else { WHITE };
    let radius = (if trace == Trace::Markers { 3.0 } else { 2.1 }) * if sides > 4 { 1.0 } else { 1.25 };
    marked.for_each(|point| canvas.figure(&polygon(point, radius, sides, turn), fill, colour, 0.7));
}

/// Sets a plot.
pub fn plot(flow: &mut Flow, plot: &Plot) {
    let document = flow.document;
    let Some(&(x_cell, y_cell)) = plot.series.iter().find_map(|series| series.points.first()) else { return };
    let point = |&(x, y): &(CellId, CellId)| number(document, x, x_cell).zip(number(document, y, y_cell));
    let curves: Vec<Vec<_>> =
        plot.series.iter().map(|series| series.points.iter().filter_map(point).collect()).collect();
    let across = Axis::new(document, plot.x.label, plot.x.scale, x_cell, curves.iter().flatten().map(|point| point.0));
    let up = Axis::new(document, plot.y.label, plot.y.scale, y_cell, curves.iter().flatten().map(|point| point.1));
    let (mut canvas, mut keys, foot) = (Canvas::default(), Vec::new(), TOP + HEIGHT);
    let (left, width) = up.draw(&mut canvas, flow.width());
    let room = (width / across.ticks.iter().filter(|(_, label)| !label.is_empty()).count().max(1) as f32).min(40.0);
    for (value, label) in &across.ticks {
        let x = left + width * across.share(*value);
        canvas.line(&[(x, TOP), (x, foot)], RULE, if label.is_empty() { 0.15 } else { 0.35 });
        canvas.centred((x, foot + 12.0), label, LABEL.fitted(label, room));
    }
    canvas.centred((left + width / 2.0, foot + 25.0), &across.title, LABEL.bold().fitted(&across.title, width));
    for (index, (series, curve)) in plot.series.iter().zip(&curves).enumerate() {
        let held = curve.iter().filter(|(x, y)| across.holds(*x) && up.holds(*y));
        let mut points: Vec<Point> = held.map(|&(x, y)| (left + width * across.share(x), up.y(y))).collect();
        points.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 0.4);
        // Once the dashes repeat, a plain line needs markers too.
        let kind = match series.trace {
            _ if points.len() == 1 => Trace::Markers,
            Trace::Line if index >= DASHES.len() => Trace::MarkedLine,
            other => other,
        };
        let stride = if kind == Trace::Markers { 1 } else { points.len().div_ceil(MOST_MARKERS).max(1) };
        trace(
            &mut canvas,
            index,
            kind,
            &points,
            points.iter().copied().step_by(stride).filter(|_| kind != Trace::Line),
        );
        let middle = (kind != Trace::Line).then_some((11.0, 0.0)).into_iter();
        if !points.is_empty() {
            keys.push((&*series.name, sample(|canvas| trace(canvas, index, kind, &[(0.0, 0.0), (22.0, 0.0)], middle))));
        }
    }
    let caption = flow.figure_caption(plot.title);
    flow.caption(&caption);
    flow.place(canvas, foot + 30.0);
    // The legend goes in short lengths, so that one with very many series can cross a page.
    for (index, keys) in keys.chunks(24).enumerate() {
        let mut canvas = Canvas::default();
        let height = legend(&mut canvas, (left, 9.0), flow.width(), keys.to_vec());
        if index == 0 {
            flow.keep();
        }
        flow.place(canvas, height);
    }
    flow.space(10.0);
}
