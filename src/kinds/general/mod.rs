//! Sheets that belong to no one discipline.

pub mod balance;
pub mod decision;
pub mod notes;
