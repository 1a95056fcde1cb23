//! Choosing a line's size.

use super::{
    criteria::{Criteria, gradient},
    gas::Gas,
};
use crate::{
    engine::{Outcome, Sheet, Steps, Values},
    formula::Expr,
    kinds::piping::elements::Fluid,
    units::Quantity::*,
};

fn has_bore(values: &Values) -> bool {
    values.find("inside_diameter").or(values.find("nominal_size")).is_some()
}

/// Whether a row is a run that takes the line's size, and yet flows otherwise than the line.
fn is_other_run(values: &Values) -> bool {
    let differs = ["flow", "schedule", "roughness"].iter().any(|key| values.find(key).is_some());
    differs && !has_bore(values) && values.find("length").is_some()
}

/// The bore of the smallest candidate that meets the criteria, or of the largest if none does.
pub fn choose<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    criteria: &Criteria<'g>,
    gas: Option<Gas<'g>>,
) -> Outcome<Expr<'g>> {
    let inputs = &sheet.inputs;
    let has_loss_limit = inputs.find("max_loss").or(criteria.climb.and(inputs.find("min_outlet_pressure"))).is_some();
    if criteria.velocity.or(criteria.gradient).is_none() && !has_loss_limit {
        return sheet.stop(inputs.place(""), "no_criteria", "");
    }
    let schedule = inputs.get("schedule");
    let sizes = sheet.listed_sizes(schedule);
    let counts = |values: &&Values| criteria.loss.is_some() || gas.is_some() || is_other_run(values);
    let rows: Vec<_> = inputs.rows("elements").iter().filter(counts).collect();
    let table = sheet.table("candidates", "candidates", sizes.len());
    let working = sheet.working_table("candidate_elements", sizes.len() * rows.len());
    working.skip_worked_row();
    for (position, size) in sizes.iter().enumerate() {
        let row = table.row(position);
        let size = row.result("nominal_size", "NPS", NominalSize, *size);
        let d = row.result("inside_diameter", "D", Diameter, sheet.listed_bore(size, schedule));
        let stream = sheet.stream(&row, fluid, d, inputs.get("roughness"));
        let (v, slope) = (stream.velocity, row.result("gradient", "J", Gradient, gradient(fluid, stream, d)));
        let (mut runs, mut velocities, mut losses) = (vec![(v, slope)], Vec::new(), Vec::new());
        for (at, values) in rows.iter().enumerate() {
            let in_schedule = values.find("schedule").map(|own| sheet.listed_bore(size, own));
            let bore = sheet.bore_of(values)?.or(in_schedule.map(|bore| bore.above(0.0).then(bore, d))).unwrap_or(d);
            let element = sheet.element(&working.row(position * rows.len() + at), values, fluid, bore)?;
            let figures =
                [element.stream.velocity, gradient(fluid, element.stream, element.bore)].map(|it| element.as_run(it));
            runs.extend(figures[0].zip(figures[1]).filter(|_| is_other_run(values)));
            velocities.push(element.stream.velocity);
            losses.push(element.loss);
        }
        let limits = runs.into_iter().flat_map(|(v, slope)| [(v, criteria.velocity), (slope, criteria.gradient)]);
        let mut tests: Vec<_> = limits.filter_map(|(value, limit)| Some(value.at_most(limit?))).collect();
        let (mut loss, mut fastest) = (slope * inputs.get("length"), v);
        if !rows.is_empty() {
            (loss, fastest) = (loss + sheet.graph.range(losses).sum(), v.max(sheet.graph.range(velocities).largest()));
        }
        if let Some(most) = criteria.loss {
            loss = row.step(
                if gas.is_some() { "incompressible_loss" } else { "pressure_loss" },
                "Δp_0",
                PressureDifference,
                loss,
            );
            tests.push(loss.at_most(most));
        }
        tests.extend(gas.and_then(|gas| gas.fits(&row, fluid.density, [loss, fastest], criteria.loss)));
        let meets = tests.into_iter().reduce(Expr::and).unwrap_or(d.above(0.0));
        let meets = row.result(
            "meets_criteria",
            "",
            Flag,
            if gas.is_some() { meets.shown_as(sheet.text("by_criteria"), &[]) } else { meets },
        );
        row.bookkeeping("rank", "i", Count, meets.then(position as f64 + 1.0, sizes.len() as f64));
    }
    let sizes = table.column("nominal_size");
    let size = sizes.item(table.column("rank").smallest()).shown_as(sheet.text("least_that_meets"), &[sizes]);
    let (size, chosen) =
        (sheet.result("nominal_size", "NPS", NominalSize, size), table.column("rank").smallest().number() as usize);
    table.print_only(chosen.saturating_sub(3)..(chosen + 2).min(table.cells("rank").len()));
    if table.row(chosen.saturating_sub(1)).get("meets_criteria").is_true() {
        sheet.conclude("size_conclusion", &[("size", size), ("schedule", schedule)]);
    }
    Ok(sheet.listed_bore(size, schedule))
}
