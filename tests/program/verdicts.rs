//! Verdicts, reservations and their acceptance, in every output.

use std::fs;

use ironcalc::base::{Model, cell::CellValue};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::{TempDir, tempdir};

use crate::{common::*, layout::well_set, pdf::Pdf};

/// It has about 12 m of NPSH available, and gives none required.
const PUMP: &str = "calculation|pump\ntag|P-1\nflow|10|m3/h\ndensity|1000|kg/m3\nviscosity|1|cP\nvapor_pressure|3|kPaa\n\
    source_level|2|m\nefficiency|60|%\nsuction\nnominal_size [in]|length [m]\n3|5\n\n\
    discharge\nnominal_size [in]|length [m]\n2|50\n\nroutes\nname|level [m]\nTank|20";
const ACCEPTED: &str = "accepted\ntag|reservation|reason\nP-1|no_npsh_required|Flooded suction";

fn built(project: &str, sheets: &[&str]) -> (TempDir, Pdf, Value) {
    let folder = tempdir().unwrap();
    write_project(folder.path(), project, sheets);
    let pdf = well_set(&folder, "in.xlsx", &[]);
    let results = serde_json::from_slice(&fs::read(folder.path().join("out/results.json")).unwrap()).unwrap();
    (folder, pdf, results)
}

/// The verdict on the memoir's cover, recalculated.
fn banner(model: &mut Model) -> String {
    model.evaluate();
    let CellValue::String(text) = shown_at(model, "'Cover'!A6") else { panic!("no banner") };
    text
}

/// Edits a dossier's results.json and mends its manifest.
fn reissue(folder: &TempDir, edit: impl FnOnce(&mut Value)) {
    let [results, manifest] = ["results", "manifest"].map(|name| folder.path().join(format!("out/{name}.json")));
    let read = |path| serde_json::from_slice::<Value>(&fs::read(path).unwrap()).unwrap();
    let (mut issued, mut listed) = (read(&results), read(&manifest));
    edit(&mut issued);
    let digest: String = Sha256::digest(issued.to_string()).iter().map(|byte| format!("{byte:02x}")).collect();
    listed["files"]["results.json"] = digest.into();
    fs::write(results, issued.to_string()).unwrap();
    fs::write(manifest, listed.to_string()).unwrap();
}

#[test]
fn a_check_without_its_data_is_a_reservation_everywhere_and_no_failure() {
    let (folder, pdf, results) = built("", &[PUMP]);
    let pump = &results["calculations"]["P-1"];
    assert_eq!(
        (&results["verdict"], &pump["reservations"][0]["key"]),
        (&json!("reserved"), &json!("no_npsh_required"))
    );
    assert_eq!(pump["checks"]["npsh_margin"], json!({"passed": true, "verified": false}));
    assert!(pdf.pages[0].text().contains("WITH A RESERVATION") && pdf.pages[0].text().contains("Not verified: 1"));
    let text = pdf.text();
    for part in ["Reservations to answer", "Not verified", "P-1 | no_npsh_required", "subject to an open reservation"] {
        assert!(text.contains(part), "{part}");
    }
    assert!(!text.contains("every check") && !text.contains("checks are met") && text.contains("Not covered by"));
    let said = ["[not verified]", "OPEN RESERVATIONS: 1. No check fails on the data read.", "P-1 | no_npsh_required |"];
    assert_run(folder.path(), &["build", "in.xlsx", "--out", "out", "--strict"], 0, &said);
    assert_run(folder.path(), &["build", ".", "--lang", "en"], 0, &["RESERVATIONS (1)"]);
    let project = memoria::Project::open(folder.path().join("in.xlsx"), Default::default()).unwrap();
    assert!(project.passed() && project.verdict() == "reserved");
}

#[test]
fn the_memoirs_cover_follows_an_input_between_reserved_and_failed() {
    let (folder, _, results) = built("", &[PUMP]);
    let mut model = memoir(&folder);
    assert!(banner(&mut model).starts_with("WITH RESERVATIONS"));
    type_over(&mut model, &results["calculations"]["P-1"]["inputs"]["source_level"], -9.7);
    assert!(banner(&mut model).contains("FAILS"));

    let (folder, _, results) = built("", &[&PUMP.replace("source_level|2", "source_level|-9.7")]);
    assert_eq!(results["verdict"], "failed");
    assert_run(folder.path(), &["build", "in.xlsx", "--out", "out", "--strict"], 3, &["CHECKS NOT MET: 1 of 3"]);
    let mut model = memoir(&folder);
    type_over(&mut model, &results["calculations"]["P-1"]["inputs"]["source_level"], 2.0);
    assert!(banner(&mut model).starts_with("WITH RESERVATIONS"));
}

#[test]
fn an_accepted_reservation_no_longer_counts_and_its_check_stays_unverified() {
    let (folder, pdf, results) = built(ACCEPTED, &[PUMP]);
    let pump = &results["calculations"]["P-1"];
    assert_eq!((&results["verdict"], &pump["reservations"]), (&json!("met"), &json!([])));
    assert_eq!(pump["accepted"][0]["reason"], "Flooded suction");
    assert!(pdf.pages[0].text().contains("one accepted reservation") && pdf.text().contains("Flooded suction"));
    assert!(pdf.text().contains("Not verified") && !pdf.text().contains("every check"));
    assert_eq!(banner(&mut memoir(&folder)), "No reservation is left to answer");
}

#[test]
fn a_row_that_answers_nothing_is_noted_and_one_without_a_reason_is_refused() {
    let folder = tempdir().unwrap();
    write_project(folder.path(), &ACCEPTED.replace("P-1", "P-2"), &[PUMP]);
    assert_run(folder.path(), &["check", "in.xlsx"], 0, &["'S0'!B5: “P-2” has no reservation", "OPEN RESERVATIONS: 1"]);
    write_project(folder.path(), &ACCEPTED.replace("Flooded suction", ""), &[PUMP]);
    assert_run(folder.path(), &["check", "in.xlsx"], 1, &["'S0'!C5: "]);
}

#[test]
fn a_project_with_no_checks_claims_none() {
    let (folder, pdf, results) =
        built("", &["calculation|budget\ntax_rate|0\nitems\ngroup|description|quantity|unit_price\nA|Pipe|1|9"]);
    assert!(results["verdict"] == "met" && !pdf.pages[0].text().contains("check"));
    assert!(!assert_run(folder.path(), &["build", ".", "--lang", "en"], 0, &["no checks"]).contains("passes"));
}

#[test]
fn diff_tells_of_a_new_an_accepted_and_a_cleared_reservation() {
    let (folder, ..) = built("", &[PUMP]);
    let diff = |old, new, texts: &[&str]| assert_run(folder.path(), &["diff", old, new], 0, texts);
    write_project(folder.path(), ACCEPTED, &[PUMP]);
    diff("out", "in.xlsx", &["Verdict: with reservations → no objection", "open → accepted, “Flooded suction”"]);
    write_workbook(folder.path(), &[&PUMP.replace("efficiency", "npsh_required|3|m\nefficiency")]);
    diff("out", "in.xlsx", &["Reservation: No required NPSH", "(cleared)", "not verified (removed)"]);
    diff("in.xlsx", "out", &["open (new)"]);
    write_workbook(folder.path(), &[&format!("\n\n{PUMP}")]);
    diff("out", "in.xlsx", &["No changes."]);
}

#[test]
fn verify_passes_other_words_and_older_results_but_not_another_verdict() {
    let (folder, ..) = built("", &[PUMP]);
    reissue(&folder, |results| results["calculations"]["P-1"]["reservations"][0]["text"] = "Other words".into());
    assert_run(folder.path(), &["verify", "out"], 0, &[]);
    reissue(&folder, |results| results["verdict"] = "met".into());
    assert_run(folder.path(), &["verify", "out"], 1, &["Verdict: issued as no objection, today with reservations"]);
    reissue(&folder, |results| {
        results.as_object_mut().unwrap().remove("verdict");
        let pump = results["calculations"]["P-1"].as_object_mut().unwrap();
        pump.retain(|key, _| key != "reservations" && key != "accepted");
        pump["checks"]["npsh_margin"] = json!({"passed": true});
        pump["warnings"] = json!(["No required NPSH was given."]);
        // As if the name had been the file's, and were read from the sheets only now.
        results["project"]["name"] = "in".into();
    });
    assert_run(folder.path(), &["verify", "out"], 0, &[]);
    assert_run(folder.path(), &["diff", "out", "in.xlsx"], 0, &["No changes."]);
}
