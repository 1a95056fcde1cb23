//! The kinds of calculation, and the solving of a workbook's sheets in dependency order.

mod accepted;
mod agitator;
mod balance;
mod budget;
mod coil;
mod decision;
mod drawing;
mod electrical;
mod fire_protection;
mod fluid;
mod gas_network;
mod heat;
mod inputs;
mod insulation;
mod life_cycle;
mod line;
mod lookup;
mod lpg_storage;
mod lpg_transfer;
mod notes;
mod pipeline;
mod piping;
mod project;
mod pump;
mod schedule;
mod sheet;
mod solve;
mod spans;
mod study;
mod table;
mod tank;
mod vessel;

pub use project::{Overrides, PROJECT};
pub use solve::{Account, Teaching, account, calculate};
pub use study::watch_searches;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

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
    &tank::TANK,
    &insulation::INSULATION,
    &coil::COIL,
    &agitator::AGITATOR,
    &balance::BALANCE,
    &lpg_storage::LPG_STORAGE,
    &lpg_transfer::LPG_TRANSFER,
    &gas_network::GAS_NETWORK,
    &vessel::VESSEL,
    &fire_protection::FIRE_PROTECTION,
    &electrical::ELECTRICAL,
    &decision::DECISION,
    &budget::BUDGET,
    &schedule::SCHEDULE,
    &notes::NOTES,
];

/// What identifies a name that the engineer made up: its words, whatever their case and accents.
fn name_key(name: &str) -> String {
    let letters = name.nfkd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase);
    letters.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn every_kind_says_what_it_does_not_cover() {
    for (kind, language) in KINDS.iter().flat_map(|kind| crate::language::Language::ALL.map(|one| (kind, one))) {
        let text = kind.form.texts.find(language, "not_covered").unwrap_or_default();
        let is_own = |other: &&Calculation| {
            other.form.key == kind.form.key || other.form.texts.find(language, "not_covered") != Some(text)
        };
        assert!(!text.is_empty() && KINDS.iter().all(is_own), "{}", kind.form.key);
    }
}
