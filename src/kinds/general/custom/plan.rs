//! Which of a sheet's cells the report prints, and what each is called.

use std::collections::{HashMap, HashSet};

use crate::{
    engine::{Sheet, freehand::Formulas},
    formula::Value,
    input::{
        Place,
        formulas::{Spot, Term, places},
        freehand::{Caption, Item, Part},
    },
    language::{fill, lasting},
};

/// A sheet without labelled results prints its formulas by their addresses, if it has no more than these.
const MOST_UNLABELLED: usize = 100;

pub struct Plan {
    /// The sheet's own cells, then those of other sheets that no other chapter has.
    pub spots: Vec<Spot>,
    pub checks: HashSet<Spot>,
    /// The labelled results and the checks, and all that they rest on.
    pub needed: HashSet<Spot>,
    /// The cells that a needed formula reads by themselves, and not in a range.
    pub named: HashSet<Spot>,
    /// The cells that a formula other than a check reads.
    pub read: HashSet<Spot>,
    pub keys: HashMap<Spot, &'static str>,
}

/// Its symbol, or else its label.
pub fn key_of(item: &Item) -> Option<&str> {
    [&*item.caption.symbol, &item.caption.label].into_iter().find(|key| !key.is_empty())
}

/// Columns headed `x` and `y` are the points of a chart.
pub fn feeds_a_chart(columns: &[(u32, Caption)]) -> bool {
    columns.iter().all(|(_, caption)| matches!(&*caption.label.to_lowercase(), "x" | "y" | "·"))
}

/// The cells that a formula reads, each with whether it does so by name. A range that is in `seen` is passed over.
fn reads(term: &Term, seen: &mut HashSet<(Spot, Place)>) -> Vec<(Spot, bool)> {
    let mut spots = Vec::new();
    for part in term.parts() {
        match *part {
            Term::Cell(spot) => spots.push((spot, true)),
            Term::Range(first, last) if seen.insert((first, last)) => {
                spots.extend(places(first.place, last).map(|place| (Spot { place, ..first }, false)));
            }
            _ => {}
        }
    }
    spots
}

impl Plan {
    pub fn of(sheet: &Sheet, formulas: &Formulas, checks: HashSet<Spot>) -> Self {
        let (layout, at) = (sheet.cells.layout(formulas.home), |place| Spot { sheet: formulas.home, place });
        let borrowed = formulas.fresh.iter().copied().filter(|spot| !sheet.cells.is_shown_at_home(*spot));
        let spots: Vec<_> = layout.items.keys().copied().map(at).chain(borrowed).collect();
        let is_formula = |spot: &Spot| formulas.item(*spot).is_some_and(|item| !item.is_constant());
        let mut waiting = Vec::new();
        for part in layout.parts.values() {
            match part {
                Part::Value(place) if !is_remark(sheet, at(*place)) => waiting.push(at(*place)),
                Part::Table { columns, rows } if !feeds_a_chart(columns) => {
                    waiting.extend(
                        rows.iter().flat_map(|&row| columns.iter().map(move |&(column, _)| at(Place { row, column }))),
                    );
                }
                _ => {}
            }
        }
        if !waiting.iter().any(is_formula) && spots.iter().filter(|spot| is_formula(spot)).count() <= MOST_UNLABELLED {
            waiting.clone_from(&spots);
        }
        waiting.extend(&checks);
        let (mut needed, mut named, mut read, mut seen) =
            (HashSet::from_iter(waiting.clone()), HashSet::new(), HashSet::new(), HashSet::new());
        while let Some(spot) = waiting.pop() {
            let Some(term) = formulas.item(spot).and_then(Item::term) else { continue };
            for (other, is_named) in reads(term, &mut seen) {
                named.extend(is_named.then_some(other));
                read.extend((!checks.contains(&spot)).then_some(other));
                waiting.extend(needed.insert(other).then_some(other));
            }
        }
        let mut taken = HashSet::new();
        let key = |spot: &Spot| {
            let is_alone = matches!(sheet.cells.layout(spot.sheet).parts.get(&spot.place), Some(Part::Value(_)));
            let own = formulas.item(*spot).and_then(key_of).filter(|key| is_alone && taken.insert(*key));
            (*spot, lasting(own.unwrap_or(&formulas.address(*spot))))
        };
        Self { keys: spots.iter().map(key).collect(), spots, checks, needed, named, read }
    }
}

/// A formula that gives an empty text is a remark that does not apply.
fn is_remark(sheet: &Sheet, spot: Spot) -> bool {
    sheet
        .cells
        .get(spot)
        .is_some_and(|built| matches!(sheet.graph.at(built.raw).value(), Value::Text(text) if text.is_empty()))
}

/// Its label, or else its address.
pub fn label(sheet: &Sheet, formulas: &Formulas, spot: Spot) -> String {
    let own = formulas.item(spot).map(|item| item.caption.label.clone()).filter(|label| !label.is_empty());
    own.unwrap_or_else(|| fill(sheet.text("cell"), &[("found", &formulas.address(spot))]))
}

/// A verdict beside a result, or in a table, goes by its row's name.
pub fn check_label(sheet: &Sheet, formulas: &Formulas, spot: Spot) -> String {
    let layout = sheet.cells.layout(spot.sheet);
    let mut row = layout
        .items
        .range(Place { column: 0, ..spot.place }..spot.place)
        .map(|(place, item)| (Spot { place: *place, ..spot }, item));
    match (layout.parts.contains_key(&spot.place), layout.items[&spot.place].caption.is_empty()) {
        (true, _) => label(sheet, formulas, spot),
        (false, true) => {
            label(sheet, formulas, row.rfind(|(_, item)| !item.caption.is_empty()).map_or(spot, |(spot, _)| spot))
        }
        (false, false) => {
            let name = row.next().and_then(|(first, _)| Some(sheet.show(sheet.graph.at(sheet.cells.get(first)?.raw))));
            format!("{} ({})", label(sheet, formulas, spot), name.unwrap_or(spot.place.to_string()))
        }
    }
}
