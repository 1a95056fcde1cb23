//! The verdict in print: the project's banner, and what is said of a calculation or a check.

use super::{
    TEXTS,
    canvas::Canvas,
    colours::{AMBER, CREAM, GREEN, NAVY, RED, WHITE},
    field::Field,
    flow::{BODY, Flow},
    fonts::Style,
};
use crate::{
    document::{Chapter, Check, Finding, Tally, Verdict},
    language::Language,
};

fn counted(language: Language, key: &str, count: usize, tally: Tally) -> String {
    let key = if count == 1 { format!("{key}_one") } else { key.into() };
    TEXTS.with(language, &key, &[("count", &count.to_string()), ("total", &tally.checks().to_string())])
}

/// The banner's headline, and the counts that it leaves unsaid. None if there is nothing to count.
pub fn wording(language: Language, tally: Tally) -> Option<(String, String)> {
    let with = |key, count: usize| {
        TEXTS.with(language, key, &[("count", &count.to_string()), ("total", &tally.checks().to_string())])
    };
    let mut counts = vec![
        // "2 of 2 met" would promise too much while a reservation stands.
        (if tally.open > 0 { "count_none_fails" } else { "count_met" }, tally.passed),
        ("count_not_verified", tally.not_verified),
        ("count_open", tally.open),
        ("count_accepted", tally.accepted),
    ];
    let (headline, said): (_, &[&str]) = match tally.verdict() {
        Verdict::Failed => (with("banner_not_met", tally.failed), &["count_met", "count_none_fails"]),
        Verdict::Reserved => (counted(language, "banner_reserved", tally.open, tally), &["count_open"]),
        Verdict::Met if tally.is_all_met() => (with("banner_met", tally.passed), &["count_met"]),
        Verdict::Met if tally.accepted > 0 => {
            (counted(language, "banner_accepted", tally.accepted, tally), &["count_accepted"])
        }
        Verdict::Met => return None,
    };
    counts.retain(|(key, count)| *count > 0 && !said.contains(key));
    Some((headline, counts.into_iter().map(|(key, count)| with(key, count)).collect::<Vec<_>>().join("  ·  ")))
}

/// The verdict on the whole project, as a band across the page. A failure is white on dark.
pub fn banner(flow: &mut Flow) {
    let tally = flow.document.tally();
    let Some((headline, counts)) = wording(flow.document.presentation.language, tally) else { return };
    let (mut canvas, size) = (Canvas::default(), (flow.width(), if counts.is_empty() { 26.0 } else { 38.0 }));
    let (sign, colour, fill) = match tally.verdict() {
        Verdict::Failed => (Finding::Failed, WHITE, Some(RED)),
        Verdict::Reserved => (Finding::NotVerified, AMBER, Some(CREAM)),
        Verdict::Met if tally.is_all_met() => (Finding::Passed, GREEN, None),
        Verdict::Met => (Finding::NotVerified, NAVY, None),
    };
    fill.inspect(|fill| canvas.rectangle((0.0, 0.0), size, *fill));
    if sign != Finding::Failed {
        canvas.outline((0.0, 0.0), size, colour, 0.8);
    }
    canvas.verdict((17.0, size.1 / 2.0), 5.5, sign, colour);
    canvas.text((32.0, 16.6), &headline, Style::new(10.5).bold().coloured(colour).fitted(&headline, size.0 - 40.0));
    canvas.text((32.0, 29.6), &counts, Style::new(8.5).coloured(colour).fitted(&counts, size.0 - 40.0));
    flow.place(canvas, size.1);
    flow.space(8.0);
}

/// A check's verdict, for a table.
pub fn of_check(flow: &Flow, check: &Check) -> Field {
    let finding = flow.document.finding(check);
    let key = match finding {
        Finding::Passed => "pass",
        Finding::NotVerified => "not_verified",
        Finding::Failed => "fail",
    };
    Field::verdict(flow.text(key), finding)
}

/// A calculation's verdict, for a table. It is empty if there is nothing to judge.
pub fn of_chapter(flow: &Flow, chapter: &Chapter) -> Field {
    let tally = flow.document.tally_of(chapter);
    match tally.verdict() {
        Verdict::Failed => Field::verdict(flow.text("fail"), Finding::Failed),
        Verdict::Reserved => Field::verdict(flow.text("reserved"), Finding::NotVerified),
        Verdict::Met if tally.is_all_met() => Field::verdict(flow.text("pass"), Finding::Passed),
        Verdict::Met if tally.accepted > 0 => Field::new(flow.text("accepted")).bold().coloured(NAVY),
        Verdict::Met => Field::new(""),
    }
}

/// The sentences that give a chapter's verdict.
pub fn conclude(flow: &mut Flow, chapter: &Chapter) {
    let (document, tally) = (flow.document, flow.document.tally_of(chapter));
    let listed = |finding| {
        let checks = chapter.checks.iter().filter(|check| document.finding(check) == finding);
        checks.map(|check| check.label).collect::<Vec<_>>().join("; ")
    };
    if tally.failed > 0 {
        flow.paragraph(&flow.text_with("not_met", &[("checks", &listed(Finding::Failed))]), BODY.bold().coloured(RED));
    } else if tally.is_all_met() {
        flow.paragraph(&counted(flow.document.presentation.language, "all_met", tally.passed, tally), BODY);
    }
    if tally.open > 0 {
        flow.paragraph(
            &counted(flow.document.presentation.language, "still_open", tally.open, tally),
            BODY.bold().coloured(AMBER),
        );
    }
    if tally.not_verified > 0 {
        flow.paragraph(&flow.text_with("left_unverified", &[("checks", &listed(Finding::NotVerified))]), BODY);
    }
    if tally.accepted > 0 {
        flow.paragraph(&counted(flow.document.presentation.language, "were_accepted", tally.accepted, tally), BODY);
    }
}
