//! Walther's offset: as given, or the one that puts three measured viscosities on a straight line.

use super::property::Points;
use crate::{
    engine::{Sheet, Steps},
    formula::Expr,
    units::Quantity::*,
};

/// Each pass halves a span of at most two.
const PASSES: usize = 32;
const LARGEST: f64 = 2.0;

/// With more than three points, it is solved for the coldest, the middle one and the hottest.
pub fn offset<'g>(sheet: &Sheet<'g>, mut points: Points<'g>) -> Expr<'g> {
    let given = sheet.inputs.get("walther_offset");
    if !sheet.decide(sheet.inputs.get("solve_offset")) {
        return given;
    } else if points.len() < 3 {
        sheet.reserve("no_offset", "");
        return given;
    }
    points.sort_by(|a, b| a.0.number().total_cmp(&b.0.number()));
    let three = [0, points.len() / 2, points.len() - 1]
        .map(|at| (points[at].0.in_unit("K").log10(), points[at].1.in_unit("cSt")));
    // How far the middle point lies from the line through the other two, but for a factor.
    let bend = |offset: Expr<'g>| {
        let [(x1, y1), (x2, y2), (x3, y3)] = three.map(|(x, viscosity)| (x, (viscosity + offset).log10().log10()));
        (y2 - y1) * (x3 - x1) - (y3 - y1) * (x2 - x1)
    };
    sheet.section("offset_section");
    let thinnest = three.iter().map(|(_, viscosity)| *viscosity).reduce(Expr::min).unwrap_or(given);
    let least = sheet.step("least_offset", "c_1", Number, (1.000_001 - thinnest).max(0.0));
    let at_least = sheet.step("least_bend", "g_1", Number, bend(least));
    let at_most = sheet.step("most_bend", "g_2", Number, bend(sheet.graph.number(LARGEST)));
    let passes = sheet.working_table("bisection", PASSES);
    passes.skip_worked_row();
    let solved = (0..PASSES).fold(least, |low, pass| {
        let middle = passes.row(pass).result(
            "trial_offset",
            "c_m",
            Number,
            low + (LARGEST - least) / libm::exp2(pass as f64 + 1.0),
        );
        passes.row(pass).result("least_offset", "c_1", Number, (bend(middle) * at_least).above(0.0).then(middle, low))
    });
    let has_root = (at_least * at_most).at_most(0.0);
    sheet.reserve_if(has_root.is_false(), "no_offset");
    sheet.result(
        "solved_offset",
        "c",
        Number,
        has_root.then(solved.shown_as(sheet.text("root"), &[at_least, at_most]), given),
    )
}
