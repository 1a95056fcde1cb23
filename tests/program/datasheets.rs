//! Datasheets in other offices' words and layouts. Those in `tests/datasheets` are model-made, after the theses'.

use std::fs;

use serde_json::Value;
use tempfile::tempdir;

use crate::{common::*, layout::well_set};

#[test]
fn each_datasheet_gives_its_twin_s_results_and_its_own_results_agree() {
    let files = fs::read_dir(format!("{ROOT}/tests/datasheets")).unwrap().map(|file| file.unwrap().file_name());
    let names: Vec<String> =
        files.filter_map(|name| Some(name.to_str()?.strip_suffix(".clean.xlsx")?.into())).collect();
    assert_eq!(names.len(), 10);
    for name in names {
        let own =
            if name == "01-tabla27" { sample("thesis-datasheet") } else { format!("tests/datasheets/{name}.xlsx") };
        let found = results_of(&own);
        assert_same(&found, &results_of(&format!("tests/datasheets/{name}.clean.xlsx")), &name);
        assert_eq!(reserved(&found), [""; 0], "{name}");
        let compared = found.as_object().unwrap().values().map(|sheet| sheet["compared"].as_array().unwrap().len());
        assert!(compared.sum::<usize>() > 1, "{name}");
    }
}

#[test]
fn the_sample_datasheet_gives_a_live_dossier_that_shows_its_own_labels_and_cells() {
    let folder = tempdir().unwrap();
    assert_run(folder.path(), &["new", "own.xlsx", "--sample", "thesis-datasheet"], 0, &[]);
    let text = well_set(&folder, "own.xlsx", &[]).text();
    let results = build(&folder, "own.xlsx", &["--strict"]);
    assert_shows(&mut memoir(&folder), &results, &results);
    let viscosity = &results.as_object().unwrap().values().next().unwrap()["inputs"]["viscosity"];
    let cell = viscosity["place"].as_str().unwrap().rsplit('!').next().unwrap();
    let word = viscosity["label"].as_str().unwrap().split(' ').next().unwrap();
    assert!(text.contains(cell) && text.contains(word), "{viscosity}");
}

const LINE: &str =
    "calculation|line\nflow|50|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\nnominal_size|4|in\nschedule|40\n";
const FLUID: &str = "calculation|line\nflow|50|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\n";
const PUMP: &str = "calculation|pump\nflow|10|m3/h\ndensity|1000|kg/m3\nviscosity|1|cP\nvapor_pressure|3|kPaa\n\
    source_level|2|m\nefficiency|60|%\nnpsh_required|2|m\n";
const SIDES: &str = "\nsuction\nnominal_size [in]|length [m]\n3|5\n\ndischarge\nnominal_size [in]|length [m]\n2|50\n";
const ROUTE: &str = "\nroutes\nname|level [m]\nTank|20";
const GAS: &str = "calculation|gas_network\nsource|A\nsource_pressure|2|barg\nrelative_density|0.6\n\n\
    loads\nnode|flow [m3/h]\nC|100\n\n";

/// What it shows, the sheet, and its twin in our own form.
fn layouts() -> Vec<(&'static str, String, String)> {
    let (plain, pump) = (format!("{LINE}length|120|m"), format!("{PUMP}{SIDES}{ROUTE}"));
    let loads = "calculation|electrical_loads\nvoltage|440|V\nphases|3\n\n";
    vec![
        (
            "a column of symbols",
            "Cálculo|Línea\nGasto|Q|50|m3/h\nDensidad del fluido|ρ|998|kg/m3\nViscosidad dinámica|μ|1|cP\n\
                Tubería|D|4\" Céd. 40\nLongitud recta|L|120|m"
                .into(),
            plain.clone(),
        ),
        (
            "operating and design columns",
            "calculation|line\n||Normal|Design\nFlow rate|m3/h|50|50\nDensity|kg/m3|998|990\nViscosity|cP|1|0.9\n\n\
                Pipe size|4\" Sch. 40\nPipe length|120|m"
                .into(),
            plain.clone(),
        ),
        (
            "a matrix of properties",
            "calculation|line\nflow|50|m3/h\ntemperature|20|°C\nnominal_size|4|in\nlength|120|m\n\n\
                Property|20 °C|60 °C\nDensity (kg/m3)|998|983\nViscosity (cP)|1|0.47"
                .into(),
            plain.clone(),
        ),
        (
            "a table with no caption, whose rows are called pipes",
            format!("{LINE}\nItem|Length (m)\nPipe A|70\nPipe B|50"),
            format!("{LINE}\nelements\nlength [m]\n70\n50"),
        ),
        (
            "fittings as fields",
            format!("{plain}\nSwing check valves [no.]|-|1\nGate valves|2"),
            format!("{plain}\n\nelements\nfitting|quantity\nswing_check_valve|1\ngate_valve|2"),
        ),
        (
            "equivalent lengths in feet",
            format!("{LINE}\nTABLA 3\nAccesorio|Cant.|Long. equiv. (ft)\nCodo 90|4|10\nVálvula de globo|1|110"),
            format!("{LINE}\nelements\nlength [ft]|quantity\n10|4\n110|1"),
        ),
        (
            "a history of revisions",
            format!("{FLUID}Tubería|4\" Céd. 40\nLongitud|120|m\n\nRev.|Descripción|Fecha\n0|Para revisión|2026-03-02"),
            plain.clone(),
        ),
        ("a margin as a percentage", format!("{PUMP}Flow margin|15 %\n{SIDES}{ROUTE}"), format!("{PUMP}flow_margin|1.15\n{SIDES}{ROUTE}")),
        ("one destination as fields", format!("{PUMP}Static discharge head|20|m\n{SIDES}"), pump.clone()),
        (
            "tables side by side",
            format!("{PUMP}\nSuction|||Discharge\nNPS (in)|Length (m)||NPS (in)|Length (m)\n3|5||2|50\n{ROUTE}"),
            pump,
        ),
        (
            "fittings by their names alone",
            format!("{plain}\n\nTipo|Pzas.\nCodo 90° radio largo|9\nVálvula de compuerta|2"),
            format!("{plain}\n\nelements\nfitting|quantity\nlong_elbow_90|9\ngate_valve|2"),
        ),
        (
            "labels to the right of their values",
            format!("{LINE}\nSímbolo|Valor|Unidad|Descripción\nX|120|m|Longitud de la línea"),
            plain.clone(),
        ),
        (
            "loads at the ends of pipes",
            "calculation|gas_network\nsupply_pressure|2|barg\nrelative_density|0.6\n\n\
                De|A|Long. (m)|D.I. (mm)|Consumo (m³/h)\nA|B|30|52.5\nB|C|20|40.9|100".into(),
            format!("{GAS}pipes\nfrom|to|length [m]|inside_diameter [mm]\nA|B|30|52.5\nB|C|20|40.9"),
        ),
        (
            "spans",
            format!("{GAS}Tramo|Longitud (m)|Ø interior (mm)\nA-B|30|52.5\nB - C|20|40.9"),
            format!("{GAS}pipes\nfrom|to|length [m]|inside_diameter [mm]\nA|B|30|52.5\nB|C|20|40.9"),
        ),
        (
            "a table on its side, with a count of each load",
            format!("{loads}Load|Pump|Fan\nCurrent (A)|12|5\nLength (m)|30|20\nQuantity|1|2"),
            format!("{loads}loads\nname|current [A]|length [m]\nPump|12|30\nFan|5|20\nFan|5|20"),
        ),
        (
            "numbered chapters with their totals and markups",
            "Cálculo|Presupuesto\n\nPartida|Concepto|Unidad|Cant.|P.U.|Importe\n1|OBRA CIVIL||||500\n1.1|Zanja|m3|10|50|500\n\
                2|TUBERÍA||||1500\n2.1|Tubo|m|30|50|1500\n|Costo directo||||2000\n|Indirectos 10 %||||200\n\
                |IVA 16 %||||352\n|Total||||2552"
                .into(),
            "calculation|budget\ntax_rate|16|%\n\nitems\ngroup|description|quantity|unit_price\nA|Zanja|10|50\nB|Tubo|30|50\n\n\
                markups\nname|rate [%]\nIndirectos|10"
                .into(),
        ),
        (
            "a task list from MS Project",
            "calculation|schedule\nstart_date|2027-01-04\n\nID|Outline Level|Task Name|Duration|Predecessors\n\
                1|1|Civil|15 days\n2|2|Dig|5 days\n3|2|Pour|2 wks|2\n4|1|Erect|3 days|3FS+2 days"
                .into(),
            "calculation|schedule\nstart_date|2027-01-04\n\ntasks\nid|name|working_days|predecessors\n2|Dig|5\n3|Pour|10|2\n\
                4|Erect|3|3 FS+2"
                .into(),
        ),
    ]
}

#[test]
fn each_layout_gives_the_results_of_our_own_form_and_no_reservation() {
    for (name, own, twin) in layouts() {
        let found = results(&[own]);
        assert_same(&found, &results(&[twin]), name);
        assert_eq!(reserved(&found), [""; 0], "{name}");
    }
}

#[test]
fn the_site_s_atmosphere_on_a_sheet_is_the_project_s() {
    let npsh = |row: &str| value(&results(&[format!("{PUMP}{row}\n{SIDES}{ROUTE}")])["S1"], "npsh_available");
    // 175 mmHg less is 2.379 m of water.
    assert!((npsh("") - npsh("Presión barométrica|585|mmHg") - 2.379).abs() < 0.002);
}

/// 50 m³/h in a bore of 102.26 mm is 1.691 m/s.
#[test]
fn a_typed_result_is_reserved_when_it_is_off_by_more_than_its_rounding_and_two_percent() {
    for (typed, agrees) in [("1.69", true), ("1.72", true), ("2", true), ("1.74", false), ("1.6", false)] {
        let found = results(&[format!("{LINE}length|120|m\nVelocity|{typed}|m/s")]);
        assert_eq!(found["S1"]["compared"][0]["agrees"], agrees, "{typed}");
        assert_eq!(reserved(&found), &["differs_B8"][..usize::from(!agrees)], "{typed}");
    }
}

#[test]
fn an_unknown_table_is_one_finding_and_a_suggestion_fits_the_unit() {
    let rows = "Zorble|Quux|Frob\na|1|2\nb|3|4\nc|5|6";
    assert_eq!(reserved(&results(&[format!("{LINE}length|1|m\n\n{rows}")])), ["unread_table_A9"]);
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&format!("calculation|budget\nVAT|0 %\n\n{rows}")]);
    assert_eq!(assert_run(folder.path(), &["check", "in.xlsx"], 1, &["'S1'!A4"]).lines().count(), 1);
    let found = results(&[format!("{LINE}length|1|m\nZorble|3|m/s")]);
    let text = found["S1"]["reservations"][0]["text"].as_str().unwrap();
    assert!(text.contains("Maximum velocity") && !text.contains("gradient"), "{text}");
}

#[test]
fn an_input_given_again_for_another_case_is_reserved() {
    let on_line = |row| reserved(&results(&[format!("{LINE}length|1|m\n{row}")])).concat();
    for row in
        ["Emergency flow|95|m3/h", "Caudal futuro|95|m3/h", "Start-up viscosity|900|cP", "Densidad en frío|1400|kg/m3"]
    {
        assert_eq!(on_line(row), "unread_B8", "{row}");
    }
    for row in ["Densidad máxima|1400|kg/m3", "Maximum viscosity|900|cP"] {
        assert_eq!(on_line(row), "greater_case_B8", "{row}");
    }
    for row in ["Densidad del acero|7850|kg/m3", "Minimum density|500|kg/m3"] {
        assert_eq!(on_line(row), "", "{row}");
    }
}

#[test]
fn operating_above_the_design_is_reserved() {
    let pipe = "calculation|pipe_wall\nDesign pressure|20|barg\nDesign temperature|100|°C\nnominal_size|4|in\nallowable_stress|138|MPa";
    let vessel = "calculation|vessel\nDesign pressure|20|barg\ninside_diameter|1|m\njoint_efficiency|1\nallowable_stress|138|MPa";
    for (sheet, row, is_reserved) in [
        (pipe, "Presión de operación|300|psig", true),
        (pipe, "Operating pressure|25|bar", true),
        (pipe, "Operating pressure|290|psig", false),
        (pipe, "Temperatura máxima|300|°F", true),
        (pipe, "Operating temperature|200|°F", false),
        (pipe, "Maximum ambient temperature|120|°C", false),
        (vessel, "Maximum operating pressure|21|barg", true),
        (vessel, "Operating pressure|15|barg", false),
        (pipe, "Presión de trabajo|150|barg", true),
        (pipe, "Presión de trabajo|15|barg", false),
        (pipe, "MAOP|18|barg", false),
        (pipe, "Presión de operación|10 a 150|barg", true),
        (pipe, "Presión de operación|10 a 15|barg", false),
        (pipe, "Presión de operación|150 barg (máx.)", true),
        (pipe, "Presión de operación|150 psig (10.3 barg)", false),
        (pipe, "Presión de operación|150", true),
        (pipe, "Presión de operación|2,500|psig", true),
        (pipe, "Presión de operación|entre 1.000 y 2.500|psig", true),
        (pipe, "Temperatura de operación|90-450|°C", true),
        (pipe, "Temperatura de operación|-196 a 40|°C", false),
        (pipe, "Temperatura de trabajo|90|°C", false),
        (vessel, "Presión de ajuste PSV|25|barg", true),
        (vessel, "Presión máxima admisible de trabajo|25|barg", false),
        (vessel, "Temperatura de operación|450|°C\nTemperatura de diseño|120|°C", true),
        (vessel, "Temperatura de operación|50|°C\nTemperatura mínima de diseño|-29|°C", false),
    ] {
        let found = results(&[format!("{sheet}\n{row}")]);
        assert_eq!(reserved(&found).contains(&"above_design_B6"), is_reserved, "{row}");
        let is_answered =
            ["Presión de trabajo", "MAOP", "Temperatura de trabajo"].iter().any(|label| row.starts_with(label));
        assert!(
            !is_answered
                || reserved(&found).iter().filter(|key| key.ends_with("_B6")).count() == usize::from(is_reserved),
            "{row}"
        );
    }
}

#[test]
fn a_harder_suction_case_is_reserved() {
    let pump = "calculation|pump\nflow|50|m3/h\ndensity|880|kg/m3\nviscosity|20|cP\nvapor_pressure|0.3|bara\nsource_level|2|m\nnpsh_required|3|m";
    let sides = "\nefficiency|70|%\ndestination_level|20|m\n\nsuction\nnominal_size [in]|length [m]\n6|5\n\ndischarge\nnominal_size [in]|length [m]\n4|50";
    for (row, key) in [
        ("Presión de vapor máxima|1.2|bara", "greater_case_B8"),
        ("NPSH requerido máximo|12|m", "greater_case_B8"),
        ("Nivel mínimo en el origen|-6|m", "unread_B8"),
        ("Minimum source pressure|0.6|bara\nSource pressure|2|bara", "differs_B8"),
        ("Nivel máximo en el origen|6|m", ""),
        ("Caudal máximo|80 a 90|m3/h", "unread_B8"),
    ] {
        let found = results(&[format!("{pump}\n{row}{sides}")]);
        assert_eq!(reserved(&found).into_iter().filter(|key| key.ends_with("_B8")).collect::<String>(), key, "{row}");
    }
}

#[test]
fn words_under_the_name_of_a_missing_figure_are_the_error() {
    let folder = tempdir().unwrap();
    let line =
        "Cálculo|Línea\nFlujo|mucho|m3/h\nDensidad|998|kg/m3\nViscosidad|1|cP\nDiámetro nominal|4|in\nLongitud|120|m";
    write_workbook(folder.path(), &[line]);
    assert_eq!(assert_run(folder.path(), &["check", "in.xlsx"], 1, &["'S1'!B2", "mucho"]).lines().count(), 1);
}

/// Whether the results speak of a cell: as an input, a comparison, other data or a reservation.
fn accounts_for(sheet: &Value, before: &Value, figure: &str, cell: &str) -> bool {
    let is_read = ["values", "tables", "inputs"].iter().any(|part| sheet[part] != before[part]);
    let said = ["compared", "other_data", "other_tables", "reservations"].map(|part| sheet[part].to_string()).concat();
    is_read || said.contains(figure) || said.contains(&format!("!{cell}\""))
}

#[test]
fn a_figure_added_anywhere_on_a_sheet_never_vanishes() {
    let mut random = fastrand::Rng::with_seed(13);
    let cases = std::env::var("PROPTEST_CASES").map_or(12, |cases| cases.parse().unwrap());
    for (name, own, _) in layouts() {
        let before = results(&[&own]);
        for _ in 0..cases {
            let mut rows: Vec<Vec<String>> =
                own.lines().map(|line| line.trim().split('|').map(String::from).collect()).collect();
            rows.resize(rows.len() + 2, Vec::new());
            let row = random.usize(..rows.len());
            let is_empty = |column: &usize| rows[row].get(*column).is_none_or(String::is_empty);
            let empty: Vec<_> = (0..9).filter(is_empty).collect();
            let (column, figure) = (empty[random.usize(..empty.len())], format!("73.{}7", random.u8(1..10)));
            let width = rows[row].len().max(column + 1);
            rows[row].resize(width, String::new());
            rows[row][column] = format!("{figure}{}", ["", "", " m", " %", " kPa"][random.usize(..5)]);
            let sheet = rows.iter().map(|row| row.join("|")).collect::<Vec<_>>().join("\n");
            let (folder, cell) = (tempdir().unwrap(), format!("{}{}", char::from(b'A' + column as u8), row + 1));
            write_workbook(folder.path(), &[&sheet]);
            let output = memoria(folder.path(), &["check", "in.xlsx", "--json"]);
            let is_accounted = match output.status.code() {
                Some(0) => {
                    let found = serde_json::from_slice::<Value>(&output.stdout).unwrap();
                    accounts_for(&found["calculations"]["S1"], &before["S1"], &figure, &cell)
                }
                code => code == Some(1) && String::from_utf8_lossy(&output.stderr).contains("'S1'!"),
            };
            assert!(is_accounted, "{name}: {figure} at {cell} vanished from\n{sheet}");
        }
    }
}
