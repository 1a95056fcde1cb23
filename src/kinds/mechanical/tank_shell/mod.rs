//! The shell of a welded storage tank by API 650's one-foot method, and its dike.

mod sketch;

use super::plates::next_plate;
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps, TableRef},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::Texts,
    units::{Quantity::*, WATER_DENSITY},
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const TANK: &[Field] = &[
    Field::new("diameter", "D", Length).usually(1.0, 120.0),
    Field::new("liquid_height", "H", Length).usually(1.0, 30.0),
    Field::new("specific_gravity", "G", SpecificGravity).between(0.3, 3.0),
    Field::new("density", "ρ", Density).like(usual::liquid_density).instead_of("specific_gravity"),
    Field::new("design_pressure", "p_D", PressureLevel).optional(),
    Field::text("material").optional(),
    Field::new("temperature", "T", Temperature).optional(),
    Field::new("design_stress", "S_d", Stress).default("160 MPa"),
    Field::new("test_stress", "S_t", Stress).default("171 MPa"),
    Field::new("corrosion_allowance", "c", Thickness).at_least(0.0).default("0"),
];
const DIKE: &[Field] = &[
    Field::new("dike_area", "A_d", Area).optional(),
    Field::new("dike_height", "h_d", Length).usually(0.1, 6.0).optional(),
    Field::new("displaced_volume", "V_o", Volume).at_least(0.0).default("0"),
    Field::new("dike_factor", "F_d", Number).like(usual::margin).between(1.0, 3.0).default("1.1"),
];
const COURSE: &[Field] =
    &[Field::new("height", "h", Length).usually(0.2, 4.5), Field::new("thickness", "t", Thickness).optional()];

pub static TANK_SHELL: Calculation = Calculation {
    form: Form {
        key: "tank_shell",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("tank_group", TANK), ("dike_group", DIKE)],
        tables: &[TableForm { key: "courses", required: true, columns: &[COURSE] }],
    },
    habits: None,
    run,
};

/// The standard's strongest plates are allowed these, in MPa, and no plate may be thicker than this, in mm.
const HIGHEST_STRESSES: [f64; 2] = [221.0, 237.0];
const THICKEST: f64 = 45.0;
/// In kelvin: from 93 °C annex M lowers the stress, and at 260 °C it ends.
const HEATED: (f64, f64) = (366.5, 533.2);
/// Below this, in kelvin, ordinary plate is brittle.
const BRITTLE: f64 = 244.0;
/// The standard ends at this pressure over the liquid, in kPa.
const HIGHEST_PRESSURE: f64 = 18.0;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, graph) = (&sheet.inputs, sheet.graph);
    let [d, level, design, test] = sheet.given(["diameter", "liquid_height", "design_stress", "test_stress"]);
    sheet.cite("api_650");
    sheet.section("shell_section");
    let table = courses(sheet);
    let (plates, heights) = (table.cells("plate_thickness"), sheet.input_table("courses").column("height"));
    let height = sheet.result("shell_height", "H_s", Length, heights.sum());
    let steel = graph.pi() * d * graph.measure(7850.0, "kg/m3") * (heights * table.column("plate_thickness")).sum();
    let mass = sheet.result("shell_mass", "m", Mass, steel);
    let capacity = sheet.result("capacity", "V", Volume, graph.pi() * d.pow(2.0) * level / 4.0);
    let spare = sheet.step("least_spare", "Δt_min", Thickness, table.column("spare_thickness").smallest());
    sheet.check("thickness", spare, AtLeast, 0.0);
    sheet.check("diameter", d, AtMost, graph.measure(61.0, "m"));
    sheet.reserve_if(level.above(height + graph.measure(1.0, "mm")), "above_shell");
    for (stress, most) in [design, test].into_iter().zip(HIGHEST_STRESSES) {
        sheet.reserve_if(stress.above(graph.measure(most, "MPa")), "high_stress");
    }
    sheet.reserve_if(table.column("plate_thickness").largest().above(graph.measure(THICKEST, "mm")), "thick_plate");
    if let [below @ .., _] = &plates[..]
        && !below.is_empty()
    {
        sheet.reserve_if(
            graph.range(below.iter().copied()).below(graph.range(plates[1..].iter().copied())).any(),
            "thinner_below",
        );
    }
    if let Some(temperature) = inputs.find("temperature") {
        let is_above = |kelvin| temperature.above(graph.measure(kelvin, "K"));
        let is_cold_stress = design.at_least(graph.measure(159.0, "MPa"));
        sheet.reserve_if(is_above(HEATED.0).and(is_cold_stress).or(is_above(HEATED.1)), "heated");
        sheet.reserve_if(is_above(BRITTLE).is_false(), "cold");
    }
    if let Some(pressure) = inputs.find("design_pressure") {
        sheet.reserve_if((pressure - sheet.atmosphere).above(graph.measure(HIGHEST_PRESSURE, "kPa")), "pressurised");
    }
    let material = inputs.text("material");
    if material.contains(char::is_numeric) && !material.contains("36") {
        let is_usual = |stress: Expr, usual: f64| (stress.number() - usual * 1e6).abs() < 1.0;
        (is_usual(design, 160.0) || is_usual(test, 171.0)).then(|| sheet.reserve("other_plate", material));
    }
    let ends = [("bottom", plates[0]), ("top", plates[plates.len() - 1])];
    sheet.conclude("conclusion", &[("capacity", capacity), ends[0], ends[1], ("mass", mass)]);
    sketch::draw(sheet, &plates);
    dike(sheet, capacity)?;
    sheet.list_equipment(&[("diameter", d), ("shell_height", height), ("capacity", capacity), ("shell_mass", mass)]);
    sheet.highlight(&["capacity", "shell_mass", "dike_volume"]);
    Ok(())
}

fn courses<'s, 'g>(sheet: &'s Sheet<'g>) -> TableRef<'s, 'g> {
    let [d, level, c] = sheet.given(["diameter", "liquid_height", "corrosion_allowance"]);
    let weighed = || sheet.inputs.get("density") / sheet.graph.measure(WATER_DENSITY, "kg/m3");
    let gravity =
        sheet.inputs.find("specific_gravity").unwrap_or_else(|| sheet.step("specific_gravity", "G", Number, weighed()));
    let (metres, given) = (d.in_unit("m"), sheet.inputs.rows("courses"));
    let least = metres.below(15.0).then(5.0, metres.below(36.0).then(6.0, metres.at_most(60.0).then(8.0, 10.0)));
    let least = sheet.step("least_thickness", "t_min", Thickness, least.with_unit("mm"));
    let (table, mut depth) = (sheet.table("courses", "course_results", given.len()), level);
    for (position, course) in given.iter().enumerate() {
        let row = table.row(position);
        depth = row.result("depth", "H_i", Length, depth);
        let head = (depth.in_unit("m") - 0.3).max(0.0);
        let stress = |key| sheet.inputs.get(key).in_unit("MPa");
        let design = (4.9 * metres * head * gravity / stress("design_stress")).with_unit("mm") + c;
        let design = row.result("design_thickness", "t_d", Thickness, design);
        let test = row.result(
            "test_thickness",
            "t_t",
            Thickness,
            (4.9 * metres * head / stress("test_stress")).with_unit("mm"),
        );
        let with_least = |least| {
            let required = design.max(test).max(least);
            if position == 0 { required.max(sheet.graph.measure(6.0, "mm")) } else { required }
        };
        let mut required = row.result("required_thickness", "t_r", Thickness, with_least(least));
        let plate = course.find("thickness").unwrap_or_else(|| next_plate(sheet, required));
        let plate = row.result("plate_thickness", "t", Thickness, plate);
        if course.find("thickness").is_some() {
            // The standard's least plates in inches, 3/16, 5/16 and 3/8, are up to 5 % under its metric ones.
            let sixteenths = 16.0 * plate.in_unit("in");
            let is_in_inches = (sixteenths - sixteenths.round(0)).abs().below(0.01).and(plate.below(required));
            required = is_in_inches.then(with_least(0.95 * least), required);
        }
        row.result(
            "spare_thickness",
            "Δt",
            Thickness,
            (plate - required).in_unit("mm").round(6).with_unit("mm").converging_to(plate - required),
        );
        depth = (depth - course.get("height")).max(0.0);
    }
    table
}

fn dike<'g>(sheet: &Sheet<'g>, capacity: Expr<'g>) -> Outcome<()> {
    if sheet.inputs.find("dike_area").or(sheet.inputs.find("dike_height")).is_none() {
        return Ok(());
    }
    let (area, height) = (sheet.need("dike_area")?, sheet.need("dike_height")?);
    sheet.section("dike_group");
    let volume = sheet.result("dike_volume", "V_d", Volume, area * height - sheet.inputs.get("displaced_volume"));
    let needed = sheet.result("dike_required", "V_r", Volume, sheet.inputs.get("dike_factor") * capacity);
    sheet.check("dike", volume, AtLeast, needed);
    sheet.reserve_if(area.at_most(capacity / sheet.inputs.get("liquid_height")), "dike_inside_tank");
    sheet.conclude("dike_conclusion", &[("volume", volume), ("needed", needed)]);
    Ok(())
}
