//! Values, compared and rounded as Excel does it.

use std::{cmp::Ordering, sync::Arc};

/// What a node evaluates to. There is no NaN or infinity: those are [`Value::Error`].
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    /// A thin pointer, which keeps the millions of values of a large project small.
    Text(Arc<String>),
    Flag(bool),
    /// An empty cell that a formula reads.
    Blank,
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
            Self::Blank => Some(0.0),
            _ => None,
        }
    }

    pub fn is_true(&self) -> bool {
        self.number().is_some_and(|number| number != 0.0)
    }

    /// A text that a formula makes, which must fit in a cell.
    pub(super) fn joined(text: &str) -> Self {
        if text.len() > 32_767 { Self::Error } else { text.into() }
    }

    /// The value as `&` joins it.
    pub fn text(&self) -> Option<Arc<String>> {
        match self {
            Self::Text(text) => Some(text.clone()),
            Self::Number(number) => Some(fifteen_figures(*number).to_string().into()),
            Self::Flag(flag) => Some(if *flag { "TRUE" } else { "FALSE" }.to_string().into()),
            Self::Blank => Some(Arc::default()),
            _ => None,
        }
    }

    /// Numbers agree when their first fifteen figures do; texts, whatever their case. A text is above any number.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Text(_), Self::Text(_) | Self::Blank) | (Self::Blank, Self::Text(_)) => {
                return Some(self.text()?.to_lowercase().cmp(&other.text()?.to_lowercase()));
            }
            (Self::Text(_), Self::Number(_)) | (Self::Flag(_), Self::Text(_)) => return Some(Ordering::Greater),
            (Self::Number(_), Self::Text(_)) | (Self::Text(_), Self::Flag(_)) => return Some(Ordering::Less),
            _ => {}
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
        Self::Text(text.to_string().into())
    }
}

pub(super) fn fifteen_figures(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

/// Rounds the decimal number that Excel shows, so 1.005 goes to 1.01 although its binary form lies below.
pub(super) fn round_with(number: f64, digits: f64, to_whole: impl Fn(f64) -> f64) -> f64 {
    let scale = libm::pow(10.0, digits.trunc().abs());
    let whole = |scaled: f64| to_whole(fifteen_figures(scaled).abs()).copysign(number);
    if digits < 0.0 { whole(number / scale) * scale } else { whole(number * scale) / scale }
}

/// Excel takes odd roots of negative numbers, so `(-8)^(1/3)` is −2, and has no value for `0^0`.
pub(super) fn power(base: f64, exponent: f64) -> f64 {
    let is_odd_root = |root: f64| (root - root.round()).abs() < 1e-12 && root.round().rem_euclid(2.0) == 1.0;
    match (base, exponent) {
        (0.0, 0.0) => f64::NAN,
        (_, 2.0) => base * base,
        _ if base < 0.0 && is_odd_root(1.0 / exponent) => -libm::pow(-base, exponent),
        _ => libm::pow(base, exponent),
    }
}
