//! The corrections of results since the first release, by which `verify` explains an older dossier.

use std::sync::LazyLock;

use serde::Deserialize;
use serde_json::Value as Json;

use super::compare::{Difference, Subject, reservations};
use crate::language::Language;

/// A change of method that moves a figure or a verdict.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    /// The first edition of the methods that has it.
    edition: u64,
    /// Empty for a change in the reading of any datasheet.
    kinds: Vec<String>,
    /// The keys of the inputs, results, columns, checks and reservations that show it.
    moves: Vec<String>,
    /// If any are listed, the results or reservations of which a sheet must have one.
    #[serde(default)]
    only_with: Vec<String>,
    /// In English and Spanish.
    text: [String; 2],
}

static CORRECTIONS: LazyLock<Vec<Correction>> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct File {
        correction: Vec<Correction>,
    }
    toml::from_str::<File>(include_str!("corrections.toml")).expect("corrections are tested to parse").correction
});

/// Today's edition of the methods.
pub fn edition() -> u64 {
    CORRECTIONS.iter().map(|correction| correction.edition).max().unwrap_or(1)
}

/// The corrections that some results were issued without. Those of the first edition do not name it.
pub fn since(issued: &Json) -> Vec<&'static Correction> {
    let edition = issued["methods"].as_u64().unwrap_or(1);
    // The first edition read only the forms.
    let applies =
        |correction: &&Correction| correction.edition > edition && (edition > 1 || !correction.kinds.is_empty());
    CORRECTIONS.iter().filter(applies).collect()
}

impl Correction {
    pub fn text(&self, language: Language) -> &str {
        &self.text[language as usize]
    }

    /// Whether it moves what has this key, on a sheet of results.json.
    pub fn moves(&self, sheet: &Json, key: &str) -> bool {
        if self.kinds.is_empty() {
            // The key of a reader's reservation ends in its cell.
            return key.rsplit_once('_').is_some_and(|(stem, _)| self.moves.iter().any(|own| own == stem));
        }
        let has =
            |key: &String| sheet["values"].get(key).is_some() || reservations(sheet).any(|one| one["key"] == **key);
        (self.only_with.is_empty() || self.only_with.iter().any(has))
            && self.kinds.iter().any(|kind| sheet["calculation"] == **kind)
            && self.moves.iter().any(|own| own == key)
    }

    /// Whether it accounts for a difference from today's results.
    pub fn explains(&self, difference: &Difference, today: &Json) -> bool {
        let key = match difference.subject {
            Subject::Input(key) | Subject::Result(key) | Subject::Check(key) | Subject::Cell { column: key, .. } => key,
            Subject::Reservation => difference.after["key"].as_str().unwrap_or_default(),
            Subject::Sheet | Subject::Formula(_) | Subject::Verdict | Subject::Text(_) | Subject::Row { .. } => {
                return false;
            }
        };
        self.moves(&today["calculations"][difference.tag], key)
    }
}
