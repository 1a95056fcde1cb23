//! How a workbook writes its numbers and dates, which may settle one that could be read in two ways.

use std::cell::Cell;

use chrono::NaiveDate;

use super::{date::Reading, number::Amount};
use crate::language::{Language, numbers::DecimalMark};

/// What the texts that have only one reading show. Arrays are by [`DecimalMark`].
#[derive(Clone, Copy, Default)]
struct Evidence {
    decimal: [bool; 2],
    grouping: [bool; 2],
    day_first: bool,
    month_first: bool,
}

/// Evidence is gathered in a first pass and used in a second, so that the order of the cells does not matter.
#[derive(Default)]
pub struct Habits {
    /// The project sheet's decimal mark.
    pub stated: Option<DecimalMark>,
    known: Evidence,
    seen: Cell<Evidence>,
    doubted: Cell<bool>,
}

impl Habits {
    /// The habits for a second pass, if the first met anything in doubt.
    pub fn learnt(&self) -> Option<Self> {
        self.doubted.get().then(|| Self { stated: self.stated, known: self.seen.get(), ..Self::default() })
    }

    /// The value, or else its readings with decimals and with thousands.
    pub fn number(&self, amount: Amount, language: Language) -> Result<f64, [f64; 2]> {
        match amount {
            Amount::Sure { value, decimal, grouping } => {
                let mut seen = self.seen.get();
                decimal.into_iter().for_each(|mark| seen.decimal[mark as usize] = true);
                grouping.into_iter().for_each(|mark| seen.grouping[mark as usize] = true);
                self.seen.set(seen);
                Ok(value)
            }
            Amount::Either { mark, decimal, thousands } => {
                self.doubted.set(true);
                let (is_decimal, groups) = (self.known.decimal[mark as usize], self.known.grouping[mark as usize]);
                let other_is_decimal = self.known.decimal[1 - mark as usize];
                let is_english_point = language == Language::English && mark == DecimalMark::Point;
                match self.stated {
                    Some(stated) if stated == mark && !groups => Ok(decimal),
                    Some(stated) if stated != mark && !is_decimal => Ok(thousands),
                    None if (groups
                        || language == Language::English && mark == DecimalMark::Comma && other_is_decimal)
                        && !is_decimal =>
                    {
                        Ok(thousands)
                    }
                    None if !groups && (is_english_point || (is_decimal && !other_is_decimal)) => Ok(decimal),
                    _ => Err([decimal, thousands]),
                }
            }
        }
    }

    /// The date, or else its two readings.
    pub fn date(&self, day: Reading) -> Result<NaiveDate, [NaiveDate; 2]> {
        match day {
            Reading::Sure(date) => return Ok(date),
            Reading::DayFirst(_) => self.seen.update(|seen| Evidence { day_first: true, ..seen }),
            Reading::MonthFirst(_) => self.seen.update(|seen| Evidence { month_first: true, ..seen }),
            Reading::Either(..) => self.doubted.set(true),
        }
        match (day, self.known.day_first, self.known.month_first) {
            (Reading::Sure(date) | Reading::DayFirst(date) | Reading::MonthFirst(date), ..)
            | (Reading::Either(date, _), true, false)
            | (Reading::Either(_, date), false, true) => Ok(date),
            (Reading::Either(one, other), ..) => Err([one, other]),
        }
    }
}
