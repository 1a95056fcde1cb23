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
    document::{Block, Chapter, Step, Table, equations::Equations},
    formula::{
        Definition, Role, Typesetter,
        math::{Fence, Math},
    },
};

/// This many steps that read the same row make a table.
const FEWEST_LISTED: usize = 3;

/// Sets a chapter.
pub fn chapter(flow: &mut Flow, chapter: &Chapter, sources: &Sources) {
    let document = flow.document;
    if chapter.is_narrative() {
        flow.chapter(chapter.narrative_title(), "", Place::Chapter);
        flow.lead(chapter.not_covered, NOTE);
        flow.paragraph(&chapter.remarks, BODY);
    } else if chapter.is_commercial {
        flow.chapter(&format!("{} – {}", chapter.tag, chapter.title), &chapter.description, Place::Chapter);
    } else {
        flow.chapter(&format!("{} – {}", chapter.tag, chapter.title), &chapter.description, Place::Chapter);
        method(flow, chapter, sources);
        flow.heading(flow.text("remarks"));
        flow.paragraph(&chapter.remarks, BODY);
        flow.heading(flow.text("inputs"));
        inputs(flow, chapter);
    }
    blocks(flow, chapter);
    if chapter.is_commercial {
        method(flow, chapter, sources);
        flow.paragraph(&chapter.remarks, BODY);
    }
    if !chapter.is_commercial || !document.hides_markups() {
        stated::comparisons(flow, chapter);
        stated::other_data(flow, chapter);
    }
    flow.heading(flow.text("checks"));
    if !chapter.checks.is_empty() {
        let caption = flow.table_caption(flow.text("checks"));
        lists::checks(flow, chapter.checks.iter().map(|check| (None, check))).place(flow, Some(&caption));
    }
    reservations::section(flow, chapter);
    flow.heading(flow.text("warnings"));
    for warning in document.warnings(chapter) {
        flow.item("!", warning, BODY.coloured(AMBER));
    }
    flow.heading(flow.text("conclusion"));
    conclusion(flow, chapter);
}

fn method(flow: &mut Flow, chapter: &Chapter, sources: &Sources) {
    flow.heading(flow.text("method"));
    flow.paragraph(chapter.method, BODY);
    flow.paragraph(&flow.document.exclusions(chapter), BODY);
    let graph = &flow.document.graph;
    if !chapter.is_commercial
        && chapter.inputs.iter().any(|input| !input.is_idle && graph.role(input.cell) == Some(Role::Assumed))
    {
        flow.paragraph(flow.text("assumptions"), BODY);
    }
    let mut cited: Vec<usize> = chapter.references.iter().filter_map(|source| sources.get_index_of(source)).collect();
    cited.sort_unstable();
    cited.dedup();
    if !cited.is_empty() {
        let numbers: Vec<String> = cited.iter().map(|index| format!("[{}]", index + 1)).collect();
        flow.paragraph(&flow.text_with("sources", &[("numbers", &numbers.join(", "))]), BODY);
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
    flow.lead(&document.sheet_note(chapter), NOTE);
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

/// Sets a run of steps. Several that only read one row of a table are listed together.
fn steps(flow: &mut Flow, equations: &Equations, run: &[Block]) {
    let (graph, scope) = (&flow.document.graph, equations.scope());
    let row_read = |block: &Block| {
        let Block::Step(step) = block else { return None };
        let Definition::Formula(node) = graph.cell(step.cell).definition else { return None };
        match Typesetter::symbolic(graph, &scope, node)?.0.into_parts().as_slice() {
            [_, Math::Fenced(Fence::Square, row)] if !row.is_compound() => Some(row.to_string()),
            _ => None,
        }
    };
    for alike in run.chunk_by(|a, b| row_read(a).is_some_and(|row| Some(row) == row_read(b))) {
        if alike.len() >= FEWEST_LISTED {
            flow.space(4.0);
            flow.lead(flow.text("chosen_row"), BODY);
            results(flow, alike);
            continue;
        }
        for block in alike {
            if let Block::Step(step) = block {
                equation::step(flow, &scope.numbered(), step.label, step.cell);
            }
        }
    }
}

/// Whether a table is only the points of a curve, whose equations are printed elsewhere.
fn only_feeds_a_plot(chapter: &Chapter, table: &Table) -> bool {
    let mut series =
        chapter.blocks.iter().flat_map(|block| if let Block::Plot(plot) = block { &plot.series[..] } else { &[] });
    let has = |cell| table.columns.iter().any(|column| column.cells.first() == Some(&Some(cell)));
    table.memoir_only && series.any(|series| series.points.first().is_some_and(|point| has(point.1)))
}

fn blocks(flow: &mut Flow, chapter: &Chapter) {
    let equations = Equations::of(flow.document, chapter);
    let mut printed = Printed::new(flow.document, &equations, chapter);
    let with_steps = !flow.document.project.summary_only;
    let mut has_heading = chapter.is_narrative();
    for run in chapter.blocks.chunk_by(|a, b| matches!((a, b), (Block::Step(_), Block::Step(_)))) {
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
                steps(flow, &equations, run);
            }
            Block::Table(data) => {
                let caption = table::shown(data).next().map(|_| flow.table_caption(data.title));
                if with_steps && !only_feeds_a_plot(chapter, data) && !data.is_worked_nearby {
                    let name = caption.as_ref().map_or(data.title, |caption| &caption.number);
                    worked::rows(flow, &equations, &mut printed, data, name);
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

fn conclusion(flow: &mut Flow, chapter: &Chapter) {
    chapter.conclusion.iter().for_each(|paragraph| flow.paragraph(paragraph, BODY));
    if chapter.conclusion.is_empty() && !chapter.highlights.is_empty() {
        flow.lead(flow.text("main_results"), BODY);
        for step in &chapter.highlights {
            flow.item("•", &format!("{}: {}", step.label, flow.show(step.cell)), BODY);
        }
    }
    verdict::conclude(flow, chapter);
}
