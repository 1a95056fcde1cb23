//! A report as it is signed and filed: its wording, its archival form, its signatures and its firm.

use std::{fs, path::Path};

use lopdf::{Dictionary, IncrementalDocument, Object, Stream, dictionary};
use tempfile::{TempDir, tempdir};

use crate::{common::*, layout::well_set, pdf::Pdf};

const REPORT: &str = "out/report.pdf";

#[test]
fn no_sample_prints_the_bookkeeping_of_a_spreadsheet() {
    let phrases = [
        "fila(",
        "row(",
        "redondeo(",
        "round(",
        "INDEX",
        "MATCH",
        "SUMPRODUCT",
        "IF(",
        "difiere en",
        "Desarrollo de la fila",
        "Valores reunidos",
        "· 1 =",
        "+ 0 kPa",
        " con i =",
        "1×10⁻⁶",
        "relajación",
        "relaxation",
    ];
    for (name, language) in sample_names().iter().flat_map(|name| [(name, "es"), (name, "en")]) {
        let folder = tempdir().unwrap();
        build(&folder, &sample(name), &["--lang", language]);
        let text = Pdf::open(&folder.path().join(REPORT)).text().replace('\u{a0}', " ").replace(" (", "(");
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for phrase in phrases {
            let around = |at: usize| &text[text.floor_char_boundary(at.saturating_sub(80))..at + phrase.len()];
            assert_eq!(text.find(phrase).map(around), None, "{name}");
        }
        assert!(text.matches("Swamee").count() < 12, "{name}");
    }
}

fn issued() -> TempDir {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&small_line(220.0)]);
    build(&folder, "in.xlsx", &["--lang", "es"]);
    folder
}

#[test]
fn a_report_declares_pdf_a_and_tags_its_fonts() {
    let file = Pdf::open(&issued().path().join(REPORT)).file;
    let catalog = file.catalog().unwrap();
    let about = catalog.get_deref(b"Metadata", &file).unwrap().as_stream().unwrap();
    assert!(String::from_utf8_lossy(&about.content).contains("pdfaid:part>3<"));
    assert!(catalog.has(b"OutputIntents") && catalog.has(b"AF") && file.trailer.has(b"ID"));
    for font in file.get_page_fonts(file.page_iter().next().unwrap()).unwrap().values() {
        let name = font.get(b"BaseFont").unwrap().as_name().unwrap();
        assert!(name[..6].iter().all(u8::is_ascii_uppercase) && name[6] == b'+');
    }
}

/// Appends an update that fills a signature field, with no cryptography, and does whatever else `also` does.
fn sign(report: &Path, field: &str, also: impl FnOnce(&mut IncrementalDocument)) {
    let mut update = IncrementalDocument::load(report).unwrap();
    let is_it =
        |entries: &Dictionary| entries.get(b"T").and_then(Object::as_str).is_ok_and(|it| it == field.as_bytes());
    let id = *update.get_prev_documents().objects.iter().find(|(_, it)| it.as_dict().is_ok_and(is_it)).unwrap().0;
    update.opt_clone_object_to_new_document(id).unwrap();
    let range = [0, 1, 2, 3].map(Object::from).to_vec();
    let value = dictionary! { "Type" => "Sig", "ByteRange" => range, "Contents" => Object::string_literal("0") };
    let value = update.new_document.add_object(value);
    update.new_document.get_dictionary_mut(id).unwrap().set("V", value);
    also(&mut update);
    update.save(report).unwrap();
}

#[test]
fn a_signed_report_verifies_archives_and_is_never_overwritten() {
    let folder = issued();
    let (at, report) = (folder.path(), folder.path().join(REPORT));
    sign(&report, "prepared_by", |update| {
        let fields = update.new_document.objects.values_mut().filter_map(|it| it.as_dict_mut().ok());
        fields.filter(|it| it.has(b"TU")).for_each(|field| field.set("TU", Object::string_literal(*b"Elabor\xf3")));
    });
    sign(&report, "approved_by", |_| ());
    let signed = fs::read(&report).unwrap();
    assert_run(at, &["archive", "out", "--out", "kept.zip"], 0, &[]);
    for subject in ["out", "kept.zip", REPORT] {
        assert_run(at, &["verify", subject, "--lang", "en"], 0, &["Signatures: 2", "does not judge the certificates"]);
    }
    assert_run(at, &["build", "in.xlsx", "--out", "out", "--force", "--lang", "en"], 1, &["is signed"]);
    assert!(fs::read(&report).unwrap() == signed);
}

#[test]
fn an_update_that_changes_or_covers_a_page_is_no_signature() {
    let rewrite = |update: &mut IncrementalDocument| {
        let old = update.get_prev_documents();
        let content = old.get_page_contents(old.page_iter().nth(1).unwrap())[0];
        update.new_document.set_object(content, Stream::new(dictionary! {}, b"0 0 9 9 re f".to_vec()));
    };
    let cover = |update: &mut IncrementalDocument| {
        let page = update.get_prev_documents().page_iter().next().unwrap();
        update.opt_clone_object_to_new_document(page).unwrap();
        let area = [50, 400, 200, 450].map(Object::from).to_vec();
        let note = update.new_document.add_object(dictionary! { "Subtype" => "FreeText", "Rect" => area });
        let page = update.new_document.get_dictionary_mut(page).unwrap();
        page.get_mut(b"Annots").unwrap().as_array_mut().unwrap().push(note.into());
    };
    for change in [rewrite, cover] {
        let folder = issued();
        sign(&folder.path().join(REPORT), "checked_by", change);
        for subject in ["out", REPORT] {
            assert_run(folder.path(), &["verify", subject, "--lang", "en"], 1, &["by more than signatures"]);
        }
        assert_run(folder.path(), &["archive", "out", "--out", "kept.zip"], 1, &["report.pdf"]);
    }
}

#[test]
fn an_office_sets_its_identity_once_in_its_map() {
    let (folder, mut map) = (tempdir().unwrap(), rust_xlsxwriter::Workbook::new());
    let (at, sheet) = (folder.path(), map.add_worksheet());
    sheet.write_row(0, 0, ["calculation", "map"]).unwrap();
    sheet.write_row(1, 0, ["Kind or sheet", "Label or cell", "Means", "Unit", "Value"]).unwrap();
    let fields = [("Firm", "Taller Uno"), ("Logo", "firm.png"), ("Colour", "#1F5C3A"), ("Licences", "A. B.: 7654321")];
    for (row, (field, value)) in (2..).zip(fields) {
        sheet.write_row(row, 0, ["Project", "", field, "", value]).unwrap();
    }
    fs::create_dir(at.join("office")).unwrap();
    map.save(at.join("office/map.xlsx")).unwrap();
    for logo in ["office/firm.png", "client.png"] {
        image::RgbImage::from_pixel(90, 30, image::Rgb([0, logo.len() as u8, 0])).save(at.join(logo)).unwrap();
    }
    write_project(at, "prepared_by|Ing. A. B.\ndocument_number|MC-0042\nclient_logo|client.png", &[&small_line(220.0)]);
    let cover = &well_set(&folder, "in.xlsx", &["--map", "office/map.xlsx"]).pages[0];
    assert!(cover.pictures == 2 && ["Taller Uno", "7654321", "MC-0042"].iter().all(|it| cover.text().contains(it)));
    fs::remove_dir_all(at.join("office")).unwrap();
    assert_run(at, &["verify", "out"], 0, &[]);
    write_project(at, "colour|green", &[&small_line(220.0)]);
    assert_run(at, &["check", "in.xlsx"], 1, &["'S0'!B3", "is not a colour"]);
}

#[test]
fn a_photograph_stands_as_its_camera_says() {
    let (folder, mut bytes) = (tempdir().unwrap(), std::io::Cursor::new(Vec::new()));
    image::RgbImage::new(400, 200).write_to(&mut bytes, image::ImageFormat::Jpeg).unwrap();
    // One EXIF entry: turn a quarter clockwise.
    let exif = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    fs::write(folder.path().join("site.jpg"), [&bytes.get_ref()[..2], exif, &bytes.get_ref()[2..]].concat()).unwrap();
    write_workbook(folder.path(), &["calculation|notes\ncontent\ntype|text|file\npicture|Site|site.jpg"]);
    build(&folder, "in.xlsx", &[]);
    let file = lopdf::Document::load(folder.path().join(REPORT)).unwrap();
    let operations = file.page_iter().flat_map(|page| file.get_and_decode_page_content(page).unwrap().operations);
    let mut placed = operations.filter(|it| it.operator == "cm").map(|it| it.operands);
    let last: Vec<f32> = placed.by_ref().last().unwrap().iter().map(|it| it.as_float().unwrap().abs()).collect();
    let (width, height) = (last[0] + last[2], last[1] + last[3]);
    assert!((height / width - 2.0).abs() < 0.02, "{last:?}");
}
