//! Packing a dossier for the archive, and proving later that it is what was issued.

use std::{
    collections::HashSet,
    fs,
    io::{self, Cursor, Write},
    path::Path,
};

use serde_json::Value as Json;
use zip::{CompressionMethod, DateTime, System, ZipWriter, write::SimpleFileOptions};

use super::{
    Error, Options, TEXTS,
    changes::describe,
    compare::{Difference, Subject, compare, reservations},
    corrections::{self, Correction},
    earlier::bring_up_to_date,
    stored::{Standing, Stored},
};
use crate::{
    document::{Change, Chapter, Document, Tally},
    language::{Language, some_of},
};

fn open(path: &Path, options: Options) -> Result<(Stored, Language), Error> {
    let stored = Stored::open(path, options.fallback_language())?;
    let language = options.0.language.or(stored.language()).unwrap_or(options.fallback_language());
    Ok((stored, language))
}

fn about_file(language: Language, (key, name): (&str, &str)) -> String {
    TEXTS.with(language, key, &[("name", name)])
}

/// A dossier or a report that is what was issued.
pub struct Verified {
    pub verdict: String,
    /// A report by itself has no manifest to check its pages against.
    pub are_pages_checked: bool,
    /// How the design itself stands.
    pub tally: Tally,
}

/// Checks a dossier's files against its manifest, then its results against today's program.
pub fn verify(path: &Path, options: Options) -> Result<Verified, Error> {
    let (stored, language) = open(path, options)?;
    let (damage, added) = (stored.damage(), stored.added.iter().map(|name| ("added", name.as_str())));
    let mut faults: Vec<_> = damage.iter().copied().chain(added).map(|fault| about_file(language, fault)).collect();
    let (mut is_corrected, mut tally) = (false, Tally::default());
    // In the language of issue, since results hold words too.
    match (stored.results(), stored.recalculate(path, Options::default())) {
        (Some(mut issued), Ok(project)) => {
            tally = project.document.tally();
            let (today, corrections) = (project.results(), corrections::since(&issued));
            bring_up_to_date(&mut issued, &today, &project.file_name);
            let differences = moved(&issued, &today, &corrections);
            let is_translated = !differences.is_empty() && project.language() != language;
            let translated = is_translated.then(|| stored.recalculate(path, options).ok()).flatten();
            let labelled = &translated.as_ref().unwrap_or(&project).document;
            faults.extend(describe(&differences, &[labelled], true).rows.iter().map(|it| differs(language, it)));
            let named = name_corrections(&differences, &today, &corrections);
            is_corrected = damage.is_empty() && are_explained(&differences, &named, &project.document);
            faults.extend(named.iter().map(|(correction, tags)| {
                TEXTS.with(language, "correction", &[("tags", &some_of(tags)), ("text", correction.text(language))])
            }));
        }
        (None, _) => faults.push(TEXTS.get(language, "no_results").into()),
        (_, Err(error)) => {
            faults.extend([TEXTS.get(language, "not_recalculated").into()].into_iter().chain(error.messages))
        }
    }
    let key = match (faults.is_empty(), is_corrected, stored.manifest.is_some()) {
        (true, _, true) => "verified",
        (true, _, false) => "report_verified",
        (_, true, true) => "corrected",
        (_, true, false) => "report_corrected",
        _ => "not_verified",
    };
    let verdict = TEXTS.with(language, key, &[("path", &path.display().to_string())]);
    let verdict = signatures(&stored, language).into_iter().chain([verdict]).collect::<Vec<_>>().join("\n");
    if faults.is_empty() {
        Ok(Verified { verdict, are_pages_checked: stored.manifest.is_some(), tally })
    } else {
        Err(Error::of([faults, vec![verdict]].concat()))
    }
}

fn signatures(stored: &Stored, language: Language) -> Vec<String> {
    let Standing::Signed(found) = &stored.report else { return Vec::new() };
    let boxes = found.boxes.iter().map(|page| TEXTS.with(language, "own_box", &[("page", &page.to_string())]));
    [TEXTS.with(language, "signed", &[("count", &found.count.to_string())])].into_iter().chain(boxes).collect()
}

/// What was issued and does not hold today.
fn moved<'j>(issued: &'j Json, today: &'j Json, corrections: &[&Correction]) -> Vec<Difference<'j>> {
    // A later program may well give more, or put a reservation in other words.
    let matters = |difference @ Difference { tag, subject, before, after }: &Difference| match subject {
        Subject::Check(_) if before.is_null() => after["passed"] == false,
        Subject::Reservation if before.is_null() => {
            after["reason"].is_null() && corrections.iter().any(|correction| correction.explains(difference, today))
        }
        Subject::Reservation if after.is_null() => !reservations(&today["calculations"][*tag])
            .any(|one| one["key"] == before["key"] && one["reason"] == before["reason"]),
        _ => !before.is_null(),
    };
    compare(issued, today).into_iter().filter(matters).collect()
}

fn differs(language: Language, change: &Change) -> String {
    let facts =
        [("tag", &change.tag), ("subject", &change.subject), ("before", &change.before), ("after", &change.after)];
    TEXTS.with(
        language,
        "differs",
        &facts.map(|(name, text)| (name, if text.is_empty() { "—" } else { text.as_str() })),
    )
}

/// Each correction that accounts for a difference, with the tags of the sheets where it does.
fn name_corrections<'j>(
    differences: &[Difference<'j>],
    today: &Json,
    corrections: &[&'static Correction],
) -> Vec<(&'static Correction, Vec<&'j str>)> {
    let named = |correction: &&'static Correction| {
        let mut tags: Vec<_> =
            differences.iter().filter(|it| correction.explains(it, today)).map(|it| it.tag).collect();
        tags.dedup();
        (!tags.is_empty()).then_some((*correction, tags))
    };
    corrections.iter().filter_map(named).collect()
}

/// Whether every sheet that moved was corrected, or draws on one that was.
fn are_explained(differences: &[Difference], named: &[(&Correction, Vec<&str>)], document: &Document) -> bool {
    let mut tags: HashSet<&str> = named.iter().flat_map(|(_, tags)| tags).copied().collect();
    let follows = |chapter: &Chapter, tags: &HashSet<&str>| {
        !tags.contains(&*chapter.tag)
            && chapter.draws_on.iter().any(|source| tags.contains(&*document.chapters[*source].tag))
    };
    while let Some(chapter) = document.chapters.iter().find(|chapter| follows(chapter, &tags)) {
        tags.insert(&chapter.tag);
    }
    !named.is_empty() && differences.iter().all(|it| it.subject == Subject::Verdict || tags.contains(it.tag))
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
    let left_out = stored.added.iter().map(|name| about_file(language, ("left_out", name)));
    Ok((language, signatures(&stored, language).into_iter().chain(left_out).collect()))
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
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let mut staged = tempfile::Builder::new().prefix(".memoria-").make_in(folder, |name| fs::File::create_new(name))?;
    staged.write_all(bytes)?;
    staged.as_file().sync_all()?;
    staged.persist(&path).map(drop).map_err(|error| error.error)
}
