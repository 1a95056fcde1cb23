//! A memoir that is typed over says what a fresh build would, or that it no longer holds.

use std::fs;

use ironcalc::base::{Model, cell::CellValue};
use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::{common::*, examples::example_sheets};

const BREACHED: f64 = 3.0;

/// A memoir beside its results.
struct Issued {
    model: Model<'static>,
    results: Value,
    folder: TempDir,
}

impl Issued {
    fn of(sheets: &[impl AsRef<str>]) -> Self {
        let folder = tempdir().unwrap();
        write_workbook(folder.path(), &sheets.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        build(&folder, "in.xlsx", &[]);
        let results = serde_json::from_slice(&fs::read(folder.path().join("out/results.json")).unwrap()).unwrap();
        Self { model: memoir(&folder), results, folder }
    }

    fn input(&self, tag: &str, key: &str) -> (u32, i32, i32) {
        locate(&self.model, self.results["calculations"][tag]["inputs"][key]["cell"].as_str().unwrap())
    }

    /// Where a table's cell is typed: its home, or the cell that its home converts.
    fn cell(&self, tag: &str, (table, row, key): (&str, usize, &str)) -> Option<(u32, i32, i32)> {
        let home = self.results["calculations"][tag]["tables"][table][row][key]["cell"].as_str()?;
        let (sheet, row, column) = locate(&self.model, home);
        let Some(formula) = self.model.get_cell_formula(sheet, row, column).unwrap() else {
            return Some((sheet, row, column));
        };
        let first = formula[1..].split(['*', '+']).next()?;
        ironcalc::base::expressions::utils::parse_reference_a1(first).map(|typed| (sheet, typed.row, typed.column))
    }

    /// The code and the banner of the cover while a cell holds something else.
    fn with(&mut self, (sheet, row, column): (u32, i32, i32), typed: &str) -> (f64, String) {
        let before = self.model.get_cell_value_by_index(sheet, row, column).unwrap();
        let put = |model: &mut Model, value: CellValue| match value {
            CellValue::Number(number) => model.update_cell_with_number(sheet, row, column, number),
            CellValue::String(text) => model.update_cell_with_text(sheet, row, column, &text),
            _ => model.set_user_input(sheet, row, column, String::new()),
        };
        let value = typed.parse().map_or(CellValue::String(typed.into()), CellValue::Number);
        put(&mut self.model, if typed.is_empty() { CellValue::None } else { value }).unwrap();
        self.model.evaluate();
        let shown =
            [self.results["verdict_cell"].as_str().unwrap(), "'Cover'!A6"].map(|cell| shown_at(&self.model, cell));
        put(&mut self.model, before).unwrap();
        match shown {
            [CellValue::Number(code), CellValue::String(banner)] => (code, banner),
            other => panic!("{typed}: {other:?}"),
        }
    }

    #[track_caller]
    fn assert_says(&mut self, key: &str, typed: &str, code: f64, words: &str) {
        let found = self.with(self.input("S1", key), typed);
        assert!(found.0 == code && found.1.contains(words), "{key} = {typed}: {found:?}");
    }
}

fn fresh_code(sheets: &[String]) -> f64 {
    let output = check(sheets);
    let results: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    ["met", "reserved", "failed"]
        .iter()
        .position(|code| results["verdict"] == *code)
        .map_or(BREACHED, |code| code as f64)
}

/// A number of an example: its sheet, its line and its place in that, and its cell in the memoir.
type Figure = ([usize; 3], f64, (u32, i32, i32));

fn figures(sheets: &[String], issued: &Issued) -> Vec<Figure> {
    let mut found = Vec::new();
    for (at, sheet) in sheets.iter().enumerate() {
        let lines: Vec<Vec<_>> = sheet.lines().map(|line| line.trim().split('|').collect()).collect();
        let tag = lines.iter().find(|line| line[0] == "tag").map_or(format!("S{}", at + 1), |line| line[1].into());
        let mut table = None;
        for (row, line) in lines.iter().enumerate() {
            if line.len() == 1 && issued.results["calculations"][&tag]["tables"][line[0]].is_array() {
                table = Some(row);
            }
            for (column, number) in
                line.iter().enumerate().filter_map(|(column, cell)| Some((column, cell.parse().ok()?)))
            {
                let cell = match table {
                    Some(top) => issued
                        .cell(&tag, (lines[top][0], row - top - 2, lines[top + 1][column].split(' ').next().unwrap())),
                    None => Some(issued.input(&tag, line[0])),
                };
                let holds_it = |&(sheet, row, column): &_| {
                    issued.model.get_cell_value_by_index(sheet, row, column) == Ok(CellValue::Number(number))
                };
                found.extend(cell.filter(holds_it).map(|cell| ([at, row, column], number, cell)));
            }
        }
    }
    found
}

/// `TYPEOVER=SEED,EDITS` tries other edits, and more of each example.
#[test]
fn the_cover_agrees_with_a_fresh_build_whatever_is_typed_over() {
    let setting = std::env::var("TYPEOVER").unwrap_or("1,6".into());
    let (seed, edits) = setting.split_once(',').unwrap();
    let (mut random, mut wrong, mut good) = (fastrand::Rng::with_seed(seed.parse().unwrap()), Vec::new(), [0, 0]);
    for sheets in example_sheets() {
        let mut issued = Issued::of(&sheets);
        let figures = figures(&sheets, &issued);
        // A study's search is fixed, so nearly any edit asks for a new build.
        let is_study = sheets.iter().any(|sheet| sheet.contains("calculation|pipeline_study"));
        for _ in 0..if is_study { 2 } else { edits.parse().unwrap() } {
            let ([sheet, line, place], number, cell) = figures[random.usize(..figures.len())];
            let factor = random.choice([0.1, 0.3, 0.8, 1.25, 3.0, 100.0, 0.0, -1.0, f64::NAN]).unwrap();
            let typed = if factor.is_nan() { "some".into() } else { format!("{:.11e}", number * factor) };
            let (mut edited, mut lines) = (sheets.clone(), sheets[sheet].lines().map(String::from).collect::<Vec<_>>());
            let mut cells: Vec<_> = lines[line].split('|').collect();
            cells[place] = &typed;
            lines[line] = cells.join("|");
            edited[sheet] = lines.join("\n");
            let (fresh, (shown, _)) = (fresh_code(&edited), issued.with(cell, &typed));
            if shown != fresh && shown != BREACHED {
                wrong.push(format!("{}: a build gives {fresh}, the memoir {shown}", lines[line]));
            } else if fresh != BREACHED && !is_study {
                good[usize::from(shown == BREACHED)] += 1;
            }
        }
    }
    assert!(wrong.is_empty() && good[0] >= 4 * good[1], "{good:?} {wrong:#?}");
}

const VESSEL: &str = "calculation|vessel\ndesign_pressure|10|barg\ninside_diameter|1500|mm\nallowable_stress|138|MPa\njoint_efficiency|0.85";

#[test]
fn what_a_build_refuses_makes_the_cover_and_every_verdict_of_the_sheet_invalid() {
    let mut vessel = Issued::of(&[VESSEL]);
    vessel.assert_says("joint_efficiency", "0.7", 0.0, "meets every check");
    for (key, typed) in [
        ("joint_efficiency", "85"),
        ("inside_diameter", "2 m"),
        ("design_pressure", "-0.5"),
        ("corrosion_allowance", ""),
    ] {
        vessel.assert_says(key, typed, BREACHED, "INVALID");
    }
    vessel.assert_says("head", "Hemispherical", BREACHED, "BUILD AGAIN");
    // The values on show are still those of the last edit.
    let rows = 1..vessel.model.workbook.worksheets[1].dimension().max_row;
    let shown = |row| vessel.model.get_formatted_cell_value(1, row, 13).unwrap();
    assert_eq!(
        rows.map(shown).filter(|text| ["PASS", "BUILD AGAIN"].contains(&&**text)).collect::<Vec<_>>(),
        ["BUILD AGAIN"]
    );
}

#[test]
fn a_percent_sign_a_word_and_a_schedule_are_never_misread() {
    let pump = "calculation|pump\nflow|10|m3/h\ndensity|1000|kg/m3\nviscosity|1|cP\nvapor_pressure|3|kPaa\nsource_level|2|m\n\
        efficiency|60|%\nnpsh_required|2|m\nsuction\nnominal_size [in]|length [m]\n3|5\n\n\
        discharge\nnominal_size [in]|length [m]|k\n2|50\n2||3\n\nroutes\nname|level [m]|control_valve\nTank|20|no";
    let mut pump = Issued::of(&[pump]);
    pump.assert_says("efficiency", "90", 0.0, "meets");
    pump.assert_says("efficiency", "1", BREACHED, "INVALID");
    pump.assert_says("saturated", "y", BREACHED, "INVALID");
    pump.assert_says("schedule", "80", 0.0, "meets");
    pump.assert_says("schedule", "41", BREACHED, "INVALID");
    let (sheet, row, column) = pump.cell("S1", ("discharge", 0, "length")).unwrap();
    assert!(
        pump.with((sheet, row + 1, column), "7").1.contains("BUILD AGAIN"),
        "an empty cell has no formula that reads it"
    );

    let mut line = Issued::of(&[format!("{BUTADIENE}max_velocity|2|m/s\nschedule|120")]);
    line.assert_says("schedule", "40", BREACHED, "BUILD AGAIN");
    let tax = "calculation|budget\ntax_rate|16|%\nitems\ngroup|description|quantity|unit_price\nA|Pipe|1|9";
    let mut budget = Issued::of(&[tax]);
    budget.assert_says("tax_rate", "0.18", BREACHED, "INVALID");
    budget.assert_says("tax_rate", "0", 0.0, "");
}

#[test]
fn a_sheet_turns_with_the_one_that_it_draws_on() {
    let mut issued = Issued::of(&[VESSEL, &VESSEL.replace("10|barg", "S1.mawp")]);
    issued.assert_says("joint_efficiency", "85", BREACHED, "INVALID");
    assert_eq!([10, 11].map(|row| issued.model.get_formatted_cell_value(0, row, 13).unwrap()), ["INVALID"; 2]);
}

#[test]
fn a_check_between_limits_shows_the_one_that_is_broken() {
    let mut mixer = Issued::of(&[
        "calculation|agitator\nvolume|40|m3\ndensity|1000|kg/m3\nviscosity|500|cP\nagitation_level|5\nspeed|56|rpm",
    ]);
    for (speed, sign, limit) in [("900", "≥", 0.2), ("4", "≤", 0.7)] {
        mixer.assert_says("speed", speed, 2.0, "FAILS");
        let shown = |row, column| mixer.model.get_cell_value_by_index(0, row, column).unwrap();
        let row = (12..60).find(|row| shown(*row, 13) == CellValue::String("FAIL".into())).unwrap();
        assert_eq!([shown(row, 10), shown(row, 11)], [CellValue::String(sign.into()), CellValue::Number(limit)]);
    }
}

/// The text of the parts of a memoir whose names start alike.
fn parts(folder: &TempDir, prefix: &str) -> String {
    let mut zip = zip::ZipArchive::new(fs::File::open(folder.path().join("out/memoir.xlsx")).unwrap()).unwrap();
    let count = zip.len();
    let read = |at| {
        let part = zip.by_index(at).unwrap();
        part.name().unwrap().starts_with(prefix).then(|| std::io::read_to_string(part).unwrap())
    };
    (0..count).filter_map(read).collect()
}

#[test]
fn inputs_are_validated_from_their_declarations() {
    let sheet = parts(&Issued::of(&[VESSEL]).folder, "xl/worksheets/sheet2");
    for rule in
        ["<formula1>0.1</formula1><formula2>1</formula2>", "Type a number from 0.1 to 1", "Hemispherical,Torispherical"]
    {
        assert!(sheet.contains(rule), "{rule}");
    }
}

#[test]
fn a_text_that_looks_like_a_number_is_stored_as_text_and_a_chart_follows_the_schema() {
    let tasks = "calculation|schedule\nstart_date|2027-01-04\ntasks\nid|name|working_days\nA|'INF|1\nB|'007|1\nC|'1.10|1\nD|TRUE|1";
    let issued = Issued::of(&[
        tasks,
        "calculation|fluid\npoints\ntemperature [°C]|kinematic_viscosity [cSt]|specific_gravity\n20|90|0.9\n50|30",
    ]);
    let sheets = parts(&issued.folder, "xl/worksheets/sheet");
    for text in ["INF", "007", "1.10", "TRUE"] {
        let stored: Vec<_> = sheets.split("<c ").filter(|cell| cell.contains(&format!("</f><v>{text}</v>"))).collect();
        assert!(!stored.is_empty() && stored.iter().all(|cell| cell.contains("t=\"str\"")), "{text}");
    }
    let charts = parts(&issued.folder, "xl/charts/chart");
    assert!(charts.contains("</c:spPr><c:marker>") && !charts.contains("</c:marker><c:spPr>"));
}

#[test]
fn a_formula_past_excels_limits_spills_into_cells_and_stays_live() {
    let markups = "m|0.1|running\n".repeat(150) + &"p|0.01|price\n".repeat(1500);
    let budget = format!(
        "calculation|budget\ntax_rate|0|%\nitems\ngroup|description|quantity|unit_price\nA|Pipe|1|1000000\n\nmarkups\nname|rate [%]|basis\n{markups}"
    );
    let branches = |row: &dyn Fn(usize) -> String| (0..19).map(row).collect::<String>();
    let header = format!(
        "calculation|gas_network\nsupply_node|A\nsupply_pressure|4|barg\nrelative_density|1.2\npipes\nfrom|to|length [m]|nominal_size [in]\nA|B|5\n{}\nloads\nnode|flow [m3/h]\n{}",
        branches(&|at| format!("B|N{at}|5|1\n")),
        branches(&|at| format!("N{at}|10\n")),
    );
    let mut issued = Issued::of(&[budget, header]);
    assert_near(&issued.results["calculations"]["S1"], "total", 1e6 * 1.001f64.powi(150) / 0.85, 1e-5);
    assert_shows(&mut issued.model, &issued.results["calculations"], &issued.results["calculations"]);
    for formula in
        parts(&issued.folder, "xl/worksheets/sheet").split("<f>").skip(1).filter_map(|rest| rest.split("</f>").next())
    {
        let depths = formula.chars().scan(0, |depth, c| {
            *depth += i32::from(c == '(') - i32::from(c == ')');
            Some(*depth)
        });
        assert!(formula.len() <= 8192 && depths.max() <= Some(64), "{formula}");
    }
}
