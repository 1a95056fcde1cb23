//! One sheet being read: its ledger, and what has been found wrong or doubtful so far.

use std::{collections::HashSet, rc::Rc};

use super::{
    Datasheet, Doubt, Lesson, Question, Record, Use,
    known::Known,
    ledger::Ledger,
    vocabulary::{Term, Vocabulary},
};
use crate::input::{Form, Grid, MOST_PROBLEMS, Place, Reader, grid::Cell};

/// Further doubts of a sheet are counted in one.
const MOST_DOUBTS: usize = 50;

/// A table that is none of the kind's.
pub(super) struct UnknownTable {
    pub place: Place,
    pub header: String,
    /// The table that it is most like, and a column that it lacks to be that.
    pub lacks: Option<&'static Term>,
}

pub(super) struct Page<'g> {
    pub reader: &'g mut Reader,
    pub grid: &'g Grid,
    pub form: &'static Form,
    pub known: Rc<Known>,
    pub vocabulary: &'static Vocabulary,
    /// The cell that names its kind.
    pub start: Option<Place>,
    /// The rows of the maps that are about this sheet.
    pub lessons: Vec<&'g Lesson>,
    pub sheet: Datasheet,
    /// Fields and tables that an error already speaks of, and that must not be reported as missing too.
    pub excused: Vec<&'static str>,
    pub unknown_tables: Vec<UnknownTable>,
    doubted: HashSet<(&'static str, Place)>,
    /// The first doubt that was not listed, and how many there are.
    unlisted: Option<(Place, usize)>,
}

impl<'g> Page<'g> {
    pub fn new(
        reader: &'g mut Reader,
        grid: &'g Grid,
        form: &'static Form,
        known: Rc<Known>,
        start: Option<Place>,
        map: &'g [Lesson],
    ) -> Self {
        let first = grid.rows.first().map(|row| row[0].place);
        let fields = Record { place: start.or(first).unwrap_or_default(), ..Record::default() };
        Self {
            lessons: map.iter().filter(|lesson| lesson.is_about(form, &grid.name)).collect(),
            sheet: Datasheet { name: grid.name.clone(), fields, ledger: Ledger::of(grid), ..Datasheet::default() },
            vocabulary: form.vocabulary(),
            excused: vec!["calculation"],
            doubted: HashSet::new(),
            unlisted: None,
            unknown_tables: Vec::new(),
            reader,
            grid,
            form,
            known,
            start,
        }
    }

    /// Our label of a key, or else the key.
    pub fn label<'k>(&self, key: &'k str) -> &'k str {
        self.form.texts.find(self.reader.language, key).unwrap_or(key)
    }

    pub fn name_of(&self, term: &Term) -> String {
        term.name(self.form, self.reader.language)
    }

    pub fn mark(&mut self, place: Place, taken_for: Use) {
        self.sheet.ledger.mark(self.grid, place, taken_for);
    }

    pub fn free(&self, row: usize) -> Vec<&'g Cell> {
        self.sheet.ledger.free(self.grid, row)
    }

    pub fn error(&mut self, place: Place, key: &str, arguments: &[(&str, &str)]) {
        self.refuse(place, &self.reader.say(key, arguments));
    }

    pub fn refuse(&mut self, place: Place, message: &str) {
        self.mark(place, Use::Reserved);
        self.reader.error(&self.grid.name, place, message);
    }

    /// Records a reservation, whose text is the reader's of the same key.
    pub fn doubt(&mut self, place: Place, key: &'static str, arguments: &[(&str, &str)]) {
        self.doubt_with(place, key, |page| page.reader.say(key, arguments));
    }

    pub fn doubt_with(&mut self, place: Place, key: &'static str, text: impl FnOnce(&Self) -> String) {
        if !self.doubted.insert((key, place)) {
            return;
        }
        if self.sheet.doubts.len() < MOST_DOUBTS {
            self.sheet.doubts.push(Doubt { key, place, text: text(self) });
        } else {
            self.unlisted.get_or_insert((place, 0)).1 += 1;
        }
    }

    pub fn has_doubted(&self, key: &'static str, place: Place) -> bool {
        self.doubted.contains(&(key, place))
    }

    /// Notes something that a map could settle.
    pub fn ask(&mut self, found: &str, place: Place, terms: impl Iterator<Item = &'static Term>) {
        let names = terms.map(|term| self.name_of(term)).collect::<indexmap::IndexSet<_>>();
        self.ask_among(found, place, names.into_iter().collect());
    }

    pub fn ask_among(&mut self, found: &str, place: Place, candidates: Vec<String>) {
        if self.sheet.questions.len() < MOST_PROBLEMS {
            self.sheet.questions.push(Question { found: found.into(), place, candidates });
        }
    }

    /// Whether an empty row lies above the filled one at this position.
    pub fn follows_gap(&self, at: usize) -> bool {
        at > 0 && self.grid.rows[at][0].place.row > self.grid.rows[at - 1][0].place.row + 1
    }

    pub fn into_sheet(mut self) -> Datasheet {
        if let Some((place, count)) = self.unlisted {
            let text = self.reader.say("more_doubts", &[("count", &count.to_string())]);
            self.sheet.doubts.push(Doubt { key: "more_doubts", place, text });
        }
        self.sheet.doubts.sort_by_key(|doubt| (doubt.key == "more_doubts", doubt.place));
        self.sheet
    }
}
