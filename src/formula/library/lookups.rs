//! Look-ups in ranges.

use std::{cmp::Ordering, mem::discriminant};

use super::argument::Argument;
use crate::formula::Value;

/// The position of an exact match if `order` is zero, or else of the last item not past it in a sorted list.
fn find<'v>(wanted: &Value, items: impl Iterator<Item = &'v Value>, order: f64) -> Option<usize> {
    let alike = items.enumerate().filter(|(_, item)| discriminant(*item) == discriminant(wanted));
    let mut orders = alike.filter_map(|(at, item)| Some((at, item.compare(wanted)?)));
    let past = if order > 0.0 { Ordering::Greater } else { Ordering::Less };
    let found = if order == 0.0 {
        orders.find(|(_, order)| order.is_eq())
    } else {
        orders.take_while(|(_, order)| *order != past).last()
    };
    found.map(|(at, _)| at)
}

fn counted(argument: &Argument) -> Option<usize> {
    (argument.number()? as usize).checked_sub(1)
}

/// `VLOOKUP` down the first column, or `HLOOKUP` along the first row.
pub fn in_table(given: &[Argument], is_down: bool) -> Option<Value> {
    let (Argument { values, width, .. }, other) = (&given[1], counted(&given[2])?);
    let order = given.get(3).map_or(Some(1.0), Argument::number)?.abs();
    let (row, column) = if is_down {
        (find(given[0].one()?, values.iter().step_by(*width), order)?, other)
    } else {
        (other, find(given[0].one()?, values.iter().take(*width), order)?)
    };
    values.chunks(*width).nth(row)?.get(column).cloned()
}

pub fn in_vectors(given: &[Argument]) -> Option<Value> {
    given[2].values.get(find(given[0].one()?, given[1].values.iter(), 1.0)?).cloned()
}

pub fn position(given: &[Argument]) -> Option<Value> {
    let order = given.get(2).map_or(Some(1.0), Argument::number)?;
    Some((find(given[0].one()?, given[1].values.iter(), order)? as f64 + 1.0).into())
}

pub fn item(given: &[Argument]) -> Option<Value> {
    let Argument { values, width, .. } = &given[0];
    let is_line = *width == 1 || *width == values.len();
    match given.get(2).map(counted) {
        Some(Some(column)) => values.chunks(*width).nth(counted(&given[1]).or(is_line.then_some(0))?)?.get(column),
        _ => values.get(counted(&given[1]).filter(|_| is_line)?),
    }
    .cloned()
}
