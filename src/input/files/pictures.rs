//! The pictures pasted on sheets. They are an ornament, so one that cannot be had never refuses its workbook.

use std::{collections::HashMap, io::Read, sync::Arc};

use super::{
    Collector, Package, Refusal,
    xml::{Node, attribute, flag, parsed},
};
use crate::input::Place;

/// A sheet keeps one more than this, without its bytes, so that the loss is told.
pub const MOST_ON_A_SHEET: usize = 50;
const LARGEST: u64 = 20_000_000;
const MOST_BYTES: u64 = 60_000_000;
/// The height of a usual row.
const ROW_POINTS: f64 = 15.0;
const EMU_A_POINT: f64 = 12_700.0;

/// Where a picture stands, and the part that holds it.
#[derive(Clone, Default, PartialEq)]
pub struct Anchor {
    pub place: Place,
    pub rows: u32,
    pub part: String,
}

/// About how many rows there are in a height.
pub fn rows_in(points: f64) -> u32 {
    (points / ROW_POINTS).round() as u32
}

/// The picture files read so far, each once however many sheets show it.
#[derive(Default)]
pub struct Album {
    files: HashMap<String, Arc<[u8]>>,
    bytes: u64,
}

impl Album {
    /// Gives the sheet at a position its pictures.
    pub fn paste(&mut self, package: &mut Package, anchors: Vec<Anchor>, sheets: &mut Collector, position: usize) {
        let grid = &mut sheets.grids()[position];
        for Anchor { place, rows, part } in anchors.into_iter().take(MOST_ON_A_SHEET + 1) {
            let file = (grid.pictures.len() < MOST_ON_A_SHEET).then(|| self.file(package, part)).flatten();
            grid.pictures.push((place, file.unwrap_or_default()));
            let most = grid.picture_rows.entry(place).or_default();
            *most = rows.max(*most);
        }
        grid.pictures.sort_by_key(|(place, _)| *place);
    }

    /// Gives the last sheet, an Excel one that was read from this part, the pictures of its drawing.
    pub fn paste_drawing(&mut self, package: &mut Package, sheet: &str, sheets: &mut Collector) {
        let Some(last) = sheets.grids().len().checked_sub(1).filter(|last| !sheets.grids()[*last].rows.is_empty())
        else {
            return;
        };
        let mut links = package.links(sheet).unwrap_or_default().into_values();
        if let Some(drawing) = links.find(|link| link.kind == "drawing") {
            let anchors = anchors(package, &drawing.part).unwrap_or_else(|_| vec![Anchor::default()]);
            self.paste(package, anchors, sheets, last);
        }
    }

    fn file(&mut self, package: &mut Package, name: String) -> Option<Arc<[u8]>> {
        if let Some(known) = self.files.get(&name) {
            return Some(known.clone());
        }
        let size = package.parts.get(&name)?.1;
        (size <= LARGEST && self.bytes + size <= MOST_BYTES).then_some(())?;
        self.bytes += size;
        let mut bytes = Vec::new();
        package.part(&name).ok()??.read_to_end(&mut bytes).ok()?;
        let is_supported = bytes.starts_with(b"\x89PNG") || bytes.starts_with(&[0xFF, 0xD8]);
        Some(self.files.entry(name).or_insert(if is_supported { bytes.into() } else { Arc::default() }).clone())
    }
}

/// The pictures of a DrawingML part that are not hidden.
fn anchors(package: &mut Package, drawing: &str) -> Result<Vec<Anchor>, Refusal> {
    let links = package.links(drawing)?;
    let (mut found, mut anchor, mut text) = (Vec::new(), Anchor::default(), String::new());
    let (mut corner, mut is_shown) = (Place::default(), false);
    if !links.values().any(|link| link.kind == "image") {
        return Ok(found);
    }
    package.walk(drawing, |node| {
        match node {
            Node::Start("twoCellAnchor" | "oneCellAnchor" | "absoluteAnchor", _) => anchor = Anchor::default(),
            Node::Start("row" | "col", _) => text.clear(),
            Node::Text(piece) if text.len() < 20 => text.push_str(piece.trim()),
            Node::End("row") => corner.row = text.parse().unwrap_or(0),
            Node::End("col") => corner.column = text.parse().unwrap_or(0),
            Node::End("from") => anchor.place = corner,
            Node::End("to") => anchor.rows = corner.row.saturating_sub(anchor.place.row),
            Node::Start("pos", element) => {
                anchor.place.row = rows_in(parsed(element, "y").unwrap_or(0.0) / EMU_A_POINT)
            }
            Node::Start("ext", element) if anchor.rows == 0 => {
                anchor.rows = rows_in(parsed(element, "cy").unwrap_or(0.0) / EMU_A_POINT);
            }
            Node::Start("pic", _) => is_shown = true,
            Node::Start("cNvPr", element) => is_shown &= flag(element, "hidden") != Some(true),
            Node::Start("blip", element) if std::mem::take(&mut is_shown) && found.len() <= MOST_ON_A_SHEET => {
                let link = attribute(element, "embed").and_then(|id| links.get(&id));
                anchor.part = link.map(|link| link.part.clone()).unwrap_or_default();
                // A picture with an effect comes again for older programs.
                found.extend((!found.contains(&anchor)).then(|| anchor.clone()));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(found)
}
