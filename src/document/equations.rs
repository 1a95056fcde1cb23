//! The equations of a chapter: what its cells are called, and which rows of a table show all of its formulas.

use std::collections::{HashMap, HashSet};

use super::{Block, Chapter, Column, Document, Table};
use crate::{
    formula::{CellId, Definition, NodeId, Notation, Value, math::Math},
    language::Language,
    units::Quantity,
};

/// A long table repeats itself, so only this many rows from its start, and its last, are searched for formulas.
const ROWS_SEARCHED: usize = 24;

/// The cells of one chapter.
pub struct Equations<'a> {
    document: &'a Document,
    /// What stands in a formula for a cell without a symbol.
    labels: HashMap<CellId, &'a str>,
    /// The table that works out each cell which is neither an input nor a step.
    owners: HashMap<CellId, &'a Table>,
}

/// A cell of a table that is worked out in its row.
#[derive(Clone, Copy)]
pub struct Worked<'a> {
    pub column: &'a Column,
    pub cell: CellId,
    pub node: NodeId,
}

/// The notation of a chapter, seen from a step or from a row of a table.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    equations: &'a Equations<'a>,
    row: Option<(&'a Table, usize)>,
}

impl<'a> Equations<'a> {
    pub fn of(document: &'a Document, chapter: &'a Chapter) -> Self {
        let steps = chapter.blocks.iter().filter_map(|block| match block {
            Block::Step(step) => Some((step.cell, step.label)),
            _ => None,
        });
        let mut labels: HashMap<_, _> =
            chapter.inputs.iter().map(|input| (input.cell, input.label)).chain(steps).collect();
        let alone: HashSet<CellId> = labels.keys().copied().collect();
        let mut owners = HashMap::new();
        for table in chapter.tables() {
            for column in &table.columns {
                if column.symbol.is_empty() {
                    for &cell in column.cells.iter().flatten() {
                        labels.entry(cell).or_insert(&column.label);
                    }
                }
                for cell in Self::searched(table).filter_map(|row| *column.cells.get(row)?) {
                    if !alone.contains(&cell) {
                        owners.entry(cell).or_insert(table);
                    }
                }
            }
        }
        Self { document, labels, owners }
    }

    /// The rows in which a table's formulas are looked for.
    pub fn searched(table: &Table) -> impl Iterator<Item = usize> + use<> {
        (0..table.rows.min(ROWS_SEARCHED)).chain((table.rows > ROWS_SEARCHED).then(|| table.rows - 1))
    }

    /// The notation of a step.
    pub fn scope(&self) -> Scope<'_> {
        Scope { equations: self, row: None }
    }

    /// The notation of a row, in which the cells of its neighbours carry an index.
    pub fn in_row<'s>(&'s self, table: &'s Table, row: usize) -> Scope<'s> {
        Scope { equations: self, row: Some((table, row)) }
    }

    /// What one of the searched rows works out, in the order of calculation.
    pub fn worked<'t>(&self, table: &'t Table, row: usize) -> Vec<Worked<'t>> {
        let worked = |column: &'t Column| {
            let cell = (*column.cells.get(row)?)?;
            let data = self.document.graph.cell(cell);
            let Definition::Formula(node) = data.definition else { return None };
            let is_own = data.typed.is_none() && std::ptr::eq(*self.owners.get(&cell)?, table);
            let is_carried = row > 0 && column_of(table, row - 1, cell).is_some();
            (is_own && !is_carried).then_some(Worked { column, cell, node })
        };
        let mut cells: Vec<_> = table.columns.iter().filter_map(worked).collect();
        cells.sort_by_key(|worked| worked.cell.index());
        cells.dedup_by_key(|worked| worked.cell);
        cells
    }
}

fn column_of(table: &Table, row: usize, cell: CellId) -> Option<&Column> {
    table.columns.iter().find(|column| column.cells.get(row) == Some(&Some(cell)))
}

impl Chapter {
    /// Its tables, in order.
    pub fn tables(&self) -> impl Iterator<Item = &Table> + Clone {
        self.blocks.iter().filter_map(|block| match block {
            Block::Table(table) => Some(table),
            _ => None,
        })
    }
}

impl Notation for Scope<'_> {
    fn language(&self) -> Language {
        self.equations.document.presentation.language
    }

    fn figure(&self, number: f64) -> String {
        self.equations.document.presentation.figure(number)
    }

    fn value(&self, value: &Value, quantity: Quantity) -> String {
        self.equations.document.presentation.value(value, quantity)
    }

    fn unit(&self, unit: &str) -> String {
        self.equations.document.presentation.unit(unit)
    }

    fn label(&self, cell: CellId) -> Option<&str> {
        self.equations.labels.get(&cell).copied()
    }

    fn neighbour(&self, cell: CellId) -> Option<Math> {
        let (table, row) = self.row?;
        let symbol = self.equations.document.graph.cell(cell).symbol;
        if symbol.is_empty() || column_of(table, row, cell).is_some() {
            return None;
        }
        let is_in = |row: Option<usize>| row.is_some_and(|row| column_of(table, row, cell).is_some());
        let index = if is_in(row.checked_sub(1)) { "i−1" } else { is_in(Some(row + 1)).then_some("i+1")? };
        Some(Math::Indexed(symbol, index))
    }
}
