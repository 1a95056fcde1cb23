//! Physical dimensions, with fractional powers so that roots can be checked too.

use std::ops::{Div, Mul};

/// Powers are counted in sixtieths, which holds halves, thirds, quarters and fifths exactly.
const PARTS: i32 = 60;

/// Powers of mass, length, time, temperature, amount of substance, current and money.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dimension([i16; 7]);

impl Dimension {
    pub const NONE: Self = Self([0; 7]);
    pub const MASS: Self = Self::mechanical(1, 0, 0);
    pub const LENGTH: Self = Self::mechanical(0, 1, 0);
    pub const TIME: Self = Self::mechanical(0, 0, 1);
    pub const ACCELERATION: Self = Self::mechanical(0, 1, -2);
    pub const PRESSURE: Self = Self::mechanical(1, -1, -2);
    pub const TEMPERATURE: Self = Self::new([0, 0, 0, 1, 0, 0, 0]);

    pub const fn new(mut powers: [i16; 7]) -> Self {
        let mut base = 0;
        while base < powers.len() {
            powers[base] *= PARTS as i16;
            base += 1;
        }
        Self(powers)
    }

    pub const fn mechanical(mass: i16, length: i16, time: i16) -> Self {
        Self::new([mass, length, time, 0, 0, 0, 0])
    }

    /// None when the result has no exact dimension, as metres to the power 1.82.
    pub fn pow(self, exponent: f64) -> Option<Self> {
        let powers = self.0.map(|power| f64::from(power) * exponent);
        let exact = powers.iter().all(|power| (power - power.round()).abs() < 1e-9);
        exact.then(|| Self(powers.map(|power| power.round() as i16)))
    }
}

impl Mul for Dimension {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(std::array::from_fn(|base| self.0[base].saturating_add(other.0[base])))
    }
}

impl Div for Dimension {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self(std::array::from_fn(|base| self.0[base].saturating_sub(other.0[base])))
    }
}
