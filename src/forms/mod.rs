//! Blank forms and filled samples, written from the field declarations.

mod lists;
mod map;
mod page;
mod projects;
#[cfg(test)]
mod reference;
mod samples;
mod sheet;
mod styles;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};
use toml::{Table, Value};

use crate::{
    engine::PROJECT,
    input::{Field, Form, Presence},
    kinds::KINDS,
    language::{Language, Texts},
    memoir,
    units::UnitSystem,
};
use lists::Lists;
pub use lists::options;
pub use map::{draft_map, filled_map, rows_of_map, subject};
use page::Page;
pub use projects::PROJECT_TYPES;
pub use samples::SAMPLES;
use sheet::{Sheet, help};
pub use sheet::{form, presence};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// What `memoria new` takes: each kind of calculation, then each type of project.
pub fn names() -> impl Iterator<Item = &'static str> {
    KINDS.iter().map(|kind| kind.form.key).chain(PROJECT_TYPES.map(|(name, _)| name))
}

/// The sheets that one of [`names`] stands for.
pub fn sheets_of(name: &str) -> Vec<&'static Form> {
    match PROJECT_TYPES.iter().find(|(project, _)| *project == name) {
        Some((_, kinds)) => kinds.iter().filter_map(|kind| form(kind)).collect(),
        None => form(name).into_iter().collect(),
    }
}

/// A workbook with the project sheet, a blank sheet of each of `forms`, and any sheet that those cannot do without.
/// The name of the project may be empty.
pub fn blank(
    forms: &[&'static Form],
    project_name: &str,
    language: Language,
    units: UnitSystem,
) -> Result<Vec<u8>, XlsxError> {
    let needed =
        |form: &Form| form.own_fields().filter(|field| field.presence == Presence::Required && field.link.is_some());
    let mut forms = forms.to_vec();
    while let Some(missing) = forms
        .iter()
        .flat_map(|form| needed(form))
        .filter_map(|field| form(field.link?))
        .find(|linked| forms.iter().all(|form| form.key != linked.key))
    {
        forms.insert(0, missing);
    }
    let name = |position: usize| {
        let (form, is_alike) = (forms[position], |other: &&&Form| other.key == forms[position].key);
        let label: String = form.label(language, form.key).chars().filter(|c| !"[]:*?/\\.".contains(*c)).collect();
        let mut words: Vec<&str> = label.split(' ').collect();
        while words.len() > 1 && (words.join(" ").chars().count() > 27 || words[words.len() - 1].len() < 3) {
            words.pop();
        }
        format!("{} {}", words.join(" "), forms[..=position].iter().filter(is_alike).count())
    };
    let settings = [("language", language.code()), ("units", units.code()), ("name", project_name)];
    let project = settings
        .into_iter()
        .filter(|(_, value)| !value.is_empty())
        .map(|(key, value)| (key.to_string(), value.into()))
        .collect();
    let mut sheets = vec![Sheet { form: &PROJECT, name: PROJECT.label(language, PROJECT.key).into(), data: project }];
    for (position, &form) in forms.iter().enumerate() {
        let linked = |field: &Field| {
            Some((field.key.into(), name(forms.iter().position(|form| Some(form.key) == field.link)?).into()))
        };
        sheets.push(Sheet { form, name: name(position), data: needed(form).filter_map(linked).collect() });
    }
    workbook(&sheets, language, units)
}

/// The workbook of a sample's source.
fn filled(source: &str) -> Result<Vec<u8>, XlsxError> {
    let source: Table = source.parse().map_err(|error| XlsxError::ParameterError(format!("{error}")))?;
    let sheets: Vec<&Table> =
        source.get("sheet").and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_table).collect();
    let setting = |key| sheets.first().and_then(|project| project.get(key)?.as_str()).unwrap_or_default();
    let language = Language::from_code(setting("language")).unwrap_or(Language::English);
    let units = UnitSystem::from_code(setting("units")).unwrap_or(UnitSystem::Si);
    let sheet = |data: &&Table| {
        let form = form(data.get("calculation")?.as_str()?)?;
        let name = data.get("tag").and_then(Value::as_str).unwrap_or(form.label(language, form.key));
        Some(Sheet { form, name: name.into(), data: (*data).clone() })
    };
    workbook(&sheets.iter().filter_map(sheet).collect::<Vec<_>>(), language, units)
}

fn new_workbook() -> Result<Workbook, XlsxError> {
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    memoir::styles::set_default_font(&mut workbook)?;
    Ok(workbook)
}

fn workbook(sheets: &[Sheet], language: Language, units: UnitSystem) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, mut lists) = (new_workbook()?, Lists::new(TEXTS.get(language, "lists")));
    for sheet in sheets {
        let out = workbook.add_worksheet().set_name(&sheet.name)?;
        Page::new(out, sheet, sheets, &mut lists, language, units).write()?;
    }
    lists.write(&mut workbook)?;
    workbook.save_to_buffer()
}
