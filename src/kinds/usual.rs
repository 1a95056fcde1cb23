//! What the sorts of value that several kinds ask for are like. A field names one with `like`.
//!
//! The ranges are wide on purpose: a warning that is often wrong is never read.

use crate::input::{AsTyped, Usual};

/// No gas in a plant is as viscous as this, in Pa s, and no liquid is thinner.
const THINNEST_LIQUID: f64 = 6e-5;

fn range(least: f64, typical: f64, most: f64, units: &'static str) -> Option<Usual> {
    Some(Usual { least, typical, most, units })
}

pub fn pipe_diameter(_: &AsTyped) -> Option<Usual> {
    range(2e-3, 0.1, 1.9, "in|mm|cm|m")
}

pub fn liquid_density(_: &AsTyped) -> Option<Usual> {
    range(300.0, 900.0, 1.4e4, "lb/ft3|kg/m3|g/cm3")
}

/// The viscosity beside it tells a liquid.
pub fn fluid_density(typed: &AsTyped) -> Option<Usual> {
    let beside = typed.beside;
    let viscosity = beside("viscosity").or_else(|| Some(beside("kinematic_viscosity")? * beside("density")?))?;
    liquid_density(typed).filter(|_| viscosity > THINNEST_LIQUID && beside("molar_mass").is_none())
}

pub fn gas_density(_: &AsTyped) -> Option<Usual> {
    range(5e-3, 2.0, 400.0, "kg/m3|lb/ft3")
}

pub fn gas_viscosity(_: &AsTyped) -> Option<Usual> {
    range(2e-6, 1.5e-5, 2e-4, "cP|Pa s")
}

/// A share that is most of the whole, as an efficiency is.
pub fn large_share(_: &AsTyped) -> Option<Usual> {
    range(0.0101, 0.7, 1e3, "")
}

/// 0.16 beside a form's own % sign is 0.16 %.
pub fn small_share(_: &AsTyped) -> Option<Usual> {
    range(0.0051, 0.1, 1e3, "")
}

/// A bare 1 is 100 %.
pub fn rate(typed: &AsTyped) -> Option<Usual> {
    range(0.0, 0.1, 0.999, "").filter(|_| typed.is_bare)
}

/// A rate of interest or of tax, which is never a fraction of one per cent.
pub fn whole_rate(typed: &AsTyped) -> Option<Usual> {
    rate(typed).or(small_share(typed))
}

/// A factor a little over one.
pub fn margin(_: &AsTyped) -> Option<Usual> {
    range(0.5, 1.2, 4.0, "")
}
