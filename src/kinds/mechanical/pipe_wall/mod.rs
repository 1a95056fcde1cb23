//! The wall of a straight pipe under internal pressure by ASME B31.3, with its schedule, test and flange class.

use crate::{
    catalog::{FLANGES, SCHEDULES},
    engine::{Calculation, Outcome, Sheet, Sort, Steps},
    formula::{
        Expr, Notation,
        Relation::{AtLeast, AtMost, Below},
    },
    input::{Field, Form},
    kinds::{
        piping::elements::{self, SCHEDULE},
        usual,
    },
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const PIPE: &[Field] = &[
    Field::new("design_pressure", "p_D", PressureLevel),
    Field::new("temperature", "T", Temperature).optional(),
    Field::new("nominal_size", "NPS", NominalSize),
    SCHEDULE.optional(),
    Field::choice("flange_class", &["150", "300", "400", "600", "900", "1500", "2500"]).optional(),
    Field::new("carbon_steel_flanges", "", Flag).default("yes"),
    Field::new("length", "L", Length).optional(),
];
const MATERIAL: &[Field] = &[
    Field::new("allowable_stress", "S", Stress),
    Field::new("test_stress", "S_T", Stress).optional(),
    Field::new("joint_efficiency", "E", Number).between(0.1, 1.0).default("1"),
    Field::new("weld_factor", "W", Number).between(0.1, 1.0).default("1"),
    Field::new("y", "Y", Number).between(0.0, 0.7).default("0.4"),
    Field::new("corrosion_allowance", "c", Thickness).at_least(0.0).default("0"),
    Field::new("mill_tolerance", "m", Fraction).like(usual::small_share).between(0.0, 0.5).default("12.5 %"),
];

pub static PIPE_WALL: Calculation = Calculation {
    form: Form {
        key: "pipe_wall",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("pipe_group", PIPE), ("material_group", MATERIAL)],
        tables: &[],
    },
    habits: None,
    run,
};

/// Hardly any pipe is allowed more than this, in MPa.
const HIGHEST_STRESS: f64 = 240.0;
/// In kelvin: carbon steel's allowable stress falls from 205 °C, and welds creep from 510 °C.
const WEAKENS: f64 = 478.15;
const CREEPS: f64 = 783.15;
/// No ferritic steel keeps this stress, in MPa, at 400 °C.
const HOT_STRESS: (f64, f64) = (130.0, 673.15);

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, graph, atmosphere) = (&sheet.inputs, sheet.graph, sheet.atmosphere);
    let [design, size, s, e, w, y] =
        sheet.given(["design_pressure", "nominal_size", "allowable_stress", "joint_efficiency", "weld_factor", "y"]);
    let [c, mill] = sheet.given(["corrosion_allowance", "mill_tolerance"]);
    sheet.require(design.above(atmosphere), inputs.place("design_pressure"), "external_pressure", "")?;
    sheet.require(sheet.listed_outside(size).above(0.0), inputs.place("nominal_size"), "no_such_pipe", "")?;
    sheet.cite("b31_3");
    sheet.section("wall_section");
    let p = sheet.step("gauge", "P", PressureDifference, design - atmosphere);
    let d = sheet.result("outside_diameter", "D", Diameter, sheet.listed_outside(size));
    let t = sheet.result("pressure_thickness", "t", Thickness, p * d / (2.0 * (s * e * w + p * y)));
    let required = sheet.result("required_wall", "t_r", Thickness, (t + c) / (1.0 - mill));
    let schedule = inputs.find("schedule").map_or_else(|| thinnest(sheet, d, required), |given| given.join(""));
    let schedule = sheet.result("schedule", "Sch", Text, schedule);
    let bore = sheet.listed_bore(size, schedule);
    sheet.require(bore.above(0.0), inputs.place("schedule"), "no_such_pipe", "")?;
    let bore = sheet.result("inside_diameter", "d", Diameter, bore);
    let wall = sheet.result("wall_thickness", "t_n", Thickness, (d - bore) / 2.0);
    let cold = inputs.find("test_stress");
    let test = cold.map_or(1.5 * p, |cold| 1.5 * p * (cold / s).max(1.0));
    let test = sheet.result("test_pressure", "p_T", PressureLevel, atmosphere + test);
    sheet.check("wall", wall, AtLeast, required);
    sheet.check("thin_wall", t, Below, d / 6.0);
    sheet.reserve_if(s.above(graph.measure(HIGHEST_STRESS, "MPa")), "high_stress");
    sheet.warn_if(c.at_most(0.0), "no_allowance");
    sheet.conclude(
        "conclusion",
        &[
            ("size", size),
            ("design", design),
            ("required", required),
            ("schedule", schedule),
            ("wall", wall),
            ("test", test),
        ],
    );
    if let Some(temperature) = inputs.find("temperature") {
        let is_above = |kelvin| temperature.above(graph.measure(kelvin, "K"));
        cold.is_none().then(|| sheet.reserve_if(is_above(WEAKENS), "no_test_stress"));
        sheet.reserve_if(is_above(CREEPS).and(w.at_least(1.0)), "creep");
        sheet.reserve_if(is_above(HOT_STRESS.1).and(s.above(graph.measure(HOT_STRESS.0, "MPa"))), "cold_stress");
        if sheet.decide(inputs.get("carbon_steel_flanges")) {
            flanges(sheet, temperature, [design, test]);
        }
    } else if inputs.find("flange_class").is_some() {
        sheet.need("temperature")?;
    }
    if let Some(length) = inputs.find("length") {
        let name = sheet.presentation.value(&schedule.value(), Text);
        sheet.rebuild_if(schedule.has_changed(), "other_case");
        let named = (format!("pipe-{name}"), format!("{} {name}", sheet.text("pipe_of_schedule")));
        sheet.take_off_sized(Sort::Pipe, named, Some(size), [bore, length]);
    }
    sheet.list_specification(&sheet.known(&["nominal_size", "schedule", "flange_class", "test_pressure"]));
    sheet.highlight(&["schedule", "wall_thickness", "flange_class", "test_pressure"]);
    Ok(())
}

/// The schedule with the thinnest wall that is enough, or else the thickest.
fn thinnest<'g>(sheet: &Sheet<'g>, outside: Expr<'g>, required: Expr<'g>) -> Expr<'g> {
    let (table, names) = (sheet.helper_table("candidates", SCHEDULES.entries().len()), sheet.catalog(&SCHEDULES, 0..1));
    for position in 0..SCHEDULES.entries().len() {
        let bore = sheet.listed_bore(sheet.inputs.get("nominal_size"), names.item(position as f64 + 1.0));
        let (row, bore) = (table.row(position), table.row(position).step("inside_diameter", "d", Diameter, bore));
        let wall = row.step("wall_thickness", "t_n", Thickness, bore.above(0.0).then((outside - bore) / 2.0, 0.0));
        row.step("rank_value", "y", Thickness, wall.at_least(required).then(wall, outside - wall));
    }
    let ranks = table.column("rank_value");
    names.item(ranks.smallest().position_in(ranks)).shown_as(sheet.text("next_size"), &[required])
}

/// The class that is given, or else the lowest that holds the design pressure. Outside the table's temperatures none does.
fn flanges<'g>(sheet: &Sheet<'g>, temperature: Expr<'g>, [design, test]: [Expr<'g>; 2]) {
    sheet.cite("b16_5");
    sheet.section("flange_section");
    let (degrees, listed) = ((temperature.in_unit("K") - 273.15).round(6), sheet.catalog(&FLANGES, 0..1));
    let classes: Vec<f64> = FLANGES.columns().filter_map(|(class, _)| class.parse().ok()).collect();
    let table = sheet.helper_table("classes", classes.len());
    for (position, class) in classes.iter().enumerate() {
        let (row, ratings) = (table.row(position), sheet.catalog(&FLANGES, position + 1..position + 2));
        let level = |bars: Expr<'g>| sheet.atmosphere + bars.with_unit("bar");
        row.fixed("flange_class", "", Count, *class);
        row.result("flange_rating", "p_F", PressureLevel, level(degrees.interpolate(listed, ratings)));
        row.result("flange_test", "p_H", PressureLevel, level(1.5 * ratings.item(1.0)));
    }
    let row = table.column("flange_rating").first_position_from(design).min(classes.len() as f64);
    let class = table.column("flange_class").item(row).shown_as(sheet.text("next_size"), &[design]);
    let given = sheet.inputs.text("flange_class").parse().ok().map(|class| sheet.graph.number(class));
    let row = given.map_or(row, |class| class.position_in(table.column("flange_class")));
    let class = sheet.result("flange_class", "", Count, given.unwrap_or(class));
    sheet.reserve_if(sheet.inputs.get("nominal_size").in_unit("in").above(24.01), "large_flanges");
    let is_listed = degrees.at_least(listed.smallest()).and(degrees.at_most(listed.largest()));
    let rating = is_listed.then(table.column("flange_rating").item(row), sheet.atmosphere);
    let rating = sheet.result(
        "flange_rating",
        "p_F",
        PressureLevel,
        rating.shown_as(sheet.text("interpolated"), &[temperature]),
    );
    sheet.check("flange", design, AtMost, rating);
    sheet.warn_if(is_listed.is_false(), "beyond_flanges");
    sheet
        .reserve_if(test.above(table.column("flange_test").item(row)).and(design.at_most(rating)), "test_above_flange");
    sheet.conclude("flange_conclusion", &[("class", class), ("rating", rating), ("temperature", temperature)]);
}
