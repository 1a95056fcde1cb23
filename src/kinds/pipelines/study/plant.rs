//! The pumps, motors and heaters of an alternative, and what it all costs.

use super::findings::Alternative;
use crate::{
    engine::{Outcome, Row, Sheet, Steps, TableRef},
    formula::Expr,
    kinds::pipelines::pipeline::Route,
    physics::steam::{self, Steam},
    units::Quantity::*,
};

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

    /// The key of the reason why no pump or motor gives this pressure above the atmosphere, if none does.
    pub fn lacks_drive(&self, sheet: &Sheet<'g>, boost: Expr<'g>) -> Option<&'static str> {
        let power = self.brake_power(boost, self.efficiency(sheet, boost)) * sheet.inputs.get("motor_margin");
        let lacks =
            [("no_pump", boost.above(self.pumps[0].largest())), ("no_motor", power.above(self.motors[0].largest()))];
        lacks.into_iter().find(|(_, lacks)| lacks.is_true()).map(|(reason, _)| reason)
    }

    fn brake_power(&self, boost: Expr<'g>, efficiency: Expr<'g>) -> Expr<'g> {
        self.flow * boost / efficiency
    }

    /// The heat capacity of the flow between storage and an inlet temperature.
    fn capacity(&self, sheet: &Sheet<'g>, inlet: Expr<'g>) -> Expr<'g> {
        self.route.mass_flow * self.route.specific_heat.at((sheet.inputs.get("storage_temperature") + inlet) / 2.0)
    }

    /// Duty over coefficient and LMTD, reduced so that it also holds when nothing needs heating.
    pub fn heater_area(&self, sheet: &Sheet<'g>, inlet: Expr<'g>, steam: Steam<'g>) -> Expr<'g> {
        let ([storage, u], ts) = (sheet.given(["storage_temperature", "heater_u"]), steam.temperature);
        inlet.above(storage).then(self.capacity(sheet, inlet) / u * ((ts - storage) / (ts - inlet)).ln(), 0.0)
    }

    /// The search asks of winter only that the wall holds. This tells what else the chosen row needs then.
    pub fn review_winter(&self, sheet: &Sheet<'g>, table: TableRef<'_, 'g>, best: Expr<'g>) {
        let chosen = |key| table.column(key).item(best);
        sheet.section("winter_section");
        let pressure = sheet.result("best_winter_discharge_pressure", "p_dw", PressureLevel, chosen("winter_pressure"));
        let outlet = sheet.result("best_coldest_outlet_temperature", "T_Lw", Temperature, chosen("coldest_outlet"));
        let boost = sheet.step("boost", "Δp_w", PressureDifference, (pressure - sheet.atmosphere).max(0.0));
        let power = sheet.result(
            "best_winter_brake_power",
            "P_w",
            Power,
            self.brake_power(boost, self.efficiency(sheet, boost)),
        );
        let rating = sheet.step("pump_rating", "Δp_b", PressureDifference, self.pumps[0].first_from(chosen("boost")));
        sheet.warn_if(boost.above(rating), "winter_pump");
        sheet.warn_if(power.above(chosen("motor_power")), "winter_motor");
        let highest = pressure.max(chosen("discharge_pressure"));
        self.route.available_pressure.inspect(|most| sheet.warn_if(highest.above(*most), "over_available"));
        self.route.min_outlet_temperature.inspect(|least| sheet.warn_if(outlet.below(*least), "under_least_outlet"));
        sheet.warn_below_pour_point(&self.route.liquid, outlet, "winter_below_pour_point");
    }

    /// Fills the row of an alternative.
    pub fn cost(&self, sheet: &Sheet<'g>, row: Row<'_, 'g>, alternative: &Alternative) {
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
        row.searched("friction_loss", "Δp_f", PressureDifference, alternative.friction_loss.into());
        let discharge = row.searched("discharge_pressure", "p_d", PressureLevel, alternative.discharge_pressure.into());
        let boost = row.step("boost", "Δp", PressureDifference, (discharge - sheet.atmosphere).max(0.0));
        let efficiency = row.step("efficiency", "η", Fraction, self.efficiency(sheet, boost));
        let brake = row.result("brake_power", "P", Power, self.brake_power(boost, efficiency));
        let motor = row.result(
            "motor_power",
            "P_m",
            Power,
            self.motors[0].first_from(brake * margin).shown_as(catalog, &[brake * margin]),
        );
        let duty = row.step("duty", "q", HeatFlow, self.capacity(sheet, inlet) * (inlet - storage).max(0.0));
        let steam_flow = row.result("steam_flow", "W_v", MassFlow, duty / steam.latent_heat);
        let area = row.result("heater_area", "A", Area, self.heater_area(sheet, inlet, steam));

        let priced = |[sizes, prices]: [Expr<'g>; 2], needed| {
            prices.item(sizes.first_position_from(needed)).shown_as(catalog, &[needed])
        };
        let pump_price = row.step("pump_price", "C_b", Money, priced(self.pumps, boost));
        let motor_price = row.step("motor_price", "C_m", Money, priced(self.motors, motor));
        let rate = area.interpolate(self.heaters[0], self.heaters[1]).shown_as(sheet.text("interpolated"), &[area]);
        let rate = row.step("heater_price", "c_h", PricePerArea, rate);
        let capital = pipe.get("price") * self.route.length + units * (pump_price + motor_price + rate * area);
        let capital = row.result("capital_cost", "C_I", Money, capital);
        let operating = (brake * electricity + steam_flow * supply.get("price")) * hours * self.factor;
        let operating = row.result("operating_cost", "C_O", Money, operating);
        row.result("total_cost", "C_T", Money, capital + operating);

        let reached = row.searched_working("winter_inlet", "T_0w", Temperature, alternative.winter.inlet().into());
        row.searched_working("winter_pressure", "p_dw", PressureLevel, alternative.winter_pressure.into());
        row.searched_working("coldest_outlet", "T_Lw", Temperature, alternative.coldest_outlet.into());
        let is_feasible = alternative.winter.is_feasible();
        if is_feasible {
            row.searched("winter_inlet_temperature", "T_0w", Temperature, reached.value());
        }
        row.searched("feasible", "", Flag, crate::formula::Value::Flag(is_feasible));
        if !is_feasible {
            row.searched("reason", "", Text, sheet.text(alternative.winter.reason()).into());
        }
    }
}
