//! Workbooks from the disk, and dossiers to it.

use std::{
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use super::{
    Error, Output, TEXTS,
    project::{Cores, Options, Project, Source},
    save,
};
use crate::{
    engine::{Account, Progress, Teaching},
    language::Language,
};

const LARGEST_FILE: u64 = 50_000_000;

const EXTENSIONS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];

/// The size and time of each file that a workbook needs; none while it is absent.
pub type Stamp = Vec<Option<(u64, SystemTime)>>;

pub fn stamp<'p>(files: impl Iterator<Item = &'p PathBuf>) -> Stamp {
    files
        .map(|file| file.metadata().ok().and_then(|metadata| Some((metadata.len(), metadata.modified().ok()?))))
        .collect()
}

/// Whether it is a file with a workbook's extension.
pub fn is_workbook(path: &Path) -> bool {
    path.is_file()
        && path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

/// Where a workbook's dossier goes, unless another has that name. `copy` counts from one.
pub fn folder_of(workbook: &Path, copy: usize) -> PathBuf {
    let stem = workbook.file_stem().unwrap_or_default().display();
    workbook.with_file_name(if copy == 1 { format!("{stem}-dossier") } else { format!("{stem}-{copy}-dossier") })
}

/// An entry of a folder, found as Windows finds it: in any case.
fn in_any_case(folder: PathBuf, name: &str) -> PathBuf {
    let names = || fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let other = || names().filter(|own| own.to_string_lossy().to_lowercase() == name.to_lowercase()).min();
    Some(folder.join(name))
        .filter(|exact| exact.exists())
        .unwrap_or_else(|| folder.join(other().unwrap_or(name.into())))
}

/// A workbook's file name and bytes.
pub(super) fn read_workbook(file: &Path, language: Language) -> Result<(String, Vec<u8>), Error> {
    if fs::metadata(file).is_ok_and(|metadata| metadata.len() > LARGEST_FILE) {
        return Err(Error::about(language, "too_large", file, ""));
    }
    let bytes = fs::read(file).map_err(|error| Error::io(language, "unreadable", file, &error))?;
    Ok((file.file_name().unwrap_or_default().to_string_lossy().into(), bytes))
}

/// Reads pictures from a workbook's folder or below it.
pub fn beside(workbook: &Path) -> impl Fn(&str) -> Result<Vec<u8>, &'static str> + use<'_> {
    let folder = workbook.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    move |path| {
        // Resolved, so that a link cannot lead out of the folder.
        let file = path.split('/').fold(folder.into(), in_any_case).canonicalize().map_err(|_| "picture_missing")?;
        if !folder.canonicalize().is_ok_and(|folder| file.starts_with(folder)) {
            return Err("picture_outside");
        }
        let is_small = fs::metadata(&file).is_ok_and(|metadata| metadata.is_file() && metadata.len() <= LARGEST_FILE);
        is_small.then(|| fs::read(&file).ok()).flatten().ok_or("picture_broken")
    }
}

/// The same, or else from the map's folder.
fn beside_either<'p>(
    workbook: &'p Path,
    teaching: &'p Teaching,
) -> impl Fn(&str) -> Result<Vec<u8>, &'static str> + use<'p> {
    move |path| {
        beside(workbook)(path)
            .or_else(|error| teaching.map_file.as_ref().and_then(|map| beside(map)(path).ok()).ok_or(error))
    }
}

/// How a workbook is read, whether or not it can be calculated.
pub fn account(file: &Path, options: Options, teaching: &Teaching) -> Result<Account, Error> {
    let (file_name, bytes) = read_workbook(file, options.fallback_language())?;
    Source { file_name, bytes, beside: &beside_either(file, teaching), teaching, progress: &|_, _| {} }.account(options)
}

impl Project {
    /// Reads and calculates a workbook, with the pictures that it names. A failed design check is not an error.
    pub fn open(workbook: impl AsRef<Path>, options: Options) -> Result<Self, Error> {
        Self::open_taught(workbook.as_ref(), options, &Teaching::default(), &|_, _| {})
    }

    /// The same, with the map and the kind of the command line.
    pub(crate) fn open_taught(
        file: &Path,
        options: Options,
        teaching: &Teaching,
        progress: Progress,
    ) -> Result<Self, Error> {
        let (file_name, bytes) = read_workbook(file, options.fallback_language())?;
        Source { file_name, bytes, beside: &beside_either(file, teaching), teaching, progress }.calculate(options)
    }

    /// Writes the dossier to `folder`, whole or not at all, and returns notices about it.
    ///
    /// Files that were added to the folder stay. If one of the dossier's own was edited, nothing is written.
    pub fn write_dossier(&self, folder: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        self.write(folder.as_ref(), false, Cores::Two)
    }

    /// With `force`, edited files are replaced too.
    pub(crate) fn write(&self, folder: &Path, force: bool, cores: Cores) -> Result<Vec<String>, Error> {
        let (files, notices) = self.files_for(folder, cores)?;
        Ok([notices, self.save(&files, folder, force)?].concat())
    }

    /// The files of its dossier, and the report's warnings.
    pub(crate) fn files_for(&self, folder: &Path, cores: Cores) -> Result<(Vec<Output>, Vec<String>), Error> {
        self.render(cores).map_err(|cause| Error::about(self.language(), "unwritable", folder, &cause))
    }

    pub(crate) fn save(&self, files: &[Output], folder: &Path, force: bool) -> Result<Vec<String>, Error> {
        let language = self.language();
        let kept = save::save(files, folder, force).map_err(|error| match error {
            save::SaveError::WouldOverwrite(path) => Error::about(language, "would_overwrite", &path, ""),
            save::SaveError::Signed(path) => Error::about(language, "signed_kept", &path, ""),
            save::SaveError::Io(error) => Error::io(language, "not_saved", folder, &error),
        })?;
        Ok(Vec::from_iter((kept > 0).then(|| TEXTS.with(language, "kept", &[("count", &kept.to_string())]))))
    }
}
