//! A single-phase line: its size, velocity and pressure loss.

mod habits;

use super::elements::{self, ELEMENT, FLUID, Fluid, PIPE};
use crate::{
    catalog::SERVICES,
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtMost},
    input::{Field, Form, TableForm},
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const FIELDS: &[Field] = &[
    Field::new("length", "L", Length).at_least(0.0).default("0"),
    Field::text("service").named_from(&SERVICES).optional(),
    Field::new("max_velocity", "v_max", Velocity).optional(),
    Field::new("max_gradient", "J_max", Gradient).optional(),
];
const GAS: &[Field] = &[
    Field::new("molar_mass", "M", MolarMass).optional(),
    Field::new("heat_capacity_ratio", "k", Number).between(1.0, 2.0).optional(),
    Field::new("compressibility", "Z", Number).default("1"),
    Field::new("inlet_pressure", "p_1", PressureLevel).optional(),
];

pub static LINE: Calculation = Calculation {
    form: Form {
        key: "line",
        texts: &TEXTS,
        words: &[elements::WORDS, include_str!("words.toml")],
        fields: &[("fluid_group", FLUID), ("pipe_group", PIPE), ("criteria_group", FIELDS), ("gas_group", GAS)],
        tables: &[TableForm { key: "elements", required: false, columns: &[ELEMENT] }],
    },
    habits: Some(habits::arrange),
    run,
};

const MOST_MACH: f64 = 0.5;

/// The limits that a line must keep.
struct Criteria<'g> {
    velocity: Option<Expr<'g>>,
    gradient: Option<Expr<'g>>,
    sonic_velocity: Option<Expr<'g>>,
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let inputs = &sheet.inputs;
    sheet.cite("mendoza");
    sheet.section("flow_section");
    let fluid = sheet.fluid()?;
    sheet.ensure_rough(inputs)?;
    let criteria = criteria(sheet)?;
    let bore = match sheet.bore_of(inputs)? {
        Some(bore) => {
            inputs.find("nominal_size").map(|size| sheet.result("nominal_size", "NPS", NominalSize, size));
            bore
        }
        None => choose_size(sheet, fluid, &criteria)?,
    };
    let d = sheet.result("inside_diameter", "D", Diameter, bore);
    let stream = sheet.stream(sheet, fluid, d, inputs.get("roughness"));
    let (v, rho) = (stream.velocity, fluid.density);
    let gradient = sheet.result("gradient", "J", Gradient, stream.friction * rho * v.pow(2.0) / (2.0 * d));
    sheet.warn_of_friction(stream.reynolds, stream.friction, d);

    sheet.section("loss_section");
    let (mut loss, mut fastest) = (gradient * inputs.get("length"), v);
    if !inputs.rows("elements").is_empty() {
        let (table, _) = sheet.elements("elements", fluid, Some(d))?;
        loss = loss + sheet.step("element_loss", "Δp_e", PressureDifference, table.column("pressure_loss").sum());
        fastest = sheet.step("highest_velocity", "v_e", Velocity, table.column("velocity").largest().max(v));
        criteria.velocity.inspect(|limit| sheet.warn_if(fastest.above(v).and(fastest.above(*limit)), "fast_element"));
    }
    let inlet = criteria.sonic_velocity.and(inputs.find("inlet_pressure"));
    if let Some(inlet) = inlet {
        let [m, z, t] = sheet.given(["molar_mass", "compressibility", "temperature"]);
        let by_law = sheet.step("gas_law_density", "ρ_1", Density, inlet * m / (z * sheet.gas_constant() * t));
        sheet.warn_if((rho / by_law - 1.0).abs().above(0.1), "density_disagrees");
        loss = compressible_loss(sheet, inlet, loss, rho * fastest.pow(2.0))?;
        let at_outlet = v * (inlet / (inlet - loss));
        criteria.velocity.inspect(|limit| sheet.warn_if(v.at_most(*limit).and(at_outlet.above(*limit)), "fast_outlet"));
    }
    let loss = sheet.result("pressure_loss", "Δp", PressureDifference, loss);
    sheet.result("head_loss", "h", Head, loss / (rho * sheet.gravity()));
    if let Some(inlet) = inputs.find("inlet_pressure")
        && sheet.result("outlet_pressure", "p_2", PressureLevel, inlet - loss).number() <= 0.0
    {
        return sheet.stop(inputs.place("inlet_pressure"), "choked", "");
    }

    criteria.velocity.inspect(|limit| sheet.check("velocity", v, AtMost, *limit));
    criteria.gradient.inspect(|limit| sheet.check("gradient", gradient, AtMost, *limit));
    if let Some(sonic) = criteria.sonic_velocity {
        let mach = sheet.result("mach", "Ma", Number, v / sonic);
        let highest = inlet.map_or(fastest / sonic, |inlet| fastest / sonic * (inlet / (inlet - loss)));
        let is_uniform = inlet.is_none() && inputs.rows("elements").is_empty();
        sheet.check(
            "mach",
            if is_uniform { mach } else { sheet.step("outlet_mach", "Ma_2", Number, highest) },
            AtMost,
            MOST_MACH,
        );
        if inlet.is_none() {
            sheet.warn_if(loss.above(0.0), "no_inlet_pressure");
        }
    }
    sheet.list_line(sheet.find_result("nominal_size"), [d, inputs.get("length"), fluid.flow, v, loss]);
    sheet.conclude(
        "conclusion",
        &[("bore", d), ("flow", fluid.flow), ("velocity", v), ("gradient", gradient), ("loss", loss)],
    );
    sheet.highlight(&["nominal_size", "inside_diameter", "velocity", "gradient", "pressure_loss"]);
    Ok(())
}

fn criteria<'g>(sheet: &Sheet<'g>) -> Outcome<Criteria<'g>> {
    let inputs = &sheet.inputs;
    let limit = |key, symbol, quantity, column: usize, unit| {
        inputs.find(key).or_else(|| {
            let entry = inputs.find("service")?.position_in(sheet.catalog(&SERVICES, 0..1));
            Some(sheet.step(
                key,
                symbol,
                quantity,
                sheet.catalog(&SERVICES, column..column + 1).item(entry).with_unit(unit),
            ))
        })
    };
    let sonic_velocity = match ["molar_mass", "heat_capacity_ratio", "temperature"].map(|key| inputs.find(key)) {
        [None, None, _] => None,
        [Some(m), Some(k), Some(t)] => {
            let (z, r) = (inputs.get("compressibility"), sheet.gas_constant());
            Some(sheet.result("sonic_velocity", "c", Velocity, (k * z * r * t / m).sqrt()))
        }
        _ => return sheet.stop(inputs.place("molar_mass"), "incomplete_gas", ""),
    };
    Ok(Criteria {
        velocity: limit("max_velocity", "v_max", Velocity, 1, "ft/s"),
        gradient: limit("max_gradient", "J_max", Gradient, 2, "psi/100 ft"),
        sonic_velocity,
    })
}

/// The bore of the smallest candidate that meets the criteria, or of the largest if none does.
fn choose_size<'g>(sheet: &Sheet<'g>, fluid: Fluid<'g>, criteria: &Criteria<'g>) -> Outcome<Expr<'g>> {
    if criteria.velocity.or(criteria.gradient).is_none() {
        return sheet.stop(sheet.inputs.place(""), "no_criteria", "");
    }
    let schedule = sheet.inputs.get("schedule");
    let sizes = sheet.listed_sizes(schedule);
    let table = sheet.table("candidates", "candidates", sizes.len());
    for (position, size) in sizes.iter().enumerate() {
        let row = table.row(position);
        let size = row.result("nominal_size", "NPS", NominalSize, *size);
        let d = row.result("inside_diameter", "D", Diameter, sheet.listed_bore(size, schedule));
        let stream = sheet.stream(&row, fluid, d, sheet.inputs.get("roughness"));
        let v = stream.velocity;
        let gradient = row.result("gradient", "J", Gradient, stream.friction * fluid.density * v.pow(2.0) / (2.0 * d));
        let limits = [
            (v, criteria.velocity),
            (gradient, criteria.gradient),
            (v, criteria.sonic_velocity.map(|c| MOST_MACH * c)),
        ];
        let meets =
            limits.into_iter().filter_map(|(value, limit)| Some(value.at_most(limit?))).fold(d.above(0.0), Expr::and);
        // An isothermal gas leaves at √(1 − 2·Δp/p) of its inlet pressure, and must keep its Mach number there.
        let gas = criteria.sonic_velocity.and_then(|c| Some((c, sheet.inputs.find("inlet_pressure")?)));
        let meets = gas.map_or(meets, |(c, inlet)| {
            let spent = 2.0 * gradient * sheet.inputs.get("length") / inlet;
            meets.and((spent + (v / (MOST_MACH * c)).pow(2.0)).at_most(1.0))
        });
        let meets = row.result("meets_criteria", "", Flag, meets);
        row.bookkeeping("rank", "i", Count, meets.then(position as f64 + 1.0, sizes.len() as f64));
    }
    let sizes = table.column("nominal_size");
    let size = sizes.item(table.column("rank").smallest()).shown_as(sheet.text("least_that_meets"), &[sizes]);
    Ok(sheet.listed_bore(sheet.result("nominal_size", "NPS", NominalSize, size), schedule))
}

/// Isothermal flow, 1 − r² − a + b ln r = 0 with r = p₂/p₁, once the loss passes a tenth of the inlet pressure.
fn compressible_loss<'g>(sheet: &Sheet<'g>, inlet: Expr<'g>, loss: Expr<'g>, momentum: Expr<'g>) -> Outcome<Expr<'g>> {
    const PASSES: usize = 14;
    let loss = sheet.step("incompressible_loss", "Δp_0", PressureDifference, loss);
    let a = sheet.step("friction_term", "a", Number, 2.0 * loss / inlet);
    let b = sheet.step("acceleration_term", "b", Number, 2.0 * momentum / inlet);
    let residual = |r: Expr<'g>| 1.0 - r.pow(2.0) - a + b * r.ln();
    let choking = (b / 2.0).sqrt();
    if choking.number() >= 1.0 || residual(choking).number() <= 0.0 {
        return sheet.stop(sheet.inputs.place("inlet_pressure"), "choked", "");
    }
    // The residual is concave, so Newton's method falls steadily from r = 1 to the subsonic root.
    let passes = sheet.working_table("passes", PASSES);
    let r = (0..PASSES).fold(sheet.graph.number(1.0), |r, pass| {
        passes.row(pass).result("pressure_ratio", "r", Number, r - residual(r) / (b / r - 2.0 * r))
    });
    let r = sheet.step("pressure_ratio", "r", Number, r);
    sheet.check("convergence", sheet.step("residual", "e", Number, residual(r).abs().round(12)), AtMost, 1e-8);
    Ok(loss.above(0.1 * inlet).then(inlet * (1.0 - r), loss))
}
