//! What the pipe and its coatings must withstand: pressure, surge, restraint and heat.

use super::{
    case::{Case, Course},
    heat_path::HeatPath,
    pipe::Pipe,
    pressures::Pressures,
};
use crate::{
    engine::Steps,
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    units::Quantity::*,
};

/// A surge may pass the rating by a tenth (49 CFR 195.406).
const SURGE_ALLOWANCE: f64 = 1.1;
/// Steel's expansion, per kelvin, and the share of its yield stress that a restrained line may take.
const EXPANSION: f64 = 1.17e-5;
const RESTRAINED_SHARE: f64 = 0.9;
/// A restrained line is taken as sound with no check up to this many kelvin over ambient, and a coating up to 60 °C.
pub const MILD_RISE: f64 = 40.0;
const MILD_FACE: f64 = 333.15;

pub struct Strength<'g> {
    /// The design pressure and the wall that it needs; none without an allowable stress.
    pub wall: Option<[Expr<'g>; 2]>,
    /// The pressure that needs the actual wall.
    pub rated: Option<Expr<'g>>,
    /// The lower of that and the available pressure.
    pub limit: Option<Expr<'g>>,
}

pub fn check<'g>(case: &Case<'_, 'g>, pipe: &Pipe<'_, 'g>, pressures: &Pressures<'g>) -> Strength<'g> {
    let (sheet, factor) = (case.sheet, case.sheet.inputs.get("design_pressure_factor"));
    let gauge = |pressure: Expr<'g>| (pressure - sheet.atmosphere).max(0.0);
    case.section("wall_section");
    let shut_in = sheet.atmosphere + factor * gauge(pressures.discharge) + pressures.column;
    let shut_in = case.detail("shut_in_pressure", "p_c", PressureLevel, shut_in);
    let design = (factor * gauge(pressures.highest)).max(shut_in - sheet.atmosphere);
    let design = case.step("design_gauge", "P", PressureDifference, design);
    let (wall, rated) = check_wall(case, design).unzip();
    let limit = match (rated, sheet.inputs.find("available_pressure")) {
        (Some(rated), Some(available)) => {
            sheet.warn_if(gauge(available).above(SURGE_ALLOWANCE * gauge(rated)), "needs_relief");
            Some(case.step("pressure_limit", "p_lim", PressureLevel, rated.min(available)))
        }
        (rated, available) => rated.or(available),
    };
    check_surge(case, pipe, pressures.highest, rated);
    check_restraint(case, design);
    check_layers(case, pipe);
    Strength { wall, rated, limit }
}

/// By Barlow's equation. Returns the design pressure with the wall that it needs, and the rating of the actual wall.
fn check_wall<'g>(case: &Case<'_, 'g>, gauge: Expr<'g>) -> Option<([Expr<'g>; 2], Expr<'g>)> {
    let (sheet, keys) = (case.sheet, ["mill_tolerance_factor", "corrosion_allowance"]);
    let Some(stress) = sheet.inputs.find("allowable_stress") else {
        sheet.hide_defaults(&keys);
        ["wall", "surge"].into_iter().for_each(|key| sheet.reserve(key, ""));
        return None;
    };
    let ([tolerance, corrosion], [outside, wall]) =
        (sheet.given(keys), sheet.given(["outside_diameter", "wall_thickness"]));
    let design = case.detail("design_pressure", "p_D", PressureLevel, sheet.atmosphere + gauge);
    let required =
        case.result("required_wall", "t_req", Thickness, tolerance * gauge * outside / (2.0 * stress) + corrosion);
    let rated = || sheet.atmosphere + 2.0 * stress * (wall - corrosion).max(0.0) / (tolerance * outside);
    let rated = sheet
        .find_result("rated_pressure")
        .unwrap_or_else(|| sheet.result("rated_pressure", "p_t", PressureLevel, rated()));
    case.check("wall", wall, AtLeast, required);
    case.conclude("wall_conclusion", &[("design", design), ("required", required), ("wall", wall), ("rated", rated)]);
    Some(([design, required], rated))
}

/// Joukowsky's rise, less in proportion when the valve closes more slowly than the wave returns.
fn check_surge<'g>(case: &Case<'_, 'g>, pipe: &Pipe<'_, 'g>, highest: Expr<'g>, rated: Option<Expr<'g>>) {
    let sheet = case.sheet;
    let [bulk, elastic, closure, wall, length, margin] =
        sheet.given(["bulk_modulus", "elastic_modulus", "closure_time", "wall_thickness", "length", "flow_margin"]);
    sheet.cite("cfr");
    case.section("surge_section");
    let density = case.step("inlet_density", "ρ_0", Density, pipe.liquid.density(case.course.inlet));
    let velocity =
        case.step("inlet_velocity", "v_0", Velocity, 4.0 * case.inlet_flow / (sheet.graph.pi() * pipe.bore.pow(2.0)));
    let wave =
        case.detail("wave_speed", "a", Velocity, (bulk / density / (1.0 + bulk * pipe.bore / (elastic * wall))).sqrt());
    let (sudden, period) = (density * wave * velocity * margin, 2.0 * length / wave);
    let rise = case.detail(
        "surge_rise",
        "Δp_g",
        PressureDifference,
        closure.above(period).then(sudden * period / closure, sudden),
    );
    let surge = case.result("surge_pressure", "p_g", PressureLevel, highest + rise);
    case.conclude("surge_conclusion", &[("rise", rise), ("surge", surge)]);
    rated.inspect(|rated| {
        case.check("surge", surge, AtMost, sheet.atmosphere + SURGE_ALLOWANCE * (*rated - sheet.atmosphere))
    });
}

/// ASME B31.4, 402.7: the hot line is in compression, and one that was tied in hot is in tension once it cools.
fn check_restraint<'g>(case: &Case<'_, 'g>, gauge: Expr<'g>) {
    let (sheet, Course { inlet, ambient, .. }) = (case.sheet, case.course);
    let restrained = sheet.inputs.get("restrained");
    let Some((tie_in, yields)) = sheet.inputs.find("tie_in_temperature").zip(sheet.inputs.find("yield_stress")) else {
        return sheet.reserve_if(restrained.and((inlet - ambient).in_unit("K").above(MILD_RISE)), "restrained_stress");
    };
    if !sheet.decide(restrained) {
        return;
    }
    sheet.cite("b31_4");
    case.section("restraint_section");
    let [outside, wall, elastic] = sheet.given(["outside_diameter", "wall_thickness", "elastic_modulus"]);
    let thermal = |rise: Expr<'g>| sheet.graph.constant("α", Expansion, EXPANSION) * elastic * rise;
    let hoop = case.step("hoop_stress", "S_h", Stress, gauge * outside / (2.0 * wall));
    let hot = case.result("equivalent_stress", "S_e", Stress, (0.7 * hoop + thermal(inlet - tie_in)).abs());
    let cold = case.detail("cold_stress", "S_f", Stress, (0.3 * hoop + thermal(tie_in - ambient)).abs());
    case.check("restrained_stress", hot, AtMost, RESTRAINED_SHARE * yields);
    case.check("cold_stress", cold, AtMost, RESTRAINED_SHARE * yields);
}

/// Each layer's hot face, with the steel's inner face at the inlet's temperature.
fn check_layers<'g>(case: &Case<'_, 'g>, pipe: &Pipe<'_, 'g>) {
    let (sheet, Course { inlet, ambient, .. }) = (case.sheet, case.course);
    let (Some(table), HeatPath::Film { beyond: Some(all), .. }) = (pipe.layers, pipe.path) else { return };
    let mut limited = Vec::new();
    for (position, layer) in sheet.inputs.rows("layers").iter().enumerate() {
        let row = table.row(position);
        let face = inlet - (inlet - ambient) * row.get("inner_resistance") / all;
        let face = if case.row.is_none() { row.result("hot_face_temperature", "T_c", Temperature, face) } else { face };
        match layer.find("max_temperature") {
            Some(most) => limited.push((face, most)),
            None => {
                let name = layer.find("name").map_or((position + 1).to_string(), |_| layer.text("name").into());
                sheet.reserve_about(face.above(sheet.graph.measure(MILD_FACE, "K")), "layer_temperature", &name);
            }
        }
    }
    let Some((&last, earlier)) = limited.split_last() else { return };
    let worst = limited.iter().map(|(face, most)| *face - *most).reduce(Expr::max).unwrap_or(inlet);
    let (face, most) = earlier.iter().rev().fold(last, |later, &(face, most)| {
        let is_worst = (face - most).at_least(worst);
        (is_worst.then(face, later.0), is_worst.then(most, later.1))
    });
    let face = case.step(
        "governing_face",
        "T_c",
        Temperature,
        face.shown_as(sheet.text("nearest_its_limit"), &[table.column("hot_face_temperature")]),
    );
    case.check("layer_temperature", face, AtMost, most);
}
