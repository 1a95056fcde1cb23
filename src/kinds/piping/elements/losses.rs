//! The losses of piping elements: runs of pipe, fittings and changes of bore.

use super::flow::{Fluid, Stream};
use crate::{
    catalog::FITTINGS,
    engine::{Outcome, Sheet, Steps, TableRef, Values},
    formula::Expr,
    physics::friction::{Wall, fully_rough},
    units::Quantity::*,
};

/// The roughness, in mm, of the steel pipe that a fitting's equivalent length is measured in.
const STEEL: f64 = 0.04572;

/// A piping element, with the sheet's values for those that its row leaves empty.
pub struct Element<'g> {
    pub flow: Expr<'g>,
    pub bore: Expr<'g>,
    pub roughness: Expr<'g>,
    pub stream: Stream<'g>,
    pub loss: Expr<'g>,
    /// Its whole length, if it is a run of pipe.
    pub length: Option<Expr<'g>>,
    /// Straight and equivalent length in diameters, for the whole quantity.
    diameters: Expr<'g>,
    resistance: Resistance<'g>,
}

/// A resistance coefficient, K = n (K∞ + K₁/Re).
#[derive(Clone, Copy)]
struct Resistance<'g> {
    quantity: Expr<'g>,
    turbulent: Option<Expr<'g>>,
    laminar: Option<Expr<'g>>,
}

impl<'g> Resistance<'g> {
    fn at(self, reynolds: Expr<'g>) -> Expr<'g> {
        let each = self.turbulent.map(|k| self.laminar.map_or(k, |laminar| k + laminar / reynolds));
        each.map_or(reynolds.graph().number(0.0), |each| self.quantity * each)
    }
}

fn velocity_head<'g>(fluid: Fluid<'g>, stream: Stream<'g>) -> Expr<'g> {
    fluid.density * stream.velocity.pow(2.0) / 2.0
}

impl<'g> Element<'g> {
    /// Its loss at another flow.
    pub fn loss_at(&self, fluid: Fluid<'g>, stream: Stream<'g>) -> Expr<'g> {
        (stream.friction * self.diameters + self.resistance.at(stream.reynolds)) * velocity_head(fluid, stream)
    }

    /// A figure of a run of pipe, or zero if it has no length. None for a fitting, which is not judged as a run.
    pub fn as_run(&self, figure: Expr<'g>) -> Option<Expr<'g>> {
        self.length.map(|length| length.above(0.0).then(figure, 0.0))
    }
}

impl<'g> Sheet<'g> {
    /// The table of losses for the rows of an input table. Its column `pressure_loss` holds each row's.
    pub fn elements(
        &self,
        key: &'static str,
        fluid: Fluid<'g>,
        bore: Option<Expr<'g>>,
    ) -> Outcome<(TableRef<'_, 'g>, Vec<Element<'g>>)> {
        let rows = self.inputs.rows(key);
        let table = self.table(key, &format!("{key}_losses"), rows.len());
        let mut elements = Vec::new();
        for (position, values) in rows.iter().enumerate() {
            let row = table.row(position);
            values.find("description").or(values.find("fitting")).map(|name| row.show("description", name));
            let Some(bore) = self.element_bore(values)?.or(bore) else {
                return self.stop(values.place(""), "no_bore", "");
            };
            let element = self.element(&row, values, fluid, bore)?;
            row.result("head_loss", "h_i", Head, element.loss / (fluid.density * self.gravity()));
            self.take_off_element(values, element.bore, element.length);
            elements.push(element);
        }
        self.warn_of_friction(
            table.column("reynolds"),
            table.column("friction_factor"),
            table.column("inside_diameter"),
        );
        Ok((table, elements))
    }

    /// Reserves a table of elements in which no row carries the whole flow.
    pub fn watch_flows(&self, key: &'static str, fluid: Fluid<'g>) {
        if let Some(flows) = self.inputs.rows(key).iter().map(|row| row.find("flow")).collect() {
            self.reserve_about(self.greatest(flows).below(0.95 * fluid.flow), "flow_not_carried", self.text(key));
        }
    }

    /// One row, in a bore.
    pub fn element(
        &self,
        steps: &impl Steps<'g>,
        values: &Values<'g>,
        fluid: Fluid<'g>,
        bore: Expr<'g>,
    ) -> Outcome<Element<'g>> {
        self.ensure_rough(if values.find("roughness").is_some() { values } else { &self.inputs })?;
        let (quantity, length, other) = (values.get("quantity"), values.find("length"), values.find("other_diameter"));
        // A change of bore is reckoned on the smaller, unless the row has a run of its own.
        let smaller = other.filter(|_| length.is_none()).map_or(bore, |other| bore.min(other));
        let (own, bore) = (bore, steps.result("inside_diameter", "D", Diameter, smaller));
        let diameters =
            length.map(|length| length / bore).into_iter().chain(values.find("le_over_d")).reduce(|a, b| a + b);
        let (turbulent, laminar) = match (values.find("fitting"), other) {
            (_, Some(other)) => {
                let k = self.change_of_bore(steps, values, [own, other])?;
                (Some(if length.is_some() { k * (bore / bore.min(other)).pow(4.0) } else { k }), None)
            }
            (Some(fitting), None) => self.listed_resistance(steps, fitting, bore),
            (None, None) => (values.find("k"), None),
        };
        if diameters.or(turbulent).is_none() {
            return self.stop(values.place(""), "no_resistance", "");
        }
        let flow = values.find("flow").unwrap_or(fluid.flow);
        let roughness = values.find("roughness").unwrap_or(self.inputs.get("roughness"));
        let stream = self.stream(steps, Fluid { flow, ..fluid }, bore, roughness);
        let diameters = diameters.map_or(self.graph.number(0.0), |each| quantity * each);
        let diameters = steps.result("total_le_over_d", "ΣL/D", Number, diameters);
        let resistance = Resistance { quantity, turbulent, laminar };
        let k = steps.result("total_k", "ΣK", Number, resistance.at(stream.reynolds));
        let loss = (stream.friction * diameters + k) * velocity_head(fluid, stream);
        let loss = steps.result("pressure_loss", "Δp_i", PressureDifference, loss);
        Ok(Element {
            flow,
            bore,
            roughness,
            stream,
            loss,
            length: length.map(|each| quantity * each),
            diameters,
            resistance,
        })
    }

    fn listed(&self, fitting: Expr<'g>, column: usize) -> Expr<'g> {
        self.catalog(&FITTINGS, column..column + 1).item(fitting.position_in(self.catalog(&FITTINGS, 0..1)))
    }

    /// A fitting's K in turbulent flow, which by Crane does not depend on the pipe's material, and Darby's K₁.
    fn listed_resistance(
        &self,
        steps: &impl Steps<'g>,
        fitting: Expr<'g>,
        bore: Expr<'g>,
    ) -> (Option<Expr<'g>>, Option<Expr<'g>>) {
        let steel = Wall { bore, roughness: self.graph.measure(STEEL, "mm") };
        let factor = steps.step("turbulent_factor", "f_T", Number, fully_rough(steel));
        let turbulent =
            steps.step("turbulent_k", "K_T", Number, factor * self.listed(fitting, 1) + self.listed(fitting, 2));
        (Some(turbulent), Some(steps.step("laminar_k", "K_1", Number, self.listed(fitting, 3))))
    }

    /// K on the smaller bore: (1 − β²)² for a sudden enlargement, and (1 − β²)/2 for a sudden reduction.
    fn change_of_bore(
        &self,
        steps: &impl Steps<'g>,
        values: &Values<'g>,
        [own, other]: [Expr<'g>; 2],
    ) -> Outcome<Expr<'g>> {
        let change = values.find("fitting").map_or(self.graph.number(0.0), |fitting| self.listed(fitting, 4));
        self.require(change.abs().above(0.0), values.place("other_diameter"), "no_change_of_bore", "")?;
        let ratio = steps.step("bore_ratio", "β", Number, own.min(other) / own.max(other));
        let open = 1.0 - ratio.pow(2.0);
        Ok(steps.step("turbulent_k", "K_T", Number, change.above(0.0).then(open.pow(2.0), 0.5 * open)))
    }
}
