//! Workbooks as engineers make them, right and wrong.

use std::{fs, path::Path};

use tempfile::tempdir;

use crate::common::*;

#[test]
fn bad_input_names_its_cells_and_writes_nothing() {
    let line = "calculation|line\nflow|220\nlenght|3|m\ndensity|1,200 kg/m3\ninlet_pressure|30|psi";
    let cycle =
        "calculation|schedule\nstart_date|2027-01-04\ntasks\nid|name|working_days|predecessors\nA|a|1|B\nB|b|1|A";
    let all_at_once =
        ["'S1'!B2: Flow: 220 has no unit", "'S1'!A3", "'S1'!B4", "psig or psia", "“Viscosity” is missing"];
    for (sheet, messages) in
        [(line, &all_at_once[..]), (cycle, &["'S1'!D5: These tasks wait on one another: A → B → A"])]
    {
        let folder = tempdir().unwrap();
        write_workbook(folder.path(), &[sheet]);
        let output = memoria(folder.path(), &["build", "in.xlsx"]);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(messages.iter().all(|message| errors.contains(message)), "{errors}");
        assert_eq!((output.status.code(), fs::read_dir(folder.path()).unwrap().count()), (Some(1), 1));
    }
}

/// Writes sheets, each of which starts with `--- NAME`, from lines of cells set apart by `|`.
fn write_sheets(file: &Path, source: &str) {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for text in source.split("--- ").skip(1) {
        let sheet = workbook.add_worksheet().set_name(text.lines().next().unwrap()).unwrap();
        for (row, line) in (0..).zip(text.lines().skip(1)) {
            for (column, cell) in (0..).zip(line.trim_start().split('|')) {
                match cell.parse::<f64>().ok().filter(|number| number.to_string() == cell) {
                    Some(number) => sheet.write_number(row, column, number).unwrap(),
                    None => sheet.write_string(row, column, cell).unwrap(),
                };
            }
        }
    }
    workbook.save(file).unwrap();
}

/// The exit status, standard output and standard error of `check`.
fn check(name: &str, source: &str, options: &[&str]) -> (i32, String, String) {
    let folder = tempdir().unwrap();
    let file = folder.path().join("Diseño básico").join(name);
    fs::create_dir(file.parent().unwrap()).unwrap();
    write_sheets(&file, source);
    let output = memoria(folder.path(), &[&["check", file.to_str().unwrap()], options].concat());
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn each_wrong_workbook_gets_its_messages_in_both_languages() {
    for file in fs::read_dir(format!("{ROOT}/tests/wrong")).unwrap().map(|file| file.unwrap().file_name()) {
        let Some(name) = file.to_str().unwrap().strip_suffix(".txt") else { continue };
        let source = fs::read_to_string(format!("{ROOT}/tests/wrong/{name}.txt")).unwrap();
        let messages = ["en", "es"].map(|language| {
            // With `--json`, reservations join the errors and warnings.
            let (status, _, messages) = check("in.xlsx", &source, &["--lang", language, "--json"]);
            format!("--lang {language}: exit {status}\n{messages}")
        });
        assert_current(&format!("tests/wrong/{name}.out"), messages.join("\n").as_bytes());
    }
}

#[test]
fn a_workbook_without_a_project_sheet_takes_its_name_from_its_file_and_its_language_from_its_labels() {
    let spanish = "Cálculo|line\nCaudal|220|gpm\nDensidad|620|kg/m3\nviscosity|0.8|cP\nLongitud|100|ft\n";
    for (sheet, language) in [(BUTADIENE, "en"), (spanish, "es")] {
        // The extension is wrong, too.
        let (_, json, errors) = check("Línea nº 1.xls", &format!("--- L\n{sheet}nominal_size|6|in"), &["--json"]);
        let project = &serde_json::from_str::<serde_json::Value>(&json).expect(&errors)["project"];
        assert_eq!((&project["name"], &project["language"]), (&"Línea nº 1".into(), &language.into()));
    }
}

#[test]
fn a_file_whose_language_is_unknown_is_refused_in_both() {
    let (status, _, errors) = check("in.xlsx", "--- A\n1|2", &[]);
    assert!(status == 1 && errors.starts_with("Ninguna hoja") && errors.contains("\nNo sheet has"), "{errors}");
}

#[test]
fn display_units_amend_the_project_s_own_system() {
    let project =
        "--- P\ncalculation|project\nname|x\n\ndisplay_units\nquantity|unit\nVelocidad|km/h\npressure_difference|mmHg";
    let source = format!("{project}\n--- L\n{BUTADIENE}inside_diameter|6.065|in");
    let (_, own, errors) = check("in.xlsx", &source, &[]);
    assert!(own.contains("2.681\u{a0}km/h") && own.contains("mmHg"), "{own}{errors}");
    assert!(check("in.xlsx", &source, &["--units", "us"]).1.contains("2.443\u{a0}ft/s"));
}

#[test]
fn an_implausible_value_warns_everywhere_until_it_is_typed_over() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&format!("{BUTADIENE}inside_diameter|6|m")]);
    let results = build(&folder, "in.xlsx", &[]);
    let warning = "'S1'!B6: Inside diameter: 6 m is unusually high. Did you mean 6 in?";
    assert_eq!(results["S1"]["warnings"][0], warning);
    let mut model = memoir(&folder);
    let row = |model: &ironcalc::base::Model| {
        let shown = model.get_all_cells().into_iter().map(|cell| {
            ((cell.index, cell.row), model.get_formatted_cell_value(cell.index, cell.row, cell.column).unwrap())
        });
        let cells: Vec<_> = shown.collect();
        let (at, _) = cells.iter().rfind(|(_, text)| text == warning).unwrap();
        cells.iter().filter(|(row, _)| row == at).map(|(_, text)| text.clone()).collect::<Vec<_>>()
    };
    model.evaluate();
    let before = row(&model);
    type_over(&mut model, &results["S1"]["inputs"]["inside_diameter"], 0.15);
    model.evaluate();
    assert_ne!(row(&model), before);
}

#[test]
fn the_user_s_text_stays_text() {
    let long = "ñ ".repeat(15_990) + "end";
    let texts = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "\"a\" 'b' (c\\ <d> &e; {f}", "_x0041_", "日本語 🙂", &long];
    let rows: String = texts.iter().map(|text| format!("{text}|{text}|1|u|1\n")).collect();
    let budget = format!(
        "calculation|budget\ntag|=A1\ndescription|=HYPERLINK(\"x\")\nremarks|{long}\ntax_rate|0|%|{long}\n\nitems
        group|description|quantity|unit|unit_price\n{rows}a|b\u{0}\u{7}\u{1b}\u{202e}c\td|1|u|1"
    );
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&budget]);
    let results = build(&folder, "in.xlsx", &[]);
    let mut model = memoir(&folder);
    assert_shows(&mut model, &results, &results);
    for (row, text) in texts.into_iter().chain(["bc d"]).enumerate() {
        let description = &results["=A1"]["tables"]["items"][row]["description"];
        let cell = description["cell"].as_str().unwrap().replace('\'', "");
        assert_eq!(description["value"], text);
        assert_eq!(model.get_cell_value_by_ref(&cell), Ok(ironcalc::base::cell::CellValue::String(text.into())));
    }
    assert!(!lopdf::Document::load(folder.path().join("out/report.pdf")).unwrap().get_pages().is_empty());
    let (status, _, errors) = check("in.xlsx", &format!("--- L\n{BUTADIENE}remarks|{}", "x".repeat(32_767)), &[]);
    assert_eq!((status, &*errors), (1, "'L'!B6: Remarks: the text has more than 32000 characters. Split it.\n"));
}

#[test]
fn a_long_list_of_errors_is_cut_short() {
    let (_, _, errors) = check("in.xlsx", &format!("--- L\n{BUTADIENE}\nelements\nk\n{}", "-1\n".repeat(250)), &[]);
    assert_eq!((errors.lines().count(), errors.lines().last()), (201, Some("And 50 more errors.")));
}

#[test]
fn a_missing_value_is_named_at_the_cell_that_waits_for_it() {
    assert_refused(&["calculation|line\nflow||gpm\nviscosity|1|cP\ndensity||kg/m3"], "'S1'!B4: “Density” is missing");
    assert_refused(
        &["calculation|budget\nitems\ngroup|description|quantity|unit_price\nA|Pipe||5"],
        "'S1'!C4: “Quantity”",
    );
}
