//! The search for designs that hold in summer and winter. It evaluates the pipeline sheet's own march with other values.

use std::collections::HashMap;

use super::{
    findings::{Alternative, Discard, Fault, Findings, Trial},
    plant::Plant,
};
use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::{Expr, WhatIf},
    kinds::pipelines::pipeline::{JUDGED, Route},
    units::Quantity::*,
};

/// Steam supplies times inlet temperatures times pipes.
const MOST_TRIALS: usize = 40_000;

/// Heating more does not mend these, so neither the steam nor the heaters are to blame for them.
const HEAT_FAULTS: [&str; 3] = ["restrained_stress", "cold_stress", "layer_temperature"];

struct Search<'s, 'g> {
    sheet: &'s Sheet<'g>,
    plant: &'s Plant<'g>,
    march: WhatIf<'g>,
    /// The keys of the checks that `march` gives after its figures.
    judged: Vec<&'static str>,
    /// The motor's power for a boost, and the heater's area for an inlet and a steam temperature.
    power: WhatIf<'g>,
    area: WhatIf<'g>,
    mass_flow: f64,
    tried: HashMap<(usize, u64, u64), Trial>,
}

pub fn search<'g>(sheet: &Sheet<'g>, route: &Route<'g>, plant: &Plant<'g>) -> Outcome<Findings> {
    let inputs = &sheet.inputs;
    let Some(figures) = route.figures else { return sheet.stop(inputs.place("pipeline"), "no_stress", "") };
    let (sizes, temperatures) = (sizes(sheet)?, inputs.rows("inlet_temperatures"));
    if plant.steam.len() * temperatures.len() * inputs.rows("pipes").len() > MOST_TRIALS {
        return sheet.stop(temperatures[0].place("temperature"), "too_many_trials", &MOST_TRIALS.to_string());
    }
    for row in temperatures {
        sheet.ensure_liquid(&route.liquid, row.get("temperature"), row.place("temperature"))?;
    }
    let (ambient, mut search) = (route.variables[3].number(), Search::new(sheet, route, plant, figures));
    search.march.foresee(temperatures.len() * inputs.rows("pipes").len());
    let (mut findings, total) = (Findings::default(), (1 + plant.steam.len()) * temperatures.len());
    for (done, row) in temperatures.iter().enumerate() {
        (sheet.progress)(done, total);
        let mut tried = |pipe: &usize| (*pipe, search.trial(*pipe, row.get("temperature").number(), ambient));
        findings.walls.extend(sizes.iter().map(|walls| walls.iter().map(&mut tried).collect()));
    }
    let combinations =
        (0..plant.steam.len()).flat_map(|steam| (0..temperatures.len()).map(move |inlet| (steam, inlet)));
    for (done, (steam, inlet)) in (temperatures.len()..).zip(combinations) {
        (sheet.progress)(done, total);
        if search.is_within_reach(steam, temperatures[inlet].get("temperature").number()) {
            (0..sizes.len()).for_each(|size| search.size(steam, inlet, inlet * sizes.len() + size, &mut findings));
        } else {
            findings.discarded.push(Discard { steam, inlet, pipe: None, reason: "steam_too_cold" });
        }
    }
    (sheet.progress)(total, total);
    if !findings.alternatives.is_empty() {
        return Ok(findings);
    }
    // The reason of the combination that came closest tells what to change.
    let is_found = |reason: &&str| findings.discarded.iter().any(|discard| discard.reason == *reason);
    let reason = ["no_motor", "no_pump", "no_wall"].into_iter().find(is_found).unwrap_or("steam_too_cold");
    sheet.stop(inputs.place(""), "nothing_feasible", sheet.text(&format!("advice_{reason}")))
}

/// The mass flow is among them so that it stays the same at every inlet temperature.
fn varied<'g>(route: &Route<'g>) -> Vec<Expr<'g>> {
    [&route.variables[..], &[route.mass_flow]].concat()
}

/// The rows of the pipes by size, and within a size by wall.
fn sizes(sheet: &Sheet) -> Outcome<Vec<Vec<usize>>> {
    let pipes = sheet.inputs.rows("pipes");
    for pipe in pipes {
        sheet.require(
            (2.0 * pipe.get("wall_thickness")).below(pipe.get("outside_diameter")),
            pipe.place("wall_thickness"),
            "solid_pipe",
            "",
        )?;
    }
    let micrometres = |row: usize, key| (pipes[row].get(key).number() * 1e6).round() as i64;
    let mut rows: Vec<usize> = (0..pipes.len()).collect();
    rows.sort_by_key(|row| (micrometres(*row, "nominal_size"), micrometres(*row, "wall_thickness")));
    Ok(rows
        .chunk_by(|a, b| micrometres(*a, "nominal_size") == micrometres(*b, "nominal_size"))
        .map(<[_]>::to_vec)
        .collect())
}

impl<'s, 'g> Search<'s, 'g> {
    fn new(sheet: &'s Sheet<'g>, route: &Route<'g>, plant: &'s Plant<'g>, figures: [Expr<'g>; 5]) -> Self {
        let (judged, passes): (Vec<_>, Vec<_>) =
            JUDGED.into_iter().zip(route.passes).filter_map(|(key, passes)| Some((key, passes?))).unzip();
        let graph = sheet.graph;
        let [boost, inlet, steam] = [PressureDifference, Temperature, Temperature].map(|kind| graph.variable(kind));
        let power = plant.brake_power(sheet, boost) * sheet.inputs.get("motor_margin");
        Self {
            sheet,
            plant,
            judged,
            mass_flow: route.mass_flow.number(),
            power: graph.what_if(&[boost], &[power]),
            area: graph.what_if(&[inlet, steam], &[plant.heater_area(sheet, inlet, steam)]),
            march: graph.what_if(&varied(route), &[&figures[..], &passes].concat()),
            tried: HashMap::new(),
        }
    }

    fn trial(&mut self, pipe: usize, inlet: f64, ambient: f64) -> Trial {
        let [outside, wall] =
            ["outside_diameter", "wall_thickness"].map(|key| self.sheet.inputs.rows("pipes")[pipe].get(key).number());
        *self.tried.entry((pipe, inlet.to_bits(), ambient.to_bits())).or_insert_with(|| {
            let found = self.march.at(&[outside, wall, inlet, ambient, self.mass_flow]);
            let fails = self.judged.iter().zip(&found[5..]).find(|(_, passes)| **passes != 1.0).map(|(key, _)| *key);
            Trial {
                inlet,
                friction_loss: found[0],
                discharge_pressure: found[1],
                outlet: found[2],
                design_pressure: found[3],
                required_wall: found[4],
                fails,
            }
        })
    }

    fn is_within_reach(&self, steam: usize, inlet: f64) -> bool {
        inlet <= self.plant.steam[steam].temperature.number() - self.sheet.inputs.get("min_approach").number()
    }

    /// The pressure that a trial asks of its pump, and the power of its motor.
    fn demand(&self, trial: &Trial) -> [f64; 2] {
        let boost = (trial.discharge_pressure - self.sheet.atmosphere.number()).max(0.0);
        [boost, self.power.at(&[boost])[0]]
    }

    /// The ratings of the smallest pump and motor that serve it, or the key of the reason why there are none.
    fn drive(&self, trial: &Trial) -> Result<[f64; 2], &'static str> {
        let next = |table, key, needed: f64| {
            let ratings = self.sheet.inputs.rows(table).iter().map(|row| row.get(key).number());
            ratings.filter(|rating| *rating >= needed).reduce(f64::min)
        };
        let [boost, power] = self.demand(trial);
        Ok([next("pumps", "max_pressure", boost).ok_or("no_pump")?, next("motors", "power", power).ok_or("no_motor")?])
    }

    /// The thinnest of some walls that holds and has a drive; and if that is not feasible, the thinnest that is.
    fn size(&mut self, steam: usize, inlet: usize, walls: usize, findings: &mut Findings) {
        let (before, mut reason) = (findings.alternatives.len(), "no_wall");
        for &(pipe, normal) in findings.walls[walls].iter().filter(|(_, trial)| trial.holds()) {
            let is_first = findings.alternatives.len() == before;
            let Ok(drive) = self.drive(&normal).inspect_err(|lack| reason = lack) else { continue };
            if !is_first && normal.fails.is_some() {
                continue;
            }
            let (winter, in_winter) = self.winter(pipe, steam, normal.inlet, drive);
            let fault = normal.fails.map(|what| Fault { what, when: "in_any_weather" }).or(in_winter);
            if fault.is_none() || is_first {
                findings.alternatives.push(Alternative { steam, inlet, pipe, normal, winter, fault });
            }
            if fault.is_none() {
                return;
            }
        }
        if findings.alternatives.len() == before {
            findings.discarded.push(Discard { steam, inlet, pipe: Some(findings.walls[walls][0].0), reason });
        }
    }

    /// Raises the inlet until the line passes with its own pump and motor, or the steam or the heaters give out.
    fn winter(&mut self, pipe: usize, steam: usize, inlet: f64, drive: [f64; 2]) -> (Vec<Trial>, Option<Fault>) {
        let [ambient, step, units] =
            self.sheet.given(["winter_temperature", "winter_step", "installed_units"]).map(Expr::number);
        let (saturation, mut sweep) = (self.plant.steam[steam].temperature.number(), Vec::new());
        let installed = units * self.area.at(&[inlet, saturation])[0];
        loop {
            let trial = self.trial(pipe, inlet + sweep.len() as f64 * step, ambient);
            sweep.push(trial);
            let lacking = ["pump", "motor"]
                .into_iter()
                .zip(self.demand(&trial).into_iter().zip(drive))
                .find(|(_, (needed, has))| needed > has);
            let Some(what) = trial.fails.or(lacking.map(|(what, _)| what)) else { return (sweep, None) };
            let next = inlet + sweep.len() as f64 * step;
            let when = if !self.is_within_reach(steam, next) || self.sheet.graph.is_exhausted() {
                "beyond_steam"
            } else if self.area.at(&[next, saturation])[0] > installed {
                "beyond_heaters"
            } else {
                continue;
            };
            return (sweep, Some(Fault { what, when: if HEAT_FAULTS.contains(&what) { "in_winter" } else { when } }));
        }
    }
}

/// Compares every typed cell that steered the search with the value that it had then.
pub fn watch_inputs<'g>(sheet: &Sheet<'g>, route: &Route<'g>, plant: &Plant<'g>) {
    let (graph, [outside, wall, inlet, _]) = (sheet.graph, route.variables);
    let hydraulics: Vec<_> = route.figures.into_iter().flatten().chain(route.passes.into_iter().flatten()).collect();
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
    let table = sheet.helper_table("search_inputs", sources.len());
    for (position, source) in sources.into_iter().enumerate() {
        table.row(position).result("changed", "", Count, source.has_changed().then(1.0, 0.0));
    }
    sheet.rebuild_if(table.column("changed").sum().above(0.0), "stale_search");
}
