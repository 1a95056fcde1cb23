//! What each task costs.

use super::outline::Outline;
use crate::{
    engine::{Export, Outcome, Sheet, Steps, TableRef},
    formula::Expr,
    kinds::costs::budget::PRICE,
    language::{name_key, some_of},
    units::Quantity::*,
};

/// Each task's cost: its own, or its share by working days of a group of the budget.
pub fn of_tasks<'g>(sheet: &Sheet<'g>, outline: &Outline, table: TableRef<'_, 'g>) -> Outcome<Vec<Option<Expr<'g>>>> {
    let tasks = sheet.inputs.rows("tasks");
    let mut costs: Vec<_> =
        tasks.iter().enumerate().map(|(at, task)| task.find("cost").filter(|_| !outline.is_summary(at))).collect();
    let groups: Vec<_> =
        sheet.links.get("budget").map_or(&[][..], Export::cells).iter().filter(|(name, _)| *name != PRICE).collect();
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
    for ((name, amount), sharers) in groups.iter().copied().zip(sharers) {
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
