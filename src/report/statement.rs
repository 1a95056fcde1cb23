//! Bills, cards and valued schedules.

use super::{
    colours::{NAVY, TINT},
    field::{Align, Field},
    flow::{BODY, Flow},
    grid::{Grid, Head},
};
use crate::{
    document::{Card, Entry, Line, Presentation, Statement, Weight},
    formula::{CellId, Value},
    language::numbers::Digits,
    units::Quantity,
};

const PALE: [u8; 3] = [245, 247, 251];

/// Money to the cent, shares to a hundredth, and quantities as they were typed or else to four places.
fn figure(flow: &Flow, cell: CellId) -> String {
    let (graph, presentation) = (&flow.document.graph, &flow.document.presentation);
    let (value, quantity) = (graph.value(cell), graph.cell(cell).quantity);
    let places = |least: usize, most: usize| {
        let number = presentation.express(value.number()?, quantity);
        Some(Digits::Decimals(
            Digits::exact_decimals(&[number], 12)
                .filter(|places| *places <= if graph.role(cell).is_some() { 8 } else { 5 })
                .unwrap_or(most)
                .max(least),
        ))
    };
    let text = match quantity {
        Quantity::Money => {
            presentation.bare(value, quantity, value.number().and_then(|it| Presentation::digits(&[it], quantity)))
        }
        Quantity::Fraction => format!("{}\u{a0}%", presentation.bare(value, quantity, places(2, 2))),
        Quantity::Number => presentation.bare(value, quantity, places(2, 4)),
        _ => presentation.bare(value, quantity, None),
    };
    flow.marked(cell, text)
}

fn text(flow: &Flow, entry: &Entry) -> String {
    match entry {
        Entry::Empty => String::new(),
        Entry::Text(text) => text.clone(),
        Entry::Cell(cell) => figure(flow, *cell),
    }
}

fn sentence(flow: &Flow, entries: &[Entry]) -> String {
    entries.iter().map(|entry| text(flow, entry)).collect()
}

fn number(flow: &Flow, entry: &Entry) -> Option<f64> {
    let Entry::Cell(cell) = entry else { return None };
    if let Value::Number(number) = flow.document.graph.value(*cell) { Some(*number) } else { None }
}

fn grid(flow: &Flow, heads: &[Entry], card: &Card) -> Grid {
    let is_printed = |line: &&Line| {
        line.weight != Weight::Adjustment
            || line.entries.iter().filter_map(|entry| number(flow, entry)).any(|it| it != 0.0)
    };
    let lines: Vec<_> = card.lines.iter().filter(is_printed).collect();
    let used: Vec<_> =
        (0..heads.len()).filter(|at| lines.iter().any(|line| !matches!(line.entries[*at], Entry::Empty))).collect();
    let head = |at: &usize| {
        let has_figures = lines.iter().any(|line| number(flow, &line.entries[*at]).is_some());
        Head::new(text(flow, &heads[*at]), if has_figures { Align::Right } else { Align::Left })
    };
    let row = |line: &&Line| {
        let field = |at: &usize| match (Field::new(text(flow, &line.entries[*at])), line.weight) {
            (field, Weight::Heading | Weight::Total) => field.bold().coloured(NAVY),
            (field, Weight::Subtotal) => field.bold(),
            (field, _) => field,
        };
        used.iter().map(field).collect()
    };
    let mut grid = Grid::new(used.iter().map(head).collect(), lines.iter().map(row).collect());
    grid.fills = lines
        .iter()
        .map(|line| match line.weight {
            Weight::Heading => Some(PALE),
            Weight::Total => Some(TINT),
            _ => None,
        })
        .collect();
    grid.leads = lines
        .iter()
        .enumerate()
        .map(|(at, line)| {
            line.weight == Weight::Heading
                || lines.get(at + 1).is_some_and(|next| matches!(next.weight, Weight::Subtotal | Weight::Total))
        })
        .collect();
    (grid.size, grid.is_flush, grid.unbroken) = (8.0, true, 0.45 * flow.paper.height());
    grid
}

/// One table takes a caption. Several cards go by the sentences above them.
pub fn statement(flow: &mut Flow, statement: &Statement) {
    for card in &statement.cards {
        flow.space(6.0);
        for (at, entries) in card.above.iter().enumerate() {
            flow.lead(&sentence(flow, entries), if at == 0 { BODY.bold().coloured(NAVY) } else { BODY.scaled(0.9) });
        }
        let caption = card.above.is_empty().then(|| flow.table_caption(statement.title));
        grid(flow, &statement.heads, card).place(flow, caption.as_ref());
        for entries in &card.below {
            flow.keep();
            flow.paragraph(&sentence(flow, entries), BODY.scaled(0.92));
        }
    }
}
