//! Maps: what an office calls things, taught once. A row says what a label or a cell means, or gives what a sheet lacks.

use std::collections::HashSet;

use super::{
    Role, Survey,
    label::trimmed,
    labels::Labels,
    vocabulary::{Scope, Term},
};
use crate::{
    input::{
        Field, Form, Grid, Place, Reader, TEXTS, TableForm,
        grid::{Cell, Content},
    },
    language::{Language, fold, nearest},
};

const MOST_LESSONS: usize = 2000;
/// The form of a sheet that is a map.
pub static MAP: Form = Form {
    key: "map",
    texts: &TEXTS,
    words: &[],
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
pub(super) enum Found {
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
    pub(super) found: Found,
    /// Folded; empty if the row only gives a unit.
    means: String,
    pub(super) unit: String,
    pub(super) value: Option<Content>,
    /// The map's sheet, its cell that says what is meant, and what that cell holds.
    pub(super) origin: (String, Place, String),
    /// What it is about, as typed.
    subject: String,
    /// The cell of its value, or else of its meaning.
    pub(super) value_place: Place,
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

    /// The text that it gives a field of a sheet that the workbook lacks.
    pub fn text_for(&self, form: &Form, key: &str) -> Option<String> {
        self.value
            .as_ref()
            .filter(|_| self.is_about(form, "") && self.means_key(form, key))
            .map(|content| content.text())
    }

    pub(super) fn means_key(&self, form: &Form, key: &str) -> bool {
        self.means == fold(key) || form.texts.folded(key).contains(&self.means)
    }

    pub(super) fn ignores(&self) -> bool {
        self.means_key(&MAP, "ignore")
    }

    pub(super) fn covers(&self, place: Place) -> bool {
        matches!(self.found, Found::Cells(first, last) if (first.row..=last.row).contains(&place.row) && (first.column..=last.column).contains(&place.column))
    }

    pub(super) fn is_labelled(&self, text: &str) -> bool {
        matches!(&self.found, Found::Label(label) if *label == fold(trimmed(text)))
    }

    /// What it means in a scope: by its key or our label, with its table's before it if need be.
    pub(super) fn term(&self, form: &Form, scope: &'static Scope) -> Option<&'static Term> {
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
