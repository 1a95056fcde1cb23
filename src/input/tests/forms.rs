//! What the reader needs of every kind's declaration.

use crate::{
    engine::PROJECT,
    input::{
        Field, Presence, Reader, WORDS,
        datasheet::{labels::Labels, vocabulary::Vocabulary},
    },
    kinds::KINDS,
    language::Language,
    units::UnitSystem,
};

#[test]
fn each_label_leads_back_to_its_own_field_and_each_default_and_unit_is_read() {
    let reader = Reader::new(Language::English);
    let mut faults = Vec::new();
    for form in KINDS.iter().map(|kind| &kind.form).chain([&PROJECT]) {
        let labels = Labels::of(form);
        let columns = form.tables.iter().flat_map(|table| table.columns().map(|field| (labels.columns(table), field)));
        for (index, field) in form.fields().map(|field| (&labels.fields, field)).chain(columns) {
            let mut fault = |what: &str| faults.push(format!("{}.{}: {what}", form.key, field.key));
            for label in [field.key].into_iter().chain(Language::ALL.map(|language| form.label(language, field.key))) {
                let found = index.with_unit(label, |field: &Field, unit| reader.is_unit(field, unit));
                if found.is_none_or(|(found, unit)| found.key != field.key || !unit.is_empty()) {
                    fault(label);
                }
            }
            if let Presence::Default(text) = field.presence
                && reader.default(form, field, text).is_none()
            {
                fault(text);
            }
            for unit in UnitSystem::ALL.map(|system| field.quantity().unit(system).text) {
                if !(unit.is_empty() || (reader.is_unit(field, &unit) && reader.suits(field, &unit))) {
                    fault(&unit);
                }
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn no_word_of_the_reader_folds_to_nothing() {
    let lists = include_str!("../words.toml").lines().filter_map(|line| line.split_once(" = "));
    for (list, _) in lists {
        assert!(WORDS.folded(list).iter().all(|word| !word.is_empty()), "{list}");
    }
}

#[test]
fn every_vocabulary_loads_and_names_only_what_its_form_has() {
    for form in KINDS.iter().map(|kind| &kind.form).chain([&PROJECT]) {
        assert_eq!(Vocabulary::strays(form), [""; 0], "{}", form.key);
        // A key with no label would be printed as it is.
        let unlabelled: Vec<_> = form
            .meanings(Language::Spanish)
            .into_iter()
            .filter(|name| name.contains('_') || name.starts_with(char::is_lowercase))
            .collect();
        assert_eq!(unlabelled, [""; 0], "{}", form.key);
    }
}
