//! The dates and floats of tasks, and of the summaries and phases that span them.

use super::{calendar::Calendar, outline::Outline, passes::Span};
use crate::{
    engine::{Row, Sheet, Steps, TableRef},
    formula::Expr,
    units::Quantity::*,
};

pub fn of_task<'g>(
    row: Row<'_, 'g>,
    calendar: Calendar<'g>,
    [early, late]: [Span<'g>; 2],
    not_before: Option<Expr<'g>>,
) {
    // A milestone is dated on the day whose end it marks, or on the day that it waits for.
    let mut first = (early.start + 1.0).min(early.finish).max(1.0);
    if let Some(allowed) = not_before.map(|date| calendar.days_before(date) + 1.0) {
        row.bookkeeping("first_allowed", "", Date, calendar.date(allowed));
        first = first.max(allowed);
    }
    let first = row.step("first_day", "n_1", Count, first);
    dated(
        row,
        [calendar.date(first), calendar.date(early.finish.max(first))],
        early.finish - early.start,
        late.start - early.start,
    );
    row.bookkeeping("latest_date", "", Date, calendar.date(late.finish.max(first)));
}

fn dated<'g>(row: Row<'_, 'g>, [start, finish]: [Expr<'g>; 2], days: Expr<'g>, float: Expr<'g>) {
    row.result("duration", "d", Count, days);
    row.result("start", "", Date, start);
    row.result("finish", "", Date, finish);
    let float = row.result("total_float", "TF", Count, float);
    row.result("critical", "", Flag, float.at_most(0.0));
}

/// Fills a row that spans some tasks, given in rising order.
pub fn spanning<'g>(
    sheet: &Sheet<'g>,
    row: Row<'_, 'g>,
    tasks: TableRef<'_, 'g>,
    inner: &[usize],
    calendar: Calendar<'g>,
) {
    let runs = |key| {
        inner
            .chunk_by(|a, b| a + 1 == *b)
            .map(move |run| sheet.graph.range(run.iter().map(|task| tasks.row(*task).get(key))))
    };
    let least = |key| runs(key).map(Expr::smallest).reduce(Expr::min).unwrap_or(calendar.start);
    let most = |key| runs(key).map(Expr::largest).reduce(Expr::max).unwrap_or(calendar.start);
    let start = row.step("early_start", "ES", Count, least("early_start"));
    let finish = row.step("early_finish", "EF", Count, most("early_finish"));
    row.step("first_day", "n_1", Count, least("first_day"));
    dated(row, [least("start"), most("finish")], finish - start, least("total_float"));
    row.bookkeeping("latest_date", "", Date, row.get("finish"));
}

/// From the last, so that each finds those inside it dated.
pub fn of_summaries<'g>(sheet: &Sheet<'g>, outline: &Outline, tasks: TableRef<'_, 'g>, calendar: Calendar<'g>) {
    for (at, inner) in outline.inner.iter().enumerate().rev().filter(|(_, inner)| !inner.is_empty()) {
        spanning(sheet, tasks.row(at), tasks, &Vec::from_iter(inner.clone()), calendar);
    }
}
