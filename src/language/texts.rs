//! Tables of texts, kept as TOML beside the code that uses them.
//!
//! An entry is `key = [English, Spanish, further spellings that the reader accepts…]`.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Language, fold, numbers::DecimalMark};

/// One TOML file of texts, parsed on first use, and the tables it falls back on.
#[derive(Debug)]
pub struct Texts {
    source: &'static str,
    fallbacks: &'static [&'static Texts],
    entries: OnceLock<FxHashMap<String, Vec<String>>>,
    /// Its first entry, which can be had without parsing the rest.
    first: OnceLock<FxHashMap<String, Vec<String>>>,
    folded: OnceLock<FxHashMap<&'static str, Vec<String>>>,
    /// The texts that hold a decimal number, each beside itself with commas.
    commas: OnceLock<FxHashMap<&'static str, String>>,
}

impl Texts {
    pub const fn new(source: &'static str, fallbacks: &'static [&'static Texts]) -> Self {
        Self {
            source,
            fallbacks,
            entries: OnceLock::new(),
            first: OnceLock::new(),
            folded: OnceLock::new(),
            commas: OnceLock::new(),
        }
    }

    fn entries(&'static self) -> &'static FxHashMap<String, Vec<String>> {
        self.entries.get_or_init(|| toml::from_str(self.source).expect("texts are tested to parse"))
    }

    /// Every way to write `key`: English, Spanish, then the other accepted spellings.
    pub fn spellings(&'static self, key: &str) -> &'static [String] {
        let inherited = || self.fallbacks.iter().map(|texts| texts.spellings(key)).find(|found| !found.is_empty());
        self.entries().get(key).map(Vec::as_slice).or_else(inherited).unwrap_or_default()
    }

    /// The same, and quick if it is the file's first key. Every build wants the name of every kind, and little else of most.
    pub fn leading(&'static self, key: &str) -> &'static [String] {
        let first = self.first.get_or_init(|| {
            let line = self.source.lines().find(|line| line.starts_with(char::is_alphabetic));
            toml::from_str(line.unwrap_or_default()).unwrap_or_default()
        });
        first.get(key).map_or_else(|| self.spellings(key), Vec::as_slice)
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

    /// The text of `key`, with its numbers in a project's decimal mark.
    pub fn marked(&'static self, language: Language, mark: DecimalMark, key: &str) -> &'static str {
        let text = self.get(language, key);
        if mark == DecimalMark::Point || !text.contains('.') { text } else { self.with_commas(text).unwrap_or(text) }
    }

    fn with_commas(&'static self, text: &str) -> Option<&'static str> {
        let commas = self.commas.get_or_init(|| {
            let texts = self.entries().values().flatten().map(|text| (text.as_str(), points_to_commas(text)));
            texts.filter(|(text, changed)| text != changed).collect()
        });
        commas.get(text).map(String::as_str).or_else(|| self.fallbacks.iter().find_map(|texts| texts.with_commas(text)))
    }

    /// The text of `key` with its `{name}` placeholders filled.
    pub fn with(&'static self, language: Language, key: &str, arguments: &[(&str, &str)]) -> String {
        fill(self.get(language, key), arguments)
    }

    /// Each of its own keys with its text.
    pub fn all(&'static self, language: Language) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.entries().keys().map(move |key| (&**key, self.get(language, key)))
    }

    /// Whether `typed` is one of the spellings of `key`.
    pub fn matches(&'static self, key: &str, typed: &str) -> bool {
        self.folded(key).contains(&fold(typed))
    }
}

fn points_to_commas(text: &str) -> String {
    let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    // The number of a standard's clause or table keeps its points.
    let is_clause = |at: usize| {
        let start = text[..at].trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let number = text[start.len()..].split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or_default();
        let is_named = ["table ", "tabla ", "group ", "grupo ", "HI ", " B"].iter().any(|word| start.ends_with(word));
        is_named || number.trim_end_matches('.').matches('.').count() > 1
    };
    let is_decimal = |at: usize| at > 0 && is_digit(at - 1) && is_digit(at + 1) && !is_clause(at);
    text.char_indices().map(|(at, c)| if c == '.' && is_decimal(at) { ',' } else { c }).collect()
}

/// Fills `{name}` placeholders in one pass, so braces in a user's text are never expanded.
pub fn fill(template: &str, arguments: &[(&str, &str)]) -> String {
    let mut filled = String::with_capacity(template.len());
    let mut rest = template;
    while let Some((before, name, after)) =
        rest.split_once('{').and_then(|(before, tail)| tail.split_once('}').map(|(name, after)| (before, name, after)))
    {
        let value = arguments.iter().find(|(candidate, _)| *candidate == name).map(|(_, value)| *value);
        debug_assert!(value.is_some(), "nothing fills `{name}` in `{template}`");
        filled.push_str(before);
        filled.push_str(value.unwrap_or("?"));
        // An abbreviation's own point also ends the sentence.
        rest = after.strip_prefix('.').filter(|_| value.is_some_and(|value| value.ends_with('.'))).unwrap_or(after);
    }
    filled + rest
}

#[test]
fn a_clause_of_a_standard_keeps_its_points() {
    assert_eq!(
        points_to_commas("1.5 por B31.3, 304.1.2 y la tabla 430.250: 0.3."),
        "1,5 por B31.3, 304.1.2 y la tabla 430.250: 0,3."
    );
}
