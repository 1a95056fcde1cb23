//! From a workbook's grids to its datasheets: the project's first, since it says how to read the others.

use std::collections::HashMap;

use super::{
    Calculation, PROJECT,
    project::{ATMOSPHERE, OFFICE, decimal_mark},
};
use crate::{
    input::{
        Datasheet, Datum, Entry, Field, Form, Grid, Heading, Interpreter, Lesson, MAP, Place, Reader, Survey, TEXTS,
        peek,
    },
    language::{Language, fold},
};

const LONGEST_TAG: usize = 100;

/// A calculation's sheet. One whose kind is unknown is kept for its tag, so that references to it raise no error.
pub struct Job {
    pub kind: Option<&'static Calculation>,
    pub data: Datasheet,
}

impl Job {
    /// Whether it is a take-off of the others.
    pub fn gathers(&self) -> bool {
        self.kind.is_some_and(|kind| kind.form.own_fields().any(|field| field.gathers))
    }

    /// The fewest cells that the counts typed on it can take.
    pub fn least_cells(&self) -> f64 {
        let cells = |field: &Field| match self.data.fields.entries.get(field.key)?.datum {
            Datum::Number(count, _) if count <= field.range.1 => Some(count * f64::from(field.least_cells)),
            _ => None,
        };
        self.kind
            .iter()
            .flat_map(|kind| kind.form.own_fields())
            .filter(|field| field.least_cells > 0)
            .filter_map(cells)
            .sum()
    }
}

/// A workbook that has been read, with the errors in its reader.
pub struct Workbook {
    pub reader: Reader,
    pub project: Datasheet,
    /// The sheet that gives the site's atmosphere.
    pub site: String,
    pub jobs: Vec<Job>,
}

/// The grids of a workbook and of its office's map, and how to read them.
pub struct Source<'s> {
    pub kinds: Kinds,
    pub grids: &'s [Grid],
    /// The name of the map's file, and its sheets.
    pub map: Option<(&'s str, &'s [Grid])>,
    pub survey: &'s Survey,
    /// The kind of the sheets that name none.
    pub kind: Option<&'static str>,
    /// It names a project that has no sheet of its own.
    pub name: &'s str,
}

type Kinds = &'static [&'static Calculation];
type Headed<'g> = (&'g Grid, Option<Heading>);

impl Source<'_> {
    /// None if no sheet is a calculation.
    pub fn read(&self, language: Option<Language>) -> Option<Workbook> {
        let mut sheets: Vec<_> = self.grids.iter().map(|grid| (grid, self.survey.heading(grid))).collect();
        let map = self.lessons(&mut Reader::new(Language::English), &sheets);
        for (grid, heading) in sheets.iter_mut().filter(|(grid, heading)| {
            heading.as_ref().is_none_or(|found| found.form.is_none()) && !grid.rows.is_empty()
        }) {
            if map.iter().any(|lesson| lesson.passes_over(&grid.name)) {
                *heading = None;
                continue;
            }
            let is_ours = grid.name.starts_with('»') || grid.is_hidden;
            let typed = map
                .iter()
                .find_map(|lesson| lesson.kind_of(&grid.name))
                .or(self.kind.filter(|_| !is_ours).map(String::from));
            *heading =
                typed.map(|typed| Heading { place: None, form: self.survey.kind(&typed), typed }).or(heading.take());
        }
        let headed = || {
            sheets
                .iter()
                .filter_map(|(grid, heading)| Some((*grid, heading.as_ref()?)))
                .filter(|(_, heading)| !is_of(heading, &MAP))
        };
        headed().next()?;
        let project = headed().find(|(_, heading)| is_of(heading, &PROJECT));
        let language = language.or(project.and_then(language_of)).unwrap_or_else(|| Survey::language(headed()));
        let first = self.pass(Reader::new(language), &sheets, project);
        Some(match first.reader.again() {
            Some(reader) => {
                drop(first);
                self.pass(reader, &sheets, project)
            }
            None => first,
        })
    }

    /// The rows of the workbook's own maps, which outrank those of the office's.
    fn lessons(&self, reader: &mut Reader, sheets: &[Headed]) -> Vec<Lesson> {
        let mut lessons = Vec::new();
        for (grid, heading) in sheets
            .iter()
            .filter_map(|(grid, heading)| Some((grid, heading.as_ref().filter(|heading| is_of(heading, &MAP))?)))
        {
            match reader.map(grid, &grid.name) {
                Some(rows) => lessons.extend(rows),
                None => reader.error(
                    &grid.name,
                    heading.place.unwrap_or_default(),
                    &reader.say("not_a_map", &[("name", &grid.name)]),
                ),
            }
        }
        if let Some((file, grids)) = self.map {
            let maps: Vec<_> =
                grids.iter().filter_map(|grid| reader.map(grid, &format!("[{file}]{}", grid.name))).collect();
            if maps.is_empty() && grids.iter().any(|grid| !grid.rows.is_empty()) {
                reader
                    .errors
                    .push(crate::input::Problem { cell: None, message: reader.say("not_a_map", &[("name", file)]) });
            }
            lessons.extend(maps.into_iter().flatten());
        }
        lessons
    }

    fn pass(&self, mut reader: Reader, sheets: &[Headed], project: Option<(&Grid, &Heading)>) -> Workbook {
        let map = self.lessons(&mut reader, sheets);
        let forms: Vec<_> =
            sheets.iter().filter_map(|(grid, heading)| Some((heading.as_ref()?.form?, &*grid.name))).collect();
        reader.check_map(&map, &forms);
        reader.check_subjects(&map, self.survey, self.grids);
        let taught =
            |field: &Field| Some((field.key, map.iter().find_map(|lesson| lesson.text_for(&PROJECT, field.key))?));
        let office: Vec<_> = OFFICE.iter().filter_map(taught).collect();
        let mut interpreter = Interpreter::new(map);
        let mut data = match project {
            Some((grid, heading)) => project_sheet(&mut reader, grid, heading, &mut interpreter),
            None => {
                let mut data = reader.blank(&PROJECT);
                for (key, text) in office.into_iter().chain([("name", self.name.into())]) {
                    data.fields.entries.insert(key, Entry::assumed(Datum::Text(text), Place::default()));
                }
                data
            }
        };
        reader.adopt(decimal_mark(&data), data.fields.text("currency"));
        reader.lacks_atmosphere = data.fields.entries.get(ATMOSPHERE.key).is_none_or(|entry| entry.assumed);
        let jobs = jobs(self, &mut reader, sheets, project.map(|(grid, _)| grid), &mut interpreter);
        let mut site = data.name.clone();
        for job in &jobs {
            if reader
                .lend(&job.data, &PROJECT, &mut data.fields, |key| project.is_none() || key == ATMOSPHERE.key)
                .contains(&ATMOSPHERE.key)
            {
                site.clone_from(&job.data.name);
            }
        }
        Workbook { reader, project: data, site, jobs }
    }
}

/// The rows of some maps, whatever their errors.
pub fn kinds_taught<'g>(maps: impl Iterator<Item = &'g Grid>) -> Vec<Lesson> {
    let mut reader = Reader::new(Language::English);
    maps.filter_map(|grid| reader.map(grid, "")).flatten().collect()
}

fn is_of(heading: &Heading, form: &Form) -> bool {
    heading.form.is_some_and(|own| own.key == form.key)
}

/// The language that the project sheet asks for, or else the one in which it calls itself a project.
fn language_of((grid, heading): (&Grid, &Heading)) -> Option<Language> {
    let asked = peek(grid, |label| PROJECT.is_label("language", label)).unwrap_or_default();
    let asked = Language::ALL.into_iter().find(|language| PROJECT.is_label(language.code(), &asked));
    asked.or(Language::ALL
        .into_iter()
        .find(|language| fold(PROJECT.label(*language, "project")) == fold(&heading.typed)))
}

/// The project has no chapter to hold a reservation, so what was not read there is an error, and the rest a note.
fn project_sheet(reader: &mut Reader, grid: &Grid, heading: &Heading, interpreter: &mut Interpreter) -> Datasheet {
    let mut data = interpreter.datasheet(reader, grid, &PROJECT, None, heading.place);
    for doubt in std::mem::take(&mut data.doubts) {
        let is_measure =
            data.questions.iter().any(|question| question.place == doubt.place && !question.candidates.is_empty());
        match doubt.key {
            "unread" | "unreadable" if is_measure => reader.error(&grid.name, doubt.place, &doubt.text),
            _ => reader.notes.push(format!("{}: {}", doubt.place.on(&grid.name), doubt.text)),
        }
    }
    data
}

/// The calculations in the workbook's order. Those that others link to are read first, for their tags.
fn jobs(
    &Source { kinds, grids, .. }: &Source,
    reader: &mut Reader,
    sheets: &[Headed],
    project: Option<&Grid>,
    interpreter: &mut Interpreter,
) -> Vec<Job> {
    let mut listed = Vec::new();
    for (grid, heading) in sheets {
        match (heading, project) {
            (None, _) if grid.name.starts_with('»') => {}
            (None, _) => reader.notes.push(reader.say("scratch", &[("name", &grid.name)])),
            (Some(heading), Some(first)) if is_of(heading, &PROJECT) => {
                if !std::ptr::eq(*grid, first) {
                    let message = PROJECT.texts.with(reader.language, "second_project", &[("name", &first.name)]);
                    reader.error(&grid.name, heading.place.unwrap_or_default(), &message);
                }
            }
            (Some(heading), _) => listed.extend((!is_of(heading, &MAP)).then_some((listed.len(), *grid, heading))),
        }
    }
    listed.sort_by_cached_key(|(_, _, heading)| heading.form.map_or(0, |form| depth_of_links(kinds, form)));
    let mut jobs = Vec::new();
    for (position, grid, heading) in listed {
        let job = match kinds.iter().find(|kind| kind.form.is_freehand() && is_of(heading, &kind.form)) {
            Some(kind) => {
                let sheet = grids.iter().position(|other| std::ptr::eq(other, grid)).unwrap_or_default();
                Job { kind: Some(kind), data: reader.freehand(grids, sheet, heading.place) }
            }
            None => job(kinds, reader, grid, heading, interpreter),
        };
        let is_linked = |form: &&Form| {
            kinds.iter().flat_map(|kind| kind.form.own_fields()).any(|field| field.link == Some(form.key))
        };
        let kind = heading.form.map_or(Some(""), |form| Some(form).filter(is_linked).map(|form| form.key));
        reader.tags.extend(kind.map(|kind| (kind, job.data.tag().into())));
        jobs.push((position, job));
    }
    jobs.sort_by_key(|(position, _)| *position);
    let jobs: Vec<_> = jobs.into_iter().map(|(_, job)| job).collect();
    let mut tags = HashMap::new();
    for data in jobs.iter().map(|job| &job.data) {
        let (tag, place) = (data.tag(), data.fields.place_of("tag"));
        if tag.chars().count() > LONGEST_TAG {
            reader.error(&data.name, place, &reader.say("long_tag", &[("most", &LONGEST_TAG.to_string())]));
        } else if let Some(other) = tags.insert(tag, &data.name) {
            reader.error(&data.name, place, &reader.say("same_tag", &[("name", other), ("found", tag)]));
        }
    }
    jobs
}

/// How long a chain of links may hang from a kind.
fn depth_of_links(kinds: Kinds, form: &Form) -> usize {
    let linked = form.own_fields().filter_map(|field| kinds.iter().find(|kind| field.link == Some(kind.form.key)));
    linked.map(|kind| 1 + depth_of_links(kinds, &kind.form)).max().unwrap_or(0)
}

fn job(kinds: Kinds, reader: &mut Reader, grid: &Grid, heading: &Heading, interpreter: &mut Interpreter) -> Job {
    let kind = heading.form.and_then(|form| kinds.iter().copied().find(|kind| kind.form.key == form.key));
    if let Some(known) = kind {
        return Job { kind, data: interpreter.datasheet(reader, grid, &known.form, known.habits, heading.place) };
    }
    let (place, forms) = (heading.place.unwrap_or_default(), || kinds.iter().map(|kind| &kind.form).chain([&PROJECT]));
    let by_key = crate::language::nearest(&heading.typed, forms().map(|form| form.key));
    let options =
        by_key.map_or_else(|| forms().map(|form| form.label(reader.language, form.key)).collect(), |key| vec![key]);
    let message =
        format!("{}: {}", TEXTS.get(reader.language, "calculation"), reader.not_among(&heading.typed, options));
    // A kind that a map names is refused at the map's own cell.
    if heading.place.is_some() {
        reader.error(&grid.name, place, &message);
    }
    let mut data = Datasheet { name: grid.name.clone(), broken: true, ..Datasheet::default() };
    data.fields.place = place;
    let tag = peek(grid, |label| TEXTS.matches("tag", label));
    data.fields.entries.extend(tag.map(|tag| ("tag", Entry::assumed(Datum::Text(tag), place))));
    Job { kind, data }
}
