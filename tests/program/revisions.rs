//! What changed between two revisions.

use std::fs;

use tempfile::{TempDir, tempdir};

use crate::common::*;

const BUDGET: &str = "calculation|budget\ntag|Cost\ntax_rate|0\nitems\ngroup|description|quantity|unit_price";

/// `out` is the dossier of the old revision, and `in.xlsx` the new workbook.
fn revised() -> TempDir {
    let folder = tempdir().unwrap();
    let notes = |tag| format!("calculation|notes\ntag|{tag}\ncontent\ntext\nWords");
    write_workbook(
        folder.path(),
        &[&small_line(200.0), &format!("{BUDGET}\nA|Pipe|1|100\nA|Paint|1|7\nA|Valve|2|50"), &notes("Gone")],
    );
    build(&folder, "in.xlsx", &[]);
    write_workbook(
        folder.path(),
        &[&small_line(250.0), &format!("{BUDGET}\nA|Flange|4|10\nA|Pipe|1|100\nA|Valve|3|50"), &notes("Come")],
    );
    folder
}

#[test]
fn diff_lists_inputs_results_checks_rows_and_sheets() {
    let folder = revised();
    assert_run(folder.path(), &["archive", "out"], 0, &[]);
    let expected = [
        "Flow: 200 gpm → 250 gpm (+25 %)",
        "Velocity: 5.04 ft/s → 6.301 ft/s (+25 %)",
        "Check: Velocity: passes → FAILS",
        "Items, row 1: A, Flange (added)",
        "Items, row 2: A, Paint (removed)",
        "Items, row 3: Quantity: 2 → 3 (+50 %)",
        "Come\n  Sheet: Notes (added)",
        "Gone\n  Sheet: Notes (removed)",
    ];
    for old in ["out", "out.zip", "out/report.pdf", "out/input/in.xlsx"] {
        let printed =
            assert_run(folder.path(), &["diff", old, "in.xlsx", "--units", "us"], 0, &[]).replace('\u{a0}', " ");
        assert!(
            expected.iter().all(|line| printed.contains(line))
                && !printed.contains("Pipe")
                && !printed.contains("Density"),
            "{printed}"
        );
        assert!(printed.find("Direct cost").unwrap() < printed.find("row 3: Amount").unwrap(), "{printed}");
    }
    assert_run(folder.path(), &["diff", "out", "out.zip"], 0, &["No changes."]);
    assert_run(folder.path(), &["diff", "out", "out/input/in.xlsx", "--lang", "es"], 0, &["Sin cambios."]);
    fs::write(folder.path().join("out/results.json"), "{}").unwrap();
    assert_run(folder.path(), &["diff", "out", "in.xlsx", "--lang", "en"], 1, &["was changed"]);
}

#[test]
fn since_prints_the_changes_in_the_report_even_over_the_old_dossier() {
    let folder = revised();
    build(&folder, "in.xlsx", &["--since", "out"]);
    let report = lopdf::Document::load(folder.path().join("out/report.pdf")).unwrap();
    let text = report
        .extract_text(&report.get_pages().into_keys().collect::<Vec<_>>())
        .unwrap()
        .replace(char::is_whitespace, "");
    assert!(
        ["Changesinthisrevision", "Comparedwith:out", "+25%", "Flange"].iter().all(|words| text.contains(words)),
        "{text}"
    );
    assert_run(folder.path(), &["verify", "out"], 0, &[]);
    assert_run(folder.path(), &["build", ".", "--since", "out"], 2, &["one workbook"]);
}
