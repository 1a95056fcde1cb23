//! Excel's binary workbook: the records of \[MS-XLSB\], in a zip file.

use std::{
    collections::HashMap,
    io::{BufRead, Read},
};

use quick_xml::events::Event;

use super::{
    Collector, Package, Refusal, attribute,
    binary::{self, Bytes, Shared},
    format::Format,
};
use crate::input::{Place, grid::Content};

const ROW: u32 = 0;
const SHARED_TEXT: u32 = 19;
const FORMAT: u32 = 44;
const STYLE: u32 = 47;
const RICH_TEXT: u32 = 62;
const END_OF_CELLS: u32 = 146;
const PROPERTIES: u32 = 153;
const SHEET: u32 = 156;
const MERGE: u32 = 176;
const CELL_STYLES: u32 = 617;
const END_OF_CELL_STYLES: u32 = 618;

pub fn read(package: &mut Package, sheets: &mut Collector) -> Result<(), Refusal> {
    let (mut shared, mut listed, mut in_cell_styles) = (Shared::default(), Vec::new(), false);
    for name in ["xl/workbook.bin", "xl/styles.bin", "xl/sharedStrings.bin"] {
        let Some(part) = package.part(name)? else { continue };
        records(part, |kind, mut data| {
            match kind {
                PROPERTIES => shared.from_1904 = data.u32()? & 1 == 1,
                SHEET => {
                    data.take(8)?;
                    listed.push((text(&mut data)?, text(&mut data)?));
                    sheets.expect_sheets(listed.len())?;
                }
                FORMAT => drop(shared.formats.insert(data.u16()?, Format::of(&text(&mut data)?))),
                CELL_STYLES | END_OF_CELL_STYLES => in_cell_styles = kind == CELL_STYLES,
                STYLE if in_cell_styles => shared.styles.push((data.u32()? >> 16) as u16),
                SHARED_TEXT => shared.add_text(&data.u8().and_then(|_| text(&mut data))?)?,
                _ => {}
            }
            Ok(true)
        })?;
    }
    let mut paths = worksheets(package)?;
    if listed.is_empty() {
        return Err(Refusal::Damaged);
    }
    for (id, name) in listed {
        let Some(path) = paths.remove(&id).ok_or(Refusal::Damaged)? else { continue };
        sheets.begin(&name)?;
        sheet(package.part(&path)?.ok_or(Refusal::Damaged)?, &shared, sheets)?;
        sheets.end()?;
    }
    Ok(())
}

/// The part of each relationship of the workbook, by its id; None for one that is not a worksheet.
fn worksheets(package: &mut Package) -> Result<HashMap<String, Option<String>>, Refusal> {
    let text = package.start("xl/_rels/workbook.bin.rels", 5_000_000)?;
    let (mut reader, mut paths) = (quick_xml::Reader::from_str(&text), HashMap::new());
    loop {
        match reader.read_event()? {
            Event::Start(element) | Event::Empty(element) => {
                let [id, kind, target] =
                    ["Id", "Type", "Target"].map(|name| attribute(&element, name).unwrap_or_default());
                let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from);
                paths.insert(id, kind.ends_with("/worksheet").then_some(path));
            }
            Event::Eof => return Ok(paths),
            _ => {}
        }
    }
}

/// Gives each record of a part to `visit`, for as long as it returns true.
fn records(mut part: impl BufRead, mut visit: impl FnMut(u32, Bytes) -> Result<bool, Refusal>) -> Result<(), Refusal> {
    let mut data = Vec::new();
    while !part.fill_buf()?.is_empty() {
        let (kind, length) = (seven_bits_a_byte(&mut part, 2)?, seven_bits_a_byte(&mut part, 4)?);
        data.clear();
        if part.by_ref().take(length.into()).read_to_end(&mut data)? < length as usize {
            return Err(Refusal::Damaged);
        } else if !visit(kind, Bytes(&data))? {
            break;
        }
    }
    Ok(())
}

fn seven_bits_a_byte(part: &mut impl Read, most_bytes: u32) -> Result<u32, Refusal> {
    let (mut number, mut byte) = (0, [0]);
    for position in 0..most_bytes {
        part.read_exact(&mut byte)?;
        number |= u32::from(byte[0] & 0x7F) << (7 * position);
        if byte[0] < 0x80 {
            break;
        }
    }
    Ok(number)
}

fn text(data: &mut Bytes) -> Result<String, Refusal> {
    // The greatest length stands for no text at all.
    let length = Some(data.u32()?).filter(|length| *length != u32::MAX).unwrap_or(0) as usize;
    Ok(String::from_utf16_lossy(&binary::utf16(data.take(length.saturating_mul(2))?).collect::<Vec<_>>()))
}

fn sheet(part: impl BufRead, shared: &Shared, sheets: &mut Collector) -> Result<(), Refusal> {
    let (mut next, mut is_whole) = (Place::default(), false);
    records(part, |kind, mut data| {
        match kind {
            ROW => next = Place { row: data.u32()?, column: 0 },
            END_OF_CELLS => is_whole = true,
            MERGE => {
                let (top, bottom, left, right) = (data.u32()?, data.u32()?, data.u32()?, data.u32()?);
                sheets.merge(Place { row: top, column: left }, Place { row: bottom, column: right })?;
            }
            1..=18 | RICH_TEXT => {
                // Kinds 12 to 18 are kinds 1 to 7 in the next column, which they leave unsaid.
                let is_short = (12..=18).contains(&kind);
                let place = Place { column: if is_short { next.column } else { data.u32()? }, ..next };
                sheets.add(place, cell(if is_short { kind - 11 } else { kind }, data, shared)?)?;
                next.column = place.column.saturating_add(1);
            }
            _ => {}
        }
        Ok(!sheets.is_full())
    })?;
    if is_whole || sheets.is_full() { Ok(()) } else { Err(Refusal::Damaged) }
}

/// A constant (kinds 1 to 7) or a formula's stored result (8 to 11).
fn cell(kind: u32, mut data: Bytes, shared: &Shared) -> Result<Option<Content>, Refusal> {
    let style = (data.u32()? & 0xFF_FFFF) as usize;
    Ok(match kind {
        2 => Some(shared.number(data.rk()?, style)),
        3 | 11 => Some(binary::error(data.u8()?)),
        4 | 10 => Some(binary::flag(data.u8()?)),
        5 | 9 => Some(shared.number(data.f64()?, style)),
        6 | 8 => Content::of_text(&text(&mut data)?),
        7 => shared.text(data.u32()?)?,
        RICH_TEXT => Content::of_text(&data.u8().and_then(|_| text(&mut data))?),
        _ => None,
    })
}
