//! The chapters that close the report: equipment, lines, references and compliance.

use indexmap::IndexSet;

use super::{
    colours::{AMBER, GREY},
    field::{Align, Field},
    flow::{BODY, Flow, numbered},
    grid::{Grid, Head},
    pages::Place,
    reservations, table, verdict,
};
use crate::{
    document::{Chapter, Check, Listing},
    formula::Notation,
};

/// Each source once, in the order of first use.
pub type Sources = IndexSet<&'static str>;

/// A table of checks, each with its chapter and that chapter's number if they come from several.
pub fn checks<'c>(flow: &Flow, checks: impl Iterator<Item = (Option<(usize, &'c Chapter)>, &'c Check)>) -> Grid {
    let (document, graph) = (flow.document, &flow.document.graph);
    let row = |(chapter, check): (Option<(usize, &Chapter)>, &Check)| {
        let limit = document.presentation.value(graph.value(check.limit), graph.cell(check.value).quantity);
        vec![
            chapter.map_or(Field::new(""), |(number, chapter)| Field::link(&chapter.tag, number)),
            Field::new(check.label),
            Field::new(check.source).coloured(GREY),
            Field::new(flow.show(check.value)),
            Field::new(format!("{}\u{a0}{}", check.relation.symbol(), flow.marked(check.limit, limit))),
            verdict::of_check(flow, check),
        ]
    };
    let heads = [
        ("tag", Align::Left),
        ("requirement", Align::Left),
        ("source", Align::Left),
        ("value", Align::Right),
        ("limit", Align::Right),
        ("verdict", Align::Centre),
    ];
    let mut grid = Grid::titled(flow, &heads, checks.map(row).collect());
    grid.size = 8.0;
    grid
}

/// Opens a chapter that is one table.
fn listed(flow: &mut Flow, key: &str, grid: &Grid) {
    flow.chapter(flow.text(key), "", Place::Anywhere);
    let caption = flow.table_caption(flow.text(key));
    grid.place(flow, Some(&caption));
}

/// The equipment list, if any chapter has an entry for it.
pub fn equipment(flow: &mut Flow) {
    let row = |(number, chapter): (usize, &Chapter)| {
        let Some(Listing::Equipment(steps)) = &chapter.listing else { return None };
        let pairs = steps.iter().map(|step| (step.label, flow.show(step.cell))).collect();
        let (tag, service) = (Field::link(&chapter.tag, number), Field::new(&chapter.description));
        Some(vec![tag, Field::new(chapter.title), service, Field::pairs(pairs)])
    };
    let rows: Vec<_> = numbered(flow.document).filter_map(row).collect();
    if !rows.is_empty() {
        let heads = ["tag", "calculation", "service", "characteristics"].map(|key| (key, Align::Left));
        listed(flow, "equipment_list", &Grid::titled(flow, &heads, rows));
    }
}

/// The line list, if any chapter has an entry for it.
pub fn lines(flow: &mut Flow) {
    let line = |(number, chapter): (usize, &Chapter)| {
        let Some(Listing::Line { size, bore, length, flow, velocity, loss }) = chapter.listing else { return None };
        let names = [Field::link(&chapter.tag, number), Field::new(&chapter.description)];
        Some((names, [size, Some(bore), Some(length), Some(flow), Some(velocity), Some(loss)]))
    };
    let lines: Vec<_> = numbered(flow.document).filter_map(line).collect();
    if lines.is_empty() {
        return;
    }
    let names = ["tag", "service"].iter().enumerate().map(|(at, key)| {
        (Head::new(flow.text(key), Align::Left), lines.iter().map(|line| line.0[at].clone()).collect::<Vec<_>>())
    });
    let figures = ["size", "bore", "length", "flow", "velocity", "loss"].iter().enumerate().filter_map(|(at, key)| {
        let cells: Vec<_> = lines.iter().map(|line| line.1[at]).collect();
        let quantity = flow.document.graph.cell(*cells.iter().flatten().next()?).quantity;
        Some(table::column(flow, flow.text(key), quantity, &cells))
    });
    let columns = names.filter(|(_, fields)| !fields.iter().all(Field::is_empty)).chain(figures).collect();
    listed(flow, "line_list", &table::grid(columns));
}

/// The numbered sources.
pub fn references(flow: &mut Flow, sources: &Sources) {
    if !sources.is_empty() {
        flow.chapter(flow.text("references"), "", Place::Anywhere);
    }
    for (index, source) in sources.iter().enumerate() {
        flow.item(&format!("[{}]", index + 1), source, BODY.scaled(0.95));
    }
}

/// Every check of the project.
pub fn compliance(flow: &mut Flow) {
    let all: Vec<_> = numbered(flow.document)
        .flat_map(|(number, chapter)| flow.document.told(chapter).map(move |check| (Some((number, chapter)), check)))
        .collect();
    // One chapter's checks are already in one table.
    if flow.document.chapters.iter().filter(|chapter| flow.document.told(chapter).next().is_some()).count() > 1 {
        listed(flow, "compliance", &checks(flow, all.into_iter()));
        let reminder = reservations::reminder(flow);
        if !reminder.is_empty() {
            flow.keep();
            flow.paragraph(&reminder, BODY.bold().coloured(AMBER));
        }
    }
}
