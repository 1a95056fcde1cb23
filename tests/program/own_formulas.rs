//! Sheets of the engineer's own formulas.

use ironcalc::base::{Model, cell::CellValue};
use rust_xlsxwriter::{Formula, Workbook};
use serde_json::Value;
use tempfile::tempdir;

use crate::{common::*, layout::well_set};

const OWN: &str = "calculation|custom\n";
const VELOCITY: &str = "calculation|custom\nFlow|Q|36|m3/h\nBore|D|100|mm\nVelocity|v|==C2/3600/(PI()*(C3/1000)^2/4)|m/s\nSlow enough|ok|==IF(C4>2,\"NG\",\"OK\")";

fn own(rows: &str) -> Value {
    calculate(&[&format!("{OWN}{rows}")])["S1"].take()
}

#[test]
fn a_formula_is_live_and_its_verdict_follows_what_is_typed_over() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[VELOCITY]);
    let (sheet, mut model) = (build(&folder, "in.xlsx", &[])["S1"].take(), memoir(&folder));
    assert_near(&sheet, "v", 4.0 / std::f64::consts::PI, 1e-12);
    assert_eq!((objections(&sheet).len(), &sheet["values"]["v"]["place"]), (0, &"'S1'!C4".into()));
    for (flow, verdict) in [(36.0, 0.0), (72.0, 2.0)] {
        type_over(&mut model, &sheet["inputs"]["Q"], flow);
        model.evaluate();
        let results: Value =
            serde_json::from_slice(&std::fs::read(folder.path().join("out/results.json")).unwrap()).unwrap();
        assert_eq!(shown_at(&model, results["verdict_cell"].as_str().unwrap()), CellValue::Number(verdict));
    }
    let text = well_set(&folder, "in.xlsx", &[]).text();
    assert!(text.contains("2 checked") && !text.contains("C2/"), "{text}");
}

fn random_formula(random: &mut fastrand::Rng, depth: usize, rows: usize) -> String {
    let shapes = [
        "#+#",
        "#-#",
        "#*#",
        "#/#",
        "(#)^2",
        "-#",
        "(#)",
        "SQRT(ABS(#))",
        "LN(ABS(#)+1)",
        "EXP(SIN(#))",
        "LOG10(ABS(#)+2)",
        "COS(RADIANS(#))",
        "ATAN(#)",
        "MIN(#,#)",
        "MAX(@,#)",
        "SUM(@)",
        "AVERAGE(@,#)",
        "IF(#>#,#,#)",
        "IFERROR(#/(#-#),#)",
        "ROUND(#,2)",
        "ROUNDUP(#,1)",
        "ROUNDDOWN(#,1)",
        "POWER(ABS(#),0.7)",
        "IF(AND(#<#,OR(#>#,#<=#)),#,#)",
        "SUMPRODUCT(@,@)",
        "PMT(0.08,10,#)",
        "NPV(0.1,@)",
        "VLOOKUP(MOD(ABS(#),3)+1,$A$1:$B$4,2)",
        "INDEX(@,MATCH(MOD(ABS(#),3)+1,$A$1:$A$4,1))",
        "LOOKUP(MOD(ABS(#),3)+1,$A$1:$A$4,@)",
        "CHOOSE(2,#,#)",
        "SUMIF($A$1:$A$4,\">1\",@)",
    ];
    match random.usize(..if depth == 0 { 2 } else { 9 }) {
        0 => format!("{:.3}", between(random, 0.1, 50.0)),
        1 => format!("B{}", random.usize(1..=rows)),
        _ => {
            let shape = shapes[random.usize(..shapes.len())].replace('@', "$B$1:$B$4");
            shape.chars().map(|c| if c == '#' { random_formula(random, depth - 1, rows) } else { c.into() }).collect()
        }
    }
}

#[test]
fn random_formulas_give_what_another_spreadsheet_gives() {
    let (random, mut model) = (&mut fastrand::Rng::with_seed(17), Model::new_empty("book", "en", "UTC", "en").unwrap());
    let mut rows: Vec<_> = (1..=4).map(|key| [key.to_string(), format!("{:.2}", between(random, 1.0, 90.0))]).collect();
    rows.extend((4..600).map(|count| [String::new(), format!("={}", random_formula(random, 3, count.min(12)))]));
    for (row, cells) in (1..).zip(&rows) {
        (1..).zip(cells).for_each(|(column, cell)| model.set_user_input(0, row, column, cell.clone()).unwrap());
    }
    model.evaluate();
    let folder = tempdir().unwrap();
    write_workbook(
        folder.path(),
        &[&rows.iter().map(|[key, cell]| format!("{key}|{}\n", cell.replacen('=', "==", 1))).collect::<String>()],
    );
    let sheet = build(&folder, "in.xlsx", &["--as", "custom"])["S1"].take();
    for (row, [_, formula]) in (1..).zip(&rows).skip(4) {
        let ours = sheet["values"][format!("B{row}")]["as_typed"].as_f64();
        match model.get_cell_value_by_index(0, row, 2).unwrap() {
            CellValue::Number(theirs) => assert!(
                ours.is_some_and(|ours| (ours - theirs).abs() <= 1e-9 * (1.0 + theirs.abs())),
                "{formula}: {ours:?}, not {theirs}"
            ),
            other => assert_eq!(ours, None, "{formula}: {other:?}"),
        }
    }
    assert_shows(&mut memoir(&folder), &sheet, &sheet);
}

#[test]
fn formulas_reach_other_sheets_by_address_and_by_name_in_both_directions() {
    let (folder, mut book) = (tempdir().unwrap(), Workbook::new());
    let sheets = [
        ("A", "calculation|custom\nMass|m|=rho*B!C2|kg\nWater|=VLOOKUP(\"water\",Data!A:B,2,FALSE)\nFlow|=2*L!B2|m3/h"),
        ("B", "calculation|custom\nVolume|V|3|m3\nHalf|=A!C2/2|kg"),
        ("Data", "oil|850\nwater|1000"),
        ("L", "calculation|line\nflow|50|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\nnominal_size|4|in"),
    ];
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        for (row, column, cell) in (0..)
            .zip(text.lines())
            .flat_map(|(row, line)| (0..).zip(line.split('|')).map(move |(column, cell)| (row, column, cell)))
        {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number),
                Err(_) if cell.starts_with('=') => sheet.write(row, column, Formula::new(cell)),
                Err(_) => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    book.define_name("rho", "=Data!$B$1").unwrap();
    book.save(folder.path().join("in.xlsx")).unwrap();
    let (results, mut model) = (build(&folder, "in.xlsx", &[]), memoir(&folder));
    assert_shows(&mut model, &results, &results);
    assert_eq!(
        [value(&results["A"], "m"), value(&results["A"], "Water"), value(&results["B"], "Half")],
        [2550.0, 1000.0, 1275.0]
    );
    type_over(&mut model, &results["L"]["inputs"]["flow"], 1800.0);
    model.evaluate();
    let flow = shown_at(&model, results["A"]["values"]["Flow"]["cell"].as_str().unwrap());
    assert!(matches!(flow, CellValue::Number(flow) if (flow - 1.0).abs() < 1e-12), "{flow:?}");
}

#[test]
fn what_cannot_be_calculated_keeps_its_stored_result_and_reaches_nothing() {
    let (folder, mut book) = (tempdir().unwrap(), Workbook::new());
    let sheet = book.add_worksheet().set_name("S").unwrap();
    let deep = format!("{}1{}", "(".repeat(3000), ")".repeat(3000));
    let formulas = ["BESSELJ(1,0)", "WEBSERVICE(\"x\")", "[1]Other!A1", "cmd|'/c calc'!A1", &deep, "2+2"];
    for (row, formula) in (0..).zip(formulas) {
        sheet
            .write(row, 0, format!("Row {row}"))
            .unwrap()
            .write(row, 1, Formula::new(formula).set_result("5"))
            .unwrap();
    }
    book.save(folder.path().join("in.xlsx")).unwrap();
    let sheet = build(&folder, "in.xlsx", &["--as", "custom"])["S"].take();
    assert!((0..5).all(
        |row| value(&sheet, &format!("Row {row}")) == 5.0 && sheet["values"][format!("Row {row}")]["fixed"] == true
    ));
    assert_eq!(
        (value(&sheet, "Row 5"), objections(&sheet).len(), objections(&sheet)[5]),
        (4.0, 6, "stored_differs_B6")
    );
}

#[test]
fn an_error_matters_only_where_it_is_used_and_never_passes_a_check() {
    assert_eq!(objections(&own("Flow|0\nRatio|==1/B2\nUsed|==IF(B2=0,0,B3)")), [""; 0]);
    assert_eq!(objections(&own("Flow|0\nRatio|==1/B2\nSmall|==B3<2")), ["Small", "has_error_B3"]);
    assert_eq!(objections(&own("Re|3000\nLaminar|==B2<2000\nf|==IF(B3,64/B2,0.04)")), [""; 0]);
    assert_refused(
        &[&format!("{OWN}a|==B3+1\nb|==B4*2\nc|==B2")],
        "'S1'!B2: These cells depend on each other in a circle: B2, B3, B4",
    );
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let chain: String = (2..20_000).map(|row| format!("==A{}+1\n", row + 1)).collect();
    assert!(check(&[format!("{OWN}{chain}1")]).status.success());
}

#[test]
fn the_usual_ways_to_interpolate_stay_live() {
    let sheet = own(
        "x [m]|y [kg]\n0|0\n10|5\n20|25\n\nAt|15|m\nBy offset|==FORECAST(B7,OFFSET(B3:B5,MATCH(B7,A3:A5,1)-1,0,2),OFFSET(A3:A5,MATCH(B7,A3:A5,1)-1,0,2))|kg
        By index|==FORECAST(B7,INDEX(B3:B5,MATCH(B7,A3:A5)):INDEX(B3:B5,MATCH(B7,A3:A5)+1),INDEX(A3:A5,MATCH(B7,A3:A5)):INDEX(A3:A5,MATCH(B7,A3:A5)+1))|kg",
    );
    assert_eq!((value(&sheet, "By offset"), value(&sheet, "By index"), objections(&sheet).len()), (15.0, 15.0, 0));
}

#[test]
fn formulas_in_symbols_work_in_true_units_and_tell_levels_from_differences() {
    let rows = "Inlet|T_1|68|°F\nOutlet|T_2|80|°C\nFlow|w|3.6|t/h\nPressure|p|2|barg\n";
    let sheet = own(&format!(
        "{rows}Duty|q|w * 4.18 kJ/(kg K) * (T_2 - T_1)|kW\nMean|T_m|(T_1 + T_2) / 2|°C\nRise|r|T_2 - T_1|°C\nAfter|p_2|p - 50 kPa|barg\nSign|s|-2^2"
    ));
    for (key, expected) in [("q", 250_800.0), ("T_m", 323.15), ("r", 60.0), ("p_2", 251_325.0), ("s", -4.0)] {
        assert_near(&sheet, key, expected, 1e-12);
    }
    for (formula, message) in [
        ("w + p|kW", "adds or compares kg/s and Pa"),
        ("w * p|kW", "cannot be shown in “kW”"),
        ("T_2-T_1|K", "spaces round the minus"),
        ("T_2 + 10 °C|°C", "adds two temperatures"),
        ("p <= 15 bar", "Say gauge or absolute"),
        ("w * 1,500|kg/s", "cannot be read from"),
        ("ln(p)", "needs a pure number"),
        ("2 * x|kg/s", "depend on each other"),
        ("S9.flow * 2|m3/h", "S9"),
    ] {
        assert_refused(&[&format!("{OWN}{rows}Result|x|{formula}")], message);
    }
}

#[test]
fn any_numeric_field_takes_a_formula_of_other_sheets_results() {
    let line = "calculation|line\nflow|2 * S1.Q + 18 m3/h\ndensity|998|kg/m3\nviscosity|1|cP\ninside_diameter|S1.D";
    let budget = "calculation|budget\nitems\ndescription|quantity|unit|unit_price\nPipe|S1.D * 50|m|10";
    let results = calculate(&[VELOCITY, line, budget]);
    assert_near(&results["S2"], "velocity", 2.5 * value(&results["S1"], "v"), 1e-12);
    assert_near(&results["S3"], "total", 50.0, 1e-12);
    assert_refused(&[VELOCITY, &line.replace("18 m3/h", "S1.D")], "'S2'!B2");
}

#[test]
fn a_changed_formula_is_shown_and_a_moved_one_is_not() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&format!("{OWN}Side|a|2|m\nArea|A|==C2*C2|m2\nTwice|b|==2*C2|m")]);
    build(&folder, "in.xlsx", &[]);
    write_workbook(folder.path(), &[&format!("{OWN}\nSide|a|2|m\nArea|A|==C3^2|m2\nTwice|b|==2*C3|m")]);
    let (_, text) = run(folder.path(), &["diff", "out", "in.xlsx"]);
    assert!(text.contains("Formula: Area") && text.contains("a ^ 2") && !text.contains("Twice"), "{text}");
}

#[test]
fn a_verdict_is_a_check_in_whatever_words_it_is_given() {
    for (label, formula) in [
        ("Sling OK?", "IF(B2<B3,\"YES\",\"NO\")"),
        ("Speed", "IF(B2<B3,\"Acceptable\",\"Not acceptable: \"&ROUND(B2,0))"),
        ("Viga", "IF(B2<=B3,\"La sección resiste\",\"La sección NO resiste\")"),
        ("Bomba", "IF(B2<B3,\"NO CAVITA\",\"CAVITA\")"),
        ("Stress", "\"Stress is \"&IF(B2<=B3,\"OK\",\"NOT OK\")"),
        ("Stress", "IF(B2<=B3,TRUE,FALSE)"),
        ("Overstressed?", "B2>B3"),
    ] {
        for (stress, is_met) in [(300, false), (100, true)] {
            let sheet = own(&format!("Load|{stress}|MPa\nLimit|200|MPa\n{label}|=={formula}"));
            assert_eq!(sheet["checks"][label]["passed"], is_met, "{formula}");
        }
    }
}

#[test]
fn a_symbol_or_a_gauge_mark_is_no_factor_of_a_unit() {
    let sheet = own(
        "Span, L (ft)|24\nHeight, H (m)|3\nSupply|4|bar(g)\nLoss|2|m.c.a.\nHead (m)|==B3+B5\nPower [kW]|'45\nTwice [kW]|==2*B7",
    );
    let si = |part: &str, key: &str| sheet[part][key]["value"].as_f64().unwrap();
    assert_eq!([si("inputs", "H"), si("inputs", "Supply"), si("values", "Twice")], [3.0, 501_325.0, 90e3]);
    assert!((si("inputs", "L") - 24.0 * FOOT).abs() < 1e-9 && objections(&sheet).is_empty());
}
