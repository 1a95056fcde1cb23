//! What the page remembers from one day to the next.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use crate::{dossier::write_whole, language::Language};

const MOST_RECENT: usize = 200;

/// A workbook, and how it is read and written.
#[derive(Clone, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Recent {
    pub file: PathBuf,
    /// What `--as` and `--lang` would say; empty for nothing.
    pub kind: String,
    pub language: String,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Settings {
    pub language: String,
    pub map: Option<PathBuf>,
    /// The latest first.
    pub recent: Vec<Recent>,
}

/// Spanish, unless the system is set to another language.
pub fn language_of_user() -> Language {
    let is_other = |locale: String| !["es", "C", "POSIX"].iter().any(|start| locale.starts_with(start));
    if sys_locale::get_locale().is_some_and(is_other) { Language::English } else { Language::Spanish }
}

/// `MEMORIA_HOME`, or else our folder in one of the user's.
fn ours_in(folder: Option<PathBuf>) -> PathBuf {
    let usual = || folder.or_else(dirs::home_dir).unwrap_or_default().join("memoria");
    let folder = env::var_os("MEMORIA_HOME").map_or_else(usual, PathBuf::from);
    std::path::absolute(&folder).unwrap_or(folder)
}

/// Where samples and new projects go.
pub fn projects_folder() -> PathBuf {
    ours_in(dirs::document_dir())
}

fn file() -> PathBuf {
    ours_in(dirs::config_dir()).join("settings.json")
}

impl Settings {
    pub fn read() -> Self {
        fs::read(file()).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    /// The page works without them, so a failure to write is no error.
    pub fn write(&self) {
        let _ = serde_json::to_vec_pretty(self).map(|bytes| write_whole(&file(), &bytes));
    }

    /// The office's map, which may not exist yet.
    pub fn map(&self) -> PathBuf {
        self.map.clone().unwrap_or_else(|| projects_folder().join("mapa.xlsx"))
    }

    /// Puts a workbook first among the recent ones.
    pub fn remember(&mut self, file: &Path) -> &mut Recent {
        let known = self.recent.iter().position(|recent| recent.file == file).map(|at| self.recent.remove(at));
        self.recent.insert(0, known.unwrap_or(Recent { file: file.into(), ..Recent::default() }));
        self.recent.truncate(MOST_RECENT);
        &mut self.recent[0]
    }
}
