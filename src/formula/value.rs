//! Values, compared and rounded as Excel does it.

use std::{cmp::Ordering, sync::Arc};

/// What a node evaluates to. There is no NaN or infinity: those are [`Value::Error`].
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Text(Arc<str>),
    Flag(bool),
    /// A range, or arithmetic on ranges, which only the enclosing function evaluates.
    Array,
    /// Excel would show an error here.
    Error,
}

impl Value {
    /// The value in arithmetic, where true is 1.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Flag(flag) => Some(f64::from(u8::from(flag))),
            _ => None,
        }
    }

    pub fn is_true(&self) -> bool {
        self.number().is_some_and(|number| number != 0.0)
    }

    /// The value as `&` joins it.
    pub fn text(&self) -> Option<Arc<str>> {
        match self {
            Self::Text(text) => Some(text.clone()),
            Self::Number(number) => Some(fifteen_figures(*number).to_string().into()),
            _ => None,
        }
    }

    /// Numbers agree when their first fifteen figures do; texts, whatever their case.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        if let (Self::Text(a), Self::Text(b)) = (self, other) {
            return Some(a.to_lowercase().cmp(&b.to_lowercase()));
        }
        let (a, b) = (self.number()?, other.number()?);
        if a == b || (a - b).abs() > 1e-13 * a.abs() {
            a.partial_cmp(&b)
        } else {
            fifteen_figures(a).partial_cmp(&fifteen_figures(b))
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        // Adding zero turns a negative zero into zero.
        if number.is_finite() { Self::Number(number + 0.0) } else { Self::Error }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

fn fifteen_figures(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

/// Rounds the decimal number that Excel shows, so 1.005 goes to 1.01 although its binary form lies below.
pub(super) fn round_with(number: f64, digits: f64, to_whole: impl Fn(f64) -> f64) -> f64 {
    let scale = 10f64.powf(digits.trunc().abs());
    let whole = |scaled: f64| to_whole(fifteen_figures(scaled).abs()).copysign(number);
    if digits < 0.0 { whole(number / scale) * scale } else { whole(number * scale) / scale }
}
