//! Where one block of fields ends and the one beside it begins.

use super::Walk;
use crate::input::{
    datasheet::{Role, shapes::is_free_text},
    grid::Cell,
};

impl Walk<'_, '_> {
    /// Whether the first cell after a label is not its value, but begins the next block.
    pub(super) fn begins_block(&self, label: &Cell, cells: &[&Cell]) -> bool {
        let (page, cell, after) = (&*self.page, cells[0], &cells[1..]);
        let (sense, text) = (page.plain_sense(label.words()), cell.words());
        let field = sense.as_ref().map(|sense| sense.term.field);
        let is_own = sense.as_ref().is_some_and(|sense| sense.is_own);
        if Some(cell.place) == page.start
            || field.is_some_and(|field| {
                !is_free_text(field)
                    && page.holds(field, cell)
                    && page.own_field(text).is_none_or(|_| !field.quantity().is_numeric())
            })
        {
            return false;
        }
        let next = page.plain_sense(text);
        let is_adjacent = page.grid.touch(label, cell);
        let has_unit = |cell: &Cell| !cell.is_value() && page.parts(&page.text(cell.words())).has_measure;
        if !is_adjacent && has_unit(label) && has_unit(cell) {
            return true;
        }
        // The `calculation` row shows where the values of its own block stand.
        let is_in_value_column = page.start.is_some_and(|start| {
            let kind_label =
                page.grid.position(start).and_then(|(row, at)| page.grid.rows[row].get(at.checked_sub(1)?));
            start.column == cell.place.column
                && kind_label.is_some_and(|other| other.place.column == label.place.column)
        });
        let has_figure = self.leads_to_figure(after).is_some();
        let is_wide = |cell: &Cell| page.grid.reach(cell).column > cell.place.column + 1;
        let is_pair = sense.is_some()
            || label.words().ends_with(':')
            || (is_adjacent && !(is_wide(label) && is_wide(cell)))
            || self.is_among_values(cell);
        if is_own
            && field.is_some_and(is_free_text)
            && (is_adjacent || is_in_value_column && !self.is_in_label_column(cell))
        {
            return text.ends_with(':') && next.is_some()
                || (has_figure && next.is_some_and(|next| next.is_read()) && label.words().ends_with(':'));
        }
        let are_titles = sense
            .as_ref()
            .zip(next.as_ref())
            .is_some_and(|(one, other)| !one.is_own && !is_adjacent && other.term.role >= Role::Extra);
        let is_blank_label =
            next.as_ref().is_some_and(|next| next.is_own) && (!is_own || !is_adjacent && !is_in_value_column);
        has_figure && !(is_own && field.is_some_and(is_free_text) && next.is_none())
            || text.ends_with(':')
            || !is_pair
            || are_titles
            || (is_blank_label && (!after.is_empty() || !field.is_some_and(is_free_text)))
            || (!is_adjacent
                && (self.is_in_label_column(cell) || next.is_some() && !after.is_empty() && !is_in_value_column))
    }

    /// Whether a row just above or below has a figure in this cell's column.
    fn is_among_values(&self, cell: &Cell) -> bool {
        let has_figure =
            |row| self.page.grid.cell(row, cell.place.column).is_some_and(|other| self.page.is_measure(other));
        !cell.look.is_bold
            && (has_figure(self.at.wrapping_sub(1)) || has_figure(self.at + 1) && !self.page.follows_gap(self.at))
    }

    /// Whether a row just above or below has the label of a right-hand block in this cell's column.
    pub(super) fn is_in_label_column(&self, cell: &Cell) -> bool {
        let grid = self.page.grid;
        [self.at.wrapping_sub(1), self.at + 1].into_iter().any(|row| {
            let Some(other) = grid.cell(row, cell.place.column).filter(|other| self.page.names_field(other.words()))
            else {
                return false;
            };
            let left = grid.rows[row].iter().filter(|left| left.place.column + 1 < other.place.column).rev().take(8);
            let is_followed = grid.position(other.place).is_some_and(|(_, at)| at + 1 < grid.rows[row].len());
            is_followed
                && (grid.rows[row][0].place == other.place || { left }
                    .any(|left| self.page.plain_sense(left.words()).is_some()))
        })
    }
}
