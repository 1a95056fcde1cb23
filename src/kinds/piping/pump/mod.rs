//! A pump: its critical route, head, NPSH, motor, system curve and datasheet.

mod curve;
mod habits;
mod operating;
mod sides;
mod sketch;
mod system;

use super::elements::{self, ELEMENT, FLUID, Fluid, PIPE};
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{Expr, Relation},
    input::{Field, Form, TableForm},
    kinds::{electrical::motors::MOTOR_SERIES, usual},
    language::Texts,
    units::Quantity::*,
};
use curve::Performance;
use sides::{Discharge, Suction};
use system::System;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const fn loss(key: &'static str, symbol: &'static str) -> Field {
    Field::new(key, symbol, PressureDifference).at_least(0.0).default("0")
}

const fn margin(key: &'static str, symbol: &'static str, default: &'static str) -> Field {
    Field::new(key, symbol, Number).like(usual::margin).between(1.0, 5.0).default(default)
}

const FIELDS: &[Field] = &[
    Field::new("vapor_pressure", "p_v", AbsolutePressure).at_least(0.0).expected().load(),
    Field::new("saturated", "", Flag).default("no"),
    Field::new("source_pressure", "p_0", PressureLevel).default("0"),
    Field::new("source_level", "z_0", Length).signed(),
    loss("suction_equipment_loss", "Δp_es"),
    margin("fouling_factor", "F_f", "1.2"),
    margin("flow_margin", "F_Q", "1.1"),
    margin("head_margin", "F_H", "1"),
    Field::new("head_rounding", "ΔH", Head).optional(),
    Field::new("efficiency", "η", Fraction)
        .like(usual::large_share)
        .between(0.01, 1.0)
        .unless(&["water_efficiency", "curve"]),
    Field::new("water_efficiency", "η_w", Fraction).like(usual::large_share).between(0.01, 1.0).optional(),
    margin("motor_margin", "F_m", "1"),
    MOTOR_SERIES,
    Field::new("npsh_required", "NPSH_r", Head).at_least(0.0).optional().load(),
    Field::new("max_suction_velocity", "v_max", Velocity).optional(),
    Field::choice("pump_type", &["centrifugal", "rotary"]).default("centrifugal"),
];

const UNITS: &[Field] = &[
    Field::new("parallel_units", "n_p", Count).between(1.0, 50.0).default("1"),
    Field::new("stages", "n_s", Count).between(1.0, 100.0).default("1"),
    Field::new("speed", "N", Rotation).optional(),
    Field::new("intake_diameter", "D_t", Diameter).like(usual::pipe_diameter).optional(),
    Field::new("submergence", "S", Length).at_least(0.0).optional(),
];

const POINT: &[Field] = &[
    Field::new("flow", "Q_w", Flow).at_least(0.0),
    Field::new("head", "H_w", Head).at_least(0.0),
    Field::new("efficiency", "η_w", Fraction).between(0.0, 1.0).optional(),
];

const ROUTE: &[Field] = &[
    Field::text("name"),
    Field::new("terminal_pressure", "p_t", PressureLevel).default("0"),
    Field::new("level", "z", Length).signed(),
    loss("equipment_loss", "Δp_e"),
    loss("orifice_loss", "Δp_o"),
    Field::new("control_valve", "", Flag).default("no"),
];

pub static PUMP: Calculation = Calculation {
    form: Form {
        key: "pump",
        texts: &TEXTS,
        words: &[elements::WORDS, include_str!("words.toml")],
        fields: &[("fluid_group", FLUID), ("conditions", FIELDS), ("units_group", UNITS), ("pipe_group", PIPE)],
        tables: &[
            TableForm { key: "suction", required: true, columns: &[ELEMENT] },
            TableForm { key: "discharge", required: true, columns: &[&[Field::text("route").optional()], ELEMENT] },
            TableForm { key: "routes", required: true, columns: &[ROUTE] },
            TableForm { key: "curve", required: false, columns: &[POINT] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

/// What the pump must give.
struct Duty<'g> {
    design_flow: Expr<'g>,

    /// The head with its margin, rounded up.
    rated: Expr<'g>,
}

fn run(sheet: &Sheet) -> Outcome<()> {
    sheet.cite("mendoza");
    sheet.section("suction");
    let fluid = sheet.fluid()?;
    let bore = sheet.bore_of(&sheet.inputs)?;
    let suction = Suction::of(sheet, fluid, bore)?;
    let discharge = Discharge::of(sheet, fluid, bore)?;
    sketch::draw(sheet, &suction, &discharge);
    let duty = duty(sheet, fluid, suction.pressure, discharge.pressure)?;
    discharge.at_normal_flow(sheet, &suction, fluid.density, duty.rated);
    let units = sheet.inputs.get("parallel_units");
    let pump = Performance::of(sheet, fluid.viscosity / fluid.density, [fluid.flow / units, duty.rated])?;
    sheet.section("system_curve");
    let system = System::of(sheet, fluid, &suction, &discharge);
    let operating = operating::find(sheet, &system, &pump, (duty.design_flow, duty.rated));
    let (rated_brake, motor) = power(sheet, fluid, duty.rated, pump.efficiency, operating.as_ref())?;
    let npsh = npsh(sheet, suction.pressure, fluid.density)?;
    if let Some((point, required)) = operating.zip(sheet.inputs.find("npsh_required")) {
        let more = suction.loss * ((point.flow / duty.design_flow).pow(2.0) - 1.0) / (fluid.density * sheet.gravity());
        sheet.reserve_if((npsh - more).below(required).and(more.above(0.0)), "cavitates_at_runout");
    }
    suction.check_velocity(sheet);
    submergence(sheet, duty.design_flow / units)?;
    datasheet(sheet, fluid, (&suction, &discharge), &duty, [npsh, system.static_head]);
    let (Duty { design_flow, rated, .. }, route) = (duty, discharge.route);
    sheet.list_units(units, &[("design_flow", design_flow), ("rated_head", rated), ("motor_power", motor)]);
    sheet.conclude(
        "conclusion",
        &[
            ("flow", design_flow),
            ("head", rated),
            ("route", route),
            ("power", rated_brake),
            ("motor", motor),
            ("npsh", npsh),
        ],
    );
    if units.number() > 1.0 {
        sheet.conclude("parallel_conclusion", &[("units", units)]);
    }
    // The duty comes before the operating point.
    if !pump.heads.is_empty() {
        sheet.chapter.borrow_mut().conclusion.rotate_left(1);
    }
    sheet.highlight(&["critical_route", "rated_head", "npsh_available", "rated_brake_power", "motor_power"]);
    Ok(())
}

fn duty<'g>(sheet: &Sheet<'g>, fluid: Fluid<'g>, ps: Expr<'g>, pd: Expr<'g>) -> Outcome<Duty<'g>> {
    let (inputs, q, rho, g, margin) =
        (&sheet.inputs, fluid.flow, fluid.density, sheet.gravity(), sheet.inputs.get("flow_margin"));
    sheet.section("duty_section");
    let differential = sheet.result("differential_pressure", "Δp", PressureDifference, pd - ps);
    sheet.require(differential.above(0.0), inputs.place("source_pressure"), "no_head", "")?;
    let head = sheet.result("head", "H", Head, differential / (rho * g));
    let with_margin = head * inputs.get("head_margin");
    let rated = inputs.find("head_rounding").map_or(with_margin, |step| (with_margin / step).round_up() * step);
    let rated = sheet.result("rated_head", "H_n", Head, rated);
    let design_flow = sheet.step("design_flow", "Q_n", Flow, q * margin);
    sheet.result("design_discharge_pressure", "p_n", PressureLevel, ps + rho * g * rated);
    Ok(Duty { design_flow, rated })
}

/// A unit's power at design flow, and its motor, which also covers the operating point.
fn power<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    head: Expr<'g>,
    efficiency: Expr<'g>,
    operating: Option<&operating::Point<'g>>,
) -> Outcome<(Expr<'g>, Expr<'g>)> {
    let [units, flow_margin, motor_margin] = sheet.given(["parallel_units", "flow_margin", "motor_margin"]);
    sheet.section("power_section");
    let brake = sheet.result(
        "brake_power",
        "P",
        Power,
        fluid.density * sheet.gravity() * fluid.flow * head / (units * efficiency),
    );
    let rated = sheet.result("rated_brake_power", "P_n", Power, brake * flow_margin);
    let needed = operating.map_or(rated, |point| rated.max(point.power)) * motor_margin;
    let (rating, quantity) = sheet.next_motor(needed);
    sheet.require(needed.at_most(sheet.largest_motor()), sheet.inputs.place("flow"), "no_motor", "")?;
    Ok((rated, sheet.result("motor_power", "P_m", quantity, rating)))
}

/// The depth over an intake that keeps air out of it, by ANSI/HI 9.8.
fn submergence<'g>(sheet: &Sheet<'g>, flow: Expr<'g>) -> Outcome<()> {
    let given = sheet.inputs.find("submergence");
    if given.or(sheet.inputs.find("intake_diameter")).is_none() {
        return Ok(());
    }
    sheet.cite("hi");
    let d = sheet.need("intake_diameter")?;
    let v = sheet.step("intake_velocity", "v_t", Velocity, 4.0 * flow / (sheet.graph.pi() * d.pow(2.0)));
    let least = sheet.result("min_submergence", "S_min", Length, d * (1.0 + 2.3 * v / (sheet.gravity() * d).sqrt()));
    given.inspect(|given| sheet.check("submergence", *given, Relation::AtLeast, least));
    Ok(())
}

fn datasheet<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    (suction, discharge): (&Suction<'g>, &Discharge<'_, 'g>),
    duty: &Duty<'g>,
    [npsh, static_head]: [Expr<'g>; 2],
) {
    let flows = [("flow", fluid.flow), ("design_flow", duty.design_flow)];
    let properties = [("density", fluid.density), ("viscosity", fluid.viscosity)];
    let source = sheet.known(&["source_pressure", "source_level", "suction_friction", "suction_equipment_loss"]);
    let inlet = [
        ("design_suction_loss", suction.loss),
        ("design_suction_pressure", suction.pressure),
        ("npsh_available", npsh),
    ];
    let outlet = [
        ("critical_route", discharge.route),
        ("static_head", static_head),
        ("discharge_friction", discharge.friction),
        ("control_valve_drop", discharge.valve),
        ("required_pressure", discharge.pressure),
    ];
    let heads = [
        "differential_pressure",
        "head",
        "rated_head",
        "design_discharge_pressure",
        "operating_flow",
        "operating_head",
    ];
    let powers = ["efficiency", "brake_power", "rated_brake_power", "motor_power"];
    sheet.datasheet(vec![
        ("conditions", [&flows[..], &properties, &sheet.known(&["fouling_factor", "parallel_units"])].concat()),
        ("suction", [&source[..], &inlet].concat()),
        ("discharge", [&outlet[..], &sheet.known(&["normal_control_valve_drop"])].concat()),
        ("head_section", sheet.known(&[&heads[..], &powers].concat())),
    ]);
}

fn npsh<'g>(sheet: &Sheet<'g>, suction_pressure: Expr<'g>, rho: Expr<'g>) -> Outcome<Expr<'g>> {
    let inputs = &sheet.inputs;
    let (saturated, source, vapor) =
        (inputs.get("saturated"), inputs.get("source_pressure"), inputs.find("vapor_pressure"));
    let is_one = if vapor.is_some() { saturated.is_false() } else { saturated };
    sheet.require(is_one, inputs.place("vapor_pressure"), "vapor_or_saturated", "")?;
    sheet.section("npsh_section");
    let vapor = sheet.step(
        "vapor_pressure",
        "p_v",
        AbsolutePressure,
        saturated.then(source, vapor.unwrap_or(sheet.graph.not_available())),
    );
    let available =
        sheet.result("npsh_available", "NPSH_d", Head, (suction_pressure - vapor) / (rho * sheet.gravity()));
    let least_margin = sheet.graph.measure(2.0, "ft");
    match inputs.find("npsh_required") {
        Some(required) => {
            let least = sheet.step("least_npsh", "NPSH_min", Head, (required + least_margin).max(1.1 * required));
            sheet.check("npsh", available, Relation::AtLeast, least);
            sheet.reserve_if(required.at_most(0.0), "no_npsh_required");
        }
        None => sheet.check_unverified("npsh_margin", available, Relation::Above, least_margin, "no_npsh_required"),
    }
    Ok(available)
}
