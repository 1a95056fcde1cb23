//! The steam or hot oil that heats a coil or a heater.

use super::weather;
use crate::{input::Field, language::Texts, units::Quantity::*};

pub static TEXTS: Texts = Texts::new(include_str!("medium.toml"), &[&weather::TEXTS]);

pub const MEDIUM: &[Field] = &[
    Field::new("steam_pressure", "p_s", PressureLevel),
    Field::new("oil_inlet_temperature", "T_1", Temperature).instead_of("steam_pressure"),
    Field::new("oil_outlet_temperature", "T_2", Temperature).optional(),
    Field::new("oil_specific_heat", "c_o", SpecificHeat).optional(),
];

/// The same, where there may be none.
pub const ANY_MEDIUM: &[Field] = &[MEDIUM[0].expected(), MEDIUM[1], MEDIUM[2], MEDIUM[3]];
