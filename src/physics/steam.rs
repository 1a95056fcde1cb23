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
    let at = table(sheet, pressure, place)?;
    Ok(Steam {
        temperature: steps.result("steam_temperature", "T_s", Temperature, at("Tsat", 1, "K")),
        latent_heat: steps.result("latent_heat", "λ", LatentHeat, at("hfg", 2, "kJ/kg")),
    })
}

/// The temperature, density and viscosity of the dry vapour, from the same table: at 1 MPa absolute, 5.145 kg/m³ and
/// 0.01498 cP.
pub fn dry<'g>(sheet: &Sheet<'g>, pressure: Expr<'g>, place: Place) -> Outcome<[Expr<'g>; 3]> {
    let at = table(sheet, pressure, place)?;
    Ok([at("Tsat", 1, "K"), at("ρsat", 3, "kg/m3"), at("μsat", 4, "cP")])
}

/// Reads a column of the table at a pressure, under a name and in a unit.
fn table<'g>(
    sheet: &Sheet<'g>,
    pressure: Expr<'g>,
    place: Place,
) -> Outcome<impl Fn(&'static str, usize, &'static str) -> Expr<'g>> {
    sheet.cite("iapws");
    let (pressures, kilopascals) = (sheet.catalog(&STEAM, 0..1), pressure.in_unit("kPa"));
    let is_listed = kilopascals.at_least(pressures.smallest()).and(kilopascals.at_most(pressures.largest()));
    sheet.require(is_listed, place, "not_saturated", pressure)?;
    Ok(move |name, column, unit| {
        let values = sheet.catalog(&STEAM, column..column + 1);
        kilopascals.interpolate(pressures, values).with_unit(unit).shown_as(name, &[pressure])
    })
}
