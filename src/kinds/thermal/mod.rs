//! Keeping things hot. `weather` is what these kinds share.

pub mod coil;
pub mod heater;
pub mod insulation;
mod medium;
pub mod tank;
pub mod weather;
