//! The other operating cases, and which of all governs each check.

use indexmap::IndexMap;

use super::case::{Case, Finding};
use crate::{
    engine::{Outcome, Sheet, Steps, Values},
    formula::{Expr, Operand},
    units::{Quantity::*, Unit},
};

const MOST_CASES: usize = 50;

/// A case for each row of the table.
pub fn others<'s, 'g>(sheet: &'s Sheet<'g>) -> Outcome<Vec<Case<'s, 'g>>> {
    let rows = sheet.inputs.rows("cases");
    if let Some(row) = rows.get(MOST_CASES) {
        return sheet.stop(row.place(""), "too_many_cases", &MOST_CASES.to_string());
    } else if !rows.is_empty() {
        sheet.section("cases");
    }
    let table = sheet.table("cases", "case_results", rows.len());
    table.skip_worked_row();
    let case = |(position, values): (usize, &'s Values<'g>)| {
        let row = table.row(position);
        match values.find("name") {
            Some(name) => row.show("name", name),
            None => row.fixed("name", "", Text, format!("{} {}", sheet.text("case"), position + 1).as_str()),
        };
        Case::of(sheet, values, Some(row))
    };
    rows.iter().enumerate().map(case).collect()
}

/// Enters each check once, with the figures of the case that fares worst in it.
pub fn judge<'g>(sheet: &Sheet<'g>, design: &Case<'_, 'g>, others: &[Case<'_, 'g>]) {
    let mut checks: IndexMap<_, Vec<_>> = IndexMap::new();
    for case in [design].into_iter().chain(others) {
        let name = case.row.map_or(sheet.text("design_case").expr(sheet.graph), |row| row.get("name"));
        case.findings.borrow().iter().for_each(|finding| checks.entry(finding.key).or_default().push((name, *finding)));
    }
    let table = sheet.table("governing", "governing", if others.is_empty() { 0 } else { checks.len() });
    table.skip_worked_row();
    for (position, (key, findings)) in checks.into_iter().enumerate() {
        let (Finding { value, relation, limit, .. }, row) = (findings[0].1, table.row(position));
        if others.is_empty() {
            sheet.check(key, value, relation, limit);
            continue;
        }
        let excess = |finding: Finding<'g>| finding.excess().per(&Unit::of(value.quantity().si_unit()));
        row.fixed("check", "", Text, sheet.text(&format!("check_{key}")));
        let worst = findings.iter().map(|(_, finding)| excess(*finding)).reduce(Expr::max).unwrap_or(value);
        let worst = row.bookkeeping("excess", "e", Number, worst);
        // A tie goes to the earlier case.
        let of_worst = |part: fn(&(Expr<'g>, Finding<'g>)) -> Expr<'g>| {
            let (last, earlier) = (part(&findings[findings.len() - 1]), findings.iter().rev().skip(1));
            earlier.fold(last, |later, one| excess(one.1).at_least(worst).then(part(one), later))
        };
        row.result("case", "", Text, of_worst(|(name, _)| *name));
        let governing = sheet.graph.define(value.symbol(), value.quantity(), of_worst(|(_, finding)| finding.value));
        sheet.check(key, governing, relation, of_worst(|(_, finding)| finding.limit));
    }
    if !others.is_empty() {
        sheet.conclude("cases_conclusion", &[]);
    }
}
