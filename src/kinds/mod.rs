//! The kinds of calculation, by discipline. Each is a folder with its fields, its method, its texts and its words.

mod costs;
mod electrical;
mod general;
mod instruments;
mod lpg;
mod mechanical;
mod pipelines;
mod piping;
mod terms;
mod thermal;
mod usual;

use crate::engine::Calculation;

/// Every kind, in the order of the manual and of a blank form.
pub static KINDS: &[&Calculation] = &[
    &piping::fluid::FLUID,
    &pipelines::pipeline::PIPELINE,
    &pipelines::study::STUDY,
    &costs::life_cycle::LIFE_CYCLE,
    &piping::line::LINE,
    &piping::pump::PUMP,
    &piping::liquid_network::LIQUID_NETWORK,
    &mechanical::pipe_wall::PIPE_WALL,
    &instruments::control_valve::CONTROL_VALVE,
    &instruments::relief_valve::RELIEF_VALVE,
    &instruments::orifice::ORIFICE,
    &mechanical::tank_shell::TANK_SHELL,
    &thermal::tank::TANK,
    &thermal::insulation::INSULATION,
    &thermal::coil::COIL,
    &thermal::heater::HEATER,
    &mechanical::agitator::AGITATOR,
    &general::balance::BALANCE,
    &lpg::storage::LPG_STORAGE,
    &lpg::transfer::LPG_TRANSFER,
    &piping::gas_network::GAS_NETWORK,
    &mechanical::vessel::VESSEL,
    &lpg::fire_protection::FIRE_PROTECTION,
    &electrical::loads::ELECTRICAL,
    &general::decision::DECISION,
    &costs::take_off::TAKE_OFF,
    &costs::unit_prices::UNIT_PRICES,
    &costs::budget::BUDGET,
    &costs::schedule::SCHEDULE,
    &general::custom::CUSTOM,
    &general::notes::NOTES,
];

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
