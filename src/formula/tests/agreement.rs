//! On random expressions the program, a spreadsheet and a reader of the printed equation get one value.

use proptest::prelude::*;

use super::*;
use crate::formula::math::{Fence, Math};

const VARIABLES: [(&str, f64); 4] = [("a", 1.75), ("b", -2.0), ("c", 3.0), ("d", -0.625)];

#[derive(Clone, Debug)]
enum Tree {
    Variable(usize),
    Figure(f64),
    Unary(u8, Box<Tree>),
    Binary(u8, Box<Tree>, Box<Tree>),
    Branch(Box<[Tree; 4]>),
}

fn trees() -> impl Strategy<Value = Tree> {
    let figures = prop::sample::select(vec![2.0, -1.0, 0.5, 3.0, -2.5]);
    prop_oneof![(0..VARIABLES.len()).prop_map(Tree::Variable), figures.prop_map(Tree::Figure)].prop_recursive(5, 32, 2, |tree| {
        prop_oneof![
            3 => (0..7u8, tree.clone()).prop_map(|(kind, a)| Tree::Unary(kind, a.into())),
            9 => (0..12u8, tree.clone(), tree.clone()).prop_map(|(kind, a, b)| Tree::Binary(kind, a.into(), b.into())),
            1 => [tree.clone(), tree.clone(), tree.clone(), tree].prop_map(|parts| Tree::Branch(parts.into())),
        ]
    })
}

fn build<'g>(tree: &Tree, builder: &'g Builder, variables: &[Expr<'g>]) -> Expr<'g> {
    let part = |tree| build(tree, builder, variables);
    match tree {
        Tree::Variable(position) => variables[*position],
        Tree::Figure(number) => builder.number(*number),
        Tree::Unary(0, a) => part(a).abs(),
        Tree::Unary(1, a) => part(a).sqrt(),
        Tree::Unary(2, a) => part(a).ln(),
        Tree::Unary(3, a) => part(a).log10(),
        Tree::Unary(_, a) => -part(a),
        Tree::Binary(0 | 1, a, b) => part(a) + part(b),
        Tree::Binary(2 | 3, a, b) => part(a) - part(b),
        Tree::Binary(4 | 5, a, b) => part(a) * part(b),
        Tree::Binary(6 | 7, a, b) => part(a) / part(b),
        Tree::Binary(8 | 9, a, b) => part(a).pow(part(b)),
        Tree::Binary(10, a, b) => part(a).min(part(b)),
        Tree::Binary(_, a, b) => part(a).max(part(b)),
        Tree::Branch(parts) => part(&parts[0]).below(part(&parts[1])).then(part(&parts[2]), part(&parts[3])),
    }
}

/// Reads printed mathematics by school rules, knowing nothing of the graph.
fn read(math: &Math) -> f64 {
    match math {
        Math::Indexed(..) => unreachable!("only a row of a table has neighbours"),
        Math::Row(parts) => read_sum(parts),
        Math::Text(text) => text.replace('−', "-").parse().unwrap(),
        Math::Symbol(symbol) => VARIABLES.iter().find(|(name, _)| name == symbol).unwrap().1,
        Math::Fraction(above, below) => read(above) / read(below),
        Math::Power(base, exponent) => {
            // On paper an exponent belongs to the last thing before it, and no sign is part of that.
            let is_plain = matches!(&**base, Math::Text(text) if !text.starts_with('−'));
            assert!(is_plain || matches!(**base, Math::Symbol(_) | Math::Fenced(..)), "bare base in {math}");
            let (base, exponent) = (read(base), read(exponent));
            // Only equations that have a value are read, so a negative base here has an odd root.
            if base < 0.0 && exponent.fract() != 0.0 { -(-base).powf(exponent) } else { base.powf(exponent) }
        }
        Math::Root(radicand) => read(radicand).sqrt(),
        Math::Fenced(Fence::Bars, inner) => read(inner).abs(),
        Math::Fenced(_, inner) => read(inner),
        Math::Operator(sign) => panic!("stray {sign}"),
    }
}

/// Splits at the last of the loosest operators, which reads a row from left to right.
fn read_sum(parts: &[Math]) -> f64 {
    let last = |signs: [&str; 2]| parts.iter().rposition(|part| matches!(part, Math::Operator(s) if signs.contains(s)));
    if let Some(at) = last(["+", "−"]).or_else(|| last(["·", "/"])) {
        let (left, right) = (read_sum(&parts[..at]), read_sum(&parts[at + 1..]));
        return match parts[at] {
            Math::Operator("+") => left + right,
            Math::Operator("−") => left - right,
            Math::Operator("·") => left * right,
            _ => left / right,
        };
    }
    match parts {
        [single] => read(single),
        [Math::Text(sign), rest @ ..] if sign == "−" => -read_sum(rest),
        [Math::Text(name), Math::Fenced(_, inner)] => {
            let inner = inner.clone().into_parts();
            let arguments = inner.split(|part| *part == Math::Operator(";")).map(read_sum);
            let arguments: Vec<f64> = arguments.collect();
            match name.as_str() {
                "ln" => arguments[0].ln(),
                "min" => arguments.into_iter().fold(f64::INFINITY, f64::min),
                "max" => arguments.into_iter().fold(f64::NEG_INFINITY, f64::max),
                _ => arguments[0].log10(),
            }
        }
        _ => panic!("unreadable: {parts:?}"),
    }
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs() + 1e-12
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn program_spreadsheet_and_print_agree(tree in trees()) {
        let builder = Builder::default();
        let variables = VARIABLES.map(|(symbol, value)| given(&builder, symbol, Quantity::Number, value));
        let expr = build(&tree, &builder, &variables);
        let (text, spreadsheet) = (excel_text(expr), recalculated(expr));
        let Some(value) = expr.value().number() else {
            // Excel has no value for 0^0, where ironcalc gives 1.
            let graph = builder.graph();
            let is_zero = |node: &NodeId| *graph.value_of(*node) == Value::Number(0.0);
            let mut nodes = (0..graph.nodes.count() as u32).map(|node| graph.node(NodeId(node)));
            let zero_to_zero = nodes.any(|node| matches!(node, Node::Binary(Operator::Power, a, b) if is_zero(&a) && is_zero(&b)));
            prop_assert!(zero_to_zero || spreadsheet == Value::Error, "{text} gives {spreadsheet:?}");
            return Ok(());
        };
        prop_assert!(spreadsheet.number().is_some_and(|other| is_close(value, other)), "{text}: {value} {spreadsheet:?}");
        let graph = builder.graph();
        let symbolic = Typesetter::symbolic(&graph, &Plain, expr.node).unwrap().0;
        let substituted = Typesetter::substituted(&graph, &Plain, expr.node).unwrap();
        for math in [symbolic, substituted] {
            prop_assert!(is_close(value, read(&math)), "{math} reads {}, not {value}", read(&math));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_line_rounds_as_decimal_arithmetic_does(quantity in -999i64..999, mills in 0i64..9_999_999) {
        let builder = Builder::default();
        let line = (given(&builder, "p", Quantity::Money, mills as f64 / 1000.0) * quantity as f64).round(2);
        let cents = ((quantity * mills).abs() + 5) / 10 * quantity.signum();
        prop_assert_eq!(line.value(), Value::from(cents as f64 / 100.0));
        prop_assert_eq!(recalculated(line), line.value());
    }

    #[test]
    fn the_calendar_agrees_with_a_spreadsheet(
        start in 46_000..46_400u32,
        count in 1..200u32,
        days_per_week in 1..=7usize,
        holidays in prop::collection::vec(46_000..46_600u32, 1..30),
    ) {
        let builder = Builder::default();
        let date = |serial: u32| given(&builder, "d", Quantity::Date, serial.into());
        let holidays = Some(builder.range(holidays.into_iter().map(date)));
        let weekend = "0000000111111"[7 - days_per_week..][..7].expr(&builder);
        let start = date(start);
        let end = start.working_day(builder.number(count.into()), weekend, holidays);
        let counted = (start + 1.0).working_days_to(end, weekend, holidays);
        prop_assert_eq!(counted.number(), f64::from(count));
        for expr in [end, counted, start.end_of_month(2.0)] {
            prop_assert_eq!(recalculated(expr), expr.value());
        }
    }
}
