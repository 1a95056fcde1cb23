//! The correlations that kinds share. Each is a function, with its equation, range and source above it and a worked
//! example below. Where it has a range, it raises the warning itself.

pub mod convection;
pub mod curves;
pub mod films;
pub mod friction;
pub mod open_air;
pub mod orifice;
pub mod renouard;
pub mod steam;
pub mod viscous_pump;

use crate::{engine, language::Texts};

/// The labels of their steps, and what they say outside their ranges.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&engine::TEXTS]);

#[cfg(test)]
#[track_caller]
fn assert_near(found: crate::formula::Expr, expected: f64) {
    assert!((found.number() / expected - 1.0).abs() < 2e-4, "{}, not {expected}", found.number());
}
