//! Tables of results, filled a row at a time and in any order.

use super::{Sheet, Steps};
use crate::{
    document::{Block, Column, Table},
    formula::{Expr, Role, Value},
    units::Quantity,
};

/// More terms than this go in a table, since Excel limits the length and nesting of a formula.
const MOST_TERMS: usize = 20;

/// A table on a sheet.
#[derive(Clone, Copy)]
pub struct TableRef<'s, 'g> {
    sheet: &'s Sheet<'g>,
    block: usize,
}

/// A row of a table. Its results are the table's columns; its steps are working kept beside them.
#[derive(Clone, Copy)]
pub struct Row<'s, 'g>(TableRef<'s, 'g>, usize);

impl<'g> Sheet<'g> {
    /// Starts a table here. One without a key stays out of results.json, and one without rows out of everything.
    pub fn table(&self, key: &'static str, title: &str, rows: usize) -> TableRef<'_, 'g> {
        if rows == 0 {
            return TableRef { sheet: self, block: usize::MAX };
        }
        self.add(Block::Table(Table { key, title: self.text(title), rows, ..Table::default() }));
        TableRef { sheet: self, block: self.chapter.borrow().blocks.len() - 1 }
    }

    /// Starts a table that only the memoir shows.
    pub fn working_table(&self, key: &'static str, rows: usize) -> TableRef<'_, 'g> {
        let table = self.table(key, key, rows);
        table.edit(|table| table.memoir_only = true);
        table
    }

    /// Starts a table that only a spreadsheet needs, which the memoir keeps out of print.
    pub fn helper_table(&self, key: &'static str, rows: usize) -> TableRef<'_, 'g> {
        let table = self.working_table(key, rows);
        table.edit(|table| table.is_helper = true);
        table
    }

    /// Scattered values as one range, in a working table.
    pub fn gathered(&self, values: Vec<Expr<'g>>) -> Expr<'g> {
        let table = self.helper_table("gathered", values.len());
        for (position, value) in values.into_iter().enumerate() {
            table.row(position).result("term", "x_i", value.fitting_quantity(), value);
        }
        table.column("term")
    }

    /// The sum of any number of values; zero if there are none.
    pub fn total(&self, values: Vec<Expr<'g>>) -> Expr<'g> {
        if values.len() > MOST_TERMS {
            return self.gathered(values).sum();
        }
        values.into_iter().reduce(|sum, value| sum + value).unwrap_or(self.graph.number(0.0))
    }

    /// The greatest of any number of values; zero if there are none.
    pub fn greatest(&self, values: Vec<Expr<'g>>) -> Expr<'g> {
        if values.len() > MOST_TERMS {
            return self.gathered(values).largest();
        }
        values.into_iter().reduce(Expr::max).unwrap_or(self.graph.number(0.0))
    }

    /// The first table with this key: an input table, to add result columns to.
    pub fn input_table(&self, key: &str) -> TableRef<'_, 'g> {
        let is_it = |block: &Block| matches!(block, Block::Table(table) if table.key == key);
        TableRef { sheet: self, block: self.chapter.borrow().blocks.iter().position(is_it).unwrap_or(usize::MAX) }
    }
}

impl<'s, 'g> TableRef<'s, 'g> {
    fn edit<T: Default>(self, edit: impl FnOnce(&mut Table) -> T) -> T {
        match self.sheet.chapter.borrow_mut().blocks.get_mut(self.block) {
            Some(Block::Table(table)) => edit(table),
            _ => T::default(),
        }
    }

    pub fn row(self, row: usize) -> Row<'s, 'g> {
        Row(self, row)
    }

    /// A whole column as a range.
    pub fn column(self, key: &str) -> Expr<'g> {
        self.sheet.graph.range(self.cells(key))
    }

    /// What column `key` has in the first row whose column `by` holds `value`.
    pub fn beside(self, key: &str, by: &str, value: Expr<'g>) -> Expr<'g> {
        self.column(key).item(value.position_in(self.column(by)))
    }

    /// The cells of two full columns, row by row.
    pub fn pairs(self, x: &str, y: &str) -> Vec<(Expr<'g>, Expr<'g>)> {
        self.cells(x).into_iter().zip(self.cells(y)).collect()
    }

    /// Tells the report that steps nearby show how a row is calculated.
    pub fn skip_worked_row(self) {
        self.edit(|table| table.is_worked_nearby = true);
    }

    /// Has the report print these columns without working them, where they are plain sums.
    pub fn leave_unworked(self, keys: &[&'static str]) {
        self.edit(|table| table.bookkeeping.extend(keys));
    }

    /// Has the report print only these rows.
    pub fn print_only(self, rows: impl Iterator<Item = usize>) {
        let rows: std::collections::BTreeSet<_> = rows.collect();
        self.edit(|table| table.printed_rows = Some(rows.into_iter().collect()));
    }

    /// The filled cells of a column.
    pub fn cells(self, key: &str) -> Vec<Expr<'g>> {
        let cells: Vec<_> = self.edit(|table| {
            table
                .columns
                .iter()
                .filter(|column| column.key == key)
                .flat_map(|column| column.cells.iter().flatten().copied())
                .collect()
        });
        cells.into_iter().map(|cell| self.sheet.graph.at(cell)).collect()
    }
}

impl<'g> Row<'_, 'g> {
    /// Shows a cell that exists already.
    pub fn show(self, key: &'static str, value: Expr<'g>) -> Expr<'g> {
        self.put(key, value, false)
    }

    /// The cell that this row has in a column.
    pub fn find(self, key: &str) -> Option<Expr<'g>> {
        let cell = self.0.edit(|table| table.columns.iter().find(|column| column.key == key)?.cells[self.1]);
        cell.map(|cell| self.0.sheet.graph.at(cell))
    }

    /// The same, when it must have one.
    pub fn get(self, key: &str) -> Expr<'g> {
        self.find(key).unwrap_or_else(|| self.0.sheet.graph.not_available())
    }

    /// Shows a cell under a title of the engineer's own, in a column that results.json leaves out.
    pub fn under(self, title: &str, value: Expr<'g>) -> Expr<'g> {
        self.place("", Some(title), value, false)
    }

    /// Working that only a spreadsheet needs, such as a value to sort by. The report does not print it.
    pub fn bookkeeping(
        self,
        key: &'static str,
        symbol: &'static str,
        quantity: Quantity,
        formula: Expr<'g>,
    ) -> Expr<'g> {
        self.0.edit(|table| table.bookkeeping.extend((!table.bookkeeping.contains(&key)).then_some(key)));
        self.step(key, symbol, quantity, formula)
    }

    /// Repeats a cell in a cell of this row, so that the column can be a range.
    pub fn copy(self, key: &'static str, value: Expr<'g>) -> Expr<'g> {
        self.result(key, value.symbol(), value.quantity(), value)
    }

    /// A result of a search, which the memoir holds as a plain value.
    pub fn searched(self, key: &'static str, symbol: &'static str, quantity: Quantity, value: Value) -> Expr<'g> {
        self.put(key, self.0.sheet.graph.literal(symbol, quantity, value, Role::Fixed), false)
    }

    /// The same, kept as working.
    pub fn searched_working(
        self,
        key: &'static str,
        symbol: &'static str,
        quantity: Quantity,
        value: Value,
    ) -> Expr<'g> {
        self.put(key, self.0.sheet.graph.literal(symbol, quantity, value, Role::Fixed), true)
    }

    /// A value that is part of the method and not a formula, such as a candidate size.
    pub fn fixed(
        self,
        key: &'static str,
        symbol: &'static str,
        quantity: Quantity,
        value: impl Into<Value>,
    ) -> Expr<'g> {
        self.put(key, self.0.sheet.graph.literal(symbol, quantity, value.into(), Role::Data), false)
    }

    fn put(self, key: &'static str, value: Expr<'g>, working: bool) -> Expr<'g> {
        self.place(key, None, value, working)
    }

    fn place(self, key: &'static str, title: Option<&str>, value: Expr<'g>, working: bool) -> Expr<'g> {
        let (sheet, cell) = (self.0.sheet, value.cell());
        let (symbol, quantity) = (sheet.graph.graph().cell(cell).symbol, value.quantity());
        self.0.edit(|table| {
            let position = table
                .columns
                .iter()
                .position(|column| column.key == key && title.is_none_or(|title| column.label == title))
                .unwrap_or_else(|| {
                    table.columns.push(Column {
                        key,
                        label: title.unwrap_or_else(|| sheet.text(key)).into(),
                        symbol,
                        quantity,
                        working,
                        cells: vec![None; table.rows],
                    });
                    table.columns.len() - 1
                });
            table.columns[position].cells[self.1] = Some(cell);
        });
        value
    }
}

impl<'g> Steps<'g> for Row<'_, 'g> {
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.put(key, self.0.sheet.graph.define(symbol, quantity, formula), true)
    }

    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.show(key, self.0.sheet.graph.define(symbol, quantity, formula))
    }
}
