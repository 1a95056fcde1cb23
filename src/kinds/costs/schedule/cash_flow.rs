//! What a schedule's tasks cost, month by month.

use super::calendar::Calendar;
use crate::{
    document::{Bars, Block},
    engine::{Export, Outcome, Sheet, Steps, TableRef},
    formula::Expr,
    language::{name_key, some_of},
    units::Quantity::*,
};

/// Adds the cash flow, if any task has a cost.
pub fn add<'g>(sheet: &Sheet<'g>, tasks: TableRef<'_, 'g>, calendar: Calendar<'g>, finish: Expr<'g>) -> Outcome<()> {
    let costs = costs(sheet, tasks)?;
    if costs.iter().any(Option::is_some) {
        by_month(sheet, tasks, calendar, finish, &costs);
    }
    Ok(())
}

/// Each task's cost: its own, or its share by working days of a group of the budget.
fn costs<'g>(sheet: &Sheet<'g>, table: TableRef<'_, 'g>) -> Outcome<Vec<Option<Expr<'g>>>> {
    let tasks = sheet.inputs.rows("tasks");
    let mut costs: Vec<_> = tasks.iter().map(|task| task.find("cost")).collect();
    let groups = sheet.links.get("budget").map_or(&[][..], Export::cells);
    let mut sharers = vec![Vec::new(); groups.len()];
    for (position, task) in tasks.iter().enumerate().filter(|(_, task)| task.find("budget_group").is_some()) {
        let name = task.text("budget_group");
        sheet.need("budget")?;
        let exact = groups.iter().position(|(group, _)| *group == name);
        match exact.or_else(|| groups.iter().position(|(group, _)| name_key(group) == name_key(name))) {
            Some(group) => sharers[group].push(position),
            None => return sheet.stop(task.place("budget_group"), "unknown_group", name),
        }
    }
    let mut unspent = Vec::new();
    for ((name, amount), sharers) in groups.iter().zip(sharers) {
        let paid = |task: &usize| tasks[*task].get("working_days").max(1.0);
        let days = sheet.total(sharers.iter().map(paid).collect());
        for task in &sharers {
            costs[*task] = Some(table.row(*task).result("cost", "C", Money, *amount * paid(task) / days));
        }
        unspent.extend(sharers.is_empty().then_some(*name));
    }
    if !unspent.is_empty() {
        sheet.reserve("unspent_group", &some_of(&unspent));
    }
    Ok(costs)
}

/// Spreads each task's cost evenly over its working days, and totals it by month.
fn by_month<'g>(
    sheet: &Sheet<'g>,
    tasks: TableRef<'_, 'g>,
    calendar: Calendar<'g>,
    finish: Expr<'g>,
    costs: &[Option<Expr<'g>>],
) {
    for (position, (task, cost)) in sheet.inputs.rows("tasks").iter().zip(costs).enumerate() {
        let days = tasks.row(position).step("paid_days", "d_c", Count, task.get("working_days").max(1.0));
        tasks.row(position).step("daily_cost", "c", Money, cost.map_or(sheet.graph.number(0.0), |cost| cost / days));
    }
    let [first, days, rate] = ["first_day", "paid_days", "daily_cost"].map(|key| tasks.column(key));
    sheet.section("cash_flow");
    let months =
        (0..).take_while(|month| calendar.start.end_of_month(f64::from(*month)).number() < finish.number()).count() + 1;
    let table = sheet.table("cash_flow", "cash_flow", months);
    let (mut bars, mut line) = (Vec::new(), Vec::new());
    let mut spent = sheet.graph.number(0.0);
    for position in 0..months {
        let row = table.row(position);
        let month = row.result("month", "", Month, calendar.start.end_of_month(position as f64));
        let worked = row.step(
            "days_worked",
            "w",
            Count,
            calendar.start.working_days_to(month, calendar.weekend, calendar.holidays),
        );
        let elapsed = worked + 1.0 - first;
        let total = (rate * (elapsed.above(0.0) * elapsed - elapsed.above(days) * (elapsed - days))).sum().round(2);
        let total = row.result("cumulative_cost", "S", Money, total);
        bars.push((month.cell(), row.result("monthly_cost", "C", Money, (total - spent).round(2)).cell()));
        line.push(total.cell());
        spent = total;
        if position + 1 == months {
            sheet.rebuild_if(finish.above(month), "beyond_cash_flow");
        }
    }
    let total = sheet.result("total_cost", "C_T", Money, (rate * days).sum().round(2));
    let peak = sheet.step("peak_cost", "C_max", Money, table.column("monthly_cost").largest());
    sheet.conclude("cash_conclusion", &[("total", total), ("peak", peak)]);
    let line = Some((sheet.text("cumulative_cost"), line));
    sheet.add(Block::Bars(Bars { title: sheet.text("cash_flow"), label: sheet.text("monthly_cost"), bars, line }));
}
