//! Reads a row of fields from left to right: label, value, unit and note, and then perhaps another block's label.

use super::{
    Entry, Field, Kind, Place,
    datum::choice,
    grid::{Cell, Content},
    number,
    sheet::Page,
    table::is_free_text,
};
use crate::units::Quantity;

/// A cell that only leads the eye from a label to its value.
fn is_filler(cell: &Cell) -> bool {
    matches!(cell.words(), ":" | "=" | "→")
}

/// A dash or "N/A" where a value is left out on purpose.
pub(super) fn is_placeholder(cell: &Cell) -> bool {
    let text = cell.words();
    !text.is_empty()
        && text.len() < 20
        && (text.chars().all(|c| "-–—−_".contains(c))
            || super::WORDS.spellings("not_given").iter().any(|word| word.eq_ignore_ascii_case(text)))
}

impl Page<'_> {
    /// Reads the fields of the filled row at this position.
    pub(super) fn row(&mut self, at: usize) {
        let grid = self.grid;
        let row = &grid.rows[at];
        let joined: Vec<Cell> =
            row.iter().enumerate().flat_map(|(position, cell)| self.parted(cell, row.get(position + 1))).collect();
        let mut rest = &joined[..];
        self.doubt_value(at, &joined[0]);
        let mut is_first = true;
        while let [first, after @ ..] = rest {
            rest = match self.field_of(first) {
                Some((field, unit)) => self.field(at, field, (first, unit), after),
                None => {
                    let (strays, rest) = rest.split_at(self.next_label(rest));
                    self.strays(at, strays, is_first);
                    rest
                }
            };
            is_first = false;
        }
    }

    /// `Length: 100 m` in one cell as a label and a value. Passed over as a title, it would leave a default in force.
    fn parted(&self, cell: &Cell, next: Option<&Cell>) -> Vec<Cell> {
        let part = |text: &str| Cell::new(cell.place, Content::Text(text.trim().into()));
        let starts_row = self.grid.rows.binary_search_by_key(&cell.place, |row| row[0].place).is_ok();
        let parts = cell.words().split_once([':', '=']).map(|(label, value)| (part(label), part(value)));
        let is_field = |(label, value): &(Cell, Cell)| {
            let is_taken =
                |field: &Field| {
                    self.grid.rows.iter().take(500).any(|row| {
                        row.len() > 1 && self.field_of(&row[0]).is_some_and(|(other, _)| other.key == field.key)
                    })
                };
            !value.words().is_empty() && self.field_of(label).is_some_and(|(field, _)| !is_taken(field))
        };
        match parts.filter(|_| starts_row && next.is_none_or(|next| !next.is_figure())).filter(is_field) {
            Some((label, value)) => vec![label, value],
            None => vec![cell.clone()],
        }
    }

    /// Warns of a row that passes for a title and may be a field: `Length 100 m`, or a value under its label.
    fn doubt_value(&mut self, at: usize, cell: &Cell) {
        let is_empty = |field: &&Field| self.filled.iter().all(|(key, _)| *key != field.key) && !is_free_text(field);
        let above = self.grid.rows[..at]
            .last()
            .filter(|above| above[0].place == Place { row: cell.place.row.wrapping_sub(1), ..cell.place });
        let under_label = above.and_then(|above| self.field_of(&above[0])).map(|(field, _)| field);
        let in_text = || {
            let figure = number::parse(cell.words())
                .filter(|figure| self.grid.rows[at].len() == 1 && figure.has_word_before())?;
            let (_, field) = self.labels.fields.nearest(&figure.before)?;
            let is_marked = figure.unit.is_empty() && figure.before.ends_with([':', '=']);
            (field.quantity().is_numeric() && (is_marked || self.reader.is_unit(field, &figure.unit))).then_some(field)
        };
        let is_value = |field: &&Field| {
            field.quantity() != Quantity::Flag && !field.quantity().is_date() && self.holds(field, cell)
        };
        if let Some(field) = under_label.filter(is_value).or_else(in_text).filter(is_empty)
            && self.field_of(cell).is_none()
        {
            self.doubt(
                cell.place,
                "unread_value",
                &[("found", &cell.content.text()), ("label", self.label(field.key))],
            );
        }
    }

    fn next_label(&self, cells: &[Cell]) -> usize {
        cells.iter().position(|cell| self.field_of(cell).is_some()).unwrap_or(cells.len())
    }

    /// Whether a row just above or below has the label of a right-hand block in this cell's column.
    fn is_in_label_column(&self, at: usize, cell: &Cell) -> bool {
        let neighbours =
            self.grid.rows[at.saturating_sub(1)..].iter().take(3).filter(|row| row[0].place.row != cell.place.row);
        neighbours.into_iter().any(|row| {
            let found = row.binary_search_by_key(&cell.place.column, |other| other.place.column);
            found.is_ok_and(|found| {
                let is_left_label =
                    |other: &Cell| other.place.column + 1 < cell.place.column && self.field_of(other).is_some();
                self.field_of(&row[found]).is_some() && row[..found].iter().rev().take(8).any(is_left_label)
            })
        })
    }

    /// Whether the first cell after a label is not its value, but begins the next block.
    fn begins_block(&self, at: usize, field: &Field, label: &Cell, cells: &[Cell]) -> bool {
        let (cell, text) = (&cells[0], cells[0].words());
        let is_option = match field.kind {
            Kind::Choice(options) => choice(self.form, options, text).is_some(),
            Kind::Value(_) => field.catalog.is_some_and(|catalog| self.reader.name_in(catalog, text).is_some()),
        };
        let is_adjacent = cell.place.column <= label.place.column + 1;
        // The `calculation` row shows where the values of its own block stand.
        let start = self.sheet.fields.place;
        let start_row =
            self.grid.rows.binary_search_by_key(&start.row, |row| row[0].place.row).map(|at| &self.grid.rows[at]);
        let is_in_value_column = cell.place.column == start.column
            && start_row.is_ok_and(|row| {
                row.iter()
                    .rfind(|other| other.place < start)
                    .is_some_and(|other| other.place.column == label.place.column)
            });
        if text.is_empty()
            || is_option
            || cell.place == start
            || (is_in_value_column && !self.is_in_label_column(at, cell))
            || is_adjacent
        {
            return false;
        }
        let is_label = self.field_of(cell).is_some() || self.labels.is_title_label(text);
        let is_slip =
            || cells.len() > 1 && self.field_of(&cells[1]).is_none() && self.labels.fields.nearest(text).is_some();
        (is_label && (!is_free_text(field) || cells.len() > 1 || text.ends_with(':')))
            || (!cell.is_figure() && (self.is_in_label_column(at, cell) || is_slip()))
    }

    /// Reads what follows a label, and returns the cells that are left.
    fn field<'c>(
        &mut self,
        at: usize,
        field: &'static Field,
        (label, label_unit): (&Cell, &str),
        mut rest: &'c [Cell],
    ) -> &'c [Cell] {
        let quantity = field.quantity();
        let is_unit = |page: &Self, cells: &[Cell]| {
            // "Years" is a unit, unless it is a label with its own value.
            let is_label = || page.field_of(&cells[0]).is_some() && cells.get(1).is_some_and(Cell::is_figure);
            quantity.is_numeric() && !cells.is_empty() && page.reader.is_unit(field, cells[0].words()) && !is_label()
        };
        let is_symbol = |cells: &[Cell]| {
            cells.len() > 1
                && !field.symbol.is_empty()
                && cells[0].words() == field.symbol
                && self.reader.unit(field, field.symbol).is_err()
        };
        while rest.first().is_some_and(is_filler) || is_symbol(rest) {
            rest = &rest[1..];
        }
        let mut units: Vec<(Place, String)> = Vec::new();
        units.extend((!label_unit.is_empty()).then(|| (label.place, label_unit.into())));
        let mut value = None;
        if rest.first().is_some_and(is_placeholder)
            && quantity != Quantity::Text
            && !rest.get(1).is_some_and(Cell::is_figure)
        {
            rest = &rest[1 + usize::from(is_unit(self, &rest[1..]))..];
        } else if is_unit(self, rest)
            && (self.reader.suits(field, rest[0].words()) || rest.get(1).is_some_and(Cell::is_figure))
        {
            // A form comes with its units filled in, so a unit alone is an empty field. Some datasheets put it first.
            units.push((rest[0].place, rest[0].words().into()));
            let is_value = |cell: &&Cell| {
                cell.is_figure() || super::Reference::of(cell.words()).is_some_and(|_| !cell.words().contains(' '))
            };
            value = rest.get(1).filter(is_value);
            rest = &rest[1 + usize::from(value.is_some())..];
        } else if !rest.is_empty() && !self.begins_block(at, field, label, rest) {
            (value, rest) = (rest.first(), &rest[1..]);
        }
        // Beside a bare number that needs a unit, even a word that is none was meant for one.
        let lacks_unit = value.is_some_and(|value| match &value.content {
            Content::Text(text) => {
                number::parse(text).is_some_and(|figure| figure.unit.is_empty() && !figure.has_word_before())
            }
            content => matches!(content, Content::Number(number) if *number != 0.0 || quantity.is_level()),
        });
        let needs_unit =
            lacks_unit && units.is_empty() && !quantity.si_unit().is_empty() && quantity != Quantity::Money;
        if value.is_some() && (is_unit(self, rest) || (needs_unit && self.next_label(rest) > 0)) {
            units.push((rest[0].place, rest[0].content.text()));
            rest = &rest[1..];
        }
        let (mut others, rest) = rest.split_at(self.next_label(rest));
        let mut note = String::new();
        if let [first, after @ ..] = others
            && !first.words().is_empty()
            && !self.is_in_label_column(at, first)
            && (after.is_empty()
                || !(self.labels.is_title_label(first.words()) || self.labels.fields.nearest(first.words()).is_some()))
        {
            note = self.reader.text(&first.content).unwrap_or_else(|message| {
                self.refuse(first.place, field, &message);
                String::new()
            });
            others = after;
        }
        if let Some(value) = value {
            self.fill(field, label, value, &units, note);
        } else {
            // The values of the first block stand under that of `calculation`.
            let column = self.sheet.fields.place.column.max(label.place.column + 1);
            self.sheet.fields.blanks.push((field.key, Place { column, ..label.place }));
        }
        self.strays(at, others, false);
        rest
    }

    fn fill(&mut self, field: &'static Field, label: &Cell, value: &Cell, units: &[(Place, String)], note: String) {
        if let Some((_, first)) = self.filled.iter().find(|(key, _)| *key == field.key) {
            let first = first.to_string();
            return self.error(label.place, "twice_at", &[("label", label.words()), ("cell", &first)]);
        }
        self.filled.push((field.key, label.place));
        let meaning = |unit| self.reader.unit(field, unit).ok().map(|unit| (unit.scale, unit.origin));
        let datum = match units {
            [(_, first), (_, second), ..] if meaning(first) != meaning(second) => {
                Err(self.reader.say("two_units", &[("first", first), ("second", second)]))
            }
            _ => self.reader.datum(self.form, field, &value.content, units.first().map_or("", |(_, unit)| unit)),
        };
        match datum {
            Ok(datum) => drop(
                self.sheet.fields.entries.insert(field.key, Entry { datum, place: value.place, note, assumed: false }),
            ),
            Err(message) => self.refuse(value.place, field, &message),
        }
    }

    /// Cells that belong to no field. Titles are passed over; whatever may have been meant as data is an error.
    fn strays(&mut self, at: usize, mut cells: &[Cell], starts_row: bool) {
        let is_in_title = cells.first().is_some_and(|cell| cell.place.row <= self.sheet.fields.place.row);
        if let [number, text, ..] = cells
            && starts_row
            && matches!(number.content, Content::Number(_))
            && !text.words().is_empty()
        {
            cells = &cells[1..];
        }
        let mut is_first = starts_row;
        while let [cell, after @ ..] = cells {
            let text = cell.words();
            let is_title = |cell: &Cell| {
                !cell.words().is_empty() && (self.labels.is_heading(cell.words()) || self.is_in_label_column(at, cell))
            };
            if let Some(table) = self.table_named(cell).filter(|table| {
                !is_first
                    && self.grid.rows.get(at + 1).is_some_and(|row| {
                        row.iter().any(|cell| self.column_of(table, cell).is_some() && self.field_of(cell).is_none())
                    })
            }) {
                self.excused.push(table.key);
                return self.error(cell.place, "table_beside", &[("label", text)]);
            } else if self.labels.is_title_label(text) && !self.has_measure(after) {
                // Its value, and the rest of "Sheet | 1 | of | 3", run to the next word that could be a label.
                let is_word = |cell: &Cell| cell.words().len() > 2 && !cell.is_figure();
                let has_value = after.first().is_some_and(|next| !self.labels.is_title_label(next.words()));
                let after = &after[usize::from(has_value)..];
                cells = &after[after.iter().position(is_word).unwrap_or(after.len())..];
            } else if (is_first || is_title(cell) || self.is_under_title_label(at, cell))
                && after.first().is_none_or(|next| is_title(next) || self.is_under_title_label(at, next))
            {
                cells = after;
            } else if let Some((nearest, field)) = self.labels.fields.nearest(text).filter(|_| !after.is_empty()) {
                self.excused.push(field.key);
                return self.error(cell.place, "misspelt", &[("label", text), ("nearest", nearest)]);
            } else if is_in_title && !self.has_measure(cells) {
                let is_named = |field: &&Field| {
                    field.catalog.is_some()
                        && after.first().is_some_and(|next| !next.is_figure() && self.holds(field, next))
                };
                if let Some(field) = self.form.own_fields().find(is_named) {
                    self.doubt(
                        after[0].place,
                        "unread_value",
                        &[("found", after[0].words()), ("label", self.label(field.key))],
                    );
                }
                cells = after;
            } else if text.is_empty() || after.is_empty() {
                return self.error(cell.place, "extra_cell", &[("found", &cell.content.text())]);
            } else {
                return self.error(cell.place, "unknown_label", &[("label", text), ("kind", self.form.key)]);
            }
            is_first = false;
        }
    }

    /// Whether this is a name or a date under "Prepared by" in a row of such labels.
    fn is_under_title_label(&self, at: usize, cell: &Cell) -> bool {
        let above = at.checked_sub(1).map_or(&[][..], |above| &self.grid.rows[above]);
        above.len() < 30
            && above.iter().any(|label| label.place.column == cell.place.column)
            && above.iter().all(|label| self.labels.is_title_label(label.words()))
            && above.len() > 1
    }

    /// Whether the first few cells hold a number with a unit, which no title block does.
    fn has_measure(&self, cells: &[Cell]) -> bool {
        let is_unit = |text: &str| text.len() > 1 && crate::units::Unit::is_unit(text) || text == "m" || text == "%";
        cells.iter().enumerate().take(2).any(|(at, cell)| match &cell.content {
            Content::Text(text)
                if number::parse(text).is_some_and(|figure| figure.before.is_empty() && is_unit(&figure.unit)) =>
            {
                true
            }
            Content::Percent(_) | Content::Labelled(..) => true,
            _ => cell.is_figure() && cells.get(at + 1).is_some_and(|next| is_unit(next.words())),
        })
    }
}
