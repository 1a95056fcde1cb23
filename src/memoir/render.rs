//! The second pass: a laid-out sheet as cells, formulas and printed pages.

use rust_xlsxwriter::{
    ConditionalFormatCell, ConditionalFormatCellRule, Format, FormatScript, Formula, Url, Worksheet, XlsxError,
};

use super::{
    TEXTS,
    layout::{Content, Item, Sheet},
    styles::{self, Style},
};
use crate::{
    document::Document,
    formula::{
        CellId, Definition, Value,
        excel::{self, Addresses},
        math::split_symbol,
    },
    units::{Origin, Quantity},
};

/// Excel's limits on a row's height, in points, and on a sheet's page breaks.
const TALLEST_ROW: f64 = 409.0;
const MOST_BREAKS: usize = 1023;
const POINTS_PER_PIXEL: f64 = 0.75;

/// Writes one sheet.
pub fn sheet(document: &Document, addresses: &Addresses, sheet: &Sheet, out: &mut Worksheet) -> Result<(), XlsxError> {
    let renderer = Renderer { document, addresses, sheet };
    out.set_name(&addresses.sheet_names[sheet.index])?;
    out.set_screen_gridlines(false).set_formula_result_default("");
    let mut heights = vec![f64::from(styles::ROW_PIXELS) * POINTS_PER_PIXEL; sheet.rows as usize];
    let mut last_column = sheet.last_printed;
    for item in &sheet.items {
        let (formula, value) = renderer.resolve(&item.content)?;
        // A table's working shares its header row; other working never stretches the printed rows.
        let counts = item.span.0 <= sheet.last_printed || item.style == Style::Header;
        if let (Value::Text(text), Some(height), true) = (&value, heights.get_mut(item.row as usize), counts) {
            *height = height.max(text_height(text, item));
        }
        last_column = last_column.max(item.span.1);
        renderer.item(out, item, formula, &value)?;
    }
    for (row, height) in (0..).zip(&heights) {
        out.set_row_height(row, *height)?;
    }
    out.set_column_width_pixels(0, styles::NARROW_PIXELS)?;
    for column in 1..=last_column {
        out.set_column_width_pixels(column, styles::COLUMN_PIXELS)?;
    }
    if last_column >= sheet.last_printed + 2 {
        out.group_columns(sheet.last_printed + 2, last_column)?;
    }
    for (row, chart) in &sheet.charts {
        out.insert_chart(*row, 1, chart)?;
    }
    renderer.pages(out, &heights)
}

/// An estimate of the height, in points, of a text that wraps between words.
fn text_height(text: &str, item: &Item) -> f64 {
    let size = item.style.font_size();
    let columns = (item.span.0..=item.span.1).map(|column| if column == 0 { 5 } else { styles::CHARACTERS });
    let width = ((columns.sum::<usize>() as f64 * 9.0 / size) as usize).max(1);
    let mut lines = 0;
    for line in text.lines() {
        let mut used = 0;
        lines += 1;
        for word in line.split(' ') {
            let length = word.chars().count();
            if used > 0 && used + length > width {
                (lines, used) = (lines + 1, 0);
            }
            let overflow = length.saturating_sub(1) / width;
            lines += overflow;
            used += length - overflow * width + 1;
        }
    }
    let padding = if item.style == Style::Title { 12.0 } else { 3.5 };
    (lines as f64 * size * 1.35 + padding).min(TALLEST_ROW)
}

/// A value as a formula's stored result.
fn stored(value: &Value) -> String {
    match value {
        Value::Number(number) => excel::number(*number),
        Value::Text(text) => text.to_string(),
        Value::Flag(flag) => if *flag { "TRUE" } else { "FALSE" }.into(),
        Value::Array | Value::Error => "#N/A".into(),
    }
}

struct Renderer<'a> {
    document: &'a Document,
    addresses: &'a Addresses,
    sheet: &'a Sheet,
}

impl Renderer<'_> {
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
    fn resolve(&self, content: &Content) -> Result<(Option<String>, Value), XlsxError> {
        let graph = &self.document.graph;
        let value = |cell: &CellId| graph.value(*cell).clone();
        Ok(match content {
            Content::Text(text) | Content::Link(text, _) => (None, text.as_str().into()),
            Content::Symbol(symbol) => (None, (*symbol).into()),
            Content::Number(number) => (None, (*number).into()),
            Content::Definition(cell) => match graph.cell(*cell).definition {
                Definition::Literal(_) => (None, value(cell)),
                Definition::Formula(node) => {
                    let formula = excel::formula(graph, self.addresses, self.sheet.index, node).ok_or_else(|| {
                        self.fault(*cell, "needs a cell that has no place, or a range whose cells do not lie together")
                    })?;
                    (Some(formula), value(cell))
                }
            },
            Content::ReadFrom(cell, source) => self.copy(*cell, self.addresses.spell(*source, Some(self.sheet.index))),
            Content::Si(cell) => self.copy(*cell, self.reference(*cell)?),
            Content::Shown(cell, quantity) => self.shown(*cell, *quantity)?,
            Content::Verdict(flags) => self.choice(flags, self.word("pass"), self.word("fail"))?,
            Content::State(flag) => self.choice(&[*flag], self.word("applies"), self.word("clear"))?,
            Content::Gated { value: cell, flag, when } => {
                let (test, home) = (self.reference(*flag)?, self.reference(*cell)?);
                let formula = if *when { format!("IF({test},{home},0)") } else { format!("IF({test},0,{home})") };
                (Some(formula), if graph.value(*flag).is_true() == *when { value(cell) } else { 0.0.into() })
            }
        })
    }

    /// A cell read from `source`. Excel would read an empty text as zero.
    fn copy(&self, cell: CellId, source: String) -> (Option<String>, Value) {
        let value = self.document.graph.value(cell).clone();
        let is_empty = matches!(&value, Value::Text(text) if text.is_empty());
        (Some(if is_empty { format!("IF({source}=\"\",\"\",{source})") } else { source }), value)
    }

    /// One text while all the flags hold, and another otherwise.
    fn choice(&self, flags: &[CellId], yes: &str, no: &str) -> Result<(Option<String>, Value), XlsxError> {
        let homes = flags.iter().map(|flag| self.reference(*flag)).collect::<Result<Vec<_>, _>>()?.join(",");
        let test = if flags.len() == 1 { homes } else { format!("AND({homes})") };
        let mut values = flags.iter().map(|flag| self.document.graph.value(*flag));
        let value = if values.clone().any(|value| *value == Value::Error) {
            Value::Error
        } else {
            if values.all(Value::is_true) { yes } else { no }.into()
        };
        Ok((Some(format!("IF({test},{},{})", excel::quoted(yes), excel::quoted(no))), value))
    }

    fn shown(&self, cell: CellId, quantity: Quantity) -> Result<(Option<String>, Value), XlsxError> {
        let (presentation, value) = (&self.document.presentation, self.document.graph.value(cell));
        if quantity == Quantity::Flag || matches!(value, Value::Flag(_)) {
            return self.choice(&[cell], presentation.language.yes_or_no(true), presentation.language.yes_or_no(false));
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

    fn item(&self, out: &mut Worksheet, item: &Item, formula: Option<String>, value: &Value) -> Result<(), XlsxError> {
        let (row, (column, last)) = (item.row, item.span);
        let mut format = item.style.format(matches!(value, Value::Text(_)));
        if !item.number_format.is_empty() {
            format = format.set_num_format(&item.number_format);
        }
        if last > column {
            out.merge_range(row, column, row, last, "", &format)?;
        }
        match (&item.content, formula, value) {
            (_, Some(formula), _) => {
                out.write_formula_with_format(row, column, Formula::new(formula).set_result(stored(value)), &format)?
            }
            (Content::Link(text, sheet), ..) => {
                let url = Url::new(format!("internal:'{}'!A1", self.addresses.sheet_names[*sheet]));
                // The text is written apart, since a link's own text is limited in length.
                out.write_url_with_format(row, column, url, &format)?;
                out.write_string_with_format(row, column, text, &format)?
            }
            (Content::Symbol(symbol), ..) => match split_symbol(symbol) {
                ("", _) | (_, "") => out.write_string_with_format(row, column, *symbol, &format.set_italic())?,
                (base, subscript) => {
                    let (slanted, lowered) =
                        (styles::font().set_italic(), styles::font().set_font_script(FormatScript::Subscript));
                    out.write_rich_string_with_format(row, column, &[(&slanted, base), (&lowered, subscript)], &format)?
                }
            },
            (.., Value::Number(number)) => out.write_number_with_format(row, column, *number, &format)?,
            (.., Value::Text(text)) => out.write_string_with_format(row, column, &**text, &format)?,
            (.., Value::Flag(flag)) => out.write_boolean_with_format(row, column, *flag, &format)?,
            _ => out.write_formula_with_format(row, column, Formula::new("NA()").set_result("#N/A"), &format)?,
        };
        let signals: &[(&str, u32, u32)] = match item.content {
            Content::Verdict(_) => &[("pass", 0x1E6B34, 0xD9F0DD), ("fail", 0x9C0006, 0xFFC7CE)],
            Content::State(_) => &[("applies", 0x7F4F00, 0xFFE08A)],
            _ => &[],
        };
        for &(key, ink, fill) in signals {
            let rule = ConditionalFormatCell::new()
                .set_rule(ConditionalFormatCellRule::EqualTo(self.word(key)))
                .set_format(Format::new().set_bold().set_font_color(ink).set_background_color(fill));
            out.add_conditional_format(row, column, row, last, &rule)?;
        }
        Ok(())
    }

    /// Sets up the printed page, and breaks pages so that no chart is cut and no heading is left behind.
    fn pages(&self, out: &mut Worksheet, heights: &[f64]) -> Result<(), XlsxError> {
        let (sheet, project) = (self.sheet, &self.document.project);
        let (paper, paper_width, paper_height) =
            if project.letter_paper { (1, 792.0, 612.0) } else { (9, 842.0, 595.0) };
        out.set_landscape().set_paper_size(paper).set_print_fit_to_pages(1, 0).set_print_center_horizontally(true);
        out.set_margins(0.5, 0.5, 0.5, 0.65, 0.3, 0.3);
        out.set_print_area(0, 0, sheet.rows.saturating_sub(1), sheet.last_printed)?;
        out.set_footer(format!("&L&8{}&C&8&A&R&8{}", self.word("memoir"), self.word("page")));

        let pixels = styles::NARROW_PIXELS + u32::from(sheet.last_printed) * styles::COLUMN_PIXELS;
        let scale = ((paper_width - 72.0) / (f64::from(pixels) * POINTS_PER_PIXEL)).min(1.0);
        // Printers differ a little from the screen, so a page is never filled to the edge.
        let room = 0.94 * (paper_height - 83.0) / scale;
        let mut needs = heights.to_vec();
        for &(first, rows) in &sheet.together {
            let run: f64 = heights.iter().skip(first as usize).take(rows as usize).sum();
            if let Some(need) = needs.get_mut(first as usize) {
                *need = need.max(run);
            }
        }
        let (mut breaks, mut used) = (Vec::new(), 0.0);
        for (row, (height, need)) in (0..).zip(heights.iter().zip(needs)) {
            if used > 0.0 && (used + need > room || sheet.breaks.contains(&row)) {
                breaks.push(row);
                used = 0.0;
            }
            used += height;
        }
        breaks.truncate(MOST_BREAKS);
        out.set_page_breaks(&breaks)?;
        Ok(())
    }
}
