//! Reads a table: its header, where it ends, and its rows.

mod header;
mod totals;

use super::{
    Entry, Field, Kind, Place, Presence, Record, TableForm,
    datum::choice,
    grid::{Cell, Content},
    row::is_placeholder,
    sheet::{Page, TableStart},
};
use crate::units::Quantity;
use header::{Header, Use};

const MOST_ROWS: usize = 20_000;

impl Page<'_> {
    /// Reads the table that starts at this filled row, and returns the position of the row after it.
    pub(super) fn table(&mut self, at: usize, TableStart { table, header, fault }: TableStart) -> usize {
        let (grid, errors_before) = (self.grid, self.reader.errors.len());
        let name = &grid.rows[at][0];
        let Some(header_at) = header else { return at + 1 };
        if let Some(fault) = fault {
            self.reader.error(&grid.name, name.place, &fault);
        } else if self.sheet.tables.get(table.key).is_some_and(|rows| !rows.is_empty()) {
            self.error(name.place, "twice", &[("label", name.words())]);
        }
        let beside =
            grid.rows[at][1..].iter().find(|cell| self.table_named(cell).is_some() || self.field_of(cell).is_some());
        let beside = beside.filter(|_| header_at > at);
        let earlier = self.sheet.tables.insert(table.key, Vec::new()).unwrap_or_default();
        let errors_before_header = self.reader.errors.len();
        let (mut header, first) = self.header(table, header_at);
        let (end, next) = self.table_end(table, &header, first);
        let is_filled = |row: &usize| grid.rows[*row].iter().any(|cell| !matches!(header.of(cell), Some(Use::Ignored)));
        let rows: Vec<_> = (first..end).filter(|row| is_filled(row) && !self.repeats(*row, header_at)).collect();
        if let Some(cell) = beside {
            self.reader.errors.truncate(errors_before_header);
            self.excused.extend(
                self.table_named(cell).map(|table| table.key).or(self.field_of(cell).map(|(field, _)| field.key)),
            );
            self.error(cell.place, "table_beside", &[("label", cell.words())]);
        } else if rows.len() > 2 * MOST_ROWS {
            // Too many even if every other one is a subtotal.
            self.error(name.place, "too_many_rows", &[("most", &MOST_ROWS.to_string())]);
        } else if !rows.is_empty() && !header.is_unreadable {
            let rows = self.without_totals(table, &header, rows);
            if rows.len() > MOST_ROWS {
                self.error(name.place, "too_many_rows", &[("most", &MOST_ROWS.to_string())]);
            } else {
                self.report_columns(table, &mut header, &rows);
                let records = self.records(table, &mut header, &rows);
                self.sheet.tables.insert(table.key, records);
            }
        } else if rows.is_empty() {
            self.sheet.tables.insert(table.key, earlier);
        }
        self.excused.extend((self.reader.errors.len() > errors_before).then_some(table.key));
        next
    }

    /// Whether a row is the header again, as at the top of a printed page.
    fn repeats(&self, at: usize, header: usize) -> bool {
        let (row, header) = (&self.grid.rows[at], &self.grid.rows[header]);
        row.len() == header.len()
            && row.iter().zip(header).all(|(a, b)| !a.words().is_empty() && a.words() == b.words())
    }

    /// The position after the last row of data, and that of the row where reading goes on.
    fn table_end(&self, table: &TableForm, header: &Header, first: usize) -> (usize, usize) {
        // Titles that follow an empty row belong to whatever comes next, unless more data do.
        let mut titles = None;
        for at in first..self.grid.rows.len() {
            let is_apart = titles.is_some() || self.follows_gap(at);
            if self.table_start(at, titles.is_none()).is_some()
                || (is_apart && self.is_row_of_fields(table, header, at))
            {
                return (titles.unwrap_or(at), at);
            }
            titles = (is_apart && self.is_title(table, header, at)).then(|| titles.unwrap_or(at));
        }
        (titles.unwrap_or(self.grid.rows.len()), self.grid.rows.len())
    }

    /// Whether a row is one lone text that could not be a row of this table.
    fn is_title(&self, table: &TableForm, header: &Header, at: usize) -> bool {
        let [cell] = &self.grid.rows[at][..] else { return false };
        let has_figures = table.columns().any(|field| field.quantity() != Quantity::Text);
        let text = cell.words();
        let is_value = |field: &Field| match field.quantity() {
            Quantity::Text => !is_free_text(field),
            _ if field.catalog.is_some_and(|catalog| self.reader.name_in(catalog, text).is_some()) => true,
            // A slip in a list of dates or sizes must be reported, so a short text with a digit is never a title.
            _ => {
                text.contains(char::is_numeric) && text.split(' ').filter(|word| word.len() > 3).count() < 4
                    || super::Reference::of(text).is_some() && !text.contains(' ')
            }
        };
        has_figures && !text.is_empty() && !header.field_of(cell).is_some_and(is_value)
    }

    /// Whether a row that follows an empty one holds fields, and not data whose first word happens to be a label.
    fn is_row_of_fields(&self, table: &TableForm, header: &Header, at: usize) -> bool {
        let row = &self.grid.rows[at][..];
        let fits = self.fits(table, header, row);
        let Some(start) = row.iter().take(2).position(|cell| self.field_of(cell).is_some()) else {
            let text = row[0].words();
            let is_short = row.len() > 1 && row.iter().filter(|cell| cell.is_figure()).count() < 2;
            let is_slip =
                || self.labels.fields.nearest(text).is_some() && (!fits || row.len() == 2 && text.contains('_'));
            let is_title = || {
                !fits
                    && (self.labels.is_title_label(text) || row.iter().all(|cell| self.labels.is_heading(cell.words())))
            };
            let is_choice =
                header.field_of(&row[0]).is_some_and(|field| self.holds(field, &row[0]) && !is_free_text(field));
            return !is_choice
                && row.len() > 1
                && (is_short && is_slip() || is_title() && !row.iter().skip(2).any(Cell::is_figure));
        };
        if row.len() == 1 {
            return !fits;
        }
        let own = &row[start + 1..];
        let own = &own[..own.iter().position(|cell| self.field_of(cell).is_some()).unwrap_or(own.len())];
        let is_choice =
            header.field_of(&row[start]).is_some_and(|field| !is_free_text(field) && self.holds(field, &row[start]));
        let has_two_figures = own.iter().filter(|cell| cell.is_figure()).count() > 1;
        if start > 0 {
            !fits && !has_two_figures && !is_choice && !own.is_empty()
        } else {
            !(has_two_figures || fits && is_choice)
        }
    }

    /// Whether a row has the shape of this table's.
    fn fits(&self, table: &TableForm, header: &Header, row: &[Cell]) -> bool {
        let is_given = |key| {
            row.iter().any(|cell| {
                header.field_of(cell).is_some_and(|field| field.key == key || field.presence == Presence::Instead(key))
            })
        };
        table.columns().all(|field| field.presence != Presence::Required || is_given(field.key))
            && row.iter().all(|cell| {
                header.of(cell).is_some() && header.field_of(cell).is_none_or(|field| self.holds(field, cell))
            })
    }

    /// Whether a cell is the sort of thing that a column holds.
    pub(super) fn holds(&self, field: &Field, cell: &Cell) -> bool {
        let is_named = |catalog| self.reader.name_in(catalog, &cell.content.text()).is_some();
        match field.kind {
            Kind::Choice(options) => choice(self.form, options, cell.words()).is_some(),
            Kind::Value(Quantity::Text) => field.catalog.is_none_or(is_named),
            Kind::Value(quantity) if quantity.is_numeric() => {
                cell.is_figure() || field.catalog.is_some_and(is_named) || super::Reference::of(cell.words()).is_some()
            }
            Kind::Value(_) => true,
        }
    }

    fn records(&mut self, table: &TableForm, header: &mut Header, rows: &[usize]) -> Vec<Record> {
        let (grid, fields) = (self.grid, table.columns().collect::<Vec<_>>());
        // A cell merged downwards holds for each of its rows.
        let mut merged: Vec<(&Cell, u32)> = Vec::new();
        let mut records = Vec::with_capacity(rows.len());
        for row in rows.iter().map(|at| &grid.rows[*at]) {
            let mut record = Record { place: row[0].place, ..Record::default() };
            let mut filled = Vec::new();
            merged.retain(|(cell, last)| {
                *last >= record.place.row && row.iter().all(|own| own.place.column != cell.place.column)
            });
            for cell in merged.iter().map(|(cell, _)| *cell).chain(row) {
                let is_own = cell.place.row == record.place.row;
                let Some((field, unit)) = header.column(cell) else {
                    if header.of(cell).is_none() && is_own {
                        self.error(cell.place, "no_header", &[("found", &cell.content.text())]);
                        header.ignore(cell);
                    }
                    continue;
                };
                // A dash may mean zero, so it never stands for a default.
                if is_placeholder(cell) && !is_free_text(field) && !matches!(field.presence, Presence::Default(_)) {
                    continue;
                }
                filled.push(field.key);
                match self.reader.datum(self.form, field, &cell.content, unit) {
                    Ok(datum) => drop(
                        record
                            .entries
                            .insert(field.key, Entry { datum, place: cell.place, note: String::new(), assumed: false }),
                    ),
                    Err(message) if is_own => self.refuse_in_column(header, cell, field, &message),
                    Err(_) => {}
                }
            }
            let spans = row
                .iter()
                .filter(|cell| header.field_of(cell).is_some())
                .filter_map(|cell| Some((cell, grid.merged.get(&cell.place)?.row)));
            merged.extend(spans);
            let empty = header.fields().filter(|(key, _)| !filled.contains(key));
            record.blanks = empty.map(|(key, column)| (key, Place { column, ..record.place })).collect();
            self.reader.complete(&grid.name, self.form, &fields, (&filled, &header.excused), &mut record);
            self.doubt_field(row);
            records.push(record);
        }
        records
    }

    /// Reports a cell, or once its header if the unit there is what is wrong or missing.
    fn refuse_in_column(&mut self, header: &mut Header, cell: &Cell, field: &'static Field, message: &str) {
        let is_bare = match &cell.content {
            Content::Text(text) => {
                super::number::parse(text).is_some_and(|figure| figure.unit.is_empty() && figure.before.is_empty())
            }
            content => matches!(content, Content::Number(_)),
        };
        let needs_unit = !field.quantity().si_unit().is_empty() && field.quantity() != Quantity::Money;
        let fault = match header.column(cell).filter(|_| is_bare && field.quantity().is_numeric()) {
            Some((_, "")) if needs_unit => {
                let example =
                    format!("{} [{}]", self.label(field.key), field.quantity().unit(crate::units::UnitSystem::Si).text);
                Some(self.reader.say("no_column_unit", &[("example", &example)]))
            }
            Some((_, unit)) if !unit.is_empty() => self.reader.unit(field, unit).err(),
            _ => None,
        };
        match fault {
            Some(fault) => header.blame(cell).into_iter().for_each(|place| self.refuse(place, field, &fault)),
            None => self.refuse(cell.place, field, message),
        }
    }

    /// Warns of a row that reads as data only because no empty row sets it apart from the table.
    fn doubt_field(&mut self, row: &[Cell]) {
        if let [label, value] = row
            && value.is_figure()
            && let Some((field, _)) = self.field_of(label).filter(|(field, _)| field.quantity().is_numeric())
            && self.filled.iter().all(|(key, _)| *key != field.key)
        {
            self.doubt(label.place, "field_in_table", &[("label", label.words())]);
        }
    }
}

/// Whether any text will do for a field.
pub(super) fn is_free_text(field: &Field) -> bool {
    matches!(field.kind, Kind::Value(Quantity::Text)) && field.catalog.is_none()
}
