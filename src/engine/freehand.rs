//! Builds the engineer's own formulas into the graph, each after the cells that it reads.
//!
//! An Excel formula works on the numbers as they were typed. One written in symbols works on their values in SI.

mod cell;
mod inference;
mod measure;
mod store;

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Outcome, Sheet};
use crate::{
    formula::{CellId, Expr, Operand, Role, Value},
    input::{
        Place,
        formulas::{Spot, Term, places},
        freehand::Item,
    },
    language::{lasting, some_of},
    units::Dimension,
};
pub use inference::{Finding, Slip};
pub use store::{Built, Cells};

/// The cells of all the different ranges that one sheet's formulas read.
const MOST_IN_RANGES: u64 = 5_000_000;

/// The formulas of one sheet, while they are built.
pub struct Formulas<'s, 'g> {
    sheet: &'s Sheet<'g>,
    /// The sheet's position in its workbook.
    pub home: usize,
    /// The cells that were built for it, in order.
    pub fresh: Vec<Spot>,
    /// A copy of each cell that a range covers, so that the memoir can lay them side by side.
    pub copies: BTreeMap<Spot, CellId>,
    ranges: HashMap<(Spot, Place), Expr<'g>>,
    in_ranges: u64,
}

impl<'s, 'g> Formulas<'s, 'g> {
    /// Builds every value of a sheet.
    pub fn of(sheet: &'s Sheet<'g>) -> Outcome<Self> {
        let home = sheet.cells.grids.iter().position(|grid| grid.name == sheet.name).unwrap_or_default();
        let mut formulas =
            Self { sheet, home, fresh: Vec::new(), copies: BTreeMap::new(), ranges: HashMap::new(), in_ranges: 0 };
        for place in sheet.cells.layout(home).items.keys() {
            formulas.reach(Spot { sheet: home, place: *place })?;
        }
        Ok(formulas)
    }

    pub fn item(&self, spot: Spot) -> Option<&'g Item> {
        self.sheet.cells.layout(spot.sheet).items.get(&spot.place)
    }

    /// A cell's address, as it is written on this sheet.
    pub fn address(&self, spot: Spot) -> String {
        if spot.sheet == self.home { spot.place.to_string() } else { self.sheet.cells.place(spot) }
    }

    /// Its symbol; nothing if it goes by a label; or else its address.
    fn symbol(&self, spot: Spot) -> &'static str {
        match self.item(spot).map(|item| &item.caption).filter(|caption| !caption.is_empty()) {
            Some(caption) => lasting(&caption.printed_symbol()),
            None => lasting(&spot.place.to_string()),
        }
    }

    /// Depth first, on a stack of our own, since a chain of cells may be as long as a sheet.
    fn reach(&mut self, start: Spot) -> Outcome<()> {
        let (mut path, mut open) = (vec![(start, None::<Vec<Spot>>)], HashSet::from([start]));
        while let Some((spot, needs)) = path.last_mut() {
            let spot = *spot;
            let needs = match needs {
                _ if self.sheet.cells.get(spot).is_some() => None,
                Some(needs) => Some(needs),
                None => Some(needs.insert(self.needs(spot, start.place)?)),
            };
            match needs.map(Vec::pop) {
                Some(Some(next)) if open.insert(next) => {
                    path.push((next, None));
                    continue;
                }
                Some(Some(next)) => {
                    let circle: Vec<_> = path.iter().map(|(spot, _)| *spot).skip_while(|spot| *spot != next).collect();
                    let place = circle.iter().find(|spot| spot.sheet == self.home).unwrap_or(&start).place;
                    let names: Vec<_> = circle.iter().map(|spot| self.address(*spot)).collect();
                    return self.sheet.stop(
                        place,
                        "circular_cells",
                        &some_of(&names.iter().map(String::as_str).collect::<Vec<_>>()),
                    );
                }
                Some(None) => {
                    let built = self.build(spot).map_err(|message| match spot.sheet == self.home {
                        true => (spot.place, message),
                        false => (start.place, format!("{}: {message}", self.address(spot))),
                    })?;
                    self.sheet.cells.built.borrow_mut().insert(spot, built.into());
                    self.fresh.push(spot);
                }
                None => {}
            }
            open.remove(&spot);
            path.pop();
        }
        Ok(())
    }

    /// The cells that a cell reads and that are not built yet.
    fn needs(&mut self, spot: Spot, blamed: Place) -> Outcome<Vec<Spot>> {
        let mut needs = Vec::new();
        for part in self.item(spot).and_then(Item::term).into_iter().flat_map(Term::parts) {
            match *part {
                Term::Cell(read) => needs.push(read),
                Term::Range(first, last) if !self.ranges.contains_key(&(first, last)) => {
                    self.in_ranges +=
                        u64::from(last.row - first.place.row + 1) * u64::from(last.column - first.place.column + 1);
                    if self.in_ranges > MOST_IN_RANGES {
                        return self.sheet.stop(blamed, "ranges_too_large", &MOST_IN_RANGES.to_string());
                    }
                    let spots = places(first.place, last).map(|place| Spot { place, ..first });
                    needs.extend(spots.filter(|spot| !self.copies.contains_key(spot) && self.item(*spot).is_some()));
                }
                _ => {}
            }
        }
        needs.retain(|spot| self.sheet.cells.get(*spot).is_none());
        needs.reverse();
        Ok(needs)
    }

    /// A part of an Excel formula whose cells are built. In an empirical one, each prints with its unit.
    pub fn expr(&mut self, term: &Term, is_empirical: bool) -> Expr<'g> {
        let graph = self.sheet.graph;
        let parts: Vec<_> = term.operands().iter().map(|operand| self.expr(operand, is_empirical)).collect();
        match term {
            Term::Number(number) => graph.number(*number),
            Term::Text(text) => text.as_str().expr(graph),
            Term::Cell(spot) => {
                let cell = self.sheet.cells.get(*spot).map_or(graph.not_available(), |built| graph.at(built.raw));
                let unit =
                    self.item(*spot).map(|item| &*item.caption.unit).filter(|unit| is_empirical && !unit.is_empty());
                unit.map_or(cell, |unit| cell.taken_in(lasting(unit)))
            }
            Term::Range(first, last) => self.range(*first, *last),
            Term::Negate(_) => -parts[0],
            Term::Binary(operator, _) => parts[0].binary(*operator, parts[1]),
            Term::Call(builtin, _) => graph.builtin(*builtin, &parts, Dimension::NONE),
            Term::Name(_) | Term::Measure(..) => graph.not_available(),
        }
    }

    fn range(&mut self, first: Spot, last: Place) -> Expr<'g> {
        if let Some(range) = self.ranges.get(&(first, last)) {
            return *range;
        }
        let cells = places(first.place, last).map(|place| self.copy(Spot { place, ..first })).collect();
        let range = self.sheet.graph.grid(cells, (last.column - first.place.column + 1) as usize);
        *self.ranges.entry((first, last)).or_insert(range)
    }

    fn copy(&mut self, spot: Spot) -> CellId {
        if let Some(copy) = self.copies.get(&spot) {
            return *copy;
        }
        let (graph, cells) = (self.sheet.graph, self.sheet.cells);
        let copy = match self.item(spot).and(cells.get(spot)).map(|built| graph.at(built.raw)) {
            Some(original) => graph.define(original.symbol(), original.quantity(), original),
            None => {
                let value = Item::of(cells.grids[spot.sheet].at(spot.place)).stored.unwrap_or(Value::Blank);
                graph.literal("", crate::units::Quantity::Number, value, Role::Data)
            }
        };
        *self.copies.entry(spot).or_insert(copy.cell())
    }
}
