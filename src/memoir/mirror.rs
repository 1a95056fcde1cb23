//! Cells laid out as the engineer's sheet has them, so that a formula can read them as a range.

use std::collections::BTreeSet;

use super::{
    layout::Layout,
    styles::{COLUMN_PIXELS, Style},
};
use crate::{
    document::{Chapter, Mirror},
    input::Place,
};

impl Layout<'_> {
    pub fn mirror(&mut self, chapter: &Chapter, mirror: &Mirror) {
        let lines = |of: fn(&Place) -> u32| {
            Vec::from_iter(mirror.cells.iter().map(|(place, _)| of(place)).collect::<BTreeSet<_>>())
        };
        let (rows, columns) = (lines(|place| place.row), lines(|place| place.column));
        self.annex_columns(vec![COLUMN_PIXELS; columns.len()]);
        self.aside = (1, self.sheet.last_printed + 2);
        self.annex_title(chapter, mirror.title);
        let top = self.row;
        for (at, column) in (1..).zip(&columns) {
            self.text((at, at), Place { row: 0, column: *column }.to_string().trim_end_matches('1'), Style::Header);
        }
        for (at, row) in (1..).zip(&rows) {
            self.row = top + at;
            self.text((0, 0), (row + 1).to_string(), Style::Header);
        }
        for (place, cell) in &mirror.cells {
            self.row = top + 1 + rows.partition_point(|row| *row < place.row) as u32;
            let at = 1 + columns.partition_point(|column| *column < place.column) as u16;
            self.home((at, at), *cell, Style::Value, "");
        }
        (self.row, self.sheet.frozen) = (top + 1 + rows.len() as u32, (top + 1, 1));
    }
}
