//! The formulas that are checks: a comparison, or a choice between verdicts.

use std::collections::HashSet;

use super::choice::Choice;
use crate::{
    document::Check,
    engine::{Sheet, freehand::Formulas},
    formula::{Builtin, Expr, Operand, Operator, Relation, Value},
    input::{
        formulas::{Spot, Term},
        freehand::{Item, Recipe, verdict},
    },
    language::lasting,
    units::{Dimension, Quantity, Unit},
};

/// A formula's choice among verdicts, and those that mean a pass.
fn verdicts<'t>(item: &'t Item, formulas: &Formulas) -> Option<(Choice<'t>, Vec<String>)> {
    let choice = Choice::of(item.term()?, formulas)?;
    choice.passing(item).map(|good| (choice, good))
}

fn is_condition(term: &Term) -> bool {
    let is_flag = |term: &Term| ["TRUE", "FALSE"].iter().any(|name| term.arguments_of(name).is_some());
    matches!(term, Term::Binary(Operator::Compare(_), _))
        || ["AND", "OR"].iter().any(|name| term.arguments_of(name).is_some())
        || term.arguments_of("IF").is_some_and(|given| given[1..].iter().all(is_flag))
}

/// A part of a cell's formula, and how to show it.
fn part<'g>(sheet: &Sheet<'g>, formulas: &mut Formulas<'_, 'g>, item: &Item, term: &Term) -> (Expr<'g>, Quantity) {
    match item.recipe {
        Recipe::Written(_) => formulas
            .in_symbols(|written| written.calculate(term))
            .map_or((sheet.graph.not_available(), Quantity::Number), |found| {
                (found.value, Quantity::shown_in(&Unit::coherent(found.dimension()), found.is_level()))
            }),
        _ => (formulas.expr(term, false), Quantity::Number),
    }
}

fn call<'g>(sheet: &Sheet<'g>, name: &str, given: &[Expr<'g>]) -> Expr<'g> {
    Builtin::named(name, given.len()).map_or(given[0], |builtin| sheet.graph.builtin(builtin, given, Dimension::NONE))
}

fn flag<'g>(sheet: &Sheet<'g>, is_true: bool) -> Expr<'g> {
    sheet.graph.number(f64::from(u8::from(is_true))).above(0.0)
}

/// Whether a choice comes to one of the `good` endings.
fn ends_well<'g>(
    sheet: &Sheet<'g>,
    formulas: &mut Formulas<'_, 'g>,
    item: &Item,
    choice: &Choice,
    good: &[String],
) -> Expr<'g> {
    let mut both =
        |branches: &[Choice; 2]| branches.each_ref().map(|branch| ends_well(sheet, formulas, item, branch, good));
    match choice {
        Choice::Words(words) => flag(sheet, good.contains(words)),
        Choice::IfError(branches) => call(sheet, "IFERROR", &both(branches)),
        Choice::If(condition, branches) => {
            let [yes, no] = both(branches);
            call(sheet, "IF", &[part(sheet, formulas, item, condition).0, yes, no])
        }
    }
}

/// Adds a sheet's checks, and returns their cells.
pub fn add<'g>(sheet: &Sheet<'g>, formulas: &mut Formulas<'_, 'g>) -> HashSet<Spot> {
    let (home, graph) = (formulas.home, sheet.graph);
    let items = &sheet.cells.layout(home).items;
    // A condition that a calculation goes by, such as whether the flow is laminar, may well be false.
    let calculations = items
        .values()
        .filter(|item| verdicts(item, formulas).is_none())
        .filter_map(Item::term)
        .filter(|term| !is_condition(term));
    let switches: HashSet<_> = calculations
        .flat_map(Term::parts)
        .filter_map(|part| if let Term::Cell(spot) = part { Some(*spot) } else { None })
        .collect();
    // A verdict further along the row, which may excuse it, has the last word.
    let judging =
        items.iter().filter_map(|(place, item)| verdicts(item, formulas).and(item.term()).map(|term| (place, term)));
    let read = judging.flat_map(|(place, term)| term.parts().map(move |part| (place, part)));
    let overruled: HashSet<_> =
        read.filter_map(|(place, part)| {
            if let Term::Cell(spot) = part { (spot.place.row == place.row).then_some(*spot) } else { None }
        })
        .collect();
    let (mut found, mut keys) = (HashSet::new(), HashSet::new());
    for (place, item) in items {
        let spot = Spot { sheet: home, place: *place };
        let Some((term, built)) = item.term().zip(sheet.cells.get(spot)).filter(|_| !overruled.contains(&spot)) else {
            continue;
        };
        let (cell, chosen) = (graph.at(built.raw), verdicts(item, formulas));
        // "Overstressed?" is a question that must be answered no.
        let is_wanted = !item.caption.label.contains('?') || verdict(&item.caption.label) != Some(false);
        let (holds, wanted, deciding) = match &chosen {
            Some((choice, good)) => {
                let shown = good.iter().find(|text| cell.equals(text.as_str()).is_true()).unwrap_or(&good[0]);
                (ends_well(sheet, formulas, item, choice, good), shown.as_str().expr(graph), deciding(choice, good))
            }
            None if is_condition(term) && !switches.contains(&spot) => {
                (cell.equals(flag(sheet, is_wanted)), flag(sheet, is_wanted), Some((term, is_wanted)))
            }
            None => continue,
        };
        let compared = deciding.and_then(|deciding| comparison(sheet, formulas, item, deciding, false));
        let (value, relation, limit) = compared.unwrap_or((cell, Relation::Equal, wanted));
        let holds = call(sheet, "IFERROR", &[holds, flag(sheet, false)]);
        let own = super::plan::key_of(item).filter(|key| keys.insert(*key));
        sheet.chapter.borrow_mut().checks.push(Check {
            key: lasting(own.unwrap_or(&place.to_string())),
            label: lasting(&super::plan::check_label(sheet, formulas, spot)),
            source: lasting(&sheet.cells.place(spot)),
            value: value.cell(),
            relation,
            limit: graph.define("", value.quantity(), limit).cell(),
            passed: graph.define("", Quantity::Flag, holds).cell(),
            lacks_data: false,
            is_lower: None,
        });
        found.insert(spot);
    }
    found
}

/// The one condition that a choice between two endings rests on, and whether it must hold to pass.
fn deciding<'t>(choice: &Choice<'t>, good: &[String]) -> Option<(&'t Term, bool)> {
    let Choice::If(condition, branches) = choice else { return None };
    let [Choice::Words(yes), Choice::Words(_)] = &**branches else { return None };
    Some((condition, good.contains(yes)))
}

/// The two sides of a condition that is one comparison of numbers, as it must hold to pass. That may be in an inner
/// cell, whose text the check reads.
fn comparison<'g>(
    sheet: &Sheet<'g>,
    formulas: &mut Formulas<'_, 'g>,
    item: &Item,
    (condition, holds): (&Term, bool),
    is_inner: bool,
) -> Option<(Expr<'g>, Relation, Expr<'g>)> {
    let Term::Binary(Operator::Compare(relation), sides) = condition else { return None };
    if let (Relation::Equal, true, [Term::Cell(spot), Term::Text(text)]) = (relation, holds, &**sides) {
        let inner = formulas.item(*spot).filter(|_| !is_inner)?;
        let deciding = deciding(&Choice::of(inner.term()?, formulas)?, std::slice::from_ref(text))?;
        return comparison(sheet, formulas, inner, deciding, true);
    }
    let [(value, quantity), (limit, _)] = sides.each_ref().map(|side| part(sheet, formulas, item, side));
    matches!((value.value(), limit.value()), (Value::Number(_), Value::Number(_))).then_some(())?;
    // Both are shown in the unit of whichever is a cell.
    let of_cell = sides.iter().zip([value, limit]).find(|(side, _)| matches!(side, Term::Cell(_) | Term::Name(_)));
    let value = sheet.graph.define("", of_cell.map_or(quantity, |(_, cell)| cell.quantity()), value);
    Some((value, if holds { *relation } else { relation.negated() }, limit))
}
