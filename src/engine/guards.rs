//! The conditions that a memoir must go on meeting, gathered by what they say.

use std::cell::RefCell;

use indexmap::IndexMap;

use crate::{
    document::{Breach, Guard},
    formula::Expr,
    units::Quantity::Flag,
};

/// A sheet's guards so far. Those that say the same are one, whatever the number of rows.
#[derive(Default)]
pub struct Guards<'g>(RefCell<IndexMap<(String, Breach), Expr<'g>>>);

impl<'g> Guards<'g> {
    pub fn add(&self, holds: Expr<'g>, breach: Breach, text: String) {
        self.0.borrow_mut().entry((text, breach)).and_modify(|all| *all = all.and(holds)).or_insert(holds);
    }

    pub fn finish(self) -> Vec<Guard> {
        let guard = |((text, breach), holds): (_, Expr)| Guard {
            text,
            holds: holds.graph().define("", Flag, holds).cell(),
            breach,
        };
        self.0.into_inner().into_iter().map(guard).collect()
    }
}
