//! Runs the real program on workbooks written from plain rows.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

use ironcalc::base::{Model, cell::CellValue};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const PSI: f64 = 6_894.757_293;
pub const FOOT: f64 = 0.3048;
pub const HP: f64 = 745.699_872;
pub const BUTADIENE: &str = "calculation|line\nflow|220|gpm\ndensity|38.688|lb/ft3\nviscosity|0.8|cP\nlength|100|ft\n";

/// Builds a workbook into `out`, and returns its calculations.
pub fn build(folder: &TempDir, file: &str, options: &[&str]) -> Value {
    let output = memoria(folder.path(), &[&["build", file, "--out", "out"], options].concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&fs::read(folder.path().join("out/results.json")).unwrap()).unwrap()["calculations"]
        .take()
}

/// Builds sheets, and holds their memoir to the results.
pub fn calculate(sheets: &[&str]) -> Value {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), sheets);
    let results = build(&folder, "in.xlsx", &[]);
    assert_shows(&mut memoir(&folder), &results, &results);
    results
}

pub fn sample(name: &str) -> String {
    format!("{ROOT}/samples/{name}.xlsx")
}

pub fn memoir(folder: &TempDir) -> Model<'static> {
    ironcalc::import::load_from_xlsx(folder.path().join("out/memoir.xlsx").to_str().unwrap(), "en", "UTC", "en")
        .unwrap()
}

/// Recalculates, and compares each numeric result with the cell that `layout` gives it.
pub fn assert_shows(model: &mut Model, layout: &Value, results: &Value) {
    fn compare(model: &Model, layout: &Value, results: &Value) {
        match (layout["cell"].as_str(), results) {
            (Some(cell), _) => {
                if let Some(value) = results["value"].as_f64() {
                    let shown = shown_at(model, cell);
                    assert!(
                        matches!(shown, CellValue::Number(n) if (n - value).abs() <= 1e-9 * value.abs() + 1e-12),
                        "{cell}: {shown:?}, not {value}"
                    );
                }
            }
            (_, Value::Object(map)) => map
                .iter()
                .filter(|(key, _)| *key != "inputs")
                .for_each(|(key, value)| compare(model, &layout[key], value)),
            (_, Value::Array(rows)) => {
                rows.iter().enumerate().for_each(|(row, value)| compare(model, &layout[row], value))
            }
            _ => {}
        }
    }
    model.evaluate();
    compare(model, layout, results);
}

/// The sheet, row and column of an address in results.json.
pub fn locate(model: &Model, address: &str) -> (u32, i32, i32) {
    let (name, cell) = address.rsplit_once('!').unwrap();
    let sheet = model.workbook.get_worksheet_names().iter().position(|known| known == name.trim_matches('\''));
    let cell = ironcalc::base::expressions::utils::parse_reference_a1(cell).unwrap();
    (sheet.unwrap() as u32, cell.row, cell.column)
}

pub fn shown_at(model: &Model, address: &str) -> CellValue {
    let (sheet, row, column) = locate(model, address);
    model.get_cell_value_by_index(sheet, row, column).unwrap()
}

pub fn type_over(model: &mut Model, input: &Value, number: f64) {
    let (sheet, row, column) = locate(model, input["cell"].as_str().unwrap());
    model.update_cell_with_number(sheet, row, column, number).unwrap();
}

#[track_caller]
pub fn assert_near(sheet: &Value, key: &str, expected: f64, tolerance: f64) {
    let value = sheet["values"][key]["value"].as_f64().unwrap();
    assert!((value / expected - 1.0).abs() <= tolerance, "{key}: {value}, not {expected}");
}

pub fn memoria(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_memoria")).current_dir(folder).args(arguments).output().unwrap()
}

/// Writes `in.xlsx`: an English project sheet, then sheets `S1`, `S2`… from lines of cells set apart by `|`.
/// As in Excel, an apostrophe keeps a number a text.
pub fn write_workbook(folder: &Path, sheets: &[&str]) {
    write_project(folder, "", sheets);
}

/// The same, with more rows on the project sheet.
pub fn write_project(folder: &Path, rows: &str, sheets: &[&str]) {
    let (mut workbook, project) = (rust_xlsxwriter::Workbook::new(), format!("calculation|project\nname|Test\n{rows}"));
    for (position, text) in [&*project].iter().chain(sheets).enumerate() {
        let sheet = workbook.add_worksheet().set_name(format!("S{position}")).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.trim().split('|')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write_number(row, column, number).unwrap(),
                    // Two signs mark a formula, so that other tests can type texts that start with one.
                    Err(_) if cell.starts_with("==") => sheet.write_formula(row, column, &cell[1..]).unwrap(),
                    Err(_) => sheet.write_string(row, column, cell.strip_prefix('\'').unwrap_or(cell)).unwrap(),
                };
            }
        }
    }
    workbook.save(folder.join("in.xlsx")).unwrap();
}

/// The samples, by the names of their sources.
pub fn sample_names() -> Vec<String> {
    let files = fs::read_dir(format!("{ROOT}/samples")).unwrap().map(|file| file.unwrap().file_name());
    let mut names: Vec<String> = files.filter_map(|name| Some(name.to_str()?.strip_suffix(".toml")?.into())).collect();
    names.sort();
    names
}

/// The key of every kind of calculation.
pub fn kinds() -> Vec<String> {
    let list = String::from_utf8(memoria(Path::new(ROOT), &["list"]).stdout).unwrap();
    list.lines().filter_map(|line| Some(line.split_whitespace().next()?.into())).collect()
}

/// Holds a committed file to what the program gives now, or writes it when `UPDATE` is set.
#[track_caller]
pub fn assert_current(path: &str, bytes: &[u8]) {
    let file = Path::new(ROOT).join(path);
    if std::env::var_os("UPDATE").is_some() {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, bytes).unwrap();
    }
    assert!(fs::read(file).is_ok_and(|kept| kept == bytes), "{path} is stale; run the tests with UPDATE=1");
}

/// The results of sheets, without a dossier.
#[track_caller]
pub fn results(sheets: &[impl AsRef<str>]) -> Value {
    let output = check(sheets);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["calculations"].take()
}

/// Holds sheets to being refused with a message that has this text.
#[track_caller]
pub fn assert_refused(sheets: &[&str], message: &str) {
    let output = check(sheets);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && errors.contains(message), "wanted “{message}”, got: {errors}");
}

/// Runs `check --json` on sheets.
pub fn check(sheets: &[impl AsRef<str>]) -> Output {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &sheets.iter().map(AsRef::as_ref).collect::<Vec<_>>());
    memoria(folder.path(), &["check", "in.xlsx", "--json"])
}

/// A numeric result of a sheet.
#[track_caller]
pub fn value(sheet: &Value, key: &str) -> f64 {
    sheet["values"][key]["value"].as_f64().unwrap_or_else(|| panic!("no {key}"))
}

/// A numeric column of a table.
#[track_caller]
pub fn column(sheet: &Value, table: &str, key: &str) -> Vec<f64> {
    sheet["tables"][table].as_array().unwrap().iter().map(|row| row[key]["value"].as_f64().unwrap()).collect()
}

/// Whether a sheet has a warning with this text.
pub fn warns(sheet: &Value, text: &str) -> bool {
    sheet["warnings"].as_array().unwrap().iter().any(|warning| warning.as_str().unwrap().contains(text))
}

/// The keys of a sheet's failed checks, then of its open reservations.
pub fn objections(sheet: &Value) -> Vec<&str> {
    let failed = sheet["checks"].as_object().unwrap().iter().filter(|(_, check)| check["passed"] == false);
    let reserved = sheet["reservations"].as_array().unwrap().iter().map(|one| one["key"].as_str().unwrap());
    failed.map(|(key, _)| key.as_str()).chain(reserved).collect()
}

/// A number between two others, evenly spread over their logarithms.
pub fn between(random: &mut fastrand::Rng, least: f64, most: f64) -> f64 {
    least * (most / least).powf(random.f64())
}

/// The exit status of a run, and all that it printed.
pub fn run(folder: &Path, arguments: &[&str]) -> (i32, String) {
    let output = memoria(folder, arguments);
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// Holds a run to an exit status, and to printing each of some texts.
#[track_caller]
pub fn assert_run(folder: &Path, arguments: &[&str], status: i32, texts: &[&str]) -> String {
    let (code, printed) = run(folder, arguments);
    assert!(code == status && texts.iter().all(|text| printed.contains(text)), "exit {code}: {printed}");
    printed
}

/// Every file below a folder, by its path from there.
pub fn contents(folder: &Path) -> std::collections::BTreeMap<String, Vec<u8>> {
    let files =
        walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file());
    files
        .map(|path| (path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/"), fs::read(path).unwrap()))
        .collect()
}

/// A small project whose results depend on this flow, in gpm.
pub fn small_line(flow: f64) -> String {
    BUTADIENE.replace("220", &flow.to_string()) + "nominal_size|4|in\nmax_velocity|6|ft/s"
}

/// The results of a committed workbook, without a dossier.
#[track_caller]
pub fn results_of(file: &str) -> Value {
    let output = memoria(Path::new(ROOT), &["check", file, "--json", "--lang", "en"]);
    assert!(output.status.success(), "{file}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["calculations"].take()
}

/// The keys of the open reservations that name a cell, on all sheets.
pub fn reserved(calculations: &Value) -> Vec<&str> {
    let all = calculations.as_object().unwrap().values().flat_map(|sheet| sheet["reservations"].as_array().unwrap());
    all.filter(|one| one["place"].is_string()).map(|one| one["key"].as_str().unwrap()).collect()
}

/// Holds calculations to the figures and the verdicts of their twins, which were typed in our own form.
#[track_caller]
pub fn assert_same(found: &Value, twin: &Value, name: &str) {
    for (tag, sheet) in twin.as_object().unwrap() {
        assert_eq!(found[tag]["checks"], sheet["checks"], "{name}, {tag}");
        for (key, entry) in sheet["values"].as_object().unwrap() {
            let (ours, wanted) = (&found[tag]["values"][key]["value"], &entry["value"]);
            let is_near = |(ours, wanted): (f64, f64)| (ours - wanted).abs() <= 1e-4 * wanted.abs() + 1e-9;
            let is_same = wanted.is_string() && !key.ends_with("_date") || ours == wanted;
            assert!(is_same || ours.as_f64().zip(wanted.as_f64()).is_some_and(is_near), "{name}, {key}: {ours}");
        }
    }
}
