//! What the rows and columns of a sheet say of their cells: which are hidden, and how deep in the outline.

use std::ops::Range;

use super::style::SPACES_A_STEP;
use crate::input::Grid;

/// The rows and columns of one sheet that are not as usual.
#[derive(Default)]
pub struct Outline {
    /// Rows, whether they are hidden, and their level.
    pub rows: Vec<(Range<u32>, bool, u8)>,
    pub hidden_columns: Vec<Range<u32>>,
}

impl Outline {
    /// Marks the cells of a sheet whose merged areas are known.
    pub fn mark(mut self, grid: &mut Grid) {
        if self.rows.is_empty() && self.hidden_columns.is_empty() {
            return;
        }
        self.rows.sort_by_key(|(rows, ..)| rows.start);
        self.hidden_columns.sort_by_key(|columns| columns.start);
        let row = |at: u32| {
            let before = self.rows[..self.rows.partition_point(|(rows, ..)| rows.start <= at)].last();
            before.filter(|(rows, ..)| rows.contains(&at)).map_or((false, 0), |(_, hidden, level)| (*hidden, *level))
        };
        let hides_column = |at: u32| {
            let before = self.hidden_columns[..self.hidden_columns.partition_point(|span| span.start <= at)].last();
            before.is_some_and(|columns| columns.contains(&at))
        };
        for cells in &mut grid.rows {
            let (hides_row, level) = row(cells[0].place.row);
            for cell in cells {
                cell.look.indent = cell.look.indent.saturating_add(level.saturating_mul(SPACES_A_STEP));
                let is_column_hidden = hides_column(cell.place.column);
                if hides_row || is_column_hidden {
                    // A merged cell shows for as long as its other end does.
                    let last = grid.merged.get(&cell.place).unwrap_or(&cell.place);
                    cell.look.is_hidden =
                        (hides_row && row(last.row).0) || (is_column_hidden && hides_column(last.column));
                }
            }
        }
    }
}
