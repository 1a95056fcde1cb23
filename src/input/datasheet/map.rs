//! Applies the rows of a map to the sheet that they are about.

use std::{borrow::Cow, rc::Rc};

use super::{
    Draft, Given, Role, Row, Use,
    header::Column,
    known::Sense,
    label::trimmed,
    lesson::{Found, Lesson},
    page::Page,
    statements::Statement,
    vocabulary::{TableWords, Term},
};
use crate::input::{Place, grid::Cell};

impl<'g> Page<'g> {
    /// What a row means on this sheet: a field, or the column of a table that has one row.
    fn sheet_term(&self, lesson: &Lesson) -> Option<&'static Term> {
        let is_whole_path = |term: &&Term| !lesson.means_key(self.form, term.field.key);
        let column = || {
            self.vocabulary.tables.iter().find_map(|table| lesson.term(self.form, &table.scope).filter(is_whole_path))
        };
        lesson.term(self.form, &self.vocabulary.sheet).or_else(column)
    }

    /// The rows about a cell: those that name the cell, then those that name one of its labels.
    fn lessons_on(&self, places: [Place; 2], labels: &[&str]) -> Vec<&'g Lesson> {
        let by_cell = self.lessons.iter().filter(|lesson| places.iter().any(|place| lesson.covers(*place)));
        let by_label = labels.iter().flat_map(|label| self.lessons.iter().filter(|lesson| lesson.is_labelled(label)));
        by_cell.chain(by_label).copied().collect()
    }

    fn lessons_on_statement(&self, statement: &Statement) -> Vec<&'g Lesson> {
        if self.lessons.is_empty() {
            return Vec::new();
        }
        let (full, under) =
            (self.full_label(statement), format!("{} {}", trimmed(&statement.section), trimmed(&statement.label)));
        self.lessons_on([statement.value.place, statement.label_place], &[&under, &full, &statement.label])
    }

    pub(super) fn taught_statement(&self, statement: &Statement) -> Option<Sense> {
        let term = self.lessons_on_statement(statement).into_iter().find_map(|lesson| self.sheet_term(lesson))?;
        Some(Sense::own(term, &self.unit_in_label(term, &statement.label)))
    }

    pub(super) fn taught_unit(&self, statement: &Statement) -> Option<&'g str> {
        self.lessons_on_statement(statement).into_iter().map(|lesson| &*lesson.unit).find(|unit| !unit.is_empty())
    }

    pub(super) fn taught_label(&self, text: &str) -> Option<Sense> {
        let term =
            self.lessons.iter().filter(|lesson| lesson.is_labelled(text)).find_map(|lesson| self.sheet_term(lesson))?;
        Some(Sense { is_own: false, ..Sense::own(term, "") })
    }

    pub(super) fn taught_column(&self, table: &'static TableWords, column: &Column) -> Option<Sense> {
        let lessons = self.lessons_on([column.place; 2], &[&column.whole_label(), &column.label]);
        let term = lessons.into_iter().find_map(|lesson| lesson.term(self.form, &table.scope))?;
        Some(Sense::own(term, &self.unit_in_label(term, &column.label)))
    }

    pub(super) fn taught_column_unit(&self, column: &Column) -> Option<&'g str> {
        self.lessons_on([column.place; 2], &[&column.label])
            .into_iter()
            .map(|lesson| &*lesson.unit)
            .find(|unit| !unit.is_empty())
    }

    pub(super) fn taught_header(&self, table: &'static TableWords, cell: &Cell) -> bool {
        self.lessons_on([cell.place; 2], &[cell.words()])
            .iter()
            .any(|lesson| lesson.term(self.form, &table.scope).is_some())
    }

    pub(super) fn taught_table(&self, cell: &Cell) -> Option<&'static TableWords> {
        let named =
            |lesson: &Lesson| self.vocabulary.tables.iter().find(|table| lesson.means_key(self.form, table.form.key));
        self.lessons_on([cell.place; 2], &[cell.words()]).into_iter().find_map(named)
    }

    pub(super) fn is_taught_to_ignore(&self, text: &str) -> bool {
        self.lessons.iter().any(|lesson| lesson.ignores() && lesson.is_labelled(text))
    }

    fn unit_in_label(&self, term: &Term, label: &str) -> String {
        let label = self.text(label);
        let mut units = self.parts(&label).readings.iter().map(|reading| &reading.unit);
        units
            .find(|unit| !unit.is_empty() && term.field.quantity().is_numeric() && self.suits(term.field, unit))
            .cloned()
            .unwrap_or_default()
    }

    pub(super) fn pass_over_ignored(&mut self) {
        let areas: Vec<_> = self
            .lessons
            .iter()
            .filter(|lesson| matches!(lesson.found, Found::Cells(..)) && lesson.ignores())
            .copied()
            .collect();
        let grid = self.grid;
        for cell in grid.rows.iter().flatten().filter(|cell| areas.iter().any(|lesson| lesson.covers(cell.place))) {
            self.mark(cell.place, Use::Ignored);
        }
    }
}

impl Draft<'_> {
    /// Adds the values that a map gives, and the cells that it names and that no label led to.
    pub(super) fn add_taught(&mut self) {
        for lesson in self.page.lessons.clone() {
            let Some(term) =
                self.page.sheet_term(lesson).filter(|term| term.role <= Role::Extra && term.field.key != "calculation")
            else {
                continue;
            };
            let has_it = |row: &Row| row.has(term.field.key);
            let is_given = if term.table.is_empty() {
                has_it(&self.fields)
            } else {
                self.loose.get(term.table).is_some_and(|rows| rows.iter().any(has_it))
            };
            let unused = |place| {
                let (row, at) = self.page.grid.position(place)?;
                let is_title = self.page.sheet.ledger.at(row, at) == Use::Title;
                is_title.then(|| &self.page.grid.rows[row][at])
            };
            let (cell, is_assumed) = match (&lesson.found, &lesson.value) {
                _ if is_given => continue,
                (_, Some(value)) => (Cow::Owned(Cell::new(self.fields.place, value.clone())), true),
                (Found::Cells(first, _), None) if let Some(cell) = unused(*first) => (Cow::Borrowed(cell), false),
                _ => continue,
            };
            let (name, place, _) = &lesson.origin;
            let fault = self.page.reader.datum(self.page.form, term.field, &cell.content, &lesson.unit).err();
            if let Some(fault) = fault.filter(|_| is_assumed && term.field.quantity().is_numeric()) {
                self.page.excused.push(term.field.key);
                let message = format!("{}: {fault}", self.page.name_of(term));
                self.page.reader.error(name, lesson.value_place, &message);
                continue;
            }
            let note =
                if is_assumed { self.page.reader.say("from_map", &[("cell", &place.on(name))]) } else { String::new() };
            let given = Given {
                note,
                is_own: true,
                is_assumed,
                ..Given::new(term, cell, lesson.unit.as_str().into(), Rc::default())
            };
            match term.table {
                "" => self.fields.values.push(given),
                table => match self.loose.entry(table).or_default() {
                    rows if rows.is_empty() => rows.push(Row::of(vec![given])),
                    rows => rows[0].values.push(given),
                },
            }
        }
    }
}
