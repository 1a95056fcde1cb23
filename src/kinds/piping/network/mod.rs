//! What looped networks of any fluid share: their loops, the flows that balance them, and their drawing.

mod balance;
pub mod diagram;
mod layout;
mod solve;
mod topology;
mod unrolled;

use super::elements;
use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtMost},
    language::Texts,
    units::Quantity::{self, *},
};
pub use balance::{Link, Network, Node, magnitude};
pub use topology::{Topology, list};

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

/// Up to these, the memoir solves the network itself.
const MOST_LIVE_LOOPS: usize = 25;
const MOST_LIVE_LINKS: usize = 120;
/// The solver's time grows as the cube of the loops.
const MOST_LOOPS: usize = 1500;

impl<'g> Network<'g> {
    /// The flow that closes each loop: live in a small network, and fixed in a large one.
    pub fn loop_flows(&self, sheet: &Sheet<'g>, quantity: Quantity) -> Outcome<Vec<Expr<'g>>> {
        let loops = self.topology.chords.len();
        if loops > MOST_LOOPS {
            return sheet.stop(sheet.inputs.place(""), "too_many_loops", &MOST_LOOPS.to_string());
        }
        let (solution, table) = (solve::loop_flows(self), sheet.helper_table("loop_flows", loops));
        let rows = solution.into_iter().enumerate().map(|(at, flow)| (table.row(at), flow));
        if loops > MOST_LIVE_LOOPS || self.links.len() > MOST_LIVE_LINKS {
            (loops > 0).then(|| sheet.warn("fixed_flows"));
            return Ok(rows.map(|(row, flow)| row.searched("flow", "Q_m", quantity, flow.into())).collect());
        }
        let start = rows.map(|(row, flow)| row.fixed("first_flow", "Q_0", quantity, flow)).collect();
        Ok(unrolled::improve(sheet, self, start, quantity))
    }
}

/// Checks what the loops leave unbalanced. If the memoir cannot balance what is typed over, it asks for a new build.
pub fn check_balance<'g>(sheet: &Sheet<'g>, imbalances: Vec<Expr<'g>>, quantity: Quantity, tolerance: Expr<'g>) {
    let table = sheet.working_table("imbalances", imbalances.len());
    table.skip_worked_row();
    let count = imbalances.len();
    for (position, imbalance) in imbalances.into_iter().enumerate() {
        table.row(position).result("imbalance", "e_i", quantity, imbalance.abs());
    }
    let worst = if count == 0 { 0.0 * tolerance } else { table.column("imbalance").largest() };
    let worst = ((worst / tolerance).round(3) * tolerance).shown_as(sheet.text("of_all_loops"), &[]);
    let worst = sheet.step("worst_imbalance", "e", quantity, worst);
    sheet.step("loop_count", "n", Count, sheet.graph.number(count as f64));
    sheet.check("converged", worst, AtMost, tolerance);
    if worst.at_most(tolerance).is_true() {
        sheet.rebuild_if(worst.above(tolerance), "unbalanced");
    } else {
        sheet.conclude("not_balanced", &[]);
    }
}
