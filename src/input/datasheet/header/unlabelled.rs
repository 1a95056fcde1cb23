//! The columns whose headers say nothing known, and that are told by what stands under them.

use super::{Column, Header};
use crate::input::{
    Place, Presence,
    datasheet::{Role, known::Sense, page::Page, shapes::needs_unit},
    grid::{Cell, Content},
};

impl Page<'_> {
    /// A table that lacks its figures may name entries of a catalogue instead, as a list of fittings does.
    pub(super) fn find_catalog_column(&self, header: &mut Header) {
        let table = header.table;
        let keys = table.lack(|key| header.has(key)).filter(|_| header.has("quantity")).unwrap_or_default();
        let mut terms = keys.iter().filter_map(|key| table.scope.term(table.form.key, key));
        let Some(term) = terms.find(|term| term.field.catalog.is_some() && !term.field.quantity().is_numeric()) else {
            return;
        };
        let has_entries = |column: &Column| {
            let is_open = column
                .sense
                .as_ref()
                .is_none_or(|sense| sense.term.role == Role::Other || sense.term.field.key == table.unnamed);
            let samples: Vec<_> = self.samples(header.first, column.place.column).filter(|_| is_open).collect();
            2 * samples.iter().filter(|cell| !cell.is_value() && self.holds(term.field, cell)).count() > samples.len()
        };
        if let Some(at) = header.columns.iter().position(has_entries) {
            header.columns[at].sense = Some(Sense { is_own: false, ..Sense::own(term, "") });
        }
    }

    /// A column that the table must have is, with a reservation, the one unknown column that has its unit.
    pub(super) fn find_columns_by_unit(&self, header: &mut Header) {
        let table = header.table;
        if header.count(Sense::is_read) < 2 || header.columns.iter().any(|column| column.label.ends_with(':')) {
            return;
        }
        let required =
            table.form.columns().filter(|field| field.presence == Presence::Required).map(|field| {
                table.form.columns().filter(|other| other.stands_for(field)).map(|other| other.key).collect()
            });
        let needs: Vec<Vec<_>> =
            table.needs.iter().map(|keys| keys.iter().map(|key| &**key).collect()).chain(required).collect();
        for keys in needs {
            let term = table.scope.term(table.form.key, keys[0]).filter(|term| needs_unit(term.field));
            let Some(term) = term.filter(|_| !keys.iter().any(|key| header.has(key))) else { continue };
            let unit_of = |column: &Column| {
                let label = self.text(&column.label);
                let unit = column.unit.as_ref().map(|(_, unit)| &**unit).or(self.parts(&label).measure())?;
                let is_it = column.sense.is_none()
                    && self.suits(term.field, unit)
                    && term.may_be_called(&self.words(&column.label));
                is_it.then(|| unit.to_string())
            };
            let found: Vec<_> =
                header.columns.iter().enumerate().filter_map(|(at, column)| Some((at, unit_of(column)?))).collect();
            if let [(at, unit)] = &found[..] {
                header.columns[*at].sense = Some(Sense { is_own: false, is_doubtful: true, ..Sense::own(term, unit) });
            }
        }
    }

    /// Takes the rows' names from the first column of texts that has no other use, if no header names one.
    pub(super) fn find_names(&self, header: &mut Header) {
        let table = header.table;
        let Some(term) = table.scope.term(table.form.key, &table.unnamed).filter(|_| !header.has(&table.unnamed))
        else {
            return;
        };
        let start = *header.span().start();
        let figures = header
            .columns
            .iter()
            .find(|column| column.read().is_some_and(|sense| sense.term.field.quantity().is_numeric()));
        let columns = start.saturating_sub(1)..figures.map_or(0, |column| column.place.column).min(start + 8);
        let is_names = |column: &u32| {
            let is_free = header.columns.iter().all(|other| other.place.column != *column || other.sense.is_none());
            let first = self.free(header.first).into_iter().find(|cell| cell.place.column == *column);
            is_free
                && first.is_some_and(|cell| {
                    !self.is_measure(cell) && !self.is_any_unit(cell.words()) && self.own_field(cell.words()).is_none()
                })
        };
        let Some(column) = { columns }.find(is_names) else { return };
        let sense = Some(Sense { is_own: false, ..Sense::own(term, "") });
        match header.columns.binary_search_by_key(&column, |other| other.place.column) {
            Ok(at) => header.columns[at].sense = sense,
            Err(at) => {
                let cell = Cell::new(Place { column, ..header.columns[0].place }, Content::Text(String::new()));
                header.columns.insert(at, Column { sense, ..self.column(&cell, "") });
            }
        }
    }
}
