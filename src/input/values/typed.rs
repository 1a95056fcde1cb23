//! A number typed as text, with its unit and perhaps the same again in brackets.

use super::{
    factor,
    labelled::multiples_of,
    measure::{inches_of, is_price},
    number::{self, Amount, Figure},
};
use crate::{
    input::{Datum, Field, Reader, WORDS},
    language::fold,
    units::{Quantity, STANDARD_ATMOSPHERE, Unit},
};

impl Reader {
    /// Reads a text as a number. `unit` comes from the next cell or the column's header.
    pub(super) fn typed_number(&self, field: &Field, found: &str, unit: &str) -> Result<Datum, String> {
        let whole = self.one_number(field, found, unit);
        let parts = || found.strip_suffix(')')?.rsplit_once('(').map(|(first, second)| (first.trim(), second.trim()));
        let Some((first, second)) = whole.is_err().then(parts).flatten() else { return whole };
        match (self.one_number(field, first, unit), number::parse(second)) {
            (Ok(datum), None) if self.is_symbol(field, second) => Ok(datum),
            (Ok(datum), Some(figure)) if figure.before.is_empty() || WORDS.matches("nominal", &figure.before) => {
                if self.restates(field, (first, &datum), (second, &figure), unit) {
                    Ok(datum)
                } else {
                    Err(self.say("two_values", &[("first", first), ("second", second)]))
                }
            }
            _ => whole,
        }
    }

    fn one_number(&self, field: &Field, found: &str, unit: &str) -> Result<Datum, String> {
        let not_a_number = || self.say("not_a_number", &[("found", found)]);
        let Figure { before, amount, unit: mut own } = number::parse(found).ok_or_else(not_a_number)?;
        if self.currency.knows(&before) && is_price(field) {
            self.admit_currency(&before)?;
        } else if field.quantity() == Quantity::NominalSize && WORDS.matches("nominal", &before) {
            own = if own.is_empty() { before } else { own };
        } else if !matches!(&*before, "" | "Ø" | "ø" | "⌀" | "φ" | "Φ") {
            return Err(not_a_number());
        }
        if own.starts_with('/') {
            own.insert(0, if is_price(field) { '$' } else { '1' });
        } else if self.currency.knows(&own) && is_price(field) && !unit.is_empty() {
            // "12 USD" under "$/m" is a price per metre.
            self.admit_currency(&std::mem::take(&mut own))?;
        } else if matches!(&*own, "°" | "º") && matches!(&*fold(unit), "c" | "f" | "k" | "r" | "api") {
            own.clear();
        }
        let unit = if own.is_empty() { unit } else { &own };
        let number = self.habits.number(amount, self.language).map_err(|[decimal, thousands]| {
            // With a fourth decimal, or none, the mark has only one meaning.
            let mark = if found.contains(',') { "," } else { "." };
            let decimal = if decimal.fract() == 0.0 { decimal.to_string() } else { format!("{decimal:.4}") };
            let (first, second) = (decimal.replace('.', mark), thousands.to_string());
            self.say("ambiguous_number", &[("found", found), ("first", &first), ("second", &second)])
        })?;
        let is_added = found.starts_with('+') && unit == "%" && factor::is_margin(field);
        self.measure(field, if is_added { 100.0 + number } else { number }, unit)
    }

    /// Whether `text` only names a pure number, as in `2 (La)`.
    fn is_symbol(&self, field: &Field, text: &str) -> bool {
        let is_other = || {
            text.chars().count() <= 3
                && text.starts_with(char::is_alphabetic)
                && !self.is_unit(field, text)
                && !WORDS.matches("other_multiples", text)
                && multiples_of(text, false).is_empty()
        };
        let is_own = !fold(text).is_empty() && fold(text) == fold(field.symbol);
        field.quantity().si_unit().is_empty() && (is_own || is_other())
    }

    /// Whether the second figure is the first again, within the rounding of each or as the name of the same pipe.
    /// Without a unit of its own it is in the first's, or in the one beside them.
    fn restates(&self, field: &Field, first: (&str, &Datum), second: (&str, &Figure), beside: &str) -> bool {
        let ((first_text, Datum::Number(number, unit)), (second_text, figure)) = (first, second) else { return false };
        let own = [&*figure.unit, &*figure.before].into_iter().find(|own| !own.is_empty());
        let units = own.map_or(vec![&*unit.text, beside], |own| vec![own]);
        let readings = match figure.amount {
            Amount::Sure { value, .. } => [value; 2],
            Amount::Either { decimal, thousands, .. } => [decimal, thousands],
        };
        let si = |number: f64, unit: &Unit| number * unit.scale + unit.zero(STANDARD_ATMOSPHERE);
        let is_pipe = |dn: (f64, &Unit), nps: (f64, &Unit)| {
            dn.1.scale == 1e-3 && nps.1.scale == 0.0254 && inches_of(dn.0) == Some(nps.0)
        };
        let agrees = |other: f64, other_unit: &Unit| {
            let rounding =
                half_step(first_text, *number) * unit.scale + half_step(second_text, other) * other_unit.scale;
            let (gap, size) = ((si(*number, unit) - si(other, other_unit)).abs(), (number * unit.scale).abs());
            match field.quantity() {
                _ if !(unit.is_linear() && other_unit.is_linear()) => false,
                Quantity::NominalSize => gap <= 0.02 * size,
                Quantity::Diameter
                    if is_pipe((*number, unit), (other, other_unit))
                        || is_pipe((other, other_unit), (*number, unit)) =>
                {
                    true
                }
                // Figures a whole step apart, such as 100 and 101, do not agree.
                _ => gap < 0.99 * rounding || gap <= 0.005 * size,
            }
        };
        units
            .iter()
            .flat_map(|text| readings.map(|reading| self.measure(field, reading, text)))
            .any(|datum| matches!(datum, Ok(Datum::Number(other, other_unit)) if agrees(other, &other_unit)))
    }
}

/// Half of the last place to which a number was typed. A fraction is exact.
fn half_step(text: &str, value: f64) -> f64 {
    let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit());
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit() || ".,' -".contains(c));
    if rest.starts_with('/') || text.contains(|c| matches!(c, '¼'..='¾' | '⅐'..='⅞')) {
        return 0.0;
    }
    let figures: String = digits[..digits.len() - rest.len()].chars().filter(char::is_ascii_digit).collect();
    figures.parse().ok().filter(|figures| *figures > 0.0).map_or(0.0, |figures: f64| 0.5 * value.abs() / figures)
}
