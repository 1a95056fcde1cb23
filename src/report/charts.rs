//! Plots and bar charts.

use super::{
    canvas::{AMBER, BLUE, Canvas, Colour, GREEN, GREY, NAVY, Point, RED, RULE},
    flow::Flow,
    fonts::Style,
};
use crate::{
    document::{Bars, Document, Plot},
    formula::{CellId, Value},
    language::numbers::Digits,
};

pub const LABEL: Style = Style::new(7.5);
const COLOURS: [Colour; 6] = [NAVY, RED, GREEN, AMBER, BLUE, GREY];
const TOP: f32 = 8.0;
const HEIGHT: f32 = 190.0;

/// A cell's number in its display unit.
fn number(document: &Document, cell: CellId) -> Option<f64> {
    let Value::Number(number) = *document.graph.value(cell) else { return None };
    Some(document.presentation.express(number, document.graph.cell(cell).quantity))
        .filter(|number| number.abs() < 1e100)
}

/// A named scale with round ticks.
struct Axis {
    title: String,
    low: f64,
    high: f64,
    /// Each tick's share of the length, and its label.
    ticks: Vec<(f32, String)>,
}

impl Axis {
    /// An axis from zero that spans `values`, in the unit of `sample`.
    fn new(document: &Document, name: &str, sample: CellId, values: impl Iterator<Item = f64>) -> Self {
        let presentation = &document.presentation;
        let (low, high) = values.fold((0.0, 0.0), |(low, high), value| (value.min(low), value.max(high)));
        let high = if high - low < 1e-12 { low + 1.0 } else { high };
        let rough = (high - low) / 7.0;
        let decade = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= rough).unwrap_or(10.0) * decade;
        let (first, last) = ((low / step).floor() as i32, (high / step).ceil() as i32);
        let decimals = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
        let tick = |index: i32| {
            let digits = if step >= 1e12 { Digits::Scientific(1) } else { Digits::Decimals(decimals) };
            (
                (index - first) as f32 / (last - first) as f32,
                presentation.decimal_mark.print(f64::from(index) * step, digits),
            )
        };
        let unit = presentation.label(presentation.unit_of(document.graph.cell(sample).quantity));
        Self {
            title: if unit.is_empty() { name.into() } else { format!("{name} ({unit})") },
            low: f64::from(first) * step,
            high: f64::from(last) * step,
            ticks: (first..=last).map(tick).collect(),
        }
    }

    fn share(&self, value: f64) -> f32 {
        ((value - self.low) / (self.high - self.low)) as f32
    }

    fn y(&self, value: f64) -> f32 {
        TOP + HEIGHT * (1.0 - self.share(value))
    }

    /// Draws this as the vertical axis, with its grid, and returns the left edge and width of the plotting area.
    fn draw(&self, canvas: &mut Canvas, width: f32) -> (f32, f32) {
        let left = 24.0 + self.ticks.iter().map(|(_, label)| LABEL.width(label)).fold(0.0, f32::max);
        let width = width - left - 16.0;
        for (share, label) in &self.ticks {
            let y = TOP + HEIGHT * (1.0 - share);
            canvas.rule((left, y), width, RULE, 0.3);
            canvas.right((left - 4.0, y + 2.6), label, LABEL);
        }
        canvas.outline((left, TOP), (width, HEIGHT), GREY, 0.5);
        canvas.vertical((9.0, TOP + HEIGHT / 2.0), &self.title, LABEL.bold().fitted(&self.title, HEIGHT));
        (left, width)
    }
}

/// How a legend shows a series.
#[derive(Clone, Copy)]
pub enum Swatch {
    Line,
    Bar,
    Marker,
}

/// Draws a legend from the baseline `y`, and returns the height of the whole figure.
pub fn legend(canvas: &mut Canvas, (left, mut y): Point, right: f32, keys: &[(&str, Swatch, Colour)]) -> f32 {
    let mut x = left;
    for &(name, swatch, colour) in keys {
        let width = 32.0 + LABEL.width(name);
        if x + width > right && x > left {
            (x, y) = (left, y + 11.0);
        }
        match swatch {
            Swatch::Line => canvas.rule((x, y - 2.6), 14.0, colour, 1.3),
            Swatch::Bar => canvas.rectangle((x, y - 5.6), (14.0, 6.0), colour),
            Swatch::Marker => canvas.diamond((x + 7.0, y - 2.6), 3.5, colour),
        }
        canvas.text((x + 18.0, y), name, LABEL);
        x += width;
    }
    y + 12.0
}

fn figure(flow: &mut Flow, title: &str, canvas: Canvas, height: f32) {
    let caption = flow.figure_caption(title);
    flow.caption(&caption, false);
    flow.place(canvas, height);
}

/// Sets curves on two axes.
pub fn plot(flow: &mut Flow, plot: &Plot) {
    let document = flow.document;
    let Some(&(x_cell, y_cell)) = plot.series.iter().find_map(|series| series.points.first()) else { return };
    let point = |&(x, y): &(CellId, CellId)| number(document, x).zip(number(document, y));
    let curves: Vec<Vec<_>> =
        plot.series.iter().map(|series| series.points.iter().filter_map(point).collect()).collect();
    let across = Axis::new(document, plot.x.label, x_cell, curves.iter().flatten().map(|point| point.0));
    let up = Axis::new(document, plot.y.label, y_cell, curves.iter().flatten().map(|point| point.1));
    let (mut canvas, mut keys, foot) = (Canvas::default(), Vec::new(), TOP + HEIGHT);
    let (left, width) = up.draw(&mut canvas, flow.width);
    for (share, label) in &across.ticks {
        let x = left + width * share;
        canvas.line(&[(x, TOP), (x, foot + 2.0)], RULE, 0.3);
        canvas.centred((x, foot + 11.0), label, LABEL.fitted(label, width / across.ticks.len() as f32));
    }
    canvas.centred((left + width / 2.0, foot + 24.0), &across.title, LABEL.bold());
    for ((series, curve), &colour) in plot.series.iter().zip(&curves).zip(COLOURS.iter().cycle()) {
        let points: Vec<Point> = curve.iter().map(|&(x, y)| (left + width * across.share(x), up.y(y))).collect();
        match points[..] {
            [] => continue,
            [only] => canvas.diamond(only, 4.0, colour),
            _ => canvas.line(&points, colour, 1.3),
        }
        keys.push((&*series.name, if points.len() == 1 { Swatch::Marker } else { Swatch::Line }, colour));
    }
    let height = legend(&mut canvas, (left, foot + 39.0), flow.width, &keys);
    figure(flow, plot.title, canvas, height);
}

/// Sets a bar chart. Crowded categories are named vertically, and then only every so many.
pub fn bars(flow: &mut Flow, chart: &Bars) {
    let document = flow.document;
    let Some(&(_, sample)) = chart.bars.first() else { return };
    let totals = || chart.line.iter().flat_map(|(_, cells)| cells.iter().copied()).take(chart.bars.len());
    let values = chart.bars.iter().map(|bar| bar.1).chain(totals()).filter_map(|cell| number(document, cell));
    let up = Axis::new(document, chart.label, sample, values);
    let (mut canvas, foot) = (Canvas::default(), TOP + HEIGHT);
    let (left, width) = up.draw(&mut canvas, flow.width);
    let pitch = width / chart.bars.len() as f32;
    let middle = |index: usize| left + pitch * (index as f32 + 0.5);
    for (index, &(_, cell)) in chart.bars.iter().enumerate() {
        if let Some(value) = number(document, cell) {
            let (thickness, base) = ((pitch * 0.7).min(48.0), up.y(0.0));
            canvas.rectangle((middle(index) - thickness / 2.0, base), (thickness, up.y(value) - base), BLUE);
        }
    }

    let names: Vec<String> = chart.bars.iter().map(|bar| LABEL.abridge(&document.show(bar.0), 170.0)).collect();
    let wraps = names.iter().flat_map(|name| name.split(' ')).all(|word| LABEL.width(word) <= pitch - 4.0);
    let mut depth: f32 = 0.0;
    for (index, name) in names.iter().enumerate().step_by((10.0 / pitch).ceil().max(1.0) as usize) {
        if wraps {
            for (row, line) in LABEL.wrap(name, pitch - 4.0).iter().enumerate() {
                let below = 11.0 + row as f32 * 9.0;
                canvas.centred((middle(index), foot + below), line, LABEL);
                depth = depth.max(below);
            }
        } else {
            canvas.vertical((middle(index) + 2.6, foot + 4.0 + LABEL.width(name) / 2.0), name, LABEL);
            depth = depth.max(LABEL.width(name) + 4.0);
        }
    }

    let mut keys = vec![(chart.label, Swatch::Bar, BLUE)];
    if let Some((name, _)) = chart.line {
        let point = |(index, cell)| Some((middle(index), up.y(number(document, cell)?)));
        let points: Vec<Point> = totals().enumerate().filter_map(point).collect();
        canvas.line(&points, RED, 1.3);
        points.iter().for_each(|&point| canvas.diamond(point, (pitch / 3.0).min(2.5), RED));
        keys.push((name, Swatch::Line, RED));
    }
    let height = legend(&mut canvas, (left, foot + depth + 16.0), flow.width, &keys);
    figure(flow, chart.title, canvas, height);
}
