//! A number typed as text, with whatever stands before and after it.

use unicode_normalization::UnicodeNormalization;

use crate::language::numbers::{DecimalMark, SUPERSCRIPTS};

/// A text taken apart: `US$ 1,200.50 /m`.
#[derive(Debug, PartialEq)]
pub struct Figure {
    /// A currency, or a mark such as `DN`.
    pub before: String,
    pub amount: Amount,
    pub unit: String,
}

/// The value of some digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amount {
    /// One reading, and what it shows of how its writer uses points and commas.
    Sure { value: f64, decimal: Option<DecimalMark>, grouping: Option<DecimalMark> },
    /// `1,200`.
    Either { mark: DecimalMark, decimal: f64, thousands: f64 },
}

impl Figure {
    /// Whether this is a number and nothing else, or an amount of money.
    pub fn starts_cleanly(&self) -> bool {
        self.before.is_empty() || super::currency::is_currency(&self.before)
    }

    /// Whether this is rather a name that ends in a number, such as `Pipe 2`.
    pub fn has_word_before(&self) -> bool {
        self.before.chars().any(char::is_alphabetic)
            && (!super::currency::is_currency(&self.before) || crate::input::WORDS.matches("standards", &self.before))
    }
}

impl Amount {
    fn plain(value: f64) -> Self {
        Self::Sure { value, decimal: None, grouping: None }
    }

    /// Its value if any lone mark is a decimal one.
    pub fn as_decimal(self) -> f64 {
        let (Self::Sure { value, .. } | Self::Either { decimal: value, .. }) = self;
        value
    }

    fn negated(self) -> Self {
        match self {
            Self::Sure { value, decimal, grouping } => Self::Sure { value: 0.0 - value, decimal, grouping },
            Self::Either { mark, decimal, thousands } => {
                Self::Either { mark, decimal: -decimal, thousands: -thousands }
            }
        }
    }
}

/// None if the text holds no number, or more than one.
pub fn parse(text: &str) -> Option<Figure> {
    if text.len() > 120 || !text.contains(char::is_numeric) {
        return None;
    }
    let text = plain_signs(text);
    let text = without_about(text.trim().trim_start_matches('\''));
    // Accountants put a negative amount in brackets.
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let (before, digits) = bracketed.unwrap_or(text).split_at(start(bracketed.unwrap_or(text))?);
    let signs = before.matches(['-', '+']).count() + usize::from(bracketed.is_some());
    let negative = before.contains('-') || bracketed.is_some();
    let before = before.trim_matches(['-', '+', ' ']);
    let (amount, rest) = fraction(digits).or_else(|| bare_power(digits)).or_else(|| decimal(digits))?;
    let (amount, rest) = feet_and_inches(amount, rest).unwrap_or((amount, rest));
    let unit = rest.trim();
    let is_reciprocal = unit.starts_with("1/") && rest.starts_with(' ');
    let runs_on = rest.starts_with(['-', ',', '.', ':'])
        || unit.trim_start_matches(['/', ' ']).starts_with(|c: char| c.is_numeric() && !is_reciprocal);
    let is_money = bracketed.is_none() || !before.is_empty() || digits.contains(['.', ',']);
    if signs > 1 || runs_on || !is_money || !amount.as_decimal().is_finite() {
        return None;
    }
    Some(Figure { before: before.into(), amount: if negative { amount.negated() } else { amount }, unit: unit.into() })
}

/// `≈ 25 m` or `25 m aprox.` without what says that it is not exact.
fn without_about(text: &str) -> &str {
    const WORDS: [&str; 8] =
        ["aproximadamente", "approximately", "aprox.", "approx.", "aprox", "approx", "about", "ca."];
    let is_at =
        |at: usize, word: &str| text.get(at..at + word.len()).is_some_and(|part| part.eq_ignore_ascii_case(word));
    let before = WORDS.iter().find(|word| is_at(0, word)).map(|word| &text[word.len()..]);
    let after = || {
        let mut cuts =
            WORDS[..6].iter().filter_map(|word| text.len().checked_sub(word.len()).filter(|at| is_at(*at, word)));
        cuts.find_map(|at| text[..at].strip_suffix(' '))
    };
    before.or_else(after).unwrap_or(text).trim_start_matches(['~', '≈', '≅', '∼', ' '])
}

fn plain_signs(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '−' | '–' | '‒' | '‑' | '‐' => plain.push('-'),
            '’' | '´' | '′' => plain.push('\''),
            '⁄' => plain.push('/'),
            '¼'..='¾' | '⅐'..='⅞' => {
                plain.extend(plain.ends_with(|c: char| c.is_ascii_digit()).then_some(' '));
                plain.extend(c.nfkd().map(|c| if c == '⁄' { '/' } else { c }));
            }
            _ if c.is_whitespace() => plain.extend((!plain.ends_with(' ')).then_some(' ')),
            _ => plain.push(c),
        }
    }
    plain
}

/// Where the number starts: at its first digit, or at the mark of `.5`, but not at the point of `Bs.5`.
fn start(text: &str) -> Option<usize> {
    let digit = text.find(|c: char| c.is_ascii_digit())?;
    let is_abbreviation = |head: &str| head.ends_with(|c: char| c.is_alphabetic() || c == '/');
    Some(text[..digit].strip_suffix(['.', ',']).filter(|head| !is_abbreviation(head)).map_or(digit, str::len))
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// `3/4`, `1 1/2`, `1-1/2` or `1.1/2`. Never `11/2`, which may have lost its space.
fn fraction(text: &str) -> Option<(Amount, &str)> {
    let (first, rest) = leading_digits(text);
    let (whole, (numerator, after)) = match rest.strip_prefix([' ', '-', '.']) {
        Some(tail) => (first, leading_digits(tail)),
        None => ("0", (first, rest)),
    };
    let (denominator, after) = leading_digits(after.strip_prefix('/')?);
    let [whole, numerator, denominator] = [whole, numerator, denominator].map(|part| part.parse::<u8>().ok());
    let (whole, numerator, denominator) = (whole?, numerator?, denominator?);
    let is_of_an_inch = denominator.is_power_of_two() && numerator % 2 == 1;
    (numerator < denominator && (is_of_an_inch || !rest.starts_with('.')))
        .then(|| (Amount::plain(f64::from(whole) + f64::from(numerator) / f64::from(denominator)), after))
}

/// The rest of `5' 6"` or `5'-6 1/2"`, which makes it a number of inches.
fn feet_and_inches(feet: Amount, rest: &str) -> Option<(Amount, &'static str)> {
    let rest = rest.trim_start().strip_prefix('\'')?.trim_start_matches([' ', '-']);
    let (inches, unit) = fraction(rest).or_else(|| decimal(rest))?;
    let is_whole = matches!(feet, Amount::Sure { value, .. } if value.fract() == 0.0);
    (is_whole && inches.as_decimal() < 12.0 && matches!(unit.trim(), "\"" | "''" | "”" | "″"))
        .then(|| (Amount::plain(12.0 * feet.as_decimal() + inches.as_decimal()), "in"))
}

/// Groups of digits with marks between them, and a power of ten.
fn decimal(text: &str) -> Option<(Amount, &str)> {
    let (first, mut rest) = leading_digits(text);
    let mut groups: Vec<(char, &str)> = Vec::new();
    while let Some(mark) = rest.chars().next().filter(|c| ".,' ".contains(*c)) {
        let (group, after) = leading_digits(&rest[1..]);
        if group.is_empty() || (" '".contains(mark) && group.len() != 3) {
            break;
        }
        groups.push((mark, group));
        rest = after;
    }
    if first.is_empty() && groups.is_empty() {
        return None;
    }
    let rest = rest.strip_prefix('.').filter(|after| groups.is_empty() && !after.starts_with('.')).unwrap_or(rest);
    let (power, rest) = power_of_ten(rest).map_or((None, rest), |(power, rest)| (Some(power), rest));
    let mark_of = |c| [('.', DecimalMark::Point), (',', DecimalMark::Comma)].into_iter().find(|(of, _)| *of == c);
    let mark_of = |c| mark_of(c).map(|(_, mark)| mark);
    // The value with these groups as thousands, and the point or comma that sets them apart.
    let read = |thousands: &[(char, &str)], decimals: &str| {
        let mut marks = thousands.iter().map(|(mark, _)| *mark).filter(|mark| *mark != '\'');
        let mark = marks.next();
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && thousands.iter().all(|(_, group)| group.len() == 3)
            && marks.all(|other| Some(other) == mark);
        (thousands.is_empty() || is_grouped).then_some(())?;
        let whole: String = thousands.iter().map(|(_, group)| *group).collect();
        let value: f64 = format!("0{first}{whole}.{decimals}0e{}", power.unwrap_or(0)).parse().ok()?;
        Some((value, mark.and_then(mark_of)))
    };
    let with_decimals = groups.split_last().and_then(|((mark, decimals), thousands)| {
        let ((value, grouping), mark) = (read(thousands, decimals)?, mark_of(*mark)?);
        (grouping != Some(mark)).then_some((value, mark, grouping))
    });
    let amount = match (with_decimals, read(&groups, "")) {
        (Some((decimal, mark, _)), Some((thousands, _))) if power.is_none() => {
            Amount::Either { mark, decimal, thousands }
        }
        (Some((value, mark, grouping)), _) => Amount::Sure { value, decimal: Some(mark), grouping },
        (None, whole) => whole.map(|(value, grouping)| Amount::Sure { value, decimal: None, grouping })?,
    };
    Some((amount, rest))
}

/// `10^-5` or `10³`, with no number before it. Never `10-5`, which may be a range.
fn bare_power(text: &str) -> Option<(Amount, &str)> {
    let (power, rest) = exponent(text.strip_prefix("10").filter(|rest| !rest.starts_with(['-', '⁰']))?)?;
    Some((Amount::plain(format!("1e{power}").parse().ok()?), rest))
}

/// `e-6`, `×10⁻⁶`, `x 10^-6`, `*10^(-6)` or `x10-6`. Never `x106`, which may be a product.
fn power_of_ten(text: &str) -> Option<(i16, &str)> {
    let text = text.trim_start();
    match text.strip_prefix(['e', 'E']) {
        Some(power) => signed(power),
        None => exponent(text.strip_prefix(['x', 'X', '×', '*', '·'])?.trim_start().strip_prefix("10")?),
    }
}

/// What follows the 10 of a power.
fn exponent(text: &str) -> Option<(i16, &str)> {
    if let Some(power) = text.trim_start().strip_prefix('^').map(str::trim_start) {
        let Some(bracketed) = power.strip_prefix('(') else { return signed(power) };
        return signed(bracketed).and_then(|(power, rest)| Some((power, rest.strip_prefix(')')?)));
    } else if text.starts_with('-') {
        return signed(text);
    }
    let rest = text.trim_start_matches(|c| c == '⁺' || SUPERSCRIPTS.contains(&c));
    let lowered: String = text[..text.len() - rest.len()].nfkd().map(|c| if c == '−' { '-' } else { c }).collect();
    Some((lowered.parse().ok()?, rest))
}

fn signed(text: &str) -> Option<(i16, &str)> {
    let rest = leading_digits(text.strip_prefix(['-', '+']).unwrap_or(text)).1;
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}
