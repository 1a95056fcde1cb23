//! Which workbooks a `build` names, where their dossiers go, and the building of one.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use walkdir::WalkDir;

use super::{Status, arguments::Build};
use crate::{
    dossier::{Cores, Error, Options, Project, is_dossier},
    engine::{Progress, Teaching},
};

const EXTENSIONS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];
/// A workbook, and the folder of its dossier.
pub struct Job {
    pub file: PathBuf,
    pub folder: PathBuf,
}

impl Build {
    pub fn is_batch(&self) -> bool {
        self.files.len() > 1 || self.files.iter().any(|file| file.is_dir())
    }

    /// Every workbook but the map once, each with a folder of its own.
    pub fn jobs(&self) -> Vec<Job> {
        let (mut seen, mut taken, mut jobs) = (HashSet::new(), HashSet::new(), Vec::new());
        seen.extend(self.reading.map.iter().map(|map| map.canonicalize().unwrap_or(map.clone())));
        for (file, from_root) in self.files.iter().flat_map(|root| workbooks(root)) {
            if !seen.insert(file.canonicalize().unwrap_or(file.clone())) {
                continue;
            }
            let place = self.out.as_ref().map_or(file.clone(), |out| out.join(from_root));
            let stem = file.file_stem().unwrap_or_default().display();
            let names = (1..).map(|copy| {
                place.with_file_name(if copy == 1 {
                    format!("{stem}-dossier")
                } else {
                    format!("{stem}-{copy}-dossier")
                })
            });
            // Windows takes names that differ in case for the same.
            let free = { names }.find(|folder| taken.insert(folder.to_string_lossy().to_lowercase()));
            let folder = self.out.clone().filter(|_| !self.is_batch()).or(free).unwrap_or_default();
            jobs.push(Job { file, folder });
        }
        jobs
    }

    pub fn status(&self, project: &Project) -> Status {
        if self.strict && !project.passed() { Status::FailedCheck } else { Status::Done }
    }

    /// Calculates a workbook and writes its dossier. Also returns the notices of the writing.
    pub fn perform(
        &self,
        job: &Job,
        options: Options,
        teaching: &Teaching,
        cores: Cores,
        progress: Progress,
    ) -> Result<(Project, Vec<String>), Error> {
        let mut project = Project::open_taught(&job.file, options, teaching, progress)?;
        self.since.iter().try_for_each(|old| project.compare_with(old))?;
        let notices = project.write(&job.folder, self.force, cores)?;
        Ok((project, notices))
    }
}

/// A file, or the workbooks in and below a folder, each with its path from there. Excel's lock files, hidden entries
/// and dossiers are passed over.
fn workbooks(root: &Path) -> Vec<(PathBuf, PathBuf)> {
    let is_lock = |path: &Path| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("~$"));
    if !root.is_dir() {
        return (!is_lock(root))
            .then(|| (root.into(), root.file_name().unwrap_or_default().into()))
            .into_iter()
            .collect();
    }
    let is_wanted = |entry: &walkdir::DirEntry| {
        let is_hidden = entry.depth() > 0 && entry.file_name().to_string_lossy().starts_with('.');
        !is_hidden && !is_lock(entry.path()) && !is_dossier(entry.path())
    };
    let is_workbook = |path: &PathBuf| {
        path.is_file()
            && path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
    };
    let entries = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_wanted).filter_map(Result::ok);
    let files = entries.map(walkdir::DirEntry::into_path).filter(is_workbook);
    files.map(|file| (file.clone(), file.strip_prefix(root).unwrap_or(&file).into())).collect()
}
