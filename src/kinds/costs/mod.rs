//! What a project costs, and when.

pub mod budget;
pub mod interest;
pub mod life_cycle;
pub mod schedule;
