//! What relieves, controls and measures a flow. Each kind ends in a datasheet for its vendor.

pub mod control_valve;
mod fluid;
pub mod orifice;
pub mod relief_valve;
