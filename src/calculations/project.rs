//! The project sheet: the title block, and how the outputs are presented.

use crate::{
    document::{Presentation, Project, Revision},
    input::{self, Datasheet, Datum, Field, Form, Reader, Record, TableForm},
    language::{Language, Texts, numbers::DecimalMark},
    units::{Quantity, STANDARD_ATMOSPHERE, UnitSystem},
};

static TEXTS: Texts = Texts::new(include_str!("project.toml"), &[&input::TEXTS]);

const DATE: Field = Field::new("date", "", Quantity::Date).optional();
pub const ATMOSPHERE: Field =
    Field::new("atmospheric_pressure", "p_atm", Quantity::Barometric).default("101.325 kPa").between(4e4, 1.2e5);

/// The form of the project sheet.
pub static PROJECT: Form = Form {
    key: "project",
    texts: &TEXTS,
    fields: &[&[
        Field::text("name"),
        Field::text("number").optional(),
        Field::text("client").optional(),
        Field::text("location").optional(),
        Field::choice("language", &["en", "es"]).optional(),
        Field::choice("units", &["si", "metric", "us"]).default("si"),
        Field::text("currency").default("$"),
        DATE,
        Field::text("revision").optional(),
        Field::text("prepared_by").optional(),
        Field::text("checked_by").optional(),
        Field::text("approved_by").optional(),
        Field::choice("paper", &["a4", "letter"]).default("a4"),
        ATMOSPHERE,
        Field::choice("decimal_separator", &["point", "comma"]).optional(),
    ]],
    tables: &[TableForm {
        key: "revisions",
        required: false,
        columns: &[&[Field::text("revision"), DATE, Field::text("description").optional()]],
    }],
};

/// Choices made on the command line, which outrank the project sheet.
#[derive(Clone, Copy, Default)]
pub struct Overrides {
    pub language: Option<Language>,
    pub units: Option<UnitSystem>,
}

/// The title block and the presentation. The atmosphere is the standard one until its cell is bound.
pub fn settings(sheet: &Datasheet, reader: &mut Reader, overrides: Overrides) -> (Project, Presentation) {
    let fields = &sheet.fields;
    let text = |key| fields.text(key).to_string();
    let date = |record: &Record| match record.entries.get("date")?.datum {
        Datum::Date(date) => Some(date),
        _ => None,
    };
    let revision = |row: &Record| Revision {
        revision: row.text("revision").into(),
        date: date(row),
        description: row.text("description").into(),
    };
    let project = Project {
        name: text("name"),
        number: text("number"),
        client: text("client"),
        location: text("location"),
        date: date(fields),
        revision: text("revision"),
        prepared_by: text("prepared_by"),
        checked_by: text("checked_by"),
        approved_by: text("approved_by"),
        letter_paper: fields.text("paper") == "letter",
        revisions: sheet.tables.get("revisions").into_iter().flatten().map(revision).collect(),
    };
    reader.decimal_mark = match fields.text("decimal_separator") {
        "point" => Some(DecimalMark::Point),
        "comma" => Some(DecimalMark::Comma),
        _ => None,
    };
    let system = overrides.units.or(UnitSystem::from_code(fields.text("units"))).unwrap_or(UnitSystem::Si);
    let presentation = Presentation {
        language: reader.language,
        system,
        decimal_mark: reader.decimal_mark.unwrap_or(DecimalMark::Point),
        currency: text("currency"),
        atmosphere: STANDARD_ATMOSPHERE,
        units: Quantity::ALL.iter().map(|quantity| quantity.unit(system)).collect(),
    };
    (project, presentation)
}
