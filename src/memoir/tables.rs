//! Tables. The homes of a column lie one under another, so that a formula can read them as a range.

use super::{
    layout::{Content, LAST, Layout, Sheet, Span},
    styles::{self, Style},
};
use crate::{
    document::{Column, Table},
    formula::{CellId, Definition, Value},
    units::Quantity,
};

/// The least number of grid columns that a table prints in.
pub fn visible_width(table: &Table) -> u16 {
    table.columns.iter().filter(|column| !column.working).count() as u16
}

/// A column's cells, each with its row in the table.
fn filled(column: &Column) -> impl Iterator<Item = (u32, CellId)> {
    (0..).zip(&column.cells).filter_map(|(row, cell)| Some((row, (*cell)?)))
}

fn cells(column: &Column) -> Vec<CellId> {
    column.cells.iter().flatten().copied().collect()
}

impl Layout<'_> {
    pub fn catalogs(mut self) -> Sheet {
        let catalogs = &self.document.catalogs;
        self.sheet.last_printed = catalogs.iter().map(|table| table.columns.len() as u16).fold(LAST, u16::max);
        self.aside = (1, self.sheet.last_printed + 2);
        self.title_block(self.word("catalogs"));
        for table in catalogs {
            self.heading(table.title, Style::Section);
            let top = self.number_rows(table);
            for (place, column) in (1..).zip(&table.columns) {
                self.column_frame(top, (place, place), column, &self.si_unit(column.quantity));
                for (row, cell) in filled(column) {
                    self.row = top + 1 + row;
                    self.home((place, place), cell, Style::Value, "");
                }
            }
            self.row = top + 1 + table.rows as u32;
        }
        self.finish()
    }

    pub fn table(&mut self, table: &Table) {
        self.heading(table.title, Style::Heading);
        let top = self.number_rows(table);
        let mut spare = self.sheet.last_printed - visible_width(table);
        let (mut next, mut next_working) = (1, self.sheet.last_printed + 2);
        for column in &table.columns {
            if column.working {
                // An input is still typed in its own unit, beside its SI value.
                if filled(column).any(|(_, cell)| self.typed(cell).is_some_and(|(typed, _)| typed != cell)) {
                    self.shown_column(top, (next_working, next_working), column);
                    next_working += 1;
                }
            } else {
                let extra = self.extra_width(column).min(spare);
                spare -= extra;
                self.shown_column(top, (next, next + extra), column);
                next += extra + 1;
            }
            if column.working || filled(column).any(|(_, cell)| !self.has_home(cell)) {
                self.si_column(top, next_working, column);
                next_working += 1;
            }
        }
        self.row = top + 1 + table.rows as u32;
    }

    /// Numbers the rows in the narrow column, and returns the header's row.
    fn number_rows(&mut self, table: &Table) -> u32 {
        let top = self.row;
        self.header(&[((0, 0), "number")]);
        for number in 1..=table.rows {
            self.put((0, 0), Content::Number(number as f64), Style::Centred, "");
            self.row += 1;
        }
        top
    }

    /// The further grid columns that a column's texts could use.
    fn extra_width(&self, column: &Column) -> u16 {
        let lengths = filled(column).map(|(_, cell)| match self.document.graph.value(cell) {
            Value::Text(text) => text.chars().count(),
            _ => 0,
        });
        (lengths.max().unwrap_or(0) / styles::CHARACTERS).min(3) as u16
    }

    /// A column's title and its empty cells.
    fn column_frame(&mut self, top: u32, span: Span, column: &Column, unit: &str) {
        let unit = if unit.is_empty() { String::new() } else { format!("({unit})") };
        let parts: Vec<_> =
            [&*column.label, column.symbol, &unit].into_iter().filter(|part| !part.is_empty()).collect();
        self.row = top;
        self.text(span, parts.join("\n"), Style::Header);
        for cell in &column.cells {
            self.row += 1;
            if cell.is_none() {
                self.text(span, "", Style::Value);
            }
        }
    }

    /// A column as the engineer reads it: new inputs as typed, and the rest in the report unit.
    fn shown_column(&mut self, top: u32, span: Span, column: &Column) {
        let quantity = column.quantity;
        let entries: Vec<_> = filled(column).map(|(row, cell)| (row, cell, self.entry(cell))).collect();
        let report_unit = self.report_unit(quantity);
        let mut units = entries.iter().map(|(.., entry)| entry.as_ref().map_or(&report_unit, |(_, unit)| unit));
        let first = units.next().unwrap_or(&report_unit);
        let is_mixed = units.any(|unit| unit != first);
        self.column_frame(top, span, column, if is_mixed { "" } else { first });

        // The homes can stand here only if every one of them can.
        let is_si = quantity != Quantity::Flag && self.document.presentation.unit_of(quantity).is_si();
        let is_home = entries.iter().all(|(_, cell, entry)| entry.as_ref().map_or(is_si, |(typed, _)| typed == cell));
        let shared = self.format(&cells(column), quantity, true);
        for (row, cell, entry) in &entries {
            self.row = top + 1 + row;
            let own = self.quantity(*cell);
            let (format, unit) = match entry {
                Some((_, unit)) => (self.typed_format(quantity), unit),
                None if shared.is_empty() || own.is_date() => (self.format(&[*cell], own, true), &report_unit),
                None => (shared.clone(), &report_unit),
            };
            let format = if is_mixed { styles::followed_by(&format, unit) } else { format };
            match entry {
                // The home is in the SI column with its neighbours, and reads what is typed here.
                Some((typed, _)) if typed == cell && !is_home => {
                    if self.typed_at.contains_key(cell) {
                        self.put(span, Content::Si(*cell), Style::Value, &format);
                        continue;
                    }
                    self.typed_at.insert(*cell, self.here(span.0));
                    let style = self.document.graph.role(*cell).map_or(Style::Value, Style::of_role);
                    self.put(span, Content::Definition(*cell), style, &format);
                }
                Some((typed, _)) => self.home(span, *typed, Style::Value, &format),
                None if is_home && own != Quantity::Flag => self.home(span, *cell, Style::Value, &format),
                None => self.put(span, Content::Shown(*cell, quantity), Style::Value, &format),
            }
        }
    }

    /// The typed cell and unit of an input that has not appeared yet.
    fn entry(&self, cell: CellId) -> Option<(CellId, String)> {
        let is_literal = |typed| matches!(self.document.graph.cell(typed).definition, Definition::Literal(_));
        self.typed(cell).filter(|&(typed, _)| !self.has_home(cell) && is_literal(typed))
    }

    /// A column's SI values, outside the printed area.
    fn si_column(&mut self, top: u32, place: u16, column: &Column) {
        let span = (place, place);
        self.column_frame(top, span, column, &self.si_unit(column.quantity));
        let shared = self.format(&cells(column), column.quantity, false);
        for (row, cell) in filled(column) {
            self.row = top + 1 + row;
            let format = if shared.is_empty() { self.format(&[cell], column.quantity, false) } else { shared.clone() };
            if let Some(source) = self.typed_at.remove(&cell) {
                self.addresses.set(cell, self.here(place));
                self.put(span, Content::ReadFrom(cell, source), Style::Working, &format);
            } else {
                self.home(span, cell, Style::Working, &format);
            }
        }
    }
}
