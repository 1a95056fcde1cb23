//! How other people write a line's sheet.

use super::gas::DENSEST;
use crate::{input::Draft, kinds::piping::elements::habits as piping};

pub fn arrange(draft: &mut Draft) {
    piping::arrange_pipe(draft);
    piping::arrange_elements(draft, "elements");
    piping::borrow_flow(draft, &["elements"]);
    // On most datasheets "Service" only says what the line is for.
    if draft
        .fields
        .get("service")
        .is_some_and(|given| draft.exact_entry(given).is_none() && !draft.is_slip_of_entry(given))
    {
        draft.rename_field("service", "duty_title");
    }
    // In Spanish, steam's pressure and a liquid's vapour pressure have one name.
    let is_liquid = ["specific_gravity", "fluid"].iter().any(|key| draft.fields.has(key))
        || draft.number(&draft.fields, "density").is_some_and(|density| density >= DENSEST);
    if !is_liquid && !draft.fields.has("steam_pressure") && !draft.fields.has("molar_mass") {
        draft.rename_field("vapor_pressure", "steam_pressure");
    }
    let rows = draft.tables.get("elements").map_or(&[][..], Vec::as_slice);
    let length = draft.number(&draft.fields, "length").filter(|length| *length > 0.0);
    let twin = rows.iter().find(|row| length.is_some() && draft.number(row, "length") == length).map(|row| row.place);
    let is_sized = ["inside_diameter", "nominal_size", "service", "max_velocity", "max_gradient", "max_loss"]
        .iter()
        .any(|key| draft.fields.has(key));
    let is_own_size = rows.iter().all(|row| row.has("inside_diameter") || row.has("nominal_size"));
    if let Some(first) = rows.first().filter(|_| !is_sized && is_own_size).cloned() {
        for given in ["inside_diameter", "nominal_size", "schedule"].iter().filter_map(|key| first.get(key)) {
            let given = draft.recast(given.clone(), "", given.key());
            draft.fields.values.extend((!draft.fields.has(given.key())).then_some(given));
        }
    }
    if let Some(place) = twin {
        draft.doubt(place, "length_twice", "");
    }
}
