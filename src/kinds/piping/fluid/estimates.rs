//! Properties of a petroleum fraction from its API gravity and Watson K, at 100 and 210 °F.

use super::property::{CONDUCTIVITY, GRAVITY, HEAT, Points, Property, VISCOSITY};
use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::Expr,
    units::{Quantity::*, WATER_DENSITY},
};

/// The Watson K at which the correction of the specific heat vanishes.
const TYPICAL_K: f64 = 11.8;
/// Where Abbott's equations were fitted: Watson K, and viscosity at 100 °F in cSt.
const ABBOTT_K: (f64, f64) = (10.0, 12.5);
const ABBOTT_VISCOSITY: (f64, f64) = (0.5, 2000.0);

pub fn is_possible(sheet: &Sheet, property: Property) -> bool {
    sheet.inputs.find("api_gravity").is_some()
        && (property.key != VISCOSITY.key || sheet.inputs.find("watson_k").is_some())
}

/// Two estimated points of a property, which the sheet marks as estimates.
pub fn points<'g>(sheet: &Sheet<'g>, property: Property) -> Outcome<Points<'g>> {
    let api = sheet.inputs.get("api_gravity");
    let caution = format!("estimate_of_{}", property.key);
    if property.key == VISCOSITY.key {
        sheet.reserve(&caution, "")
    } else {
        sheet.warn(&caution)
    }
    let gravity = || sheet.step("standard_gravity", "SG_60", SpecificGravity, 141.5 / (131.5 + api));
    let fahrenheit = [100.0, 210.0].map(|degrees| sheet.graph.number(degrees));
    let values = match property.key {
        key if key == GRAVITY.key => {
            // The expansion of fuel oils in the petroleum measurement tables, per °F.
            let gravity = gravity();
            let density = gravity * WATER_DENSITY;
            let expansion = sheet.step("expansion", "α", Number, 103.872 / density.pow(2.0) + 0.2701 / density);
            fahrenheit.map(|t| gravity * (1.0 - expansion * (t - 60.0)))
        }
        key if key == HEAT.key => {
            let typical = || sheet.step("typical_k", "K_W", Number, sheet.graph.number(TYPICAL_K));
            let (s, k) = (gravity(), sheet.inputs.find("watson_k").unwrap_or_else(typical));
            let watson_nelson = |t| (0.6811 - 0.308 * s + (0.000815 - 0.000306 * s) * t) * (0.055 * k + 0.35);
            fahrenheit.map(|t| watson_nelson(t).with_unit("Btu/(lb °F)"))
        }
        key if key == CONDUCTIVITY.key => {
            let gravity = gravity();
            fahrenheit.map(|t| (0.0677 * (1.0 - 0.0003 * (t - 32.0)) / gravity).with_unit("Btu/(h ft °F)"))
        }
        _ => abbott(sheet, api, sheet.inputs.get("watson_k"))?,
    };
    let point = |(label, (t, value)): (&'static str, (Expr<'g>, Expr<'g>))| {
        ((t + 459.67).with_unit("°R"), sheet.step(label, property.symbol, property.quantity, value))
    };
    Ok(["at_100", "at_210"].into_iter().zip(fahrenheit.into_iter().zip(values)).map(point).collect())
}

/// Abbott, Kaufmann and Domash (1971).
fn abbott<'g>(sheet: &Sheet<'g>, a: Expr<'g>, k: Expr<'g>) -> Outcome<[Expr<'g>; 2]> {
    let (a2, k2) = (a.pow(2.0), k.pow(2.0));
    let poles = [a + 50.3642 - 4.78231 * k, a + 26.786 - 2.6296 * k];
    let cold = 4.39371 - 1.94733 * k + 0.12769 * k2 + 3.2629e-4 * a2 - 0.0118246 * k * a
        + (0.171617 * k2 + 10.9943 * a + 0.0950663 * a2 - 0.860218 * k * a) / poles[0];
    let hot = 5.13447e-4 * a2 - 0.463634 - 0.166532 * a - 0.00848995 * k * a
        + (0.080325 * k + 1.24899 * a + 0.19768 * a2) / poles[1];
    let thinnest = hot.ten_to() + sheet.inputs.get("walther_offset");
    let is_sound = poles[0].min(poles[1]).at_least(1.0).and(cold.at_most(8.0)).and(thinnest.above(1.0));
    sheet.require(is_sound, sheet.inputs.place("watson_k"), "no_estimate", "")?;
    let [cold, hot] = [("log_at_100", "y_1", cold), ("log_at_210", "y_2", hot)]
        .map(|(key, symbol, log)| sheet.step(key, symbol, Number, log).ten_to());
    sheet.warn_if(k.outside(ABBOTT_K).or(cold.outside(ABBOTT_VISCOSITY)), "beyond_abbott");
    Ok([cold, hot].map(|viscosity| viscosity.with_unit("cSt")))
}
