//! How other people list the pipes of a network.

use std::collections::HashSet;

use super::pipe::USUAL_SDR;
use crate::{
    input::{Draft, Row, spans},
    kinds::piping::elements::habits as piping,
    language::name_key,
    units::{Origin, STANDARD_ATMOSPHERE},
};

pub fn arrange(draft: &mut Draft) {
    let mut pipes = draft.take_table("pipes");
    let loads = draft.tables.get("loads").into_iter().flatten().map(|load| load.text("node"));
    let known: Vec<_> = loads.chain([draft.fields.text("supply_node")]).collect();
    spans::split(draft, "pipes", &mut pipes, &known);
    let has_schedule = draft.fields.has("schedule");
    if !pipes.is_empty() {
        let common = draft.take_loose("pipes");
        common.values.into_iter().for_each(|given| draft.fill_down(&mut pipes, given));
    }
    for pipe in &mut pipes {
        arrange_material(draft, pipe);
        piping::arrange_size(draft, "pipes", pipe, has_schedule);
        doubt_bore(draft, pipe);
    }
    // The supply is the one node that no pipe leads to.
    let ends: HashSet<_> = pipes.iter().map(|pipe| name_key(&pipe.text("to"))).collect();
    let mut roots =
        pipes.iter().filter_map(|pipe| pipe.get("from")).filter(|from| !ends.contains(&name_key(&from.text())));
    if let Some(root) =
        roots.next().filter(|root| !draft.fields.has("supply_node") && roots.all(|other| other.text() == root.text()))
    {
        draft.fields.values.push(draft.assumed(root.place(), "", "supply_node", "").retyped(&root.text()));
    }
    loads_from_pipes(draft, &mut pipes);
    draft.tables.insert("pipes", pipes);
    take_gauges(draft);
}

/// Polyethylene that is sized in millimetres goes by its outside diameter, and not by a DN.
fn arrange_material<'g>(draft: &mut Draft<'g>, pipe: &mut Row<'g>) {
    let material = pipe.get("material").and_then(|given| draft.option(given));
    if material != Some("polyethylene") || pipe.has("inside_diameter") {
        return;
    }
    let Some(size) = pipe.get("nominal_size").or(pipe.get("size")).cloned() else { return };
    let outside =
        draft.recast(size.retyped(size.text().trim_start_matches(char::is_alphabetic)), "pipes", "inside_diameter");
    let is_dn = size.text().to_lowercase().starts_with("dn");
    let outside = if is_dn { outside.in_unit("mm") } else { outside };
    if let Some((millimetres, _)) = draft.measure(&outside).filter(|(_, unit)| unit.scale == 1e-3) {
        let opening = 1.0 - 2.12 / draft.number(pipe, "sdr").unwrap_or(USUAL_SDR);
        pipe.take(size.key());
        pipe.values.push(draft.derived(
            ("pipes", "inside_diameter"),
            millimetres * 1e-3 * opening,
            "{} × (1 − 2.12/SDR)",
            &[&size],
        ));
    }
}

/// Any other material is only printed, and its nominal size is then taken as steel's.
fn doubt_bore<'g>(draft: &mut Draft<'g>, pipe: &mut Row<'g>) {
    let Some(material) = pipe.get("material").filter(|given| draft.option(given).is_none()).cloned() else { return };
    if !pipe.has("inside_diameter") {
        draft.doubt(material.header().unwrap_or(material.place()), "other_material", &material.text());
    }
    pipe.set_aside("material");
}

/// Installers give pressures as a gauge shows them. A supply of a few millibars can be nothing else, and a load's least
/// pressure is on its supply's scale.
fn take_gauges(draft: &mut Draft) {
    const LOW_PRESSURE: f64 = STANDARD_ATMOSPHERE + 40e3;
    let Some(at) = draft.fields.values.iter().position(|given| given.is_read() && given.key() == "supply_pressure")
    else {
        return;
    };
    let mut supply = draft.fields.values[at].clone();
    draft.as_gauge(&mut supply);
    if draft.si(&supply).is_some_and(|pressure| pressure <= LOW_PRESSURE) {
        draft.fields.values[at] = supply;
    }
    if draft.measure(&draft.fields.values[at]).is_some_and(|(_, unit)| unit.origin == Origin::Gauge) {
        let mut loads = draft.take_table("loads");
        loads.iter_mut().flat_map(|load| &mut load.values).for_each(|given| draft.as_gauge(given));
        draft.tables.insert("loads", loads);
    }
}

/// With no table of loads, a pipe's consumption is the load at its end.
///
/// Where every pipe has one, they are the flows that the pipes carry, and only those of the last pipes are loads.
fn loads_from_pipes<'g>(draft: &mut Draft<'g>, pipes: &mut [Row<'g>]) {
    const COLUMNS: [(&str, &str); 4] =
        [("load_flow", "flow"), ("load_mass_flow", "mass_flow"), ("load_power", "power"), ("flow", "flow")];
    let is_listed = draft.tables.get("loads").is_some_and(|loads| !loads.is_empty());
    let position = |pipe: &Row, key: &str| pipe.values.iter().position(|given| given.key() == key);
    let column =
        COLUMNS.into_iter().find(|(key, _)| !is_listed && pipes.iter().any(|pipe| position(pipe, key).is_some()));
    if let Some((key, load_key)) = column {
        let starts: HashSet<_> = pipes.iter().map(|pipe| name_key(&pipe.text("from"))).collect();
        let are_carried = pipes.iter().all(|pipe| position(pipe, key).is_some());
        let mut loads = Vec::new();
        for pipe in pipes.iter_mut() {
            let (Some(at), Some(node)) = (position(pipe, key), pipe.get("to").cloned()) else { continue };
            let figure = pipe.values.remove(at);
            if !are_carried || !starts.contains(&name_key(&node.text())) {
                loads.push(Row::of(vec![draft.recast(node, "loads", "node"), draft.recast(figure, "loads", load_key)]));
            } else if load_key == "flow" {
                pipe.values.push(draft.recast(figure, "pipes", "flow"));
            } else {
                draft.doubt(figure.header().unwrap_or(figure.place()), "carried_loads", &figure.label);
                pipe.values.push(figure.set_aside());
            }
        }
        draft.tables.insert("loads", loads);
    }
    pipes.iter_mut().for_each(|pipe| COLUMNS.iter().for_each(|(key, _)| pipe.set_aside(key)));
}
