//! A calculated project, ready to be written as a memoir, a report and results.json.
//!
//! Every text here is already in the project's language; every number is a cell of the graph.

pub mod equations;
mod figures;
mod guards;
mod origin;
mod own;
mod places;
mod presentation;
mod reading;
pub mod shapes;
mod statement;
mod verdict;

use std::collections::{HashMap, HashSet};

use chrono::NaiveDate;

use crate::{
    formula::{CellId, Graph, Relation},
    input::Picture,
    units::Quantity,
};
pub use figures::{
    Anchor, Axis, Bars, Drawing, Gantt, GanttLink, GanttTask, Paint, Pen, Plot, Point, Scale, Series, Shape, Trace,
    WorkingWeek,
};
pub use guards::{Allowed, Breach, Guard, is_above_zero};
pub use own::{Mirror, Origin, Own};
pub use places::split_place;
pub use presentation::Presentation;
pub use reading::{Comparison, OtherTable, Reservation, Source, Stated};
pub use statement::{Card, Entry, Line, Statement, Weight};
pub use verdict::{Finding, Tally, Verdict};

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
    /// Every picture that the workbook names, once each.
    pub pictures: Vec<Picture>,
    /// Present when the build was compared with an earlier revision.
    pub changes: Option<Changes>,
}

/// What differs from an earlier revision.
pub struct Changes {
    /// The earlier revision, as a reader would name it.
    pub against: String,
    pub rows: Vec<Change>,
    /// The cells whose values are new or different.
    pub cells: HashSet<CellId>,
}

/// One difference. A text that does not apply is empty.
pub struct Change {
    pub tag: String,
    pub subject: String,
    pub before: String,
    pub after: String,
    /// A percentage, or a word such as "added".
    pub remark: String,
    /// Whether it is of the verdict, a check or a reservation.
    pub is_finding: bool,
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
    /// The client's edition of the report, without the steps.
    pub summary_only: bool,
    pub firm: String,
    pub logo: Option<Picture>,
    pub colour: Option<[u8; 3]>,
    pub client_logo: Option<Picture>,
    pub document_number: String,
    /// Each person's name, and their licence number.
    pub licences: Vec<(String, String)>,
    pub revisions: Vec<Revision>,
    /// The file name of the map that the workbook was read with.
    pub map: Option<String>,
    /// The kind that the sheets which name none were read as.
    pub read_as: Option<&'static str>,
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
    /// What this kind leaves to others: the end of a sentence, or for a narrative a whole one.
    pub not_covered: &'static str,
    pub inputs: Vec<Input>,
    /// Input tables first, then the calculation.
    pub blocks: Vec<Block>,
    pub checks: Vec<Check>,
    pub warnings: Vec<Warning>,
    pub reservations: Vec<Reservation>,
    pub guards: Vec<Guard>,
    /// The positions of the chapters whose cells it uses.
    pub draws_on: Vec<usize>,
    /// Why the engineer accepts some of them, by their keys.
    pub reasons: HashMap<String, String>,
    /// The results that the engineer typed on the sheet, beside ours.
    pub comparisons: Vec<Comparison>,
    /// What the sheet says that the calculation does not use.
    pub other_data: Vec<Stated>,
    pub other_tables: Vec<OtherTable>,
    /// The results that a summary shows.
    pub highlights: Vec<Step>,
    /// Paragraphs written from the results. They would go stale in the memoir, so only the report has them.
    pub conclusion: Vec<String>,
    /// Its entry in the project's equipment list or line list.
    pub listing: Option<Listing>,
    /// The full references of the sources used.
    pub references: Vec<&'static str>,
    pub own: Own,
    /// The report prints its statements and charts, and neither its steps nor its tables.
    pub is_commercial: bool,
    /// It is a budget whose markups the client must not see.
    pub hides_markups: bool,
}

/// An entry of one of the project's lists.
pub enum Listing {
    /// A piece of equipment, with its main characteristics.
    Equipment(Vec<Step>),
    Line {
        size: Option<CellId>,
        bore: CellId,
        length: CellId,
        flow: CellId,
        velocity: CellId,
        loss: CellId,
    },
}

/// A part of the engineer's own narrative.
pub enum Prose {
    Heading(String),
    Paragraph(String),
    /// An item of a list.
    Item(String),
    /// The first row is the header. The caption may be empty.
    Table {
        caption: String,
        rows: Vec<Vec<String>>,
    },
    Picture {
        caption: String,
        picture: Picture,
    },
}

/// A field of a datasheet. Its cell's `typed` tells how it was typed, unless it refers to another sheet.
pub struct Input {
    pub key: &'static str,
    pub label: &'static str,
    pub cell: CellId,
    /// The engineer's note, or the `TAG.key` that the value comes from.
    pub note: String,
    /// Where the engineer gave it; None for a default.
    pub source: Option<Source>,
    /// A default that the calculation did not use, which the report leaves out.
    pub is_idle: bool,
    pub allowed: Allowed,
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
    Drawing(Drawing),
    Prose(Prose),
    Mirror(Mirror),
    Statement(Statement),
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
    /// It only lays values side by side for a formula, so the memoir keeps it out of print too.
    pub is_helper: bool,
    /// The rows that the report prints, counted from zero and rising, when it would be too long with all.
    pub printed_rows: Option<Vec<usize>>,
    /// Steps nearby show how a row is calculated, so the report need not work one.
    pub is_worked_nearby: bool,
    /// The keys of the columns that only a spreadsheet needs, which the report does not work.
    pub bookkeeping: Vec<&'static str>,
    /// For a table of inputs, the engineer's own header of each column that was read, by our label.
    pub sources: Vec<(&'static str, Source)>,
    /// For a table of inputs, what each column takes, by its key.
    pub allowed: Vec<(&'static str, Allowed)>,
}

/// A column of a table.
pub struct Column {
    /// Empty for a column that results.json leaves out.
    pub key: &'static str,
    pub label: String,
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
    /// Where the requirement comes from.
    pub source: &'static str,
    pub value: CellId,
    pub relation: Relation,
    pub limit: CellId,
    pub passed: CellId,
    /// The true limit was not given, so it can fail but not be verified.
    pub lacks_data: bool,
    /// Between two limits, whether `limit` is now the lower one.
    pub is_lower: Option<CellId>,
}

/// A caution, which applies while its cell is true.
pub struct Warning {
    pub text: String,
    pub active: CellId,
}

/// A one-page sheet of numbered lines in titled groups, repeating cells shown before.
pub struct Datasheet {
    pub title: &'static str,
    pub groups: Vec<(&'static str, Vec<Step>)>,
}

impl Document {
    /// Whether the report must not tell the contractor's own costs.
    pub fn hides_markups(&self) -> bool {
        self.chapters.iter().any(|chapter| chapter.hides_markups)
    }

    pub fn passed(&self, check: &Check) -> bool {
        self.graph.value(check.passed).is_true()
    }

    /// The warnings of a chapter that apply.
    pub fn warnings<'a>(&'a self, chapter: &'a Chapter) -> impl Iterator<Item = &'a str> {
        chapter
            .warnings
            .iter()
            .filter(|warning| self.graph.value(warning.active).is_true())
            .map(|warning| &*warning.text)
    }

    /// A cell's value with its unit, as the report prints it.
    pub fn show(&self, cell: CellId) -> String {
        use crate::formula::Notation;
        self.presentation.value(self.graph.value(cell), self.graph.cell(cell).quantity)
    }
}
