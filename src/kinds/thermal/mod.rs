//! Keeping things hot. `weather` is what these kinds share.

pub mod coil;
pub mod insulation;
pub mod tank;
pub mod weather;
