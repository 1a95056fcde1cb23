//! A single-phase line: its size, velocity and pressure loss.

mod criteria;
mod gas;
mod habits;
mod sizing;

use super::elements::{self, ELEMENT, Element, FASTEST_LIQUID, FLUID, Fluid, PIPE};
use crate::{
    catalog::SERVICES,
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{
        Expr,
        Relation::{Above, AtLeast, AtMost},
    },
    input::{Field, Form, TableForm},
    language::Texts,
    units::Quantity::*,
};
use criteria::{Criteria, gradient};
use gas::Gas;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const ROUTE: &[Field] = &[
    Field::new("length", "L", Length).at_least(0.0).default("0"),
    Field::new("rise", "Δz", Length).signed().default("0"),
    Field::new("inlet_pressure", "p_1", PressureLevel).optional(),
];
const CRITERIA: &[Field] = &[
    Field::text("service").named_from(&SERVICES).optional(),
    Field::new("max_velocity", "v_max", Velocity).optional(),
    Field::new("min_velocity", "v_min", Velocity).at_least(0.0).optional(),
    Field::new("max_gradient", "J_max", Gradient).optional(),
    Field::new("max_loss", "Δp_max", PressureDifference).optional(),
    Field::new("min_outlet_pressure", "p_min", PressureLevel).optional(),
    Field::new("vapor_pressure", "p_v", AbsolutePressure).at_least(0.0).optional().load(),
];
const GAS: &[Field] = &[
    Field::new("steam_pressure", "p_s", PressureLevel).optional(),
    Field::new("molar_mass", "M", MolarMass).optional(),
    Field::new("heat_capacity_ratio", "k", Number).between(1.0, 2.0).optional(),
    Field::new("compressibility", "Z", Number).default("1"),
];

pub static LINE: Calculation = Calculation {
    form: Form {
        key: "line",
        texts: &TEXTS,
        words: &[elements::WORDS, include_str!("words.toml")],
        fields: &[
            ("fluid_group", FLUID),
            ("pipe_group", PIPE),
            ("route_group", ROUTE),
            ("criteria_group", CRITERIA),
            ("gas_group", GAS),
        ],
        tables: &[TableForm { key: "elements", required: false, columns: &[ELEMENT] }],
    },
    habits: Some(habits::arrange),
    run,
};

/// No fitting takes a liquid faster than this, in m/s, without eroding or cavitating.
const FASTEST_IN_FITTING: f64 = 15.0;
/// No liquid is thinner than this, in cP.
const THINNEST_LIQUID: f64 = 0.02;

fn run(sheet: &Sheet) -> Outcome<()> {
    let inputs = &sheet.inputs;
    sheet.cite("mendoza");
    sheet.section("flow_section");
    let fluid = gas::fluid(sheet)?;
    sheet.ensure_rough(inputs)?;
    let inlet = inputs.find("inlet_pressure").or(inputs.find("steam_pressure"));
    let gas = Gas::of(sheet, fluid, inlet);
    let criteria = Criteria::of(sheet, fluid, inlet);
    let bore = match sheet.bore_of(inputs)? {
        Some(bore) => {
            inputs.find("nominal_size").map(|size| sheet.result("nominal_size", "NPS", NominalSize, size));
            bore
        }
        None => sizing::choose(sheet, fluid, &criteria, gas)?,
    };
    let d = sheet.result("inside_diameter", "D", Diameter, bore);
    let stream = sheet.stream(sheet, fluid, d, inputs.get("roughness"));
    let (v, slope) = (stream.velocity, sheet.result("gradient", "J", Gradient, gradient(fluid, stream, d)));
    sheet.warn_of_friction(stream.reynolds, stream.friction, d);

    sheet.section("loss_section");
    let (mut loss, mut fastest, mut elements) = (slope * inputs.get("length"), v, Vec::new());
    if !inputs.rows("elements").is_empty() {
        let table;
        (table, elements) = sheet.elements("elements", fluid, Some(d))?;
        loss = loss + sheet.step("element_loss", "Δp_e", PressureDifference, table.column("pressure_loss").sum());
        fastest = sheet.step("highest_velocity", "v_e", Velocity, table.column("velocity").largest().max(v));
    }
    let is_limited = ["max_loss", "min_outlet_pressure"].iter().any(|key| inputs.find(key).is_some());
    is_limited.then(|| sheet.reserve_if(loss.at_most(0.0), "no_length"));
    let expansion = gas.and_then(|gas| gas.expand(sheet, loss, fluid.density * fastest.pow(2.0)));
    let loss = sheet.result("pressure_loss", "Δp", PressureDifference, expansion.map_or(loss, |it| it.loss));
    sheet.result("head_loss", "h", Head, loss / (fluid.density * sheet.gravity()));

    let run = check_runs(sheet, fluid, &criteria, [v, slope], &elements);
    criteria.velocity.inspect(|limit| sheet.warn_if(fastest.above(run).and(fastest.above(*limit)), "fast_element"));
    match gas {
        Some(gas) => gas.check(sheet, expansion, [v, run, fastest], criteria.velocity),
        None => watch_liquid(sheet, fluid, &criteria, [run, fastest]),
    }
    sheet.take_off_pipe(inputs, sheet.find_result("nominal_size"), d, inputs.get("length"));
    sheet.list_line(sheet.find_result("nominal_size"), [d, inputs.get("length"), fluid.flow, v, loss]);
    let facts = [("bore", d), ("flow", fluid.flow), ("velocity", v), ("gradient", slope), ("loss", loss)];
    sheet.conclude(
        if expansion.is_some_and(|it| it.is_choked.is_true()) { "choked_conclusion" } else { "conclusion" },
        &facts,
    );
    check_delivery(sheet, &criteria, inlet, loss, expansion.map(|it| it.is_choked));
    sheet.highlight(&["nominal_size", "inside_diameter", "velocity", "gradient"]);
    // With no length and no fittings, a loss of nothing is no finding.
    loss.above(0.0).is_true().then(|| sheet.highlight(&["pressure_loss"]));
    Ok(())
}

/// Reserves a liquid that is too fast in a run or in a fitting, or whose other data are those of a gas.
fn watch_liquid<'g>(sheet: &Sheet<'g>, fluid: Fluid<'g>, criteria: &Criteria<'g>, [run, fastest]: [Expr<'g>; 2]) {
    let most = sheet.graph.measure(FASTEST_LIQUID, "ft/s");
    if criteria.velocity.is_none() {
        sheet.reserve_if(run.above(most), "no_velocity_limit");
    }
    sheet
        .reserve_if(fastest.above(run).and(fastest.above(sheet.graph.measure(FASTEST_IN_FITTING, "m/s"))), "throttled");
    let is_thin = fluid.viscosity.below(sheet.graph.measure(THINNEST_LIQUID, "cP"));
    sheet.reserve_if(criteria.usual_most.map_or(is_thin, |usual| is_thin.or(usual.above(2.0 * most))), "gas_as_liquid");
}

/// Checks the line's own velocity and gradient, and those of each run among its elements. Returns the highest velocity.
fn check_runs<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    criteria: &Criteria<'g>,
    [v, slope]: [Expr<'g>; 2],
    elements: &[Element<'g>],
) -> Expr<'g> {
    let worst = |key, symbol, own: Expr<'g>, figure: &dyn Fn(&Element<'g>) -> Expr<'g>| {
        let runs = elements.iter().filter_map(|element| element.as_run(figure(element)));
        let all: Vec<_> = [own].into_iter().chain(runs).collect();
        if all.len() == 1 { own } else { sheet.step(key, symbol, own.quantity(), sheet.greatest(all)) }
    };
    let fastest = worst("run_velocity", "v_t", v, &|element| element.stream.velocity);
    criteria.velocity.inspect(|limit| sheet.check("velocity", fastest, AtMost, *limit));
    if let Some(limit) = criteria.gradient {
        let steepest = worst("run_gradient", "J_t", slope, &|element| gradient(fluid, element.stream, element.bore));
        sheet.check("gradient", steepest, AtMost, limit);
    }
    match (sheet.inputs.find("min_velocity"), criteria.usual_least) {
        (Some(least), _) => sheet.check("min_velocity", v, AtLeast, least),
        (None, Some(least)) => sheet.warn_if(v.below(least), "slow_for_service"),
        (None, None) => {}
    }
    fastest
}

/// The loss against its limit, and the pressure that is left at the outlet. Only a gas may be choked.
fn check_delivery<'g>(
    sheet: &Sheet<'g>,
    criteria: &Criteria<'g>,
    inlet: Option<Expr<'g>>,
    loss: Expr<'g>,
    is_choked: Option<Expr<'g>>,
) {
    let (least, bar) = (sheet.inputs.find("min_outlet_pressure"), |bar| sheet.graph.measure(bar, "bar"));
    sheet.inputs.find("max_loss").inspect(|most| sheet.check("pressure_loss", loss, AtMost, *most));
    let Some((inlet, climb)) = inlet.zip(criteria.climb) else {
        return least
            .or(sheet.inputs.find("vapor_pressure"))
            .into_iter()
            .for_each(|_| sheet.reserve("outlet_not_known", ""));
    };
    let outlet = sheet.result("outlet_pressure", "p_2", PressureLevel, inlet - loss - climb);
    if !is_choked.is_some_and(Expr::is_true) {
        sheet.conclude("outlet_conclusion", &[("inlet", inlet), ("outlet", outlet)]);
    }
    sheet.inputs.find("vapor_pressure").inspect(|vapor| sheet.check("flashing", outlet, AtLeast, *vapor));
    if let Some(least) = least {
        sheet.check("outlet_pressure", outlet, AtLeast, least);
    } else if sheet.decide(outlet.at_most(0.0)) {
        sheet.check("outlet_pressure", outlet, Above, 0.0);
    } else {
        let falls_from = |least| inlet.above(least).and(outlet.below(sheet.atmosphere));
        // A pump may well draw a liquid from a vented tank to a little under the atmosphere.
        let of_liquid = || falls_from(sheet.atmosphere + bar(0.2)).or(outlet.below(bar(0.3)));
        let of_gas = |is_choked: Expr<'g>| is_choked.is_false().and(falls_from(sheet.atmosphere));
        sheet.reserve_if(is_choked.map_or_else(of_liquid, of_gas), "outlet_in_vacuum");
    }
}
