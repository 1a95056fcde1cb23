//! From a grid to a datasheet, in stages. Each cell is entered in a ledger as it is used, and none is left out of it.
//!
//! 1. `tables` and `statements` find the layout: headers with their rows, and labels with their values.
//! 2. `recognise` and `assign` say what each one means, by the form's labels, a map, and the kind's vocabulary.
//! 3. The kind rearranges the [`Draft`], where its trade has habits of its own.
//! 4. `settle` reads the values, and reports what is missing, doubtful or left over.

mod across;
mod assign;
mod cases;
mod design_limits;
mod draft;
mod free;
mod header;
mod known;
mod label;
pub(super) mod labels;
mod ledger;
mod leftovers;
mod lesson;
mod lexicon;
mod map;
mod page;
mod recognise;
mod record;
mod rows;
mod settle;
mod shapes;
pub mod spans;
mod statements;
mod survey;
mod tables;
mod totals;
pub(super) mod vocabulary;

use std::{collections::HashMap, rc::Rc};

use super::{Form, Grid, Place, Reader};
pub use draft::{Draft, Given, Row};
use known::Known;
pub use ledger::Use;
pub use lesson::{Lesson, MAP};
use page::Page;
pub use record::{Claim, Datasheet, Doubt, Entry, Question, Record, Said, SpareTable, Subject};
pub use survey::{Heading, Survey, peek};
pub use vocabulary::Role;

/// Turns a kind's own habits into plain inputs.
pub type Habits = fn(&mut Draft);

/// Reads the sheets of one workbook. It remembers what it has made of each text, since sheets repeat their labels.
#[derive(Default)]
pub struct Interpreter {
    map: Vec<Lesson>,
    known: HashMap<&'static str, Rc<Known>>,
}

impl Interpreter {
    pub fn new(map: Vec<Lesson>) -> Self {
        Self { map, ..Self::default() }
    }

    /// Reads a sheet, recording its errors. `start` is the cell that names its kind, if one does.
    pub fn datasheet(
        &mut self,
        reader: &mut Reader,
        grid: &Grid,
        form: &'static Form,
        habits: Option<Habits>,
        start: Option<Place>,
    ) -> Datasheet {
        let errors_before = reader.errors.len();
        let known = self.known.entry(form.key).or_insert_with(|| Known::of(form).into()).clone();
        let mut draft = Draft::new(Page::new(reader, grid, form, known, start, &self.map));
        draft.page.pass_over_ignored();
        draft.find_tables_across();
        draft.find_lists_across();
        draft.find_tables();
        let statements = draft.page.statements();
        draft.assign(statements);
        draft.add_taught();
        habits.inspect(|arrange| arrange(&mut draft));
        let sheet = draft.settle();
        Datasheet { broken: reader.errors.len() > errors_before, ..sheet }
    }
}

impl Reader {
    /// A sheet that was left out, with its defaults.
    pub fn blank(&mut self, form: &'static Form) -> Datasheet {
        let (mut sheet, fields) = (Datasheet::default(), form.fields().collect::<Vec<_>>());
        self.add_defaults(form, &fields, &[], &mut sheet.fields);
        sheet
    }
}
