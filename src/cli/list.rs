//! `list`: the calculations, or the fields of one.

use super::terminal::columns;
use crate::{
    forms,
    input::{Field, Form},
    kinds::KINDS,
    language::Language,
    units::UnitSystem,
};

pub fn list(form: Option<&Form>, language: Language, units: UnitSystem) -> String {
    let Some(form) = form else {
        return columns(
            KINDS
                .iter()
                .map(|kind| [kind.form.key, kind.form.label(language, kind.form.key)].map(String::from))
                .collect(),
        );
    };
    let line = |field: &Field| {
        let (label, unit) = (form.label(language, field.key).into(), field.quantity().unit(units).text.to_string());
        [
            format!("  {}", field.key),
            label,
            unit,
            forms::presence(form, field, language),
            forms::options(form, field, language).join(" | "),
        ]
    };
    let tables = form.tables.iter().map(|table| {
        format!(
            "\n{} ({})\n{}",
            table.key,
            form.label(language, table.key),
            columns(table.columns().map(line).collect())
        )
    });
    [columns(form.fields().map(line).collect())].into_iter().chain(tables).collect()
}
