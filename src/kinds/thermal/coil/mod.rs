//! A tank's heating coil, on steam or on hot oil.

mod habits;

use super::medium::{self, MEDIUM};
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::Expr,
    input::{Field, Form},
    kinds::usual,
    language::Texts,
    physics::steam,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&medium::TEXTS]);

const SERVICE: &[Field] = &[
    Field::new("duty", "q", HeatFlow).at_least(0.0),
    Field::new("process_temperature", "T_p", Temperature),
    Field::new("u_min", "U_min", Film),
    Field::new("u_max", "U_max", Film).optional(),
    Field::new("pipe_outside_diameter", "D_o", Diameter).like(usual::pipe_diameter),
];
const BATCH: &[Field] = &[
    Field::new("batch_mass", "m", Mass).optional(),
    Field::new("batch_specific_heat", "c_b", SpecificHeat).optional(),
    Field::new("start_temperature", "T_0", Temperature).optional(),
    Field::new("heat_up_time", "θ", Hours).optional(),
];

pub static COIL: Calculation = Calculation {
    form: Form {
        key: "coil",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("service_group", SERVICE), ("medium_group", MEDIUM), ("batch_group", BATCH)],
        tables: &[],
    },
    habits: Some(habits::arrange),
    run,
};

/// What heats the coil.
struct Medium<'g> {
    /// Where it enters.
    temperature: Expr<'g>,
    /// Its mean difference from the product.
    difference: Expr<'g>,
    /// The heat that a unit of its mass gives up.
    heat: Expr<'g>,
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, [process, u_min, diameter]) =
        (&sheet.inputs, sheet.given(["process_temperature", "u_min", "pipe_outside_diameter"]));
    sheet.cite("mendoza");
    sheet.section("medium_group");
    let medium = medium(sheet, process)?;
    sheet.reserve_if(medium.difference.below(sheet.graph.measure(5.0, "K")), "close_approach");
    let batch = heat_up(sheet, &medium, process)?;
    let duty = batch.unwrap_or(inputs.get("duty"));
    sheet.require(duty.above(0.0), inputs.place("duty"), "no_duty", "")?;
    sheet.section("size_section");
    let flow = sheet.result("medium_flow", "W", MassFlow, duty / medium.heat);
    if batch.is_some() && inputs.find("steam_pressure").is_some() {
        let colder = (medium.temperature - inputs.get("start_temperature")) / medium.difference;
        sheet.result(
            "peak_steam_flow",
            "W_0",
            MassFlow,
            flow * colder * (inputs.find("u_max").unwrap_or(u_min) / u_min),
        );
    }
    let area = sheet.result("area", "A", Area, duty / (u_min * medium.difference));
    let length = sheet.result("length", "L", Length, area / (sheet.graph.pi() * diameter));
    if let Some(u_max) = inputs.find("u_max") {
        sheet.require(u_max.at_least(u_min), inputs.place("u_max"), "swapped_coefficients", "")?;
        sheet.result("shortest_length", "L_min", Length, length * u_min / u_max);
    }
    sheet.conclude(
        "conclusion",
        &[("duty", duty), ("length", length), ("diameter", diameter), ("area", area), ("flow", flow)],
    );
    sheet.list_equipment(&[("duty", duty), ("area", area), ("length", length)]);
    sheet.highlight(&["steam_temperature", "medium_flow", "area", "length"]);
    Ok(())
}

fn medium<'g>(sheet: &Sheet<'g>, process: Expr<'g>) -> Outcome<Medium<'g>> {
    let ensure_hotter = |hot: Expr<'g>, cold: Expr<'g>, field, message| {
        sheet.require(hot.above(cold), sheet.inputs.place(field), message, hot)
    };
    if let Some(pressure) = sheet.inputs.find("steam_pressure") {
        let steam = steam::saturated(sheet, sheet, pressure, sheet.inputs.place("steam_pressure"))?;
        ensure_hotter(steam.temperature, process, "steam_pressure", "cold_steam")?;
        let difference = sheet.result("mean_difference", "ΔT", TemperatureDifference, steam.temperature - process);
        return Ok(Medium { temperature: steam.temperature, difference, heat: steam.latent_heat });
    }
    let (inlet, outlet) = (sheet.need("oil_inlet_temperature")?, sheet.need("oil_outlet_temperature")?);
    ensure_hotter(inlet, process, "oil_inlet_temperature", "cold_oil")?;
    ensure_hotter(outlet, process, "oil_outlet_temperature", "cold_oil")?;
    ensure_hotter(inlet, outlet, "oil_outlet_temperature", "oil_warms")?;
    let lmtd = (inlet - outlet) / ((inlet - process) / (outlet - process)).ln();
    let difference = sheet.result("mean_difference", "ΔT", TemperatureDifference, lmtd);
    Ok(Medium { temperature: inlet, difference, heat: sheet.need("oil_specific_heat")? * (inlet - outlet) })
}

/// The duty, at the process temperature, of a coil that also heats the batch in time.
///
/// The batch approaches the medium exponentially. The coil's share for holding gives more than the duty while the
/// batch is cold, so adding the two shares errs on the safe side.
fn heat_up<'g>(sheet: &Sheet<'g>, medium: &Medium<'g>, process: Expr<'g>) -> Outcome<Option<Expr<'g>>> {
    if BATCH.iter().all(|field| sheet.inputs.find(field.key).is_none()) {
        return Ok(None);
    }
    let (mass, heat, start, time) = (
        sheet.need("batch_mass")?,
        sheet.need("batch_specific_heat")?,
        sheet.need("start_temperature")?,
        sheet.need("heat_up_time")?,
    );
    sheet.require(start.below(process), sheet.inputs.place("start_temperature"), "already_hot", process)?;
    sheet.section("batch_group");
    let energy = sheet.result("heat_up_energy", "E", Energy, mass * heat * (process - start));
    let (first, last) = (medium.temperature - start, medium.temperature - process);
    let extra = sheet.result("heat_up_duty", "q_b", HeatFlow, mass * heat / time * last * (first / last).ln());
    sheet.conclude(
        "batch_conclusion",
        &[("mass", mass), ("start", start), ("end", process), ("time", time), ("energy", energy)],
    );
    Ok(Some(sheet.result("design_duty", "q_d", HeatFlow, sheet.inputs.get("duty") + extra)))
}
