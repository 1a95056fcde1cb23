//! Blank forms and filled samples, written from the field declarations.

mod projects;
mod samples;

use rust_xlsxwriter::{
    Color, DataValidation, DocProperties, ExcelDateTime, Format, FormatBorder, Workbook, Worksheet, XlsxError,
};
use toml::{Table, Value};

use projects::PROJECT_TYPES;
pub use samples::SAMPLES;

use crate::{
    calculations::{KINDS, PROJECT},
    input::{Field, Form, Kind, Presence},
    language::{Language, Texts},
    units::{Quantity, UnitSystem},
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

const BLANK_ROWS: u32 = 8;
const NAVY: Color = Color::RGB(0x1F_3A_5F);

/// The form of a kind of sheet, by its key.
pub fn form(key: &str) -> Option<&'static Form> {
    KINDS.iter().copied().map(|kind| &kind.form).chain([&PROJECT]).find(|form| form.key == key)
}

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

/// A workbook with the project sheet and a blank sheet of each of `forms`.
pub fn blank(forms: &[&'static Form], language: Language, units: UnitSystem) -> Result<Vec<u8>, XlsxError> {
    let settings = [("language", language.code()), ("units", units.code())];
    let project = settings.into_iter().map(|(key, value)| (key.to_string(), value.into())).collect();
    let sheets = [(&PROJECT, project)].into_iter().chain(forms.iter().map(|form| (*form, Table::new())));
    workbook(sheets, language, units)
}

/// The workbook of a sample's source.
pub fn sample(source: &str) -> Result<Vec<u8>, XlsxError> {
    let source: Table = source.parse().map_err(|error| XlsxError::ParameterError(format!("{error}")))?;
    let sheets: Vec<&Table> =
        source.get("sheet").and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_table).collect();
    let setting = |key| sheets.first().and_then(|project| project.get(key)?.as_str()).unwrap_or_default();
    let language = Language::from_code(setting("language")).unwrap_or(Language::English);
    let units = UnitSystem::from_code(setting("units")).unwrap_or(UnitSystem::Si);
    workbook(
        sheets.iter().filter_map(|sheet| Some((form(sheet.get("calculation")?.as_str()?)?, (*sheet).clone()))),
        language,
        units,
    )
}

fn workbook(
    sheets: impl Iterator<Item = (&'static Form, Table)>,
    language: Language,
    units: UnitSystem,
) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    for (position, (form, data)) in sheets.enumerate() {
        let numbered = format!("{} {position}", form.label(language, form.key));
        let name = data.get("tag").and_then(Value::as_str).unwrap_or(numbered.trim_end_matches(" 0"));
        Page { sheet: workbook.add_worksheet().set_name(name)?, form, language, units }.write(&data)?;
    }
    workbook.save_to_buffer()
}

/// What may be typed in a field that has a list.
pub fn options(form: &Form, field: &Field, language: Language) -> Vec<&'static str> {
    match (field.kind, field.catalog) {
        (Kind::Choice(keys), _) => keys.iter().map(|key| form.label(language, key)).collect(),
        (Kind::Value(Quantity::Flag), _) => vec![language.yes_or_no(true), language.yes_or_no(false)],
        (_, catalog) => {
            catalog.iter().flat_map(|catalog| catalog.entries()).filter_map(|entry| entry.name(language)).collect()
        }
    }
}

/// What leaving a field empty means.
pub fn presence(form: &Form, field: &Field, language: Language) -> String {
    match field.presence {
        Presence::Required => TEXTS.get(language, "required").into(),
        Presence::Optional => TEXTS.get(language, "optional").into(),
        Presence::Default(value) => {
            TEXTS.with(language, "default", &[("value", form.texts.find(language, value).unwrap_or(value))])
        }
        Presence::Instead(other) => TEXTS.with(language, "instead", &[("other", form.label(language, other))]),
    }
}

struct Page<'w> {
    sheet: &'w mut Worksheet,
    form: &'static Form,
    language: Language,
    units: UnitSystem,
}

impl Page<'_> {
    fn write(&mut self, data: &Table) -> Result<(), XlsxError> {
        let (form, language) = (self.form, self.language);
        let title = Format::new().set_bold().set_font_size(14).set_font_color(NAVY);
        let help = Format::new().set_italic().set_font_color(Color::Gray);
        self.sheet.set_screen_gridlines(false).set_landscape().set_print_fit_to_pages(1, 0);
        self.sheet.set_column_range_width(0, 1, 38)?.set_column_range_width(2, 12, 17)?;
        self.sheet.write_string_with_format(0, 0, format!("» {}", form.label(language, form.key)), &title)?;
        let mut row = 2;
        let kind = Value::from(form.label(language, form.key));
        for field in form
            .fields()
            .filter(|field| form.key != "project" || !matches!(field.key, "tag" | "description" | "remarks"))
        {
            let value = if field.key == "calculation" { Some(&kind) } else { data.get(field.key) };
            let measure = value
                .and_then(Value::as_str)
                .and_then(|text| text.split_once(' '))
                .filter(|_| field.quantity().is_numeric());
            let measure = measure.and_then(|(number, unit)| Some((Value::Float(number.parse().ok()?), unit)));
            let usual = if value.is_none() { field.quantity().unit(self.units).text } else { "".into() };
            self.sheet.write_string(row, 0, form.label(language, field.key))?;
            self.cell(row, 1, field, measure.as_ref().map(|(number, _)| number).or(value))?;
            self.sheet.write_string(row, 2, measure.map_or(&*usual, |(_, unit)| unit))?;
            self.sheet.write_string_with_format(row, 4, format!("» {}", presence(form, field, language)), &help)?;
            row += 1;
        }
        let header = Format::new().set_bold().set_text_wrap().set_font_color(Color::White).set_background_color(NAVY);
        for table in form.tables {
            self.sheet.write_string_with_format(row + 1, 0, form.label(language, table.key), &title)?;
            let given: Vec<_> = data
                .get(table.key)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(Value::as_array)
                .collect();
            let columns: Vec<(&Field, String)> = match given.first() {
                None => {
                    table.columns().map(|field| (field, field.quantity().unit(self.units).text.to_string())).collect()
                }
                Some(names) => (names.iter().filter_map(Value::as_str))
                    .map(|name| name.trim_end_matches(']').split_once(" [").unwrap_or((name, "")))
                    .filter_map(|(key, unit)| Some((table.columns().find(|field| field.key == key)?, unit.into())))
                    .collect(),
            };
            let rows = if given.is_empty() { BLANK_ROWS } else { given.len() as u32 - 1 };
            self.sheet.set_row_height(row + 2, 32)?;
            for (column, (field, unit)) in (0..).zip(&columns) {
                let label = format!("{} [{unit}]", form.label(language, field.key));
                self.sheet.write_string_with_format(row + 2, column, label.trim_end_matches(" []"), &header)?;
                for at in 1..=rows {
                    self.cell(
                        row + 2 + at,
                        column,
                        field,
                        given.get(at as usize).and_then(|cells| cells.get(column as usize)),
                    )?;
                }
            }
            row += rows + 3;
        }
        Ok(())
    }

    fn cell(&mut self, row: u32, column: u16, field: &Field, value: Option<&Value>) -> Result<(), XlsxError> {
        let fill = Color::RGB(if field.presence == Presence::Required { 0xFF_F2_CC } else { 0xF5_F8_FC });
        let format = Format::new()
            .set_border(FormatBorder::Thin)
            .set_border_color(Color::Silver)
            .set_background_color(fill)
            .set_text_wrap();
        let options = options(self.form, field, self.language);
        // Excel holds a list of at most 255 characters.
        if let Ok(list) = DataValidation::new().allow_list_strings(&options)
            && !options.is_empty()
            && !field.quantity().is_numeric()
        {
            self.sheet.add_data_validation(row, column, row, column, &list)?;
        }
        match value {
            Some(Value::Integer(number)) => self.sheet.write_number_with_format(row, column, *number as f64, &format),
            Some(Value::Float(number)) => self.sheet.write_number_with_format(row, column, *number, &format),
            Some(Value::Boolean(flag)) => {
                self.sheet.write_string_with_format(row, column, self.language.yes_or_no(*flag), &format)
            }
            Some(Value::String(text)) => {
                let named = field.catalog.and_then(|catalog| catalog.find(text)?.name(self.language));
                let chosen = matches!(field.kind, Kind::Choice(_)).then(|| self.form.label(self.language, text));
                self.sheet.write_string_with_format(row, column, named.or(chosen).unwrap_or(text), &format)
            }
            _ => self.sheet.write_blank(row, column, &format),
        }
        .map(drop)
    }
}
