//! Bores, from the catalogue of sizes and schedules.

use crate::{
    catalog::{BORES, SCHEDULES},
    engine::{Outcome, Sheet, Values},
    formula::Expr,
};

const USUAL_INCHES: [f64; 16] =
    [0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 24.0];

impl<'g> Sheet<'g> {
    fn size_row(&self, size: Expr<'g>) -> Expr<'g> {
        size.in_unit("in").round(3).position_in(self.catalog(&BORES, 0..1))
    }

    /// The catalogue's bore; zero if the schedule lacks that size.
    pub fn listed_bore(&self, size: Expr<'g>, schedule: Expr<'g>) -> Expr<'g> {
        // Joining an empty text lets a schedule typed over as a number match its name.
        let column = schedule.join("").position_in(self.catalog(&SCHEDULES, 0..1));
        let bores = self.catalog(&BORES, 1..1 + SCHEDULES.entries().len());
        bores.item_at(self.size_row(size), column).with_unit("in").shown_as(self.text("catalog"), &[size, schedule])
    }

    /// The outside diameter of a size.
    pub fn listed_outside(&self, size: Expr<'g>) -> Expr<'g> {
        let column = 1 + SCHEDULES.entries().len();
        let outside = self.catalog(&BORES, column..column + 1).item(self.size_row(size));
        outside.with_unit("in").shown_as(self.text("catalog"), &[size])
    }

    /// The usual nominal sizes, from the smallest.
    pub fn usual_sizes(&self) -> [Expr<'g>; 16] {
        USUAL_INCHES.map(|inches| self.graph.measure(inches, "in"))
    }

    /// Those of them that a schedule has.
    pub fn listed_sizes(&self, schedule: Expr<'g>) -> Vec<Expr<'g>> {
        let is_listed = |size: &Expr<'g>| {
            let bore = self.listed_bore(*size, schedule);
            let is_listed = bore.number() > 0.0;
            self.rebuild_if(if is_listed { bore.at_most(0.0) } else { bore.above(0.0) }, "other_sizes");
            is_listed
        };
        self.usual_sizes().into_iter().filter(is_listed).collect()
    }

    /// The bore that a sheet or a row gives, directly or by size and schedule.
    pub fn bore_of(&self, values: &Values<'g>) -> Outcome<Option<Expr<'g>>> {
        match (values.find("inside_diameter"), values.find("nominal_size")) {
            (None, Some(size)) => self.bore_by_size(values, size).map(Some),
            (Some(bore), Some(size)) => {
                let is_odd = bore.below(0.5 * size).or(bore.at_least(1.15 * size + self.graph.measure(5.0, "mm")));
                self.reserve_about(is_odd, "bore_not_size", &self.show(size));
                Ok(Some(bore))
            }
            (bore, None) => Ok(bore),
        }
    }

    fn bore_by_size(&self, values: &Values<'g>, size: Expr<'g>) -> Outcome<Expr<'g>> {
        let bore = self.listed_bore(size, values.find("schedule").unwrap_or_else(|| self.inputs.get("schedule")));
        self.require(bore.above(0.0), values.place("nominal_size"), "no_such_pipe", "").map(|()| bore)
    }

    /// The bore of an element: its own, or the sheet's size in its own schedule.
    pub(super) fn element_bore(&self, values: &Values<'g>) -> Outcome<Option<Expr<'g>>> {
        let own = self.bore_of(values)?;
        if own.is_some() || values.find("schedule").is_none() {
            return Ok(own);
        }
        let size = self.find_result("nominal_size").or_else(|| self.inputs.find("nominal_size"));
        if size.is_none() {
            self.reserve("schedule_without_size", "");
        }
        size.map(|size| self.bore_by_size(values, size)).transpose()
    }
}
