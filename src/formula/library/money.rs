//! Annuities. Their arguments are a rate, a count of periods, two amounts, and 1 if payments open each period.

use crate::formula::value::power;

/// What a unit grows to, and what a unit paid in each period comes to.
fn growth(x: &[f64]) -> (f64, f64) {
    let (rate, periods) = (x[0], x[1]);
    let (grown, is_early) = (power(1.0 + rate, periods), x.get(4).is_some_and(|kind| *kind != 0.0));
    (grown, if rate == 0.0 { periods } else { (grown - 1.0) / rate * if is_early { 1.0 + rate } else { 1.0 } })
}

fn last(x: &[f64]) -> f64 {
    x.get(3).copied().unwrap_or(0.0)
}

pub fn payment(x: &[f64]) -> f64 {
    let (grown, paid) = growth(x);
    -(x[2] * grown + last(x)) / paid
}

pub fn present_value(x: &[f64]) -> f64 {
    let (grown, paid) = growth(x);
    -(x[2] * paid + last(x)) / grown
}

pub fn future_value(x: &[f64]) -> f64 {
    let (grown, paid) = growth(x);
    -(x[2] * paid + last(x) * grown)
}

/// A rate, then an amount at the end of each period.
pub fn net_present_value(x: &[f64]) -> f64 {
    x.split_first().map_or(f64::NAN, |(rate, amounts)| {
        amounts.iter().rev().fold(0.0, |later, amount| (later + amount) / (1.0 + rate))
    })
}
