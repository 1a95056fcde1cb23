//! The tables of a sheet as a network. Its links are the pipes, then the pumps, then the outlets with a K factor.

use std::collections::HashMap;

use super::laws;
use crate::{
    engine::{Outcome, Sheet, Steps, Values},
    formula::Expr,
    kinds::piping::network::{Link, Network, Node, Topology, list},
    language::name_key,
    units::Quantity::*,
};

/// A curve's formula nests once for each point.
const MOST_POINTS: usize = 30;
/// Hazen and Williams fitted water; this is its kinematic viscosity near freezing and some more, in cSt.
const THICKEST_WATER: f64 = 2.0;
/// A metric K factor under this is more likely a US one.
const SMALLEST_K: f64 = 12.0;

pub struct Plant<'g> {
    pub network: Network<'g>,
    pub density: Expr<'g>,
    /// The nodes that have a K factor.
    pub outlets: Vec<usize>,
}

impl<'g> Plant<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Outcome<Self> {
        let (inputs, (density, viscosity)) = (&sheet.inputs, sheet.properties()?);
        let viscosity = sheet.step("kinematic_viscosity", "ν", KinematicViscosity, viscosity / density);
        sheet.reserve_if(density.below(sheet.graph.measure(300.0, "kg/m3")), "not_a_liquid");
        let is_water = inputs.text("friction") == "hazen_williams";
        if is_water {
            sheet.reserve_if(viscosity.in_unit("cSt").above(THICKEST_WATER), "not_water");
        }
        let mut topology = connect(sheet)?;
        let node = |row: &Values<'g>| {
            let column = |pressure| row.get("elevation") + (pressure - sheet.atmosphere) / (density * sheet.gravity());
            Node {
                demand: Some(row.get("demand")),
                fixed: row.find("head").or(row.find("supply_pressure").map(column)),
            }
        };
        let mut nodes: Vec<_> = inputs.rows("nodes").iter().map(node).collect();
        let pipes = inputs.rows("pipes").iter().map(|row| pipe(sheet, row, (!is_water).then_some(viscosity)));
        let mut links = pipes.collect::<Outcome<Vec<_>>>()?;
        links.extend(pumps(sheet)?);
        let mut outlets = Vec::new();
        for (position, row) in inputs.rows("nodes").iter().enumerate() {
            let rated =
                |key, unit, pressure| Some((row.find(key)?.with_unit(unit), sheet.graph.measure(1.0, pressure)));
            if let Some((flow, pressure)) = rated("k_metric", "L/min", "bar").or(rated("k_us", "gpm", "psi")) {
                row.find("k_metric").inspect(|k| sheet.reserve_about(k.below(SMALLEST_K), "small_k", row.text("name")));
                let data = vec![flow, pressure / (density * sheet.gravity())];
                links.push(Link { law: laws::outlet, data, typical: flow.number() });
                nodes.push(Node { demand: None, fixed: Some(row.get("elevation")) });
                topology.add_outlet(position);
                outlets.push(position);
            }
        }
        Ok(Self { network: Network { topology: topology.into(), nodes, links }, density, outlets })
    }
}

/// The positions of a table's rows by their names, which must differ.
fn by_name(sheet: &Sheet, table: &str) -> Outcome<HashMap<String, usize>> {
    let mut positions = HashMap::new();
    for (position, row) in sheet.inputs.rows(table).iter().enumerate() {
        if positions.insert(name_key(row.text("name")), position).is_some() {
            return sheet.stop(row.place("name"), "repeated_name", row.text("name"));
        }
    }
    Ok(positions)
}

fn connect(sheet: &Sheet) -> Outcome<Topology> {
    let (inputs, nodes, positions) = (&sheet.inputs, sheet.inputs.rows("nodes"), by_name(sheet, "nodes")?);
    by_name(sheet, "pipes")?;
    let mut ends = Vec::new();
    for row in inputs.rows("pipes").iter().chain(inputs.rows("pumps")) {
        let node = |key| match positions.get(&name_key(row.text(key))) {
            Some(position) => Ok(*position),
            None => sheet.stop(row.place(key), "unknown_node", row.text(key)),
        };
        let (from, to) = (node("from")?, node("to")?);
        if from == to {
            return sheet.stop(row.place("to"), "same_ends", row.text("to"));
        }
        ends.push((from, to));
    }
    let is_fixed: Vec<_> =
        nodes.iter().map(|node| node.find("head").or(node.find("supply_pressure")).is_some()).collect();
    if !is_fixed.contains(&true) {
        return sheet.stop(nodes[0].place("head"), "no_fixed_head", "");
    }
    let topology = Topology::of(&is_fixed, ends);
    let mut cut_off = topology.cut_off();
    cut_off.extend((0..nodes.len()).filter(|node| is_fixed[*node] && topology.touching[*node].is_empty()));
    match cut_off[..] {
        [] => Ok(topology),
        [first, ..] => {
            sheet.stop(nodes[first].place("name"), "cut_off", &list(cut_off.iter().map(|at| nodes[*at].text("name"))))
        }
    }
}

/// With no `viscosity`, by Hazen and Williams.
fn pipe<'g>(sheet: &Sheet<'g>, row: &Values<'g>, viscosity: Option<Expr<'g>>) -> Outcome<Link<'g>> {
    let Some(bore) = sheet.bore_of(row)? else { return sheet.stop(row.place("inside_diameter"), "no_size", "") };
    let bore = sheet.graph.define("D", Diameter, bore);
    let mut data = vec![row.get("length"), bore, row.get("k")];
    match (viscosity, row.find("c_factor")) {
        (None, Some(c)) => data.push(c),
        (None, None) => return sheet.stop(row.place("c_factor"), "no_c_factor", ""),
        (Some(viscosity), c) => {
            c.inspect(|_| sheet.reserve("c_factor_unused", ""));
            data.extend([row.find("roughness").unwrap_or_else(|| sheet.inputs.get("roughness")), viscosity]);
        }
    }
    sheet.take_off_pipe(row, row.find("nominal_size"), bore, row.get("length"));
    Ok(Link { law: laws::pipe, data, typical: bore.number() * bore.number() })
}

fn pumps<'g>(sheet: &Sheet<'g>) -> Outcome<Vec<Link<'g>>> {
    let (pumps, positions) = (sheet.inputs.rows("pumps"), by_name(sheet, "pumps")?);
    let mut curves = vec![Vec::new(); pumps.len()];
    for point in sheet.inputs.rows("curves") {
        match positions.get(&name_key(point.text("pump"))) {
            Some(pump) => curves[*pump].push(point),
            None => return sheet.stop(point.place("pump"), "unknown_pump", point.text("pump")),
        }
    }
    let link = |(pump, points): (&Values<'g>, Vec<&Values<'g>>)| {
        if !(1..=MOST_POINTS).contains(&points.len()) {
            return sheet.stop(pump.place("name"), "no_curve", pump.text("name"));
        }
        let points = sheet.in_order(points, "flow")?;
        let last = points[points.len() - 1];
        sheet.require(last.get("flow").above(0.0), last.place("flow"), "no_curve", pump.text("name"))?;
        for pair in points.windows(2) {
            sheet.reserve_about(pair[1].get("head").above(pair[0].get("head")), "rising_curve", pump.text("name"));
        }
        let data = points.iter().flat_map(|point| [point.get("flow"), point.get("head")]).collect();
        Ok(Link { law: laws::pump, data, typical: 0.8 * last.get("flow").number() })
    };
    pumps.iter().zip(curves).map(link).collect()
}
