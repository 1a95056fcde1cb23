//! Calls that are restated in the functions that Excel 2010 and LibreOffice share.

use formualizer_parse::{ASTNode, ASTNodeType, BinaryOperator};

use super::Term;
use crate::{
    formula::Operator::{Add, Divide, Join, Multiply, Subtract},
    input::Place,
};

type Inner<'i> = &'i dyn Fn(&ASTNode) -> Result<Term, String>;

/// A restated call is no deeper than this many arguments make it.
const MOST_CHAINED: usize = 40;

pub fn call(name: &str, nodes: &[ASTNode], inner: Inner) -> Result<Term, String> {
    let line = match (name, nodes) {
        ("FORECAST" | "FORECAST.LINEAR", [x, ys, xs]) | ("TREND", [ys, xs, x]) => Some([x, ys, xs]),
        _ => None,
    };
    if let Some([x, ys, xs]) = line {
        let (Some([y1, y2]), Some([x1, x2])) = (two_rows(ys, inner), two_rows(xs, inner)) else {
            return Term::call("FORECAST", vec![inner(x)?, inner(ys)?, inner(xs)?]);
        };
        let share = Term::binary(Divide, Term::binary(Subtract, inner(x)?, x1.clone()), Term::binary(Subtract, x2, x1));
        // Parsed again, so that the limit on a formula's size counts each copy.
        two_rows(ys, inner).and(two_rows(xs, inner)).ok_or("")?;
        return Ok(Term::binary(Add, y1.clone(), Term::binary(Multiply, share, Term::binary(Subtract, y2, y1))));
    }
    let mut given = nodes.iter().map(inner).collect::<Result<Vec<_>, _>>()?;
    let is_ranged = |term: &Term| !matches!(term, Term::Range(..)) && is_array(term);
    match (name, given.len()) {
        ("IF", 2) => Term::call(name, [given, vec![Term::call("FALSE", Vec::new())?]].concat()),
        ("IFS", count @ 2..=MOST_CHAINED) if count % 2 == 0 => {
            given.chunks(2).rev().try_fold(Term::call("NA", Vec::new())?, |otherwise, pair| {
                Term::call("IF", vec![pair[0].clone(), pair[1].clone(), otherwise])
            })
        }
        ("CONCATENATE" | "CONCAT", 1..=MOST_CHAINED) => {
            Ok(given.into_iter().fold(Term::Text(String::new()), |left, right| Term::binary(Join, left, right)))
        }
        ("SUM", 1) if is_ranged(&given[0]) => Term::call("SUMPRODUCT", given),
        ("XLOOKUP", 3) => {
            let results = given.remove(2);
            given.push(Term::Number(0.0));
            Term::call("INDEX", vec![results, Term::call("MATCH", given)?])
        }
        ("STDEV.S", _) => Term::call("STDEV", given),
        // Arithmetic on ranges needs an array formula anywhere but in SUMPRODUCT.
        _ if name != "SUMPRODUCT" && given.iter().any(is_ranged) => {
            Term::call(name, given).ok().filter(is_array).ok_or(name.into())
        }
        _ => Term::call(name, given),
    }
}

fn is_array(term: &Term) -> bool {
    match term {
        Term::Range(..) => true,
        Term::Call(builtin, _) if !builtin.is_scalar() => false,
        _ => term.operands().iter().any(is_array),
    }
}

/// The ends of `OFFSET(column, k, 0, 2)` or `INDEX(column, k):INDEX(column, k + 1)`, between which people interpolate.
fn two_rows(node: &ASTNode, inner: Inner) -> Option<[Term; 2]> {
    match &node.node_type {
        ASTNodeType::BinaryOp { op: BinaryOperator::Range, left, right } => {
            let [first, second] = [inner(left).ok()?, inner(right).ok()?];
            let ([column, k], [same, next]) = (first.arguments_of("INDEX")?, second.arguments_of("INDEX")?) else {
                return None;
            };
            let is_next = column == same && *next == Term::binary(Add, k.clone(), Term::Number(1.0));
            is_next.then_some([first, second])
        }
        ASTNodeType::Function { name, args } if name.eq_ignore_ascii_case("OFFSET") && args.len() >= 4 => {
            let rest = args[2..].iter().map(inner).collect::<Result<Vec<_>, _>>().ok()?;
            rest.iter().zip([0.0, 2.0, 1.0]).all(|(term, figure)| *term == Term::Number(figure)).then_some(())?;
            let row = |by: f64| {
                let column = match inner(&args[0]).ok()? {
                    // From one cell, as far down as the keys that are matched, and one more.
                    Term::Cell(first) => inner(&args[1]).ok()?.parts().find_map(|part| match part {
                        Term::Range(keys, last) => Some(Term::Range(
                            first,
                            Place { row: first.place.row + last.row - keys.place.row + 2, ..first.place },
                        )),
                        _ => None,
                    }),
                    range => Some(range),
                }
                .filter(|range| matches!(range, Term::Range(first, last) if first.place.column == last.column))?;
                Term::call("INDEX", vec![column, Term::binary(Add, inner(&args[1]).ok()?, Term::Number(by))]).ok()
            };
            Some([row(1.0)?, row(2.0)?])
        }
        _ => None,
    }
}
