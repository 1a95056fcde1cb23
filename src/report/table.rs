//! Tables that fit the page's width and run over its foot.

use super::{
    canvas::{Canvas, Colour, NAVY, RULE, TINT},
    equation::Shape,
    flow::Flow,
    fonts::Style,
};
use crate::{
    document::{Column, Datasheet, Presentation, Table},
    formula::Value,
};

/// The padding on each side of a field, in ems.
const PADDING: f32 = 0.45;
/// A taller row is set in parts, so that it can cross a page.
const MOST_LINES: usize = 24;

/// What one cell of a printed table holds: text, then a symbol, then a unit, one below another.
#[derive(Clone)]
pub struct Field {
    text: String,
    symbol: &'static str,
    unit: String,
    style: Style,
    right: bool,
}

impl Field {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), symbol: "", unit: String::new(), style: Style::new(1.0), right: false }
    }

    pub fn symbol(symbol: &'static str) -> Self {
        Self { symbol, ..Self::new("") }
    }

    pub fn right(self) -> Self {
        Self { right: true, ..self }
    }

    pub fn bold(self) -> Self {
        Self { style: self.style.bold(), ..self }
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Self { style: self.style.coloured(colour), ..self }
    }

    /// The widths, in ems, below which a word would split and above which nothing wraps.
    fn extent(&self) -> (f32, f32) {
        let fixed = Shape::symbol(self.symbol, self.style).width.max(self.style.width(&self.unit));
        let word = self.text.split_ascii_whitespace().map(|word| self.style.width(word)).fold(fixed, f32::max);
        (word.min(16.0) + 2.0 * PADDING, self.style.width(&self.text).max(fixed).min(60.0) + 2.0 * PADDING)
    }

    /// Each line, with its origin on the baseline at the field's left edge.
    fn lines(&self, size: f32, width: f32) -> Vec<Canvas> {
        let (style, padding) = (self.style.scaled(size), PADDING * size);
        let start = |used: f32| (if self.right { width - padding - used } else { padding }, 0.0);
        let set = |text: &str, style: Style| {
            let lines = style.wrap(text, width - 2.0 * padding).into_iter();
            lines.map(move |line| {
                let mut canvas = Canvas::default();
                canvas.text(start(style.width(&line)), &line, style);
                canvas
            })
        };
        let plain = Style::new(size).coloured(style.colour);
        let symbol = (!self.symbol.is_empty()).then(|| {
            let (mut canvas, shape) = (Canvas::default(), Shape::symbol(self.symbol, plain));
            canvas.paste(&shape.canvas, start(shape.width), 1.0);
            canvas
        });
        set(&self.text, style).chain(symbol).chain(set(&self.unit, plain)).collect()
    }
}

/// A table to print. Its header may be empty.
pub struct Grid {
    pub header: Vec<Field>,
    pub rows: Vec<Vec<Field>>,
    /// The largest font size to use.
    pub size: f32,
}

impl Grid {
    pub fn new(header: Vec<Field>, rows: Vec<Vec<Field>>) -> Self {
        Self { header: header.into_iter().map(|field| field.bold().coloured(NAVY)).collect(), rows, size: 8.5 }
    }

    /// The font size and the columns' widths that fill `width`.
    fn fit(&self, width: f32) -> (f32, Vec<f32>) {
        let mut extents: Vec<(f32, f32)> =
            self.header.iter().map(|field| field.extent().0).map(|word| (word, word)).collect();
        for row in &self.rows {
            extents.resize(extents.len().max(row.len()), (0.0, 0.0));
            for (extent, (least, most)) in extents.iter_mut().zip(row.iter().map(Field::extent)) {
                *extent = (extent.0.max(least).max(most.min(8.0)), extent.1.max(most));
            }
        }
        let (least, most) = extents.iter().fold((0.0, 0.0), |sum, extent| (sum.0 + extent.0, sum.1 + extent.1));
        let size = self.size.min(width / least);
        let ems = width / size;
        let share = |&(low, high): &(f32, f32)| {
            if most <= ems + 0.01 { high * ems / most } else { low + (high - low) * (ems - least) / (most - least) }
        };
        (size, extents.iter().map(|extent| share(extent) * size).collect())
    }

    /// Sets the table, repeating its caption and header on each page. One without rows is left out.
    pub fn place(&self, flow: &mut Flow, caption: &str) {
        if self.rows.is_empty() {
            return;
        }
        let (size, widths) = self.fit(flow.width);
        let header = strips(&self.header, size, &widths, true);
        let header_height: f32 = header.iter().map(|strip| strip.1).sum();
        let body: Vec<_> = self.rows.iter().flat_map(|row| strips(row, size, &widths, false)).collect();
        let opening: f32 = body.iter().take(3).map(|strip| strip.1).sum();
        for (index, (canvas, height)) in body.into_iter().enumerate() {
            if index == 0 || height > flow.room() {
                flow.caption(caption, index > 0);
                flow.need(header_height + if index == 0 { opening.min(150.0).max(height) } else { height });
                header.iter().for_each(|(canvas, height)| flow.place(canvas.clone(), *height));
            }
            flow.place(canvas, height);
        }
        flow.skip(8.0);
    }
}

/// A row as drawings with their heights: one, unless it is very tall.
fn strips(row: &[Field], size: f32, widths: &[f32], header: bool) -> Vec<(Canvas, f32)> {
    let fields: Vec<_> = row.iter().zip(widths).map(|(field, &width)| field.lines(size, width)).collect();
    let count = fields.iter().map(Vec::len).max().unwrap_or(0);
    let (width, leading) = (widths.iter().sum(), size * 1.25);
    let strip = |first: usize| {
        let (mut canvas, mut x) = (Canvas::default(), 0.0);
        let height = (count - first).min(MOST_LINES) as f32 * leading + size * 0.55;
        if header {
            canvas.rectangle((0.0, 0.0), (width, height), TINT);
            canvas.rule((0.0, 0.0), width, NAVY, 0.7);
        }
        for (lines, width) in fields.iter().zip(widths) {
            for (index, line) in lines.iter().skip(first).take(MOST_LINES).enumerate() {
                canvas.paste(line, (x, size * 1.22 + index as f32 * leading), 1.0);
            }
            x += width;
        }
        canvas.rule((0.0, height), width, if header { NAVY } else { RULE }, 0.4);
        (canvas, height)
    };
    (0..count).step_by(MOST_LINES).map(strip).collect()
}

/// Sets a calculation's table, without its working.
pub fn table(flow: &mut Flow, table: &Table) {
    let shown = |column: &&Column| !column.working && column.cells.iter().any(Option::is_some);
    if table.memoir_only || !table.columns.iter().any(|column| shown(&column)) {
        return;
    }
    let (graph, presentation) = (&flow.document.graph, &flow.document.presentation);
    let (mut header, mut rows) = (Vec::new(), vec![Vec::new(); table.rows]);
    for column in table.columns.iter().filter(shown) {
        let numbers = column.cells.iter().flatten().filter_map(|&cell| match *graph.value(cell) {
            Value::Number(number) => Some(presentation.express(number, column.quantity)),
            _ => None,
        });
        let numbers: Vec<f64> = numbers.collect();
        let (digits, right) = (Presentation::digits(&numbers, column.quantity), !numbers.is_empty());
        let unit = presentation.label(presentation.unit_of(column.quantity));
        header.push(Field { symbol: column.symbol, unit, right, ..Field::new(&column.label) });
        for (index, row) in rows.iter_mut().enumerate() {
            let cell = column.cells.get(index).copied().flatten();
            let text = cell.map(|cell| presentation.bare(graph.value(cell), column.quantity, digits));
            row.push(Field { right, ..Field::new(text.unwrap_or_default()) });
        }
    }
    let caption = flow.table_caption(table.title);
    Grid::new(header, rows).place(flow, &caption);
}

/// Sets a datasheet on a page of its own, smaller if need be.
pub fn datasheet(flow: &mut Flow, sheet: &Datasheet) {
    flow.new_page();
    flow.heading(sheet.title);
    let (mut parts, mut number, width) = (Vec::new(), 0, flow.width);
    for (title, steps) in &sheet.groups {
        parts.extend(strips(&[Field::new(*title).bold().coloured(NAVY)], 8.5, &[width], true));
        for step in steps {
            number += 1;
            let row = [
                Field::new(number.to_string()),
                Field::new(step.label),
                Field::new(flow.document.show(step.cell)).bold(),
            ];
            parts.extend(strips(&row, 8.5, &[0.06 * width, 0.54 * width, 0.4 * width], false));
        }
    }
    let (mut whole, mut height) = (Canvas::default(), 0.0);
    for (canvas, advance) in &parts {
        whole.paste(canvas, (0.0, height), 1.0);
        height += advance;
    }
    whole.outline((0.0, 0.0), (width, height), NAVY, 0.7);
    let (mut page, scale) = (Canvas::default(), ((flow.room() - 1.0) / height.max(1.0)).min(1.0));
    page.paste(&whole, (width * (1.0 - scale) / 2.0, 0.0), scale);
    flow.place(page, height * scale);
    flow.skip(flow.room());
}
