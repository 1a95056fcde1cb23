//! A liquid whose properties change with temperature: lines fitted to its points, or estimated from its gravity.

mod estimates;
mod habits;

use super::{
    Calculation, Export, TERMS,
    inputs::Values,
    sheet::{Outcome, Sheet, Steps, series},
};
use crate::{
    document::{Scale, Trace},
    formula::Expr,
    input::{Dialect, Field, Form, Place, TableForm},
    language::Texts,
    units::{
        Quantity::{self, *},
        WATER_DENSITY,
    },
};

static TEXTS: Texts = Texts::new(include_str!("fluid.toml"), &[&TERMS]);
static DIALECT: Dialect = Dialect::arranged(&[include_str!("fluid.words.toml")], habits::arrange);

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
    Field::new("api_gravity", "API", ApiGravity).between(-10.0, 100.0).expected(),
    Field::new("watson_k", "K_W", Number).between(9.0, 14.0).expected(),
    Field::new("pour_point", "T_e", Temperature).optional(),
];

pub static FLUID: Calculation = Calculation {
    form: Form {
        key: "fluid",
        texts: &TEXTS,
        dialect: &DIALECT,
        fields: &[("characterisation", FIELDS)],
        tables: &[
            TableForm { key: "points", required: false, columns: &[POINT] },
            TableForm { key: "properties", required: false, columns: &[&[TEMPERATURE]] },
        ],
    },
    run,
};

/// How far beyond its measured points a viscosity may be taken without a warning, in kelvin.
const FAIR_EXTRAPOLATION: f64 = 25.0;

/// A property, and how it is made a straight line.
#[derive(Clone, Copy)]
struct Property {
    key: &'static str,
    symbol: &'static str,
    quantity: Quantity,
    /// The unit of the fitted line.
    unit: &'static str,
    /// The symbols of its intercept and slope.
    coefficients: [&'static str; 2],
}

const VISCOSITY: Property = Property {
    key: "kinematic_viscosity",
    symbol: "ν",
    quantity: KinematicViscosity,
    unit: "cSt",
    coefficients: ["a_ν", "b_ν"],
};
const GRAVITY: Property = Property {
    key: "specific_gravity",
    symbol: "SG",
    quantity: SpecificGravity,
    unit: "",
    coefficients: ["a_s", "b_s"],
};
const HEAT: Property = Property {
    key: "specific_heat",
    symbol: "c_p",
    quantity: SpecificHeat,
    unit: "kJ/(kg K)",
    coefficients: ["a_c", "b_c"],
};
const CONDUCTIVITY: Property = Property {
    key: "conductivity",
    symbol: "k",
    quantity: Conductivity,
    unit: "W/(m K)",
    coefficients: ["a_k", "b_k"],
};

/// A property as a function of temperature.
#[derive(Clone, Copy)]
pub struct Fit<'g> {
    property: Property,
    intercept: Expr<'g>,
    slope: Expr<'g>,
    /// Present on a viscosity, which is straight only on Walther's scales.
    offset: Option<Expr<'g>>,
}

impl<'g> Fit<'g> {
    pub fn at(&self, temperature: Expr<'g>) -> Expr<'g> {
        let kelvin = temperature.in_unit("K");
        let number = match self.offset {
            Some(offset) => (self.intercept + self.slope * kelvin.log10()).ten_to().ten_to() - offset,
            None => self.intercept + self.slope * kelvin,
        };
        if self.property.unit.is_empty() { number } else { number.with_unit(self.property.unit) }
    }
}

/// What other sheets take from a fluid.
#[derive(Clone, Copy)]
pub struct Liquid<'g> {
    pub viscosity: Fit<'g>,
    pub gravity: Fit<'g>,
    pub specific_heat: Option<Fit<'g>>,
    pub conductivity: Option<Fit<'g>>,
    water: Expr<'g>,
    pour_point: Option<Expr<'g>>,
    /// The coldest and hottest points with a viscosity.
    measured: Option<[Expr<'g>; 2]>,
}

impl<'g> Liquid<'g> {
    pub fn density(&self, temperature: Expr<'g>) -> Expr<'g> {
        self.density_of(self.gravity.at(temperature))
    }

    pub fn density_of(&self, specific_gravity: Expr<'g>) -> Expr<'g> {
        specific_gravity * self.water
    }

    pub fn dynamic_viscosity(&self, temperature: Expr<'g>) -> Expr<'g> {
        self.viscosity.at(temperature) * self.density(temperature)
    }
}

impl<'g> Sheet<'g> {
    /// The fluid that a link field names.
    pub fn liquid(&self, key: &str) -> Option<Liquid<'g>> {
        if let Export::Fluid(liquid) = self.links.get(key)? { Some(**liquid) } else { None }
    }

    pub fn warn_below_pour_point(&self, liquid: &Liquid<'g>, temperature: Expr<'g>, key: &str) {
        liquid.pour_point.inspect(|pour_point| self.warn_if(temperature.below(*pour_point), key));
    }

    /// Stops at a temperature where a liquid's fits give nothing physical.
    pub fn ensure_liquid(&self, liquid: &Liquid<'g>, temperature: Expr<'g>, place: Place) -> Outcome<()> {
        let fits = [Some(liquid.viscosity), Some(liquid.gravity), liquid.specific_heat, liquid.conductivity];
        let failed = fits.into_iter().flatten().find(|fit| !fit.at(temperature).above(0.0).is_true());
        failed.map_or(Ok(()), |fit| self.stop(place, "beyond_fluid", self.text(fit.property.key)))
    }

    /// The same for a span of temperatures, with warnings where the fits are doubtful.
    pub fn watch_range(&self, liquid: &Liquid<'g>, coldest: Expr<'g>, hottest: Expr<'g>, place: Place) -> Outcome<()> {
        [coldest, hottest].into_iter().try_for_each(|temperature| self.ensure_liquid(liquid, temperature, place))?;
        self.warn_below_pour_point(liquid, coldest, "below_pour_point");
        if let Some([low, high]) = liquid.measured {
            let fair = self.graph.measure(FAIR_EXTRAPOLATION, "K");
            self.warn_if((coldest + fair).below(low).or((hottest - fair).above(high)), "extrapolated");
        }
        Ok(())
    }
}

type Points<'g> = Vec<(Expr<'g>, Expr<'g>)>;

fn points<'g>(sheet: &Sheet<'g>, property: Property) -> Points<'g> {
    let rows = sheet.inputs.rows("points").iter();
    rows.filter_map(|row| Some((row.get("temperature"), row.find(property.key)?))).collect()
}

fn run(sheet: &Sheet) -> Outcome<()> {
    sheet.cite("lepe");
    ensure_viscosity_falls(sheet)?;
    let needed = |property: Property| {
        fit(sheet, property)?
            .map_or_else(|| sheet.stop(sheet.inputs.place(""), &format!("no_{}", property.key), ""), Ok)
    };
    let (viscosity, gravity) = (needed(VISCOSITY)?, needed(GRAVITY)?);
    let measured: Vec<_> = points(sheet, VISCOSITY).into_iter().map(|(temperature, _)| temperature).collect();
    let liquid = Liquid {
        viscosity,
        gravity,
        specific_heat: fit(sheet, HEAT)?,
        conductivity: fit(sheet, CONDUCTIVITY)?,
        water: sheet.graph.constant("ρ_w", Density, WATER_DENSITY),
        pour_point: sheet.inputs.find("pour_point"),
        measured: ends(&measured),
    };
    let fits: Vec<_> =
        [Some(viscosity), Some(gravity), liquid.specific_heat, liquid.conductivity].into_iter().flatten().collect();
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
    sheet.export.replace(Some(Export::Fluid(Box::new(liquid))));
    Ok(())
}

/// The cells with the least and the greatest value.
fn ends<'g>(cells: &[Expr<'g>]) -> Option<[Expr<'g>; 2]> {
    let order = |a: &&Expr, b: &&Expr| a.number().total_cmp(&b.number());
    Some([*cells.iter().min_by(order)?, *cells.iter().max_by(order)?])
}

/// Measurements scatter, so only a rise of over 5 % between neighbours is taken for a mistake.
fn ensure_viscosity_falls(sheet: &Sheet) -> Outcome<()> {
    let mut rows: Vec<_> = sheet.inputs.rows("points").iter().filter(|row| row.find(VISCOSITY.key).is_some()).collect();
    rows.sort_by(|a, b| a.get("temperature").number().total_cmp(&b.get("temperature").number()));
    for row in &rows {
        if (row.get(VISCOSITY.key).in_unit("cSt") + sheet.inputs.get("walther_offset")).number() <= 1.0 {
            return sheet.stop(row.place(VISCOSITY.key), "too_thin", "");
        }
    }
    let rises = |pair: &&[&Values]| {
        let [hotter, thicker] = [("temperature", 1.0), (VISCOSITY.key, 1.05)]
            .map(|(key, factor)| pair[1].get(key).number() > factor * pair[0].get(key).number());
        hotter && thicker
    };
    rows.windows(2).find(rises).map_or(Ok(()), |pair| sheet.stop(pair[1].place(VISCOSITY.key), "viscosity_rises", ""))
}

/// The least-squares line of a property's points or, without any, of its estimate.
fn fit<'g>(sheet: &Sheet<'g>, property: Property) -> Outcome<Option<Fit<'g>>> {
    let mut points = points(sheet, property);
    let is_estimate = points.is_empty();
    if is_estimate && !estimates::is_possible(sheet, property) {
        return Ok(None);
    }
    sheet.section(&format!("{}_{}", if is_estimate { "estimated" } else { "fitted" }, property.key));
    if is_estimate {
        points = estimates::points(sheet, property)?;
    }
    let offset = (property.key == VISCOSITY.key).then(|| sheet.inputs.get("walther_offset"));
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
        if x.largest().equals(x.smallest()).is_true() {
            return sheet.stop(place(), "one_temperature", sheet.text(property.key));
        }
        let x_mean = sheet.step("mean_abscissa", "x_m", Number, x.sum() / count);
        let slope = sheet.step("slope", b, Number, ((x - x_mean) * y).sum() / (x - x_mean).pow(2.0).sum());
        (sheet.step("intercept", a, Number, y.sum() / count - slope * x_mean), slope)
    };
    if offset.is_some() && slope.number() > 1e-9 {
        return sheet.stop(place(), if is_estimate { "no_estimate" } else { "viscosity_rises" }, "");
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
    let table = sheet.working_table("curve_points", STEPS + 1);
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
