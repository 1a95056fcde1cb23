//! A calculated project, ready to be written as a memoir, a report and results.json.
//!
//! Every text here is already in the project's language; every number is a cell of the graph.

mod presentation;

use chrono::NaiveDate;

pub use presentation::Presentation;

use crate::{
    formula::{CellId, Graph, Relation},
    units::Quantity,
};

/// A whole project.
pub struct Document {
    pub project: Project,
    pub presentation: Presentation,
    pub graph: Graph,
    /// The input that every gauge pressure is measured from.
    pub atmosphere: Input,
    pub chapters: Vec<Chapter>,
    /// The catalogues that the formulas look up. Only the memoir shows them.
    pub catalogs: Vec<Table>,
    /// SHA-256 of the input workbook, in hexadecimal.
    pub input_hash: String,
}

/// The title block. A text that was not given is empty.
#[derive(Default)]
pub struct Project {
    pub name: String,
    pub number: String,
    pub client: String,
    pub location: String,
    pub date: Option<NaiveDate>,
    pub revision: String,
    pub prepared_by: String,
    pub checked_by: String,
    pub approved_by: String,
    /// US letter rather than A4.
    pub letter_paper: bool,
    pub revisions: Vec<Revision>,
}

/// One issue of the documents.
pub struct Revision {
    pub revision: String,
    pub date: Option<NaiveDate>,
    pub description: String,
}

/// One calculation.
#[derive(Default)]
pub struct Chapter {
    pub kind: &'static str,
    pub tag: String,
    /// The name of the kind of calculation.
    pub title: &'static str,
    /// The engineer's own title and remarks; either may be empty.
    pub description: String,
    pub remarks: String,
    pub method: &'static str,
    pub inputs: Vec<Input>,
    /// Input tables first, then the calculation.
    pub blocks: Vec<Block>,
    pub checks: Vec<Check>,
    pub warnings: Vec<Warning>,
    /// The results that a summary shows.
    pub highlights: Vec<Step>,
    /// The full references of the sources used.
    pub references: Vec<&'static str>,
}

/// A field of a datasheet. Its cell's `typed` tells how it was typed, unless it refers to another sheet.
pub struct Input {
    pub key: &'static str,
    pub label: &'static str,
    pub cell: CellId,
    /// The engineer's note, or the `TAG.key` that the value comes from.
    pub note: String,
}

/// A part of a chapter.
pub enum Block {
    Heading(&'static str),
    Step(Step),
    Table(Table),
    Plot(Plot),
    Bars(Bars),
    Gantt(Gantt),
    Datasheet(Datasheet),
}

/// A named result.
#[derive(Clone)]
pub struct Step {
    /// Present when results.json and other sheets may use it.
    pub key: Option<&'static str>,
    pub label: &'static str,
    pub cell: CellId,
}

/// Rows of cells. A cell may already have appeared earlier in the chapter.
#[derive(Default)]
pub struct Table {
    /// Tables that share a key are one table in results.json, row for row.
    pub key: &'static str,
    pub title: &'static str,
    pub columns: Vec<Column>,
    pub rows: usize,
    /// Working that the report and results.json leave out.
    pub memoir_only: bool,
}

/// A column of a table.
pub struct Column {
    pub key: &'static str,
    pub label: &'static str,
    pub symbol: &'static str,
    pub quantity: Quantity,
    /// Working that the memoir keeps beside the table, and that the report and results.json leave out.
    pub working: bool,
    /// One for each row.
    pub cells: Vec<Option<CellId>>,
}

/// A design check: `value relation limit`. `passed` is a cell of its own; so are the other two.
pub struct Check {
    pub key: &'static str,
    pub label: &'static str,
    pub value: CellId,
    pub relation: Relation,
    pub limit: CellId,
    pub passed: CellId,
}

/// A caution, which applies while its cell is true.
pub struct Warning {
    pub text: &'static str,
    pub active: CellId,
}

/// Curves on two axes, whose units are those of the first point's cells.
pub struct Plot {
    pub title: &'static str,
    pub x_label: &'static str,
    pub y_label: &'static str,
    pub series: Vec<Series>,
}

/// A curve; a single point is drawn as a marker.
pub struct Series {
    pub name: &'static str,
    pub points: Vec<(CellId, CellId)>,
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
    pub tasks: Vec<GanttTask>,
}

/// A task's cells.
pub struct GanttTask {
    pub name: CellId,
    /// Counts of working days.
    pub early_start: CellId,
    pub duration: CellId,
    pub float: CellId,
    pub critical: CellId,
    /// Dates; `finish` and `late_finish` are last working days.
    pub start: CellId,
    pub finish: CellId,
    pub late_finish: CellId,
}

/// A one-page sheet of numbered lines in titled groups, repeating cells shown before.
pub struct Datasheet {
    pub title: &'static str,
    pub groups: Vec<(&'static str, Vec<Step>)>,
}

impl Document {
    pub fn passed(&self, check: &Check) -> bool {
        self.graph.value(check.passed).is_true()
    }

    /// The warnings of a chapter that apply.
    pub fn warnings<'a>(&'a self, chapter: &'a Chapter) -> impl Iterator<Item = &'static str> + 'a {
        chapter.warnings.iter().filter(|warning| self.graph.value(warning.active).is_true()).map(|warning| warning.text)
    }

    /// A cell's value with its unit, as the report prints it.
    pub fn show(&self, cell: CellId) -> String {
        use crate::formula::Notation;
        self.presentation.value(self.graph.value(cell), self.graph.cell(cell).quantity)
    }
}
