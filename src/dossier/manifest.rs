//! manifest.json: what a build wrote, and how.

use std::{fs, path::Path};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{FORMAT, Output};
use crate::document::Document;

pub const MANIFEST: &str = "manifest.json";

/// The record of a build.
#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub format: u64,
    /// Of the program.
    pub version: String,
    /// `lang` and `units`, and any of `since`, `map` and `as` that was given.
    pub options: IndexMap<String, String>,
    /// The SHA-256 of each file, by its path with forward slashes. The workbook is the first under `input/`.
    pub files: IndexMap<String, String>,
}

impl Manifest {
    pub fn of(document: &Document, files: &[Output]) -> Self {
        let settings =
            [("lang", document.presentation.language.code()), ("units", document.presentation.system.code())];
        let since = document.changes.as_ref().map(|changes| ("since", changes.against.as_str()));
        Self {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            options: settings
                .into_iter()
                .chain(since)
                .chain(read_with(document))
                .map(|(key, value)| (key.into(), value.into()))
                .collect(),
            files: files.iter().map(|file| (file.name.clone(), file.digest.clone())).collect(),
        }
    }

    /// None unless it is a manifest whose every path stays inside its dossier.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice::<Self>(bytes)
            .ok()
            .filter(|manifest| manifest.files.keys().all(|name| is_enclosed(name)))
    }

    pub fn in_folder(folder: &Path) -> Option<Self> {
        Self::parse(&fs::read(folder.join(MANIFEST)).ok()?)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        format!("{:#}\n", serde_json::json!(self)).into()
    }
}

/// The map and the kind that the workbook was read with, by the names of their flags.
pub fn read_with(document: &Document) -> impl Iterator<Item = (&str, &str)> {
    let given = [("map", document.project.map.as_deref()), ("as", document.project.read_as)];
    given.into_iter().filter_map(|(flag, value)| Some((flag, value?)))
}

/// Whether a folder holds a dossier.
pub fn is_dossier(folder: &Path) -> bool {
    Manifest::in_folder(folder).is_some()
}

/// Whether a path with forward slashes stays below its folder, on any system.
pub fn is_enclosed(name: &str) -> bool {
    let has_drive = |part: &str| part.get(1..2) == Some(":");
    name.split(['/', '\\']).all(|part| !matches!(part, "" | "." | "..") && !has_drive(part))
}

/// Where a dossier keeps its map: apart from the workbook, whose name it may share.
pub(super) fn map_path(name: &str) -> String {
    format!("map/{name}")
}
