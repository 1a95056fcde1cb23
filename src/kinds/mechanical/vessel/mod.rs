//! The wall of a cylindrical vessel under internal pressure, by ASME VIII-1.

mod habits;

use crate::{
    catalog::PLATES,
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::Relation::Below,
    input::{Field, Form},
    kinds::terms::TERMS,
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const FIELDS: &[Field] = &[
    Field::new("design_pressure", "p_D", PressureLevel),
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

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, atmosphere) = (&sheet.inputs, sheet.atmosphere);
    let [design, inside, s, e, c] = sheet.given([
        "design_pressure",
        "inside_diameter",
        "allowable_stress",
        "joint_efficiency",
        "corrosion_allowance",
    ]);
    if !design.above(atmosphere).is_true() {
        return sheet.stop(inputs.place("design_pressure"), "external_pressure", "");
    }
    sheet.cite("cepeda");
    sheet.cite("asme");
    sheet.section("thickness_section");
    let p = sheet.step("gauge", "P", PressureDifference, design - atmosphere);
    let d = sheet.step("corroded_diameter", "D", Diameter, inside + 2.0 * c);
    // Every head is t = a·P·D / (S·E − b·P).
    let (a, b) = match inputs.text("head") {
        "hemispherical" => (0.25, 0.1),
        "torispherical" => (0.885, 0.1),
        _ => (0.5, 0.1),
    };
    let [shell, head] = [("shell_thickness", "t_c", 0.5, 0.6), ("head_thickness", "t_h", a, b)]
        .map(|(key, symbol, a, b)| sheet.result(key, symbol, Thickness, a * p * d / (s * e - b * p) + c));
    let (plates, needed) = (sheet.catalog(&PLATES, 0..1), shell.max(head));
    if !(0.6 * p).below(s * e).and(needed.in_unit("mm").at_most(plates.largest())).is_true() {
        return sheet.stop(inputs.place("design_pressure"), "no_plate", "");
    }
    let plate = plates.first_from(needed.in_unit("mm")).with_unit("mm").shown_as(sheet.text("catalog"), &[needed]);
    let plate = sheet.result("plate_thickness", "t", Thickness, plate);

    sheet.section("rating_section");
    let t = sheet.step("corroded_thickness", "t_e", Thickness, plate - c);
    let [by_shell, by_head] = [("shell_rating", "P_c", 0.5, 0.6), ("head_rating", "P_h", a, b)]
        .map(|(key, symbol, a, b)| sheet.step(key, symbol, PressureDifference, s * e * t / (a * d + b * t)));
    let rating = sheet.step("rating", "P_m", PressureDifference, by_shell.min(by_head));
    let mawp = sheet.result("mawp", "p_m", PressureLevel, atmosphere + rating);
    let test = sheet.result("test_pressure", "p_t", PressureLevel, atmosphere + 1.3 * rating);
    sheet.check("thin_wall", p, Below, 0.385 * s * e);
    sheet.warn_if(t.below(sheet.graph.measure(1.5, "mm")), "too_thin");
    sheet.conclude("conclusion", &[("shell", shell), ("head", head), ("plate", plate), ("mawp", mawp), ("test", test)]);
    sheet.list_equipment(&[("inside_diameter", inside), ("design_pressure", design), ("plate_thickness", plate)]);
    sheet.highlight(&["plate_thickness", "mawp", "test_pressure"]);
    Ok(())
}
