//! A schedule by the critical path method, in working days, with its Gantt chart and cash flow.

mod habits;
mod network;

use super::{
    Calculation, Export, TERMS, name_key,
    sheet::{Outcome, Sheet, Steps},
    table::TableRef,
};
use crate::{
    document::{Bars, Block, Gantt, GanttLink, GanttTask},
    formula::{Expr, Operand},
    input::{Dialect, Field, Form, TableForm},
    language::Texts,
    units::Quantity::*,
};
use network::{Link, Network};

static TEXTS: Texts = Texts::new(include_str!("schedule.toml"), &[&TERMS]);
static DIALECT: Dialect = Dialect::arranged(&[include_str!("schedule.words.toml")], habits::arrange);

const TASK: &[Field] = &[
    Field::text("id"),
    Field::text("name"),
    Field::text("phase").optional(),
    Field::new("working_days", "d", Count).between(0.0, 10_000.0),
    Field::text("predecessors").optional(),
    Field::new("cost", "C", Money).at_least(0.0).optional(),
    Field::text("budget_group").instead_of("cost"),
];

pub static SCHEDULE: Calculation = Calculation {
    form: Form {
        key: "schedule",
        texts: &TEXTS,
        dialect: &DIALECT,
        fields: &[(
            "calendar",
            &[
                Field::new("start_date", "", Date),
                Field::new("days_per_week", "", Count).between(1.0, 7.0).default("5"),
                Field::link("budget", "budget").optional(),
            ],
        )],
        tables: &[
            TableForm { key: "holidays", required: false, columns: &[&[Field::new("date", "", Date)]] },
            TableForm { key: "tasks", required: true, columns: &[TASK] },
        ],
    },
    run,
};

/// The conclusion names the critical tasks if they are no more than this.
const MOST_NAMED: usize = 30;

/// The working calendar.
#[derive(Clone, Copy)]
struct Calendar<'g> {
    start: Expr<'g>,
    weekend: Expr<'g>,
    holidays: Option<Expr<'g>>,
}

impl<'g> Calendar<'g> {
    /// The date of a working day, counted from one.
    fn date(self, day: Expr<'g>) -> Expr<'g> {
        (self.start - 1.0).working_day(day, self.weekend, self.holidays)
    }
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, graph, tasks) = (&sheet.inputs, sheet.graph, sheet.inputs.rows("tasks"));
    let Network { order, before, after } = Network::read(sheet, tasks)?;
    let days = inputs.get("days_per_week");
    let calendar = Calendar {
        start: inputs.get("start_date"),
        weekend: "0".expr(graph).repeat(days).join("1".expr(graph).repeat(7.0 - days)),
        holidays: (!inputs.rows("holidays").is_empty()).then(|| sheet.input_table("holidays").column("date")),
    };
    sheet.section("critical_path");
    let table = sheet.table("tasks", "dates", tasks.len());
    let duration = |task: usize| tasks[task].get("working_days");
    let links = before.iter().map(Vec::len).sum();
    let zero = graph.number(0.0);

    // Each link has a row in each pass, so that a task's bound is the extreme of one range.
    let pass = |key| (links > 0).then(|| sheet.working_table(key, links));
    let bounds = |pass: Option<TableRef<'_, '_>>, next: &mut usize, link: &Link| {
        *next += 1;
        pass.inspect(|pass| {
            pass.row(*next - 1).fixed("predecessor", "", Text, tasks[link.from].text("id"));
            pass.row(*next - 1).fixed("successor", "", Text, tasks[link.to].text("id"));
        });
        *next - 1
    };
    let (forward, mut next, mut early) = (pass("forward_pass"), 0, vec![(zero, zero); tasks.len()]);
    for &task in &order {
        let limits = before[task].iter().filter_map(|link| {
            let from = if link.from_finish { early[link.from].1 } else { early[link.from].0 } + link.lag;
            let row = forward?.row(bounds(forward, &mut next, link));
            Some(row.result("early_start", "ES_v", Count, if link.to_finish { from - duration(task) } else { from }))
        });
        let start = if before[task].is_empty() { zero } else { graph.range(limits).largest().max(0.0) };
        let start = table.row(task).step("early_start", "ES", Count, start);
        early[task] = (start, table.row(task).step("early_finish", "EF", Count, start + duration(task)));
    }
    let length = sheet.result("working_days", "N", Count, table.column("early_finish").largest());
    let (backward, mut next, mut late) = (pass("backward_pass"), 0, vec![(zero, zero); tasks.len()]);
    for &task in order.iter().rev() {
        let limits = after[task].iter().filter_map(|link| {
            let to = if link.to_finish { late[link.to].1 } else { late[link.to].0 } - link.lag;
            let row = backward?.row(bounds(backward, &mut next, link));
            Some(row.result("late_finish", "LF_v", Count, if link.from_finish { to } else { to + duration(task) }))
        });
        let finish = if after[task].is_empty() { length } else { graph.range(limits).smallest().min(length) };
        let finish = table.row(task).step("late_finish", "LF", Count, finish);
        late[task] = (table.row(task).step("late_start", "LS", Count, finish - duration(task)), finish);
    }
    let finish_date = sheet.result("finish_date", "", Date, calendar.date(length.max(1.0)));

    let bar = |(task, values): (usize, &super::inputs::Values<'_>)| {
        let (row, (start, finish)) = (table.row(task), early[task]);
        row.show("id", tasks[task].get("id"));
        row.show("name", tasks[task].get("name"));
        // A milestone is dated on the day whose end it marks.
        let first = row.step("first_day", "n_1", Count, (start + 1.0).min(finish).max(1.0));
        let [start_date, finish_date] = [("start", first), ("finish", finish.max(1.0))]
            .map(|(key, day)| row.result(key, "", Date, calendar.date(day)));
        let float = row.result("total_float", "TF", Count, late[task].0 - start);
        GanttTask {
            name: values.get("name").cell(),
            phase: values.text("phase").into(),
            links: before[task]
                .iter()
                .map(|&Link { from, from_finish, to_finish, .. }| GanttLink { from, from_finish, to_finish })
                .collect(),
            duration: duration(task).cell(),
            float: float.cell(),
            critical: row.result("critical", "", Flag, float.at_most(0.0)).cell(),
            start: start_date.cell(),
            finish: finish_date.cell(),
            late_finish: row.bookkeeping("latest_date", "", Date, calendar.date(late[task].1.max(1.0))).cell(),
        }
    };
    let bars = tasks.iter().enumerate().map(bar).collect();
    sheet.add(Block::Gantt(Gantt { title: sheet.text("gantt"), tasks: bars }));
    sheet.ensure_values()?;
    sheet.conclude("conclusion", &[("start", calendar.start), ("days", length), ("finish", finish_date)]);
    let is_critical = |task: &usize| table.row(*task).get("critical").is_true();
    let critical: Vec<_> =
        order.iter().copied().filter(is_critical).map(|task| tasks[task].text("id")).take(MOST_NAMED + 1).collect();
    if critical.len() <= MOST_NAMED {
        sheet.conclude("critical_conclusion", &[("tasks", graph.define("", Text, critical.join(", ").as_str()))]);
    }
    let costs = costs(sheet, table)?;
    if costs.iter().any(Option::is_some) {
        cash_flow(sheet, table, calendar, finish_date, &costs);
    }
    sheet.highlight(&["working_days", "finish_date", "total_cost"]);
    Ok(())
}

/// Each task's cost: its own, or its share by working days of a group of the budget.
fn costs<'g>(sheet: &Sheet<'g>, table: TableRef<'_, 'g>) -> Outcome<Vec<Option<Expr<'g>>>> {
    let tasks = sheet.inputs.rows("tasks");
    let mut costs: Vec<_> = tasks.iter().map(|task| task.find("cost")).collect();
    let groups = if let Some(Export::Budget(groups)) = sheet.links.get("budget") { &groups[..] } else { &[] };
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
    for ((name, amount), sharers) in groups.iter().zip(sharers) {
        let paid = |task: &usize| tasks[*task].get("working_days").max(1.0);
        let days = sheet.total(sharers.iter().map(paid).collect());
        for task in &sharers {
            costs[*task] = Some(table.row(*task).result("cost", "C", Money, *amount * paid(task) / days));
        }
        if sharers.is_empty() {
            sheet.warn_about("unspent_group", name);
        }
    }
    Ok(costs)
}

/// Spreads each task's cost evenly over its working days, and totals it by month.
fn cash_flow<'g>(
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
            sheet.warn_if(finish.above(month), "beyond_cash_flow");
        }
    }
    let total = sheet.result("total_cost", "C_T", Money, (rate * days).sum().round(2));
    let peak = sheet.step("peak_cost", "C_max", Money, table.column("monthly_cost").largest());
    sheet.conclude("cash_conclusion", &[("total", total), ("peak", peak)]);
    let line = Some((sheet.text("cumulative_cost"), line));
    sheet.add(Block::Bars(Bars { title: sheet.text("cash_flow"), label: sheet.text("monthly_cost"), bars, line }));
}
