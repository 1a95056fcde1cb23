//! A pipeline's plots along its length.

use super::{march::March, pipe::Pipe, pressures::Pressures};
use crate::{
    document::{Scale, Series, Trace},
    engine::{Sheet, Steps, series},
    formula::Expr,
    units::Quantity::*,
};

const DISTANCE: (&str, Scale) = ("distance", Scale::FromZero);

type Points<'g> = Vec<(Expr<'g>, Expr<'g>)>;

fn origin<'g>(sheet: &Sheet<'g>) -> Expr<'g> {
    sheet.graph.define("x", Distance, 0.0)
}

/// A march's figures, after that of its inlet.
fn from_inlet<'g>(origin: Expr<'g>, first: Expr<'g>, march: &March<'_, 'g>, key: &str) -> Points<'g> {
    [(origin, first)].into_iter().chain(march.along(key)).collect()
}

/// A marker wherever the regime changes.
fn regimes<'g>(sheet: &Sheet<'g>, steady: &March<'_, 'g>, key: &str) -> Vec<Series> {
    let (points, changes) = (steady.along(key), steady.regime_changes());
    let marks = |(regime, name)| {
        let rows = changes.iter().filter(|(_, begun)| *begun == regime);
        series(sheet.text(name), Trace::Markers, rows.map(|(row, _)| points[row - 1]))
    };
    ["laminar_from", "transition_from", "turbulent_from"].into_iter().enumerate().map(marks).collect()
}

pub fn temperatures<'g>(sheet: &Sheet<'g>, steady: &March<'_, 'g>, startup: Option<&March<'_, 'g>>) {
    let inlet = sheet.inputs.get("inlet_temperature");
    let curve = |name, march| {
        series(sheet.text(name), Trace::Line, from_inlet(origin(sheet), inlet, march, "outlet_temperature"))
    };
    let curves = [curve("steady", steady)].into_iter().chain(startup.map(|march| curve("startup", march)));
    let least = sheet.inputs.find("min_outlet_temperature");
    let level = least
        .into_iter()
        .flat_map(|least| [(origin(sheet), least), (steady.cells("distance")[steady.segments - 1], least)]);
    let curves = curves.chain([series(sheet.text("min_outlet_temperature"), Trace::Line, level)]);
    sheet.plot(
        "temperature_plot",
        DISTANCE,
        ("temperature", Scale::Fitted),
        curves.chain(regimes(sheet, steady, "outlet_temperature")),
    );
}

/// The pressure at the inlet, at each segment's end, and at each summit or valley inside one.
fn pressure_points<'g>(sheet: &Sheet<'g>, steady: &March<'_, 'g>, discharge: Expr<'g>) -> Points<'g> {
    let mut points = from_inlet(origin(sheet), discharge, steady, "pressure");
    points.extend(sheet.input_table("stations").pairs("distance", "pressure"));
    points.sort_by(|a, b| a.0.number().total_cmp(&b.0.number()));
    points
}

pub fn pressures<'g>(sheet: &Sheet<'g>, steady: &March<'_, 'g>, pressures: &Pressures<'g>) {
    let curve = series(sheet.text("steady"), Trace::Line, pressure_points(sheet, steady, pressures.discharge));
    sheet.plot(
        "pressure_plot",
        DISTANCE,
        ("pressure", Scale::FromZero),
        [curve].into_iter().chain(regimes(sheet, steady, "pressure")),
    );
}

/// Heads over the ground: the line is slack where the flowing one meets it, and bursts where either passes the wall's.
pub fn gradient<'g>(
    sheet: &Sheet<'g>,
    pipe: &Pipe<'_, 'g>,
    steady: &March<'_, 'g>,
    pressures: &Pressures<'g>,
    rated: Option<Expr<'g>>,
) {
    let (points, weight) = (pressure_points(sheet, steady, pressures.discharge), pressures.density * sheet.gravity());
    let head = |pressure: Expr<'g>| (pressure - sheet.atmosphere) / weight;
    let table = sheet.working_table("heads", points.len());
    table.skip_worked_row();
    for (position, (x, pressure)) in points.into_iter().enumerate() {
        let (row, slope) =
            (table.row(position), || pipe.terrain.climb(pressures.density) / weight / sheet.inputs.get("length"));
        let x = row.result("distance", "x", Distance, if position == 0 { sheet.graph.number(0.0) } else { x });
        let ground =
            pipe.terrain.profile.map_or_else(|| slope() * x, |[distances, heights]| x.interpolate(distances, heights));
        let ground = row.result("ground", "z", Head, ground.shown_as(sheet.text("interpolated"), &[x]));
        row.result("flowing_head", "H", Head, ground + head(pressure));
        rated.map(|rated| row.result("rated_head", "H_t", Head, ground + head(rated)));
    }
    let (distances, start) = (table.cells("distance"), table.row(0).get("ground"));
    let shut_in = start + sheet.inputs.get("design_pressure_factor") * head(pressures.discharge);
    let shut_in = table.row(0).step("shut_in_head", "H_c", Head, shut_in);
    let curve = |key| series(sheet.text(key), Trace::Line, table.pairs("distance", key));
    let closed = series(
        sheet.text("shut_in_head"),
        Trace::Line,
        [(distances[0], shut_in), (distances[distances.len() - 1], shut_in)],
    );
    sheet.plot(
        "gradient_plot",
        DISTANCE,
        ("head", Scale::Fitted),
        [curve("flowing_head"), curve("rated_head"), curve("ground"), closed],
    );
}
