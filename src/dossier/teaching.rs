//! The map and the kind that a workbook is read with: from the command line, or from a dossier that keeps them.

use std::path::Path;

use super::{Error, disk::read_workbook, manifest::map_path, stored::Stored};
use crate::{engine::Teaching, kinds::KINDS, language::Language};

fn kind_named(key: &str) -> Option<&'static str> {
    KINDS.iter().map(|kind| &kind.form).find(|form| form.is_label(form.key, key)).map(|form| form.key)
}

/// What `--map` and `--as` ask for.
pub fn teaching(map: Option<&Path>, kind: Option<&str>, language: Language) -> Result<Teaching, Error> {
    Ok(Teaching {
        map_file: map.map(Path::to_path_buf),
        map: map.map(|file| read_workbook(file, language)).transpose()?,
        kind: kind.and_then(kind_named),
    })
}

/// What `given` leaves open, taken from the dossier at `path`, if it is one.
pub fn or_as_stored(given: Teaching, path: &Path, language: Language) -> Teaching {
    let stored = Stored::is_meant(path).then(|| Stored::open(path, language).ok()?.teaching());
    let stored = stored.flatten().unwrap_or_default();
    Teaching { map_file: given.map_file, map: given.map.or(stored.map), kind: given.kind.or(stored.kind) }
}

impl Stored {
    /// The file name of its map. results.json tells it, since a report alone has no manifest.
    pub fn map_name(&self) -> Option<String> {
        Some(self.results()?["read_with"]["map"].as_str()?.into())
    }

    /// What it was read with. None if its map is missing.
    pub fn teaching(&self) -> Option<Teaching> {
        let read_with = &self.results().unwrap_or_default()["read_with"];
        let map = match read_with["map"].as_str() {
            Some(name) => Some((name.into(), self.files.get(&map_path(name))?.clone())),
            None => None,
        };
        Some(Teaching { map, map_file: None, kind: read_with["as"].as_str().and_then(kind_named) })
    }
}
