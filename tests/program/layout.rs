//! What no page of a report may do: cross its margins, overprint, strand a heading, or stand nearly empty.

use std::{fs, path::Path};

use calamine::{Data, Reader, Xlsx, open_workbook};
use tempfile::{TempDir, tempdir};

use crate::{
    common::*,
    pdf::{Page, Pdf, Text},
};

/// The side margins, and the room for the running head and the foot.
const SIDE: f32 = 54.0;
const HEAD: f32 = 60.0;
const FOOT: f32 = 54.0;

pub const LONG: &str = "Línea de descarga de la bomba de trasiego hacia los tanques de almacenamiento de producto terminado, con \
    retorno al cabezal de succión y derivación provisional a la llenadera de autotanques número tres";

/// What is wrong with a page.
fn faults(page: &Page) -> Vec<String> {
    let ((width, height), mut faults) = (page.size, Vec::new());
    let mut texts: Vec<&Text> = page.texts.iter().filter(|text| !text.text.trim().is_empty()).collect();
    texts.sort_by(|a, b| a.bounds()[1].total_cmp(&b.bounds()[1]));
    let is_in_frame = |y: f32| y < 52.0 || y > height - 46.0;
    let is_inside = |x: f32, y: f32| {
        (SIDE - 1.0..=width - SIDE + 1.0).contains(&x)
            && ((HEAD..=height - FOOT).contains(&y) || is_in_frame(y) && (18.0..height - 18.0).contains(&y))
    };
    faults
        .extend(page.points.iter().find(|(x, y)| !is_inside(*x, *y)).map(|point| format!("a line reaches {point:?}")));
    for (index, text) in texts.iter().enumerate() {
        let [left, top, right, foot] = text.bounds();
        if !is_inside(left, top) || !is_inside(right, foot) {
            faults.push(format!("outside the margins: {text:?}"));
        }
        // Only an exponent's subscript is this small.
        if text.size < 3.6 || text.size < 6.4 && text.text.chars().count() > 30 {
            faults.push(format!("too small: {text:?}"));
        }
        if text.text.ends_with('…') {
            faults.push(format!("cut: {text:?}"));
        }
        let below = texts[index + 1..].iter().take_while(|other| other.bounds()[1] < foot - 0.3);
        let mut crossed = below.filter(|other| other.bounds()[0].max(left) + 0.5 < other.bounds()[2].min(right));
        faults.extend(crossed.next().map(|other| format!("overprinted: {text:?} and {other:?}")));
    }

    let body = || texts.iter().filter(|text| !is_in_frame(text.y));
    let lowest = body().map(|text| text.y).chain(page.points.iter().map(|point| point.1).filter(|y| !is_in_frame(*y)));
    let lowest = lowest.fold(0.0, f32::max);
    if lowest - HEAD < 0.25 * (height - HEAD - FOOT) {
        faults.push(format!("nearly empty, down to {lowest}"));
    }
    let is_caption = |text: &Text| ["Tabl", "Figur"].iter().any(|word| text.text.starts_with(word));
    let is_heading = |text: &Text| text.bold && (text.size >= 11.0 || is_caption(text)) || text.text.ends_with(':');
    faults.extend(
        body()
            .find(|text| is_heading(text) && lowest - text.y < 10.0 && text.x < SIDE + 1.0)
            .map(|text| format!("stranded: {text:?}")),
    );
    faults
}

/// Builds a workbook, and holds each page of its report to the rules.
#[track_caller]
pub fn well_set(folder: &TempDir, file: &str, options: &[&str]) -> Pdf {
    let output = memoria(folder.path(), &[&["build", file, "--out", "out"], options].concat());
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !messages.contains("(U+"), "{file}: {messages}");
    let pdf = Pdf::open(&folder.path().join("out/report.pdf"));
    let numbered = |(index, page)| faults(page).into_iter().map(move |fault| format!("page {}: {fault}", index + 1));
    let found: Vec<String> = pdf.pages.iter().enumerate().flat_map(numbered).take(12).collect();
    assert!(found.is_empty(), "{file} {options:?}\n{}", found.join("\n"));
    pdf
}

/// A workbook's sheets, each with its name and its rows.
pub type Cells = Vec<(String, Vec<Vec<Data>>)>;

pub fn cells_of(path: &Path) -> Cells {
    let mut workbook: Xlsx<_> = open_workbook(path).unwrap();
    workbook
        .worksheets()
        .into_iter()
        .map(|(name, range)| (name, range.rows().map(<[Data]>::to_vec).collect()))
        .collect()
}

/// Writes `in.xlsx` with the same cells in the same places.
pub fn write_cells(folder: &Path, sheets: &Cells) {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Data::Float(number) => sheet.write_number(row, column, *number),
                    Data::DateTime(day) => {
                        sheet.write_string(row, column, day.as_datetime().unwrap().date().to_string())
                    }
                    other => sheet.write_string(row, column, other.to_string()),
                }
                .unwrap();
            }
        }
    }
    workbook.save(folder.join("in.xlsx")).unwrap();
}

/// A copy of a sample, with its pictures, in which the fields with some labels have other values.
fn altered(name: &str, changes: &[(&[&str], &str)]) -> TempDir {
    let (folder, mut sheets) = (tempdir().unwrap(), cells_of(Path::new(&sample(name))));
    for row in sheets.iter_mut().flat_map(|(_, rows)| rows).filter(|row| row.len() > 2) {
        // A field's row has its symbol, or nothing, after the label; a table's header has another label.
        let (label, is_field) = (row[0].to_string(), row[1] == Data::Empty);
        if let Some((_, value)) =
            changes.iter().find(|(labels, _)| is_field && labels.contains(&label.trim_end_matches(" *")))
        {
            row[2] = Data::String(value.to_string());
        }
    }
    write_cells(folder.path(), &sheets);
    for file in fs::read_dir(format!("{ROOT}/samples")).unwrap().map(Result::unwrap) {
        if file.path().extension().is_some_and(|extension| extension == "png" || extension == "jpg") {
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
    }
    folder
}

fn every_sample_is_well_set(language: &str) {
    for name in sample_names() {
        for units in ["si", "metric", "us"] {
            let pdf = well_set(&tempdir().unwrap(), &sample(&name), &["--lang", language, "--units", units]);
            let is_key =
                |word: &&str| word.split_once('_').is_some_and(|(first, second)| first.len() > 3 && second.len() > 3);
            assert_eq!(pdf.text().split(' ').find(is_key), None, "a key is printed in {name}");
            let opens = |number: &str| {
                let is_title = |text: &Text| text.size == 14.0 && text.text.starts_with(number);
                pdf.pages.iter().enumerate().find_map(|(page, set)| Some((page, set.texts.iter().position(is_title)?)))
            };
            let ((summary, _), basis) = (opens("1. ").unwrap(), opens("2. ").unwrap());
            assert!(basis.0 == summary || basis == (summary + 1, 0), "the summary of {name} is over a page long");
        }
    }
}

#[test]
fn every_sample_is_well_set_in_spanish() {
    every_sample_is_well_set("es");
}

#[test]
fn every_sample_is_well_set_in_english() {
    every_sample_is_well_set("en");
}

#[test]
fn every_sample_is_well_set_with_long_texts_on_letter_paper() {
    let labels = ["Description", "Descripción", "Name", "Nombre", "Client", "Cliente", "Prepared by", "Elaboró"];
    for name in sample_names() {
        let pdf = well_set(&altered(&name, &[(&labels, LONG), (&["Paper", "Papel"], "letter")]), "in.xlsx", &[]);
        assert_eq!(pdf.pages[0].size, (612.0, 792.0));
        assert!(pdf.pages[0].text().contains(LONG), "{name}");
    }
}

#[test]
fn the_clients_edition_of_every_sample_keeps_results_and_tables_and_drops_the_steps() {
    // Altering a workbook here loses its formulas.
    for name in sample_names().into_iter().filter(|name| name != "own-formulas") {
        let folder = altered(&name, &[(&["Report detail", "Detalle del informe"], "summary")]);
        let short = well_set(&folder, "in.xlsx", &["--lang", "en"]);
        let full = well_set(&tempdir().unwrap(), &sample(&name), &["--lang", "en"]);
        let captions = |pdf: &Pdf| {
            let texts = pdf.pages.iter().flat_map(|page| &page.texts).filter(|text| text.bold);
            let numbers =
                texts.filter_map(|text| Some(text.text.strip_prefix("Table ")?.split(". ").next()?.to_string()));
            numbers.collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(captions(&short), captions(&full), "{name}");
        assert!(short.pages.len() < full.pages.len(), "{name}");
        assert!(full.text().contains("worked as follows") && !short.text().contains("worked as follows"), "{name}");
    }
}

#[test]
fn long_tables_of_long_texts_cross_pages_with_their_headers() {
    let items: String = (1..=70).map(|row| format!("Group {}|{LONG}|{row}|m|1234.5\n", row % 4)).collect();
    let budget =
        format!("calculation|budget\ntax_rate|16|%\nitems\ngroup|description|quantity|unit|unit_price\n{items}");
    let task =
        |row: usize| format!("T{row}|{}|Phase {}|{}|T{}\n", &LONG[..30 + row % 5 * 28], row / 25, row % 7, row / 2);
    let tasks: String = (1..=90).map(task).collect();
    let schedule = format!(
        "calculation|schedule\nstart_date|2027-01-04\ntasks\nid|name|phase|working_days|predecessors\nT0|Start||1\n{tasks}"
    );
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&budget, &schedule]);
    let pdf = well_set(&folder, "in.xlsx", &[]);
    let continued = |page: &&Page| page.texts[0].text.ends_with("(continued)");
    let (gantt, tables): (Vec<_>, Vec<_>) =
        pdf.pages.iter().filter(continued).partition(|page| page.size.0 > page.size.1);
    assert!(tables.len() > 3 && tables.iter().all(|page| ["No.", "Id"].contains(&&*page.texts[1].text)));
    assert!(
        gantt.len() > 1
            && gantt.iter().all(|page| page.text().contains("2027") && page.text().contains("Critical path"))
    );
    assert!(pdf.text().contains("Phase 3"));
}
