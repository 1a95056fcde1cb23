//! OpenDocument spreadsheets, streamed, so that a row repeated to the end of the sheet costs nothing.

use std::io::BufRead;

use chrono::NaiveDate;
use quick_xml::events::{BytesStart, Event};

use super::{Collector, Package, Refusal, attribute, format::Format};
use crate::input::{
    Place,
    grid::Content,
    number::{self, Amount},
};

/// Past any text that a cell may hold, so that one cut here is still reported as too long.
const LONGEST_TEXT: usize = 200_000;

pub fn read(package: &mut Package, sheets: &mut Collector) -> Result<(), Refusal> {
    if package.start("META-INF/manifest.xml", 1_000_000)?.contains("encryption-data") {
        return Err(Refusal::Encrypted);
    }
    let mut reader = quick_xml::Reader::from_reader(package.part("content.xml")?.ok_or(Refusal::Damaged)?);
    reader.config_mut().expand_empty_elements = true;
    let (mut xml, mut buffer) = (Xml { reader, buffer: Vec::new() }, Vec::new());
    let (mut next, mut rows, mut row, mut in_sheet) = (Place::default(), 1, Vec::new(), false);
    loop {
        buffer.clear();
        match xml.reader.read_event_into(&mut buffer)? {
            Event::Start(element) => match element.local_name().as_ref() {
                // A table with no name, or named after a file, is the cache of a link and not a sheet.
                "table" => match attribute(&element, "name").filter(|name| !in_sheet && !name.contains("'#")) {
                    Some(name) => {
                        sheets.begin(&name)?;
                        (next, in_sheet) = (Place::default(), true);
                    }
                    None => xml.skip()?,
                },
                "table-row" if in_sheet && !sheets.is_full() => rows = count(&element, "number-rows-repeated"),
                "table-cell" | "covered-table-cell" if in_sheet => {
                    let columns = count(&element, "number-columns-repeated");
                    let content =
                        content(&element, &xml.text()?).filter(|_| element.local_name().as_ref() == "table-cell");
                    if let Some(content) = content {
                        let last = next.row.saturating_add(count(&element, "number-rows-spanned") - 1);
                        if last > next.row {
                            sheets.merge(next, Place { row: last, ..next })?;
                        }
                        row.push((next.column..next.column.saturating_add(columns), content));
                        (row.len() <= 16_384).then_some(()).ok_or(Refusal::Damaged)?;
                    }
                    next.column = next.column.saturating_add(columns);
                }
                "table-row" | "shapes" | "tracked-changes" | "automatic-styles" => xml.skip()?,
                _ => {}
            },
            Event::End(element) if in_sheet && element.local_name().as_ref() == "table-row" => {
                let end = next.row.saturating_add(rows);
                while !row.is_empty() && next.row < end && !sheets.is_full() {
                    for (columns, content) in &row {
                        columns
                            .clone()
                            .take(16_385)
                            .try_for_each(|column| sheets.add(Place { column, ..next }, Some(content.clone())))?;
                    }
                    next.row += 1;
                }
                row.clear();
                next = Place { row: end, column: 0 };
            }
            Event::End(element) if in_sheet && element.local_name().as_ref() == "table" => {
                sheets.end()?;
                in_sheet = false;
            }
            Event::End(element) if element.local_name().as_ref() == "document-content" => {
                // Reading to the end checks the part's checksum.
                return Ok(std::io::copy(xml.reader.get_mut(), &mut std::io::sink()).map(drop)?);
            }
            Event::Eof => return Err(Refusal::Damaged),
            _ => {}
        }
    }
}

fn count(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).map_or(1, |text| text.trim().parse().unwrap_or(u32::MAX).max(1))
}

struct Xml<R> {
    reader: quick_xml::Reader<R>,
    buffer: Vec<u8>,
}

impl<R: BufRead> Xml<R> {
    /// Passes over the rest of the element that has just started.
    fn skip(&mut self) -> Result<(), Refusal> {
        let mut depth = 1_usize;
        while depth > 0 {
            self.buffer.clear();
            match self.reader.read_event_into(&mut self.buffer)? {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                Event::Eof => return Err(Refusal::Damaged),
                _ => {}
            }
        }
        Ok(())
    }

    /// The paragraphs of the cell that has just started, without its comment or the shapes anchored to it.
    fn text(&mut self) -> Result<String, Refusal> {
        let (mut text, mut depth) = (String::new(), 0_usize);
        loop {
            self.buffer.clear();
            match self.reader.read_event_into(&mut self.buffer)? {
                Event::Start(element) => {
                    match (element.local_name().as_ref(), depth) {
                        ("p" | "h", 0) | ("line-break", 1..) => text.push('\n'),
                        ("annotation" | "frame", _) | (_, 0) => {
                            self.skip()?;
                            continue;
                        }
                        ("s" | "tab", _) => {
                            text.extend(std::iter::repeat_n(' ', count(&element, "c").min(100) as usize))
                        }
                        _ => {}
                    }
                    depth += 1;
                }
                Event::End(_) if depth == 0 => return Ok(text),
                Event::End(_) => depth -= 1,
                Event::Text(piece) if depth > 0 => text.push_str(&piece.xml10_content()),
                Event::CData(piece) if depth > 0 => text.push_str(&piece.xml10_content()),
                Event::GeneralRef(entity) if depth > 0 => match entity.resolve_char_ref()? {
                    Some(character) => text.push(character),
                    None => {
                        text.push_str(quick_xml::escape::resolve_predefined_entity(&entity).ok_or(Refusal::Damaged)?)
                    }
                },
                Event::Eof => return Err(Refusal::Damaged),
                _ => {}
            }
            text.truncate(text.floor_char_boundary(LONGEST_TEXT));
        }
    }
}

/// A cell's value, from its attributes and the text that it shows.
fn content(cell: &BytesStart, shown: &str) -> Option<Content> {
    let (has_paragraph, shown) = (!shown.is_empty(), shown.trim_start_matches('\n'));
    // LibreOffice marks an error in a second attribute of the same name.
    let is_error = cell
        .attributes()
        .with_checks(false)
        .flatten()
        .any(|other| other.key.local_name().as_ref() == "value-type" && other.value == "error");
    let number = |format: &dyn Fn(f64) -> Format| match attribute(cell, "value").map(|text| text.trim().parse()) {
        Some(Ok(number)) => format(number).apply(number, false),
        Some(Err(_)) => Content::Error("#VALUE!".into()),
        None => Content::NoResult,
    };
    Some(match attribute(cell, "value-type").as_deref() {
        _ if is_error => Content::Error(shown.into()),
        Some("percentage") => number(&|_| Format::Percent),
        // A currency counts as it is shown: the code stored beside a bare "$" is only the locale's.
        Some("float" | "currency") => number(&|number| label(shown, number)),
        Some("date") => iso_date(&attribute(cell, "date-value").unwrap_or_default()),
        Some("time") => Content::Time,
        Some("boolean") => Content::Text(attribute(cell, "boolean-value").unwrap_or_else(|| shown.into())),
        // A formula that gives the empty text still has a paragraph.
        None if attribute(cell, "formula").is_some() && !has_paragraph => Content::NoResult,
        _ => return Content::of_text(&attribute(cell, "string-value").unwrap_or_else(|| shown.into())),
    })
}

/// The words that a cell shows beside its number, unless it shows the number scaled.
fn label(shown: &str, number: f64) -> Format {
    let Some(figure) = number::parse(shown) else { return Format::Plain };
    let readings = match figure.amount {
        Amount::Sure { value, .. } => [value; 2],
        Amount::Either { decimal, thousands, .. } => [decimal, thousands],
    };
    let is_same =
        readings.iter().any(|reading| (reading.abs() - number.abs()).abs() <= 0.5_f64.max(0.05 * number.abs()));
    [figure.unit, figure.before]
        .into_iter()
        .find(|words| is_same && !words.is_empty())
        .map_or(Format::Plain, Format::Label)
}

/// A date as ISO 8601 writes it, with or without its hour.
pub fn iso_date(text: &str) -> Content {
    text.get(..10).and_then(|day| NaiveDate::parse_from_str(day, "%Y-%m-%d").ok()).map_or(Content::Time, Content::Date)
}
