//! The body of the report: the summary, the calculations and the references.

use indexmap::IndexSet;

use super::{
    canvas::{AMBER, GREEN, GREY, RED},
    charts, equation,
    flow::{BODY, Flow},
    gantt,
    table::{self, Field, Grid},
};
use crate::{
    document::{Block, Chapter, Check},
    formula::Role,
};

fn name(chapter: &Chapter) -> String {
    format!("{} – {}", chapter.tag, chapter.title)
}

/// Every calculation's main results, failed checks and warnings.
pub fn summary(flow: &mut Flow) {
    let document = flow.document;
    flow.chapter(1, flow.text("summary"), "");
    conclusion(flow, &document.chapters.iter().flat_map(|chapter| &chapter.checks).collect::<Vec<_>>());
    for chapter in &document.chapters {
        let failed: Vec<_> = chapter.checks.iter().filter(|check| !document.passed(check)).collect();
        if chapter.highlights.is_empty() && failed.is_empty() && document.warnings(chapter).next().is_none() {
            continue;
        }
        flow.heading(&name(chapter));
        flow.need(80.0);
        flow.paragraph(&chapter.description, BODY.coloured(GREY));
        let rows = chapter
            .highlights
            .iter()
            .map(|step| vec![Field::new(step.label), Field::new(document.show(step.cell)).bold().right()]);
        Grid::new(Vec::new(), rows.collect()).place(flow, "");
        checks(flow, &failed);
        for warning in document.warnings(chapter) {
            flow.item(&format!("{}:", flow.text("warning")), warning, BODY.coloured(AMBER));
        }
    }
}

/// One calculation.
pub fn chapter(flow: &mut Flow, number: usize, chapter: &Chapter) {
    let document = flow.document;
    flow.chapter(number, &name(chapter), &chapter.description);
    for (key, text) in [("method", chapter.method), ("remarks", &chapter.remarks)] {
        if !text.trim().is_empty() {
            flow.heading(flow.text(key));
            flow.paragraph(text, BODY);
        }
    }
    inputs(flow, chapter);
    if matches!(chapter.blocks.first(), Some(Block::Step(_))) {
        flow.heading(flow.text("calculation"));
    }
    let printed = |block: &&Block| !matches!(block, Block::Table(table) if table.memoir_only || table.rows == 0);
    let mut blocks = chapter.blocks.iter().filter(printed).peekable();
    while let Some(block) = blocks.next() {
        match block {
            Block::Heading(_) if matches!(blocks.peek(), None | Some(Block::Heading(_) | Block::Datasheet(_))) => {}
            Block::Heading(title) => flow.heading(title),
            Block::Step(step) => equation::step(flow, step),
            Block::Table(data) => table::table(flow, data),
            Block::Plot(plot) => charts::plot(flow, plot),
            Block::Bars(bars) => charts::bars(flow, bars),
            Block::Gantt(schedule) => gantt::gantt(flow, schedule),
            Block::Drawing(_) | Block::Prose(_) => {}
            Block::Datasheet(sheet) => table::datasheet(flow, sheet),
        }
    }
    let all: Vec<_> = chapter.checks.iter().collect();
    if !all.is_empty() {
        flow.heading(flow.text("checks"));
        checks(flow, &all);
    }
    for (index, warning) in document.warnings(chapter).enumerate() {
        if index == 0 {
            flow.heading(flow.text("warnings"));
        }
        flow.item("•", warning, BODY.coloured(AMBER));
    }
    if !all.is_empty() {
        flow.heading(flow.text("conclusion"));
        conclusion(flow, &all);
    }
}

fn inputs(flow: &mut Flow, chapter: &Chapter) {
    if chapter.inputs.is_empty() {
        return;
    }
    let document = flow.document;
    flow.heading(flow.text("inputs"));
    let [item, symbol, value, note] = ["item", "symbol", "value", "note"].map(|key| Field::new(flow.text(key)));
    let rows = chapter.inputs.iter().map(|input| {
        let assumed = if document.graph.role(input.cell) == Some(Role::Assumed) { flow.text("assumed") } else { "" };
        let notes: Vec<&str> = [assumed, &input.note].into_iter().filter(|note| !note.is_empty()).collect();
        vec![
            Field::new(input.label),
            Field::symbol(document.graph.cell(input.cell).symbol),
            Field::new(document.show(input.cell)).right(),
            Field::new(notes.join(". ")).coloured(GREY),
        ]
    });
    Grid::new(vec![item, symbol, value.right(), note], rows.collect()).place(flow, "");
}

fn checks(flow: &mut Flow, checks: &[&Check]) {
    let document = flow.document;
    let [label, value, limit, verdict] = ["check", "value", "limit", "verdict"].map(|key| Field::new(flow.text(key)));
    let rows = checks.iter().map(|check| {
        let (verdict, colour) = if document.passed(check) { ("pass", GREEN) } else { ("fail", RED) };
        vec![
            Field::new(check.label),
            Field::new(document.show(check.value)).right(),
            Field::new(format!("{}\u{a0}{}", check.relation.symbol(), document.show(check.limit))).right(),
            Field::new(flow.text(verdict)).bold().coloured(colour).right(),
        ]
    });
    Grid::new(vec![label, value.right(), limit.right(), verdict.right()], rows.collect()).place(flow, "");
}

fn conclusion(flow: &mut Flow, checks: &[&Check]) {
    if checks.is_empty() {
        return;
    }
    let failed = checks.iter().filter(|check| !flow.document.passed(check)).count();
    let (key, style) = if failed == 0 { ("all_met", BODY) } else { ("not_met", BODY.bold().coloured(RED)) };
    let text = flow.text_with(key, &[("count", &failed.to_string()), ("total", &checks.len().to_string())]);
    flow.paragraph(&text, style);
}

/// Each source once, in the order of first use.
pub fn references(flow: &mut Flow, number: usize) {
    let sources: IndexSet<_> = flow.document.chapters.iter().flat_map(|chapter| &chapter.references).collect();
    if !sources.is_empty() {
        flow.chapter(number, flow.text("references"), "");
    }
    for (index, source) in sources.iter().enumerate() {
        flow.item(&format!("[{}]", index + 1), source, BODY);
    }
}
