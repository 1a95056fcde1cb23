//! From a workbook's bytes to a calculated document, or to all of its errors.

use std::{cell::RefCell, collections::HashMap};

use super::{
    Calculation, Export, KINDS, Overrides, PROJECT,
    inputs::Binder,
    project::{ATMOSPHERE, settings},
    sheet::{Sheet, Stop},
};
use crate::{
    document::{Chapter, Document, Input},
    formula::Builder,
    input::{self, Datasheet, Datum, Grid, Pictures, Reader, kind_of, peek},
    language::{Language, fold},
};

/// Calculates a workbook. Also returns notes about what was not read.
pub fn calculate(
    bytes: &[u8],
    input_hash: String,
    overrides: Overrides,
    pictures: Pictures,
) -> Result<(Document, Vec<String>), Vec<String>> {
    let mut reader =
        Reader { language: overrides.language.unwrap_or(Language::Spanish), decimal_mark: None, errors: Vec::new() };
    let grids = input::read_grids(bytes).ok_or_else(|| vec![reader.say("not_a_workbook", &[])])?;
    let is_project = |grid: &&Grid| kind_of(grid).is_some_and(|(_, kind)| PROJECT.is_label("project", &kind));
    let Some(project_grid) = grids.iter().find(is_project) else {
        let has_sheets = grids.iter().any(|grid| kind_of(grid).is_some());
        let message = if has_sheets {
            PROJECT.label(reader.language, "no_project").into()
        } else {
            reader.say("no_calculations", &[])
        };
        return Err(vec![message]);
    };
    reader.language = overrides.language.unwrap_or_else(|| language_of(project_grid));
    let project_sheet = reader.datasheet(project_grid, &PROJECT);
    let (project, mut presentation) = settings(&project_sheet, &mut reader, overrides, &pictures);
    let mut notes = Vec::new();
    let sheets = read_sheets(grids.iter().filter(|grid| grid.name != project_grid.name), &mut reader, &mut notes);

    let (graph, catalogs) = (Builder::default(), RefCell::default());
    let binder = Binder {
        graph: &graph,
        presentation: &presentation,
        atmosphere: graph.number(0.0),
        catalogs: &catalogs,
        solved: &[],
        errors: Vec::new(),
    };
    let entry = project_sheet.fields.entries.get(ATMOSPHERE.key);
    let atmosphere = entry.and_then(|entry| {
        binder
            .cell(&PROJECT, &ATMOSPHERE, entry)
            .map_err(|message| reader.error(&project_sheet.name, entry.place, &message))
            .ok()
    });
    let Some(atmosphere) = atmosphere.filter(|_| reader.errors.is_empty()) else { return Err(reader.errors) };
    presentation.atmosphere = atmosphere.number();

    let mut solved: Vec<Option<Chapter>> = sheets.iter().map(|_| None).collect();
    let mut exports: Vec<Option<Export>> = vec![None; sheets.len()];
    let links: Vec<_> = sheets.iter().map(|(kind, sheet)| links(kind, sheet, &sheets, &mut reader)).collect();
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    let linked = |index: usize| links[index].iter().map(|(_, source)| *source);
    let needs: Vec<Vec<_>> =
        (0..sheets.len()).map(|index| linked(index).chain(dependencies(&sheets[index].1, &sheets)).collect()).collect();
    let mut waiting: Vec<usize> = (0..sheets.len()).collect();
    while let Some(next) = waiting.iter().position(|sheet| needs[*sheet].iter().all(|need| solved[*need].is_some())) {
        let index = waiting.remove(next);
        let (kind, sheet) = &sheets[index];
        let binder = Binder {
            graph: &graph,
            presentation: &presentation,
            atmosphere,
            catalogs: &catalogs,
            solved: &solved,
            errors: Vec::new(),
        };
        let offered = links[index].iter().filter_map(|(key, source)| Some((*key, exports[*source].clone()?)));
        match run(kind, sheet, binder, offered.collect(), &pictures) {
            Ok((chapter, export)) => (solved[index], exports[index]) = (Some(chapter), export),
            Err(stops) => stops.iter().for_each(|(place, message)| reader.error(&sheet.name, *place, message)),
        }
    }
    if let (Some(first), true) = (waiting.first(), reader.errors.is_empty()) {
        let tags: Vec<_> = waiting.iter().map(|index| sheets[*index].1.tag()).collect();
        let sheet = &sheets[*first].1;
        reader.error(&sheet.name, sheet.fields.place, &reader.say("circular", &[("tags", &tags.join(", "))]));
    }
    reader.errors.extend(graph.graph().faults().iter().map(|fault| format!("memoria: internal fault: {fault}")));
    if !reader.errors.is_empty() {
        return Err(reader.errors);
    }
    let label = PROJECT.label(reader.language, ATMOSPHERE.key);
    let atmosphere = Input { key: ATMOSPHERE.key, label, cell: atmosphere.cell(), note: String::new() };
    drop(exports);
    let (pictures, changes) = (pictures.into_read(), None);
    let (chapters, catalogs) = (solved.into_iter().flatten().collect(), catalogs.into_inner());
    Ok((
        Document {
            project,
            presentation,
            graph: graph.finish(),
            atmosphere,
            chapters,
            catalogs,
            input_hash,
            pictures,
            changes,
        },
        notes,
    ))
}

/// The language that the project sheet asks for, or else the one it is written in.
fn language_of(grid: &Grid) -> Language {
    let is_english = match peek(grid, |label| PROJECT.is_label("language", label)) {
        Some((_, language)) => PROJECT.is_label("en", &language),
        None => kind_of(grid).is_some_and(|(_, kind)| fold(&kind) == "project"),
    };
    if is_english { Language::English } else { Language::Spanish }
}

fn read_sheets<'a>(
    grids: impl Iterator<Item = &'a Grid>,
    reader: &mut Reader,
    notes: &mut Vec<String>,
) -> Vec<(&'static Calculation, Datasheet)> {
    let mut sheets: Vec<(&Calculation, Datasheet)> = Vec::new();
    for grid in grids {
        let Some((place, typed)) = kind_of(grid) else {
            notes.push(reader.say("scratch", &[("name", &grid.name)]));
            continue;
        };
        let Some(kind) = KINDS.iter().copied().find(|kind| kind.form.is_label(kind.form.key, &typed)) else {
            let options =
                KINDS.iter().map(|kind| kind.form.label(reader.language, kind.form.key)).collect::<Vec<_>>().join("; ");
            reader.error(&grid.name, place, &reader.say("unknown_option", &[("found", &typed), ("options", &options)]));
            continue;
        };
        let sheet = reader.datasheet(grid, &kind.form);
        if sheets.iter().any(|(_, other)| other.tag() == sheet.tag()) {
            reader.error(&grid.name, sheet.fields.place_of("tag"), &reader.say("twice", &[("label", sheet.tag())]));
        }
        sheets.push((kind, sheet));
    }
    sheets
}

/// The key of each link field that was filled, and the position of the sheet that it names.
fn links(
    kind: &Calculation,
    sheet: &Datasheet,
    sheets: &[(&Calculation, Datasheet)],
    reader: &mut Reader,
) -> Vec<(&'static str, usize)> {
    let mut links = Vec::new();
    for field in kind.form.own_fields() {
        let (Some(wanted), tag @ [_, ..]) = (field.link, sheet.fields.text(field.key).as_bytes()) else { continue };
        match sheets.iter().position(|(kind, other)| kind.form.key == wanted && other.tag().as_bytes() == tag) {
            Some(source) => links.push((field.key, source)),
            None => {
                let (label, found) = (kind.form.label(reader.language, field.key), sheet.fields.text(field.key));
                let wanted = KINDS
                    .iter()
                    .find(|kind| kind.form.key == wanted)
                    .map_or(wanted, |kind| kind.form.label(reader.language, wanted));
                let message = reader.say("no_such_sheet", &[("label", label), ("kind", wanted), ("found", found)]);
                reader.error(&sheet.name, sheet.fields.place_of(field.key), &message);
            }
        }
    }
    links
}

/// The positions of the sheets that `sheet` refers to.
fn dependencies(sheet: &Datasheet, sheets: &[(&Calculation, Datasheet)]) -> Vec<usize> {
    let entries = sheet.tables.values().flatten().chain([&sheet.fields]).flat_map(|record| record.entries.values());
    entries
        .filter_map(|entry| match &entry.datum {
            Datum::Reference(tag, _) => sheets.iter().position(|(_, other)| other.tag() == tag),
            _ => None,
        })
        .collect()
}

fn run<'g>(
    kind: &'static Calculation,
    data: &'g Datasheet,
    mut binder: Binder<'g, '_>,
    links: HashMap<&'static str, Export<'g>>,
    pictures: &'g Pictures,
) -> Result<(Chapter, Option<Export<'g>>), Vec<Stop>> {
    let (form, language) = (&kind.form, binder.presentation.language);
    let mut chapter = Chapter {
        kind: form.key,
        tag: data.tag().into(),
        title: form.label(language, form.key),
        description: data.fields.text("description").into(),
        remarks: data.fields.text("remarks").into(),
        method: form.label(language, "method"),
        ..Chapter::default()
    };
    let inputs = binder.bind(form, data, &mut chapter);
    if !binder.errors.is_empty() {
        return Err(binder.errors);
    }
    let sheet = Sheet {
        graph: binder.graph,
        language,
        form,
        inputs,
        chapter: chapter.into(),
        catalogs: binder.catalogs,
        presentation: binder.presentation.clone(),
        atmosphere: binder.atmosphere,
        pictures,
        links,
        export: RefCell::default(),
    };
    (kind.run)(&sheet).and_then(|()| sheet.ensure_values()).map_err(|stop| vec![stop])?;
    let mut chapter = sheet.chapter.into_inner();
    for field in form.own_fields().filter(|field| field.link.is_none() && sheet.inputs.is_ignored(field.key)) {
        let label = form.label(language, field.key);
        let note = input::TEXTS.with(language, "unused", &[("label", label)]);
        chapter
            .inputs
            .iter_mut()
            .filter(|input| input.key == field.key)
            .for_each(|input| input.note = format!("{} {note}", input.note));
    }
    Ok((chapter, sheet.export.into_inner()))
}
