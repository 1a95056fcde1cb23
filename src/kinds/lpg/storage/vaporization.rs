//! What the tanks vaporize by themselves, and whether a vaporizer must make up for it.

use super::tanks::Tanks;
use crate::{
    catalog::{LPG_VAPOR_PRESSURES, WETTED_SHARES},
    engine::{Sheet, Steps},
    formula::{Expr, Relation::AtLeast},
    units::{Quantity::*, STANDARD_ATMOSPHERE},
};

/// The share of propane in each column of the table of vapour pressures.
const PROPANE: [f64; 5] = [0.0, 0.3, 0.5, 0.7, 1.0];

/// In W/(m² K), above ground and buried: half as much again as the usual figures.
const MOST_U: (f64, f64) = (21.0, 12.0);
/// In kJ/kg. Propane and butane have more up to 50 °C.
const LEAST_LATENT_HEAT: f64 = 280.0;

pub fn check<'g>(sheet: &Sheet<'g>, tanks: Tanks<'g>, demand: Expr<'g>) {
    let [least, u, air, liquid, latent] =
        sheet.given(["min_fill", "tank_u", "air_temperature", "liquid_temperature", "latent_heat"]);
    sheet.section("vaporization_section");
    let has_pressure = sheet.inputs.find("propane_fraction").map(|fraction| has_pressure(sheet, fraction));
    let [fills, shares] = [0, 1].map(|column| sheet.catalog(&WETTED_SHARES, column..column + 1));
    let wetted = least.interpolate(fills, shares).shown_as(sheet.text("interpolated"), &[least]);
    let wetted = sheet.step("wetted_share", "a", Number, wetted);
    sheet.warn_if(least.below(fills.smallest()).or(least.above(fills.largest())), "beyond_wetted");
    let area = sheet.result("total_tank_area", "A", Area, tanks.count * tanks.area);
    let by_heat = wetted * area * u * (air - liquid).max(0.0) / latent;
    let natural =
        sheet.result("natural_vaporization", "W_0", MassFlow, has_pressure.map_or(by_heat, |it| it.then(by_heat, 0.0)));
    if sheet.decide(natural.above(0.0)) {
        sheet.result("tanks_for_natural_vaporization", "n_0", Count, (tanks.count * demand / natural).round_up());
    }
    sheet.warn_if(air.at_most(liquid), "no_natural_vaporization");
    let needs = sheet.result("needs_vaporizer", "", Flag, demand.above(natural));
    let vaporizer = sheet.inputs.find("vaporizer_capacity");
    let supply =
        vaporizer.map_or(natural, |capacity| sheet.step("vapor_supply", "W_s", MassFlow, capacity.max(natural)));
    let suffices = natural.at_least(demand);
    let is_relied_on = vaporizer.map_or(suffices, |capacity| suffices.and(capacity.below(demand)));
    if has_pressure.is_none() && vaporizer.is_none() {
        sheet.check_unverified("vaporizer", supply, AtLeast, demand, "no_propane_fraction");
    } else {
        sheet.check("vaporizer", supply, AtLeast, demand);
        has_pressure.is_none().then(|| sheet.reserve_if(is_relied_on, "no_propane_fraction"));
    }
    sheet.reserve_if(is_relied_on.and(least.below(fills.smallest())), "less_wetted");
    let most_u = if sheet.inputs.text("placement") == "buried" { MOST_U.1 } else { MOST_U.0 };
    let is_generous = u.in_unit("W/(m2 K)").above(most_u).or(latent.in_unit("kJ/kg").below(LEAST_LATENT_HEAT));
    sheet.reserve_if(is_relied_on.and(is_generous), "generous_vaporization");
    let conclusion = if needs.is_true() { "forced_conclusion" } else { "natural_conclusion" };
    sheet.conclude(conclusion, &[("natural", natural), ("demand", demand)]);
}

/// Whether the liquid, once evaporation has cooled it, still gives the service pressure.
fn has_pressure<'g>(sheet: &Sheet<'g>, fraction: Expr<'g>) -> Expr<'g> {
    let [air, liquid, service] = sheet.given(["air_temperature", "liquid_temperature", "service_pressure"]);
    let (table, column) =
        (sheet.working_table("mixtures", PROPANE.len()), |at: usize| sheet.catalog(&LPG_VAPOR_PRESSURES, at..at + 1));
    let fahrenheit = |temperature: Expr<'g>| temperature.in_unit("°R") - 459.67;
    for (position, share) in PROPANE.into_iter().enumerate() {
        table.row(position).fixed("propane_fraction", "x", Number, share);
        for (key, temperature) in [("gauge_psi", air), ("liquid_psi", liquid)] {
            let gauge = fahrenheit(temperature).interpolate(column(0), column(position + 1));
            table.row(position).result(key, "p", Number, gauge.shown_as(sheet.text("interpolated"), &[temperature]));
        }
    }
    let gauge = |key| fraction.interpolate(table.column("propane_fraction"), table.column(key));
    let sea_level = sheet.graph.measure(STANDARD_ATMOSPHERE, "Pa");
    let at = |key, temperature| {
        (gauge(key).with_unit("psi") + sea_level).shown_as(sheet.text("interpolated"), &[fraction, temperature])
    };
    sheet.result("vapor_pressure", "p_v", AbsolutePressure, at("gauge_psi", air));
    sheet.warn_if(fahrenheit(air).above(column(0).largest()).or(gauge("gauge_psi").below(5.0)), "beyond_mixtures");
    let cooled = sheet.result("liquid_vapor_pressure", "p_L", PressureLevel, at("liquid_psi", liquid));
    // The table holds no vacuum, so its lowest figure proves nothing, even at altitude.
    let has_pressure = sheet.step("has_pressure", "", Flag, cooled.at_least(service).and(cooled.above(sea_level)));
    sheet.warn_if(has_pressure.is_false(), "no_service_pressure");
    has_pressure
}
