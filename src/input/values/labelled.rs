//! A number whose format prints words beside it, or shows it in thousands.

use super::{currency::is_currency, measure::is_price};
use crate::{
    input::{Datum, Field, Reader, WORDS, grid::without_noise},
    language::fold,
};

/// The lists of words that multiply a number, by how many times they do so by a thousand.
const MULTIPLES: [(usize, &str); 3] = [(1, "thousands"), (2, "millions"), (3, "billions")];
const THOUSANDS: [f64; 5] = [1.0, 1e3, 1e6, 1e9, 1e12];

impl Reader {
    /// Reads a `Content::Labelled`. `unit` comes from the next cell or the column's header.
    pub(super) fn labelled(&self, field: &Field, number: f64, label: &str, unit: &str) -> Result<Datum, String> {
        let words = label.trim_start_matches(',');
        let divided = (label.len() - words.len()).min(4);
        let (multiples, words) = self.unit_among(field, words)?;
        let shown = without_noise(number / THOUSANDS[divided]);
        let doubt = |other: f64| {
            let [first, second] = [number, other].map(|number| without_noise(number).to_string());
            self.say("scaled_format", &[("first", &first), ("second", &second)])
        };
        match multiples.last() {
            // "6.5 k" for a stored 6500 says one thing.
            Some(_) if multiples.contains(&divided) => {}
            Some(times) => return Err(doubt(shown * THOUSANDS[*times])),
            None if divided == 0 => {}
            None if !words.is_empty() && unit.is_empty() => return self.measure(field, shown, &words),
            None if words.is_empty() && (is_price(field) || field.quantity().si_unit().is_empty()) => {}
            None => {
                // Metres shown as kilometres, beside "m".
                let ratio =
                    self.unit(field, &words).ok().zip(self.unit(field, unit).ok()).map(|(a, b)| a.scale / b.scale);
                let agrees = ratio.is_some_and(|ratio| (ratio / THOUSANDS[divided] - 1.0).abs() < 1e-9);
                return if agrees { self.measure(field, number, unit) } else { Err(doubt(shown)) };
            }
        }
        let meaning = |text| self.unit(field, text).ok().map(|unit| (unit.scale, unit.origin));
        // A format may say "psi" where the unit's cell says "psig".
        let agrees = || meaning(&words) == meaning(unit) || (meaning(&words).is_none() && unit.starts_with(&words));
        if unit.is_empty() {
            self.measure(field, number, &words)
        } else if words.is_empty() || agrees() {
            self.measure(field, number, unit)
        } else {
            Err(self.say("two_units", &[("first", &words), ("second", unit)]))
        }
    }

    /// What a format's words may multiply by, as powers of a thousand, and the unit that they name, if any.
    fn unit_among(&self, field: &Field, label: &str) -> Result<(Vec<usize>, String), String> {
        let is_own =
            |text: &str| !self.currency.knows(text) && (self.unit(field, text).is_ok() || self.suits(field, text));
        if label.is_empty() || is_own(label) {
            return Ok((Vec::new(), label.into()));
        } else if label.ends_with(['=', ':']) || label == field.symbol {
            return Ok(Default::default());
        }
        let (mut multiples, mut rest) = (Vec::new(), Vec::<&str>::new());
        for word in label.split_whitespace().filter(|word| !is_aside(word)) {
            let (multiple, currency) = money_in(word.trim_matches(['(', ')']));
            let is_divisor = rest.last().is_some_and(|last| ["/", "por", "per"].contains(last));
            let found = if is_divisor || is_own(word) { Vec::new() } else { multiples_of(multiple, is_price(field)) };
            let currency = if self.currency.knows(word) { word } else { currency };
            if !currency.is_empty() && is_price(field) {
                self.admit_currency(currency)?;
            }
            if !found.is_empty() {
                multiples = found;
            } else if currency.is_empty() && (!rest.is_empty() || !["de", "of"].contains(&word)) {
                rest.push(word);
            }
        }
        let words = rest.join(" ");
        let priced = format!("$ {words}");
        let changes = |word: &&str| self.is_unit(field, word) || WORDS.matches("other_multiples", word);
        let unit = match rest[..] {
            [] => words,
            _ if is_price(field) && is_own(&priced) => priced,
            _ if self.is_unit(field, &words) => words,
            // "m lineales".
            [first, ..] if is_own(first) && !rest[1..].iter().any(changes) => first.into(),
            // What is counted or priced may have any name.
            _ if is_price(field) && !rest.iter().any(|word| WORDS.matches("other_multiples", word)) => String::new(),
            _ if field.quantity().si_unit().is_empty() && !rest.iter().any(changes) && !words.contains('‰') => {
                String::new()
            }
            _ => return Err(self.say("unknown_format", &[("found", label)])),
        };
        Ok((multiples, unit))
    }
}

/// Whether a word leaves the meaning of a number as it is.
fn is_aside(word: &str) -> bool {
    word.chars().all(|c| "°º~≈*±⌀→:=".contains(c)) || WORDS.matches("asides", word)
}

/// `k$`, `MMUSD` or `$M` as a multiple and a currency. Any other word comes back whole.
fn money_in(word: &str) -> (&str, &str) {
    let cuts = word.char_indices().take(8).map(|(at, _)| word.split_at(at));
    let is_money = |(multiple, currency): &(&str, &str)| {
        is_currency(currency) && (multiple.is_empty() || !multiples_of(multiple, true).is_empty())
    };
    cuts.flat_map(|(head, tail)| [(head, tail), (tail, head)]).find(is_money).unwrap_or((word, ""))
}

/// The powers of a thousand that a word may stand for. M is a thousand to some and a million to others.
pub(super) fn multiples_of(word: &str, is_money: bool) -> Vec<usize> {
    match &*fold(word) {
        _ if word.contains('/') || (!is_money && matches!(word, "m" | "mm")) => Vec::new(),
        "m" => vec![1, 2],
        _ => MULTIPLES.iter().filter(|(_, list)| WORDS.matches(list, word)).map(|(times, _)| *times).collect(),
    }
}
