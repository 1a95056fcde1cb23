//! All that the page can ask for.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use serde::Deserialize;
use serde_json::{Value, json};

use super::{TEXTS, browse, desk::Desk, office_map, settings::projects_folder, sheets, summary};
use crate::{
    dossier::{self, Error, Options, RESULTS, folder_of, is_dossier, is_workbook},
    engine::Overrides,
    forms,
    kinds::KINDS,
    language::Language,
    units::UnitSystem,
};

const RECENT_SHOWN: usize = 10;

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub enum Action {
    Start,
    SetLanguage {
        language: String,
    },
    Browse {
        path: String,
    },
    Sample {
        name: String,
    },
    New {
        name: String,
        folder: PathBuf,
        kinds: Vec<String>,
        units: String,
    },
    /// Takes up a workbook, and changes how it is read where that is given.
    Open {
        file: PathBuf,
        kind: Option<String>,
        language: Option<String>,
    },
    Watch {
        file: Option<PathBuf>,
        seen: u64,
    },
    Sheets {
        file: PathBuf,
        sheet: String,
    },
    Teach {
        about: String,
        found: String,
        means: String,
        unit: String,
    },
    /// With no path, the usual one.
    ChooseMap {
        path: Option<PathBuf>,
    },
    ShowMap,
    ShowWorkbook {
        file: PathBuf,
    },
    ShowDossier {
        file: PathBuf,
    },
    /// Moves a dossier that is signed or was edited out of the next build's way.
    SetAside {
        file: PathBuf,
    },
    Archive {
        file: PathBuf,
    },
    Compare {
        old: PathBuf,
        new: PathBuf,
    },
    Verify {
        path: PathBuf,
    },
}

impl Action {
    pub fn perform(self, desk: &Desk) -> Result<Value, Error> {
        let language = desk.language();
        let in_our_language = Options(Overrides { language: Some(language), units: None });
        let done = |()| json!({});
        match self {
            Self::Start => Ok(start(desk)),
            Self::SetLanguage { language } => {
                desk.change_settings(|settings| settings.language = language);
                Ok(start(desk))
            }
            Self::Browse { path } => Ok(browse::list(&path)),
            Self::Sample { name } => {
                let sample = forms::SAMPLES.iter().find(|(own, _)| *own == name);
                let Some((name, sample)) = sample else { return desk.refuse("bad_name", name.as_ref()) };
                create(desk, &projects_folder(), name, sample.bytes())
            }
            Self::New { name, folder, kinds, units } => {
                let sheets: Vec<_> = kinds.iter().flat_map(|kind| forms::sheets_of(kind)).collect();
                let units = UnitSystem::from_code(&units).unwrap_or(UnitSystem::Si);
                let name = name.trim().trim_end_matches(".xlsx");
                create(desk, &folder, name, forms::blank(&sheets, name, language, units))
            }
            Self::Open { file, kind, language } => open(desk, &file, kind, language),
            Self::Watch { file, seen } => Ok(desk.watch(file.as_deref(), seen)),
            Self::Sheets { file, sheet } => {
                let reading = desk.reading(&file);
                Ok(sheets::of(&dossier::account(&file, reading.options(), &reading.teaching()?)?, &sheet))
            }
            Self::Teach { about, found, means, unit } => office_map::teach(desk, [about, found, means, unit]).map(done),
            Self::ChooseMap { path } => {
                path.iter().try_for_each(|map| office_map::rows(desk, map).map(drop))?;
                desk.change_settings(|settings| settings.map = path);
                Ok(start(desk))
            }
            Self::ShowMap => {
                let map = desk.settings().map();
                if !map.exists() {
                    office_map::write(desk, &map, &[])?;
                }
                show(desk, &map, is_workbook(&map))
            }
            Self::ShowWorkbook { file } => show(desk, &file, is_workbook(&file)),
            Self::ShowDossier { file } => show(desk, &folder_of(&file, 1), is_dossier(&folder_of(&file, 1))),
            Self::SetAside { file } => {
                let (folder, kept) = (folder_of(&file, 1), free(&file, &issued_name(&file), ""));
                fs::rename(&folder, &kept).map_err(|error| Error::io(language, "unwritable", &folder, &error))?;
                desk.rebuild(&file);
                Ok(json!({ "said": [desk.say("set_aside_as", &kept)] }))
            }
            Self::Archive { file } => {
                let zip = free(&file, &issued_name(&file), ".zip");
                let (_, notices) = dossier::archive(&folder_of(&file, 1), &zip, false, in_our_language)?;
                Ok(json!({ "said": Vec::from_iter([desk.say("archived_as", &zip)].into_iter().chain(notices)) }))
            }
            Self::Compare { old, new } => {
                let reading = desk.reading(&new);
                Ok(summary::of_changes(&dossier::diff(&old, &new, reading.options(), reading.teaching()?)?.0))
            }
            Self::Verify { path } => {
                let verified = dossier::verify(&path, in_our_language)?;
                let design = summary::of_tally(language, verified.tally);
                Ok(json!({ "said": [verified.verdict], "is_whole": verified.are_pages_checked, "design": design }))
            }
        }
    }
}

/// All that the page needs to draw itself.
fn start(desk: &Desk) -> Value {
    let (language, start) = (desk.language(), desk.start.as_deref());
    let settings = desk.settings();
    let recent = settings.recent.iter().filter_map(|recent| recent.file.to_str()).take(RECENT_SHOWN);
    let kinds = KINDS.iter().map(|kind| (kind.form.key, kind.form.label(language, kind.form.key)));
    json!({
        "language": language.code(),
        "texts": serde_json::Map::from_iter(TEXTS.all(language).map(|(key, text)| (key.into(), text.into()))),
        "file": start.filter(|path| path.is_file()).and_then(Path::to_str),
        "folder": start.filter(|path| path.is_dir()).and_then(Path::to_str),
        "projects": projects_folder().to_str(),
        "map": settings.map().to_str(),
        "is_map_chosen": settings.map.is_some(),
        "recent": Vec::from_iter(recent),
        "samples": forms::SAMPLES.map(|(name, _)| name),
        "kinds": Vec::from_iter(kinds),
        "types": forms::PROJECT_TYPES,
    })
}

fn open(desk: &Desk, file: &Path, kind: Option<String>, language: Option<String>) -> Result<Value, Error> {
    // The copy that a dossier keeps of its workbook is not for editing.
    if !is_workbook(file) || file.ancestors().nth(2).is_some_and(is_dossier) {
        return desk.refuse(if is_workbook(file) { "inside_dossier" } else { "not_a_workbook" }, file);
    }
    desk.change_settings(|settings| {
        let recent = settings.remember(file);
        kind.into_iter().for_each(|kind| recent.kind = kind);
        language.into_iter().for_each(|language| recent.language = language);
    });
    let reading = desk.reading(file);
    Ok(json!({ "kind": reading.kind, "language": reading.output.map_or("", Language::code) }))
}

/// A path beside another, and then the same with each number.
fn numbered(beside: &Path, stem: &str, extension: &str) -> impl Iterator<Item = PathBuf> {
    let named =
        move |copy| if copy == 1 { format!("{stem}{extension}") } else { format!("{stem} ({copy}){extension}") };
    (1..).map(move |copy| beside.with_file_name(named(copy)))
}

/// The first of those that nothing has.
fn free(beside: &Path, stem: &str, extension: &str) -> PathBuf {
    numbered(beside, stem, extension).find(|path| !path.exists()).unwrap_or_default()
}

/// `plant-rev-B`, by the revision that the dossier on the disk was issued as.
fn issued_name(file: &Path) -> String {
    let results = fs::read(folder_of(file, 1).join(RESULTS)).unwrap_or_default();
    let results: Value = serde_json::from_slice(&results).unwrap_or_default();
    let revision = results["project"]["revision"].as_str().unwrap_or_default().chars().filter(|c| c.is_alphanumeric());
    let name =
        format!("{}-rev-{}", file.file_stem().unwrap_or_default().display(), String::from_iter(revision.take(12)));
    name.trim_end_matches('-').into()
}

/// Whether Windows would take it for the name of an ordinary file.
fn is_plain(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim().to_uppercase();
    let is_device = matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL")
        || stem.len() == 4 && matches!(stem.trim_end_matches(char::is_numeric), "COM" | "LPT");
    let is_barred = |c: char| c.is_control() || "<>:\"/\\|?*".contains(c);
    !stem.is_empty() && !is_device && name.chars().count() <= 100 && !name.contains(is_barred) && !name.starts_with('~')
}

/// Writes a new workbook, never over another. A copy that was not touched is taken up again.
fn create(
    desk: &Desk,
    folder: &Path,
    name: &str,
    bytes: Result<Vec<u8>, rust_xlsxwriter::XlsxError>,
) -> Result<Value, Error> {
    if !is_plain(name) || !folder.is_absolute() {
        return desk.refuse("bad_name", name.as_ref());
    }
    let refusal = |file: &Path, error| Error::io(desk.language(), "unwritable", file, &error);
    let bytes = bytes.map_err(|error| refusal(folder, io::Error::other(error)))?;
    let will_do = |file: &PathBuf| !file.exists() || fs::read(file).is_ok_and(|present| present == bytes);
    let file = numbered(&folder.join(name), name, ".xlsx").find(will_do).unwrap_or_default();
    if !file.exists() {
        let written = fs::create_dir_all(folder).and_then(|()| fs::File::create_new(&file)?.write_all(&bytes));
        written.map_err(|error| refusal(&file, error))?;
    }
    Ok(json!({ "file": file.to_str() }))
}

/// Opens a file or a folder in its own program. Only workbooks and dossiers are ever handed to the system.
fn show(desk: &Desk, path: &Path, is_ours: bool) -> Result<Value, Error> {
    if !is_ours || !path.is_absolute() {
        return desk.refuse("not_there", path);
    }
    open::that_detached(path).map_or_else(|_| desk.refuse("no_program", path), |()| Ok(json!({})))
}
