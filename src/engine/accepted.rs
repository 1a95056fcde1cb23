//! The project sheet's table of accepted reservations: the engineer's answers.

use super::{PROJECT, project::ACCEPTED};
use crate::{
    document::{Document, Reservation, split_place},
    input::Datasheet,
    language::fold,
};

/// Gives each reservation that the table names its reason. Returns a note for each row that answers nothing.
pub fn accept(document: &mut Document, project: &Datasheet) -> Vec<String> {
    let mut notes = Vec::new();
    for row in project.tables.get(ACCEPTED.key).into_iter().flatten() {
        let [tag, typed, reason] = ["tag", "reservation", "reason"].map(|key| row.text(key).trim());
        let mut answers_one = false;
        for at in chapters_meant(document, tag, typed) {
            let named = document.chapters[at].reservations.iter().filter(|one| is_named(one, typed));
            // One that does not apply today takes its reason too, since it may come to in the memoir.
            let named: Vec<_> = named.map(|one| (one.key.clone(), document.applies(one))).collect();
            for (key, applies) in named {
                answers_one |= applies;
                let reasons = document.chapters[at].reasons.entry(key);
                reasons.and_modify(|earlier| *earlier = format!("{earlier} {reason}")).or_insert_with(|| reason.into());
            }
        }
        if !answers_one {
            let key = if tag.is_empty() { "answers_no_sheet" } else { "answers_nothing" };
            let note = PROJECT.texts.with(document.presentation.language, key, &[("tag", tag), ("found", typed)]);
            notes.push(format!("{}: {note}", row.place_of("reservation").on(&project.name)));
        }
    }
    notes
}

/// The positions of the chapters that a row may be about. Without a tag it must leave no doubt, so that one row never
/// answers for many sheets.
fn chapters_meant(document: &Document, tag: &str, typed: &str) -> Vec<usize> {
    let all = || 0..document.chapters.len();
    if tag.is_empty() {
        return all().filter(|_| document.chapters.len() == 1 || !split_place(typed).0.is_empty()).collect();
    }
    let tag_of = |at: &usize| document.chapters[*at].tag.trim();
    let alike: Vec<_> = all().filter(|at| tag_of(at).to_lowercase() == tag.to_lowercase()).collect();
    if alike.len() == 1 { alike } else { all().filter(|at| tag_of(at) == tag).collect() }
}

/// Whether `typed` is a reservation's key or its cell, with or without the sheet.
fn is_named(reservation: &Reservation, typed: &str) -> bool {
    let (sheet, cell) = split_place(typed);
    let is_its_place = |place: &str| {
        let (its_sheet, its_cell) = split_place(place);
        cell.replace('$', "").trim().eq_ignore_ascii_case(its_cell)
            && (sheet.is_empty() || sheet.to_lowercase() == its_sheet.to_lowercase())
    };
    fold(typed) == fold(&reservation.key) || reservation.place.as_deref().is_some_and(is_its_place)
}

#[test]
fn a_reservation_is_named_by_its_key_or_its_cell_however_excel_leaves_it() {
    let place = Some("'L-1'!B7".into());
    let reservation = Reservation { key: "unread_B7".into(), text: String::new(), place, active: None };
    for typed in ["unread_B7", "B7", "b7", "$B$7", "'L-1'!B7", "L-1'!B7", "l-1!B7"] {
        assert!(is_named(&reservation, typed), "{typed}");
    }
    for typed in ["B70", "AB7", "'L-2'!B7", "unread", ""] {
        assert!(!is_named(&reservation, typed), "{typed}");
    }
}
