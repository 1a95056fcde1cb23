//! A date typed as text, in either language.

use chrono::{Datelike, NaiveDate};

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
    let (mut numbers, mut months, mut words) = (Vec::new(), Vec::new(), words(without_time(text)));
    // "mar" is Tuesday before a whole date, and otherwise March.
    let day_of = |word: &String| (0..7).find(|day| WORDS.folded(&format!("weekday_{}", day + 1)).contains(word));
    let weekday = words.first().filter(|word| *word != "mar" || is_before_a_date(&words)).and_then(day_of);
    for word in words.drain(usize::from(weekday.is_some())..) {
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            numbers.push((word.parse::<u32>().ok()?, word.len()));
        } else if let Some(month) = (1..=12).find(|month| WORDS.folded(&format!("month_{month}")).contains(&word)) {
            months.push(month);
        } else if !WORDS.folded("date_fillers").contains(&word) && day_of(&word).is_none() {
            return None;
        }
    }
    let date = |year: u32, month, day| {
        NaiveDate::from_ymd_opt(year as i32, month, day).filter(|_| (1900..9000).contains(&year))
    };
    let fits = |date: NaiveDate| weekday == Some(date.weekday().num_days_from_monday());
    let in_either_order = |first, second, year| match (date(year, second, first), date(year, first, second)) {
        (Some(one), Some(other)) if one == other => Some(Reading::Sure(one)),
        (Some(one), Some(other)) => Some(match (fits(one), fits(other)) {
            (true, false) => Reading::DayFirst(one),
            (false, true) => Reading::MonthFirst(other),
            _ => Reading::Either(one, other),
        }),
        (day_first, month_first) => day_first.map(Reading::DayFirst).or(month_first.map(Reading::MonthFirst)),
    };
    match (&numbers[..], &months[..]) {
        (&[(year, 4), (month, ..=2), (day, ..=2)], []) => date(year, month, day).map(Reading::Sure),
        (&[(first, ..=2), (second, ..=2), (year, 4)], []) => in_either_order(first, second, year),
        // Not with points, as an outline is numbered, nor ending in what is more likely a day.
        (&[(first, ..=2), (second, ..=2), (year @ 15..70, 2)], []) if text.contains('/') => {
            let reading = in_either_order(first, second, 2000 + year)?;
            let (Reading::Sure(date) | Reading::DayFirst(date) | Reading::MonthFirst(date) | Reading::Either(date, _)) =
                reading;
            (matches!(reading, Reading::Either(..)) || weekday.is_none() || fits(date)).then_some(reading)
        }
        (&[(day, ..=2), (year, 4)] | &[(year, 4), (day, ..=2)], &[month]) => date(year, month, day).map(Reading::Sure),
        // Excel's own short form, 4-ene-27.
        (&[(day, ..=2), (year @ ..70, 2)], &[month]) => date(2000 + year, month, day).map(Reading::Sure),
        _ => None,
    }
}

/// Whether the words after the first have a day, a month and a year of their own.
fn is_before_a_date(words: &[String]) -> bool {
    words[1..].iter().filter(|word| !WORDS.folded("date_fillers").contains(word)).count() > 2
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
