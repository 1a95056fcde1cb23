//! A pressure relief valve: its load, its orifice and its piping, by API 520, 521 and 526.

mod area;
mod load;

use super::fluid::{self, GAS, LIQUID};
use crate::{
    catalog::RELIEF_ORIFICES,
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost, Below},
    },
    input::{Field, Form},
    kinds::usual,
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&fluid::TEXTS]);

const fn factor(key: &'static str, symbol: &'static str) -> Field {
    Field::new(key, symbol, Number).between(0.05, 1.0)
}

const SERVICE: &[Field] = &[
    Field::choice("scenario", &["given", "fire", "expansion", "lpg_tank"]).default("given"),
    Field::choice("phase", &["gas", "steam", "liquid"]).expected(),
    Field::new("set_pressure", "p_s", PressureLevel).expected(),
    Field::new("back_pressure", "p_b", PressureLevel).default("0"),
    Field::new("overpressure", "a", Fraction).like(usual::small_share).between(0.0, 1.0).optional(),
    Field::new("mass_flow", "W", MassFlow).expected(),
    Field::new("flow", "Q", Flow).instead_of("mass_flow"),
    Field::new("design_pressure", "p_D", PressureLevel).optional(),
    Field::new("operating_pressure", "p_o", PressureLevel).optional(),
    Field::new("vapor_pressure", "p_v", AbsolutePressure).at_least(0.0).optional(),
];
const VALVE: &[Field] = &[
    Field::text("installed_letter").named_from(&RELIEF_ORIFICES).optional(),
    Field::new("inlet_loss", "Δp_1", PressureDifference).at_least(0.0).default("0"),
    Field::new("outlet_loss", "Δp_2", PressureDifference).at_least(0.0).default("0"),
    Field::new("balanced", "", Flag).default("no"),
    factor("kd", "K_d").optional(),
    factor("kb", "K_b").default("1"),
    factor("kc", "K_c").default("1"),
    factor("ksh", "K_sh").default("1"),
];
const CAUSE: &[Field] = &[
    Field::new("wetted_area", "A_w", Area).optional(),
    Field::new("latent_heat", "λ", LatentHeat).optional(),
    Field::new("drainage", "", Flag).default("yes"),
    Field::new("environment_factor", "F", Number).between(0.001, 1.0).default("1"),
    Field::new("expansion", "α", Expansion).optional(),
    Field::new("heat_input", "q", HeatFlow).optional(),
    Field::new("specific_heat", "c_p", SpecificHeat).optional(),
    Field::new("tank_area", "A_t", Area).optional(),
    Field::new("rated_air_flow", "Q_v", GasFlow).optional(),
];

pub static RELIEF_VALVE: Calculation = Calculation {
    form: Form {
        key: "relief_valve",
        texts: &TEXTS,
        words: &[fluid::WORDS, include_str!("words.toml")],
        fields: &[
            ("service_group", SERVICE),
            ("gas_group", GAS),
            ("liquid_group", LIQUID),
            ("valve_group", VALVE),
            ("cause_group", CAUSE),
        ],
        tables: &[],
    },
    habits: Some(fluid::arrange),
    run,
};

/// API 520 starts at this set pressure, in psi gauge.
const LOWEST_SET: f64 = 15.0;
/// A balanced valve loses capacity from this share of its set pressure at its outlet.
const BELLOWS_LOSES: f64 = 0.3;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, graph, atmosphere) = (&sheet.inputs, sheet.graph, sheet.atmosphere);
    if inputs.text("scenario") == "lpg_tank" {
        return lpg_tank(sheet);
    }
    sheet.cite("api_520");
    let (set, is_fire) = (sheet.need("set_pressure")?, inputs.text("scenario") == "fire");
    if !is_fire {
        sheet.need("phase")?;
    }
    sheet.require(set.above(atmosphere), inputs.place("set_pressure"), "no_set_pressure", "")?;
    sheet.section("pressures_section");
    let usual = || sheet.estimate("overpressure", "a", Fraction, graph.number(if is_fire { 0.21 } else { 0.1 }));
    let overpressure = inputs.find("overpressure").unwrap_or_else(usual);
    let gauge = sheet.step("gauge_set", "P_s", PressureDifference, set - atmosphere);
    let inlet = sheet.result("relieving_pressure", "P_1", AbsolutePressure, gauge * (1.0 + overpressure) + atmosphere);
    let outlet = inputs.get("back_pressure") + inputs.get("outlet_loss");
    let outlet = sheet.step("total_back_pressure", "P_2", PressureLevel, outlet);
    sheet.require(outlet.below(inlet), inputs.place("back_pressure"), "no_drop", inlet)?;
    sheet.reserve_if(gauge.in_unit("psi").round(6).below(LOWEST_SET), "low_set_pressure");
    let most = sheet.graph.number(if is_fire { 0.2101 } else { 0.1601 });
    sheet.reserve_if(overpressure.above(most.max(graph.measure(3.01, "psi") / gauge)), "high_overpressure");

    sheet.section("load_section");
    let load = load::of(sheet)?;
    sheet.section("size_section");
    let size = area::size(sheet, &load, [inlet, outlet])?;
    sheet.check("size", size.installed.unwrap_or(size.area), AtLeast, size.required);
    sheet.reserve_if(gauge.above(size.highest_set), "beyond_standard_valves");
    check_setting(sheet, set, gauge);
    if load.liquid.is_some() {
        inputs.find("vapor_pressure").inspect(|vapor| sheet.reserve_if(vapor.above(outlet), "flashes"));
    }
    check_piping(sheet, gauge, overpressure, outlet);
    sheet.conclude(
        "conclusion",
        &[("flow", load.mass), ("set", set), ("required", size.required), ("letter", size.letter), ("area", size.area)],
    );
    sheet.list_equipment(&[("set_pressure", set), ("mass_flow", load.mass), ("letter", size.letter)]);
    sheet.highlight(&["mass_flow", "required_area", "letter"]);
    let properties = ["temperature", "molar_mass", "heat_capacity_ratio", "compressibility", "density", "viscosity"];
    sheet.datasheet(vec![
        ("service_group", sheet.known(&["scenario", "phase", "mass_flow", "flow"])),
        ("fluid_group", sheet.known(&properties)),
        ("pressures_section", sheet.known(&["set_pressure", "overpressure", "relieving_pressure", "back_pressure"])),
        ("piping_group", sheet.known(&["inlet_loss", "outlet_loss"])),
        (
            "valve_group",
            sheet.known(&[
                "balanced",
                "kd",
                "kb",
                "kc",
                "ksh",
                "required_area",
                "letter",
                "orifice_area",
                "installed_letter",
            ]),
        ),
    ]);
    Ok(())
}

fn check_setting<'g>(sheet: &Sheet<'g>, set: Expr<'g>, gauge: Expr<'g>) {
    sheet.inputs.find("design_pressure").inspect(|design| sheet.check("set_pressure", set, AtMost, *design));
    if let Some(operating) = sheet.inputs.find("operating_pressure") {
        sheet.check("operating_pressure", operating, Below, set);
        sheet.warn_if((operating - sheet.atmosphere).above(0.9001 * gauge), "simmers");
    }
}

fn check_piping<'g>(sheet: &Sheet<'g>, gauge: Expr<'g>, overpressure: Expr<'g>, outlet: Expr<'g>) {
    let [inlet_loss, outlet_loss, balanced, kb] = sheet.given(["inlet_loss", "outlet_loss", "balanced", "kb"]);
    sheet.check("inlet_loss", inlet_loss, AtMost, 0.03 * gauge);
    let behind = outlet - sheet.atmosphere;
    let judged = sheet.step("judged_back_pressure", "P_b", PressureDifference, balanced.then(behind, outlet_loss));
    sheet.check("back_pressure", judged, AtMost, balanced.then(0.5, overpressure) * gauge);
    sheet.warn_if(inlet_loss.at_most(0.0).or(outlet_loss.at_most(0.0)), "no_piping");
    let is_loaded = sheet.inputs.get("back_pressure").above(sheet.atmosphere);
    sheet.warn_if(balanced.is_false().and(is_loaded), "cold_set");
    let standing = sheet.inputs.get("back_pressure") - sheet.atmosphere;
    sheet.reserve_if(balanced.is_false().and(standing.above(0.8 * gauge)), "high_back_pressure");
    // A liquid's factor falls from half that share.
    let share = if sheet.inputs.text("phase") == "liquid" { BELLOWS_LOSES / 2.0 } else { BELLOWS_LOSES };
    sheet.reserve_if(balanced.and(behind.above(share * gauge)).and(kb.at_least(1.0)), "no_back_pressure_factor");
}

/// NFPA 58 rates a tank's valves in air, by the tank's whole surface.
fn lpg_tank(sheet: &Sheet) -> Outcome<()> {
    sheet.cite("nfpa_58");
    let area = sheet.need("tank_area")?;
    let air = (53.632 * area.in_unit("ft2").max(20.0).pow(0.82)).with_unit("ft3/min");
    let air = sheet.result("air_flow", "Q_a", GasFlow, air);
    sheet.inputs.find("rated_air_flow").inspect(|rated| sheet.check("capacity", *rated, AtLeast, air));
    sheet.inputs.find("set_pressure");
    let [inlet, outlet] = sheet.given(["inlet_loss", "outlet_loss"]);
    sheet.reserve_if((inlet + outlet).above(0.0), "piped_tank_valve");
    sheet.conclude("tank_conclusion", &[("area", area), ("air", air)]);
    sheet.list_equipment(&[("air_flow", air)]);
    sheet.highlight(&["air_flow"]);
    sheet.datasheet(vec![
        ("service_group", sheet.known(&["scenario", "tank_area", "set_pressure"])),
        ("valve_group", sheet.known(&["air_flow", "rated_air_flow"])),
    ]);
    Ok(())
}
