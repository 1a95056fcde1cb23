//! The code's own equations take a radius.

use crate::input::Draft;

pub fn arrange(draft: &mut Draft) {
    draft.product("inside_diameter", ["inside_radius"], 2.0, "2 × {}");
}
