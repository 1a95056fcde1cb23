//! Packing a dossier for the archive, and proving later that it is what was issued.

use std::{
    fs,
    io::{self, Cursor, Write},
    path::Path,
};

use zip::{CompressionMethod, DateTime, System, ZipWriter, write::SimpleFileOptions};

use super::{
    Error, Options, TEXTS,
    changes::describe,
    compare::{Difference, Subject, compare, reservations},
    earlier::bring_up_to_date,
    stored::Stored,
};
use crate::language::Language;

fn open(path: &Path, options: Options) -> Result<(Stored, Language), Error> {
    let stored = Stored::open(path, options.fallback_language())?;
    let language = options.0.language.or(stored.language()).unwrap_or(options.fallback_language());
    Ok((stored, language))
}

fn about_file(language: Language, (key, name): (&str, &str)) -> String {
    TEXTS.with(language, key, &[("name", name)])
}

/// Checks a dossier's files against its manifest, then its results against today's program. Returns the verdict.
pub fn verify(path: &Path, options: Options) -> Result<String, Error> {
    let (stored, language) = open(path, options)?;
    let added = stored.added.iter().map(|name| ("added", name.as_str()));
    let mut faults: Vec<_> =
        stored.damage().into_iter().chain(added).map(|fault| about_file(language, fault)).collect();
    // In the language of issue, since results hold words too.
    match (stored.results(), stored.recalculate(path, Options::default())) {
        (Some(mut issued), Ok(project)) => {
            let today = project.results();
            bring_up_to_date(&mut issued, &today, &project.file_name);
            // A later program may well give more, or put a reservation in other words.
            let is_reworded = |Difference { tag, subject, before, after }: &Difference| {
                *subject == Subject::Reservation
                    && after.is_null()
                    && reservations(&today["calculations"][*tag])
                        .any(|one| one["key"] == before["key"] && one["reason"] == before["reason"])
            };
            let mut differences = compare(&issued, &today);
            differences.retain(|difference| !difference.before.is_null() && !is_reworded(difference));
            faults.extend(describe(&differences, &[&project.document], true).rows.iter().map(|change| {
                let facts = [
                    ("tag", &change.tag),
                    ("subject", &change.subject),
                    ("before", &change.before),
                    ("after", &change.after),
                ];
                TEXTS.with(
                    language,
                    "differs",
                    &facts.map(|(name, text)| (name, if text.is_empty() { "—" } else { text.as_str() })),
                )
            }));
        }
        (None, _) => faults.push(TEXTS.get(language, "no_results").into()),
        (_, Err(error)) => {
            faults.extend([TEXTS.get(language, "not_recalculated").into()].into_iter().chain(error.messages))
        }
    }
    let verdict = |key| TEXTS.with(language, key, &[("path", &path.display().to_string())]);
    if !faults.is_empty() {
        faults.push(verdict("not_verified"));
        return Err(Error::of(faults));
    }
    Ok(verdict(if stored.manifest.is_some() { "verified" } else { "report_verified" }))
}

/// Packs an intact dossier into a zip, which has the same bytes every time. Returns its language, and notices.
pub fn archive(dossier: &Path, zip: &Path, force: bool, options: Options) -> Result<(Language, Vec<String>), Error> {
    let (stored, language) = open(dossier, options)?;
    if stored.manifest.is_none() {
        return Err(Error::about(language, "no_manifest", dossier, ""));
    }
    let mut faults: Vec<_> = stored.damage().into_iter().map(|fault| about_file(language, fault)).collect();
    if !faults.is_empty() {
        faults.push(TEXTS.get(language, "not_archived").into());
        return Err(Error::of(faults));
    }
    let unwritable = |error| Error::io(language, "unwritable", zip, &error);
    let bytes = pack(&stored).map_err(unwritable)?;
    if !force && zip.exists() && !fs::read(zip).is_ok_and(|present| present == bytes) {
        return Err(Error::about(language, "would_overwrite", zip, ""));
    }
    write_whole(zip, &bytes).map_err(unwritable)?;
    Ok((language, stored.added.iter().map(|name| about_file(language, ("left_out", name))).collect()))
}

fn pack(stored: &Stored) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .system(System::Unix)
        .unix_permissions(0o644);
    for (name, bytes) in &stored.files {
        zip.start_file(name, options)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// The file appears whole or not at all.
fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let mut staged = tempfile::Builder::new().prefix(".memoria-").make_in(folder, |name| fs::File::create_new(name))?;
    staged.write_all(bytes)?;
    staged.as_file().sync_all()?;
    staged.persist(&path).map(drop).map_err(|error| error.error)
}
