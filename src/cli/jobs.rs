//! Which workbooks a `build` names, where their dossiers go, and the building of one.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use walkdir::WalkDir;

use super::{Status, arguments::Build};
use crate::{
    dossier::{Cores, Error, Options, Project, folder_of, is_dossier, is_workbook},
    engine::{Progress, Teaching},
};

/// A workbook, and the folder of its dossier.
pub struct Job {
    pub file: PathBuf,
    pub folder: PathBuf,
}

impl Build {
    pub fn is_batch(&self) -> bool {
        self.files.len() > 1 || self.files.iter().any(|file| file.is_dir() || is_pattern(file))
    }

    /// Every workbook but the map once, each with a folder of its own.
    pub fn jobs(&self) -> Vec<Job> {
        let (mut seen, mut taken, mut jobs) = (HashSet::new(), HashSet::new(), Vec::new());
        seen.extend(self.reading.map.iter().map(|map| map.canonicalize().unwrap_or(map.clone())));
        for (file, from_root) in self.files.iter().flat_map(|typed| expanded(typed)).flat_map(|root| workbooks(&root)) {
            if !seen.insert(file.canonicalize().unwrap_or(file.clone())) {
                continue;
            }
            let place = self.out.as_ref().map_or(file.clone(), |out| out.join(from_root));
            let names = (1..).map(|copy| folder_of(&place, copy));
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

/// Whether it has wildcards, which the shells of Windows leave to the program.
pub fn is_pattern(typed: &Path) -> bool {
    !typed.exists() && typed.to_string_lossy().trim_start_matches(r"\\?\").contains(['*', '?'])
}

/// The workbooks and folders that a pattern matches, in any case. Brackets are common in names, and mean themselves.
fn expanded(typed: &Path) -> Vec<PathBuf> {
    if !is_pattern(typed) {
        return vec![typed.into()];
    }
    let options = glob::MatchOptions { case_sensitive: false, require_literal_leading_dot: true, ..Default::default() };
    let found = glob::glob_with(&typed.to_string_lossy().replace('[', "[[]"), options).into_iter().flatten().flatten();
    let found: Vec<_> = found.filter(|path| path.is_dir() || is_workbook(path)).collect();
    // A pattern that matches nothing is reported as a file that is not there.
    if found.is_empty() { vec![typed.into()] } else { found }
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
    let entries = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_wanted).filter_map(Result::ok);
    let files = entries.map(walkdir::DirEntry::into_path).filter(|path| is_workbook(path));
    files.map(|file| (file.clone(), file.strip_prefix(root).unwrap_or(&file).into())).collect()
}
