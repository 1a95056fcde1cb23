//! A unit, and the constants that some are defined by.

use std::sync::Arc;

use super::Dimension;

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
}
