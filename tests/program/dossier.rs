//! Dossiers, and the promise that stored ones still open.

use std::fs;

use serde_json::Value;
use tempfile::tempdir;

use crate::common::*;

#[test]
fn a_rebuild_keeps_an_edited_file_unless_forced() {
    let folder = tempdir().unwrap();
    build(&folder, &sample("acid-pump"), &[]);
    let edited = folder.path().join("out/memoir.xlsx");
    fs::write(&edited, "mine").unwrap();
    assert_eq!(memoria(folder.path(), &["build", &sample("acid-pump"), "--out", "out"]).status.code(), Some(1));
    assert_eq!(fs::read(&edited).unwrap(), b"mine");
    build(&folder, &sample("acid-pump"), &["--force"]);
    assert_ne!(fs::read(&edited).unwrap(), b"mine");
}

#[test]
fn the_frozen_format_1_workbook_still_gives_its_results() {
    let frozen = format!("{ROOT}/tests/format-1");
    let stored: Value = serde_json::from_slice(&fs::read(format!("{frozen}/results.json")).unwrap()).unwrap();
    let results = build(&tempdir().unwrap(), &format!("{frozen}/input/lpg-station.xlsx"), &[]);
    for (tag, sheet) in stored["calculations"].as_object().unwrap() {
        for (key, entry) in sheet["values"].as_object().unwrap() {
            match entry["value"].as_f64().filter(|value| *value != 0.0) {
                Some(value) => assert_near(&results[tag], key, value, 1e-9),
                None => assert_eq!(results[tag]["values"][key]["value"], entry["value"]),
            }
        }
    }
}
