//! A date typed as text, in either language.

use chrono::NaiveDate;

use crate::{input::WORDS, language::fold};

/// The readings of a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Sure(NaiveDate),
    /// `25/03/2027`, which also shows its writer's order.
    DayFirst(NaiveDate),
    MonthFirst(NaiveDate),
    /// `03/04/2027`, with the day first and with the month first.
    Either(NaiveDate, NaiveDate),
}

/// None unless the text is one whole date that Excel can hold.
pub fn parse(text: &str) -> Option<Reading> {
    if text.len() > 80 {
        return None;
    }
    let (mut numbers, mut months) = (Vec::new(), Vec::new());
    for word in words(without_time(text)) {
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            numbers.push((word.parse::<u32>().ok()?, word.len()));
        } else if let Some(month) = (1..=12).find(|month| WORDS.folded(&format!("month_{month}")).contains(&word)) {
            months.push(month);
        } else if !WORDS.folded("date_fillers").contains(&word) {
            return None;
        }
    }
    let date = |year: u32, month, day| {
        NaiveDate::from_ymd_opt(year as i32, month, day).filter(|_| (1900..9000).contains(&year))
    };
    match (&numbers[..], &months[..]) {
        (&[(year, 4), (month, ..=2), (day, ..=2)], []) => date(year, month, day).map(Reading::Sure),
        (&[(first, ..=2), (second, ..=2), (year, 4)], []) => {
            match (date(year, second, first), date(year, first, second)) {
                (Some(one), Some(other)) => {
                    Some(if one == other { Reading::Sure(one) } else { Reading::Either(one, other) })
                }
                (day_first, month_first) => day_first.map(Reading::DayFirst).or(month_first.map(Reading::MonthFirst)),
            }
        }
        (&[(day, ..=2), (year, 4)] | &[(year, 4), (day, ..=2)], &[month]) => date(year, month, day).map(Reading::Sure),
        // Excel's own short form, 4-ene-27.
        (&[(day, ..=2), (year @ ..70, 2)], &[month]) => date(2000 + year, month, day).map(Reading::Sure),
        _ => None,
    }
}

/// Scripts write a date with its hour: `2027-01-04T00:00:00`.
fn without_time(text: &str) -> &str {
    let Some((head, _)) = text.split_once(':') else { return text };
    head.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix(['T', ' ']).unwrap_or("")
}

/// Runs of digits and runs of letters, folded.
fn words(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    let class = |c: &char| (c.is_ascii_digit(), c.is_alphanumeric());
    let runs = characters.chunk_by(|a, b| class(a) == class(b)).map(|run| fold(&run.iter().collect::<String>()));
    runs.filter(|word| !word.is_empty()).collect()
}
