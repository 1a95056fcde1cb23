//! What each cell of a workbook was taken for, and what a map could settle.

use super::{PROJECT, read::Workbook};
use crate::{
    input::{Datasheet, Form, Grid, Place, Reader, Use},
    language::Language,
};

/// How a workbook was read.
pub struct Account {
    pub language: Language,
    pub sheets: Vec<SheetAccount>,
    /// The names of the sheets that have no kind.
    pub unread: Vec<String>,
}

/// How one sheet was read.
pub struct SheetAccount {
    pub name: String,
    pub form: &'static Form,
    /// Each filled cell: its place, its text, and what it was taken for, in words and as such.
    pub cells: Vec<(Place, String, String, Use)>,
    /// The label or cell found, which is empty for a missing field; its place; and what it may mean.
    pub questions: Vec<(String, Place, Vec<String>)>,
}

impl Account {
    pub(super) fn of(workbook: Option<&Workbook>, grids: &[Grid], language: Option<Language>) -> Self {
        let is_candidate = |grid: &&Grid| !grid.name.starts_with('»') && grid.rows.is_empty();
        let unread = grids.iter().filter(is_candidate).map(|grid| grid.name.clone()).collect();
        let Some(workbook) = workbook else {
            return Self { language: language.unwrap_or(Language::Spanish), sheets: Vec::new(), unread };
        };
        let jobs = workbook.jobs.iter().filter_map(|job| Some((&job.kind?.form, &job.data)));
        let read: std::collections::HashMap<_, _> =
            jobs.chain([(&PROJECT, &workbook.project)]).map(|(form, data)| (&data.name, (form, data))).collect();
        let sheet =
            |grid: &Grid| read.get(&grid.name).map(|(form, data)| SheetAccount::of(&workbook.reader, form, data, grid));
        Self { language: workbook.reader.language, sheets: grids.iter().filter_map(sheet).collect(), unread }
    }
}

impl SheetAccount {
    fn of(reader: &Reader, form: &'static Form, data: &Datasheet, grid: &Grid) -> Self {
        let named = |key, table, field| reader.say(key, &[("name", &form.name_of(reader.language, table, field))]);
        let meaning = |taken_for| match taken_for {
            Use::Input(table, field) => named("as_input", table, field),
            Use::Compared(table, field) => named("as_compared", table, field),
            Use::Title => reader.say("as_title", &[]),
            Use::Label => reader.say("as_label", &[]),
            Use::Unit => reader.say("as_unit", &[]),
            Use::Note => reader.say("as_note", &[]),
            Use::Own => reader.say("as_own", &[]),
            Use::Other => reader.say("as_other", &[]),
            Use::Ignored => reader.say("as_ignored", &[]),
            Use::Reserved | Use::Free | Use::Held => reader.say("as_reserved", &[]),
        };
        let cells =
            data.ledger.cells(grid).map(|(cell, taken_for)| (cell.place, cell.shown(), meaning(taken_for), taken_for));
        let mut questions: Vec<_> = data
            .questions
            .iter()
            .map(|question| (question.found.clone(), question.place, question.candidates.clone()))
            .collect();
        questions.sort_by_key(|(found, place, _)| (found.is_empty(), *place));
        Self { name: data.name.clone(), form, cells: cells.collect(), questions }
    }
}
