//! Reservations, open and accepted: all of them in their chapter, and the first few in the summary.

use super::{
    colours::{AMBER, GREY},
    field::{Align, Field},
    flow::{Flow, numbered},
    grid::Grid,
};
use crate::document::{Chapter, Document, Reservation};

/// A chapter's open reservations, or else its accepted ones, each with its reason if it has one.
fn listed<'d>(document: &'d Document, chapter: &'d Chapter, are_open: bool) -> Vec<(&'d Reservation, &'d str)> {
    if are_open { document.open(chapter).map(|one| (one, "")).collect() } else { document.accepted(chapter).collect() }
}

/// Its text, unless that may quote a cost that the client is not to see.
fn told<'d>(document: &Document, chapter: &Chapter, one: &'d Reservation) -> &'d str {
    let is_internal = chapter.is_commercial && document.hides_markups();
    if is_internal { super::TEXTS.get(document.presentation.language, "internal_reservation") } else { &one.text }
}

/// A chapter's section of reservations, which says how to accept them.
pub fn section(flow: &mut Flow, chapter: &Chapter) {
    let document = flow.document;
    flow.heading(flow.text("reservations"));
    for (title, are_open) in [("open_reservations", true), ("accepted_reservations", false)] {
        let reservations = listed(document, chapter, are_open);
        let Some((first, _)) = reservations.first() else { continue };
        let row = |(one, reason): &(&Reservation, &str)| {
            let handle = chapter.handle(one);
            let cell = one.place.as_deref().map(|place| chapter.cell(place)).filter(|cell| *cell != handle);
            let handle = Field::new(cell.map_or(handle.into(), |cell| format!("{handle} ({cell})"))).bold();
            vec![
                if are_open { handle.coloured(AMBER) } else { handle },
                Field::new(told(document, chapter, one)),
                Field::new(*reason),
            ]
        };
        let heads = ["handle", "reservation", "reason"].map(|key| (key, Align::Left));
        let caption = flow.table_caption(flow.text(title));
        let example = [("tag", &*chapter.tag), ("handle", chapter.handle(first))];
        let note = if are_open { flow.text_with("how_to_accept", &example) } else { String::new() };
        Grid::titled(flow, &heads, reservations.iter().map(row).collect()).place_with_note(flow, Some(&caption), &note);
    }
}

/// The summary's tables: no more than `most` of each calculation, and how many more its chapter has.
pub fn summary(flow: &mut Flow, most: usize, size: f32) {
    let document = flow.document;
    for (title, are_open) in [("to_answer", true), ("accepted_reservations", false)] {
        let mut rows = Vec::new();
        for (number, chapter) in numbered(document) {
            let reservations = listed(document, chapter, are_open);
            // A line that counts one more takes the room of that one.
            let shown = if reservations.len() <= most + 1 { reservations.len() } else { most };
            let row = |cell: &str, text, reason: &str| {
                vec![Field::link(&chapter.tag, number), Field::new(cell), text, Field::new(reason)]
            };
            for (one, reason) in &reservations[..shown] {
                let cell = one.place.as_deref().map_or("", |place| chapter.cell(place));
                rows.push(row(cell, Field::new(told(document, chapter, one)), reason));
            }
            if shown < reservations.len() {
                let counts = [("count", &*(reservations.len() - shown).to_string()), ("chapter", &*number.to_string())];
                let more = flow.text_with(if shown == 0 { "all_in_chapter" } else { "more_in_chapter" }, &counts);
                rows.push(row("", Field::new(more).coloured(GREY), ""));
            }
        }
        let mut grid =
            Grid::titled(flow, &["tag", "cell", "reservation", "reason"].map(|key| (key, Align::Left)), rows);
        grid.size = size.min(8.0);
        flow.heading(flow.text(title));
        grid.place(flow, None);
    }
}

/// What the closing table of checks must not be read without.
pub fn reminder(flow: &Flow) -> String {
    let document = flow.document;
    let reserved = document.chapters.iter().filter(|chapter| document.open(chapter).next().is_some());
    let tags = reserved.map(|chapter| &*chapter.tag).collect::<Vec<_>>().join(", ");
    if tags.is_empty() { tags } else { flow.text_with("subject_to", &[("tags", &tags)]) }
}
