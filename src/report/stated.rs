//! What the engineer's sheet states besides its inputs: results, which are compared, and data that nothing uses.

use super::{
    colours::{AMBER, GREEN, GREY},
    field::{Align, Field},
    flow::{BODY, Flow},
    grid::Grid,
    prose,
};
use crate::document::{Chapter, Comparison, Stated};

/// No more rows than these are printed of a table that nothing uses, and of the list of other data.
const MOST_ROWS: usize = 60;
const MOST_DATA: usize = 200;

/// The engineer's results beside ours.
pub fn comparisons(flow: &mut Flow, chapter: &Chapter) {
    if chapter.comparisons.is_empty() {
        return;
    }
    let row = |comparison: &Comparison| {
        let outcome = if comparison.agrees {
            Field::new(flow.text("agrees")).coloured(GREEN)
        } else {
            Field::new(flow.text("differs")).bold().coloured(AMBER)
        };
        vec![
            Field::new(flow.document.subject(chapter, comparison)),
            Field::new(chapter.cell(&comparison.typed.place)).coloured(GREY),
            Field::new(&comparison.typed.text),
            Field::new(&comparison.ours),
            outcome,
        ]
    };
    let heads = [
        ("item", Align::Left),
        ("cell", Align::Centre),
        ("on_sheet", Align::Right),
        ("calculated", Align::Right),
        ("comparison", Align::Centre),
    ];
    let grid = Grid::titled(flow, &heads, chapter.comparisons.iter().map(row).collect());
    flow.heading(flow.text("compared"));
    let caption = flow.table_caption(flow.text("compared_caption"));
    grid.place(flow, Some(&caption));
}

fn rows_left_out(flow: &Flow, rows: usize, most: usize) -> String {
    let say =
        |more: usize| flow.text_with("first_rows", &[("printed", &most.to_string()), ("more", &more.to_string())]);
    rows.checked_sub(most).filter(|more| *more > 0).map(say).unwrap_or_default()
}

/// The data and the tables that nothing uses, as they were given.
pub fn other_data(flow: &mut Flow, chapter: &Chapter) {
    if chapter.other_data.is_empty() && chapter.other_tables.is_empty() {
        return;
    }
    flow.heading(flow.text("other_data"));
    flow.lead(flow.text("other_data_lead"), BODY);
    if !chapter.other_data.is_empty() {
        let row = |stated: &Stated| {
            let cell = Field::new(chapter.cell(&stated.place)).coloured(GREY);
            vec![Field::new(&stated.label), Field::new(&stated.text), cell]
        };
        let heads = [("item", Align::Left), ("as_given", Align::Left), ("cell", Align::Centre)];
        let grid = Grid::titled(flow, &heads, chapter.other_data.iter().take(MOST_DATA).map(row).collect());
        let caption = flow.table_caption(flow.text("other_data_caption"));
        grid.place_with_note(flow, Some(&caption), &rows_left_out(flow, chapter.other_data.len(), MOST_DATA));
    }
    for table in &chapter.other_tables {
        let caption = flow.table_caption(&flow.document.unused_title(chapter, table));
        let grid = prose::grid(&table.header, &table.rows[..table.rows.len().min(MOST_ROWS)]);
        grid.place_with_note(flow, Some(&caption), &rows_left_out(flow, table.rows.len(), MOST_ROWS));
    }
}
