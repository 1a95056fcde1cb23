//! The chapters that open the report: the summary, the changes of this revision, and the design basis.

use indexmap::IndexMap;

use super::{
    colours::AMBER,
    field::{Align, Field},
    flow::{BODY, CHANGED, Flow, NOTE, numbered},
    fonts::Style,
    grid::Grid,
    lists,
    pages::{Place, height_of},
    reservations, table, verdict,
};
use crate::{
    document::{Block, Chapter},
    formula::Notation,
    units::{GRAVITY, Quantity},
};

/// How much the summary says, and how large.
#[derive(Clone, Copy)]
struct Detail {
    /// The most of each calculation.
    results: usize,
    reservations: usize,
    size: f32,
    described: bool,
}

/// What a manager needs, on one page. Until it fits, it gives up results and counts reservations rather than quote
/// them. It never gives up a failure or a warning.
pub fn summary(flow: &mut Flow) {
    let fits = |detail: &Detail| {
        let mut trial = Flow::new(flow.document);
        compose(&mut trial, *detail);
        height_of(&trial.pieces) <= trial.paper.height()
    };
    let [fuller @ .., least] = [
        (8, 8, 8.5, true),
        (5, 5, 8.0, true),
        (4, 3, 7.5, true),
        (3, 2, 7.5, true),
        (2, 2, 7.5, true),
        (2, 1, 7.0, false),
        (1, 1, 7.0, false),
        (1, 0, 7.0, false),
    ]
    .map(|(results, reservations, size, described)| Detail { results, reservations, size, described });
    let detail = fuller.into_iter().find(fits).unwrap_or(least);
    compose(flow, detail);
}

fn compose(flow: &mut Flow, detail: Detail) {
    let Detail { results, size, described, .. } = detail;
    let document = flow.document;
    flow.chapter(flow.text("summary"), "", Place::Top);
    verdict::banner(flow);

    let failed = numbered(document).flat_map(|(number, chapter)| {
        chapter.checks.iter().filter(|check| !document.passed(check)).map(move |check| (Some((number, chapter)), check))
    });
    let mut failed = lists::checks(flow, failed);
    failed.size = size.min(8.0);
    flow.heading(flow.text("failed_checks"));
    failed.place(flow, None);
    reservations::summary(flow, detail.reservations, size);

    let has_calculations = !document.chapters.iter().all(Chapter::is_narrative);
    let row = |(number, chapter): (usize, &Chapter)| {
        let name = match chapter.description.trim() {
            description if described && !description.is_empty() => format!("{}: {description}", chapter.title),
            _ => chapter.title.into(),
        };
        let pairs = chapter.highlights.iter().take(results).map(|step| (step.label, flow.show(step.cell))).collect();
        vec![
            Field::link(&chapter.tag, number),
            Field::new(name),
            Field::pairs(pairs),
            verdict::of_chapter(flow, chapter),
        ]
    };
    let heads =
        [("tag", Align::Left), ("calculation", Align::Left), ("key_results", Align::Left), ("verdict", Align::Centre)];
    let mut grid = Grid::titled(
        flow,
        &heads,
        numbered(document).filter(|(_, chapter)| !has_calculations || !chapter.is_narrative()).map(row).collect(),
    );
    grid.size = size;
    flow.heading(flow.text("key_results"));
    grid.place(flow, None);

    let mut warnings: IndexMap<&str, Vec<&str>> = IndexMap::new();
    for chapter in &document.chapters {
        document.warnings(chapter).for_each(|text| warnings.entry(text).or_default().push(&chapter.tag));
    }
    flow.heading(flow.text("warnings"));
    for (text, tags) in warnings {
        flow.item("!", &format!("{}: {text}", tags.join(", ")), Style::new(size + 0.5).coloured(AMBER));
    }
}

/// What differs from the earlier revision, if the build was compared with one.
pub fn changes(flow: &mut Flow) {
    let Some(changes) = &flow.document.changes else { return };
    flow.chapter(flow.text("changes"), "", Place::Chapter);
    let key = if changes.rows.is_empty() { "no_changes" } else { "changes_lead" };
    flow.paragraph(&flow.text_with(key, &[("against", &changes.against), ("mark", CHANGED)]), BODY);
    let document = flow.document;
    let is_internal =
        |tag: &str| document.hides_markups() && document.chapters.iter().any(|it| it.is_commercial && it.tag == tag);
    let rows = changes.rows.iter().filter(|change| !is_internal(&change.tag)).map(|change| {
        let [tag, subject, before, after, remark] =
            [&change.tag, &change.subject, &change.before, &change.after, &change.remark].map(Field::new);
        vec![tag.bold(), subject, before, after.bold(), remark]
    });
    let heads = [
        ("tag", Align::Left),
        ("item", Align::Left),
        ("before", Align::Right),
        ("after", Align::Right),
        ("change", Align::Right),
    ];
    let (grid, caption) = (Grid::titled(flow, &heads, rows.collect()), flow.table_caption(flow.text("changes")));
    grid.place(flow, Some(&caption));
}

/// The conditions and conventions that every calculation shares.
pub fn basis(flow: &mut Flow) {
    let (document, presentation) = (flow.document, &flow.document.presentation);
    flow.chapter(flow.text("basis"), "", Place::Chapter);
    let cells = document.chapters.iter().flat_map(|chapter| {
        let steps = chapter
            .blocks
            .iter()
            .filter_map(|block| if let Block::Step(step) = block { Some(step.cell) } else { None });
        chapter.inputs.iter().map(|input| input.cell).chain(steps)
    });
    let quantities: Vec<Quantity> = cells.map(|cell| document.graph.cell(cell).quantity).collect();
    let is_physical = quantities.iter().any(|quantity| !matches!(quantity.si_unit(), "" | "$"));
    let (atmosphere, unit) = table::value_and_unit(flow, document.atmosphere.cell);
    let gravity =
        Field::new(presentation.decimal_mark.significant(presentation.express(GRAVITY, Quantity::Acceleration), 6));
    let has_money = quantities.contains(&Quantity::Money);
    let facts = [
        (flow.text("unit_system"), Field::new(flow.text(presentation.system.code())), Field::new(""), is_physical),
        (document.atmosphere.label, atmosphere, unit, is_physical),
        (flow.text("gravity"), gravity, Field::new(presentation.unit_label(Quantity::Acceleration)), is_physical),
        (flow.text("currency"), Field::new(&presentation.currency), Field::new(""), has_money),
    ];
    let given = facts.into_iter().filter(|fact| fact.3);
    let rows: Vec<_> = given.map(|(label, value, unit, _)| vec![Field::new(label), value, unit]).collect();
    if !rows.is_empty() {
        flow.heading(flow.text("conditions"));
        let caption = flow.table_caption(flow.text("conditions"));
        Grid::titled(flow, &[("item", Align::Left), ("value", Align::Right), ("unit", Align::Left)], rows)
            .place(flow, Some(&caption));
    }
    flow.heading(flow.text("conventions"));
    let example = presentation.figure(12_345.6);
    flow.item("•", &flow.text_with("convention_numbers", &[("example", &example)]), BODY);
    if quantities.iter().any(|quantity| quantity.absolute() == Quantity::AbsolutePressure) {
        flow.item("•", flow.text("convention_pressures"), BODY);
    }
    flow.item(
        "•",
        flow.text(if document.project.summary_only { "convention_summary" } else { "convention_steps" }),
        BODY,
    );
    if !document.hides_markups() {
        flow.item("•", flow.text("convention_files"), BODY);
    }
    if let Some(name) = document.project.map.as_ref().filter(|_| !document.hides_markups()) {
        flow.item("•", &flow.text_with("convention_map", &[("name", name)]), BODY);
    }
    flow.paragraph(&flow.text_with("input_hash", &[("hash", &document.input_hash)]), NOTE);
}
