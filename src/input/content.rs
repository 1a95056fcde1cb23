//! What a filled cell holds.

use chrono::NaiveDate;
use unicode_normalization::UnicodeNormalization;

/// What a filled cell holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Number(f64),
    /// A fraction that its cell shows as a percentage.
    Percent(f64),
    /// A number whose format prints these words beside it. A comma before them stands for each time that the format
    /// divides by a thousand.
    Labelled(f64, String),
    Text(String),
    Date(NaiveDate),
    /// A time of day or a duration.
    Time,
    /// An Excel error, such as `#REF!`.
    Error(String),
    /// A formula that was saved without its result.
    NoResult,
}

impl Content {
    /// A text without what cannot be seen or printed. None if nothing is left, or if it is a comment.
    pub fn of_text(text: &str) -> Option<Self> {
        // A form's own help starts with this mark, so that it is never taken for a value or a note.
        if text
            .trim_start()
            .strip_prefix('»')
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))
        {
            return None;
        }
        let text = if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            text.trim().into()
        } else {
            text.replace("\r\n", "\n").chars().filter_map(visible).nfc().collect::<String>().trim().to_string()
        };
        (!text.is_empty()).then_some(Self::Text(text))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Number(number) | Self::Labelled(number, _) => without_noise(*number).to_string(),
            Self::Percent(fraction) => format!("{} %", without_noise(fraction * 100.0)),
            Self::Text(text) | Self::Error(text) => text.clone(),
            Self::Date(date) => date.to_string(),
            Self::Time => "hh:mm".into(),
            Self::NoResult => "=…".into(),
        }
    }
}

/// A number to the 15 figures that Excel shows, so that 0.55 × 100 is 55 and not 55.00000000000001.
pub fn without_noise(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

fn visible(c: char) -> Option<char> {
    match c {
        '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\t' => Some(' '),
        // Soft hyphens, zero-width and direction marks, and what XML cannot hold.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => None,
        '\u{feff}' | '\u{fffe}' | '\u{ffff}' => None,
        _ => (!c.is_control()).then_some(c),
    }
}
