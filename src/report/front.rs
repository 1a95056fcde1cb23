//! The cover, the contents, and the head and foot of every page.

use super::{
    canvas::{self, Canvas, Mark},
    colours::{GREY, NAVY, RULE},
    field::{Align, Field},
    flow::{BODY, Entry, Flow, Level},
    fonts::Style,
    grid::Grid,
    pages::{MARGIN, Page, Piece, Place, height_of, paginate},
    verdict,
};
use crate::{document::Document, language::name_key};

const FEWEST_PAGES: usize = 8;

/// The cover and the contents. `pages` holds the page of each entry, counted from the first of the body.
pub fn pages(document: &Document, entries: &[Entry], pages: &[usize]) -> Vec<Page> {
    let mut flow = Flow::new(document);
    cover(&mut flow);
    let mut front = paginate(flow.pieces, flow.paper);
    let set = |levels: &[Level], offset: usize| {
        let mut flow = Flow::new(document);
        contents(
            &mut flow,
            levels,
            entries.iter().zip(pages).map(|(entry, page)| (entry, page + offset + 1)).collect(),
        );
        paginate(flow.pieces, flow.paper)
    };
    // The contents are set twice, because their own length moves the pages that they list.
    let choices: [(&[Level], usize); 3] = [
        (&[Level::Chapter, Level::Section, Level::Caption], 1),
        (&[Level::Chapter, Level::Section], 1),
        (&[Level::Chapter], usize::MAX),
    ];
    let lengths = choices.into_iter().map(|(levels, most)| (levels, set(levels, 0).len(), most));
    // A short report needs none.
    if pages.iter().any(|page| *page >= FEWEST_PAGES)
        && let Some((levels, length, _)) = lengths.into_iter().find(|(_, length, most)| length <= most)
    {
        front.extend(set(levels, front.len() + length));
    }
    front
}

fn contents(flow: &mut Flow, levels: &[Level], entries: Vec<(&Entry, usize)>) {
    flow.title(flow.text("contents"), Place::Top);
    let listed = entries.into_iter().filter(|(entry, _)| levels.contains(&entry.level));
    let (captions, headings): (Vec<_>, Vec<_>) = listed.partition(|(entry, _)| entry.level == Level::Caption);
    for (index, (entry, page)) in headings.iter().enumerate() {
        line(flow, entry, *page, levels.len() > 1);
        if entry.level == Level::Chapter && headings.get(index + 1).is_some_and(|next| next.0.level == Level::Section) {
            flow.keep();
        }
    }
    if !captions.is_empty() {
        flow.space(16.0);
        flow.lead(flow.text("tables_and_figures"), Style::new(11.0).bold().coloured(NAVY));
    }
    captions.iter().for_each(|(entry, page)| line(flow, entry, *page, false));
}

/// A line of the contents, which is a link.
fn line(flow: &mut Flow, entry: &Entry, page: usize, has_sections: bool) {
    let (style, left, hang) = match entry.level {
        Level::Chapter => (if has_sections { BODY.bold() } else { BODY }, 0.0, 22.0),
        Level::Section => (Style::new(8.8), 22.0, 52.0),
        Level::Caption => (Style::new(8.8), 0.0, 56.0),
    };
    let (mut canvas, mut y, mut end, width) = (Canvas::default(), 0.0, hang, flow.width());
    canvas.text((left, style.size), &entry.number, style.fitted(&entry.number, hang - left - 3.0));
    for line in style.wrap(&style.abridge(&entry.title, 8.0 * width), width - hang - 36.0) {
        canvas.text((hang, y + style.size), &line, style);
        (y, end) = (y + style.leading(), hang + style.width(&line) + 5.0);
    }
    let height = y.max(style.leading());
    let baseline = height - style.leading() + style.size;
    canvas.dashed(&[(width - 22.0, baseline), (end, baseline)], GREY, 0.6, &[0.6, 2.6]);
    canvas.right((width, baseline), &page.to_string(), style);
    canvas.link((0.0, 0.0), (width, height), &entry.number);
    flow.space(if entry.level == Level::Chapter { 4.5 } else { 0.0 });
    flow.place(canvas, height);
}

fn cover(flow: &mut Flow) {
    let (document, project) = (flow.document, &flow.document.project);
    let date = |date: Option<_>| date.map(|date| document.presentation.language.date(date)).unwrap_or_default();
    let mut band = Canvas::default();
    if let Some(logo) = &project.logo {
        let size = canvas::fitted(logo, (210.0, 74.0));
        band.picture((0.0, 84.0 - size.1), size, logo);
    }
    if let Some(logo) = &project.client_logo {
        let size = canvas::fitted(logo, (170.0, 60.0));
        band.picture((flow.width() - size.0, 84.0 - size.1), size, logo);
    }
    let firm = Style::new(10.5).bold().coloured(NAVY);
    band.text((0.0, 96.0), &firm.abridge(&project.firm, flow.width()), firm);
    band.rectangle((0.0, 100.0), (flow.width(), 4.0), NAVY);
    flow.place(band, 124.0);
    let edition = if project.summary_only { format!(" · {}", flow.text("client_edition")) } else { String::new() };
    flow.paragraph(&format!("{}{edition}", flow.text("report")).to_uppercase(), Style::new(13.0).coloured(GREY));
    let size = if project.name.chars().count() > 90 { 17.0 } else { 24.0 };
    flow.paragraph(&project.name, Style::new(size).bold().coloured(NAVY));
    flow.space(26.0);

    let facts = [
        ("client", &project.client),
        ("location", &project.location),
        ("number", &project.number),
        ("document_number", &project.document_number),
        ("revision", &project.revision),
        ("date", &date(project.date)),
    ];
    let given = facts.iter().filter(|(_, value)| !value.is_empty());
    let rows = given.map(|(key, value)| vec![Field::new(flow.text(key)).coloured(GREY), Field::new(*value).bold()]);
    let mut grid = Grid::titled(flow, &[("", Align::Left); 2], rows.collect());
    grid.size = 10.5;
    grid.place(flow, None);
    flow.space(20.0);
    verdict::banner(flow);

    // The revisions stand on the signature boxes, as in a drawing's title block.
    let mut foot = Flow::new(document);
    let rows = project
        .revisions
        .iter()
        .map(|issue| [&issue.revision, &date(issue.date), &issue.description].map(Field::new).into());
    let heads = [("revision", Align::Centre), ("date", Align::Centre), ("description", Align::Left)];
    Grid::titled(&foot, &heads, rows.collect()).place(&mut foot, None);
    signatures(&mut foot);
    let spare = flow.paper.height() - height_of(&flow.pieces) - height_of(&foot.pieces);
    flow.space((spare - 1.0).max(14.0));
    let mut pieces = foot.pieces.into_iter();
    pieces.next().into_iter().for_each(|first| flow.push(first));
    flow.pieces.extend(pieces);
}

/// Whether a signer is the holder of a licence, with or without a title such as "Ing.".
fn is_named(signer: &str, holder: &str) -> bool {
    let words = |name: &str| name.split_whitespace().map(name_key).collect::<Vec<_>>();
    let (signer, holder) = (words(signer), words(holder));
    signer == holder || signer.len().min(holder.len()) > 1 && (signer.ends_with(&holder) || holder.ends_with(&signer))
}

fn signatures(flow: &mut Flow) {
    let project = &flow.document.project;
    let (mut canvas, width, small) = (Canvas::default(), flow.width() / 3.0, Style::new(7.5).coloured(GREY));
    let people = [
        ("prepared_by", &project.prepared_by),
        ("checked_by", &project.checked_by),
        ("approved_by", &project.approved_by),
    ]
    .map(|(key, name)| {
        let licence = project.licences.iter().find(|(holder, _)| !name.is_empty() && is_named(name, holder));
        let licence = licence.map(|(_, number)| flow.text_with("licence", &[("number", number)]));
        let texts = [name].into_iter().chain(&licence);
        (key, texts.flat_map(|text| BODY.wrap(&BODY.abridge(text, 8.0 * width), width - 16.0)).collect::<Vec<_>>())
    });
    let height = 76.0 + people.iter().map(|(_, lines)| lines.len()).fold(1, usize::max) as f32 * BODY.leading();
    for (index, (key, lines)) in people.iter().enumerate() {
        let x = index as f32 * width;
        canvas.outline((x, 0.0), (width, height), NAVY, 0.6);
        canvas.text((x + 8.0, 14.0), flow.text(key), small.bold());
        for (row, line) in lines.iter().enumerate() {
            canvas.text((x + 8.0, 28.0 + row as f32 * BODY.leading()), line, BODY);
        }
        canvas.marks.push(Mark::Signature { at: (x + 4.0, height - 56.0), size: (width - 8.0, 38.0), name: key });
        canvas.rule((x + 8.0, height - 17.0), width - 16.0, RULE, 0.5);
        canvas.text((x + 8.0, height - 7.0), flow.text("signature"), small);
    }
    flow.push(Piece { canvas, height: height + 0.5, place: Place::Foot, ..Piece::default() });
}

/// Small text on up to two lines that end on the baseline `y`.
fn running(canvas: &mut Canvas, (x, y): (f32, f32), width: f32, text: &str, align: Align) {
    let style = Style::new(7.5).coloured(GREY);
    let style = if style.width(text) > 1.8 * width { style.scaled(0.87) } else { style };
    let lines = style.wrap(&style.abridge(text, 2.7 * width), width);
    for (row, line) in lines.iter().take(3).rev().enumerate() {
        let at = (x, y - row as f32 * style.size * 1.15);
        if align == Align::Left { canvas.text(at, line, style) } else { canvas.right(at, line, style) }
    }
}

/// Marks every page with its project, revision, number and input.
pub fn frame(flow: &Flow, pages: &mut [Page]) {
    let (project, style) = (&flow.document.project, Style::new(7.5).coloured(GREY));
    let hash: String = flow.document.input_hash.chars().take(8).collect();
    let revision =
        format!("{} {}", flow.text("revision"), if project.revision.is_empty() { "—" } else { &project.revision });
    let number = [&project.document_number, &project.number].into_iter().find(|number| !number.is_empty());
    let identity = number.map_or(revision.clone(), |number| format!("{number} · {revision}"));
    let issuer = if project.firm.is_empty() { flow.text("report") } else { &project.firm };
    let count = pages.len().to_string();
    for (index, page) in pages.iter_mut().enumerate() {
        let (canvas, width, foot) = (&mut page.canvas, page.paper.width(), page.paper.0.1 - 34.0);
        let mut left = MARGIN;
        if let Some(logo) = project.logo.as_ref().filter(|_| index > 0) {
            let size = canvas::fitted(logo, (64.0, 20.0));
            canvas.picture((left, 47.0 - size.1), size, logo);
            left += size.0 + 8.0;
        }
        let for_identity = style.width(&identity).min(150.0);
        running(canvas, (left, 45.0), MARGIN + width - left - for_identity - 14.0, &project.name, Align::Left);
        running(canvas, (MARGIN + width, 45.0), for_identity, &identity, Align::Right);
        canvas.rule((MARGIN, 51.0), width, RULE, 0.5);
        canvas.rule((MARGIN, foot - 11.0), width, RULE, 0.5);
        canvas.text((MARGIN, foot), &style.abridge(issuer, width / 3.0), style);
        canvas.centred((MARGIN + width / 2.0, foot), &flow.text_with("fingerprint", &[("hash", &hash)]), style);
        let number = flow.text_with("page", &[("page", &(index + 1).to_string()), ("pages", &count)]);
        canvas.right((MARGIN + width, foot), &number, style);
    }
}
