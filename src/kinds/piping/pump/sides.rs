//! A pump's suction, and its discharge by each route.

use crate::{
    engine::{Outcome, Sheet, Steps, TableRef},
    formula::{Expr, Relation::AtMost},
    kinds::piping::elements::{Element, FASTEST_LIQUID, Fluid},
    units::Quantity::*,
};

/// From the source to the pump.
pub struct Suction<'g> {
    pub elements: Vec<Element<'g>>,
    pub friction: Expr<'g>,
    /// Friction and equipment, at the design flow.
    pub loss: Expr<'g>,
    /// At the pump, at the design flow.
    pub pressure: Expr<'g>,
}

/// From the pump to its destinations. The figures are those of the route that needs most pressure.
pub struct Discharge<'s, 'g> {
    pub elements: Vec<Element<'g>>,
    /// The route of each element, from one; zero if it is common to all.
    pub route_numbers: Vec<f64>,
    routes: TableRef<'s, 'g>,
    /// That route's row.
    pub critical: Expr<'g>,
    pub route: Expr<'g>,
    pub friction: Expr<'g>,
    pub valve: Expr<'g>,
    pub pressure: Expr<'g>,
}

impl<'g> Suction<'g> {
    pub fn of(sheet: &Sheet<'g>, fluid: Fluid<'g>, bore: Option<Expr<'g>>) -> Outcome<Self> {
        let [p0, z0, equipment, fouling, margin] =
            sheet.given(["source_pressure", "source_level", "suction_equipment_loss", "fouling_factor", "flow_margin"]);
        let (table, elements) = sheet.elements("suction", fluid, bore)?;
        sheet.watch_flows("suction", fluid);
        let friction = sheet.result(
            "suction_friction",
            "Δp_fs",
            PressureDifference,
            fouling * table.column("pressure_loss").sum(),
        );
        let loss =
            sheet.step("design_suction_loss", "Δp_s", PressureDifference, (friction + equipment) * margin.pow(2.0));
        let pressure = sheet.result(
            "design_suction_pressure",
            "p_s",
            PressureLevel,
            p0 + fluid.density * sheet.gravity() * z0 - loss,
        );
        sheet.require(pressure.above(0.0), sheet.inputs.place("source_level"), "no_suction", "")?;
        Ok(Self { elements, friction, loss, pressure })
    }

    /// Checks each run of pipe. A suction of fittings alone is at least as fast as the slowest of them.
    pub fn check_velocity(&self, sheet: &Sheet<'g>) {
        let runs: Vec<_> = self.elements.iter().filter_map(|element| element.as_run(element.stream.velocity)).collect();
        let slowest = || sheet.graph.range(self.elements.iter().map(|element| element.stream.velocity)).smallest();
        let fastest = sheet.step(
            "suction_velocity",
            "v_s",
            Velocity,
            if runs.is_empty() { slowest() } else { sheet.greatest(runs) },
        );
        let usual =
            || sheet.inputs.get("saturated").then(sheet.graph.measure(4.0, "ft/s"), sheet.graph.measure(8.0, "ft/s"));
        sheet.check(
            "suction_velocity",
            fastest,
            AtMost,
            sheet.inputs.find("max_suction_velocity").unwrap_or_else(usual),
        );
    }
}

impl<'s, 'g> Discharge<'s, 'g> {
    pub fn of(sheet: &'s Sheet<'g>, fluid: Fluid<'g>, bore: Option<Expr<'g>>) -> Outcome<Self> {
        sheet.section("discharge");
        let (table, elements) = sheet.elements("discharge", fluid, bore)?;
        sheet.watch_flows("discharge", fluid);
        let fastest =
            sheet.greatest(elements.iter().filter_map(|element| element.as_run(element.stream.velocity)).collect());
        sheet.reserve_if(fastest.above(sheet.graph.measure(FASTEST_LIQUID, "ft/s")), "fast_discharge");
        let (routes, route_numbers) = routes(sheet, table, fluid.density)?;
        let required = routes.column("required_pressure");
        let pressure = sheet.step("required_pressure", "p_d", PressureLevel, required.largest());
        let critical = sheet.step("critical_row", "i", Count, pressure.position_in(required));
        let of_critical = |key| routes.column(key).item(critical);
        let route = sheet.result("critical_route", "", Text, sheet.input_table("routes").column("name").item(critical));
        let friction =
            sheet.result("discharge_friction", "Δp_fd", PressureDifference, of_critical("discharge_friction"));
        let valve = sheet.result("control_valve_drop", "Δp_cv", PressureDifference, of_critical("control_valve_drop"));
        sheet.warn_if(
            routes.column("control_valve_drop").largest().above(sheet.graph.measure(25.0, "psi")),
            "large_valve_drop",
        );
        Ok(Self { elements, route_numbers, routes, critical, route, friction, valve, pressure })
    }

    /// What the rated head leaves to the critical route's control valve at normal flow.
    pub fn at_normal_flow(&self, sheet: &Sheet<'g>, suction: &Suction<'g>, density: Expr<'g>, head: Expr<'g>) {
        if !sheet.decide(self.routes.column("control_valve_drop").largest().above(0.0)) {
            return;
        }
        let [p0, z0, equipment] = sheet.given(["source_pressure", "source_level", "suction_equipment_loss"]);
        let given = p0 + density * sheet.gravity() * (z0 + head) - suction.friction - equipment;
        let given = sheet.step("normal_discharge_pressure", "p_N", PressureLevel, given);
        let left =
            given - self.of_critical("static_pressure") - self.friction - self.of_critical("equipment_and_orifice");
        sheet.result("normal_control_valve_drop", "Δp_cn", PressureDifference, self.valve.above(0.0).then(left, 0.0));
    }

    /// What the critical route has in a column of the table of routes.
    pub fn of_critical(&self, key: &str) -> Expr<'g> {
        self.routes.column(key).item(self.critical)
    }
}

/// The pressure that each route needs, and the route number of each discharge row (zero if it is common).
fn routes<'s, 'g>(
    sheet: &'s Sheet<'g>,
    discharge: TableRef<'s, 'g>,
    rho: Expr<'g>,
) -> Outcome<(TableRef<'s, 'g>, Vec<f64>)> {
    let (inputs, routes) = (&sheet.inputs, sheet.inputs.rows("routes"));
    let position_of = |name: &str| routes.iter().position(|route| route.text("name") == name);
    let mut numbers = Vec::new();
    for (position, element) in inputs.rows("discharge").iter().enumerate() {
        let number = match (element.text("route"), position_of(element.text("route"))) {
            ("", _) => 0.0,
            (_, Some(route)) => route as f64 + 1.0,
            (name, None) => return sheet.stop(element.place("route"), "unknown_route", name),
        };
        discharge.row(position).step("route_number", "i", Count, sheet.graph.number(number));
        numbers.push(number);
    }
    let (number, losses) = (discharge.column("route_number"), discharge.column("pressure_loss"));
    let table = sheet.table("routes", "route_pressures", routes.len());
    for (position, route) in routes.iter().enumerate() {
        if position_of(route.text("name")) != Some(position) {
            return sheet.stop(route.place("name"), "repeated_route", route.text("name"));
        }
        if !numbers.iter().any(|number| [0.0, position as f64 + 1.0].contains(number)) {
            sheet.reserve("route_without_pipe", route.text("name"));
        }
        let row = table.row(position);
        row.show("name", route.get("name"));
        let fixed = row.result(
            "static_pressure",
            "p_z",
            PressureLevel,
            route.get("terminal_pressure") + rho * sheet.gravity() * route.get("level"),
        );
        let friction = ((number.equals(0.0) + number.equals(position as f64 + 1.0)) * losses).sum();
        let friction =
            row.result("discharge_friction", "Δp_fd", PressureDifference, inputs.get("fouling_factor") * friction);
        let variable = (friction + route.get("equipment_loss")) * inputs.get("flow_margin").pow(2.0);
        let variable = row.result("design_variable_loss", "Δp_v", PressureDifference, variable);
        let valve = route.get("control_valve").then((0.54 * variable).max(sheet.graph.measure(5.0, "psi")), 0.0);
        let valve = row.result("control_valve_drop", "Δp_cv", PressureDifference, valve);
        row.result("required_pressure", "p_i", PressureLevel, fixed + route.get("orifice_loss") + variable + valve);
        row.step(
            "equipment_and_orifice",
            "Δp_q",
            PressureDifference,
            route.get("equipment_loss") + route.get("orifice_loss"),
        );
    }
    Ok((table, numbers))
}
