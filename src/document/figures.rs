//! Charts and drawings, described without pages or pixels.

use crate::formula::CellId;

/// Curves on two axes, whose units are those of the first point's cells.
pub struct Plot {
    pub title: &'static str,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

/// A named scale.
#[derive(Clone, Copy)]
pub struct Axis {
    pub label: &'static str,
    pub scale: Scale,
}

/// What an axis spans.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    FromZero,
    /// Only the values, as temperatures need.
    Fitted,
    Logarithmic,
}

/// One entry of a plot's legend.
pub struct Series {
    pub name: String,
    pub trace: Trace,
    pub points: Vec<(CellId, CellId)>,
}

/// How a series is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trace {
    Line,
    /// A line with a marker on each point.
    MarkedLine,
    Markers,
}

/// A bar for each (category, value), and optionally a line of running totals over the same categories.
pub struct Bars {
    pub title: &'static str,
    pub label: &'static str,
    pub bars: Vec<(CellId, CellId)>,
    pub line: Option<(&'static str, Vec<CellId>)>,
}

/// A schedule's bars.
pub struct Gantt {
    pub title: &'static str,
    /// In the order of their outline: each summary stands over the tasks that it spans.
    pub tasks: Vec<GanttTask>,
    pub week: WorkingWeek,
}

/// A schedule's calendar.
pub struct WorkingWeek {
    pub start: CellId,
    /// So many days from Monday are worked.
    pub days: CellId,
    pub holidays: Vec<CellId>,
}

/// A task's cells.
pub struct GanttTask {
    /// Empty for a phase.
    pub id: String,
    pub name: CellId,
    /// How many summaries stand over it.
    pub depth: usize,
    pub is_summary: bool,
    pub cost: Option<CellId>,
    pub not_before: Option<CellId>,
    pub links: Vec<GanttLink>,
    /// Counts of working days.
    pub duration: CellId,
    pub float: CellId,
    pub critical: CellId,
    /// Dates; `finish` and `late_finish` are last working days.
    pub start: CellId,
    pub finish: CellId,
    pub late_finish: CellId,
}

/// What a task waits for: an end of the chart's task at `from`.
pub struct GanttLink {
    pub from: usize,
    pub from_finish: bool,
    pub to_finish: bool,
    /// In working days.
    pub lag: f64,
}

/// An x and a y, in points from the top left corner of a drawing.
pub type Point = (f32, f32);

/// A sketch or a diagram, which only the report shows. One wider than the page is reduced. A taller one goes on
/// over the next pages, and is cut only at a multiple of `band`.
pub struct Drawing {
    pub title: &'static str,
    pub size: Point,
    pub band: f32,
    pub shapes: Vec<Shape>,
}

/// A part of a drawing. Later shapes cover earlier ones.
pub enum Shape {
    Line(Vec<Point>, Pen),
    /// A line with a head at its last point.
    Arrow(Vec<Point>, Pen),
    /// A closed, outlined figure.
    Area(Vec<Point>, Paint),
    /// One line of small text on the baseline `at`, reduced or cut to fit in `width`.
    Label {
        at: Point,
        text: String,
        anchor: Anchor,
        width: f32,
    },
}

/// The kind of a line.
#[derive(Clone, Copy)]
pub enum Pen {
    Thin,
    Thick,
    Dashed,
    /// For what fails a check.
    Alert,
}

/// What fills an area.
#[derive(Clone, Copy)]
pub enum Paint {
    White,
    Equipment,
    Liquid,
    Insulation,
}

/// Which part of a label stands at its point.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}
