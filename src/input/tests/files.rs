//! The formats, their traps, and the limits.

use std::{fs, path::Path};

use proptest::{collection::vec, prelude::*};

use super::{
    book::{Book, Page, Typed},
    difference, outcome,
    saving::{FORMATS, compound, edited, ods_of, xls_record, xlsx, zipped},
    seeded,
};
use crate::input::{
    Grid, Place, Refusal,
    grid::{Cell, Content},
    read_grids,
};

pub const LINE: &str =
    "calculation|line\nflow|220|gpm\ndensity|620|kg/m3\nviscosity|0.8|cP\nnominal_size|6|in\nlength|100|ft";

pub fn grids(bytes: &[u8]) -> Result<Vec<Grid>, Refusal> {
    read_grids(bytes, &|_| true)
}

pub fn saved(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved").join(name)).unwrap()
}

#[test]
fn a_datasheet_saved_by_other_programs_gives_the_plain_results() {
    let plain = String::from_utf8(saved("plain.txt")).unwrap().replace('\r', "");
    let expected = outcome(&xlsx(&Book::of(&plain.split("\n---\n").collect::<Vec<_>>())));
    for name in ["script.xlsx", "libreoffice.xlsx", "libreoffice.xlsm", "libreoffice.xls", "libreoffice.ods"] {
        assert_eq!(difference(&outcome(&saved(name)), &expected), None, "{name}");
    }
}

/// calamine reads small files of these formats well, so it is the judge of the readers written here.
#[test]
fn the_binary_and_ods_readers_agree_with_calamine() {
    use calamine::{Data, Reader};
    let book = Book::of(&[LINE, "Ñandú 𝜌|-0.07|123456789.125"]);
    for bytes in [saved("libreoffice.xls"), saved("libreoffice.ods"), FORMATS[2].1(&book), FORMATS[3].1(&book)] {
        let mut judge = calamine::open_workbook_auto_from_rs(std::io::Cursor::new(&bytes)).unwrap();
        for grid in grids(&bytes).unwrap() {
            let range = judge.worksheet_range(&grid.name).unwrap();
            for Cell { place, content, .. } in grid.rows.iter().flatten() {
                match (content, range.get_value((place.row, place.column)).unwrap()) {
                    (Content::Number(a) | Content::Percent(a) | Content::Labelled(a, _), Data::Float(b)) => {
                        assert_eq!(a, b)
                    }
                    (Content::Date(_), other) => assert!(matches!(other, Data::DateTime(_) | Data::DateTimeIso(_))),
                    (_, other) => assert_eq!(content.text(), other.to_string().trim()),
                }
            }
        }
    }
}

#[test]
fn excel_95_is_read_in_its_code_page() {
    let (start, end) = (|kind| xls_record(0x809, &[&[0, 5, kind, 0]]), xls_record(0x0A, &[]));
    let head = |at: u8| {
        [
            start(5),
            xls_record(0x42, &[&[0xE4, 4]]),
            xls_record(0x85, &[&[at, 0, 0, 0, 0, 0, 3], b"A\xF1o"]),
            end.clone(),
        ]
        .concat()
    };
    let sheet = [start(0x10), xls_record(0x204, &[&[0; 6], &[2, 0], b"s\xED"]), end.clone()].concat();
    let read = grids(&compound("Book", &[head(head(0).len() as u8), sheet].concat())).unwrap();
    assert_eq!((&*read[0].name, read[0].rows[0][0].words()), ("Año", "sí"));
}

#[test]
fn an_error_cell_is_named_in_every_format() {
    for (name, save) in FORMATS {
        let errors = outcome(&save(&Book::of(&[LINE]).with((5, 1), Typed::Error))).unwrap_err();
        assert!(errors.starts_with("'S1'!B6: Length: the cell holds the error #DIV/0!"), "{name}: {errors}");
    }
}

#[test]
fn a_formula_without_its_result_is_never_an_empty_cell_or_a_zero() {
    let zero = xlsx(&Book::of(&[LINE]).with((5, 1), Typed::Formula(0.0)));
    let ods = FORMATS[4].1(&Book::of(&[LINE]));
    let length = r#"office:value-type="float" office:value="100"><text:p>100</text:p>"#;
    for bytes in [
        edited(&zero, &[("</f><v>0</v>", "</f><v></v>")]),
        edited(&zero, &[("<calcPr ", "<calcPr fullCalcOnLoad=\"1\" ")]),
        edited(&ods, &[(length, "table:formula=\"of:=1+1\">")]),
    ] {
        assert!(
            outcome(&bytes)
                .unwrap_err()
                .starts_with("'S1'!B6: Length: the cell holds a formula that was saved without")
        );
    }
    assert_eq!(grids(&zero).unwrap()[0].rows[5][1].content, Content::Number(0.0));
}

#[test]
fn a_number_format_gives_its_words_and_its_scale() {
    let shown = |code: &str| {
        let bytes = xlsx(&Book::of(&[""]).with((0, 0), Typed::Percent(46_480.0)));
        let code = quick_xml::escape::escape(code);
        grids(&edited(&bytes, &[("0.0%", &code)])).unwrap().remove(0).rows.remove(0).remove(0).content
    };
    let labelled = |label: &str| Content::Labelled(46_480.0, label.into());
    for (code, expected) in [
        ("0.00%;[Red]-0.00%", Content::Percent(46_480.0)),
        ("0\"%\"", labelled("%")),
        ("0.0\\ \\m\\m", labelled("mm")),
        ("General\" m³/h\"", labelled("m³/h")),
        ("# ?/?\\\"", labelled("\"")),
        ("_-[$€-C0A]\\ * #,##0.00_-", labelled("€")),
        ("_(\"$\"* #,##0.00_);_(\"$\"* \\(#,##0.00\\)", labelled("$")),
        ("0.0,\" km\"", labelled(",km")),
        ("0.00E+00", Content::Number(46_480.0)),
        ("[$-80A]d\" de \"mmmm\" de \"yyyy", Content::Date(chrono::NaiveDate::from_ymd_opt(2027, 4, 3).unwrap())),
        ("[h]:mm", Content::Time),
    ] {
        assert_eq!(shown(code), expected, "{code}");
    }
}

#[test]
fn a_stray_far_cell_changes_nothing_and_a_merge_hides_what_it_covers() {
    let expected = outcome(&xlsx(&Book::of(&[LINE])));
    for (name, save) in FORMATS {
        let corner = if name == "xls" { (65_535, 255) } else { (1_048_575, 16_383) };
        let mut book =
            Book::of(&[LINE]).with(corner, "x".into()).with((7, 0), "Title".into()).with((8, 0), Typed::Number(5.0));
        book.pages[0].merges.push([7, 8, 0, 0]);
        let bytes = save(&book);
        assert_eq!(difference(&outcome(&bytes), &expected), None, "{name}");
        let places: Vec<_> = grids(&bytes).unwrap()[0].rows[6..].iter().map(|row| row[0].place).collect();
        assert_eq!(places, [Place { row: 7, column: 0 }, Place { row: corner.0, column: corner.1 }], "{name}");
    }
}

#[test]
fn a_file_that_is_no_workbook_is_named_for_what_it_is() {
    let locked_ods = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:encryption-data/>"),
    ];
    let file_pass = [xls_record(0x809, &[&[0, 6, 5, 0]]), xls_record(0x2F, &[&[0; 6]])].concat();
    for (bytes, refusal) in [
        (vec![], Refusal::Empty),
        (b"calculation;line\r\nflow;220;gpm".into(), Refusal::Text),
        (b"<html><table>".into(), Refusal::Text),
        (b"%PDF-1.7".into(), Refusal::NotAWorkbook),
        (zipped([("word/document.xml", vec![])]), Refusal::NotAWorkbook),
        (compound("WordDocument", &[]), Refusal::NotAWorkbook),
        ([&[4][..], b"user", &[b' '; 160]].concat(), Refusal::Lock),
        (compound("EncryptedPackage", &[0; 99]), Refusal::Encrypted),
        (compound("Workbook", &file_pass), Refusal::Encrypted),
        (zipped(locked_ods.map(|(name, text)| (name, text.into()))), Refusal::Encrypted),
        (saved("encrypted.xlsx"), Refusal::Encrypted),
        (vec![b'P'; 50_000_001], Refusal::TooLarge),
    ] {
        assert_eq!(grids(&bytes), Err(refusal));
    }
    for (name, save) in FORMATS {
        let bytes = save(&Book::of(&[LINE]));
        assert_eq!(grids(&bytes[..bytes.len() * 2 / 3]), Err(Refusal::Damaged), "{name}");
    }
}

#[test]
fn a_workbook_past_a_limit_is_refused() {
    let pages = |count| Book {
        pages: (0..count).map(|n| Page { name: format!("S{n}"), ..Page::default() }).collect(),
        from_1904: false,
    };
    for (name, save) in FORMATS.into_iter().filter(|(name, _)| *name != "strict") {
        assert_eq!(grids(&save(&pages(1001))), Err(Refusal::TooManySheets), "{name}");
    }
    assert_eq!(grids(&FORMATS[4].1(&pages(1000))).map(|grids| grids.len()), Ok(1000));
    // The sizes in a zip file's directory are enough to tell.
    let mut large = zipped([("xl/workbook.xml", vec![0; 9])]);
    let directory = large.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    large[directory + 24..][..4].copy_from_slice(&500_000_001_u32.to_le_bytes());
    assert_eq!(grids(&large), Err(Refusal::TooLargeUnpacked));
    let rows = |count| {
        let cell = |text| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
        let table = format!(
            "<table:table-row>{}</table:table-row><table:table-row>{}</table:table-row><table:table-row table:number-rows-repeated=\"{count}\">{}</table:table-row></table:table>",
            cell("elements"),
            cell("k"),
            cell("1"),
        );
        outcome(&edited(&FORMATS[4].1(&Book::of(&[LINE])), &[("</table:table>", &table)])).unwrap_err()
    };
    assert_eq!(rows(20_001), "'S1'!A8: A table may have at most 20000 rows.");
    assert!(rows(4_000_000_000_u32).starts_with("The sheet “S1” has too many filled cells."));
}

#[test]
fn a_huge_scratch_sheet_is_passed_over() {
    let bytes = ods_of(
        "<table:table table:name=\"Log\"><table:table-row table:number-rows-repeated=\"1048576\">
        <table:table-cell office:value-type=\"float\" office:value=\"1\"/></table:table-row></table:table>",
    );
    assert_eq!(read_grids(&bytes, &|_| false), Ok(vec![Grid { name: "Log".into(), ..Grid::default() }]));
}

/// A file with some bytes of one part changed, inside a container that is whole.
fn damaged(bytes: &[u8], changes: &[(usize, u8)]) -> Vec<u8> {
    use std::io::{Cursor, Read};
    let change = |mut part: Vec<u8>| {
        let length = part.len().max(1);
        changes.iter().for_each(|(at, byte)| part.get_mut(at % length).into_iter().for_each(|old| *old = *byte));
        part
    };
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return change(bytes.into()) };
    let chosen = changes[0].0 / 7 % (archive.len() + 1);
    if chosen == archive.len() {
        return change(bytes.into());
    }
    zipped((0..archive.len()).map(|position| {
        let (mut part, mut content) = (archive.by_index(position).unwrap(), Vec::new());
        part.read_to_end(&mut content).unwrap();
        (
            String::from_utf8_lossy(part.name_raw()).to_string(),
            if position == chosen { change(content) } else { content },
        )
    }))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_damaged_file_is_read_in_order_or_refused(
        format in 0..FORMATS.len() + 6,
        changes in vec((0..1_000_000_usize, prop_oneof![any::<u8>(), b'0'..=b'9', Just(0xFF)]), 1..6),
    ) {
        let whole = match FORMATS.get(format) {
            Some((_, save)) => save(&Book::of(&[LINE]).with((7, 0), Typed::Percent(0.5))),
            None => saved(["libreoffice.xls", "libreoffice.ods", "looks.xls", "looks.ods", "looks.xlsx", "default-rc4.xls"][format % 6]),
        };
        let bytes = damaged(&whole, &changes);
        for grid in grids(&bytes).unwrap_or_default() {
            prop_assert!(grid.rows.iter().flatten().is_sorted_by(|a, b| a.place < b.place));
        }
        prop_assert!(outcome(&bytes).err().is_none_or(|errors| !errors.contains("internal fault")));
    }
}
