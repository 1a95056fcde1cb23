//! The project sheet: the title block, and how the outputs are presented.

use crate::{
    document::{Presentation, Project, Revision},
    input::{self, Datasheet, Datum, Field, Form, Pictures, Reader, Record, TableForm},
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
    fields: &[
        (
            "title_block",
            &[
                Field::text("name"),
                Field::text("number").optional(),
                Field::text("client").optional(),
                Field::text("location").optional(),
                DATE,
                Field::text("revision").optional(),
                Field::text("prepared_by").optional(),
                Field::text("checked_by").optional(),
                Field::text("approved_by").optional(),
                Field::text("logo").optional(),
            ],
        ),
        (
            "presentation",
            &[
                Field::choice("language", &["en", "es"]).optional(),
                Field::choice("units", &["si", "metric", "us"]).default("si"),
                Field::text("currency").default("$"),
                Field::choice("paper", &["a4", "letter"]).default("a4"),
                Field::choice("decimal_separator", &["point", "comma"]).optional(),
                Field::choice("report_detail", &["full", "summary"]).default("full"),
            ],
        ),
        ("site", &[ATMOSPHERE]),
    ],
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
pub fn settings(
    sheet: &Datasheet,
    reader: &mut Reader,
    overrides: Overrides,
    pictures: &Pictures,
) -> (Project, Presentation) {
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
    let logo = Some(fields.text("logo")).filter(|path| !path.is_empty()).map(|path| pictures.load(path)).transpose();
    if let Err(key) = logo {
        reader.error(&sheet.name, fields.place_of("logo"), &reader.say(key, &[("found", fields.text("logo"))]));
    }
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
        summary_only: fields.text("report_detail") == "summary",
        logo: logo.ok().flatten(),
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
