//! Where the maker's curve meets the system's, and the plot of both.

use super::{curve::Performance, system::System};
use crate::{
    document::{Scale, Trace},
    engine::{Sheet, Steps, series},
    formula::{Expr, Relation::AtLeast},
    physics::curves::along,
    units::Quantity::*,
};

const PASSES: usize = 14;

/// All the units' flow, and the power of each.
pub struct Point<'g> {
    pub flow: Expr<'g>,
    pub power: Expr<'g>,
}

/// Plots the curves with the rated point. With a maker's curve, returns the operating point.
pub fn find<'g>(
    sheet: &Sheet<'g>,
    system: &System<'_, 'g>,
    pump: &Performance<'g>,
    (design_flow, rated): (Expr<'g>, Expr<'g>),
) -> Option<Point<'g>> {
    let units = sheet.inputs.get("parallel_units");
    let mut curves = vec![
        series(sheet.text("system_curve"), Trace::Line, system.points(sheet)),
        series(sheet.text("rated_point"), Trace::Markers, [(design_flow, rated)]),
    ];
    let point = pump.heads.first().zip(pump.heads.last()).map(|(&(first, _), &(last, _))| {
        let (flow, spare) = crossing(sheet, system, pump, last);
        sheet.check_converged((spare / rated).abs());
        let flow = (spare / rated).abs().at_most(1e-4).then(flow * units, 0.0);
        let flow = sheet.result("operating_flow", "Q_o", Flow, flow.shown_as(sheet.text("where_they_cross"), &[]));
        let each = sheet.step("unit_flow", "Q_u", Flow, flow / units);
        let head = sheet.result("operating_head", "H_o", Head, along(&pump.heads, each));
        let efficiency = sheet.result("operating_efficiency", "η_o", Fraction, pump.efficiency_at(each));
        let power = system.fluid.density * sheet.gravity() * each * head / efficiency;
        let power = sheet.result("operating_power", "P_o", Power, power);
        let given = sheet.step("curve_head", "H_c", Head, along(&pump.heads, design_flow / units));
        sheet.check("curve_head", given, AtLeast, rated);
        sheet.check_between("pump_range", each, first.max(0.01 * last), last);
        sheet.reserve_if((design_flow / units).above(last).and(given.at_least(rated)), "design_beyond_curve");
        let key = if flow.number() > 0.0 { "operating_conclusion" } else { "never_cross" };
        sheet.conclude(key, &[("flow", flow), ("head", head), ("power", power)]);
        let together = sheet.helper_table("pump_curve", pump.heads.len());
        for (position, (flow, head)) in pump.heads.iter().enumerate() {
            together.row(position).result("flow", "Q", Flow, *flow * units);
            together.row(position).copy("head", *head);
        }
        curves.push(series(sheet.text("pump_curve"), Trace::MarkedLine, together.pairs("flow", "head")));
        curves.push(series(sheet.text("operating_point"), Trace::Markers, [(flow, head)]));
        Point { flow, power }
    });
    sheet.plot("system_curve", ("flow", Scale::FromZero), ("head", Scale::FromZero), curves);
    point
}

/// A unit's flow by secants, from the curve's end so as to meet the stable crossing, and the head to spare there.
fn crossing<'g>(
    sheet: &Sheet<'g>,
    system: &System<'_, 'g>,
    pump: &Performance<'g>,
    end: Expr<'g>,
) -> (Expr<'g>, Expr<'g>) {
    let (passes, losses) = (sheet.working_table("passes", PASSES), system.losses(sheet, "loss_passes", PASSES));
    let mut tried: Vec<(Expr, Expr)> = Vec::new();
    for pass in 0..PASSES {
        let flow = match tried[..] {
            [.., (before, was), (last, is)] => {
                let next = (last - is * (last - before) / (is - was)).max(1e-3 * end).min(10.0 * end);
                (is - was).abs().above(sheet.graph.measure(1e-11, "m")).then(next, last)
            }
            [_] => 0.9 * end,
            [] => end,
        };
        let (row, flow) = (passes.row(pass), passes.row(pass).step("flow", "Q", Flow, flow));
        let share =
            row.step("flow_share", "x", Fraction, flow * sheet.inputs.get("parallel_units") / system.fluid.flow);
        let needed = system.head(sheet, system.loss(sheet, (losses, pass), share));
        tried.push((flow, row.step("spare_head", "ΔH", Head, along(&pump.heads, flow) - needed)));
    }
    tried[PASSES - 1]
}
