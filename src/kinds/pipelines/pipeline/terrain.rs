//! The ground under a pipeline, and the discharge pressure that carries a flow over it.

use std::cell::Cell;

use crate::{
    engine::{Outcome, Sheet, Steps, TableRef},
    formula::Expr,
    units::Quantity::*,
};

pub struct Terrain<'s, 'g> {
    sheet: &'s Sheet<'g>,
    /// What multiplies the friction.
    pub margin: Expr<'g>,
    /// The pressure below which the line runs slack.
    pub floor: Expr<'g>,
    pub rise: Expr<'g>,
    /// The distances and heights of the elevation profile, if there is one.
    pub profile: Option<[Expr<'g>; 2]>,
    /// A column for each discharge pressure that must clear the summits, and how many it has.
    summits: (TableRef<'s, 'g>, Cell<usize>),
}

impl<'s, 'g> Terrain<'s, 'g> {
    pub fn of(sheet: &'s Sheet<'g>) -> Outcome<Self> {
        let [delivery, least, fouling, flow_margin] =
            sheet.given(["delivery_pressure", "min_pressure", "fouling_factor", "flow_margin"]);
        let margin = sheet.step("friction_margin", "F", Number, fouling * flow_margin.pow(2.0));
        let floor = sheet.step("slack_pressure", "p_s", PressureLevel, least.min(delivery));
        let (stations, mut rise, mut profile) = (sheet.inputs.rows("elevation"), sheet.inputs.get("static_head"), None);
        if let [first, ..] = stations {
            ensure_profile(sheet)?;
            profile = Some(sheet.rising("elevation", ["distance", "height"])?);
            rise =
                sheet.step("static_head", "Δz", Head, stations[stations.len() - 1].get("height") - first.get("height"));
        }
        let summits = sheet.working_table("summits", stations.len());
        summits.skip_worked_row();
        Ok(Self { sheet, margin, floor, rise, profile, summits: (summits, Cell::new(0)) })
    }

    /// What the climb from inlet to outlet takes.
    pub fn climb(&self, density: Expr<'g>) -> Expr<'g> {
        self.sheet.inputs.get("static_pressure") + density * self.sheet.gravity() * self.rise
    }

    /// The discharge pressure that delivers against a loss, and clears every summit. `up_to` is that loss as far as a distance.
    pub fn discharge(&self, density: Expr<'g>, loss: Expr<'g>, up_to: impl Fn(Expr<'g>) -> Expr<'g>) -> Expr<'g> {
        let (sheet, stations, (table, columns)) = (self.sheet, self.sheet.inputs.rows("elevation"), &self.summits);
        let full = sheet.inputs.get("delivery_pressure") + self.climb(density) + loss;
        let Some(start) = stations.first().map(|station| station.get("height")) else { return full.max(self.floor) };
        columns.update(|count| count + 1);
        let title = format!("{} {}", sheet.text("summit_pressure"), columns.get());
        let reaching = stations.iter().enumerate().map(|(position, station)| {
            let pressure = self.floor
                + density * sheet.gravity() * (station.get("height") - start)
                + up_to(station.get("distance"));
            table.row(position).under(&title, sheet.graph.define("p_c", PressureLevel, pressure))
        });
        full.max(sheet.graph.range(reaching).largest())
    }

    /// The highest pressure on a profile, from a discharge that drives a loss that is even along it.
    pub fn highest_evenly(&self, density: Expr<'g>, loss: Expr<'g>, discharge: Expr<'g>) -> Option<Expr<'g>> {
        let (sheet, stations, (table, columns)) = (self.sheet, self.sheet.inputs.rows("elevation"), &self.summits);
        let start = stations.first()?.get("height");
        columns.update(|count| count + 1);
        let title = format!("{} {}", sheet.text("pressure"), columns.get());
        let pressures = stations.iter().enumerate().map(|(position, station)| {
            let spent = loss * station.get("distance") / sheet.inputs.get("length");
            let pressure = discharge - spent + density * sheet.gravity() * (start - station.get("height"));
            table.row(position).under(&title, sheet.graph.define("p", PressureLevel, pressure))
        });
        Some(sheet.graph.range(pressures).largest())
    }

    /// The discharge pressure for a loss that is even along the line.
    pub fn discharge_evenly(&self, density: Expr<'g>, loss: Expr<'g>) -> Expr<'g> {
        self.discharge(density, loss, |distance| loss * distance / self.sheet.inputs.get("length"))
    }
}

fn ensure_profile(sheet: &Sheet) -> Outcome<()> {
    let (inputs, stations, length) = (&sheet.inputs, sheet.inputs.rows("elevation"), sheet.inputs.get("length"));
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
    sheet.require(reaches, last.place("distance"), "profile_ends", length)
}
