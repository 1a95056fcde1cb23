//! How other people write a stream table.

use crate::{
    input::{Draft, spans},
    units::WATER_DENSITY,
};

pub fn arrange(draft: &mut Draft) {
    let mut rows = draft.take_table("streams");
    spans::split(draft, "streams", &mut rows, &[]);
    rows.iter_mut().for_each(|row| {
        draft.product_in("streams", row, "density", ["specific_gravity"], WATER_DENSITY, "{} × 999 kg/m³")
    });
    for row in rows.iter_mut().filter(|row| !row.has("flow")) {
        let Some(at) = row.values.iter().position(|given| given.key() == "mass_flow") else { continue };
        let Some((mass, density)) = draft.si(&row.values[at]).zip(draft.number(row, "density")) else { continue };
        let given = row.values.remove(at);
        row.values.push(draft.derived(("streams", "flow"), mass / density, "{} / ρ", &[&given]));
    }
    draft.tables.insert("streams", rows);
}
