//! The kinds of calculation, and the solving of a workbook's sheets in dependency order.

mod budget;
mod fluid;
mod inputs;
mod life_cycle;
mod line;
mod lookup;
mod pipeline;
mod piping;
mod project;
mod pump;
mod schedule;
mod sheet;
mod solve;
mod study;
mod table;

pub use project::{Overrides, PROJECT};
pub use solve::calculate;
pub use study::watch_searches;

use crate::{
    formula::Expr,
    input::{self, Form},
    language::Texts,
};
use sheet::{Outcome, Sheet};

/// The labels and messages that several kinds share.
static TERMS: Texts = Texts::new(include_str!("terms.toml"), &[&input::TEXTS]);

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
    Fluid(Box<fluid::Liquid<'g>>),
    Pipeline(Box<pipeline::Route<'g>>),
}

/// Every kind.
pub static KINDS: &[&Calculation] = &[
    &fluid::FLUID,
    &pipeline::PIPELINE,
    &study::STUDY,
    &life_cycle::LIFE_CYCLE,
    &line::LINE,
    &pump::PUMP,
    &budget::BUDGET,
    &schedule::SCHEDULE,
];
