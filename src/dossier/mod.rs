//! The folder that a build writes: report, memoir, results, the input, and a manifest of their hashes.

mod json;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use serde_json::{Map, Value as Json, json};
use sha2::{Digest, Sha256};

pub use json::results;

use crate::{document::Document, memoir::Memoir, report};

/// The version of results.json and the manifest.
const FORMAT: u32 = 1;
const MANIFEST: &str = "manifest.json";

/// Why a dossier was not written.
#[derive(Debug, thiserror::Error)]
pub enum DossierError {
    /// This file was not written by a build, or was edited since.
    #[error("{}", .0.display())]
    WouldOverwrite(PathBuf),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The files of a dossier, by their paths within it. The manifest is last.
pub struct Dossier(Vec<(String, Vec<u8>)>);

/// SHA-256 in hexadecimal.
pub fn hash(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Dossier {
    /// Renders every file in memory. Also returns the report's warnings.
    pub fn render(document: &Document, input_name: &str, input: &[u8]) -> Result<(Self, Vec<String>), String> {
        let memoir = Memoir::lay_out(document);
        let results = results(document, memoir.addresses());
        let mut inputs = vec![(input_name, input)];
        inputs.extend(document.pictures.iter().map(|picture| (&*picture.path, &*picture.bytes)));
        let attachments = [&inputs[..], &[("results.json", results.as_bytes())]].concat();
        let (memoir, report) = std::thread::scope(|scope| {
            let memoir = scope.spawn(move || memoir.write());
            let report = report::write(document, &attachments);
            (memoir.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), report)
        });
        let report = report?;
        let mut files = vec![
            ("report.pdf".to_string(), report.bytes),
            ("memoir.xlsx".into(), memoir?),
            ("results.json".into(), results.into()),
        ];
        files.extend(inputs.iter().map(|(name, bytes)| (format!("input/{name}"), bytes.to_vec())));
        let hashes: Map<_, _> = files.iter().map(|(name, bytes)| (name.clone(), hash(bytes).into())).collect();
        let options =
            json!({"lang": document.presentation.language.code(), "units": document.presentation.system.code()});
        let manifest =
            json!({"format": FORMAT, "version": env!("CARGO_PKG_VERSION"), "options": options, "files": hashes});
        files.push((MANIFEST.into(), format!("{manifest:#}\n").into()));
        Ok((Self(files), report.warnings))
    }

    /// Writes every file in full beside `folder`, and only then moves them in. Other files there are left alone.
    pub fn save(&self, folder: &Path, force: bool) -> Result<(), DossierError> {
        if !force {
            self.ensure_nothing_is_lost(folder)?;
        }
        let folder = std::path::absolute(folder)?;
        let parent = if folder.is_dir() { &folder } else { folder.parent().unwrap_or(&folder) };
        fs::create_dir_all(parent)?;
        let scratch = tempfile::Builder::new().prefix(".memoria-").tempdir_in(parent)?;
        let staged = scratch.path().join("dossier");
        let make_room = |root: &Path| {
            self.0.iter().try_for_each(|(name, _)| root.join(name).parent().map_or(Ok(()), fs::create_dir_all))
        };
        make_room(&staged)?;
        self.0.iter().try_for_each(|(name, bytes)| fs::write(staged.join(name), bytes))?;
        if !folder.exists() {
            return Ok(fs::rename(staged, folder)?);
        }
        make_room(&folder)?;
        Ok(self.0.iter().try_for_each(|(name, _)| fs::rename(staged.join(name), folder.join(name)))?)
    }

    fn ensure_nothing_is_lost(&self, folder: &Path) -> Result<(), DossierError> {
        let manifest =
            fs::read(folder.join(MANIFEST)).ok().and_then(|bytes| serde_json::from_slice::<Json>(&bytes).ok());
        let written = manifest.as_ref().and_then(|manifest| manifest.get("files")?.as_object());
        for (name, bytes) in self.0.iter().filter(|(name, _)| folder.join(name).exists()) {
            let present = fs::read(folder.join(name))?;
            let is_ours =
                written.is_some_and(|files| name == MANIFEST || files.get(name) == Some(&hash(&present).into()));
            if !is_ours && present != *bytes {
                return Err(DossierError::WouldOverwrite(folder.join(name)));
            }
        }
        Ok(())
    }
}
