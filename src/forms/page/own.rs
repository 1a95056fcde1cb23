//! The rows of a sheet of the engineer's own formulas.
//!
//! A sample gives them as `rows`. One text is a heading, or a paragraph if it ends in a stop. In a formula, `{v}` is
//! the cell of the row with that symbol, and `#` the row's own number, which `#-2` shifts.

use rust_xlsxwriter::{FormatAlign, XlsxError};
use toml::Value;

use super::{Look, NOTE, Page, VALUE};

const BLANK_ROWS: usize = 20;

impl Page<'_> {
    pub(super) fn own_rows(&mut self) -> Result<(), XlsxError> {
        self.group("own_rows")?;
        self.unread((0, self.last()), self.label("help_own_rows"), &Look::help(FormatAlign::Left))?;
        self.next_row()?;
        let blank = vec![Value::Array(vec!["".into(); 4]); BLANK_ROWS];
        let rows: Vec<_> = self
            .sheet
            .data
            .get("rows")
            .and_then(Value::as_array)
            .unwrap_or(&blank)
            .iter()
            .filter_map(Value::as_array)
            .collect();
        let named = (self.row + 1..)
            .zip(&rows)
            .filter_map(|(number, row)| Some((format!("{{{}}}", row.get(1)?.as_str()?), format!("$C${number}"))));
        let named: Vec<_> = named.collect();
        for row in rows {
            match &row[..] {
                [Value::String(text)] if text.ends_with('.') => {
                    self.text((0, self.last()), text, &Look::label(false))?
                }
                [Value::String(text)] => self.text((0, self.last()), text, &Look::band())?,
                cells => {
                    (0..).zip(cells).try_for_each(|(column, cell)| self.own_cell(column, cells.len(), cell, &named))?
                }
            }
            self.next_row()?;
        }
        Ok(())
    }

    fn own_cell(
        &mut self,
        column: u16,
        count: usize,
        cell: &Value,
        named: &[(String, String)],
    ) -> Result<(), XlsxError> {
        let align = if column == 0 { FormatAlign::Left } else { FormatAlign::Center };
        let look = if column == VALUE || !cell.is_str() { Look::entry(false, align) } else { Look::label(false) };
        match cell {
            Value::String(text) if text.starts_with('=') => {
                let formula =
                    named.iter().fold(text.clone(), |formula, (name, address)| formula.replace(name, address));
                let numbered = |formula: String, shift: u32| {
                    formula.replace(&format!("#-{shift}"), &(self.row + 1).saturating_sub(shift).to_string())
                };
                let formula = (1..10).fold(formula, numbered).replace('#', &(self.row + 1).to_string());
                self.out.write_formula_with_format(self.row, column, &*formula, &look.format).map(drop)
            }
            Value::String(text) if column == NOTE.0 && count == 5 => self.text((column, self.last()), text, &look),
            Value::String(text) => self.text((column, column), text, &look),
            number => {
                let number = number.as_float().or(number.as_integer().map(|whole| whole as f64)).unwrap_or_default();
                self.out.write_number_with_format(self.row, column, number, &look.format).map(drop)
            }
        }
    }
}
