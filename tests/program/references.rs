//! Values that one sheet takes from another.

use tempfile::tempdir;

use crate::common::*;

const LINE: &str = "calculation|line\ntag|L-1\nflow|220|gpm\ndensity|620|kg/m3\nviscosity|0.8|cP\nnominal_size|DN 150
    length|100|ft\n\nelements\ndescription|quantity|length [m]\nCañería|2|12\nHose|3|4.5";

fn budget(rows: &str) -> String {
    format!("calculation|budget\ntax_rate|0\nitems\ngroup|description|quantity|unit|unit_price\n{rows}")
}

#[test]
fn a_budget_counts_a_result_in_the_unit_of_its_row_and_follows_it() {
    let folder = tempdir().unwrap();
    let rows = "a|a|L-1.length|m|1\na|a|l-1.LENGTH|pies|1\na|a|L-1.Longitud|ml|1\na|a|L-1.elements[2].length|mm|1
        a|a|L-1.elements[caneria].quantity|pza|1";
    write_workbook(folder.path(), &[&budget(rows), LINE]);
    let results = build(&folder, "in.xlsx", &[]);
    let items = results["S1"]["tables"]["items"].as_array().unwrap();
    let amounts: Vec<_> = items.iter().map(|item| item["amount"]["value"].as_f64().unwrap()).collect();
    assert_eq!(amounts, [30.48, 100.0, 30.48, 4500.0, 2.0]);
    let mut model = memoir(&folder);
    type_over(&mut model, &results["L-1"]["inputs"]["length"], 50.0);
    write_workbook(folder.path(), &[&budget(rows), &LINE.replace("100|ft", "50|ft")]);
    assert_shows(&mut model, &results, &build(&folder, "in.xlsx", &[]));
}

#[test]
fn tags_that_excel_forbids_or_that_differ_in_case_still_work() {
    let tags = ["L-1", "l-1", "a/b:c*[d]?", "History", "'R1C1'", "1. Línea de succión de la bomba de crudo.A", "101"];
    let lines = tags.iter().zip(1..).map(|(tag, n)| LINE.replace("L-1", tag).replace("100|ft", &format!("{n}|m")));
    let rows: String = tags.iter().map(|tag| format!("a|a|{tag}.length|m|1\n")).collect();
    let sheets: Vec<_> = [budget(&rows)].into_iter().chain(lines).collect();
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &sheets.iter().map(String::as_str).collect::<Vec<_>>());
    let results = build(&folder, "in.xlsx", &[]);
    for row in 0..tags.len() {
        assert_eq!(results["S1"]["tables"]["items"][row]["amount"]["value"], row as f64 + 1.0);
    }
    let mut model = memoir(&folder);
    assert_shows(&mut model, &results["S1"], &results["S1"]);
}
