//! The pages of `docs/calculations`: fields from each declaration, and results, checks and warnings from calculating
//! the samples and the worked examples. `UPDATE=1 cargo test` writes them anew.

use std::{fs, path::Path};

use indexmap::{IndexMap, IndexSet};
use toml::Value;

use super::{SAMPLES, help, options, page::capitalised, presence};
use crate::{
    document::{Block, Chapter, Document},
    engine::{Overrides, PROJECT},
    input::{
        Field, Form, Kind,
        tests::{calculated, workbook_of},
    },
    kinds::KINDS,
    language::Language::{English, Spanish},
    units::{Quantity, UnitSystem},
};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn documents() -> Vec<Document> {
    let mut files: Vec<_> =
        fs::read_dir(format!("{ROOT}/tests/examples")).unwrap().map(|file| file.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.sort();
    let examples = files.iter().map(|file| {
        let example: toml::Table = fs::read_to_string(file).unwrap().parse().unwrap();
        workbook_of(&example["sheets"].as_array().unwrap().iter().filter_map(Value::as_str).collect::<Vec<_>>())
    });
    let overrides = Overrides { language: Some(English), units: Some(UnitSystem::Si) };
    let workbooks = SAMPLES.iter().map(|(_, sample)| sample.bytes().unwrap()).chain(examples);
    workbooks.map(|bytes| calculated(&bytes, overrides)).map(|calculated| calculated.ok().unwrap().0).collect()
}

/// Text that Markdown leaves as it is.
fn plain(text: &str) -> String {
    text.chars().flat_map(|c| "|*<$".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// A section, unless it has nothing to say.
fn section(title: &str, body: String) -> String {
    if body.is_empty() { body } else { format!("\n## {title}\n\n{body}") }
}

fn table<const N: usize>(header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: String = rows.into_iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    if rows.is_empty() { rows } else { format!("| {} |\n|{}\n{rows}", header.join(" | "), "---|".repeat(N)) }
}

fn list<'t>(items: impl Iterator<Item = &'t str>) -> String {
    items.collect::<IndexSet<_>>().iter().map(|item| format!("- {}\n", plain(item))).collect()
}

/// What a field takes: its kind of value, in the unit of the SI form, and its limits.
fn takes(form: &Form, field: &Field) -> String {
    let (quantity, options) = (field.quantity(), options(form, field, English));
    let unit = quantity.unit(UnitSystem::Si);
    let show = |limit: f64| crate::language::numbers::DecimalMark::Point.significant(unit.express(limit, 0.0), 5);
    let limits = match field.range {
        _ if !quantity.is_numeric() || quantity.is_level() && field.range.0 < 1.0 => String::new(),
        (least, most) if most < 1e15 && least == 1e-30 => format!("above 0, to {}", show(most)),
        (least, most) if most < 1e15 => format!("{} to {}", show(least), show(most)),
        (1e-30, _) => "above 0".into(),
        (-1e15, _) => "any sign".into(),
        (least, _) => format!("from {}", show(least)),
    };
    let value = match (field.link, field.kind, field.catalog) {
        (Some(kind), ..) => return format!("the tag of a [`{kind}`]({kind}.md) sheet"),
        (_, Kind::Choice(keys), _) => return keys.iter().map(|key| format!("`{key}`")).collect::<Vec<_>>().join(", "),
        (.., Some(_)) if !options.is_empty() && !quantity.is_numeric() => format!("one of: {}", options.join("; ")),
        _ if quantity == Quantity::Flag => "yes or no".into(),
        _ if unit.text.is_empty() => quantity.key().replace('_', " "),
        _ => unit.label(English, "$"),
    };
    let named = (quantity.is_numeric() && !options.is_empty()).then(|| format!("or one of: {}", options.join("; ")));
    let parts = [Some(value), Some(limits).filter(|limits| !limits.is_empty()), named];
    plain(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

fn fields<'f>(form: &Form, fields: impl Iterator<Item = &'f Field>) -> String {
    let row = |field: &Field| {
        [
            format!("`{}`", field.key),
            plain(&[English, Spanish].map(|language| form.label(language, field.key)).join(" / ")),
            takes(form, field),
            plain(&presence(form, field, English)),
            plain(help(form, field.key, English).unwrap_or_default()),
        ]
    };
    table(["Key", "Label", "Takes", "Need", "Note"], fields.map(row))
}

fn inputs(form: &Form) -> String {
    let tables = form.tables.iter().map(|table| {
        let names = [English, Spanish].map(|language| form.label(language, table.key)).join(" / ");
        let need = if table.required { "Required" } else { "Optional" };
        let about = format!("{names}. {need}. {}", help(form, table.key, English).unwrap_or_default());
        section(
            &format!("Table `{}`", table.key),
            format!("{}\n\n{}", plain(about.trim_end()), fields(form, table.columns())),
        )
    });
    [section("Fields", fields(form, form.own_fields()))].into_iter().chain(tables).collect()
}

/// The keys of results.json that are not typed in.
fn results(form: &Form, chapters: &[(&Document, &Chapter)]) -> String {
    let (mut values, mut columns) = (IndexMap::new(), IndexMap::<_, IndexMap<_, _>>::new());
    for (document, block) in
        chapters.iter().flat_map(|(document, chapter)| chapter.blocks.iter().map(move |block| (document, block)))
    {
        match block {
            Block::Step(step) => values
                .extend(step.key.map(|key| (key.to_string(), (step.label, document.graph.cell(step.cell).quantity)))),
            Block::Table(table) if !table.memoir_only && !table.key.is_empty() => {
                let typed = form.tables.iter().find(|typed| typed.key == table.key);
                let is_typed = |key| typed.is_some_and(|typed| typed.columns().any(|field| field.key == key));
                let kept = table.columns.iter().filter(|column| !column.working && !column.key.is_empty());
                columns.entry(table.key).or_default().extend(
                    kept.filter(|column| !is_typed(column.key))
                        .map(|column| (format!("{}[n].{}", table.key, column.key), (&*column.label, column.quantity))),
                );
            }
            _ => {}
        }
    }
    let rows = values.into_iter().chain(columns.into_values().flatten());
    table(
        ["Key", "Result", "Unit in results.json"],
        rows.map(|(key, (label, quantity))| [format!("`{key}`"), plain(label), plain(quantity.si_unit())]),
    )
}

fn page(form: &Form, documents: &[Document]) -> String {
    let all = documents.iter().flat_map(|document| document.chapters.iter().map(move |chapter| (document, chapter)));
    let found: Vec<_> = all.filter(|(_, chapter)| chapter.kind == form.key).collect();
    assert!(!found.is_empty() || form.key == PROJECT.key, "no sample or worked example has a `{}` sheet", form.key);
    let chapters = || found.iter().map(|(_, chapter)| chapter);
    let checks: IndexMap<_, _> =
        chapters().flat_map(|chapter| &chapter.checks).map(|check| (check.key, check)).collect();
    let checks = checks.values().map(|check| [format!("`{}`", check.key), plain(check.label), plain(check.source)]);
    let reservations = chapters().flat_map(|chapter| &chapter.reservations).filter(|one| one.place.is_none());
    let reservations: IndexMap<_, _> = reservations.map(|one| (&one.key, &one.text)).collect();
    let reservations = reservations.iter().map(|(key, text)| [format!("`{key}`"), plain(text)]);
    let exclusions = form.texts.find(English, "not_covered");
    let method = form.texts.find(English, "method").filter(|method| !method.is_empty());
    [
        format!("# {}: `{}`\n\n", form.label(English, form.key), form.key),
        format!("In Spanish, *{}*. [How to read this page](README.md).\n", form.label(Spanish, form.key)),
        section("Method", method.map(|method| plain(method) + "\n").unwrap_or_default()),
        section("Not covered", exclusions.map(|text| plain(&capitalised(text)) + "\n").unwrap_or_default()),
        inputs(form),
        section("Results", results(form, &found)),
        section("Checks", table(["Key", "Requirement", "Source"], checks)),
        section("Reservations", table(["Key", "Text"], reservations)),
        section(
            "Range and warnings",
            list(chapters().flat_map(|chapter| &chapter.warnings).map(|warning| &*warning.text)),
        ),
        section("Sources", list(chapters().flat_map(|chapter| chapter.references.iter().copied()))),
    ]
    .concat()
}

const INTRODUCTION: &str = "\
# Calculations

These pages are generated from the declarations in `src/kinds/`, and from running the samples and the worked
examples (`UPDATE=1 cargo test reference`).

- Every calculation also takes `tag`, `description` and `remarks`.
- *Takes* gives a field's limits in the unit of the SI form. Any [unit](../input.md#units) of that kind is read.
- A result is present when the data that it needs are. Another sheet takes it as `TAG.key`.
- A warning or a [reservation](../outputs.md#verdicts-and-reservations) is printed only when it applies.

";

#[test]
fn the_reference_pages_are_current() {
    let (documents, folder) = (documents(), Path::new(ROOT).join("docs/calculations"));
    let forms: Vec<_> = [&PROJECT].into_iter().chain(KINDS.iter().map(|kind| &kind.form)).collect();
    let index = forms.iter().map(|form| {
        let [english, spanish] = [English, Spanish].map(|language| form.label(language, form.key).into());
        [format!("[`{0}`]({0}.md)", form.key), english, spanish]
    });
    let index = ("README", INTRODUCTION.to_string() + &table(["Kind", "English", "Spanish"], index));
    for (name, text) in forms.iter().map(|form| (form.key, page(form, &documents))).chain([index]) {
        let file = folder.join(format!("{name}.md"));
        if std::env::var_os("UPDATE").is_some() {
            fs::write(&file, &text).unwrap();
        }
        assert!(
            fs::read_to_string(file).is_ok_and(|kept| kept == text),
            "{name}.md is stale; run the tests with UPDATE=1"
        );
    }
}
