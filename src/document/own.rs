//! What a chapter of the engineer's own formulas keeps of the sheet that it mirrors.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::{formula::CellId, input::Place};

/// Empty in any other chapter.
#[derive(Default)]
pub struct Own {
    /// By the cell that the chapter shows.
    pub origins: IndexMap<CellId, Origin>,
    /// What stands in an equation for a cell without a symbol.
    pub names: HashMap<CellId, &'static str>,
    /// Results that only the memoir and results.json have, by their keys.
    pub unprinted: Vec<(&'static str, CellId)>,
    /// The other sheets that its formulas read.
    pub sheets_read: Vec<String>,
    /// Whether Excel would show an error in some cell, which need not matter.
    pub has_errors: bool,
}

/// The cell of the input behind a value.
pub struct Origin {
    pub place: String,
    /// Its number in the sheet's own unit, and in SI.
    pub as_typed: CellId,
    pub value: CellId,
    /// With each cell by its name, so that moving rows does not change it. Empty for a constant.
    pub formula: String,
}

/// Cells that the memoir lays out as their sheet has them, less its unused rows and columns.
pub struct Mirror {
    pub title: &'static str,
    pub cells: Vec<(Place, CellId)>,
}

impl Own {
    /// The cell that holds the SI value of one that the chapter shows.
    pub fn value_of(&self, cell: CellId) -> CellId {
        self.origins.get(&cell).map_or(cell, |origin| origin.value)
    }
}
