//! Steps of a calculation: symbol = formula = figures = result, broken into lines and numbered.

use super::{
    canvas::Canvas,
    colours::GREY,
    flow::{BODY, Flow},
    fonts::Style,
    pages::Piece,
    shape::Shape,
};
use crate::formula::{
    CellId, Definition, Notation, Typesetter,
    math::{Fence, Math},
};

const INDENT: f32 = 14.0;
/// The room at the right for an equation's number.
const NUMBER: f32 = 34.0;
const SMALL: Style = Style::new(7.5).coloured(GREY);

/// The same mathematics on one line, where it can break; None if it cannot be opened up.
fn opened(math: &Math) -> Option<Vec<Math>> {
    let text = |text: &str| Math::Text(text.into());
    let operand = |math: &Math| if math.is_compound() { math.clone().bracketed() } else { math.clone() };
    let raised = |base: &Math, exponent: Math| {
        let mut parts = opened(base)?;
        let last = parts.pop()?;
        parts.push(Math::Power(Box::new(last), Box::new(exponent)));
        Some(parts)
    };
    match math {
        Math::Fenced(Fence::Round, inner) => Some(vec![text("("), (**inner).clone(), text(")")]),
        Math::Fenced(Fence::Square, inner) => Some(vec![text("["), (**inner).clone(), text("]")]),
        Math::Fenced(Fence::Bars, inner) => Some(vec![text("|"), (**inner).clone(), text("|")]),
        Math::Fraction(above, below) => Some(vec![operand(above), Math::Operator("÷"), (**below).clone().bracketed()]),
        Math::Power(base, exponent) => raised(base, (**exponent).clone()),
        Math::Root(inner) => raised(&(**inner).clone().bracketed(), text("1/2")),
        Math::Text(words) if words.trim().contains(' ') => {
            Some(words.split_inclusive(' ').flat_map(|word| [Math::Operator(""), text(word)]).collect())
        }
        _ => None,
    }
}

/// The pieces between which a line may break. What is too long for a line, even a little reduced, is opened up.
fn pieces(math: &Math, style: Style, width: f32, found: &mut Vec<Shape>) {
    match math {
        Math::Row(parts) => return parts.iter().for_each(|part| pieces(part, style, width, found)),
        Math::Operator("") => return found.push(Shape::default()),
        Math::Operator(sign) if !matches!(*sign, "," | ";" | "/") => found.push(Shape::default()),
        _ => {}
    }
    let shape = Shape::of(math, style);
    let is_bracket = matches!(math, Math::Fenced(..));
    if let Some(parts) = (shape.width > width * if is_bracket { 1.0 } else { 1.12 }).then(|| opened(math)).flatten() {
        parts.iter().for_each(|part| pieces(part, style, width, found));
    } else if let Some(last) = found.last_mut() {
        last.push(&shape);
    }
    if matches!(math, Math::Operator("," | ";")) {
        found.push(Shape::default());
    }
}

/// Sets groups of pieces in lines, keeping a group on one line where it can.
fn lines(groups: &[Vec<Shape>], width: f32, hang: f32) -> Vec<Shape> {
    let (mut lines, mut line) = (Vec::new(), Shape::default());
    for group in groups {
        let whole: f32 = group.iter().map(|piece| piece.width).sum();
        for (index, piece) in group.iter().enumerate() {
            let needed = if index == 0 { whole } else { piece.width };
            let indent = if index == 0 { hang } else { hang + 10.0 };
            if line.width + needed > width && line.width > indent + 4.0 {
                lines.push(std::mem::replace(&mut line, Shape { width: indent, ..Shape::default() }));
            }
            line.put(piece, (line.width, 0.0), ((width - line.width) / piece.width.max(1.0)).clamp(0.01, 1.0));
        }
    }
    lines.push(line);
    lines
}

/// Places lines that stay on one page, unless they are very many.
fn place(flow: &mut Flow, lines: Vec<Shape>, indent: f32, spacing: f32, number: &str) {
    let count = lines.len();
    for (index, line) in lines.into_iter().enumerate() {
        let mut canvas = Canvas::default();
        canvas.absorb(line.canvas, (indent, line.ascent), 1.0);
        canvas.right((flow.width(), line.ascent), if index == 0 { number } else { "" }, Style::new(8.5).coloured(GREY));
        let keep = index + 1 < count && (index < 4 || index + 2 == count);
        flow.push(Piece { canvas, height: line.ascent + line.descent + spacing, keep, ..Piece::default() });
    }
}

/// Says what the symbols that head a table's columns stand for.
pub fn key<'a>(flow: &mut Flow, entries: impl Iterator<Item = (&'static str, &'a str)>) {
    let entry = |(symbol, label): (&str, &str)| {
        let mut shape = Shape::symbol(symbol, "", SMALL);
        shape.push(&Shape::text(&format!(": {label}.   "), SMALL));
        vec![shape]
    };
    place(flow, lines(&entries.map(entry).collect::<Vec<_>>(), flow.width(), 0.0), 0.0, 1.5, "");
    flow.keep();
    flow.space(3.0);
}

/// Sets a step: its label, then symbol = formula = figures = result, then when the formula holds.
/// Returns its number, if it has a formula.
pub fn step(flow: &mut Flow, notation: &dyn Notation, label: &str, id: CellId) -> Option<String> {
    let graph = &flow.document.graph;
    let (cell, result) = (graph.cell(id), flow.document.show(id));
    let (symbolic, substituted) = match cell.definition {
        Definition::Formula(node) => {
            (Typesetter::symbolic(graph, notation, node), Typesetter::substituted(graph, notation, node))
        }
        Definition::Literal(_) => (None, None),
    };
    let (symbolic, conditions) = symbolic.unzip();
    let symbol = (!cell.symbol.is_empty()).then_some(Math::Symbol(cell.symbol));
    let plain = |text: &str| text.replace(|c: char| c.is_whitespace() || matches!(c, '“' | '”'), "");
    let mut parts: Vec<Math> = [symbol, symbolic, substituted].into_iter().flatten().collect();
    parts.dedup_by_key(|part| plain(&part.to_string()));
    parts.retain(|part| matches!(part, Math::Symbol(_)) || plain(&part.to_string()) != plain(&result));
    let has_formula = parts.len() > usize::from(!cell.symbol.is_empty());

    let width = flow.width() - INDENT - NUMBER;
    let hang = if cell.symbol.is_empty() { 0.0 } else { Shape::symbol(cell.symbol, "", BODY).width };
    let group = |sign: &str, math: &Math, style: Style| {
        let mut found = vec![Shape::text(sign, style)];
        pieces(math, style, width - hang - 24.0, &mut found);
        found
    };
    let sign = |index: usize| if index == 0 { "" } else { " = " };
    let mut groups: Vec<_> = parts.iter().enumerate().map(|(index, part)| group(sign(index), part, BODY)).collect();
    let mut answer = Shape::text(sign(parts.len()), BODY);
    for text in BODY.bold().wrap(&flow.marked(id, result), width - hang - 24.0) {
        answer.push(&Shape::text(&text, BODY.bold()));
        groups.push(vec![std::mem::take(&mut answer)]);
        answer.width = 4.0;
    }
    let mut set = lines(&groups, width, hang);

    let opening = format!("{} ", flow.text("condition"));
    let conditions = conditions.iter().flatten().enumerate();
    let groups: Vec<_> =
        conditions.map(|(index, math)| group(if index == 0 { &opening } else { ";  " }, math, SMALL)).collect();
    if !groups.is_empty() {
        set.extend(lines(&groups, width, 0.0));
    }

    flow.space(2.0);
    flow.lead(if label == cell.symbol { "" } else { label }, Style::new(8.2).coloured(GREY));
    let number = has_formula.then(|| flow.equation_number());
    place(flow, set, INDENT, 3.5, number.as_deref().unwrap_or_default());
    number
}
