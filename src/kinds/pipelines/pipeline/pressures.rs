//! Pressure along a pipeline, over level ground or over its elevation profile.
//!
//! A summit cannot hold less than the least pressure. Where a full pipe would need that, the line runs slack beyond
//! the summit, and everything upstream must be lifted by the shortfall.

use super::{march::March, pipe::Pipe};
use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtLeast},
    units::Quantity::*,
};

/// The pressures of steady flow.
#[derive(Clone, Copy)]
pub struct Pressures<'g> {
    pub discharge: Expr<'g>,
    /// At the worst point of the route.
    pub highest: Expr<'g>,
    rise: Expr<'g>,
    margin: Expr<'g>,
    /// The pressure below which the line runs slack.
    floor: Expr<'g>,
    /// What the summits add at the inlet.
    lift: Option<Expr<'g>>,
}

impl<'g> Pressures<'g> {
    /// The discharge pressure if the line ran full.
    fn full(&self, sheet: &Sheet<'g>, density: Expr<'g>, friction: Expr<'g>) -> Expr<'g> {
        let [delivery, fixed] = sheet.given(["delivery_pressure", "static_pressure"]);
        delivery + fixed + density * sheet.gravity() * self.rise + self.margin * friction
    }

    /// The same with the lift of steady flow.
    fn lifted(&self, sheet: &Sheet<'g>, density: Expr<'g>, friction: Expr<'g>) -> Expr<'g> {
        let full = self.full(sheet, density, friction);
        self.lift.map_or(full, |lift| full + lift).max(self.floor)
    }

    /// The discharge pressure that clears every summit, with the friction spread evenly.
    fn over_summits(&self, sheet: &Sheet<'g>, density: Expr<'g>, friction: Expr<'g>) -> Option<Expr<'g>> {
        let stations = sheet.inputs.rows("elevation");
        let start = stations.first()?.get("height");
        let table = sheet.working_table("summits", stations.len());
        for (position, station) in stations.iter().enumerate() {
            let climb = density * sheet.gravity() * (station.get("height") - start);
            let lost = self.margin * friction * station.get("distance") / sheet.inputs.get("length");
            table.row(position).result("summit_pressure", "p_c", PressureLevel, self.floor + climb + lost);
        }
        Some(table.column("summit_pressure").largest())
    }

    /// The discharge pressure of a line at one temperature throughout.
    pub fn packed(&self, sheet: &Sheet<'g>, density: Expr<'g>, friction: Expr<'g>) -> Expr<'g> {
        self.full(sheet, density, friction).max(self.over_summits(sheet, density, friction).unwrap_or(self.floor))
    }

    /// The discharge pressure at start-up. Its friction is uneven, so the lift of steady flow is kept as well.
    pub fn at_startup(&self, sheet: &Sheet<'g>, density: Expr<'g>, friction: Expr<'g>) -> Expr<'g> {
        let lifted = self.lifted(sheet, density, friction);
        self.over_summits(sheet, density, friction).map_or(lifted, |summits| lifted.max(summits))
    }
}

pub fn along<'g>(
    sheet: &Sheet<'g>,
    pipe: &Pipe<'g>,
    march: &March<'_, 'g>,
    outlet: Expr<'g>,
    friction: Expr<'g>,
) -> Outcome<Pressures<'g>> {
    let [delivery, fixed, length, fouling, flow_margin] =
        sheet.given(["delivery_pressure", "static_pressure", "length", "fouling_factor", "flow_margin"]);
    let density = sheet.step("outlet_density", "ρ_L", Density, pipe.liquid.density(outlet));
    let margin = sheet.step("friction_margin", "F", Number, fouling * flow_margin.pow(2.0));
    let floor = sheet.step("slack_pressure", "p_s", PressureLevel, sheet.inputs.get("min_pressure").min(delivery));
    let mut downstream = sheet.graph.number(0.0);
    for (segment, loss) in march.table.cells("friction_loss").into_iter().enumerate().rev() {
        downstream =
            march.table.row(segment).step("friction_downstream", "Δp_r", PressureDifference, downstream) + loss;
    }
    let rise = sheet.inputs.get("static_head");
    let mut pressures = Pressures { discharge: delivery, highest: delivery, rise, margin, floor, lift: None };
    if !sheet.inputs.rows("elevation").is_empty() {
        over_profile(sheet, pipe, march, [density, friction], &mut pressures)?;
        return Ok(pressures);
    }
    let climb = sheet.step("static_total", "Δp_s", PressureDifference, fixed + density * sheet.gravity() * rise);
    let full = delivery + climb + margin * friction;
    pressures.discharge = sheet.result("discharge_pressure", "p_d", PressureLevel, full.max(floor));
    for (segment, (x, friction)) in march.table.pairs("distance", "friction_downstream").into_iter().enumerate() {
        let pressure = delivery + climb * (1.0 - x / length) + margin * friction;
        march.table.row(segment).result("pressure", "p", PressureLevel, pressure.max(floor));
    }
    let highest = march.table.column("pressure").largest().max(pressures.discharge).max(floor - climb);
    pressures.highest = sheet.result("highest_pressure", "p_h", PressureLevel, highest);
    if sheet.decide(climb.below(0.0)) {
        let spare = sheet.result("slack_margin", "Δp_m", PressureDifference, delivery + climb + friction - floor);
        sheet.check("slack", spare, AtLeast, 0.0);
    }
    Ok(pressures)
}

fn over_profile<'g>(
    sheet: &Sheet<'g>,
    pipe: &Pipe<'g>,
    march: &March<'_, 'g>,
    [density, friction]: [Expr<'g>; 2],
    pressures: &mut Pressures<'g>,
) -> Outcome<()> {
    let (inputs, stations) = (&sheet.inputs, sheet.inputs.rows("elevation"));
    let (Pressures { margin, floor, .. }, [delivery, length]) =
        (*pressures, sheet.given(["delivery_pressure", "length"]));
    for key in ["static_head", "static_pressure"] {
        sheet.require(inputs.get(key).equals(0.0), inputs.place(key), "static_and_profile", sheet.text(key))?;
    }
    for pair in stations.windows(2) {
        sheet.require(
            pair[1].get("distance").above(pair[0].get("distance")),
            pair[1].place("distance"),
            "profile_order",
            "",
        )?;
    }
    let (first, last) = (&stations[0], &stations[stations.len() - 1]);
    sheet.require(first.get("distance").at_most(0.0), first.place("distance"), "profile_ends", length)?;
    let reaches = (last.get("distance") / length - 1.0).abs().at_most(0.001);
    sheet.require(reaches, last.place("distance"), "profile_ends", length)?;
    let [distances, heights] = sheet.rising("elevation", ["distance", "height"])?;
    pressures.rise = sheet.step("static_head", "Δz", Head, last.get("height") - first.get("height"));
    let weight = |height: Expr<'g>| density * sheet.gravity() * (last.get("height") - height);

    let table = sheet.table("stations", "stations", stations.len());
    let (losses, remaining) = (march.table.column("friction_loss"), march.table.column("friction_downstream"));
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
    for (segment, (x, friction)) in march.table.pairs("distance", "friction_downstream").into_iter().enumerate() {
        let row = march.table.row(segment);
        let z = row.step(
            "height",
            "z",
            Length,
            x.interpolate(distances, heights).shown_as(sheet.text("interpolated"), &[x]),
        );
        let next = ((distances.below(x) * 1.0).sum() + 1.0).min(stations.len() as f64);
        let lift = row.step("lift", "Δp_c", PressureDifference, table.column("lift").item(next));
        row.result("pressure", "p", PressureLevel, (delivery + weight(z) + margin * friction + lift).max(floor));
    }
    pressures.lift = Some(sheet.step("inlet_lift", "Δp_c", PressureDifference, lift));
    pressures.discharge =
        sheet.result("discharge_pressure", "p_d", PressureLevel, pressures.lifted(sheet, density, friction));
    let flowing = march.table.column("pressure").largest().max(table.column("pressure").largest());
    let flowing = sheet.step("highest_flowing", "p_f", PressureLevel, flowing);
    let standing = floor + density * sheet.gravity() * (heights.largest() - heights.smallest());
    let standing = sheet.step("highest_standing", "p_r", PressureLevel, standing);
    pressures.highest = sheet.result("highest_pressure", "p_h", PressureLevel, flowing.max(standing));
    let spare = sheet.result("slack_margin", "Δp_m", PressureDifference, table.column("slack_margin").smallest());
    sheet.check("slack", spare, AtLeast, 0.0);
    if spare.number() < 0.0 {
        let summit =
            sheet.step("summit", "x_c", Distance, distances.item(spare.position_in(table.column("slack_margin"))));
        let extra = sheet.step("back_pressure", "p_b", PressureLevel, delivery - spare);
        sheet.conclude("slack_conclusion", &[("distance", summit), ("pressure", extra)]);
    }
    Ok(())
}
