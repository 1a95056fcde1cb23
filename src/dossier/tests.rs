//! The outputs of a chapter that holds all that a reader can say of a sheet.

use calamine::{Reader, Xlsx};
use serde_json::{Value as Json, json};

use super::{Options, Project, changes::describe, compare::compare};
use crate::document::{Block, Comparison, OtherTable, Reservation, Source, Stated};

fn place(cell: &str) -> String {
    format!("'P-108'!{cell}")
}

fn unread(row: usize, text: &str) -> Reservation {
    Reservation {
        key: format!("unread_B{row}"),
        text: text.into(),
        place: Some(place(&format!("B{row}"))),
        active: None,
    }
}

fn sample(language: &str) -> Project {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/acid-pump.xlsx");
    Project::open(file, Options::default().language(language).unwrap()).unwrap()
}

fn crowded(language: &str) -> Project {
    let mut project = sample(language);
    let pump = &mut project.document.chapters[1];
    let stated = |label: &str, text: &str, cell| Stated { label: label.into(), text: text.into(), place: place(cell) };
    pump.inputs[0].source = Some(Source { label: "Gasto de operación".into(), place: place("C4") });
    if let Block::Table(table) = &mut pump.blocks[0] {
        let header = |label: &str, cell| Source { label: label.into(), place: place(cell) };
        table.sources = vec![("Length", header("Long. (ft)", "D30")), ("Description", header("DESCRIPTION", "A30"))];
    }
    pump.reservations =
        (100..160).map(|row| unread(row, &format!("“Margin {row}” holds 12 %, which was not read."))).collect();
    pump.reasons.insert("unread_B101".into(), "It belongs to the spare pump.".into());
    pump.comparisons = [
        ("head", "Carga total", "71 ft", "70.6 ft", 1, true),
        ("suction.velocity", "Vel.", "3 ft/s", "2.2 ft/s", 4, false),
    ]
    .map(|(key, label, typed, ours, count, agrees)| Comparison {
        key: key.into(),
        typed: stated(label, typed, "C50"),
        ours: ours.into(),
        count,
        agrees,
    })
    .into();
    pump.other_data = vec![stated("Casing", "=Alloy 20", "C60"), stated("", "Outdoors, under a roof", "A61")];
    let table = |caption: &str, columns: usize, rows: usize| OtherTable {
        caption: caption.into(),
        header: (1..=columns).map(|column| format!("Reading {column}")).collect(),
        rows: (1..=rows).map(|row| (1..=columns).map(|column| format!("{row}.{column:03}")).collect()).collect(),
        place: place("A200"),
    };
    pump.other_tables = vec![table("", 3, 2), table("Log", 15, 500)];
    project
}

#[test]
fn every_output_holds_what_the_reader_found() {
    let (project, folder) = (crowded("en"), tempfile::tempdir().unwrap());
    project.write_dossier(folder.path()).unwrap();

    let results = project.results();
    let pump = &results["calculations"]["P-108"];
    let length = |list: &Json| list.as_array().unwrap().len();
    assert_eq!((length(&pump["reservations"]), length(&pump["other_tables"][1]["rows"])), (59, 500));
    assert_eq!((&results["verdict"], &pump["accepted"][0]["place"]), (&json!("reserved"), &json!("'P-108'!B101")));
    assert_eq!(
        (&pump["inputs"]["flow"]["label"], &pump["compared"][1]["agrees"]),
        (&json!("Gasto de operación"), &json!(false))
    );

    let report = lopdf::Document::load(folder.path().join("report.pdf")).unwrap();
    let pages = report.get_pages().into_keys().map(|page| report.extract_text(&[page]).unwrap());
    let pages: Vec<_> = pages.map(|text| text.replace(char::is_whitespace, "")).collect();
    assert!(pages[0].contains("59pointstoanswer") && pages[2].contains("more,inchapter4"), "{}", pages[2]);
    let text = pages.concat();
    for part in
        ["Gastodeoperación", "“Long.(ft)”(D30)asLength.", "Margin159", "DIFFERS", "=Alloy20", "60.015", "holds:440"]
    {
        assert!(text.contains(part), "{part}");
    }
    assert!(!text.contains("61.015") && !text.contains("DESCRIPTION") && !text.contains("checksaremet"));

    let mut memoir: Xlsx<_> = calamine::open_workbook(folder.path().join("memoir.xlsx")).unwrap();
    let sheets = memoir.worksheets();
    let cells: Vec<_> =
        sheets.iter().flat_map(|(_, range)| range.used_cells()).map(|cell| cell.2.to_string()).collect();
    for part in ["C4 · Gasto de operación", "B159", "DIFFERS", "=Alloy 20", "500.015", "RESERVED"] {
        assert!(cells.iter().any(|cell| cell == part), "{part}");
    }
}

#[test]
fn a_reservation_that_only_moved_is_no_change() {
    let with = |reservations: [Reservation; 2]| {
        let mut project = sample("en");
        project.document.chapters[1].reservations = reservations.into();
        project
    };
    let old = with([unread(7, "It may be the total of B3:B6."), unread(8, "“Colour” was not read.")]);
    let new = with([unread(8, "It may be the total of B4:B7."), unread(9, "“Speed” was not read.")]);
    let changes = describe(&compare(&old.results(), &new.results()), &[&new.document], false);
    let lines: Vec<_> = changes.rows.iter().map(|change| (&*change.subject, &*change.remark)).collect();
    assert_eq!(
        lines,
        [("Reservation: “Speed” was not read", "new"), ("Reservation: “Colour” was not read", "cleared")]
    );
}

#[test]
fn a_memoir_too_large_to_hold_has_the_same_bytes() {
    let project = super::Project::open("samples/lpg-station.xlsx", super::Options::default()).unwrap();
    let [held, anew] = [true, false].map(|holds| {
        let memoir = crate::memoir::Memoir::holding(&project.document, holds);
        super::Output::made("", |out| memoir.write(out)).unwrap().0.digest
    });
    assert_eq!(held, anew);
}

#[test]
fn a_segment_of_the_plainest_pipeline_takes_the_cells_that_its_field_declares() {
    let cells = |segments: &str| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let fluid = "calculation|fluid\ntag|F\n\npoints\ntemperature [°C]|kinematic_viscosity [cSt]|specific_gravity|specific_heat [J/(kg K)]\n\
            20|9|0.85|1900\n80|3|0.81|2100";
        let line = format!(
            "calculation|pipeline\nfluid|F\nflow|100|m3/h\nlength|1|km\noutside_diameter|200|mm\nwall_thickness|8|mm\n\
            inlet_temperature|50|°C\nambient_temperature|30|°C\noverall_u|1|W/(m2 K)\nsegments|{segments}"
        );
        for text in [fluid, &line] {
            let sheet = workbook.add_worksheet();
            (0..).zip(text.lines()).for_each(|(row, line)| _ = sheet.write_row(row, 0, line.split('|')).unwrap());
        }
        let file = tempfile::NamedTempFile::new().unwrap();
        workbook.save(file.path()).unwrap();
        Project::open(file.path(), Options::default()).unwrap().document.graph.cell_count()
    };
    let declared =
        crate::kinds::KINDS.iter().flat_map(|kind| kind.form.own_fields()).find(|field| field.key == "segments");
    assert!((cells("300") - cells("200")) / 100 >= declared.unwrap().least_cells as usize);
}
