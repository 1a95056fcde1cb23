//! A pipeline's plots.

use super::march::March;
use crate::{
    document::{Scale, Trace},
    engine::{Sheet, series},
    formula::Expr,
    units::Quantity::*,
};

/// Temperature and pressure along the line, with a marker wherever the regime changes.
pub fn draw<'g>(sheet: &Sheet<'g>, steady: &March<'_, 'g>, startup: Option<&March<'_, 'g>>, discharge: Expr<'g>) {
    sheet.section("plot_section");
    let origin = sheet.graph.define("x", Distance, 0.0);
    let curve = |name, march: &March<'_, 'g>, key, first| {
        series(sheet.text(name), Trace::Line, [(origin, first)].into_iter().chain(march.table.pairs("distance", key)))
    };
    let marks = |key| {
        let points = steady.table.pairs("distance", key);
        let changes = steady.regime_changes(sheet);
        ["laminar_from", "transition_from", "turbulent_from"].into_iter().enumerate().map(move |(regime, name)| {
            let rows = changes.iter().filter(|(_, begun)| *begun == regime);
            series(sheet.text(name), Trace::Markers, rows.map(|(row, _)| points[row - 1]))
        })
    };
    let (inlet, distance) = (sheet.inputs.get("inlet_temperature"), ("distance", Scale::FromZero));
    let temperatures = [curve("steady", steady, "outlet_temperature", inlet)]
        .into_iter()
        .chain(startup.map(|march| curve("startup", march, "outlet_temperature", inlet)));
    sheet.plot(
        "temperature_plot",
        distance,
        ("temperature", Scale::Fitted),
        temperatures.chain(marks("outlet_temperature")),
    );
    let mut pressure = curve("steady", steady, "pressure", discharge);
    if !sheet.inputs.rows("elevation").is_empty() {
        // A summit or a valley may lie inside a segment.
        let route = sheet.input_table("elevation");
        let stations = sheet.input_table("stations").pairs("distance", "pressure");
        pressure.points.extend(series("", Trace::Line, stations).points);
        pressure.points.sort_by(|a, b| sheet.graph.at(a.0).number().total_cmp(&sheet.graph.at(b.0).number()));
        let ground = series(sheet.text("elevation"), Trace::MarkedLine, route.pairs("distance", "height"));
        sheet.plot("elevation_plot", distance, ("height", Scale::Fitted), [ground]);
    }
    sheet.plot(
        "pressure_plot",
        distance,
        ("pressure", Scale::FromZero),
        [pressure].into_iter().chain(marks("pressure")),
    );
}
