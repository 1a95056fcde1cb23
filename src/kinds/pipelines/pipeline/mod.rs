//! A heated pipeline, marched segment by segment: steady flow, start-up, the packed line and the wall.

mod habits;
mod heat_path;
mod march;
mod pipe;
mod plots;
mod pressures;
mod route;

use crate::{
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    input::{Field, Form, TableForm},
    kinds::{
        piping::elements::{self, FRICTION, Fluid, PIPE_ROUGHNESS},
        usual,
    },
    language::Texts,
    units::Quantity::*,
};
use heat_path::HeatPath;
use march::March;
use pipe::Pipe;
use pressures::Pressures;
pub use route::Route;

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const OPERATION: &[Field] = &[
    Field::link("fluid", "fluid"),
    Field::new("flow", "Q", Flow),
    Field::new("flow_temperature", "T_Q", Temperature).optional(),
    Field::new("mass_flow", "W", MassFlow).instead_of("flow"),
    Field::new("inlet_temperature", "T_0", Temperature),
    Field::new("ambient_temperature", "T_a", Temperature),
    Field::link("packing_fluid", "fluid").optional(),
];
const PIPE: &[Field] = &[
    Field::new("length", "L", Distance),
    Field::new("segments", "n", Count).between(1.0, 5000.0).default("50"),
    Field::new("outside_diameter", "D_o", Diameter).like(usual::pipe_diameter),
    Field::new("wall_thickness", "t", Thickness),
    PIPE_ROUGHNESS,
    FRICTION,
];
const PRESSURES: &[Field] = &[
    Field::new("fouling_factor", "F_f", Number).like(usual::margin).between(1.0, 5.0).default("1"),
    Field::new("flow_margin", "F_Q", Number).like(usual::margin).between(1.0, 5.0).default("1"),
    Field::new("static_pressure", "Δp_z", PressureDifference).signed().default("0"),
    Field::new("static_head", "Δz", Head).signed().default("0"),
    Field::new("delivery_pressure", "p_e", PressureLevel).default("0"),
    Field::new("min_pressure", "p_min", PressureLevel).default("0"),
];
const LIMITS: &[Field] = &[
    Field::new("min_outlet_temperature", "T_min", Temperature).optional(),
    Field::new("available_pressure", "p_max", PressureLevel).optional(),
    Field::new("allowable_stress", "S", Stress).needed_by("pipeline_study"),
    Field::new("design_pressure_factor", "F_p", Number).like(usual::margin).between(1.0, 5.0).default("1.2"),
    Field::new("mill_tolerance_factor", "F_t", Number).like(usual::margin).between(1.0, 2.0).default("1.125"),
    Field::new("corrosion_allowance", "c", Thickness).at_least(0.0).default("0"),
];
const LAYER: &[Field] = &[
    Field::text("name").optional(),
    Field::new("thickness", "e", Thickness).at_least(0.0),
    Field::new("conductivity", "k", Conductivity),
];
const STATION: &[Field] =
    &[Field::new("distance", "x", Distance).at_least(0.0), Field::new("height", "z", Length).signed()];

pub static PIPELINE: Calculation = Calculation {
    form: Form {
        key: "pipeline",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[
            ("fluid_group", OPERATION),
            ("pipe_group", PIPE),
            ("heat_group", heat_path::FIELDS),
            ("trench_group", heat_path::TRENCH),
            ("pressure_group", PRESSURES),
            ("criteria_group", LIMITS),
        ],
        tables: &[
            TableForm { key: "layers", required: false, columns: &[LAYER] },
            TableForm { key: "elevation", required: false, columns: &[STATION] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let inputs = &sheet.inputs;
    sheet.cite("lepe");
    let pipe = pipe(sheet)?;
    let path = HeatPath::of(sheet, &pipe)?;
    let (steady, [outlet, friction]) = steady_flow(sheet, &pipe, path)?;
    let pressures = steady_pressures(sheet, &pipe, &steady, [outlet, friction])?;
    let design = check_wall(sheet, pressures.highest);
    let design_pressure = design.map(|(pressure, _)| pressure);
    let startup = path.cold_wall().map(|path| start_up(sheet, &pipe, path, &pressures, design_pressure));
    let inlet_flow = packed_line(sheet, &pipe, &pressures, design_pressure)?;

    plots::draw(sheet, &steady, startup.as_ref(), pressures.discharge);
    let velocity = steady.table.cells("velocity")[0];
    sheet.list_line(None, [pipe.bore, inputs.get("length"), inlet_flow, velocity, friction]);
    sheet.highlight(&[
        "outlet_temperature",
        "friction_loss",
        "discharge_pressure",
        "required_wall",
        "startup_outlet_temperature",
    ]);
    let route = Route {
        liquid: pipe.liquid,
        specific_heat: pipe.specific_heat,
        variables: Route::variables_of(sheet),
        length: inputs.get("length"),
        mass_flow: pipe.mass_flow,
        friction_loss: friction,
        discharge_pressure: pressures.discharge,
        required_wall: design.map(|(_, wall)| wall),
        outlet_temperature: outlet,
        available_pressure: inputs.find("available_pressure"),
        min_outlet_temperature: inputs.find("min_outlet_temperature"),
    };
    sheet.export.replace(Some(route.exported()));
    Ok(())
}

/// The fluid, its mass flow, and the bore and segments that it goes through.
fn pipe<'g>(sheet: &Sheet<'g>) -> Outcome<Pipe<'g>> {
    let (inputs, [outside, wall, inlet, _]) = (&sheet.inputs, Route::variables_of(sheet));
    let Some((liquid, specific_heat)) = sheet.liquid("fluid").and_then(|liquid| Some((liquid, liquid.specific_heat?)))
    else {
        return sheet.stop(inputs.place("fluid"), "fluid_lacks", sheet.text("specific_heat"));
    };
    sheet.require((2.0 * wall).below(outside), inputs.place("wall_thickness"), "solid_pipe", "")?;
    sheet.ensure_liquid(&liquid, inlet, inputs.place("inlet_temperature"))?;
    sheet.ensure_rough(inputs)?;
    sheet.section("basis_section");
    let measured_at = || inputs.find("flow_temperature").unwrap_or(inlet);
    let mass_flow = inputs.find("mass_flow").unwrap_or_else(|| {
        inputs.get("flow") * sheet.step("metered_density", "ρ_Q", Density, liquid.density(measured_at()))
    });
    let segments = sheet.rows_by("segments");
    Ok(Pipe {
        liquid,
        specific_heat,
        mass_flow: sheet.result("mass_flow", "W", MassFlow, mass_flow),
        bore: sheet.result("inside_diameter", "D", Diameter, outside - 2.0 * wall),
        step: sheet.step("segment_length", "Δx", Length, inputs.get("length") / segments as f64),
        segments,
    })
}

/// The march in steady flow, with its outlet temperature and its friction.
fn steady_flow<'s, 'g>(
    sheet: &'s Sheet<'g>,
    pipe: &Pipe<'g>,
    path: HeatPath<'g>,
) -> Outcome<(March<'s, 'g>, [Expr<'g>; 2])> {
    let (inputs, inlet) = (&sheet.inputs, sheet.inputs.get("inlet_temperature"));
    sheet.section("steady_section");
    let steady = March::along(sheet, pipe, path, "profile");
    let (coldest, hottest) = (steady.outlet.min(inlet), steady.outlet.max(inlet));
    sheet.watch_range(&pipe.liquid, coldest, hottest, inputs.place("ambient_temperature"))?;
    sheet.warn_of_friction(steady.table.column("reynolds"), steady.table.column("friction_factor"), pipe.bore);
    let outlet = sheet.result("outlet_temperature", "T_L", Temperature, steady.outlet);
    sheet.result("heat_loss", "q", HeatFlow, steady.table.column("heat_loss").sum());
    let friction =
        sheet.result("friction_loss", "Δp_f", PressureDifference, steady.table.column("friction_loss").sum());
    inputs.find("min_outlet_temperature").inspect(|least| sheet.check("outlet_temperature", outlet, AtLeast, *least));
    Ok((steady, [outlet, friction]))
}

fn steady_pressures<'g>(
    sheet: &Sheet<'g>,
    pipe: &Pipe<'g>,
    steady: &March<'_, 'g>,
    [outlet, friction]: [Expr<'g>; 2],
) -> Outcome<Pressures<'g>> {
    let (inputs, inlet) = (&sheet.inputs, sheet.inputs.get("inlet_temperature"));
    sheet.section("pressure_section");
    let pressures = pressures::along(sheet, pipe, steady, outlet, friction)?;
    inputs
        .find("available_pressure")
        .inspect(|most| sheet.check("available_pressure", pressures.discharge, AtMost, *most));
    sheet.conclude(
        "conclusion",
        &[
            ("flow", pipe.mass_flow),
            ("inlet", inlet),
            ("outlet", outlet),
            ("friction", friction),
            ("discharge", pressures.discharge),
        ],
    );
    Ok(pressures)
}

/// The first liquid through a line whose steel is at ambient.
fn start_up<'s, 'g>(
    sheet: &'s Sheet<'g>,
    pipe: &Pipe<'g>,
    path: HeatPath<'g>,
    pressures: &Pressures<'g>,
    design: Option<Expr<'g>>,
) -> March<'s, 'g> {
    let (inputs, liquid) = (&sheet.inputs, pipe.liquid);
    sheet.section("startup_section");
    let march = March::along(sheet, pipe, path, "startup_profile");
    let outlet = sheet.result("startup_outlet_temperature", "T_La", Temperature, march.outlet);
    let friction =
        sheet.result("startup_friction_loss", "Δp_fa", PressureDifference, march.table.column("friction_loss").sum());
    let discharge = pressures.at_startup(sheet, liquid.density(outlet), friction);
    let discharge = sheet.result("startup_discharge_pressure", "p_da", PressureLevel, discharge);
    inputs
        .find("min_outlet_temperature")
        .inspect(|least| sheet.check("startup_outlet_temperature", outlet, AtLeast, *least));
    inputs
        .find("available_pressure")
        .inspect(|most| sheet.check("startup_available_pressure", discharge, AtMost, *most));
    design.inspect(|most| sheet.warn_if(discharge.above(*most), "startup_over_design"));
    sheet.warn_below_pour_point(&liquid, outlet, "startup_below_pour_point");
    sheet.conclude("startup_conclusion", &[("outlet", outlet), ("discharge", discharge)]);
    march
}

/// Moving a line that has cooled to ambient. Returns the volume flow at the inlet.
fn packed_line<'g>(
    sheet: &Sheet<'g>,
    pipe: &Pipe<'g>,
    pressures: &Pressures<'g>,
    design: Option<Expr<'g>>,
) -> Outcome<Expr<'g>> {
    let (inputs, liquid, [inlet, ambient]) =
        (&sheet.inputs, pipe.liquid, sheet.given(["inlet_temperature", "ambient_temperature"]));
    // The lowest of the limits that a cold line's pressure must respect.
    let ceiling = design.into_iter().chain(inputs.find("available_pressure")).reduce(Expr::min);
    sheet.section("packed_section");
    let packing = sheet.liquid("packing_fluid").unwrap_or(liquid);
    sheet.ensure_liquid(&packing, ambient, inputs.place("ambient_temperature"))?;
    let density = sheet.step("packed_density", "ρ_e", Density, packing.density(ambient));
    let cold = Fluid {
        density,
        viscosity: sheet.step("packed_viscosity", "μ_e", Viscosity, packing.viscosity.at(ambient) * density),
        flow: sheet.step("inlet_flow", "Q_0", Flow, pipe.mass_flow / liquid.density(inlet)),
    };
    let stream = sheet.stream(&sheet.working(), cold, pipe.bore, inputs.get("roughness"));
    let packed = stream.friction * inputs.get("length") / pipe.bore * (density * stream.velocity.pow(2.0) / 2.0);
    let packed = sheet.result("packed_friction_loss", "Δp_fe", PressureDifference, packed);
    let restart =
        sheet.result("packed_discharge_pressure", "p_de", PressureLevel, pressures.packed(sheet, density, packed));
    sheet.warn_below_pour_point(&packing, ambient, "packed_below_pour_point");
    ceiling.inspect(|most| sheet.warn_if(restart.above(*most), "cannot_restart"));
    sheet.conclude("packed_conclusion", &[("pressure", restart)]);
    Ok(cold.flow)
}

/// The design pressure and the wall that it needs, by Barlow's equation.
fn check_wall<'g>(sheet: &Sheet<'g>, highest: Expr<'g>) -> Option<(Expr<'g>, Expr<'g>)> {
    let keys = ["design_pressure_factor", "mill_tolerance_factor", "corrosion_allowance"];
    let Some(stress) = sheet.inputs.find("allowable_stress") else {
        sheet.hide_defaults(&keys);
        return None;
    };
    let ([factor, tolerance, corrosion], [outside, wall]) =
        (sheet.given(keys), sheet.given(["outside_diameter", "wall_thickness"]));
    sheet.section("wall_section");
    let gauge = sheet.step("design_gauge", "P", PressureDifference, factor * (highest - sheet.atmosphere).max(0.0));
    let design = sheet.result("design_pressure", "p_D", PressureLevel, sheet.atmosphere + gauge);
    let required =
        sheet.result("required_wall", "t_req", Thickness, tolerance * gauge * outside / (2.0 * stress) + corrosion);
    sheet.check("wall", wall, AtLeast, required);
    sheet.conclude("wall_conclusion", &[("design", design), ("required", required), ("wall", wall)]);
    Some((design, required))
}
