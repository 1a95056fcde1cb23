//! What the valve must pass, by the cause of the overpressure.

use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::Expr,
    kinds::instruments::fluid,
    units::Quantity::*,
};

pub struct Load<'g> {
    pub mass: Expr<'g>,
    /// The flow, density and viscosity, if it is a liquid.
    pub liquid: Option<[Expr<'g>; 3]>,
}

/// API 521 takes no lower latent heat than this, in kJ/kg, near the critical point.
const LEAST_LATENT_HEAT: f64 = 115.0;

pub fn of<'g>(sheet: &Sheet<'g>) -> Outcome<Load<'g>> {
    let (inputs, scenario) = (&sheet.inputs, sheet.inputs.text("scenario"));
    let liquid = (inputs.text("phase") == "liquid").then(|| fluid::liquid(sheet)).transpose()?;
    let by_volume = inputs.find("flow").filter(|_| scenario == "given");
    let mass = match (scenario, by_volume, liquid) {
        ("fire", _, Some(_)) => return sheet.stop(inputs.place("phase"), "fire_boils", ""),
        ("expansion", _, None) => return sheet.stop(inputs.place("phase"), "liquid_expands", ""),
        ("fire", ..) => fire(sheet)?,
        ("expansion", ..) => sheet.need("expansion")? * sheet.need("heat_input")? / sheet.need("specific_heat")?,
        (_, Some(flow), Some((density, _))) => flow * density,
        (_, Some(_), None) => return sheet.stop(inputs.place("flow"), "gas_by_mass", ""),
        _ => sheet.need("mass_flow")?,
    };
    if scenario == "given" && ["wetted_area", "heat_input", "tank_area"].iter().any(|key| inputs.find(key).is_some()) {
        sheet.reserve("other_scenario", "");
    }
    let typed = inputs.find("mass_flow").or(liquid.zip(inputs.find("flow")).map(|((density, _), flow)| flow * density));
    let mass = sheet.result("mass_flow", "W", MassFlow, mass);
    if let Some(typed) = typed.filter(|_| scenario != "given") {
        sheet.reserve_if((typed / mass - 1.0).abs().above(0.02), "other_load");
    }
    let flow = |density| by_volume.unwrap_or_else(|| sheet.result("flow", "Q", Flow, mass / density));
    Ok(Load { mass, liquid: liquid.map(|(density, viscosity)| [flow(density), density, viscosity]) })
}

fn fire<'g>(sheet: &Sheet<'g>) -> Outcome<Expr<'g>> {
    let (area, latent) = (sheet.need("wetted_area")?, sheet.need("latent_heat")?);
    let [drainage, environment] = sheet.given(["drainage", "environment_factor"]);
    let heat = (drainage.then(43_200.0, 70_900.0) * environment * area.in_unit("m2").pow(0.82)).with_unit("W");
    sheet.warn_if(drainage, "drained");
    sheet.warn_if(environment.below(1.0), "insulation_credit");
    sheet.reserve_if(latent.below(sheet.graph.measure(LEAST_LATENT_HEAT, "kJ/kg")), "near_critical");
    Ok(sheet.result("fire_heat", "q", HeatFlow, heat) / latent)
}
