//! The header of a table: which column is which, and in what unit.

use std::collections::BTreeMap;

use crate::input::{
    Field, Kind, MOST_PROBLEMS, Place, Presence, TableForm, grid::Cell, measure::unbracketed, row::is_placeholder,
    sheet::Page,
};

/// What a column of the sheet is to its table.
pub enum Use {
    /// A column of the form, its unit, and the cell that gives the unit until it has been blamed.
    Read(&'static Field, String, Option<Place>),
    /// The engineer's own.
    Ignored,
}

/// The columns of a table by their positions on the sheet.
#[derive(Default)]
pub struct Header {
    columns: BTreeMap<u32, Use>,
    at: usize,
    /// Columns whose absence has been reported for the whole table.
    pub excused: Vec<&'static str>,
    /// Whether it names no column at all.
    pub is_unreadable: bool,
}

impl Header {
    pub fn of(&self, cell: &Cell) -> Option<&Use> {
        self.columns.get(&cell.place.column)
    }

    /// The field and unit of a cell's column.
    pub fn column(&self, cell: &Cell) -> Option<(&'static Field, &str)> {
        match self.of(cell)? {
            Use::Read(field, unit, _) => Some((field, unit)),
            Use::Ignored => None,
        }
    }

    pub fn field_of(&self, cell: &Cell) -> Option<&'static Field> {
        self.column(cell).map(|(field, _)| field)
    }

    /// The key and position of each column that is read.
    pub fn fields(&self) -> impl Iterator<Item = (&'static str, u32)> {
        self.columns.iter().filter_map(|(position, column)| match column {
            Use::Read(field, ..) => Some((field.key, *position)),
            Use::Ignored => None,
        })
    }

    pub fn ignore(&mut self, cell: &Cell) {
        self.columns.insert(cell.place.column, Use::Ignored);
    }

    /// Where a cell's column has its unit, the first time that it is asked.
    pub fn blame(&mut self, cell: &Cell) -> Option<Place> {
        match self.columns.get_mut(&cell.place.column)? {
            Use::Read(.., place) => place.take(),
            Use::Ignored => None,
        }
    }

    fn has(&self, key: &str) -> bool {
        self.excused.contains(&key)
            || self.columns.values().any(|column| matches!(column, Use::Read(field, ..) if field.key == key))
    }
}

impl Page<'_> {
    /// Reads a header and the row of units under it, if there is one. Also returns where the data start.
    pub(super) fn header(&mut self, table: &TableForm, at: usize) -> (Header, usize) {
        let (grid, mut header) = (self.grid, Header { at, ..Header::default() });
        let mut read = Vec::new();
        for cell in &grid.rows[at] {
            header.ignore(cell);
            match self.column_of(table, cell) {
                Some((field, _)) if read.contains(&field.key) => {
                    self.error(cell.place, "twice", &[("label", cell.words())])
                }
                Some((field, unit)) => {
                    read.push(field.key);
                    header.columns.insert(cell.place.column, Use::Read(field, unit.into(), Some(cell.place)));
                }
                None => {}
            }
        }
        if read.is_empty()
            && !grid.rows[at].iter().any(|cell| self.labels.columns(table).nearest(cell.words()).is_some())
        {
            let columns: Vec<_> = table.columns().map(|field| self.label(field.key)).collect();
            self.error(
                grid.rows[at][0].place,
                "not_a_header",
                &[("label", self.label(table.key)), ("columns", &columns.join("; "))],
            );
            header.is_unreadable = true;
        }
        let units = grid.rows.get(at + 1).filter(|row| self.is_row_of_units(&header, row));
        for cell in units.into_iter().flatten().filter(|cell| !is_placeholder(cell)) {
            let Some(Use::Read(field, unit, place)) = header.columns.get_mut(&cell.place.column) else { continue };
            let meaning = |unit| self.reader.unit(field, unit).ok().map(|unit| (unit.scale, unit.origin));
            if unit.is_empty() && field.quantity().is_numeric() {
                (*unit, *place) = (unbracketed(cell.words()).into(), Some(cell.place));
            } else if field.quantity().is_numeric() && meaning(unit) != meaning(cell.words()) {
                self.refuse(
                    cell.place,
                    field,
                    &self.reader.say("two_units", &[("first", unit), ("second", cell.words())]),
                );
            }
        }
        (header, at + 1 + usize::from(units.is_some()))
    }

    fn is_row_of_units(&self, header: &Header, row: &[Cell]) -> bool {
        let numeric = || {
            row.iter()
                .filter_map(|cell| Some((header.field_of(cell).filter(|field| field.quantity().is_numeric())?, cell)))
        };
        let is_unit =
            |(field, cell): (&Field, &Cell)| !is_placeholder(cell) && self.reader.is_unit(field, cell.words());
        numeric().any(is_unit)
            && numeric().all(|column| is_unit(column) || !(column.1.is_figure() || column.1.words().is_empty()))
    }

    /// Reports the columns that are misspelt, missing, or filled and not read.
    pub(super) fn report_columns(&mut self, table: &TableForm, header: &mut Header, rows: &[usize]) {
        let grid = self.grid;
        let strangers: Vec<_> =
            grid.rows[header.at].iter().filter(|cell| self.column_of(table, cell).is_none()).collect();
        for (position, cell) in strangers.into_iter().enumerate() {
            let text = cell.content.text();
            if let Some((nearest, field)) =
                self.labels.columns(table).nearest(&text).filter(|(_, field)| !header.has(field.key))
            {
                header.excused.push(field.key);
                self.error(cell.place, "misspelt", &[("label", &text), ("nearest", nearest)]);
            } else if position < MOST_PROBLEMS {
                self.report_unread(table, header, cell, rows);
            }
        }
        for field in table.columns().filter(|field| field.presence == Presence::Required) {
            let mut keys = table
                .columns()
                .filter(|other| other.key == field.key || other.presence == Presence::Instead(field.key));
            if !keys.any(|other| header.has(other.key)) {
                header.excused.push(field.key);
                let place = grid.rows[header.at][0].place;
                self.error(
                    place,
                    "missing_column",
                    &[("label", self.label(field.key)), ("table", self.label(table.key))],
                );
            }
        }
    }

    /// A column of the engineer's own is named in a note; in a warning if it could have been meant as data.
    fn report_unread(&mut self, table: &TableForm, header: &Header, title: &Cell, rows: &[usize]) {
        let (grid, text) = (self.grid, title.content.text());
        let under = |at: usize| {
            let row = &grid.rows[at];
            row.binary_search_by_key(&title.place.column, |cell| cell.place.column)
                .ok()
                .map(|found| (&row[found], row.get(found + 1)))
        };
        let cells = || rows.iter().filter_map(|at| under(*at));
        let is_field = |(cell, next): &(&Cell, Option<&Cell>)| {
            let is_value = |field: &Field, next| {
                matches!(field.kind, Kind::Choice(_)) && self.holds(field, next) || next.is_figure()
            };
            self.field_of(cell)
                .zip(*next)
                .is_some_and(|((field, _), next)| is_value(field, next) && header.field_of(next).is_none())
        };
        if let Some((cell, _)) = under(header.at).into_iter().chain(cells()).find(is_field) {
            self.excused.extend(self.field_of(cell).map(|(field, _)| field.key));
            return self.error(cell.place, "table_beside", &[("label", cell.words())]);
        }
        let unit = text
            .find(['[', '('])
            .map(|at| unbracketed(&text[at..]))
            .or(under(header.at + 1).map(|(cell, _)| cell.words()));
        let is_measure = |field: &&Field| {
            let has_dimension = !field.quantity().si_unit().is_empty() && !field.quantity().si_unit().starts_with('$');
            let has_kin = || table.columns().any(|other| other.quantity() == field.quantity() && header.has(other.key));
            let is_its_unit = |unit| {
                self.reader.unit(field, unit).is_ok_and(|unit| {
                    crate::units::UnitSystem::ALL
                        .iter()
                        .any(|system| field.quantity().unit(*system).scale == unit.scale)
                })
            };
            has_dimension && !has_kin() && unit.is_some_and(is_its_unit)
        };
        let meant = table.columns().find(is_measure).filter(|_| cells().any(|(cell, _)| cell.is_figure()));
        if let Some(field) = meant {
            self.doubt(title.place, "unread_measure", &[("label", &text), ("nearest", self.label(field.key))]);
        } else if self.field_of(title).is_some_and(|(field, _)| field.quantity().is_numeric())
            && cells().next().is_some()
        {
            self.doubt(title.place, "field_as_column", &[("label", &text)]);
        } else if cells().next().is_some() {
            self.reader.notes.push(self.remark(title.place, "unread_column", &[("label", &text)]));
        }
    }
}
