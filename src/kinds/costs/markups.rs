//! Overhead, profit and the like, on a budget or on each of its unit prices.

use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::Expr,
    input::{Field, TableForm},
    kinds::usual,
    units::Quantity::*,
};

const MARKUP: &[Field] = &[
    Field::text("name"),
    Field::new("rate", "r", Fraction).like(usual::rate).between(-1.0, 10.0),
    Field::choice("basis", &["direct_cost", "price", "running"]),
];
pub const MARKUPS: TableForm = TableForm { key: "markups", required: false, columns: &[MARKUP] };

/// The sheet's table of markups.
pub struct Markups<'s, 'g> {
    sheet: &'s Sheet<'g>,
    /// The sum of the rates on price.
    shares: Option<Expr<'g>>,
}

impl<'s, 'g> Markups<'s, 'g> {
    pub fn of(sheet: &'s Sheet<'g>) -> Outcome<Self> {
        let rows = sheet.inputs.rows("markups");
        let mut from_price = rows.iter().skip_while(|row| row.text("basis") != "price");
        if let Some(row) = from_price.find(|row| row.text("basis") == "running") {
            return sheet.stop(row.place("basis"), "running_after_price", "");
        }
        let on_price = rows.iter().filter(|row| row.text("basis") == "price");
        let shares = on_price
            .map(|row| row.get("rate"))
            .reduce(|a, b| a + b)
            .map(|sum| sheet.step("price_shares", "R", Fraction, sum));
        shares.map(|shares| sheet.require(shares.below(1.0), rows[0].place("rate"), "whole_price", "")).transpose()?;
        // A bare 0.5 that was meant as 0.5 %.
        if !rows.is_empty() {
            sheet.warn_if(sheet.input_table("markups").column("rate").largest().at_least(0.5), "high_markup");
        }
        Ok(Self { sheet, shares })
    }

    /// The amount of each on a direct cost. `keep` gives the amount of a row its cell, and `base` what it is charged on.
    pub fn charge(
        &self,
        direct: Expr<'g>,
        keep: impl Fn(usize, Expr<'g>) -> Expr<'g>,
        base: impl Fn(usize, Expr<'g>) -> Expr<'g>,
    ) -> Vec<Expr<'g>> {
        let rows = self.sheet.inputs.rows("markups");
        let (mut amounts, mut cost, mut price) = (vec![direct; rows.len()], direct, None);
        let (on_price, on_cost): (Vec<_>, Vec<_>) = (0..rows.len()).partition(|at| rows[*at].text("basis") == "price");
        for at in on_cost.into_iter().chain(on_price) {
            let charged_on = match (rows[at].text("basis"), self.shares) {
                ("price", Some(shares)) => *price.get_or_insert_with(|| base(at, cost / (1.0 - shares))),
                ("running", _) => {
                    cost = base(at, cost);
                    cost
                }
                _ => direct,
            };
            amounts[at] = keep(at, (rows[at].get("rate") * charged_on).round(2));
            cost = cost + amounts[at];
        }
        amounts
    }
}
