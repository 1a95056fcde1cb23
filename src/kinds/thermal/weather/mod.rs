//! The fields of heat leaving a surface to the open air.

use crate::{input::Field, kinds::terms::TERMS, language::Texts, units::Quantity::*};

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

pub const AIR_TEMPERATURE: Field = Field::new("air_temperature", "T_a", Temperature).between(180.0, 400.0);
pub const WIND: Field = Field::new("wind_speed", "V", Velocity).between(0.0, 100.0);
pub const EMISSIVITY: Field = Field::new("emissivity", "ε", Number).between(0.0, 1.0);
pub const WALL_THICKNESS: Field = Field::new("wall_thickness", "t_p", Thickness);
pub const WALL_CONDUCTIVITY: Field = Field::new("wall_conductivity", "k_p", Conductivity);
