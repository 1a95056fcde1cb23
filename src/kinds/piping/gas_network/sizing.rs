//! The smallest pipe for each row that was left without one.
//!
//! Working back from the loads gives the potential that each node needs if the pipes to be sized lost nothing. Going
//! forward, each of those pipes may spend its share of what is to spare, by its length on the longest way ahead.

use std::collections::HashMap;

use super::{pipe::Pipe, tree::Tree};
use crate::{
    engine::{Sheet, Steps, TableRef},
    formula::Expr,
    physics::{
        friction::Wall,
        renouard::{Renouard, rough_friction, swept},
    },
    units::Quantity::*,
};

pub struct Sizer<'s, 'g> {
    sheet: &'s Sheet<'g>,
    renouard: Renouard<'g>,
    pipes: &'s [Pipe<'g>],
    table: TableRef<'s, 'g>,
    /// The sizes of each schedule that is asked for; under none, those of polyethylene.
    candidates: HashMap<Option<&'g str>, TableRef<'s, 'g>>,
}

impl<'s, 'g> Sizer<'s, 'g> {
    pub fn new(
        sheet: &'s Sheet<'g>,
        tree: &Tree,
        renouard: Renouard<'g>,
        pipes: &'s [Pipe<'g>],
        flows: &[Expr<'g>],
    ) -> Self {
        let [supply, drop] = sheet.given(["supply_pressure", "max_drop"]);
        let floor = sheet.step("floor_pressure", "p_f", PressureLevel, supply - drop * (supply - sheet.atmosphere));
        let table = sheet.working_table("sizing", pipes.len());
        let (mut needs, mut ways) = (vec![vec![renouard.potential(floor)]; pipes.len()], vec![Vec::new(); pipes.len()]);
        for (load, pipe) in sheet.inputs.rows("loads").iter().zip(&tree.load_pipes) {
            load.find("min_pressure").zip(*pipe).inspect(|(least, pipe)| needs[*pipe].push(renouard.potential(*least)));
        }
        for &at in tree.order.iter().rev() {
            let (row, Pipe { length, rise, bore, roughness, .. }) = (table.row(at), &pipes[at]);
            row.fixed("to", "", Text, tree.ends[at].1);
            // A climb is weighed at the supply's pressure and a descent is not counted on, which errs on the safe side.
            let climb = rise.map(|rise| renouard.climb(rise, supply).max(0.0));
            let climb = climb.map(|climb| renouard.potential(supply + climb) - renouard.potential(supply));
            let need = sheet.greatest(std::mem::take(&mut needs[at]));
            let need = row.result("needed_potential", "Φ", Number, climb.map_or(need, |climb| need + climb));
            let beyond = sheet.greatest(std::mem::take(&mut ways[at]));
            let way = row.result("way_ahead", "L_r", Length, if bore.is_some() { beyond } else { beyond + *length });
            if let Some(parent) = tree.parents[at] {
                let upstream = |bore| need + renouard.fall(&row, [*length, flows[at], bore], *roughness);
                needs[parent]
                    .push(bore.map_or(need, |bore| row.step("inlet_potential", "Φ_1", Number, upstream(bore))));
                ways[parent].push(way);
            }
        }
        Self { sheet, renouard, pipes, table, candidates: HashMap::new() }
    }

    /// The nominal size and bore of a pipe. With nothing to spare it is sized by velocity, and a check fails.
    pub fn size(&mut self, at: usize, inlet: Expr<'g>, flow: Expr<'g>) -> (Option<Expr<'g>>, Expr<'g>) {
        let (sheet, renouard, row, Pipe { length, opening, .. }) =
            (self.sheet, self.renouard, self.table.row(at), &self.pipes[at]);
        let potential = renouard.potential(inlet);
        let spare = (potential - row.get("needed_potential")).max(0.0) * *length / row.get("way_ahead");
        let spare = row.result("allowed_fall", "K_max", Number, spare);
        let for_drop = (renouard.smooth_fall(*length, flow) / spare).pow(sheet.graph.number(1.0) / 4.82);
        let mean = (inlet + renouard.pressure(potential - spare)) / 2.0;
        let for_velocity = (swept(flow, mean) / sheet.inputs.get("max_velocity").in_unit("m/s")).sqrt();
        let least = spare.above(0.0).then(for_drop, 0.0).max(for_velocity).with_unit("mm");
        let least = row.result("least_bore", "D_min", Diameter, least);
        let candidates = self.candidates(at);
        let diameters = candidates.column(if opening.is_some() { "outside_diameter" } else { "inside_diameter" });
        let position = match opening {
            Some(opening) => diameters.first_position_from(least / *opening),
            None => {
                let too_rough = (renouard.rough_fall(*length, flow) * candidates.column("rough_term")).above(spare);
                diameters.first_position_from(least).max(spare.above(0.0).then((too_rough * 1.0).sum() + 1.0, 1.0))
            }
        };
        let position =
            row.bookkeeping("chosen_row", "i", Count, position.min(candidates.cells("nominal_size").len() as f64));
        let chosen = |column: Expr<'g>| column.item(position).shown_as(sheet.text("next_size"), &[least]);
        (
            Some(chosen(candidates.column("nominal_size"))),
            opening.map_or(chosen(diameters), |opening| chosen(diameters) * opening),
        )
    }

    fn candidates(&mut self, at: usize) -> TableRef<'s, 'g> {
        let (sheet, roughness) = (self.sheet, self.pipes[at].roughness);
        let values = &sheet.inputs.rows("pipes")[at];
        let schedule = values.find("schedule").unwrap_or(sheet.inputs.get("schedule"));
        // Rows that share a list must go on sharing their schedule.
        values.find("schedule").inspect(|own| sheet.rebuild_if(own.join("").has_changed(), "other_sizes"));
        *self.candidates.entry(roughness.map(|_| values.text("schedule"))).or_insert_with(|| {
            let sizes = if roughness.is_some() { sheet.listed_sizes(schedule) } else { sheet.usual_sizes().into() };
            let table = sheet.working_table("candidates", sizes.len());
            table.skip_worked_row();
            for (position, size) in sizes.into_iter().enumerate() {
                let row = table.row(position);
                let size = row.result("nominal_size", "NPS", NominalSize, size);
                if let Some(roughness) = roughness {
                    let bore = row.result("inside_diameter", "D", Diameter, sheet.listed_bore(size, schedule));
                    let term = rough_friction(Wall { bore, roughness }) / bore.in_unit("mm").pow(5.0);
                    row.result("rough_term", "u", Number, term);
                } else {
                    row.result("outside_diameter", "D_o", Diameter, sheet.listed_outside(size));
                }
            }
            table
        })
    }
}
