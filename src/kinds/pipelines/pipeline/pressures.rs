//! Pressure along a pipeline in steady flow, over level ground or over its elevation profile.
//!
//! A summit cannot hold less than the least pressure. Where a full pipe would need that, the line runs slack beyond
//! the summit, and everything upstream must be lifted by the shortfall.

use super::{case::Case, march::March, pipe::Pipe, terrain::Terrain};
use crate::{
    engine::Steps,
    formula::{Expr, Relation::AtLeast},
    units::Quantity::*,
};

/// The pressures of steady flow.
#[derive(Clone, Copy)]
pub struct Pressures<'g> {
    pub discharge: Expr<'g>,
    /// At the worst point of the route.
    pub highest: Expr<'g>,
    /// The weight of the liquid from the inlet down to the lowest point.
    pub column: Expr<'g>,
    /// At the outlet, by which levels are weighed.
    pub density: Expr<'g>,
}

pub fn along<'g>(case: &Case<'_, 'g>, pipe: &Pipe<'_, 'g>, march: &March<'_, 'g>) -> Pressures<'g> {
    let (sheet, &Terrain { margin, floor, .. }) = (case.sheet, &pipe.terrain);
    let [delivery, length] = sheet.given(["delivery_pressure", "length"]);
    let density = case.step("outlet_density", "ρ_L", Density, pipe.liquid.density(march.outlet));
    let mut downstream = sheet.graph.number(0.0);
    for (segment, loss) in march.cells("friction_loss").into_iter().enumerate().rev() {
        downstream = march.row(segment).step("friction_downstream", "Δp_r", PressureDifference, downstream) + loss;
    }
    if let Some(profile) = pipe.terrain.profile {
        return over_profile(case, pipe, march, density, profile);
    }
    let climb = case.step("static_total", "Δp_s", PressureDifference, pipe.terrain.climb(density));
    let discharge = case.result(
        "discharge_pressure",
        "p_d",
        PressureLevel,
        (delivery + climb + margin * march.friction).max(floor),
    );
    for (segment, (x, friction)) in march.along("friction_downstream").into_iter().enumerate() {
        let pressure = delivery + climb * (1.0 - x / length) + margin * friction;
        march.row(segment).result("pressure", "p", PressureLevel, pressure.max(floor));
    }
    let highest = march.column("pressure").largest().max(discharge).max(floor - climb);
    let highest = case.detail("highest_pressure", "p_h", PressureLevel, highest);
    if sheet.decide(climb.below(0.0)) {
        let spare = case.result("slack_margin", "Δp_m", PressureDifference, delivery + climb + march.friction - floor);
        case.check("slack", spare, AtLeast, 0.0);
    }
    Pressures { discharge, highest, column: (-climb).max(0.0), density }
}

fn over_profile<'g>(
    case: &Case<'_, 'g>,
    pipe: &Pipe<'_, 'g>,
    march: &March<'_, 'g>,
    density: Expr<'g>,
    [distances, heights]: [Expr<'g>; 2],
) -> Pressures<'g> {
    let (sheet, stations, &Terrain { margin, floor, .. }) =
        (case.sheet, case.sheet.inputs.rows("elevation"), &pipe.terrain);
    let (delivery, end) = (sheet.inputs.get("delivery_pressure"), stations[stations.len() - 1].get("height"));
    let weight = |height: Expr<'g>| density * sheet.gravity() * (end - height);
    let table = match case.row {
        None => sheet.table("stations", "stations", stations.len()),
        Some(_) => sheet.working_table("stations", stations.len()),
    };
    case.row.inspect(|_| table.skip_worked_row());
    let (losses, remaining) = (march.column("friction_loss"), march.column("friction_downstream"));
    let mut lift = sheet.graph.number(0.0);
    for (position, station) in stations.iter().enumerate().rev() {
        let row = table.row(position);
        let (x, z) = (row.show("distance", station.get("distance")), row.show("height", station.get("height")));
        let segment = row.step("segment", "j", Count, ((x / pipe.step).floor() + 1.0).min(pipe.segments as f64));
        let beyond = remaining.item(segment) + losses.item(segment) * (segment - x / pipe.step).max(0.0);
        let beyond = row.result(
            "friction_downstream",
            "Δp_r",
            PressureDifference,
            beyond.shown_as(sheet.text("interpolated"), &[x]),
        );
        let still = row.step("level_pressure", "p_z", PressureDifference, weight(z));
        // A clean pipe at normal flow holds least pressure on a summit.
        row.result("slack_margin", "Δp_m", PressureDifference, delivery - floor + still + beyond);
        let full = delivery + still + margin * beyond;
        lift = row.step("lift", "Δp_c", PressureDifference, (floor - full).max(lift));
        row.result("pressure", "p", PressureLevel, (full + lift).max(floor));
    }
    let lifts = table.column("lift");
    for (segment, (x, friction)) in march.along("friction_downstream").into_iter().enumerate() {
        let row = march.row(segment);
        let z = row.step(
            "height",
            "z",
            Length,
            x.interpolate(distances, heights).shown_as(sheet.text("interpolated"), &[x]),
        );
        let next = ((distances.below(x) * 1.0).sum() + 1.0).min(stations.len() as f64);
        let lift = row.step("lift", "Δp_c", PressureDifference, lifts.item(next));
        row.result("pressure", "p", PressureLevel, (delivery + weight(z) + margin * friction + lift).max(floor));
    }
    let lift = case.step("inlet_lift", "Δp_c", PressureDifference, lift);
    let full = delivery + density * sheet.gravity() * pipe.terrain.rise + margin * march.friction;
    let discharge = case.result("discharge_pressure", "p_d", PressureLevel, (full + lift).max(floor));
    let flowing = march.column("pressure").largest().max(table.column("pressure").largest());
    let flowing = case.step("highest_flowing", "p_f", PressureLevel, flowing);
    let above_lowest = |height: Expr<'g>| density * sheet.gravity() * (height - heights.smallest());
    let standing = case.step("highest_standing", "p_r", PressureLevel, floor + above_lowest(heights.largest()));
    let highest = case.detail("highest_pressure", "p_h", PressureLevel, flowing.max(standing));
    let spare = case.result("slack_margin", "Δp_m", PressureDifference, table.column("slack_margin").smallest());
    case.check("slack", spare, AtLeast, 0.0);
    if spare.number() < 0.0 && case.row.is_none() {
        let summit =
            case.step("summit", "x_c", Distance, distances.item(spare.position_in(table.column("slack_margin"))));
        let extra = case.step("back_pressure", "p_b", PressureLevel, delivery - spare);
        case.conclude("slack_conclusion", &[("distance", summit), ("pressure", extra)]);
    }
    Pressures { discharge, highest, column: above_lowest(stations[0].get("height")), density }
}
