//! Bar charts: upright along time, and lying beside their names otherwise.

use super::{
    axis::{Axis, HEIGHT, LABEL, TOP, legend, number, sample},
    canvas::{Canvas, Point, corners, polygon},
    colours::{GREY, NAVY, RED, SKY},
    flow::Flow,
    pages::Piece,
};
use crate::{
    document::{Bars, Scale},
    formula::CellId,
};

fn bar(canvas: &mut Canvas, at: Point, size: Point) {
    canvas.figure(&corners(at, size), SKY, NAVY, 0.4);
}

/// Sets a bar chart.
pub fn bars(flow: &mut Flow, chart: &Bars) {
    let document = flow.document;
    let Some(&(category, like)) = chart.bars.first() else { return };
    let totals = chart.line.iter().flat_map(|(_, cells)| cells.iter().copied()).take(chart.bars.len());
    let values = chart.bars.iter().map(|bar| bar.1).chain(totals).filter_map(|cell| number(document, cell, like));
    let axis = Axis::new(document, chart.label, Scale::FromZero, like, values);
    let caption = flow.figure_caption(chart.title);
    flow.caption(&caption);
    if chart.line.is_none() && document.graph.value(category).number().is_none() {
        let repeat = flow.continuation(Some(&caption), &Canvas::default(), 0.0);
        for piece in lying(flow, chart, &axis, like) {
            flow.push(Piece { repeat: Some(repeat.clone()), ..piece });
        }
    } else {
        upright(flow, chart, &axis, like);
    }
    flow.space(10.0);
}

/// A strip for each bar, with its name on the left and its value at its end.
fn lying(flow: &Flow, chart: &Bars, axis: &Axis, like: CellId) -> Vec<Piece> {
    let document = flow.document;
    let widest = |cell: fn(&(CellId, CellId)) -> CellId| {
        chart.bars.iter().map(|bar| LABEL.width(&flow.show(cell(bar)))).fold(0.0, f32::max)
    };
    let left = widest(|bar| bar.0).min(0.4 * flow.width()) + 8.0;
    let width = (flow.width() - left - widest(|bar| bar.1) - 6.0).max(20.0);
    let strip = |(index, &(name, cell)): (usize, &(CellId, CellId))| {
        let (mut canvas, lines) =
            (Canvas::default(), LABEL.wrap(&LABEL.abridge(&document.show(name), 10.0 * left), left - 7.0));
        let height = lines.len().max(1) as f32 * 9.0 + 6.0;
        for (row, line) in lines.iter().enumerate() {
            canvas.right((left - 6.0, 10.0 + row as f32 * 9.0), line, LABEL);
        }
        let [base, end] =
            [0.0, number(document, cell, like).unwrap_or(0.0)].map(|value| left + width * axis.share(value));
        bar(&mut canvas, (base, height / 2.0 - 5.0), (end - base, 10.0));
        canvas.line(&[(base, 0.0), (base, height)], GREY, 0.5);
        canvas.text((base.max(end) + 4.0, height / 2.0 + 2.6), &flow.show(cell), LABEL);
        let keep = index + 1 < chart.bars.len() && (index < 12 && height < 25.0 || index == 0);
        Piece { canvas, height, keep, ..Piece::default() }
    };
    chart.bars.iter().enumerate().map(strip).collect()
}

/// Columns, with the line of totals. Crowded categories are named vertically, and then only every so many.
fn upright(flow: &mut Flow, chart: &Bars, up: &Axis, like: CellId) {
    let document = flow.document;
    let (mut canvas, foot) = (Canvas::default(), TOP + HEIGHT);
    let (left, width) = up.draw(&mut canvas, flow.width());
    let pitch = width / chart.bars.len() as f32;
    let middle = |index: usize| left + pitch * (index as f32 + 0.5);
    for (index, &(_, cell)) in chart.bars.iter().enumerate() {
        if let Some(value) = number(document, cell, like) {
            let (thickness, base) = ((pitch * 0.7).min(48.0), up.y(0.0));
            bar(&mut canvas, (middle(index) - thickness / 2.0, base), (thickness, up.y(value) - base));
        }
    }

    let names: Vec<String> = chart.bars.iter().map(|bar| LABEL.abridge(&document.show(bar.0), 150.0)).collect();
    let widest = names.iter().map(|name| LABEL.width(name)).fold(0.0, f32::max);
    let is_level = widest + 3.0 <= pitch || widest < 20.0;
    let stride = ((if is_level { widest + 3.0 } else { 10.0 }) / pitch).ceil().max(1.0) as usize;
    for (index, name) in names.iter().enumerate().step_by(stride) {
        if is_level {
            canvas.centred((middle(index), foot + 12.0), name, LABEL);
        } else {
            canvas.vertical((middle(index) + 2.6, foot + 5.0 + LABEL.width(name) / 2.0), name, LABEL);
        }
    }
    let mut depth = if is_level { 12.0 } else { widest + 5.0 };
    let columns = document.chapters.iter().flat_map(|chapter| chapter.tables()).flat_map(|table| &table.columns);
    if let Some(column) = columns.into_iter().find(|column| column.cells.first() == Some(&Some(chart.bars[0].0))) {
        depth += 13.0;
        canvas.centred((left + width / 2.0, foot + depth), &column.label, LABEL.bold());
    }

    let mut keys = vec![(chart.label, sample(|canvas| bar(canvas, (4.0, -3.0), (16.0, 6.0))))];
    if let Some((name, totals)) = &chart.line {
        let point = |(index, &cell): (usize, &CellId)| Some((middle(index), up.y(number(document, cell, like)?)));
        let points: Vec<Point> = totals.iter().take(chart.bars.len()).enumerate().filter_map(point).collect();
        let curve = |canvas: &mut Canvas, points: &[Point], marked: &[Point]| {
            canvas.line(points, RED, 1.3);
            marked.iter().for_each(|&point| canvas.fill(&polygon(point, (pitch / 3.0).min(2.8), 4, 0.0), RED));
        };
        curve(&mut canvas, &points, &points);
        keys.push((name, sample(|canvas| curve(canvas, &[(0.0, 0.0), (22.0, 0.0)], &[(11.0, 0.0)]))));
    }
    let height = legend(&mut canvas, (left, foot + depth + 15.0), flow.width(), keys);
    flow.place(canvas, height);
}
