//! The second pass: a laid-out sheet as cells, formulas and printed pages.

use std::collections::{HashMap, HashSet};

use rust_xlsxwriter::{
    ConditionalFormatCell, ConditionalFormatCellRule, Format, FormatScript, Formula, Image, Url, Worksheet, XlsxError,
};

use super::{
    TEXTS,
    layout::{Content, Item, Sheet},
    mend, print,
    styles::{self, CAUTION, POINTS_PER_PIXEL, Style},
};
use crate::{
    document::Document,
    formula::{
        CellId, Definition, Value,
        excel::{self, Address, Addresses, Writer},
        math::{Script, Stretches},
    },
    units::{Origin, Quantity},
};

/// Excel's limits on a row's height, in points, and on the characters of a cell.
const TALLEST_ROW: f64 = 409.0;
const LONGEST_TEXT: usize = 32_000;
/// The markup of each part of a rich text counts among those characters.
const MOST_PARTS: usize = 150;

/// Writes one sheet, and returns whether it holds a mark to be mended.
pub fn sheet(
    document: &Document,
    addresses: &Addresses,
    mut sheet: Sheet,
    out: &mut Worksheet,
) -> Result<bool, XlsxError> {
    let items = std::mem::take(&mut sheet.items);
    let (sheet, graph) = (&sheet, &document.graph);
    let writer = Writer::new(graph, addresses, Address { sheet: sheet.index, row: 0, column: sheet.spills });
    let mut renderer = Renderer { document, addresses, sheet, writer, is_marked: false };
    out.set_name(&addresses.sheet_names[sheet.index])?;
    out.set_screen_gridlines(false).set_formula_result_default("").set_freeze_panes(sheet.frozen.0, sheet.frozen.1)?;
    out.set_tab_color(if sheet.parent.is_some() { styles::RULE } else { styles::NAVY });

    let changed = document.changes.iter().flat_map(|changes| &changes.cells);
    let changed: HashSet<CellId> =
        changed.flat_map(|&cell| [cell, graph.cell(cell).typed.as_ref().map_or(cell, |typed| typed.cell)]).collect();
    let usual = f64::from(styles::ROW_PIXELS) * POINTS_PER_PIXEL;
    let (mut heights, mut formats) = (vec![usual; sheet.rows as usize], HashMap::new());
    let mut last_column = sheet.last_printed;
    for item in items {
        let (formula, value) = renderer.resolve(&item.content)?;
        // A table's working shares its header row; other working never stretches the printed rows.
        let counts = item.span.0 <= sheet.last_printed || item.style == Style::Header;
        if let (Value::Text(text), Some(height), true) = (&value, heights.get_mut(item.row as usize), counts) {
            *height = height.max(text_height(text, &item, sheet));
        }
        last_column = last_column.max(item.span.1);
        let is_changed = match item.content {
            Content::Definition(cell) | Content::Shown(cell, _) | Content::Si(cell) => {
                item.style != Style::Working && changed.contains(&cell)
            }
            _ => false,
        };
        let is_text = matches!(value, Value::Text(_));
        let format = formats.entry((item.style, is_text, item.number_format, is_changed)).or_insert_with(|| {
            let format = match &*sheet.number_formats[item.number_format as usize] {
                "" => item.style.format(is_text),
                digits => item.style.format(is_text).set_num_format(digits),
            };
            if is_changed { styles::changed(format) } else { format }
        });
        renderer.item(out, &item, formula, &value, format)?;
    }
    for spill in std::mem::take(&mut renderer.writer.spills) {
        let formula = renderer.with_result(spill.formula, &spill.value);
        out.write_formula_with_format(spill.address.row, sheet.spills, formula, &Style::Working.format(false))?;
        last_column = sheet.spills;
    }
    for run in &sheet.validations {
        run.write(document, addresses, out)?;
    }
    for (row, height) in (0..).zip(&heights) {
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
    Ok(renderer.is_marked)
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

/// Writes text whose parts are set in different ways.
fn rich(out: &mut Worksheet, item: &Item, stretches: &Stretches, format: &Format) -> Result<(), XlsxError> {
    let (row, column) = (item.row, item.span.0);
    let font = |script: Script| {
        let font = if item.style == Style::Header {
            styles::font().set_bold().set_font_color(styles::NAVY)
        } else {
            styles::font()
        };
        match script {
            Script::Upright => font,
            Script::Slanted => font.set_italic(),
            Script::Lowered => font.set_font_script(FormatScript::Subscript),
            Script::Raised => font.set_font_script(FormatScript::Superscript),
        }
    };
    let fonts = [Script::Upright, Script::Slanted, Script::Lowered, Script::Raised].map(font);
    match &stretches.0[..] {
        [] => out.write_blank(row, column, format),
        [(Script::Slanted, text)] => out.write_string_with_format(row, column, text, &format.clone().set_italic()),
        parts if parts.len() > 1 && parts.len() <= MOST_PARTS => {
            let parts: Vec<_> = parts.iter().map(|(script, text)| (&fonts[*script as usize], &**text)).collect();
            out.write_rich_string_with_format(row, column, &parts, format)
        }
        _ => out.write_string_with_format(row, column, clipped(&stretches.to_string()), format),
    }
    .map(drop)
}

fn clipped(text: &str) -> &str {
    text.char_indices().nth(LONGEST_TEXT).map_or(text, |(end, _)| &text[..end])
}

struct Renderer<'a> {
    document: &'a Document,
    addresses: &'a Addresses,
    sheet: &'a Sheet,
    writer: Writer<'a>,
    is_marked: bool,
}

impl Renderer<'_> {
    /// A formula with its stored result.
    fn with_result(&mut self, formula: String, value: &Value) -> Formula {
        Formula::new(formula).set_result(match value {
            Value::Number(number) => excel::number(*number),
            Value::Text(text) if mend::needs_mark(text) => {
                self.is_marked = true;
                format!("{}{text}", mend::MARK)
            }
            Value::Text(text) => text.to_string(),
            Value::Flag(flag) => if *flag { "TRUE" } else { "FALSE" }.into(),
            Value::Blank => "0".into(),
            Value::Array | Value::Error => "#N/A".into(),
        })
    }

    fn word(&self, key: &str) -> &'static str {
        TEXTS.get(self.document.presentation.language, key)
    }

    fn fault(&self, cell: CellId, problem: &str) -> XlsxError {
        let (symbol, sheet) = (self.document.graph.cell(cell).symbol, &self.addresses.sheet_names[self.sheet.index]);
        XlsxError::CustomError(format!("`{symbol}` (cell {}) on sheet {sheet} {problem}", cell.index()))
    }

    fn reference(&self, cell: CellId) -> Result<String, XlsxError> {
        self.addresses.reference(cell, Some(self.sheet.index)).ok_or_else(|| self.fault(cell, "has no place"))
    }

    /// The formula of a content, if it has one, and its value.
    fn resolve(&mut self, content: &Content) -> Result<(Option<String>, Value), XlsxError> {
        let graph = &self.document.graph;
        let value = |cell: &CellId| graph.value(*cell).clone();
        Ok(match content {
            Content::Text(text) | Content::Link(text, _) => (None, text.as_str().into()),
            Content::Rich(stretches) => {
                (None, stretches.0.iter().map(|(_, text)| &**text).collect::<String>().as_str().into())
            }
            Content::Formula(formula, value) => (Some(formula.to_string()), value.clone()),
            Content::Number(number) => (None, (*number).into()),
            Content::Definition(cell) => match graph.cell(*cell).definition {
                Definition::Literal(_) => (None, value(cell)),
                Definition::Formula(node) => {
                    let formula = self.writer.formula(node).ok_or_else(|| {
                        self.fault(*cell, "needs a cell that has no place, or a range whose cells do not lie together")
                    })?;
                    (Some(formula), value(cell))
                }
            },
            Content::ReadFrom(cell, source) => self.copy(*cell, self.addresses.spell(*source, Some(self.sheet.index))),
            Content::Si(cell) => self.copy(*cell, self.reference(*cell)?),
            Content::Shown(cell, quantity) => self.shown(*cell, *quantity)?,
            Content::Either(flag, [yes, no]) => self.choice(*flag, yes, no)?,
            Content::State(Some(flag), key) => self.choice(*flag, self.word(key), self.word("clear"))?,
            Content::State(None, key) => (None, self.word(key).into()),
            Content::AnyOther(flags) => {
                let homes = flags.iter().map(|flag| self.reference(*flag)).collect::<Result<Vec<_>, _>>()?;
                let [some, none] = ["other_warning", "no_other_warning"].map(|key| excel::quoted(self.word(key)));
                (Some(format!("IF({}>0,{some},{none})", homes.join("+") + "+0")), self.word("no_other_warning").into())
            }
        })
    }

    /// A cell read from `source`. Excel would read an empty text as zero.
    fn copy(&self, cell: CellId, source: String) -> (Option<String>, Value) {
        let value = self.document.graph.value(cell).clone();
        let is_empty = matches!(&value, Value::Text(text) if text.is_empty());
        (Some(if is_empty { format!("IF({source}=\"\",\"\",{source})") } else { source }), value)
    }

    /// One text while a flag holds, and another otherwise.
    fn choice(&self, flag: CellId, yes: &str, no: &str) -> Result<(Option<String>, Value), XlsxError> {
        let value = match self.document.graph.value(flag) {
            Value::Error => Value::Error,
            value => if value.is_true() { yes } else { no }.into(),
        };
        Ok((Some(format!("IF({},{},{})", self.reference(flag)?, excel::quoted(yes), excel::quoted(no))), value))
    }

    fn shown(&self, cell: CellId, quantity: Quantity) -> Result<(Option<String>, Value), XlsxError> {
        let (presentation, value) = (&self.document.presentation, self.document.graph.value(cell));
        if quantity == Quantity::Flag || matches!(value, Value::Flag(_)) {
            return self.choice(cell, presentation.language.yes_or_no(true), presentation.language.yes_or_no(false));
        }
        let (unit, home) = (presentation.unit_of(quantity), self.reference(cell)?);
        if unit.is_si() {
            return Ok(self.copy(cell, home));
        }
        let above_zero = match unit.origin {
            Origin::Offset(offset) => format!("({home}-{})", excel::number(offset)),
            Origin::Gauge => format!("({home}-{})", self.reference(self.document.atmosphere.cell)?),
            _ => home.clone(),
        };
        let formula =
            if unit.scale == 1.0 { above_zero } else { format!("{above_zero}/{}", excel::number(unit.scale)) };
        Ok(match value {
            Value::Number(number) => (Some(formula), presentation.express(*number, quantity).into()),
            Value::Text(_) => (Some(format!("IF(ISNUMBER({home}),{formula},{home}&\"\")")), value.clone()),
            _ => (Some(formula), value.clone()),
        })
    }

    fn item(
        &mut self,
        out: &mut Worksheet,
        item: &Item,
        formula: Option<String>,
        value: &Value,
        format: &Format,
    ) -> Result<(), XlsxError> {
        let (row, (column, last)) = (item.row, item.span);
        if last > column {
            out.merge_range(row, column, row, last, "", format)?;
        }
        match (&item.content, formula, value) {
            (_, Some(formula), _) => {
                out.write_formula_with_format(row, column, self.with_result(formula, value), format)?
            }
            (Content::Link(text, sheet), ..) => {
                let url = Url::new(format!("internal:'{}'!A1", self.addresses.sheet_names[*sheet]));
                // The text is written apart, since a link's own text is limited in length.
                out.write_url_with_format(row, column, url, format)?;
                out.write_string_with_format(row, column, text, format)?
            }
            (Content::Rich(stretches), ..) => return rich(out, item, stretches, format),
            (.., Value::Number(number)) => out.write_number_with_format(row, column, *number, format)?,
            (.., Value::Text(text)) => out.write_string_with_format(row, column, clipped(text), format)?,
            (.., Value::Flag(flag)) => out.write_boolean_with_format(row, column, *flag, format)?,
            (.., Value::Blank) => out.write_blank(row, column, format)?,
            _ => out.write_formula_with_format(row, column, Formula::new("NA()").set_result("#N/A"), format)?,
        };
        let caution = match item.content {
            Content::State(_, "accepted" | "agrees") => None,
            Content::State(_, key) => Some(key),
            Content::AnyOther(_) => Some("other_warning"),
            _ => None,
        };
        if let Some(key) = caution {
            let rule = ConditionalFormatCell::new()
                .set_rule(ConditionalFormatCellRule::EqualTo(self.word(key)))
                .set_format(Format::new().set_bold().set_font_color(CAUTION.0).set_background_color(CAUTION.1));
            out.add_conditional_format(row, column, row, last, &rule)?;
        }
        Ok(())
    }
}
