//! Units that are read, and values that are shown, with no field to say what they measure.

use super::{
    Dimension, Origin, Quantity, Unit,
    own::OwnUnit,
    product::{pressure, product},
};
use crate::language::{fold, lasting};

/// Spellings that only a sheet of free formulas has.
const RESPELT: [(&str, &str); 9] = [
    ("Nm", "N m"),
    ("kNm", "kN m"),
    ("Nmm", "N mm"),
    ("Mpa", "MPa"),
    ("MPA", "MPa"),
    ("mg/L", "g/m3"),
    ("mg/l", "g/m3"),
    ("acfm", "cfm"),
    ("ACFM", "cfm"),
];
const UNSIZED: [&str; 3] = ["mmscfd", "tr", "ppm"];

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

    /// Whether a text is a unit, even one whose size cannot be told.
    pub fn is_named(text: &str) -> bool {
        Self::free(text).is_some()
            || UNSIZED.contains(&&*text.to_lowercase())
            || text.to_lowercase().contains("ton")
                && Self::free(&text.to_lowercase().replace("tons", "t").replace("ton", "t")).is_some()
    }

    /// Reads a unit with no field to say what it measures. Also tells whether it is a gauge or absolute pressure.
    pub fn free(text: &str) -> Option<(Self, bool)> {
        let (text, folded) = (text.trim(), fold(text));
        let respelt = RESPELT.iter().find(|(typed, _)| *typed == text).and_then(|(_, known)| Self::free(known));
        let level = || {
            (text.ends_with("(g)") || text.ends_with("(a)"))
                .then(|| Self::parse(text, Quantity::PressureLevel).ok())
                .flatten()
        };
        if let Some((unit, is_level)) = respelt.or_else(|| Some((level()?, true))) {
            return Some((Self { text: text.into(), ..unit }, is_level));
        } else if text.starts_with(['*', '·', '×', '.']) {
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
