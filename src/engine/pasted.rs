//! The pictures pasted on the sheets: one is the logo, and the others are figures of their chapters.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use crate::{
    document::{Block, Document, Prose},
    input::{Grid, Picture, Place, TEXTS},
};

/// A logo starts within these rows of a datasheet, and covers no more than as many.
const TITLE_ROWS: u32 = 6;
/// The pixels of all the pictures together, which bounds the time that decoding takes.
const MOST_PIXELS: u64 = 200_000_000;

/// Adds the pictures to a document, and returns notes about those left out.
///
/// `project` names the project sheet, and `sheets` that of each chapter. The workbook holds the pictures, so they
/// are not among the document's files.
pub fn paste(document: &mut Document, grids: &[Grid], project: &str, sheets: &[&str]) -> Vec<String> {
    let language = document.presentation.language;
    let chapters: HashMap<_, _> = sheets.iter().enumerate().map(|(position, name)| (*name, position)).collect();
    let project = grids.iter().filter(|grid| grid.name == project && !chapters.contains_key(project));
    let (mut decoded, mut notes, mut emblems) = (Decoded::default(), Vec::new(), HashSet::new());
    for grid in project.chain(grids.iter().filter(|grid| chapters.contains_key(&*grid.name))) {
        let chapter = chapters.get(&*grid.name).and_then(|position| document.chapters.get_mut(*position));
        let mut blocks = chapter.map(|chapter| &mut chapter.blocks);
        for (place, bytes) in &grid.pictures {
            let mut note = |key| notes.push(TEXTS.with(language, key, &[("cell", &place.on(&grid.name))]));
            let Some(picture) = decoded.picture(&grid.name, *place, bytes) else {
                note("pasted_unusable");
                continue;
            };
            let is_small = grid.picture_rows.get(place).is_none_or(|rows| *rows <= TITLE_ROWS);
            let is_emblem = blocks.is_none() || (place.row < TITLE_ROWS && is_small);
            match (&document.project.logo, &mut blocks) {
                (None, _) if is_emblem => document.project.logo = Some(picture),
                (Some(logo), _) if logo.bytes == picture.bytes => {}
                // A second logo, such as the client's, is on every sheet too.
                (_, Some(_)) if is_emblem && !emblems.insert(picture.path.clone()) => {}
                (_, Some(blocks)) => {
                    let caption = TEXTS.with(language, "pasted_caption", &[("name", &grid.name)]);
                    blocks.push(Block::Prose(Prose::Picture { caption, picture }));
                }
                (_, None) => note("pasted_spare"),
            }
        }
    }
    notes
}

/// The files met so far, each decoded once.
#[derive(Default)]
struct Decoded {
    /// By where their bytes are in memory, since one file may be shown a thousand times.
    by_address: HashMap<*const u8, Option<Picture>>,
    by_content: HashMap<Arc<[u8]>, Option<Picture>>,
    pixels: u64,
}

impl Decoded {
    fn picture(&mut self, sheet: &str, place: Place, bytes: &Arc<[u8]>) -> Option<Picture> {
        let Self { by_address, by_content, pixels } = self;
        // The outputs tell pictures apart by their paths.
        let path = format!("{} #{}", place.on(sheet), by_content.len() + 1);
        let decode = || {
            *pixels += Picture::area(bytes).filter(|area| *area <= MOST_PIXELS - *pixels)?;
            Picture::of(path, bytes.clone())
        };
        let by_content = || by_content.entry(bytes.clone()).or_insert_with(decode).clone();
        by_address.entry(bytes.as_ptr()).or_insert_with(by_content).clone()
    }
}
