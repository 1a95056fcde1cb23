//! The search for walls that hold. It evaluates the pipeline sheet's own march with other values.

use std::collections::HashMap;

use super::{
    findings::{Alternative, Discard, Findings, Winter},
    plant::Plant,
};
use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::{Expr, WhatIf},
    kinds::pipelines::pipeline::Route,
    units::Quantity::*,
};

/// Steam supplies times inlet temperatures times pipes.
const MOST_TRIALS: usize = 40_000;

/// The hydraulics of one pipe at one inlet and one ambient temperature.
#[derive(Clone, Copy)]
struct Trial {
    friction_loss: f64,
    discharge_pressure: f64,
    outlet: f64,
    holds: bool,
}

struct Search<'s, 'g> {
    sheet: &'s Sheet<'g>,
    plant: &'s Plant<'g>,
    march: WhatIf<'g>,
    mass_flow: f64,
    ambient: f64,
    tried: HashMap<(usize, u64, u64), Trial>,
}

pub fn search<'g>(sheet: &Sheet<'g>, route: &Route<'g>, plant: &Plant<'g>) -> Outcome<Findings> {
    let inputs = &sheet.inputs;
    let Some(required_wall) = route.required_wall else { return sheet.stop(inputs.place("pipeline"), "no_stress", "") };
    let (sizes, temperatures) = (sizes(sheet)?, inputs.rows("inlet_temperatures"));
    let trials = plant.steam.len() * temperatures.len() * inputs.rows("pipes").len();
    if trials > MOST_TRIALS {
        return sheet.stop(temperatures[0].place("temperature"), "too_many_trials", &MOST_TRIALS.to_string());
    }
    for row in temperatures {
        sheet.ensure_liquid(&route.liquid, row.get("temperature"), row.place("temperature"))?;
    }
    let mut search = Search {
        sheet,
        plant,
        mass_flow: route.mass_flow.number(),
        ambient: route.variables[3].number(),
        march: sheet.graph.what_if(
            &varied(route),
            &[route.friction_loss, route.discharge_pressure, required_wall, route.outlet_temperature],
        ),
        tried: HashMap::new(),
    };
    let (mut findings, total) = (Findings::default(), plant.steam.len() * temperatures.len() * sizes.len());
    let report = |done| (sheet.progress)(done, total);
    for (done, (steam, inlet)) in
        (0..plant.steam.len()).flat_map(|steam| (0..temperatures.len()).map(move |inlet| (steam, inlet))).enumerate()
    {
        if !search.is_within_reach(steam, temperatures[inlet].get("temperature").number()) {
            findings.discarded.push(Discard { steam, inlet, pipe: None, reason: "steam_too_cold" });
            continue;
        }
        for (position, walls) in sizes.iter().enumerate() {
            report(done * sizes.len() + position);
            search.size(steam, inlet, walls, &mut findings);
        }
    }
    report(total);
    if findings.alternatives.iter().any(|alternative| alternative.winter.is_feasible()) {
        return Ok(findings);
    }
    // The reason of the combination that came closest tells what to change.
    let nearest = ["no_motor", "no_pump", "no_wall"]
        .into_iter()
        .find(|reason| findings.discarded.iter().any(|discard| discard.reason == *reason));
    let reason = findings.alternatives.last().map(|last| last.winter.reason()).or(nearest).unwrap_or("steam_too_cold");
    sheet.stop(inputs.place(""), "nothing_feasible", sheet.text(&format!("advice_{reason}")))
}

/// The mass flow is among them so that it stays the same at every inlet temperature.
fn varied<'g>(route: &Route<'g>) -> Vec<Expr<'g>> {
    [&route.variables[..], &[route.mass_flow]].concat()
}

/// The rows of the pipes by size, and within a size by wall.
fn sizes(sheet: &Sheet) -> Outcome<Vec<Vec<usize>>> {
    let pipes = sheet.inputs.rows("pipes");
    if let Some(pipe) =
        pipes.iter().find(|pipe| !(2.0 * pipe.get("wall_thickness")).below(pipe.get("outside_diameter")).is_true())
    {
        return sheet.stop(pipe.place("wall_thickness"), "solid_pipe", "");
    }
    let micrometres = |row: usize, key| (pipes[row].get(key).number() * 1e6).round() as i64;
    let mut rows: Vec<usize> = (0..pipes.len()).collect();
    rows.sort_by_key(|row| (micrometres(*row, "nominal_size"), micrometres(*row, "wall_thickness")));
    Ok(rows
        .chunk_by(|a, b| micrometres(*a, "nominal_size") == micrometres(*b, "nominal_size"))
        .map(<[_]>::to_vec)
        .collect())
}

impl Search<'_, '_> {
    fn trial(&mut self, pipe: usize, inlet: f64, ambient: f64) -> Trial {
        let [outside, wall] =
            ["outside_diameter", "wall_thickness"].map(|key| self.sheet.inputs.rows("pipes")[pipe].get(key).number());
        *self.tried.entry((pipe, inlet.to_bits(), ambient.to_bits())).or_insert_with(|| {
            let found = self.march.at(&[outside, wall, inlet, ambient, self.mass_flow]);
            Trial { friction_loss: found[0], discharge_pressure: found[1], outlet: found[3], holds: found[2] <= wall }
        })
    }

    fn is_within_reach(&self, steam: usize, inlet: f64) -> bool {
        inlet <= self.plant.steam[steam].temperature.number() - self.sheet.inputs.get("min_approach").number()
    }

    /// The thinnest wall that holds and has a drive; and if that fails in winter, the thinnest that does not.
    fn size(&mut self, steam: usize, inlet: usize, walls: &[usize], findings: &mut Findings) {
        let temperature = self.sheet.inputs.rows("inlet_temperatures")[inlet].get("temperature").number();
        let (before, mut reason) = (findings.alternatives.len(), "no_wall");
        for &pipe in walls {
            let Trial { friction_loss, discharge_pressure, outlet, holds } =
                self.trial(pipe, temperature, self.ambient);
            if !holds {
                continue;
            }
            let boost = self.sheet.graph.measure((discharge_pressure - self.sheet.atmosphere.number()).max(0.0), "Pa");
            if let Some(lack) = self.plant.lacks_drive(self.sheet, boost) {
                reason = lack;
                continue;
            }
            let winter = self.winter(pipe, steam, temperature);
            if winter.is_feasible() || findings.alternatives.len() == before {
                let cold = self.trial(pipe, winter.inlet(), self.sheet.inputs.get("winter_temperature").number());
                findings.alternatives.push(Alternative {
                    steam,
                    inlet,
                    pipe,
                    friction_loss,
                    discharge_pressure,
                    winter,
                    winter_pressure: cold.discharge_pressure,
                    coldest_outlet: outlet.min(cold.outlet),
                });
            }
            if winter.is_feasible() {
                return;
            }
        }
        if findings.alternatives.len() == before {
            findings.discarded.push(Discard { steam, inlet, pipe: Some(walls[0]), reason });
        }
    }

    fn winter(&mut self, pipe: usize, steam: usize, inlet: f64) -> Winter {
        let (sheet, plant) = (self.sheet, self.plant);
        let [ambient, step, units] =
            sheet.given(["winter_temperature", "winter_step", "installed_units"]).map(Expr::number);
        let area = |inlet| plant.heater_area(sheet, sheet.graph.measure(inlet, "K"), plant.steam[steam]).number();
        let installed = units * area(inlet);
        let (mut reached, mut steps) = (inlet, 0.0);
        while !self.trial(pipe, reached, ambient).holds {
            steps += 1.0;
            let next = inlet + steps * step;
            if !self.is_within_reach(steam, next) {
                return Winter::BeyondSteam(reached);
            } else if area(next) > installed {
                return Winter::BeyondHeaters(reached);
            }
            reached = next;
        }
        Winter::Holds(reached)
    }
}

/// Compares every typed cell that steered the search with the value that it had then.
pub fn warn_when_stale<'g>(sheet: &Sheet<'g>, route: &Route<'g>, plant: &Plant<'g>) {
    let (graph, [outside, wall, inlet, _]) = (sheet.graph, route.variables);
    let hydraulics: Vec<_> =
        [route.friction_loss, route.discharge_pressure].into_iter().chain(route.required_wall).collect();
    let mut sources = graph.typed_sources(&hydraulics, &[outside, wall, inlet, route.mass_flow]);
    let own = sheet.given([
        "storage_temperature",
        "winter_temperature",
        "winter_step",
        "min_approach",
        "motor_margin",
        "installed_units",
    ]);
    let columns = [
        ("pipes", "nominal_size"),
        ("pipes", "outside_diameter"),
        ("pipes", "wall_thickness"),
        ("inlet_temperatures", "temperature"),
        ("steam", "pressure"),
    ];
    let columns = columns.map(|(table, key)| sheet.input_table(table).column(key));
    let drives = [plant.flow, plant.pumps[0], plant.motors[0], plant.efficiencies[0], plant.efficiencies[1]];
    sources.extend(graph.typed_sources(&[&own[..], &columns, &drives].concat(), &[]));
    sources.sort_by_key(|source| source.cell().index());
    sources.dedup_by_key(|source| source.cell());
    let table = sheet.working_table("search_inputs", sources.len());
    for (position, source) in sources.into_iter().enumerate() {
        table.row(position).result("changed", "", Count, source.has_changed().then(1.0, 0.0));
    }
    sheet.rebuild_if(table.column("changed").sum().above(0.0), "stale_search");
}
