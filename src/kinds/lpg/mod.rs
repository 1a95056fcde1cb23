//! An LPG station: its tanks, their filling and their protection from fire.

pub mod fire_protection;
pub mod storage;
pub mod transfer;
