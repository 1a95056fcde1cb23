//! Catalogues as tables of the memoir, for formulas to look things up in.

use std::cell::RefCell;

use crate::{
    catalog::{self, Catalog},
    document::{Column, Table},
    formula::{Builder, CellId, Expr, Role, Value},
    language::Language,
    units::Quantity,
};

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
            label: catalog::TEXTS.find(language, key).unwrap_or(key).into(),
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
        tables.push(Table {
            key: catalog.key,
            title,
            columns,
            rows: entries.len(),
            memoir_only: true,
            ..Table::default()
        });
        tables.len() - 1
    });
    let (rows, columns) = (tables[position].rows, &tables[position].columns[columns]);
    graph.grid(
        (0..rows).flat_map(|row| columns.iter().filter_map(move |column| column.cells[row])).collect(),
        columns.len(),
    )
}

/// The cells of a catalogue's first and last names, if it has joined the memoir.
pub fn catalog_names(tables: &RefCell<Vec<Table>>, catalog: &Catalog) -> Option<[CellId; 2]> {
    let tables = tables.borrow();
    let names = &tables.iter().find(|table| table.key == catalog.key)?.columns.first()?.cells;
    Some([(*names.first()?)?, (*names.last()?)?])
}
