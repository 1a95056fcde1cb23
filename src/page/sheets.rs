//! A workbook as it was read: what each cell was taken for, and what could be taught.

use serde_json::{Value, json};

use crate::{
    engine::{Account, SheetAccount},
    forms,
    input::{MAP, Place, Use},
    language::Language,
};

/// A browser is slow to lay out more cells than this.
const MOST_CELLS: usize = 6000;

/// The names of its sheets, and the cells of the one that is `wanted`, or else of the first calculation.
pub fn of(account: &Account, wanted: &str) -> Value {
    let first = || account.sheets.iter().find(|sheet| sheet.form.key != "project").or(account.sheets.first());
    let shown = account.sheets.iter().find(|sheet| sheet.name == wanted).or_else(first);
    json!({
        "names": Vec::from_iter(account.sheets.iter().map(|sheet| &sheet.name)),
        "unread": account.unread,
        "shown": shown.map(|shown| sheet(shown, account.language)),
    })
}

fn sheet(sheet: &SheetAccount, language: Language) -> Value {
    let cells = sheet.cells.iter().take(MOST_CELLS).map(|(place, text, meaning, taken_for)| {
        let sort = match taken_for {
            Use::Input(..) | Use::Own => "input",
            Use::Compared(..) => "compared",
            Use::Title => "title",
            Use::Label | Use::Unit => "label",
            Use::Note | Use::Ignored => "note",
            Use::Other => "other",
            Use::Reserved | Use::Free | Use::Held => "doubt",
        };
        let subject = matches!(taken_for, Use::Label).then(|| forms::subject(sheet, text, *place, language));
        json!({ "at": place.to_string(), "text": text, "meaning": meaning, "sort": sort, "subject": subject })
    });
    let question = |(label, place, candidates): &(String, Place, Vec<String>)| {
        let (about, found) = forms::subject(sheet, label, *place, language);
        json!({ "at": place.to_string(), "label": label, "about": about, "found": found, "candidates": candidates })
    };
    json!({
        "name": sheet.name,
        "kind": sheet.form.label(language, sheet.form.key),
        "cells": Vec::from_iter(cells),
        "more": sheet.cells.len().saturating_sub(MOST_CELLS),
        "questions": Vec::from_iter(sheet.questions.iter().filter(|(label, ..)| !label.is_empty()).map(question)),
        "meanings": sheet.form.meanings(language),
        "ignore": MAP.label(language, "ignore"),
    })
}
