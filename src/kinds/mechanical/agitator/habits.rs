//! A batch may be given by its specific gravity.

use crate::{input::Draft, units::WATER_DENSITY};

pub fn arrange(draft: &mut Draft) {
    draft.product("density", ["specific_gravity"], WATER_DENSITY, "{} × 999 kg/m³");
}
