//! The smallest pipe for each row that was left without one.
//!
//! Working back from the loads gives the potential that each node needs if the pipes to be sized lost nothing. Going
//! forward, each of those pipes may spend its share of what is to spare, by its length on the longest way ahead.

use std::collections::HashMap;

use super::tree::Tree;
use crate::{
    engine::{Sheet, Steps, TableRef},
    formula::Expr,
    physics::renouard::{Renouard, swept},
    units::Quantity::*,
};

pub struct Sizer<'s, 'g> {
    sheet: &'s Sheet<'g>,
    renouard: Renouard<'g>,
    table: TableRef<'s, 'g>,
    /// The sizes and bores of each schedule that is asked for.
    candidates: HashMap<&'g str, [Expr<'g>; 2]>,
}

impl<'s, 'g> Sizer<'s, 'g> {
    /// `bores` has none for the pipes to be sized.
    pub fn new(
        sheet: &'s Sheet<'g>,
        tree: &Tree,
        renouard: Renouard<'g>,
        flows: &[Expr<'g>],
        bores: &[Option<Expr<'g>>],
    ) -> Self {
        let (pipes, [supply, drop]) = (sheet.inputs.rows("pipes"), sheet.given(["supply_pressure", "max_drop"]));
        let floor = sheet.step("floor_pressure", "p_f", PressureLevel, supply - drop * (supply - sheet.atmosphere));
        let table = sheet.working_table("sizing", pipes.len());
        let (mut needs, mut ways) = (vec![vec![renouard.potential(floor)]; pipes.len()], vec![Vec::new(); pipes.len()]);
        for (load, pipe) in sheet.inputs.rows("loads").iter().zip(&tree.load_pipes) {
            load.find("min_pressure").zip(*pipe).inspect(|(least, pipe)| needs[*pipe].push(renouard.potential(*least)));
        }
        for &pipe in tree.order.iter().rev() {
            let (row, length) = (table.row(pipe), pipes[pipe].get("length"));
            row.fixed("to", "", Text, tree.ends[pipe].1);
            let need = row.result("needed_potential", "Φ", Number, sheet.greatest(std::mem::take(&mut needs[pipe])));
            let beyond = sheet.greatest(std::mem::take(&mut ways[pipe]));
            let way =
                row.result("way_ahead", "L_r", Length, if bores[pipe].is_some() { beyond } else { beyond + length });
            if let Some(parent) = tree.parents[pipe] {
                needs[parent].push(bores[pipe].map_or(need, |bore| need + renouard.fall(length, flows[pipe], bore)));
                ways[parent].push(way);
            }
        }
        Self { sheet, renouard, table, candidates: HashMap::new() }
    }

    /// The nominal size and bore of a pipe. With nothing to spare it is sized by velocity, and a check fails.
    pub fn size(&mut self, pipe: usize, inlet: Expr<'g>, flow: Expr<'g>) -> (Option<Expr<'g>>, Expr<'g>) {
        let (sheet, renouard, row) = (self.sheet, self.renouard, self.table.row(pipe));
        let values = &sheet.inputs.rows("pipes")[pipe];
        let (length, potential) = (values.get("length"), renouard.potential(inlet));
        let spare = (potential - row.get("needed_potential")).max(0.0) * length / row.get("way_ahead");
        let spare = row.result("allowed_fall", "K_max", Number, spare);
        let for_drop =
            spare.above(0.0).then((renouard.unit_fall(length, flow) / spare).pow(sheet.graph.number(1.0) / 4.82), 0.0);
        let for_velocity = (swept(flow, (inlet + renouard.pressure(potential - spare)) / 2.0)
            / sheet.inputs.get("max_velocity").in_unit("m/s"))
        .sqrt();
        let least = row.result("least_bore", "D_min", Diameter, for_drop.max(for_velocity).with_unit("mm"));
        let [sizes, bores] = *self.candidates.entry(values.text("schedule")).or_insert_with(|| {
            let schedule = values.find("schedule").unwrap_or(sheet.inputs.get("schedule"));
            let listed = sheet.listed_sizes(schedule);
            let table = sheet.working_table("candidates", listed.len());
            for (position, size) in listed.into_iter().enumerate() {
                let size = table.row(position).result("nominal_size", "NPS", NominalSize, size);
                table.row(position).result("inside_diameter", "D", Diameter, sheet.listed_bore(size, schedule));
            }
            ["nominal_size", "inside_diameter"].map(|key| table.column(key))
        });
        let position = row.result("chosen_row", "i", Count, bores.first_position_from(least.min(bores.largest())));
        let chosen = |column: Expr<'g>| column.item(position).shown_as(sheet.text("catalog"), &[least]);
        (Some(chosen(sizes)), chosen(bores))
    }
}
