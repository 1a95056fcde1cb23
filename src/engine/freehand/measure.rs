//! What a number on a sheet may measure, and how that goes through arithmetic.
//!
//! A formula does not say whether its 12 is a dozen or the inches in a foot, nor whether a pound is a force. So a value
//! has several readings, and two values agree if any reading of one is a reading of the other.

use crate::units::{Dimension, GRAVITY, Origin, Unit};

/// Scales that differ by less than this, as logarithms, are one: 9.8 stands for 9.80665.
const TOLERANCE: f64 = 0.012;
/// Beside a conversion, a constant may hold a pure factor of up to this logarithm, as 353.7 holds 4/π.
const HIDDEN: f64 = 2.2;
const MOST_READINGS: usize = 200;

/// Numbers that formulas hold as such, beside the whole ones up to 9.
const PLAIN: [f64; 13] = [0.125, 0.25, 0.5, 0.75, 1.5, 2.5, 16.0, 32.0, 48.0, 64.0, 128.0, 360.0, 384.0];
/// Conversions, with their reciprocals, that are hardly ever anything else.
const SURE_CONVERSIONS: [f64; 7] = [1e3, 1e5, 1e6, 1e9, 3600.0, 144.0, 25.4];
const CONVERSIONS: [f64; 17] =
    [100.0, 1e4, 1e12, 12.0, 1728.0, 24.0, 60.0, 1440.0, 86_400.0, 3.6, 3.6e6, 6e4, 180.0, 2.54, 0.0254, 0.3048, 304.8];
/// Properties, strips of unit width and days that people type into formulas, each with its unit.
const PROPERTIES: [(f64, &str); 15] = [
    (12.0, "in"),
    (100.0, "cm"),
    (24.0, "h"),
    (9.81, "m/s2"),
    (10.0, "m/s2"),
    (32.2, "ft/s2"),
    (981.0, "cm/s2"),
    (9.81, "kN/m3"),
    (9810.0, "N/m3"),
    (1000.0, "kg/m3"),
    (1000.0, "kgf/m3"),
    (62.4, "lb/ft3"),
    (62.4, "lbf/ft3"),
    (1e-3, "Pa s"),
    (1e-6, "m2/s"),
];

/// A number times `e^scale` is a value of this dimension in SI.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub dimension: Dimension,
    pub scale: f64,
}

const PURE: Reading = Reading { dimension: Dimension::NONE, scale: 0.0 };

/// Which levels are factors of a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Levels {
    /// In °C or °F.
    pub relative_temperature: bool,
    pub absolute_temperature: bool,
    pub gauge_pressure: bool,
    pub absolute_pressure: bool,
    /// Two temperatures have been subtracted.
    pub cancelled: bool,
}

/// How much a value's constants could hide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slack {
    /// Each is a plain number or a known conversion.
    #[default]
    None,
    /// One may carry units.
    Units,
    /// It rests on a value about which nothing is known.
    Anything,
}

/// What is known of a value's unit.
#[derive(Clone, Debug, Default)]
pub struct Measure {
    pub readings: Vec<Reading>,
    /// The unit as it was typed, until it is multiplied.
    pub name: &'static str,
    /// It is made of figures alone, and takes the unit of whatever it is added to.
    pub is_bare: bool,
    pub slack: Slack,
    /// It rests on a cell without a unit.
    pub is_guess: bool,
    pub levels: Levels,
}

/// How two measures differ.
pub enum Mismatch {
    /// A constant may carry the difference.
    Empirical,
    Unknown,
    /// The first would have to be multiplied by this.
    Scale(f64),
    Dimension,
}

fn is_near(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 0.004
}

impl Reading {
    fn of(unit: &Unit) -> Self {
        Self { dimension: unit.dimension, scale: libm::log(unit.scale) }
    }

    fn is(self, other: Self) -> bool {
        self.dimension == other.dimension && (self.scale - other.scale).abs() < TOLERANCE
    }
}

impl Measure {
    pub fn pure() -> Self {
        Self { readings: vec![PURE], ..Self::default() }
    }

    /// Of a value about which nothing is known.
    pub fn unknown() -> Self {
        Self { is_guess: true, slack: Slack::Anything, ..Self::pure() }
    }

    /// Of a specific gravity, which is also a density in t/m³.
    pub fn relative_density() -> Self {
        Self { readings: vec![PURE, Reading::of(&Unit::of("t/m3"))], ..Self::default() }
    }

    /// Of a cell with a unit. A mass in it may be meant as a weight.
    pub fn of_unit(unit: &Unit, name: &'static str, is_level: bool) -> Self {
        let own = Reading::of(unit);
        let lower = name.to_lowercase();
        let is_weight = unit.dimension.has_mass()
            && ["kg", "lb", "t", "pcf"].iter().any(|mass| {
                lower.split(['/', ' ', '-', '.', '*', '·']).any(|part| part.trim_end_matches('s') == *mass)
            });
        let weight =
            Reading { dimension: own.dimension * Dimension::ACCELERATION, scale: own.scale + libm::log(GRAVITY) };
        // Metres of water are added to metres of height.
        let is_column = unit.dimension == Dimension::PRESSURE
            && ["ca", "h2o", "wc", "agua"].iter().any(|end| lower.replace(['.', ' '], "").ends_with(end));
        let height = Reading { dimension: Dimension::LENGTH, scale: own.scale - libm::log(1e3 * GRAVITY) };
        let (is_pressure, is_relative) = (unit.dimension == Dimension::PRESSURE, unit.origin != Origin::Zero);
        let is = |pressure: bool, relative: bool| is_level && (pressure, relative) == (is_pressure, is_relative);
        let levels = Levels {
            relative_temperature: is(false, true),
            absolute_temperature: is(false, false),
            gauge_pressure: is(true, true),
            absolute_pressure: is(true, false),
            cancelled: false,
        };
        Self {
            readings: [own].into_iter().chain(is_weight.then_some(weight)).chain(is_column.then_some(height)).collect(),
            name,
            levels,
            ..Self::default()
        }
    }

    /// Of a figure in a formula.
    pub fn of_figure(figure: f64) -> Self {
        let size = figure.abs();
        if size.fract() == 0.0 && size < 10.0 || PLAIN.contains(&size) {
            return Self { is_bare: true, ..Self::pure() };
        }
        let is_among = |list: &[f64]| list.iter().any(|known| is_near(size, *known) || is_near(1.0 / size, *known));
        let (is_sure, scale) = (is_among(&SURE_CONVERSIONS), libm::log(size));
        let properties =
            PROPERTIES.iter().filter(|(known, _)| is_near(size, *known)).map(|(_, unit)| Reading::of(&Unit::of(unit)));
        let readings = (!is_sure)
            .then_some(PURE)
            .into_iter()
            .chain([Reading { scale: -scale, ..PURE }])
            .chain(properties)
            .collect();
        let is_explained = is_sure
            || is_among(&CONVERSIONS)
            || is_near(size, 9.81)
            || is_near(size, 32.2)
            || is_near(size, std::f64::consts::PI);
        Self {
            readings,
            is_bare: true,
            slack: if is_explained { Slack::None } else { Slack::Units },
            ..Self::default()
        }
    }

    /// Of a typed number that has no unit, and may be a constant that was given a cell.
    pub fn of_unnamed(figure: f64) -> Self {
        let mut measure = Self { is_bare: false, is_guess: true, ..Self::of_figure(figure) };
        if measure.slack == Slack::Units && (1e-3..2.0).contains(&figure.abs()) {
            return Self { is_guess: true, ..Self::pure() };
        }
        measure.readings.insert(0, PURE);
        measure
    }

    /// Both of their doubts, with these readings.
    pub fn joined(&self, other: &Self, readings: impl Iterator<Item = Reading>) -> Self {
        let mut distinct: Vec<Reading> = Vec::new();
        for reading in readings.take(50 * MOST_READINGS) {
            if distinct.len() == MOST_READINGS {
                return Self::unknown();
            }
            distinct.extend((!distinct.iter().any(|known| known.is(reading))).then_some(reading));
        }
        let (a, b) = (self.levels, other.levels);
        Self {
            readings: distinct,
            name: "",
            is_bare: self.is_bare && other.is_bare,
            slack: self.slack.max(other.slack),
            is_guess: self.is_guess || other.is_guess,
            levels: Levels {
                relative_temperature: a.relative_temperature || b.relative_temperature,
                absolute_temperature: a.absolute_temperature || b.absolute_temperature,
                gauge_pressure: a.gauge_pressure || b.gauge_pressure,
                absolute_pressure: a.absolute_pressure || b.absolute_pressure,
                cancelled: a.cancelled || b.cancelled,
            },
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let product = |a: Reading| {
            other
                .readings
                .iter()
                .map(move |b| Reading { dimension: a.dimension * b.dimension, scale: a.scale + b.scale })
        };
        self.joined(other, self.readings.iter().copied().flat_map(product))
    }

    /// None if no reading has that power.
    pub fn raised(&self, exponent: f64) -> Option<Self> {
        let raised =
            |it: &Reading| Some(Reading { dimension: it.dimension.pow(exponent)?, scale: it.scale * exponent });
        let readings: Vec<_> = self.readings.iter().filter_map(raised).collect();
        (!readings.is_empty()).then(|| Self { readings, name: "", ..self.clone() })
    }

    /// The readings that they share.
    pub fn agreed(&self, other: &Self) -> Result<Self, Mismatch> {
        let shared = self.readings.iter().copied().filter(|own| other.readings.iter().any(|it| it.is(*own)));
        let both =
            Self { name: if self.name.is_empty() { other.name } else { self.name }, ..self.joined(other, shared) };
        if !both.readings.is_empty() {
            return Ok(both);
        }
        let gaps = self
            .readings
            .iter()
            .flat_map(|a| other.readings.iter().filter(|b| a.dimension == b.dimension).map(|b| a.scale - b.scale));
        // Of the factors that would do, a conversion is the one to advise.
        let is_conversion =
            |gap: &f64| SURE_CONVERSIONS.iter().chain(&CONVERSIONS).any(|known| is_near(libm::exp(gap.abs()), *known));
        let advised = gaps.clone().find(is_conversion).or(gaps.clone().next());
        Err(match (gaps.min_by(|a, b| a.abs().total_cmp(&b.abs())), both.slack) {
            // Constants of 1.2 and 0.85 cannot hide a factor of a thousand.
            (Some(gap), slack) if slack == Slack::None || slack == Slack::Units && gap.abs() > HIDDEN => {
                Mismatch::Scale(libm::exp(advised.unwrap_or(gap)))
            }
            _ if both.is_guess => Mismatch::Unknown,
            (_, Slack::Units) => Mismatch::Empirical,
            // Only a fitted formula, such as 2 √f'c, leaves the root of a unit.
            _ if [self, other].iter().any(|side| side.readings.first().is_some_and(|it| !it.dimension.is_whole())) => {
                Mismatch::Empirical
            }
            _ => Mismatch::Dimension,
        })
    }
}
