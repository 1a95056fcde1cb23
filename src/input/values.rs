//! From a cell to a value: numbers, units, currencies, dates and references, in the light of the field that it fills.

pub(super) mod currency;
pub(super) mod date;
pub(super) mod datum;
mod factor;
pub(super) mod habits;
mod labelled;
pub(super) mod measure;
mod names;
pub(super) mod number;
pub mod reader;
pub(super) mod reference;
mod typed;
