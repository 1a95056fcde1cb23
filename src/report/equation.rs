//! Gives mathematics its size and shape.

use std::f32::consts::PI;

use super::{
    canvas::{Canvas, GREY, Point},
    flow::{BODY, Flow},
    fonts::Style,
};
use crate::{
    document::Step,
    formula::{
        Definition, Typesetter,
        math::{Fence, Math, split_symbol},
    },
};

const INDENT: f32 = 14.0;

/// A drawing whose origin is the start of its baseline.
#[derive(Default)]
pub struct Shape {
    pub canvas: Canvas,
    pub width: f32,
    ascent: f32,
    descent: f32,
}

impl Shape {
    fn text(text: &str, style: Style) -> Self {
        let mut canvas = Canvas::default();
        canvas.text((0.0, 0.0), text, style);
        Self { canvas, width: style.width(text), ascent: style.size * 0.8, descent: style.size * 0.22 }
    }

    /// An italic base with its upright subscript.
    pub fn symbol(symbol: &str, style: Style) -> Self {
        let (base, subscript) = split_symbol(symbol);
        let mut shape = Self::text(base, style.italic());
        shape.width += style.size * 0.05;
        if !subscript.is_empty() {
            shape.put(&Self::text(subscript, style.scaled(0.7)), (shape.width, style.size * 0.2), 1.0);
        }
        shape
    }

    fn put(&mut self, other: &Self, at: Point, scale: f32) {
        self.canvas.paste(&other.canvas, at, scale);
        self.width = self.width.max(at.0 + other.width * scale);
        self.ascent = self.ascent.max(other.ascent * scale - at.1);
        self.descent = self.descent.max(other.descent * scale + at.1);
    }

    fn push(&mut self, other: &Self) {
        self.put(other, (self.width, 0.0), 1.0);
    }

    fn of(math: &Math, style: Style) -> Self {
        let (mut shape, em) = (Self::default(), style.size);
        match math {
            Math::Row(parts) => parts.iter().for_each(|part| shape.push(&Self::of(part, style))),
            Math::Text(_) | Math::Operator(_) => return Self::text(&math.to_string(), style),
            Math::Symbol(symbol) => return Self::symbol(symbol, style),
            Math::Fraction(above, below) => {
                let (above, below) = (Self::of(above, style.scaled(0.95)), Self::of(below, style.scaled(0.95)));
                let (width, axis, gap) = (above.width.max(below.width) + em * 0.5, -0.33 * em, 0.16 * em);
                shape.put(&above, ((width - above.width) / 2.0, axis - gap - above.descent), 1.0);
                shape.put(&below, ((width - below.width) / 2.0, axis + gap + below.ascent), 1.0);
                shape.canvas.rule((0.1 * em, axis), width - 0.2 * em, style.colour, 0.05 * em);
                shape.width = width;
            }
            Math::Power(base, exponent) => {
                shape = Self::of(base, style);
                let exponent = Self::of(exponent, style.scaled(0.7));
                let rise = (shape.ascent - 0.42 * em).max(exponent.descent + 0.2 * em);
                shape.put(&exponent, (shape.width + 0.04 * em, -rise), 1.0);
            }
            Math::Root(inner) => {
                let inner = Self::of(inner, style);
                let (top, foot) = (-inner.ascent - 0.14 * em, inner.descent);
                shape.put(&inner, (0.75 * em, 0.0), 1.0);
                (shape.width, shape.ascent) = (shape.width + 0.15 * em, 0.1 * em - top);
                let hook = [(0.05 * em, foot - 0.4 * em), (0.18 * em, foot - 0.5 * em), (0.36 * em, foot)];
                let sign = [&hook[..], &[(0.62 * em, top), (shape.width, top)]].concat();
                shape.canvas.line(&sign, style.colour, 0.05 * em);
            }
            Math::Fenced(fence, inner) => return Self::fenced(*fence, &Self::of(inner, style), style),
        }
        shape
    }

    fn fenced(fence: Fence, inner: &Self, style: Style) -> Self {
        let (mut shape, em) = (Self::default(), style.size);
        let (top, foot) = (-inner.ascent, inner.descent);
        let (back, tip) = (0.12 * em, 0.12 * em + ((foot - top) * 0.13).clamp(0.2 * em, 0.45 * em));
        let left = match fence {
            Fence::Round => (0..=12u8)
                .map(|step| f32::from(step) / 12.0)
                .map(|along| (tip - (tip - back) * (along * PI).sin(), top + (foot - top) * along))
                .collect(),
            Fence::Bars => vec![(back, top), (back, foot)],
            Fence::Ceiling => vec![(tip, top), (back, top), (back, foot)],
            Fence::Floor => vec![(back, top), (back, foot), (tip, foot)],
        };
        shape.put(inner, (tip + 0.06 * em, 0.0), 1.0);
        shape.width += tip + 0.06 * em;
        let right: Vec<Point> = left.iter().map(|&(x, y)| (shape.width - x, y)).collect();
        shape.canvas.line(&left, style.colour, 0.06 * em);
        shape.canvas.line(&right, style.colour, 0.06 * em);
        shape
    }
}

/// The pieces between which a line may break. A bracket too long for a line is opened up.
fn pieces(math: &Math, style: Style, width: f32, found: &mut Vec<Shape>) {
    match math {
        Math::Row(parts) => return parts.iter().for_each(|part| pieces(part, style, width, found)),
        Math::Operator(sign) if !matches!(*sign, "," | ";" | "/") => found.push(Shape::default()),
        _ => {}
    }
    let shape = Shape::of(math, style);
    if let Math::Fenced(Fence::Round, inner) = math
        && shape.width > width
    {
        for part in [&Math::Text("(".into()), inner, &Math::Text(")".into())] {
            pieces(part, style, width, found);
        }
    } else if let Some(last) = found.last_mut() {
        last.push(&shape);
    } else {
        found.push(shape);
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
            if line.width + needed > width && line.width > hang + 0.1 {
                let indent = if index == 0 { hang } else { hang + 10.0 };
                lines.push(std::mem::replace(&mut line, Shape { width: indent, ..Shape::default() }));
            }
            line.put(piece, (line.width, 0.0), ((width - line.width) / piece.width.max(1.0)).clamp(0.01, 1.0));
        }
    }
    lines.push(line);
    lines
}

/// Sets a step: its label, then symbol = formula = figures = result, then when the formula holds.
pub fn step(flow: &mut Flow, step: &Step) {
    let (graph, notation) = (&flow.document.graph, &flow.document.presentation);
    let (cell, result) = (graph.cell(step.cell), flow.document.show(step.cell));
    let (symbolic, substituted) = match cell.definition {
        Definition::Formula(node) => {
            (Typesetter::symbolic(graph, notation, node), Typesetter::substituted(graph, notation, node))
        }
        Definition::Literal(_) => (None, None),
    };
    let (symbolic, conditions) = symbolic.unzip();
    let symbol = (!cell.symbol.is_empty()).then_some(Math::Symbol(cell.symbol));
    let plain = |text: &str| text.replace(char::is_whitespace, "");
    let mut parts: Vec<Math> = [symbol, symbolic, substituted].into_iter().flatten().collect();
    parts.dedup_by_key(|part| plain(&part.to_string()));
    parts.retain(|part| matches!(part, Math::Symbol(_)) || plain(&part.to_string()) != plain(&result));

    let width = flow.width - INDENT;
    let hang = if cell.symbol.is_empty() { 0.0 } else { Shape::symbol(cell.symbol, BODY).width };
    let group = |sign: &str, math: &Math, style: Style| {
        let mut found = vec![Shape::text(sign, style)];
        pieces(math, style, width - hang - 20.0, &mut found);
        found
    };
    let sign = |index: usize| if index == 0 { "" } else { " = " };
    let mut groups: Vec<_> = parts.iter().enumerate().map(|(index, part)| group(sign(index), part, BODY)).collect();
    let mut answer = Shape::text(sign(parts.len()), BODY);
    for text in BODY.bold().wrap(&result, width - hang - 24.0) {
        answer.push(&Shape::text(&text, BODY.bold()));
        groups.push(vec![std::mem::take(&mut answer)]);
        answer.width = 4.0;
    }
    let mut set = lines(&groups, width, hang);

    let small = Style::new(7.5).coloured(GREY);
    let opening = format!("{} ", flow.text("condition"));
    let conditions = conditions.iter().flatten().enumerate();
    let groups: Vec<_> =
        conditions.map(|(index, math)| group(if index == 0 { &opening } else { ";  " }, math, small)).collect();
    if !groups.is_empty() {
        set.extend(lines(&groups, width, 0.0));
    }

    flow.lead(step.label, Style::new(8.0).coloured(GREY), 3.0);
    let height = |line: &Shape| line.ascent + line.descent + 4.0;
    flow.need(set.iter().map(height).sum::<f32>().min(200.0));
    for line in &set {
        let mut canvas = Canvas::default();
        canvas.paste(&line.canvas, (INDENT, line.ascent), 1.0);
        flow.place(canvas, height(line));
    }
}
