//! Tables that lie on their side, as a stream table does: a row for each of our columns, and a column for each row.

use std::{borrow::Cow, rc::Rc};

use super::{
    Draft, Given, Row, Use,
    draft::Block,
    known::Sense,
    page::Page,
    recognise::Fit,
    vocabulary::{LOOSE, TableWords},
};
use crate::input::grid::Cell;

/// A label and the cells that it heads.
struct Strip<'g> {
    label: Option<&'g Cell>,
    unit: Option<&'g Cell>,
    sense: Option<Sense>,
    cells: Vec<&'g Cell>,
}

impl Strip<'_> {
    fn key(&self) -> Option<&'static str> {
        self.sense.as_ref().filter(|sense| sense.is_read()).map(|sense| sense.term.field.key)
    }
}

impl<'g> Draft<'g> {
    pub(super) fn find_tables_across(&mut self) {
        for table in self.page.vocabulary.tables.iter().filter(|table| !table.across.is_empty()) {
            let mut at = 0;
            while at < self.page.grid.rows.len() {
                let strips = self.page.strips(table, at);
                at += strips.len().max(1);
                let figures = strips.iter().filter(|strip| {
                    strip.key().is_some() && strip.cells.iter().filter(|cell| cell.is_figure()).count() > 1
                });
                let is_whole = table.lack(|key| strips.iter().any(|strip| strip.key() == Some(key))).is_none();
                // Lengths under "Suction" and "Discharge" are no list of fittings.
                let is_listed =
                    table.scope.term(table.form.key, &table.across).is_some_and(|term| term.field.catalog.is_some());
                let is_headed = !is_listed || strips.first().is_some_and(|first| first.key() == Some(&table.across));
                if is_whole && is_headed && strips.len() > 1 && figures.count() > 0 {
                    self.read_across(table, &strips);
                }
            }
        }
    }

    /// A table of one column may be a row of values after its name.
    pub(super) fn find_lists_across(&mut self) {
        for table in &self.page.vocabulary.tables {
            let Some(field) = table.only_column() else { continue };
            let least = if field.quantity().is_date() { 1 } else { 3 };
            for at in 0..self.page.grid.rows.len() {
                let strip = self.page.strip(table, at, None).or_else(|| self.page.single(table, at));
                let is_list = |strip: &Strip| {
                    strip.key() == Some(field.key)
                        && strip.label.is_some_and(|label| table.named_by(&self.page.words(label.words())) > 0)
                        && strip.cells.len() >= least
                        && strip.cells.iter().all(|cell| cell.is_value() && self.page.holds(field, cell))
                };
                strip.filter(is_list).into_iter().for_each(|strip| self.read_across(table, &[strip]));
            }
        }
    }

    fn read_across(&mut self, table: &'static TableWords, strips: &[Strip<'g>]) {
        let place = strips[0].label.unwrap_or(strips[0].cells[0]).place;
        let keys = strips.iter().filter_map(Strip::key).map(|key| (key, place.column));
        self.blocks.push(Block { table, place, caption: String::new(), columns: keys.collect() });
        let mut rows = std::collections::BTreeMap::<u32, Vec<Given>>::new();
        for strip in strips {
            let label: Rc<str> = strip.label.map(Cell::shown).unwrap_or_default().into();
            let term = strip.sense.as_ref().map_or(table.scope.other(), |sense| sense.term);
            let unit: Rc<str> = strip
                .unit
                .filter(|unit| !unit.is_placeholder() && !self.page.is_heading(unit))
                .map(Cell::words)
                .or(strip.sense.as_ref().map(|sense| &*sense.unit))
                .unwrap_or_default()
                .into();
            strip.label.inspect(|cell| self.page.mark(cell.place, Use::Label));
            strip.unit.inspect(|cell| self.page.mark(cell.place, Use::Unit));
            if let Some(cell) =
                strip.label.filter(|_| strip.sense.is_none() && strip.cells.iter().any(|cell| cell.is_figure()))
            {
                self.page.doubt(cell.place, "unread_column", &[("label", &label)]);
            }
            for cell in &strip.cells {
                self.page.mark(cell.place, if cell.is_placeholder() { Use::Note } else { Use::Held });
                let given = Given::new(term, Cow::Borrowed(*cell), unit.clone(), label.clone());
                rows.entry(cell.place.column).or_default().extend((!cell.is_placeholder()).then_some(given));
            }
        }
        for values in rows.into_values().filter(|values| !values.is_empty()) {
            self.serial += 1;
            let row = Row { serial: self.serial, block: Some(self.blocks.len() - 1), ..Row::of(values) };
            self.tables.entry(table.form.key).or_default().push(row);
        }
    }
}

impl<'g> Page<'g> {
    /// The rows from this one down that each have a label and several values.
    fn strips(&self, table: &'static TableWords, at: usize) -> Vec<Strip<'g>> {
        let mut strips: Vec<Strip> = Vec::new();
        for row in (at..self.grid.rows.len()).take_while(|row| *row == at || !self.follows_gap(*row)).take(200) {
            let Some(mut strip) = self.strip(table, row, strips.first()) else { break };
            if strip.key().is_some() && strips.iter().any(|other| other.key() == strip.key()) {
                strip.sense = None;
            }
            if strips.first().is_some_and(|first| strip.cells[0].place.column < first.cells[0].place.column) {
                break;
            }
            strips.push(strip);
        }
        strips
    }

    /// A row of a label and one value.
    fn single(&self, table: &'static TableWords, row: usize) -> Option<Strip<'g>> {
        let [label, value] = self.free(row)[..] else { return None };
        let sense = self.column_senses(table, label.words()).first().cloned();
        Some(Strip { label: Some(label), unit: None, sense, cells: vec![value] })
    }

    fn strip(&self, table: &'static TableWords, row: usize, first: Option<&Strip>) -> Option<Strip<'g>> {
        let (is_first, left) = (first.is_none(), first.map_or(0, |first| first.cells[0].place.column));
        let all = self.free(row);
        let (first, rest) =
            all.split_first().filter(|(first, _)| self.start.is_none_or(|start| start.row != first.place.row))?;
        // Two blocks of fields side by side are no table.
        if rest.windows(2).any(|pair| {
            !pair[0].is_value()
                && !self.is_any_unit(pair[0].words())
                && self.plain_sense(pair[0].words()).is_some()
                && !self.grid.touch(first, pair[0])
                && self.is_measure(pair[1])
        }) {
            return None;
        }
        let has_label = !self.is_measure(first)
            && (!is_first || self.grid.rows.get(row + 1)?[0].place.column >= first.place.column);
        let (label, rest) = if has_label { (Some(*first), rest) } else { (None, &all[..]) };
        let is_unit = |cell: &&Cell| {
            has_label
                && (self.is_any_unit(cell.words())
                    || cell.is_placeholder() && rest.len() > 2 && cell.place.column < left
                    || is_first && self.is_heading(cell))
        };
        let (unit, cells) = match rest {
            [unit, cells @ ..]
                if is_unit(unit)
                    && cells.first().is_some_and(|next| next.is_value() || is_first && unit.words().len() > 3) =>
            {
                (Some(*unit), cells)
            }
            [cells @ .., before, unit] if is_unit(unit) && before.is_value() => (Some(*unit), &rest[..=cells.len()]),
            _ => (None, rest),
        };
        if is_first && cells.len() < 2 {
            return None;
        }
        let typed =
            unit.filter(|unit| !unit.is_placeholder() && !self.is_heading(unit)).map_or("", |unit| unit.words());
        let fits = |sense: &&Sense| {
            let unit = if typed.is_empty() { &sense.unit } else { typed };
            (sense.cost < LOOSE || table.only_column().is_some())
                && cells.iter().any(|cell| self.fit(sense.term.field, cell, unit) != Fit::No)
        };
        let senses = self.column_senses(table, label.map_or("", |label| label.words()));
        let corner = || {
            let term = table.scope.term(table.form.key, &table.across).filter(|_| is_first)?;
            let sense = Sense { is_own: false, ..Sense::own(term, "") };
            cells
                .iter()
                .all(|cell| self.fit(term.field, cell, "") == Fit::Yes && (table.of_cases || !self.is_heading(cell)))
                .then_some(sense)
        };
        let sense = senses.iter().filter(|sense| !is_first || sense.is_read()).find(fits).cloned().or_else(corner);
        let unit = unit.filter(|_| has_label);
        let is_field =
            cells.len() < 2 && sense.is_none() && label.is_some_and(|label| self.plain_sense(label.words()).is_some());
        (!cells.is_empty() && !is_field && (is_first || has_label)).then(|| Strip {
            label,
            unit,
            sense,
            cells: cells.to_vec(),
        })
    }
}
