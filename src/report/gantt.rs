//! A schedule's bars against the calendar, under their summaries and joined by their links.

use std::ops::Range;

use chrono::{Datelike, Months, NaiveDate};

use super::{
    axis::{LABEL, legend, sample},
    canvas::{Canvas, Point, corners, polygon},
    colours::{GREY, INK, NAVY, RED, RULE, SKY, TINT, WHITE},
    flow::{Caption, Flow},
    pages::Piece,
};
use crate::{
    document::{Document, Gantt, GanttTask},
    formula::{date_of, serial_of},
};

const HEADER: f32 = 23.0;
const LEGEND: f32 = 30.0;
/// The width of the column of durations.
const DAYS: f32 = 24.0;

/// A task or a phase, from the start of its first day to the end of its last.
struct Bar {
    name: String,
    /// The task's position in the chart and its duration as printed; None for a summary.
    task: Option<(usize, String)>,
    indent: f32,
    start: f64,
    end: f64,
    late_end: f64,
    milestone: bool,
    critical: bool,
}

impl Bar {
    fn of(document: &Document, row: usize, task: &GanttTask) -> Option<Self> {
        let number = |cell| document.graph.value(cell).number();
        let day = |cell| number(cell).and_then(date_of).map(serial_of);
        let (start, milestone) = (day(task.start)?, number(task.duration)? == 0.0);
        let end = (day(task.finish)? + 1.0).max(start);
        let floats = number(task.float).is_some_and(|float| float > 0.0);
        Some(Self {
            name: document.show(task.name),
            task: (!task.is_summary).then(|| (row, document.show(task.duration))),
            indent: 4.0 + 4.0 * task.depth.min(4) as f32,
            start: if milestone { end } else { start },
            end,
            late_end: day(task.late_finish).filter(|_| floats).map_or(end, |day| end.max(day + 1.0)),
            milestone,
            critical: document.graph.value(task.critical).is_true(),
        })
    }
}

fn task_bar(canvas: &mut Canvas, (left, middle): Point, width: f32, critical: bool) {
    let (fill, outline) = if critical { (RED, RED) } else { (SKY, NAVY) };
    canvas.figure(&corners((left, middle - 3.2), (width.max(0.8), 6.4)), fill, outline, 0.4);
}

fn phase_bar(canvas: &mut Canvas, (left, middle): Point, width: f32) {
    let (right, top, tip) = (left + width.max(1.0), middle - 2.5, (width / 2.0).min(3.0));
    let foot = [(right, top + 6.0), (right - tip, top + 2.5), (left + tip, top + 2.5), (left, top + 6.0)];
    canvas.fill(&[&[(left, top), (right, top)], &foot[..]].concat(), INK);
}

fn float_line(canvas: &mut Canvas, (left, middle): Point, right: f32) {
    canvas.dashed(&[(left, middle), (right, middle)], GREY, 0.8, &[1.5, 1.5]);
    canvas.line(&[(right, middle - 2.5), (right, middle + 2.5)], GREY, 0.8);
}

fn milestone(canvas: &mut Canvas, at: Point, critical: bool) {
    let (fill, outline) = if critical { (RED, RED) } else { (WHITE, NAVY) };
    canvas.figure(&polygon(at, 3.8, 4, 0.0), fill, outline, 0.7);
}

/// The chart at one width.
struct Chart<'a> {
    gantt: &'a Gantt,
    bars: &'a [Bar],
    /// Each bar's name in lines, and the top of each row with the foot of the last.
    names: Vec<Vec<String>>,
    tops: Vec<f32>,
    /// Where each task of the schedule is among the bars.
    places: Vec<Option<usize>>,
    /// The edges of the calendar, and its first day of each month with that of the month after.
    left: f32,
    right: f32,
    months: Vec<NaiveDate>,
}

impl<'a> Chart<'a> {
    fn new(gantt: &'a Gantt, bars: &'a [Bar], width: f32) -> Option<Self> {
        let first = date_of(bars.iter().map(|bar| bar.start).reduce(f64::min)?)?.with_day(1)?;
        let latest = bars.iter().map(|bar| bar.late_end).fold(0.0, f64::max);
        let next = |month: &NaiveDate| month.checked_add_months(Months::new(1)).filter(|_| serial_of(*month) <= latest);
        let widest = bars.iter().map(|bar| LABEL.bold().width(&bar.name)).fold(50.0, f32::max).min(0.3 * width);
        let style = |bar: &Bar| if bar.task.is_some() { LABEL } else { LABEL.bold() };
        let names: Vec<_> =
            bars.iter().map(|bar| style(bar).wrap(&LABEL.abridge(&bar.name, 12.0 * widest), widest)).collect();
        let (mut tops, mut places) = (vec![0.0], vec![None; gantt.tasks.len()]);
        for (index, (bar, lines)) in bars.iter().zip(&names).enumerate() {
            tops.push(tops[index] + lines.len().max(1) as f32 * 9.0 + 4.0);
            bar.task.iter().for_each(|(row, _)| places[*row] = Some(index));
        }
        let months = std::iter::successors(Some(first), next).collect();
        Some(Self {
            gantt,
            bars,
            names,
            tops,
            places,
            left: widest + bars.iter().map(|bar| bar.indent).fold(0.0, f32::max) + 4.0 + DAYS,
            right: width,
            months,
        })
    }

    fn x(&self, day: f64) -> f32 {
        let [first, last] = [self.months[0], self.months[self.months.len() - 1]].map(serial_of);
        self.left + 5.0 + (self.right - self.left - 10.0) * ((day - first) / (last - first).max(1.0)) as f32
    }

    /// The header, and the x of each line that runs down from it.
    fn header(&self, flow: &Flow) -> (Canvas, Vec<f32>) {
        let (mut canvas, mut lines, style) =
            (Canvas::default(), vec![self.left - DAYS, self.left], LABEL.coloured(NAVY));
        canvas.rectangle((0.0, 0.0), (self.right, HEADER), TINT);
        canvas.text((4.0, 14.5), flow.text("task"), style.bold());
        canvas.centred((self.left - DAYS / 2.0, 14.5), flow.text("days"), style.bold());
        let (pitch, mut free) = ((self.right - self.left) / self.months.len() as f32, self.left);
        for (index, pair) in self.months.windows(2).enumerate() {
            let (month, x, end) = (pair[0], self.x(serial_of(pair[0])), self.x(serial_of(pair[1])));
            let next_year = x + (end - x) * (12 - month.month0()) as f32;
            let has_room = x >= free && x + 20.0 <= self.right && (index > 0 || x + 22.0 <= next_year);
            if (index == 0 || month.month0() == 0) && has_room {
                canvas.text((x + 2.0, 9.0), &month.year().to_string(), style.bold());
                canvas.line(&[(x, 0.0), (x, HEADER)], RULE, 0.4);
                free = x + 22.0;
                lines.extend((pitch < 7.0).then_some(x));
            }
            if pitch >= 7.0 {
                let name = flow.document.presentation.language.month(month);
                let name: String = name.chars().take(if pitch >= 16.0 { 3 } else { 1 }).collect();
                canvas.centred(((x + end) / 2.0, 19.5), &name, style.fitted(&name, end - x - 1.0));
                canvas.line(&[(x, 12.0), (x, HEADER)], RULE, 0.4);
                lines.push(x);
            }
        }
        (canvas, lines)
    }

    /// The links that start or end on some rows. One from another page comes in at the edge.
    fn links(&self, canvas: &mut Canvas, rows: &Range<usize>) {
        let (top, foot) = (self.tops[rows.start], self.tops[rows.end]);
        let y = |index: usize| ((self.tops[index] + self.tops[index + 1]) / 2.0).clamp(top, foot) - top + HEADER;
        for (task, to) in self.gantt.tasks.iter().zip(&self.places).filter_map(|(task, to)| Some((task, (*to)?))) {
            for link in &task.links {
                let Some(&Some(from)) = self.places.get(link.from) else { continue };
                if !rows.contains(&from) && !rows.contains(&to) {
                    continue;
                }
                let end =
                    |index: usize, finish| self.x(if finish { self.bars[index].end } else { self.bars[index].start });
                let (start, x) = (end(from, link.from_finish), end(to, link.to_finish));
                // The arrow comes down, or up, on the end that it governs.
                let x = x + if self.bars[to].milestone {
                    0.0
                } else if link.to_finish {
                    -1.0
                } else {
                    1.0
                };
                let tip = (
                    x,
                    y(to)
                        + if !rows.contains(&to) {
                            0.0
                        } else if to > from {
                            -3.4
                        } else {
                            3.4
                        },
                );
                let path = [(start, y(from)), (x, y(from)), tip];
                canvas.line(&path[usize::from(!rows.contains(&from))..], GREY, 0.45);
                if rows.contains(&to) {
                    canvas.arrowhead(path[1], tip, 3.0, GREY);
                }
            }
        }
    }

    /// Some rows under the header, and their height.
    fn page(&self, rows: Range<usize>, (header, lines): &(Canvas, Vec<f32>)) -> (Canvas, f32) {
        let top = |index: usize| HEADER + self.tops[index] - self.tops[rows.start];
        let (mut canvas, foot) = (header.clone(), top(rows.end));
        for index in rows.clone().filter(|&index| self.bars[index].task.is_none()) {
            canvas.rectangle((0.0, top(index)), (self.right, top(index + 1) - top(index)), [244, 246, 250]);
        }
        lines.iter().for_each(|&x| canvas.line(&[(x, HEADER), (x, foot)], RULE, 0.3));
        rows.clone().for_each(|index| canvas.rule((0.0, top(index)), self.right, RULE, 0.2));
        self.links(&mut canvas, &rows);
        for index in rows.clone() {
            let (bar, middle) = (&self.bars[index], (top(index) + top(index + 1)) / 2.0);
            let (start, end) = (self.x(bar.start), self.x(bar.end));
            let (indent, style) = (bar.indent, if bar.task.is_some() { LABEL } else { LABEL.bold() });
            for (row, line) in self.names[index].iter().enumerate() {
                canvas.text((indent, top(index) + 9.2 + row as f32 * 9.0), line, style);
            }
            let Some((_, days)) = &bar.task else {
                phase_bar(&mut canvas, (start, middle), end - start);
                continue;
            };
            canvas.right((self.left - 3.0, middle + 2.6), days, LABEL.fitted(days, DAYS - 5.0));
            if bar.late_end > bar.end {
                float_line(&mut canvas, (end, middle), self.x(bar.late_end));
            }
            if bar.milestone {
                milestone(&mut canvas, (end, middle), bar.critical);
            } else {
                task_bar(&mut canvas, (start, middle), end - start, bar.critical);
            }
        }
        canvas.outline((0.0, 0.0), (self.right, foot), GREY, 0.5);
        (canvas, foot)
    }

    /// Sets the rows in parts of about equal height, each with the header and the legend.
    fn set(&self, flow: &mut Flow, caption: &Caption) {
        let (header, count) = (self.header(flow), self.bars.len());
        let link = |canvas: &mut Canvas| {
            canvas.line(&[(4.0, -2.5), (18.0, -2.5), (18.0, 3.0)], GREY, 0.45);
            canvas.arrowhead((18.0, -2.5), (18.0, 3.5), 3.0, GREY);
        };
        let mut keys = vec![
            (flow.text("critical"), sample(|canvas| task_bar(canvas, (4.0, 0.0), 18.0, true))),
            (flow.text("not_critical"), sample(|canvas| task_bar(canvas, (4.0, 0.0), 18.0, false))),
            (flow.text("float"), sample(|canvas| float_line(canvas, (4.0, 0.0), 22.0))),
            (flow.text("milestone"), sample(|canvas| milestone(canvas, (17.0, 0.0), false))),
            (flow.text("link"), sample(link)),
        ];
        if self.bars.iter().any(|bar| bar.task.is_none()) {
            keys.push((flow.text("phase"), sample(|canvas| phase_bar(canvas, (4.0, 0.0), 18.0))));
        }
        let room = flow.paper.height() - flow.caption_height(caption) - HEADER - LEGEND;
        flow.caption(caption);
        let (repeat, mut start) = (flow.continuation(Some(caption), &Canvas::default(), 0.0), 0);
        while start < count {
            let rest = self.tops[count] - self.tops[start];
            let limit = self.tops[start] + room.min(rest / (rest / room).ceil() + 26.0);
            let mut end = (self.tops.partition_point(|top| *top <= limit) - 1).max(start + 1);
            end -= usize::from(end > start + 1 && self.bars[end - 1].task.is_none());
            let (mut canvas, foot) = self.page(start..end, &header);
            let height = legend(&mut canvas, (0.0, foot + 13.0), self.right, keys.clone());
            flow.push(Piece { canvas, height, repeat: Some(repeat.clone()), ..Piece::default() });
            start = end;
        }
        flow.space(10.0);
    }
}

/// Sets the chart: among the text if it is short, and otherwise on landscape pages.
pub fn gantt(flow: &mut Flow, gantt: &Gantt) {
    let bars: Vec<_> =
        gantt.tasks.iter().enumerate().filter_map(|(row, task)| Bar::of(flow.document, row, task)).collect();
    let Some(chart) = Chart::new(gantt, &bars, flow.width()) else { return };
    let caption = flow.figure_caption(gantt.title);
    match Chart::new(gantt, &bars, flow.paper.turned().width()) {
        Some(wide) if chart.tops[bars.len()] + HEADER + LEGEND > flow.tallest() => {
            flow.plate(&caption, true, |flow| wide.set(flow, &caption));
        }
        _ => chart.set(flow, &caption),
    }
}
