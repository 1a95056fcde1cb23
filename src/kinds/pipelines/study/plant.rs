//! The pumps, motors and heaters of an alternative, and what it all costs.

use super::findings::Alternative;
use crate::{
    engine::{Outcome, Row, Sheet, Steps, TableRef},
    formula::{Expr, Value},
    kinds::pipelines::pipeline::Route,
    physics::steam::{self, Steam},
    units::Quantity::*,
};

/// The columns that tell one alternative from another.
pub const NAMING: [&str; 4] = ["nominal_size", "wall_thickness", "inlet_temperature", "steam_pressure"];

/// What all the alternatives share. Each pair is the two columns of a table, in rising order.
pub struct Plant<'g> {
    route: Route<'g>,
    /// The flow that the pump takes from storage.
    pub flow: Expr<'g>,
    factor: Expr<'g>,
    pub steam: Vec<Steam<'g>>,
    pub pumps: [Expr<'g>; 2],
    pub efficiencies: [Expr<'g>; 2],
    pub motors: [Expr<'g>; 2],
    heaters: [Expr<'g>; 2],
}

impl<'g> Plant<'g> {
    pub fn of(sheet: &Sheet<'g>, route: &Route<'g>) -> Outcome<Self> {
        let [r, n, storage] = sheet.given(["interest_rate", "service_life", "storage_temperature"]);
        let factor =
            sheet.result("present_value_factor", "F_P", Number, r.above(0.0).then((1.0 - (-(r * n)).exp()) / r, n));
        sheet.watch_range(&route.liquid, storage, storage, sheet.inputs.place("storage_temperature"))?;
        let flow = sheet.result("pump_flow", "Q", Flow, route.mass_flow / route.liquid.density(storage));
        let supplies = sheet.inputs.rows("steam");
        let table = sheet.table("steam", "steam_properties", supplies.len());
        let steam = supplies.iter().enumerate().map(|(position, supply)| {
            let row = table.row(position);
            steam::saturated(sheet, &row, row.show("pressure", supply.get("pressure")), supply.place("pressure"))
        });
        Ok(Self {
            route: *route,
            flow,
            factor,
            steam: steam.collect::<Outcome<_>>()?,
            pumps: sheet.rising("pumps", ["max_pressure", "price"])?,
            efficiencies: sheet.rising("pump_efficiencies", ["pressure", "efficiency"])?,
            motors: sheet.rising("motors", ["power", "price"])?,
            heaters: sheet.rising("heaters", ["area", "price"])?,
        })
    }

    fn efficiency(&self, sheet: &Sheet<'g>, boost: Expr<'g>) -> Expr<'g> {
        boost.interpolate(self.efficiencies[0], self.efficiencies[1]).shown_as(sheet.text("interpolated"), &[boost])
    }

    /// For a pressure above the atmosphere's.
    pub fn brake_power(&self, sheet: &Sheet<'g>, boost: Expr<'g>) -> Expr<'g> {
        self.flow * boost / self.efficiency(sheet, boost)
    }

    /// The heat capacity of the flow between storage and an inlet temperature.
    fn capacity(&self, sheet: &Sheet<'g>, inlet: Expr<'g>) -> Expr<'g> {
        self.route.mass_flow * self.route.specific_heat.at((sheet.inputs.get("storage_temperature") + inlet) / 2.0)
    }

    /// Duty over coefficient and LMTD, reduced so that it also holds when nothing needs heating.
    pub fn heater_area(&self, sheet: &Sheet<'g>, inlet: Expr<'g>, steam: Expr<'g>) -> Expr<'g> {
        let [storage, u] = sheet.given(["storage_temperature", "heater_u"]);
        inlet.above(storage).then(self.capacity(sheet, inlet) / u * ((steam - storage) / (steam - inlet)).ln(), 0.0)
    }

    /// What the chosen row needs in winter, beside what it has.
    pub fn review_winter(&self, sheet: &Sheet<'g>, table: TableRef<'_, 'g>, best: Expr<'g>) {
        let chosen = |key| table.column(key).item(best);
        let [units, ambient] = sheet.given(["installed_units", "winter_temperature"]);
        sheet.section("winter_section");
        let pressure = sheet.result("best_winter_discharge_pressure", "p_dw", PressureLevel, chosen("winter_pressure"));
        let outlet = sheet.result("best_coldest_outlet_temperature", "T_Lw", Temperature, chosen("coldest_outlet"));
        let area = sheet.result("best_winter_heater_area", "A_w", Area, chosen("winter_heater_area"));
        let boost = sheet.step("boost", "Δp_w", PressureDifference, (pressure - sheet.atmosphere).max(0.0));
        let power = sheet.result("best_winter_brake_power", "P_w", Power, self.brake_power(sheet, boost));
        let rating = sheet.step("pump_rating", "Δp_b", PressureDifference, self.pumps[0].first_from(chosen("boost")));
        let installed = sheet.step("installed_area", "A_i", Area, units * chosen("heater_area"));
        let facts =
            [("pressure", pressure), ("rating", rating), ("power", power), ("area", area), ("installed", installed)];
        sheet.conclude("winter_conclusion", &facts);
        self.route
            .liquid
            .pour_point
            .inspect(|pour_point| sheet.reserve_if(outlet.below(*pour_point), "below_pour_point"));
        let is_unknown = self.route.is_stress_unknown(chosen("winter_inlet") - ambient);
        is_unknown.inspect(|is_unknown| sheet.reserve_if(*is_unknown, "restrained_stress"));
    }

    /// Fills the row of an alternative, and that of the parts of its cost.
    pub fn cost(&self, sheet: &Sheet<'g>, [row, parts]: [Row<'_, 'g>; 2], alternative: &Alternative) {
        let [storage, units, hours, electricity, margin] = sheet.given([
            "storage_temperature",
            "installed_units",
            "operating_hours",
            "electricity_price",
            "motor_margin",
        ]);
        let (pipe, supply) =
            (&sheet.inputs.rows("pipes")[alternative.pipe], &sheet.inputs.rows("steam")[alternative.steam]);
        let (steam, catalog) = (self.steam[alternative.steam], sheet.text("catalog"));
        row.copy("nominal_size", pipe.get("nominal_size"));
        let inlet = row
            .copy("inlet_temperature", sheet.inputs.rows("inlet_temperatures")[alternative.inlet].get("temperature"));
        row.copy("steam_pressure", supply.get("pressure"));
        row.copy("wall_thickness", pipe.get("wall_thickness"));
        row.searched("friction_loss", "Δp_f", PressureDifference, alternative.normal.friction_loss.into());
        let discharge =
            row.searched("discharge_pressure", "p_d", PressureLevel, alternative.normal.discharge_pressure.into());
        let boost = row.step("boost", "Δp", PressureDifference, (discharge - sheet.atmosphere).max(0.0));
        let efficiency = row.step("efficiency", "η", Fraction, self.efficiency(sheet, boost));
        let brake = row.result("brake_power", "P", Power, self.flow * boost / efficiency);
        let motor = row.result(
            "motor_power",
            "P_m",
            Power,
            self.motors[0].first_from(brake * margin).shown_as(sheet.text("next_size"), &[brake * margin]),
        );
        let duty = row.step("duty", "q", HeatFlow, self.capacity(sheet, inlet) * (inlet - storage).max(0.0));
        let steam_flow = row.result("steam_flow", "W_v", MassFlow, duty / steam.latent_heat);
        let area = row.result("heater_area", "A", Area, self.heater_area(sheet, inlet, steam.temperature));

        let priced = |[sizes, prices]: [Expr<'g>; 2], needed| {
            prices.item(sizes.first_position_from(needed)).shown_as(catalog, &[needed])
        };
        let pump_price = row.step("pump_price", "C_b", Money, priced(self.pumps, boost));
        let motor_price = row.step("motor_price", "C_m", Money, priced(self.motors, motor));
        let rate = area.interpolate(self.heaters[0], self.heaters[1]).shown_as(sheet.text("interpolated"), &[area]);
        let rate = row.step("heater_price", "c_h", PricePerArea, rate);
        NAMING.into_iter().for_each(|key| _ = parts.show(key, row.get(key)));
        let part = |key, symbol, cost| parts.result(key, symbol, Money, cost);
        let capital = part("pipe_cost", "C_t", pipe.get("price") * self.route.length)
            + part("pump_cost", "C_B", units * (pump_price + motor_price))
            + part("heater_cost", "C_h", units * rate * area);
        let operating = part("power_cost", "C_e", brake * electricity * hours * self.factor)
            + part("steam_cost", "C_v", steam_flow * supply.get("price") * hours * self.factor);
        let total =
            row.result("capital_cost", "C_I", Money, capital) + row.result("operating_cost", "C_O", Money, operating);
        row.result("total_cost", "C_T", Money, total);

        let winter = alternative.last_winter();
        let reached = row.searched_working("winter_inlet", "T_0w", Temperature, winter.inlet.into());
        row.searched_working("winter_pressure", "p_dw", PressureLevel, winter.discharge_pressure.into());
        row.searched_working(
            "coldest_outlet",
            "T_Lw",
            Temperature,
            winter.outlet.min(alternative.normal.outlet).into(),
        );
        row.bookkeeping("winter_heater_area", "A_w", Area, self.heater_area(sheet, reached, steam.temperature));
        if alternative.fault.is_none() {
            row.searched("winter_inlet_temperature", "T_0w", Temperature, reached.value());
        }
        row.searched("feasible", "", Flag, Value::Flag(alternative.fault.is_none()));
        alternative.fault.map(|fault| row.searched("reason", "", Text, fault.text(sheet).as_str().into()));
    }
}
