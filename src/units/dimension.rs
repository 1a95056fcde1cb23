//! Physical dimensions, with fractional powers so that roots can be checked too.

use std::ops::{Div, Mul};

/// Powers are counted in sixtieths, which holds halves, thirds, quarters and fifths exactly.
const PARTS: i32 = 60;

/// Powers of mass, length, time, temperature, amount of substance, current and money.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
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

    /// Whether it holds a mass once, which the trade may mean as a weight.
    pub fn has_mass(self) -> bool {
        i32::from(self.0[0]) == PARTS
    }

    pub fn is_whole(self) -> bool {
        self.0.iter().all(|power| i32::from(*power) % PARTS == 0)
    }

    /// As `kg m2/(s3 K)`.
    pub(super) fn in_base_units(self) -> String {
        let side = |sign: i16| -> Vec<String> {
            let powers = ["kg", "m", "s", "K", "mol", "A", "$"]
                .into_iter()
                .zip(self.0.map(|power| i32::from(sign) * i32::from(power)));
            let raised = |(name, power): (&str, i32)| match power {
                PARTS => name.into(),
                _ if power % PARTS == 0 => format!("{name}{}", power / PARTS),
                _ => format!("{name}^{:.2}", f64::from(power) / f64::from(PARTS)),
            };
            powers.filter(|(_, power)| *power > 0).map(raised).collect()
        };
        let above = Some(side(1).join(" ")).filter(|above| !above.is_empty()).unwrap_or("1".into());
        match &side(-1)[..] {
            [] => above,
            [one] => format!("{above}/{one}"),
            several => format!("{above}/({})", several.join(" ")),
        }
    }

    /// None when the result has no exact dimension, as metres to the power 1.82.
    pub fn pow(self, exponent: f64) -> Option<Self> {
        let powers = self.0.map(|power| f64::from(power) * exponent);
        let exact = powers.iter().all(|power| (power - power.round()).abs() < 1e-9 && power.abs() < 3e4);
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
