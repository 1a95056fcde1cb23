//! Sheets that belong to no one discipline.

pub mod balance;
pub mod custom;
pub mod decision;
pub mod notes;
