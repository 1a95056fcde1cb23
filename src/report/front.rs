//! The cover, the contents, and the head and foot of every page.

use super::{
    canvas::{Canvas, GREY, NAVY, RED, RULE},
    flow::{BODY, Entry, Flow, MARGIN},
    fonts::Style,
    table::{Field, Grid},
};
use crate::document::Document;

/// The cover and the contents of a body that starts after `offset` pages.
pub fn pages<'a>(document: &'a Document, entries: &[Entry], offset: usize) -> Flow<'a> {
    let mut flow = Flow::new(document);
    cover(&mut flow);
    flow.title(flow.text("contents"));
    for entry in entries {
        let title = BODY.abridge(&entry.title, 3.0 * flow.width);
        let (mut canvas, mut y, mut end) = (Canvas::default(), 2.0, 0.0);
        for line in BODY.wrap(&title, flow.width - 40.0) {
            y += BODY.leading();
            canvas.text((0.0, y), &line, BODY);
            end = BODY.width(&line) + 5.0;
        }
        canvas.rule((end, y), flow.width - 24.0 - end, RULE, 0.4);
        canvas.right((flow.width, y), &(entry.page + offset + 1).to_string(), BODY);
        flow.place(canvas, y + 3.0);
    }
    flow
}

fn cover(flow: &mut Flow) {
    let (document, project) = (flow.document, &flow.document.project);
    let date = |date: Option<_>| date.map(|date| document.presentation.language.date(date)).unwrap_or_default();
    let mut band = Canvas::default();
    band.rectangle((0.0, 70.0), (flow.width, 4.0), NAVY);
    flow.place(band, 92.0);
    flow.paragraph(&flow.text("report").to_uppercase(), Style::new(13.0).coloured(GREY));
    flow.paragraph(&project.name, Style::new(24.0).bold().coloured(NAVY));
    flow.skip(24.0);

    let facts = [
        ("client", &project.client),
        ("location", &project.location),
        ("number", &project.number),
        ("revision", &project.revision),
        ("date", &date(project.date)),
    ];
    let given = facts.iter().filter(|(_, value)| !value.is_empty());
    let rows = given.map(|(key, value)| vec![Field::new(flow.text(key)).coloured(GREY), Field::new(*value).bold()]);
    Grid { size: 10.5, ..Grid::new(Vec::new(), rows.collect()) }.place(flow, "");
    flow.skip(16.0);

    let checks = document.chapters.iter().flat_map(|chapter| &chapter.checks);
    let failed = checks.filter(|check| !document.passed(check)).count();
    if failed > 0 {
        let (mut stamp, text) = (Canvas::default(), flow.text_with("stamp", &[("count", &failed.to_string())]));
        stamp.outline((0.0, 0.0), (flow.width, 34.0), RED, 1.4);
        stamp.centred((flow.width / 2.0, 21.0), &text, Style::new(11.0).bold().coloured(RED));
        flow.place(stamp, 52.0);
    }

    let header = ["revision", "date", "description"].map(|key| Field::new(flow.text(key)));
    let rows = project
        .revisions
        .iter()
        .map(|issue| vec![Field::new(&issue.revision), Field::new(date(issue.date)), Field::new(&issue.description)]);
    Grid::new(header.into(), rows.collect()).place(flow, "");
    signatures(flow);
}

fn signatures(flow: &mut Flow) {
    let project = &flow.document.project;
    let (mut canvas, width, small) = (Canvas::default(), flow.width / 3.0, Style::new(7.5).coloured(GREY));
    let people = [
        ("prepared_by", &project.prepared_by),
        ("checked_by", &project.checked_by),
        ("approved_by", &project.approved_by),
    ]
    .map(|(key, name)| (key, BODY.wrap(&BODY.abridge(name, 8.0 * width), width - 16.0)));
    let height = 80.0 + people.iter().map(|(_, lines)| lines.len()).fold(1, usize::max) as f32 * BODY.leading();
    for (index, (key, lines)) in people.iter().enumerate() {
        let x = index as f32 * width;
        canvas.outline((x, 0.0), (width, height), GREY, 0.5);
        canvas.text((x + 8.0, 14.0), flow.text(key), small.bold());
        for (row, line) in lines.iter().enumerate() {
            canvas.text((x + 8.0, 28.0 + row as f32 * BODY.leading()), line, BODY);
        }
        canvas.rule((x + 8.0, height - 17.0), width - 16.0, RULE, 0.5);
        canvas.text((x + 8.0, height - 7.0), flow.text("signature"), small);
    }
    flow.skip((flow.room() - height - 10.0).max(0.0));
    flow.place(canvas, height);
}

/// Marks every page with its project, revision, number and input.
pub fn frame(flow: &mut Flow) {
    let (project, style) = (&flow.document.project, Style::new(7.5).coloured(GREY));
    let (right, foot, pages) = (MARGIN + flow.width, flow.paper.1 - 36.0, flow.pages.len());
    let hash: String = flow.document.input_hash.chars().take(8).collect();
    let revision = if project.revision.is_empty() { "—" } else { &project.revision };
    let mut common = Canvas::default();
    common.text((MARGIN, 44.0), &style.abridge(&project.name, flow.width - 130.0), style);
    common.right((right, 44.0), &style.abridge(&format!("{} {revision}", flow.text("revision")), 120.0), style);
    common.rule((MARGIN, 50.0), flow.width, RULE, 0.5);
    common.rule((MARGIN, foot - 11.0), flow.width, RULE, 0.5);
    common.text((MARGIN, foot), &flow.text_with("fingerprint", &[("hash", &hash)]), style);
    common.centred((flow.paper.0 / 2.0, foot), &style.abridge(&project.number, 200.0), style);
    for index in 0..pages {
        let number = flow.text_with("page", &[("page", &(index + 1).to_string()), ("pages", &pages.to_string())]);
        flow.pages[index].paste(&common, (0.0, 0.0), 1.0);
        flow.pages[index].right((right, foot), &number, style);
    }
}
