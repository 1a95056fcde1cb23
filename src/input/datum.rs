//! The meaning of one cell, given the field that it fills.

use chrono::NaiveDate;

use super::{Field, Form, Kind, Reader, grid::Content};
use crate::{
    language::{COMMON, Language, nearest, numbers::DecimalMark},
    units::{self, Quantity, Unit, UnitError},
};

/// A value as it was typed.
#[derive(Clone, Debug)]
pub enum Datum {
    Number(f64, Unit),
    Text(String),
    Choice(&'static str),
    /// A catalogue entry, by its name in the project's language.
    Named(&'static str),
    Flag(bool),
    Date(NaiveDate),
    /// `TAG.key`.
    Reference(String, String),
}

impl Reader {
    /// Reads a cell. `unit` comes from the next cell or the column's header.
    pub(super) fn datum(&self, form: &Form, field: &Field, content: &Content, unit: &str) -> Result<Datum, String> {
        let found = content.text();
        let wrong = |key| self.say(key, &[("found", &found)]);
        let not_among = |options: Vec<&str>| {
            let options = nearest(&found, options.iter().copied()).map_or_else(|| options.join("; "), String::from);
            self.say("unknown_option", &[("found", &found), ("options", &options)])
        };
        if matches!(content, Content::Unusable) {
            return Err(wrong("unusable"));
        }
        let quantity = match field.kind {
            Kind::Choice(options) => {
                let chosen = options.iter().find(|option| form.is_label(option, &found));
                let labels = || options.iter().map(|option| form.label(self.language, option)).collect();
                return chosen.map(|option| Datum::Choice(option)).ok_or_else(|| not_among(labels()));
            }
            Kind::Value(quantity) => quantity,
        };
        if let Some(catalog) = field.catalog {
            if let Some(name) = catalog.find(&found).and_then(|entry| entry.name(self.language)) {
                return Ok(Datum::Named(name));
            } else if quantity == Quantity::Text {
                return Err(not_among(
                    catalog.entries().iter().filter_map(|entry| entry.name(self.language)).collect(),
                ));
            }
        }
        match (quantity, content) {
            (Quantity::Text, _) => Ok(Datum::Text(found.clone())),
            (Quantity::Flag, _) if COMMON.matches("yes", &found) => Ok(Datum::Flag(true)),
            (Quantity::Flag, _) if COMMON.matches("no", &found) => Ok(Datum::Flag(false)),
            (Quantity::Flag, _) => Err(not_among([true, false].map(|flag| self.language.yes_or_no(flag)).into())),
            (_, Content::Text(text)) if let Some(reference) = reference(text) => Ok(reference),
            (Quantity::Date, _) => {
                let date = NaiveDate::parse_from_str(&found, "%Y-%m-%d").ok();
                date.filter(|date| (1900..9000).contains(&chrono::Datelike::year(date)))
                    .map(Datum::Date)
                    .ok_or_else(|| wrong("not_a_date"))
            }
            (_, Content::Number(number)) => self.measure(*number, unit, quantity),
            (_, Content::Percent(fraction)) => self.measure(fraction * 100.0, "%", quantity),
            _ => {
                let (number, own_unit) = self.number(&found).map_err(wrong)?;
                self.measure(number, if own_unit.is_empty() { unit } else { own_unit }, quantity)
            }
        }
    }

    fn measure(&self, number: f64, unit: &str, quantity: Quantity) -> Result<Datum, String> {
        let (found, name) = (number.to_string(), units::TEXTS.get(self.language, quantity.key()));
        let example = quantity.unit(units::UnitSystem::Si).text;
        let wrong =
            |key| self.say(key, &[("found", &found), ("unit", unit), ("quantity", name), ("example", &example)]);
        let unit = match unit {
            "" if quantity == Quantity::Money => "$",
            "" if quantity == Quantity::Fraction && number > 1.0 => return Err(wrong("bare_percentage")),
            "" if number == 0.0 && !quantity.is_level() => &example,
            "" if !quantity.si_unit().is_empty() => return Err(wrong("no_unit")),
            unit => unit,
        };
        if quantity == Quantity::Count && number.fract() != 0.0 {
            return Err(wrong("not_whole"));
        }
        Unit::parse(unit, quantity).map(|unit| Datum::Number(number, unit)).map_err(|error| match error {
            UnitError::Ambiguous([first, second]) => {
                self.say("ambiguous_unit", &[("unit", unit), ("first", &first), ("second", &second)])
            }
            UnitError::Unknown | UnitError::WrongKind | UnitError::LevelMismatch => wrong("wrong_unit"),
        })
    }

    /// The number that starts a text, and the rest. The error is a message's key.
    fn number<'t>(&self, text: &'t str) -> Result<(f64, &'t str), &'static str> {
        let end = text.find(|c: char| !c.is_ascii_digit() && !".,/ -−".contains(c)).unwrap_or(text.len());
        let (digits, unit) = (text[..end].trim().replace('−', "-"), text[end..].trim());
        if let Some((left, denominator)) = digits.split_once('/') {
            let (whole, numerator) = left.rsplit_once([' ', '-']).unwrap_or(("0", left));
            return match [whole, numerator, denominator].map(str::parse::<u8>) {
                [Ok(w), Ok(n), Ok(d)] if n < d => Ok((f64::from(w) + f64::from(n) / f64::from(d), unit)),
                _ => Err("not_a_number"),
            };
        }
        if let Some((whole, fraction)) = digits.trim_start_matches('-').split_once(['.', ',']) {
            let mark = if digits.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
            let could_be_thousands = fraction.len() == 3 && (1..=3).contains(&whole.len()) && whole != "0";
            let usual = self.decimal_mark.or((self.language == Language::English).then_some(DecimalMark::Point));
            if could_be_thousands && usual != Some(mark) {
                return Err("ambiguous_number");
            }
        }
        digits.replace(',', ".").parse().map(|number| (number, unit)).map_err(|_| "not_a_number")
    }
}

fn reference(text: &str) -> Option<Datum> {
    let (tag, key) = text.rsplit_once('.')?;
    let is_key = key.len() > 1 && key.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    let is_measure = tag.starts_with(|c: char| c.is_ascii_digit()) && tag.contains(' ');
    (is_key && !is_measure && !tag.is_empty()).then(|| Datum::Reference(tag.into(), key.to_lowercase()))
}
