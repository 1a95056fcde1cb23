//! Units of measure. Inside the program every number is in coherent SI; units live at the edges.

mod atoms;
mod dimension;
mod parse;
mod quantity;

use std::sync::Arc;

pub use dimension::Dimension;
pub use parse::UnitError;
pub use quantity::{Quantity, UnitSystem};

use crate::language::{Language, Texts, numbers::SUPERSCRIPTS};

/// The names of quantities.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// Standard gravity, m/s².
pub const GRAVITY: f64 = 9.80665;
/// The standard atmosphere, Pa.
pub const STANDARD_ATMOSPHERE: f64 = 101_325.0;
/// The water that specific gravity is measured against, kg/m³.
pub const WATER_DENSITY: f64 = 999.0;

/// Where a unit's scale starts, or the rule that it follows if it is not linear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// Zero is zero: most units, absolute pressures, and all differences.
    Zero,
    /// Zero lies this many kelvin up: °C and °F.
    Offset(f64),
    /// Zero is the project's atmosphere.
    Gauge,
    /// Degrees API.
    Api,
    /// Saybolt Universal seconds.
    SayboltUniversal,
    /// Saybolt Furol seconds.
    SayboltFurol,
}

/// A unit, as typed or as chosen for display.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub text: Arc<str>,
    pub scale: f64,
    pub origin: Origin,
    pub dimension: Dimension,
}

impl Unit {
    /// One of the units written in this program, as a plain factor.
    pub fn of(text: &str) -> Self {
        parse::product(text).expect("the program's own units are tested to parse")
    }

    /// Whether a number in this unit is already the SI value.
    pub fn is_si(&self) -> bool {
        self.scale == 1.0 && self.origin == Origin::Zero
    }

    pub fn is_linear(&self) -> bool {
        matches!(self.origin, Origin::Zero | Origin::Offset(_) | Origin::Gauge)
    }

    /// The SI value of this unit's zero.
    pub fn zero(&self, atmosphere: f64) -> f64 {
        match self.origin {
            Origin::Offset(offset) => offset,
            Origin::Gauge => atmosphere,
            _ => 0.0,
        }
    }

    /// An SI value in this unit, which must be linear. Noise left by subtracting the zero is dropped.
    pub fn express(&self, value: f64, atmosphere: f64) -> f64 {
        let above_zero = value - self.zero(atmosphere);
        if above_zero.abs() < 1e-12 * value.abs() { 0.0 } else { above_zero / self.scale }
    }

    /// The unit set for print: raised powers, the project's currency, gauge and absolute in words.
    pub fn label(&self, language: Language, currency: &str) -> String {
        let (text, level) = match parse::split_level(&self.text).find(|(stem, _)| parse::pressure(stem).is_some()) {
            Some((stem, gauge)) if !stem.eq_ignore_ascii_case("psi") => {
                (stem, format!("\u{a0}{}", TEXTS.get(language, if gauge { "gauge" } else { "absolute" })))
            }
            _ => (&*self.text, String::new()),
        };
        let mut label = String::new();
        let mut characters = text.chars().filter(|&c| c != '^').peekable();
        let mut previous = ' ';
        while let Some(c) = characters.next() {
            let next = characters.peek().copied().unwrap_or(' ');
            match c {
                '2'..='4' if previous.is_alphabetic() && !next.is_alphanumeric() => {
                    label.push(SUPERSCRIPTS[c as usize - '0' as usize]);
                }
                ' ' if text.contains("100") => label.push('\u{a0}'),
                ' ' | '*' => label.push('·'),
                '$' => label.push_str(currency),
                _ => label.push(c),
            }
            previous = c;
        }
        label.replace("delta_deg", "°") + &level
    }
}

#[cfg(test)]
mod tests;
