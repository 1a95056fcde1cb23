//! What a cell's number format makes of its number.

use chrono::{Days, NaiveDate};

use crate::input::grid::Content;

/// The meaning of a number format.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Format {
    #[default]
    Plain,
    Percent,
    Date,
    Time,
    /// It prints these words beside the number: a unit or a currency.
    Label(String),
}

impl Format {
    /// One of the formats that a file names by number alone, ECMA-376 part 1, 18.8.30.
    pub fn built_in(id: u32) -> Self {
        match id {
            9 | 10 => Self::Percent,
            14..=17 | 22 | 27..=31 | 36 | 50..=54 | 57 | 58 => Self::Date,
            18..=21 | 32..=35 | 45..=47 | 55 | 56 => Self::Time,
            _ => Self::Plain,
        }
    }

    /// Reads the first section of a format's code, which is the one for positive numbers.
    pub fn of(code: &str) -> Self {
        // The placeholders, and the literal text before and after the last of them.
        let (mut marks, mut before, mut after) = (String::new(), String::new(), String::new());
        let code = code.replace("General", "0").replace("GENERAL", "0");
        let mut characters = code.chars();
        while let Some(c) = characters.next().filter(|c| *c != ';') {
            let literal = if marks.is_empty() { &mut before } else { &mut after };
            match c {
                '"' => literal.extend(characters.by_ref().take_while(|c| *c != '"')),
                '\\' => literal.extend(characters.next()),
                '_' | '*' => drop(characters.next()),
                '[' => {
                    let inner: String = characters.by_ref().take_while(|c| *c != ']').collect();
                    if let Some(currency) = inner.strip_prefix('$') {
                        literal.push_str(currency.split('-').next().unwrap_or_default());
                    } else if inner.chars().all(|c| "hmsHMS".contains(c)) {
                        marks.push('h');
                    }
                }
                '0' | '#' | '?' => {
                    marks.push('0');
                    after.clear();
                }
                '%' | ',' | 'd' | 'D' | 'm' | 'M' | 'y' | 'Y' | 'h' | 'H' | 's' | 'S' => {
                    marks.push(c.to_ascii_lowercase())
                }
                '.' | '@' => {}
                _ => literal.push(c),
            }
        }
        let label = [after, before]
            .into_iter()
            .map(|text| text.trim().to_string())
            .find(|text| !text.trim_matches(['(', ')', '-', '+', ' ']).is_empty());
        match label {
            _ if marks.contains(['d', 'y']) => Self::Date,
            _ if marks.contains(['h', 's']) => Self::Time,
            _ if marks.contains('m') => Self::Date,
            _ if marks.contains('%') => Self::Percent,
            // A comma at the end shows thousands, so the unit printed is not the number's own.
            Some(label) if !marks.ends_with(',') && label.len() <= 60 => Self::Label(label),
            _ => Self::Plain,
        }
    }

    /// A stored number as its cell shows it.
    pub fn apply(&self, number: f64, from_1904: bool) -> Content {
        match self {
            _ if !number.is_finite() => Content::Error("#NUM!".into()),
            Self::Plain => Content::Number(number),
            Self::Percent => Content::Percent(number),
            Self::Label(label) => Content::Labelled(number, label.clone()),
            Self::Time => Content::Time,
            Self::Date => date(number, from_1904).map_or(Content::Time, Content::Date),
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
