//! How other people give a pipeline's size.

use crate::input::Draft;

/// From this nominal size up, in metres, it is the outside diameter (ASME B36.10M).
const TRUE_SIZE: f64 = 0.3555;

pub fn arrange(draft: &mut Draft) {
    let [outside, inside, wall] = ["outside_diameter", "inside_diameter", "wall_thickness"].map(|key| {
        let given = draft.fields.get(key)?;
        Some((given.clone(), draft.si(given)?))
    });
    let derived = match (&outside, &inside, &wall) {
        (None, Some((inside, d)), Some((wall, t))) => {
            Some(draft.derived(("", "outside_diameter"), d + 2.0 * t, "{} + 2 × {}", &[inside, wall]))
        }
        (Some((outside, o)), Some((inside, d)), None) => {
            Some(draft.derived(("", "wall_thickness"), (o - d) / 2.0, "({} − {}) / 2", &[outside, inside]))
        }
        _ => None,
    };
    let inside = draft.fields.take("inside_diameter");
    let bore = outside.zip(wall).map(|((_, outside), (_, wall))| outside - 2.0 * wall);
    let is_unused = derived.is_none();
    draft.fields.values.extend(
        derived
            .into_iter()
            .chain(inside.filter(|_| is_unused).map(|inside| inside.compared_with(bore.into_iter().collect()))),
    );
    if draft.fields.has("outside_diameter") {
        draft.fields.set_aside("nominal_size");
    } else if draft.number(&draft.fields, "nominal_size").is_some_and(|size| size >= TRUE_SIZE) {
        draft.rename_field("nominal_size", "outside_diameter");
    }
    // A sheet that has only a table of cases is designed for the first.
    if let Some(first) = draft.tables.get("cases").and_then(|rows| rows.first()).cloned() {
        let has_flow = draft.fields.has("flow") || draft.fields.has("mass_flow");
        for key in ["flow", "mass_flow", "inlet_temperature", "ambient_temperature"] {
            let is_wanted = !(draft.fields.has(key) || has_flow && key.ends_with("flow"));
            let given = first.get(key).filter(|_| is_wanted).map(|given| draft.recast(given.clone(), "", key));
            draft.fields.values.extend(given);
        }
    }
    // An overall coefficient has the insulation in it already.
    if draft.fields.has("overall_u") {
        let layer = draft.take_loose("layers");
        draft.spare.extend(layer.values.into_iter().map(|given| given.set_aside()));
    }
}
