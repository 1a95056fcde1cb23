//! Stopping a calculation, and telling the memoir when it would stop.
//!
//! A Rust `if` on a value is settled for good when the memoir is written. Each one must be declared here, so that the
//! memoir knows when a value typed over would have settled it otherwise.

use super::{Outcome, Sheet};
use crate::{
    document::{Block, Breach},
    formula::{Expr, Value},
    input::{self, Place},
    language::fill,
};

/// What a message names: a text, or a cell that is printed only if the message is.
pub trait Found<'g>: Copy {
    fn shown(self, sheet: &Sheet<'g>) -> String;

    /// How the memoir names it, where a figure would go stale.
    fn lasting(&self) -> &str {
        "…"
    }
}

impl<'g> Found<'g> for &str {
    fn shown(self, _: &Sheet<'g>) -> String {
        self.into()
    }

    fn lasting(&self) -> &str {
        self
    }
}

impl<'g> Found<'g> for Expr<'g> {
    fn shown(self, sheet: &Sheet<'g>) -> String {
        sheet.show(self)
    }
}

impl<'g> Sheet<'g> {
    /// Stops with the message `key` unless a condition holds. The memoir turns invalid when it no longer does.
    pub fn require(&self, holds: Expr<'g>, place: Place, key: &str, found: impl Found<'g>) -> Outcome<()> {
        if !holds.is_true() {
            return self.stop(place, key, &found.shown(self));
        }
        self.guards.add(holds, Breach::Invalid, fill(self.text(key), &[("found", found.lasting())]));
        Ok(())
    }

    /// Has the memoir ask for a new build, with the text `key`, once a condition comes to hold.
    pub fn rebuild_if(&self, condition: Expr<'g>, key: &str) {
        self.guards.add(condition.is_false(), Breach::Stale, self.text(key).into());
    }

    /// Whether a condition holds, to choose what to write by. The memoir asks for a new build if it turns.
    pub fn decide(&self, condition: Expr<'g>) -> bool {
        self.rebuild_if(if condition.is_true() { condition.is_false() } else { condition }, "other_case");
        condition.is_true()
    }

    /// A field's value as a number of rows.
    pub fn rows_by(&self, key: &'static str) -> usize {
        let (count, text) = (self.inputs.get(key), fill(self.text("needs_rebuild"), &[("found", self.text(key))]));
        self.guards.add(count.equals(count.number()), Breach::Stale, text);
        count.number() as usize
    }

    /// Stops the calculation with a message about a cell, for a reason that no number typed over could change.
    pub fn stop<T>(&self, place: Place, key: &str, found: &str) -> Outcome<T> {
        Err((place, fill(self.text(key), &[("found", found)])))
    }

    /// Stops at the first result that has no value.
    pub fn ensure_values(&self) -> Outcome<()> {
        let (chapter, graph) = (self.chapter.borrow(), self.graph.graph());
        let is_error = |cell| *graph.value(cell) == Value::Error && !chapter.own.has_errors;
        let failed = chapter.blocks.iter().find_map(|block| match block {
            Block::Step(step) => is_error(step.cell).then_some(step.label),
            Block::Table(table) => table
                .columns
                .iter()
                .find(|column| column.cells.iter().flatten().any(|cell| is_error(*cell)))
                .map(|column| &*column.label),
            _ => None,
        });
        failed.map_or(Ok(()), |label| {
            Err((self.inputs.place(""), input::TEXTS.with(self.language, "no_value", &[("label", label)])))
        })
    }
}
