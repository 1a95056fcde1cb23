//! Excel's binary workbook: the records of \[MS-XLSB\], in a zip file.

use std::io::{BufRead, Read};

use super::{
    Collector, Package, Refusal,
    binary::{self, Bytes, Shared, Text},
    pictures::Album,
};
use crate::input::{Place, grid::Cell};

const ROW: u32 = 0;
const SHARED_TEXT: u32 = 19;
const FONT: u32 = 43;
const FORMAT: u32 = 44;
const STYLE: u32 = 47;
const COLUMNS: u32 = 60;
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
                    let (state, _) = (data.u32()?, data.u32()?);
                    listed.push((text(&mut data)?, text(&mut data)?, state != 0));
                    sheets.expect_sheets(listed.len())?;
                }
                FONT => shared.styles.fonts.push(binary::font(&mut data, false)?),
                FORMAT => shared.styles.add_format(data.u16()?.into(), &text(&mut data)?),
                CELL_STYLES | END_OF_CELL_STYLES => in_cell_styles = kind == CELL_STYLES,
                STYLE if in_cell_styles => {
                    let (_, format, font) = (data.u16()?, data.u16()?, data.u16()?);
                    shared.styles.add(font.into(), format.into(), data.0.get(5).copied().unwrap_or(0));
                }
                SHARED_TEXT => shared.add_text(rich_text(&mut data)?)?,
                _ => {}
            }
            Ok(true)
        })?;
    }
    let (mut links, mut album) = (package.links("xl/workbook.bin")?, Album::default());
    if listed.is_empty() {
        return Err(Refusal::Damaged);
    }
    for (id, name, is_hidden) in listed {
        let link = links.swap_remove(&id).ok_or(Refusal::Damaged)?;
        if link.kind == "worksheet" {
            sheets.begin(&name, is_hidden)?;
            sheet(package.part(&link.part)?.ok_or(Refusal::Damaged)?, &shared, sheets)?;
            sheets.end()?;
            album.paste_drawing(package, &link.part, sheets);
        }
    }
    Ok(())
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

fn rich_text(data: &mut Bytes) -> Result<Text, Refusal> {
    let (flags, plain) = (data.u8()?, text(data)?);
    let count = if flags & 1 == 0 { 0 } else { data.u32()? as usize };
    Ok(Text { plain, changes: binary::changes(data.take(count.saturating_mul(4))?) })
}

fn sheet(part: impl BufRead, shared: &Shared, sheets: &mut Collector) -> Result<(), Refusal> {
    let (mut next, mut is_whole) = (Place::default(), false);
    records(part, |kind, mut data| {
        match kind {
            ROW => {
                let (row, _, height, [_, flags]) = (data.u32()?, data.u32()?, data.u16()?, data.array()?);
                let is_hidden = flags & 0x10 != 0 || (height == 0 && flags & 0x20 != 0);
                sheets.describe_rows(row..row.saturating_add(1), is_hidden, flags & 7)?;
                next = Place { row, column: 0 };
            }
            COLUMNS => {
                let (first, last, width, _, flags) = (data.u32()?, data.u32()?, data.u32()?, data.u32()?, data.u16()?);
                if width == 0 || flags & 1 != 0 {
                    sheets.hide_columns(first..last.saturating_add(1))?;
                }
            }
            END_OF_CELLS => is_whole = true,
            MERGE => {
                let (top, bottom, left, right) = (data.u32()?, data.u32()?, data.u32()?, data.u32()?);
                sheets.merge(Place { row: top, column: left }, Place { row: bottom, column: right })?;
            }
            1..=18 | RICH_TEXT => {
                // Kinds 12 to 18 are kinds 1 to 7 in the next column, which they leave unsaid.
                let is_short = (12..=18).contains(&kind);
                let place = Place { column: if is_short { next.column } else { data.u32()? }, ..next };
                let cell = cell(if is_short { kind - 11 } else { kind }, place, data, shared, sheets)?;
                sheets.add(cell)?;
                next.column = place.column.saturating_add(1);
            }
            _ => {}
        }
        Ok(!sheets.is_full())
    })?;
    if is_whole || sheets.is_full() { Ok(()) } else { Err(Refusal::Damaged) }
}

/// A constant (kinds 1 to 7) or a formula's stored result (8 to 11).
fn cell(
    kind: u32,
    place: Place,
    mut data: Bytes,
    shared: &Shared,
    sheets: &mut Collector,
) -> Result<Option<Cell>, Refusal> {
    let slot = (place, (data.u32()? & 0xFF_FFFF) as usize);
    Ok(match kind {
        2 => shared.number(slot, data.rk()?),
        3 | 11 => shared.cell(slot, binary::error(data.u8()?)),
        4 | 10 => shared.cell(slot, binary::flag(data.u8()?)),
        5 | 9 => shared.number(slot, data.f64()?),
        6 | 8 => shared.text(slot, &text(&mut data)?, &[]),
        7 => shared.shared_text(slot, data.u32()?, sheets)?,
        RICH_TEXT => rich_text(&mut data).map(|text| shared.text(slot, &text.plain, &text.changes))?,
        _ => None,
    })
}
