//! A liquid whose properties change with temperature: lines fitted to its points, or estimated from its gravity.

mod estimates;
mod habits;
mod liquid;
mod offset;
mod property;

use crate::{
    document::{Scale, Trace},
    engine::{Calculation, Outcome, Sheet, Steps, series},
    formula::Expr,
    input::{Field, Form, TableForm},
    kinds::terms::TERMS,
    language::Texts,
    units::{Quantity::*, WATER_DENSITY},
};
pub use liquid::Liquid;
pub use property::Fit;
use property::{CONDUCTIVITY, GRAVITY, HEAT, Points, Property, VISCOSITY};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const TEMPERATURE: Field = Field::new("temperature", "T", Temperature).between(100.0, 1000.0);
const POINT: &[Field] = &[
    TEMPERATURE,
    Field::new("kinematic_viscosity", "ν", KinematicViscosity).optional().usually(1e-7, 100.0),
    Field::new("specific_gravity", "SG", SpecificGravity).between(0.3, 3.0).optional(),
    Field::new("specific_heat", "c_p", SpecificHeat).optional(),
    Field::new("conductivity", "k", Conductivity).optional(),
];
const FIELDS: &[Field] = &[
    Field::new("walther_offset", "c", Number).between(0.0, 2.0).default("0.7"),
    Field::new("solve_offset", "", Flag).default("no"),
    Field::new("api_gravity", "API", ApiGravity).between(-10.0, 100.0).expected(),
    Field::new("watson_k", "K_W", Number).between(9.0, 14.0).expected(),
    Field::new("pour_point", "T_e", Temperature).optional(),
];

pub static FLUID: Calculation = Calculation {
    form: Form {
        key: "fluid",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("characterisation", FIELDS)],
        tables: &[
            TableForm { key: "points", required: false, columns: &[POINT] },
            TableForm { key: "properties", required: false, columns: &[&[TEMPERATURE]] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

fn points<'g>(sheet: &Sheet<'g>, property: Property) -> Points<'g> {
    let rows = sheet.inputs.rows("points").iter();
    rows.filter_map(|row| Some((row.get("temperature"), row.find(property.key)?))).collect()
}

fn run(sheet: &Sheet) -> Outcome<()> {
    sheet.cite("lepe");
    let offset = offset::offset(sheet, points(sheet, VISCOSITY));
    ensure_viscosity_falls(sheet, offset)?;
    let needed = |property: Property| {
        fit(sheet, property, Some(offset).filter(|_| property.key == VISCOSITY.key))?
            .map_or_else(|| sheet.stop(sheet.inputs.place(""), &format!("no_{}", property.key), ""), Ok)
    };
    let (viscosity, gravity) = (needed(VISCOSITY)?, needed(GRAVITY)?);
    let measured: Vec<_> = points(sheet, VISCOSITY).into_iter().map(|(temperature, _)| temperature).collect();
    let liquid = Liquid {
        viscosity,
        gravity,
        specific_heat: fit(sheet, HEAT, None)?,
        conductivity: fit(sheet, CONDUCTIVITY, None)?,
        water: sheet.graph.constant("ρ_w", Density, WATER_DENSITY),
        pour_point: sheet.inputs.find("pour_point"),
        measured: ends(&measured),
    };
    let fits: Vec<_> = liquid.fits().collect();
    if let rows @ [_, ..] = sheet.inputs.rows("properties") {
        sheet.section("properties");
        let table = sheet.table("properties", "property_values", rows.len());
        for (position, asked) in rows.iter().enumerate() {
            let temperature = table.row(position).show("temperature", asked.get("temperature"));
            for fit in &fits {
                let Property { key, symbol, quantity, .. } = fit.property;
                table.row(position).result(key, symbol, quantity, fit.at(temperature));
            }
            sheet.ensure_liquid(&liquid, temperature, asked.place("temperature"))?;
        }
        sheet.warn_below_pour_point(
            &liquid,
            sheet.input_table("properties").column("temperature").smallest(),
            "below_pour_point",
        );
    }
    plots(sheet, &fits);
    sheet.export.replace(Some(liquid.exported()));
    Ok(())
}

/// The cells with the least and the greatest value.
fn ends<'g>(cells: &[Expr<'g>]) -> Option<[Expr<'g>; 2]> {
    let order = |a: &&Expr, b: &&Expr| a.number().total_cmp(&b.number());
    Some([*cells.iter().min_by(order)?, *cells.iter().max_by(order)?])
}

/// Measurements scatter, so only a rise of over 5 % between neighbours is taken for a mistake.
fn ensure_viscosity_falls<'g>(sheet: &Sheet<'g>, offset: Expr<'g>) -> Outcome<()> {
    let mut rows: Vec<_> = sheet.inputs.rows("points").iter().filter(|row| row.find(VISCOSITY.key).is_some()).collect();
    rows.sort_by(|a, b| a.get("temperature").number().total_cmp(&b.get("temperature").number()));
    for row in &rows {
        let shifted = row.get(VISCOSITY.key).in_unit("cSt") + offset;
        sheet.require(shifted.above(1.0), row.place(VISCOSITY.key), "too_thin", "")?;
    }
    for pair in rows.windows(2) {
        let [(cooler, hotter), (before, after)] =
            ["temperature", VISCOSITY.key].map(|key| (pair[0].get(key), pair[1].get(key)));
        sheet.rebuild_if(hotter.below(cooler), "out_of_order");
        sheet.require(
            hotter.at_most(cooler).or(after.at_most(1.05 * before)),
            pair[1].place(VISCOSITY.key),
            "viscosity_rises",
            "",
        )?;
    }
    Ok(())
}

/// The least-squares line of a property's points or, without any, of its estimate. Only a viscosity has an offset.
fn fit<'g>(sheet: &Sheet<'g>, property: Property, offset: Option<Expr<'g>>) -> Outcome<Option<Fit<'g>>> {
    let mut points = points(sheet, property);
    let is_estimate = points.is_empty();
    if is_estimate && !estimates::is_possible(sheet, property) {
        return Ok(None);
    }
    sheet.section(&format!("{}_{}", if is_estimate { "estimated" } else { "fitted" }, property.key));
    if is_estimate {
        points = estimates::points(sheet, property)?;
    }
    let place = || {
        sheet
            .inputs
            .rows("points")
            .iter()
            .find(|row| row.find(property.key).is_some())
            .map_or(sheet.inputs.place(""), |row| row.place(property.key))
    };
    let table = sheet.table("", "straightened", points.len());
    for (position, (temperature, value)) in points.iter().enumerate() {
        let row = table.row(position);
        let kelvin = row.result("temperature", "T", Temperature, *temperature).in_unit("K");
        let value = row.copy(property.key, *value);
        let number = if property.unit.is_empty() { value } else { value.in_unit(property.unit) };
        row.result("abscissa", "x", Number, offset.map_or(kelvin, |_| kelvin.log10()));
        row.result("ordinate", "y", Number, offset.map_or(number, |offset| (number + offset).log10().log10()));
    }
    let (x, y, count) = (table.column("abscissa"), table.column("ordinate"), points.len() as f64);
    let [a, b] = property.coefficients;
    let (intercept, slope) = if points.len() == 1 {
        offset.inspect(|_| sheet.warn("one_viscosity"));
        (sheet.step("intercept", a, Number, y.sum()), sheet.step("slope", b, Number, sheet.graph.number(0.0)))
    } else {
        sheet.require(x.largest().above(x.smallest()), place(), "one_temperature", sheet.text(property.key))?;
        let x_mean = sheet.step("mean_abscissa", "x_m", Number, x.sum() / count);
        let slope = sheet.step("slope", b, Number, ((x - x_mean) * y).sum() / (x - x_mean).pow(2.0).sum());
        (sheet.step("intercept", a, Number, y.sum() / count - slope * x_mean), slope)
    };
    if offset.is_some() {
        sheet.require(slope.at_most(1e-9), place(), if is_estimate { "no_estimate" } else { "viscosity_rises" }, "")?;
    }
    Ok(Some(Fit { property, intercept, slope, offset }))
}

/// Each fit over its points, across the temperatures that the sheet mentions.
fn plots<'g>(sheet: &Sheet<'g>, fits: &[Fit<'g>]) {
    const STEPS: usize = 12;
    let rows = ["points", "properties"].into_iter().flat_map(|table| sheet.inputs.rows(table));
    let span = ends(&rows.map(|row| row.get("temperature")).collect::<Vec<_>>());
    let [low, high] = match span {
        Some([low, high]) if low.below(high).is_true() => [low, high],
        Some([only, _]) => [-10.0, 10.0].map(|change| only + sheet.graph.measure(change, "K")),
        None => [313.15, 393.15].map(|kelvin| sheet.graph.measure(kelvin, "K")),
    };
    sheet.section("curves");
    let table = sheet.helper_table("curve_points", STEPS + 1);
    for step in 0..=STEPS {
        let row = table.row(step);
        let temperature = row.result("temperature", "T", Temperature, low + (high - low) * step as f64 / STEPS as f64);
        for fit in fits {
            row.result(fit.property.key, fit.property.symbol, fit.property.quantity, fit.at(temperature));
        }
    }
    for Fit { property, offset, .. } in fits {
        let measured = points(sheet, *property);
        let name = sheet.text(if measured.is_empty() { "estimate" } else { "fit" });
        let curves = [
            series(name, Trace::Line, table.pairs("temperature", property.key)),
            series(sheet.text("measured"), Trace::Markers, measured),
        ];
        let scale = if offset.is_some() { Scale::Logarithmic } else { Scale::Fitted };
        sheet.plot(property.key, ("temperature", Scale::Fitted), (property.key, scale), curves);
    }
    let ends = |key| [0, STEPS].map(|row| table.cells(key)[row]);
    let ([cold, hot], [thick, thin], [heavy, light]) = (ends("temperature"), ends(VISCOSITY.key), ends(GRAVITY.key));
    sheet.conclude(
        "conclusion",
        &[("cold", cold), ("hot", hot), ("thick", thick), ("thin", thin), ("heavy", heavy), ("light", light)],
    );
}
