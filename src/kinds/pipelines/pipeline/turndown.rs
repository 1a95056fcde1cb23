//! Less flow cools more, and on a viscous line may need more pressure, until the line stops of itself.

use super::{
    case::{Case, Course},
    march::{March, Marches},
    pipe::Pipe,
};
use crate::{
    document::{Scale, Trace},
    engine::{Row, Steps, series},
    formula::{Expr, Relation::AtMost, Role},
    units::Quantity::*,
};

/// The curve's other points: shares of the least flow, and of the whole.
const BELOW_LEAST: [f64; 4] = [0.2, 0.4, 0.6, 0.8];
const ABOVE_WHOLE: f64 = 1.2;
/// They are marched in no more segments than this.
const CURVE_SEGMENTS: usize = 50;
const COLUMNS: [&str; 3] = ["mass_flow", "friction_loss", "discharge_pressure"];

/// Marches at a share of the flow, and fills a row with the outcome.
fn turn_down<'s, 'g>(
    case: &Case<'s, 'g>,
    pipe: &Pipe<'s, 'g>,
    marches: &Marches<'s, 'g>,
    row: Row<'_, 'g>,
    share: Expr<'g>,
) {
    let mass_flow = row.result(
        "mass_flow",
        "W_x",
        MassFlow,
        row.result("flow_share", "x", Fraction, share) * case.course.mass_flow,
    );
    let march = marches.steady(pipe, Course { mass_flow, ..case.course }, false);
    let outlet = row.result("outlet_temperature", "T_L", Temperature, march.outlet);
    let friction = row.result("friction_loss", "Δp_f", PressureDifference, march.friction);
    row.result("discharge_pressure", "p_d", PressureLevel, March { outlet, friction, ..march }.discharge(pipe));
}

/// Friction must fall from the whole flow to the least, and to midway between them.
pub fn check<'s, 'g>(
    case: &Case<'s, 'g>,
    pipe: &Pipe<'s, 'g>,
    (steady, discharge): (&March<'s, 'g>, Expr<'g>),
    marches: Option<&Marches<'s, 'g>>,
) {
    let (sheet, least) = (case.sheet, case.sheet.inputs.get("min_flow_share"));
    let shares = [(1.0 + least) / 2.0, least];
    case.section("turndown_section");
    let [midway, lowest] = if let Some(marches) = marches {
        let turned = |share: Expr<'g>| {
            marches.steady(pipe, Course { mass_flow: share * case.course.mass_flow, ..case.course }, false)
        };
        [("midway_friction", shares[0]), ("least_friction", shares[1])]
            .map(|(key, share)| case.step(key, "Δp_f", PressureDifference, turned(share).friction))
    } else {
        let table = sheet.table("turndown", "turndown", 3);
        table.skip_worked_row();
        if least.number() >= 1.0 {
            table.print_only(0..1);
        }
        let share = table.row(0).fixed("flow_share", "x", Fraction, 1.0);
        table.row(0).result("mass_flow", "W_x", MassFlow, share * case.course.mass_flow);
        let whole = [
            ("outlet_temperature", steady.outlet),
            ("friction_loss", steady.friction),
            ("discharge_pressure", discharge),
        ];
        whole.into_iter().for_each(|(key, value)| _ = table.row(0).copy(key, value));
        let marches = Marches::new(sheet, pipe.segments, [("turndown_marches", 2), ("", 0)]);
        (1..).zip(shares).for_each(|(row, share)| turn_down(case, pipe, &marches, table.row(row), share));
        watch_cooling(case, pipe, table.row(2).get("outlet_temperature"));
        [1, 2].map(|row| table.row(row).get("friction_loss"))
    };
    let rise =
        case.result("friction_rise", "Δp_x", PressureDifference, (midway - steady.friction).max(lowest - midway));

    sheet.warn_if(least.at_least(1.0), "no_turndown");
    if sheet.decide(least.below(1.0)) {
        case.check("stable_flow", rise, AtMost, 0.0);
        case.conclude(
            if rise.number() > 0.0 { "unstable_conclusion" } else { "stable_conclusion" },
            &[("share", least)],
        );
    }
}

/// A least flow that the engineer states must arrive warm enough. One that we assume only warns.
fn watch_cooling<'g>(case: &Case<'_, 'g>, pipe: &Pipe<'_, 'g>, outlet: Expr<'g>) {
    let sheet = case.sheet;
    let limits = sheet.inputs.find("min_outlet_temperature").into_iter().chain(pipe.liquid.pour_point);
    let Some(is_cold) = limits.reduce(Expr::max).map(|least| outlet.below(least)) else { return };
    let is_stated = sheet.graph.graph().role(sheet.inputs.get("min_flow_share").cell()) != Some(Role::Assumed);
    if is_stated {
        sheet.reserve_if(is_cold, "cold_at_least_flow")
    } else {
        sheet.warn_if(is_cold, "cold_at_least_flow")
    }
}

/// Discharge pressure against flow, with the branch on which friction falls as the flow rises.
pub fn plot<'s, 'g>(design: &Case<'s, 'g>, pipe: &Pipe<'s, 'g>, limit: Option<Expr<'g>>) {
    let (sheet, turndown) = (design.sheet, design.sheet.input_table("turndown"));
    let (count, least) = (BELOW_LEAST.len() + 4, sheet.inputs.get("min_flow_share"));
    let curve = sheet.working_table("flow_curve", count);
    curve.skip_worked_row();
    let marches = Marches::new(sheet, pipe.segments.min(CURVE_SEGMENTS), [("curve_marches", count - 3), ("", 0)]);
    let shares = BELOW_LEAST
        .map(|share| share * least)
        .into_iter()
        .enumerate()
        .chain([(count - 1, sheet.graph.number(ABOVE_WHOLE))]);
    shares.for_each(|(row, share)| turn_down(design, pipe, &marches, curve.row(row), share));
    for (row, known) in (BELOW_LEAST.len()..).zip([2, 1, 0]) {
        COLUMNS.into_iter().for_each(|key| _ = curve.row(row).copy(key, turndown.row(known).get(key)));
    }
    let ([flows, _, pressures], frictions) = (COLUMNS.map(|key| curve.column(key)), curve.cells("friction_loss"));
    let falls = |point: usize| frictions[point].below(frictions[point - 1]);
    let first = (1..count).rev().fold(sheet.graph.number(1.0), |later, point| falls(point).then(point as f64, later));
    let last =
        (1..count).fold(sheet.graph.number(1.0), |earlier, point| falls(point).then(point as f64 + 1.0, earlier));
    let [first, last] =
        [("first_unstable", first), ("last_unstable", last)].map(|(key, it)| curve.row(0).step(key, "i", Count, it));
    let unstable = (0..count).filter(|_| last.number() > 1.0).map(|point| {
        let (row, held) = (curve.row(point), first.max(point as f64 + 1.0).min(last));
        (
            row.step("unstable_flow", "W_u", MassFlow, flows.item(held)),
            row.step("unstable_pressure", "p_u", PressureLevel, pressures.item(held)),
        )
    });
    let points = curve.pairs("mass_flow", "discharge_pressure");
    let curves = [
        series(sheet.text("discharge_pressure"), Trace::Line, points.clone()),
        series(sheet.text("unstable_branch"), Trace::MarkedLine, unstable),
        series(
            sheet.text("pressure_limit"),
            Trace::Line,
            limit.into_iter().flat_map(|limit| [(points[0].0, limit), (points[count - 1].0, limit)]),
        ),
        series(sheet.text("operating_range"), Trace::Markers, [points[BELOW_LEAST.len()], points[count - 2]]),
    ];
    sheet.plot("flow_plot", ("mass_flow", Scale::FromZero), ("pressure", Scale::FromZero), curves);
}
