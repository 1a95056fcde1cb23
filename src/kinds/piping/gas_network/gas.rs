//! The network's gas, by its own properties or as a mixture of propane and butane.

use crate::{
    engine::{Sheet, Steps},
    formula::Expr,
    physics::renouard::AIR,
    units::Quantity::{self, *},
};

/// The vapour pressures of butane and propane at 60 °F, in psi absolute (Cepeda Morales, 2014).
const BOILING: (f64, f64) = (26.2, 107.7);

/// They are this many times higher at some 27 °C.
const WARM: f64 = 1.4;

/// At standard conditions.
pub struct Properties<'g> {
    pub relative_density: Expr<'g>,
    /// None unless it was given, or follows from the mixture.
    pub density: Option<Expr<'g>>,
    pub heating_value: Option<Expr<'g>>,
}

impl<'g> Properties<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Self {
        let propane = sheet.inputs.find("propane_fraction");
        let property = |key, symbol, quantity: Quantity, (butane, pure): (f64, f64), unit| {
            sheet.inputs.find(key).or_else(|| {
                let mixed = butane * (1.0 - propane?) + pure * propane?;
                Some(sheet.result(
                    key,
                    symbol,
                    quantity,
                    if quantity == Number { mixed } else { mixed.with_unit(unit) },
                ))
            })
        };
        if let Some(x) = propane {
            let dew = (1.0 / ((1.0 - x) / BOILING.0 + x / BOILING.1)).with_unit("psi");
            sheet.warn_if(sheet.inputs.get("supply_pressure").above(dew), "may_condense");
            sheet.reserve_if(sheet.inputs.get("supply_pressure").above(WARM * dew), "condenses");
        }
        let relative = property("relative_density", "s", Number, (1.44, 1.16), "");
        if let Some((s, heat)) = relative.zip(sheet.inputs.find("heating_value")) {
            // A line above hydrogen, methane, propane and butane.
            sheet.reserve_if(heat.in_unit("MJ/m3").above(12.0 + 80.0 * s), "too_rich");
        }
        Self {
            relative_density: relative.unwrap_or(sheet.graph.not_available()),
            density: property("gas_density", "ρ", Density, (2.55, 1.9), "kg/m3"),
            heating_value: property("heating_value", "PC", HeatingValue, (120.97, 93.37), "MJ/m3"),
        }
    }

    /// The density, or else an estimate. LPG weighs more than its corrected relative density tells.
    pub fn density_or_estimate(&self, sheet: &Sheet<'g>) -> Expr<'g> {
        let s = self.relative_density;
        let estimate = || (AIR * s).max(2.32 * s - 0.79).with_unit("kg/m3");
        self.density.unwrap_or_else(|| sheet.step("estimated_density", "ρ", Density, estimate()))
    }
}
