//! How a laboratory writes a fluid's properties: densities, and dynamic viscosities.

use crate::{input::Draft, units::WATER_DENSITY};

pub fn arrange(draft: &mut Draft) {
    let (mut rows, stated) = (draft.take_table("points"), draft.fields.take("temperature"));
    let mut is_used = false;
    for mut row in draft.loose.shift_remove("points").unwrap_or_default() {
        if let Some(stated) = stated.as_ref().filter(|_| !row.has("temperature")) {
            row.values.push(draft.recast(stated.clone(), "points", "temperature"));
            is_used = true;
        }
        if row.has("temperature") {
            rows.push(row)
        } else {
            draft.spare.extend(row.values.into_iter().map(|given| given.left_unread()))
        }
    }
    draft.spare.extend(stated.filter(|_| !is_used).map(|given| given.set_aside()));
    for row in &mut rows {
        let density =
            draft.number(row, "density").or_else(|| Some(draft.number(row, "specific_gravity")? * WATER_DENSITY));
        if let (Some(density), Some(viscosity)) = (density, draft.number(row, "viscosity"))
            && let Some(given) = row.take("viscosity")
        {
            let source = row.get("density").or(row.get("specific_gravity")).cloned().unwrap_or_else(|| given.clone());
            let given = match draft.number(row, "kinematic_viscosity") {
                Some(kinematic) => given.compared_with(vec![kinematic * density]),
                None => {
                    draft.derived(("points", "kinematic_viscosity"), viscosity / density, "{} / {}", &[&given, &source])
                }
            };
            row.values.push(given);
        }
        if let Some(density) = draft.number(row, "density")
            && let Some(given) = row.take("density")
        {
            let given = match draft.number(row, "specific_gravity") {
                Some(gravity) => given.compared_with(vec![gravity * WATER_DENSITY]),
                None => {
                    draft.derived(("points", "specific_gravity"), density / WATER_DENSITY, "{} / 999 kg/m³", &[&given])
                }
            };
            row.values.push(given);
        }
    }
    draft.tables.insert("points", rows);
}
