//! A pump's system curve.

use super::sides::{Discharge, Suction};
use crate::{
    document::{Scale, Trace},
    engine::{Sheet, Steps, series},
    formula::Expr,
    kinds::piping::elements::{Element, Fluid},
    units::Quantity::*,
};

/// Plots the system curve with the rated point, and returns the static head.
pub fn plot<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    suction: &Suction<'g>,
    discharge: &Discharge<'_, 'g>,
    rated: (Expr<'g>, Expr<'g>),
) -> Expr<'g> {
    let ([p0, z0, equipment], rho, g) =
        (sheet.given(["source_pressure", "source_level", "suction_equipment_loss"]), fluid.density, sheet.gravity());
    sheet.section("system_curve");
    let static_head =
        sheet.step("static_head", "H_0", Head, (discharge.of_critical("static_pressure") - p0) / (rho * g) - z0);
    let fittings = sheet.step(
        "fixed_resistance",
        "Δp_q",
        PressureDifference,
        discharge.of_critical("equipment_and_orifice") + equipment,
    );
    let numbers = suction.elements.iter().map(|_| 0.0).chain(discharge.route_numbers.iter().copied());
    let path: Vec<_> = suction.elements.iter().chain(&discharge.elements).zip(numbers).collect();
    let points = system_curve(sheet, fluid, &path, discharge.critical, static_head, fittings);
    let curves = [
        series(sheet.text("system_curve"), Trace::Line, points),
        series(sheet.text("rated_point"), Trace::Markers, [rated]),
    ];
    sheet.plot("system_curve", ("flow", Scale::FromZero), ("head", Scale::FromZero), curves);
    static_head
}

/// Head against flow on the critical route, without its control valve. Friction is found anew at each flow,
/// because a viscous liquid does not follow the square law.
fn system_curve<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    path: &[(&Element<'g>, f64)],
    critical: Expr<'g>,
    static_head: Expr<'g>,
    fittings: Expr<'g>,
) -> Vec<(Expr<'g>, Expr<'g>)> {
    const SHARES: [f64; 6] = [0.0, 0.25, 0.5, 0.75, 1.0, 1.25];
    let curve = sheet.table("system_curve", "system_curve", SHARES.len());
    let working = sheet.working_table("curve_losses", (SHARES.len() - 1) * path.len());
    let point = |(position, share): (usize, f64)| {
        let point = curve.row(position);
        let share = point.fixed("flow_share", "x", Fraction, share);
        let flow = point.result("flow", "Q_x", Flow, share * fluid.flow);
        let losses = path.iter().enumerate().filter(|_| position > 0).map(|(at, (element, route))| {
            let row = working.row((position - 1) * path.len() + at);
            let flow = row.result("flow", "Q", Flow, share * element.flow);
            let loss =
                element.loss_at(fluid, sheet.stream(&row, Fluid { flow, ..fluid }, element.bore, element.roughness));
            row.result(
                "pressure_loss",
                "Δp_i",
                PressureDifference,
                if *route == 0.0 { loss } else { critical.equals(*route).then(loss, 0.0) },
            )
        });
        let loss = sheet.inputs.get("fouling_factor") * sheet.graph.range(losses).sum() + fittings * share.pow(2.0);
        (flow, point.result("head", "H_x", Head, static_head + loss / (fluid.density * sheet.gravity())))
    };
    SHARES.into_iter().enumerate().map(point).collect()
}
