//! A heater or a vaporizer: its duty, its area on steam or hot oil, and its fuel.

use super::medium::{self, ANY_MEDIUM};
use crate::{
    engine::{Calculation, Inline, Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtLeast},
    input::{Field, Form},
    kinds::usual,
    language::Texts,
    physics::steam,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&medium::TEXTS]);

const SERVICE: &[Field] = &[
    Field::new("inlet_temperature", "t_1", Temperature),
    Field::new("outlet_temperature", "t_2", Temperature),
    Field::new("duty", "q", HeatFlow).unless(&["mass_flow"]),
    Field::new("mass_flow", "W_p", MassFlow).optional(),
    Field::new("specific_heat", "c_p", SpecificHeat).optional(),
    Field::new("latent_heat", "λ_p", LatentHeat).at_least(0.0).default("0"),
];
const SURFACE: &[Field] = &[
    Field::new("overall_u", "U", Film).expected(),
    Field::new("shells", "N", Count).between(0.0, 20.0).default("1"),
    Field::new("installed_area", "A_i", Area).optional(),
];
const FUEL: &[Field] = &[
    Field::new("heating_value", "PC", LatentHeat).usually(5e6, 1.5e8).optional(),
    Field::new("efficiency", "η", Fraction).like(usual::large_share).between(0.05, 1.0).optional(),
];

pub static HEATER: Calculation = Calculation {
    form: Form {
        key: "heater",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[
            ("service_group", SERVICE),
            ("medium_group", ANY_MEDIUM),
            ("surface_group", SURFACE),
            ("fuel_group", FUEL),
        ],
        tables: &[],
    },
    habits: None,
    run,
};

/// Two figures this near, as a share, are taken as equal where an equation would divide by their difference.
const EQUAL: f64 = 1e-6;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, [inlet, outlet]) = (&sheet.inputs, sheet.given(["inlet_temperature", "outlet_temperature"]));
    sheet.require(outlet.at_least(inlet), inputs.place("outlet_temperature"), "cools", inlet)?;
    sheet.section("duty_section");
    let duty = duty(sheet, outlet - inlet)?;
    sheet.conclude("conclusion", &[("duty", duty), ("inlet", inlet), ("outlet", outlet)]);
    let has = |keys: &[&'static str]| keys.iter().any(|key| inputs.find(key).is_some());
    let is_fired = has(&["heating_value", "efficiency"]);
    if has(&["steam_pressure", "oil_inlet_temperature", "installed_area"]) || !is_fired {
        surface(sheet, duty, [inlet, outlet])?;
    }
    if is_fired {
        sheet.section("fuel_group");
        let (heating_value, efficiency) = (sheet.need("heating_value")?, sheet.need("efficiency")?);
        let fired = sheet.result("fired_duty", "q_f", HeatFlow, duty / efficiency);
        let fuel = sheet.result("fuel_flow", "W_f", MassFlow, fired / heating_value);
        sheet.conclude("fuel_conclusion", &[("fuel", fuel), ("efficiency", efficiency)]);
    }
    sheet.list_equipment(&sheet.known(&["duty", "area", "medium_flow", "fuel_flow"]));
    sheet.highlight(&["duty", "area", "medium_flow", "fuel_flow"]);
    Ok(())
}

/// The duty that was typed, or else the product's. With both, the greater.
fn duty<'g>(sheet: &Sheet<'g>, rise: Expr<'g>) -> Outcome<Expr<'g>> {
    let (inputs, typed) = (&sheet.inputs, sheet.inputs.find("duty"));
    let flow = inputs.find("mass_flow").filter(|_| typed.is_none() || inputs.find("specific_heat").is_some());
    let taken =
        flow.map(|flow| Ok(flow * (sheet.need("specific_heat")? * rise + inputs.get("latent_heat")))).transpose()?;
    if let Some((typed, taken)) = typed.zip(taken) {
        sheet.reserve_if(taken.above(1.02 * typed), "duty_too_low");
    }
    let duty = typed.into_iter().chain(taken).reduce(Expr::max).unwrap_or(sheet.graph.not_available());
    sheet.require(duty.above(0.0), inputs.place("outlet_temperature"), "no_duty", "")?;
    Ok(sheet.result("duty", "q", HeatFlow, duty))
}

fn surface<'g>(sheet: &Sheet<'g>, duty: Expr<'g>, [inlet, outlet]: [Expr<'g>; 2]) -> Outcome<()> {
    let inputs = &sheet.inputs;
    sheet.section("medium_group");
    let hotter =
        |hot: Expr<'g>, cold, field, message| sheet.require(hot.above(cold), inputs.place(field), message, hot);
    // What boils stays at its outlet temperature.
    let cold = if sheet.decide(inputs.get("latent_heat").above(0.0)) { outlet } else { inlet };
    let (first, last, heat) = if let Some(first) = inputs.find("oil_inlet_temperature") {
        let last = sheet.need("oil_outlet_temperature")?;
        hotter(first, outlet, "oil_inlet_temperature", "cold_oil")?;
        hotter(last, cold, "oil_outlet_temperature", "cold_oil")?;
        hotter(first, last, "oil_outlet_temperature", "oil_warms")?;
        (first, last, sheet.need("oil_specific_heat")? * (first - last))
    } else {
        let steam = steam::saturated(sheet, &Inline, sheet.need("steam_pressure")?, inputs.place("steam_pressure"))?;
        let temperature = sheet.result("steam_temperature", "T_s", Temperature, steam.temperature);
        hotter(temperature, outlet, "steam_pressure", "cold_steam")?;
        (temperature, temperature, sheet.step("steam_heat", "λ", LatentHeat, steam.latent_heat))
    };
    let flow = sheet.result("medium_flow", "W", MassFlow, duty / heat);
    sheet.section("size_section");
    let hot_end = sheet.step("hot_end", "ΔT_1", TemperatureDifference, first - outlet);
    let cold_end = sheet.step("cold_end", "ΔT_2", TemperatureDifference, last - cold);
    sheet.reserve_if(hot_end.min(cold_end).below(sheet.graph.measure(3.0, "K")), "close_approach");
    let mean = are_equal(hot_end / cold_end).then(hot_end, (hot_end - cold_end) / (hot_end / cold_end).ln());
    let mean = sheet.result("lmtd", "ΔT_m", TemperatureDifference, mean);
    let is_crossflow = || sheet.decide(outlet.above(cold).and(inputs.get("shells").above(0.0)));
    let is_oil = inputs.find("oil_inlet_temperature").is_some();
    let factor = if is_oil && is_crossflow() {
        correction(sheet, [cold, outlet], [first, last])?
    } else {
        sheet.graph.number(1.0)
    };
    let factor = sheet.result("correction_factor", "F", Number, factor);
    let area = sheet.result("area", "A", Area, duty / (sheet.need("overall_u")? * factor * mean));
    sheet.check("correction_factor", factor, AtLeast, 0.75);
    inputs.find("installed_area").inspect(|installed| sheet.check("area", *installed, AtLeast, area));
    sheet.conclude("surface_conclusion", &[("area", area), ("mean", mean), ("flow", flow)]);
    Ok(())
}

fn are_equal(ratio: Expr) -> Expr {
    (ratio - 1.0).abs().below(EQUAL)
}

/// The factor for shells in series with an even number of tube passes in each.
fn correction<'g>(
    sheet: &Sheet<'g>,
    [inlet, outlet]: [Expr<'g>; 2],
    [first, last]: [Expr<'g>; 2],
) -> Outcome<Expr<'g>> {
    let n = sheet.inputs.get("shells");
    let r = sheet.step("capacity_ratio", "R", Number, (first - last) / (outlet - inlet));
    let p = sheet.step("effectiveness", "P", Number, (outlet - inlet) / (first - inlet));
    // At R = 1 the equation is its limit.
    let is_even = are_equal(r);
    let s = is_even.then(sheet.graph.number(0.5).sqrt(), (r.pow(2.0) + 1.0).sqrt() / (r - 1.0));
    let s = sheet.step("ratio_term", "S", Number, s);
    let w = is_even.then(n * (1.0 - p) / p, ((1.0 - p * r) / (1.0 - p)).pow(1.0 / n));
    let w = sheet.step("shell_term", "W", Number, w);
    let above = is_even.then(2.0 * s / w, s * w.ln());
    let within = is_even.then((w + s) / (w - s), (1.0 + w - s + s * w) / (1.0 + w + s - s * w));
    sheet.require(within.above(0.0), sheet.inputs.place("shells"), "temperature_cross", "")?;
    Ok(above / within.ln())
}
