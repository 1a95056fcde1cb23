//! The program from the outside: published figures, live memoirs, bad input, and files kept safe.

mod common;

use std::{fs, path::Path};

use common::{memoria, write_workbook};
use ironcalc::base::{Model, cell::CellValue};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PSI: f64 = 6_894.757_293;
const FOOT: f64 = 0.3048;
const HP: f64 = 745.699_872;
const BUTADIENE: &str = "calculation|line\nflow|220|gpm\ndensity|38.688|lb/ft3\nviscosity|0.8|cP\nlength|100|ft\n";

/// Builds a workbook into `out`, and returns its calculations.
fn build(folder: &TempDir, file: &str, options: &[&str]) -> Value {
    let output = memoria(folder.path(), &[&["build", file, "--out", "out"], options].concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&fs::read(folder.path().join("out/results.json")).unwrap()).unwrap()["calculations"]
        .take()
}

/// Builds sheets, and holds their memoir to the results.
fn calculate(sheets: &[&str]) -> Value {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), sheets);
    let results = build(&folder, "in.xlsx", &[]);
    assert_shows(&mut memoir(&folder), &results, &results);
    results
}

fn sample(name: &str) -> String {
    format!("{ROOT}/samples/{name}.xlsx")
}

fn memoir(folder: &TempDir) -> Model<'static> {
    ironcalc::import::load_from_xlsx(folder.path().join("out/memoir.xlsx").to_str().unwrap(), "en", "UTC", "en")
        .unwrap()
}

/// Recalculates, and compares each numeric result with the cell that `layout` gives it.
fn assert_shows(model: &mut Model, layout: &Value, results: &Value) {
    fn compare(model: &Model, layout: &Value, results: &Value) {
        match (layout["cell"].as_str(), results) {
            (Some(cell), _) => {
                if let Some(value) = results["value"].as_f64() {
                    let shown = model.get_cell_value_by_ref(&cell.replace('\'', "")).unwrap();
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

fn type_over(model: &mut Model, input: &Value, number: f64) {
    let cell = model.parse_reference(&input["cell"].as_str().unwrap().replace('\'', "")).unwrap();
    model.update_cell_with_number(cell.sheet, cell.row, cell.column, number).unwrap();
}

#[track_caller]
fn assert_near(sheet: &Value, key: &str, expected: f64, tolerance: f64) {
    let value = sheet["values"][key]["value"].as_f64().unwrap();
    assert!((value / expected - 1.0).abs() <= tolerance, "{key}: {value}, not {expected}");
}

/// Mendoza García (2004), sections 3.7 and 4.5. The source's 1 hp motor is too small for its design flow.
#[test]
fn the_published_line_and_acid_pump_are_reproduced() {
    let line = &calculate(&[&format!("{BUTADIENE}nominal_size|6|in")])["S1"];
    assert_near(line, "velocity", 2.4402 * FOOT, 0.003);
    assert_near(line, "reynolds", 88_754.0, 0.003);
    assert_near(line, "pressure_loss", 0.09837 * PSI, 0.01);
    let pump = &build(&tempdir().unwrap(), &sample("acid-pump"), &[])["P-108"];
    assert_eq!(pump["values"]["critical_route"]["value"], "T-138");
    assert_near(pump, "discharge_friction", 8.24 * PSI, 0.02);
    assert_near(pump, "control_valve_drop", 5.38 * PSI, 0.02);
    assert_near(pump, "rated_head", 50.0 * FOOT, 1e-9);
    assert_near(pump, "npsh_available", 18.15 * FOOT, 0.005);
    assert_near(pump, "motor_power", 1.5 * HP, 1e-6);
}

/// Cepeda Morales (2014), tables 16 and 33; the schedule's length is worked by hand.
#[test]
fn the_published_lpg_station_is_reproduced() {
    let results = build(&tempdir().unwrap(), &sample("lpg-station"), &[]);
    assert_near(&results["L-103"], "head_loss", 17.423, 0.002);
    assert_near(&results["PRE-1"], "subtotal", 862_145.71, 0.0);
    assert_near(&results["PRE-1"], "total", 965_603.2, 0.0);
    assert_near(&results["CRO-1"], "working_days", 99.0, 0.0);
    assert_near(&results["CRO-1"], "total_cost", 517_287.43, 0.0);
    let words = &results["PRE-1"]["values"]["total_in_words"]["value"];
    assert_eq!(words, "novecientos sesenta y cinco mil seiscientos tres con 20/100");
    let schedule = &results["CRO-1"];
    assert_eq!(schedule["values"]["finish_date"]["value"], "2027-05-26");
    assert_eq!(schedule["tables"]["cash_flow"][4]["cumulative_cost"]["value"], 517_287.43);
}

#[test]
fn colebrook_and_isothermal_flow_satisfy_their_equations() {
    let gas = "calculation|line\nmass_flow|0.5|kg/s\ndensity|5.84|kg/m3\nviscosity|0.018|cP\ninside_diameter|50|mm\nlength|60|m
        friction|colebrook\ntemperature|25|°C\nmolar_mass|28.96|g/mol\nheat_capacity_ratio|1.4\ninlet_pressure|5|bara";
    let results = calculate(&[gas]);
    let [f, re, p2] = ["friction_factor", "reynolds", "outlet_pressure"]
        .map(|key| results["S1"]["values"][key]["value"].as_f64().unwrap());
    assert!((1.0 / f.sqrt() + 2.0 * (0.04572 / 50.0 / 3.7 + 2.51 / (re * f.sqrt())).log10()).abs() < 1e-10);
    let (p1, flux) = (5e5, 0.5 / (std::f64::consts::PI * 0.025 * 0.025));
    let needed = flux * flux * p1 / 5.84 * (f * 60.0 / 0.05 + 2.0 * (p1 / p2).ln());
    assert!(p2 < 0.9 * p1 && ((p1 * p1 - p2 * p2) / needed - 1.0).abs() < 1e-9);
}

#[test]
fn each_sample_recalculates_in_every_language_and_system() {
    for name in ["acid-pump", "lpg-station"] {
        for (language, units) in [("es", "metric"), ("en", "us"), ("es", "si")] {
            let folder = tempdir().unwrap();
            let results = build(&folder, &sample(name), &["--lang", language, "--units", units]);
            assert_shows(&mut memoir(&folder), &results, &results);
        }
    }
}

#[test]
fn typing_over_an_input_changes_the_size_on_another_sheet() {
    let first = format!("{BUTADIENE}nominal_size|6|in");
    let sized = BUTADIENE.replace("220|gpm", "S1.flow") + "max_velocity|6|ft/s";
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&first, &sized]);
    let (before, after) = (build(&folder, "in.xlsx", &[]), calculate(&[&first.replace("220", "700"), &sized]));
    assert_near(&before["S2"], "nominal_size", 4.0 * 0.0254, 1e-12);
    assert_near(&after["S2"], "nominal_size", 8.0 * 0.0254, 1e-12);
    let mut model = memoir(&folder);
    type_over(&mut model, &before["S1"]["inputs"]["flow"], 700.0);
    assert_shows(&mut model, &before, &after);
}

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
fn the_committed_samples_and_templates_are_current() {
    let samples = ["acid-pump", "lpg-station"].map(|name| (format!("samples/{name}.xlsx"), vec!["--sample", name]));
    let templates = ["es", "en"].map(|language| {
        ["line", "pump", "budget", "schedule"]
            .map(|kind| (format!("templates/{language}/{kind}.xlsx"), vec![kind, "--lang", language]))
    });
    for (path, options) in samples.iter().chain(templates.iter().flatten()) {
        let folder = tempdir().unwrap();
        memoria(folder.path(), &[&["new", "new.xlsx"], &options[..]].concat());
        let is_current =
            fs::read(folder.path().join("new.xlsx")).unwrap() == fs::read(Path::new(ROOT).join(path)).unwrap();
        assert!(is_current, "delete {path} and run: memoria new {path} {}", options.join(" "));
    }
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

/// Mendoza García (2004), section 4.6. The source's NPSH, 16.53 ft, subtracts the discharge loss by mistake.
#[test]
fn the_published_asphalt_pump_is_reproduced() {
    let pump = "calculation|pump\nflow|1750|gpm\ndensity|62.6496|lb/ft3\nviscosity|33.4|cP\nvapor_pressure|0.25|psia
        source_level|0.82|ft\nfouling_factor|1\nflow_margin|1\nhead_margin|1.2\nefficiency|65|%
        suction\ninside_diameter [in]|flow [gpm]|length [ft]\n13.25|1750|247\n15.25|3500|1041
        discharge\ninside_diameter [in]|flow [gpm]|length [ft]\n13.25|1750|423\n15.25|3500|1235
        routes\nname|terminal_pressure [psig]|level [ft]\nShip|30|27";
    let pump = &calculate(&[pump])["S1"];
    assert_near(pump, "suction_friction", 6.09 * PSI, 0.005);
    assert_near(pump, "rated_head", 152.1 * FOOT, 0.005);
    assert_near(pump, "brake_power", 103.82 * HP, 0.005);
    assert_near(pump, "npsh_available", 20.0 * FOOT, 0.003);
    assert_near(pump, "motor_power", 125.0 * HP, 1e-6);
}

/// From Monday 25 January, five of A's ten days fall in January. B must finish 12 days after A starts.
#[test]
fn a_start_to_finish_link_and_the_cash_flow_match_a_hand_count() {
    let schedule = "calculation|schedule\nstart_date|2027-01-25\ntasks\nid|name|working_days|predecessors|cost
        A|a|10||1000\nB|b|3|A SF+12|300";
    let schedule = &calculate(&[schedule])["S1"];
    assert_eq!(schedule["tables"]["tasks"][1]["start"]["value"], "2027-02-05");
    assert_eq!(schedule["values"]["finish_date"]["value"], "2027-02-09");
    assert_eq!(
        [0, 1].map(|month| schedule["tables"]["cash_flow"][month]["monthly_cost"]["value"].as_f64()),
        [Some(500.0), Some(800.0)]
    );
}
