//! What the terminal shows. Colour is dropped when the output is not a terminal, or NO_COLOR is set.

use std::{
    cell::{OnceCell, RefCell},
    fmt::Write as _,
    io::Write as _,
    path::Path,
    time::{Duration, Instant},
};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};

use super::TEXTS;
use crate::{
    document::{Changes, Chapter, Document, Finding, Reservation, Tally, Verdict},
    dossier::Project,
    language::Language,
};

const PASSED: Style = AnsiColor::Green.on_default();
const RESERVED: Style = AnsiColor::Yellow.on_default().bold();
pub const FAILED: Style = AnsiColor::Red.on_default().bold();
const TITLE: Style = Style::new().bold();

// A closed pipe is the reader's choice, not a failure, so errors of writing are dropped.

pub fn print(text: &str) {
    let _ = anstream::stdout().write_all(text.as_bytes());
}

/// For what a program will read, byte for byte.
pub fn print_plain(bytes: &[u8]) {
    let _ = std::io::stdout().write_all(bytes);
}

pub fn complain(messages: &[String]) {
    let _ = anstream::stderr()
        .write_all(messages.iter().map(|message| one_line(message) + "\n").collect::<String>().as_bytes());
}

/// A user's text, with nothing in it that could steer the terminal.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The reader's notes and the warnings that apply.
pub fn warn(project: &Project) {
    let word = TEXTS.get(project.language(), "warning");
    complain(&project.notes);
    complain(&project.warnings().iter().map(|text| format!("{word}, {text}")).collect::<Vec<_>>());
}

/// The open reservations as diagnostics, for when standard output is a program's.
pub fn warn_of_reservations(project: &Project) {
    let (document, word) = (&project.document, TEXTS.get(project.language(), "reservation"));
    for chapter in &document.chapters {
        let line = |one: &Reservation| format!("{word}, {}: {}", chapter.tag, named(chapter, one));
        complain(&document.open(chapter).map(line).collect::<Vec<_>>());
    }
}

/// A reservation after its place, or after its key if that is what accepts it.
fn named(chapter: &Chapter, reservation: &Reservation) -> String {
    let Reservation { key, text, place, .. } = reservation;
    one_line(&match place {
        Some(place) if chapter.handle(reservation) == key => format!("{place} ({key}): {text}"),
        _ => format!("{}: {text}", place.as_ref().unwrap_or(key)),
    })
}

/// The colour of a verdict. It is green only when every check is met.
pub fn style_of(tally: Tally) -> Style {
    match tally.verdict() {
        Verdict::Failed => FAILED,
        Verdict::Reserved => RESERVED,
        Verdict::Met if tally.is_all_met() => PASSED,
        Verdict::Met => Style::new(),
    }
}

/// Each sheet's main results, checks and reservations, then the verdict.
pub fn summary(project: &Project) -> String {
    let (document, mut text) = (&project.document, String::new());
    for chapter in &document.chapters {
        let lines = lines_of(document, chapter);
        if !lines.is_empty() {
            let _ = writeln!(text, "{TITLE}{} · {}{TITLE:#}", one_line(&chapter.tag), chapter.title);
            text.extend(lines.iter().map(|line| format!("  {line}\n")));
        }
    }
    text + &verdict(document)
}

fn lines_of(document: &Document, chapter: &Chapter) -> Vec<String> {
    let word = |key| TEXTS.get(document.presentation.language, key);
    let marked = |style: Style, key, line: String| format!("{style}[{}]{style:#} {line}", word(key));
    let results =
        chapter.highlights.iter().map(|step| format!("{}: {}", step.label, one_line(&document.show(step.cell))));
    let checks = document.told(chapter).map(|check| {
        let (style, key) = match document.finding(check) {
            Finding::Passed => (PASSED, "passed"),
            Finding::NotVerified => (RESERVED, "not_verified"),
            Finding::Failed => (FAILED, "failed"),
        };
        let (value, limit) = (document.show(check.value), document.show(check.limit));
        marked(style, key, format!("{}: {value} {} {limit}", check.label, check.relation.symbol()))
    });
    let open = document.open(chapter).map(|one| marked(RESERVED, "open", named(chapter, one)));
    let accepted = document.accepted(chapter).map(|(one, reason)| {
        marked(Style::new(), "accepted", format!("{} {}: {}", named(chapter, one), word("reason"), one_line(reason)))
    });
    results.chain(checks).chain(open).chain(accepted).collect()
}

/// The closing line, and how to accept a reservation. A project with nothing to count has neither.
fn verdict(document: &Document) -> String {
    let (tally, language) = (document.tally(), document.presentation.language);
    let total = tally.checks().to_string();
    let counts = [
        ("not_met", tally.failed),
        ("reserved", tally.open),
        (if tally.open > 0 { "none_fails" } else { "met" }, if tally.failed == 0 { tally.passed } else { 0 }),
        ("not_verified_count", tally.not_verified),
        ("accepted_count", tally.accepted),
    ];
    let said = |(key, count): (&str, usize)| {
        (count > 0).then(|| TEXTS.with(language, key, &[("count", &count.to_string()), ("total", &total)]))
    };
    let (line, style) = (counts.into_iter().filter_map(said).collect::<Vec<_>>().join(" "), style_of(tally));
    let mut text = if line.is_empty() { line } else { format!("{style}{line}{style:#}\n") };
    let first = document.chapters.iter().find_map(|chapter| Some((chapter, document.open(chapter).next()?)));
    if let Some((chapter, reservation)) = first {
        let example = [("tag", &*chapter.tag), ("handle", chapter.handle(reservation))];
        let _ = writeln!(text, "{}", one_line(&TEXTS.with(language, "how_to_accept", &example)));
    }
    text
}

/// The differences between two revisions, by sheet.
pub fn changes(changes: &Changes, language: Language) -> String {
    let mut text = String::new();
    for sheet in changes.rows.chunk_by(|a, b| a.tag == b.tag) {
        let tag = if sheet[0].tag.is_empty() { TEXTS.get(language, "project") } else { &sheet[0].tag };
        let _ = writeln!(text, "{TITLE}{}{TITLE:#}", one_line(tag));
        for change in sheet {
            let sides: Vec<&str> =
                [&*change.before, &change.after].into_iter().filter(|side| !side.is_empty()).collect();
            let remark = if change.remark.is_empty() { String::new() } else { format!(" ({})", change.remark) };
            let _ = writeln!(text, "  {}", one_line(&format!("{}: {}{remark}", change.subject, sides.join(" → "))));
        }
    }
    if text.is_empty() { format!("{}\n", TEXTS.get(language, "no_changes")) } else { text }
}

/// Rows with their columns aligned. Only the last may be coloured.
pub fn columns<const N: usize>(rows: Vec<[String; N]>) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line =
        |row: &[String; N]| row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>();
    rows.iter().map(|row| line(row).trim_end().to_string() + "\n").collect()
}

/// A bar on standard error, which shows only on a terminal.
pub fn progress_bar(title: &'static str, length: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{msg} [{bar:30}] {pos}/{len}").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length as u64).with_style(style.progress_chars("=> ")).with_message(title)
}

/// Shows the progress of any search that takes over a second.
pub fn search_bar(language: Language) -> impl Fn(usize, usize) {
    let (start, bar) = (OnceCell::new(), RefCell::new(None));
    move |done, total| {
        if done == total {
            bar.take().iter().for_each(ProgressBar::finish_and_clear);
        } else if start.get_or_init(Instant::now).elapsed() > Duration::from_secs(1) {
            let new = || progress_bar(TEXTS.get(language, "searching"), total);
            bar.borrow_mut().get_or_insert_with(new).set_position(done as u64);
        }
    }
}

/// The line that says where something was written.
pub fn written(language: Language, path: &Path) -> String {
    TEXTS.with(language, "written", &[("path", &path.display().to_string())]) + "\n"
}
