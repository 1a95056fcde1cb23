//! The safety distances of NTE INEN 2260:2010.

use super::{plan, tanks::Tanks};
use crate::{
    catalog::{ABOVE_GROUND_DISTANCES, BURIED_DISTANCES},
    engine::{Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtLeast},
    units::Quantity::*,
};

/// The catalogue's columns from the fourth on, which are measured from the shell. A class may have none.
const FROM_SHELL: [(&str, &str); 4] = [
    ("shell_property_distance", "S_3"),
    ("clear_space", "S_4"),
    ("fence_distance", "S_5"),
    ("firewall_distance", "S_6"),
];

pub fn check<'g>(sheet: &Sheet<'g>, tanks: Tanks<'g>, storage: Expr<'g>) -> Outcome<()> {
    let catalog = if sheet.inputs.text("placement") == "buried" { &BURIED_DISTANCES } else { &ABOVE_GROUND_DISTANCES };
    let (column, metres) = (|at: usize| sheet.catalog(catalog, at..at + 1), |number| sheet.graph.measure(number, "m"));
    let is_listed = storage.in_unit("m3").at_most(column(1).largest());
    sheet.require(is_listed, sheet.inputs.place("tank_count"), "beyond_classes", storage)?;
    sheet.cite("inen");
    sheet.section("distance_section");
    let (row, standard) = (column(1).first_position_from(storage.in_unit("m3")), sheet.text("standard"));
    let class = sheet.result("installation_class", "", Text, column(0).item(row).shown_as(standard, &[storage]));
    let listed = |at| column(at).item(row).with_unit("m").shown_as(standard, &[storage]);
    let distance = |key, symbol, at, site| {
        let least = sheet.result(key, symbol, Length, listed(at));
        sheet.inputs.find(site).inspect(|actual| sheet.check(key, *actual, AtLeast, least));
        least
    };
    let property = distance("property_distance", "S_1", 2, "site_property_distance");
    let public = distance("public_distance", "S_2", 3, "site_public_distance");
    for (at, (key, symbol)) in (4..).zip(FROM_SHELL) {
        if sheet.decide(listed(at).above(0.0)) {
            sheet.result(key, symbol, Length, listed(at));
        }
    }
    sheet.result("filling_distance", "S_7", Length, metres(3.0));
    let is_over = |volume| tanks.volume.above(sheet.graph.measure(volume, "m3"));
    let least = is_over(7.6).then(metres(1.5), is_over(1.0).then(metres(1.0), 0.0));
    let spacing = sheet.result("tank_spacing", "S_t", Length, (tanks.diameter / 2.0).max(least));
    sheet.warn("confirm_edition");
    plan::draw(sheet, tanks, [spacing, property, public]);
    sheet.conclude("distance_conclusion", &[("class", class), ("property", property), ("public", public)]);
    if ["site_property_distance", "site_public_distance"].iter().any(|key| sheet.inputs.find(key).is_none()) {
        sheet.conclude("site_conclusion", &[]);
    }
    Ok(())
}
