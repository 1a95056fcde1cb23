//! Works every substituted line of the samples as a checker would: from the figures as they are printed.

use super::{Options, Project};
use crate::{
    document::{
        Block, Presentation,
        equations::{Equations, Scope},
    },
    formula::{
        Definition, Notation, Typesetter, Value,
        math::{Fence, Math},
    },
    language::Language,
    units::{Quantity, Unit},
};

/// Gives each printed figure times the size of its unit, which is what one keys in.
struct Keyed<'a>(Scope<'a>, &'a Presentation);

impl Notation for Keyed<'_> {
    fn language(&self) -> Language {
        Language::English
    }

    fn figure(&self, number: f64) -> String {
        self.0.figure(number)
    }

    fn value(&self, value: &Value, quantity: Quantity) -> String {
        self.finer(value, quantity, 0)
    }

    fn finer(&self, value: &Value, quantity: Quantity, more: usize) -> String {
        let printed = self.0.finer(value, quantity, more);
        let digits = printed.strip_suffix(&self.1.unit_label(quantity)).and_then(number);
        digits.map_or("?".into(), |it| (it * self.1.unit_of(quantity).scale).to_string().replace('-', "−"))
    }

    fn is_edited(&self) -> bool {
        self.0.is_edited()
    }

    fn unit(&self, unit: &str) -> String {
        format!("⋅{}", Unit::of(unit).scale)
    }
}

fn number(text: &str) -> Option<f64> {
    let plain = |c: char| match "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == c) {
        Some(digit) => char::from_digit(digit as u32, 10),
        None if matches!(c, '−' | '⁻') => Some('-'),
        None => (!c.is_whitespace()).then_some(if c == ',' { '.' } else { c }),
    };
    let text: String = text.replace("×10", "e").chars().filter_map(plain).collect();
    text.split('⋅').filter(|part| !part.is_empty()).map(|part| part.parse::<f64>().ok()).product()
}

/// None for what no calculator has a key for.
fn work(math: &Math) -> Option<f64> {
    Some(match math {
        Math::Text(text) if text == "π" => std::f64::consts::PI,
        Math::Text(text) => number(text)?,
        Math::Fraction(above, below) => work(above)? / work(below)?,
        Math::Power(base, exponent) => work(base)?.powf(work(exponent)?),
        Math::Root(inner) => work(inner)?.sqrt(),
        Math::Fenced(Fence::Bars, inner) => work(inner)?.abs(),
        Math::Fenced(Fence::Ceiling, inner) => work(inner)?.ceil(),
        Math::Fenced(Fence::Floor, inner) => work(inner)?.floor(),
        Math::Fenced(_, inner) => work(inner)?,
        Math::Row(_) => row(math.parts())?,
        _ => return None,
    })
}

fn row(parts: &[Math]) -> Option<f64> {
    for signs in [["+", "−"], ["·", "/"]] {
        if let Some(at) = parts.iter().rposition(|part| signs.iter().any(|sign| *part == Math::Operator(sign))) {
            let (left, right) = (row(&parts[..at])?, row(&parts[at + 1..])?);
            let is_first = parts[at] == Math::Operator(signs[0]);
            return Some(match (signs[0], is_first) {
                ("+", true) => left + right,
                ("+", false) => left - right,
                (_, true) => left * right,
                (_, false) => left / right,
            });
        }
    }
    match parts {
        [only] => work(only),
        [Math::Text(sign), rest @ ..] if sign == "−" => Some(-row(rest)?),
        [rest @ .., Math::Text(unit)] if unit.contains('⋅') => Some(row(rest)? * number(unit)?),
        [Math::Text(name), Math::Fenced(_, inner)] => {
            let parts = inner.parts();
            let all: Vec<f64> = parts.split(|part| *part == Math::Operator(";")).map(row).collect::<Option<_>>()?;
            match &**name {
                "min" => all.into_iter().reduce(f64::min),
                "max" => all.into_iter().reduce(f64::max),
                "ln" => Some(all[0].ln()),
                "log₁₀" => Some(all[0].log10()),
                "exp" => Some(all[0].exp()),
                _ => None,
            }
        }
        _ => None,
    }
}

#[test]
fn a_substituted_line_gives_its_result_on_a_calculator() {
    let (mut worked, mut lines, mut wrong) = (0, 0, Vec::new());
    for name in ["acid-pump", "asphalt-plant", "buried-pipeline", "lpg-station", "subsea-pipeline"] {
        for units in ["si", "metric", "us"] {
            let options = Options::default().language("en").and_then(|it| it.units(units)).unwrap();
            let document = Project::open(format!("samples/{name}.xlsx"), options).unwrap().document;
            for chapter in document.chapters.iter().filter(|chapter| !chapter.is_commercial) {
                let equations = Equations::of(&document, chapter);
                let cells = chapter.blocks.iter().flat_map(|block| match block {
                    Block::Step(step) => vec![step.cell],
                    Block::Table(table) if !table.is_iteration() && !table.is_helper => {
                        let rows = Equations::searched(table).flat_map(|row| equations.worked(table, row));
                        rows.filter(|it| !table.bookkeeping.contains(&it.column.key)).map(|it| it.cell).collect()
                    }
                    _ => Vec::new(),
                });
                let keyed = Keyed(equations.scope(), &document.presentation);
                for id in cells {
                    let (graph, cell) = (&document.graph, document.graph.cell(id));
                    let Definition::Formula(node) = cell.definition else { continue };
                    let line = Typesetter::substituted(graph, &keyed, node).filter(|it| !matches!(it, Math::Text(_)));
                    let result = number(&keyed.value(graph.value(id), cell.quantity));
                    let (Some(line), Some(result), None) = (line, result, Typesetter::look_up_of(graph, &keyed, node))
                    else {
                        continue;
                    };
                    lines += 1;
                    let Some(found) = work(&line) else { continue };
                    worked += 1;
                    // A line in kelvin or absolute pressure may end in °C or in a gauge pressure.
                    let absolute = graph.value(id).number().unwrap_or(result);
                    if ![result, absolute].iter().any(|it| (found - it).abs() <= 0.005 * it.abs() + 1e-9) {
                        let printed = Typesetter::substituted(graph, &equations.scope(), node).unwrap();
                        wrong.push(format!(
                            "{} {} = {printed} = {} ({found})",
                            chapter.tag,
                            cell.symbol,
                            document.show(id)
                        ));
                    }
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{} of {worked}:\n{}", wrong.len(), wrong.join("\n"));
    assert!(worked > 3000 && worked * 100 > lines * 95, "{worked} of {lines}");
}
