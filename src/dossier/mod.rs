//! Dossiers: calculating a workbook into one, storing it safely, verifying it, and comparing revisions.

#[cfg(test)]
mod calculator;
mod changes;
mod compare;
mod corrections;
mod disk;
mod earlier;
mod json;
mod manifest;
mod ms_project;
mod output;
mod project;
mod save;
mod signed;
mod stored;
mod teaching;
mod verify;

use std::{fmt, io, path::Path};

use sha2::{Digest, Sha256};

use crate::language::{Language, Texts};
pub use changes::diff;
pub use disk::{Stamp, account, folder_of, is_workbook, stamp};
pub use manifest::is_dossier;
pub use output::Output;
pub use project::{Cores, Options, Project};
pub use teaching::teaching;
pub use verify::{archive, verify, write_whole};

#[cfg(test)]
pub use disk::beside;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// The version of results.json and the manifest.
const FORMAT: u64 = 1;
pub const REPORT: &str = "report.pdf";
pub const RESULTS: &str = "results.json";

/// Why a workbook was not calculated, or a dossier not written. It prints as its messages, one to a line.
#[derive(Debug)]
pub struct Error {
    messages: Vec<String>,
    is_passing: bool,
}

impl Error {
    /// Every fault that was found, in the project's language. One about a cell starts with `'Sheet'!B2: `.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }

    /// Whether the same job may succeed later with nothing changed, as when a viewer holds a file open.
    pub(crate) fn is_passing(&self) -> bool {
        self.is_passing
    }

    pub(crate) fn of(messages: Vec<String>) -> Self {
        Self { messages, is_passing: false }
    }

    /// A message about a file.
    pub(crate) fn about(language: Language, key: &str, path: &Path, cause: &str) -> Self {
        Self::of(vec![TEXTS.with(language, key, &[("path", &path.display().to_string()), ("cause", cause)])])
    }

    /// A failure to read or write a file, with the usual causes in the user's language.
    pub(crate) fn io(language: Language, key: &str, path: &Path, error: &io::Error) -> Self {
        // Windows reports a file that another program has open by these codes.
        let is_held = cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33));
        let cause = match error.kind() {
            io::ErrorKind::NotFound => Some("not_found"),
            io::ErrorKind::AlreadyExists => Some("exists"),
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Some("disk_full"),
            kind => (is_held || kind == io::ErrorKind::PermissionDenied).then_some("denied"),
        };
        let cause = cause.map_or_else(|| error.to_string(), |cause| TEXTS.get(language, cause).into());
        Self { is_passing: true, ..Self::about(language, key, path, &cause) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.messages.join("\n"))
    }
}

impl std::error::Error for Error {}

/// SHA-256 in hexadecimal.
fn hash(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests;
