//! From a workbook's bytes to a calculated document, or to all of its errors.

use std::{cell::RefCell, collections::HashMap};

use super::{
    Account, Calculation, Export, Overrides, PROJECT, Progress, Request, Sheet, Stop, TEXTS, accepted,
    bind::Binder,
    compare,
    freehand::Cells,
    materials::{Material, Materials},
    order::{Needs, gather, order},
    pasted,
    project::{ATMOSPHERE, settings},
    read::{Job, Source, Workbook, kinds_taught},
    tags::Tags,
};
use crate::{
    document::{self, Chapter, Document, Input},
    formula::{Builder, MOST_CELLS, Notation},
    input::{self, Datasheet, Grid, MAP, MOST_PROBLEMS, Pictures, Problem, Reader, Refusal, Survey},
    language::Language,
};

impl Request<'_> {
    /// Calculates the workbook. Also returns notes about what was passed over.
    pub fn calculate(self, input_hash: String) -> Result<(Document, Vec<String>), Vec<Problem>> {
        let (grids, workbook) = open(self)?;
        let mut workbook = workbook.ok_or_else(|| refusal(&Refusal::NoCalculations, "", self.overrides))?;
        let Some(mut document) = solve(&mut workbook, &grids, self, input_hash) else {
            return Err(in_order(workbook.reader, &grids));
        };
        let sheets: Vec<_> = workbook.jobs.iter().map(|job| &*job.data.name).collect();
        workbook.reader.notes.extend(pasted::paste(&mut document, &grids, &workbook.project.name, &sheets));
        workbook.reader.notes.extend(accepted::accept(&mut document, &workbook.project));
        Ok((document, workbook.reader.notes))
    }

    /// How the workbook is read, whether or not it has errors.
    pub fn account(self) -> Result<Account, Vec<Problem>> {
        open(self).map(|(grids, workbook)| Account::of(workbook.as_ref(), &grids, self.overrides.language))
    }
}

/// Nothing tells the language of a file that cannot be read, so it is refused in both.
fn refusal(refusal: &Refusal, whose: &str, overrides: Overrides) -> Vec<Problem> {
    let languages = overrides.language.map_or(vec![Language::Spanish, Language::English], |language| vec![language]);
    let problem = |language| Problem { cell: None, message: format!("{whose}{}", refusal.message(language)) };
    languages.into_iter().map(problem).collect()
}

/// The grids of a workbook, and what was read from them if any is a calculation.
fn open(request: Request) -> Result<(Vec<Grid>, Option<Workbook>), Vec<Problem>> {
    let Request { kinds, name, bytes, overrides, teaching, .. } = request;
    let ahead = PROJECT.load_ahead();
    let survey = Survey::new(kinds.iter().map(|kind| &kind.form).chain([&PROJECT, &MAP]));
    let map = teaching.map.as_ref().map(|(name, bytes)| {
        input::read_grids(bytes, &|_| true).map_err(|cause| refusal(&cause, &format!("{name}: "), overrides))
    });
    let map = map.transpose()?;
    let is_headed = |grid: &Grid| {
        let heading = survey.heading(grid);
        heading
            .as_ref()
            .and_then(|heading| heading.form)
            .filter(|form| form.key != MAP.key)
            .inspect(|form| _ = ahead.send(form));
        teaching.kind.is_some() || heading.is_some()
    };
    let mut grids = input::read_grids(bytes, &is_headed).map_err(|cause| refusal(&cause, "", overrides))?;
    // A map may give a kind to sheets that were passed over as scratch work.
    let lessons = kinds_taught(
        grids
            .iter()
            .filter(|grid| survey.heading(grid).is_some_and(|found| found.form.is_some_and(|form| form.key == MAP.key)))
            .chain(map.iter().flatten()),
    );
    let is_taught = |grid: &Grid| lessons.iter().any(|lesson| lesson.kind_of(&grid.name).is_some());
    if grids.iter().any(|grid| grid.rows.is_empty() && is_taught(grid)) {
        grids = input::read_grids(bytes, &|grid| is_headed(grid) || is_taught(grid))
            .map_err(|cause| refusal(&cause, "", overrides))?;
    }
    let is_freehand = |grid: &Grid| {
        let named = || lessons.iter().find_map(|lesson| lesson.kind_of(&grid.name)).and_then(|kind| survey.kind(&kind));
        survey.heading(grid).and_then(|heading| heading.form).or_else(named).is_some_and(|form| form.is_freehand())
    };
    // The engineer's own formulas may read them too.
    let reads_others =
        |grid: &Grid| !grid.names.is_empty() || grid.formulas.iter().flatten().any(|(_, text)| text.contains('!'));
    if grids.iter().any(|grid| grid.formulas.is_none())
        && grids.iter().any(|grid| reads_others(grid) && is_freehand(grid))
    {
        grids = input::read_grids(bytes, &|_| true).map_err(|cause| refusal(&cause, "", overrides))?;
    }
    let map = teaching.map.as_ref().zip(map.as_deref());
    let source = Source {
        grids: &grids,
        map: map.map(|((name, _), grids)| (&**name, grids)),
        survey: &survey,
        kind: teaching.kind,
        name,
        kinds,
    };
    let workbook = source.read(overrides.language);
    Ok((grids, workbook))
}

/// The errors as one meets them going through the workbook, and no more than anyone would read.
fn in_order(mut reader: Reader, grids: &[Grid]) -> Vec<Problem> {
    let positions: HashMap<_, _> = grids.iter().enumerate().map(|(position, grid)| (&grid.name, position)).collect();
    let mut errors = std::mem::take(&mut reader.errors);
    errors
        .sort_by_cached_key(|error| error.cell.as_ref().map(|(sheet, place)| (positions.get(sheet).copied(), *place)));
    if errors.len() > MOST_PROBLEMS {
        let count = errors.drain(MOST_PROBLEMS..).count().to_string();
        errors.push(Problem { cell: None, message: reader.say("more_problems", &[("count", &count)]) });
    }
    errors
}

/// None if there are errors. Every sheet is taken as far as its own data and its sources allow.
fn solve(workbook: &mut Workbook, grids: &[Grid], request: Request, input_hash: String) -> Option<Document> {
    let (pictures, overrides) = (Pictures::new(request.beside), request.overrides);
    let Workbook { reader, project: project_sheet, site, jobs } = workbook;
    let (project, mut presentation) = settings(project_sheet, reader, overrides, &pictures);
    let (graph, catalogs) = (Builder::default(), RefCell::default());
    let tags = Tags::new(jobs.iter().map(|job| job.data.tag()).collect(), request.kinds);
    let cells = Cells::new(grids, jobs.iter().map(|job| &job.data));
    let no_tags = Tags::new(Vec::new(), &[]);
    let binder = Binder::new(&graph, &presentation, graph.number(0.0), &catalogs, &no_tags, &[]);
    let atmosphere = project_sheet.fields.entries.get(ATMOSPHERE.key).and_then(|entry| {
        let cell = binder.cell(&PROJECT, &ATMOSPHERE, entry, &project_sheet.fields);
        cell.map_err(|message| reader.error(site, entry.place, &message)).ok()?
    });
    let allowed = binder.allowed(&PROJECT, &ATMOSPHERE);
    // With an error there, the standard atmosphere lets the other sheets show theirs.
    let atmosphere = atmosphere.unwrap_or_else(|| {
        graph.literal(
            ATMOSPHERE.symbol,
            ATMOSPHERE.quantity(),
            presentation.atmosphere.into(),
            crate::formula::Role::Assumed,
        )
    });
    presentation.atmosphere = atmosphere.number();

    let too_large = |reader: &mut Reader, sheet: &Datasheet| {
        let message = TEXTS.with(reader.language, "too_large", &[("found", &presentation.figure(MOST_CELLS as f64))]);
        reader.error(&sheet.name, sheet.fields.place, &message);
        None
    };
    let mut least = 0.0;
    for job in jobs.iter() {
        least += job.least_cells();
        if least > MOST_CELLS as f64 {
            return too_large(reader, &job.data);
        }
    }

    let mut solved: Vec<Option<Chapter>> = jobs.iter().map(|_| None).collect();
    let mut exports: Vec<Option<Export>> = vec![None; jobs.len()];
    let mut materials: Materials = Vec::new();
    let mut needs: Vec<_> = jobs.iter().map(|job| Needs::of(job, jobs, request.kinds, &tags, reader)).collect();
    gather(jobs, &mut needs);
    for index in order(jobs, &needs, reader) {
        let (Some(kind), sheet, needs) = (jobs[index].kind, &jobs[index].data, &needs[index]) else { continue };
        let binder = Binder::new(&graph, &presentation, atmosphere, &catalogs, &tags, &solved);
        let has_links = !needs.broken && needs.links.iter().all(|(_, source)| solved[*source].is_some());
        let offered = needs.links.iter().filter_map(|(key, source)| Some((*key, exports[*source].clone()?)));
        let gathered = if jobs[index].gathers() { materials.clone() } else { Vec::new() };
        let has_links =
            has_links && (!jobs[index].gathers() || needs.sources.iter().all(|(source, _)| solved[*source].is_some()));
        match run(
            kind,
            sheet,
            binder,
            has_links.then(|| (offered.collect(), gathered)),
            (&pictures, &cells),
            request.progress,
        ) {
            _ if graph.is_exhausted() => return too_large(reader, sheet),
            Ok((chapter, export, needed)) => {
                materials.push((sheet.tag(), needed));
                let typed = |input: &Input| {
                    Some((input.source.as_ref()?.place.clone(), graph.graph().cell(input.cell).typed.as_ref()?.cell))
                };
                cells.typed.borrow_mut().extend(chapter.inputs.iter().filter(|_| cells.is_used()).filter_map(typed));
                let draws_on =
                    sheets_read(&chapter, jobs).chain(needs.sources.iter().map(|(source, _)| *source)).collect();
                (solved[index], exports[index]) = (Some(Chapter { draws_on, ..chapter }), export);
            }
            Err(stops) => stops.iter().for_each(|(place, message)| reader.error(&sheet.name, *place, message)),
        }
    }
    let fault = |fault| Problem { cell: None, message: format!("memoria: internal fault: {fault}") };
    reader.errors.extend(graph.graph().faults().iter().map(fault));
    if !reader.errors.is_empty() {
        return None;
    }
    let label = PROJECT.label(reader.language, ATMOSPHERE.key);
    let typed = project_sheet.fields.entries.get(ATMOSPHERE.key).filter(|entry| !entry.assumed);
    let source = typed.map(|entry| document::Source { label: entry.label.to_string(), place: entry.place.on(site) });
    let atmosphere = Input {
        key: ATMOSPHERE.key,
        label,
        cell: atmosphere.cell(),
        note: String::new(),
        source,
        is_idle: false,
        allowed,
    };
    drop((exports, materials));
    let (pictures, changes) = (pictures.into_read(), None);
    let (chapters, catalogs) = (solved.into_iter().flatten().collect(), catalogs.into_inner());
    let graph = graph.finish();
    Some(Document { project, presentation, graph, atmosphere, chapters, catalogs, input_hash, pictures, changes })
}

/// The positions of the sheets whose cells a chapter's Excel formulas read.
fn sheets_read(chapter: &Chapter, jobs: &[Job]) -> impl Iterator<Item = usize> {
    chapter.own.sheets_read.iter().filter_map(|name| jobs.iter().position(|job| job.data.name == *name))
}

/// Binds a sheet's inputs and, if nothing is wrong or wanting, calculates it. `links` is None if one has failed.
fn run<'g>(
    kind: &'static Calculation,
    data: &'g Datasheet,
    mut binder: Binder<'g, '_>,
    links: Option<(HashMap<&'static str, Export<'g>>, Materials<'g>)>,
    (pictures, cells): (&'g Pictures<'g>, &'g Cells<'g>),
    progress: Progress<'g>,
) -> Result<(Chapter, Option<Export<'g>>, Vec<Material<'g>>), Vec<Stop>> {
    let (form, language) = (&kind.form, binder.presentation.language);
    let mut chapter = Chapter {
        kind: form.key,
        tag: data.tag().into(),
        title: form.label(language, form.key),
        description: data.fields.text("description").into(),
        remarks: data.fields.text("remarks").into(),
        method: form.texts.marked(language, binder.presentation.decimal_mark, "method"),
        not_covered: form.texts.marked(language, binder.presentation.decimal_mark, "not_covered"),
        ..Chapter::default()
    };
    let inputs = binder.bind(form, data, &mut chapter);
    let Some((links, gathered)) = links.filter(|_| !data.broken && !binder.is_waiting && binder.errors.is_empty())
    else {
        return Err(binder.errors);
    };
    let sheet = Sheet {
        graph: binder.graph,
        language,
        form,
        name: &data.name,
        inputs,
        cells,
        chapter: chapter.into(),
        catalogs: binder.catalogs,
        presentation: binder.presentation.clone(),
        atmosphere: binder.atmosphere,
        pictures,
        progress,
        links,
        export: RefCell::default(),
        guards: binder.guards,
        materials: RefCell::default(),
        gathered,
    };
    (kind.run)(&sheet)
        .and_then(|()| sheet.ensure_values())
        .map_err(|stop| [sheet.inputs.more_errors.take(), vec![stop]].concat())?;
    let mut chapter = Chapter { guards: sheet.guards.finish(), ..sheet.chapter.into_inner() };
    chapter.inputs.iter_mut().for_each(|input| input.is_idle = !form.is_freehand() && sheet.inputs.is_idle(input.key));
    for field in form.own_fields().filter(|field| field.link.is_none() && sheet.inputs.is_ignored(field.key)) {
        let label = form.label(language, field.key);
        let note = input::TEXTS.with(language, "unused", &[("label", label)]);
        chapter
            .inputs
            .iter_mut()
            .filter(|input| input.key == field.key)
            .for_each(|input| input.note = format!("{} {note}", input.note));
    }
    compare::add_reading(&mut chapter, form, data, binder.graph, binder.presentation);
    Ok((chapter, sheet.export.into_inner(), sheet.materials.into_inner()))
}
