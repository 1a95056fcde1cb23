//! What a schedule's tasks cost, month by month.

use super::calendar::Calendar;
use crate::{
    engine::{Sheet, Steps, TableRef},
    formula::Expr,
    units::Quantity::*,
};

/// The table of tasks with what each costs a day, and the table of months.
pub struct CashFlow<'s, 'g> {
    pub tasks: TableRef<'s, 'g>,
    pub months: TableRef<'s, 'g>,
    pub total: Expr<'g>,
}

/// What some tasks have spent after so many working days. Their first days, days and daily costs are ranges.
pub fn spent<'g>([first, days, rate]: [Expr<'g>; 3], worked: Expr<'g>) -> Expr<'g> {
    let elapsed = worked + 1.0 - first;
    (rate * (elapsed.above(0.0) * elapsed - elapsed.above(days) * (elapsed - days))).sum().round(2)
}

/// Spreads each task's cost evenly over its working days, and totals it by month.
pub fn by_month<'s, 'g>(
    sheet: &'s Sheet<'g>,
    tasks: TableRef<'s, 'g>,
    calendar: Calendar<'g>,
    finish: Expr<'g>,
    costs: &[Option<Expr<'g>>],
) -> CashFlow<'s, 'g> {
    for (position, (task, cost)) in sheet.inputs.rows("tasks").iter().zip(costs).enumerate() {
        let days = tasks.row(position).step("paid_days", "d_c", Count, task.get("working_days").max(1.0));
        tasks.row(position).step("daily_cost", "c", Money, cost.map_or(sheet.graph.number(0.0), |cost| cost / days));
    }
    let [first, days, rate] = ["first_day", "paid_days", "daily_cost"].map(|key| tasks.column(key));
    sheet.section("cash_flow");
    let months =
        (0..).take_while(|month| calendar.start.end_of_month(f64::from(*month)).number() < finish.number()).count() + 1;
    let table = sheet.table("cash_flow", "cash_flow", months);
    let total = sheet.result("total_cost", "C_T", Money, (rate * days).sum().round(2));
    let mut before = sheet.graph.number(0.0);
    for position in 0..months {
        let row = table.row(position);
        let month = row.result("month", "", Month, calendar.start.end_of_month(position as f64));
        let worked = row.step(
            "days_worked",
            "w",
            Count,
            calendar.start.working_days_to(month, calendar.weekend, calendar.holidays),
        );
        let so_far = row.result("cumulative_cost", "S", Money, spent([first, days, rate], worked));
        let monthly = row.result("monthly_cost", "C", Money, (so_far - before).round(2));
        for (key, amount) in [("share", monthly), ("cumulative_share", so_far)] {
            row.result(key, "", Fraction, total.equals(0.0).then(0.0, amount / total));
        }
        before = so_far;
        if position + 1 == months {
            sheet.rebuild_if(finish.above(month), "beyond_cash_flow");
        }
    }
    let peak = sheet.step("peak_cost", "C_max", Money, table.column("monthly_cost").largest());
    sheet.conclude("cash_conclusion", &[("total", total), ("peak", peak)]);
    CashFlow { tasks, months: table, total }
}
