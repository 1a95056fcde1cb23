//! Units of measure. Inside the program every number is in coherent SI; units live at the edges.

mod atoms;
mod dimension;
mod free;
mod label;
mod memo;
mod own;
mod parse;
mod product;
mod quantity;
mod unit;

use crate::language::Texts;
pub use dimension::Dimension;
pub use product::UnitError;
pub use quantity::{Quantity, UnitSystem};
pub use unit::{GRAVITY, Origin, STANDARD_ATMOSPHERE, Unit, WATER_DENSITY};

/// The names of quantities.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

#[cfg(test)]
mod tests;
