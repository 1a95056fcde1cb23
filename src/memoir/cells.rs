//! The third pass: a sheet's cells as XML.
//!
//! rust_xlsxwriter would hold every cell of every sheet until the workbook is saved. These are written a sheet at a time.

use std::fmt::Write;

use indexmap::IndexSet;
use rust_xlsxwriter::XlsxError;
use rustc_hash::FxBuildHasher;

use super::{
    layout::{Content, Item, Sheet},
    resolve::Resolver,
    styles::{self, Style},
};
use crate::{
    document::Document,
    formula::{
        Value,
        excel::{self, Addresses, push_cell},
        math::{Script, Stretches},
    },
};

/// Excel's limits on the characters of a cell, and on the rows and columns of a sheet.
const LONGEST_TEXT: usize = 32_000;
const LAST_CELL: (u32, u16) = (1_048_575, 16_383);
/// The bytes of XML that a cell takes, or a few more.
const USUAL_CELL: usize = 120;
/// A rich text of more parts than this is written plain.
const MOST_PARTS: usize = 150;

/// The number of each item's format, and the height of each row, on one sheet.
pub struct Dress {
    pub formats: Vec<u16>,
    pub spill_format: u16,
    /// In pixels.
    pub heights: Vec<u16>,
}

/// A sheet's rows and merged areas, and the last cell that they reach.
pub struct Cells {
    pub xml: String,
    pub last: String,
}

/// The workbook's texts, each as its XML.
#[derive(Default)]
pub struct Strings(IndexSet<String, FxBuildHasher>);

/// What stands in a cell.
#[derive(Clone, Copy)]
enum Source {
    Item(usize),
    /// The rest of an item's merged area, which has its borders.
    Merged(usize),
    Spill(usize),
}

/// Such a symbol is slanted by its cell's format.
pub fn is_one_slanted_text(content: &Content) -> bool {
    matches!(content, Content::Rich(Stretches(parts)) if matches!(parts[..], [(Script::Slanted, _)]))
}

impl Dress {
    pub fn write(
        self,
        (document, addresses): (&Document, &Addresses),
        sheet: &Sheet,
        strings: &mut Strings,
    ) -> Result<Cells, XlsxError> {
        let (items, mut resolver) = (&sheet.items, Resolver::new(document, addresses, sheet));
        let resolved = items.iter().map(|item| resolver.resolve(&item.content)).collect::<Result<Vec<_>, _>>()?;
        let (spills, mut places) = (resolver.writer.spills, Vec::new());
        for (at, item) in items.iter().enumerate() {
            places.push((item.row, item.span.0, Source::Item(at)));
            places.extend((item.span.0 + 1..=item.span.1).map(|column| (item.row, column, Source::Merged(at))));
        }
        places.extend(spills.iter().enumerate().map(|(at, it)| (it.address.row, it.address.column, Source::Spill(at))));
        places.sort_by_key(|(row, column, _)| (*row, *column));
        let last = places.iter().fold((0, 0), |last, (row, column, _)| (last.0.max(*row), last.1.max(*column)));
        if last.0 > LAST_CELL.0 || last.1 > LAST_CELL.1 {
            return Err(XlsxError::RowColumnLimitError);
        }
        // What was put in a cell last stands.
        let mut places = places.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter_map(<[_]>::last).peekable();
        let mut xml = String::with_capacity(USUAL_CELL * items.len());
        xml += "<sheetData>";
        for row in 0..(self.heights.len() as u32).max(last.0 + 1) {
            xml.extend(["<row r=\"", itoa::Buffer::new().format(row + 1)]);
            self.heights.get(row as usize).inspect(|height| push_height(&mut xml, **height));
            xml += "\">";
            while let Some(&(_, column, source)) = places.next_if(|place| place.0 == row) {
                xml += "<c r=\"";
                push_cell(&mut xml, row, column);
                let format = if let Source::Item(at) | Source::Merged(at) = source {
                    self.formats[at]
                } else {
                    self.spill_format
                };
                xml.extend(["\" s=\"", itoa::Buffer::new().format(format), "\""]);
                match source {
                    Source::Item(at) => push_item(&mut xml, &items[at], &resolved[at], strings),
                    Source::Merged(_) => xml += "/>",
                    Source::Spill(at) => push_formula(&mut xml, &spills[at].formula, &spills[at].value),
                }
            }
            xml += "</row>";
        }
        xml += "</sheetData>";
        push_merged(&mut xml, items);
        let mut cells = Cells { xml, last: String::new() };
        push_cell(&mut cells.last, last.0, last.1);
        Ok(cells)
    }
}

/// A height is a whole number of pixels.
fn push_height(xml: &mut String, pixels: u16) {
    let quarters = 3 * usize::from(pixels);
    xml.extend(["\" ht=\"", itoa::Buffer::new().format(quarters / 4), ["", ".25", ".5", ".75"][quarters % 4]]);
    *xml += "\" customHeight=\"1";
}

fn push_item(xml: &mut String, item: &Item, (formula, value): &(Option<String>, Value), strings: &mut Strings) {
    match (formula, value) {
        (Some(formula), _) => push_formula(xml, formula, value),
        (_, Value::Number(number)) => xml.extend(["><v>", &excel::number(*number), "</v></c>"]),
        (_, Value::Text(text)) if !text.is_empty() => {
            let position = strings.0.insert_full(string_of(item, text)).0;
            xml.extend([" t=\"s\"><v>", itoa::Buffer::new().format(position), "</v></c>"]);
        }
        (_, Value::Flag(flag)) => xml.extend([" t=\"b\"><v>", if *flag { "1" } else { "0" }, "</v></c>"]),
        (_, Value::Text(_) | Value::Blank) => *xml += "/>",
        (_, Value::Array | Value::Error) => push_formula(xml, "NA()", value),
    }
}

/// With its stored result.
fn push_formula(xml: &mut String, formula: &str, value: &Value) {
    *xml += match value {
        Value::Number(_) | Value::Blank => "><f>",
        Value::Text(_) => " t=\"str\"><f>",
        Value::Flag(_) => " t=\"b\"><f>",
        Value::Array | Value::Error => " t=\"e\"><f>",
    };
    push_escaped(xml, formula.strip_prefix('=').unwrap_or(formula));
    *xml += "</f><v>";
    match value {
        Value::Text(text) => push_escaped(xml, clipped(text)),
        Value::Array | Value::Error => *xml += "#N/A",
        _ => excel::push_number(xml, value.number().unwrap_or_default()),
    }
    *xml += "</v></c>";
}

fn push_merged(xml: &mut String, items: &[Item]) {
    let merged: IndexSet<_, FxBuildHasher> =
        items.iter().filter(|it| it.span.1 > it.span.0).map(|it| (it.row, it.span)).collect();
    if merged.is_empty() {
        return;
    }
    let _ = write!(xml, "<mergeCells count=\"{}\">", merged.len());
    for (row, (first, last)) in merged {
        *xml += "<mergeCell ref=\"";
        push_cell(xml, row, first);
        xml.push(':');
        push_cell(xml, row, last);
        *xml += "\"/>";
    }
    *xml += "</mergeCells>";
}

fn string_of(item: &Item, text: &str) -> String {
    let mut xml = String::new();
    let plain = |xml: &mut String, text: &str| {
        *xml += if text.trim().len() == text.len() { "<t>" } else { "<t xml:space=\"preserve\">" };
        push_escaped(xml, text);
        *xml += "</t>";
    };
    match &item.content {
        Content::Rich(Stretches(parts)) if (2..=MOST_PARTS).contains(&parts.len()) && text.len() <= LONGEST_TEXT => {
            let is_header = item.style == Style::Header;
            let colour = if is_header { format!("rgb=\"FF{:06X}\"", styles::NAVY) } else { "theme=\"1\"".into() };
            for (script, text) in parts {
                let set = match script {
                    Script::Upright => "",
                    Script::Slanted => "<i/>",
                    Script::Lowered => "<vertAlign val=\"subscript\"/>",
                    Script::Raised => "<vertAlign val=\"superscript\"/>",
                };
                xml.extend(["<r><rPr>", if is_header { "<b/>" } else { "" }, set, "<sz val=\"9\"/><color ", &colour]);
                xml += "/><rFont val=\"Arial\"/><family val=\"2\"/></rPr>";
                plain(&mut xml, text);
                xml += "</r>";
            }
        }
        _ => plain(&mut xml, clipped(text)),
    }
    xml
}

fn clipped(text: &str) -> &str {
    if text.len() <= LONGEST_TEXT {
        text
    } else {
        text.char_indices().nth(LONGEST_TEXT).map_or(text, |(end, _)| &text[..end])
    }
}

/// XML has no control characters, so Excel writes them as `_x0001_`, and guards any text that looks so.
pub fn push_escaped(xml: &mut String, text: &str) {
    let looks_escaped = |at: usize| {
        let next = text.as_bytes().get(at + 1..at + 7);
        next.is_some_and(|it| it[0] == b'x' && it[5] == b'_' && it[1..5].iter().all(u8::is_ascii_hexdigit))
    };
    let mut copied = 0;
    let special =
        text.bytes().enumerate().filter(|(_, byte)| matches!(byte, ..b' ' | b'&' | b'<' | b'>' | b'_' | 0xef));
    for (at, character) in special.filter_map(|(at, _)| Some((at, text[at..].chars().next()?))) {
        *xml += &text[std::mem::replace(&mut copied, at + character.len_utf8())..at];
        match character {
            '&' => *xml += "&amp;",
            '<' => *xml += "&lt;",
            '>' => *xml += "&gt;",
            '_' if looks_escaped(at) => *xml += "_x005F_",
            '\t' | '\n' => xml.push(character),
            ..' ' | '\u{fffe}' | '\u{ffff}' => _ = write!(xml, "_x{:04X}_", u32::from(character)),
            _ => xml.push(character),
        }
    }
    *xml += &text[copied..];
}

impl Strings {
    pub fn xml(&self) -> impl Iterator<Item = &str> {
        let start = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n\
            <sst xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\">";
        [start].into_iter().chain(self.0.iter().flat_map(|text| ["<si>", text, "</si>"])).chain(["</sst>"])
    }
}

#[test]
fn any_text_survives_as_xml() {
    let mut xml = String::new();
    push_escaped(&mut xml, "a<b & \u{1}\r\n_x0041_ _x_ ñ\u{ffff}");
    assert_eq!(xml, "a&lt;b &amp; _x0001__x000D_\n_x005F_x0041_ _x_ ñ_xFFFF_");
}
