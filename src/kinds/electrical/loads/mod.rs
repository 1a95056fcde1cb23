//! The currents of a station's loads, their conductors and their feeder.

mod habits;

use crate::{
    catalog::CONDUCTORS,
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtMost},
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::Texts,
    units::Quantity::*,
};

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

/// A continuous load is wired for this many times its current.
const CONTINUOUS: f64 = 1.25;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, loads, [voltage, phases, most_drop]) =
        (&sheet.inputs, sheet.inputs.rows("loads"), sheet.given(["voltage", "phases", "max_voltage_drop"]));
    if phases.number() == 2.0 {
        return sheet.stop(inputs.place("phases"), "two_phases", "");
    }
    sheet.cite("cepeda");
    sheet.cite("nec");
    sheet.section("loads");
    let root_three = sheet.graph.number(3.0).sqrt();
    let by_phases = |key, symbol, single| sheet.step(key, symbol, Number, phases.equals(3.0).then(root_three, single));
    let (power_factor, drop_factor) = (by_phases("power_constant", "k_P", 1.0), by_phases("drop_constant", "k_V", 2.0));
    let [names, ampacities, resistances] = [0, 1, 2].map(|column| sheet.catalog(&CONDUCTORS, column..column + 1));
    let (table, mut drops) = (sheet.table("loads", "circuits", loads.len()), Vec::new());
    for (position, load) in loads.iter().enumerate() {
        let row = table.row(position);
        let current = match (load.find("power"), load.find("power_factor").zip(load.find("efficiency"))) {
            (None, _) => load.get("current"),
            (Some(power), Some((factor, efficiency))) => power / (power_factor * voltage * factor * efficiency),
            _ => return sheet.stop(load.place("power"), "incomplete_motor", ""),
        };
        row.show("name", load.get("name"));
        let current = row.result("current", "I", Current, current);
        let design = row.result("design_current", "I_d", Current, CONTINUOUS * current);
        let drop_per_ohm = load.find("length").map(|length| drop_factor * current * length / voltage);
        let chosen = || {
            let for_current = ampacities.first_position_from(design.in_unit("A"));
            let for_drop =
                drop_per_ohm.map(|drop| (resistances.above((most_drop / drop).in_unit("Ω/km")) * 1.0).sum() + 1.0);
            for_drop.map_or(for_current, |for_drop| for_drop.max(for_current)).min(CONDUCTORS.entries().len() as f64)
        };
        let entry = row.bookkeeping(
            "chosen_row",
            "i",
            Count,
            load.find("conductor").map_or_else(chosen, |name| name.position_in(names)),
        );
        let conductor = row.result("conductor", "", Text, names.item(entry));
        let listed =
            |column, unit| Expr::item(column, entry).with_unit(unit).shown_as(sheet.text("catalog"), &[conductor]);
        let ampacity = row.result("ampacity", "I_z", Current, listed(ampacities, "A"));
        row.result("loading", "u", Fraction, design / ampacity);
        if let Some(drop) = drop_per_ohm {
            let resistance = row.step("resistance", "r", ResistancePerLength, listed(resistances, "Ω/km"));
            drops.push(row.result("voltage_drop", "δ", Fraction, drop * resistance));
        }
    }
    sheet.section("feeder_section");
    let currents = table.column("current");
    let feeder =
        sheet.result("feeder_current", "I_a", Current, currents.sum() + (CONTINUOUS - 1.0) * currents.largest());
    sheet.check(
        "ampacity",
        sheet.step("highest_loading", "u_max", Fraction, table.column("loading").largest()),
        AtMost,
        1.0,
    );
    if drops.is_empty() {
        sheet.hide_defaults(&["max_voltage_drop"]);
    } else {
        sheet.check(
            "voltage_drop",
            sheet.step("highest_drop", "δ_b", Fraction, sheet.gathered(drops).largest()),
            AtMost,
            most_drop,
        );
    }
    match inputs.find("earth_resistance") {
        Some(earth) => sheet.check("earth", earth, AtMost, inputs.get("max_earth_resistance")),
        None => sheet.hide_defaults(&["max_earth_resistance"]),
    }
    sheet.conclude("conclusion", &[("voltage", voltage), ("feeder", feeder)]);
    sheet.highlight(&["feeder_current"]);
    Ok(())
}
