//! All that the open tabs share: the settings, and the workbooks that they watch.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;

use super::{
    TEXTS,
    settings::{Settings, language_of_user},
    workspace::{Reading, Workspace},
};
use crate::{dossier::Error, language::Language};

/// Excel saves by renaming, and network folders send no notice of changes, so files are polled.
const POLL: Duration = Duration::from_millis(60);
/// How long a tab's question waits for news.
const WAIT: Duration = Duration::from_secs(10);
/// Workbooks that no tab watches are let go beyond this many.
const MOST_KEPT: usize = 4;

pub struct Desk {
    /// What the command line named.
    pub start: Option<PathBuf>,
    settings: Mutex<Settings>,
    workspaces: Mutex<HashMap<PathBuf, Arc<Mutex<Workspace>>>>,
    is_closed: AtomicBool,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Desk {
    pub fn new(start: Option<PathBuf>, language: Option<Language>) -> Result<Self, Error> {
        let mut settings = Settings::read();
        let language = language.or(Language::from_code(&settings.language)).unwrap_or_else(language_of_user);
        settings.language = language.code().into();
        let found = |path: PathBuf| {
            path.metadata()
                .and_then(|_| std::path::absolute(&path))
                .map_err(|error| Error::io(language, "unreadable", &path, &error))
        };
        let (start, workspaces) = (start.map(found).transpose()?, Mutex::default());
        Ok(Self { start, settings: settings.into(), workspaces, is_closed: false.into() })
    }

    pub fn settings(&self) -> MutexGuard<'_, Settings> {
        lock(&self.settings)
    }

    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.settings();
        change(&mut settings);
        settings.write();
    }

    pub fn language(&self) -> Language {
        Language::from_code(&self.settings().language).unwrap_or(Language::Spanish)
    }

    /// A message about a file.
    pub fn say(&self, key: &str, path: &Path) -> String {
        TEXTS.with(self.language(), key, &[("path", &path.display().to_string())])
    }

    pub fn refuse<T>(&self, key: &str, path: &Path) -> Result<T, Error> {
        Err(Error::of(vec![self.say(key, path)]))
    }

    /// How a workbook is to be read now.
    pub fn reading(&self, file: &Path) -> Reading {
        let (language, settings) = (self.language(), self.settings());
        let recent = settings.recent.iter().find(|recent| recent.file == file).cloned().unwrap_or_default();
        // A map that was chosen must be there; the usual one need not.
        let map = Some(settings.map()).filter(|map| settings.map.is_some() || map.exists());
        Reading { kind: recent.kind, output: Language::from_code(&recent.language), map, language }
    }

    fn workspace(&self, file: &Path) -> Arc<Mutex<Workspace>> {
        let mut workspaces = lock(&self.workspaces);
        if workspaces.len() > MOST_KEPT {
            workspaces.retain(|own, workspace| own == file || Arc::strong_count(workspace) > 1);
        }
        workspaces.entry(file.into()).or_insert_with(|| Arc::new(Workspace::new(file).into())).clone()
    }

    /// The summary of a workbook, as soon as it is not the one that was `seen`. Null if there is no news for a while.
    pub fn watch(&self, file: Option<&Path>, seen: u64) -> Value {
        let (workspace, start) = (file.map(|file| (file, self.workspace(file))), Instant::now());
        while start.elapsed() < WAIT && !self.is_closed.load(Ordering::Relaxed) {
            if let Some((file, workspace)) = &workspace {
                let (reading, mut workspace) = (self.reading(file), lock(workspace));
                workspace.refresh(reading);
                if let Some(summary) = workspace.summary_unless(seen) {
                    return summary;
                }
            }
            thread::sleep(POLL);
        }
        Value::Null
    }

    /// Has a workbook built again though nothing of it changed.
    pub fn rebuild(&self, file: &Path) {
        lock(&self.workspace(file)).forget_files();
    }

    /// The report of a workbook that is being watched.
    pub fn report(&self, file: &Path) -> Option<Vec<u8>> {
        let workspace = lock(&self.workspaces).get(file)?.clone();
        lock(&workspace).report()
    }

    pub fn close(&self) {
        self.is_closed.store(true, Ordering::Relaxed);
    }
}
