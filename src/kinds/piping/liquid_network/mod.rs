//! A network of liquid pipes, with loops, tanks, pumps and sprinklers.

mod habits;
mod laws;
mod read;
mod results;

use super::{
    elements::{BORE, PIPE_ROUGHNESS, PIPE_SCHEDULE, PROPERTIES, ROUGHNESS, SCHEDULE, SIZE},
    network,
};
use crate::{
    engine::{Calculation, Outcome, Sheet},
    input::{Field, Form, TableForm},
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&network::TEXTS]);

const CRITERIA: &[Field] = &[
    Field::choice("friction", &["churchill", "hazen_williams"]).default("churchill"),
    PIPE_ROUGHNESS,
    PIPE_SCHEDULE,
    Field::new("min_pressure", "p_min", PressureLevel).default("0"),
    Field::new("max_velocity", "v_max", Velocity).expected(),
];
const NODE: &[Field] = &[
    Field::text("name"),
    Field::new("elevation", "z", Length).signed(),
    Field::new("demand", "q", Flow).signed().default("0"),
    Field::new("head", "H_0", Head).signed().expected(),
    Field::new("supply_pressure", "p_0", PressureLevel).instead_of("head"),
    Field::new("k_metric", "K_m", Number).optional(),
    Field::new("k_us", "K_u", Number).instead_of("k_metric"),
];
const ENDS: &[Field] = &[Field::text("name"), Field::text("from"), Field::text("to")];
const PIPE: &[Field] = &[
    Field::new("length", "L", Length),
    BORE.expected(),
    SIZE,
    SCHEDULE.optional(),
    ROUGHNESS.optional(),
    Field::new("c_factor", "C", Number).between(40.0, 170.0).optional(),
    Field::new("k", "K", Number).at_least(0.0).default("0"),
];
const POINT: &[Field] =
    &[Field::text("pump"), Field::new("flow", "Q", Flow).at_least(0.0), Field::new("head", "H", Head).at_least(0.0)];

pub static LIQUID_NETWORK: Calculation = Calculation {
    form: Form {
        key: "liquid_network",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("fluid_group", PROPERTIES), ("criteria_group", CRITERIA)],
        tables: &[
            TableForm { key: "nodes", required: true, columns: &[NODE] },
            TableForm { key: "pipes", required: true, columns: &[ENDS, PIPE] },
            TableForm { key: "pumps", required: false, columns: &[ENDS] },
            TableForm { key: "curves", required: false, columns: &[POINT] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    sheet.section("flows_section");
    let plant = read::Plant::of(sheet)?;
    let loops = plant.network.loop_flows(sheet, Flow)?;
    results::write(sheet, &plant, &loops)
}
