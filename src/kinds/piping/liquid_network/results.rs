//! The flows, heads and pressures of a balanced network, and its checks.

use super::{laws, read::Plant};
use crate::{
    engine::{Outcome, Sheet, Sort, Steps, TableRef, Values},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    kinds::piping::{
        elements::FASTEST_LIQUID,
        network::{
            check_balance,
            diagram::{self, Dot, Stroke},
            magnitude,
        },
    },
    units::Quantity::*,
};

pub fn write<'g>(sheet: &Sheet<'g>, plant: &Plant<'g>, loops: &[Expr<'g>]) -> Outcome<()> {
    let (inputs, network) = (&sheet.inputs, &plant.network);
    let [pipes, pumps, nodes] =
        [("pipes", "pipe_results"), ("pumps", "pump_results"), ("nodes", "node_results")].map(|(key, title)| {
            let table = sheet.table(key, title, inputs.rows(key).len());
            inputs.rows(key).iter().enumerate().for_each(|(at, row)| _ = table.row(at).show("name", row.get("name")));
            table
        });
    pipes.leave_unworked(&["flow", "head_loss"]);
    pumps.leave_unworked(&["flow"]);
    nodes.leave_unworked(&["head", "outflow", "discharge"]);
    let (first_pump, first_outlet) = (inputs.rows("pipes").len(), network.links.len() - plant.outlets.len());
    let flows = network.flows(sheet.graph, loops, |link, flow| match link {
        _ if link < first_pump => pipes.row(link).result("flow", "Q", Flow, flow),
        _ if link < first_outlet => pumps.row(link - first_pump).result("flow", "Q", Flow, flow),
        _ => nodes.row(plant.outlets[link - first_outlet]).step("discharge", "q_K", Flow, flow),
    });
    let fall = |(at, &flow): (usize, &Expr<'g>)| match &network.links[at].data {
        data if at < first_pump => {
            pipes.row(at).show("inside_diameter", data[1]);
            let loss = laws::pipe_loss(&pipes.row(at), data, magnitude(flow));
            let loss = pipes.row(at).step("loss_size", "h_f", Head, loss);
            pipes.row(at).result("head_loss", "h", Head, loss * flow / magnitude(flow))
        }
        data if at < first_outlet => {
            -pumps.row(at - first_pump).result("head", "H_b", Head, laws::pump_head(data, flow))
        }
        data => laws::outlet(data, flow),
    };
    let falls: Vec<_> = flows.iter().enumerate().map(fall).collect();
    let count = inputs.rows("nodes").len();
    let put = |node: usize, head| if node < count { nodes.row(node).result("head", "H", Head, head) } else { head };
    let heads = network.potentials(&falls, |node| network.nodes[node].fixed, put);
    sheet.section("result_section");
    let imbalances = network.imbalances(&heads, &falls);
    let is_balanced = imbalances.iter().all(|spare| spare.number().abs() <= 1e-3);
    check_balance(sheet, imbalances, Head, sheet.graph.measure(1.0, "mm"));
    let governing = pressures(sheet, plant, nodes, (&flows, &heads), is_balanced)?;
    let limit = check_velocity(sheet, pipes);
    let off_curve = check_pumps(sheet, plant, pumps);
    let dot = |(at, row): (usize, &Values<'g>)| Dot {
        name: row.text("name"),
        pressure: nodes.row(at).get("pressure"),
        sort: match (network.nodes[at].fixed, nodes.row(at).get("outflow").number() > 0.0) {
            (Some(_), _) => diagram::Sort::Supply,
            (_, true) => diagram::Sort::Load,
            _ => diagram::Sort::Junction,
        },
    };
    let stroke = |at: usize| {
        let is_pump = at >= first_pump;
        let fails =
            if is_pump { off_curve[at - first_pump] } else { pipes.row(at).get("velocity").above(limit).is_true() };
        Stroke { ends: network.topology.ends[at], flow: flows[at], is_pump, fails }
    };
    let dots: Vec<_> = inputs.rows("nodes").iter().enumerate().map(dot).collect();
    diagram::draw(sheet, &dots, &(0..first_outlet).map(stroke).collect::<Vec<_>>(), governing);
    sheet.highlight(&["total_flow", "lowest_pressure", "lowest_node", "highest_velocity"]);
    sheet.list_specification(&sheet.known(&["total_flow", "lowest_pressure"]));
    Ok(())
}

/// Completes the table of nodes and checks their pressures. Returns the row of the one that governs.
fn pressures<'g>(
    sheet: &Sheet<'g>,
    plant: &Plant<'g>,
    table: TableRef<'_, 'g>,
    (flows, heads): (&[Expr<'g>], &[Expr<'g>]),
    is_balanced: bool,
) -> Outcome<usize> {
    let (nodes, links) = (sheet.inputs.rows("nodes"), flows.len() - plant.outlets.len());
    for (at, node) in nodes.iter().enumerate() {
        let (row, demand) = (table.row(at), node.get("demand"));
        let pressure = sheet.atmosphere + plant.density * sheet.gravity() * (heads[at] - node.get("elevation"));
        let pressure = row.result("pressure", "p", PressureLevel, pressure);
        let drawn = row.find("discharge").map_or(demand, |discharge| demand + discharge);
        let supplied = || plant.network.leaving(at, None, |link| (link < links).then(|| flows[link])).map(|sum| -sum);
        row.result("outflow", "q_s", Flow, plant.network.nodes[at].fixed.and_then(|_| supplied()).unwrap_or(drawn));
        let is_served = row.find("discharge").map_or(demand.abs(), |_| sheet.graph.measure(1.0, "m3/s")).above(0.0);
        row.bookkeeping("is_served", "", Count, is_served * 1.0);
        row.find("discharge")
            .inspect(|_| sheet.reserve_about(pressure.below(sheet.atmosphere), "dry_outlet", node.text("name")));
        if row.find("discharge").is_some() {
            let is_weak = (pressure - sheet.atmosphere).below(sheet.graph.measure(7.0, "psi"));
            sheet.reserve_about(
                is_weak.and(sheet.inputs.get("min_pressure").at_most(sheet.atmosphere)),
                "weak_outlet",
                node.text("name"),
            );
        }
    }
    let (pressures, served, cells) = (table.column("pressure"), table.column("is_served"), table.cells("pressure"));
    let least = sheet.step("least_pressure", "p_0", PressureLevel, pressures.smallest());
    let emptiest = &nodes[cells.iter().position(|cell| cell.number() == least.number()).unwrap_or(0)];
    if is_balanced {
        sheet.require(least.above(0.0), emptiest.place("name"), "below_vacuum", emptiest.text("name"))?;
    }
    let most = sheet.result("highest_pressure", "p_a", PressureLevel, pressures.largest());
    let count = table.row(0).bookkeeping("served_count", "n", Count, served.sum());
    for (at, &pressure) in cells.iter().enumerate() {
        // With no demand anywhere, every node counts.
        let counts = table.row(at).get("is_served").above(0.0).or(count.equals(0.0));
        table.row(at).bookkeeping("rank_value", "p_i", PressureLevel, counts.then(pressure, most + sheet.atmosphere));
    }
    let lowest = sheet.result("lowest_pressure", "p_b", PressureLevel, table.column("rank_value").smallest());
    let row = lowest.position_in(table.column("rank_value"));
    let node = sheet.result("lowest_node", "", Text, sheet.input_table("nodes").column("name").item(row));
    let outflows = table.column("outflow");
    let total = sheet.result("total_flow", "Q_T", Flow, (outflows.above(0.0) * outflows).sum());
    sheet.check("min_pressure", lowest, AtLeast, sheet.inputs.get("min_pressure"));
    sheet.reserve_about(least.below(0.5 * sheet.atmosphere), "deep_vacuum", emptiest.text("name"));
    sheet.warn_if(least.below(0.999 * sheet.atmosphere), "suction");
    sheet.conclude("conclusion", &[("flow", total), ("lowest", lowest), ("node", node), ("highest", most)]);
    Ok((row.number() as usize).saturating_sub(1))
}

/// Returns the limit.
fn check_velocity<'g>(sheet: &Sheet<'g>, pipes: TableRef<'_, 'g>) -> Expr<'g> {
    let fastest = sheet.result("highest_velocity", "v_b", Velocity, pipes.column("velocity").largest());
    let limit = sheet.inputs.find("max_velocity").unwrap_or(sheet.graph.measure(FASTEST_LIQUID, "ft/s"));
    sheet.check("velocity", fastest, AtMost, limit);
    sheet.conclude("velocity_conclusion", &[("velocity", fastest)]);
    limit
}

/// Returns whether each pump is off its curve.
fn check_pumps<'g>(sheet: &Sheet<'g>, plant: &Plant<'g>, table: TableRef<'_, 'g>) -> Vec<bool> {
    let (pumps, mut off_curve) = (sheet.inputs.rows("pumps"), Vec::new());
    for (at, (pump, link)) in pumps.iter().zip(&plant.network.links[sheet.inputs.rows("pipes").len()..]).enumerate() {
        let (row, flow) = (table.row(at), table.row(at).get("flow"));
        let within = match link.data[..] {
            [rated, _] => flow.min(2.0 * rated - flow),
            _ => (flow - link.data[0]).min(link.data[link.data.len() - 2] - flow),
        };
        let within = row.step("within_curve", "ΔQ", Flow, within);
        let is_still = flow.at_least(0.0).and(flow.below(0.05 * link.data[link.data.len() - 2]));
        sheet.reserve_about(is_still, "dead_headed", pump.text("name"));
        sheet.warn_about(flow.below(0.0), "backflow", pump.text("name"));
        off_curve.push(within.number() < 0.0);
        let figures = [("pump", pump.get("name")), ("flow", flow), ("head", row.get("head"))];
        if within.number() < 0.0 || pumps.len() <= 4 {
            sheet.conclude(if within.number() < 0.0 { "off_curve" } else { "pump_conclusion" }, &figures);
        }
        let name = format!("{} {}", sheet.text("pump"), pump.text("name"));
        sheet.take_off(Sort::Equipment, (pump.text("name").into(), name), None, sheet.graph.number(1.0));
    }
    if !pumps.is_empty() {
        let least = sheet.step("least_within", "ΔQ_min", Flow, table.column("within_curve").smallest());
        sheet.check("pump_range", least, AtLeast, 0.0);
    }
    off_curve
}
