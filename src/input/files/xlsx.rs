//! xlsx and xlsm, streamed through calamine so that a stray far cell costs nothing.

mod details;
mod styles;

use std::{
    collections::HashMap,
    io::{BufRead, Cursor},
    panic::{AssertUnwindSafe, catch_unwind},
    thread,
};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::{
    Collector, Package, Refusal,
    format::{Meaning, iso_date},
    package::resolved,
    pictures::Album,
    style::Styles,
    xml::{self, Node, attribute, flag, parsed},
};
use crate::input::{Place, grid::Content};
use details::{Book, Details, Results};

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

/// The version of Excel's calculation that XlsxWriter and openpyxl claim. Excel has written later ones since 2007.
const SCRIPTS_CALCULATION: u32 = 124_519;

pub fn read(package: &mut Package, bytes: &[u8], sheets: &mut Collector) -> Result<(), Refusal> {
    ensure_tables_fit(package)?;
    // The library and we each go through the styles and the shared texts, side by side.
    let (book, workbook) = thread::scope(|scope| {
        let workbook = scope.spawn(|| Workbook::new(Cursor::new(bytes)));
        (Book::read(package), workbook.join())
    });
    let (book, mut results) = (book?, Results::default());
    // A damaged file must be an error whatever the library makes of it.
    let workbook = workbook.map_err(|_| Refusal::Damaged)??;
    catch_unwind(AssertUnwindSafe(|| worksheets(package, workbook, &book, sheets, &mut results)))
        .unwrap_or(Err(Refusal::Damaged))?;
    if book.asks_to_calculate && !(book.is_calculated && results.has_others) {
        for (sheet, place) in results.zeros {
            let rows = &mut sheets.grids()[sheet].rows;
            let Ok(row) = rows.binary_search_by_key(&place.row, |row| row[0].place.row) else { continue };
            let Ok(column) = rows[row].binary_search_by_key(&place, |cell| cell.place) else { continue };
            rows[row][column].content = Content::NoResult;
        }
    }
    Ok(())
}

impl Book {
    fn read(package: &mut Package) -> Result<Self, Refusal> {
        let main = package.links("")?.into_values().find(|link| link.kind == "officeDocument");
        let main = main.map_or("xl/workbook.xml".into(), |link| link.part);
        let (links, mut book) = (package.links(&main)?, Self::default());
        let (mut sheets, mut names, mut open) = (Vec::new(), HashMap::new(), None);
        package.walk(&main, |node| {
            match node {
                Node::Start("definedName", element) => {
                    let sheet = parsed(element, "localSheetId").and_then(|at: usize| sheets.get(at));
                    let name = attribute(element, "name").unwrap_or_default();
                    open = Some((
                        sheet.map_or(name.clone(), |sheet| format!("{sheet}!{name}")).to_lowercase(),
                        String::new(),
                    ));
                }
                Node::Text(piece) if let Some((_, meaning)) = &mut open => meaning.push_str(piece),
                Node::End("definedName") => names.extend(open.take()),
                Node::Start("sheet", element) => {
                    sheets.push(attribute(element, "name").unwrap_or_default());
                    book.parts.push(attribute(element, "id").and_then(|id| Some(links.get(&id)?.part.clone())));
                }
                Node::Start("fileVersion", element) => {
                    book.is_calculated |= attribute(element, "appName").as_deref() == Some("Calc");
                }
                Node::Start("calcPr", element) => {
                    book.asks_to_calculate = flag(element, "fullCalcOnLoad") == Some(true);
                    book.is_calculated |= parsed(element, "calcId").is_some_and(|id: u32| id > SCRIPTS_CALCULATION);
                }
                _ => {}
            }
            Ok(())
        })?;
        let part = |kind: &str| {
            let link = links.values().find(|link| link.kind == kind);
            link.map_or_else(|| resolved(&main, &format!("../{kind}.xml")), |link| link.part.clone())
        };
        book.names = names.into();
        book.styles = styles::styles(package, &part("styles"))?;
        book.shared_runs = styles::shared_runs(package, &part("sharedStrings"))?;
        Ok(book)
    }
}

/// calamine holds the styles, the shared texts and the list of sheets whole, at many times the size of a short element.
fn ensure_tables_fit(package: &mut Package) -> Result<(), Refusal> {
    let large: Vec<_> =
        package.parts.iter().filter(|(_, (_, size))| *size > 2_000_000).map(|(name, _)| name.clone()).collect();
    for name in large {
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

fn worksheets(
    package: &mut Package,
    mut workbook: Workbook,
    book: &Book,
    sheets: &mut Collector,
    results: &mut Results,
) -> Result<(), Refusal> {
    let (listed, mut album) = (workbook.sheets_metadata().to_vec(), Album::default());
    if listed.is_empty() || listed.len() != book.parts.len() {
        return Err(Refusal::Damaged);
    }
    sheets.expect_sheets(listed.len())?;
    for (sheet, part) in listed.iter().zip(&book.parts).filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet) {
        let part = part.as_deref().unwrap_or_default();
        sheets.begin(&sheet.name, sheet.visible != SheetVisible::Visible)?;
        values(&mut workbook, &sheet.name, &book.styles, sheets)?;
        if sheets.is_wanted() {
            let mut details = Details::new(book, sheets, results);
            xml::walk(package.part(part)?.ok_or(Refusal::Damaged)?, |node| details.follow(node))?;
            let formulas = details.formulas;
            sheets.set_formulas(formulas, &book.names);
        }
        sheets.end()?;
        album.paste_drawing(package, part, sheets);
    }
    Ok(())
}

fn values(workbook: &mut Workbook, name: &str, styles: &Styles, sheets: &mut Collector) -> Result<(), Refusal> {
    let from_1904 = workbook.has_1904_epoch();
    let mut reader = workbook.worksheet_cells_reader(name)?;
    while !sheets.is_full()
        && let Some((cell, style)) = reader.next_cell_with_style_id()?
    {
        let ((row, column), style) = (cell.get_position(), styles.get(style));
        let place = Place { row, column };
        let plain = |content| Some(style.cell(place, content));
        sheets.add(match cell.get_value() {
            DataRef::Empty => None,
            DataRef::Int(whole) => Some(style.number(place, *whole as f64, from_1904)),
            DataRef::Float(float) => Some(style.number(place, *float, from_1904)),
            DataRef::DateTime(moment) => match style.number(place, moment.as_f64(), from_1904) {
                cell if let Content::Number(serial) = cell.content => plain(Meaning::Date.apply(serial, from_1904)),
                cell => Some(cell),
            },
            DataRef::String(text) => style.text(place, text),
            DataRef::SharedString(text) => style.text(place, text),
            DataRef::Bool(flag) => plain(Content::Text(flag.to_string())),
            DataRef::DateTimeIso(text) => plain(iso_date(text)),
            DataRef::DurationIso(_) => plain(Content::Time),
            DataRef::Error(error) => plain(Content::Error(error.to_string())),
        })?;
    }
    Ok(())
}
