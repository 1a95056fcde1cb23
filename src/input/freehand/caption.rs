//! What the texts round a value say of it.

use crate::{
    language::{Texts, fold},
    units::Unit,
};

static WORDS: Texts = Texts::new(include_str!("words.toml"), &[]);

const GREEK: [(&str, char); 23] = [
    ("alpha", 'α'),
    ("alfa", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("eps", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("ro", 'ρ'),
];

/// Each is empty if the sheet does not say.
#[derive(Clone, Debug, Default)]
pub struct Caption {
    pub label: String,
    /// As it was typed.
    pub symbol: String,
    pub unit: String,
    pub note: String,
}

/// Whether a text has one of the words that `key` lists.
pub fn mentions(text: &str, key: &str) -> bool {
    let known = WORDS.folded(key);
    text.split(|c: char| !c.is_alphanumeric() && c != '.').any(|word| known.contains(&fold(word)))
}

/// Whether a text is one of them.
pub fn is_word(text: &str, key: &str) -> bool {
    WORDS.folded(key).contains(&fold(text))
}

/// Whether a text says that a check is met, or that it is not. None if it is no verdict.
pub fn verdict(text: &str) -> Option<bool> {
    if is_word(text, "not_applicable") {
        return Some(true);
    }
    let [passes, fails, is_denied] = ["passes", "fails", "not"].map(|key| mentions(text, key));
    match (passes || text.contains(['✓', '✔']), fails || text.contains(['✗', '✘'])) {
        (false, false) => None,
        (_, true) => Some(is_denied && !passes),
        (true, false) => Some(!is_denied),
    }
}

/// Whether a text is a yes or a no, if it is either.
pub fn answer(text: &str) -> Option<bool> {
    is_word(text, "yes").then_some(true).or(is_word(text, "not").then_some(false))
}

/// Without the `=` or `:` that leads to its value.
pub fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '=' | ':'))
}

/// Whether a text after a label may name its value: a symbol, or any one word in lower case.
pub fn is_name(text: &str) -> bool {
    is_symbol(text) || text.starts_with(char::is_lowercase) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

pub fn is_symbol(text: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || "_'′,.".contains(c);
    let base = text.split('_').next().unwrap_or_default();
    let is_short = base.chars().count() <= 6 || GREEK.iter().any(|(name, _)| base.to_lowercase().starts_with(name));
    text.starts_with(char::is_alphabetic) && text.chars().all(is_letter) && is_short && text.len() <= 24
}

/// The unit that a cell holds, without brackets, and without what may follow it in brackets.
pub fn unit_in(text: &str) -> Option<&str> {
    let text = bare(text);
    let inside = text.strip_prefix(['[', '(']).and_then(|inner| inner.strip_suffix([']', ')']));
    let before = text.strip_suffix(')').and_then(|text| Some(text.rsplit_once('(')?.0.trim()));
    let first = text.split_once(" = ").map(|(unit, _)| unit.trim()).or(text.strip_suffix(" O.C."));
    let is_unit = |unit: &&str| !unit.is_empty() && Unit::is_named(unit);
    [inside, first, Some(text), before].into_iter().flatten().find(is_unit)
}

impl Caption {
    /// Of a label, which may end in its unit and may be a symbol itself.
    pub fn of(text: &str) -> Self {
        let text = bare(text).split_whitespace().collect::<Vec<_>>().join(" ");
        let cuts = text.match_indices(['[', '(', ',']).filter(|(at, _)| *at > 0).take(4);
        let mut units = cuts.filter_map(|(at, sign)| {
            let tail = text[at..].trim_start_matches(',').trim();
            let is_marked = || tail.strip_prefix('[')?.strip_suffix(']');
            // `Soil (H)` is horizontal, and not in hours.
            let is_initial = tail.len() == 3
                && sign == "("
                && !text[..at].contains(", ")
                && tail[1..].starts_with(|c: char| c.is_ascii_uppercase() && !"KNWJ".contains(c));
            // In `Span, L (ft)` the L is no litre.
            let has_symbol = sign == ","
                && tail.split_once(" (").or(tail.split_once(" [")).is_some_and(|(name, rest)| {
                    is_symbol(name)
                        && !matches!(rest, "g)" | "a)")
                        && unit_in(&rest[..rest.trim_end_matches([')', ']']).len()]).is_some()
                });
            let is_subscript = text[at..].starts_with(',') && !text[at..].starts_with(", ")
                || tail.len() == 3 && sign == "(" && !text[..at].ends_with(' ') && &tail[1..] != "m)";
            Some((at, unit_in(tail).filter(|_| !is_initial && !is_subscript && !has_symbol).or_else(is_marked)?))
        });
        let (label, unit) = units.next().map_or((&*text, ""), |(at, unit)| (bare(&text[..at]), unit));
        // A plain word is a label, however short.
        let is_word =
            label.chars().count() > 3 && label.chars().skip(1).all(char::is_lowercase) && Self::greek(label).is_none();
        let named = label.rsplit_once(", ").filter(|(_, symbol)| {
            !unit.is_empty() && is_symbol(symbol) && (symbol.chars().count() <= 3 || symbol.contains('_'))
        });
        let (label, symbol) = named.unwrap_or((label, if is_symbol(label) && !is_word { label } else { "" }));
        Self { label: label.into(), symbol: symbol.into(), unit: unit.into(), note: String::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.label.is_empty()
    }

    fn greek(name: &str) -> Option<String> {
        let (_, letter) = GREEK.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        // `Nu` is Nusselt's number and `Mu` a moment.
        match name.starts_with(char::is_uppercase) {
            true => "γδθλσφψω".contains(*letter).then(|| letter.to_uppercase().collect()),
            false => Some(letter.to_string()),
        }
    }

    /// The symbol as it is printed: `rho_1` and `rho1` with a Greek letter, `DeltaP` and `delta_p` with a Δ.
    pub fn printed_symbol(&self) -> String {
        let symbol = &*self.symbol;
        let change = symbol
            .get(..5)
            .filter(|start| start.eq_ignore_ascii_case("delta"))
            .map(|_| symbol[5..].trim_start_matches('_'));
        if let Some(of) = change.filter(|of| {
            of.split('_').next().is_some_and(|base| base.len() == 1 && base.starts_with(char::is_alphabetic))
        }) {
            return format!("Δ{of}");
        }
        let stem = symbol.trim_end_matches(|c: char| c.is_ascii_digit());
        let (base, subscript) = symbol.split_once('_').unwrap_or((stem, &symbol[stem.len()..]));
        let base = Self::greek(base).unwrap_or(base.into());
        if subscript.is_empty() { base } else { format!("{base}_{}", subscript.replace('_', ",")) }
    }

    fn mentions(&self, key: &str) -> bool {
        mentions(&self.label, key) || mentions(&self.symbol, key)
    }

    /// Whether its degrees are a difference, and not a temperature.
    pub fn is_difference(&self) -> bool {
        let is_marked =
            |text: &str| text.contains(['Δ', '∆']) || ["dT", "DT"].iter().any(|mark| text.starts_with(mark));
        self.mentions("difference")
            || is_marked(&self.printed_symbol())
            || is_marked(&self.label)
            || is_marked(&self.unit)
    }

    pub fn is_temperature(&self) -> bool {
        !self.is_difference() && (self.mentions("temperature") || self.symbol.starts_with('T'))
    }

    /// Whether its name says that it has no unit.
    pub fn is_pure(&self) -> bool {
        self.mentions("pure")
    }

    pub fn is_specific_gravity(&self) -> bool {
        self.mentions("specific_gravity")
    }

    pub fn is_empirical(&self) -> bool {
        mentions(&self.note, "empirical") || mentions(&self.label, "empirical")
    }
}
