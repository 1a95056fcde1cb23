//! The worked examples in `tests/examples`, and the validation page that running them writes.

use std::{fmt::Write, fs};

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::Value;
use tempfile::tempdir;

use crate::common::*;

/// Figures are `NUMBER UNIT ± TOLERANCE`, to 0.01 % if it has none, or a text; by the path of their result.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Example {
    title: String,
    source: String,
    remark: Option<String>,
    /// Where the recalculated figures come from, if not from a second implementation.
    origin: Option<String>,
    sheets: Vec<String>,
    #[serde(default)]
    published: IndexMap<String, String>,
    /// From a separate implementation of the method.
    #[serde(default)]
    recalculated: IndexMap<String, String>,
    #[serde(default)]
    corrected: Vec<Correction>,
    /// Numbers to type over in the memoir.
    #[serde(default)]
    edits: IndexMap<String, String>,
}

/// A figure that the source has wrong.
#[derive(Deserialize)]
struct Correction {
    result: String,
    published: String,
    right: String,
    why: String,
}

fn examples() -> Vec<Example> {
    let mut paths: Vec<_> =
        fs::read_dir(format!("{ROOT}/tests/examples")).unwrap().map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    paths.iter().map(|path| toml::from_str(&fs::read_to_string(path).unwrap()).unwrap()).collect()
}

/// The sheets of each example.
pub fn example_sheets() -> impl Iterator<Item = Vec<String>> {
    examples().into_iter().map(|example| example.sheets)
}

/// An SI value in a unit, by factors that owe nothing to the program's.
fn in_unit(si: f64, unit: &str) -> f64 {
    const BTU_H: f64 = 1_055.055_852_62 / 3600.0;
    const POUND: f64 = 0.453_592_37;
    const ATMOSPHERE: f64 = 101_325.0;
    let (scale, zero) = match unit {
        "" | "m" | "m2" | "m3" | "kg" | "kg/s" | "m/s" | "kg/m3" | "A" | "$" | "$/m2" | "W/m2" => (1.0, 0.0),
        "%" => (0.01, 0.0),
        "mm" => (1e-3, 0.0),
        "mm2" => (1e-6, 0.0),
        "min" => (60.0, 0.0),
        "bara" => (1e5, 0.0),
        "kPag" => (1e3, ATMOSPHERE),
        "in" => (0.0254, 0.0),
        "ft" | "ft/s" => (FOOT, 0.0),
        "ft2" => (FOOT * FOOT, 0.0),
        "$/ft2" => (1.0 / (FOOT * FOOT), 0.0),
        "d" => (86_400.0, 0.0),
        "rpm" => (1.0 / 60.0, 0.0),
        "kg/h" | "m3/h" => (1.0 / 3600.0, 0.0),
        "lb/h" => (POUND / 3600.0, 0.0),
        "gpm" => (3.785_411_784e-3 / 60.0, 0.0),
        "cSt" => (1e-6, 0.0),
        "°C" => (1.0, 273.15),
        "°F" => (5.0 / 9.0, 459.67 * 5.0 / 9.0),
        "kPa" | "kPaa" | "kW" => (1e3, 0.0),
        "psi" => (PSI, 0.0),
        "psig" => (PSI, ATMOSPHERE),
        "barg" => (1e5, ATMOSPHERE),
        "mbarg" => (100.0, ATMOSPHERE),
        "kg/cm2" => (98_066.5, 0.0),
        "kg/cm2g" => (98_066.5, ATMOSPHERE),
        "psi/100 ft" => (PSI / (100.0 * FOOT), 0.0),
        "hp" => (HP, 0.0),
        "kcal/h" => (4186.8 / 3600.0, 0.0),
        "Btu/h" => (BTU_H, 0.0),
        "Btu/(h ft2)" => (BTU_H / (FOOT * FOOT), 0.0),
        "Btu/(h ft2 °F)" => (1.8 * BTU_H / (FOOT * FOOT), 0.0),
        "Btu/lb" => (2326.0, 0.0),
        "Btu/(lb °F)" => (4186.8, 0.0),
        other => panic!("no factor for {other}"),
    };
    (si - zero) / scale
}

/// The number, unit and tolerance of a figure; none for a text.
fn measure(figure: &str) -> Option<(f64, &str, f64)> {
    let (figure, tolerance) = figure.split_once(" ± ").unwrap_or((figure, "0.01%"));
    let (number, unit) = figure.split_once(' ').unwrap_or((figure, ""));
    let number: f64 = number.parse().ok()?;
    let tolerance = tolerance
        .strip_suffix('%')
        .map_or_else(|| tolerance.parse().ok(), |share| Some(share.parse::<f64>().ok()? * number.abs() / 100.0))?;
    Some((number, unit, tolerance))
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

fn agrees(value: &Value, figure: &str) -> bool {
    match (measure(figure), value.as_f64()) {
        (Some((number, unit, tolerance)), Some(si)) => (in_unit(si, unit) - number).abs() <= tolerance + 1e-9,
        _ => text(value) == figure,
    }
}

/// `TAG.key`, `TAG.checks.key`, `TAG.table[ROW].column` or `TAG.table[column=figure; …].column`.
fn look_up<'a>(results: &'a Value, path: &str) -> &'a Value {
    let (tag, rest) = path.split_once('.').unwrap();
    let Some((table, rest)) = rest.split_once('[') else {
        return rest
            .strip_prefix("checks.")
            .map_or(&results[tag]["values"][rest]["value"], |key| &results[tag]["checks"][key]["passed"]);
    };
    let ((row, column), rows) = (rest.split_once("].").unwrap(), results[tag]["tables"][table].as_array().unwrap());
    let matches = |candidate: &&Value| {
        row.split("; ")
            .filter_map(|term| term.split_once('='))
            .all(|(key, figure)| agrees(&candidate[key]["value"], figure))
    };
    &row.parse::<usize>().map_or_else(|_| rows.iter().find(matches).unwrap(), |number| &rows[number - 1])[column]["value"]
}

/// A row of the page, up to its difference.
fn row(path: &str, figure: &str, value: &Value) -> String {
    let Some(((number, unit, _), si)) = measure(figure).zip(value.as_f64()) else {
        return format!("| `{path}` | {figure} | {} | |", text(value));
    };
    let (ours, shown) = (in_unit(si, unit), figure.split(" ± ").next().unwrap());
    let decimals = if unit == "$" { 2 } else { (4.0 - ours.abs().max(1e-9).log10().floor()).max(0.0) as usize };
    let (change, of) =
        if unit.starts_with('°') { (ours - number, unit) } else { (100.0 * (ours - number) / number.abs(), "%") };
    let change = if change.abs() < 0.005 { "0".into() } else { format!("{change:+.2}") };
    format!("| `{path}` | {shown} | {ours:.decimals$} | {change} {of} |")
}

#[test]
fn every_worked_example_holds_and_the_validation_page_is_current() {
    let mut page = include_str!("../examples/introduction.md").to_string();
    for example in examples() {
        let results = results(&example.sheets);
        let corrected = example.corrected.iter().map(|correction| (&correction.result, &correction.right));
        for (path, figure) in example.published.iter().chain(&example.recalculated).chain(corrected) {
            assert!(agrees(look_up(&results, path), figure), "{path}: {} in SI, not {figure}", look_up(&results, path));
        }
        writeln!(page, "\n## {}\n\nData: {}.", example.title, example.source).unwrap();
        example.remark.inspect(|remark| writeln!(page, "\n{remark}").unwrap());
        for (origin, figures) in [
            ("Published", &example.published),
            (example.origin.as_deref().unwrap_or("Recalculated"), &example.recalculated),
        ] {
            if !figures.is_empty() {
                writeln!(page, "\n| Result | {origin} | memoria | Difference |\n|---|--:|--:|--:|").unwrap();
            }
            figures
                .iter()
                .for_each(|(path, figure)| writeln!(page, "{}", row(path, figure, look_up(&results, path))).unwrap());
        }
        if !example.corrected.is_empty() {
            page += "\n| Corrected result | Published | memoria | Difference | Why |\n|---|--:|--:|--:|---|\n";
        }
        for Correction { result, published, why, .. } in &example.corrected {
            writeln!(page, "{} {why} |", row(result, published, look_up(&results, result))).unwrap();
        }
    }
    assert_current("docs/validation.md", page.as_bytes());
}

#[test]
fn the_memoir_of_every_example_follows_what_is_typed_over_it() {
    for Example { mut sheets, edits, .. } in examples() {
        let folder = tempdir().unwrap();
        write_workbook(folder.path(), &sheets.iter().map(String::as_str).collect::<Vec<_>>());
        let before = build(&folder, "in.xlsx", &[]);
        let mut model = memoir(&folder);
        for (path, number) in &edits {
            let (tag, key) = path.split_once('.').unwrap();
            type_over(&mut model, &before[tag]["inputs"][key], number.parse().unwrap());
            let sheet = sheets.iter_mut().find(|sheet| sheet.contains(&format!("\ntag|{tag}\n"))).unwrap();
            let start = sheet.find(&format!("\n{key}|")).unwrap() + key.len() + 2;
            sheet.replace_range(start..start + sheet[start..].find(['|', '\n']).unwrap(), number);
        }
        assert_shows(&mut model, &before, &results(&sheets));
    }
}
