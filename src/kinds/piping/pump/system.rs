//! A pump's system curve: head against flow on the critical route, without its control valve.

use super::sides::{Discharge, Suction};
use crate::{
    engine::{Sheet, Steps, TableRef},
    formula::Expr,
    kinds::piping::elements::{Element, Fluid},
    units::Quantity::*,
};

const SHARES: [f64; 6] = [0.0, 0.25, 0.5, 0.75, 1.0, 1.25];

pub struct System<'s, 'g> {
    pub fluid: Fluid<'g>,
    pub static_head: Expr<'g>,
    /// Each element with its route's number, or zero.
    path: Vec<(&'s Element<'g>, f64)>,
    critical: Expr<'g>,
    /// What equipment and orifices lose at normal flow.
    fittings: Expr<'g>,
}

impl<'s, 'g> System<'s, 'g> {
    pub fn of(sheet: &Sheet<'g>, fluid: Fluid<'g>, suction: &'s Suction<'g>, discharge: &'s Discharge<'_, 'g>) -> Self {
        let [p0, z0, equipment] = sheet.given(["source_pressure", "source_level", "suction_equipment_loss"]);
        let static_head = (discharge.of_critical("static_pressure") - p0) / (fluid.density * sheet.gravity()) - z0;
        let static_head = sheet.step("static_head", "H_0", Head, static_head);
        let fittings = discharge.of_critical("equipment_and_orifice") + equipment;
        let numbers = suction.elements.iter().map(|_| 0.0).chain(discharge.route_numbers.iter().copied());
        let path = suction.elements.iter().chain(&discharge.elements).zip(numbers).collect();
        Self { fluid, static_head, path, critical: discharge.critical, fittings }
    }

    /// A table with room for the losses at so many flows.
    pub fn losses<'t>(&self, sheet: &'t Sheet<'g>, key: &'static str, flows: usize) -> TableRef<'t, 'g> {
        let table = sheet.working_table(key, flows * self.path.len());
        table.skip_worked_row();
        table
    }

    /// The pressure lost at a share of the normal flow. Friction is found anew, because a viscous liquid does not follow
    /// the square law.
    pub fn loss(&self, sheet: &Sheet<'g>, (table, position): (TableRef<'_, 'g>, usize), share: Expr<'g>) -> Expr<'g> {
        let losses = self.path.iter().enumerate().map(|(at, (element, route))| {
            let row = table.row(position * self.path.len() + at);
            let fluid = Fluid { flow: row.result("flow", "Q", Flow, share * element.flow), ..self.fluid };
            let loss = element.loss_at(self.fluid, sheet.stream(&row, fluid, element.bore, element.roughness));
            let loss = if *route == 0.0 { loss } else { self.critical.equals(*route).then(loss, 0.0) };
            row.result("pressure_loss", "Δp_i", PressureDifference, loss)
        });
        sheet.inputs.get("fouling_factor") * sheet.graph.range(losses).sum() + self.fittings * share.pow(2.0)
    }

    pub fn head(&self, sheet: &Sheet<'g>, loss: Expr<'g>) -> Expr<'g> {
        self.static_head + loss / (self.fluid.density * sheet.gravity())
    }

    /// Tabulates the curve, and returns its points.
    pub fn points(&self, sheet: &Sheet<'g>) -> Vec<(Expr<'g>, Expr<'g>)> {
        let curve = sheet.table("system_curve", "system_curve", SHARES.len());
        let working = self.losses(sheet, "curve_losses", SHARES.len() - 1);
        let point = |(position, share): (usize, f64)| {
            let point = curve.row(position);
            let share = point.fixed("flow_share", "x", Fraction, share);
            let flow = point.result("flow", "Q_x", Flow, share * self.fluid.flow);
            let loss = position
                .checked_sub(1)
                .map_or(sheet.graph.measure(0.0, "Pa"), |at| self.loss(sheet, (working, at), share));
            let loss =
                point.result("path_loss", "Δp_x", PressureDifference, loss.shown_as(sheet.text("as_above"), &[flow]));
            (flow, point.result("head", "H_x", Head, self.head(sheet, loss)))
        };
        SHARES.into_iter().enumerate().map(point).collect()
    }
}
