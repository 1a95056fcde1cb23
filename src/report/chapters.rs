//! The chapter of one calculation.

use super::{
    bars,
    colours::{AMBER, GREY},
    drawing, equation,
    field::{Align, Field},
    flow::{BODY, Flow, NOTE},
    gantt,
    grid::Grid,
    lists::{self, Sources},
    pages::Place,
    plot, prose, reservations, stated, statement, table, verdict,
    worked::{self, Printed},
};
use crate::{
    document::{Block, Chapter, Check, Column, Step, Table, equations::Equations},
    formula::Role,
};

/// Sets a chapter: its answer, then its basis, then its working.
pub fn chapter(flow: &mut Flow, chapter: &Chapter, sources: &Sources) {
    if chapter.is_narrative() {
        flow.chapter(chapter.narrative_title(), "", Place::Chapter);
        flow.lead(chapter.not_covered, NOTE);
        flow.paragraph(&chapter.remarks, BODY);
        blocks(flow, chapter);
    } else {
        flow.chapter(&format!("{} – {}", chapter.tag, chapter.title), &chapter.description, Place::Chapter);
    }
    answer(flow, chapter);
    if chapter.is_commercial {
        blocks(flow, chapter);
        method(flow, chapter, sources);
    } else if !chapter.is_narrative() {
        method(flow, chapter, sources);
        inputs(flow, chapter);
        blocks(flow, chapter);
    }
    if !chapter.is_commercial || !flow.document.hides_markups() {
        stated::comparisons(flow, chapter);
        stated::other_data(flow, chapter);
    }
}

/// What is needed, the verdict, and all that qualifies it.
fn answer(flow: &mut Flow, chapter: &Chapter) {
    let document = flow.document;
    flow.heading(flow.text("answer"));
    flow.paragraph(&chapter.conclusion.join(" "), BODY);
    for step in chapter.highlights.iter().filter(|_| chapter.conclusion.is_empty()) {
        flow.item("•", &format!("{}: {}", step.label, flow.show(step.cell)), BODY);
    }
    verdict::conclude(flow, chapter);
    if document.told(chapter).next().is_some() {
        lists::checks(flow, document.told(chapter).map(|check| (None, check))).place(flow, None);
    }
    for warning in document.warnings(chapter) {
        flow.item("!", warning, BODY.coloured(AMBER));
    }
    reservations::section(flow, chapter);
}

fn method(flow: &mut Flow, chapter: &Chapter, sources: &Sources) {
    let mut cited: Vec<usize> = chapter.references.iter().filter_map(|source| sources.get_index_of(source)).collect();
    cited.sort_unstable();
    cited.dedup();
    let numbers = cited.iter().map(|index| format!("[{}]", index + 1)).collect::<Vec<_>>().join(", ");
    let cited = if cited.is_empty() { numbers } else { flow.text_with("sources", &[("numbers", &numbers)]) };
    flow.heading(flow.text("method"));
    for text in [&format!("{} {cited}", chapter.method), &flow.document.exclusions(chapter), &chapter.remarks] {
        flow.paragraph(text, BODY.scaled(0.93));
    }
}

const VALUE_HEADS: [(&str, Align); 7] = [
    ("item", Align::Left),
    ("symbol", Align::Centre),
    ("value", Align::Right),
    ("unit", Align::Left),
    ("cell", Align::Centre),
    ("label_on_sheet", Align::Left),
    ("note", Align::Left),
];

fn inputs(flow: &mut Flow, chapter: &Chapter) {
    let document = flow.document;
    let has_assumed =
        chapter.inputs.iter().any(|input| !input.is_idle && document.graph.role(input.cell) == Some(Role::Assumed));
    flow.lead(
        &format!("{} {}", document.sheet_note(chapter), if has_assumed { flow.text("assumptions") } else { "" }),
        NOTE,
    );
    if chapter.inputs.iter().all(|input| input.is_idle) {
        return;
    }
    let rows = chapter.inputs.iter().filter(|input| !input.is_idle).map(|input| {
        let (value, unit) = table::value_and_unit(flow, input.cell);
        let cell = input.source.as_ref().map(|source| chapter.cell(&source.place));
        let label = input.source.as_ref().and_then(|source| source.label_unlike(input.label));
        let [cell, label, note] =
            [cell, label, Some(&document.note(input))].map(|text| Field::new(text.unwrap_or_default()).coloured(GREY));
        vec![
            Field::new(input.label),
            Field::symbol(document.graph.cell(input.cell).symbol),
            value,
            unit,
            cell,
            label,
            note,
        ]
    });
    let grid = Grid::titled(flow, &VALUE_HEADS, rows.collect());
    let caption = flow.table_caption(flow.text("inputs"));
    grid.place(flow, Some(&caption));
}

/// Lists a run of steps by their values alone. The client's edition leaves out those that are only working.
fn results(flow: &mut Flow, run: &[Block]) {
    let row = |block: &Block| {
        let Block::Step(Step { key, label, cell }) = *block else { return None };
        (key.is_some() || !flow.document.project.summary_only).then_some(())?;
        let (value, unit) = table::value_and_unit(flow, cell);
        Some(vec![Field::new(label), Field::symbol(flow.document.graph.cell(cell).symbol), value.bold(), unit])
    };
    Grid::titled(flow, &VALUE_HEADS[..4], run.iter().filter_map(row).collect()).place(flow, None);
}

/// Whether a table is only the points of a curve, whose equations are printed elsewhere.
fn only_feeds_a_plot(chapter: &Chapter, table: &Table) -> bool {
    let mut series =
        chapter.blocks.iter().flat_map(|block| if let Block::Plot(plot) = block { &plot.series[..] } else { &[] });
    let has = |cell| table.columns.iter().any(|column| column.cells.first() == Some(&Some(cell)));
    table.memoir_only && series.any(|series| series.points.first().is_some_and(|point| has(point.1)))
}

/// Sets two plots, or two narrow tables of inputs, side by side. Returns whether it did.
fn in_halves(flow: &mut Flow, chapter: &Chapter, pair: [&Block; 2]) -> bool {
    let is_narrow = |data: &Table| {
        let is_typed =
            |column: &Column| column.cells.iter().flatten().all(|cell| flow.document.graph.role(*cell).is_some());
        !data.memoir_only
            && data.columns.iter().all(is_typed)
            && table::is_narrow(flow, data)
            && flow.document.headers_note(chapter, data).is_empty()
    };
    match pair {
        [Block::Plot(first), Block::Plot(second)] => {
            flow.side_by_side(|flow, side| plot::plot(flow, [first, second][side]))
        }
        [Block::Table(first), Block::Table(second)]
            if !chapter.is_commercial && is_narrow(first) && is_narrow(second) =>
        {
            flow.side_by_side(|flow, side| {
                let data = [first, second][side];
                let caption = flow.table_caption(data.title);
                table::table(flow, data, &caption);
            })
        }
        _ => false,
    }
}

fn blocks(flow: &mut Flow, chapter: &Chapter) {
    let equations = Equations::of(flow.document, chapter);
    let printed = Printed::new(flow.document, &equations, chapter);
    let with_steps = !flow.document.project.summary_only;
    let (mut has_heading, mut has_iterated) = (chapter.is_narrative(), false);
    let mut runs = chapter.blocks.chunk_by(|a, b| matches!((a, b), (Block::Step(_), Block::Step(_)))).peekable();
    while let Some(run) = runs.next() {
        if runs.peek().is_some_and(|next| in_halves(flow, chapter, [&run[0], &next[0]])) {
            runs.next();
            continue;
        }
        match &run[0] {
            Block::Heading(title) => {
                has_heading = true;
                flow.heading(title);
            }
            Block::Step(_) | Block::Table(_) if chapter.is_commercial => {}
            Block::Statement(data) if data.is_internal && flow.document.hides_markups() => {}
            Block::Statement(data) => statement::statement(flow, data),
            Block::Step(_) => {
                if !std::mem::replace(&mut has_heading, true) {
                    flow.heading(flow.text(if with_steps { "calculation" } else { "results" }));
                }
                if !with_steps {
                    results(flow, run);
                    continue;
                }
                for block in run {
                    if let Block::Step(step) = block {
                        equation::step(flow, &equations.scope().numbered(), step.label, step.cell);
                    }
                }
            }
            Block::Table(data) if data.is_helper => {}
            Block::Table(data) if data.is_iteration() => {
                let has_failed = |check: &Check| check.key.starts_with("conver") && !flow.document.passed(check);
                if with_steps && !std::mem::replace(&mut has_iterated, true) {
                    flow.space(3.0);
                    flow.lead(
                        flow.text(if chapter.checks.iter().any(has_failed) { "not_converged" } else { "iterated" }),
                        NOTE,
                    );
                }
            }
            Block::Table(data) => {
                let caption = table::shown(data).next().map(|_| flow.table_caption(data.title));
                if with_steps && !only_feeds_a_plot(chapter, data) && !data.is_worked_nearby {
                    let name = caption.as_ref().map_or(data.title, |caption| &caption.number);
                    worked::rows(flow, &equations, &printed, data, name);
                }
                caption.inspect(|caption| table::table(flow, data, caption));
                let headers = flow.document.headers_note(chapter, data);
                if !headers.is_empty() {
                    flow.footnote(&headers);
                }
            }
            Block::Plot(data) => plot::plot(flow, data),
            Block::Bars(data) => bars::bars(flow, data),
            Block::Gantt(data) => gantt::gantt(flow, data),
            Block::Drawing(data) => drawing::drawing(flow, data),
            Block::Prose(data) => prose::prose(flow, data),
            Block::Mirror(_) => {}
            Block::Datasheet(sheet) => table::datasheet(flow, chapter, sheet),
        }
    }
}
