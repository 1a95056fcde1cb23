//! Looking things up in the engineer's own tables, and choosing the best row of one.

use super::{Outcome, Sheet, Steps, TableRef, Values};
use crate::{formula::Expr, units::Quantity::*};

impl<'g> Sheet<'g> {
    /// Two columns of an input table as ranges, in rising order of the first, whose values must differ.
    pub fn rising(&self, table: &str, keys: [&'static str; 2]) -> Outcome<[Expr<'g>; 2]> {
        let mut rows: Vec<_> = self.inputs.rows(table).iter().collect();
        let was_in_order = rows.is_sorted_by_key(|row| row.get(keys[0]).number());
        rows.sort_by(|a, b| a.get(keys[0]).number().total_cmp(&b.get(keys[0]).number()));
        if let Some(pair) = rows.windows(2).find(|pair| pair[0].get(keys[0]).equals(pair[1].get(keys[0])).is_true()) {
            return self.stop(pair[1].place(keys[0]), "repeated_value", &self.show(pair[1].get(keys[0])));
        }
        let table = if was_in_order {
            self.input_table(table)
        } else {
            let sorted = self.helper_table("in_order", rows.len());
            for (position, row) in rows.iter().enumerate() {
                keys.iter().for_each(|key| _ = sorted.row(position).copy(key, row.get(key)));
            }
            sorted
        };
        if let [earlier @ .., _] = &table.cells(keys[0])[..]
            && !earlier.is_empty()
        {
            let later = self.graph.range(table.cells(keys[0]).into_iter().skip(1));
            self.rebuild_if(later.at_most(self.graph.range(earlier.iter().copied())).any(), "out_of_order");
        }
        Ok(keys.map(|key| table.column(key)))
    }

    /// Rows in rising order of a column, whose values must differ.
    pub fn in_order<'r>(&self, mut rows: Vec<&'r Values<'g>>, key: &'static str) -> Outcome<Vec<&'r Values<'g>>> {
        rows.sort_by(|a, b| a.get(key).number().total_cmp(&b.get(key).number()));
        for pair in rows.windows(2) {
            let (earlier, later) = (pair[0].get(key), pair[1].get(key));
            if earlier.equals(later).is_true() {
                return self.stop(pair[1].place(key), "repeated_value", &self.show(later));
            }
            self.rebuild_if(later.at_most(earlier), "out_of_order");
        }
        Ok(rows)
    }

    /// The row, from one, with the least of the positive column `key` among those whose flag `allowed` holds.
    /// If none does, the least of all. A tie goes to the first.
    pub fn least_allowed(&self, table: TableRef<'_, 'g>, key: &str, allowed: &str) -> Expr<'g> {
        let rows = table.cells(key).into_iter().zip(table.cells(allowed));
        for (position, (value, is_allowed)) in rows.enumerate() {
            let handicapped = value + table.column(key).largest();
            table.row(position).bookkeeping("rank_value", "y", value.quantity(), is_allowed.then(value, handicapped));
        }
        let ranks = table.column("rank_value");
        let row = ranks.smallest().position_in(ranks).shown_as(self.text("row_of_least"), &[table.column(key)]);
        self.step("chosen_row", "i", Count, row)
    }
}
