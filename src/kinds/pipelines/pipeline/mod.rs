//! A heated pipeline, marched segment by segment: in steady flow, against a closed valve, turned down, stopped and
//! started again.

mod case;
mod cases;
mod fields;
mod habits;
mod heat_path;
mod idle;
mod march;
mod pipe;
mod plots;
mod pressures;
mod route;
mod sketch;
mod storage;
mod strength;
mod terrain;
mod turndown;

use crate::{
    engine::{Calculation, Outcome, Sheet, Sort, Steps},
    formula::Relation::{AtLeast, AtMost},
    input::{Form, TableForm},
    kinds::piping::elements,
    language::Texts,
    units::Quantity::*,
};
use case::{Case, Course};
use march::{March, Marches};
use pipe::Pipe;
use pressures::Pressures;
pub use route::{JUDGED, Route};
use strength::Strength;

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

pub static PIPELINE: Calculation = Calculation {
    form: Form {
        key: "pipeline",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[
            ("fluid_group", fields::OPERATION),
            ("pipe_group", fields::PIPE),
            ("heat_group", heat_path::FIELDS),
            ("trench_group", heat_path::TRENCH),
            ("pressure_group", fields::PRESSURES),
            ("criteria_group", fields::LIMITS),
            ("surge_group", fields::SURGE),
            ("off_design_group", fields::OFF_DESIGN),
            ("storage_group", fields::STORAGE),
        ],
        tables: &[
            TableForm { key: "layers", required: false, columns: &[fields::LAYER] },
            TableForm { key: "elevation", required: false, columns: &[fields::STATION] },
            TableForm { key: "cases", required: false, columns: &[fields::CASE] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

/// A viscosity that changes more than this many times across a segment needs shorter ones.
const STEEPEST_VISCOSITY: f64 = 1.3;

/// What one case comes to.
struct Solved<'s, 'g> {
    steady: March<'s, 'g>,
    startup: Option<March<'s, 'g>>,
    pressures: Pressures<'g>,
    strength: Strength<'g>,
    cooling: Option<idle::Cooling<'g>>,
}

fn run(sheet: &Sheet) -> Outcome<()> {
    sheet.cite("lepe");
    sheet.section("basis_section");
    let design = Case::design(sheet)?;
    let pipe = Pipe::of(sheet)?;
    sketch::draw(sheet, pipe.bore);
    let solved = solve(&design, &pipe, None)?;
    let others = cases::others(sheet)?;
    let marches = Marches::for_cases(sheet, &pipe, others.len());
    others.iter().try_for_each(|case| solve(case, &pipe, Some(&marches)).map(drop))?;
    cases::judge(sheet, &design, &others);
    storage::check(sheet);

    let Solved { steady, startup, pressures, strength, cooling } = &solved;
    sheet.section("plot_section");
    plots::temperatures(sheet, steady, startup.as_ref());
    plots::pressures(sheet, steady, pressures);
    plots::gradient(sheet, &pipe, steady, pressures, strength.rated);
    turndown::plot(&design, &pipe, strength.limit);
    cooling.inspect(|cooling| cooling.plot(&design));
    take_off(sheet);
    sheet.list_line(
        None,
        [pipe.bore, sheet.inputs.get("length"), design.inlet_flow, steady.cells("velocity")[0], steady.friction],
    );
    sheet.highlight(&[
        "outlet_temperature",
        "friction_loss",
        "discharge_pressure",
        "required_wall",
        "startup_outlet_temperature",
    ]);
    let figures = [steady.friction, pressures.discharge, steady.outlet];
    sheet.export.replace(Some(Route::export(&design, &pipe, figures, strength.wall)));
    Ok(())
}

/// The pipe, and each layer by the area that it covers.
fn take_off(sheet: &Sheet) {
    let [outside, wall, length] = sheet.given(["outside_diameter", "wall_thickness", "length"]);
    let code = format!("line_pipe-{:.1}x{:.2}mm", outside.number() * 1e3, wall.number() * 1e3);
    sheet.take_off(Sort::Pipe, (code, sheet.say("line_pipe", &[("outside", outside), ("wall", wall)])), None, length);
    let mut covered = outside;
    for (number, layer) in (1..).zip(sheet.inputs.rows("layers")) {
        let name = format!("{} {}", layer.text("name"), sheet.show(layer.get("thickness")));
        let code = format!("{}-{number}", sheet.chapter.borrow().tag);
        sheet.take_off(Sort::Insulation, (code, name.trim().into()), None, sheet.graph.pi() * covered * length);
        covered = covered + 2.0 * layer.get("thickness");
    }
}

/// Calculates a case. `marches` takes the working of any but the design's, which has tables of its own.
fn solve<'s, 'g>(
    case: &Case<'s, 'g>,
    pipe: &Pipe<'s, 'g>,
    marches: Option<&Marches<'s, 'g>>,
) -> Outcome<Solved<'s, 'g>> {
    let sheet = case.sheet;
    case.section("steady_section");
    let steady = match marches {
        Some(marches) => marches.steady(pipe, case.course, true),
        None => March::printed(sheet, pipe, pipe.path, case.course, "profile"),
    };
    let steady = steady_flow(case, pipe, steady)?;
    case.section("pressure_section");
    let pressures = pressures::along(case, pipe, &steady);
    if let Some(most) = sheet.inputs.find("available_pressure") {
        case.check("available_pressure", pressures.discharge, AtMost, most);
    }
    let Course { mass_flow, inlet, .. } = case.course;
    let facts = [("outlet", steady.outlet), ("friction", steady.friction), ("discharge", pressures.discharge)];
    case.conclude("conclusion", &[&[("flow", mass_flow), ("inlet", inlet)], &facts[..]].concat());
    let strength = strength::check(case, pipe, &pressures);
    turndown::check(case, pipe, (&steady, pressures.discharge), marches);
    let cooling = idle::check_shutdown(case, pipe, &steady, strength.limit)?;
    let moves = idle::check_displacement(case, pipe, strength.limit)?;
    let startup = idle::check_startup(case, pipe, marches, strength.limit.zip(moves));
    Ok(Solved { steady, startup, pressures, strength, cooling })
}

/// The march, with its outlet temperature and its friction as results.
fn steady_flow<'s, 'g>(case: &Case<'s, 'g>, pipe: &Pipe<'s, 'g>, march: March<'s, 'g>) -> Outcome<March<'s, 'g>> {
    let (sheet, inlet) = (case.sheet, case.course.inlet);
    sheet.watch_range(
        &pipe.liquid,
        march.outlet.min(inlet),
        march.outlet.max(inlet),
        case.place("ambient_temperature"),
    )?;
    sheet.warn_of_friction(march.column("reynolds"), march.column("friction_factor"), pipe.bore);
    sheet.reserve_if(march.column("viscosity_change").largest().above(STEEPEST_VISCOSITY), "few_segments");
    march.watch_film(sheet);
    let outlet = case.result("outlet_temperature", "T_L", Temperature, march.outlet);
    case.detail("heat_loss", "q", HeatFlow, march.column("heat_loss").sum());
    let friction = case.result("friction_loss", "Δp_f", PressureDifference, march.friction);
    sheet
        .inputs
        .find("min_outlet_temperature")
        .inspect(|least| case.check("outlet_temperature", outlet, AtLeast, *least));
    Ok(March { outlet, friction, ..march })
}
