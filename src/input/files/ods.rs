//! OpenDocument spreadsheets, streamed, so that a row repeated to the end of the sheet costs nothing.

mod cell;
mod styles;

use std::ops::Range;

use super::{
    Collector, Package, Refusal,
    package::resolved,
    pictures::{Album, Anchor, MOST_ON_A_SHEET, rows_in},
    xml::{Node, attribute, flag},
};
use crate::input::{Place, grid::Cell};
use cell::{OpenCell, Stated, count};
use styles::{Styles, points};

const MOST_COLUMNS: usize = 16_384;

pub fn read(package: &mut Package, sheets: &mut Collector) -> Result<(), Refusal> {
    if package.start("META-INF/manifest.xml", 1_000_000)?.contains("encryption-data") {
        return Err(Refusal::Encrypted);
    }
    let mut styles = Styles::default();
    package.walk("styles.xml", |node| {
        if let Node::Start(name, element) = node { styles.follow(name, element) } else { Ok(()) }
    })?;
    let mut document = Document { sheets, styles, sheet: None, skipped: 0, pictures: Vec::new(), is_whole: false };
    package.walk("content.xml", |node| document.follow(node))?;
    let (Document { pictures, is_whole, .. }, mut album) = (document, Album::default());
    for (position, anchors) in pictures.into_iter().enumerate() {
        if !sheets.grids()[position].rows.is_empty() {
            album.paste(package, anchors, sheets, position);
        }
    }
    if is_whole { Ok(()) } else { Err(Refusal::Damaged) }
}

/// The state of reading `content.xml`.
struct Document<'d, 'w> {
    sheets: &'d mut Collector<'w>,
    styles: Styles,
    sheet: Option<Sheet>,
    /// How deep it is in an element that is passed over.
    skipped: usize,
    /// Those of each sheet that has ended.
    pictures: Vec<Vec<Anchor>>,
    is_whole: bool,
}

impl Document<'_, '_> {
    fn follow(&mut self, node: Node) -> Result<(), Refusal> {
        match (node, &mut self.sheet) {
            (Node::Start(..), _) if self.skipped > 0 => self.skipped += 1,
            (Node::End(_), _) if self.skipped > 0 => self.skipped -= 1,
            _ if self.skipped > 0 => {}
            // A table with no name, or named after a file, is the cache of a link and not a sheet.
            (Node::Start("table", element), None) => {
                match attribute(element, "name").filter(|name| !name.contains("'#")) {
                    Some(name) => {
                        self.sheets.begin(&name, self.styles.hides(element))?;
                        self.sheet = Some(Sheet::default());
                    }
                    None => self.skipped = 1,
                }
            }
            (Node::Start("table" | "tracked-changes", _), _) => self.skipped = 1,
            (Node::Start("table-row", _), Some(_)) if self.sheets.is_full() => self.skipped = 1,
            (Node::End("table"), Some(_)) => {
                self.pictures.extend(self.sheet.take().map(|sheet| sheet.pictures));
                self.sheets.end()?;
            }
            (node, Some(sheet)) => sheet.follow(&node, &mut self.styles, self.sheets)?,
            (Node::Start(name, element), None) => self.styles.follow(name, element)?,
            (Node::End("document-content"), None) => self.is_whole = true,
            _ => {}
        }
        Ok(())
    }
}

/// The sheet that is being read.
#[derive(Default)]
struct Sheet {
    next: Place,
    /// Where each run of columns ends, and the style of its cells that name none.
    columns: Vec<(u32, Option<String>)>,
    /// Whether each open group of rows is collapsed.
    groups: Vec<bool>,
    /// How often the open row is repeated, the style of its cells that name none, and its filled cells.
    repeats: u32,
    row_style: Option<String>,
    row: Vec<(Range<u32>, Cell)>,
    cell: Option<OpenCell>,
    /// The open frame, until its picture comes.
    frame: Option<Anchor>,
    pictures: Vec<Anchor>,
}

impl Sheet {
    fn follow(&mut self, node: &Node, styles: &mut Styles, sheets: &mut Collector) -> Result<(), Refusal> {
        self.follow_frame(node);
        if let Some(cell) = &mut self.cell {
            return if cell.follow(node, styles) { Ok(()) } else { self.end_cell(sheets) };
        }
        match node {
            Node::Start("table-column", element) if self.columns.len() < MOST_COLUMNS => {
                let start = self.columns.last().map_or(0, |(end, _)| *end);
                let end = start.saturating_add(count(element, "number-columns-repeated"));
                self.columns.push((end, attribute(element, "default-cell-style-name")));
                if styles.hides(element) {
                    sheets.hide_columns(start..end)?;
                }
            }
            Node::Start("table-row-group", element) => {
                self.groups.push(self.groups.last() == Some(&true) || flag(element, "display") == Some(false));
            }
            Node::End("table-row-group") => drop(self.groups.pop()),
            Node::Start("table-row", element) => {
                self.repeats = count(element, "number-rows-repeated");
                self.row_style = attribute(element, "default-cell-style-name");
                let is_hidden = styles.hides(element) || self.groups.last() == Some(&true);
                let rows = self.next.row..self.next.row.saturating_add(self.repeats);
                sheets.describe_rows(rows, is_hidden, self.groups.len().min(7) as u8)?;
            }
            Node::End("table-row") => self.end_row(sheets)?,
            Node::Start("table-cell" | "covered-table-cell", element) => {
                let stated = Stated::of(element);
                let column = self.columns.get(self.columns.partition_point(|(end, _)| *end <= self.next.column));
                let name =
                    stated.style.as_ref().or(self.row_style.as_ref()).or(column.and_then(|(_, name)| name.as_ref()));
                let style = styles.of_cell(name.map_or("Default", |name| name));
                self.cell = Some(OpenCell::new(stated, style));
            }
            _ => {}
        }
        Ok(())
    }

    fn follow_frame(&mut self, node: &Node) {
        match node {
            Node::Start("frame", element) if self.pictures.len() <= MOST_ON_A_SHEET => {
                let rows = |name| rows_in(points(element, name).unwrap_or(0.0));
                // One that is anchored to the page comes before the rows.
                let place = if self.cell.is_some() { self.next } else { Place { row: rows("y"), column: 0 } };
                self.frame = Some(Anchor { place, rows: rows("height"), part: String::new() });
            }
            // The image of a chart is only its preview.
            Node::Start("object" | "object-ole", _) => self.frame = None,
            // Of a drawing and the bitmap that stands in for it, the second can be shown.
            Node::Start("image", element) if let Some(frame) = &mut self.frame => {
                frame.part = resolved("", &attribute(element, "href").unwrap_or_else(|| "?".into()));
            }
            Node::End("frame") => self.pictures.extend(self.frame.take().filter(|frame| !frame.part.is_empty())),
            _ => {}
        }
    }

    fn end_cell(&mut self, sheets: &mut Collector) -> Result<(), Refusal> {
        let (Some(open), place) = (self.cell.take(), self.next) else { return Ok(()) };
        let [repeats, rows, columns] = open.stated.more;
        self.next.column = place.column.saturating_add(repeats + 1);
        let Some(cell) = open.close(place).filter(|_| !open.stated.is_covered) else { return Ok(()) };
        let last = Place { row: place.row.saturating_add(rows), column: place.column.saturating_add(columns) };
        if last != place {
            sheets.merge(place, last)?;
        }
        self.row.push((place.column..self.next.column, cell));
        if self.row.len() > MOST_COLUMNS { Err(Refusal::Damaged) } else { Ok(()) }
    }

    fn end_row(&mut self, sheets: &mut Collector) -> Result<(), Refusal> {
        let end = self.next.row.saturating_add(self.repeats);
        while !self.row.is_empty() && self.next.row < end && !sheets.is_full() {
            for (columns, cell) in &self.row {
                for column in columns.clone().take(MOST_COLUMNS + 1) {
                    sheets.add(Some(Cell { place: Place { column, ..self.next }, ..cell.clone() }))?;
                }
            }
            self.next.row += 1;
        }
        self.row.clear();
        self.next = Place { row: end, column: 0 };
        Ok(())
    }
}
