//! What a chapter says of the sheet that it was read from. Each `place` is a cell of the input, as `'L-1'!B7`.

use serde::Serialize;

use crate::formula::CellId;

/// Something that a careful checker would want answered before signing.
pub struct Reservation {
    /// What it is about, and for a cell which one: `unread_B7`. No two of a chapter share one.
    pub key: String,
    /// It does not repeat the place.
    pub text: String,
    pub place: Option<String>,
    /// It applies while this cell is true; always, if there is none.
    pub active: Option<CellId>,
}

/// The engineer's own label for an input, and the cell that holds it.
#[derive(Clone)]
pub struct Source {
    /// Empty if the cell has none.
    pub label: String,
    pub place: String,
}

/// A cell of the input, as Excel shows it and with its unit, under the engineer's own label.
#[derive(Serialize)]
pub struct Stated {
    /// Empty for a text that stands alone.
    pub label: String,
    pub text: String,
    pub place: String,
}

/// Columns of the engineer's own that no calculation uses.
#[derive(Serialize)]
pub struct OtherTable {
    /// May be empty.
    pub caption: String,
    pub header: Vec<String>,
    /// Each as long as the header.
    pub rows: Vec<Vec<String>>,
    /// Its first cell.
    pub place: String,
}

/// A result that the engineer typed, beside ours in the same unit, as they were when the dossier was built.
pub struct Comparison {
    /// Our result's key, or `table.column`.
    pub key: String,
    /// For a whole column, its row that differs most.
    pub typed: Stated,
    pub ours: String,
    /// How many figures it stands for: more than one for a column.
    pub count: usize,
    pub agrees: bool,
}
