//! The PDF design report.

mod canvas;
mod charts;
mod equation;
mod flow;

use crate::{
    document::{Block, Chapter, Document, Presentation, Step, Table},
    formula::{Definition, Role, Typesetter, math::Math},
};
use canvas::{BLACK, Drawing, Face, NAVY, RED};
use flow::{Entry, Flow, MARGIN, wrapped};

/// The report's bytes.
pub fn write(document: &Document) -> Result<Vec<u8>, String> {
    let project = &document.project;
    let mut flow =
        Flow { size: if project.letter_paper { (612.0, 792.0) } else { (595.3, 841.9) }, pages: Vec::new(), y: 0.0 };
    cover(&mut flow, document);
    flow.new_page();
    flow.heading(document.word("summary"), 14.0);
    for chapter in &document.chapters {
        flow.heading(&chapter.heading(), 10.5);
        flow.table(
            &[],
            &chapter
                .highlights
                .iter()
                .map(|step| vec![(step.label.into(), false), (document.show(step.cell), true)])
                .collect::<Vec<_>>(),
        );
        verdicts(&mut flow, document, chapter);
    }
    (1..).zip(&document.chapters).for_each(|(number, each)| chapter(&mut flow, document, number, each));
    let references: std::collections::BTreeSet<_> =
        document.chapters.iter().flat_map(|chapter| &chapter.references).collect();
    if !references.is_empty() {
        flow.heading(document.word("references"), 14.0);
        references.iter().for_each(|reference| flow.paragraph(reference, Face::Regular, BLACK));
    }
    let (count, width, bottom) = (flow.pages.len().to_string(), flow.width(), flow.size.1 - 32.0);
    let running = [&project.name, &project.revision, &document.input_hash[..8]]
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" · ");
    for (number, page) in (1..).zip(&mut flow.pages) {
        let place = document.word("page").replace("{page}", &format!("{number}")).replace("{pages}", &count);
        page.stroke(&[(MARGIN, bottom - 11.0), (MARGIN + width, bottom - 11.0)], 0.5, NAVY);
        page.place(MARGIN, bottom, wrapped(&running, Face::Regular, 7.5, NAVY, width - 90.0, false));
        page.place(MARGIN, bottom, wrapped(&place, Face::Regular, 7.5, NAVY, width, true));
    }
    canvas::pdf(&project.name, &document.input_hash[..32], flow.size, flow.pages)
}

fn cover(flow: &mut Flow, document: &Document) {
    let project = &document.project;
    flow.new_page();
    flow.y = 200.0;
    flow.heading(document.word("report"), 14.0);
    flow.heading(&project.name, 24.0);
    flow.table(
        &[],
        &document
            .title_block()
            .into_iter()
            .map(|(label, text)| vec![(label, false), (text, false)])
            .collect::<Vec<_>>(),
    );
    if document.chapters.iter().flat_map(|chapter| &chapter.checks).any(|check| !document.passed(check)) {
        flow.add(0.0, Drawing::text(document.word("stamp"), Face::Bold, 16.0, RED), 0.0);
    }
    let (mut boxes, width) = (Drawing::default(), flow.width() / 3.0);
    for (x, key, name) in [
        (0.0, "prepared_by", &project.prepared_by),
        (width, "checked_by", &project.checked_by),
        (2.0 * width, "approved_by", &project.approved_by),
    ] {
        boxes.stroke(&[(x, -70.0), (x + width, -70.0), (x + width, 20.0), (x, 20.0), (x, -70.0)], 0.5, NAVY);
        boxes.place(x + 6.0, -58.0, Drawing::text(document.word(key), Face::Bold, 8.5, NAVY));
        boxes.place(x + 6.0, 0.0, wrapped(name, Face::Regular, 8.5, BLACK, width - 12.0, false));
    }
    flow.y = flow.y.max(flow.size.1 - 200.0);
    flow.add(0.0, boxes, 0.0);
}

fn verdicts(flow: &mut Flow, document: &Document, chapter: &Chapter) {
    for check in &chapter.checks {
        let (word, face, ink) =
            if document.passed(check) { ("passed", Face::Regular, BLACK) } else { ("failed", Face::Bold, RED) };
        let (value, limit) = (document.show(check.value), document.show(check.limit));
        flow.paragraph(
            &format!("{} — {}: {value} {} {limit}", document.word(word), check.label, check.relation.symbol()),
            face,
            ink,
        );
    }
    document
        .warnings(chapter)
        .for_each(|text| flow.paragraph(&format!("{}: {text}", document.word("warning")), Face::Italic, BLACK));
}

fn chapter(flow: &mut Flow, document: &Document, number: usize, chapter: &Chapter) {
    flow.new_page();
    flow.heading(&format!("{number}. {}", chapter.heading()), 14.0);
    flow.paragraph(chapter.method, Face::Regular, BLACK);
    flow.paragraph(&chapter.remarks, Face::Italic, BLACK);
    flow.heading(document.word("inputs"), 10.5);
    let inputs = chapter.inputs.iter().map(|input| {
        let note =
            if document.graph.role(input.cell) == Some(Role::Assumed) { document.word("assumed") } else { &input.note };
        vec![
            (input.label.into(), false),
            (document.graph.cell(input.cell).symbol.replace('_', ""), false),
            (document.show(input.cell), true),
            (note.into(), true),
        ]
    });
    flow.table(&[], &inputs.collect::<Vec<_>>());
    for block in &chapter.blocks {
        match block {
            Block::Heading(text) => flow.heading(text, 11.5),
            Block::Step(each) => step(flow, document, each),
            Block::Table(each) if !each.memoir_only => table(flow, document, each),
            Block::Table(_) => {}
            Block::Plot(plot) => charts::plot(flow, document, plot),
            Block::Bars(bars) => charts::bars(flow, document, bars),
            Block::Gantt(gantt) => charts::gantt(flow, document, gantt),
            Block::Datasheet(sheet) => {
                flow.new_page();
                flow.heading(&format!("{} · {}", sheet.title, chapter.tag), 11.5);
                let mut numbers = 1..;
                for (title, lines) in &sheet.groups {
                    flow.heading(title, 9.0);
                    let rows = lines.iter().zip(&mut numbers).map(|(line, number)| {
                        vec![(format!("{number}. {}", line.label), false), (document.show(line.cell), true)]
                    });
                    flow.table(&[], &rows.collect::<Vec<_>>());
                }
            }
        }
    }
    if !chapter.checks.is_empty() {
        flow.heading(document.word("checks"), 11.5);
    }
    verdicts(flow, document, chapter);
}

/// Symbol = equation = substituted values = result.
fn step(flow: &mut Flow, document: &Document, step: &Step) {
    let (graph, notation, cell) = (&document.graph, &document.presentation, document.graph.cell(step.cell));
    let (result, mut label) = (document.show(step.cell), step.label.to_string());
    let mut sides: Vec<Math> = (!cell.symbol.is_empty()).then_some(Math::Symbol(cell.symbol)).into_iter().collect();
    if let (Definition::Formula(node), false) = (cell.definition, sides.is_empty()) {
        if let Some((symbolic, conditions)) = Typesetter::symbolic(graph, notation, node) {
            conditions
                .iter()
                .for_each(|condition| label = format!("{label} ({})", condition.to_string().replace('_', "")));
            sides.push(symbolic);
        }
        sides.extend(Typesetter::substituted(graph, notation, node));
    }
    sides.retain(|side| side.to_string() != result);
    sides.dedup();
    flow.need(70.0);
    flow.paragraph(&label, Face::Regular, NAVY);
    let result = if sides.is_empty() { result } else { format!("\u{a0}=\u{a0}{result}") };
    flow.equation(Math::row(sides.into_iter().flat_map(|side| [Math::Operator("="), side]).skip(1)), &result);
}

fn table(flow: &mut Flow, document: &Document, table: &Table) {
    let presentation = &document.presentation;
    let (mut header, mut rows) = (Vec::new(), vec![Vec::<Entry>::new(); table.rows]);
    for column in table.columns.iter().filter(|column| !column.working) {
        let (unit, right) = (presentation.label(presentation.unit_of(column.quantity)), column.quantity.is_numeric());
        header.push((format!("{} [{unit}]", column.label).trim_end_matches(" []").into(), right));
        let digits = Presentation::digits(
            &column.cells.iter().flatten().map(|cell| document.shown_number(*cell)).collect::<Vec<_>>(),
            column.quantity,
        );
        for (row, cell) in rows.iter_mut().zip(&column.cells) {
            row.push((
                cell.map(|cell| presentation.bare(document.graph.value(cell), column.quantity, digits))
                    .unwrap_or_default(),
                right,
            ));
        }
    }
    flow.heading(table.title, 9.0);
    flow.table(&header, &rows);
}
