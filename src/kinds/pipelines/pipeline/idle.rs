//! A line that stops: how long it stays fluid, and what it takes to move it again.

use super::{
    case::Case,
    march::{March, Marches},
    pipe::Pipe,
};
use crate::{
    document::{Scale, Trace},
    engine::{Inline, Outcome, Steps, Working, series},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    kinds::piping::elements::Fluid,
    physics::friction::Wall,
    units::Quantity::*,
};

/// The heat capacity of steel, in MJ/(m³ K).
const STEEL_CAPACITY: f64 = 3.7;

/// The coldest end of a stopped line, whose contents and steel cool as one.
#[derive(Clone, Copy)]
pub struct Cooling<'g> {
    start: Expr<'g>,
    time_constant: Expr<'g>,
    pour_point: Expr<'g>,
    time: Expr<'g>,
}

/// Where the surroundings are below the pour point: the time that it takes to gel, and the pressure that breaks the gel.
pub fn check_shutdown<'g>(
    case: &Case<'_, 'g>,
    pipe: &Pipe<'_, 'g>,
    steady: &March<'_, 'g>,
    limit: Option<Expr<'g>>,
) -> Outcome<Option<Cooling<'g>>> {
    let (sheet, ambient) = (case.sheet, case.course.ambient);
    let (shutdown, gel) = (sheet.inputs.find("shutdown_time"), sheet.inputs.find("gel_strength"));
    let of_packing = sheet.liquid("packing_fluid").and_then(|packing| packing.pour_point);
    let Some(pour_point) = pipe.liquid.pour_point.into_iter().chain(of_packing).reduce(Expr::max) else {
        shutdown.or(gel).inspect(|_| sheet.reserve("no_pour_point", ""));
        return Ok(None);
    };
    if !sheet.decide(ambient.below(pour_point)) {
        return Ok(None);
    } else if shutdown.or(gel).is_none() {
        sheet.reserve("restart", "");
    }
    case.section("shutdown_section");
    let own = pipe
        .liquid
        .pour_point
        .filter(|own| sheet.decide(ambient.below(*own).and(steady.last_conductance().above(0.0))));
    let cooling = own.map(|pour_point| cooling(case, pipe, steady, pour_point));
    if own.or(gel).is_none() && of_packing.is_some() {
        sheet.reserve("restart", "");
    }
    if let Some(cooling) = cooling {
        shutdown.inspect(|least| case.check("cooling_time", cooling.time, AtLeast, *least));
        case.conclude("cooling_conclusion", &[("time", cooling.time), ("pour", cooling.pour_point)]);
    }
    if let Some(gel) = gel {
        sheet.ensure_liquid(&pipe.liquid, ambient, case.place("ambient_temperature"))?;
        let density = case.step("gel_density", "ρ_g", Density, pipe.liquid.density(ambient));
        let loss =
            case.step("gel_loss", "Δp_τ", PressureDifference, 4.0 * gel * sheet.inputs.get("length") / pipe.bore);
        let restart =
            case.result("restart_pressure", "p_τ", PressureLevel, pipe.terrain.discharge_evenly(density, loss));
        limit.inspect(|limit| case.check("restart", restart, AtMost, *limit));
        check_valleys(case, pipe, "restart_valley", [density, loss, restart]);
        case.conclude("restart_conclusion", &[("pressure", restart)]);
    }
    Ok(cooling)
}

/// Down a slope the cold liquid's weight adds to what pushes it.
fn check_valleys<'g>(
    case: &Case<'_, 'g>,
    pipe: &Pipe<'_, 'g>,
    key: &'static str,
    [density, loss, discharge]: [Expr<'g>; 3],
) {
    let Some(rated) = case.sheet.find_result("rated_pressure") else { return };
    if let Some(highest) = pipe.terrain.highest_evenly(density, loss, discharge) {
        case.check(key, case.step(key, "p_h", PressureLevel, highest), AtMost, rated);
    }
}

fn cooling<'g>(case: &Case<'_, 'g>, pipe: &Pipe<'_, 'g>, steady: &March<'_, 'g>, pour_point: Expr<'g>) -> Cooling<'g> {
    let (graph, start, ambient) = (case.sheet.graph, steady.outlet, case.course.ambient);
    let (bore, outside) = (pipe.bore, case.sheet.inputs.get("outside_diameter"));
    let specific_heat = case.step("outlet_specific_heat", "c_pL", SpecificHeat, pipe.specific_heat.at(start));
    let liquid = pipe.liquid.density(start) * specific_heat * bore.pow(2.0);
    let steel = graph.measure(STEEL_CAPACITY, "MJ/(m3 K)") * (outside.pow(2.0) - bore.pow(2.0));
    let time_constant =
        case.step("time_constant", "θ_0", Hours, graph.pi() / 4.0 * (liquid + steel) / steady.last_conductance());
    let time = start.above(pour_point).then(time_constant * ((start - ambient) / (pour_point - ambient)).ln(), 0.0);
    Cooling { start, time_constant, pour_point, time: case.result("cooling_time", "θ_e", Hours, time) }
}

impl<'g> Cooling<'g> {
    /// The outlet's temperature after a shutdown, with the pour point.
    pub fn plot(self, design: &Case<'_, 'g>) {
        const STEPS: usize = 16;
        let (sheet, ambient, shutdown) =
            (design.sheet, design.course.ambient, design.sheet.inputs.find("shutdown_time"));
        let span = shutdown
            .into_iter()
            .fold((1.5 * self.time).max(self.time_constant), |span, planned| span.max(1.2 * planned));
        let at = |time: Expr<'g>| ambient + (self.start - ambient) * (-(time / self.time_constant)).exp();
        let table = sheet.working_table("cooling_curve", STEPS + 1);
        table.skip_worked_row();
        for step in 0..=STEPS {
            let time = table.row(step).result("time", "θ", Hours, span * step as f64 / STEPS as f64);
            table.row(step).result("temperature", "T", Temperature, at(time));
        }
        let points = table.pairs("time", "temperature");
        let planned = shutdown.map(|time| (time, sheet.graph.define("T", Temperature, at(time))));
        let curves = [
            series(sheet.text("outlet_temperature"), Trace::Line, points.clone()),
            series(sheet.text("pour_point"), Trace::Line, [0, STEPS].map(|step| (points[step].0, self.pour_point))),
            series(sheet.text("shutdown_time"), Trace::Markers, planned),
        ];
        sheet.plot("cooling_plot", ("time", Scale::FromZero), ("temperature", Scale::Fitted), curves);
    }
}

/// Moving a line that has cooled to ambient, at the whole flow and at a share of it. Returns whether it can be moved,
/// if there is a limit to tell by.
pub fn check_displacement<'g>(
    case: &Case<'_, 'g>,
    pipe: &Pipe<'_, 'g>,
    limit: Option<Expr<'g>>,
) -> Outcome<Option<Expr<'g>>> {
    let (sheet, ambient, bore, terrain) = (case.sheet, case.course.ambient, pipe.bore, &pipe.terrain);
    let [length, roughness, share] = sheet.given(["length", "roughness", "displacement_share"]);
    case.section("packed_section");
    let packing = sheet.liquid("packing_fluid").unwrap_or(pipe.liquid);
    sheet.ensure_liquid(&packing, ambient, case.place("ambient_temperature"))?;
    let density = case.step("packed_density", "ρ_e", Density, packing.density(ambient));
    let viscosity = case.step("packed_viscosity", "μ_e", Viscosity, packing.viscosity.at(ambient) * density);
    let stream = sheet.stream(&Working(case), Fluid { flow: case.inlet_flow, density, viscosity }, bore, roughness);
    let loss = |factor: Expr<'g>, velocity: Expr<'g>| factor * length / bore * (density * velocity.pow(2.0) / 2.0);
    let packed =
        case.detail("packed_friction_loss", "Δp_fe", PressureDifference, loss(stream.friction, stream.velocity));
    let whole = case.detail(
        "packed_discharge_pressure",
        "p_de",
        PressureLevel,
        terrain.discharge_evenly(density, terrain.margin * packed),
    );

    let reynolds = case.step("displacement_reynolds", "Re_x", Number, share * stream.reynolds);
    let factor = sheet.friction().factor(&Inline, reynolds, Wall { bore, roughness }).shown_as("f", &[reynolds]);
    let factor = case.step("displacement_factor", "f_x", Number, factor);
    let slow_loss = case.step("displacement_loss", "Δp_fx", PressureDifference, loss(factor, share * stream.velocity));
    let slow = case.result(
        "displacement_pressure",
        "p_dx",
        PressureLevel,
        terrain.discharge_evenly(density, terrain.margin * slow_loss),
    );
    check_valleys(case, pipe, "displacement_valley", [density, terrain.margin * slow_loss, slow]);
    sheet.warn_below_pour_point(&packing, ambient, "packed_below_pour_point");
    case.conclude("packed_conclusion", &[("slow", slow), ("share", share), ("pressure", whole)]);
    Ok(limit.map(|limit| {
        case.check("startup_available_pressure", slow, AtMost, limit);
        sheet.warn_if(slow.at_most(limit).and(whole.above(limit)), "restart_slowly");
        slow.at_most(limit)
    }))
}

/// The first liquid through a line whose steel is at ambient; none unless the inner film is known. `limit` comes with
/// whether the packed line can be moved within it.
pub fn check_startup<'s, 'g>(
    case: &Case<'s, 'g>,
    pipe: &Pipe<'s, 'g>,
    marches: Option<&Marches<'s, 'g>>,
    limit: Option<(Expr<'g>, Expr<'g>)>,
) -> Option<March<'s, 'g>> {
    let (sheet, path, course) = (case.sheet, pipe.path.cold_wall()?, case.course);
    case.section("startup_section");
    let march = marches.map_or_else(
        || March::printed(sheet, pipe, path, course, "startup_profile"),
        |marches| marches.startup(pipe, path, course),
    );
    march.watch_film(sheet);
    let outlet = case.result("startup_outlet_temperature", "T_La", Temperature, march.outlet);
    let friction = case.detail("startup_friction_loss", "Δp_fa", PressureDifference, march.friction);
    let discharge = case.result(
        "startup_discharge_pressure",
        "p_da",
        PressureLevel,
        March { outlet, friction, ..march }.discharge(pipe),
    );
    sheet
        .inputs
        .find("min_outlet_temperature")
        .inspect(|least| case.check("startup_outlet_temperature", outlet, AtLeast, *least));
    limit.inspect(|(limit, moves)| sheet.reserve_if(moves.and(discharge.above(*limit)), "startup_bound"));
    sheet.warn_below_pour_point(&pipe.liquid, outlet, "startup_below_pour_point");
    case.conclude("startup_conclusion", &[("outlet", outlet), ("discharge", discharge)]);
    Some(march)
}
