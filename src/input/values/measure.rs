//! A number's unit in the light of its field: currencies, the nouns of a count, and nominal sizes.

use super::{factor, number};
use crate::{
    input::{Datum, Field, Reader, Reference, WORDS, grid::without_noise},
    language::fold,
    units::{self, Quantity, Unit, UnitError, UnitSystem},
};

/// The DN and the NPS of one pipe, ISO 6708 and ASME B36.10M. From DN 100 up, DN is 25 × NPS.
const SMALL_SIZES: [(f64, f64); 12] = [
    (6.0, 0.125),
    (8.0, 0.25),
    (10.0, 0.375),
    (15.0, 0.5),
    (20.0, 0.75),
    (25.0, 1.0),
    (32.0, 1.25),
    (40.0, 1.5),
    (50.0, 2.0),
    (65.0, 2.5),
    (80.0, 3.0),
    (90.0, 3.5),
];

/// The NPS of a DN.
pub(super) fn inches_of(dn: f64) -> Option<f64> {
    let small = SMALL_SIZES.iter().find(|(size, _)| *size == dn).map(|(_, inches)| *inches);
    small.or((dn >= 100.0 && dn % 25.0 == 0.0).then_some(dn / 25.0))
}

/// Whether a field holds money, or money for a measure of something.
pub(super) fn is_price(field: &Field) -> bool {
    field.quantity().si_unit().starts_with('$')
}

/// Some units of a quantity for a message: always more than one, or it would pass for the answer.
fn examples(quantity: Quantity) -> String {
    let mut examples: Vec<_> = UnitSystem::ALL.iter().map(|system| quantity.unit(*system).text).collect();
    examples.dedup();
    match quantity {
        Quantity::NominalSize => "in, DN".into(),
        Quantity::Seconds => "s, min".into(),
        Quantity::Minutes | Quantity::Hours | Quantity::Days => "min, h, d".into(),
        Quantity::Horsepower | Quantity::Kilowatts => "kW, hp".into(),
        Quantity::Rotation => "rpm, rev/s".into(),
        Quantity::Voltage => "V, kV".into(),
        Quantity::PressureLevel => "kPag, kg/cm2g, psig, bara, psia".into(),
        Quantity::AbsolutePressure => "kPaa, kg/cm2a, psia, barg, psig".into(),
        _ => examples.join(", "),
    }
}

/// `[m]` and `(m)` without their brackets, but not `(kg/m3) (m)`.
pub fn unbracketed(text: &str) -> &str {
    let text = text.trim();
    let round = || {
        text.strip_prefix('(')?
            .strip_suffix(')')
            .filter(|inner| !inner.contains(')') || inner.find('(') < inner.find(')') && inner.contains('('))
    };
    text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).or_else(round).unwrap_or(text).trim()
}

/// The list of words that name what a pure number counts.
fn noun_of(field: &Field) -> Option<&'static str> {
    let has = |parts: &[&str]| parts.iter().any(|part| field.key.contains(part));
    match field.quantity() {
        Quantity::Years => Some("years"),
        Quantity::Count | Quantity::Number if has(&["_per_week"]) => Some("days_a_week"),
        Quantity::Count | Quantity::Number if has(&["_per_year"]) => Some("times_a_year"),
        Quantity::Count | Quantity::Number if has(&["days", "float"]) => Some("days"),
        Quantity::Count | Quantity::Number if has(&["year", "horizon", "life", "every"]) => Some("years"),
        Quantity::Count | Quantity::Number => Some("things"),
        _ => None,
    }
}

/// `% anual` or `h/día` without the period, in a field that is counted over that very period.
fn without_period<'t>(field: &Field, unit: &'t str) -> &'t str {
    let period = match field.quantity() {
        Quantity::Hours | Quantity::Mass if field.key.contains("daily") => "a_day",
        Quantity::Hours if field.key.contains("operating") => "a_year",
        Quantity::Fraction if field.key.ends_with("_rate") || field.key.contains("escalation") => "a_year",
        _ => return unit,
    };
    let cut = unit.find(['/', ' ']).filter(|at| WORDS.matches(period, &unit[*at..]));
    cut.map_or(unit, |at| &unit[..at])
}

impl Reader {
    /// Whether `text` is a unit of anything, and so neither a value nor a note.
    pub(in crate::input) fn is_unit(&self, field: &Field, text: &str) -> bool {
        let text = unbracketed(text);
        // `$ 2` and `S1.k` spell units too, and taken for units they would leave their fields empty.
        let is_value = || {
            let is_reciprocal = text.strip_prefix("1/").is_some_and(|rest| !rest.starts_with(char::is_numeric));
            Reference::of(text).is_some()
                || (!is_reciprocal && number::parse(text).is_some_and(|figure| figure.starts_cleanly()))
        };
        !text.is_empty()
            && text.len() <= 60
            && (Unit::is_unit(without_period(field, text))
                || ["days", "years", "other_periods", "nominal"]
                    .into_iter()
                    .chain(noun_of(field))
                    .any(|list| is_word(list, text))
                || self.currency.split(text).is_some())
            && (!is_value() || (text.contains(char::is_alphabetic) && self.unit(field, text).is_ok()))
    }

    /// Whether a unit measures what a field does, clearly or not. `CS` and `P-1` spell units, but of no length.
    pub(in crate::input) fn suits(&self, field: &Field, text: &str) -> bool {
        // Alone, an inch mark is more likely to mean "the same as above".
        if text.contains(['"', '”', '“', '″', '\'']) {
            return false;
        }
        matches!(
            Unit::parse(unbracketed(text), field.quantity()),
            Err(UnitError::Ambiguous(_) | UnitError::LevelMismatch)
        ) || (is_price(field) && self.currency.split(text).is_some())
            || self.unit(field, text).is_ok()
    }

    /// Reads a unit of a field. The error is a message.
    pub fn unit(&self, field: &Field, text: &str) -> Result<Unit, String> {
        let key = (field.key, field.quantity(), text.to_string());
        if let Some(unit) = self.units.borrow().get(&key) {
            return Ok(unit.clone());
        }
        let unit = self.new_unit(field, unbracketed(text))?;
        self.units.borrow_mut().insert(key, unit.clone());
        Ok(unit)
    }

    /// Checks that a currency is the project's. The error is a message.
    pub(super) fn admit_currency(&self, currency: &str) -> Result<(), String> {
        self.unit(&Field::new("", "", Quantity::Money), currency).map(drop)
    }

    fn new_unit(&self, field: &Field, typed: &str) -> Result<Unit, String> {
        let quantity = field.quantity();
        let mut text = without_period(field, typed).to_string();
        if noun_of(field).is_some_and(|list| is_word(list, typed)) {
            text.clear();
        } else if quantity == Quantity::NominalSize && is_word("nominal", typed) {
            text = if fold(typed) == "dn" { "mm" } else { "in" }.into();
        } else if let Some((currency, rest)) = self.currency.split(typed).filter(|_| is_price(field)) {
            self.currency
                .admit(currency)
                .map_err(|own| self.say("other_currency", &[("found", currency), ("own", &own)]))?;
            text = format!("${rest}");
        }
        Unit::parse(&text, quantity).map_err(|error| {
            let (name, examples) = (units::TEXTS.get(self.language, quantity.key()), examples(quantity));
            let is = |other: Quantity| Unit::parse(typed, other).is_ok();
            let key = match error {
                UnitError::Ambiguous([first, second]) => {
                    return self.say("ambiguous_unit", &[("unit", typed), ("first", &first), ("second", &second)]);
                }
                _ if let Some(list @ ("days" | "years")) = noun_of(field) => {
                    return self.say("wrong_period", &[("unit", typed), ("example", WORDS.get(self.language, list))]);
                }
                _ if field.key == "le_over_d" && is(Quantity::Length) => "length_for_ratio",
                _ if examples.is_empty() => "needs_no_unit",
                _ if quantity == Quantity::Head && is(Quantity::PressureDifference) => "pressure_for_head",
                _ if quantity.si_unit() == "W" && matches!(&*fold(typed), "va" | "kva" | "mva") => "apparent_power",
                UnitError::Unknown if !Unit::is_unit(typed) => "unknown_unit",
                UnitError::Period if quantity.si_unit().ends_with('s') => "no_fixed_length",
                UnitError::ReferenceVolume => "not_actual_volume",
                UnitError::LevelMismatch if !quantity.is_level() => "level_for_difference",
                _ => "wrong_unit",
            };
            self.say(key, &[("unit", typed), ("quantity", name), ("example", &examples)])
        })
    }

    /// A number of `unit`s as the value of a field.
    pub(in crate::input) fn measure(&self, field: &Field, number: f64, unit: &str) -> Result<Datum, String> {
        let quantity = field.quantity();
        let wrong = |key| {
            let [found, percentage] = [number, without_noise(100.0 * number)].map(|number| number.to_string());
            self.say(key, &[("found", &found), ("percentage", &percentage), ("example", &examples(quantity))])
        };
        let is_bare = matches!(unbracketed(unit), "" | "-");
        let unit = match quantity {
            Quantity::Fraction if is_bare && number.abs() > 1.0 && unit.is_empty() => {
                return Err(wrong("bare_percentage"));
            }
            Quantity::Money if is_bare => self.unit(field, "$")?,
            _ if !is_bare || (quantity.si_unit().is_empty() && (number != 0.0 || !unit.is_empty())) => {
                self.unit(field, unit)?
            }
            _ if number == 0.0 && !quantity.is_level() => self.unit(field, &quantity.unit(UnitSystem::Si).text)?,
            _ => return Err(wrong("no_unit")),
        };
        if quantity == Quantity::Count && (number * unit.scale).fract() != 0.0 {
            return Err(wrong("not_whole"));
        }
        if unit.scale == 0.01 && factor::is_factor(field) {
            return Ok(Datum::Number(self.factor(field, number)?, self.unit(field, "")?));
        }
        // A nominal size is a name and not a length: DN 50 is the 2 in pipe.
        match inches_of(number).filter(|_| quantity == Quantity::NominalSize && unit.scale == 1e-3) {
            Some(inches) => Ok(Datum::Number(inches, self.unit(field, "in")?)),
            None => Ok(Datum::Number(number, unit)),
        }
    }
}

/// Whether `text` is in a list of `words.toml`. Digits and `%` would be lost in the folding, and change the meaning.
fn is_word(list: &str, text: &str) -> bool {
    !text.contains(['%', '$']) && WORDS.matches(list, text)
}
