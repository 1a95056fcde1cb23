//! The rows of a table: where they end, and what each cell is.

use std::{borrow::Cow, rc::Rc};

use super::{
    Draft, Given, Role, Row, Use,
    draft::Block,
    header::{Column, Header},
    page::Page,
    shapes::{is_additive, is_free_text},
    tables::Found,
    totals::{Line, Wording},
};
use crate::{
    input::{Place, Presence, grid::Cell},
    units::Quantity,
};

pub(super) const MOST_ROWS: usize = 20_000;

impl<'g> Draft<'g> {
    pub(super) fn read_table(&mut self, Found { header, caption, naming }: Found<'g>) {
        let (table, place) = (header.table, header.cells[0].place);
        header.cells.iter().for_each(|cell| self.page.mark(cell.place, Use::Label));
        // "Suction (DN 100)" would pass for a label.
        let is_sized =
            |caption: &&Cell| naming > 0 && caption.words().contains('(') && caption.words().contains(char::is_numeric);
        caption.filter(is_sized).inspect(|caption| self.page.mark(caption.place, Use::Title));
        let lines = self.page.lines(&header);
        lines.iter().flatten().for_each(|cell| self.page.mark(cell.place, Use::Held));
        let columns =
            header.columns.iter().filter_map(|column| Some((column.read()?.term.field.key, column.place.column)));
        let text = caption.map(Cell::shown).unwrap_or_default();
        self.blocks.push(Block { table, place, caption: text.clone(), columns: columns.collect() });
        // Too many even if every other one is a subtotal.
        if lines.len() > 2 * MOST_ROWS {
            self.page.excused.push(table.form.key);
            lines.iter().flatten().for_each(|cell| self.page.mark(cell.place, Use::Reserved));
            return self.page.error(place, "too_many_rows", &[("most", &MOST_ROWS.to_string())]);
        }
        if !lines.is_empty() {
            self.page.report_columns(&header);
        }
        let is_second = self.tables.get(table.form.key).is_some_and(|rows| !rows.is_empty());
        let (mut merged, mut rows) = (Vec::new(), Vec::with_capacity(lines.len()));
        for cells in lines {
            rows.extend(self.line(&header, &cells, &mut merged, &text));
        }
        let is_sided = self.sort_out(&header, rows);
        let label = self.page.label(table.form.key);
        let has_rows = self
            .tables
            .get(table.form.key)
            .and_then(|rows| rows.last())
            .is_some_and(|row| row.block == Some(self.blocks.len() - 1));
        if has_rows && !is_sided && naming == 0 && self.page.siblings(table).count() > 1 {
            self.page.doubt(place, "unnamed_table", &[("label", label)]);
            let keys = self.page.siblings(table).map(|sibling| self.page.label(sibling.form.key).into()).collect();
            self.page.ask_among(&caption.map_or(place.to_string(), Cell::shown), place, keys);
        } else if has_rows
            && (naming == 0 || caption.is_none_or(|caption| caption.place.column < place.column))
            && !table.form.required
            && table.only_column().is_none()
            && self.blocks.iter().rev().skip(1).any(|other| other.place.row == place.row)
        {
            // What stands beside a table with no title of its own is often a trial.
            self.page.doubt(place, "side_table", &[("label", label)]);
        } else if has_rows && !is_sided && is_second && table.caption.is_empty() && !self.adds_properties() {
            self.page.doubt(place, "second_table", &[("label", label)]);
        }
    }

    /// Whether the last table gives other properties by temperature than those before it.
    fn adds_properties(&self) -> bool {
        let [earlier @ .., last] = &self.blocks[..] else { return false };
        let is_new = |key: &str| earlier.iter().all(|block| block.columns.iter().all(|(known, _)| *known != key));
        last.table.across == "temperature" && last.columns.iter().all(|(key, _)| *key == "temperature" || is_new(key))
    }

    /// The cells of one row under their columns. `merged` holds the values that earlier rows stretch down.
    fn line(
        &mut self,
        header: &Header,
        cells: &[&'g Cell],
        merged: &mut Vec<(Given<'g>, u32)>,
        caption: &str,
    ) -> Option<Line<'g>> {
        let place = cells[0].place;
        merged.retain(|(given, last)| {
            *last >= place.row && cells.iter().all(|own| own.place.column != given.place().column)
        });
        if self.page.is_left_out(header, cells) {
            return None;
        }
        if merged.is_empty() && self.page.is_title(header, cells) {
            return Some(Line::Title(cells[0]));
        }
        let mut values: Vec<Given<'g>> = Vec::with_capacity(header.columns.len());
        for (given, _) in &*merged {
            let (field, arguments) = (given.term.field, [("found", &*given.text())]);
            if !given.is_read() || !is_additive(field) {
                values.extend(given.is_read().then(|| given.clone()));
            } else if field.quantity() == Quantity::Money {
                self.page.doubt(given.place(), "merged_amount", &arguments);
            } else {
                self.page.doubt(given.place(), "merged_figure", &arguments);
                values.push(given.clone());
            }
        }
        let inherited = values.len();
        for cell in cells {
            self.add_cell(header, cell, &mut values);
        }
        for given in &values[inherited..] {
            let last = self.page.grid.reach(&given.cell).row;
            merged.extend((last > place.row).then(|| (given.clone(), last)));
        }
        let fits = self.page.fits(header, cells);
        Some(Line::Row(
            Row { place, values, heading: caption.into(), serial: 0, block: Some(self.blocks.len() - 1) },
            fits,
        ))
    }

    fn add_cell(&mut self, header: &Header, cell: &'g Cell, values: &mut Vec<Given<'g>>) {
        let (column, other) = (header.over(cell).map(|at| &header.columns[at]), header.table.scope.other());
        let is_taken = |column: &&Column| {
            values.iter().any(|given| {
                given.header.is_some()
                    && given.place().row == cell.place.row
                    && given.place().column >= column.place.column
            })
        };
        let Some(column) = column.filter(|column| column.place.column == cell.place.column || !is_taken(column)) else {
            // With no header of its own, it may be the unit of the number on its left.
            let left = values.last_mut().filter(|left| left.cell.is_figure() && !cell.is_value());
            let unit_column = left.as_ref().and_then(|left| left.term.field.unit_column).filter(|key| !header.has(key));
            let table = header.table;
            match (unit_column.and_then(|key| table.scope.term(table.form.key, key)), left) {
                (Some(term), _) => values.push(Given::new(term, Cow::Borrowed(cell), Rc::default(), Rc::default())),
                (_, Some(left)) if left.unit.is_empty() && self.page.is_any_unit(cell.words()) => {
                    left.unit = cell.words().into();
                    self.page.mark(cell.place, Use::Unit);
                }
                _ => self.spare.push(Given {
                    role: Role::Unknown,
                    ..Given::new(other, Cow::Borrowed(cell), Rc::default(), Rc::default())
                }),
            }
            return;
        };
        let term = column.sense.as_ref().map_or(other, |sense| sense.term);
        let is_own = column.sense.as_ref().is_some_and(|sense| sense.is_own);
        // A dash may mean zero, so under our own header it never stands for a default.
        let is_blank = !(is_own && (is_free_text(term.field) || matches!(term.field.presence, Presence::Default(_))));
        if is_own && term.role == Role::Other {
            return self.page.mark(cell.place, Use::Ignored);
        } else if cell.is_placeholder() && is_blank {
            return self.page.mark(cell.place, Use::Note);
        }
        let unit = column
            .sense
            .as_ref()
            .filter(|_| column.unit.is_none())
            .map_or_else(|| column.unit().into(), |sense| sense.unit.clone());
        let unit = self.page.levelled(term.field, &unit, &column.label).map_or(unit, Rc::from);
        let header = Some(column.unit.as_ref().map_or(column.place, |(place, _)| *place));
        let role = column.sense.as_ref().map_or(Role::Unknown, |sense| sense.term.role);
        values.push(Given {
            role,
            is_own,
            header,
            ..Given::new(term, Cow::Borrowed(cell), unit, column.label.clone())
        });
    }
}

impl<'g> Page<'g> {
    /// The cells of each row of a table.
    fn lines(&mut self, header: &Header) -> Vec<Vec<&'g Cell>> {
        // Titles belong to whatever comes next, unless more data do.
        let (mut lines, mut titles, mut last_row) = (Vec::new(), Vec::new(), None);
        for at in header.first..self.grid.rows.len() {
            let cells = self.cells_under(header, at);
            let Some(first) = cells.first() else { continue };
            let is_apart = last_row.is_some_and(|last| first.place.row > last + 1)
                || (last_row.is_none() && self.follows_gap(at))
                || !titles.is_empty();
            last_row = Some(first.place.row);
            let is_repeated = cells.len() > 1
                && cells.len() <= header.cells.len()
                && cells.iter().all(|cell| {
                    header.cells.iter().any(|own| {
                        own.place.column == cell.place.column && !own.words().is_empty() && own.words() == cell.words()
                    })
                });
            if is_repeated && titles.is_empty() {
                cells.iter().for_each(|cell| self.mark(cell.place, Use::Label));
                self.doubt_copy(header, at, &lines);
            } else if is_repeated || self.starts_other_table(header, at, &cells, is_apart) {
                break;
            } else if self.is_title(header, &cells) {
                titles.push(cells);
            } else if is_apart && !lines.is_empty() && self.is_other_header(header, at, &cells)
                || self.is_row_of_fields(header, at, &cells, is_apart)
                || (!titles.is_empty() && self.is_other_block(header, &lines, &titles, &cells))
            {
                break;
            } else {
                lines.append(&mut titles);
                lines.push(cells);
            }
        }
        lines
    }

    /// Whether a row of several texts and no figure stands over figures, as the header of an unknown table does.
    fn is_other_header(&self, header: &Header, at: usize, cells: &[&Cell]) -> bool {
        let is_over_figure = |cell: &&Cell| self.grid.cell(at + 1, cell.place.column).is_some_and(Cell::is_value);
        cells.len() > 2
            && cells.iter().all(|cell| !cell.is_value() && !cell.is_reference())
            && cells.iter().any(is_over_figure)
            && !self.follows_gap(at + 1)
            && !self.fits(header, cells)
    }

    /// A header repeated for printing goes on with new rows. One that starts again with the first row heads a copy.
    fn doubt_copy(&mut self, header: &Header, at: usize, lines: &[Vec<&Cell>]) {
        let name = |cells: &[&Cell]| cells.iter().find(|cell| !cell.is_ordinal()).map(|cell| cell.shown());
        let next = self.cells_under(header, at + 1);
        if !next.is_empty() && lines.first().is_some_and(|first| name(first) == name(&next)) {
            let place = Place { row: self.grid.rows[at][0].place.row, ..header.cells[0].place };
            self.doubt(place, "second_table", &[("label", self.label(header.table.form.key))]);
        }
    }

    /// Whether a row under a title set apart lacks a figure that the table's first row has, and so is no more of it.
    fn is_other_block(&self, header: &Header, lines: &[Vec<&Cell>], titles: &[Vec<&Cell>], cells: &[&Cell]) -> bool {
        let (Some(last), title) = (lines.last(), titles[0][0]) else { return false };
        let is_set_off = title.place.row > last[0].place.row + 1;
        let has = |row: &[&Cell], column: &Column| row.iter().any(|cell| cell.place.column == column.place.column);
        let is_lacking = |column: &Column| {
            column.read().is_some()
                && !has(cells, column)
                && lines.iter().take(5).all(|line| line.len() < 2 || has(line, column))
        };
        // "Viscosity (cSt)" labels a field, and names no row.
        let has_unit = self.parts(&self.text(cells[0].words())).has_measure
            && !cells[0].is_value()
            && !self.parts(&self.text(last[0].words())).has_measure
            && !cells[0].words().contains(char::is_numeric);
        let is_misfit =
            !self.fits(header, cells) && cells.iter().all(|cell| self.wording(cell.words()) == Wording::Other);
        is_set_off
            && header.table.caption.is_empty()
            && self.sibling_named(header.table, title.words()).is_none()
            && (header.columns.iter().any(is_lacking) || has_unit || is_misfit)
    }

    fn cells_under(&self, header: &Header, at: usize) -> Vec<&'g Cell> {
        let (span, mut cells) = (header.span(), self.free(at));
        let has_last = self.grid.cell(at, *span.end()).is_some_and(Cell::is_figure);
        // A unit may stand past the last header, and the name of a total before the first.
        let is_unit = |cell: &Cell| has_last && cell.place.column == span.end() + 1 && self.is_any_unit(cell.words());
        let is_total =
            |cell: &Cell| cell.place.column + 1 == *span.start() && self.wording(cell.words()) != Wording::Other;
        cells.retain(|cell| span.contains(&cell.place.column) || is_unit(cell) || is_total(cell));
        cells
    }

    fn starts_other_table(&self, header: &Header, at: usize, cells: &[&Cell], is_apart: bool) -> bool {
        let overlaps = |found: &Found| {
            found.header.span().start() <= header.span().end() && header.span().start() <= found.header.span().end()
        };
        let has_figures = header.table.form.columns().any(|field| field.quantity() != Quantity::Text);
        let is_name = || {
            let is_over = |next| self.table_at(next, |_| false).is_some_and(|found| found.naming > 0);
            self.table_named(cells[0]).is_some_and(|named| {
                is_over(at + 1)
                    || (is_apart
                        && cells.len() == 1
                        && named.form.key != header.table.form.key
                        && self.siblings(header.table).count() < 2)
            })
        };
        if cells.iter().take(2).any(|cell| cell.words().is_empty()) {
            return false;
        }
        is_name()
            || ((has_figures || is_apart)
                && !self.fits(header, cells)
                && self.table_at(at, |_| false).is_some_and(|found| overlaps(&found)))
    }

    /// Whether a row is one lone text that could not be a row of this table.
    fn is_title(&self, header: &Header, cells: &[&Cell]) -> bool {
        let [cell] = cells else { return false };
        let (text, column) = (cell.words(), header.over(cell).and_then(|at| header.columns[at].read()));
        let is_value = |field: &'static crate::input::Field| match field.quantity() {
            Quantity::Text => {
                field.catalog.is_some_and(|catalog| self.reader.name_in(catalog, text).is_some())
                    || !is_free_text(field) && field.catalog.is_none()
            }
            _ if self.holds(field, cell) && !cell.is_figure() => true,
            // A slip in a list of dates or sizes must be reported, so a short text with a digit is never a title.
            _ => {
                (self.is_measure(cell) || super::label::trimmed(text).contains(char::is_numeric))
                    && text.split(' ').filter(|word| word.len() > 3).count() < 3
                    && self.grid.reach(cell) == cell.place
            }
        };
        let has_figures = header.table.form.columns().any(|field| field.quantity() != Quantity::Text);
        has_figures && !text.is_empty() && !column.is_some_and(|sense| is_value(sense.term.field))
    }

    /// Whether a row holds fields, and not data whose first word happens to be a label.
    fn is_row_of_fields(&self, header: &Header, at: usize, cells: &[&Cell], is_apart: bool) -> bool {
        let fits = self.fits(header, cells);
        if fits && !is_apart {
            return false;
        }
        let is_choice = |cell: &Cell| {
            let column = header.over(cell).and_then(|at| header.columns[at].read());
            column.is_some_and(|sense| {
                !is_free_text(sense.term.field)
                    && !sense.term.field.quantity().is_numeric()
                    && self.holds(sense.term.field, cell)
            })
        };
        let labels: Vec<_> = cells.iter().take(2).enumerate().filter(|(_, cell)| !self.is_measure(cell)).collect();
        if let Some((start, label)) =
            labels.iter().find(|(_, cell)| self.own_field(cell.words()).is_some()).filter(|_| is_apart)
        {
            let own = cells[start + 1..].iter().take_while(|cell| self.own_field(cell.words()).is_none());
            let (count, figures) = (own.clone().count(), own.filter(|cell| cell.is_figure()).count());
            return match (cells.len(), start) {
                (1, _) => !fits,
                (_, 0) => !fits || (figures < 2 && !is_choice(label)),
                _ => !fits && figures < 2 && !is_choice(label) && count > 0,
            };
        }
        let is_field = |cell: &Cell| {
            self.plain_sense(cell.words())
                .is_some_and(|sense| sense.is_read() && sense.words > 1 && sense.term.field.quantity().is_numeric())
        };
        if is_apart
            && cells.iter().filter(|cell| cell.is_figure()).count() == 1
            && cells.len() < 4
            && is_field(cells[0])
        {
            return true;
        }
        let is_under_text = |cell: &Cell| {
            header
                .over(cell)
                .and_then(|at| header.columns[at].read())
                .is_some_and(|sense| is_free_text(sense.term.field))
        };
        if let [label, figure, unit] = cells
            && is_apart
            && !fits
            && !label.is_value()
            && figure.is_figure()
            && self.is_any_unit(unit.words())
            && !is_under_text(unit)
        {
            return true;
        }
        if fits || cells.len() < 2 || cells.iter().any(|cell| self.wording(cell.words()) == Wording::Total) {
            return false;
        }
        let is_label = |cell: &Cell| {
            self.plain_sense(cell.words()).is_some_and(|sense| {
                is_apart
                    || (sense.term.role != Role::Other && (sense.words > 1 || sense.term.role == Role::Result))
                    || cell.words().ends_with(':')
            })
        };
        let has_rates = header
            .columns
            .iter()
            .filter_map(Column::read)
            .any(|sense| sense.term.field.quantity() == Quantity::Fraction);
        let is_rate = |cell: &&Cell| {
            let column = header.over(cell).map(|at| &header.columns[at]);
            (cell.is_percentage() && column.is_none_or(|column| column.sense.is_none() || column.read().is_some()))
                || super::label::rate_in(cell.words()).is_some()
        };
        let is_mention = cells.iter().any(|cell| self.wording(cell.words()) != Wording::Other);
        let goes_on = || {
            (at + 1..at + 3).any(|next| {
                let cells = self.cells_under(header, next);
                self.fits(header, &cells)
                    && !cells.iter().any(|cell| cell.is_percentage() && !has_rates)
                    && cells.first().is_some_and(|first| !self.names_field(first.words()))
            })
        };
        let is_named =
            cells.iter().filter(|cell| !self.is_measure(cell)).take(2).any(|cell| is_label(cell) && !is_choice(cell));
        let is_units = cells.iter().all(|cell| self.is_heading(cell) || self.is_any_unit(cell.words()))
            || (cells.iter().all(|cell| !cell.is_value())
                && cells.iter().filter(|cell| self.is_heading(cell)).count() > 1);
        let numbers = cells.iter().filter(|cell| {
            header
                .over(cell)
                .and_then(|at| header.columns[at].read())
                .is_some_and(|sense| sense.term.field.quantity().is_numeric())
        });
        let is_like_data = numbers.clone().count() > 1 && numbers.clone().all(|cell| cell.is_figure());
        let is_sum = cells.iter().all(|cell| cell.is_figure());
        (is_named && (!is_mention || is_apart) && !goes_on())
            || is_units
            || (!has_rates && !header.table.caption.is_empty() && !is_like_data && cells.iter().any(is_rate))
            || (is_apart && !is_mention && !is_sum && !is_like_data && !goes_on() && !is_choice(cells[0]))
    }

    /// Whether a row has the shape of this table's.
    fn fits(&self, header: &Header, cells: &[&Cell]) -> bool {
        let read = || {
            cells.iter().filter(|cell| !cell.is_placeholder()).filter_map(|cell| {
                let column = &header.columns[header.over(cell)?];
                (column.place.column == cell.place.column || cell.is_value()).then_some(())?;
                Some((column.read()?.term.field, *cell))
            })
        };
        let is_text =
            |key: &str| {
                header.table.scope.term(header.table.form.key, key).is_some_and(|term| {
                    is_free_text(term.field) && !matches!(term.field.presence, Presence::Instead(_))
                })
            };
        let is_given =
            |key: &str| is_text(key) || read().any(|(field, cell)| field.key == key && self.holds(field, cell));
        let has_text_only = header.table.form.columns().all(|field| field.quantity() == Quantity::Text);
        // A unit beside a figure, under a column of figures, is a field's.
        let is_stray_unit = |pair: &[&Cell]| {
            let is_numeric = |at: usize| {
                header.columns[at].sense.as_ref().is_some_and(|sense| sense.term.field.quantity().is_numeric())
            };
            let is_own_column = header
                .over(pair[1])
                .is_some_and(|at| header.columns[at].place.column == pair[1].place.column && is_numeric(at));
            is_own_column && !pair[1].words().is_empty() && pair[0].is_figure() && self.is_any_unit(pair[1].words())
        };
        read().next().is_some()
            && !cells.windows(2).any(is_stray_unit)
            && header.table.lack(is_given).is_none()
            && read().all(|(field, cell)| {
                self.holds(field, cell) || (field.catalog.is_some() && !field.quantity().is_numeric())
            })
            && (!has_text_only || cells.iter().all(|cell| header.over(cell).is_some()))
    }

    /// Whether a row is struck through, or a map says to pass it over.
    fn is_left_out(&mut self, header: &Header, cells: &[&Cell]) -> bool {
        let is_read = |cell: &&&Cell| header.over(cell).is_some_and(|at| header.columns[at].read().is_some());
        let is_ignored = cells.iter().any(|cell| self.is_taught_to_ignore(cell.words()));
        let struck = cells.iter().filter(is_read).filter(|cell| cell.look.is_struck).count();
        let is_struck = struck > 0 && struck == cells.iter().filter(is_read).count();
        if is_struck && !is_ignored {
            let name =
                cells.iter().filter(|cell| !cell.is_value()).max_by_key(|cell| cell.words().len()).unwrap_or(&cells[0]);
            self.doubt(cells[0].place, "struck_row", &[("found", &name.shown())]);
        }
        for cell in cells.iter().filter(|_| is_ignored || is_struck) {
            self.mark(cell.place, if is_ignored { Use::Ignored } else { Use::Reserved });
        }
        is_ignored || is_struck
    }
}
