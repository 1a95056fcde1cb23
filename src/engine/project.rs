//! The project sheet: the title block, and how the outputs are presented.

use crate::{
    document::{Presentation, Project, Revision},
    input::{self, Datasheet, Datum, Field, Form, Pictures, Reader, Record, TableForm},
    language::{Language, Texts, fold, nearest, numbers::DecimalMark},
    units::{self, Origin, Quantity, STANDARD_ATMOSPHERE, Unit, UnitSystem},
};

static TEXTS: Texts = Texts::new(include_str!("project.toml"), &[&input::TEXTS]);

const DATE: Field = Field::new("date", "", Quantity::Date).optional();
pub const ATMOSPHERE: Field =
    Field::new("atmospheric_pressure", "p_atm", Quantity::Barometric).default("101.325 kPa").between(4e4, 1.2e5);

/// What an office sets once, in its map.
pub const OFFICE: &[Field] = &[
    Field::text("firm").optional(),
    Field::text("logo").optional(),
    Field::text("colour").optional(),
    Field::text("licences").optional(),
];

/// The form of the table. The reader refuses a row that has no reason.
pub const ACCEPTED: TableForm = TableForm {
    key: "accepted",
    required: false,
    columns: &[&[Field::text("tag").optional(), Field::text("reservation"), Field::text("reason")]],
};

/// The form of the project sheet.
pub static PROJECT: Form = Form {
    key: "project",
    texts: &TEXTS,
    words: &[],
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
                Field::text("document_number").optional(),
                Field::text("client_logo").optional(),
            ],
        ),
        ("office", OFFICE),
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
    tables: &[
        TableForm {
            key: "revisions",
            required: false,
            columns: &[&[Field::text("revision"), DATE, Field::text("description").optional()]],
        },
        TableForm {
            key: "display_units",
            required: false,
            columns: &[&[Field::text("quantity"), Field::text("unit")]],
        },
        ACCEPTED,
    ],
};

/// Choices made on the command line, which outrank the project sheet.
#[derive(Clone, Copy, Debug, Default)]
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
    let mut refuse = |key: &str, message: &str| {
        let message = TEXTS.with(reader.language, message, &[("found", fields.text(key))]);
        reader.error(&sheet.name, fields.place_of(key), &message);
    };
    let [logo, client_logo] = ["logo", "client_logo"].map(|key| {
        let path = Some(fields.text(key)).filter(|path| !path.is_empty())?;
        pictures.load(path).inspect_err(|message| refuse(key, message)).ok()
    });
    let (colour, licences) = (colour_of(fields.text("colour")), licences_of(fields.text("licences")));
    (colour.is_none() && !fields.text("colour").is_empty()).then(|| refuse("colour", "not_a_colour"));
    licences.is_none().then(|| refuse("licences", "not_licences"));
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
        firm: text("firm"),
        logo,
        colour,
        client_logo,
        document_number: text("document_number"),
        licences: licences.unwrap_or_default(),
        revisions: sheet.tables.get("revisions").into_iter().flatten().map(revision).collect(),
        ..Project::default()
    };
    let own_system = UnitSystem::from_code(fields.text("units")).unwrap_or(UnitSystem::Si);
    let system = overrides.units.unwrap_or(own_system);
    let mut units: Vec<_> = Quantity::ALL.iter().map(|quantity| quantity.unit(system)).collect();
    // The chosen units amend the sheet's own system; another one asked for on the command line stays whole.
    for (quantity, unit) in display_units(sheet, reader).into_iter().filter(|_| system == own_system) {
        if let Ok(at) = quantity.position() {
            units[at] = unit;
        }
    }
    let presentation = Presentation {
        language: reader.language,
        system,
        decimal_mark: decimal_mark(sheet).unwrap_or(DecimalMark::Point),
        currency: reader.currency().unwrap_or_else(|| "$".into()),
        atmosphere: STANDARD_ATMOSPHERE,
        units,
    };
    (project, presentation)
}

/// Of `#1F5C3A`.
fn colour_of(text: &str) -> Option<[u8; 3]> {
    let digits = Some(text.trim_start_matches('#'))
        .filter(|digits| digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some([red, green, blue])
}

/// Of `Name: number; Name: number`.
fn licences_of(text: &str) -> Option<Vec<(String, String)>> {
    let entries = text.split([';', '\n']).filter(|entry| !entry.trim().is_empty());
    entries
        .map(|entry| entry.split_once(':').map(|(name, number)| (name.trim().into(), number.trim().into())))
        .collect()
}

/// The decimal mark that the project sheet states.
pub fn decimal_mark(sheet: &Datasheet) -> Option<DecimalMark> {
    match sheet.fields.text("decimal_separator") {
        "point" => Some(DecimalMark::Point),
        "comma" => Some(DecimalMark::Comma),
        _ => None,
    }
}

fn display_units(sheet: &Datasheet, reader: &mut Reader) -> Vec<(Quantity, Unit)> {
    let mut chosen: Vec<(Quantity, Unit)> = Vec::new();
    let rows = sheet.tables.get("display_units").into_iter().flatten();
    for row in rows.filter(|row| !row.text("quantity").is_empty() && !row.text("unit").is_empty()) {
        let name = row.text("quantity");
        let quantity = quantity_named(name, reader.language).and_then(|quantity| {
            let is_new = chosen.iter().all(|(other, _)| *other != quantity);
            is_new.then_some(quantity).ok_or_else(|| reader.say("twice", &[("label", name)]))
        });
        let choice = quantity.map_err(|message| ("quantity", message)).and_then(|quantity| {
            let unit = display_unit(row.text("unit"), quantity, reader);
            unit.map(|unit| (quantity, unit)).map_err(|message| ("unit", message))
        });
        match choice {
            Ok(choice) => chosen.push(choice),
            Err((column, message)) => reader.error(&sheet.name, row.place_of(column), &message),
        }
    }
    chosen
}

fn quantity_named(typed: &str, language: Language) -> Result<Quantity, String> {
    let all = || Quantity::ALL.iter().copied().filter(|one| !one.si_unit().is_empty() || *one == Quantity::Fraction);
    let by_label = || all().find(|quantity| units::TEXTS.matches(quantity.key(), typed));
    all().find(|quantity| fold(quantity.key()) == fold(typed)).or_else(by_label).ok_or_else(|| {
        let names: Vec<_> = all().map(|quantity| units::TEXTS.get(language, quantity.key())).collect();
        let options = nearest(typed, names.iter().copied()).map_or_else(|| names.join("; "), String::from);
        TEXTS.with(language, "unknown_option", &[("found", typed), ("options", &options)])
    })
}

fn display_unit(typed: &str, quantity: Quantity, reader: &Reader) -> Result<Unit, String> {
    let unit = reader.unit(&Field::new("", "", quantity), typed)?;
    // Equations multiply by absolute quantities, so their scale must start at zero.
    let is_absolute = quantity.is_level() && quantity.absolute() == quantity;
    if !unit.is_linear() || (is_absolute && unit.origin != Origin::Zero) {
        let (name, example) = (units::TEXTS.get(reader.language, quantity.key()), quantity.unit(UnitSystem::Si).text);
        let arguments = [("unit", typed), ("quantity", name), ("example", &example)];
        return Err(TEXTS.with(reader.language, "not_for_display", &arguments));
    }
    Ok(if typed == "-" { Unit::of("") } else { unit })
}
