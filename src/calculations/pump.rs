//! A pump: its critical route, head, NPSH, motor, system curve and datasheet.

mod habits;

use super::{
    Calculation,
    lookup::MOTOR_SERIES,
    piping::{self, ELEMENT, Element, FLUID, Fluid, PIPE},
    sheet::{Outcome, Sheet, Steps, series},
    table::TableRef,
};
use crate::{
    document::{Block, Datasheet, Scale, Trace},
    formula::{Expr, Relation},
    input::{Dialect, Field, Form, TableForm},
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("pump.toml"), &[&piping::TEXTS]);
static DIALECT: Dialect = Dialect::arranged(&[super::piping::WORDS, include_str!("pump.words.toml")], habits::arrange);

const fn loss(key: &'static str, symbol: &'static str) -> Field {
    Field::new(key, symbol, PressureDifference).at_least(0.0).default("0")
}

const fn margin(key: &'static str, symbol: &'static str, default: &'static str) -> Field {
    Field::new(key, symbol, Number).between(1.0, 5.0).default(default)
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
    Field::new("efficiency", "η", Fraction).between(0.01, 1.0),
    margin("motor_margin", "F_m", "1"),
    MOTOR_SERIES,
    Field::new("npsh_required", "NPSH_r", Head).at_least(0.0).optional(),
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
        dialect: &DIALECT,
        fields: &[("fluid_group", FLUID), ("conditions", FIELDS), ("pipe_group", PIPE)],
        tables: &[
            TableForm { key: "suction", required: true, columns: &[ELEMENT] },
            TableForm { key: "discharge", required: true, columns: &[&[Field::text("route").optional()], ELEMENT] },
            TableForm { key: "routes", required: true, columns: &[ROUTE] },
        ],
    },
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, graph, g) = (&sheet.inputs, sheet.graph, sheet.gravity());
    let [p0, z0, equipment, fouling, margin] =
        ["source_pressure", "source_level", "suction_equipment_loss", "fouling_factor", "flow_margin"]
            .map(|key| inputs.get(key));
    sheet.cite("mendoza");
    sheet.section("suction");
    let fluid = sheet.fluid()?;
    let (q, rho, bore) = (fluid.flow, fluid.density, sheet.bore_of(inputs)?);
    let (suction, suction_elements) = sheet.elements("suction", fluid, bore)?;
    let suction_friction =
        sheet.result("suction_friction", "Δp_fs", PressureDifference, fouling * suction.column("pressure_loss").sum());
    let suction_loss =
        sheet.step("design_suction_loss", "Δp_s", PressureDifference, (suction_friction + equipment) * margin.pow(2.0));
    let ps = sheet.result("design_suction_pressure", "p_s", PressureLevel, p0 + rho * g * z0 - suction_loss);
    if ps.number() <= 0.0 {
        return sheet.stop(inputs.place("source_level"), "no_suction", "");
    }

    sheet.section("discharge");
    let (discharge, discharge_elements) = sheet.elements("discharge", fluid, bore)?;
    let (routes, route_numbers) = routes(sheet, discharge, rho)?;
    let required = routes.column("required_pressure");
    let pd = sheet.step("required_pressure", "p_d", PressureLevel, required.largest());
    let critical = sheet.step("critical_row", "i", Count, pd.position_in(required));
    let of_critical = |key| routes.column(key).item(critical);
    let route = sheet.result("critical_route", "", Text, sheet.input_table("routes").column("name").item(critical));
    let friction = sheet.result("discharge_friction", "Δp_fd", PressureDifference, of_critical("discharge_friction"));
    let valve = sheet.result("control_valve_drop", "Δp_cv", PressureDifference, of_critical("control_valve_drop"));
    sheet.warn_if(routes.column("control_valve_drop").largest().above(graph.measure(25.0, "psi")), "large_valve_drop");

    sheet.section("head_section");
    let differential = sheet.result("differential_pressure", "Δp", PressureDifference, pd - ps);
    if differential.number() <= 0.0 {
        return sheet.stop(inputs.place("source_pressure"), "no_head", "");
    }
    let head = sheet.result("head", "H", Head, differential / (rho * g));
    let with_margin = head * inputs.get("head_margin");
    let rated = inputs.find("head_rounding").map_or(with_margin, |step| (with_margin / step).round_up() * step);
    let rated = sheet.result("rated_head", "H_n", Head, rated);
    let design_flow = sheet.step("design_flow", "Q_n", Flow, q * margin);
    let design_pressure = sheet.result("design_discharge_pressure", "p_n", PressureLevel, ps + rho * g * rated);
    let brake = sheet.result("brake_power", "P", Power, rho * g * q * rated / inputs.get("efficiency"));
    let rated_brake = sheet.result("rated_brake_power", "P_n", Power, brake * margin);
    let motor = motor(sheet, rated_brake * inputs.get("motor_margin"))?;
    let npsh = npsh(sheet, ps, rho)?;
    if inputs.text("pump_type") == "centrifugal" {
        let nu = sheet.step("kinematic_viscosity", "ν", KinematicViscosity, fluid.viscosity / rho);
        sheet.warn_if(nu.above(graph.measure(4.0, "cSt")), "viscous");
        sheet.check("viscosity", nu, Relation::AtMost, graph.measure(3300.0, "cSt"));
    }

    sheet.section("system_curve");
    let static_head = sheet.step("static_head", "H_0", Head, (of_critical("static_pressure") - p0) / (rho * g) - z0);
    let fittings =
        sheet.step("fixed_resistance", "Δp_q", PressureDifference, of_critical("equipment_and_orifice") + equipment);
    let numbers = suction_elements.iter().map(|_| 0.0).chain(route_numbers);
    let path: Vec<_> = suction_elements.iter().chain(&discharge_elements).zip(numbers).collect();
    let points = system_curve(sheet, fluid, &path, critical, static_head, fittings);
    let curves = [
        series(sheet.text("system_curve"), Trace::Line, points),
        series(sheet.text("rated_point"), Trace::Markers, [(design_flow, rated)]),
    ];
    sheet.plot("system_curve", ("flow", Scale::FromZero), ("head", Scale::FromZero), curves);

    let group = |title, lines: &[(&str, Expr)]| {
        (sheet.text(title), lines.iter().map(|(key, value)| sheet.line(key, *value)).collect())
    };
    let groups = vec![
        group(
            "conditions",
            &[
                ("flow", q),
                ("design_flow", design_flow),
                ("density", rho),
                ("viscosity", fluid.viscosity),
                ("fouling_factor", fouling),
            ],
        ),
        group(
            "suction",
            &[
                ("source_pressure", p0),
                ("source_level", z0),
                ("suction_friction", suction_friction),
                ("suction_equipment_loss", equipment),
                ("design_suction_loss", suction_loss),
                ("design_suction_pressure", ps),
                ("npsh_available", npsh),
            ],
        ),
        group(
            "discharge",
            &[
                ("critical_route", route),
                ("static_head", static_head),
                ("discharge_friction", friction),
                ("control_valve_drop", valve),
                ("required_pressure", pd),
            ],
        ),
        group(
            "head_section",
            &[
                ("differential_pressure", differential),
                ("head", head),
                ("rated_head", rated),
                ("design_discharge_pressure", design_pressure),
                ("efficiency", inputs.get("efficiency")),
                ("brake_power", brake),
                ("rated_brake_power", rated_brake),
                ("motor_power", motor),
            ],
        ),
    ];
    sheet.add(Block::Datasheet(Datasheet { title: sheet.text("datasheet"), groups }));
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

/// The pressure that each route needs, and the route number of each discharge row (zero if it is common).
fn routes<'s, 'g>(
    sheet: &'s Sheet<'g>,
    discharge: TableRef<'s, 'g>,
    rho: Expr<'g>,
) -> Outcome<(TableRef<'s, 'g>, Vec<f64>)> {
    let (inputs, routes) = (&sheet.inputs, sheet.inputs.rows("routes"));
    let position_of = |name: &str| routes.iter().position(|route| route.text("name") == name);
    let mut numbers = Vec::new();
    for (position, element) in inputs.rows("discharge").iter().enumerate() {
        let number = match (element.text("route"), position_of(element.text("route"))) {
            ("", _) => 0.0,
            (_, Some(route)) => route as f64 + 1.0,
            (name, None) => return sheet.stop(element.place("route"), "unknown_route", name),
        };
        discharge.row(position).step("route_number", "i", Count, sheet.graph.number(number));
        numbers.push(number);
    }
    let (number, losses) = (discharge.column("route_number"), discharge.column("pressure_loss"));
    let table = sheet.table("routes", "route_pressures", routes.len());
    for (position, route) in routes.iter().enumerate() {
        if position_of(route.text("name")) != Some(position) {
            return sheet.stop(route.place("name"), "repeated_route", route.text("name"));
        }
        let row = table.row(position);
        row.show("name", route.get("name"));
        let fixed = row.result(
            "static_pressure",
            "p_z",
            PressureLevel,
            route.get("terminal_pressure") + rho * sheet.gravity() * route.get("level"),
        );
        let friction = ((number.equals(0.0) + number.equals(position as f64 + 1.0)) * losses).sum();
        let friction =
            row.result("discharge_friction", "Δp_fd", PressureDifference, inputs.get("fouling_factor") * friction);
        let variable = (friction + route.get("equipment_loss")) * inputs.get("flow_margin").pow(2.0);
        let variable = row.result("design_variable_loss", "Δp_v", PressureDifference, variable);
        let valve = route.get("control_valve").then((0.54 * variable).max(sheet.graph.measure(5.0, "psi")), 0.0);
        let valve = row.result("control_valve_drop", "Δp_cv", PressureDifference, valve);
        row.result("required_pressure", "p_i", PressureLevel, fixed + route.get("orifice_loss") + variable + valve);
        row.step(
            "equipment_and_orifice",
            "Δp_q",
            PressureDifference,
            route.get("equipment_loss") + route.get("orifice_loss"),
        );
    }
    Ok((table, numbers))
}

fn motor<'g>(sheet: &Sheet<'g>, needed: Expr<'g>) -> Outcome<Expr<'g>> {
    let (rating, quantity) = sheet.next_motor(needed);
    if rating.number().is_nan() && needed.number() > 0.0 {
        return sheet.stop(sheet.inputs.place("flow"), "no_motor", "");
    }
    Ok(sheet.result("motor_power", "P_m", quantity, rating))
}

fn npsh<'g>(sheet: &Sheet<'g>, suction_pressure: Expr<'g>, rho: Expr<'g>) -> Outcome<Expr<'g>> {
    let inputs = &sheet.inputs;
    let (saturated, source, vapor) =
        (inputs.get("saturated"), inputs.get("source_pressure"), inputs.find("vapor_pressure"));
    if saturated.is_true() == vapor.is_some() {
        return sheet.stop(inputs.place("vapor_pressure"), "vapor_or_saturated", "");
    }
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
        }
        None => sheet.check_unverified("npsh_margin", available, Relation::Above, least_margin, "no_npsh_required"),
    }
    Ok(available)
}

/// Head against flow on the critical route, without its control valve. Friction is found anew at each flow,
/// because a viscous liquid does not follow the square law.
fn system_curve<'g>(
    sheet: &Sheet<'g>,
    fluid: Fluid<'g>,
    path: &[(&Element<'g>, f64)],
    critical: Expr<'g>,
    static_head: Expr<'g>,
    fittings: Expr<'g>,
) -> Vec<(Expr<'g>, Expr<'g>)> {
    const SHARES: [f64; 6] = [0.0, 0.25, 0.5, 0.75, 1.0, 1.25];
    let curve = sheet.table("system_curve", "system_curve", SHARES.len());
    let working = sheet.working_table("curve_losses", (SHARES.len() - 1) * path.len());
    let point = |(position, share): (usize, f64)| {
        let point = curve.row(position);
        let share = point.fixed("flow_share", "x", Fraction, share);
        let flow = point.result("flow", "Q_x", Flow, share * fluid.flow);
        let losses = path.iter().enumerate().filter(|_| position > 0).map(|(at, (element, route))| {
            let row = working.row((position - 1) * path.len() + at);
            let flow = row.result("flow", "Q", Flow, share * element.flow);
            let loss =
                element.loss(fluid, sheet.stream(&row, Fluid { flow, ..fluid }, element.bore, element.roughness));
            row.result(
                "pressure_loss",
                "Δp_i",
                PressureDifference,
                if *route == 0.0 { loss } else { critical.equals(*route).then(loss, 0.0) },
            )
        });
        let loss = sheet.inputs.get("fouling_factor") * sheet.graph.range(losses).sum() + fittings * share.pow(2.0);
        (flow, point.result("head", "H_x", Head, static_head + loss / (fluid.density * sheet.gravity())))
    };
    SHARES.into_iter().enumerate().map(point).collect()
}
