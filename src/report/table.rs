//! The tables of a calculation, and its datasheet.

use super::{
    canvas::Canvas,
    colours::{GREY, NAVY, RULE, TINT, WHITE},
    field::{Align, Field, LEADING},
    flow::{Caption, Flow},
    grid::{Grid, Head},
};
use crate::{
    document::{Chapter, Column, Datasheet, Presentation, Table},
    formula::{CellId, Value},
    units::Quantity,
};

/// A wide table with no more rows than this is set with its columns as rows.
const TRANSPOSED_ROWS: usize = 6;

/// A narrow table with this many rows is set as two halves side by side.
const FOLDED_ROWS: std::ops::RangeInclusive<usize> = 16..=58;

/// The columns that the report prints.
pub fn shown(table: &Table) -> impl Iterator<Item = &Column> {
    table
        .columns
        .iter()
        .filter(|column| !table.memoir_only && !column.working && column.cells.iter().any(Option::is_some))
}

/// A column of cells that share their unit and, if they can, their decimals.
pub fn column(flow: &Flow, label: &str, quantity: Quantity, cells: &[Option<CellId>]) -> (Head, Vec<Field>) {
    let (graph, presentation) = (&flow.document.graph, &flow.document.presentation);
    let number = |cell: &CellId| match *graph.value(*cell) {
        Value::Number(number) => Some(presentation.express(number, quantity)),
        _ => None,
    };
    let numbers: Vec<f64> = cells.iter().flatten().filter_map(number).collect();
    let digits = Presentation::digits(&numbers, quantity);
    let align = match quantity {
        Quantity::Flag | Quantity::NominalSize => Align::Centre,
        _ if numbers.is_empty() => Align::Left,
        _ => Align::Right,
    };
    let field = |cell: &Option<CellId>| {
        let text = cell.map(|cell| flow.marked(cell, presentation.bare(graph.value(cell), quantity, digits)));
        Field::new(text.unwrap_or_default())
    };
    (Head { unit: presentation.unit_label(quantity), ..Head::new(label, align) }, cells.iter().map(field).collect())
}

/// A grid of whole columns.
pub fn grid(columns: Vec<(Head, Vec<Field>)>) -> Grid {
    let mut rows: Vec<Vec<Field>> = Vec::new();
    let mut heads = Vec::new();
    for (head, fields) in columns {
        rows.resize_with(fields.len(), Vec::new);
        rows.iter_mut().zip(fields).for_each(|(row, field)| row.push(field));
        heads.push(head);
    }
    Grid::new(heads, rows)
}

/// The first half of each column, then the second half of each.
fn folded(columns: &[(Head, Vec<Field>)]) -> Vec<(Head, Vec<Field>)> {
    let half = |second: usize| {
        columns.iter().map(move |(head, fields)| {
            let rows = fields.len().div_ceil(2);
            let padded = fields.iter().skip(second * rows).cloned().chain([Field::new("")]);
            (head.clone(), padded.take(rows).collect())
        })
    };
    half(0).chain(half(1)).collect()
}

/// A line for each column, with a field for each row.
fn transposed(flow: &Flow, columns: Vec<(Head, Vec<Field>)>, rows: &[usize]) -> Grid {
    let first = [("item", Align::Left), ("symbol", Align::Centre), ("unit", Align::Centre)];
    let numbered = rows.iter().map(|row| Head::new(format!("{} {}", flow.text("row_number"), row + 1), Align::Centre));
    let heads = first.iter().map(|&(key, align)| Head::new(flow.text(key), align)).chain(numbered).collect();
    let line = |(head, fields): (Head, Vec<Field>)| {
        [Field::new(head.label), Field::symbol(head.symbol), Field::new(head.unit)].into_iter().chain(fields).collect()
    };
    let mut grid = Grid::new(heads, columns.into_iter().map(line).collect());
    grid.keys = first.len();
    grid
}

/// Whether a table is short, and fits in half the page.
pub fn is_narrow(flow: &Flow, table: &Table) -> bool {
    let columns = || shown(table).map(|data| column(flow, &data.label, data.quantity, &data.cells)).collect();
    table.rows < *FOLDED_ROWS.start()
        && (1..=4).contains(&shown(table).count())
        && grid(columns()).fits_twice(flow.width() - 70.0)
}

/// Sets a calculation's table, without its working.
pub fn table(flow: &mut Flow, table: &Table, caption: &Caption) {
    let rows = table.printed_rows.clone().unwrap_or_else(|| (0..table.rows).collect());
    let printed = |data: &Column| {
        let cells: Vec<_> = rows.iter().map(|&row| data.cells.get(row).copied().flatten()).collect();
        let (head, fields) = column(flow, &data.label, data.quantity, &cells);
        (Head { symbol: data.symbol, ..head }, fields)
    };
    let mut columns: Vec<_> = shown(table).map(printed).collect();
    let few = (rows.len() <= TRANSPOSED_ROWS).then(|| columns.clone());
    let counts_rows = shown(table).next().is_some_and(|first| {
        let number = |row: usize| flow.document.graph.value(first.cells.get(row).copied()??).number();
        rows.iter().all(|&row| number(row) == Some(row as f64 + 1.0))
    });
    if !counts_rows {
        let numbers = rows.iter().map(|row| Field::new((row + 1).to_string()).coloured(GREY)).collect();
        columns.insert(0, (Head::new(flow.text("row_number"), Align::Right), numbers));
    }
    let halves = FOLDED_ROWS.contains(&rows.len()).then(|| folded(&columns));
    let mut whole = grid(columns);
    (whole.keys, whole.full_width) = (2, false);
    if let Some(halves) = halves.filter(|_| whole.fits_twice(flow.width())) {
        whole = grid(halves);
        whole.unbroken = 0.62 * flow.paper.height();
    }
    if let Some(columns) = few.filter(|_| !whole.fits(flow.width())) {
        whole = transposed(flow, columns, &rows);
    }
    let counts = [("printed", &*rows.len().to_string()), ("rows", &*table.rows.to_string())];
    let note = if rows.len() < table.rows { flow.text_with("thinned", &counts) } else { String::new() };
    whole.place_with_note(flow, Some(caption), &note);
}

/// Rows of fields in ruled boxes, drawn one below another.
struct Boxes {
    canvas: Canvas,
    width: f32,
    y: f32,
    size: f32,
    /// Above and below each row's text.
    air: f32,
}

impl Boxes {
    /// A row whose fields each take a share of the width.
    fn row(&mut self, fields: &[(Field, f32, Align)], fill: Option<[u8; 3]>) {
        let (mut text, mut x, mut lines) = (Canvas::default(), 0.0, 1);
        let mut edges = Vec::new();
        for (field, share, align) in fields {
            let baseline = self.y + self.air + self.size * 0.97;
            lines = lines.max(field.draw(&mut text, (x, baseline), share * self.width, self.size, *align));
            x += share * self.width;
            edges.push(x);
        }
        let foot = self.y + lines as f32 * LEADING * self.size + 2.0 * self.air;
        fill.inspect(|&colour| self.canvas.rectangle((0.0, self.y), (self.width, foot - self.y), colour));
        edges.iter().for_each(|&x| self.canvas.line(&[(x, self.y), (x, foot)], RULE, 0.4));
        self.canvas.rule((0.0, foot), self.width, RULE, 0.4);
        self.canvas.absorb(text, (0.0, 0.0), 1.0);
        self.y = foot;
    }
}

fn datasheet_boxes(flow: &Flow, chapter: &Chapter, sheet: &Datasheet, air: f32) -> Boxes {
    let (document, project) = (flow.document, &flow.document.project);
    let mut boxes = Boxes { canvas: Canvas::default(), width: flow.width(), y: 0.0, size: 8.5, air };
    let title = Field::new(format!("{} · {}", chapter.tag, sheet.title.to_uppercase())).bold().coloured(WHITE);
    boxes.row(&[(title, 1.0, Align::Centre)], Some(NAVY));
    for pair in [
        [("project", &project.name), ("number", &project.number)],
        [("service", &chapter.description), ("revision", &project.revision)],
    ] {
        let fields = pair.into_iter().zip([(0.12, 0.5), (0.2, 0.18)]).flat_map(|((key, value), shares)| {
            [
                (Field::new(flow.text(key)).coloured(GREY), shares.0, Align::Left),
                (Field::new(value), shares.1, Align::Left),
            ]
        });
        boxes.row(&fields.collect::<Vec<_>>(), None);
    }
    let mut number = 0;
    for (title, steps) in &sheet.groups {
        boxes.row(&[(Field::new(*title).bold().coloured(NAVY), 1.0, Align::Left)], Some(TINT));
        for step in steps {
            number += 1;
            let (value, unit) = value_and_unit(flow, step.cell);
            let fields = [
                (Field::new(number.to_string()).coloured(GREY), 0.06, Align::Centre),
                (Field::new(step.label), 0.46, Align::Left),
                (Field::symbol(document.graph.cell(step.cell).symbol), 0.1, Align::Centre),
                (value.bold(), 0.2, Align::Right),
                (unit, 0.18, Align::Left),
            ];
            boxes.row(&fields, None);
        }
    }
    boxes.canvas.outline((0.0, 0.0), (boxes.width, boxes.y), NAVY, 0.8);
    boxes
}

/// A cell's value and its unit, for two columns.
pub fn value_and_unit(flow: &Flow, cell: CellId) -> (Field, Field) {
    let (graph, presentation) = (&flow.document.graph, &flow.document.presentation);
    let quantity = graph.cell(cell).quantity;
    let digits = graph.role(cell).and_then(|_| presentation.digits_typed(graph.value(cell), quantity));
    let value = flow.marked(cell, presentation.bare(graph.value(cell), quantity, digits));
    (Field::new(value), Field::new(presentation.unit_label(quantity)))
}

/// Sets a datasheet on a page of its own, which can go to a vendor by itself.
pub fn datasheet(flow: &mut Flow, chapter: &Chapter, sheet: &Datasheet) {
    flow.heading(sheet.title);
    let caption = flow.table_caption(sheet.title);
    flow.plate(&caption, false, |flow| {
        let room = flow.paper.height() - flow.caption_height(&caption) - 1.0;
        let mut airs = [4.5, 3.5, 2.5].into_iter().map(|air| datasheet_boxes(flow, chapter, sheet, air));
        let boxes = airs.find(|boxes| boxes.y <= room).unwrap_or_else(|| datasheet_boxes(flow, chapter, sheet, 1.5));
        let (mut page, scale) = (Canvas::default(), (room / boxes.y).min(1.0));
        page.absorb(boxes.canvas, (boxes.width * (1.0 - scale) / 2.0, 0.0), scale);
        flow.caption(&caption);
        flow.place(page, boxes.y * scale);
    });
}
