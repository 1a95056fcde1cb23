//! What the page shows of a calculated project. Its words are the report's, in the project's language.

use serde_json::{Value, json};

use crate::{
    document::{Changes, Chapter, Document, Finding, Tally, Verdict},
    dossier::Project,
    language::Language,
    report,
};

/// No one reads more changes than this on a screen.
const MOST_CHANGES: usize = 400;

/// It is `met` only where the report's cover has its tick.
fn standing(tally: Tally) -> &'static str {
    if tally.verdict() == Verdict::Met && !tally.is_all_met() { "plain" } else { tally.verdict().code() }
}

/// The cover's verdict.
pub fn of_tally(language: Language, tally: Tally) -> Value {
    let (headline, counts) = report::wording(language, tally).unzip();
    json!({ "standing": standing(tally), "headline": headline, "counts": counts })
}

pub fn of(project: &Project, changes: Option<&Changes>, notices: Vec<String>) -> Value {
    let document = &project.document;
    json!({
        "name": document.project.name,
        "design": of_tally(project.language(), document.tally()),
        "chapters": Vec::from_iter(document.chapters.iter().map(|one| chapter(document, one))),
        "changes": changes.map(of_changes),
        "notes": Vec::from_iter(project.notes.iter().chain(&notices)),
    })
}

fn chapter(document: &Document, chapter: &Chapter) -> Value {
    let checks = document.told(chapter).map(|check| {
        let (standing, relation) = match document.finding(check) {
            Finding::Passed => ("met", check.relation),
            Finding::NotVerified => ("reserved", check.relation),
            Finding::Failed => ("failed", check.relation.negated()),
        };
        let figures = format!("{} {} {}", document.show(check.value), relation.symbol(), document.show(check.limit));
        json!({ "label": check.label, "figures": figures, "standing": standing })
    });
    let open = document
        .open(chapter)
        .map(|one| json!({ "text": one.text, "place": one.place, "handle": chapter.handle(one) }));
    json!({
        "tag": chapter.tag,
        "title": chapter.title,
        "description": chapter.description,
        "standing": standing(document.tally_of(chapter)),
        "results": Vec::from_iter(chapter.highlights.iter().map(|step| json!([step.label, document.show(step.cell)]))),
        "checks": Vec::from_iter(checks),
        "reservations": Vec::from_iter(open),
        "warnings": Vec::from_iter(document.warnings(chapter)),
    })
}

/// A check that turned comes before the figures that turned it.
pub fn of_changes(changes: &Changes) -> Value {
    let (findings, figures): (Vec<_>, Vec<_>) = changes.rows.iter().partition(|change| change.is_finding);
    let rows = findings
        .into_iter()
        .chain(figures)
        .take(MOST_CHANGES)
        .map(|it| json!([it.tag, it.subject, it.before, it.after, it.remark]));
    json!({ "rows": Vec::from_iter(rows), "more": changes.rows.len().saturating_sub(MOST_CHANGES) })
}
