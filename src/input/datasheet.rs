//! From a grid to a datasheet, in stages. Each cell is entered in a ledger as it is used, and none is left out of it.
//!
//! 1. `tables` and `statements` find the layout: headers with their rows, and labels with their values.
//! 2. `recognise` and `assign` say what each one means, by the form's labels, a map, and the kind's vocabulary.
//! 3. The kind rearranges the [`Draft`], where its trade has habits of its own.
//! 4. `settle` reads the values, and reports what is missing, doubtful or left over.

mod across;
mod assign;
mod draft;
mod header;
mod label;
pub(super) mod labels;
mod ledger;
mod leftovers;
mod lexicon;
mod map;
mod page;
mod recognise;
mod record;
mod rows;
mod settle;
mod shapes;
mod statements;
mod survey;
mod tables;
mod totals;
pub(super) mod vocabulary;

pub use draft::{Draft, Given, Row};
pub use ledger::Use;
pub use map::{Lesson, MAP};
pub(super) use recognise::Known;
pub use record::*;
pub use survey::{Heading, Survey, peek};
pub use vocabulary::{Dialect, Role};

use super::{Form, Grid, Place, Reader};
use page::Page;

impl Reader {
    /// Reads a sheet, recording its errors. `start` is the cell that names its kind, if one does.
    pub fn datasheet(&mut self, grid: &Grid, form: &'static Form, start: Option<Place>, map: &[Lesson]) -> Datasheet {
        let errors_before = self.errors.len();
        let mut draft = Draft::new(Page::new(self, grid, form, start, map));
        draft.page.pass_over_ignored();
        draft.find_tables_across();
        draft.find_lists_across();
        draft.find_tables();
        let statements = draft.page.statements();
        draft.assign(statements);
        draft.add_taught();
        (form.dialect.arrange)(&mut draft);
        let sheet = draft.settle();
        Datasheet { broken: self.errors.len() > errors_before, ..sheet }
    }

    /// A sheet that was left out, with its defaults.
    pub fn blank(&mut self, form: &'static Form) -> Datasheet {
        let (mut sheet, fields) = (Datasheet::default(), form.fields().collect::<Vec<_>>());
        self.add_defaults(form, &fields, &[], &mut sheet.fields);
        sheet
    }
}
