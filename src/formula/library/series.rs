//! Statistics, conditional sums and straight lines.

use std::cmp::Ordering;

use super::argument::{Argument, numbers};
use crate::formula::Value;

pub fn mean(x: &[f64]) -> f64 {
    x.iter().sum::<f64>() / x.len() as f64
}

pub fn median(x: &[f64]) -> f64 {
    let mut sorted = x.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(x.len().saturating_sub(1) / 2..=x.len() / 2).map_or(f64::NAN, mean)
}

pub fn deviation(x: &[f64]) -> f64 {
    let middle = mean(x);
    (x.iter().map(|x| (x - middle) * (x - middle)).sum::<f64>() / x.len().saturating_sub(1) as f64).sqrt()
}

pub fn ranked(given: &[Argument], from_largest: bool) -> Option<Value> {
    let mut sorted = numbers(&given[..1])?;
    sorted.sort_by(|a, b| if from_largest { b.total_cmp(a) } else { a.total_cmp(b) });
    Some((*sorted.get((given[1].number()?.ceil() as usize).checked_sub(1)?)?).into())
}

pub fn sum_of_products(given: &[Argument]) -> Option<Value> {
    let count = given[0].values.len();
    given.iter().all(|argument| argument.values.len() == count).then_some(())?;
    let factor = |value: &Value| match value {
        Value::Number(number) => Some(*number),
        Value::Error => None,
        _ => Some(0.0),
    };
    let product = |at: usize| given.iter().map(|argument| factor(&argument.values[at])).product::<Option<f64>>();
    Some((0..count).map(product).sum::<Option<f64>>()?.into())
}

/// Which items of the first argument meet the second: a value, or a text such as `>=5`.
fn meeting(given: &[Argument]) -> Option<Vec<bool>> {
    let criterion = given[1].one()?.text()?;
    let sign = ["<=", ">=", "<>", "<", ">", "="].into_iter().find(|sign| criterion.starts_with(sign)).unwrap_or("");
    let text = &criterion[sign.len()..];
    let wanted = text.parse::<f64>().map_or(Value::from(text), Value::from);
    let meets = |value: &Value| {
        let is_alike = std::mem::discriminant(value) == std::mem::discriminant(&wanted) || text.is_empty();
        match value.compare(&wanted).filter(|_| is_alike) {
            Some(Ordering::Equal) => sign.is_empty() || sign.contains('='),
            Some(Ordering::Less) => sign.contains('<'),
            Some(Ordering::Greater) => sign.contains('>'),
            None => sign == "<>",
        }
    };
    Some(given[0].values.iter().map(meets).collect())
}

pub fn count_if(given: &[Argument]) -> Option<Value> {
    Some((meeting(given)?.into_iter().filter(|meets| *meets).count() as f64).into())
}

pub fn sum_if(given: &[Argument]) -> Option<Value> {
    let terms = given.get(2).unwrap_or(&given[0]).values.iter().zip(meeting(given)?).filter(|(_, meets)| *meets);
    let values = terms.map(|(value, _)| value.clone()).collect();
    Some(numbers(&[Argument { values, width: 1, is_reference: true }])?.into_iter().sum::<f64>().into())
}

/// The slope and the intercept of the least-squares line through ordinates and abscissas.
pub fn line(given: &[Argument]) -> Option<(f64, f64)> {
    let [ys, xs] = [0, 1].map(|at| &given[at].values);
    (ys.len() == xs.len() && !ys.contains(&Value::Error) && !xs.contains(&Value::Error)).then_some(())?;
    let point = |pair| if let (&Value::Number(x), &Value::Number(y)) = pair { Some((x, y)) } else { None };
    let (xs, ys): (Vec<_>, Vec<_>) = xs.iter().zip(ys).filter_map(point).unzip();
    let (x0, y0) = (mean(&xs), mean(&ys));
    let slope = xs.iter().zip(&ys).map(|(x, y)| (x - x0) * (y - y0)).sum::<f64>()
        / xs.iter().map(|x| (x - x0) * (x - x0)).sum::<f64>();
    Some((slope, y0 - slope * x0))
}

pub fn forecast(given: &[Argument]) -> Option<Value> {
    let (slope, intercept) = line(&given[1..])?;
    Some((intercept + slope * given[0].number()?).into())
}
