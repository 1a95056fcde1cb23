//! Reads a unit as engineers type it, for the quantity that is wanted.

use super::{
    Dimension, Origin, Quantity, Unit, WATER_DENSITY,
    atoms::{HEIGHTS, RANKINE, REFERENCE_VOLUMES},
    memo::{Memo, remembered},
    product::{UnitError, plain_spelling, pressure, product, split_level, weighed},
};
use crate::language::fold;

impl Unit {
    /// One of the units written in this program, as a plain factor.
    pub fn of(text: &str) -> Self {
        product(text).expect("the program's own units are tested to parse")
    }

    /// Reads `text` as a unit of `quantity`.
    pub fn parse(text: &str, quantity: Quantity) -> Result<Self, UnitError> {
        let text = text.trim();
        if let Some(plain) = shorthand(text, quantity) {
            return Self::parse(&plain, quantity);
        }
        let wanted = quantity.dimension();
        let mut unit = if let Some((plain, standard)) = without_reference(text) {
            let unit = product(&plain)?;
            match quantity {
                _ if unit.dimension != wanted => return Err(UnitError::WrongKind),
                Quantity::GasFlow => Self { scale: unit.scale * standard, ..unit },
                Quantity::HeatingValue => Self { scale: unit.scale / standard, ..unit },
                _ => return Err(UnitError::ReferenceVolume),
            }
        } else if wanted == Dimension::PRESSURE && quantity != Quantity::HeatingValue {
            pressure_unit(text, quantity)?
        } else if let Some((scale, origin)) = nonlinear(text, quantity) {
            Self { text: text.into(), scale, origin, dimension: wanted }
        } else {
            weighed(product(text)?, wanted).ok_or(UnitError::WrongKind)?
        };
        if quantity.absolute() == Quantity::AbsoluteTemperature {
            unit.origin = match fold(&plain_spelling(text)).trim_start_matches("deg") {
                "c" => Origin::Offset(273.15),
                "f" => Origin::Offset(459.67 * RANKINE),
                "k" | "kelvin" | "r" => Origin::Zero,
                _ => return Err(UnitError::LevelMismatch),
            };
        }
        // A unit spelt in words is printed in symbols.
        let symbols = plain_spelling(text);
        unit.text = if fold(&symbols) == fold(text) || text.contains('Δ') { text } else { symbols.trim() }.into();
        Ok(unit)
    }

    /// Whether `text` is a unit of anything.
    pub fn is_unit(text: &str) -> bool {
        thread_local!(static KNOWN: Memo<bool> = Memo::default());
        remembered(&KNOWN, text, Self::spells_unit)
    }

    fn spells_unit(text: &str) -> bool {
        // Only these have spellings that are not products.
        let special = [Quantity::Density, Quantity::KinematicViscosity, Quantity::Years];
        let is_short = |quantity| shorthand(text, quantity).is_some_and(|plain| Self::parse(&plain, quantity).is_ok());
        text.len() <= 60
            && (product(&without_reference(text).map_or_else(|| text.into(), |(plain, _)| plain))
                != Err(UnitError::Unknown)
                || [Quantity::Expansion, Quantity::Head].into_iter().any(is_short)
                || special.into_iter().any(|quantity| nonlinear(text, quantity).is_some())
                || split_level(text.trim()).any(|(stem, _)| pressure(stem).is_some()))
    }
}

/// A spelling that is sure only in one kind of field, in plain symbols: `m.c.l.`, `msnm`, `por °F`.
fn shorthand(text: &str, quantity: Quantity) -> Option<String> {
    match quantity {
        _ if text.len() > 60 => None,
        Quantity::Length | Quantity::Head if !text.contains('/') => {
            let folded = fold(text);
            let mut stems = HEIGHTS.split(' ').filter_map(|mark| folded.strip_suffix(mark));
            stems.find_map(|stem| match stem {
                "m" | "mts" | "metros" | "metres" | "meters" => Some("m".into()),
                "ft" | "feet" | "pies" => Some("ft".into()),
                _ => None,
            })
        }
        Quantity::Expansion => plain_spelling(text).strip_prefix('/').map(|degree| format!("1/{}", degree.trim())),
        _ => None,
    }
}

fn nonlinear(text: &str, quantity: Quantity) -> Option<(f64, Origin)> {
    match (fold(text).trim_start_matches("grados").trim_start_matches('o'), quantity) {
        // A linear metre.
        ("ml", Quantity::Length) => Some((1.0, Origin::Zero)),
        ("api", Quantity::Density) => Some((WATER_DENSITY, Origin::Api)),
        ("api", Quantity::SpecificGravity) => Some((1.0, Origin::Api)),
        ("api", Quantity::ApiGravity) => Some((1.0, Origin::Zero)),
        ("year" | "years" | "yr" | "ano" | "anos", Quantity::Years) => Some((1.0, Origin::Zero)),
        ("ssu" | "sus", Quantity::KinematicViscosity) => Some((1e-6, Origin::SayboltUniversal)),
        ("ssf" | "sfs", Quantity::KinematicViscosity) => Some((1e-6, Origin::SayboltFurol)),
        _ => None,
    }
}

/// `Nm3/h` as `m3/h`, and the standard volume of one. None for a unit that names no reference conditions.
fn without_reference(text: &str) -> Option<(String, f64)> {
    let may_have_one = text.len() <= 60
        && (text.contains(['3', '³']) || text.contains(['c', 'C']) && text.contains(['f', 'F', 'b', 'B']));
    let lower = may_have_one.then(|| plain_spelling(text))?;
    let (at, (name, plain, standard)) =
        REFERENCE_VOLUMES.iter().find_map(|entry| Some((lower.to_ascii_lowercase().find(entry.0)?, entry)))?;
    (!lower[..at].ends_with(char::is_alphabetic))
        .then(|| (format!("{}{plain}{}", &lower[..at], &lower[at + name.len()..]), *standard))
}

fn pressure_unit(text: &str, quantity: Quantity) -> Result<Unit, UnitError> {
    let is_level = quantity.absolute() == Quantity::AbsolutePressure;
    if let Some(unit) = pressure(text) {
        return if is_level && !fold(text).starts_with("atm") {
            let joint = if text.ends_with(|c: char| c.is_ascii_alphabetic()) && !text.contains(' ') { "" } else { " " };
            Err(UnitError::Ambiguous([format!("{text}{joint}g"), format!("{text}{joint}a")]))
        } else {
            Ok(unit)
        };
    }
    match split_level(text).find_map(|(stem, gauge)| Some((pressure(stem)?, gauge))) {
        Some((unit, true)) if is_level => Ok(Unit { origin: Origin::Gauge, ..unit }),
        Some((unit, false)) if is_level || quantity == Quantity::Barometric => Ok(unit),
        Some(_) => Err(UnitError::LevelMismatch),
        None => Err(product(text).err().unwrap_or(UnitError::WrongKind)),
    }
}
