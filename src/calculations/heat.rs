//! What tanks and insulation share: heat leaving a surface to the open air.

use super::{TERMS, sheet::Sheet};
use crate::{formula::Expr, input::Field, language::Texts, units::Quantity::*};

pub static TEXTS: Texts = Texts::new(include_str!("heat.toml"), &[&TERMS]);

const STEFAN_BOLTZMANN: f64 = 5.670_374_419e-8;

pub const AIR_TEMPERATURE: Field = Field::new("air_temperature", "T_a", Temperature).between(180.0, 400.0);
pub const WIND: Field = Field::new("wind_speed", "V", Velocity).between(0.0, 100.0);
pub const EMISSIVITY: Field = Field::new("emissivity", "ε", Number).between(0.0, 1.0);
pub const WALL_THICKNESS: Field = Field::new("wall_thickness", "t_p", Thickness);
pub const WALL_CONDUCTIVITY: Field = Field::new("wall_conductivity", "k_p", Conductivity);

/// How many times the wind multiplies still-air convection.
pub fn wind_factor(speed: Expr) -> Expr {
    (1.0 + 1.28 * speed.in_unit("mph")).sqrt()
}

/// The customary fit for still air, c·ΔT^¼ in Btu/(h ft² °F).
pub fn still_air<'g>(c: Expr<'g>, difference: Expr<'g>) -> Expr<'g> {
    (c * difference.abs().in_unit("°F").pow(0.25)).with_unit("Btu/(h ft2 °F)")
}

impl<'g> Sheet<'g> {
    /// Emissivity times the Stefan-Boltzmann constant.
    pub fn radiance(&self) -> Expr<'g> {
        self.inputs.get("emissivity") * self.graph.constant("σ", Radiation, STEFAN_BOLTZMANN)
    }

    /// The radiation coefficient, factored so that it holds when both temperatures are equal.
    pub fn radiation(&self, surface: Expr<'g>, air: Expr<'g>) -> Expr<'g> {
        self.radiance() * (surface.pow(2.0) + air.pow(2.0)) * (surface + air)
    }
}
