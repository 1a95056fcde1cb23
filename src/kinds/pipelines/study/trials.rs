//! The tables of what the search tried: every wall in normal weather, and the best design through the winter.

use super::findings::{Alternative, Findings, Trial};
use crate::{
    engine::{Row, Sheet},
    formula::Value,
    units::Quantity::*,
};

fn fill<'g>(sheet: &Sheet<'g>, row: Row<'_, 'g>, pipe: usize, trial: &Trial) {
    ["nominal_size", "wall_thickness"]
        .into_iter()
        .for_each(|key| _ = row.copy(key, sheet.inputs.rows("pipes")[pipe].get(key)));
    let figures = [
        ("inlet_temperature", "T_0", Temperature, trial.inlet),
        ("friction_loss", "Δp_f", PressureDifference, trial.friction_loss),
        ("discharge_pressure", "p_d", PressureLevel, trial.discharge_pressure),
        ("design_pressure", "p_D", PressureLevel, trial.design_pressure),
        ("required_wall", "t_req", Thickness, trial.required_wall),
    ];
    for (key, symbol, quantity, figure) in figures.into_iter().filter(|(.., figure)| figure.is_finite()) {
        row.searched(key, symbol, quantity, figure.into());
    }
    row.searched("holds", "", Flag, Value::Flag(trial.holds()));
}

/// The report prints, of each size and inlet, the first wall that holds and the one before it.
pub fn walls(sheet: &Sheet, findings: &Findings) {
    sheet.section("walls_section");
    let table = sheet.table("walls", "walls", findings.walls.iter().map(Vec::len).sum());
    table.skip_worked_row();
    let (mut first, mut printed) = (0, Vec::new());
    for walls in &findings.walls {
        (first..).zip(walls).for_each(|(row, (pipe, trial))| fill(sheet, table.row(row), *pipe, trial));
        let holding = walls.iter().position(|(_, trial)| trial.holds());
        printed.extend(holding.map_or([walls.len() - 1; 2], |at| [at.saturating_sub(1), at]).map(|at| first + at));
        first += walls.len();
    }
    table.print_only(printed.into_iter());
}

pub fn winter_sweep(sheet: &Sheet, best: &Alternative) {
    const MOST_PRINTED: usize = 30;
    let (count, table) = (best.winter.len(), sheet.table("winter_sweep", "winter_sweep", best.winter.len()));
    table.skip_worked_row();
    best.winter.iter().enumerate().for_each(|(row, trial)| fill(sheet, table.row(row), best.pipe, trial));
    if count > MOST_PRINTED {
        table.print_only((0..count).step_by(count.div_ceil(MOST_PRINTED)).chain([count - 1]));
    }
}
