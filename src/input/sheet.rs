//! Walks down a sheet, telling its rows of fields from its tables.

use std::rc::Rc;

use super::{
    Datasheet, Field, Form, Grid, Place, Reader, Record, Reference, TableForm,
    grid::{Cell, Content},
    labels::Labels,
};

/// One sheet being read.
pub(super) struct Page<'r> {
    pub reader: &'r mut Reader,
    pub grid: &'r Grid,
    pub labels: Rc<Labels>,
    pub form: &'static Form,
    pub sheet: Datasheet,
    /// The fields that were given a value, and where.
    pub filled: Vec<(&'static str, Place)>,
    /// Fields and tables that an error already speaks of, and that must not be reported as missing too.
    pub excused: Vec<&'static str>,
}

/// Where a table begins.
pub(super) struct TableStart {
    pub table: &'static TableForm,
    /// The position of its header among the filled rows; None for a name with nothing under it.
    pub header: Option<usize>,
    /// What is wrong with its name.
    pub fault: Option<String>,
}

impl Reader {
    /// Reads a sheet whose kind is named at `start`, recording its errors.
    pub fn datasheet(&mut self, grid: &Grid, form: &'static Form, start: Place) -> Datasheet {
        let labels = self.labels.entry(form.key).or_insert_with(|| Labels::of(form).into()).clone();
        let errors_before = self.errors.len();
        let fields = Record { place: start, ..Record::default() };
        let sheet = Datasheet { name: grid.name.clone(), fields, ..Datasheet::default() };
        let mut page =
            Page { reader: self, grid, labels, form, sheet, filled: Vec::new(), excused: vec!["calculation"] };
        let mut at = 0;
        while at < grid.rows.len() {
            at = match page.table_start(at, false) {
                Some(start) => page.table(at, start),
                None => {
                    page.row(at);
                    at + 1
                }
            };
        }
        let sheet = page.finish();
        Datasheet { broken: self.errors.len() > errors_before, ..sheet }
    }

    /// A sheet that was left out, with its defaults.
    pub fn blank(&mut self, form: &'static Form) -> Datasheet {
        let (mut sheet, fields) = (Datasheet::default(), form.fields().collect::<Vec<_>>());
        let keys: Vec<_> = fields.iter().map(|field| field.key).collect();
        self.complete("", form, &fields, (&[], &keys), &mut sheet.fields);
        sheet
    }
}

impl Page<'_> {
    fn finish(mut self) -> Datasheet {
        let (form, fields) = (self.form, self.form.fields().collect::<Vec<_>>());
        let filled: Vec<_> = self.filled.iter().map(|(key, _)| *key).collect();
        self.reader.complete(&self.grid.name, form, &fields, (&filled, &self.excused), &mut self.sheet.fields);
        for table in form.tables.iter().filter(|table| table.required) {
            if self.sheet.tables.get(table.key).is_none_or(Vec::is_empty) && !self.excused.contains(&table.key) {
                self.error(self.sheet.fields.place, "missing_table", &[("label", self.label(table.key))]);
            }
        }
        self.sheet
    }

    pub fn label(&self, key: &str) -> &'static str {
        self.form.label(self.reader.language, key)
    }

    pub fn error(&mut self, place: Place, key: &str, arguments: &[(&str, &str)]) {
        self.reader.error(&self.grid.name, place, &self.reader.say(key, arguments));
    }

    /// Records what is wrong with a field's value.
    pub fn refuse(&mut self, place: Place, field: &Field, message: &str) {
        self.reader.error(&self.grid.name, place, &format!("{}: {message}", self.label(field.key)));
    }

    /// A message about a cell that does not stop the build.
    pub fn remark(&self, place: Place, key: &str, arguments: &[(&str, &str)]) -> String {
        format!("{}: {}", place.on(&self.grid.name), self.reader.say(key, arguments))
    }

    /// Records a warning about a cell that may have been meant otherwise than it was read. A few make the point.
    pub fn doubt(&mut self, place: Place, key: &str, arguments: &[(&str, &str)]) {
        if self.sheet.doubts.len() < 10 {
            self.sheet.doubts.push(self.remark(place, key, arguments));
        }
    }

    /// The field that a cell is the label of, and the unit written in it.
    pub fn field_of<'c>(&self, cell: &'c Cell) -> Option<(&'static Field, &'c str)> {
        let found = self.labels.fields.with_unit(cell.words(), |field, unit| self.reader.is_unit(field, unit))?;
        // `MAX.velocity` is a reference, though it folds to a label.
        (cell.words().contains(' ') || Reference::of(cell.words()).is_none()).then_some(found)
    }

    pub fn column_of<'c>(&self, table: &TableForm, cell: &'c Cell) -> Option<(&'static Field, &'c str)> {
        self.labels.columns(table).with_unit(cell.words(), |field, unit| self.reader.is_unit(field, unit))
    }

    /// The table that a cell names, with or without a section number before it.
    pub fn table_named(&self, cell: &Cell) -> Option<&'static TableForm> {
        self.labels.tables.get(cell.words().trim_start_matches(|c: char| c.is_ascii_digit() || ".)- ".contains(c)))
    }

    /// Whether an empty row lies above this one.
    pub fn follows_gap(&self, at: usize) -> bool {
        at > 0 && self.grid.rows[at][0].place.row > self.grid.rows[at - 1][0].place.row + 1
    }

    /// How many cells of a row name columns of a table; none if it holds a number, as a row of fields does.
    pub fn header_score(&self, table: &TableForm, at: usize) -> usize {
        let Some(row) = self.grid.rows.get(at) else { return 0 };
        let is_value = |cell: &Cell| !matches!(cell.content, Content::Text(_)) || cell.is_figure();
        let named = || row.iter().filter(|cell| self.column_of(table, cell).is_some()).count();
        if row.iter().take(2).any(is_value) { 0 } else { named() }
    }

    /// The table that starts at a row. `inside` another table, a row may begin with any word, so it takes more.
    pub fn table_start(&self, at: usize, inside: bool) -> Option<TableStart> {
        let (rows, row) = (&self.grid.rows, &self.grid.rows[at]);
        let is_clear_header = |table, at: usize| {
            let score = self.header_score(table, at);
            score > 0 && (score > 1 || rows[at].len() == 1)
        };
        let is_apart = !inside || self.follows_gap(at);
        if let Some(table) = self.table_named(&row[0]) {
            let is_field = self.field_of(&row[0]).is_some();
            let next_is_field = || {
                rows.get(at + 1)
                    .is_none_or(|next| self.field_of(&next[0]).is_some() || self.table_named(&next[0]).is_some())
            };
            let start = |header| Some(TableStart { table, header, fault: None });
            // A row of titles may span the columns above their header.
            let is_spanned =
                |at: usize| rows[at].iter().all(|cell| !cell.is_figure() && self.table_named(cell).is_none());
            if is_clear_header(table, at + 1) && (row.len() == 1 || !is_field) {
                return start(Some(at + 1));
            } else if row.len() > 1 || is_field {
                return None;
            } else if self.header_score(table, at + 2) > 1 && is_spanned(at + 1) {
                return start(Some(at + 2));
            } else if self.header_score(table, at + 1) > 0 && !next_is_field() {
                return start(Some(at + 1));
            } else if is_apart && !(inside && self.sheet.tables.contains_key(table.key)) {
                return start((!next_is_field()).then_some(at + 1));
            }
        }
        if !is_apart {
            return None;
        }
        if let [name] = &row[..] {
            let (nearest, table) = self.labels.tables.nearest(name.words())?;
            let fault = Some(self.reader.say("misspelt", &[("label", name.words()), ("nearest", nearest)]));
            return is_clear_header(table, at + 1).then_some(TableStart { table, header: Some(at + 1), fault });
        }
        // A header with no name above it. Some label must be a column's alone, or it is a row of empty fields.
        let unread = self.form.tables.iter().filter(|table| !self.sheet.tables.contains_key(table.key));
        let (score, table) =
            unread.rev().map(|table| (self.header_score(table, at), table)).max_by_key(|(score, _)| *score)?;
        let is_own = |cell: &Cell| self.column_of(table, cell).is_some() && self.field_of(cell).is_none();
        let is_header = score > 1 && 3 * score > 2 * row.len() && row.iter().any(is_own);
        let is_title_block =
            || row.iter().all(|cell| self.labels.is_title_label(cell.words()) || self.labels.is_heading(cell.words()));
        let fault = Some(self.reader.say("nameless_table", &[("label", self.label(table.key))]));
        (is_header && !is_title_block()).then_some(TableStart { table, header: Some(at), fault })
    }
}
