//! `--map` and `--as`: how they are kept in a dossier.

use std::fs;

use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::common::*;

/// `in.xlsx`, and a map with no rows that has the same name in `office`.
fn with_map() -> TempDir {
    let (folder, mut map) = (tempdir().unwrap(), rust_xlsxwriter::Workbook::new());
    write_workbook(folder.path(), &[&small_line(200.0)]);
    fs::create_dir(folder.path().join("office")).unwrap();
    map.add_worksheet();
    map.save(folder.path().join("office/in.xlsx")).unwrap();
    folder
}

#[test]
fn a_dossier_keeps_its_map_and_kind_in_its_folder_its_zip_and_its_report() {
    let folder = with_map();
    build(&folder, "in.xlsx", &["--map", "office/in.xlsx", "--as", "line"]);
    let files = contents(folder.path());
    assert!(files["out/map/in.xlsx"] == files["office/in.xlsx"] && files["out/input/in.xlsx"] == files["in.xlsx"]);
    let options = &serde_json::from_slice::<Value>(&files["out/manifest.json"]).unwrap()["options"];
    assert!(options["map"] == "in.xlsx" && options["as"] == "line");
    fs::remove_dir_all(folder.path().join("office")).unwrap();
    assert_run(folder.path(), &["archive", "out"], 0, &[]);
    for dossier in ["out", "out.zip", "out/report.pdf"] {
        assert_run(folder.path(), &["verify", dossier], 0, &[]);
        assert_run(folder.path(), &["diff", dossier, "in.xlsx"], 0, &["No changes."]);
    }
    fs::remove_file(folder.path().join("out/map/in.xlsx")).unwrap();
    assert_run(folder.path(), &["verify", "out", "--lang", "en"], 1, &["Missing: map/in.xlsx"]);
    build(&folder, "in.xlsx", &[]);
    assert_run(folder.path(), &["verify", "out"], 0, &[]);
}

#[test]
fn a_batch_does_not_build_its_map_and_a_missing_map_or_unknown_kind_is_refused() {
    let folder = with_map();
    assert_run(folder.path(), &["build", ".", "--map", "office/in.xlsx", "--lang", "en"], 0, &["1 of 1"]);
    assert_run(
        folder.path(),
        &["check", "in.xlsx", "--map", "no.xlsx", "--lang", "en"],
        1,
        &["no.xlsx cannot be read"],
    );
    assert_run(folder.path(), &["check", "in.xlsx", "--as", "kettle"], 2, &["pump"]);
}
