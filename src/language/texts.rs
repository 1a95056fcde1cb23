//! Tables of texts, kept as TOML beside the code that uses them.
//!
//! An entry is `key = [English, Spanish, further spellings that the reader accepts…]`.

use std::{collections::HashMap, sync::OnceLock};

use super::{Language, fold};

/// One TOML file of texts, parsed on first use, and the tables it falls back on.
#[derive(Debug)]
pub struct Texts {
    source: &'static str,
    fallbacks: &'static [&'static Texts],
    entries: OnceLock<HashMap<String, Vec<String>>>,
    folded: OnceLock<HashMap<&'static str, Vec<String>>>,
}

impl Texts {
    pub const fn new(source: &'static str, fallbacks: &'static [&'static Texts]) -> Self {
        Self { source, fallbacks, entries: OnceLock::new(), folded: OnceLock::new() }
    }

    fn entries(&'static self) -> &'static HashMap<String, Vec<String>> {
        self.entries.get_or_init(|| toml::from_str(self.source).expect("texts are tested to parse"))
    }

    /// Every way to write `key`: English, Spanish, then the other accepted spellings.
    pub fn spellings(&'static self, key: &str) -> &'static [String] {
        let inherited = || self.fallbacks.iter().map(|texts| texts.spellings(key)).find(|found| !found.is_empty());
        self.entries().get(key).map(Vec::as_slice).or_else(inherited).unwrap_or_default()
    }

    /// The spellings of `key`, each reduced by [`fold`].
    pub fn folded(&'static self, key: &str) -> &'static [String] {
        let folded = self.folded.get_or_init(|| {
            let fold_all = |spellings: &[String]| spellings.iter().map(|spelling| fold(spelling)).collect();
            self.entries().iter().map(|(key, spellings)| (key.as_str(), fold_all(spellings))).collect()
        });
        let inherited = || self.fallbacks.iter().map(|texts| texts.folded(key)).find(|found| !found.is_empty());
        folded.get(key).map(Vec::as_slice).or_else(inherited).unwrap_or_default()
    }

    /// The text of a key that need not exist, such as a field's help.
    pub fn find(&'static self, language: Language, key: &str) -> Option<&'static str> {
        self.spellings(key).get(language as usize).map(String::as_str)
    }

    /// The text of `key`. A missing one fails any test that meets it, and prints as `?` for a user.
    pub fn get(&'static self, language: Language, key: &str) -> &'static str {
        let text = self.find(language, key);
        debug_assert!(text.is_some(), "no text for `{key}`");
        text.unwrap_or("?")
    }

    /// The text of `key` with its `{name}` placeholders filled.
    pub fn with(&'static self, language: Language, key: &str, arguments: &[(&str, &str)]) -> String {
        fill(self.get(language, key), |name| {
            arguments.iter().find(|(candidate, _)| *candidate == name).map(|(_, value)| value.to_string())
        })
    }

    /// Whether `typed` is one of the spellings of `key`.
    pub fn matches(&'static self, key: &str, typed: &str) -> bool {
        self.folded(key).contains(&fold(typed))
    }
}

/// Fills `{name}` placeholders in one pass, so braces in a user's text are never expanded.
fn fill(template: &str, value_of: impl Fn(&str) -> Option<String>) -> String {
    let mut filled = String::with_capacity(template.len());
    let mut rest = template;
    while let Some((before, name, after)) =
        rest.split_once('{').and_then(|(before, tail)| tail.split_once('}').map(|(name, after)| (before, name, after)))
    {
        let value = value_of(name);
        debug_assert!(value.is_some(), "nothing fills `{name}` in `{template}`");
        filled.push_str(before);
        filled.push_str(value.as_deref().unwrap_or("?"));
        rest = after;
    }
    filled + rest
}
