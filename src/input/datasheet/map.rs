//! Maps: what an office calls things, taught once. A row says what a label or a cell means, or gives what a sheet lacks.

use std::{borrow::Cow, collections::HashSet, rc::Rc};

use super::{
    Dialect, Draft, Given, Role, Row, Survey, Use,
    header::Column,
    label::trimmed,
    labels::Labels,
    page::Page,
    recognise::Sense,
    statements::Statement,
    vocabulary::{Scope, TableWords, Term},
};
use crate::{
    input::{
        Field, Form, Grid, Place, Reader, TEXTS, TableForm,
        grid::{Cell, Content},
    },
    language::{Language, fold, nearest},
};

const MOST_LESSONS: usize = 2000;

static DIALECT: Dialect = Dialect::new(&[]);

/// The form of a sheet that is a map.
pub static MAP: Form = Form {
    key: "map",
    texts: &TEXTS,
    dialect: &DIALECT,
    fields: &[],
    tables: &[TableForm {
        key: "lessons",
        required: true,
        columns: &[&[
            Field::text("sheet").optional(),
            Field::text("found").optional(),
            Field::text("means"),
            Field::text("unit").optional(),
            Field::text("value").optional(),
        ]],
    }],
};

/// What a row of a map is about.
enum Found {
    Nothing,
    /// Folded.
    Label(String),
    /// The first and the last of an area.
    Cells(Place, Place),
}

/// A row of a map.
pub struct Lesson {
    /// A kind or a sheet's name, folded; empty for every sheet.
    about: String,
    found: Found,
    /// Folded; empty if the row only gives a unit.
    means: String,
    unit: String,
    value: Option<Content>,
    /// The map's sheet, its cell that says what is meant, and what that cell holds.
    origin: (String, Place, String),
    /// What it is about, as typed.
    subject: String,
    /// The cell of its value, or else of its meaning.
    value_place: Place,
}

impl Reader {
    /// The rows of a map, which is called `name` in errors. None if the sheet has no header of one.
    pub fn map(&mut self, grid: &Grid, name: &str) -> Option<Vec<Lesson>> {
        let labels = Labels::of(&MAP);
        let key_of = |cell: &Cell| labels.columns(&MAP.tables[0]).get(cell.words()).map(|field| field.key);
        let is_header =
            |row: &Vec<Cell>| ["found", "means"].iter().all(|key| row.iter().any(|cell| key_of(cell) == Some(key)));
        let first = grid.rows.iter().take(50).position(is_header)?;
        let columns: Vec<_> =
            grid.rows[first].iter().filter_map(|cell| Some((key_of(cell)?, cell.place.column))).collect();
        let mut lessons = Vec::new();
        for at in first + 1..grid.rows.len() {
            let cell = |key| grid.cell(at, columns.iter().find(|(known, _)| *known == key)?.1);
            let [about, found, means, unit] =
                ["sheet", "found", "means", "unit"].map(|key| cell(key).map(Cell::shown).unwrap_or_default());
            let (place, value) =
                (cell("means").unwrap_or(&grid.rows[at][0]).place, cell("value").map(|cell| cell.content.clone()));
            if lessons.len() == MOST_LESSONS {
                self.error(name, place, &self.say("too_many_rows", &[("most", &MOST_LESSONS.to_string())]));
                break;
            }
            // A drafted row that was left unanswered teaches nothing.
            if (means.is_empty() && unit.is_empty()) || (found.is_empty() && value.is_none()) {
                continue;
            }
            let found = match area(&found) {
                Some((first, last)) => Found::Cells(first, last),
                None if found.is_empty() => Found::Nothing,
                None => Found::Label(fold(trimmed(&found))),
            };
            lessons.push(Lesson {
                about: fold(&about),
                found,
                means: fold(&means),
                unit,
                value,
                origin: (name.into(), place, means),
                subject: about,
                value_place: cell("value").map_or(place, |cell| cell.place),
            });
        }
        Some(lessons)
    }

    /// Notes the rows of a map that are about no kind and no sheet, and refuses a kind that does not exist.
    pub fn check_subjects(&mut self, map: &[Lesson], survey: &Survey, grids: &[Grid]) {
        let names: HashSet<_> = grids.iter().map(|grid| fold(&grid.name)).collect();
        let mut noted = HashSet::new();
        for lesson in map {
            let ((name, place, _), is_sheet) = (&lesson.origin, names.contains(&lesson.about));
            let kind = lesson.kind_of(&lesson.subject);
            let note = match &kind {
                Some(_) if lesson.about.is_empty() => self.say("kind_needs_sheet", &[]),
                Some(kind) if is_sheet && !lesson.passes_over(&lesson.subject) && survey.kind(kind).is_none() => {
                    self.error(name, lesson.value_place, &self.say("unknown_kind", &[("found", kind)]));
                    continue;
                }
                // An office's map has rows for the sheets of other workbooks, so only a near miss is worth a note.
                _ if is_sheet || lesson.about.is_empty() || survey.kind(&lesson.subject).is_some() => continue,
                _ => {
                    let sheets =
                        grids.iter().map(|grid| &*grid.name).filter(|_| !lesson.about.contains(char::is_numeric));
                    let Some(meant) = nearest(&lesson.subject, sheets).or(survey.nearest(&lesson.subject)) else {
                        continue;
                    };
                    self.say("unknown_subject", &[("found", &lesson.subject), ("nearest", meant)])
                }
            };
            self.notes.extend(noted.insert(&lesson.about).then(|| format!("{}: {note}", place.on(name))));
        }
    }

    /// Reports the rows of a map that mean nothing on any sheet that they are about.
    pub fn check_map(&mut self, map: &[Lesson], sheets: &[(&'static Form, &str)]) {
        for lesson in map
            .iter()
            .filter(|lesson| !lesson.means.is_empty() && !lesson.ignores() && !lesson.means_key(&MAP, "calculation"))
        {
            let mut forms =
                sheets.iter().filter(|(form, name)| lesson.is_about(form, name)).map(|(form, _)| *form).peekable();
            let is_known = |form: &'static Form| {
                let vocabulary = form.vocabulary();
                let mut scopes = vocabulary.tables.iter().map(|table| &table.scope).chain([&vocabulary.sheet]);
                scopes.any(|scope| lesson.term(form, scope).is_some())
                    || vocabulary.tables.iter().any(|table| lesson.means_key(form, table.form.key))
            };
            // A row for every sheet may be for a kind that this workbook lacks.
            if let Some(form) = forms.peek().copied().filter(|_| !forms.any(is_known)) {
                let (name, place, means) = &lesson.origin;
                let message = self.say("unknown_meaning", &[("found", means), ("kind", form.key)]);
                match lesson.about.is_empty() {
                    true => self.notes.push(format!("{}: {message}", place.on(name))),
                    false => self.error(name, *place, &message),
                }
            }
        }
    }
}

/// The area that `B7`, `$B$7` or `A1:H8` names. A label that reads as a cell, such as `P1`, is put in quotes.
fn area(text: &str) -> Option<(Place, Place)> {
    let cell = |text: &str| {
        let text = text.trim().replace('$', "");
        let (letters, digits) =
            text.split_at(text.find(|c: char| !c.is_ascii_uppercase()).filter(|at| (1..=2).contains(at))?);
        let column = letters.bytes().fold(0, |column, letter| 26 * column + u32::from(letter - b'A') + 1) - 1;
        Some(Place { row: digits.parse::<u32>().ok().filter(|_| !digits.starts_with('+'))?.checked_sub(1)?, column })
    };
    let (first, last) = text.split_once(':').unwrap_or((text, text));
    cell(first).zip(cell(last))
}

impl Lesson {
    pub(super) fn is_about(&self, form: &Form, sheet: &str) -> bool {
        self.about.is_empty()
            || self.about == fold(sheet)
            || self.about == fold(form.key)
            || form.texts.folded(form.key).contains(&self.about)
    }

    /// The kind that it gives to a sheet of this name.
    pub fn kind_of(&self, sheet: &str) -> Option<String> {
        let is_for_it = self.means_key(&MAP, "calculation") && self.about == fold(sheet);
        self.value.as_ref().filter(|_| is_for_it).map(Content::text)
    }

    /// Whether it says that a sheet of this name is no calculation.
    pub fn passes_over(&self, sheet: &str) -> bool {
        self.kind_of(sheet).is_some_and(|kind| MAP.is_label("ignore", &kind))
    }

    fn means_key(&self, form: &Form, key: &str) -> bool {
        self.means == fold(key) || form.texts.folded(key).contains(&self.means)
    }

    fn ignores(&self) -> bool {
        self.means_key(&MAP, "ignore")
    }

    fn covers(&self, place: Place) -> bool {
        matches!(self.found, Found::Cells(first, last) if (first.row..=last.row).contains(&place.row) && (first.column..=last.column).contains(&place.column))
    }

    fn is_labelled(&self, text: &str) -> bool {
        matches!(&self.found, Found::Label(label) if *label == fold(trimmed(text)))
    }

    /// What it means in a scope: by its key or our label, with its table's before it if need be.
    fn term(&self, form: &Form, scope: &'static Scope) -> Option<&'static Term> {
        let is_meant = |term: &&Term| {
            let names = Language::ALL.map(|language| fold(&term.name(form, language)));
            self.means == fold(&term.path()) || names.contains(&self.means)
        };
        let terms = || scope.terms.iter().filter(|term| term.role != Role::Other);
        let is_column =
            |term: &&Term| terms().all(|other| other.table == term.table) && self.means_key(form, term.field.key);
        terms().find(is_meant).or_else(|| terms().find(is_column)).or(self.ignores().then(|| scope.other()))
    }
}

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
