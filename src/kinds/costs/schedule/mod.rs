//! A schedule by the critical path method, in working days, with its Gantt chart and cash flow.

mod calendar;
mod cash_flow;
mod habits;
mod network;
mod passes;

use crate::{
    document::{Block, Gantt, GanttLink, GanttTask},
    engine::{Calculation, Outcome, Row, Sheet, Steps, TableRef, Values},
    input::{Field, Form, TableForm},
    kinds::terms::TERMS,
    language::Texts,
    units::Quantity::*,
};
use calendar::Calendar;
use network::{Link, Network};
use passes::Span;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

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
    let tasks = sheet.inputs.rows("tasks");
    let (network, calendar) = (Network::read(sheet, tasks)?, Calendar::of(sheet));
    sheet.section("critical_path");
    let table = sheet.table("tasks", "dates", tasks.len());
    let early = passes::forward(sheet, &network, table);
    let length = sheet.result("working_days", "N", Count, table.column("early_finish").largest());
    let late = passes::backward(sheet, &network, table, length);
    let finish = sheet.result("finish_date", "", Date, calendar.date(length.max(1.0)));

    let bar = |at: usize| dated(table.row(at), &tasks[at], &network.before[at], calendar, [early[at], late[at]]);
    sheet.add(Block::Gantt(Gantt { title: sheet.text("gantt"), tasks: (0..tasks.len()).map(bar).collect() }));
    sheet.ensure_values()?;
    sheet.conclude("conclusion", &[("start", calendar.start), ("days", length), ("finish", finish)]);
    name_critical_tasks(sheet, &network, table);
    cash_flow::add(sheet, table, calendar, finish)?;
    sheet.highlight(&["working_days", "finish_date", "total_cost"]);
    Ok(())
}

/// Fills a task's row with its dates and its float, and returns its bar.
fn dated<'g>(
    row: Row<'_, 'g>,
    task: &Values<'g>,
    links: &[Link],
    calendar: Calendar<'g>,
    [early, late]: [Span<'g>; 2],
) -> GanttTask {
    row.show("id", task.get("id"));
    row.show("name", task.get("name"));
    // A milestone is dated on the day whose end it marks.
    let first = row.step("first_day", "n_1", Count, (early.start + 1.0).min(early.finish).max(1.0));
    let [start, finish] = [("start", first), ("finish", early.finish.max(1.0))]
        .map(|(key, day)| row.result(key, "", Date, calendar.date(day)));
    let float = row.result("total_float", "TF", Count, late.start - early.start);
    GanttTask {
        name: task.get("name").cell(),
        phase: task.text("phase").into(),
        links: links
            .iter()
            .map(|&Link { from, from_finish, to_finish, .. }| GanttLink { from, from_finish, to_finish })
            .collect(),
        duration: task.get("working_days").cell(),
        float: float.cell(),
        critical: row.result("critical", "", Flag, float.at_most(0.0)).cell(),
        start: start.cell(),
        finish: finish.cell(),
        late_finish: row.bookkeeping("latest_date", "", Date, calendar.date(late.finish.max(1.0))).cell(),
    }
}

fn name_critical_tasks(sheet: &Sheet, network: &Network, table: TableRef) {
    let is_critical = |task: &&usize| table.row(**task).get("critical").is_true();
    let ids = network.order.iter().filter(is_critical).map(|task| sheet.inputs.rows("tasks")[*task].text("id"));
    let critical: Vec<_> = ids.take(MOST_NAMED + 1).collect();
    if critical.len() <= MOST_NAMED {
        sheet.conclude("critical_conclusion", &[("tasks", sheet.graph.define("", Text, critical.join(", ").as_str()))]);
    }
}
