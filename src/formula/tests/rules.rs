//! The rules of the graph, each on a case worked by hand.

use super::*;
use crate::units::Quantity::*;

fn substituted(expr: Expr) -> String {
    Typesetter::substituted(&expr.builder.graph(), &Plain, expr.node).unwrap().to_string()
}

#[test]
fn brackets_survive_excels_precedence() {
    let builder = Builder::default();
    let [a, b, c] = [("a", 2.0), ("b", 3.0), ("c", 2.0)].map(|(symbol, value)| given(&builder, symbol, Number, value));
    for (expr, value, formula, printed) in [
        (-a.pow(2.0), -4.0, "-(A1^2)", "−a²"),
        ((-a).pow(2.0), 4.0, "(-A1)^2", "(−a)²"),
        (a.pow(b.pow(c)), 512.0, "A1^(A2^A3)", "a^(b^c)"),
        (a.pow(b).pow(c), 64.0, "(A1^A2)^A3", "(a^b)^c"),
        (b / (a * c), 0.75, "A2/(A1*A3)", "b / (a · c)"),
        (a - (b - c), 1.0, "A1-(A2-A3)", "a − (b − c)"),
        (a * -b, -6.0, "A1*(-A2)", "a · (−b)"),
    ] {
        assert_eq!((expr.number(), excel_text(expr).as_str()), (value, formula));
        assert_eq!(Typesetter::general(&builder.graph(), &Plain, expr.node).unwrap().to_string(), printed);
    }
}

#[test]
fn rounding_and_comparing_ignore_binary_noise() {
    let builder = Builder::default();
    assert_eq!(builder.number(1.005).round(2).number(), 1.01);
    assert_eq!(builder.number(-2.5).round(0).number(), -3.0);
    assert_eq!((builder.number(0.1) * 3.0 / 0.1).round_up().number(), 3.0);
    assert_eq!(builder.number(37.09).round_up().number(), 38.0);
    assert!((builder.number(0.1) + 0.2).at_most(0.3).is_true());
}

#[test]
fn an_impossible_value_is_an_error_that_only_a_branch_can_stop() {
    let builder = Builder::default();
    let zero = given(&builder, "x", Number, 0.0);
    for expr in [1.0 / zero, zero.ln(), (zero - 1.0).sqrt(), zero.pow(zero), (1.0 / zero).min(1.0)] {
        assert_eq!(expr.value(), Value::Error);
    }
    assert_eq!(zero.above(0.0).then(1.0 / zero, 7.0).number(), 7.0);
}

#[test]
fn dimensions_are_checked_as_the_graph_is_built() {
    let faults = |formula: for<'g> fn(Expr<'g>, Expr<'g>) -> Expr<'g>| {
        let builder = Builder::default();
        let (flow, bore) = (given(&builder, "Q", Flow, 0.01), given(&builder, "D", Diameter, 0.1));
        builder.define("v", Velocity, formula(flow, bore));
        builder.finish().faults().len()
    };
    assert_eq!(faults(|q, d| (q / d.pow(2.0)).max(0.0)), 0);
    assert_eq!(faults(|q, d| (q.in_unit("gpm").pow(1.82) / d.in_unit("in")).with_unit("ft/s")), 0);
    assert_eq!(faults(|q, d| q / d), 1);
    assert_eq!(faults(|q, d| q / d.pow(2.0) + d), 1);
    assert_eq!(faults(|q, d| q / d.pow(2.0) * d.ln()), 1);
    assert_eq!(faults(|q, d| q / d.pow(1.82)), 1);
}

#[test]
fn look_ups_and_texts_recalculate() {
    let builder = Builder::default();
    let sizes = builder.range([0.5, 0.75, 1.0, 1.5].map(|size| given(&builder, "P", Number, size)));
    let names = builder.range(["elbow", "a \"tee\""].map(|name| builder.literal("", Text, name.into(), Role::Data)));
    for (expr, expected) in [
        (sizes.first_from(builder.number(1.06)), Value::from(1.5)),
        (sizes.first_from(builder.number(0.75)), 0.75.into()),
        (sizes.first_from(builder.number(2.0)), Value::Error),
        (sizes.item("A \"TEE\"".expr(&builder).position_in(names)), 0.75.into()),
        ((sizes.above(0.8) * sizes).sum(), 2.5.into()),
        (sizes.largest().position_in(sizes), 4.0.into()),
        (names.item(1.0).join(" ").join(sizes.sum()), "elbow 3.75".into()),
    ] {
        assert_eq!((expr.value(), recalculated(expr)), (expected.clone(), expected), "{}", excel_text(expr));
    }
}

#[test]
fn a_reference_to_another_sheet_is_quoted() {
    let builder = Builder::default();
    let length = given(&builder, "L", Length, 3.0);
    let mut addresses = Addresses::default();
    addresses.sheet_names = vec!["Tom's".into(), "L-101".into()];
    addresses.set(length.cell(), Address { sheet: 0, row: 5, column: 3 });
    let double = length * 2.0;
    assert_eq!(
        excel::Writer::new(&builder.graph(), &addresses, Address { sheet: 1, ..SPARE }).formula(double.node).unwrap(),
        "'Tom''s'!D6*2"
    );
}

#[test]
fn a_typed_number_reaches_si_by_formula() {
    let builder = Builder::default();
    let atmosphere = given(&builder, "p_atm", Barometric, 78_000.0);
    for (number, unit, quantity, expected, tolerance) in [
        (2.0, "barg", PressureLevel, 278_000.0, 1e-12),
        (392.0, "°F", Temperature, 473.15, 1e-12),
        (10.0, "°API", Density, 999.0, 1e-12),
        // ASTM D2161 gives 20.5 cSt for 100 SSU.
        (100.0, "SSU", KinematicViscosity, 20.5e-6, 0.01),
    ] {
        let unit = Unit::parse(unit, quantity).unwrap();
        let si = builder.define("x", quantity, given(&builder, "", Number, number).to_si(&unit, atmosphere));
        assert!((si.number() / expected - 1.0).abs() < tolerance, "{}", unit.text);
        assert_eq!(recalculated(si), si.value());
    }
    assert_eq!(builder.graph().faults(), [""; 0]);
}

#[test]
fn a_level_is_substituted_as_absolute_wherever_its_zero_would_matter() {
    let builder = Builder::default();
    let [hot, cold] = [373.15, 273.15].map(|kelvin| given(&builder, "T", Temperature, kelvin));
    assert_eq!(substituted((hot - cold) * 2.0), "(212 °F − 32 °F) · 2");
    assert_eq!(substituted(hot / cold), "671.67 °R / 491.67 °R");
    assert_eq!(substituted((hot + cold) / 2.0), "(212 °F + 32 °F) / 2");
    assert_eq!(substituted((hot + cold) / 3.0), "(671.67 °R + 491.67 °R) / 3");
}

#[test]
fn the_report_prints_the_branch_taken_and_the_memoir_both() {
    let builder = Builder::default();
    let re = given(&builder, "Re", Number, 2500.0);
    let f = re.at_most(2000.0).then(64.0 / re, 0.047);
    let graph = builder.graph();
    let (taken, conditions) = Typesetter::symbolic(&graph, &Plain, f.node).unwrap();
    assert_eq!(format!("{taken}, {}", conditions[0]), "0.047, Re > 2\u{a0}000");
    let general = Typesetter::general(&graph, &Plain, f.node).unwrap();
    assert_eq!(general.to_string(), "64 / Re if Re ≤ 2\u{a0}000; otherwise 0.047");
}

#[test]
fn a_long_march_needs_no_recursion() {
    let builder = Builder::default();
    let start = given(&builder, "x", Number, 0.0);
    let end = (0..200_000).fold(start, |previous, _| builder.define("x", Number, previous + 1.0));
    assert_eq!((end.number(), excel_text(end).as_str()), (200_000.0, "A200001"));
}

#[test]
fn figures_are_shared_and_variables_never() {
    let graph = Builder::default();
    let figures =
        || [graph.number(1.0), graph.number(2.0), graph.measure(1.0, "K"), graph.measure(1.0, "m")].map(|it| it.node);
    assert_eq!(figures(), figures());

    let [hot, cold] = [Quantity::Temperature; 2].map(|kind| graph.variable(kind));
    let difference = graph.what_if(&[hot, cold], &[hot - cold + graph.measure(1.0, "K")]);
    assert_eq!(difference.at(&[400.0, 300.0]), [101.0]);
}
