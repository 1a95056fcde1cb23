//! What the terminal shows. Colour is dropped when the output is not a terminal, or NO_COLOR is set.

use std::{
    fmt::Write as _,
    io::Write as _,
    sync::Mutex,
    time::{Duration, Instant},
};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};

use super::TEXTS;
use crate::{calculations, document::Changes, dossier::Project, language::Language};

pub const PASSED: Style = AnsiColor::Green.on_default();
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

/// Each sheet's main results and failed checks, then the verdict.
pub fn summary(project: &Project) -> String {
    let (document, language, mut text) = (&project.document, project.language(), String::new());
    for chapter in
        document.chapters.iter().filter(|chapter| !chapter.highlights.is_empty() || !chapter.checks.is_empty())
    {
        let _ = writeln!(text, "{TITLE}{} · {}{TITLE:#}", one_line(&chapter.tag), chapter.title);
        for step in &chapter.highlights {
            let _ = writeln!(text, "  {}: {}", step.label, one_line(&document.show(step.cell)));
        }
        for check in &chapter.checks {
            let (style, verdict) = if document.passed(check) { (PASSED, "passed") } else { (FAILED, "failed") };
            let (value, relation, limit) =
                (document.show(check.value), check.relation.symbol(), document.show(check.limit));
            let _ = writeln!(
                text,
                "  {style}[{}]{style:#} {}: {value} {relation} {limit}",
                TEXTS.get(language, verdict),
                check.label
            );
        }
    }
    let total: usize = document.chapters.iter().map(|chapter| chapter.checks.len()).sum();
    if total > 0 {
        let (style, key) = if project.passed() { (PASSED, "all_met") } else { (FAILED, "not_met") };
        let counts = [("count", &*project.failed_checks().to_string()), ("total", &*total.to_string())];
        let _ = writeln!(text, "{style}{}{style:#}", TEXTS.with(language, key, &counts));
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
pub fn show_searches(language: Language) {
    let search: Mutex<Option<(Instant, Option<ProgressBar>)>> = Mutex::default();
    calculations::watch_searches(Box::new(move |done, total| {
        let Ok(mut search) = search.lock() else { return };
        let (start, bar) = search.get_or_insert_with(|| (Instant::now(), None));
        if done == total {
            bar.iter().for_each(ProgressBar::finish_and_clear);
            *search = None;
        } else if start.elapsed() > Duration::from_secs(1) {
            bar.get_or_insert_with(|| progress_bar(TEXTS.get(language, "searching"), total)).set_position(done as u64);
        }
    }));
}
