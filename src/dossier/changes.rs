//! The differences between two revisions, in an engineer's words and the report's units.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use serde_json::Value as Json;

use super::{
    Error, Options, Project, TEXTS,
    compare::{Difference, Subject, compare},
    earlier::bring_up_to_date,
    stored::Stored,
    teaching::or_as_stored,
};
use crate::{
    document::{Block, Change, Changes, Column, Document, Presentation},
    engine::{PROJECT, Teaching},
    formula::{CellId, Notation},
    kinds::KINDS,
    language::Language,
    units::Quantity,
};

/// A calculated column that differs in more rows than this takes one line.
const MOST_ROWS: usize = 5;

/// A workbook, or a dossier with the results that it was issued with.
pub struct Revision {
    results: Json,
    /// Gives labels and units. None if today's program refuses the stored workbook.
    project: Option<Project>,
    name: String,
}

impl Revision {
    /// Reads a workbook, or a dossier's folder, zip or report. A dossier has its own map and kind.
    pub fn open(path: &Path, options: Options, teaching: &Teaching) -> Result<Self, Error> {
        let name = std::path::absolute(path)
            .ok()
            .and_then(|path| Some(path.file_name()?.to_string_lossy().into()))
            .unwrap_or_default();
        if !Stored::is_meant(path) {
            let project = Project::open_taught(path, options, teaching, &|_, _| {})?;
            return Ok(Self { results: project.results(), project: Some(project), name });
        }
        let language = options.fallback_language();
        let stored = Stored::open(path, language)?;
        let is_touched = stored.damage().iter().any(|(_, name)| *name == super::RESULTS);
        let mut issued = stored
            .results()
            .filter(|_| !is_touched)
            .ok_or_else(|| Error::about(language, "untrusted_results", path, ""))?;
        let project = stored.recalculate(path, options).ok();
        if let Some(project) = project.as_ref().filter(|_| issued.get("verdict").is_none()) {
            bring_up_to_date(&mut issued, &project.results(), &project.file_name);
        }
        // Words in another language would all look changed.
        let translated = project.as_ref().filter(|project| Some(project.language()) != stored.language());
        Ok(Self { results: translated.map_or(issued, Project::results), project, name })
    }

    /// The options under which another revision reads like this one.
    pub fn options(&self, options: Options) -> Options {
        self.project.as_ref().map_or(options, Project::options)
    }

    /// What changed from `old` to this. None if neither can be calculated.
    pub fn since(&self, old: &Self) -> Option<(Changes, Language)> {
        let documents: Vec<_> =
            [self, old].into_iter().filter_map(|revision| Some(&revision.project.as_ref()?.document)).collect();
        let language = documents.first()?.presentation.language;
        Some((describe(&compare(&old.results, &self.results), &documents, false), language))
    }
}

impl Project {
    fn options(&self) -> Options {
        Options(crate::engine::Overrides {
            language: Some(self.language()),
            units: Some(self.document.presentation.system),
        })
    }

    /// What changed since the same workbook was last calculated.
    pub(crate) fn changes_since(&self, old: &Self) -> Changes {
        describe(&compare(&old.results(), &self.results()), &[&self.document, &old.document], false)
    }

    /// Has the report list and mark what changed since the revision at `old`.
    pub(crate) fn compare_with(&mut self, old: &Path) -> Result<(), Error> {
        let (old, results) = (Revision::open(old, self.options(), &self.teaching)?, self.results());
        let documents: Vec<_> =
            [&self.document].into_iter().chain(old.project.as_ref().map(|project| &project.document)).collect();
        let changes = describe(&compare(&old.results, &results), &documents, false);
        let issue = old.results["project"]["revision"].as_str().filter(|issue| !issue.is_empty());
        let against =
            issue.map_or(old.name.clone(), |issue| TEXTS.with(self.language(), "revision_named", &[("name", issue)]));
        self.document.changes = Some(Changes { against, ..changes });
        Ok(())
    }
}

/// The tag, table and calculated column by which lines may be merged.
type Group<'k> = (&'k str, &'k str, &'k str);

/// What a document knows of a subject.
struct Known {
    label: String,
    cell: Option<CellId>,
    quantity: Quantity,
    is_input: bool,
}

fn know(document: &Document, tag: &str, subject: Subject) -> Option<Known> {
    let chapter = document.chapters.iter().find(|chapter| chapter.tag == tag)?;
    let tables = |key| {
        chapter.blocks.iter().filter_map(move |block| {
            if let Block::Table(table) = block { (table.key == key).then_some(table) } else { None }
        })
    };
    let known =
        |label: String, cell: Option<CellId>, quantity, is_input| Some(Known { label, cell, quantity, is_input });
    let of_cell =
        |label: &str, cell, is_input| known(label.into(), Some(cell), document.graph.cell(cell).quantity, is_input);
    let is_typed =
        |column: &Column| column.cells.iter().flatten().any(|cell| document.graph.cell(*cell).typed.is_some());
    match subject {
        Subject::Input(key) => chapter
            .inputs
            .iter()
            .find(|input| input.key == key)
            .and_then(|input| of_cell(input.label, input.cell, true)),
        Subject::Result(key) => chapter.blocks.iter().find_map(|block| match block {
            Block::Step(step) if step.key == Some(key) => known(
                step.label.into(),
                Some(step.cell),
                document.graph.cell(chapter.own.value_of(step.cell)).quantity,
                false,
            ),
            _ => None,
        }),
        Subject::Check(key) => chapter
            .checks
            .iter()
            .find(|check| check.key == key)
            .and_then(|check| of_cell(check.label, check.passed, false)),
        Subject::Row { table, .. } => tables(table)
            .next()
            .and_then(|table| known(table.title.into(), None, Quantity::Text, table.columns.iter().any(is_typed))),
        Subject::Cell { table, row, column } => {
            let column = tables(table)
                .flat_map(|table| &table.columns)
                .rfind(|candidate| candidate.key == column && !candidate.working)?;
            let cell = column.cells.get(row).copied().flatten();
            let own = cell
                .and_then(|cell| chapter.own.origins.get(&cell))
                .map(|origin| document.graph.cell(origin.value).quantity);
            known(column.label.clone(), cell, own.unwrap_or(column.quantity), is_typed(column))
        }
        Subject::Sheet | Subject::Verdict | Subject::Reservation | Subject::Text(_) | Subject::Formula(_) => None,
    }
}

/// `documents` give the labels, the newer first. Unless `is_exact`, a result that would print the same is left out.
pub fn describe(differences: &[Difference], documents: &[&Document], is_exact: bool) -> Changes {
    let (presentation, mut cells) = (&documents[0].presentation, HashSet::new());
    let word = |key| TEXTS.get(presentation.language, key);
    let mut lines: Vec<(Change, Option<Group>)> = Vec::new();
    for difference @ &Difference { tag, subject, before, after } in differences {
        let find = |subject| documents.iter().find_map(|document| know(document, tag, subject));
        let known = find(subject);
        let (quantity, is_input) =
            known.as_ref().map_or((Quantity::Number, true), |known| (known.quantity, known.is_input));
        let quantity = if subject == Subject::Text("atmospheric_pressure") { Quantity::Barometric } else { quantity };
        let mut sides = [before, after].map(|side| show(presentation, subject, side, quantity, false));
        if sides[0] == sides[1] {
            if !is_input && !is_exact {
                continue;
            }
            sides = [before, after].map(|side| show(presentation, subject, side, quantity, true));
        }
        cells.extend(know(documents[0], tag, subject).and_then(|known| known.cell));
        let label = |key: &str| known.as_ref().map_or(key.into(), |known| known.label.clone());
        let title = |table| find(Subject::Row { table, row: 0 }).map_or(table.into(), |known| known.label);
        let in_row = |table, row: usize| {
            TEXTS.with(presentation.language, "row", &[("table", &title(table)), ("row", &(row + 1).to_string())])
        };
        let (subject_text, group) = match subject {
            Subject::Sheet => (word("sheet").into(), None),
            Subject::Verdict => (word("verdict").into(), None),
            Subject::Reservation => {
                let text = after["text"].as_str().or(before["text"].as_str()).unwrap_or_default();
                (format!("{}: {}", word("reservation"), text.trim_end_matches('.')), None)
            }
            Subject::Text("narrative") => (word("narrative").into(), None),
            Subject::Text(key) => (PROJECT.texts.find(presentation.language, key).unwrap_or(key).into(), None),
            Subject::Input(key) | Subject::Result(key) => (label(key), None),
            Subject::Formula(key) => (
                format!("{}: {}", word("formula"), find(Subject::Result(key)).map_or(key.into(), |known| known.label)),
                None,
            ),
            Subject::Check(key) => (format!("{}: {}", word("check"), label(key)), None),
            Subject::Row { table, row } => (in_row(table, row), Some((tag, table, ""))),
            Subject::Cell { table, row, column } => {
                (format!("{}: {}", in_row(table, row), label(column)), Some((tag, table, column)))
            }
        };
        let [before, after] = sides;
        let change = Change {
            tag: tag.into(),
            subject: subject_text,
            before,
            after,
            remark: remark(presentation, difference, quantity),
            is_finding: matches!(subject, Subject::Verdict | Subject::Check(_) | Subject::Reservation),
        };
        lines.push((change, group.filter(|_| !is_input)));
    }
    // A sheet's inputs, results and checks come before the detail of its calculated tables.
    lines.chunk_by_mut(|a, b| a.0.tag == b.0.tag).for_each(|sheet| sheet.sort_by_key(|(_, group)| group.is_some()));
    Changes { against: String::new(), rows: merged(lines, presentation), cells }
}

/// Keeps the last row of each calculated column that changed all along, and says how many did.
fn merged(lines: Vec<(Change, Option<Group>)>, presentation: &Presentation) -> Vec<Change> {
    let mut groups: HashMap<_, (usize, usize)> = HashMap::new();
    for (position, group) in lines.iter().enumerate().filter_map(|(position, (_, group))| Some((position, (*group)?))) {
        let (count, last) = groups.entry(group).or_default();
        (*count, *last) = (*count + 1, position);
    }
    let keep = |(position, (mut change, group)): (usize, (Change, Option<_>))| {
        if let Some(&(count, last)) = group.and_then(|group| groups.get(&group)).filter(|(count, _)| *count > MOST_ROWS)
        {
            change.subject += &TEXTS.with(presentation.language, "more_rows", &[("count", &(count - 1).to_string())]);
            return (position == last).then_some(change);
        }
        Some(change)
    };
    lines.into_iter().enumerate().filter_map(keep).collect()
}

fn show(presentation: &Presentation, subject: Subject, value: &Json, quantity: Quantity, in_full: bool) -> String {
    let language = presentation.language;
    match value {
        Json::Null | Json::Array(_) => String::new(),
        Json::Object(_) if matches!(subject, Subject::Check(_)) => {
            let unless_failed = if value["verified"] == false { "not_verified_check" } else { "passes" };
            TEXTS.get(language, if value["passed"] == true { unless_failed } else { "fails" }).into()
        }
        Json::Bool(flag) => language.yes_or_no(*flag).into(),
        Json::String(code) if subject == Subject::Verdict => {
            TEXTS.find(language, &format!("verdict_{code}")).unwrap_or(code).into()
        }
        Json::Object(_) if subject == Subject::Reservation => match value["reason"].as_str() {
            Some(reason) => TEXTS.with(language, "accepted", &[("reason", reason)]),
            None => TEXTS.get(language, "open").into(),
        },
        Json::String(kind) if subject == Subject::Sheet => KINDS
            .iter()
            .find(|known| known.form.key == kind)
            .map_or(kind.as_str(), |known| known.form.label(language, kind))
            .into(),
        Json::String(text) => {
            text.parse().ok().filter(|_| quantity.is_date()).map_or_else(|| text.clone(), |date| language.date(date))
        }
        Json::Number(number) if in_full => {
            let shown = presentation.express(number.as_f64().unwrap_or_default(), quantity);
            format!("{} {}", presentation.figure(shown), presentation.unit_label(quantity)).trim_end().into()
        }
        Json::Number(number) => presentation.value(&number.as_f64().unwrap_or_default().into(), quantity),
        // A row goes by its words.
        Json::Object(cells) => {
            cells.values().filter_map(|cell| cell["value"].as_str()).take(2).collect::<Vec<_>>().join(", ")
        }
    }
}

/// A percentage, or for a temperature the degrees, since its zero is arbitrary.
fn remark(presentation: &Presentation, difference: &Difference, quantity: Quantity) -> String {
    let word = |key| TEXTS.get(presentation.language, key).into();
    let Some((before, after)) = difference.before.as_f64().zip(difference.after.as_f64()) else {
        let is_reservation = difference.subject == Subject::Reservation;
        return match (difference.before, difference.after) {
            (Json::Null, _) if is_reservation => word("is_new"),
            (_, Json::Null) if is_reservation => word("was_cleared"),
            (Json::Null, _) => word("was_added"),
            (_, Json::Null) => word("was_removed"),
            _ => String::new(),
        };
    };
    let [before, after] = [before, after].map(|value| presentation.express(value, quantity));
    let (change, unit) = if quantity == Quantity::Temperature {
        (after - before, presentation.unit_label(quantity))
    } else {
        (100.0 * (after - before) / before.abs(), "%".into())
    };
    let sign = if change > 0.0 { "+" } else { "" };
    if change.is_finite() {
        format!("{sign}{}\u{a0}{unit}", presentation.decimal_mark.significant(change, 3))
    } else {
        String::new()
    }
}

/// What changed between two workbooks, dossiers, zips or reports. A workbook is read as the dossier that it is compared
/// with was, where `given` does not say otherwise.
pub fn diff(old: &Path, new: &Path, options: Options, given: Teaching) -> Result<(Changes, Language), Error> {
    let language = options.fallback_language();
    let newer = Revision::open(new, options, &or_as_stored(given.clone(), old, language))?;
    let older = Revision::open(old, newer.options(options), &or_as_stored(given, new, language))?;
    newer.since(&older).ok_or_else(|| Error::about(language, "no_input", new, ""))
}
