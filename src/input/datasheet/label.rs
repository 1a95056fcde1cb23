//! Takes a label apart: `a) Viscosidad a 50 °C (μ), cP` has a number, words, a condition, a symbol and a unit.

use super::lexicon::{Class, Token, Word, mention, tokens};
use crate::{
    input::values::number,
    units::{Quantity, Unit, UnitError},
};

/// One way to cut a label into words and a unit.
pub struct Reading {
    pub own: Vec<Token>,
    /// The words in brackets.
    pub aside: Vec<Token>,
    /// May be empty.
    pub unit: String,
}

/// A label's parts.
#[derive(Default)]
pub struct Parts {
    /// The last has no unit.
    pub readings: Vec<Reading>,
    /// Whether it has a unit that could be neither a symbol nor a word.
    pub has_measure: bool,
    /// The temperature at which its value holds, as typed.
    pub condition: String,
}

/// A label without the number or dash before it, and the colon or leader after it.
pub fn trimmed(text: &str) -> &str {
    let text = text.trim_end_matches([':', '=', '*', ' ', '\u{a0}', '-', '_', '…']);
    let text = if text.ends_with("..") { text.trim_end_matches(['.', ' ']) } else { text };
    let text = text.trim_start_matches(['-', '–', '—', '•', '·', '*', '>', ' ', '\u{a0}']);
    let is_numbering = |head: &str| {
        let core = head.trim_start_matches('(').trim_end_matches(['.', ')', '-']);
        let is_digits = core.len() <= 8 && core.chars().all(|c| c.is_ascii_digit() || c == '.');
        let is_letter = core.len() == 1 && head.ends_with([')', '-']);
        let is_roman = core.chars().all(|c| "IVX".contains(c)) && core != "V";
        !core.is_empty() && (core.len() < head.len() || core.contains('.')) && (is_digits || is_letter || is_roman)
    };
    match text.split_once([' ', '\u{a0}']) {
        Some((head, rest)) if is_numbering(head) && !rest.starts_with('%') => rest.trim_start(),
        _ => text,
    }
}

impl Parts {
    pub fn of(text: &str, is_unit: impl Fn(&str) -> bool) -> Self {
        let (text, condition) = without_condition(
            &trimmed(text).replace(['\n', '\u{a0}'], " ").replace("H(R)", "HR").replace("H(A)", "HA"),
        );
        let (outside, brackets) = unbracket(&text);
        let aside = |except: Option<usize>| {
            let kept = brackets.iter().enumerate().filter(|(at, _)| Some(*at) != except);
            tokens(&kept.map(|(_, inner)| *inner).collect::<Vec<_>>().join(" ; "))
        };
        let mut readings = Vec::new();
        for (at, inner) in brackets.iter().enumerate().rev() {
            // "(Q, m3/h)" holds a symbol too.
            let unit = [*inner, inner.rsplit([',', ';']).next().unwrap_or_default().trim()]
                .into_iter()
                .find(|text| is_unit(text));
            readings.extend(unit.map(|unit| Reading {
                own: tokens(&outside),
                aside: aside(Some(at)),
                unit: unit.into(),
            }));
        }
        for (at, _) in text.match_indices([' ', ',']).filter(|(at, _)| *at > 0 && text.len() - at < 40) {
            let (stem, tail) = (&text[..at], text[at + 1..].trim());
            let tail = tail
                .strip_prefix("por °")
                .or(tail.strip_prefix("per °"))
                .map_or(tail.into(), |scale| format!("1/°{scale}"));
            if stem.matches('(').count() == stem.matches(')').count() && !tail.starts_with(['(', '[']) && is_unit(&tail)
            {
                let (outside, brackets) = unbracket(stem);
                readings.push(Reading { own: tokens(&outside), aside: tokens(&brackets.join(" ; ")), unit: tail });
            }
        }
        let words: Vec<_> = outside.split_whitespace().collect();
        for at in (1..words.len().saturating_sub(1))
            .filter(|at| matches!(words[*at], "m" | "ft" | "mm" | "psi" | "bar" | "kW" | "hp"))
        {
            readings.push(Reading {
                own: tokens(&[&words[..at], &words[at + 1..]].concat().join(" ")),
                aside: aside(None),
                unit: words[at].into(),
            });
        }
        // In "VAT 16 %" the sign belongs to the 16.
        if rate_in(&text).is_some() {
            readings.retain(|reading| reading.unit != "%");
        } else if text.contains('%') && readings.iter().all(|reading| reading.unit != "%") {
            readings.push(Reading { own: tokens(&outside), aside: aside(None), unit: "%".into() });
        }
        for reading in &mut readings {
            reading.aside.extend(tokens(&reading.unit).into_iter().filter(|token| token.word == Word::of("daily")));
        }
        let is_measure = |reading: &Reading| {
            let is_letter = reading.unit.len() == 1 && reading.unit.chars().all(|c| c.is_ascii_uppercase() || c == 'f');
            let is_word =
                tokens(&reading.unit).iter().all(|token| !matches!(token.class, Class::Symbol | Class::Strange));
            // The symbol "F.S." spells a product of units, and one of nothing.
            let is_real =
                |quantity: &Quantity| !matches!(Unit::parse(&reading.unit, *quantity), Err(UnitError::WrongKind));
            let is_bracketed = brackets.contains(&&*reading.unit) && !mention(&tokens(&reading.unit), "min");
            // The "Gr." of "Sp. Gr." is part of a phrase that is known.
            let is_in_phrase =
                || tokens(&outside).iter().all(|token| !matches!(token.class, Class::Symbol | Class::Strange));
            // Nobody raises a unit to the first power: "P1" is no poise.
            let is_numbered = reading.unit.strip_suffix('1').is_some_and(|stem| stem.chars().all(char::is_alphabetic));
            !(is_letter || is_numbered)
                && (is_bracketed || !(is_word || reading.unit.ends_with('.') && is_in_phrase()))
                && Quantity::ALL.iter().any(is_real)
        };
        let has_measure = readings.iter().any(is_measure);
        readings.push(Reading { own: tokens(&outside), aside: aside(None), unit: String::new() });
        Self { readings, has_measure, condition }
    }

    /// Its unit, if it surely has one.
    pub fn measure(&self) -> Option<&str> {
        self.readings.first().filter(|_| self.has_measure).map(|reading| &*reading.unit)
    }

    /// All of its words.
    pub fn words(&self) -> Vec<Token> {
        self.readings.last().map_or_else(Vec::new, |plain| [&plain.own[..], &plain.aside].concat())
    }
}

/// The text outside any brackets, and that in each pair of them.
fn unbracket(text: &str) -> (String, Vec<&str>) {
    let (mut outside, mut inside, mut depth, mut start) = (String::new(), Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        match (c, depth) {
            ('(' | '[', _) => {
                start = if depth == 0 { at + 1 } else { start };
                depth += 1;
            }
            (')' | ']', 1..) => {
                depth -= 1;
                inside.extend((depth == 0).then(|| text[start..at].trim()));
                outside.push(' ');
            }
            (_, 0) => outside.push(c),
            _ => {}
        }
    }
    inside.extend((depth > 0).then(|| text[start..].trim()));
    (outside, inside)
}

/// A label without the `@ 40 °C` in it, and that temperature.
fn without_condition(text: &str) -> (String, String) {
    let is_start = |(at, c): &(usize, char)| {
        (c.is_ascii_digit() || *c == '-') && *at > 0 && text[..*at].ends_with([' ', '@', '(', '['])
    };
    for (start, _) in text.char_indices().filter(is_start) {
        let ends = text[start..].char_indices().take(14).filter(|(_, c)| "CFcf".contains(*c));
        for end in ends.map(|(at, _)| start + at + 1).filter(|end| !text[*end..].starts_with(char::is_alphabetic)) {
            if is_temperature(&text[start..end]) {
                return (
                    format!("{} {}", text[..start].trim_end_matches(['@', ' ']).trim_end_matches(" a"), &text[end..]),
                    text[start..end].into(),
                );
            }
        }
    }
    (text.into(), String::new())
}

/// Whether a text is a number of degrees.
pub fn is_temperature(text: &str) -> bool {
    number::parse(text)
        .is_some_and(|figure| figure.before.is_empty() && Unit::parse(&figure.unit, Quantity::Temperature).is_ok())
}

/// The percentage that a label holds, as typed.
pub fn rate_in(text: &str) -> Option<&str> {
    let end = text.find('%')?;
    let before = text[..end].trim_end().trim_end_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
    let rate = text[before.len()..=end].trim_start_matches(['.', ',']);
    rate.starts_with(|c: char| c.is_ascii_digit()).then_some(rate)
}
