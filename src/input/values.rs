//! From a cell to a value: numbers, units, currencies, dates and references, in the light of the field that it fills.

pub(super) mod currency;
pub(super) mod date;
pub(super) mod datum;
pub(super) mod habits;
pub(super) mod measure;
pub(super) mod number;
pub(super) mod reference;
