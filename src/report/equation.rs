//! Steps of a calculation: symbol = formula = figures = result, broken into lines and numbered.

use super::{canvas::Canvas, colours::GREY, flow::Flow, fonts::Style, pages::Piece, shape::Shape};
use crate::formula::{
    CellId, Definition, LookUp, Notation, Typesetter,
    math::{Fence, Math},
};

const INDENT: f32 = 14.0;
/// The room at the right for an equation's number.
const NUMBER: f32 = 30.0;
const MATH: Style = Style::new(9.0);
const LABEL: Style = Style::new(8.0).coloured(GREY);
const LABEL_WIDTH: f32 = 128.0;
const LABEL_LEADING: f32 = 9.0;
/// An equation of no more characters is quicker to read again than to look for.
const SHORTEST_CITED: usize = 18;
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
        last.push(shape);
    }
    if matches!(math, Math::Operator("," | ";")) {
        found.push(Shape::default());
    }
}

/// Sets groups of pieces in lines, keeping a group on one line where it can.
fn lines(groups: Vec<Vec<Shape>>, width: f32, hang: f32) -> Vec<Shape> {
    let (mut lines, mut line) = (Vec::new(), Shape::default());
    for group in groups {
        let whole: f32 = group.iter().map(|piece| piece.width).sum();
        for (index, piece) in group.into_iter().enumerate() {
            let needed = if index == 0 { whole } else { piece.width };
            let indent = if index == 0 { hang } else { hang + 10.0 };
            if line.width + needed > width && line.width > indent + 4.0 {
                lines.push(std::mem::replace(&mut line, Shape { width: indent, ..Shape::default() }));
            }
            let scale = ((width - line.width) / piece.width.max(1.0)).clamp(0.01, 1.0);
            line.put(piece, (line.width, 0.0), scale);
        }
    }
    lines.push(line);
    lines
}

/// Places lines that stay on one page, unless they are very many. The first has `label` beside it.
fn place(flow: &mut Flow, lines: Vec<Shape>, (indent, spacing): (f32, f32), label: &[String], number: &str) {
    let (count, mut room) = (lines.len(), 0.0_f32);
    for (index, line) in lines.into_iter().enumerate() {
        let mut canvas = Canvas::default();
        canvas.absorb(line.canvas, (indent, line.ascent), 1.0);
        if index == 0 {
            canvas.right((flow.width(), line.ascent), number, Style::new(8.5).coloured(GREY));
            let top = (line.ascent - 0.5 * LABEL_LEADING * label.len().saturating_sub(1) as f32)
                .max(LABEL.size)
                .min(line.ascent);
            (0_u8..)
                .zip(label)
                .for_each(|(row, text)| canvas.text((0.0, top + f32::from(row) * LABEL_LEADING), text, LABEL));
            room = top + LABEL_LEADING * (label.len() as f32 - 0.5);
        }
        let own = line.ascent + line.descent + spacing;
        let height = if index + 1 == count { own.max(room) } else { own };
        room -= height;
        let keep = index + 1 < count && (index < 4 || index + 2 == count);
        flow.push(Piece { canvas, height, keep, ..Piece::default() });
    }
}

/// Says what the symbols that head a table's columns stand for.
pub fn key<'a>(flow: &mut Flow, entries: impl Iterator<Item = (&'static str, &'a str)>) {
    let entry = |(symbol, label): (&str, &str)| {
        let mut shape = Shape::symbol(symbol, "", SMALL);
        shape.push(Shape::text(&format!(": {label}.   "), SMALL));
        vec![shape]
    };
    place(flow, lines(entries.map(entry).collect(), flow.width(), 0.0), (0.0, 1.5), &[], "");
    flow.keep();
    flow.space(3.0);
}

/// What a step prints between its label and its number.
struct Working {
    parts: Vec<Math>,
    /// Small words after the result, each with the mathematics that follows it.
    remarks: Vec<(String, Math)>,
    /// Its equation as plain text, if it has one.
    equation: Option<String>,
}

/// None for a step that only a spreadsheet needs.
fn working(flow: &Flow, notation: &dyn Notation, id: CellId) -> Option<Working> {
    let (graph, result) = (&flow.document.graph, flow.document.show(id));
    let cell = graph.cell(id);
    let mut parts = Vec::from_iter((!cell.symbol.is_empty()).then_some(Math::Symbol(cell.symbol)));
    let remarks = |opening: &str, all: Vec<Math>| {
        let words = [format!("{opening} ")].into_iter().chain(std::iter::repeat(";  ".into()));
        words.zip(if all.is_empty() { vec![Math::Row(Vec::new())] } else { all }).collect()
    };
    let Definition::Formula(node) = cell.definition else {
        return Some(Working { parts, remarks: Vec::new(), equation: None });
    };
    match Typesetter::look_up_of(graph, notation, node) {
        Some(LookUp::Position) => return None,
        Some(LookUp::ChosenRow) => return Some(Working { parts, remarks: Vec::new(), equation: None }),
        Some(LookUp::Told(phrase, keys)) => {
            return Some(Working { parts, remarks: remarks(&phrase, keys), equation: None });
        }
        None => {}
    }
    let (symbolic, conditions) = Typesetter::symbolic(graph, notation, node).unzip();
    let plain = |text: &str| text.replace(|c: char| c.is_whitespace() || matches!(c, '“' | '”'), "");
    // A lone figure is the result again, or a cell that was printed before.
    let substituted = Typesetter::substituted(graph, notation, node);
    if notation.is_edited()
        && substituted == Some(Math::Text("0".into()))
        && symbolic.as_ref().is_some_and(Math::is_compound)
    {
        return Some(Working { parts, remarks: Vec::new(), equation: None });
    }
    let substituted = substituted.filter(|math| !matches!(math, Math::Text(_)));
    let is_figure =
        |math: &Math| math.parts().iter().all(|part| matches!(part, Math::Text(text) if !text.starts_with(['Σ', '‹'])));
    let is_worked = substituted.as_ref().is_some_and(|math| !is_figure(math));
    parts.extend(
        symbolic
            .into_iter()
            .chain(substituted)
            .filter(|math| !is_figure(math) && plain(&math.to_string()) != plain(&result)),
    );
    // A line in absolute terms gives an absolute result, which is then told in gauge or in degrees.
    let unit = plain(&flow.document.presentation.unit_label(cell.quantity));
    if is_worked
        && cell.quantity.absolute() != cell.quantity
        && parts.last().is_some_and(|line| !plain(&line.to_string()).contains(&unit))
    {
        parts.push(Math::Text(notation.value(graph.value(id), cell.quantity.absolute())));
    }
    parts.dedup_by_key(|part| plain(&part.to_string()));
    let formula = parts.get(usize::from(!cell.symbol.is_empty()));
    let equation = formula
        .filter(|formula| !matches!(formula, Math::Symbol(_) | Math::Indexed(..)))
        .map(|formula| format!("{} = {formula}", cell.symbol));
    let conditions = conditions.filter(|all| !all.is_empty());
    Some(Working {
        remarks: conditions.map_or(Vec::new(), |all| remarks(flow.text("condition"), all)),
        parts,
        equation,
    })
}

/// The lines of a step in a column of this width.
fn set(flow: &Flow, id: CellId, working: &Working, width: f32) -> Vec<Shape> {
    let symbol = flow.document.graph.cell(id).symbol;
    let hang = if symbol.is_empty() { 0.0 } else { Shape::symbol(symbol, "", MATH).width };
    let group = |sign: &str, math: &Math, style: Style| {
        let mut found = vec![Shape::text(sign, style)];
        pieces(math, style, width - hang - 14.0, &mut found);
        found
    };
    let sign = |index: usize| if index == 0 { "" } else { " = " };
    let mut groups: Vec<_> =
        working.parts.iter().enumerate().map(|(index, part)| group(sign(index), part, MATH)).collect();
    let mut answer = Shape::text(sign(working.parts.len()), MATH);
    for text in MATH.bold().wrap(&flow.show(id), width - hang - 24.0) {
        answer.push(Shape::text(&text, MATH.bold()));
        groups.push(vec![std::mem::take(&mut answer)]);
        answer.width = 4.0;
    }
    let opening = |index: usize, words: &str| if index == 0 { format!("   {words}") } else { words.into() };
    groups.extend(
        working.remarks.iter().enumerate().map(|(index, (words, math))| group(&opening(index, words), math, SMALL)),
    );
    lines(groups, width, hang)
}

/// Sets a step: its label, then symbol = formula = figures = result, then when the formula holds. An equation that the
/// report has already is cited by its number. Returns the number, if it has an equation.
pub fn step(flow: &mut Flow, notation: &dyn Notation, label: &str, id: CellId) -> Option<String> {
    let mut working = working(flow, notation, id)?;
    let symbol = flow.document.graph.cell(id).symbol;
    let is_citable =
        |equation: &&String| equation.chars().count() > SHORTEST_CITED && !symbol.is_empty() && notation.is_edited();
    let cited = working.equation.as_ref().filter(is_citable).and_then(|equation| flow.equations.get(equation)).cloned();
    if let Some(number) = &cited {
        working.parts.truncate(1);
        working.remarks = vec![(flow.text_with("by_equation", &[("number", number)]), Math::Row(Vec::new()))];
    }
    let number = working.equation.take().filter(|_| cited.is_none()).map(|equation| {
        let number = flow.equation_number();
        flow.equations.entry(equation).or_insert(number.clone());
        number
    });
    let (label, beside) = (if label == symbol { "" } else { label }, flow.width() - LABEL_WIDTH - NUMBER);
    let names = LABEL.wrap(label, LABEL_WIDTH - 8.0);
    // A fraction that would have to be opened up takes the whole width, under its label.
    let is_wide = |part: &Math| part.parts().iter().any(|piece| Shape::of(piece, MATH).width > beside - 30.0);
    flow.space(1.5);
    if names.len() > 3 || working.parts.iter().any(is_wide) {
        flow.lead(label, LABEL);
        let lines = set(flow, id, &working, flow.width() - INDENT - NUMBER);
        place(flow, lines, (INDENT, 3.0), &[], number.as_deref().unwrap_or_default());
    } else {
        let lines = set(flow, id, &working, beside);
        place(flow, lines, (LABEL_WIDTH, 3.0), &names, number.as_deref().unwrap_or_default());
    }
    number.or(cited)
}
