//! The formulas that are checks: a comparison, or a choice between verdicts.

use std::collections::HashSet;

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

/// The texts that a formula can end in. None if it can end in anything else.
fn endings(term: &Term) -> Option<Vec<&str>> {
    match (term, term.arguments_of("IF"), term.arguments_of("IFERROR")) {
        (Term::Text(text), ..) => Some(vec![text]),
        (_, Some([_, yes, no]), _) | (.., Some([yes, no])) => Some([endings(yes)?, endings(no)?].concat()),
        _ => term.arguments_of("FALSE").map(|_| Vec::new()),
    }
}

/// Those of them that mean a pass. One verdict among them tells what the others mean.
fn passing(term: &Term) -> Option<Vec<&str>> {
    let texts = endings(term)?;
    let with = |meaning| texts.iter().copied().filter(|text| verdict(text) == meaning).collect::<Vec<_>>();
    let good = Some(with(Some(true)))
        .filter(|good| !good.is_empty())
        .or_else(|| (!with(Some(false)).is_empty()).then(|| with(None)))?;
    (!good.is_empty() && (good.len() < texts.len() || texts.len() == 1)).then_some(good)
}

fn is_condition(term: &Term) -> bool {
    matches!(term, Term::Binary(Operator::Compare(_), _))
        || ["AND", "OR"].iter().any(|name| term.arguments_of(name).is_some())
}

/// Adds a sheet's checks, and returns their cells.
pub fn add<'g>(sheet: &Sheet<'g>, formulas: &mut Formulas<'_, 'g>) -> HashSet<Spot> {
    let (home, graph) = (formulas.home, sheet.graph);
    let items = &sheet.cells.layout(home).items;
    // A condition that a calculation goes by, such as whether the flow is laminar, may well be false.
    let calculations =
        items.values().filter_map(Item::term).filter(|term| passing(term).is_none() && !is_condition(term));
    let switches: HashSet<_> = calculations
        .flat_map(Term::parts)
        .filter_map(|part| if let Term::Cell(spot) = part { Some(*spot) } else { None })
        .collect();
    // A verdict further along the row, which may excuse it, has the last word.
    let verdicts =
        items.iter().filter_map(|(place, item)| Some((place, item.term().filter(|term| passing(term).is_some())?)));
    let read = verdicts.flat_map(|(place, term)| term.parts().map(move |part| (place, part)));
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
        let (cell, good) = (graph.at(built.raw), passing(term));
        let (holds, wanted) = match &good {
            Some(good) => (
                good.iter().skip(1).fold(cell.equals(good[0]), |any, text| any.or(cell.equals(*text))),
                good.iter().find(|text| cell.equals(**text).is_true()).unwrap_or(&good[good.len() - 1]).expr(graph),
            ),
            None if is_condition(term) && !switches.contains(&spot) => (cell, graph.number(1.0).above(0.0)),
            None => continue,
        };
        let (value, relation, limit) =
            comparison(sheet, formulas, item, good.as_deref(), false).unwrap_or((cell, Relation::Equal, wanted));
        let holds = Builtin::named("IFERROR", 2)
            .map_or(holds, |guard| graph.builtin(guard, &[holds, graph.number(0.0).above(0.0)], Dimension::NONE));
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

/// The two sides of a check that rests on one comparison of numbers, as it must hold to pass. That may be in an inner
/// cell, whose text the check reads.
fn comparison<'g>(
    sheet: &Sheet<'g>,
    formulas: &mut Formulas<'_, 'g>,
    item: &Item,
    good: Option<&[&str]>,
    is_inner: bool,
) -> Option<(Expr<'g>, Relation, Expr<'g>)> {
    let (condition, holds) = match (item.term()?.arguments_of("IF"), good) {
        (Some([condition, Term::Text(yes), Term::Text(_)]), Some(good)) => (condition, good.contains(&&**yes)),
        _ => (item.term()?, true),
    };
    let Term::Binary(Operator::Compare(relation), sides) = condition else { return None };
    if let (Relation::Equal, true, [Term::Cell(spot), Term::Text(text)]) = (relation, holds, &**sides) {
        let inner = formulas.item(*spot).filter(|inner| inner.term().and_then(endings).is_some() && !is_inner)?;
        return comparison(sheet, formulas, inner, Some(&[text]), true);
    }
    let [(value, quantity), (limit, _)] = sides.each_ref().map(|side| match item.recipe {
        Recipe::Written(_) => formulas
            .in_symbols(|written| written.calculate(side))
            .map_or((sheet.graph.not_available(), Quantity::Number), |found| {
                (found.value, Quantity::shown_in(&Unit::coherent(found.dimension()), found.is_level()))
            }),
        _ => (formulas.expr(side, false), Quantity::Number),
    });
    matches!((value.value(), limit.value()), (Value::Number(_), Value::Number(_))).then_some(())?;
    // Both are shown in the unit of whichever is a cell.
    let of_cell = sides.iter().zip([value, limit]).find(|(side, _)| matches!(side, Term::Cell(_) | Term::Name(_)));
    let value = sheet.graph.define("", of_cell.map_or(quantity, |(_, cell)| cell.quantity()), value);
    Some((value, if holds { *relation } else { relation.negated() }, limit))
}
