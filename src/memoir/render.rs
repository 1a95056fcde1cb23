//! The second pass: all of a sheet but its cells, which get their formats here.

use indexmap::IndexSet;
use rust_xlsxwriter::{ConditionalFormatCell, ConditionalFormatCellRule, Format, Image, Url, Worksheet, XlsxError};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    cells::{Dress, is_one_slanted_text},
    layout::{Content, Item, Sheet},
    preview::Preview,
    print,
    resolve::Resolver,
    styles::{self, CAUTION, POINTS_PER_PIXEL, Style},
};
use crate::{
    document::Document,
    formula::{CellId, Value, excel::Addresses},
};

/// Excel's limit on a row's height, in points.
const TALLEST_ROW: f64 = 409.0;

/// Excel's limit on the formats of a workbook.
const MOST_FORMATS: usize = 65_490;

/// The formats of the whole workbook, numbered from one, since the default comes first.
#[derive(Default)]
pub struct Formats {
    pub all: IndexSet<Format>,
    known: FxHashMap<(Look, String), u16>,
}

/// An item's style, and whether it is a text, has changed in this revision, and is slanted.
type Look = (Style, [bool; 3]);

impl Formats {
    fn number(&mut self, look: Look, digits: &str) -> u16 {
        let (style, [is_text, is_changed, is_slanted]) = look;
        *self.known.entry((look, digits.into())).or_insert_with(|| {
            let format =
                if digits.is_empty() { style.format(is_text) } else { style.format(is_text).set_num_format(digits) };
            let format = if is_changed { styles::changed(format) } else { format };
            self.all.insert_full(if is_slanted { format.set_italic() } else { format }).0.min(MOST_FORMATS) as u16 + 1
        })
    }
}

/// The cells to mark as changed in this revision.
pub fn changed(document: &Document) -> FxHashSet<CellId> {
    let cells = document.changes.iter().flat_map(|changes| &changes.cells);
    cells.flat_map(|&cell| [cell, document.graph.cell(cell).typed.as_ref().map_or(cell, |typed| typed.cell)]).collect()
}

pub fn sheet(
    (document, addresses): (&Document, &Addresses),
    sheet: &Sheet,
    (formats, changed): (&mut Formats, &FxHashSet<CellId>),
    out: &mut Worksheet,
) -> Result<Dress, XlsxError> {
    let mut resolver = Resolver::new(document, addresses, sheet);
    out.set_name(&addresses.sheet_names[sheet.index])?;
    out.set_screen_gridlines(false).set_freeze_panes(sheet.frozen.0, sheet.frozen.1)?;
    out.set_tab_color(if sheet.parent.is_some() { styles::RULE } else { styles::NAVY });

    let usual = f64::from(styles::ROW_PIXELS) * POINTS_PER_PIXEL;
    let (mut heights, mut known) = (vec![usual; sheet.rows as usize], FxHashMap::default());
    let (mut last_column, mut numbers) = (sheet.last_printed, Vec::with_capacity(sheet.items.len()));
    for item in &sheet.items {
        let text = resolver.text(&item.content)?;
        // A table's working shares its header row; other working never stretches the printed rows.
        let counts = item.span.0 <= sheet.last_printed || item.style == Style::Header;
        if let (Some(Value::Text(text)), Some(height), true) = (&text, heights.get_mut(item.row as usize), counts) {
            *height = height.max(text_height(text, item, sheet));
        }
        last_column = last_column.max(item.span.1);
        let is_changed = match item.content {
            Content::Definition(cell) | Content::Shown(cell, _) | Content::Si(cell) => {
                item.style != Style::Working && changed.contains(&cell)
            }
            _ => false,
        };
        let look = (item.style, [text.is_some(), is_changed, is_one_slanted_text(&item.content)]);
        let digits = &sheet.number_formats[item.number_format as usize];
        numbers.push(*known.entry((look, item.number_format)).or_insert_with(|| formats.number(look, digits)));
        add_to(out, item, addresses, &resolver)?;
    }
    for run in &sheet.validations {
        run.write(document, addresses, out)?;
    }
    // Charts and pictures are anchored by the heights of the rows.
    out.set_default_row_height(usual);
    let has_drawings = !sheet.charts.is_empty() || !sheet.pictures.is_empty();
    for (row, height) in (0..).zip(&heights).filter(|(_, height)| has_drawings && **height != usual) {
        out.set_row_height(row, *height)?;
    }
    for column in 0..=last_column {
        out.set_column_width_pixels(column, sheet.pixels((column, column)))?;
    }
    if last_column >= sheet.last_printed + 2 {
        out.group_columns(sheet.last_printed + 2, last_column)?;
    }
    for ((row, column), chart) in &sheet.charts {
        out.insert_chart(*row, *column, chart)?;
    }
    for placed in &sheet.pictures {
        let image =
            Image::new_from_buffer(&placed.picture.bytes)?.set_scale_to_size(placed.room.0, placed.room.1, true);
        let description: String = placed.description.chars().filter(|c| !c.is_control()).take(250).collect();
        out.insert_image(placed.at.0, placed.at.1, &image.set_alt_text(description))?;
    }
    for ((top, left, foot, right), rule) in &sheet.rules {
        out.add_conditional_format(*top, *left, *foot, *right, rule)?;
    }
    print::set_up(document, sheet, &heights, out)?;
    let spill_format = formats.number((Style::Working, [false; 3]), "");
    if formats.all.len() >= MOST_FORMATS {
        return Err(XlsxError::ParameterError("too many formats".into()));
    }
    let heights = heights.iter().map(|points| (points / POINTS_PER_PIXEL).round() as u16).collect();
    Ok(Dress { formats: numbers, heights, spill_format })
}

/// The values that a sheet's charts read.
pub fn preview((document, addresses): (&Document, &Addresses), sheet: &Sheet) -> Result<Preview, XlsxError> {
    let mut resolver = Resolver::new(document, addresses, sheet);
    let leftmost = sheet.charted.iter().map(|(column, _)| *column).min().unwrap_or(u16::MAX);
    let is_charted = |item: &&Item| {
        item.span.0 >= leftmost
            && sheet.charted.iter().any(|(column, rows)| *column == item.span.0 && rows.contains(&item.row))
    };
    let value = |item: &Item| Ok(((item.span.0, item.row), resolver.resolve(&item.content)?.1));
    sheet.items.iter().filter(is_charted).map(value).collect::<Result<_, _>>().map(Preview::of)
}

/// What goes with a cell: its link, and its colour when it warns.
fn add_to(out: &mut Worksheet, item: &Item, addresses: &Addresses, resolver: &Resolver) -> Result<(), XlsxError> {
    let (row, (column, last)) = (item.row, item.span);
    let caution = match item.content {
        Content::Link(_, sheet) => {
            let url = Url::new(format!("internal:'{}'!A1", addresses.sheet_names[sheet]));
            return out.write_url_with_format(row, column, url, &Style::Working.format(false)).map(drop);
        }
        Content::State(_, key) if !matches!(key, "accepted" | "agrees") => key,
        Content::AnyOther(_) => "other_warning",
        _ => return Ok(()),
    };
    let rule = ConditionalFormatCell::new()
        .set_rule(ConditionalFormatCellRule::EqualTo(resolver.word(caution)))
        .set_format(Format::new().set_bold().set_font_color(CAUTION.0).set_background_color(CAUTION.1));
    out.add_conditional_format(row, column, row, last, &rule).map(drop)
}

/// An estimate of the height of a text, in points.
fn text_height(text: &str, item: &Item, sheet: &Sheet) -> f64 {
    let size = item.style.font_size();
    let is_bold = matches!(
        item.style,
        Style::Title | Style::Section | Style::Heading | Style::Header | Style::Label | Style::Result
    );
    let lines =
        styles::text_lines(text, f64::from(sheet.pixels(item.span)) * 9.0 / size / if is_bold { 1.05 } else { 1.0 });
    let padding = if matches!(item.style, Style::Title | Style::Banner) { 10.0 } else { 2.5 };
    let leading = if matches!(&item.content, Content::Rich(stretches) if stretches.0.len() > 2) { 1.38 } else { 1.3 };
    (lines as f64 * size * leading + padding).min(TALLEST_ROW)
}
