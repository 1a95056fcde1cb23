//! The report, the memoir and the forms.

use std::{fs, path::Path};

use crate::common::*;

#[test]
fn every_text_has_both_languages_with_the_same_placeholders() {
    let mut paths = vec![Path::new(ROOT).join("src")];
    while let Some(path) = paths.pop() {
        paths.extend(fs::read_dir(&path).into_iter().flatten().map(|entry| entry.unwrap().path()));
        if path.extension().is_some_and(|extension| extension == "toml") {
            for (key, texts) in fs::read_to_string(&path).unwrap().parse::<toml::Table>().unwrap() {
                let names = |language: usize| {
                    let text = texts[language].as_str().unwrap();
                    text.split('{')
                        .skip(1)
                        .filter_map(|rest| rest.split('}').next())
                        .collect::<std::collections::BTreeSet<_>>()
                };
                assert_eq!(names(0), names(1), "{key} in {}", path.display());
            }
        }
    }
}
