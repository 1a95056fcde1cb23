//! Tells the rows that add a table up from its data. Read as data, a total would double a pipe's length in silence.

use std::collections::HashMap;

use super::header::Header;
use crate::{
    input::{
        MOST_PROBLEMS, TableForm, WORDS,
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

/// A number and the position of its column.
type Figure = (u32, f64);

impl Sums {
    fn add(&mut self, figures: &[Figure]) {
        self.rows += 1;
        figures.iter().for_each(|(column, figure)| *self.of_column.entry(*column).or_default() += figure);
    }

    fn gives(&self, (column, figure): &Figure) -> bool {
        self.of_column.get(column).is_some_and(|sum| (figure - sum).abs() <= 1e-3 * sum.abs())
    }
}

impl Page<'_> {
    /// The numbers in a row's numeric columns.
    fn figures(&self, header: &Header, row: &[Cell]) -> Vec<Figure> {
        let figure = |cell: &Cell| match &cell.content {
            Content::Number(number) | Content::Percent(number) | Content::Labelled(number, _) => Some(*number),
            Content::Text(text) => {
                let amount = number::parse(text).filter(|figure| !figure.has_word_before())?.amount;
                Some(self.reader.habits.number(amount, self.reader.language).unwrap_or(amount.as_decimal()))
            }
            _ => None,
        };
        let numeric =
            row.iter().filter(|cell| header.field_of(cell).is_some_and(|field| field.quantity().is_numeric()));
        numeric.filter_map(|cell| Some((cell.place.column, figure(cell)?))).collect()
    }

    /// The rows that are data. One that could be either is an error.
    pub(super) fn without_totals(&mut self, table: &TableForm, header: &Header, mut rows: Vec<usize>) -> Vec<usize> {
        if !table.columns().any(|field| field.quantity().is_numeric()) {
            return rows;
        }
        let (grid, last) = (self.grid, rows.last().copied());
        let is_name = |cell: &Cell| header.field_of(cell).is_some_and(|field| field.quantity() == Quantity::Text);
        // The sums of the whole table, and of the rows since the last subtotal.
        let (mut whole, mut part, mut all_named) = (Sums::default(), Sums::default(), true);
        rows.retain(|at| {
            let row = &grid.rows[*at];
            let (figures, is_named) = (self.figures(header, row), row.iter().any(is_name));
            let mut words =
                row.iter().filter(|cell| !cell.words().is_empty() && !cell.is_figure() && !is_placeholder(cell));
            let title = words.next().filter(|_| words.all(|cell| !is_name(cell))).map_or("", Cell::words);
            let could_be_data = || !figures.is_empty() && self.fits(table, header, row);
            let one_adds_up = figures.iter().any(|figure| whole.gives(figure) || part.gives(figure));
            let all_add_up = !figures.is_empty() && figures.iter().all(|figure| whole.gives(figure));
            let is_total = match Wording::of(title, |text| self.labels.columns(table).get(text).is_some()) {
                Wording::Total if whole.rows == 0 => figures.iter().all(|(_, figure)| *figure == 0.0),
                Wording::Total => {
                    if !one_adds_up && could_be_data() {
                        self.error(row[0].place, "doubtful_total", &[("found", title)]);
                    }
                    true
                }
                Wording::Mention if figures.is_empty() => whole.rows > 0,
                Wording::Mention => {
                    let adds_up = all_add_up || figures.iter().all(|figure| part.gives(figure));
                    // Under a single row, a figure that repeats is no sure sign of a sum.
                    if adds_up && part.rows == 1 && whole.rows == 1 && could_be_data() {
                        self.error(row[0].place, "doubtful_total", &[("found", title)]);
                    }
                    adds_up
                }
                Wording::Other if Some(*at) == last && all_named && !is_named && whole.rows > 1 && all_add_up => {
                    self.error(row[0].place, "unnamed_total", &[]);
                    true
                }
                Wording::Other => false,
            };
            if is_total {
                if !title.is_empty() && self.reader.notes.len() < MOST_PROBLEMS {
                    self.reader.notes.push(self.remark(row[0].place, "total_row", &[("found", title)]));
                }
                part = Sums::default();
            } else {
                all_named &= is_named;
                whole.add(&figures);
                part.add(&figures);
            }
            !is_total
        });
        rows
    }
}

/// What a row's only text says of it.
enum Wording {
    /// `Total`.
    Total,
    /// `Longitud total` or `Total materiales`, but also `Total flow meter`.
    Mention,
    Other,
}

impl Wording {
    fn of(title: &str, is_column: impl Fn(&str) -> bool) -> Self {
        let is_total = |text: &str| text.len() < 40 && WORDS.matches("total", text);
        if is_total(title) {
            Self::Total
        } else if title.split_once(' ').is_some_and(|(first, _)| is_total(first))
            || title.rsplit_once(' ').is_some_and(|(column, last)| is_total(last) && is_column(column))
        {
            Self::Mention
        } else {
            Self::Other
        }
    }
}
