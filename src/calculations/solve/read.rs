//! From a workbook's grids to its datasheets: the project's first, since it says how to read the others.

use std::collections::HashMap;

use crate::{
    calculations::{Calculation, KINDS, PROJECT, project::decimal_mark},
    input::{Datasheet, Datum, Entry, Grid, Heading, Place, Reader, Survey, TEXTS, peek},
    language::{Language, fold},
};

const LONGEST_TAG: usize = 100;

/// A calculation's sheet. One whose kind is unknown is kept for its tag, so that references to it raise no error.
pub struct Job {
    pub kind: Option<&'static Calculation>,
    pub data: Datasheet,
}

/// A workbook that has been read, with the errors in its reader.
pub struct Workbook {
    pub reader: Reader,
    pub project: Datasheet,
    pub jobs: Vec<Job>,
}

/// None if no sheet has a `calculation` row. `name` serves a workbook without a project sheet.
pub fn read(grids: &[Grid], survey: &Survey, name: &str, language: Option<Language>) -> Option<Workbook> {
    let sheets: Vec<_> = grids.iter().map(|grid| (grid, survey.heading(grid))).collect();
    let headed = || sheets.iter().filter_map(|(grid, heading)| Some((*grid, heading.as_ref()?)));
    headed().next()?;
    let project = headed().find(|(_, heading)| is_project(heading));
    let language = language.or(project.and_then(language_of)).unwrap_or_else(|| Survey::language(headed()));
    let first = pass(Reader::new(language), &sheets, project, name);
    Some(match first.reader.again() {
        Some(reader) => {
            drop(first);
            pass(reader, &sheets, project, name)
        }
        None => first,
    })
}

fn is_project(heading: &Heading) -> bool {
    heading.form.is_some_and(|form| form.key == PROJECT.key)
}

/// The language that the project sheet asks for, or else the one in which it calls itself a project.
fn language_of((grid, heading): (&Grid, &Heading)) -> Option<Language> {
    let asked = peek(grid, |label| PROJECT.is_label("language", label)).unwrap_or_default();
    let asked = Language::ALL.into_iter().find(|language| PROJECT.is_label(language.code(), &asked));
    asked.or(Language::ALL
        .into_iter()
        .find(|language| fold(PROJECT.label(*language, "project")) == fold(&heading.typed)))
}

fn pass(
    mut reader: Reader,
    sheets: &[(&Grid, Option<Heading>)],
    project: Option<(&Grid, &Heading)>,
    name: &str,
) -> Workbook {
    let data = match project {
        Some((grid, heading)) => reader.datasheet(grid, &PROJECT, heading.place),
        None => {
            let mut data = reader.blank(&PROJECT);
            let entry =
                Entry { datum: Datum::Text(name.into()), place: Place::default(), note: String::new(), assumed: true };
            data.fields.entries.insert("name", entry);
            data
        }
    };
    reader.adopt(decimal_mark(&data), data.fields.text("currency"));
    let (mut jobs, mut tags) = (Vec::new(), HashMap::new());
    for (grid, heading) in sheets {
        match (heading, project) {
            (None, _) if grid.name.starts_with("» ") => {}
            (None, _) => reader.notes.push(reader.say("scratch", &[("name", &grid.name)])),
            (Some(heading), Some((first, _))) if is_project(heading) => {
                if !std::ptr::eq(*grid, first) {
                    let message = PROJECT.texts.with(reader.language, "second_project", &[("name", &first.name)]);
                    reader.error(&grid.name, heading.place, &message);
                }
            }
            (Some(heading), _) => {
                let job = job(&mut reader, grid, heading);
                let (tag, place) = (job.data.tag(), job.data.fields.place_of("tag"));
                if tag.chars().count() > LONGEST_TAG {
                    reader.error(&grid.name, place, &reader.say("long_tag", &[("most", &LONGEST_TAG.to_string())]));
                } else if let Some(other) = tags.insert(tag.to_string(), &grid.name) {
                    reader.error(&grid.name, place, &reader.say("same_tag", &[("name", other), ("found", tag)]));
                }
                jobs.push(job);
            }
        }
    }
    Workbook { reader, project: data, jobs }
}

fn job(reader: &mut Reader, grid: &Grid, heading: &Heading) -> Job {
    let kind = heading.form.and_then(|form| KINDS.iter().copied().find(|kind| kind.form.key == form.key));
    if let Some(known) = kind {
        return Job { kind, data: reader.datasheet(grid, &known.form, heading.place) };
    }
    let forms = || KINDS.iter().map(|kind| &kind.form).chain([&PROJECT]);
    let by_key = crate::language::nearest(&heading.typed, forms().map(|form| form.key));
    let options =
        by_key.map_or_else(|| forms().map(|form| form.label(reader.language, form.key)).collect(), |key| vec![key]);
    let message =
        format!("{}: {}", TEXTS.get(reader.language, "calculation"), reader.not_among(&heading.typed, options));
    reader.error(&grid.name, heading.place, &message);
    let mut data = Datasheet { name: grid.name.clone(), broken: true, ..Datasheet::default() };
    data.fields.place = heading.place;
    let entry = |tag| Entry { datum: Datum::Text(tag), place: heading.place, note: String::new(), assumed: false };
    data.fields.entries.extend(peek(grid, |label| TEXTS.matches("tag", label)).map(|tag| ("tag", entry(tag))));
    Job { kind, data }
}
