//! What one sheet of a form holds, and what it says of each field.

use toml::Table;

use super::TEXTS;
use crate::{
    engine::PROJECT,
    input::{Field, Form, Presence},
    kinds::KINDS,
    language::Language,
};

/// A sheet to write, with what is already filled in on it.
pub struct Sheet {
    pub form: &'static Form,
    pub name: String,
    pub data: Table,
}

/// What leaving a field empty means.
pub fn presence(form: &Form, field: &Field, language: Language) -> String {
    match field.presence {
        Presence::Required => {
            let others = form.own_fields().filter(|other| field.unless.contains(&other.key));
            match others.map(|other| form.label(language, other.key)).collect::<Vec<_>>().join(" / ") {
                others if others.is_empty() => TEXTS.get(language, "required").into(),
                others => TEXTS.with(language, "unless", &[("other", &others)]),
            }
        }
        Presence::Optional => TEXTS.get(language, "optional").into(),
        Presence::Default(value) => {
            TEXTS.with(language, "default", &[("value", form.texts.find(language, value).unwrap_or(value))])
        }
        Presence::Instead(other) => TEXTS.with(language, "instead", &[("other", form.label(language, other))]),
    }
}

/// The help of a field, a table or a column: its kind's own, or else what every kind shares.
pub fn help(form: &Form, key: &str, language: Language) -> Option<&'static str> {
    let key = format!("help_{key}");
    form.texts.find(language, &key).or_else(|| TEXTS.find(language, &key))
}

/// The form of a kind of sheet, by its key.
pub fn form(key: &str) -> Option<&'static Form> {
    KINDS.iter().copied().map(|kind| &kind.form).chain([&PROJECT]).find(|form| form.key == key)
}
