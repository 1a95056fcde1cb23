//! A gas network, branched or looped, by Renouard's equations.

mod diagram;
mod gas;
mod habits;
mod looped;
mod pipe;
mod results;
mod sizing;
mod tree;

use super::{
    elements::{BORE, PIPE_ROUGHNESS, PIPE_SCHEDULE, SCHEDULE, SIZE},
    network,
};
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps, TableRef},
    formula::Expr,
    input::{Field, Form, TableForm},
    kinds::usual,
    language::Texts,
    physics::renouard::{Gas, Renouard, swept},
    units::Quantity::{self, *},
};
use gas::Properties;
use pipe::Pipe;
use sizing::Sizer;
use tree::Tree;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&network::TEXTS]);

const GAS: &[Field] = &[
    Field::text("supply_node"),
    Field::new("supply_pressure", "p_0", PressureLevel),
    Field::new("relative_density", "s", Number).between(0.05, 3.0).unless(&["propane_fraction"]),
    Field::new("gas_density", "ρ", Density).like(usual::gas_density).optional().usually(0.05, 4.0),
    Field::new("heating_value", "PC", HeatingValue).optional(),
    Field::new("propane_fraction", "x", Fraction).between(0.0, 1.0).optional(),
];
const CRITERIA: &[Field] = &[
    Field::new("length_factor", "F_L", Number).like(usual::margin).between(1.0, 5.0).default("1.2"),
    Field::new("max_drop", "δ_max", Fraction).like(usual::rate).between(0.0001, 0.99).default("20 %"),
    Field::new("max_velocity", "v_max", Velocity).default("20 m/s"),
    PIPE_SCHEDULE,
    PIPE_ROUGHNESS,
];
const PIPE: &[Field] = &[
    Field::text("from"),
    Field::text("to"),
    Field::new("length", "L", Length),
    BORE,
    SIZE,
    SCHEDULE.optional(),
    Field::new("rise", "Δz", Length).signed().optional(),
    Field::choice("material", &["steel", "polyethylene"]).optional(),
    Field::new("sdr", "SDR", Number).between(5.0, 50.0).optional(),
];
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

/// A warning names no more than this many pipes that cannot pass their flow.
const MOST_NAMED: usize = 5;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, atmosphere, supply) = (&sheet.inputs, sheet.atmosphere, sheet.inputs.get("supply_pressure"));
    sheet.require(supply.above(atmosphere), inputs.place("supply_pressure"), "no_supply", "")?;
    let tree = Tree::read(sheet)?;
    sheet.cite("cepeda");
    sheet.section("basis_section");
    let gas = Properties::of(sheet);
    let (relative_density, density) = (gas.relative_density, gas.density_or_estimate(sheet));
    let is_low = (supply - atmosphere).in_unit("mbar").round(6).at_most(50.0);
    let is_low = sheet.step("is_low", "", Flag, is_low.shown_as(sheet.text("at_most_50"), &[supply]));
    let level = if is_low.is_true() { LowPressure } else { PressureLevel };
    let length_factor = inputs.get("length_factor");
    let renouard = Renouard::of(sheet, &Gas { relative_density, density, length_factor, atmosphere, is_low });

    sheet.section("pipes");
    let Some(tree) = tree else { return looped::solve(sheet, &gas, renouard, level) };
    let table = sheet.table("pipes", "pipe_results", inputs.rows("pipes").len());
    let demands = sheet.table("loads", "load_results", inputs.rows("loads").len());
    let flows = flows(sheet, &tree, &gas, [table, demands])?;
    let outlets = pressures(sheet, &tree, renouard, (table, level), &flows)?;
    let pressures: Vec<_> = tree.load_pipes.iter().map(|pipe| pipe.map_or(supply, |pipe| outlets[pipe])).collect();
    let starved = results::check(sheet, [table, demands], (table, ["to", "outlet_pressure"]), &pressures, level);
    name_choked(sheet, &tree, table);
    results::lengths_by_size(sheet, table);
    diagram::draw(sheet, &tree, table, &starved);

    Ok(())
}

/// The flow of each pipe, which is that of all the loads beyond it.
fn flows<'g>(
    sheet: &Sheet<'g>,
    tree: &Tree,
    gas: &Properties<'g>,
    [table, demands]: [TableRef<'_, 'g>; 2],
) -> Outcome<Vec<Expr<'g>>> {
    let mut inflows = vec![Vec::new(); tree.order.len()];
    for (pipe, flow) in tree.load_pipes.iter().zip(results::loads(sheet, gas, demands)?) {
        pipe.inspect(|pipe| inflows[*pipe].push(flow));
    }
    for &pipe in tree.order.iter().rev() {
        let (row, ends) = (table.row(pipe), tree.ends[pipe]);
        row.fixed("from", "", Text, ends.0);
        row.fixed("to", "", Text, ends.1);
        let flow = row.result("flow", "Q", GasFlow, sheet.total(std::mem::take(&mut inflows[pipe])));
        tree.parents[pipe].inspect(|parent| inflows[*parent].push(flow));
    }
    Ok(table.cells("flow"))
}

/// The pressure at the end of each pipe, from the supply outwards. It falls no lower than the atmosphere's.
fn pressures<'g>(
    sheet: &Sheet<'g>,
    tree: &Tree<'g>,
    renouard: Renouard<'g>,
    (table, level): (TableRef<'_, 'g>, Quantity),
    flows: &[Expr<'g>],
) -> Outcome<Vec<Expr<'g>>> {
    let (rows, supply) = (sheet.inputs.rows("pipes"), sheet.inputs.get("supply_pressure"));
    let pipes =
        rows.iter().zip(&tree.ends).map(|(row, ends)| Pipe::of(sheet, row, ends.1)).collect::<Outcome<Vec<_>>>()?;
    let mut sizer =
        pipes.iter().any(|pipe| pipe.bore.is_none()).then(|| Sizer::new(sheet, tree, renouard, &pipes, flows));
    let mut outlets = vec![supply; pipes.len()];
    for &at in &tree.order {
        let (row, pipe, flow) = (table.row(at), &pipes[at], flows[at]);
        let inlet = tree.parents[at].map_or(supply, |parent| outlets[parent]);
        let (size, bore) = match (pipe.bore, &mut sizer) {
            (None, Some(sizer)) => sizer.size(at, inlet, flow),
            (bore, _) => (rows[at].find("nominal_size"), bore.unwrap_or(pipe.length)),
        };
        let bore = row.result("inside_diameter", "D", Diameter, bore);
        size.map(|size| row.result("nominal_size", "NPS", NominalSize, size));
        pipe.take_off(sheet, &rows[at], size, bore);
        let inlet = row.result("inlet_pressure", "p_1", level, inlet);
        let fall = row.step("fall", "K", Number, renouard.fall(&row, [pipe.length, flow, bore], pipe.roughness));
        let mut outlet = renouard.pressure(renouard.potential(inlet) - fall);
        if let Some(rise) = pipe.rise {
            outlet = outlet - row.step("climb", "Δp_z", PressureDifference, renouard.climb(rise, inlet));
        }
        outlets[at] = row.result("outlet_pressure", "p_2", level, outlet.max(sheet.atmosphere));
        let velocity = swept(flow, (inlet + outlets[at]) / 2.0) / bore.in_unit("mm").pow(2.0);
        row.result("velocity", "v", Velocity, velocity.with_unit("m/s"));
        row.step("flow_per_bore", "Q/D", Number, flow.in_unit("m3/h") / bore.in_unit("mm"));
    }
    Ok(outlets)
}

/// Names the pipes in which the pressure runs out.
fn name_choked<'g>(sheet: &Sheet<'g>, tree: &Tree, table: TableRef<'_, 'g>) {
    let is_spent = |pipe: usize, end| table.row(pipe).get(end).at_most(sheet.atmosphere);
    let is_choked =
        |pipe: &&usize| is_spent(**pipe, "outlet_pressure").is_true() && !is_spent(**pipe, "inlet_pressure").is_true();
    let choked: Vec<_> = tree.order.iter().filter(is_choked).take(MOST_NAMED).collect();
    for &&pipe in &choked {
        sheet.warn_about(
            is_spent(pipe, "outlet_pressure"),
            "choked",
            &format!("{} – {}", tree.ends[pipe].0, tree.ends[pipe].1),
        );
    }
    if choked.is_empty() {
        sheet.warn_if(table.column("outlet_pressure").smallest().at_most(sheet.atmosphere), "choked_now");
    }
}
