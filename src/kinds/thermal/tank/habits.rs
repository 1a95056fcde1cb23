//! How other people give a tank's level and its roof.

use crate::input::Draft;

pub fn arrange(draft: &mut Draft) {
    draft.product("liquid_height", ["fill", "height"], 1.0, "{} × {}");
    draft.product("roof_rise", ["roof_slope", "diameter"], 0.5, "{} × {} / 2");
}
