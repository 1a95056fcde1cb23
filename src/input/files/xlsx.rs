//! xlsx and xlsm, streamed through calamine so that a stray far cell costs nothing.

use std::{
    collections::HashMap,
    io::{BufRead, Cursor},
    panic::{AssertUnwindSafe, catch_unwind},
};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::{Collector, Package, Refusal, format::Format};
use crate::input::{Place, grid::Content};

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

/// The stored results of the formulas read so far.
#[derive(Default)]
struct Results {
    /// The sheet's position and the cell of each that is zero.
    zeros: Vec<(usize, Place)>,
    has_others: bool,
}

pub fn read(package: &mut Package, bytes: &[u8], sheets: &mut Collector) -> Result<(), Refusal> {
    ensure_tables_fit(package)?;
    let mut results = Results::default();
    // A damaged file must be an error whatever the library makes of it.
    catch_unwind(AssertUnwindSafe(|| worksheets(bytes, sheets, &mut results))).unwrap_or(Err(Refusal::Damaged))?;
    // Scripts that cannot calculate store zero for every formula, and ask Excel to calculate on opening.
    let asks_to_calculate =
        |text: String| ["1", "true"].iter().any(|yes| text.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
    if !results.has_others
        && !results.zeros.is_empty()
        && asks_to_calculate(package.start("xl/workbook.xml", 5_000_000)?)
    {
        for (sheet, place) in results.zeros {
            let rows = &mut sheets.grids()[sheet].rows;
            let Ok(row) = rows.binary_search_by_key(&place.row, |row| row[0].place.row) else { continue };
            let Ok(column) = rows[row].binary_search_by_key(&place, |cell| cell.place) else { continue };
            rows[row][column].content = Content::NoResult;
        }
    }
    Ok(())
}

/// calamine holds the styles, the shared texts and the list of sheets whole, at many times the size of a short element.
fn ensure_tables_fit(package: &mut Package) -> Result<(), Refusal> {
    let large: Vec<_> = package
        .parts
        .clone()
        .into_iter()
        .filter(|(_, at)| package.archive.by_index_raw(*at).is_ok_and(|part| part.size() > 2_000_000))
        .collect();
    for (name, _) in large {
        let mut room: usize = match &*name {
            _ if name.ends_with("sharedstrings.xml") => 16_000_000,
            _ if name.ends_with("styles.xml") || name.ends_with(".rels") => 600_000,
            _ if package.start(&name, 1000)?.contains("workbook ") => 2_000_000,
            _ => continue,
        };
        let Some(mut part) = package.part(&name)? else { continue };
        while let chunk @ [_, ..] = part.fill_buf()? {
            let (length, elements) = (chunk.len(), chunk.iter().filter(|byte| **byte == b'<').count());
            room = room.checked_sub(elements).ok_or(Refusal::TooLargeUnpacked)?;
            part.consume(length);
        }
    }
    Ok(())
}

fn worksheets(bytes: &[u8], sheets: &mut Collector, results: &mut Results) -> Result<(), Refusal> {
    let mut workbook = Workbook::new(Cursor::new(bytes))?;
    let listed = workbook.sheets_metadata().to_vec();
    if listed.is_empty() {
        return Err(Refusal::Damaged);
    }
    sheets.expect_sheets(listed.len())?;
    let mut formats = HashMap::new();
    for (position, sheet) in listed.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).enumerate() {
        sheets.begin(&sheet.name)?;
        values(&mut workbook, &sheet.name, &mut formats, sheets)?;
        if sheets.is_wanted() {
            formulas(&mut workbook, (position, &sheet.name), sheets, results)?;
            for area in workbook.merge_cells_by_sheet_name(&sheet.name)? {
                sheets.merge(place(area.start), place(area.end))?;
            }
        }
        sheets.end()?;
    }
    Ok(())
}

fn place((row, column): (u32, u32)) -> Place {
    Place { row, column }
}

fn values(
    workbook: &mut Workbook,
    name: &str,
    formats: &mut HashMap<usize, Format>,
    sheets: &mut Collector,
) -> Result<(), Refusal> {
    let from_1904 = workbook.has_1904_epoch();
    let mut reader = workbook.worksheet_cells_reader(name)?;
    while !sheets.is_full()
        && let Some((cell, style)) = reader.next_cell_with_style_id()?
    {
        let mut number = |number: f64| {
            let format = formats.entry(style).or_insert_with(|| {
                let Some(format) = reader.styles().get(style).and_then(|style| style.number_format.as_ref()) else {
                    return Format::Plain;
                };
                let built_in = format.format_id.map(Format::built_in).filter(|_| format.format_code == "General");
                built_in.unwrap_or_else(|| Format::of(&format.format_code))
            });
            Some(format.apply(number, from_1904))
        };
        let content = match cell.get_value() {
            DataRef::Empty => None,
            DataRef::Int(whole) => number(*whole as f64),
            DataRef::Float(float) => number(*float),
            DataRef::DateTime(moment) => match number(moment.as_f64()) {
                Some(Content::Number(serial)) => Some(Format::Date.apply(serial, from_1904)),
                content => content,
            },
            DataRef::String(text) => Content::of_text(text),
            DataRef::SharedString(text) => Content::of_text(text),
            DataRef::Bool(flag) => Some(Content::Text(flag.to_string())),
            DataRef::DateTimeIso(text) => Some(super::ods::iso_date(text)),
            DataRef::DurationIso(_) => Some(Content::Time),
            DataRef::Error(error) => Some(Content::Error(error.to_string())),
        };
        sheets.add(place(cell.get_position()), content)?;
    }
    Ok(())
}

/// A formula with no stored result reads as an empty cell, so it takes a second pass to tell.
fn formulas(
    workbook: &mut Workbook,
    (position, name): (usize, &str),
    sheets: &mut Collector,
    results: &mut Results,
) -> Result<(), Refusal> {
    let mut reader = workbook.worksheet_cells_reader(name)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => sheets.add(place(cell.pos), Some(Content::NoResult))?,
            DataRef::Float(0.0) | DataRef::Int(0) => results.zeros.push((position, place(cell.pos))),
            DataRef::DateTime(moment) if moment.as_f64() == 0.0 => results.zeros.push((position, place(cell.pos))),
            _ => results.has_others = true,
        }
    }
    Ok(())
}
