//! Maps, `--as` and `--explain`: what they teach, and how a dossier keeps them.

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

const OWN_LINE: &str = "COOLING WATER LINE\nRundown|50|m3/h\nDensity|998|kg/m3\nPipe size|4\" Sch. 40\n\
    Pipe length|120|m\nOld route|95|m\nMaterial|Carbon steel\nVelocity|1.7|m/s";
const TWIN: &str = "calculation|line\nflow|50|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\nnominal_size|4|in\nlength|120|m";
const MAP: &str = "calculation|map\nKind or sheet|Label or cell|Means|Unit|Value\n";
const LESSONS: &str = "S1||Calculation||Line\nLine|Rundown|Flow\nLine|Old route|Ignore\nS1||Viscosity|cP|1\n";

#[test]
fn a_map_teaches_a_kind_a_label_a_value_and_what_to_ignore() {
    let found = results(&[OWN_LINE, &format!("{MAP}{LESSONS}")]);
    assert_same(&found, &results(&[TWIN]), "taught");
    assert_eq!(reserved(&found), [""; 0]);
    let flow = &found["S1"]["inputs"]["flow"];
    assert!(flow["label"] == "Rundown" && flow["place"] == "'S1'!B2", "{flow}");
}

#[test]
fn a_map_teaches_a_table_by_its_headers_alone() {
    let head = TWIN.replace("length|120|m", "");
    let sheet = format!("{head}\nZorble|Quux|Q1\nfirst|70|1\nsecond|25|2");
    let map = format!("{MAP}|Zorble|Elements: Description\n|Quux|Elements: Length|m\n|\"Q1\"|Elements: Quantity");
    let found = results(&[sheet, map]);
    assert_same(&found, &results(&[format!("{head}\nelements\nlength [m]\n120")]), "a table");
    assert_eq!(reserved(&found), [""; 0]);
}

#[test]
fn a_fault_of_a_map_is_named_at_the_map_s_own_cell() {
    for (right, wrong, message) in [
        ("||Line", "||Kettle", "'S2'!E3: “Kettle” is no kind"),
        ("|Flow", "|Flw", "'S2'!C4: “Flw” is no field"),
        ("cP|1", "cP|thin", "'S2'!E6: Viscosity"),
    ] {
        assert_refused(&[OWN_LINE, &format!("{MAP}{}", LESSONS.replace(right, wrong))], message);
    }
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[TWIN, &format!("{MAP}Pumpp|Rundown|Flow\n||Calculation||Line")]);
    assert_run(folder.path(), &["check", "in.xlsx"], 0, &["“Pumpp”", "'S2'!C4: This row was not used"]);
}

#[test]
fn as_takes_a_kind_in_either_language_and_a_map_keeps_a_cover_out_of_it() {
    let folder = tempdir().unwrap();
    let sheet = TWIN.replace("calculation|line", "");
    write_workbook(folder.path(), &[&sheet, "COVER\nSheet|1", &format!("{MAP}S2||Calculation||Ignore")]);
    let found = build(&folder, "in.xlsx", &["--as", "línea"]);
    assert_same(&found, &results(&[TWIN]), "--as");
    assert_eq!(found.as_object().unwrap().len(), 1);
    assert_run(folder.path(), &["verify", "out"], 0, &[]);
}

#[test]
fn explain_lists_every_cell_and_a_drafted_map_asks_what_is_open() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[OWN_LINE]);
    let printed = assert_run(folder.path(), &["check", "in.xlsx", "--as", "line", "--explain"], 1, &["is missing"]);
    for (cell, meaning) in [
        ("A1", "title"),
        ("B3", "input: Density"),
        ("B6", "NOT READ"),
        ("B7", "other data"),
        ("B8", "compared with: Velocity"),
    ] {
        assert!(
            printed.lines().any(|line| line.trim().starts_with(cell) && line.ends_with(meaning)),
            "{cell}: {printed}"
        );
    }
    assert_run(folder.path(), &["map", "in.xlsx", "office", "--as", "line"], 0, &["office.xlsx", "answer: 3"]);
    let mut map =
        ironcalc::import::load_from_xlsx(folder.path().join("office.xlsx").to_str().unwrap(), "en", "UTC", "en")
            .unwrap();
    let asked = [6, 7].map(|row| map.get_formatted_cell_value(0, row, 2).unwrap());
    assert_eq!(asked, ["Rundown", "Old route"]);
    for (row, column, text) in [(6, 3, "Flow"), (7, 3, "Ignore"), (8, 4, "cP"), (8, 5, "1")] {
        map.set_user_input(0, row, column, text.into()).unwrap();
    }
    ironcalc::export::save_to_xlsx(&map, folder.path().join("answered.xlsx").to_str().unwrap()).unwrap();
    let found = build(&folder, "in.xlsx", &["--as", "line", "--map", "answered.xlsx"]);
    assert_same(&found, &results(&[TWIN]), "drafted");
    assert_eq!(reserved(&found), [""; 0]);
}
