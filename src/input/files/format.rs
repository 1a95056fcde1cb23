//! What a cell's number format makes of its number.

mod pattern;

use std::cmp::Ordering;

use chrono::{Days, NaiveDate};

use crate::input::{grid::Content, values::currency::is_currency};
use pattern::Piece;

/// Excel takes no longer code.
const LONGEST_CODE: usize = 255;
const LONGEST_LABEL: usize = 60;

/// A number format. The default is General.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Format {
    /// The first whose condition a number meets is its own.
    sections: Vec<Section>,
}

/// The part of a code between semicolons.
#[derive(Clone, Debug, Default, PartialEq)]
struct Section {
    /// The outcomes that pass, of comparing a number with this one.
    condition: Option<(Vec<Ordering>, f64)>,
    meaning: Meaning,
    decimals: Option<i8>,
    pattern: Vec<Piece>,
    /// What a number is multiplied by before it is written.
    factor: f64,
    is_grouped: bool,
}

/// What a format says that a number is.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Meaning {
    #[default]
    Plain,
    Percent,
    Date,
    /// A date shown without its day.
    Month,
    Time,
    /// The label of a [`Content::Labelled`].
    Label(String),
}

impl Format {
    /// One of the formats that a file names by number alone, ECMA-376 part 1, 18.8.30.
    pub fn built_in(id: u32) -> Self {
        Self::of(match id {
            1 => "0",
            2 => "0.00",
            // The sign of the currency formats among these is that of whoever opens the file.
            3 | 5 | 6 | 37 | 38 | 41 | 42 => "#,##0",
            4 | 7 | 8 | 39 | 40 | 43 | 44 => "#,##0.00",
            9 => "0%",
            10 => "0.00%",
            11 => "0.00E+00",
            12 => "# ?/?",
            13 => "# ??/??",
            17 => "mmm-yy",
            14..=16 | 22 | 27..=31 | 36 | 50..=54 | 57 | 58 => "yyyy-mm-dd",
            18..=21 | 32..=35 | 45..=47 | 55 | 56 => "h:mm",
            48 => "##0.0E+0",
            _ => "",
        })
    }

    pub fn of(code: &str) -> Self {
        if code.is_empty() || code == "@" || code.eq_ignore_ascii_case("General") {
            return Self::default();
        }
        let code = &code[..code.floor_char_boundary(4 * LONGEST_CODE)];
        let plain = code.replace("General", "\u{1}").replace("GENERAL", "\u{1}");
        let (mut characters, mut sections) = (plain.chars().peekable(), Vec::new());
        while characters.peek().is_some() && sections.len() < 3 {
            sections.push(Section::read(&mut characters));
        }
        Self { sections }
    }

    pub fn is_general(&self) -> bool {
        self.sections.is_empty()
    }

    /// Without conditions the first section counts: the others only dress a negative number or a zero.
    fn section(&self, number: f64) -> Option<&Section> {
        self.sections.iter().find(|section| {
            section.condition.as_ref().is_none_or(|(passing, limit)| passing.contains(&number.total_cmp(limit)))
        })
    }

    /// What a stored number is, as its cell shows it.
    pub fn apply(&self, number: f64, from_1904: bool) -> Content {
        self.section(number).map_or(&Meaning::Plain, |section| &section.meaning).apply(number, from_1904)
    }

    /// The decimals to which it rounds a stored number.
    pub fn decimals(&self, number: f64) -> Option<i8> {
        let section = self.section(number)?;
        section.decimals.map(|decimals| {
            if section.pattern.contains(&Piece::Exponent) { at_its_size(decimals, number) } else { decimals }
        })
    }

    /// The text that Excel shows, except that a date has its year first. None if that is the content's own text.
    pub fn show(&self, content: &Content) -> Option<String> {
        let number = match content {
            Content::Number(number) | Content::Percent(number) | Content::Labelled(number, _) => *number,
            Content::Date(date) if self.sections.first()?.meaning == Meaning::Month => {
                return date.to_string().rsplit_once('-').map(|(month, _)| month.into());
            }
            _ => return None,
        };
        // Without conditions, the second section is for negative numbers and the third for zero.
        let is_conditional = self.sections.iter().any(|section| section.condition.is_some());
        let by_sign = self.sections.get(if number < 0.0 { 1 } else { 2 }).filter(|_| number <= 0.0 && !is_conditional);
        let section = by_sign.or(self.section(number)).filter(|section| section.pattern.len() <= LONGEST_CODE)?;
        let scaled = Some(number.abs() * section.factor).filter(|scaled| *scaled < 1e15)?;
        let shown = pattern::write(&section.pattern, scaled, section.is_grouped);
        let sign =
            if number < 0.0 && by_sign.is_none() && shown.contains(|c| matches!(c, '1'..='9')) { "-" } else { "" };
        let shown = shown.split_whitespace().collect::<Vec<_>>().join(" ");
        (!shown.is_empty()).then(|| format!("{sign}{shown}"))
    }
}

/// The decimals of a number whose mantissa shows so many.
pub fn at_its_size(decimals: i8, number: f64) -> i8 {
    decimals.saturating_sub(if number == 0.0 { 0 } else { libm::log10(number.abs()).floor() as i8 })
}

impl Section {
    fn read(characters: &mut std::iter::Peekable<std::str::Chars>) -> Self {
        // `marks` has a letter for each character that is not literal.
        let (mut marks, mut pattern, mut condition) = (String::new(), Vec::new(), None);
        while let Some(c) = characters.next().filter(|c| *c != ';') {
            let mut mark = |mark, piece| {
                marks.push(mark);
                pattern.extend(piece);
            };
            match c {
                '0' | '#' | '?' => mark('0', Some(Piece::Digit(c == '0'))),
                '\u{1}' => mark('g', Some(Piece::General)),
                'E' | 'e' if characters.next_if(|c| "+-".contains(*c)).is_some() => mark('e', Some(Piece::Exponent)),
                '%' => mark(c, Some(Piece::Literal(c))),
                ',' | 'd' | 'D' | 'm' | 'M' | 'y' | 'Y' | 'h' | 'H' | 's' | 'S' => mark(c.to_ascii_lowercase(), None),
                '.' if !matches!(pattern.last(), Some(Piece::Literal(last)) if *last != ' ' && *last != '$') => {
                    marks.push(c);
                    pattern.push(Piece::Point);
                }
                '/' if marks.ends_with('0') && characters.peek().is_some_and(|c| "?#0123456789".contains(*c)) => {
                    let fixed: String = std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)).collect();
                    marks.push('/');
                    pattern.push(Piece::Bar(fixed.parse().ok().filter(|denominator| *denominator > 0)));
                }
                '"' => pattern.extend(characters.by_ref().take_while(|c| *c != '"').map(Piece::Literal)),
                '\\' => pattern.extend(characters.next().map(Piece::Literal)),
                '_' | '*' => pattern.extend(characters.next().map(|_| Piece::Literal(' '))),
                '[' => {
                    let inner: String = characters.by_ref().take_while(|c| *c != ']').collect();
                    if let Some(currency) = inner.strip_prefix('$') {
                        pattern.extend(currency.chars().take_while(|c| *c != '-').map(Piece::Literal));
                    } else if inner.chars().all(|c| "hmsHMS".contains(c)) {
                        marks.push('h');
                    } else {
                        condition = comparison(&inner).or(condition);
                    }
                }
                '@' => {}
                _ => pattern.push(Piece::Literal(c)),
            }
        }
        let literal = |piece: &Piece| if let Piece::Literal(c) = piece { Some(*c) } else { None };
        let before: String = pattern.iter().map_while(literal).collect();
        let after = pattern[before.chars().count()..].rsplit(|piece| literal(piece).is_none()).next();
        let after: String = after.unwrap_or_default().iter().filter_map(literal).collect();
        // A comma that no digit follows, before the point or at the end, divides by a thousand.
        let commas = |part: &str| part.len() - part.trim_end_matches(',').len();
        let thousands = if marks.contains('0') { marks.split('.').map(commas).sum::<usize>().min(4) } else { 0 };
        let meaning = match () {
            () if marks.contains('d') => Meaning::Date,
            () if marks.contains('y') => Meaning::Month,
            () if marks.contains(['h', 's']) => Meaning::Time,
            () if marks.contains('m') => Meaning::Month,
            () if marks.contains('%') => Meaning::Percent,
            () => Meaning::of_words(&before, &after, thousands),
        };
        let mantissa = marks.split('e').next().unwrap_or_default();
        let places = mantissa.split_once('.').map_or(0, |(_, places)| places.matches('0').count()).min(30) as i8;
        let decimals = (marks.contains('0') && !marks.contains(['/', 'g', 'd', 'm', 'y', 'h', 's']))
            .then(|| places + if meaning == Meaning::Percent { 2 } else { -3 * thousands as i8 });
        let factor = if meaning == Meaning::Percent { 100.0 } else { [1.0, 1e-3, 1e-6, 1e-9, 1e-12][thousands] };
        Self { condition, meaning, decimals, pattern, factor, is_grouped: marks.contains("0,0") }
    }
}

/// `>=1000`.
fn comparison(text: &str) -> Option<(Vec<Ordering>, f64)> {
    let limit = text.trim_start_matches(['<', '=', '>']);
    let signs = text[..text.len() - limit.len()].bytes().map(|sign| sign.cmp(&b'='));
    Some((signs.collect(), limit.trim().parse().ok()?))
}

impl Meaning {
    /// Of a number that is shown between these words, after being divided by a thousand so many times.
    pub fn of_words(before: &str, after: &str, thousands: usize) -> Self {
        let [before, after] =
            [before, after].map(|text| if text.trim_matches(['(', ')', '-', '+', ' ']).is_empty() { "" } else { text });
        let before = before.trim_matches(['(', '-', '+', ' ', '\u{a0}']);
        // Before a number that has its unit after it, only a currency adds to the meaning.
        let before = if after.is_empty() || before.split(' ').any(is_currency) { before } else { "" };
        let words = format!("{before} {}", after.trim());
        let label = ",".repeat(thousands) + words.trim().trim_start_matches(',');
        if label.is_empty() || label.len() > LONGEST_LABEL { Self::Plain } else { Self::Label(label) }
    }

    pub fn apply(&self, number: f64, from_1904: bool) -> Content {
        match self {
            _ if !number.is_finite() => Content::Error("#NUM!".into()),
            Self::Plain => Content::Number(number),
            Self::Percent => Content::Percent(number),
            Self::Label(label) => Content::Labelled(number, label.clone()),
            Self::Time => Content::Time,
            Self::Date | Self::Month => date(number, from_1904).map_or(Content::Time, Content::Date),
        }
    }
}

fn date(serial: f64, from_1904: bool) -> Option<NaiveDate> {
    // Sums of days leave noise just under midnight.
    let days = (serial + 1e-8).floor();
    let zero = match days {
        ..1.0 | 3e6.. => return None,
        _ if from_1904 => NaiveDate::from_ymd_opt(1904, 1, 1),
        // Excel counts a 29 February 1900 that never was.
        ..61.0 => NaiveDate::from_ymd_opt(1899, 12, 31),
        _ => NaiveDate::from_ymd_opt(1899, 12, 30),
    };
    zero?.checked_add_days(Days::new(days as u64))
}

/// A date as ISO 8601 writes it, with or without its hour.
pub fn iso_date(text: &str) -> Content {
    text.get(..10).and_then(|day| NaiveDate::parse_from_str(day, "%Y-%m-%d").ok()).map_or(Content::Time, Content::Date)
}
