//! Tells the rows that add a table up from its data. Read as data, a total would double a pipe's length in silence.

use std::collections::HashMap;

use super::header::Header;
use crate::{
    input::{
        TableForm, WORDS,
        grid::{Cell, Content},
        number,
        row::is_placeholder,
        sheet::Page,
    },
    units::Quantity,
};

/// The sums of the columns so far, by their positions.
#[derive(Default)]
struct Sums {
    of_column: HashMap<u32, f64>,
    rows: usize,
}

impl Sums {
    fn add(&mut self, row: &[Cell]) {
        self.rows += 1;
        for (cell, figure) in row.iter().filter_map(|cell| Some((cell, figure(cell)?))) {
            *self.of_column.entry(cell.place.column).or_default() += figure;
        }
    }

    fn gives(&self, cell: &Cell) -> bool {
        let sum = self.of_column.get(&cell.place.column);
        figure(cell).zip(sum).is_some_and(|(figure, sum)| (figure - sum).abs() <= 1e-3 * sum.abs())
    }
}

fn figure(cell: &Cell) -> Option<f64> {
    match &cell.content {
        Content::Number(number) | Content::Percent(number) | Content::Labelled(number, _) => Some(*number),
        Content::Text(text) => {
            number::parse(text).filter(|figure| !figure.has_word_before()).map(|figure| figure.amount.as_decimal())
        }
        _ => None,
    }
}

impl Page<'_> {
    /// The rows that are data. One that could be either is an error.
    pub(super) fn without_totals(&mut self, table: &TableForm, header: &Header, mut rows: Vec<usize>) -> Vec<usize> {
        let grid = self.grid;
        let is_numeric = |cell: &&Cell| header.field_of(cell).is_some_and(|field| field.quantity().is_numeric());
        if !table.columns().any(|field| field.quantity().is_numeric()) {
            return rows;
        }
        let is_name = |cell: &Cell| header.field_of(cell).is_some_and(|field| field.quantity() == Quantity::Text);
        let (mut whole, mut part, mut all_named, last) = (Sums::default(), Sums::default(), true, rows.last().copied());
        rows.retain(|at| {
            let row = &grid.rows[*at];
            let mut words =
                row.iter().filter(|cell| !cell.words().is_empty() && !cell.is_figure() && !is_placeholder(cell));
            let title = words.next().filter(|_| words.all(|cell| !is_name(cell))).map(Cell::words);
            let figures = || row.iter().filter(is_numeric).filter(|cell| figure(cell).is_some());
            let adds_up = || figures().any(|cell| whole.gives(cell) || part.gives(cell));
            let is_plain_total = title.is_some_and(|title| title.len() < 40 && WORDS.matches("total", title));
            let mentions_total = || {
                title.is_some_and(|title| {
                    let mut words = title.split_whitespace();
                    [words.next(), words.last()].into_iter().flatten().any(|word| WORDS.matches("total", word))
                })
            };
            let is_unnamed_sum = || {
                Some(*at) == last
                    && all_named
                    && whole.rows > 1
                    && !row.iter().any(is_name)
                    && figures().count() > 0
                    && figures().all(|cell| whole.gives(cell))
            };
            let is_total = if whole.rows == 0 {
                is_plain_total && figures().all(|cell| figure(cell) == Some(0.0))
            } else if is_plain_total || mentions_total() {
                let could_be_data = self.fits(table, header, row) && figures().count() > 0;
                let is_sure = !could_be_data
                    || (adds_up() && (is_plain_total || part.rows != 1 || figures().all(|cell| whole.gives(cell))));
                if is_plain_total && !is_sure {
                    self.error(row[0].place, "doubtful_total", &[("found", title.unwrap_or_default())]);
                }
                is_plain_total || (is_sure && (could_be_data || !row.iter().any(is_name) || figures().count() < 2))
            } else if is_unnamed_sum() {
                self.error(row[0].place, "unnamed_total", &[]);
                true
            } else {
                false
            };
            if is_total {
                part = Sums::default();
            } else {
                all_named &= row.iter().any(is_name);
                whole.add(row);
                part.add(row);
            }
            !is_total
        });
        rows
    }
}
