//! One load's circuit: the current that it is wired for, its conductor and its voltage drop.

use crate::{
    catalog::{CONDUCTORS, MOTOR_CURRENTS},
    engine::{Outcome, Row, Sheet, Steps, Values},
    formula::Expr,
    units::Quantity::*,
};

/// A continuous load is wired for this many times its current.
pub const CONTINUOUS: f64 = 1.25;
/// The reactance of copper in steel conduit, in Ω/km (NFPA 70, chapter 9, table 9).
const REACTANCE: f64 = 0.18;
/// With no power factor, the drop is the worse at these.
const FACTORS: [f64; 2] = [1.0, 0.85];
/// Each range of supply voltages, and the column of table 430.250 that serves it.
const VOLTAGES: [(f64, f64, f64); 3] = [(220.0, 240.0, 230.0), (440.0, 480.0, 460.0), (550.0, 600.0, 575.0)];
/// The table's motors in hp, from the 0.37 kW that stands for half a horsepower.
const LISTED_POWERS: (f64, f64) = (0.49, 500.0);

/// What all the circuits share.
pub struct Supply<'g> {
    voltage: Expr<'g>,
    is_three_phase: Expr<'g>,
    power_constant: Expr<'g>,
    drop_constant: Expr<'g>,
    /// None if no load is given by its power.
    motor_voltage: Option<Expr<'g>>,
}

impl<'g> Supply<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Outcome<Self> {
        let [voltage, phases] = sheet.given(["voltage", "phases"]);
        sheet.require(phases.equals(2.0).is_false(), sheet.inputs.place("phases"), "two_phases", "")?;
        sheet.reserve_if(voltage.in_unit("V").above(1000.0), "medium_voltage");
        let (is_three_phase, volts) = (phases.equals(3.0), voltage.in_unit("V"));
        let by_phases = |key, symbol, single| {
            sheet.step(key, symbol, Number, is_three_phase.then(sheet.graph.number(3.0).sqrt(), single))
        };
        let rated = VOLTAGES.iter().fold(volts, |other, (least, most, rated)| {
            volts.at_least(*least).and(volts.at_most(*most)).then(*rated, other)
        });
        let has_motors = sheet.inputs.rows("loads").iter().any(|load| load.find("power").is_some());
        Ok(Self {
            voltage,
            is_three_phase,
            power_constant: by_phases("power_constant", "k_P", 1.0),
            drop_constant: by_phases("drop_constant", "k_V", 2.0),
            motor_voltage: has_motors.then(|| sheet.step("motor_voltage", "V_m", Voltage, rated.with_unit("V"))),
        })
    }

    /// Fills a load's row. Returns its voltage drop, if it has a length.
    pub fn wire(&self, sheet: &Sheet<'g>, row: Row<'_, 'g>, load: &Values<'g>) -> Outcome<Option<Expr<'g>>> {
        row.show("name", load.get("name"));
        let (current, wired, is_motor) = self.currents(sheet, row, load)?;
        let design = row.result("design_current", "I_d", Current, CONTINUOUS * wired);
        let [names, for_motors, resistances, for_others] =
            [0, 1, 2, 3].map(|column| sheet.catalog(&CONDUCTORS, column..column + 1));
        let by_load = |of: &dyn Fn(Expr<'g>) -> Expr<'g>| {
            is_motor.map_or(of(for_others), |it| it.then(of(for_motors), of(for_others)))
        };
        let drop_per_ohm = load.find("length").map(|length| self.drop_constant * current * length / self.voltage);
        let factors =
            load.find("power_factor").map_or(FACTORS.map(|it| sheet.graph.number(it)).into(), |own| vec![own]);
        let reactive = |cos: Expr<'g>| sheet.graph.measure(REACTANCE, "Ω/km") * (1.0 - cos.pow(2.0)).sqrt();
        let chosen = || {
            let for_current = by_load(&|ampacities| ampacities.first_position_from(design.in_unit("A")));
            let allowed = drop_per_ohm.map(|drop| sheet.inputs.get("max_voltage_drop") / drop);
            let most = allowed
                .and_then(|allowed| factors.iter().map(|cos| (allowed - reactive(*cos)) / *cos).reduce(Expr::min));
            let for_drop = most.map(|most| (resistances.above(most.in_unit("Ω/km")) * 1.0).sum() + 1.0);
            for_drop.map_or(for_current, |for_drop| for_drop.max(for_current)).min(CONDUCTORS.entries().len() as f64)
        };
        let entry = row.bookkeeping(
            "chosen_row",
            "i",
            Count,
            load.find("conductor").map_or_else(chosen, |name| name.position_in(names)),
        );
        let conductor = row.result("conductor", "", Text, names.item(entry));
        let listed = |figure: Expr<'g>, unit| figure.with_unit(unit).shown_as(sheet.text("catalog"), &[conductor]);
        let ampacity =
            row.result("ampacity", "I_z", Current, listed(by_load(&|ampacities| ampacities.item(entry)), "A"));
        row.result("loading", "u", Fraction, design / ampacity);
        Ok(drop_per_ohm.and_then(|drop| {
            let resistance = row.step("resistance", "r", ResistancePerLength, listed(resistances.item(entry), "Ω/km"));
            let impedance = factors.iter().map(|cos| resistance * *cos + reactive(*cos)).reduce(Expr::max)?;
            Some(row.result(
                "voltage_drop",
                "δ",
                Fraction,
                drop * row.step("impedance", "z", ResistancePerLength, impedance),
            ))
        }))
    }

    /// The current that a load takes, the one that it is wired for, and for a load by power whether it is a motor.
    fn currents(
        &self,
        sheet: &Sheet<'g>,
        row: Row<'_, 'g>,
        load: &Values<'g>,
    ) -> Outcome<(Expr<'g>, Expr<'g>, Option<Expr<'g>>)> {
        let Some((power, rated_voltage)) = load.find("power").zip(self.motor_voltage) else {
            let current = row.result("current", "I", Current, load.get("current"));
            return Ok((current, row.result("wired_current", "I_c", Current, current), None));
        };
        let Some((factor, efficiency)) = load.find("power_factor").zip(load.find("efficiency")) else {
            return sheet.stop(load.place("power"), "incomplete_motor", "");
        };
        let current =
            row.result("current", "I", Current, power / (self.power_constant * self.voltage * factor * efficiency));
        // Only a heater has both at one.
        let is_motor = (factor * efficiency).below(1.0);
        let [powers, currents] = [0, 1].map(|column| sheet.catalog(&MOTOR_CURRENTS, column..column + 1));
        let listed = power
            .in_unit("hp")
            .interpolate(powers, currents)
            .with_unit("A")
            .shown_as(sheet.text("table_430"), &[power]);
        let listed =
            row.step("listed_current", "I_t", Current, listed * (sheet.graph.measure(460.0, "V") / rated_voltage));
        let is_unlisted = power.in_unit("hp").outside(LISTED_POWERS).or(self.is_three_phase.is_false());
        sheet.reserve_about(is_motor.and(is_unlisted), "unlisted_motor", load.text("name"));
        let wired = is_motor.and(self.is_three_phase).then(current.max(listed), current);
        // What has no losses may be lighting, whose small conductors carry less than a motor's.
        let has_losses = efficiency.below(1.0);
        Ok((current, row.result("wired_current", "I_c", Current, wired), Some(has_losses)))
    }
}
