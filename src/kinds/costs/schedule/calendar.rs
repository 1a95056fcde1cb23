//! Working days as dates.

use crate::{
    engine::Sheet,
    formula::{Expr, Operand},
};

/// The working calendar.
#[derive(Clone, Copy)]
pub struct Calendar<'g> {
    pub start: Expr<'g>,
    pub weekend: Expr<'g>,
    pub holidays: Option<Expr<'g>>,
}

impl<'g> Calendar<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Self {
        let (inputs, graph) = (&sheet.inputs, sheet.graph);
        let days = inputs.get("days_per_week");
        Self {
            start: inputs.get("start_date"),
            weekend: "0".expr(graph).repeat(days).join("1".expr(graph).repeat(7.0 - days)),
            holidays: (!inputs.rows("holidays").is_empty()).then(|| sheet.input_table("holidays").column("date")),
        }
    }

    /// The working days from the start that end before a date.
    pub fn days_before(self, date: Expr<'g>) -> Expr<'g> {
        date.above(self.start).then(self.start.working_days_to(date - 1.0, self.weekend, self.holidays), 0.0)
    }

    /// The date of a working day, counted from one.
    pub fn date(self, day: Expr<'g>) -> Expr<'g> {
        (self.start - 1.0).working_day(day, self.weekend, self.holidays)
    }
}
