//! The kinds of calculation, and the solving of a workbook's sheets in dependency order.

mod budget;
mod inputs;
mod line;
mod piping;
mod project;
mod pump;
mod schedule;
mod sheet;
mod solve;
mod table;

pub use project::{Overrides, PROJECT};
pub use solve::calculate;

use crate::{formula::Expr, input::Form};
use sheet::{Outcome, Sheet};

/// A kind of sheet: what it asks for and what it does with it.
pub struct Calculation {
    pub form: Form,
    run: for<'g> fn(&Sheet<'g>) -> Outcome<()>,
}

/// What a sheet offers to the sheets that name it by its tag.
#[derive(Clone)]
enum Export<'g> {
    /// Each group's name and subtotal.
    Budget(Vec<(&'g str, Expr<'g>)>),
}

/// Every kind.
pub static KINDS: &[&Calculation] = &[&line::LINE, &pump::PUMP, &budget::BUDGET, &schedule::SCHEDULE];
