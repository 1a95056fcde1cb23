//! Vector charts.

use super::{
    canvas::{BLACK, Drawing, Face, GREY, NAVY, RED},
    flow::{Flow, wrapped},
};
use crate::{
    document::{Bars, Document, Gantt, Plot},
    formula::CellId,
};

const LABELS: f32 = 160.0;

fn small(text: &str) -> Drawing {
    Drawing::text(text, Face::Regular, 7.5, BLACK)
}

/// Round ticks that cover zero and the values.
fn ticks(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let (low, high) = values.fold((0.0, 1e-9), |(low, high): (f64, f64), value| (low.min(value), high.max(value)));
    let decade = 10f64.powf(((high - low) / 6.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|times| times * decade)
        .into_iter()
        .find(|step| (high - low) / step <= 6.0)
        .unwrap_or(10.0 * decade);
    ((low / step).floor() as i64..=(high / step).ceil() as i64).map(|tick| tick as f64 * step).collect()
}

pub fn plot(flow: &mut Flow, document: &Document, plot: &Plot) {
    let points = || plot.series.iter().flat_map(|series| &series.points);
    let Some(&(first_x, first_y)) = points().next() else { return };
    let (xs, ys) = (
        ticks(points().map(|point| document.shown_number(point.0))),
        ticks(points().map(|point| document.shown_number(point.1))),
    );
    let (width, height) = (flow.width() - 150.0, 170.0);
    let share = |ticks: &[f64], value: f64| ((value - ticks[0]) / (ticks[ticks.len() - 1] - ticks[0])) as f32;
    let at = |x, y| (40.0 + width * share(&xs, x), 12.0 + height * (1.0 - share(&ys, y)));
    let label = |value: f64| small(&document.presentation.decimal_mark.significant(value, 6));
    let mut chart = small(&format!("{} [{}]", plot.y_label, document.unit_label(first_y)));
    for &x in &xs {
        chart.stroke(&[at(x, ys[0]), (at(x, 0.0).0, 12.0)], 0.3, GREY);
        chart.place(at(x, 0.0).0 - label(x).width / 2.0, height + 23.0, label(x));
    }
    for &y in &ys {
        chart.stroke(&[at(xs[0], y), (40.0 + width, at(0.0, y).1)], 0.3, GREY);
        chart.place(36.0 - label(y).width, at(0.0, y).1 + 2.5, label(y));
    }
    chart.place(width / 2.0, height + 36.0, small(&format!("{} [{}]", plot.x_label, document.unit_label(first_x))));
    for ((series, ink), y) in plot.series.iter().zip([NAVY, RED].into_iter().cycle()).zip([20.0, 34.0, 48.0]) {
        let line: Vec<_> =
            series.points.iter().map(|(x, y)| at(document.shown_number(*x), document.shown_number(*y))).collect();
        for line in [
            line,
            if series.points.len() == 1 { vec![(width + 53.0, y)] } else { vec![(width + 47.0, y), (width + 59.0, y)] },
        ] {
            match line[..] {
                [(x, y)] => chart.stroke(&[(x - 2.5, y), (x + 2.5, y)], 5.0, ink),
                _ => chart.stroke(&line, 1.4, ink),
            }
        }
        chart.place(width + 63.0, y + 2.5, small(series.name));
    }
    flow.need(260.0);
    flow.heading(plot.title, 9.0);
    flow.add(0.0, chart, 10.0);
}

fn labelled(document: &Document, cell: CellId) -> Drawing {
    wrapped(&document.show(cell), Face::Regular, 7.5, BLACK, LABELS - 8.0, false)
}

pub fn bars(flow: &mut Flow, document: &Document, bars: &Bars) {
    let totals = bars
        .line
        .iter()
        .map(|(label, cells)| (*label, bars.bars.iter().map(|bar| bar.0).zip(cells.iter().copied()).collect()));
    for (label, rows) in [(bars.label, bars.bars.clone())].into_iter().chain(totals) {
        flow.heading(&format!("{}: {}", bars.title, label.to_lowercase()), 9.0);
        let largest = rows.iter().map(|bar| document.shown_number(bar.1).abs()).fold(1e-9, f64::max);
        for (name, value) in rows {
            let end = LABELS + (flow.width() - LABELS - 85.0) * (document.shown_number(value).abs() / largest) as f32;
            let mut row = labelled(document, name);
            row.stroke(&[(LABELS, -2.5), (end, -2.5)], 8.0, NAVY);
            row.place(end + 4.0, 0.0, small(&document.show(value)));
            flow.add(0.0, row, 5.0);
        }
    }
}

/// Critical tasks are red and thick; float is a thin line.
pub fn gantt(flow: &mut Flow, document: &Document, gantt: &Gantt) {
    let number = |cell| document.shown_number(cell);
    let first = gantt.tasks.iter().map(|task| number(task.start)).fold(f64::MAX, f64::min);
    let last = gantt.tasks.iter().map(|task| number(task.late_finish)).fold(first, f64::max) + 1.0;
    let room = flow.width() - LABELS - 5.0;
    let x = |day: f64| LABELS + room * ((day - first) / (last - first)) as f32;
    let (mut axis, mut grid) = (small(""), Vec::new());
    for (day, date) in
        (first as i64..last as i64).filter_map(|day| Some((day as f64, crate::formula::date_of(day as f64)?)))
    {
        if (day == first || chrono::Datelike::day(&date) == 1) && x(day) > axis.width + 4.0 {
            axis.place(x(day) + 2.0, 0.0, small(&document.presentation.language.month(date)));
            grid.push(x(day));
        }
    }
    flow.need(260.0);
    flow.heading(gantt.title, 9.0);
    for (position, task) in gantt.tasks.iter().enumerate() {
        let mut row = labelled(document, task.name);
        if flow.need(row.above + row.below) || position == 0 {
            flow.add(0.0, axis.clone(), 5.0);
        }
        grid.iter().for_each(|x| row.stroke(&[(*x, -9.0), (*x, 5.0)], 0.3, GREY));
        let end = x(number(task.finish) + 1.0);
        if number(task.float) > 0.0 {
            row.stroke(&[(end, -2.5), (x(number(task.late_finish) + 1.0), -2.5)], 0.8, NAVY);
        }
        let (ink, thickness) = if document.graph.value(task.critical).is_true() { (RED, 8.0) } else { (NAVY, 5.0) };
        let bar = if number(task.duration) == 0.0 {
            [(end - 2.0, -4.5), (end + 2.0, -0.5)]
        } else {
            [(x(number(task.start)), -2.5), (end, -2.5)]
        };
        row.stroke(&bar, thickness, ink);
        flow.add(0.0, row, 5.0);
    }
}
