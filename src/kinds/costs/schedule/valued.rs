//! The valued schedule: each group's amount by month, and the S-curve.

use indexmap::IndexMap;

use super::cash_flow::{CashFlow, spent};
use crate::{
    document::{Bars, Block, Card, Entry, Statement, Weight},
    engine::{Sheet, Steps},
    formula::Expr,
    kinds::costs::budget::PRICE,
    language::name_key,
    units::Quantity::*,
};

/// Later groups share one line, and a schedule of more months has only its cash flow.
const MOST_GROUPS: usize = 60;
const MOST_MONTHS: usize = 240;

/// The tasks with a cost, by their budget group, or else their phase, or else their own name.
fn groups<'g>(sheet: &Sheet<'g>, costs: &[Option<Expr<'g>>]) -> Vec<(&'g str, Vec<usize>)> {
    let mut groups: IndexMap<String, (&str, Vec<usize>)> = IndexMap::new();
    for (at, task) in sheet.inputs.rows("tasks").iter().enumerate().filter(|(at, _)| costs[*at].is_some()) {
        let own = ["budget_group", "phase", "name"]
            .into_iter()
            .map(|key| task.text(key))
            .find(|name| !name.is_empty())
            .unwrap_or_default();
        let name =
            if groups.len() < MOST_GROUPS || groups.contains_key(&name_key(own)) { own } else { sheet.text("others") };
        groups.entry(name_key(name)).or_insert((name, Vec::new())).1.push(at);
    }
    groups.into_values().collect()
}

pub fn add<'g>(sheet: &Sheet<'g>, flow: &CashFlow<'_, 'g>, costs: &[Option<Expr<'g>>]) {
    let [months, monthly, cumulative] = ["month", "monthly_cost", "cumulative_cost"].map(|key| flow.months.cells(key));
    if months.len() <= MOST_MONTHS {
        let mut card = Card::default();
        let amounts = by_group(sheet, flow, costs, &mut card);
        totals(sheet, flow, &amounts, &mut card);
        let total = format!("{}, {}", sheet.text("total"), sheet.presentation.currency);
        let heads = [sheet.text("group").into(), total.into()]
            .into_iter()
            .chain(months.iter().map(|month| Entry::from(*month)))
            .collect();
        sheet.section("valued_schedule");
        sheet.add(Block::Statement(Statement {
            title: sheet.text("valued_schedule"),
            heads,
            cards: vec![card],
            is_internal: false,
        }));
    }
    let bars = months.iter().zip(monthly).map(|(month, amount)| (month.cell(), amount.cell())).collect();
    let line = Some((sheet.text("cumulative_cost"), cumulative.into_iter().map(Expr::cell).collect()));
    sheet.add(Block::Bars(Bars { title: sheet.text("s_curve"), label: sheet.text("monthly_cost"), bars, line }));
}

/// Adds a line for each group, and returns the sum of all of them in each month.
fn by_group<'g>(
    sheet: &Sheet<'g>,
    flow: &CashFlow<'_, 'g>,
    costs: &[Option<Expr<'g>>],
    card: &mut Card,
) -> Vec<Expr<'g>> {
    let (groups, months, mut numbers) =
        (groups(sheet, costs), flow.months.cells("month").len(), vec![0.0; costs.len()]);
    (1..).zip(&groups).for_each(|(number, (_, tasks))| tasks.iter().for_each(|task| numbers[*task] = number.into()));
    numbers.iter().enumerate().for_each(|(at, number)| {
        _ = flow.tasks.row(at).bookkeeping("group_number", "", Count, sheet.graph.number(*number))
    });
    let (table, mut sums) =
        (sheet.table("valued_schedule", "valued_schedule", groups.len() * months), vec![None::<Expr>; months]);
    for (at, (name, tasks)) in groups.iter().enumerate() {
        let range =
            |key| sheet.graph.range((tasks[0]..=tasks[tasks.len() - 1]).map(|task| flow.tasks.row(task).get(key)));
        let ranges = [
            range("first_day"),
            range("paid_days"),
            range("group_number").equals(at as f64 + 1.0) * range("daily_cost"),
        ];
        let whole = table.row(at * months).step("total", "", Money, (ranges[1] * ranges[2]).sum().round(2));
        let (mut entries, mut before) = (vec![Entry::from(*name), whole.into()], sheet.graph.number(0.0));
        for (month, sum) in sums.iter_mut().enumerate() {
            let (row, period) = (table.row(at * months + month), flow.months.row(month));
            row.fixed("group", "", Text, *name);
            row.show("month", period.get("month"));
            let so_far = row.step("cumulative_cost", "S", Money, spent(ranges, period.get("days_worked")));
            let amount = row.result("amount", "C", Money, (so_far - before).round(2));
            for (key, part) in [("share", amount), ("cumulative_share", so_far)] {
                row.result(key, "", Fraction, whole.equals(0.0).then(0.0, part / whole));
            }
            (*sum, before) = (Some(sum.map_or(amount, |sum| sum + amount)), so_far);
            entries.push(amount.into());
        }
        card.add(Weight::Plain, entries);
    }
    sums.into_iter().flatten().collect()
}

fn totals<'g>(sheet: &Sheet<'g>, flow: &CashFlow<'_, 'g>, amounts: &[Expr<'g>], card: &mut Card) {
    for (month, sum) in amounts.iter().enumerate() {
        let row = flow.months.row(month);
        row.step("rounding", "", Money, (row.get("monthly_cost") - *sum).round(2));
    }
    let line = |key, column, whole: Option<Expr>| {
        [sheet.text(key).into(), whole.into()]
            .into_iter()
            .chain(flow.months.cells(column).into_iter().map(Entry::from))
            .collect::<Vec<_>>()
    };
    let rounding = flow.months.row(0).step("total", "", Money, flow.months.column("rounding").sum().round(2));
    card.add(Weight::Adjustment, line("rounding", "rounding", Some(rounding)));
    card.add(Weight::Total, line("monthly_cost", "monthly_cost", Some(flow.total)));
    ["cumulative_cost", "share", "cumulative_share"]
        .into_iter()
        .for_each(|key| card.add(Weight::Plain, line(key, key, None)));
    // A client pays the budget's price, as the work that it stands for is done.
    let budget = sheet
        .links
        .get("budget")
        .and_then(|budget| Some((budget.find(PRICE)?, budget.cells().iter().filter(|(name, _)| *name != PRICE))));
    let Some((price, groups)) = budget else { return };
    let direct = sheet.total(groups.map(|(_, amount)| *amount).collect());
    if sheet.decide(direct.above(0.0).and((price - direct).abs().above(0.001 * direct))) {
        let mut before = sheet.graph.number(0.0);
        let factor = sheet.step("price_factor", "F", Number, price / direct);
        for row in (0..amounts.len()).map(|month| flow.months.row(month)) {
            let so_far = row.step("cumulative_price", "", Money, (factor * row.get("cumulative_cost")).round(2));
            row.result("monthly_price", "", Money, (so_far - std::mem::replace(&mut before, so_far)).round(2));
        }
        card.add(Weight::Total, line("monthly_price", "monthly_price", Some(before)));
    }
}
