//! What a project costs, and when.

pub mod budget;
pub mod interest;
pub mod life_cycle;
mod markups;
pub mod schedule;
pub mod take_off;
pub mod unit_prices;

use super::terms::TERMS;
use crate::language::Texts;

/// What budgets, unit prices and schedules say alike.
static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);
