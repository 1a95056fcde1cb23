//! What a chapter says of its formulas: slips of units, results that could not be confirmed, and the count of each.

use super::plan::Plan;
use crate::{
    document::Reservation,
    engine::{
        Sheet, dimension_name,
        freehand::{Finding, Formulas, Slip},
    },
    formula::Value,
    input::{
        formulas::{Spot, Term},
        freehand::Item,
    },
    language::fill,
};

/// Past this many of a sort, one reservation stands for the rest.
const MOST_OF_A_SORT: usize = 25;

pub fn add(sheet: &Sheet, formulas: &Formulas, plan: &Plan) {
    let (mut counts, mut doubts, mut slips) = ([0; 4], Vec::new(), Vec::new());
    for spot in &plan.spots {
        let Some(built) = sheet.cells.get(*spot) else { continue };
        let is_needed = plan.needed.contains(spot);
        match &built.doubt {
            Some(("has_error", _)) if !reaches_a_result(sheet, formulas, plan, *spot) => {}
            Some((key, found))
                if !key.is_empty() && (is_needed || matches!(sheet.graph.at(built.raw).value(), Value::Number(_))) =>
            {
                doubts.push((*spot, *key, fill(sheet.text(key), &[("found", found)])));
            }
            _ => {}
        }
        match built.units.as_ref().filter(|_| is_needed) {
            Some(Finding::Checked) => counts[0] += 1,
            Some(Finding::Empirical) => counts[1] += 1,
            Some(Finding::Unchecked) => counts[2] += 1,
            Some(Finding::Slip(slip)) => slips.push((*spot, "units", describe(sheet, slip))),
            None => {}
        }
    }
    counts[3] = slips.len();
    [doubts, slips].into_iter().for_each(|found| reserve(sheet, formulas, found));
    if sheet.cells.grids[formulas.home].formulas.is_none() {
        sheet.reserve("formulas_not_read", "");
    }
    let unprinted = plan.spots.iter().filter(|spot| !plan.needed.contains(spot)).count();
    let texts = counts.map(|count: usize| count.to_string());
    let facts: Vec<_> =
        ["checked", "empirical", "unchecked", "slips"].into_iter().zip(texts.iter().map(String::as_str)).collect();
    let mut method = vec![sheet.text("method").to_string()];
    method.extend((counts != [0; 4]).then(|| fill(sheet.text("unit_counts"), &facts)));
    method.extend((unprinted > 0).then(|| fill(sheet.text("unprinted"), &[("found", &unprinted.to_string())])));
    sheet.chapter.borrow_mut().method = crate::language::lasting(&method.join(" "));
}

/// An error matters unless every formula that reads it does without it.
fn reaches_a_result(sheet: &Sheet, formulas: &Formulas, plan: &Plan, spot: Spot) -> bool {
    let is_error = |spot: &&Spot| {
        sheet
            .cells
            .get(**spot)
            .is_some_and(|built| built.doubt.is_some() && sheet.graph.at(built.raw).value() == Value::Error)
    };
    let reads_it = |other: &Spot| {
        formulas
            .item(*other)
            .and_then(Item::term)
            .is_some_and(|term| term.parts().any(|part| *part == Term::Cell(spot)))
    };
    plan.needed.contains(&spot)
        && (!plan.read.contains(&spot) && !plan.named.contains(&spot)
            || plan.spots.iter().filter(is_error).take(2000).any(reads_it))
}

fn reserve(sheet: &Sheet, formulas: &Formulas, found: Vec<(Spot, &str, String)>) {
    let more = found.len().saturating_sub(MOST_OF_A_SORT + 1);
    for (at, (spot, key, mut text)) in found.into_iter().take(MOST_OF_A_SORT + 1).enumerate() {
        if at == MOST_OF_A_SORT && more > 0 {
            text = format!("{text} {}", fill(sheet.text("and_more"), &[("found", &more.to_string())]));
        }
        let (key, place) = (format!("{key}_{}", formulas.address(spot)), Some(sheet.cells.place(spot)));
        sheet.chapter.borrow_mut().reservations.push(Reservation { key, text, place, active: None });
    }
}

fn describe(sheet: &Sheet, &Slip { key, sides, factor }: &Slip) -> String {
    let [first, second] =
        sides.map(|(name, dimension)| if name.is_empty() { dimension_name(sheet.language, dimension) } else { name });
    let figure = sheet.presentation.decimal_mark.significant(factor.max(1.0 / factor), 4);
    let remedy = fill(sheet.text(if factor > 1.0 { "multiplied" } else { "divided" }), &[("found", &figure)]);
    let lacking = (sides[1].1 / sides[0].1).coherent_unit();
    fill(
        sheet.text(key),
        &[("first", first), ("second", second), ("factor", &figure), ("remedy", &remedy), ("lacking", lacking)],
    )
}
