//! A calculated workbook, and the files of its dossier.

use std::{cell::OnceCell, fs, path::Path, sync::mpsc, thread};

use serde_json::Value as Json;

use super::{
    Error, RESULTS, TEXTS, hash,
    json::Results,
    manifest::{MANIFEST, Manifest},
    save,
    teaching::map_path,
};
use crate::{
    calculations::{self, Overrides, Teaching},
    document::Document,
    language::Language,
    memoir::Memoir,
    report,
    units::UnitSystem,
};

const LARGEST_WORKBOOK: u64 = 50_000_000;

/// Choices that outrank a workbook's project sheet. The default overrides nothing.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Options(pub(crate) Overrides);

impl Options {
    /// Writes outputs and messages in `es` or `en`. None for any other code.
    pub fn language(self, code: &str) -> Option<Self> {
        Some(Self(Overrides { language: Some(Language::from_code(code)?), ..self.0 }))
    }

    /// Shows values in `si`, `metric` or `us` units. None for any other code.
    pub fn units(self, code: &str) -> Option<Self> {
        Some(Self(Overrides { units: Some(UnitSystem::from_code(code)?), ..self.0 }))
    }

    /// The language of a message that no project gives one to.
    pub(crate) fn fallback_language(self) -> Language {
        self.0.language.unwrap_or(Language::Spanish)
    }
}

/// How many threads write a dossier. In a batch every core has a project of its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Cores {
    One,
    Two,
}

/// A workbook that has been read and calculated.
pub struct Project {
    pub(crate) document: Document,
    /// What the reader passed over.
    pub(crate) notes: Vec<String>,
    pub(super) file_name: String,
    bytes: Vec<u8>,
    pub(super) teaching: Teaching,
}

/// A workbook's file name and bytes.
pub(super) fn read_workbook(file: &Path, language: Language) -> Result<(String, Vec<u8>), Error> {
    if fs::metadata(file).is_ok_and(|metadata| metadata.len() > LARGEST_WORKBOOK) {
        return Err(Error::about(language, "too_large", file, ""));
    }
    let bytes = fs::read(file).map_err(|error| Error::io(language, "unreadable", file, &error))?;
    Ok((file.file_name().unwrap_or_default().to_string_lossy().into(), bytes))
}

/// How a workbook is read, whether or not it can be calculated.
pub fn account(file: &Path, options: Options, teaching: &Teaching) -> Result<calculations::Account, Error> {
    let (_, bytes) = read_workbook(file, options.fallback_language())?;
    calculations::account(file, &bytes, options.0, teaching).map_err(refused)
}

fn refused(problems: Vec<impl ToString>) -> Error {
    Error::of(problems.iter().map(ToString::to_string).collect())
}

impl Project {
    /// Reads and calculates a workbook, with the pictures that it names. A failed design check is not an error.
    pub fn open(workbook: impl AsRef<Path>, options: Options) -> Result<Self, Error> {
        Self::open_taught(workbook.as_ref(), options, &Teaching::default())
    }

    /// The same, with the map and the kind of the command line.
    pub(crate) fn open_taught(file: &Path, options: Options, teaching: &Teaching) -> Result<Self, Error> {
        let (file_name, bytes) = read_workbook(file, options.fallback_language())?;
        let (mut document, notes) =
            calculations::calculate(file, &bytes, hash(&bytes), options.0, teaching).map_err(refused)?;
        document.project.map = teaching.map.as_ref().map(|(name, _)| name.clone());
        document.project.read_as = teaching.kind;
        Ok(Self { document, notes, file_name, bytes, teaching: teaching.clone() })
    }

    /// Whether no design check fails. Reservations may still stand: see [`verdict`](Self::verdict).
    pub fn passed(&self) -> bool {
        self.document.tally().failed == 0
    }

    /// `failed` if a check fails, otherwise `reserved` if a reservation has no answer, and otherwise `met`.
    pub fn verdict(&self) -> &'static str {
        self.document.tally().verdict().code()
    }

    /// The warnings that apply, each after the tag of its sheet.
    pub fn warnings(&self) -> Vec<String> {
        let chapters = self.document.chapters.iter();
        chapters
            .flat_map(|chapter| self.document.warnings(chapter).map(|text| format!("{}: {text}", chapter.tag)))
            .collect()
    }

    /// The text of results.json.
    pub fn results_json(&self) -> String {
        Results::of(&self.document, Memoir::lay_out(&self.document).addresses()).text()
    }

    /// Writes the dossier to `folder`, whole or not at all, and returns notices about it.
    ///
    /// Files that were added to the folder stay. If one of the dossier's own was edited, nothing is written.
    pub fn write_dossier(&self, folder: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        self.write(folder.as_ref(), false, Cores::Two)
    }

    pub(crate) fn language(&self) -> Language {
        self.document.presentation.language
    }

    pub(super) fn results(&self) -> Json {
        serde_json::json!(Results::of(&self.document, Memoir::lay_out(&self.document).addresses()))
    }

    /// With `force`, edited files are replaced too.
    pub(crate) fn write(&self, folder: &Path, force: bool, cores: Cores) -> Result<Vec<String>, Error> {
        let language = self.language();
        let (files, mut notices) =
            self.render(cores).map_err(|cause| Error::about(language, "unwritable", folder, &cause))?;
        let kept = save::save(&files, folder, force).map_err(|error| match error {
            save::SaveError::WouldOverwrite(path) => Error::about(language, "would_overwrite", &path, ""),
            save::SaveError::Io(error) => Error::io(language, "not_saved", folder, &error),
        })?;
        notices.extend((kept > 0).then(|| TEXTS.with(language, "kept", &[("count", &kept.to_string())])));
        Ok(notices)
    }

    /// Every file by its path in the dossier, the manifest last, and the report's warnings.
    fn render(&self, cores: Cores) -> Result<(save::Files, Vec<String>), String> {
        let document = &self.document;
        let mut inputs = vec![(self.file_name.as_str(), self.bytes.as_slice())];
        inputs.extend(document.pictures.iter().map(|picture| (&*picture.path, &*picture.bytes)));
        let map = self.teaching.map.as_ref().map(|(name, bytes)| (map_path(name), bytes));
        let map: Vec<_> = map.iter().map(|(path, bytes)| (path.as_str(), bytes.as_slice())).collect();
        let ((sender, receiver), results) = (mpsc::channel(), OnceCell::new());
        // results.json names the memoir's cells, and the report carries it.
        let memoir = move || {
            let memoir = Memoir::lay_out(document);
            let _ = sender.send(Results::of(document, memoir.addresses()).text());
            memoir.write()
        };
        let attached = || results.get_or_init(|| receiver.recv().unwrap_or_default()).as_bytes();
        let report = || report::write(document, || [&inputs[..], &map[..], &[(RESULTS, attached())]].concat());
        let (memoir, report) = match cores {
            Cores::One => (memoir(), report()),
            Cores::Two => thread::scope(|scope| {
                let (memoir, report) = (scope.spawn(memoir), report());
                (memoir.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), report)
            }),
        };
        let report = report?;
        let mut files = vec![
            ("report.pdf".into(), report.bytes),
            ("memoir.xlsx".into(), memoir?),
            (RESULTS.into(), results.into_inner().unwrap_or_default().into()),
        ];
        files.extend(inputs.iter().map(|(name, bytes)| (format!("input/{name}"), bytes.to_vec())));
        files.extend(map.iter().map(|(path, bytes)| (path.to_string(), bytes.to_vec())));
        files.push((MANIFEST.into(), Manifest::of(document, &files).to_bytes()));
        Ok((files, report.warnings))
    }
}
