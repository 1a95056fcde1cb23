//! Commercial steel plates.

use crate::{catalog::PLATES, engine::Sheet, formula::Expr};

/// The next plate of the catalogue, and beyond it the next multiple of 5 mm.
pub fn next_plate<'g>(sheet: &Sheet<'g>, needed: Expr<'g>) -> Expr<'g> {
    let (plates, millimetres) = (sheet.catalog(&PLATES, 0..1), needed.in_unit("mm"));
    let plate = millimetres
        .at_most(plates.largest())
        .then(plates.first_from(millimetres), 5.0 * (millimetres / 5.0).round_up());
    plate.with_unit("mm").shown_as(sheet.text("next_size"), &[needed])
}
