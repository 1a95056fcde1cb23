//! Liquids and gases in a plant's pipes. `elements` is what these kinds, and those of other disciplines, share.

pub mod elements;
pub mod fluid;
pub mod gas_network;
pub mod line;
pub mod liquid_network;
mod network;
pub mod pump;
