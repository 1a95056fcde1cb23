//! Saves a [`Book`] in each format, with no more than a reader needs. The files in `tests/saved` are a real program's.

use std::io::{Cursor, Read, Write};

use indexmap::IndexSet;
use quick_xml::escape::escape;
use rust_xlsxwriter::{Format, Formula, Workbook};
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::book::{Book, Page, Typed};

/// A way to save a book.
pub type Save = fn(&Book) -> Vec<u8>;

pub const FORMATS: [(&str, Save); 5] = [("xlsx", xlsx), ("strict", strict), ("xlsb", xlsb), ("xls", xls), ("ods", ods)];

pub fn zipped<Name: ToString>(parts: impl IntoIterator<Item = (Name, Vec<u8>)>) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(name.to_string(), SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
            .unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A package of XML parts with some texts replaced.
pub fn edited(bytes: &[u8], changes: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    zipped((0..archive.len()).map(|position| {
        let (mut part, mut text) = (archive.by_index(position).unwrap(), String::new());
        part.read_to_string(&mut text).unwrap();
        let name = String::from_utf8_lossy(part.name_raw()).to_string();
        (name, changes.iter().fold(text, |text, (from, to)| text.replace(from, to)).into_bytes())
    }))
}

pub fn compound(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.flush().unwrap();
    file.into_inner().into_inner()
}

pub fn xlsx(book: &Book) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for page in &book.pages {
        let sheet = workbook.add_worksheet().set_name(&page.name).unwrap();
        for &[top, bottom, left, right] in &page.merges {
            sheet.merge_range(top, left as u16, bottom, right as u16, "", &Format::new()).unwrap();
        }
        for row in &page.hidden_rows {
            sheet.set_row_hidden(*row).unwrap();
        }
        for (&(row, column), typed) in &page.cells {
            let (column, (number, code)) = (column as u16, typed.stored(book.from_1904).unwrap_or_default());
            match typed {
                Typed::Text(text) => sheet.write_string(row, column, text),
                Typed::Flag(flag) => sheet.write_boolean(row, column, *flag),
                Typed::Formula(_) => {
                    sheet.write_formula(row, column, Formula::new("1+1").set_result(number.to_string()))
                }
                Typed::Error => sheet.write_formula(row, column, Formula::new("1/0").set_result("#DIV/0!")),
                _ => sheet.write_number_with_format(row, column, number, &Format::new().set_num_format(code)),
            }
            .unwrap();
        }
    }
    let epoch = if book.from_1904 { "<workbookPr date1904=\"1\" " } else { "<workbookPr " };
    edited(&workbook.save_to_buffer().unwrap(), &[("<workbookPr ", epoch), (" fullCalcOnLoad=\"1\"", "")])
}

/// ISO 29500 Strict, which has namespaces of its own.
fn strict(book: &Book) -> Vec<u8> {
    let changes = [
        ("http://schemas.openxmlformats.org/spreadsheetml/2006/main", "http://purl.oclc.org/ooxml/spreadsheetml/main"),
        ("http://schemas.openxmlformats.org/officeDocument/2006/", "http://purl.oclc.org/ooxml/officeDocument/"),
        ("<workbook ", "<workbook conformance=\"strict\" "),
    ];
    edited(&xlsx(book), &changes)
}

/// The texts and the number formats of a book, which binary files keep in tables.
fn tables(book: &Book) -> (IndexSet<&str>, IndexSet<String>) {
    let cells = || book.pages.iter().flat_map(|page| page.cells.values());
    let texts = cells().filter_map(|typed| if let Typed::Text(text) = typed { Some(&**text) } else { None });
    let codes = cells().filter_map(|typed| Some(typed.stored(false)?.1));
    (texts.collect(), ["General".to_string()].into_iter().chain(codes).collect())
}

fn shorts(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| (*number as u16).to_le_bytes()).collect()
}

fn longs(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn wide(text: &str) -> (u32, Vec<u8>) {
    (text.encode_utf16().count() as u32, text.encode_utf16().flat_map(u16::to_le_bytes).collect())
}

/// A whole number of hundredths in the packed form that Excel prefers.
fn packed(number: f64) -> Option<Vec<u8>> {
    let hundredths = (number * 100.0).round();
    (hundredths / 100.0 == number && hundredths.abs() < 5e8)
        .then(|| ((hundredths as i32) << 2 | 3).to_le_bytes().into())
}

pub fn xls_record(kind: u32, parts: &[&[u8]]) -> Vec<u8> {
    let data = parts.concat();
    [shorts(&[kind, data.len() as u32]), data].concat()
}

fn xls(book: &Book) -> Vec<u8> {
    let (record, (texts, codes)) = (xls_record, tables(book));
    let start = |kind| record(0x809, &[&shorts(&[0x600, kind, 0, 0]), &[0; 8]]);
    let sheet = |page: &Page| {
        let mut stream = start(0x10);
        for (&(row, column), typed) in &page.cells {
            let (number, code) = typed.stored(book.from_1904).unwrap_or_default();
            let head = shorts(&[row, column, codes.get_index_of(&code).unwrap_or(0) as u32]);
            stream.extend(match (typed, packed(number)) {
                (Typed::Text(text), _) => {
                    record(0xFD, &[&head, &longs(&[texts.get_index_of(&**text).unwrap() as u32])])
                }
                (Typed::Flag(flag), _) => record(0x205, &[&head, &[u8::from(*flag), 0]]),
                (Typed::Error, _) => record(0x205, &[&head, &[7, 1]]),
                (Typed::Formula(_), _) => record(0x06, &[&head, &number.to_le_bytes(), &[0; 6], &[3, 0, 0x1E, 1, 0]]),
                (_, Some(packed)) => record(0x27E, &[&head, &packed]),
                (_, None) => record(0x203, &[&head, &number.to_le_bytes()]),
            });
        }
        stream.extend(page.merges.iter().flat_map(|area| record(0xE5, &[&[1, 0], &shorts(area)])));
        [stream, record(0x0A, &[])].concat()
    };
    let mut head = [start(5), record(0x22, &[&shorts(&[book.from_1904.into()])])].concat();
    for (code, id) in codes.iter().zip(164..) {
        head.extend(record(0x41E, &[&shorts(&[id, wide(code).0]), &[1], &wide(code).1]));
    }
    head.extend((164..).take(codes.len()).flat_map(|id| record(0xE0, &[&shorts(&[0, id]), &[0; 16]])));
    // Each text is cut after its first character, so that all of them cross a continuation.
    let mut tail = record(0xFC, &[&longs(&[texts.len() as u32; 2])]);
    for (length, bytes) in texts.iter().map(|text| wide(text)) {
        tail.extend(record(0x3C, &[&shorts(&[length]), &[1], &bytes[..2]]));
        tail.extend(bytes[2..].chunks(8000).flat_map(|rest| record(0x3C, &[&[1], rest])));
    }
    tail.extend(record(0x0A, &[]));
    let listed = |page: &Page, at: usize| {
        record(0x85, &[&longs(&[at as u32]), &[0, 0, wide(&page.name).0 as u8, 1], &wide(&page.name).1])
    };
    let before_sheets = head.len() + book.pages.iter().map(|page| listed(page, 0).len()).sum::<usize>();
    for page in &book.pages {
        head.extend(listed(page, before_sheets + tail.len()));
        tail.extend(sheet(page));
    }
    compound("Workbook", &[head, tail].concat())
}

pub fn xlsb_record(kind: u32, parts: &[&[u8]]) -> Vec<u8> {
    let (data, mut bytes) = (parts.concat(), Vec::new());
    for mut number in [kind, data.len() as u32] {
        while number > 0x7F {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    [bytes, data].concat()
}

fn xlsb(book: &Book) -> Vec<u8> {
    let record = xlsb_record;
    let (text, (texts, codes)) = (|text: &str| [longs(&[wide(text).0]), wide(text).1].concat(), tables(book));
    let mut workbook =
        [record(131, &[]), record(153, &[&longs(&[book.from_1904.into(), 0, 0])]), record(143, &[])].concat();
    let (mut links, mut parts) = (String::new(), Vec::new());
    for (page, id) in book.pages.iter().zip(1..) {
        workbook.extend(record(156, &[&longs(&[0, id]), &text(&format!("rId{id}")), &text(&page.name)]));
        let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";
        links += &format!(r#"<Relationship Id="rId{id}" Type="{kind}" Target="worksheets/sheet{id}.bin"/>"#);
        let mut sheet = [record(129, &[]), record(148, &[&[0; 16]]), record(145, &[])].concat();
        for (&(row, column), typed) in &page.cells {
            let (number, code) = typed.stored(book.from_1904).unwrap_or_default();
            let head = longs(&[column, codes.get_index_of(&code).unwrap_or(0) as u32]);
            sheet.extend(record(0, &[&longs(&[row]), &[0; 13]]));
            sheet.extend(match (typed, packed(number)) {
                (Typed::Text(text), _) => record(7, &[&head, &longs(&[texts.get_index_of(&**text).unwrap() as u32])]),
                (Typed::Flag(flag), _) => record(4, &[&head, &[u8::from(*flag)]]),
                (Typed::Error, _) => record(3, &[&head, &[7]]),
                (Typed::Formula(_), _) => record(9, &[&head, &number.to_le_bytes(), &[0; 10]]),
                (_, Some(packed)) => record(2, &[&head, &packed]),
                (_, None) => record(5, &[&head, &number.to_le_bytes()]),
            });
        }
        sheet.extend(record(146, &[]));
        sheet.extend(page.merges.iter().flat_map(|area| record(176, &[&longs(area)])));
        parts.push((format!("xl/worksheets/sheet{id}.bin"), [sheet, record(130, &[])].concat()));
    }
    workbook.extend([record(144, &[]), record(132, &[])].concat());
    let count = longs(&[codes.len() as u32]);
    let mut styles = record(615, &[&count]);
    styles.extend(codes.iter().zip(164..).flat_map(|(code, id)| record(44, &[&shorts(&[id]), &text(code)])));
    styles.extend([record(616, &[]), record(617, &[&count])].concat());
    styles.extend((164..).take(codes.len()).flat_map(|id| record(47, &[&shorts(&[0, id]), &[0; 12]])));
    let mut shared = record(159, &[&longs(&[texts.len() as u32; 2])]);
    shared.extend(texts.iter().flat_map(|one| record(19, &[&[0], &text(one)])));
    parts.extend([
        ("xl/workbook.bin".into(), workbook),
        ("xl/styles.bin".into(), [styles, record(618, &[])].concat()),
        ("xl/sharedStrings.bin".into(), [shared, record(160, &[])].concat()),
        ("xl/_rels/workbook.bin.rels".into(), format!("<Relationships>{links}</Relationships>").into()),
    ]);
    zipped(parts)
}

/// An ods file around the XML of its tables.
pub fn ods_of(tables: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    );
    zipped([("mimetype", "application/vnd.oasis.opendocument.spreadsheet".into()), ("content.xml", content.into())])
}

fn ods(book: &Book) -> Vec<u8> {
    let mut xml = String::new();
    for page in &book.pages {
        xml += &format!("<table:table table:name=\"{}\"><table:table-row>", escape(&page.name));
        let mut next = (0, 0);
        for (&(row, column), typed) in &page.cells {
            if row > next.0 {
                xml += "</table:table-row>";
                if row > next.0 + 1 {
                    xml += &format!("<table:table-row table:number-rows-repeated=\"{}\"/>", row - next.0 - 1);
                }
                xml += "<table:table-row>";
                next.1 = 0;
            }
            if column > next.1 {
                xml += &format!("<table:table-cell table:number-columns-repeated=\"{}\"/>", column - next.1);
            }
            next = (row, column + 1);
            let (kind, value, shown) = match typed {
                Typed::Number(number) | Typed::Formula(number) => {
                    ("float", format!("office:value=\"{number}\""), number.to_string())
                }
                Typed::Percent(fraction) => ("percentage", format!("office:value=\"{fraction}\""), String::new()),
                Typed::Labelled(number, unit) => {
                    ("float", format!("office:value=\"{number}\""), format!("{number:.2} {unit}"))
                }
                Typed::Text(text) => ("string", String::new(), text.clone()),
                Typed::Flag(flag) => ("boolean", format!("office:boolean-value=\"{flag}\""), String::new()),
                Typed::Date(date) => ("date", format!("office:date-value=\"{date}\""), String::new()),
                Typed::Error => ("string", "calcext:value-type=\"error\"".into(), "#DIV/0!".into()),
            };
            let rows =
                page.merges.iter().find(|area| (area[0], area[2]) == (row, column)).map_or(1, |area| area[1] - row + 1);
            xml += &format!(
                "<table:table-cell table:number-rows-spanned=\"{rows}\" office:value-type=\"{kind}\" {value}>"
            );
            xml += &format!("<text:p>{}</text:p></table:table-cell>", escape(&shown));
        }
        xml += "</table:table-row></table:table>";
    }
    ods_of(&xml)
}
