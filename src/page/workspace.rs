//! One workbook under watch: built again on each save, and never written to.

use std::{
    path::{Path, PathBuf},
    sync::atomic::{AtomicU64, Ordering},
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use super::summary;
use crate::{
    dossier::{self, Cores, Error, Options, Output, Project, REPORT, Stamp, folder_of, stamp},
    engine::{Overrides, Teaching},
    language::Language,
};

/// How long to wait before trying again a file that another program holds.
const RETRY: Duration = Duration::from_secs(2);
/// Excel takes a workbook's name away for a moment as it saves. One that is gone for longer is reported.
const ABSENT: Duration = Duration::from_secs(1);

static VERSIONS: AtomicU64 = AtomicU64::new(1);

/// How a workbook is read and written.
#[derive(Clone, PartialEq)]
pub struct Reading {
    pub kind: String,
    pub output: Option<Language>,
    pub map: Option<PathBuf>,
    /// The page's own.
    pub language: Language,
}

impl Reading {
    pub fn options(&self) -> Options {
        Options(Overrides { language: self.output, units: None })
    }

    pub fn teaching(&self) -> Result<Teaching, Error> {
        dossier::teaching(self.map.as_deref(), Some(&*self.kind).filter(|kind| !kind.is_empty()), self.language)
    }
}

/// The last save that could be calculated.
struct Built {
    project: Project,
    files: Vec<Output>,
}

pub struct Workspace {
    file: PathBuf,
    pictures: Vec<PathBuf>,
    /// The files at the last poll, and since when they have been so.
    seen: (Stamp, Instant),
    /// What the summary was made from.
    read: Option<(Stamp, Reading)>,
    retry: Option<Instant>,
    built: Option<Built>,
    summary: Value,
    version: u64,
}

impl Workspace {
    pub fn new(file: &Path) -> Self {
        let (file, seen) = (file.into(), (Vec::new(), Instant::now()));
        Self {
            file,
            pictures: Vec::new(),
            seen,
            read: None,
            retry: None,
            built: None,
            summary: Value::Null,
            version: 0,
        }
    }

    pub fn summary_unless(&self, seen: u64) -> Option<Value> {
        (self.version != seen && self.version > 0).then(|| json!({ "version": self.version, "summary": self.summary }))
    }

    pub fn report(&self) -> Option<Vec<u8>> {
        let (report, mut bytes) = (self.built.as_ref()?.files.iter().find(|file| file.name == REPORT)?, Vec::new());
        report.copy_to(&mut bytes).ok().map(|()| bytes)
    }

    pub fn forget_files(&mut self) {
        self.read = None;
    }

    /// Builds again if a file has changed and then stayed as it is, or if a failure may have passed.
    pub fn refresh(&mut self, reading: Reading) {
        let now = stamp([&self.file].into_iter().chain(&reading.map).chain(&self.pictures));
        if self.seen.0 != now {
            self.seen = (now, Instant::now());
            return;
        }
        let is_saving = now[0].is_none() && self.seen.1.elapsed() < ABSENT;
        let is_new = self.read.as_ref().is_none_or(|read| read.0 != now || read.1 != reading);
        if is_saving || !is_new && self.retry.is_none_or(|retry| Instant::now() < retry) {
            return;
        }
        self.retry = None;
        let is_calculated = self.summary["errors"].is_null();
        let mut summary = if is_new || !is_calculated { self.build(&reading) } else { Ok(self.summary.clone()) };
        if let (Ok(summary), Some(built)) = (&mut summary, &self.built) {
            let unsaved = built.project.save(&built.files, &folder_of(&self.file, 1), false).err();
            self.retry = unsaved.as_ref().filter(|error| error.is_passing()).map(|_| Instant::now() + RETRY);
            summary["unsaved"] =
                json!(unsaved.map(|error| json!({ "why": error.messages(), "passing": error.is_passing() })));
        }
        let summary = summary.unwrap_or_else(|error| {
            self.retry = error.is_passing().then(|| Instant::now() + RETRY);
            json!({ "errors": error.messages() })
        });
        if is_new || summary != self.summary {
            (self.summary, self.version) = (summary, VERSIONS.fetch_add(1, Ordering::Relaxed));
        }
        let workbooks = now.into_iter().take(1 + reading.map.iter().count());
        self.read = Some((workbooks.chain(stamp(self.pictures.iter())).collect(), reading));
    }

    fn build(&mut self, reading: &Reading) -> Result<Value, Error> {
        let project = Project::open_taught(&self.file, reading.options(), &reading.teaching()?, &|_, _| {})?;
        let (files, notices) = project.files_for(&folder_of(&self.file, 1), Cores::Two)?;
        // In another language every word would look changed.
        let before = self.built.as_ref().filter(|built| built.project.language() == project.language());
        let changes = before.map(|before| project.changes_since(&before.project));
        let summary = summary::of(&project, changes.as_ref(), notices);
        self.pictures =
            project.document.pictures.iter().map(|picture| self.file.with_file_name(&picture.path)).collect();
        self.built = Some(Built { project, files });
        Ok(summary)
    }
}
