//! The wall of a cylindrical vessel under internal pressure, by ASME VIII-1.

mod habits;
mod sketch;

use super::plates::next_plate;
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{
        Expr,
        Relation::{AtMost, Below},
    },
    input::{Field, Form},
    kinds::terms::TERMS,
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const FIELDS: &[Field] = &[
    Field::new("design_pressure", "p_D", PressureLevel),
    Field::new("operating_pressure", "p_o", PressureLevel).optional(),
    Field::new("inside_diameter", "D_i", Diameter).usually(0.05, 15.0),
    Field::new("allowable_stress", "S", Stress),
    Field::new("joint_efficiency", "E", Number).between(0.1, 1.0),
    Field::new("corrosion_allowance", "c", Thickness).at_least(0.0).default("0"),
    Field::choice("head", &["ellipsoidal", "hemispherical", "torispherical"]).default("ellipsoidal"),
];

pub static VESSEL: Calculation = Calculation {
    form: Form {
        key: "vessel",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("vessel_group", FIELDS)],
        tables: &[],
    },
    habits: Some(habits::arrange),
    run,
};

/// Appendix 1-4 holds a torispherical head to this stress, in MPa, whatever its steel.
const DISHED_STRESS: f64 = 138.0;
/// Hardly any material of division 1 is allowed more than this, in MPa.
const HIGHEST_STRESS: f64 = 240.0;
/// UG-16's least corroded thickness in mm, and the least that UG-32 covers over a head's crown radius.
const THINNEST: f64 = 1.5;
const THINNEST_CROWN: f64 = 0.002;

/// A shell or a head, whose thickness is t = a P D / (S E − b P).
#[derive(Clone, Copy)]
struct Part<'g> {
    a: f64,
    b: f64,
    stress: Expr<'g>,
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, atmosphere, graph) = (&sheet.inputs, sheet.atmosphere, sheet.graph);
    let [design, inside, s, e, c] = sheet.given([
        "design_pressure",
        "inside_diameter",
        "allowable_stress",
        "joint_efficiency",
        "corrosion_allowance",
    ]);
    sheet.require(design.above(atmosphere), inputs.place("design_pressure"), "external_pressure", "")?;
    sheet.reserve_if(s.above(graph.measure(HIGHEST_STRESS, "MPa")), "high_stress");
    sheet.cite("cepeda");
    sheet.cite("asme");
    sheet.section("thickness_section");
    let p = sheet.step("gauge", "P", PressureDifference, design - atmosphere);
    let d = sheet.step("corroded_diameter", "D", Diameter, inside + 2.0 * c);
    let (shell, (head, crown)) = (Part { a: 0.5, b: 0.6, stress: s }, head(sheet, s, d));
    sheet.require((0.6 * p).below(head.stress * e), inputs.place("design_pressure"), "no_plate", "")?;
    let [for_shell, for_head] = [("shell_thickness", "t_c", shell), ("head_thickness", "t_h", head)].map(
        |(key, symbol, Part { a, b, stress })| {
            sheet.result(key, symbol, Thickness, a * p * d / (stress * e - b * p) + c)
        },
    );
    let least = crown.into_iter().fold(graph.measure(THINNEST, "mm"), |least, crown| least.max(THINNEST_CROWN * crown));
    let least = sheet.result("least_thickness", "t_min", Thickness, least + c);
    let plate = sheet.result("plate_thickness", "t", Thickness, next_plate(sheet, for_shell.max(for_head).max(least)));

    sketch::draw(sheet, [for_shell, for_head, plate]);
    sheet.section("rating_section");
    let t = sheet.step("corroded_thickness", "t_e", Thickness, plate - c);
    let [by_shell, by_head] =
        [("shell_rating", "P_c", shell), ("head_rating", "P_h", head)].map(|(key, symbol, Part { a, b, stress })| {
            sheet.step(key, symbol, PressureDifference, stress * e * t / (a * d + b * t))
        });
    let rating = sheet.step("rating", "P_m", PressureDifference, by_shell.min(by_head));
    let mawp = sheet.result("mawp", "p_m", PressureLevel, atmosphere + rating);
    let test = sheet.result("test_pressure", "p_t", PressureLevel, atmosphere + 1.3 * rating);
    inputs
        .find("operating_pressure")
        .inspect(|operating| sheet.check("operating_pressure", *operating, AtMost, design));
    sheet.check("thin_wall", p, Below, 0.385 * s * e);
    sheet.conclude(
        "conclusion",
        &[("shell", for_shell), ("head", for_head), ("plate", plate), ("mawp", mawp), ("test", test)],
    );
    if least.above(for_shell.max(for_head)).is_true() {
        sheet.conclude("least_conclusion", &[("least", least)]);
    }
    sheet.list_equipment(&[("inside_diameter", inside), ("design_pressure", design), ("plate_thickness", plate)]);
    sheet.highlight(&["plate_thickness", "mawp", "test_pressure"]);
    Ok(())
}

/// The head, and the radius of its crown if it is dished.
fn head<'g>(sheet: &Sheet<'g>, stress: Expr<'g>, diameter: Expr<'g>) -> (Part<'g>, Option<Expr<'g>>) {
    match sheet.inputs.text("head") {
        "hemispherical" => (Part { a: 0.25, b: 0.1, stress }, None),
        "torispherical" => {
            let most = sheet.graph.measure(DISHED_STRESS, "MPa");
            sheet.warn_if(stress.above(most), "stress_held");
            (
                Part { a: 0.885, b: 0.1, stress: sheet.step("head_stress", "S_h", Stress, stress.min(most)) },
                Some(diameter),
            )
        }
        _ => (Part { a: 0.5, b: 0.1, stress }, Some(0.9 * diameter)),
    }
}
