//! A gas network with loops. Its rows stay as they were typed, and their flows have a sign.

use indexmap::IndexMap;

use super::{gas::Properties, pipe::Pipe, results};
use crate::{
    engine::{Inline, Outcome, Sheet, Steps, Values},
    formula::Expr,
    kinds::piping::network::{
        Link, Network, Node, Topology, check_balance,
        diagram::{self, Dot, Sort, Stroke},
        list, magnitude,
    },
    language::name_key,
    physics::renouard::{Renouard, swept},
    units::Quantity::{self, *},
};

/// A pipe's data are the parts of the equation, then its length, bore and the fall by its climb, then any roughness.
fn fall<'x>(steps: &impl Steps<'x>, data: &[Expr<'x>], flow: Expr<'x>) -> Expr<'x> {
    let (renouard, size) = (Renouard::of_parts([data[0], data[1], data[2], data[3], data[4]]), magnitude(flow));
    let friction = renouard.fall(steps, [data[5], size, data[6]], data.get(8).copied());
    (friction * flow / size).converging_to(if flow.number() < 0.0 { -friction } else { friction }) + data[7]
}

/// The names of the nodes, from the supply; how they are joined; and the node of each load.
fn connect<'g>(sheet: &Sheet<'g>) -> Outcome<(Vec<&'g str>, Topology, Vec<usize>)> {
    let (inputs, pipes, supply) = (&sheet.inputs, sheet.inputs.rows("pipes"), sheet.inputs.text("supply_node"));
    let (mut names, mut ends) = (IndexMap::from([(name_key(supply), supply)]), Vec::new());
    for pipe in pipes {
        let [from, to] = ["from", "to"].map(|end| {
            let entry = names.entry(name_key(pipe.text(end)));
            (entry.index(), entry.or_insert(pipe.text(end))).0
        });
        if from == to {
            return sheet.stop(pipe.place("to"), "same_ends", pipe.text("to"));
        }
        ends.push((from, to));
    }
    let topology = Topology::of(&(0..names.len()).map(|node| node == 0).collect::<Vec<_>>(), ends);
    let cut_off = topology.cut_off();
    if let Some(first) = cut_off.first() {
        let place = pipes[topology.touching[*first][0]].place("from");
        return sheet.stop(place, "unreached_pipe", &list(cut_off.iter().map(|node| names[*node])));
    }
    let node_of = |load: &Values| match names.get_index_of(&name_key(load.text("node"))) {
        Some(node) => Ok(node),
        None => sheet.stop(load.place("node"), "unreached_load", load.text("node")),
    };
    let loads = inputs.rows("loads").iter().map(node_of).collect::<Outcome<_>>()?;
    Ok((names.into_values().collect(), topology, loads))
}

fn link<'g>(sheet: &Sheet<'g>, renouard: Renouard<'g>, position: usize) -> Outcome<Link<'g>> {
    let (row, supply) = (&sheet.inputs.rows("pipes")[position], sheet.inputs.get("supply_pressure"));
    let pipe = Pipe::of(sheet, row, row.text("to"))?;
    let Some(bore) = pipe.bore else { return sheet.stop(row.place("inside_diameter"), "loop", "") };
    pipe.take_off(sheet, row, row.find("nominal_size"), bore);
    // The gas is weighed at the supply's pressure, so that climbs cancel round a loop.
    let climb = pipe.rise.map(|rise| renouard.climb(rise, supply).in_unit("Pa") * renouard.per_pascal(supply));
    let own = [pipe.length, sheet.graph.define("D", Diameter, bore), climb.unwrap_or(sheet.graph.number(0.0))];
    let data = renouard.parts().into_iter().chain(own).chain(pipe.roughness).collect();
    Ok(Link { law: |data, flow| fall(&Inline, data, flow), data, typical: 5.0 * bore.number() * bore.number() })
}

pub fn solve<'g>(sheet: &Sheet<'g>, gas: &Properties<'g>, renouard: Renouard<'g>, level: Quantity) -> Outcome<()> {
    let (rows, supply, (names, topology, load_nodes)) =
        (sheet.inputs.rows("pipes"), sheet.inputs.get("supply_pressure"), connect(sheet)?);
    let loads = sheet.table("loads", "load_results", load_nodes.len());
    let mut nodes = vec![Node::default(); names.len()];
    nodes[0].fixed = Some(sheet.step("inlet_potential", "Φ_0", Number, renouard.potential(supply)));
    for (&node, flow) in load_nodes.iter().zip(results::loads(sheet, gas, loads)?) {
        nodes[node].demand = Some(nodes[node].demand.map_or(flow, |sum| sum + flow));
    }
    let links = (0..rows.len()).map(|position| link(sheet, renouard, position)).collect::<Outcome<_>>()?;
    let network = Network { topology: topology.into(), nodes, links };
    let loops = network.loop_flows(sheet, GasFlow)?;
    let (table, by_node) =
        (sheet.table("pipes", "pipe_results", rows.len()), sheet.table("nodes", "node_results", names.len()));
    for (at, row) in rows.iter().enumerate() {
        ["from", "to"].into_iter().for_each(|end| _ = table.row(at).show(end, row.get(end)));
    }
    table.leave_unworked(&["flow", "inlet_pressure", "outlet_pressure"]);
    by_node.leave_unworked(&["node_potential"]);
    let flows = network.flows(sheet.graph, &loops, |at, flow| table.row(at).result("flow", "Q", GasFlow, flow));
    let falls = (0..rows.len()).map(|at| (table.row(at), &network.links[at].data, flows[at]));
    let falls: Vec<_> = falls.map(|(row, data, flow)| row.step("fall", "K", Number, fall(&row, data, flow))).collect();
    let put = |node: usize, potential| by_node.row(node).step("node_potential", "Φ", Number, potential);
    let potentials = network.potentials(&falls, |node| network.nodes[node].fixed, put);
    let pressure = |(node, &potential): (usize, &Expr<'g>)| {
        by_node.row(node).fixed("node", "", Text, names[node]);
        by_node.row(node).result("pressure", "p", level, renouard.pressure(potential).max(sheet.atmosphere))
    };
    let pressures: Vec<_> = potentials.iter().enumerate().map(pressure).collect();
    let mut strokes = Vec::new();
    for (at, &(from, to)) in network.topology.ends.iter().enumerate() {
        let (row, flow) = (table.row(at), flows[at]);
        let bore = row.show("inside_diameter", network.links[at].data[6]);
        rows[at].find("nominal_size").map(|size| row.result("nominal_size", "NPS", NominalSize, size));
        let (inlet, outlet) = (
            row.result("inlet_pressure", "p_1", level, pressures[from]),
            row.result("outlet_pressure", "p_2", level, pressures[to]),
        );
        let velocity = swept(flow.abs(), (inlet + outlet) / 2.0) / bore.in_unit("mm").pow(2.0);
        let velocity = row.result("velocity", "v", Velocity, velocity.with_unit("m/s"));
        row.step("flow_per_bore", "Q/D", Number, flow.abs().in_unit("m3/h") / bore.in_unit("mm"));
        let fails = velocity.above(sheet.inputs.get("max_velocity")).is_true();
        strokes.push(Stroke { ends: (from, to), flow, is_pump: false, fails });
    }
    let at_loads: Vec<_> = load_nodes.iter().map(|node| pressures[*node]).collect();
    results::check(sheet, [table, loads], (by_node, ["node", "pressure"]), &at_loads, level);
    let per_pascal = renouard.per_pascal(sheet.atmosphere);
    let imbalances =
        network.imbalances(&potentials, &falls).into_iter().map(|spare| (spare / per_pascal).with_unit("Pa"));
    check_balance(sheet, imbalances.collect(), PressureDifference, sheet.graph.measure(0.1, "Pa"));
    let lowest =
        (0..names.len()).min_by(|a, b| potentials[*a].number().total_cmp(&potentials[*b].number())).unwrap_or(0);
    sheet.warn_if(by_node.column("pressure").smallest().at_most(sheet.atmosphere), "choked_now");
    check_levels(sheet, &network);
    results::lengths_by_size(sheet, table);
    let dot = |node: usize| {
        let sort =
            if node == 0 { Sort::Supply } else { network.nodes[node].demand.map_or(Sort::Junction, |_| Sort::Load) };
        Dot { name: names[node], pressure: pressures[node], sort }
    };
    diagram::draw(sheet, &(0..names.len()).map(dot).collect::<Vec<_>>(), &strokes, lowest);
    Ok(())
}

/// Rises that do not add up to nothing round a loop would drive the gas round it.
fn check_levels<'g>(sheet: &Sheet<'g>, network: &Network<'g>) {
    let (rows, level) = (sheet.inputs.rows("pipes"), sheet.graph.measure(0.0, "m"));
    if rows.iter().all(|row| row.find("rise").is_none()) {
        return;
    }
    let rises: Vec<_> = rows.iter().map(|row| row.find("rise").unwrap_or(level)).collect();
    let table = sheet.helper_table("levels", network.nodes.len());
    let levels =
        network.potentials(&rises, |_| Some(level), |node, depth| table.row(node).step("rise", "z", Length, depth));
    let gap = sheet.greatest(network.imbalances(&levels, &rises).into_iter().map(Expr::abs).collect());
    sheet.reserve_if(gap.above(sheet.graph.measure(0.5, "m")), "open_levels");
}
