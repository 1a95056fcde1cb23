//! The equations of a chapter: what its cells are called, and which rows of a table show all of its formulas.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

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
    labels: FxHashMap<CellId, &'a str>,
    /// The table that works out each cell which is neither an input nor a step.
    owners: FxHashMap<CellId, &'a Table>,
    /// The row of each such cell that has a symbol, and the rows of its table if they are several.
    places: OnceCell<FxHashMap<CellId, (usize, usize)>>,
    chapter: &'a Chapter,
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
    is_numbered: bool,
}

impl<'a> Equations<'a> {
    pub fn of(document: &'a Document, chapter: &'a Chapter) -> Self {
        let steps = chapter.blocks.iter().filter_map(|block| match block {
            Block::Step(step) => Some((step.cell, step.label)),
            _ => None,
        });
        let mut labels: FxHashMap<_, _> =
            chapter.inputs.iter().map(|input| (input.cell, input.label)).chain(steps).collect();
        let alone: FxHashSet<CellId> = labels.keys().copied().collect();
        let mut owners = FxHashMap::default();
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
        labels.extend(&chapter.own.names);
        Self { document, labels, owners, places: OnceCell::new(), chapter }
    }

    fn place(&self, cell: CellId) -> Option<(usize, usize)> {
        let places = self.places.get_or_init(|| {
            let mut places = FxHashMap::default();
            for table in
                self.chapter.tables().filter(|table| table.rows > 1 && !table.memoir_only && !table.is_iteration())
            {
                for column in table.columns.iter().filter(|column| !column.symbol.is_empty()) {
                    for (row, cell) in column.cells.iter().enumerate().filter_map(|(row, cell)| Some((row, (*cell)?))) {
                        places.entry(cell).or_insert((row, table.rows));
                    }
                }
            }
            places.retain(|cell, _| !self.labels.contains_key(cell));
            places
        });
        places.get(&cell).copied()
    }

    /// The rows in which a table's formulas are looked for.
    pub fn searched(table: &Table) -> impl Iterator<Item = usize> + use<> {
        (0..table.rows.min(ROWS_SEARCHED)).chain((table.rows > ROWS_SEARCHED).then(|| table.rows - 1))
    }

    /// The notation of a step.
    pub fn scope(&self) -> Scope<'_> {
        Scope { equations: self, row: None, is_numbered: false }
    }

    /// The notation of a row, in which the cells of its neighbours carry an index.
    pub fn in_row<'s>(&'s self, table: &'s Table, row: usize) -> Scope<'s> {
        Scope { equations: self, row: Some((table, row)), is_numbered: false }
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

impl Table {
    /// Whether its rows are the passes of a solver.
    pub fn is_iteration(&self) -> bool {
        self.key.ends_with("passes")
            || self.key == "bisection"
            || self.columns.first().is_some_and(|column| column.key == "pass")
    }
}

impl Scope<'_> {
    /// The same for one step alone, in which a cell of any other row carries that row's number.
    pub fn numbered(self) -> Self {
        Self { is_numbered: true, ..self }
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

    fn finer(&self, value: &Value, quantity: Quantity, more: usize) -> String {
        self.equations.document.presentation.finer(value, quantity, more)
    }

    fn is_edited(&self) -> bool {
        self.equations.chapter.own.origins.is_empty()
    }

    fn unit(&self, unit: &str) -> String {
        self.equations.document.presentation.unit(unit)
    }

    fn label(&self, cell: CellId) -> Option<&str> {
        self.equations.labels.get(&cell).copied()
    }

    fn neighbour(&self, cell: CellId) -> Option<Math> {
        let symbol = self.equations.document.graph.cell(cell).symbol;
        let is_in = |shift: isize| {
            self.row.and_then(|(table, row)| column_of(table, row.checked_add_signed(shift)?, cell)).is_some()
        };
        let index = match [0, -1, 1].map(is_in) {
            [true, ..] => return None,
            [_, true, _] => "i−1".into(),
            [.., true] => "i+1".into(),
            _ if self.is_numbered => {
                let (row, rows) = self.equations.place(cell)?;
                // A table of results runs row for row with its table of inputs.
                let is_abreast = self.row.is_some_and(|(own, at)| (at, own.rows) == (row, rows));
                (!is_abreast).then(|| (row + 1).to_string())?
            }
            _ => return None,
        };
        (!symbol.is_empty()).then_some(Math::Indexed(symbol, index))
    }
}
