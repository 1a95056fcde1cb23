//! The alternatives next to the best: the runners-up, and the cheaper ones that were rejected.

use super::findings::Alternative;
use crate::{
    engine::{Sheet, Steps, TableRef},
    formula::Expr,
    units::Quantity::*,
};

const DESIGN: [&str; 5] = ["nominal_size", "wall_thickness", "inlet_temperature", "steam_pressure", "total_cost"];
const RUNNERS_UP: usize = 4;
/// The conclusion describes this many of those that were rejected.
const MOST_DESCRIBED: usize = 3;

/// The rows of the table of alternatives, by their cost.
pub struct Ranking<'s, 'g> {
    table: TableRef<'s, 'g>,
    /// The cells of each column of `DESIGN`.
    design: [Vec<Expr<'g>>; 5],
    /// Those that cost less than the best, and are not feasible.
    cheaper: Vec<usize>,
    /// The best and the runners-up.
    feasible: Vec<usize>,
}

impl<'s, 'g> Ranking<'s, 'g> {
    pub fn of(table: TableRef<'s, 'g>, alternatives: &[Alternative]) -> Self {
        let (design, costs) = (DESIGN.map(|key| table.cells(key)), table.cells("total_cost"));
        let mut order: Vec<usize> = (0..costs.len()).collect();
        order.sort_by(|a, b| costs[*a].number().total_cmp(&costs[*b].number()));
        let is_feasible = |row: &usize| alternatives[*row].fault.is_none();
        let has_feasible = order.iter().any(is_feasible);
        let cheaper: Vec<_> =
            order.iter().copied().take_while(|row| !is_feasible(row)).filter(|_| has_feasible).collect();
        let feasible: Vec<_> = order.iter().copied().filter(is_feasible).take(1 + RUNNERS_UP).collect();
        Self { table, design, cheaper, feasible }
    }

    /// The share by which a cost exceeds the best's.
    fn extra(sheet: &Sheet<'g>, cost: Expr<'g>) -> Expr<'g> {
        cost / sheet.find_result("best_total_cost").unwrap_or(cost) - 1.0
    }

    pub fn list_runners_up(&self, sheet: &Sheet<'g>) {
        let (table, design, feasible) = (self.table, &self.design, &self.feasible);
        for (row, rank) in table.cells("rank_value").into_iter().enumerate() {
            // The row's number parts equal costs.
            table.row(row).bookkeeping("order", "y_o", Money, rank * (1.0 + row as f64 * 1e-12));
        }
        let runners = sheet.table("runners_up", "runners_up", feasible.len().saturating_sub(1));
        runners.skip_worked_row();
        for place in 1..feasible.len() {
            let (line, orders) = (runners.row(place - 1), table.column("order"));
            let row = line.step("chosen_row", "i", Count, orders.nth_smallest(place + 1).position_in(orders));
            for (key, cells) in DESIGN.iter().zip(design) {
                line.result(key, cells[0].symbol(), cells[0].quantity(), table.column(key).item(row));
            }
            line.result("extra_cost", "ΔC", Fraction, Self::extra(sheet, line.get("total_cost")));
        }
    }

    pub fn list_rejected(&self, sheet: &Sheet<'g>) {
        let (cheaper, costs) = (&self.cheaper, self.table.cells("total_cost"));
        let rejected = sheet.table("", "cheaper_rejected", cheaper.len());
        rejected.skip_worked_row();
        for (position, &row) in cheaper.iter().enumerate() {
            let line = rejected.row(position);
            DESIGN.iter().zip(&self.design).for_each(|(key, cells)| _ = line.copy(key, cells[row]));
            line.result("extra_cost", "ΔC", Fraction, Self::extra(sheet, costs[row]));
            line.show("reason", self.table.row(row).get("reason"));
        }
    }

    /// The rows that are listed here, and so worth splitting the cost of.
    pub fn listed(&self) -> impl Iterator<Item = usize> {
        self.cheaper.iter().take(MOST_DESCRIBED).chain(&self.feasible).copied()
    }

    pub fn conclude(&self, sheet: &Sheet<'g>) {
        let described = |row: usize| DESIGN.into_iter().zip(&self.design).map(move |(key, cells)| (key, cells[row]));
        self.feasible
            .get(1)
            .inspect(|row| sheet.conclude("runner_up_conclusion", &described(**row).collect::<Vec<_>>()));
        for &row in self.cheaper.iter().take(MOST_DESCRIBED) {
            let reason = ("reason", self.table.row(row).get("reason"));
            sheet.conclude("rejected_conclusion", &described(row).chain([reason]).collect::<Vec<_>>());
        }
    }
}
