//! The forward and backward passes of the critical path method, in working days from day 0.
//!
//! Each link has a row in each pass, so that a task's bound is the extreme of one range.

use super::{
    calendar::Calendar,
    network::{Link, Network},
};
use crate::{
    engine::{Row, Sheet, Steps, TableRef, Values},
    formula::Expr,
    units::Quantity::*,
};

/// When a task starts and finishes.
#[derive(Clone, Copy)]
pub struct Span<'g> {
    pub start: Expr<'g>,
    pub finish: Expr<'g>,
}

/// The working table of one pass, filled a link at a time.
struct Pass<'s, 'g> {
    table: TableRef<'s, 'g>,
    tasks: &'s [Values<'g>],
    filled: usize,
}

impl<'s, 'g> Pass<'s, 'g> {
    fn new(sheet: &'s Sheet<'g>, key: &'static str, network: &Network) -> Self {
        let table = sheet.working_table(key, network.before.iter().map(Vec::len).sum());
        Self { table, tasks: sheet.inputs.rows("tasks"), filled: 0 }
    }

    fn row(&mut self, link: &Link) -> Row<'s, 'g> {
        let row = self.table.row(self.filled);
        self.filled += 1;
        row.fixed("predecessor", "", Text, self.tasks[link.from].text("id"));
        row.fixed("successor", "", Text, self.tasks[link.to].text("id"));
        row
    }
}

/// The earliest that each task can be.
pub fn forward<'g>(
    sheet: &Sheet<'g>,
    network: &Network,
    order: &[usize],
    table: TableRef<'_, 'g>,
    calendar: Calendar<'g>,
) -> Vec<Span<'g>> {
    let (tasks, zero) = (sheet.inputs.rows("tasks"), sheet.graph.number(0.0));
    let (mut pass, mut early) =
        (Pass::new(sheet, "forward_pass", network), vec![Span { start: zero, finish: zero }; tasks.len()]);
    for &task in order {
        let (duration, links) = (tasks[task].get("working_days"), &network.before[task]);
        let limits = links.iter().map(|link| {
            let from = if link.from_finish { early[link.from].finish } else { early[link.from].start } + link.lag;
            pass.row(link).result("early_start", "ES_v", Count, if link.to_finish { from - duration } else { from })
        });
        let start = if links.is_empty() { zero } else { sheet.graph.range(limits).largest().max(0.0) };
        let start = tasks[task].find("not_before").map_or(start, |date| start.max(calendar.days_before(date)));
        let start = table.row(task).step("early_start", "ES", Count, start);
        early[task] = Span { start, finish: table.row(task).step("early_finish", "EF", Count, start + duration) };
        table.row(task).bookkeeping("own_finish", "", Count, early[task].finish);
    }
    early
}

/// The latest that each task can be, for the whole to take `length`.
pub fn backward<'g>(
    sheet: &Sheet<'g>,
    network: &Network,
    order: &[usize],
    table: TableRef<'_, 'g>,
    length: Expr<'g>,
) -> Vec<Span<'g>> {
    let tasks = sheet.inputs.rows("tasks");
    let (mut pass, mut late) =
        (Pass::new(sheet, "backward_pass", network), vec![Span { start: length, finish: length }; tasks.len()]);
    for &task in order.iter().rev() {
        let (duration, links) = (tasks[task].get("working_days"), &network.after[task]);
        let limits = links.iter().map(|link| {
            let to = if link.to_finish { late[link.to].finish } else { late[link.to].start } - link.lag;
            pass.row(link).result("late_finish", "LF_v", Count, if link.from_finish { to } else { to + duration })
        });
        let finish = if links.is_empty() { length } else { sheet.graph.range(limits).smallest().min(length) };
        let finish = table.row(task).step("late_finish", "LF", Count, finish);
        late[task] = Span { start: table.row(task).step("late_start", "LS", Count, finish - duration), finish };
    }
    late
}
