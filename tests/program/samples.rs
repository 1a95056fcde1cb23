//! The samples: they pass their checks, and their memoirs are live.

use ironcalc::base::cell::CellValue;
use serde_json::Value;
use tempfile::tempdir;

use crate::common::*;

#[test]
fn each_sample_passes_its_checks_and_recalculates_in_both_languages() {
    for name in sample_names() {
        for (language, units) in [("es", "metric"), ("en", "us")] {
            let folder = tempdir().unwrap();
            let results = build(&folder, &sample(&name), &["--strict", "--lang", language, "--units", units]);
            assert_shows(&mut memoir(&folder), &results, &results);
            for (tag, sheet) in results.as_object().unwrap() {
                assert_eq!(sheet["reservations"], serde_json::json!([]), "{name}, {tag}");
            }
        }
    }
}

/// Types a number over a sample's input, in its workbook and in its memoir, which must then agree.
fn edited(name: &str, tag: &str, key: &str, (old, new): (f64, f64)) -> (Value, Value) {
    let folder = tempdir().unwrap();
    let before = build(&folder, &sample(name), &[]);
    let mut model = memoir(&folder);
    type_over(&mut model, &before[tag]["inputs"][key], new);

    let mut workbook = ironcalc::import::load_from_xlsx(&sample(name), "en", "UTC", "en").unwrap();
    let sheet = workbook.workbook.get_worksheet_names().iter().position(|name| name == tag).unwrap() as u32;
    let holds_old = |(row, column): &(i32, i32)| {
        workbook.get_cell_value_by_index(sheet, *row, *column) == Ok(CellValue::Number(old))
    };
    let (row, column) = (1..200).flat_map(|row| (1..12).map(move |column| (row, column))).find(holds_old).unwrap();
    workbook.update_cell_with_number(sheet, row, column, new).unwrap();
    let folder = tempdir().unwrap();
    ironcalc::export::save_to_xlsx(&workbook, folder.path().join("in.xlsx").to_str().unwrap()).unwrap();
    let after = build(&folder, "in.xlsx", &[]);
    assert_shows(&mut model, &before, &after);
    (before, after)
}

#[test]
fn a_typed_over_input_moves_the_results_of_each_sample() {
    for (name, tag, key, change, moved, result) in [
        ("acid-pump", "P-108", "viscosity", (3.0, 40.0), "P-108", "head"),
        ("asphalt-plant", "TV-238", "liquid_temperature", (392.0, 410.0), "SE-238", "length"),
        ("buried-pipeline", "ESTUDIO", "electricity_price", (0.15, 0.9), "ESTUDIO", "best_total_cost"),
        ("subsea-pipeline", "LINEA", "ambient_temperature", (19.5, 12.0), "LINEA", "startup_discharge_pressure"),
        ("lpg-station", "TQ-101", "tank_count", (2.0, 3.0), "PCI-1", "water_reserve"),
        ("lpg-station", "RED-1", "length_factor", (1.2, 2.0), "RED-1", "relative_drop"),
    ] {
        let (before, after) = edited(name, tag, key, change);
        assert_ne!(value(&before[moved], result), value(&after[moved], result), "{name}");
    }
}

/// A hundred metres more of the plant's main are 103 with their waste, at 27.30 + 0.65 + 1.13 + 0.09 each.
#[test]
fn a_pipe_length_moves_the_price_and_the_cash_flow() {
    let folder = tempdir().unwrap();
    let results = build(&folder, &sample("lpg-station"), &[]);
    let mut model = memoir(&folder);
    type_over(&mut model, &results["RED-1"]["tables"]["pipes"][2]["length"], 243.5);
    model.evaluate();
    for (tag, key) in [("PRE-1", "direct_cost"), ("CRO-1", "total_cost")] {
        let shown = shown_at(&model, results[tag]["values"][key]["cell"].as_str().unwrap());
        assert!(matches!(shown, CellValue::Number(now) if (now - value(&results[tag], key) - 3004.51).abs() < 0.011));
    }
}
