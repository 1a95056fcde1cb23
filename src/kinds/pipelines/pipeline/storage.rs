//! The tanks that a line from tankers fills.

use crate::{
    engine::{Sheet, Steps},
    formula::Relation::AtLeast,
    units::Quantity::*,
};

/// The tanks must last from one tanker to the next, which is to hold a whole cargo.
pub fn check(sheet: &Sheet) {
    let [storage, tanker, consumption] =
        ["storage_volume", "tanker_volume", "consumption"].map(|key| sheet.inputs.find(key));
    let Some(consumption) = consumption.filter(|_| storage.or(tanker).is_some()) else {
        return storage
            .zip(tanker)
            .into_iter()
            .for_each(|(storage, tanker)| sheet.check("storage", storage, AtLeast, tanker));
    };
    sheet.section("storage_group");
    let autonomy = storage.map(|volume| sheet.result("autonomy", "θ_a", Days, volume / consumption));
    let interval = tanker.map(|volume| sheet.result("tanker_interval", "θ_b", Days, volume / consumption));
    if let Some((autonomy, interval)) = autonomy.zip(interval) {
        sheet.check("storage", autonomy, AtLeast, interval);
        sheet.conclude("storage_conclusion", &[("autonomy", autonomy), ("interval", interval)]);
    }
}
