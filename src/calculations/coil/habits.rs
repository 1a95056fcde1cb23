//! On steam, the only specific heat on a coil's sheet is the batch's.

use crate::input::Draft;

pub fn arrange(draft: &mut Draft) {
    let fields = &draft.fields;
    if fields.has("steam_pressure") && !fields.has("batch_specific_heat") && !fields.has_own("oil_specific_heat") {
        draft.rename_field("oil_specific_heat", "batch_specific_heat");
    }
}
