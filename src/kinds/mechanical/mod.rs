//! Vessels and what turns in them.

pub mod agitator;
pub mod vessel;
