//! A given compressor: its temperature and power while it unloads, and while it recovers the tanker's vapour.

use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    input::Field,
    kinds::{electrical::motors::MOTOR_SERIES, usual},
    units::Quantity::*,
};

const fn share(key: &'static str, symbol: &'static str, default: &'static str) -> Field {
    Field::new(key, symbol, Fraction).like(usual::large_share).between(0.01, 1.0).default(default)
}

pub const FIELDS: &[Field] = &[
    Field::new("displacement", "V_d", Flow).optional(),
    share("volumetric_efficiency", "η_v", "90 %"),
    Field::new("polytropic_exponent", "n", Number).between(1.01, 1.7).default("1.12"),
    Field::new("friction_pressure", "p_f", PressureDifference).at_least(0.0).default("1.2 bar"),
    Field::new("valve_loss", "f_v", Fraction).like(usual::small_share).between(0.0, 1.0).default("25 %"),
    Field::new("max_temperature", "T_max", Temperature).default("177 °C"),
    MOTOR_SERIES,
    Field::new("tanker_volume", "V", Volume).optional(),
    share("recovery_fraction", "x_r", "27 %"),
    Field::new("recovery_differential", "Δp_r", PressureDifference).at_least(0.0).default("0.7 bar"),
    share("recovery_efficiency", "η_r", "70 %"),
];

/// One stage compresses no more than this.
const HIGHEST_RATIO: f64 = 9.0;

/// `ratio` is the compression ratio while it unloads, and `flow` and `density` are the vapour's then.
pub fn size<'g>(sheet: &Sheet<'g>, ratio: Expr<'g>, [flow, density]: [Expr<'g>; 2]) -> Outcome<()> {
    let inputs = &sheet.inputs;
    if inputs.find("displacement").or(inputs.find("tanker_volume")).is_none() {
        return Ok(());
    }
    let (swept, cold) = (sheet.need("displacement")?, sheet.need("temperature")?);
    let [pv, n, efficiency] = sheet.given(["vapor_pressure", "polytropic_exponent", "volumetric_efficiency"]);
    let m = sheet.step("temperature_exponent", "m", Number, 1.0 - 1.0 / n);
    let losses = inputs.get("friction_pressure") + inputs.get("valve_loss") * pv;
    let losses = sheet.step("loss_pressure", "p_m", PressureDifference, losses);
    let power = |efficiency: Expr<'g>, suction: Expr<'g>, ratio: Expr<'g>| {
        swept * (efficiency * suction * (ratio.pow(m) - 1.0) / m + losses)
    };
    let mut hottest = sheet.result("discharge_temperature", "T_d", Temperature, cold * ratio.pow(m));
    let mut most = sheet.result("compressor_power", "P", Power, power(efficiency, pv, ratio));
    sheet.check("displacement", sheet.step("capacity", "Q_c", Flow, efficiency * swept), AtLeast, flow);
    if let Some(volume) = inputs.find("tanker_volume") {
        sheet.section("recovery_section");
        sheet.require(pv.above(sheet.atmosphere), inputs.place("vapor_pressure"), "nothing_to_recover", "")?;
        let efficiency = inputs.get("recovery_efficiency");
        let last = sheet.result(
            "final_pressure",
            "p_e",
            AbsolutePressure,
            (inputs.get("recovery_fraction") * pv).max(sheet.atmosphere),
        );
        let discharge =
            sheet.step("recovery_pressure", "p_r", AbsolutePressure, pv + inputs.get("recovery_differential"));
        sheet.reserve_if((discharge / last).above(HIGHEST_RATIO), "two_stages");
        let heated = sheet.result("recovery_temperature", "T_r", Temperature, cold * (discharge / last).pow(m));
        let hardest =
            sheet.step("hardest_suction", "p_s", AbsolutePressure, (discharge / n.pow(1.0 / m)).max(last).min(pv));
        let peak = sheet.result("recovery_power", "P_r", Power, power(efficiency, hardest, discharge / hardest));
        let time = sheet.result("recovery_time", "θ_r", Minutes, volume * (pv / last).ln() / (n * efficiency * swept));
        let held = volume * density * pv / (pv + inputs.get("differential"));
        let mass = sheet.result("recovered_mass", "m_r", Mass, held * (1.0 - (last / pv).pow(1.0 / n)));
        sheet.conclude("recovery_conclusion", &[("mass", mass), ("time", time), ("pressure", last)]);
        hottest = sheet.step("highest_temperature", "T_a", Temperature, hottest.max(heated));
        most = most.max(peak);
    }
    sheet.check("temperature", hottest, AtMost, inputs.get("max_temperature"));
    let (rating, quantity) = sheet.next_motor(most);
    sheet.require(most.at_most(sheet.largest_motor()), inputs.place("displacement"), "no_motor", "")?;
    let motor = sheet.result("motor_power", "P_m", quantity, rating);
    sheet.conclude("compressor_conclusion", &[("displacement", swept), ("motor", motor), ("temperature", hottest)]);
    Ok(())
}
