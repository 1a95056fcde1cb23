//! What a calculation writes on: its steps, checks and warnings.

use std::cell::RefCell;

use super::inputs::Inputs;
use crate::{
    catalog::{self, Catalog},
    document::{Block, Chapter, Check, Column, Step, Table, Warning},
    formula::{Builder, Expr, Operand, Relation, Role, Value},
    input::{self, Form, Place},
    language::Language,
    units::{GRAVITY, Quantity},
};

/// Why a calculation stopped: a cell of its sheet and a message.
pub type Stop = (Place, String);
/// The result of a part of a calculation that can find its data impossible.
pub type Outcome<T> = Result<T, Stop>;

/// Where named values go: a sheet, or a row of one of its tables.
pub trait Steps<'g> {
    /// A value on the way to a result.
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g>;
    /// A value that results.json holds under `key` for good.
    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g>;
}

/// One calculation in progress.
pub struct Sheet<'g> {
    pub graph: &'g Builder,
    pub language: Language,
    pub form: &'static Form,
    pub inputs: Inputs<'g>,
    pub chapter: RefCell<Chapter>,
    pub catalogs: &'g RefCell<Vec<Table>>,
}

impl<'g> Steps<'g> for Sheet<'g> {
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.write(None, key, self.graph.define(symbol, quantity, formula))
    }

    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.write(Some(key), key, self.graph.define(symbol, quantity, formula))
    }
}

impl<'g> Sheet<'g> {
    fn write(&self, key: Option<&'static str>, label: &str, value: Expr<'g>) -> Expr<'g> {
        self.add(Block::Step(Step { key, ..self.line(label, value) }));
        value
    }

    pub fn text(&self, key: &str) -> &'static str {
        self.form.label(self.language, key)
    }

    /// A labelled cell, for a datasheet or a summary.
    pub fn line(&self, label: &str, value: Expr) -> Step {
        Step { key: None, label: self.text(label), cell: value.cell() }
    }

    pub fn add(&self, block: Block) {
        self.chapter.borrow_mut().blocks.push(block);
    }

    pub fn section(&self, key: &str) {
        self.add(Block::Heading(self.text(key)));
    }

    pub fn cite(&self, key: &str) {
        self.chapter.borrow_mut().references.push(self.text(key));
    }

    /// Names the results that a summary shows.
    pub fn highlight(&self, keys: &[&str]) {
        let chapter = &mut *self.chapter.borrow_mut();
        chapter.highlights.extend(keys.iter().filter_map(|key| chapter_result(&chapter.blocks, key)).cloned());
    }

    pub fn gravity(&self) -> Expr<'g> {
        self.graph.constant("g", Quantity::Acceleration, GRAVITY)
    }

    /// A design check of a cell against a limit. Its label is the text `check_` + `key`.
    pub fn check(&self, key: &'static str, value: Expr<'g>, relation: Relation, limit: impl Operand<'g>) {
        let limit = self.graph.define("", value.quantity(), limit);
        let passed = self.graph.define("", Quantity::Flag, value.is(relation, limit)).cell();
        let label = self.text(&format!("check_{key}"));
        self.chapter.borrow_mut().checks.push(Check {
            key,
            label,
            value: value.cell(),
            relation,
            limit: limit.cell(),
            passed,
        });
    }

    pub fn warn_if(&self, condition: Expr<'g>, key: &str) {
        let active = self.graph.define("", Quantity::Flag, condition).cell();
        self.chapter.borrow_mut().warnings.push(Warning { text: self.text(key), active });
    }

    /// Stops the calculation with a message about a cell.
    pub fn stop<T>(&self, place: Place, key: &str, found: &str) -> Outcome<T> {
        Err((place, self.form.texts.with(self.language, key, &[("found", found)])))
    }

    /// Stops at the first result that has no value.
    pub fn ensure_values(&self) -> Outcome<()> {
        let (chapter, graph) = (self.chapter.borrow(), self.graph.graph());
        let is_error = |cell| *graph.value(cell) == Value::Error;
        let failed = chapter.blocks.iter().find_map(|block| match block {
            Block::Step(step) => is_error(step.cell).then_some(step.label),
            Block::Table(table) => table
                .columns
                .iter()
                .find(|column| column.cells.iter().flatten().any(|cell| is_error(*cell)))
                .map(|column| column.label),
            _ => None,
        });
        failed.map_or(Ok(()), |label| {
            Err((self.inputs.place(""), input::TEXTS.with(self.language, "no_value", &[("label", label)])))
        })
    }

    /// Adjacent columns of a catalogue as a grid of pure numbers. Names, if it has them, are column 0.
    pub fn catalog(&self, catalog: &'static Catalog, columns: std::ops::Range<usize>) -> Expr<'g> {
        catalog_grid(self.graph, self.language, self.catalogs, catalog, columns)
    }
}

/// The result with this key among a chapter's blocks.
pub fn chapter_result<'c>(blocks: &'c [Block], key: &str) -> Option<&'c Step> {
    blocks.iter().find_map(|block| match block {
        Block::Step(step) if step.key == Some(key) => Some(step),
        _ => None,
    })
}

/// Part of a catalogue, which joins the memoir the first time that it is needed.
pub fn catalog_grid<'g>(
    graph: &'g Builder,
    language: Language,
    tables: &RefCell<Vec<Table>>,
    catalog: &'static Catalog,
    columns: std::ops::Range<usize>,
) -> Expr<'g> {
    let tables = &mut *tables.borrow_mut();
    let position = tables.iter().position(|table| table.key == catalog.key).unwrap_or_else(|| {
        let entries = catalog.entries();
        let column = |key: &'static str, quantity, values: Vec<Value>| Column {
            key,
            label: catalog::TEXTS.find(language, key).unwrap_or(key),
            symbol: "",
            quantity,
            working: false,
            cells: values
                .into_iter()
                .map(|value| Some(graph.literal("", quantity, value, Role::Data).cell()))
                .collect(),
        };
        let names: Vec<Value> = entries.iter().filter_map(|entry| entry.name(language)).map(Value::from).collect();
        let names = (!names.is_empty()).then(|| column("name", Quantity::Text, names));
        let figures = catalog.columns().enumerate().map(|(at, (key, _))| {
            column(key, Quantity::Number, entries.iter().map(|entry| entry.figures[at].into()).collect())
        });
        let (title, columns) = (catalog::TEXTS.get(language, catalog.key), names.into_iter().chain(figures).collect());
        tables.push(Table { key: catalog.key, title, columns, rows: entries.len(), memoir_only: true });
        tables.len() - 1
    });
    let (rows, columns) = (tables[position].rows, &tables[position].columns[columns]);
    graph.grid(
        (0..rows).flat_map(|row| columns.iter().filter_map(move |column| column.cells[row])).collect(),
        columns.len(),
    )
}
