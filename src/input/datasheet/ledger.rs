//! What each filled cell was taken for. A cell that nothing answers for is found here, and becomes a reservation.

use crate::input::{Grid, Place, grid::Cell};

/// What became of a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    /// Nothing has looked at it.
    Free,
    /// It is part of a table or has a label, and its meaning is still to be settled.
    Held,
    Title,
    Label,
    Unit,
    Note,
    /// A table's key, or else an empty one, and a field's.
    Input(&'static str, &'static str),
    Compared(&'static str, &'static str),
    /// A value or a formula of the engineer's own.
    Own,
    /// It is printed as given.
    Other,
    /// A map says to pass it over.
    Ignored,
    /// A reservation or an error speaks of it.
    Reserved,
}

/// A use for each cell of a grid, in the grid's own order.
#[derive(Default)]
pub struct Ledger(Vec<Vec<Use>>);

impl Ledger {
    pub fn of(grid: &Grid) -> Self {
        Self(grid.rows.iter().map(|row| vec![Use::Free; row.len()]).collect())
    }

    /// A label that shares a cell with its value never outranks it.
    pub(super) fn mark(&mut self, grid: &Grid, place: Place, taken_for: Use) {
        let Some((row, at)) = grid.position(place) else { return };
        let known = &mut self.0[row][at];
        let is_dressing = |one: &Use| matches!(one, Use::Title | Use::Label | Use::Unit | Use::Note);
        if matches!(known, Use::Free | Use::Held)
            || !(is_dressing(&taken_for) || matches!(known, Use::Input(..)) && taken_for == Use::Other)
        {
            *known = taken_for;
        }
    }

    pub(super) fn at(&self, row: usize, position: usize) -> Use {
        self.0[row][position]
    }

    /// The cells of a filled row that nothing has looked at.
    pub(super) fn free<'g>(&self, grid: &'g Grid, row: usize) -> Vec<&'g Cell> {
        let Some(cells) = grid.rows.get(row) else { return Vec::new() };
        cells.iter().zip(&self.0[row]).filter(|(_, known)| **known == Use::Free).map(|(cell, _)| cell).collect()
    }

    /// Every cell of the grid that it was made for, with its use.
    pub fn cells<'g>(&self, grid: &'g Grid) -> impl Iterator<Item = (&'g Cell, Use)> {
        grid.rows.iter().flatten().zip(self.0.iter().flatten().copied())
    }
}

impl Grid {
    /// The position of a filled cell: of its row among the filled ones, and its own in that row.
    pub(super) fn position(&self, place: Place) -> Option<(usize, usize)> {
        let row = self.rows.binary_search_by_key(&place.row, |row| row[0].place.row).ok()?;
        Some((row, self.rows[row].binary_search_by_key(&place, |cell| cell.place).ok()?))
    }

    /// The cell at a place, if it is filled.
    pub fn at(&self, place: Place) -> Option<&Cell> {
        self.position(place).map(|(row, at)| &self.rows[row][at])
    }

    /// The cell that the filled row at this position has in a column.
    pub fn cell(&self, row: usize, column: u32) -> Option<&Cell> {
        let cells = self.rows.get(row)?;
        cells.binary_search_by_key(&column, |cell| cell.place.column).ok().map(|at| &cells[at])
    }

    /// The last cell that a cell covers.
    pub(super) fn reach(&self, cell: &Cell) -> Place {
        self.merged.get(&cell.place).copied().unwrap_or(cell.place)
    }

    /// Whether no column lies between two cells of a row.
    pub(in crate::input) fn touch(&self, left: &Cell, right: &Cell) -> bool {
        right.place.column <= self.reach(left).column + 1
    }
}
