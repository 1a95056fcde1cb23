//! Reads the values of a draft into records, and reports those that are wrong or missing.

use std::collections::HashSet;

use super::{
    Claim, Datasheet, Draft, Entry, Given, Record, Role, Row, Subject, Use,
    leftovers::SpareColumns,
    lexicon::mention,
    recognise::Fit,
    rows::MOST_ROWS,
    shapes::{is_free_text, is_multiplier, needs_unit},
    vocabulary::TableWords,
};
use crate::{
    input::{Datum, Field, Form, Kind, Place, Presence, Reader, grid::Content},
    units::{Origin, Quantity, UnitSystem},
};

/// What the rows of a sheet have in common while they are read.
#[derive(Default)]
struct Shared {
    /// The headers whose units have been blamed.
    blamed: HashSet<Place>,
    spare: SpareColumns,
}

impl<'g> Draft<'g> {
    pub(super) fn settle(mut self) -> Datasheet {
        self.take_common();
        self.merge_loose();
        self.report_slips();
        self.fill_required();
        self.doubt_above_design();
        let (form, mut shared) = (self.page.form, Shared::default());
        let open = self.open_terms();
        let (row, fields) = (std::mem::take(&mut self.fields), form.fields().collect::<Vec<_>>());
        let record = self.record(row, &fields, &[], &mut shared);
        self.page.sheet.fields.entries = record.entries;
        for table in &self.page.vocabulary.tables {
            self.settle_table(table, &mut shared);
        }
        for row in std::mem::take(&mut self.idle) {
            let values =
                row.values.iter().cloned().map(|given| if given.is_read() { given.set_aside() } else { given });
            self.record(row.with_only(values.collect()), &[], &[], &mut shared);
        }
        for given in std::mem::take(&mut self.spare) {
            self.settle_spare(given, &open);
        }
        self.finish(shared.spare)
    }

    /// Columns that were given as fields make a table's rows, or fill what those leave empty.
    fn merge_loose(&mut self) {
        for (key, loose) in std::mem::take(&mut self.loose) {
            let Some(table) = self.page.vocabulary.table(key) else { continue };
            let mut rows = self.take_table(key);
            let is_new = rows.is_empty() || table.across == "temperature";
            for row in loose.into_iter().filter(|row| !row.values.is_empty()) {
                if !is_new {
                    row.values.into_iter().for_each(|given| self.fill_down(&mut rows, given));
                } else if table.form.required || table.lack(|key| row.has(key) || key == table.unnamed).is_none() {
                    rows.push(row);
                } else {
                    self.spare.extend(row.values.into_iter().map(|given| Given { role: Role::Extra, ..given }));
                }
            }
            self.tables.insert(key, rows);
        }
    }

    /// Gives a value to each row that lacks it, or else compares it with theirs.
    pub fn fill_down(&mut self, rows: &mut [Row<'g>], given: Given<'g>) {
        let key = given.key();
        if rows.iter().all(|row| row.has(key)) {
            let figures: Vec<_> = rows.iter().filter_map(|row| self.number(row, key)).collect();
            return self.spare.push(if figures.is_empty() { given.set_aside() } else { given.compared_with(figures) });
        }
        rows.iter_mut().filter(|row| !row.has(key)).for_each(|row| row.values.push(given.clone()));
    }

    fn settle_table(&mut self, table: &'static TableWords, shared: &mut Shared) {
        let (key, columns) = (table.form.key, table.form.columns().collect::<Vec<_>>());
        let mut rows = self.take_table(key);
        if let Some(row) = rows.get(MOST_ROWS) {
            let place = row.block.map_or(row.place, |block| self.blocks[block].place);
            rows.iter().flat_map(|row| &row.values).for_each(|given| self.page.mark(given.place(), Use::Reserved));
            return self.page.error(place, "too_many_rows", &[("most", &MOST_ROWS.to_string())]);
        }
        if rows.is_empty() {
            return self.report_missing_table(table);
        }
        let is_required =
            |key: &str| columns.iter().any(|field| field.key == key && field.presence == Presence::Required);
        if is_required(&table.unnamed) && rows.iter().all(|row| !row.has(&table.unnamed)) {
            for (row, number) in rows.iter_mut().zip(1..) {
                row.values.push(self.assumed(row.place, key, &table.unnamed, &number.to_string()));
            }
        }
        let mut records = Vec::with_capacity(rows.len());
        let mut rows = rows.into_iter().peekable();
        while let Some(first) = rows.next() {
            let block = first.block;
            let alike: Vec<_> =
                [first].into_iter().chain(std::iter::from_fn(|| rows.next_if(|row| row.block == block))).collect();
            let lacking = self.report_missing_columns(table, &alike);
            records.extend(alike.into_iter().map(|row| self.record(row, &columns, &lacking, shared)));
        }
        self.page.sheet.tables.insert(key, records);
    }

    /// Reports once, and returns, each required column that rows under one header all lack.
    fn report_missing_columns(&mut self, table: &'static TableWords, rows: &[Row]) -> Vec<&'static str> {
        let (form, block) = (table.form, rows[0].block.map(|block| &self.blocks[block]));
        let has = |key| {
            block.is_some_and(|block| block.columns.iter().any(|(known, _)| *known == key))
                || rows.iter().any(|row| row.has(key))
        };
        let is_lacking = |field: &&Field| !form.columns().any(|other| other.stands_for(field) && has(other.key));
        let lacking: Vec<_> = form
            .columns()
            .filter(|field| field.presence == Presence::Required)
            .filter(is_lacking)
            .map(|field| field.key)
            .collect();
        let place = block.map_or(rows[0].place, |block| block.place);
        for key in lacking.iter().filter(|key| !self.page.excused.contains(key)).collect::<Vec<_>>() {
            self.page.error(
                place,
                "missing_column",
                &[("label", self.page.label(key)), ("table", self.page.label(form.key))],
            );
            self.page.ask("", place, table.scope.term(form.key, key).into_iter());
        }
        lacking
    }

    fn record(&mut self, row: Row<'g>, fields: &[&'static Field], excused: &[&str], shared: &mut Shared) -> Record {
        let mut record = Record { place: row.place, serial: row.serial, ..Record::default() };
        let is_hidden = row.block.is_some()
            && row
                .values
                .iter()
                .all(|given| given.cell.look.is_hidden || given.is_assumed || given.place().row != row.place.row);
        let name = row.values.iter().find(|given| {
            given.role == Role::Input && !given.is_assumed && is_free_text(given.term.field) && !given.cell.is_ordinal()
        });
        let name = name.map(|given| (given.label.clone(), given.text()));
        let (mut filled, mut spare) = (Vec::new(), Vec::new());
        for given in self.without_restated(row.values, fields) {
            match given.role {
                Role::Input if !filled.contains(&given.key()) => {
                    let key = given.key();
                    self.doubt_look(&given, is_hidden.then_some(row.place));
                    self.doubt_wording(&given);
                    match self.entry_of(&given, shared) {
                        Ok(entry) => drop(record.entries.insert(key, entry)),
                        Err(true) => {}
                        Err(false) => {
                            spare.push(given.set_aside());
                            continue;
                        }
                    }
                    filled.push(key);
                }
                Role::Result if row.serial > 0 => spare.extend(self.claim(given, Subject::Row(row.serial))),
                _ => spare.push(given),
            }
        }
        match row.block {
            Some(block) => {
                let empty = self.blocks[block].columns.iter().filter(|(key, _)| !filled.contains(key));
                record.blanks = empty.map(|(key, column)| (*key, Place { column: *column, ..row.place })).collect();
                self.add_spare_row(&mut shared.spare, block, name, spare);
            }
            None => {
                record.blanks.clone_from(&self.page.sheet.fields.blanks);
                self.spare.extend(spare);
            }
        }
        self.report_missing(fields, &filled, excused, &record);
        self.page.reader.add_defaults(self.page.form, fields, &filled, &mut record);
        record
    }

    /// Of two ways to give one thing, the second is kept only to be compared.
    fn without_restated(&mut self, mut values: Vec<Given<'g>>, fields: &[&'static Field]) -> Vec<Given<'g>> {
        for field in fields.iter().filter(|field| matches!(field.presence, Presence::Instead(_))) {
            let Presence::Instead(key) = field.presence else { continue };
            let position = |key: &str| values.iter().position(|given| given.role == Role::Input && given.key() == key);
            let Some(second) = position(field.key) else { continue };
            let earlier = fields
                .iter()
                .take_while(|other| other.key != field.key)
                .filter(|other| other.presence == field.presence);
            let Some(first) = position(key).or_else(|| { earlier }.find_map(|other| position(other.key))) else {
                continue;
            };
            let follows = matches!(
                field.quantity(),
                Quantity::SpecificGravity | Quantity::KinematicViscosity | Quantity::MassFlow
            );
            let labels = [first, second].map(|at| self.page.label(values[at].key()));
            let (arguments, place) = ([("label", labels[0]), ("other", labels[1])], values[second].place());
            values[second].role = if follows { Role::Result } else { Role::Other };
            match (follows, values[first].is_own && values[second].is_own) {
                (true, _) => {}
                (_, true) => self.page.error(place, "both", &arguments),
                _ => self.page.doubt(values[second].header.unwrap_or(place), "both_given", &arguments),
            }
        }
        values
    }

    /// Reserves an input that is struck through or hidden. `row` is given if its whole row is hidden.
    fn doubt_look(&mut self, given: &Given, row: Option<Place>) {
        let (look, place) = (&given.cell.look, given.place());
        if look.is_hidden {
            self.page.doubt(row.or(given.header).unwrap_or(place), "hidden", &[]);
        }
        if look.has_zero_for_degree {
            self.page.doubt(place, "raised_zero", &[("found", &given.text())]);
        }
        if look.is_struck {
            self.page.doubt(place, "struck_input", &[("found", &given.text())]);
        } else if let Some(old) = &look.crossed_out {
            self.page.doubt(place, "crossed_out", &[("found", old), ("first", &given.text())]);
        }
    }

    /// Reserves a figure whose label or note turns its sign or multiplies it.
    fn doubt_wording(&mut self, given: &Given) {
        let field = given.term.field;
        if is_multiplier(&given.note) && field.quantity().is_numeric() {
            self.page.doubt(given.place(), "multiplied", &[("found", &given.note)]);
        }
        let is_signed = field.range.0 < 0.0 && needs_unit(field) || field.quantity() == Quantity::PressureLevel;
        if !is_signed || given.note.starts_with('=') || given.typed_number().is_none_or(|number| number <= 0.0) {
            return;
        }
        let text = if given.is_own { given.note.clone() } else { format!("{} {}", given.label, given.note) };
        let words = self.page.words(&text);
        let is_turned = match field.quantity() {
            Quantity::PressureLevel => {
                mention(&words, "vacuum") && self.measure(given).is_some_and(|(_, unit)| unit.origin == Origin::Gauge)
            }
            // "Pump above the water" turns a level as "below the pump" does.
            _ => {
                let follows_pump =
                    |concept| words.windows(2).any(|pair| mention(&pair[..1], "pump") && mention(&pair[1..], concept));
                let is_below = mention(&words, "below") && !follows_pump("below");
                is_below
                    || mention(&words, "negative")
                    || follows_pump("above") && mention(&words, "level") && !mention(&words[..1], "level")
            }
        };
        if is_turned {
            self.page.doubt(given.place(), "turned_sign", &[("found", &given.text()), ("label", text.trim())]);
        }
    }

    /// A value as an entry. The error says whether it stops the build; if not, a reservation speaks of it.
    fn entry_of(&mut self, given: &Given, shared: &mut Shared) -> Result<Entry, bool> {
        let (page, field, place) = (&mut self.page, given.term.field, given.place());
        let shown = (field.quantity() == Quantity::Text
            && given.cell.words().is_empty()
            && page.reader.text(&given.cell.content).is_ok())
        .then(|| Content::Text(if field.catalog.is_some() { given.cell.content.text() } else { given.text() }));
        let datum = page.reader.datum(page.form, field, shown.as_ref().unwrap_or(&given.cell.content), &given.unit);
        let datum = datum.or_else(|message| match field.kind {
            Kind::Choice(options) => page.choice(options, given.cell.words()).map(Datum::Choice).ok_or(message),
            Kind::Value(_) => Err(message),
        });
        let message = match datum.and_then(|datum| Ok((datum, page.reader.text(&Content::Text(given.note.clone()))?))) {
            Ok((datum, note)) => {
                if !given.is_assumed {
                    page.mark(place, Use::Input(given.term.table, field.key));
                }
                return Ok(Entry { datum, place, label: given.label.clone(), note, assumed: given.is_assumed });
            }
            Err(message) => message,
        };
        // Where the header's unit is what is wrong or missing, it is blamed once.
        let is_bare = given.cell.is_figure() && given.cell.own_unit().is_empty() && field.quantity().is_numeric();
        let fault = given.header.filter(|_| is_bare).and_then(|header| {
            let example = format!("{} [{}]", page.label(field.key), field.quantity().unit(UnitSystem::Si).text);
            let lacks_unit = (given.unit.is_empty() && needs_unit(field))
                .then(|| page.reader.say("no_column_unit", &[("example", &example)]));
            Some((
                header,
                lacks_unit.or_else(|| page.reader.unit(field, &given.unit).err().filter(|_| !given.unit.is_empty()))?,
            ))
        });
        let (at, message) = fault.unwrap_or((place, message));
        let is_needed = matches!(field.presence, Presence::Required | Presence::Instead(_))
            || given.header.is_none() && page.fit(field, &given.cell, &given.unit) == Fit::Yes;
        let (stops, message) = (given.is_own || is_needed, format!("{}: {message}", page.label(field.key)));
        page.mark(place, Use::Reserved);
        if !stops {
            page.doubt(at, "unreadable", &[("label", &given.label), ("reason", &message)]);
        } else if shared.blamed.insert(at) || given.is_assumed {
            page.refuse(at, &if given.is_assumed { format!("{message} {}", given.note) } else { message });
        }
        if given.term.table.is_empty() || at != place {
            page.ask(&given.label, at, [given.term].into_iter());
        }
        Err(stops)
    }

    /// Keeps a typed result for comparing. It comes back if it is no figure that can be.
    pub(super) fn claim(&mut self, given: Given<'g>, subject: Subject) -> Option<Given<'g>> {
        let (page, field) = (&mut self.page, given.term.field);
        let read = |unit: &str| page.reader.datum(page.form, field, &given.cell.content, unit).ok();
        // A result in plain "psi" is a gauge pressure, as ours are shown.
        let gauge =
            || (field.quantity() == Quantity::PressureLevel).then(|| read(&format!("{} man", given.unit))).flatten();
        match read(&given.unit).or_else(gauge).filter(|_| !given.cell.look.is_struck) {
            Some(datum @ (Datum::Number(..) | Datum::Date(_))) => {
                page.mark(given.place(), Use::Compared(given.term.table, field.key));
                let (is_in_column, said) = (matches!(subject, Subject::Row(_)), given.said());
                let subject = given.subject.clone().unwrap_or(subject);
                page.sheet.claims.push(Claim {
                    term: given.term,
                    subject,
                    datum,
                    is_in_column,
                    rounding: given.cell.rounding(),
                    said,
                });
                None
            }
            _ => Some(given.set_aside()),
        }
    }

    fn report_missing(&mut self, fields: &[&'static Field], filled: &[&str], excused: &[&str], record: &Record) {
        for field in fields.iter().filter(|field| field.presence == Presence::Required) {
            let is_spoken_of = |key: &str| {
                filled.contains(&key)
                    || excused.contains(&key)
                    || self.page.excused.contains(&key)
                    || self.has_table(key)
            };
            let mut ways = fields.iter().filter(|other| other.stands_for(field));
            if field.unless.iter().copied().any(is_spoken_of) || ways.any(|other| is_spoken_of(other.key)) {
                continue;
            }
            if record.serial == 0 && self.refuse_words_for(field) {
                continue;
            }
            let (page, other) =
                (&self.page, fields.iter().find(|other| other.presence == Presence::Instead(field.key)));
            let mut message = match other {
                Some(other) => {
                    page.reader.say("missing_or", &[("label", page.label(field.key)), ("other", page.label(other.key))])
                }
                None => page.reader.say("missing", &[("label", page.label(field.key))]),
            };
            let place = record.place_of(field.key);
            if let Some(term) = page
                .vocabulary
                .sheet
                .term("", field.key)
                .filter(|term| record.serial == 0 && std::ptr::eq(term.field, *field))
            {
                message += &self.suggest_for(field);
                self.page.ask("", place, [term].into_iter());
            }
            self.page.reader.error(&self.page.grid.name, place, &message);
        }
    }
}

impl Reader {
    /// Gives its default to each field that was not filled, itself or by another way.
    pub(super) fn add_defaults(&self, form: &Form, fields: &[&'static Field], filled: &[&str], record: &mut Record) {
        for field in fields {
            let Presence::Default(text) = field.presence else { continue };
            if !fields.iter().any(|other| other.stands_for(field) && filled.contains(&other.key)) {
                let entry =
                    self.default(form, field, text).map(|datum| Entry::assumed(datum, record.place_of(field.key)));
                record.entries.extend(entry.map(|entry| (field.key, entry)));
            }
        }
    }
}
