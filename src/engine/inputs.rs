//! The cells of a sheet's inputs, by their keys.

use std::{cell::RefCell, collections::HashMap};

use super::{Outcome, Stop};
use crate::{
    formula::{Builder, Expr},
    input::{Datum, Place, Record},
};

/// The cells of a sheet's fields, or of one row of a table.
pub struct Values<'g> {
    pub(super) record: &'g Record,
    pub(super) graph: &'g Builder,
    pub(super) cells: HashMap<&'static str, Expr<'g>>,
    pub(super) used: RefCell<Vec<&'static str>>,
}

impl<'g> Values<'g> {
    /// An optional field.
    pub fn find(&self, key: &'static str) -> Option<Expr<'g>> {
        self.used.borrow_mut().push(key);
        self.cells.get(key).copied()
    }

    /// A field that has been asked for before.
    pub fn used(&self, key: &str) -> Option<Expr<'g>> {
        self.cells.get(key).copied().filter(|_| self.used.borrow().contains(&key))
    }

    /// A field that is required or has a default.
    pub fn get(&self, key: &'static str) -> Expr<'g> {
        self.find(key).unwrap_or_else(|| self.graph.not_available())
    }

    /// A text, or the key of a choice; empty if it was not given.
    pub fn text(&self, key: &'static str) -> &'g str {
        self.find(key);
        self.record.text(key)
    }

    /// The same, without counting as a use of it.
    pub fn peek(&self, key: &str) -> &'g str {
        self.record.text(key)
    }

    /// Whether a number was typed as yes or no.
    pub fn is_yes_or_no(&self, key: &str) -> bool {
        self.record.entries.get(key).is_some_and(|entry| matches!(entry.datum, Datum::Flag(_)))
    }

    pub fn place(&self, key: &str) -> Place {
        self.record.place_of(key)
    }

    /// Whether this field took its default and nothing has asked for it.
    pub fn is_idle(&self, key: &str) -> bool {
        !self.used.borrow().contains(&key) && !self.is_ignored(key)
    }

    /// Whether the engineer filled this field in and nothing has asked for it.
    pub fn is_ignored(&self, key: &str) -> bool {
        !self.used.borrow().contains(&key) && self.record.entries.get(key).is_some_and(|entry| !entry.assumed)
    }
}

/// The cells of a whole sheet.
pub struct Inputs<'g> {
    pub(super) fields: Values<'g>,
    pub(super) tables: HashMap<&'static str, Vec<Values<'g>>>,
    /// The results of other sheets that its own formulas name.
    pub(super) references: HashMap<&'g str, Expr<'g>>,
    /// The errors that the calculation found besides the one that stopped it.
    pub more_errors: RefCell<Vec<Stop>>,
}

impl<'g> std::ops::Deref for Inputs<'g> {
    type Target = Values<'g>;
    fn deref(&self) -> &Values<'g> {
        &self.fields
    }
}

impl<'g> Inputs<'g> {
    /// The rows of a table; none if it was left out.
    pub fn rows(&self, key: &str) -> &[Values<'g>] {
        self.tables.get(key).map_or(&[], Vec::as_slice)
    }

    /// Stops with all of these errors, if there are any, so that one run shows them.
    pub fn refuse_all(&self, mut errors: Vec<Stop>) -> Outcome<()> {
        let Some(last) = errors.pop() else { return Ok(()) };
        self.more_errors.borrow_mut().append(&mut errors);
        Err(last)
    }
}
