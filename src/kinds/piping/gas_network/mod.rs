//! A branched gas network by Renouard's equations.

mod diagram;
mod habits;
mod sizing;
mod tree;

use super::elements::{self, BORE, PIPE_SCHEDULE, SCHEDULE, SIZE};
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps, TableRef},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    input::{Field, Form, TableForm},
    kinds::usual,
    language::Texts,
    physics::renouard::{Renouard, swept},
    units::Quantity::{self, *},
};
use sizing::Sizer;
use tree::Tree;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const GAS: &[Field] = &[
    Field::text("supply_node"),
    Field::new("supply_pressure", "p_0", PressureLevel),
    Field::new("relative_density", "s", Number).between(0.05, 3.0),
    Field::new("gas_density", "ρ", Density).like(usual::gas_density).optional().usually(0.05, 4.0),
    Field::new("heating_value", "PC", HeatingValue).optional(),
];
const CRITERIA: &[Field] = &[
    Field::new("length_factor", "F_L", Number).like(usual::margin).between(1.0, 5.0).default("1.2"),
    Field::new("max_drop", "δ_max", Fraction).like(usual::rate).between(0.0001, 0.99).default("20 %"),
    Field::new("max_velocity", "v_max", Velocity).default("20 m/s"),
    PIPE_SCHEDULE,
];
const PIPE: &[Field] =
    &[Field::text("from"), Field::text("to"), Field::new("length", "L", Length), BORE, SIZE, SCHEDULE.optional()];
const LOAD: &[Field] = &[
    Field::text("node"),
    Field::new("flow", "Q", GasFlow).at_least(0.0),
    Field::new("mass_flow", "W", MassFlow).at_least(0.0).instead_of("flow"),
    Field::new("power", "P", HeatFlow).at_least(0.0).instead_of("flow"),
    Field::new("min_pressure", "p_min", PressureLevel).optional(),
];

pub static GAS_NETWORK: Calculation = Calculation {
    form: Form {
        key: "gas_network",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("gas_group", GAS), ("criteria_group", CRITERIA)],
        tables: &[
            TableForm { key: "pipes", required: true, columns: &[PIPE] },
            TableForm { key: "loads", required: true, columns: &[LOAD] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, atmosphere) = (&sheet.inputs, sheet.atmosphere);
    let (pipes, loads, supply) = (inputs.rows("pipes"), inputs.rows("loads"), inputs.get("supply_pressure"));
    if !supply.above(atmosphere).is_true() {
        return sheet.stop(inputs.place("supply_pressure"), "no_supply", "");
    }
    let tree = Tree::read(sheet)?;
    sheet.cite("cepeda");
    sheet.section("basis_section");
    let is_low = (supply - atmosphere).in_unit("mbar").round(6).at_most(50.0);
    let is_low = sheet.step("is_low", "", Flag, is_low.shown_as(sheet.text("at_most_50"), &[supply]));
    let level = if is_low.is_true() { LowPressure } else { PressureLevel };
    let constant = sheet.step(
        "constant",
        "C",
        Number,
        Renouard::coefficient(is_low) * inputs.get("relative_density") * inputs.get("length_factor"),
    );
    let renouard = Renouard { is_low, constant };

    sheet.section("pipes");
    let table = sheet.table("pipes", "pipe_results", pipes.len());
    let demands = sheet.table("loads", "load_results", loads.len());
    let mut inflows = vec![Vec::new(); pipes.len()];
    for (position, load) in loads.iter().enumerate() {
        let flow = match (load.find("mass_flow"), load.find("power")) {
            (Some(mass), _) => mass / sheet.need("gas_density")?,
            (_, Some(power)) => power / sheet.need("heating_value")?,
            _ => load.get("flow"),
        };
        demands.row(position).show("node", load.get("node"));
        let flow = demands.row(position).result("flow", "Q_c", GasFlow, flow);
        tree.load_pipes[position].inspect(|pipe| inflows[*pipe].push(flow));
    }
    let mut flows = vec![supply; pipes.len()];
    for &pipe in tree.order.iter().rev() {
        let (row, ends) = (table.row(pipe), tree.ends[pipe]);
        row.fixed("from", "", Text, ends.0);
        row.fixed("to", "", Text, ends.1);
        flows[pipe] = row.result("flow", "Q", GasFlow, sheet.total(std::mem::take(&mut inflows[pipe])));
        tree.parents[pipe].inspect(|parent| inflows[*parent].push(flows[pipe]));
    }
    let bores = pipes.iter().map(|pipe| sheet.bore_of(pipe)).collect::<Outcome<Vec<_>>>()?;
    let mut sizer = bores.iter().any(Option::is_none).then(|| Sizer::new(sheet, &tree, renouard, &flows, &bores));
    let mut outlets = vec![supply; pipes.len()];
    for &pipe in &tree.order {
        let (row, length) = (table.row(pipe), pipes[pipe].get("length"));
        let inlet = tree.parents[pipe].map_or(supply, |parent| outlets[parent]);
        let (size, bore) = match (bores[pipe], &mut sizer) {
            (None, Some(sizer)) => sizer.size(pipe, inlet, flows[pipe]),
            (bore, _) => (pipes[pipe].find("nominal_size"), bore.unwrap_or(length)),
        };
        let bore = row.result("inside_diameter", "D", Diameter, bore);
        size.map(|size| row.result("nominal_size", "NPS", NominalSize, size));
        let inlet = row.result("inlet_pressure", "p_1", level, inlet);
        let fall = row.step("fall", "K", Number, renouard.fall(length, flows[pipe], bore));
        outlets[pipe] = row.result(
            "outlet_pressure",
            "p_2",
            level,
            renouard.pressure(renouard.potential(inlet) - fall).max(atmosphere),
        );
        if !outlets[pipe].above(atmosphere).is_true() {
            return sheet.stop(
                pipes[pipe].place("to"),
                "choked",
                &format!("{} – {}", tree.ends[pipe].0, tree.ends[pipe].1),
            );
        }
        let velocity = swept(flows[pipe], (inlet + outlets[pipe]) / 2.0) / bore.in_unit("mm").pow(2.0);
        row.result("velocity", "v", Velocity, velocity.with_unit("m/s"));
        row.step("flow_per_bore", "Q/D", Number, flows[pipe].in_unit("m3/h") / bore.in_unit("mm"));
    }
    let pressures: Vec<_> = tree.load_pipes.iter().map(|pipe| pipe.map_or(supply, |pipe| outlets[pipe])).collect();
    let starved = check(sheet, table, demands, &pressures, level);
    lengths_by_size(sheet, table);
    diagram::draw(sheet, &tree, table, &starved);
    sheet.highlight(&["total_flow", "lowest_pressure", "relative_drop", "highest_velocity"]);
    Ok(())
}

/// The network's checks. Returns whether each load lacks its pressure.
fn check<'g>(
    sheet: &Sheet<'g>,
    pipes: TableRef<'_, 'g>,
    loads: TableRef<'_, 'g>,
    pressures: &[Expr<'g>],
    level: Quantity,
) -> Vec<bool> {
    let (supply, mut spares, mut starved) = (sheet.inputs.get("supply_pressure"), Vec::new(), Vec::new());
    for (position, (load, pressure)) in sheet.inputs.rows("loads").iter().zip(pressures).enumerate() {
        let (row, least) = (loads.row(position), load.find("min_pressure"));
        let pressure = row.result("pressure", "p", level, *pressure);
        let spare = least.map(|least| row.result("spare_pressure", "Δp", PressureDifference, pressure - least));
        spares.extend(spare);
        starved.push(spare.is_some_and(|spare| spare.number() < 0.0));
    }
    sheet.section("result_section");
    let flow = sheet.result("total_flow", "Q_T", GasFlow, loads.column("flow").sum());
    let lowest = sheet.result("lowest_pressure", "p_b", level, pipes.column("outlet_pressure").smallest());
    let node = sheet.result("lowest_node", "", Text, pipes.beside("to", "outlet_pressure", lowest));
    let drop = sheet.result("relative_drop", "δ", Fraction, (supply - lowest) / (supply - sheet.atmosphere));
    let fastest = sheet.result("highest_velocity", "v_b", Velocity, pipes.column("velocity").largest());
    sheet.check("drop", drop, AtMost, sheet.inputs.get("max_drop"));
    sheet.check("velocity", fastest, AtMost, sheet.inputs.get("max_velocity"));
    if !spares.is_empty() {
        let least = sheet.step("least_spare", "Δp_min", PressureDifference, sheet.gathered(spares).smallest());
        sheet.check("min_pressure", least, AtLeast, 0.0);
    }
    Renouard::watch_range(sheet, pipes.column("flow_per_bore").largest());
    sheet.warn_if(lowest.at_most(sheet.atmosphere), "choked_now");
    sheet.conclude(
        "conclusion",
        &[
            ("flow", flow),
            ("supply", supply),
            ("lowest", lowest),
            ("node", node),
            ("drop", drop),
            ("velocity", fastest),
        ],
    );
    for position in (0..starved.len()).filter(|position| starved[*position]).take(5) {
        let load = &sheet.inputs.rows("loads")[position];
        sheet.conclude(
            "starved_conclusion",
            &[("node", load.get("node")), ("pressure", pressures[position]), ("least", load.get("min_pressure"))],
        );
    }
    starved
}

/// The pipe to buy, from the widest bore down.
fn lengths_by_size<'g>(sheet: &Sheet<'g>, pipes: TableRef<'_, 'g>) {
    let (cells, lengths) = (pipes.cells("inside_diameter"), sheet.input_table("pipes").column("length"));
    let micrometres = |row: &usize| std::cmp::Reverse((cells[*row].number() * 1e6).round() as i64);
    let mut rows: Vec<usize> = (0..cells.len()).collect();
    for (row, bore) in cells.iter().enumerate() {
        pipes.row(row).bookkeeping("bore_key", "j", Count, bore.in_unit("μm").round(0));
    }
    rows.sort_by_key(micrometres);
    rows.dedup_by_key(|row| micrometres(row));
    let (table, keys) = (sheet.table("sizes", "sizes", rows.len()), pipes.column("bore_key"));
    for (position, &pipe) in rows.iter().enumerate() {
        let (row, like) = (table.row(position), pipes.row(pipe));
        let bore = row.fixed("inside_diameter", "D", Diameter, cells[pipe].number());
        like.find("nominal_size").map(|size| row.fixed("nominal_size", "NPS", NominalSize, size.number()));
        row.result(
            "length",
            "L_D",
            Length,
            (keys.equals(like.get("bore_key").number()) * lengths).sum().shown_as("Σ L", &[bore]),
        );
    }
    let total = sheet.result("total_length", "L_T", Length, lengths.sum());
    sheet.warn_if(table.column("length").sum().below(0.999_999 * total), "new_size");
}
