//! The copy of its data that a chart keeps, for viewers that do not calculate.
//!
//! rust_xlsxwriter would take it from cells of its own, at ten times the memory.

use std::fmt::Write;

use rust_xlsxwriter::utility::column_name_to_number;

use super::cells::push_escaped;
use crate::formula::Value;

/// Excel's limit on a text in a chart.
const LONGEST_TEXT: usize = 255;

/// The values that the charts of one sheet read, by their columns and rows.
pub struct Preview(Vec<((u16, u32), Value)>);

impl Preview {
    pub fn of(mut values: Vec<((u16, u32), Value)>) -> Self {
        values.sort_by_key(|(place, _)| *place);
        values.shrink_to_fit();
        Self(values)
    }

    /// A chart's XML with the values after each of its references.
    pub fn fill(&self, mut chart: &str) -> Option<String> {
        let mut xml = String::new();
        while let Some((before, rest)) = chart.split_once("Ref><c:f>") {
            let (before, _) = before.rsplit_once('<')?;
            let (formula, rest) = rest.split_once("</c:f>")?;
            let values = self.range(formula.rsplit_once('!')?.1)?;
            let has_text = values.iter().any(|value| matches!(value, Some(Value::Text(text)) if !text.is_empty()));
            let is_text =
                before.ends_with("<c:tx>") || has_text && !before.ends_with("<c:val>") && !before.ends_with("<c:yVal>");
            let (kind, format) = if is_text { ("str", "") } else { ("num", "<c:formatCode>General</c:formatCode>") };
            let count = values.len();
            write!(xml, "{before}<c:{kind}Ref><c:f>{formula}</c:f><c:{kind}Cache>{format}<c:ptCount val=\"{count}\"/>")
                .ok()?;
            values.into_iter().enumerate().for_each(|(position, value)| push_point(&mut xml, position, value, is_text));
            write!(xml, "</c:{kind}Cache></c:{kind}Ref>").ok()?;
            chart = rest.split_once("Ref>")?.1;
        }
        Some(xml + chart)
    }

    /// The values of `$B$2:$B$9`, or of one cell.
    fn range(&self, range: &str) -> Option<Vec<Option<&Value>>> {
        let place = |cell: &str| {
            let (column, row) = cell.strip_prefix('$')?.split_once('$')?;
            Some((column_name_to_number(column), row.parse::<u32>().ok()?.checked_sub(1)?))
        };
        let (first, last) = range.split_once(':').unwrap_or((range, range));
        let ((column, top), (_, bottom)) = (place(first)?, place(last)?);
        let value = |row| Some(&self.0[self.0.binary_search_by_key(&(column, row), |(place, _)| *place).ok()?].1);
        Some((top..=bottom).map(value).collect())
    }
}

/// Among numbers a text is zero, and anything else a gap.
fn push_point(xml: &mut String, position: usize, value: Option<&Value>, is_text: bool) {
    let text = match value {
        Some(Value::Number(number)) => number.to_string(),
        Some(Value::Text(text)) if is_text => text.chars().take(LONGEST_TEXT).collect(),
        Some(Value::Text(text)) if !text.is_empty() => "0".into(),
        _ if is_text => String::new(),
        _ => return,
    };
    xml.extend(["<c:pt idx=\"", itoa::Buffer::new().format(position), "\"><c:v>"]);
    push_escaped(xml, &text);
    *xml += "</c:v></c:pt>";
}

#[test]
fn a_chart_gets_its_names_and_figures() {
    let preview = Preview::of(vec![((1, 1), 2.5.into()), ((0, 0), "A & B".into()), ((1, 0), Value::Error)]);
    let chart = "<c:cat><c:numRef><c:f>'a!b'!$A$1</c:f></c:numRef></c:cat><c:val><c:numRef><c:f>S!$B$1:$B$2</c:f></c:numRef></c:val>";
    let filled = "<c:cat><c:strRef><c:f>'a!b'!$A$1</c:f><c:strCache><c:ptCount val=\"1\"/><c:pt idx=\"0\"><c:v>A &amp; B</c:v></c:pt>\
        </c:strCache></c:strRef></c:cat><c:val><c:numRef><c:f>S!$B$1:$B$2</c:f><c:numCache><c:formatCode>General</c:formatCode>\
        <c:ptCount val=\"2\"/><c:pt idx=\"1\"><c:v>2.5</c:v></c:pt></c:numCache></c:numRef></c:val>";
    assert_eq!(preview.fill(chart).unwrap(), filled);
}
