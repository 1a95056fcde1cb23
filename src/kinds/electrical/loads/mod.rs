//! The currents of a station's loads, their conductors and their feeder.

mod circuit;
mod habits;

use crate::{
    catalog::CONDUCTORS,
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::Relation::AtMost,
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::{Texts, some_of},
    units::Quantity::*,
};
use circuit::{CONTINUOUS, Supply};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const SUPPLY: &[Field] = &[
    Field::new("voltage", "V", Voltage),
    Field::new("phases", "φ", Count).between(1.0, 3.0).default("3"),
    Field::new("max_voltage_drop", "δ_max", Fraction).between(0.001, 0.5).default("3 %"),
    Field::new("earth_resistance", "R_t", Resistance).optional(),
    Field::new("max_earth_resistance", "R_max", Resistance).default("20 Ω"),
];
const LOAD: &[Field] = &[
    Field::text("name"),
    Field::new("current", "I", Current),
    Field::new("power", "P", Power).instead_of("current"),
    Field::new("power_factor", "fp", Number).between(0.1, 1.0).optional(),
    Field::new("efficiency", "η", Fraction).like(usual::large_share).between(0.1, 1.0).optional(),
    Field::text("conductor").named_from(&CONDUCTORS).optional(),
    Field::new("length", "L", Length).optional(),
];

pub static ELECTRICAL: Calculation = Calculation {
    form: Form {
        key: "electrical_loads",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("supply_group", SUPPLY)],
        tables: &[TableForm { key: "loads", required: true, columns: &[LOAD] }],
    },
    habits: Some(habits::arrange),
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, loads) = (&sheet.inputs, sheet.inputs.rows("loads"));
    sheet.cite("cepeda");
    sheet.cite("nec");
    sheet.section("loads");
    let supply = Supply::of(sheet)?;
    let (table, mut drops) = (sheet.table("loads", "circuits", loads.len()), Vec::new());
    for (position, load) in loads.iter().enumerate() {
        drops.extend(supply.wire(sheet, table.row(position), load)?);
    }
    sheet.section("feeder_section");
    let currents = table.column("wired_current");
    let feeder =
        sheet.result("feeder_current", "I_a", Current, currents.sum() + (CONTINUOUS - 1.0) * currents.largest());
    sheet.check(
        "ampacity",
        sheet.step("highest_loading", "u_max", Fraction, table.column("loading").largest()),
        AtMost,
        1.0,
    );
    let unmeasured: Vec<_> =
        loads.iter().filter(|load| load.find("length").is_none()).map(|load| load.text("name")).collect();
    if !unmeasured.is_empty() {
        sheet.reserve("no_length", &some_of(&unmeasured));
    }
    if drops.is_empty() {
        sheet.hide_defaults(&["max_voltage_drop"]);
    } else {
        let highest = sheet.step("highest_drop", "δ_b", Fraction, sheet.greatest(drops));
        sheet.check("voltage_drop", highest, AtMost, inputs.get("max_voltage_drop"));
    }
    sheet.conclude("conclusion", &[("voltage", inputs.get("voltage")), ("feeder", feeder)]);
    match inputs.find("earth_resistance") {
        Some(earth) => sheet.check("earth", earth, AtMost, inputs.get("max_earth_resistance")),
        None => sheet.conclude("earth_conclusion", &[("most", inputs.get("max_earth_resistance"))]),
    }
    sheet.highlight(&["feeder_current"]);
    Ok(())
}
