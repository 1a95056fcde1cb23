//! A unit as a product of powers of named units.
//!
//! Everything after the first slash divides, so `BTU/hr ft2 °F` and `Btu/(h ft2 °F)` are one unit.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::{
    Dimension, GRAVITY, Origin, Unit,
    atoms::{AMBIGUOUS, ATOMS, JOINED, PERIODS, PHRASES},
    memo::{Memo, remembered},
};
use crate::language::fold;

/// Why a text is not a unit of the quantity that was wanted.
#[derive(Clone, Debug, PartialEq)]
pub enum UnitError {
    /// No unit is spelt so.
    Unknown,
    /// It can be read in these two ways.
    Ambiguous([String; 2]),
    /// It is a unit, of something else.
    WrongKind,
    /// A gauge or absolute pressure was given for a difference, or a difference for a temperature.
    LevelMismatch,
    /// It holds a month or a year.
    Period,
    /// A gas volume at reference conditions was given for an actual one.
    ReferenceVolume,
}

type Atom = (f64, Dimension);
static SPELLINGS: LazyLock<FxHashMap<String, Atom>> = LazyLock::new(|| {
    let exact =
        ATOMS.iter().flat_map(|&(names, scale, dimension)| names.split(' ').map(move |n| (n, (scale, dimension))));
    // "mpa" has no lower-case form here: it is listed as ambiguous.
    let lower = exact.clone().map(|(name, atom)| (name.to_lowercase(), atom)).filter(|(name, _)| name != "mpa");
    lower.chain(exact.map(|(name, atom)| (name.to_string(), atom))).collect()
});
const GAUGE_MARKS: [&str; 19] = [
    "manometricos",
    "manometricas",
    "manometrica",
    "manometrico",
    "manom",
    "gauge",
    "gage",
    "man",
    "g",
    "rel",
    "relativa",
    "relativo",
    "relativos",
    "ef",
    "efect",
    "efectiva",
    "efectivas",
    "efectivo",
    "efectivos",
];
const ABSOLUTE_MARKS: [&str; 7] = ["absolutos", "absolutas", "absoluta", "absoluto", "absolute", "abs", "a"];
/// `text` as a pressure that says neither gauge nor absolute.
pub(super) fn pressure(text: &str) -> Option<Unit> {
    weighed(product(text).ok()?, Dimension::PRESSURE)
}

/// Each way to cut a gauge (true) or absolute (false) mark off the end of `text`.
pub(super) fn split_level(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let folded = fold(text);
    let has_mark = GAUGE_MARKS.iter().chain(&ABSOLUTE_MARKS).chain(&["m"]).any(|mark| folded.ends_with(mark));
    // No mark is longer than this, with its brackets and spaces.
    let near_end = text.char_indices().skip(1).take(40).filter(move |(at, _)| has_mark && text.len() - at < 20);
    near_end.filter_map(move |(at, _)| {
        let mark = fold(&text[at..]);
        // The M of "kg/cm² M" is for "manométrica".
        let is_initial = (text[at..].trim_matches([' ', '(', ')', '.']) == "M" || text[at..].trim() == "(m)")
            && text[..at].trim_end().ends_with(['2', '²']);
        let gauge = is_initial || GAUGE_MARKS.contains(&mark.as_str());
        (gauge || ABSOLUTE_MARKS.contains(&mark.as_str())).then(|| (text[..at].trim_end(), gauge))
    })
}

/// The unit if it has the wanted dimension. In a pressure, `kg` and `lb` are weights.
pub(super) fn weighed(unit: Unit, wanted: Dimension) -> Option<Unit> {
    let is_pressure = wanted == Dimension::PRESSURE || wanted == Dimension::PRESSURE / Dimension::LENGTH;
    // Without the slash count, kg/m3 would pass for a pressure gradient.
    let slashes = if wanted == Dimension::PRESSURE { 1 } else { 2 };
    if unit.dimension == wanted {
        Some(unit)
    } else if is_pressure
        && unit.dimension * Dimension::ACCELERATION == wanted
        && plain_spelling(&unit.text).matches('/').count() == slashes
    {
        Some(Unit { scale: unit.scale * GRAVITY, dimension: wanted, ..unit })
    } else {
        None
    }
}

/// `text` as a product of powers of named units.
pub(super) fn product(text: &str) -> Result<Unit, UnitError> {
    thread_local!(static KNOWN: Memo<Result<Unit, UnitError>> = Memo::default());
    remembered(&KNOWN, text, multiplied)
}

fn multiplied(text: &str) -> Result<Unit, UnitError> {
    let mut unit = Unit { text: text.into(), scale: 1.0, origin: Origin::Zero, dimension: Dimension::NONE };
    if text.len() > 60 {
        return Err(UnitError::Unknown);
    }
    let plain = plain_spelling(text);
    if matches!(fold(&plain).as_str(), "adim" | "adimensional") || matches!(plain.trim(), "" | "-") {
        return Ok(unit);
    }
    // "mm Hg" and "m.c.a." are single names, but "m s" is not "ms".
    let joined = plain.replace([' ', '.'], "");
    let is_initials = plain.split('.').all(|letter| letter.trim().len() <= 1);
    if let Ok((scale, dimension)) = atom(&joined)
        && (dimension == Dimension::PRESSURE || is_initials)
    {
        return Ok(Unit { scale, dimension, ..unit });
    }
    let mut divisor = 1.0;
    let mut closed_divisor = false;
    for (position, part) in plain.split('/').enumerate() {
        // In "(a/b) c" the c multiplies, against the rule above: refuse rather than choose.
        closed_divisor |= position > 0 && part.trim_end().trim_end_matches(')').contains(')');
        let mut factors = factors(part).peekable();
        if factors.peek().is_none()
            || closed_divisor
            || (position > 0 && part.matches('(').count() > part.matches(')').count())
        {
            return Err(UnitError::Unknown);
        }
        while let Some(factor) = factors.next() {
            let (scale, dimension) = match factor {
                "1" if position == 0 && plain.starts_with("1/") => (1.0, Dimension::NONE),
                "100" if position > 0 && factors.peek().is_some() => (100.0, Dimension::NONE),
                "1000" if position > 0 && factors.peek().is_some() => (1000.0, Dimension::NONE),
                "B" if position == 0 && plain.contains('/') => atom("bbl")?,
                _ => power(factor)
                    .or_else(|error| run_together(factor).filter(|_| error == UnitError::Unknown).ok_or(error))?,
            };
            if position == 0 {
                (unit.scale, unit.dimension) = (unit.scale * scale, unit.dimension * dimension);
            } else {
                (divisor, unit.dimension) = (divisor * scale, unit.dimension / dimension);
            }
        }
    }
    unit.scale /= divisor;
    if unit.scale.is_normal() { Ok(unit) } else { Err(UnitError::Unknown) }
}

/// Raised digits become digits, accents go, and look-alike signs become one sign.
pub(super) fn plain_spelling(text: &str) -> Arc<str> {
    thread_local!(static KNOWN: Memo<Arc<str>> = Memo::default());
    remembered(&KNOWN, text, |text| respelt(text).into())
}

fn respelt(text: &str) -> String {
    let mut plain = text.to_string();
    if !text.is_ascii() {
        plain = text.replace(['º', '˚'], "°").replace(['”', '″', '“'], "\"").nfkd().collect();
        plain = plain.replace(is_combining_mark, "").replace('−', "-").replace("° ", "°");
        plain = plain.replace("Δ°", "delta_deg").replace('°', " °");
    }
    if plain.contains(['\'', '*', '/']) {
        plain = plain.replace("''", "\"").replace("**", "^").replace('/', " / ");
    }
    let plain = in_symbols(&plain);
    if !plain.contains('/') {
        return plain;
    }
    plain.replace(" /", "/").replace("/ ", "/").replace("/100", "/100 ").replace("/100 0", "/1000 ")
}

/// `pies cúbicos por hora` as `pies3 / hora`.
fn in_symbols(text: &str) -> String {
    type Phrase = (Vec<&'static str>, &'static str);
    static BY_FIRST_WORD: LazyLock<FxHashMap<&str, Vec<Phrase>>> = LazyLock::new(|| {
        let mut phrases: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (spellings, symbol) in PHRASES {
            for words in spellings.split('|').map(|phrase| phrase.split(' ').collect::<Vec<_>>()) {
                phrases.entry(words[0]).or_default().push((words, *symbol));
            }
        }
        phrases
    });
    let words: Vec<_> = text.split_whitespace().collect();
    let (mut rest, mut symbols, mut power) = (&words[..], String::new(), "");
    while let [first, ..] = rest {
        let lower = first.to_ascii_lowercase();
        let is_next = |phrase: &[&str]| {
            phrase.len() <= rest.len() && phrase.iter().zip(rest).all(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        let phrase = BY_FIRST_WORD.get(&*lower).and_then(|phrases| phrases.iter().find(|(phrase, _)| is_next(phrase)));
        let (length, word) = phrase.map_or((1, *first), |(phrase, symbol)| (phrase.len(), *symbol));
        rest = &rest[length..];
        match &*lower {
            "square" | "sq" | "sq." if !rest.is_empty() => power = "2",
            "cubic" | "cu" | "cu." if !rest.is_empty() => power = "3",
            _ => {
                // An exponent may be set apart from its unit.
                let is_power = matches!(word.trim_start_matches('^').trim_end_matches(')'), "2" | "3");
                symbols.extend([
                    if is_power || symbols.is_empty() { "" } else { " " },
                    word,
                    std::mem::take(&mut power),
                ]);
            }
        }
    }
    symbols
}

/// `hrft2` as `hr ft2`. Nothing else is spelt so, and the field's dimension checks the reading.
fn run_together(factor: &str) -> Option<Atom> {
    let (mut rest, mut product) = (factor, (1.0, Dimension::NONE));
    for _ in 0..3 {
        let starts = |name: &&&str| {
            rest.get(..name.len())
                .is_some_and(|start| start == **name || (**name != "mPa" && start.eq_ignore_ascii_case(name)))
        };
        let after = rest[JOINED.iter().find(starts)?.len()..].trim_start_matches(['^', '2', '3', '4']);
        let (scale, dimension) = power(&rest[..rest.len() - after.len()]).ok()?;
        (rest, product) = (after, (product.0 * scale, product.1 * dimension));
        if rest.is_empty() {
            return Some(product);
        }
    }
    None
}

fn factors(part: &str) -> impl Iterator<Item = &str> {
    part.split([' ', '*', '·', '×', '.', '(', ')', '⋅'])
        // A hyphen joins units ("hr-ft2") unless it is an exponent's sign ("s-1").
        .flat_map(|word| {
            let is_exponent = word.rsplit_once('-').is_some_and(|(_, tail)| tail.parse::<u8>().is_ok());
            word.split(move |c| c == '-' && !is_exponent)
        })
        .filter(|factor| !factor.is_empty())
}

fn power(factor: &str) -> Result<Atom, UnitError> {
    let name = factor.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('-');
    let exponent = match &factor[name.len()..] {
        "" => 1,
        digits => {
            digits.parse::<i32>().ok().filter(|n| (1..=4).contains(&n.unsigned_abs())).ok_or(UnitError::Unknown)?
        }
    };
    let (scale, dimension) = atom(name.trim_end_matches('^'))?;
    // Repeated multiplication gives the same bits on every platform; powi need not.
    let raised: f64 = (0..exponent.abs()).map(|_| scale).product();
    let dimension = dimension.pow(f64::from(exponent)).ok_or(UnitError::Unknown)?;
    Ok((if exponent < 0 { 1.0 / raised } else { raised }, dimension))
}

fn atom(name: &str) -> Result<Atom, UnitError> {
    let lower = name.to_lowercase();
    // A milliwatt is not a megawatt, nor a pipe's tee a tonne, whatever the case-blind match says.
    if !matches!(name, "mW" | "mJ" | "mWh" | "Te" | "TE")
        && let Some(&atom) = SPELLINGS.get(name).or_else(|| SPELLINGS.get(&lower))
    {
        return Ok(atom);
    }
    if PERIODS.contains(&&*lower) {
        return Err(UnitError::Period);
    }
    Err(AMBIGUOUS
        .iter()
        .find(|(names, _)| names.split(' ').any(|candidate| candidate == lower))
        .map_or(UnitError::Unknown, |(_, readings)| UnitError::Ambiguous(readings.map(String::from))))
}
