//! Saturated steam.

use crate::{
    catalog::STEAM,
    engine::{Outcome, Sheet, Steps},
    formula::Expr,
    input::Place,
    units::Quantity::*,
};

/// Saturated steam.
#[derive(Clone, Copy)]
pub struct Steam<'g> {
    pub temperature: Expr<'g>,
    pub latent_heat: Expr<'g>,
}

/// Its temperature and latent heat at a pressure, interpolated in a table computed from IAPWS-IF97 to within 0.1 %.
///
/// A pressure outside the table stops the calculation at `place`. At 1 MPa absolute it gives 453.04 K and 2014 kJ/kg;
/// `tests/program/thermal.rs` holds the whole range to another implementation.
pub fn saturated<'g>(
    sheet: &Sheet<'g>,
    steps: &impl Steps<'g>,
    pressure: Expr<'g>,
    place: Place,
) -> Outcome<Steam<'g>> {
    sheet.cite("iapws");
    let (column, kilopascals) = (|at: usize| sheet.catalog(&STEAM, at..at + 1), pressure.in_unit("kPa"));
    let is_off = kilopascals.below(column(0).smallest()).or(kilopascals.above(column(0).largest()));
    if is_off.is_true() {
        return sheet.stop(place, "not_saturated", &sheet.show(pressure));
    }
    sheet.warn_if(is_off, "off_saturation");
    let at =
        |name, values, unit| kilopascals.interpolate(column(0), values).with_unit(unit).shown_as(name, &[pressure]);
    Ok(Steam {
        temperature: steps.result("steam_temperature", "T_s", Temperature, at("Tsat", column(1), "K")),
        latent_heat: steps.result("latent_heat", "λ", LatentHeat, at("hfg", column(2), "kJ/kg")),
    })
}
