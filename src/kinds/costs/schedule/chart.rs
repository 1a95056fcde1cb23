//! The Gantt chart and the table of tasks, in the order of their outline.

use indexmap::IndexMap;

use super::{
    calendar::Calendar,
    dates,
    network::{Link, Network},
    outline::Outline,
};
use crate::{
    document::{Block, Card, Entry, Gantt, GanttLink, GanttTask, Weight, WorkingWeek},
    engine::{Row, Sheet, TableRef},
    formula::Expr,
    units::Quantity::Text,
};

/// A line of the outline: a task by its row, or a phase.
struct Listed<'s, 'g> {
    task: Option<usize>,
    row: Row<'s, 'g>,
    depth: usize,
}

/// A list without summaries of its own has one for each phase.
fn in_order<'s, 'g>(sheet: &'s Sheet<'g>, outline: &Outline, table: TableRef<'s, 'g>) -> Vec<Listed<'s, 'g>> {
    let (tasks, mut phases) = (sheet.inputs.rows("tasks"), IndexMap::from([("", Vec::new())]));
    let is_flat = outline.depths.iter().all(|depth| *depth == 0);
    tasks.iter().enumerate().for_each(|(at, task)| {
        phases.entry(if is_flat { task.text("phase").trim() } else { "" }).or_default().push(at)
    });
    let (spans, mut listed) = (sheet.helper_table("phases", phases.len() - 1), Vec::new());
    for (at, (name, inner)) in phases.into_iter().enumerate() {
        if let Some(row) = at.checked_sub(1).map(|at| spans.row(at)) {
            row.fixed("name", "", Text, name);
            dates::spanning(sheet, row, table, &inner, Calendar::of(sheet));
            listed.push(Listed { task: None, row, depth: 0 });
        }
        listed.extend(inner.into_iter().map(|task| Listed {
            task: Some(task),
            row: table.row(task),
            depth: outline.depths[task] + usize::from(at > 0),
        }));
    }
    listed
}

pub fn add<'s, 'g>(
    sheet: &'s Sheet<'g>,
    network: &Network,
    outline: &Outline,
    table: TableRef<'s, 'g>,
    costs: &[Option<Expr<'g>>],
) {
    let (listed, inputs) = (in_order(sheet, outline, table), &sheet.inputs);
    let (mut positions, mut card, mut tasks) = (vec![0; costs.len()], Card::default(), Vec::new());
    listed
        .iter()
        .enumerate()
        .for_each(|(position, it)| it.task.into_iter().for_each(|task| positions[task] = position));
    for Listed { task, row, depth } in listed {
        let (typed, is_summary) =
            (task.map(|at| &inputs.rows("tasks")[at]), task.is_none_or(|at| outline.is_summary(at)));
        let [name, duration, start, finish, float, critical, latest] =
            ["name", "duration", "start", "finish", "total_float", "critical", "latest_date"].map(|key| row.get(key));
        let (given, cost) = (|key| typed.and_then(|typed| typed.find(key)), task.and_then(|at| costs[at]));
        let days = if duration.number() == 0.0 && !is_summary {
            sheet.text("milestone").into()
        } else {
            Entry::from(duration)
        };
        let own = |cell: Expr| Entry::from((!is_summary).then_some(cell));
        let entries = [
            given("id").into(),
            name.into(),
            days,
            given("predecessors").into(),
            start.into(),
            finish.into(),
            own(float),
            own(critical),
        ];
        card.add(if is_summary { Weight::Heading } else { Weight::Plain }, entries);
        let link = |&Link { from, from_finish, to_finish, lag, .. }: &Link| GanttLink {
            from: positions[from],
            from_finish,
            to_finish,
            lag,
        };
        tasks.push(GanttTask {
            id: typed.map_or("", |typed| typed.text("id")).into(),
            name: name.cell(),
            depth,
            is_summary,
            cost: cost.map(Expr::cell),
            not_before: row.find("first_allowed").map(Expr::cell),
            links: task.iter().flat_map(|at| &network.before[*at]).map(link).collect(),
            duration: duration.cell(),
            float: float.cell(),
            critical: critical.cell(),
            start: start.cell(),
            finish: finish.cell(),
            late_finish: latest.cell(),
        });
    }
    let ([start, days], holidays) =
        (sheet.given(["start_date", "days_per_week"]), sheet.input_table("holidays").cells("date"));
    let mut calendar = sheet.say("works", &[("days", days)]);
    if !holidays.is_empty() {
        calendar += &format!(
            " {}: {}.",
            sheet.text("holidays"),
            holidays.iter().map(|date| sheet.show(*date)).collect::<Vec<_>>().join(", ")
        );
    }
    card.below.push(vec![calendar.into()]);
    let week = WorkingWeek {
        start: start.cell(),
        days: days.cell(),
        holidays: holidays.into_iter().map(Expr::cell).collect(),
    };
    sheet.section("gantt");
    sheet.add(Block::Gantt(Gantt { title: sheet.text("gantt"), tasks, week }));
    sheet.statement(
        "dates",
        &["id", "name", "days", "predecessors", "start", "finish", "total_float", "critical"],
        vec![card],
        false,
    );
}
