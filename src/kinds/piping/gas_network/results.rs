//! What a tree and a looped network end in: their loads, their checks and the pipe to buy.

use super::{gas::Properties, pipe};
use crate::{
    engine::{Outcome, Sheet, Steps, TableRef},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    physics::renouard::Renouard,
    units::Quantity::{self, *},
};

/// The standard flow of each load.
pub fn loads<'g>(sheet: &Sheet<'g>, gas: &Properties<'g>, table: TableRef<'_, 'g>) -> Outcome<Vec<Expr<'g>>> {
    for (position, load) in sheet.inputs.rows("loads").iter().enumerate() {
        let flow = match (load.find("mass_flow"), load.find("power")) {
            (Some(mass), _) => mass / gas.density.map_or_else(|| sheet.need("gas_density"), Ok)?,
            (_, Some(power)) => power / gas.heating_value.map_or_else(|| sheet.need("heating_value"), Ok)?,
            _ => load.get("flow"),
        };
        table.row(position).show("node", load.get("node"));
        table.row(position).result("flow", "Q_c", GasFlow, flow);
    }
    Ok(table.cells("flow"))
}

/// The network's checks. `nodes` has the name and the pressure of each. Returns whether each load lacks its pressure.
pub fn check<'g>(
    sheet: &Sheet<'g>,
    [pipes, loads]: [TableRef<'_, 'g>; 2],
    (nodes, [name, pressure]): (TableRef<'_, 'g>, [&str; 2]),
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
    let lowest = sheet.result("lowest_pressure", "p_b", level, nodes.column(pressure).smallest());
    let node = sheet.result("lowest_node", "", Text, nodes.beside(name, pressure, lowest));
    let drop = sheet.result("relative_drop", "δ", Fraction, (supply - lowest) / (supply - sheet.atmosphere));
    let fastest = sheet.result("highest_velocity", "v_b", Velocity, pipes.column("velocity").largest());
    sheet.check("drop", drop, AtMost, sheet.inputs.get("max_drop"));
    sheet.check("velocity", fastest, AtMost, sheet.inputs.get("max_velocity"));
    if !spares.is_empty() {
        let least = sheet.step("least_spare", "Δp_min", PressureDifference, sheet.gathered(spares).smallest());
        sheet.check("min_pressure", least, AtLeast, 0.0);
    }
    sheet.highlight(&["total_flow", "lowest_pressure", "relative_drop", "highest_velocity"]);
    Renouard::watch_range(sheet, pipes.column("flow_per_bore").largest());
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

/// The pipe to buy, by material and from the widest bore down.
pub fn lengths_by_size<'g>(sheet: &Sheet<'g>, pipes: TableRef<'_, 'g>) {
    let (inputs, lengths) = (sheet.inputs.rows("pipes"), sheet.input_table("pipes").column("length"));
    let (bores, is_plastic) = (pipes.cells("inside_diameter"), |pipe: usize| pipe::is_plastic(&inputs[pipe]));
    for (pipe, bore) in bores.iter().enumerate() {
        let micrometres = bore.in_unit("μm").round(0);
        pipes.row(pipe).bookkeeping("bore_key", "j", Count, if is_plastic(pipe) { -micrometres } else { micrometres });
    }
    let keys = pipes.cells("bore_key");
    let mut rows: Vec<usize> = (0..bores.len()).collect();
    rows.sort_by_key(|pipe| (is_plastic(*pipe), -keys[*pipe].number().abs() as i64));
    rows.dedup_by_key(|pipe| keys[*pipe].number());
    let (table, all) = (sheet.table("sizes", "sizes", rows.len()), pipes.column("bore_key"));
    let has_materials = inputs.iter().any(|pipe| pipe.find("material").or(pipe.find("sdr")).is_some());
    for (position, &pipe) in rows.iter().enumerate() {
        let row = table.row(position);
        if has_materials {
            row.fixed("material", "", Text, sheet.text(if is_plastic(pipe) { "polyethylene" } else { "steel" }));
        }
        let bore = row.fixed("inside_diameter", "D", Diameter, bores[pipe].number());
        pipes.row(pipe).find("nominal_size").map(|size| row.fixed("nominal_size", "NPS", NominalSize, size.number()));
        row.result("length", "L_D", Length, (all.equals(keys[pipe].number()) * lengths).sum().shown_as("Σ L", &[bore]));
    }
    let total = sheet.result("total_length", "L_T", Length, lengths.sum());
    sheet.rebuild_if(table.column("length").sum().below(0.999_999 * total), "new_size");
}
