//! The Excel memoir. Each cell of the graph is first given one home; then the formulas are written.

mod layout;

use rust_xlsxwriter::{
    Color, ConditionalFormatText, ConditionalFormatTextRule, DocProperties, ExcelDateTime, Format, FormatAlign,
    Formula, Workbook, Worksheet, XlsxError,
};

use crate::{
    document::{Document, Presentation},
    formula::{
        CellId, Definition, Role, Value,
        excel::{self, Addresses},
    },
    language::numbers::Digits,
    units::{Origin, Quantity},
};
use layout::{Item, Layout, WORKING};

/// The workbook's bytes, and where each cell went.
pub fn write(document: &Document) -> Result<(Vec<u8>, Addresses), String> {
    let layout = Layout::of(document);
    Ok((render(&layout).map_err(|error| error.to_string())?, layout.addresses))
}

fn render(layout: &Layout) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    let plain = Format::new().set_font_size(10).set_align(FormatAlign::VerticalCenter).set_text_wrap();
    let heading = plain.clone().set_bold().set_font_color(Color::White).set_background_color(Color::RGB(0x1F_3A_5F));
    let failed = ConditionalFormatText::new()
        .set_rule(ConditionalFormatTextRule::BeginsWith(layout.document.word("failed").into()))
        .set_format(Format::new().set_bold().set_font_color(Color::Red));
    for (index, page) in layout.pages.iter().enumerate() {
        let sheet = workbook.add_worksheet().set_name(&layout.addresses.sheet_names[index])?;
        sheet.set_landscape().set_print_fit_to_pages(1, 0).set_formula_result_default("");
        sheet.set_paper_size(if layout.document.project.letter_paper { 1 } else { 9 }).set_print_area(
            0,
            0,
            page.row,
            WORKING - 2,
        )?;
        sheet
            .set_column_width(0, 36)?
            .set_column_range_width(1, WORKING + 24, 15)?
            .group_columns(WORKING, WORKING + 24)?;
        sheet.add_conditional_format(0, 6, page.row, 6, &failed)?;
        let mut lines = std::collections::BTreeMap::new();
        for (row, column, item) in &page.items {
            if let Item::Text(text, span) | Item::Heading(text, span) = item {
                let format = if matches!(item, Item::Heading(..)) { &heading } else { &plain };
                let width = 15 * usize::from(*span) + if *column == 0 { 21 } else { 0 };
                let needed = lines.entry(*row).or_insert(1);
                *needed = text.chars().count().div_ceil(width).max(*needed);
                if *span > 1 {
                    sheet.merge_range(*row, *column, *row, column + span - 1, text, format)?;
                } else {
                    sheet.write_string_with_format(*row, *column, text, format)?;
                }
            } else {
                if let Item::Home(cell) | Item::Shown(cell) = item
                    && let Value::Text(text) = layout.document.graph.value(*cell)
                {
                    let needed = lines.entry(*row).or_insert(1);
                    *needed = text.chars().count().div_ceil(if *column == 0 { 34 } else { 13 }).max(*needed);
                }
                write_value(layout, sheet, index, (*row, *column), item, plain.clone())?;
            }
        }
        for (row, lines) in lines.into_iter().filter(|(_, lines)| *lines > 1) {
            sheet.set_row_height(row, (14 * lines).min(400) as f64)?;
        }
        for (row, chart) in &page.charts {
            sheet.insert_chart(*row, 0, chart)?;
        }
    }
    workbook.save_to_buffer()
}

fn write_value(
    layout: &Layout,
    sheet: &mut Worksheet,
    index: usize,
    (row, column): (u32, u16),
    item: &Item,
    format: Format,
) -> Result<(), XlsxError> {
    let (document, graph) = (layout.document, &layout.document.graph);
    let unplaced = || XlsxError::ParameterError(format!("a formula in row {} needs a cell that has no place", row + 1));
    let home = |cell| layout.addresses.reference(cell, Some(index)).ok_or_else(unplaced);
    let (cell, formula, value): (CellId, String, Value) = match *item {
        Item::Home(cell) => match graph.cell(cell).definition {
            Definition::Formula(node) => (
                cell,
                excel::formula(graph, &layout.addresses, index, node).ok_or_else(unplaced)?,
                graph.value(cell).clone(),
            ),
            Definition::Literal(role) => {
                let fill = match role {
                    Role::Given => 0xFF_F2_CC,
                    Role::Assumed => 0xDD_EB_F7,
                    Role::Structural => 0xED_ED_ED,
                    Role::Data => 0xFF_FF_FF,
                };
                let format = format.set_background_color(Color::RGB(fill));
                return match graph.value(cell) {
                    Value::Text(text) => sheet.write_string_with_format(row, column, &**text, &format),
                    value => {
                        let code = if graph.cell(cell).quantity.is_date() { "yyyy-mm-dd" } else { "General" };
                        sheet.write_number_with_format(
                            row,
                            column,
                            value.number().unwrap_or(0.0),
                            &format.set_num_format(code),
                        )
                    }
                }
                .map(drop);
            }
        },
        Item::Either(cell, yes, no) => {
            let formula = format!("IF({},{},{})", home(cell)?, excel::quoted(yes), excel::quoted(no));
            (cell, formula, if graph.value(cell).is_true() { yes } else { no }.into())
        }
        Item::Shown(cell) => {
            let quantity = graph.cell(cell).quantity;
            let unit = document.presentation.unit_of(quantity);
            let above_zero = match unit.origin {
                Origin::Gauge => format!("({}-{})", home(cell)?, home(document.atmosphere.cell)?),
                Origin::Offset(offset) => format!("({}-{offset})", home(cell)?),
                _ => home(cell)?,
            };
            let formula =
                if unit.scale == 1.0 { above_zero } else { format!("{above_zero}/{}", excel::number(unit.scale)) };
            (
                cell,
                formula,
                if quantity.is_numeric() { document.shown_number(cell).into() } else { graph.value(cell).clone() },
            )
        }
        Item::Text(..) | Item::Heading(..) => return Ok(()),
    };
    let (result, code) = match (&value, graph.cell(cell).quantity) {
        (Value::Number(number), Quantity::Date | Quantity::Month) => (number.to_string(), "yyyy-mm-dd".into()),
        (Value::Number(number), quantity) => (
            excel::number(*number),
            match Presentation::digits(&[*number], quantity) {
                Some(Digits::Decimals(decimals)) if decimals > 0 => format!("#,##0.{}", "0".repeat(decimals)),
                Some(_) if number.abs() >= 1e3 => "#,##0".into(),
                Some(_) => "General".into(),
                None => "0.000E+00".into(),
            },
        ),
        (Value::Flag(flag), _) => (flag.to_string().to_uppercase(), "General".into()),
        (value, _) => (value.text().as_deref().unwrap_or("#N/A").into(), "General".into()),
    };
    sheet
        .write_formula_with_format(row, column, Formula::new(formula).set_result(result), &format.set_num_format(code))
        .map(drop)
}
