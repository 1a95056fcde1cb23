//! What the work consumes, through nested analyses, and how that comes to the bill.

use std::collections::BTreeMap;

use super::items::Item;
use crate::{
    document::{Card, Entry, Entry::Empty, Weight},
    engine::{Sheet, Steps, TableRef},
    formula::Expr,
    kinds::costs::unit_prices::{Catalogue, Ingredient, TYPES},
    units::Quantity::*,
};

/// What asks for some of a resource or of an analysis.
#[derive(Clone, Copy)]
enum Demand {
    Item(usize),
    /// An analysis, and a line of it.
    Line(usize, usize),
}

/// The demands for each ingredient, which stand together in a working table from a first row.
struct Consumption<'c, 's, 'g> {
    sheet: &'s Sheet<'g>,
    catalogue: &'c Catalogue<'g>,
    table: TableRef<'s, 'g>,
    demands: BTreeMap<Ingredient, (usize, Vec<Demand>)>,
    /// The units of each analysis that the work needs, once they are known.
    units: Vec<Option<Expr<'g>>>,
}

impl<'c, 's, 'g> Consumption<'c, 's, 'g> {
    fn of(sheet: &'s Sheet<'g>, catalogue: &'c Catalogue<'g>, items: &[Item<'g>]) -> Self {
        let mut demands: BTreeMap<_, (usize, Vec<_>)> = BTreeMap::new();
        for (at, analysis) in items.iter().enumerate().filter_map(|(at, item)| Some((at, item.analysis?))) {
            demands.entry(Ingredient::Analysis(analysis)).or_default().1.push(Demand::Item(at));
        }
        for &analysis in catalogue.order.iter().rev() {
            let lines = catalogue.lines[analysis]
                .iter()
                .enumerate()
                .filter(|_| demands.contains_key(&Ingredient::Analysis(analysis)));
            for (at, line) in lines.collect::<Vec<_>>() {
                demands.entry(line.ingredient).or_default().1.push(Demand::Line(analysis, at));
            }
        }
        let rows = demands.values_mut().fold(0, |first, entry| {
            entry.0 = first;
            first + entry.1.len()
        });
        Self {
            sheet,
            catalogue,
            table: sheet.working_table("consumption", rows),
            demands,
            units: vec![None; catalogue.analyses.len()],
        }
    }

    /// The quantity that is asked for, and the money that is charged as shares of labour.
    fn total(&self, ingredient: Ingredient, items: &[Item<'g>]) -> Option<[Option<Expr<'g>>; 2]> {
        let ((first, demands), mut sorts) = (self.demands.get(&ingredient)?, [Vec::new(), Vec::new()]);
        let is_share = |demand: &Demand| matches!(*demand, Demand::Line(analysis, at) if self.catalogue.lines[analysis][at].quantity.is_none());
        let in_order = demands.iter().filter(|it| !is_share(it)).chain(demands.iter().filter(|it| is_share(it)));
        for (at, demand) in (*first..).zip(in_order) {
            let row = self.table.row(at);
            row.show("code", self.catalogue.priced(ingredient).code);
            let asked = match *demand {
                Demand::Item(item) => items[item].quantity,
                Demand::Line(analysis, line) => {
                    let line = &self.catalogue.lines[analysis][line];
                    self.units[analysis]? * line.quantity.unwrap_or(line.amount)
                }
            };
            sorts[usize::from(is_share(demand))].push(if is_share(demand) {
                row.result("amount", "C", Money, asked)
            } else {
                row.result("quantity", "n", Number, asked)
            });
        }
        Some(sorts.map(|cells| (!cells.is_empty()).then(|| self.sheet.graph.range(cells).sum())))
    }
}

pub fn add<'g>(sheet: &Sheet<'g>, catalogue: &Catalogue<'g>, items: &[Item<'g>], direct: Expr<'g>) {
    let mut consumption = Consumption::of(sheet, catalogue, items);
    for &analysis in catalogue.order.iter().rev() {
        let ingredient = Ingredient::Analysis(analysis);
        let Some([Some(units), _]) = consumption.total(ingredient, items) else { continue };
        let row = consumption.table.row(consumption.demands[&ingredient].0);
        consumption.units[analysis] = Some(row.step("units_of_work", "N", Number, units));
    }
    let mut used: Vec<_> =
        consumption.demands.keys().copied().filter(|it| matches!(it, Ingredient::Resource(_))).collect();
    if used.is_empty() {
        return;
    }
    used.sort_by_key(|it| catalogue.priced(*it).kind);
    let (table, mut card, mut at) = (sheet.table("resources", "resources", used.len()), Card::default(), 0);
    let summed = |name: &str, amount: Expr| [Empty, sheet.text(name).into(), Empty, Empty, Empty, Entry::from(amount)];
    for alike in used.chunk_by(|a, b| catalogue.priced(*a).kind == catalogue.priced(*b).kind) {
        let (heading, first) = (card.lines.len(), at);
        for &ingredient in alike {
            let (resource, row, [quantity, shares]) =
                (catalogue.priced(ingredient), table.row(at), consumption.total(ingredient, items).unwrap_or_default());
            row.show("code", resource.code);
            let quantity = quantity.map(|quantity| row.result("quantity", "n", Number, quantity));
            let cost = quantity
                .zip(resource.cost)
                .map(|(quantity, price)| quantity * price)
                .into_iter()
                .chain(shares)
                .reduce(|a, b| a + b);
            let amount = row.result("amount", "C", Money, cost.unwrap_or(sheet.graph.number(0.0)).round(2));
            card.add(
                Weight::Plain,
                [
                    resource.code.into(),
                    resource.name.into(),
                    resource.unit.into(),
                    quantity.into(),
                    quantity.and(resource.cost).into(),
                    amount.into(),
                ],
            );
            at += 1;
        }
        let amounts = sheet.graph.range((first..at).map(|row| table.row(row).get("amount")));
        let name = format!("all_{}", TYPES[catalogue.priced(alike[0]).kind]);
        card.add(Weight::Heading, summed(&name, table.row(first).step("subtotal", "", Money, amounts.sum().round(2))));
        card.lines[heading..].rotate_right(1);
    }
    let total = sheet.result("resource_cost", "", Money, table.column("amount").sum().round(2));
    card.add(Weight::Subtotal, summed("resource_cost", total));
    let rest = beyond_resources(sheet, catalogue, items);
    let rounding = sheet.result("resource_rounding", "", Money, (direct - total - rest[0].1 - rest[1].1).round(2));
    rest.into_iter()
        .chain([("rounding", rounding)])
        .for_each(|(key, amount)| card.add(Weight::Adjustment, summed(key, amount)));
    card.add(Weight::Total, summed("sum_of_items", direct));
    card.below.extend((rounding.number() != 0.0).then(|| vec![sheet.text("why_rounding").into()]));
    sheet.statement(
        "resources",
        &["code", "description", "unit", "quantity", "cost_head", "amount_head"],
        vec![card],
        true,
    );
}

/// What the bill has beside its resources: the markups inside the analysed prices, and the items without an analysis.
fn beyond_resources<'g>(
    sheet: &Sheet<'g>,
    catalogue: &Catalogue<'g>,
    items: &[Item<'g>],
) -> [(&'static str, Expr<'g>); 2] {
    let table = sheet.input_table("items");
    for (at, item) in items.iter().enumerate() {
        let (cost, zero) = (item.analysis.and_then(|at| catalogue.analyses[at].cost), sheet.graph.number(0.0));
        table.row(at).step(
            "markups_in_prices",
            "",
            Money,
            cost.map_or(zero, |cost| item.amount - (item.quantity * cost).round(2)),
        );
        table.row(at).step("not_analysed", "", Money, cost.map_or(item.amount, |_| zero));
    }
    ["markups_in_prices", "not_analysed"]
        .map(|key| (key, sheet.result(key, "", Money, table.column(key).sum().round(2))))
}
