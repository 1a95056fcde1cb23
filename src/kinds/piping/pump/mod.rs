//! A pump: its critical route, head, NPSH, motor, system curve and datasheet.

mod curve;
mod habits;
mod sides;
mod sketch;

use super::elements::{self, ELEMENT, FLUID, Fluid, PIPE};
use crate::{
    document::{Block, Datasheet},
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{Expr, Relation},
    input::{Field, Form, TableForm},
    kinds::{electrical::motors::MOTOR_SERIES, usual},
    language::Texts,
    units::Quantity::*,
};
use sides::{Discharge, Suction};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const fn loss(key: &'static str, symbol: &'static str) -> Field {
    Field::new(key, symbol, PressureDifference).at_least(0.0).default("0")
}

const fn margin(key: &'static str, symbol: &'static str, default: &'static str) -> Field {
    Field::new(key, symbol, Number).like(usual::margin).between(1.0, 5.0).default(default)
}

const FIELDS: &[Field] = &[
    Field::new("vapor_pressure", "p_v", AbsolutePressure).at_least(0.0).expected(),
    Field::new("saturated", "", Flag).default("no"),
    Field::new("source_pressure", "p_0", PressureLevel).default("0"),
    Field::new("source_level", "z_0", Length).signed(),
    loss("suction_equipment_loss", "Δp_es"),
    margin("fouling_factor", "F_f", "1.2"),
    margin("flow_margin", "F_Q", "1.1"),
    margin("head_margin", "F_H", "1"),
    Field::new("head_rounding", "ΔH", Head).optional(),
    Field::new("efficiency", "η", Fraction).like(usual::large_share).between(0.01, 1.0),
    margin("motor_margin", "F_m", "1"),
    MOTOR_SERIES,
    Field::new("npsh_required", "NPSH_r", Head).at_least(0.0).optional(),
    Field::new("max_suction_velocity", "v_max", Velocity).optional(),
    Field::choice("pump_type", &["centrifugal", "rotary"]).default("centrifugal"),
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
        fields: &[("fluid_group", FLUID), ("conditions", FIELDS), ("pipe_group", PIPE)],
        tables: &[
            TableForm { key: "suction", required: true, columns: &[ELEMENT] },
            TableForm { key: "discharge", required: true, columns: &[&[Field::text("route").optional()], ELEMENT] },
            TableForm { key: "routes", required: true, columns: &[ROUTE] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

/// What the pump must give.
struct Duty<'g> {
    design_flow: Expr<'g>,
    differential: Expr<'g>,
    head: Expr<'g>,
    /// The head with its margin, rounded up.
    rated: Expr<'g>,
    design_pressure: Expr<'g>,
    brake: Expr<'g>,
    rated_brake: Expr<'g>,
    motor: Expr<'g>,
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
    let npsh = npsh(sheet, suction.pressure, fluid.density)?;
    suction.check_velocity(sheet);
    check_viscosity(sheet, fluid, duty.rated);
    let static_head = curve::plot(sheet, fluid, &suction, &discharge, (duty.design_flow, duty.rated));
    datasheet(sheet, fluid, (&suction, &discharge), &duty, [npsh, static_head]);
    let (Duty { design_flow, rated, rated_brake, motor, .. }, route) = (duty, discharge.route);
    sheet.list_equipment(&[("design_flow", design_flow), ("rated_head", rated), ("motor_power", motor)]);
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
    sheet.highlight(&["critical_route", "rated_head", "npsh_available", "rated_brake_power", "motor_power"]);
    Ok(())
}

fn duty<'g>(sheet: &Sheet<'g>, fluid: Fluid<'g>, ps: Expr<'g>, pd: Expr<'g>) -> Outcome<Duty<'g>> {
    let (inputs, q, rho, g, margin) =
        (&sheet.inputs, fluid.flow, fluid.density, sheet.gravity(), sheet.inputs.get("flow_margin"));
    sheet.section("head_section");
    let differential = sheet.result("differential_pressure", "Δp", PressureDifference, pd - ps);
    sheet.require(differential.above(0.0), inputs.place("source_pressure"), "no_head", "")?;
    let head = sheet.result("head", "H", Head, differential / (rho * g));
    let with_margin = head * inputs.get("head_margin");
    let rated = inputs.find("head_rounding").map_or(with_margin, |step| (with_margin / step).round_up() * step);
    let rated = sheet.result("rated_head", "H_n", Head, rated);
    let design_flow = sheet.step("design_flow", "Q_n", Flow, q * margin);
    let design_pressure = sheet.result("design_discharge_pressure", "p_n", PressureLevel, ps + rho * g * rated);
    let brake = sheet.result("brake_power", "P", Power, rho * g * q * rated / inputs.get("efficiency"));
    let rated_brake = sheet.result("rated_brake_power", "P_n", Power, brake * margin);
    let motor = motor(sheet, rated_brake * inputs.get("motor_margin"))?;
    Ok(Duty { design_flow, differential, head, rated, design_pressure, brake, rated_brake, motor })
}

/// A centrifugal pump's curve can be corrected up to these: a viscosity in cSt, and ANSI/HI 9.6.7's parameter B.
const THICKEST: f64 = 3300.0;
const MOST_B: f64 = 40.0;

fn check_viscosity<'g>(sheet: &Sheet<'g>, fluid: Fluid<'g>, head: Expr<'g>) {
    if sheet.inputs.text("pump_type") != "centrifugal" {
        return sheet.warn("needs_relief");
    }
    sheet.section("viscosity_section");
    let nu = sheet.step("kinematic_viscosity", "ν", KinematicViscosity, fluid.viscosity / fluid.density);
    let size = fluid.flow.in_unit("m3/h").pow(0.25) * head.in_unit("m").pow(0.125);
    let b = sheet.result("viscosity_parameter", "B", Number, 2.8 * nu.in_unit("cSt").sqrt() / size);
    let most = (nu * (MOST_B / b).pow(2.0)).min(sheet.graph.measure(THICKEST, "cSt"));
    sheet.check("viscosity", nu, Relation::AtMost, sheet.step("max_viscosity", "ν_max", KinematicViscosity, most));
    sheet.warn_if(nu.above(sheet.graph.measure(4.0, "cSt")), "viscous");
    let factor = b.max(1.0).pow(-0.0547 * b.max(1.0).pow(0.69));
    sheet.reserve_if(
        b.above(1.0).and(b.at_most(MOST_B)).and(sheet.inputs.get("efficiency").above(0.95 * factor)),
        "efficiency_on_water",
    );
}

fn datasheet<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    (suction, discharge): (&Suction<'g>, &Discharge<'_, 'g>),
    duty: &Duty<'g>,
    [npsh, static_head]: [Expr<'g>; 2],
) {
    let [p0, z0, equipment, fouling] =
        sheet.given(["source_pressure", "source_level", "suction_equipment_loss", "fouling_factor"]);
    let group = |title, lines: &[(&str, Expr)]| {
        (sheet.text(title), lines.iter().map(|(key, value)| sheet.line(key, *value)).collect())
    };
    let mut groups: Vec<(_, Vec<_>)> = vec![
        group(
            "conditions",
            &[
                ("flow", fluid.flow),
                ("design_flow", duty.design_flow),
                ("density", fluid.density),
                ("viscosity", fluid.viscosity),
                ("fouling_factor", fouling),
            ],
        ),
        group(
            "suction",
            &[
                ("source_pressure", p0),
                ("source_level", z0),
                ("suction_friction", suction.friction),
                ("suction_equipment_loss", equipment),
                ("design_suction_loss", suction.loss),
                ("design_suction_pressure", suction.pressure),
                ("npsh_available", npsh),
            ],
        ),
        group(
            "discharge",
            &[
                ("critical_route", discharge.route),
                ("static_head", static_head),
                ("discharge_friction", discharge.friction),
                ("control_valve_drop", discharge.valve),
                ("required_pressure", discharge.pressure),
            ],
        ),
        group(
            "head_section",
            &[
                ("differential_pressure", duty.differential),
                ("head", duty.head),
                ("rated_head", duty.rated),
                ("design_discharge_pressure", duty.design_pressure),
                ("efficiency", sheet.inputs.get("efficiency")),
                ("brake_power", duty.brake),
                ("rated_brake_power", duty.rated_brake),
                ("motor_power", duty.motor),
            ],
        ),
    ];
    groups[2]
        .1
        .extend(sheet.find_result("normal_control_valve_drop").map(|it| sheet.line("normal_control_valve_drop", it)));
    sheet.add(Block::Datasheet(Datasheet { title: sheet.text("datasheet"), groups }));
}

fn motor<'g>(sheet: &Sheet<'g>, needed: Expr<'g>) -> Outcome<Expr<'g>> {
    let (rating, quantity) = sheet.next_motor(needed);
    sheet.require(needed.at_most(sheet.largest_motor()), sheet.inputs.place("flow"), "no_motor", "")?;
    Ok(sheet.result("motor_power", "P_m", quantity, rating))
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
