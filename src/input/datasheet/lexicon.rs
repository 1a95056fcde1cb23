//! The words of the trade: a text as the concepts that it names, whatever its language, order and abbreviations.

use std::{
    borrow::Cow,
    collections::BTreeMap,
    hash::{DefaultHasher, Hash, Hasher},
    sync::LazyLock,
};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use crate::language::fold;

const LONGEST_PHRASE: usize = 4;

/// A concept, or the stem of a word that names none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(u64);

impl Word {
    /// The concept of this name in `lexicon.toml`.
    pub fn of(name: &str) -> Self {
        let mut hasher = DefaultHasher::new();
        name.hash(&mut hasher);
        Self(hasher.finish())
    }

    /// One bit of 64, which other words share.
    pub fn bit(self) -> u64 {
        1 << (self.0 % 64)
    }
}

/// What a word does to a label that has it to spare.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    /// `Q`, `P-101` or a number: nothing.
    Symbol,
    /// "Estimated", or the name of a fluid: nothing that matters.
    Neutral,
    /// "Maximum" or "design": it may be another case of the same thing.
    Qualifier,
    /// "Pressure" or "factor": it is likely to be something else.
    Measure,
    Plain,
    /// The lexicon lacks it.
    Strange,
}

/// A word of a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token {
    pub word: Word,
    pub class: Class,
}

/// Each concept's name, and its other spellings set apart by `|`.
type Concepts = BTreeMap<String, String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Source {
    skipped: String,
    spelt: Concepts,
    measures: Concepts,
    plain: Concepts,
    qualifiers: Concepts,
    neutral: Concepts,
    compounds: Concepts,
}

#[derive(Default)]
struct Lexicon {
    skipped: FxHashSet<String>,
    /// Words that only their accents tell from others.
    spelt: FxHashMap<String, String>,
    /// By their stems, set apart by spaces.
    phrases: FxHashMap<String, Vec<Token>>,
    /// The first stem of each phrase that has several.
    openings: FxHashSet<String>,
    /// Spellings that two concepts claim.
    clashes: Vec<String>,
}

static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
    let source: Source = toml::from_str(include_str!("lexicon.toml")).expect("the lexicon is tested to parse");
    let mut lexicon = Lexicon { skipped: source.skipped.split(' ').map(fold).collect(), ..Lexicon::default() };
    for (name, spellings) in &source.spelt {
        lexicon.spelt.extend(spellings.split('|').map(|spelling| (spelling.trim().into(), name.clone())));
    }
    let classes = [
        (&source.measures, Class::Measure),
        (&source.plain, Class::Plain),
        (&source.qualifiers, Class::Qualifier),
        (&source.neutral, Class::Neutral),
    ];
    for (concepts, class) in classes {
        for (name, spellings) in concepts {
            let token = Token { word: Word::of(name), class };
            spellings.split('|').chain([&**name]).for_each(|spelling| lexicon.learn(spelling, vec![token]));
        }
    }
    for (meaning, spellings) in &source.compounds {
        let tokens = lexicon.tokens(meaning);
        spellings.split('|').for_each(|spelling| lexicon.learn(spelling, tokens.clone()));
    }
    lexicon
});

/// The concepts of a text, each once.
pub fn tokens(text: &str) -> Vec<Token> {
    LEXICON.tokens(text)
}

/// Whether any of these is the concept of this name.
pub fn mention(tokens: &[Token], name: &str) -> bool {
    let word = Word::of(name);
    tokens.iter().any(|token| token.word == word)
}

/// How many more of a text's words look English than Spanish.
pub fn leaning(text: &str) -> isize {
    let lean = |word: &str| match &*word.to_lowercase() {
        "de" | "del" | "la" | "el" | "los" | "por" | "para" | "en" => -1,
        "of" | "the" | "and" | "per" | "at" | "for" | "by" | "to" => 1,
        word if word.contains(['á', 'é', 'í', 'ó', 'ú', 'ñ'])
            || ["dad", "ura", "ado", "ida"].iter().any(|end| word.ends_with(end)) =>
        {
            -1
        }
        word => isize::from(
            word.len() > 3
                && (word.contains(['w', 'k'])
                    || ["th", "ss", "ty", "ing", "ure", "tion"].iter().any(|part| word.contains(part))),
        ),
    };
    text.split(|c: char| !c.is_alphabetic()).map(lean).sum()
}

/// A word as it was typed, and its stem.
struct Piece {
    typed: String,
    stem: String,
    is_abbreviated: bool,
    is_skipped: bool,
}

impl Lexicon {
    fn learn(&mut self, spelling: &str, tokens: Vec<Token>) {
        let stems: Vec<_> = self.pieces(spelling).into_iter().map(|piece| piece.stem).collect();
        self.openings.extend((stems.len() > 1).then(|| stems[0].clone()));
        if !stems.is_empty() && self.phrases.insert(stems.join(" "), tokens.clone()).is_some_and(|old| old != tokens) {
            self.clashes.push(spelling.trim().into());
        }
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        let (pieces, mut found) = (self.pieces(text), Vec::<Token>::new());
        let mut rest = &pieces[..];
        while let [first, ..] = rest {
            let phrase = |length: usize| {
                let stems: Vec<_> = rest[..length].iter().map(|piece| &*piece.stem).collect();
                Some((length, self.phrases.get(&stems.join(" "))?))
            };
            let most = if self.openings.contains(&first.stem) { rest.len().min(LONGEST_PHRASE) } else { 1 };
            let longest = (2..=most).rev().find_map(phrase).or_else(|| Some((1, self.phrases.get(&first.stem)?)));
            let (length, tokens) = longest
                .map_or_else(|| (1, Cow::Owned(self.guess(first))), |(length, known)| (length, Cow::Borrowed(known)));
            for &token in tokens.iter() {
                found.extend(found.iter().all(|other| other.word != token.word).then_some(token));
            }
            rest = &rest[length..];
        }
        found
    }

    /// A word that is not listed: the one concept that it abbreviates, a symbol, or a stranger.
    fn guess(&self, piece: &Piece) -> Vec<Token> {
        let letters = piece.typed.chars().count();
        if piece.is_abbreviated && letters > 2 {
            let start = fold(&piece.typed);
            let longer = self.phrases.iter().filter(|(phrase, _)| phrase.starts_with(&start));
            let mut meanings = longer.filter(|(phrase, _)| !phrase.contains(' ')).map(|(_, tokens)| tokens);
            if let Some(first) = meanings.next().filter(|first| meanings.all(|other| other == *first)) {
                return first.clone();
            }
        }
        let is_greek = |c| ('Α'..='ω').contains(&c);
        let is_symbol = letters < 3 || piece.typed.contains(|c: char| c.is_numeric() || is_greek(c));
        vec![Token { word: Word::of(&piece.stem), class: if is_symbol { Class::Symbol } else { Class::Strange } }]
    }

    fn pieces(&self, text: &str) -> Vec<Piece> {
        let text = spelt_out(text);
        let mut pieces = Vec::new();
        for run in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
            let typed = run.trim_end_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
            let folded = fold(&typed);
            let is_skipped = self.skipped.contains(&folded);
            let stem = self.spelt.get(&typed).cloned().unwrap_or_else(|| stem(folded));
            if !stem.is_empty() {
                pieces.push(Piece { typed, stem, is_abbreviated: run.ends_with('.'), is_skipped });
            }
        }
        // "De" and "A" may head columns by themselves.
        if pieces.len() > 1 {
            pieces.retain(|piece| !piece.is_skipped);
        }
        pieces
    }
}

/// Signs as words, and initials such as `I.V.A.` as one word.
fn spelt_out(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains(['%', '#', '.', '/']) {
        return text.into();
    }
    let characters: Vec<char> = text.chars().collect();
    let is_letter = |at: usize| characters.get(at).is_some_and(|c| c.is_alphabetic() && !"ºª".contains(*c));
    let is_initial = |at: usize| is_letter(at) && !is_letter(at + 1) && !is_letter(at.wrapping_sub(1));
    let mut plain = String::with_capacity(text.len());
    for (at, &c) in characters.iter().enumerate() {
        match c {
            'Ø' | 'ø' | '⌀' | '∅' | 'Φ' | 'φ' | 'ϕ' => plain += " diam ",
            'Δ' | '∆' => plain += " delta ",
            'Σ' | '∑' => plain += " total ",
            '%' => plain += " percent ",
            '#' | '№' => plain += " no ",
            '°' | 'º' if is_initial(at.wrapping_sub(1)) && "Nn".contains(characters[at - 1]) => plain += "o ",
            'ª' | 'º' | '°'
                if at > 0 && characters[at - 1] == 'T' && !is_letter(at.wrapping_sub(2)) && !is_letter(at + 1) =>
            {
                plain += "emp "
            }
            'º' => plain.push(' '),
            'µ' => plain.push('μ'),
            '.' if is_initial(at.wrapping_sub(1)) && is_initial(at + 1) => {}
            '/' if is_initial(at.wrapping_sub(1))
                && is_initial(at + 1)
                && "IO".contains(characters[at - 1])
                && characters[at + 1] == 'D' => {}
            _ => plain.push(c),
        }
    }
    plain.into()
}

/// A folded word without its plural and its gender.
fn stem(mut stem: String) -> String {
    if stem.len() > 3 && stem.ends_with('s') && !stem.ends_with("ss") {
        stem.pop();
    }
    if stem.len() > 4 && stem.ends_with(['a', 'o', 'e']) {
        stem.pop();
    }
    stem
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_spelling_has_two_meanings() {
        assert_eq!(LEXICON.clashes, [""; 0]);
    }

    #[test]
    fn a_thing_is_the_same_in_any_language_order_or_abbreviation() {
        let words = |text| tokens(text).into_iter().map(|token| token.word).collect::<FxHashSet<_>>();
        for (one, other) in [
            ("Diámetro interior", "D.I."),
            ("Ø int.", "Inside diameter"),
            ("TEMP.INICIAL", "initial temperature"),
            ("Presiones mínimas", "min. pressure"),
            ("Conductiv. del aislam.", "Insulation conductivity"),
            ("Nº de tramos", "number of sections"),
        ] {
            assert_eq!(words(one), words(other), "{one}");
        }
        assert_ne!(words("Días"), words("Dia."));
    }
}
