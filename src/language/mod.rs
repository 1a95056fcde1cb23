//! Spanish and English: texts as data, and numbers and dates as people write them.

mod lasting;
pub mod numbers;
mod texts;

use chrono::{Datelike, NaiveDate};
use unicode_normalization::{
    UnicodeNormalization,
    char::{decompose_compatible, is_combining_mark},
};

pub use lasting::lasting;
pub use texts::{Texts, fill};

/// Words that every part of the program shares.
pub static COMMON: Texts = Texts::new(include_str!("common.toml"), &[]);

/// The language of a project's outputs and messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    English,
    Spanish,
}

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::Spanish];

    /// The ISO 639-1 code, as flags and results.json spell it.
    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Spanish => "es",
        }
    }

    pub fn from_code(code: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.code() == code)
    }

    pub fn yes_or_no(self, flag: bool) -> &'static str {
        COMMON.get(self, if flag { "yes" } else { "no" })
    }

    /// `ene 2027`.
    pub fn month(self, date: NaiveDate) -> String {
        let name = COMMON.get(self, "months").split(' ').nth(date.month0() as usize).unwrap_or_default();
        format!("{name} {}", date.year())
    }

    /// `4 ene 2027`: with the month in letters, no reader can swap it with the day.
    pub fn date(self, date: NaiveDate) -> String {
        format!("{}\u{a0}{}", date.day(), self.month(date).replace(' ', "\u{a0}"))
    }
}

/// Reduces a label to what identifies it: lower-case letters and digits, without accents.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            'a'..='z' | '0'..='9' => folded.push(character),
            'A'..='Z' => folded.push(character.to_ascii_lowercase()),
            _ if character.is_ascii() => {}
            // Marks are dropped, so each character can be taken apart by itself.
            _ => decompose_compatible(character, |part| {
                if !is_combining_mark(part) && part.is_alphanumeric() {
                    folded.extend(part.to_lowercase());
                }
            }),
        }
    }
    folded
}

/// What identifies a name that the engineer made up: its words, whatever their case and accents.
pub fn name_key(name: &str) -> String {
    let letters = name.nfkd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase);
    letters.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The candidate that `typed` most resembles, if any is close enough to be a slip of the hand.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = fold(typed);
    if typed.is_empty() || typed.len() > 80 {
        return None;
    }
    candidates
        .into_iter()
        .map(|candidate| (fold(candidate), candidate))
        // Lengths this far apart cannot be alike, and are much cheaper to compare.
        .filter(|(folded, _)| 10 * folded.len().abs_diff(typed.len()) <= 3 * folded.len().max(typed.len()))
        .map(|(folded, candidate)| (strsim::normalized_damerau_levenshtein(&typed, &folded), candidate))
        .filter(|(likeness, _)| *likeness >= 0.7)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// The first few of some names, for a message.
pub fn some_of(names: &[&str]) -> String {
    const MOST: usize = 5;
    names[..names.len().min(MOST)].join(", ") + if names.len() > MOST { ", …" } else { "" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_ignores_case_accents_spaces_and_colons() {
        assert_eq!(fold(" Presión\u{a0}de  VAPOR: "), "presiondevapor");
        assert_eq!(fold("mass_flow"), fold("Mass flow"));
    }

    #[test]
    fn a_slip_finds_its_word_and_a_stranger_does_not() {
        assert_eq!(nearest("lenght", ["flow", "length"]), Some("length"));
        assert_eq!(nearest("colour", ["flow", "length"]), None);
    }
}
