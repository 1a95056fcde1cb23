//! A control valve's flow coefficient in each operating case, by IEC 60534-2-1.

mod habits;
mod sizing;

use super::fluid::{self, GAS, LIQUID};
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps, TableRef},
    formula::Relation::{AtLeast, AtMost},
    input::{Field, Form, TableForm},
    kinds::usual,
    language::Texts,
    units::Quantity::*,
};
use sizing::Valve;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&fluid::TEXTS]);

const fn diameter(key: &'static str, symbol: &'static str) -> Field {
    Field::new(key, symbol, Diameter).like(usual::pipe_diameter)
}

const VALVE: &[Field] = &[
    Field::choice("phase", &["liquid", "gas"]),
    diameter("valve_size", "d"),
    diameter("inlet_diameter", "D_1").optional(),
    diameter("outlet_diameter", "D_2").optional(),
    Field::new("fl", "F_L", Number).between(0.1, 1.0),
    Field::new("fd", "F_d", Number).between(0.01, 1.0),
    Field::new("xt", "x_T", Number).between(0.05, 1.0).optional(),
    Field::new("rated_cv", "C_vn", Number).optional(),
    Field::new("max_share", "s_max", Fraction).like(usual::large_share).between(0.1, 1.0).default("90 %"),
    Field::new("min_share", "s_min", Fraction).like(usual::small_share).between(0.0, 0.9).default("5 %"),
];
const BOILING: &[Field] = &[
    Field::new("vapor_pressure", "p_v", AbsolutePressure).at_least(0.0).expected().load(),
    Field::new("critical_pressure", "p_c", AbsolutePressure).expected(),
];
const CASE: &[Field] = &[
    Field::text("name"),
    Field::new("flow", "Q", Flow),
    Field::new("mass_flow", "W", MassFlow).instead_of("flow"),
    Field::new("inlet_pressure", "p_1", PressureLevel),
    Field::new("outlet_pressure", "p_2", PressureLevel),
];

pub static CONTROL_VALVE: Calculation = Calculation {
    form: Form {
        key: "control_valve",
        texts: &TEXTS,
        words: &[fluid::WORDS, include_str!("words.toml")],
        fields: &[("valve_group", VALVE), ("liquid_group", LIQUID), ("boiling_group", BOILING), ("gas_group", GAS)],
        tables: &[TableForm { key: "cases", required: true, columns: &[CASE] }],
    },
    habits: Some(habits::arrange),
    run,
};

/// The equations are for turbulent flow.
const TURBULENT: f64 = 1e4;
/// They hold up to this Kv over the square of the size in mm.
const WIDEST: f64 = 0.047 * 0.865;
/// A datasheet has room for this many cases.
const CASES_SHOWN: usize = 3;

fn run(sheet: &Sheet) -> Outcome<()> {
    let inputs = &sheet.inputs;
    sheet.cite("iec_60534");
    sheet.section("size_section");
    let table = Valve::of(sheet)?.size_cases(sheet)?;
    let required = sheet.result("required_cv", "C_vr", Number, table.column("cv").largest());
    let governing = sheet.result(
        "governing_case",
        "",
        Text,
        sheet.input_table("cases").column("name").item(required.position_in(table.column("cv"))),
    );
    let least = sheet.step("least_reynolds", "Re_min", Number, table.column("reynolds").smallest());
    sheet.check("reynolds", least, AtLeast, TURBULENT);
    let size = inputs.get("valve_size");
    sheet.reserve_if(table.column("kv").largest().above(WIDEST * size.in_unit("mm").pow(2.0)), "beyond_body");
    sheet.conclude("conclusion", &[("size", size), ("cv", required), ("case", governing)]);
    if let Some(rated) = inputs.find("rated_cv") {
        let most = sheet.result("greatest_share", "s_1", Fraction, required / rated);
        let least = sheet.result("least_share", "s_2", Fraction, table.column("cv").smallest() / rated);
        sheet.check("capacity", most, AtMost, inputs.get("max_share"));
        sheet.check("rangeability", least, AtLeast, inputs.get("min_share"));
        sheet.conclude("rated_conclusion", &[("rated", rated), ("least", least), ("most", most)]);
    }
    sheet.list_equipment(&sheet.known(&["valve_size", "required_cv", "rated_cv"]));
    sheet.highlight(&["required_cv", "governing_case", "greatest_share"]);
    datasheet(sheet, table);
    Ok(())
}

/// Of many cases, it has those that need the least and the most.
fn datasheet<'g>(sheet: &Sheet<'g>, table: TableRef<'_, 'g>) {
    let (cases, cv) = (sheet.inputs.rows("cases"), table.cells("cv"));
    let mut shown: Vec<usize> = (0..cases.len()).collect();
    if cases.len() > CASES_SHOWN {
        shown.sort_by(|a, b| cv[*a].number().total_cmp(&cv[*b].number()));
        shown.drain(1..cases.len() - 1);
    }
    let liquid = ["phase", "density", "specific_gravity", "viscosity", "kinematic_viscosity", "vapor_pressure"];
    let gas = ["critical_pressure", "molar_mass", "heat_capacity_ratio", "compressibility", "temperature"];
    let mut groups = vec![("fluid_group", sheet.known(&[&liquid[..], &gas].concat()))];
    for at in shown {
        let keys = ["name", "flow", "mass_flow", "inlet_pressure", "outlet_pressure", "cv", "choked"];
        let line = |key| {
            Some((key, cases[at].find(key).or_else(|| table.row(at).find(key).filter(|_| !key.ends_with("flow")))?))
        };
        groups.push(("case", keys.into_iter().filter_map(line).collect()));
    }
    let valve = ["valve_size", "inlet_diameter", "outlet_diameter", "fl", "xt", "required_cv", "rated_cv"];
    groups.push(("valve_group", sheet.known(&valve)));
    sheet.datasheet(groups);
}
