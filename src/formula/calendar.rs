//! Dates as Excel's serial numbers, and the working calendar of `WORKDAY.INTL`.

use chrono::{Datelike, Months, NaiveDate};

/// Days from the start of the common era to Excel's day zero, 30 December 1899.
const EPOCH: i32 = 693_594;
/// 1 March 1900, after Excel's false leap day, and 31 December 9999.
const SERIALS: std::ops::RangeInclusive<f64> = 61.0..=2_958_465.0;

/// Excel's serial number of a date.
pub fn serial_of(date: NaiveDate) -> f64 {
    f64::from(date.num_days_from_ce() - EPOCH)
}

/// The date of a serial number, if Excel has one for it.
pub fn date_of(serial: f64) -> Option<NaiveDate> {
    SERIALS.contains(&serial).then(|| NaiveDate::from_num_days_from_ce_opt(serial as i32 + EPOCH))?
}

/// The last day of the month that lies `months` after the date's.
pub(super) fn end_of_month(serial: f64, months: f64) -> Option<f64> {
    let next = date_of(serial)?.with_day(1)?.checked_add_months(Months::new(u32::try_from(months as i64 + 1).ok()?))?;
    Some(serial_of(next) - 1.0)
}

/// Which days are worked.
pub(super) struct Calendar {
    /// From Monday.
    worked: [bool; 7],
    /// Sorted, and only those that fall on a worked day.
    holidays: Vec<i64>,
}

impl Calendar {
    /// `weekend` has seven characters from Monday, `1` for a day off.
    pub fn new(weekend: &str, holidays: impl Iterator<Item = f64>) -> Option<Self> {
        let worked = <[u8; 7]>::try_from(weekend.as_bytes()).ok()?.map(|day| day == b'0');
        let mut holidays: Vec<i64> = holidays.map(|day| day as i64).filter(|day| worked[weekday(*day)]).collect();
        holidays.sort_unstable();
        holidays.dedup();
        worked.contains(&true).then_some(Self { worked, holidays })
    }

    /// Working days up to and including `day`, counted from an arbitrary Monday.
    fn worked_through(&self, day: i64) -> i64 {
        let count = |days: &[bool]| days.iter().filter(|worked| **worked).count() as i64;
        let holidays = self.holidays.partition_point(|holiday| *holiday <= day) as i64;
        (day - 2).div_euclid(7) * count(&self.worked) + count(&self.worked[..=weekday(day)]) - holidays
    }

    /// Working days from `first` to `last`, both included.
    pub fn working_days(&self, first: f64, last: f64) -> Option<f64> {
        (first <= last).then(|| (self.worked_through(last as i64) - self.worked_through(first as i64 - 1)) as f64)
    }

    /// The `count`th working day after `start`.
    pub fn working_day(&self, start: f64, count: f64) -> Option<f64> {
        if !(0.0..=*SERIALS.end()).contains(&count) {
            return None;
        }
        let target = self.worked_through(start as i64) + count as i64;
        let (mut low, mut high) = (start as i64, *SERIALS.end() as i64 + 1);
        while low < high {
            let middle = (low + high) / 2;
            if self.worked_through(middle) < target { low = middle + 1 } else { high = middle }
        }
        date_of(low as f64).map(serial_of)
    }
}

/// Zero for Monday; serial 2 was one.
fn weekday(serial: i64) -> usize {
    (serial - 2).rem_euclid(7) as usize
}
