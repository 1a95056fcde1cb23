//! A dossier read back from its folder, its zip, or the attachments of its report. None of them is trusted.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, Read},
    path::Path,
};

use lopdf::Object;
use serde_json::Value as Json;
use walkdir::WalkDir;

use super::{
    Error, FORMAT, Options, Project, REPORT, RESULTS, hash,
    manifest::{MANIFEST, Manifest, is_enclosed, map_path},
    project::Source,
    signed::{self, Signatures},
};
use crate::language::Language;

const MOST_BYTES: u64 = 500_000_000;
const MOST_FILES: usize = 10_000;

/// The files of a stored dossier.
pub struct Stored {
    /// None for a report alone.
    pub manifest: Option<Manifest>,
    /// Those that the manifest lists and that are there, and the manifest itself.
    pub files: BTreeMap<String, Vec<u8>>,
    /// Those that it does not list.
    pub added: Vec<String>,
    pub report: Standing,
}

/// What became of the report after it was issued.
pub enum Standing {
    /// Nothing was appended to it.
    Plain,
    Signed(Signatures),
    /// What was appended is more than signatures.
    Altered,
}

impl Standing {
    fn of(issued: Option<&[u8]>, report: &[u8]) -> Self {
        issued.map_or(Self::Plain, |issued| signed::added(issued, report).map_or(Self::Altered, Self::Signed))
    }
}

/// Why a path is not a dossier that can be read: the key of a message with its cause, or the system's error.
enum Fault {
    Said(&'static str, String),
    Io(io::Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

fn said(key: &'static str) -> Fault {
    Fault::Said(key, String::new())
}

/// What is left of the allowance for unpacked bytes.
struct Allowance(u64);

impl Allowance {
    fn read(&mut self, source: impl Read) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        source.take(self.0 + 1).read_to_end(&mut bytes)?;
        self.0 = self.0.checked_sub(bytes.len() as u64).ok_or(said("too_much"))?;
        Ok(bytes)
    }
}

/// What file managers and Excel leave in any folder that is opened.
fn is_litter(name: &str) -> bool {
    let file = name.rsplit('/').next().unwrap_or(name);
    matches!(file, "Thumbs.db" | "desktop.ini" | ".DS_Store")
        || file.starts_with("~$")
        || file.starts_with(".~lock.")
        || name.starts_with("__MACOSX/")
}

impl Stored {
    /// Whether a path is meant as a dossier rather than a workbook.
    pub fn is_meant(path: &Path) -> bool {
        path.is_dir()
            || path
                .extension()
                .is_some_and(|extension| ["zip", "pdf"].iter().any(|kind| extension.eq_ignore_ascii_case(kind)))
    }

    pub fn open(path: &Path, language: Language) -> Result<Self, Error> {
        let is_pdf = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pdf"));
        let stored = if path.is_dir() {
            Self::folder(path)
        } else if is_pdf {
            Self::report(path)
        } else {
            Self::zip(path)
        };
        stored.map_err(|fault| match fault {
            Fault::Said(key, cause) => Error::about(language, key, path, &cause),
            Fault::Io(error) => Error::io(language, "unreadable", path, &error),
        })
    }

    /// Reads, of the files that are there, the manifest and those that it lists.
    fn listed(names: Vec<String>, mut read: impl FnMut(&str) -> Result<Vec<u8>, Fault>) -> Result<Self, Fault> {
        if !names.iter().any(|name| name == MANIFEST) {
            return Err(said("no_manifest"));
        }
        let bytes = read(MANIFEST)?;
        if serde_json::from_slice::<Json>(&bytes).is_ok_and(|json| json["format"].as_u64() > Some(FORMAT)) {
            return Err(said("newer_format"));
        }
        let manifest = Manifest::parse(&bytes).ok_or(said("bad_manifest"))?;
        let (mut files, mut added) = (BTreeMap::from([(MANIFEST.into(), bytes)]), Vec::new());
        for name in names.into_iter().filter(|name| name != MANIFEST) {
            if manifest.files.contains_key(&name) {
                files.insert(name.clone(), read(&name)?);
            } else if !is_litter(&name) {
                added.push(name);
            }
        }
        let report = files.get(REPORT).zip(manifest.files.get(REPORT)).map_or(Standing::Plain, |(report, digest)| {
            Standing::of(signed::revisions(report).find(|earlier| hash(earlier) == *digest), report)
        });
        Ok(Self { manifest: Some(manifest), files, added, report })
    }

    fn folder(folder: &Path) -> Result<Self, Fault> {
        if !folder.join(MANIFEST).exists() {
            return Err(said("no_manifest"));
        }
        let (mut names, mut allowance) = (Vec::new(), Allowance(MOST_BYTES));
        for entry in WalkDir::new(folder).sort_by_file_name() {
            let entry = entry.map_err(io::Error::from)?;
            if let (true, Ok(name)) = (entry.path().is_file(), entry.path().strip_prefix(folder)) {
                names.push(name.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/"));
            }
        }
        Self::listed(names, |name| allowance.read(File::open(folder.join(name))?))
    }

    fn zip(path: &Path) -> Result<Self, Fault> {
        let mut zip = zip::ZipArchive::new(io::BufReader::new(File::open(path)?)).map_err(|_| said("not_a_zip"))?;
        if zip.len() > MOST_FILES {
            return Err(said("too_much"));
        }
        // Windows would unpack names that differ in case to one file.
        let (mut positions, mut folded, mut declared) = (BTreeMap::new(), std::collections::HashSet::new(), 0u64);
        for position in 0..zip.len() {
            let entry = zip.by_index_raw(position).map_err(|_| said("not_a_zip"))?;
            let name = entry.name().map_err(|_| said("not_a_zip"))?.replace('\\', "/");
            declared = declared.saturating_add(entry.size());
            if !is_enclosed(name.trim_end_matches('/'))
                || entry.is_symlink()
                || !name.ends_with('/') && !folded.insert(name.to_lowercase())
            {
                return Err(Fault::Said("unsafe_entry", name.escape_debug().take(100).collect()));
            } else if declared > MOST_BYTES {
                return Err(said("too_much"));
            } else if !name.ends_with('/') {
                positions.insert(name, position);
            }
        }
        // A folder that was zipped by hand has its own name before every path.
        let roots = positions
            .keys()
            .filter_map(|name| name.strip_suffix(MANIFEST))
            .filter(|root| root.is_empty() || root.ends_with('/'));
        let root = roots.min_by_key(|root| root.len()).unwrap_or_default();
        let names =
            positions.keys().map(|name| name.strip_prefix(root).map_or_else(|| format!("../{name}"), String::from));
        let mut allowance = Allowance(MOST_BYTES);
        Self::listed(names.filter(|name| !name.starts_with("../__MACOSX/")).collect(), |name| {
            let damaged = || Fault::Said("damaged_entry", name.into());
            let entry = zip.by_index(positions[&format!("{root}{name}")]).map_err(|_| damaged())?;
            // Never more than it declares, which was within the limit.
            let size = entry.size();
            allowance.read(entry.take(size + 1)).ok().filter(|bytes| bytes.len() as u64 == size).ok_or_else(damaged)
        })
    }

    fn report(path: &Path) -> Result<Self, Fault> {
        let bytes = Allowance(MOST_BYTES).read(File::open(path)?)?;
        let pdf = lopdf::Document::load_mem(&bytes).map_err(|_| said("no_attachments"))?;
        let report = Standing::of(signed::revisions(&bytes).next(), &bytes);
        let within = |object: &'_ Object, key: &[u8]| -> Option<Object> {
            Some(pdf.dereference(object.as_dict().ok()?.get(key).ok()?).ok()?.1.clone())
        };
        let tree = pdf.catalog().ok().and_then(|catalog| {
            [&b"Names"[..], b"EmbeddedFiles", b"Names"]
                .iter()
                .try_fold(catalog.clone().into(), |object, key| within(&object, key))
        });
        let (mut files, mut allowance) = (BTreeMap::new(), Allowance(MOST_BYTES));
        for pair in tree.as_ref().and_then(|tree| tree.as_array().ok()).ok_or(said("no_attachments"))?.chunks_exact(2) {
            let name = lopdf::decode_text_string(&pair[0]).ok().filter(|name| is_enclosed(name));
            let stream = pdf.dereference(&pair[1]).ok().and_then(|(_, file)| within(&within(file, b"EF")?, b"F"));
            let (Some(name), Some(Object::Stream(stream))) = (name, stream) else { return Err(said("no_attachments")) };
            let content = &stream.content[..];
            let bytes = if stream.dict.has(b"Filter") {
                allowance.read(flate2::read::ZlibDecoder::new(content))
            } else {
                allowance.read(content)
            }?;
            files.insert(if name == RESULTS { name } else { format!("input/{name}") }, bytes);
        }
        let mut stored = Self { manifest: None, files, added: Vec::new(), report };
        if let Some(path) = stored.map_name().map(|name| map_path(&name))
            && let Some(bytes) = stored.files.remove(&format!("input/{path}"))
        {
            stored.files.insert(path, bytes);
        }
        Ok(stored)
    }

    /// The key of a message for each listed file that is missing or changed, with its name.
    pub fn damage(&self) -> Vec<(&'static str, &str)> {
        let listed = self.manifest.iter().flat_map(|manifest| &manifest.files);
        let fault = |name: &String, digest: &String| {
            self.files.get(name).map_or(Some("missing"), |bytes| (hash(bytes) != *digest).then_some("changed"))
        };
        let plain = listed.filter(|(name, _)| *name != REPORT || matches!(self.report, Standing::Plain));
        let altered = matches!(self.report, Standing::Altered).then_some(("altered", REPORT));
        plain.filter_map(|(name, digest)| Some((fault(name, digest)?, name.as_str()))).chain(altered).collect()
    }

    /// The results as they were issued.
    pub fn results(&self) -> Option<Json> {
        serde_json::from_slice::<Json>(self.files.get(RESULTS)?)
            .ok()
            .filter(|results| results["calculations"].is_object())
    }

    /// Calculates the stored workbook again. What `options` leaves open is as it was issued.
    pub fn recalculate(&self, path: &Path, options: Options) -> Result<Project, Error> {
        let language = options.fallback_language();
        let inputs = || self.files.iter().filter(|(name, _)| name.starts_with("input/"));
        let workbook = match &self.manifest {
            Some(manifest) => manifest.files.keys().find(|name| name.starts_with("input/")),
            None => inputs().find(|(_, bytes)| image::guess_format(bytes).is_err()).map(|(name, _)| name),
        };
        let workbook = workbook
            .filter(|name| self.files.contains_key(*name))
            .ok_or_else(|| Error::about(language, "no_input", path, ""))?;
        let teaching = self.teaching().ok_or_else(|| Error::about(language, "no_map", path, ""))?;
        let (results, mut options) = (self.results().unwrap_or_default(), options);
        let issued = |key: &str| results["project"][key].as_str().unwrap_or_default();
        options.0.language = options.0.language.or(Language::from_code(issued("language")));
        options.0.units = options.0.units.or(crate::units::UnitSystem::from_code(issued("units")));
        let beside = |path: &str| self.files.get(&format!("input/{path}")).cloned().ok_or("picture_missing");
        let (file_name, bytes) = (workbook["input/".len()..].into(), self.files[workbook].clone());
        Source { file_name, bytes, beside: &beside, teaching: &teaching, progress: &|_, _| {} }.calculate(options)
    }

    /// The language that it was issued in.
    pub fn language(&self) -> Option<Language> {
        Language::from_code(
            self.manifest
                .as_ref()
                .and_then(|manifest| manifest.options.get("lang").cloned())
                .or_else(|| Some(self.results()?["project"]["language"].as_str()?.into()))?
                .as_str(),
        )
    }
}
