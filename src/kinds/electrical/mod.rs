//! Loads, their wiring, and the standard motors that other kinds choose from.

pub mod loads;
pub mod motors;
