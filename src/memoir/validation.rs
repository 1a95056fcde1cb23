//! What Excel lets the engineer type over an input, from the field's declaration.

use rust_xlsxwriter::{
    DataValidation, DataValidationRule, Formula, Worksheet, XlsxError, utility::row_col_to_cell_absolute,
};

use super::TEXTS;
use crate::{
    document::{Allowed, Document, is_above_zero},
    formula::{
        CellId, Notation, Role, Value,
        excel::{self, Addresses},
    },
    units::Unit,
};

/// Inputs that lie one under another, and were typed in one way.
pub struct Run {
    pub rows: (u32, u32),
    pub column: u16,
    /// The first of them.
    pub cell: CellId,
    pub allowed: Allowed,
}

/// Whether its numbers are percentages. Excel stores `90%` as 0.9, which here would be 0.9 %.
pub fn is_percent(unit: &Unit) -> bool {
    &*unit.text == "%"
}

impl Run {
    pub fn write(&self, document: &Document, addresses: &Addresses, out: &mut Worksheet) -> Result<(), XlsxError> {
        let (graph, language) = (&document.graph, document.presentation.language);
        let Some(typed) = &graph.cell(self.cell).typed else { return Ok(()) };
        let say = |key| TEXTS.get(language, key).to_string();
        let (rule, message) = match (graph.value(typed.cell), self.allowed.range, self.allowed.names) {
            _ if self.allowed.is_free => return Ok(()),
            (Value::Number(_), Some(range), _) => self.numbers(document, range, typed.unit.as_ref()),
            (.., Some(ends)) => {
                let [Some(first), Some(last)] = ends.map(|cell| addresses.get(cell)) else { return Ok(()) };
                let [from, to] = [first, last].map(|end| row_col_to_cell_absolute(end.row, end.column));
                let names = Formula::new(format!("'{}'!{from}:{to}", addresses.sheet_names[first.sheet]));
                (DataValidation::new().allow_list_formula(names), say("choose_from_list"))
            }
            _ if self.allowed.words.is_empty() => {
                (DataValidation::new().allow_custom("FALSE".into()), say("structural_help"))
            }
            _ => (DataValidation::new().allow_list_strings(&self.allowed.words)?, say("choose_from_list")),
        };
        let mut rule = rule.ignore_blank(false).set_error_message(message)?;
        if graph.role(self.cell) == Some(Role::Structural) {
            rule = rule.set_input_message(say("structural_help"))?;
        }
        out.add_data_validation(self.rows.0, self.column, self.rows.1, self.column, &rule).map(drop)
    }

    /// The rule for a number, with its range in the unit that it was typed in, and the message that states it.
    fn numbers(&self, document: &Document, range: (f64, f64), unit: Option<&Unit>) -> (DataValidation, String) {
        let presentation = &document.presentation;
        let express = |end: f64| {
            let end = unit.map_or(end, |unit| unit.express(end, presentation.atmosphere));
            format!("{end:.12e}").parse().unwrap_or(end)
        };
        let (least, most): (f64, f64) =
            if unit.is_none_or(Unit::is_linear) { (express(range.0), express(range.1)) } else { (-1e15, 1e15) };
        let is_open = |end: f64| end.abs() >= 1e15;
        let key = match (is_open(range.0) || is_open(least), is_open(range.1) || is_open(most)) {
            _ if document.graph.cell(self.cell).quantity.is_date() => "type_date",
            (true, _) => "type_number",
            (_, true) if is_above_zero(range.0) => "type_above",
            (_, true) => "type_from",
            _ => "type_between",
        };
        let [low, high] = [least, most].map(|end| presentation.figure(if end.abs() < 1e-15 { 0.0 } else { end }));
        let message = TEXTS.with(presentation.language, key, &[("least", &low), ("most", &high)]);
        let whole = |end: f64| end.clamp(-2e9, 2e9) as i32;
        let rule = DataValidation::new();
        if unit.is_some_and(is_percent) {
            let message = format!("{message} {}", TEXTS.get(presentation.language, "type_percent"));
            if least > 0.0 {
                return (rule.allow_decimal_number(DataValidationRule::Between(least.max(1.000_001), most)), message);
            }
            let cell = rust_xlsxwriter::utility::row_col_to_cell(self.rows.0, self.column);
            let [least, most] = [least, most].map(excel::number);
            let test = format!("AND(ISNUMBER({cell}),{cell}>={least},{cell}<={most},OR({cell}=0,ABS({cell})>1))");
            (rule.allow_custom(Formula::new(test)), message)
        } else if self.allowed.is_whole {
            (rule.allow_whole_number(DataValidationRule::Between(whole(least.ceil()), whole(most))), message)
        } else {
            (rule.allow_decimal_number(DataValidationRule::Between(least, most)), message)
        }
    }
}
