//! Units that are read, and values that are shown, with no field to say what they measure.

use super::{
    Dimension, Origin, Quantity, Unit,
    own::OwnUnit,
    product::{pressure, product},
};
use crate::language::{fold, lasting};

impl Quantity {
    /// A value that is held in SI and shown in this unit. Only a level counts from the unit's zero.
    pub fn shown_in(unit: &Unit, is_level: bool) -> Self {
        let unit = Unit { origin: if is_level { unit.origin } else { Origin::Zero }, ..unit.clone() };
        let coherent = unit.dimension.coherent_unit();
        Self::Own(OwnUnit::of(unit, coherent, is_level))
    }

    /// A pure number that is printed with a unit's name, as a spreadsheet holds it.
    pub fn labelled(unit: &str) -> Self {
        if unit.is_empty() { Self::Number } else { Self::Own(OwnUnit::of(Unit::named(unit), lasting(unit), false)) }
    }
}

impl Dimension {
    /// Its coherent SI unit.
    pub fn coherent_unit(self) -> &'static str {
        let named = Quantity::ALL.iter().map(|quantity| quantity.si_unit()).chain(["N", "N/m", "N/m3"]);
        let mut named = named.filter(|unit| !unit.starts_with("rev"));
        named.find(|unit| Unit::of(unit).dimension == self).unwrap_or_else(|| lasting(&self.in_base_units()))
    }
}

impl Unit {
    /// A name that is only printed.
    pub fn named(text: &str) -> Self {
        Self { text: text.into(), scale: 1.0, origin: Origin::Zero, dimension: Dimension::NONE }
    }

    /// The coherent SI unit of a dimension.
    pub fn coherent(dimension: Dimension) -> Self {
        Self { dimension, ..Self::named(dimension.coherent_unit()) }
    }

    /// Reads a unit with no field to say what it measures. Also tells whether it is a gauge or absolute pressure.
    pub fn free(text: &str) -> Option<(Self, bool)> {
        let (text, folded) = (text.trim(), fold(text));
        if text.starts_with(['*', '·', '×', '.']) {
            return None;
        } else if matches!(text, "°" | "º") || matches!(&*folded, "deg" | "degree" | "degrees" | "grados") {
            return Some((Self { scale: std::f64::consts::PI / 180.0, ..Self::named(text) }, false));
        } else if matches!(&*folded, "rad" | "radian" | "radians" | "radianes") {
            return Some((Self::named(text), false));
        }
        match product(text) {
            // A mass on a square metre may be a load or a weight of material; on a smaller square it is a pressure.
            Ok(_)
                if !folded.ends_with("gm2")
                    && let Some(weighed) = pressure(text) =>
            {
                Some((weighed, false))
            }
            Ok(unit) => Some((Self::parse(text, Quantity::Temperature).unwrap_or(unit), false)),
            Err(_) => Self::parse(text, Quantity::PressureLevel).ok().map(|unit| (unit, true)).or_else(|| {
                let special = [Quantity::Head, Quantity::GasFlow, Quantity::Expansion];
                special.into_iter().find_map(|quantity| Some((Self::parse(text, quantity).ok()?, false)))
            }),
        }
    }
}
