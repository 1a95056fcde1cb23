//! The area that a load needs, and the standard orifice that has it. In mm², kg/h, L/min, kPa and cP.

use super::load::Load;
use crate::{
    catalog::RELIEF_ORIFICES,
    engine::{Inline, Outcome, Sheet, Steps},
    formula::Expr,
    kinds::instruments::fluid::Gas,
    physics::steam,
    units::{Quantity::*, WATER_DENSITY},
};

pub struct Size<'g> {
    pub required: Expr<'g>,
    pub letter: Expr<'g>,
    pub area: Expr<'g>,
    /// The area of the orifice that the sheet names.
    pub installed: Option<Expr<'g>>,
    /// The highest set pressure, above the atmosphere, at which the orifice is made.
    pub highest_set: Expr<'g>,
}

const SQUARE_INCH: f64 = 645.16;
/// The viscosity correction holds from this Reynolds number.
const SLOWEST: f64 = 80.0;
/// Steam's flow is critical up to this ratio of pressures, and its equation holds up to this pressure.
const STEAM_RATIO: f64 = 0.55;
const HIGHEST_STEAM: f64 = 22_057.0;

pub fn size<'g>(sheet: &Sheet<'g>, load: &Load<'g>, [inlet, outlet]: [Expr<'g>; 2]) -> Outcome<Size<'g>> {
    let usual = sheet.graph.number(if load.liquid.is_some() { 0.65 } else { 0.975 });
    let kd = sheet.inputs.find("kd").unwrap_or_else(|| sheet.estimate("kd", "K_d", Number, usual));
    load.liquid.inspect(|_| sheet.reserve_if(kd.above(0.85), "gas_coefficient_on_liquid"));
    let k = sheet.step("coefficient", "K", Number, kd * sheet.inputs.get("kb") * sheet.inputs.get("kc"));
    let (areas, letters) = (sheet.catalog(&RELIEF_ORIFICES, 1..2), sheet.catalog(&RELIEF_ORIFICES, 0..1));
    let first_enough =
        |too_small: Expr<'g>| ((too_small * 1.0).sum() + 1.0).min(RELIEF_ORIFICES.entries().len() as f64);
    let standard = |row, needed| {
        let area = areas.item(row).with_unit("in2").shown_as(sheet.text("next_size"), &[needed]);
        sheet.result("orifice_area", "A_o", SmallArea, area)
    };
    let (required, row, area) = if let Some([flow, density, viscosity]) = load.liquid {
        let gravity = density / sheet.graph.measure(WATER_DENSITY, "kg/m3");
        let (gravity, q) = (sheet.step("relative_density", "G", Number, gravity), flow.in_unit("L/min"));
        let thin = 11.78 * q * (gravity / (inlet - outlet).in_unit("kPa")).sqrt() / k;
        let thin = sheet.step("inviscid_area", "A_0", SmallArea, thin.with_unit("mm2"));
        // The correction depends on the orifice, so each is tried with its own.
        let reynolds = |area: Expr<'g>| 18_800.0 * q * gravity / (viscosity.in_unit("cP") * area.pow(0.5));
        let correction = |re: Expr<'g>| (1.0 + 170.0 / re).pow(0.5);
        let row = first_enough(areas.below(thin.in_unit("in2") * correction(reynolds(areas * SQUARE_INCH))));
        let area = standard(row, thin);
        let re = sheet.result("reynolds", "Re", Number, reynolds(area.in_unit("mm2")));
        sheet.reserve_if(re.below(SLOWEST), "too_viscous");
        (sheet.result("required_area", "A", SmallArea, thin * correction(re)), row, area)
    } else {
        let ratio = sheet.step("pressure_ratio", "r", Number, outlet / inlet);
        let is_steam = sheet.inputs.text("phase") == "steam";
        let [above, below] = if is_steam { of_steam(sheet, inlet, ratio)? } else { of_gas(sheet, ratio)? };
        let required = (load.mass.in_unit("kg/h") * above / (below * k * inlet.in_unit("kPa"))).with_unit("mm2");
        let required = sheet.result("required_area", "A", SmallArea, required);
        let row = first_enough(areas.below(required.in_unit("in2")));
        (required, row, standard(row, required))
    };
    let letter = sheet.result("letter", "", Text, letters.item(row).shown_as(sheet.text("catalog"), &[area]));
    let named = sheet.inputs.find("installed_letter").map(|letter| letter.position_in(letters));
    let installed = named.map(|row| sheet.result("installed_area", "A_i", SmallArea, areas.item(row).with_unit("in2")));
    let highest_set = sheet.catalog(&RELIEF_ORIFICES, 2..3).item(named.unwrap_or(row)).with_unit("psi");
    Ok(Size { required, letter, area, installed, highest_set })
}

/// What multiplies the mass flow, and what multiplies K·P₁.
fn of_gas<'g>(sheet: &Sheet<'g>, r: Expr<'g>) -> Outcome<[Expr<'g>; 2]> {
    let Gas { molar_mass, k, temperature, z } = Gas::of(sheet)?;
    let critical = sheet.step("critical_ratio", "r_c", Number, (2.0 / (k + 1.0)).pow(k / (k - 1.0)));
    let choked = 0.03948 * (k * (2.0 / (k + 1.0)).pow((k + 1.0) / (k - 1.0))).sqrt();
    let slower = (k / (k - 1.0) * (r.pow(2.0 / k) - r.pow(1.0 + 1.0 / k))).sqrt() / 17.9;
    let c = sheet.step("gas_coefficient", "C", Number, r.at_most(critical).then(choked, slower));
    sheet.warn_if(z.outside((0.8, 1.1)), "not_ideal");
    Ok([(temperature.in_unit("K") * z / molar_mass.in_unit("kg/kmol")).sqrt(), c])
}

fn of_steam<'g>(sheet: &Sheet<'g>, inlet: Expr<'g>, ratio: Expr<'g>) -> Outcome<[Expr<'g>; 2]> {
    let (p, superheat, place) = (inlet.in_unit("kPa"), sheet.inputs.get("ksh"), sheet.inputs.place("set_pressure"));
    sheet.require(p.at_most(HIGHEST_STEAM), place, "supercritical", "")?;
    let napier = p.at_most(10_339.0).then(1.0, (0.02764 * p - 1000.0) / (0.03324 * p - 1061.0));
    sheet.reserve_if(ratio.above(STEAM_RATIO), "subcritical_steam");
    if let Some(temperature) = sheet.inputs.find("temperature") {
        let saturation = steam::saturated(sheet, &Inline, inlet, place)?.temperature;
        let is_hot = (temperature - saturation).above(sheet.graph.measure(15.0, "K"));
        sheet.reserve_if(is_hot.and(superheat.at_least(1.0)), "superheated");
    }
    Ok([sheet.graph.number(190.5), superheat * sheet.step("napier", "K_N", Number, napier)])
}
