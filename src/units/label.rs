//! A unit as it is printed.

use super::{
    TEXTS, Unit,
    product::{pressure, split_level},
};
use crate::language::{Language, numbers::SUPERSCRIPTS};

impl Unit {
    /// The unit set for print: raised powers, the project's currency, gauge and absolute in words.
    pub fn label(&self, language: Language, currency: &str) -> String {
        let (text, level) = match split_level(&self.text).find(|(stem, _)| pressure(stem).is_some()) {
            Some((stem, gauge)) if !stem.eq_ignore_ascii_case("psi") => {
                (stem, format!("\u{a0}{}", TEXTS.get(language, if gauge { "gauge" } else { "absolute" })))
            }
            _ => (&*self.text, String::new()),
        };
        let mut label = String::new();
        let mut characters = text.chars().filter(|&c| c != '^').peekable();
        let mut previous = ' ';
        while let Some(c) = characters.next() {
            let next = characters.peek().copied().unwrap_or(' ');
            match c {
                '2'..='4' if previous.is_alphabetic() && !next.is_alphanumeric() => {
                    label.push(SUPERSCRIPTS[c as usize - '0' as usize]);
                }
                ' ' if text.contains("100") => label.push('\u{a0}'),
                ' ' | '*' => label.push('·'),
                '$' => label.push_str(currency),
                _ => label.push(c),
            }
            previous = c;
        }
        if label.contains('_') {
            label = label.replace("delta_deg", "°");
        }
        label + &level
    }
}
