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
    draft.tables.insert("streams", rows);
}
