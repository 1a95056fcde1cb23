//! The folders of the disk, to choose a file from. A browser's own dialog would give a copy, and not its place.

use std::{
    fs,
    path::{Path, PathBuf},
};

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::settings::projects_folder;
use crate::dossier::is_workbook;

const MOST_ENTRIES: usize = 2000;

/// What is in a folder, or in the nearest above it that exists. A file is answered with itself.
pub fn list(typed: &str) -> Value {
    // Explorer's "Copy as path" adds quotes.
    let typed = Some(PathBuf::from(typed.trim().trim_matches('"'))).filter(|path| path.is_absolute());
    let typed = typed.unwrap_or_else(projects_folder);
    let folder = typed.ancestors().find(|path| path.is_dir()).unwrap_or(&typed);
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut entries: Vec<_> = entries.filter_map(|path| Some((sort_of(&path)?, name_of(&path)?, path))).collect();
    entries.sort_by_cached_key(|(sort, name, _)| (*sort != "folder", name.to_lowercase()));
    let entry =
        |(sort, name, path): &(&str, String, PathBuf)| json!({ "sort": sort, "name": name, "path": path.to_str() });
    json!({
        "folder": folder.to_str(),
        "file": typed.is_file().then(|| typed.to_str()),
        "up": folder.parent().and_then(Path::to_str),
        "entries": Vec::from_iter(entries.iter().take(MOST_ENTRIES).map(entry)),
        "places": Vec::from_iter(places().map(|path| json!({ "name": name_of(&path), "path": path.to_str() }))),
    })
}

fn sort_of(path: &Path) -> Option<&'static str> {
    let is = |wanted| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
    let sorts = [("folder", path.is_dir()), ("workbook", is_workbook(path)), ("issued", is("pdf") || is("zip"))];
    sorts.into_iter().find(|(_, is_it)| *is_it).map(|(sort, _)| sort)
}

/// None for what is hidden, and for Excel's lock files.
fn name_of(path: &Path) -> Option<String> {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_str()?;
    (!name.starts_with(['.', '$']) && !name.starts_with("~$")).then(|| name.into())
}

fn places() -> impl Iterator<Item = PathBuf> {
    let own =
        [Some(projects_folder()), dirs::document_dir(), dirs::desktop_dir(), dirs::download_dir(), dirs::home_dir()];
    let drives = ('C'..='Z').filter(|_| cfg!(windows)).map(|letter| PathBuf::from(format!("{letter}:\\")));
    own.into_iter().flatten().chain(drives).filter(|path| path.is_dir()).collect::<IndexSet<_>>().into_iter()
}
