//! How other people write a pump's sheet: levels from the ground, and one destination given as fields.

use crate::{
    input::{Draft, Given, Row},
    kinds::piping::elements::habits as piping,
};

pub fn arrange(draft: &mut Draft) {
    piping::arrange_pipe(draft);
    ["suction", "discharge"].into_iter().for_each(|side| piping::arrange_elements(draft, side));
    piping::borrow_flow(draft, &["suction", "discharge"]);
    routes_by_name(draft);
    margin_from_design_flow(draft);
    let datum = draft.fields.take("pump_elevation");
    source_level(draft, datum.as_ref());
    destination(draft, datum.as_ref());
    let is_raised = |datum: &&Given| draft.si(datum).is_some_and(|height| height != 0.0);
    let levels = draft.tables.get("routes").into_iter().flatten().filter_map(|route| route.get("level"));
    let is_from_ground =
        |level: &Given| draft.mentions(&level.label, "elevation") && !draft.mentions(&level.label, "above");
    if let Some(datum) = datum.as_ref().filter(is_raised).filter(|_| { levels }.any(is_from_ground)) {
        draft.doubt(datum.place(), "unused_datum", &datum.text());
    }
    draft.fields.values.extend(datum.map(Given::set_aside));
}

/// A column that names the routes says which each discharge row is for, whatever its header.
fn routes_by_name(draft: &mut Draft) {
    let names: Vec<_> = draft.tables.get("routes").into_iter().flatten().map(|route| route.text("name")).collect();
    let mut rows = draft.take_table("discharge");
    let is_route = |given: &&Given| !given.is_read() && names.len() > 1 && names.contains(&given.text());
    let column = rows.iter().flat_map(|row| &row.values).find(is_route).map(Given::header);
    for row in &mut rows {
        let at = row.values.iter().position(|given| given.key() == "route" || column == Some(given.header()));
        let Some(given) = at.map(|at| row.values.remove(at)) else { continue };
        let is_common = !names.contains(&given.text()) && draft.mentions(&given.text(), "common");
        row.values.push(if is_common { given.set_aside() } else { draft.recast(given, "discharge", "route") });
    }
    draft.tables.insert("discharge", rows);
}

/// With a normal and a design flow, the margin is their ratio.
fn margin_from_design_flow(draft: &mut Draft) {
    let design = draft.spare.iter().position(|given| given.key() == "design_flow");
    let Some((flow, at)) = draft.fields.get("flow").cloned().zip(design).filter(|_| !draft.fields.has("flow_margin"))
    else {
        return;
    };
    if let Some(ratio) = draft
        .si(&draft.spare[at])
        .zip(draft.si(&flow))
        .map(|(design, normal)| design / normal)
        .filter(|ratio| (1.0..=2.0).contains(ratio))
    {
        let design = draft.spare.remove(at);
        let margin = draft.derived(("", "flow_margin"), ratio, "{} / {}", &[&design, &flow]);
        draft.fields.values.insert(0, margin);
    }
}

/// An elevation as a level above the pump.
fn above_pump<'g>(
    draft: &mut Draft<'g>,
    key: (&str, &str),
    elevation: Given<'g>,
    datum: Option<&Given<'g>>,
) -> Given<'g> {
    match datum.and_then(|datum| Some((datum, draft.si(&elevation)? - draft.si(datum)?))) {
        Some((datum, level)) => draft.derived(key, level, "{} − {}", &[&elevation, datum]),
        None => draft.recast(elevation, key.0, key.1),
    }
}

fn source_level<'g>(draft: &mut Draft<'g>, datum: Option<&Given<'g>>) {
    if let Some(lift) = draft.fields.get("suction_lift").filter(|_| !draft.fields.has("source_level")).cloned()
        && let Some(depth) = draft.si(&lift)
    {
        draft.fields.take("suction_lift");
        let level = draft.derived(("", "source_level"), -depth.abs(), "−|{}|", &[&lift]);
        draft.fields.values.push(level);
    }
    let Some(elevation) = draft.fields.take("source_elevation") else { return };
    let given = match (draft.number(&draft.fields, "source_level"), datum.and_then(|datum| draft.si(datum))) {
        (Some(level), Some(datum)) => elevation.compared_with(vec![level + datum]),
        // An elevation under the level that is calculated may well be the lowest level.
        (Some(level), None) if draft.si(&elevation).is_some_and(|height| height < level) => elevation.left_unread(),
        _ if draft.fields.has("source_level") => elevation.set_aside(),
        _ => above_pump(draft, ("", "source_level"), elevation, datum),
    };
    draft.fields.values.push(given);
}

fn destination<'g>(draft: &mut Draft<'g>, datum: Option<&Given<'g>>) {
    let mut route = draft.take_loose("routes");
    let is_listed = draft.tables.get("routes").is_some_and(|rows| !rows.is_empty());
    if let Some(elevation) =
        draft.fields.get("destination_elevation").filter(|_| !route.has("level") && !is_listed).cloned()
    {
        draft.fields.take("destination_elevation");
        route.values.push(above_pump(draft, ("routes", "level"), elevation, datum));
    }
    if let Some((rise, source)) = draft.fields.get("total_rise").cloned().zip(draft.fields.get("source_level").cloned())
        && let Some((height, level)) = draft.si(&rise).zip(draft.si(&source))
    {
        draft.fields.take("total_rise");
        match draft.number(&route, "level") {
            Some(own) => draft.fields.values.push(rise.compared_with(vec![own - level])),
            None if is_listed => draft.fields.values.push(rise.set_aside()),
            None => route.values.push(draft.derived(("routes", "level"), height + level, "{} + {}", &[&rise, &source])),
        }
    }
    if !route.values.is_empty() && !route.has("name") && !is_listed {
        route.values.push(draft.assumed(route.values[0].place(), "routes", "name", draft.text("destination")));
    }
    draft.loose.insert("routes", vec![Row::of(route.values)]);
}
