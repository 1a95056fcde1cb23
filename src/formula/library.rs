//! The functions of Excel that engineers' own formulas call, with Excel's meaning.

mod argument;
mod lookups;
mod money;
mod series;

use std::f64::consts::PI;

use super::{
    Value,
    value::{fifteen_figures, power, round_with},
};
pub use argument::Argument;
use argument::numbers;

/// One of those functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Builtin(u8);

enum Body {
    /// Of so many numbers. Given ranges, it applies to each of their items.
    Scalar(fn(&[f64]) -> f64),
    /// Of all the numbers among its arguments.
    Numbers(fn(&[f64]) -> f64),
    General(fn(&[Argument]) -> Option<Value>),
}
use Body::{General, Numbers, Scalar};

const ANY: usize = 255;

/// Each with the fewest and the most arguments that it takes.
static LIBRARY: &[(&str, usize, usize, Body)] = &[
    ("PI", 0, 0, Scalar(|_| PI)),
    ("SQRT", 1, 1, Scalar(|x| x[0].sqrt())),
    ("POWER", 2, 2, Scalar(|x| power(x[0], x[1]))),
    ("EXP", 1, 1, Scalar(|x| libm::exp(x[0]))),
    ("LN", 1, 1, Scalar(|x| libm::log(x[0]))),
    ("LOG10", 1, 1, Scalar(|x| libm::log10(x[0]))),
    (
        "LOG",
        1,
        2,
        Scalar(|x| {
            libm::log10(x[0]) / x.get(1).map_or(1.0, |base| if *base > 0.0 { libm::log10(*base) } else { f64::NAN })
        }),
    ),
    ("ABS", 1, 1, Scalar(|x| x[0].abs())),
    ("SIGN", 1, 1, Scalar(|x| if x[0] == 0.0 { 0.0 } else { x[0].signum() })),
    ("SIN", 1, 1, Scalar(|x| libm::sin(x[0]))),
    ("COS", 1, 1, Scalar(|x| libm::cos(x[0]))),
    ("TAN", 1, 1, Scalar(|x| libm::tan(x[0]))),
    ("ASIN", 1, 1, Scalar(|x| libm::asin(x[0]))),
    ("ACOS", 1, 1, Scalar(|x| libm::acos(x[0]))),
    ("ATAN", 1, 1, Scalar(|x| libm::atan(x[0]))),
    ("ATAN2", 2, 2, Scalar(|x| if x == [0.0, 0.0] { f64::NAN } else { libm::atan2(x[1], x[0]) })),
    ("SINH", 1, 1, Scalar(|x| libm::sinh(x[0]))),
    ("COSH", 1, 1, Scalar(|x| libm::cosh(x[0]))),
    ("TANH", 1, 1, Scalar(|x| libm::tanh(x[0]))),
    ("ASINH", 1, 1, Scalar(|x| libm::asinh(x[0]))),
    ("ACOSH", 1, 1, Scalar(|x| libm::acosh(x[0]))),
    ("ATANH", 1, 1, Scalar(|x| libm::atanh(x[0]))),
    ("ERF", 1, 1, Scalar(|x| libm::erf(x[0]))),
    ("ERFC", 1, 1, Scalar(|x| libm::erfc(x[0]))),
    ("RADIANS", 1, 1, Scalar(|x| x[0] * PI / 180.0)),
    ("DEGREES", 1, 1, Scalar(|x| x[0] * 180.0 / PI)),
    ("INT", 1, 1, Scalar(|x| x[0].floor())),
    ("ROUND", 2, 2, Scalar(|x| round_with(x[0], x[1], f64::round))),
    ("ROUNDUP", 2, 2, Scalar(|x| round_with(x[0], x[1], f64::ceil))),
    ("ROUNDDOWN", 2, 2, Scalar(|x| round_with(x[0], x[1], f64::floor))),
    ("TRUNC", 1, 2, Scalar(|x| round_with(x[0], x.get(1).copied().unwrap_or(0.0), f64::floor))),
    ("EVEN", 1, 1, Scalar(|x| 2.0 * round_with(x[0] / 2.0, 0.0, f64::ceil))),
    ("CEILING", 2, 2, Scalar(|x| to_multiple(x, f64::ceil))),
    ("FLOOR", 2, 2, Scalar(|x| to_multiple(x, f64::floor))),
    ("MROUND", 2, 2, Scalar(|x| if x[0] * x[1] < 0.0 { f64::NAN } else { to_multiple(x, f64::round) })),
    ("MOD", 2, 2, Scalar(|x| x[0] - x[1] * (x[0] / x[1]).floor())),
    ("PMT", 3, 5, Scalar(money::payment)),
    ("PV", 3, 5, Scalar(money::present_value)),
    ("FV", 3, 5, Scalar(money::future_value)),
    ("NPV", 2, ANY, Numbers(money::net_present_value)),
    ("SUM", 1, ANY, Numbers(|x| x.iter().sum())),
    ("SUMSQ", 1, ANY, Numbers(|x| x.iter().map(|x| x * x).sum())),
    ("PRODUCT", 1, ANY, Numbers(|x| x.iter().copied().reduce(|a, b| a * b).unwrap_or(0.0))),
    ("MIN", 1, ANY, Numbers(|x| x.iter().copied().reduce(f64::min).unwrap_or(0.0))),
    ("MAX", 1, ANY, Numbers(|x| x.iter().copied().reduce(f64::max).unwrap_or(0.0))),
    ("AVERAGE", 1, ANY, Numbers(series::mean)),
    ("MEDIAN", 1, ANY, Numbers(series::median)),
    ("STDEV", 1, ANY, Numbers(series::deviation)),
    ("SMALL", 2, 2, General(|given| series::ranked(given, false))),
    ("LARGE", 2, 2, General(|given| series::ranked(given, true))),
    ("COUNT", 1, ANY, General(|given| count(given, |value| matches!(value, Value::Number(_))))),
    ("COUNTA", 1, ANY, General(|given| count(given, |value| *value != Value::Blank))),
    ("SUMPRODUCT", 1, ANY, General(series::sum_of_products)),
    ("SUMIF", 2, 3, General(series::sum_if)),
    ("COUNTIF", 2, 2, General(series::count_if)),
    ("SLOPE", 2, 2, General(|given| Some(series::line(given)?.0.into()))),
    ("INTERCEPT", 2, 2, General(|given| Some(series::line(given)?.1.into()))),
    ("FORECAST", 3, 3, General(series::forecast)),
    ("IF", 3, 3, General(|given| given[if given[0].number()? != 0.0 { 1 } else { 2 }].one().cloned())),
    (
        "IFERROR",
        2,
        2,
        General(|given| given[0].one().filter(|value| **value != Value::Error).or(given[1].one()).cloned()),
    ),
    ("CHOOSE", 2, ANY, General(|given| given[1..].get((given[0].number()? as usize).checked_sub(1)?)?.one().cloned())),
    ("AND", 1, ANY, General(|given| Some(Value::Flag(!truths(given)?.contains(&false))))),
    ("OR", 1, ANY, General(|given| Some(Value::Flag(truths(given)?.contains(&true))))),
    ("NOT", 1, 1, General(|given| Some(Value::Flag(given[0].number()? == 0.0)))),
    ("TRUE", 0, 0, General(|_| Some(Value::Flag(true)))),
    ("FALSE", 0, 0, General(|_| Some(Value::Flag(false)))),
    ("NA", 0, 0, General(|_| None)),
    ("ISERROR", 1, 1, General(|given| Some(Value::Flag(*given[0].one()? == Value::Error)))),
    ("ISBLANK", 1, 1, General(|given| Some(Value::Flag(*given[0].one()? == Value::Blank)))),
    ("ISNUMBER", 1, 1, General(|given| Some(Value::Flag(matches!(given[0].one()?, Value::Number(_)))))),
    ("ISTEXT", 1, 1, General(|given| Some(Value::Flag(matches!(given[0].one()?, Value::Text(_)))))),
    ("VLOOKUP", 3, 4, General(|given| lookups::in_table(given, true))),
    ("HLOOKUP", 3, 4, General(|given| lookups::in_table(given, false))),
    ("LOOKUP", 3, 3, General(lookups::in_vectors)),
    ("MATCH", 2, 3, General(lookups::position)),
    ("INDEX", 2, 3, General(lookups::item)),
];

fn to_multiple(x: &[f64], to_whole: fn(f64) -> f64) -> f64 {
    match (x[0], x[1]) {
        (_, 0.0) => 0.0,
        (number, step) if number > 0.0 && step < 0.0 => f64::NAN,
        (number, step) => fifteen_figures(to_whole(fifteen_figures(number / step)) * step),
    }
}

fn count(given: &[Argument], is_counted: fn(&Value) -> bool) -> Option<Value> {
    Some((given.iter().flat_map(|argument| &argument.values).filter(|value| is_counted(value)).count() as f64).into())
}

fn truths(given: &[Argument]) -> Option<Vec<bool>> {
    let values = given
        .iter()
        .flat_map(|argument| &argument.values)
        .filter(|value| !matches!(value, Value::Text(_) | Value::Blank));
    values.map(|value| Some(value.number()? != 0.0)).collect::<Option<Vec<_>>>().filter(|truths| !truths.is_empty())
}

impl Builtin {
    /// The function of this English name, in capitals, if it takes so many arguments.
    pub fn named(name: &str, count: usize) -> Option<Self> {
        let is_it =
            |(own, least, most, _): &(&str, usize, usize, Body)| *own == name && (*least..=*most).contains(&count);
        LIBRARY.iter().position(is_it).map(|at| Self(at as u8))
    }

    pub fn name(self) -> &'static str {
        LIBRARY[usize::from(self.0)].0
    }

    /// Whether it takes single numbers.
    pub fn is_scalar(self) -> bool {
        matches!(LIBRARY[usize::from(self.0)].3, Scalar(_))
    }

    pub(super) fn run(self, given: &[Argument]) -> Option<Value> {
        match LIBRARY[usize::from(self.0)].3 {
            Scalar(_) => self.for_each(given).pop(),
            Numbers(body) => Some(body(&numbers(given)?).into()),
            General(body) => body(given),
        }
    }

    /// A scalar function of each item of its ranges.
    pub(super) fn for_each(self, given: &[Argument]) -> Vec<Value> {
        let Scalar(body) = LIBRARY[usize::from(self.0)].3 else { return Vec::new() };
        let at = |item: usize| {
            let numbers = given.iter().map(|argument| argument.one().or(argument.values.get(item))?.number());
            numbers.collect::<Option<Vec<_>>>().map_or(Value::Error, |numbers| body(&numbers).into())
        };
        (0..given.iter().map(|argument| argument.values.len()).max().unwrap_or(1)).map(at).collect()
    }
}
