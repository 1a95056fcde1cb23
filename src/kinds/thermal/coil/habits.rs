//! On hot oil and with no batch to heat, the only specific heat on a coil's sheet is the oil's.

use crate::input::Draft;

pub fn arrange(draft: &mut Draft) {
    let fields = &draft.fields;
    let is_free =
        !fields.has("oil_specific_heat") && !fields.has("batch_mass") && !fields.has_own("batch_specific_heat");
    if fields.has("oil_inlet_temperature") && is_free {
        draft.rename_field("batch_specific_heat", "oil_specific_heat");
    }
}
