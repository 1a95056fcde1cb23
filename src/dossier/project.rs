//! A calculated workbook, and the files of its dossier: bytes in, bytes out.

use std::{path::Path, sync::mpsc, thread};

use serde_json::Value as Json;

use super::{
    Error, Output, REPORT, RESULTS, hash,
    json::Results,
    manifest::{MANIFEST, Manifest, map_path},
};
use crate::{
    document::Document,
    engine::{Account, Overrides, Progress, Request, Teaching},
    input::Beside,
    kinds::KINDS,
    language::Language,
    memoir::Memoir,
    report::{self, Attachment},
    units::UnitSystem,
};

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

/// A workbook and what it draws on, wherever they came from.
pub(crate) struct Source<'s> {
    pub file_name: String,
    pub bytes: Vec<u8>,
    pub beside: Beside<'s>,
    pub teaching: &'s Teaching,
    pub progress: Progress<'s>,
}

impl Source<'_> {
    fn request(&self, options: Options) -> Request<'_> {
        let Self { beside, teaching, progress, .. } = *self;
        let name = Path::new(&self.file_name).file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        Request { kinds: KINDS, name, bytes: &self.bytes, beside, overrides: options.0, teaching, progress }
    }

    pub fn calculate(self, options: Options) -> Result<Project, Error> {
        let (mut document, notes) = self.request(options).calculate(hash(&self.bytes)).map_err(refused)?;
        let Self { file_name, bytes, teaching, .. } = self;
        document.project.map = teaching.map.as_ref().map(|(name, _)| name.clone());
        document.project.read_as = teaching.kind;
        Ok(Project { document, notes, file_name, bytes, teaching: teaching.clone() })
    }

    /// How it is read, whether or not it can be calculated.
    pub fn account(&self, options: Options) -> Result<Account, Error> {
        self.request(options).account().map_err(refused)
    }
}

fn refused(problems: Vec<impl ToString>) -> Error {
    Error::of(problems.iter().map(ToString::to_string).collect())
}

impl Project {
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
        Results::of(&self.document, &Memoir::lay_out(&self.document)).text()
    }

    pub(crate) fn language(&self) -> Language {
        self.document.presentation.language
    }

    pub(super) fn results(&self) -> Json {
        serde_json::json!(Results::of(&self.document, &Memoir::lay_out(&self.document)))
    }

    /// Every file of the dossier, the manifest last, and the report's warnings.
    pub(super) fn render(&self, cores: Cores) -> Result<(Vec<Output>, Vec<String>), String> {
        let document = &self.document;
        let mut inputs = vec![(self.file_name.as_str(), self.bytes.as_slice())];
        inputs.extend(document.pictures.iter().map(|picture| (&*picture.path, &*picture.bytes)));
        let map = self.teaching.map.as_ref().map(|(name, bytes)| (map_path(name), bytes));
        let map = map.as_ref().map(|(path, bytes)| (path.as_str(), bytes.as_slice()));
        let (sender, packed_results) = mpsc::channel();
        // results.json names the memoir's cells, and the report carries it.
        let lay_out = move || {
            let memoir = Memoir::lay_out(document);
            let text = Results::of(document, &memoir).text();
            let _ = sender.send(Attachment::of(RESULTS, text.as_bytes())?);
            Ok::<_, String>((memoir, Output::of(RESULTS, text.as_bytes())?))
        };
        let write =
            |(memoir, results): (Memoir, _)| Ok([Output::made("memoir.xlsx", |out| memoir.write(out))?.0, results]);
        let given = inputs.iter().copied().chain(map);
        let attached = move || {
            let given = given.map(|(path, bytes)| Attachment::of(path, bytes));
            given.chain(packed_results.recv().map(Ok)).collect()
        };
        let report = || Output::made(REPORT, |out| report::write(document, attached, out));
        let (memoir, report) = match cores {
            Cores::One => (lay_out().and_then(write), report()),
            // A large memoir is written after the report and on its thread, in the memory that it leaves.
            Cores::Two if Memoir::is_large(document) => {
                let (laid_out, report) = together(lay_out, report);
                (laid_out.and_then(write), report)
            }
            Cores::Two => together(|| lay_out().and_then(write), report),
        };
        let (report, warnings) = report?;
        let mut files = Vec::from_iter([report].into_iter().chain(memoir?));
        let inputs = inputs.into_iter().map(|(name, bytes)| (format!("input/{name}"), bytes));
        for (path, bytes) in inputs.chain(map.map(|(path, bytes)| (path.into(), bytes))) {
            files.push(Output::of(&path, bytes)?);
        }
        files.push(Output::of(MANIFEST, &Manifest::of(document, &files).to_bytes())?);
        Ok((files, warnings))
    }
}

/// Does one job on another thread, and one on this.
fn together<A: Send, B>(there: impl FnOnce() -> A + Send, here: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let (there, here) = (scope.spawn(there), here());
        (there.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), here)
    })
}
