//! The least-cost design of a heated pipeline: size, wall, inlet temperature and steam.

mod findings;
mod plant;
mod ranking;
mod search;
mod trials;

use super::pipeline::{self, Route};
use crate::{
    document::{Scale, Trace},
    engine::{Calculation, Outcome, Sheet, Steps, TableRef, series},
    formula::{Expr, Relation::AtLeast},
    input::{Field, Form, TableForm},
    kinds::usual,
    language::Texts,
    units::Quantity::*,
};
use findings::{Alternative, Findings};
use plant::Plant;
use ranking::Ranking;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&pipeline::TEXTS]);

const HEATING: &[Field] = &[
    Field::link("pipeline", "pipeline"),
    Field::new("storage_temperature", "T_t", Temperature),
    Field::new("winter_temperature", "T_w", Temperature),
    Field::new("winter_step", "ΔT_w", TemperatureDifference).at_least(0.1),
    Field::new("min_approach", "ΔT_min", TemperatureDifference).at_least(0.1),
    Field::new("heater_u", "U", Film),
    Field::new("motor_margin", "F_m", Number).like(usual::margin).between(1.0, 5.0),
    Field::new("installed_units", "N", Count).between(1.0, 20.0).default("2"),
];
const ECONOMICS: &[Field] = &[
    Field::new("interest_rate", "r", Fraction).like(usual::whole_rate).between(0.0, 10.0),
    Field::new("service_life", "n", Years).between(0.1, 200.0),
    Field::new("operating_hours", "θ", Hours).between(1.0, 8784.0 * 3600.0),
    Field::new("electricity_price", "c_e", ElectricityPrice).at_least(0.0),
];
const PRICE: Field = Field::new("price", "C", Money).at_least(0.0);

const fn table(key: &'static str, columns: &'static [&'static [Field]]) -> TableForm {
    TableForm { key, required: true, columns }
}

pub static STUDY: Calculation = Calculation {
    form: Form {
        key: "pipeline_study",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("heating_group", HEATING), ("economics_group", ECONOMICS)],
        tables: &[
            table(
                "pipes",
                &[&[
                    Field::new("nominal_size", "NPS", NominalSize),
                    Field::new("outside_diameter", "D_o", Diameter).like(usual::pipe_diameter),
                    Field::new("wall_thickness", "t", Thickness),
                    Field::new("price", "c_t", PricePerLength),
                ]],
            ),
            table("inlet_temperatures", &[&[Field::new("temperature", "T_0", Temperature)]]),
            table(
                "steam",
                &[&[
                    Field::new("pressure", "p_s", PressureLevel),
                    Field::new("price", "c_v", PricePerMass).at_least(0.0),
                ]],
            ),
            table("pumps", &[&[Field::new("max_pressure", "Δp_max", PressureDifference), PRICE]]),
            table(
                "pump_efficiencies",
                &[&[
                    Field::new("pressure", "Δp", PressureDifference),
                    Field::new("efficiency", "η", Fraction).like(usual::large_share).between(0.01, 1.0),
                ]],
            ),
            table("motors", &[&[Field::new("power", "P_m", Power), PRICE]]),
            table(
                "heaters",
                &[&[Field::new("area", "A", Area), Field::new("price", "c_h", PricePerArea).at_least(0.0)]],
            ),
        ],
    },
    habits: None,
    run,
};

/// The parts of the cost that the recommendation repeats, with the key of each result.
const BEST_PARTS: [(&str, &str); 5] = [
    ("pipe_cost", "best_pipe_cost"),
    ("pump_cost", "best_pump_cost"),
    ("heater_cost", "best_heater_cost"),
    ("power_cost", "best_power_cost"),
    ("steam_cost", "best_steam_cost"),
];
/// The columns of the alternatives that the recommendation repeats, with the key of each result.
const BEST: [(&str, &str); 15] = [
    ("nominal_size", "best_nominal_size"),
    ("wall_thickness", "best_wall_thickness"),
    ("inlet_temperature", "best_inlet_temperature"),
    ("winter_inlet", "best_winter_inlet_temperature"),
    ("steam_pressure", "best_steam_pressure"),
    ("friction_loss", "best_friction_loss"),
    ("discharge_pressure", "best_discharge_pressure"),
    ("brake_power", "best_brake_power"),
    ("motor_power", "best_motor_power"),
    ("steam_flow", "best_steam_flow"),
    ("heater_area", "best_heater_area"),
    ("capital_cost", "best_capital_cost"),
    ("operating_cost", "best_operating_cost"),
    ("total_cost", "best_total_cost"),
    ("feasible", "best_feasible"),
];

fn run(sheet: &Sheet) -> Outcome<()> {
    let Some(route) = &sheet.links.get("pipeline").and_then(Route::imported) else {
        return sheet.need("pipeline").map(drop);
    };
    sheet.cite("lepe");
    let opening = sheet.block_count();
    sheet.section("basis_section");
    let plant = Plant::of(sheet, route)?;
    let findings = search::search(sheet, route, &plant)?;
    trials::walls(sheet, &findings);
    let ([table, parts], best) = compare(sheet, &plant, &findings);
    search::watch_inputs(sheet, route, &plant);

    let recommendation = sheet.block_count();
    recommend(sheet, [table, parts], best);
    let ranking = Ranking::of(table, &findings.alternatives);
    ranking.list_runners_up(sheet);
    ranking.list_rejected(sheet);
    let chosen = (best.number() as usize).saturating_sub(1);
    parts.print_only(ranking.listed().chain([chosen]));
    plant.review_winter(sheet, table, best);
    findings.alternatives.get(chosen).inspect(|chosen| trials::winter_sweep(sheet, chosen));
    sheet.rebuild_if(best.has_changed(), "other_best");
    ranking.conclude(sheet);
    sheet.conclude("scope_conclusion", &[]);
    sheet.move_blocks(recommendation, opening);
    sheet.highlight(&[
        "best_nominal_size",
        "best_wall_thickness",
        "best_inlet_temperature",
        "best_steam_pressure",
        "best_motor_power",
        "best_total_cost",
    ]);
    Ok(())
}

/// The tables of the alternatives and of the parts of their costs, and the row of the cheapest that is feasible.
fn compare<'s, 'g>(sheet: &'s Sheet<'g>, plant: &Plant<'g>, findings: &Findings) -> ([TableRef<'s, 'g>; 2], Expr<'g>) {
    sheet.section("alternatives");
    let [table, parts] =
        ["alternatives", "cost_parts"].map(|title| sheet.table("alternatives", title, findings.alternatives.len()));
    for (position, alternative) in findings.alternatives.iter().enumerate() {
        plant.cost(sheet, [table.row(position), parts.row(position)], alternative);
    }
    let best = sheet.least_allowed(table, "total_cost", "feasible");
    plot(sheet, table, &findings.alternatives);
    discarded(sheet, findings);
    ([table, parts], best)
}

/// The best row as results.
fn recommend<'g>(sheet: &Sheet<'g>, [table, parts]: [TableRef<'_, 'g>; 2], best: Expr<'g>) {
    sheet.section("recommendation");
    let repeat = |table: TableRef<'_, 'g>, (column, key)| {
        let like = table.row(0).get(column);
        (column, sheet.result(key, like.symbol(), like.quantity(), table.column(column).item(best)))
    };
    let results = BEST.map(|keys| repeat(table, keys));
    BEST_PARTS.into_iter().for_each(|keys| _ = repeat(parts, keys));
    let count = sheet.result("feasible_count", "n_f", Count, (table.column("feasible") * 1.0).sum());
    sheet.check("feasible", count, AtLeast, 1.0);
    let reason = table.row((best.number() as usize).saturating_sub(1)).find("reason").map(|reason| ("reason", reason));
    sheet.conclude(reason.map_or("conclusion", |_| "failed_conclusion"), &[&results[..], reason.as_slice()].concat());
    let sizes = ["best_discharge_pressure", "best_motor_power", "best_heater_area"];
    sheet.list_equipment(&sizes.iter().filter_map(|key| Some((*key, sheet.find_result(key)?))).collect::<Vec<_>>());
}

/// Total cost against size, of the feasible alternatives: a curve for each temperature and steam.
fn plot<'g>(sheet: &Sheet<'g>, table: TableRef<'_, 'g>, alternatives: &[Alternative]) {
    let (points, temperatures, pressures) =
        (table.pairs("nominal_size", "total_cost"), table.cells("inlet_temperature"), table.cells("steam_pressure"));
    let rows: Vec<usize> = (0..alternatives.len()).collect();
    let is_feasible = |row: &&usize| alternatives[**row].fault.is_none();
    let same_heating = |a: &usize, b: &usize| {
        (alternatives[*a].steam, alternatives[*a].inlet) == (alternatives[*b].steam, alternatives[*b].inlet)
    };
    let curves = rows.chunk_by(same_heating).map(|rows| {
        let name = sheet.say("curve", &[("temperature", temperatures[rows[0]]), ("pressure", pressures[rows[0]])]);
        series(name, Trace::MarkedLine, rows.iter().filter(is_feasible).map(|row| points[*row]))
    });
    let rejected = series(
        sheet.text("not_feasible"),
        Trace::Markers,
        rows.iter().filter(|row| !is_feasible(row)).map(|row| points[*row]),
    );
    sheet.plot("cost_plot", ("nominal_size", Scale::Fitted), ("total_cost", Scale::Fitted), curves.chain([rejected]));
}

/// The combinations that gave no alternative at all.
fn discarded(sheet: &Sheet, findings: &Findings) {
    let input = |table, row: usize, key| -> Expr { sheet.inputs.rows(table)[row].get(key) };
    let table = sheet.table("discarded", "discarded", findings.discarded.len());
    for (position, discard) in findings.discarded.iter().enumerate() {
        let row = table.row(position);
        row.copy("steam_pressure", input("steam", discard.steam, "pressure"));
        row.copy("inlet_temperature", input("inlet_temperatures", discard.inlet, "temperature"));
        row.fixed("reason", "", Text, sheet.text(discard.reason));
        discard.pipe.map(|pipe| row.copy("nominal_size", input("pipes", pipe, "nominal_size")));
    }
}
