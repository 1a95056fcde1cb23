//! A schedule by the critical path method, in working days, with its Gantt chart and cash flow.

mod calendar;
mod cash_flow;
mod chart;
mod costs;
mod dates;
mod habits;
mod network;
mod outline;
mod passes;
mod valued;

use crate::{
    engine::{Calculation, Outcome, Sheet, Steps, TableRef},
    input::{Field, Form, TableForm},
    language::Texts,
    units::Quantity::*,
};
use calendar::Calendar;
use network::Network;
use outline::Outline;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&super::TEXTS]);

const TASK: &[Field] = &[
    Field::text("id"),
    Field::text("name"),
    Field::text("phase").optional(),
    Field::new("working_days", "d", Count).between(0.0, 10_000.0),
    Field::text("predecessors").optional(),
    Field::new("cost", "C", Money).at_least(0.0).optional(),
    Field::text("budget_group").instead_of("cost"),
    Field::new("not_before", "", Date).optional(),
    Field::new("level", "", Count).between(0.0, 100.0).optional(),
];

pub static SCHEDULE: Calculation = Calculation {
    form: Form {
        key: "schedule",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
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
    habits: Some(habits::arrange),
    run,
};

/// The conclusion names the critical tasks if they are no more than this.
const MOST_NAMED: usize = 30;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (tasks, calendar) = (sheet.inputs.rows("tasks"), Calendar::of(sheet));
    let (network, outline) = (Network::read(sheet, tasks)?, Outline::of(sheet));
    outline.ensure_unlinked(sheet, &network)?;
    sheet.chapter.borrow_mut().is_commercial = true;
    sheet.section("critical_path");
    let table = sheet.table("tasks", "dates", tasks.len());
    let leaves: Vec<_> = network.order.iter().copied().filter(|task| !outline.is_summary(*task)).collect();
    for (at, task) in tasks.iter().enumerate() {
        ["id", "name"].into_iter().for_each(|key| _ = table.row(at).show(key, task.get(key)));
        outline.is_summary(at).then(|| table.row(at).bookkeeping("own_finish", "", Count, sheet.graph.number(0.0)));
    }
    let early = passes::forward(sheet, &network, &leaves, table, calendar);
    let length = sheet.result("working_days", "N", Count, table.column("own_finish").largest());
    let late = passes::backward(sheet, &network, &leaves, table, length);

    leaves
        .iter()
        .for_each(|&at| dates::of_task(table.row(at), calendar, [early[at], late[at]], tasks[at].find("not_before")));
    dates::of_summaries(sheet, &outline, table, calendar);
    let finish = sheet.result("finish_date", "", Date, table.column("finish").largest());
    sheet.ensure_values()?;
    sheet.conclude("conclusion", &[("start", calendar.start), ("days", length), ("finish", finish)]);
    name_critical_tasks(sheet, &leaves, table);
    let costs = costs::of_tasks(sheet, &outline, table)?;
    chart::add(sheet, &network, &outline, table, &costs);
    if costs.iter().any(Option::is_some) {
        valued::add(sheet, &cash_flow::by_month(sheet, table, calendar, finish, &costs), &costs);
    }
    sheet.highlight(&["working_days", "finish_date", "total_cost"]);
    Ok(())
}

fn name_critical_tasks(sheet: &Sheet, order: &[usize], table: TableRef) {
    let is_critical = |task: &&usize| table.row(**task).get("critical").is_true();
    let ids = order.iter().filter(is_critical).map(|task| sheet.inputs.rows("tasks")[*task].text("id"));
    let critical: Vec<_> = ids.take(MOST_NAMED + 1).collect();
    if critical.len() <= MOST_NAMED {
        sheet.conclude("critical_conclusion", &[("tasks", sheet.graph.define("", Text, critical.join(", ").as_str()))]);
    }
}
