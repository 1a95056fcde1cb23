//! A schedule's bars against the calendar.

use chrono::{Datelike, Months};

use super::{
    canvas::{BLUE, Canvas, GREY, NAVY, RED, RULE, TINT},
    charts::{LABEL, Swatch, legend},
    flow::Flow,
};
use crate::{
    document::{Document, Gantt, GanttTask},
    formula::{Value, date_of, serial_of},
};

const NAMES: f32 = 160.0;
const HEADER: f32 = 15.0;
const LEGEND: f32 = 28.0;

/// A task, from the start of its first day to the end of its last.
struct Bar {
    name: Vec<String>,
    start: f64,
    end: f64,
    late_end: f64,
    milestone: bool,
    critical: bool,
}

impl Bar {
    fn of(document: &Document, task: &GanttTask) -> Option<Self> {
        let number = |cell| if let Value::Number(number) = *document.graph.value(cell) { Some(number) } else { None };
        let day = |cell| number(cell).and_then(date_of).map(serial_of);
        let (start, milestone) = (day(task.start)?, number(task.duration)? == 0.0);
        let end = (day(task.finish)? + 1.0).max(start);
        let floats = number(task.float).is_some_and(|float| float > 0.0);
        Some(Self {
            name: LABEL.wrap(&LABEL.abridge(&document.show(task.name), 4.0 * NAMES), NAMES - 8.0),
            start,
            end,
            late_end: day(task.late_finish).filter(|_| floats).map_or(end, |day| end.max(day + 1.0)),
            milestone,
            critical: document.graph.value(task.critical).is_true(),
        })
    }

    fn height(&self) -> f32 {
        self.name.len().max(1) as f32 * 9.0 + 4.0
    }
}

/// Sets the chart, repeating its axis and legend on each page.
pub fn gantt(flow: &mut Flow, gantt: &Gantt) {
    let bars: Vec<Bar> = gantt.tasks.iter().filter_map(|task| Bar::of(flow.document, task)).collect();
    let earliest = bars.iter().map(|bar| bar.start).reduce(f64::min);
    let Some(first) = earliest.and_then(date_of).and_then(|date| date.with_day(1)) else { return };
    let latest = bars.iter().map(|bar| bar.late_end).fold(0.0, f64::max);
    let months: Vec<_> = std::iter::successors(Some(first), |month| month.checked_add_months(Months::new(1)))
        .take_while(|month| serial_of(*month) <= latest)
        .collect();
    let (origin, width) = (serial_of(first), flow.width);
    let span = months.last().map_or(latest, |month| serial_of(*month) + 31.0) - origin;
    let x = |day: f64| NAMES + (width - NAMES) * ((day - origin) / span) as f32;
    let stride = (months.len() as f32 * 42.0 / (width - NAMES)).ceil().max(1.0) as usize;
    let keys = [
        (flow.text("critical"), Swatch::Bar, RED),
        (flow.text("task"), Swatch::Bar, BLUE),
        (flow.text("float"), Swatch::Line, GREY),
        (flow.text("milestone"), Swatch::Marker, NAVY),
    ];

    let caption = flow.figure_caption(gantt.title);
    let mut rest = &bars[..];
    while !rest.is_empty() {
        flow.caption(&caption, rest.len() < bars.len());
        flow.need(HEADER + LEGEND + rest.iter().map(Bar::height).sum::<f32>().min(300.0));
        let mut room = flow.room() - HEADER - LEGEND + 0.01;
        let fits = |bar: &&Bar| {
            room -= bar.height();
            room >= 0.0
        };
        let (page, later) = rest.split_at(rest.iter().take_while(fits).count().max(1));
        let foot = HEADER + page.iter().map(Bar::height).sum::<f32>();

        let mut canvas = Canvas::default();
        canvas.rectangle((0.0, 0.0), (width, HEADER), TINT);
        canvas.text((4.0, 10.0), flow.text("task"), LABEL.bold().coloured(NAVY));
        for &month in months.iter().step_by(stride) {
            let (left, name) = (x(serial_of(month)), flow.document.presentation.language.month(month));
            canvas.line(&[(left, 0.0), (left, foot)], RULE, 0.4);
            if left + 2.0 + LABEL.width(&name) <= width {
                canvas.text((left + 2.0, 10.0), &name, LABEL.coloured(NAVY));
            }
        }
        let mut y = HEADER;
        for bar in page {
            canvas.rule((0.0, y), width, RULE, 0.25);
            for (row, line) in bar.name.iter().enumerate() {
                canvas.text((4.0, y + 9.0 + row as f32 * 9.0), line, LABEL);
            }
            let (middle, start, end) = (y + bar.height() / 2.0, x(bar.start), x(bar.end));
            if bar.late_end > bar.end {
                canvas.rule((end, middle), x(bar.late_end) - end, GREY, 1.0);
            }
            if bar.milestone {
                canvas.diamond((end, middle), 4.0, if bar.critical { RED } else { NAVY });
            } else {
                canvas.rectangle(
                    (start, middle - 3.5),
                    ((end - start).max(0.8), 7.0),
                    if bar.critical { RED } else { BLUE },
                );
            }
            y += bar.height();
        }
        canvas.outline((0.0, 0.0), (width, foot), GREY, 0.5);
        let height = legend(&mut canvas, (0.0, foot + 14.0), width, &keys);
        flow.place(canvas, height);
        rest = later;
    }
}
