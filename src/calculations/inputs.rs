//! Turns what was typed into cells of the graph, and checks each against its physical range.

use std::{cell::RefCell, collections::HashMap};

use super::sheet::{Stop, catalog_grid, chapter_result};
use crate::{
    document::{Block, Chapter, Column, Input, Presentation, Table},
    formula::{Builder, Expr, Notation, Role, Value, serial_of},
    input::{Datasheet, Datum, Entry, Field, Form, Place, Record, TEXTS},
    units::Quantity,
};

/// The cells of a sheet's fields, or of one row of a table.
pub struct Values<'g> {
    record: &'g Record,
    graph: &'g Builder,
    cells: HashMap<&'static str, Expr<'g>>,
    used: RefCell<Vec<&'static str>>,
}

impl<'g> Values<'g> {
    /// An optional field.
    pub fn find(&self, key: &'static str) -> Option<Expr<'g>> {
        self.used.borrow_mut().push(key);
        self.cells.get(key).copied()
    }

    /// A field that is required or has a default.
    pub fn get(&self, key: &'static str) -> Expr<'g> {
        self.find(key).unwrap_or_else(|| self.graph.not_available())
    }

    /// A text, or the key of a choice; empty if it was not given.
    pub fn text(&self, key: &'static str) -> &'g str {
        self.find(key);
        self.record.text(key)
    }

    pub fn place(&self, key: &str) -> Place {
        self.record.place_of(key)
    }

    /// Whether the engineer filled this field in and nothing has asked for it.
    pub fn is_ignored(&self, key: &str) -> bool {
        !self.used.borrow().contains(&key) && self.record.entries.get(key).is_some_and(|entry| !entry.assumed)
    }
}

/// The cells of a whole sheet.
pub struct Inputs<'g> {
    fields: Values<'g>,
    tables: HashMap<&'static str, Vec<Values<'g>>>,
}

impl<'g> std::ops::Deref for Inputs<'g> {
    type Target = Values<'g>;
    fn deref(&self) -> &Values<'g> {
        &self.fields
    }
}

impl<'g> Inputs<'g> {
    /// The rows of a table; none if it was left out.
    pub fn rows(&self, key: &str) -> &[Values<'g>] {
        self.tables.get(key).map_or(&[], Vec::as_slice)
    }
}

/// What binding a sheet's inputs needs from its project.
pub struct Binder<'g, 'p> {
    pub graph: &'g Builder,
    pub presentation: &'p Presentation,
    pub atmosphere: Expr<'g>,
    pub catalogs: &'g RefCell<Vec<Table>>,
    /// The chapters solved so far.
    pub solved: &'p [Option<Chapter>],
    pub errors: Vec<Stop>,
}

impl<'g> Binder<'g, '_> {
    /// Makes the cells of a sheet, and lists them in its chapter.
    pub fn bind(&mut self, form: &'static Form, sheet: &'g Datasheet, chapter: &mut Chapter) -> Inputs<'g> {
        let label = |key| form.label(self.presentation.language, key);
        let own = || form.own_fields();
        let fields = self.values(form, own(), &sheet.fields);
        for field in own() {
            if let (Some(value), Some(entry)) = (fields.cells.get(field.key), sheet.fields.entries.get(field.key)) {
                let note = match &entry.datum {
                    Datum::Reference(tag, key) => format!("{tag}.{key} {}", entry.note),
                    _ => entry.note.clone(),
                };
                chapter.inputs.push(Input { key: field.key, label: label(field.key), cell: value.cell(), note });
            }
        }
        let mut tables = HashMap::new();
        for table in form.tables {
            let Some(records) = sheet.tables.get(table.key).filter(|records| !records.is_empty()) else { continue };
            let rows: Vec<_> = records.iter().map(|record| self.values(form, table.columns(), record)).collect();
            let columns = table.columns().map(|field| Column {
                key: field.key,
                label: label(field.key).into(),
                symbol: field.symbol,
                quantity: field.quantity(),
                working: false,
                cells: rows.iter().map(|row| row.cells.get(field.key).map(|value| value.cell())).collect(),
            });
            let columns = columns.filter(|column| column.cells.iter().any(Option::is_some)).collect();
            chapter.blocks.push(Block::Table(Table {
                key: table.key,
                title: label(table.key),
                columns,
                rows: rows.len(),
                ..Table::default()
            }));
            tables.insert(table.key, rows);
        }
        Inputs { fields, tables }
    }

    fn values(&mut self, form: &Form, fields: impl Iterator<Item = &'static Field>, record: &'g Record) -> Values<'g> {
        let mut cells = HashMap::new();
        for (field, entry) in fields.filter_map(|field| Some((field, record.entries.get(field.key)?))) {
            match self.cell(form, field, entry) {
                Ok(cell) => drop(cells.insert(field.key, cell)),
                Err(message) => self.errors.push((entry.place, message)),
            }
        }
        Values { record, graph: self.graph, cells, used: RefCell::default() }
    }

    /// The SI cell of one entry.
    pub fn cell(&self, form: &Form, field: &Field, entry: &Entry) -> Result<Expr<'g>, String> {
        let (graph, language, quantity) = (self.graph, self.presentation.language, field.quantity());
        let label = form.label(language, field.key);
        let role = if entry.assumed { Role::Assumed } else { Role::Given };
        let plain = |value: Value, role, unit| {
            let cell = graph.literal(field.symbol, quantity, value, role);
            graph.mark_input(cell, cell, unit);
            cell
        };
        let converted = |typed: Expr<'g>, formula: Expr<'g>, unit| {
            let cell = graph.define(field.symbol, quantity, formula);
            graph.mark_input(cell, typed, unit);
            cell
        };
        let word = |text: &str| graph.literal("", Quantity::Text, text.into(), role);
        let cell = match (&entry.datum, field.catalog) {
            (Datum::Number(number, unit), _) if unit.is_si() => plain((*number).into(), role, Some(unit.clone())),
            (Datum::Number(number, unit), _) => {
                let typed = graph.literal("", Quantity::Number, (*number).into(), role);
                converted(typed, typed.to_si(unit, self.atmosphere), Some(unit.clone()))
            }
            (Datum::Named(name), Some(catalog)) if quantity != Quantity::Text => {
                let column = |at: usize| catalog_grid(graph, language, self.catalogs, catalog, at..at + 1);
                let (typed, unit) = (word(name), catalog.columns().next().map_or("", |(_, unit)| unit));
                converted(typed, column(1).item(typed.position_in(column(0))).with_unit(unit), None)
            }
            (Datum::Named(name), _) => plain((*name).into(), role, None),
            (Datum::Text(text), _) => plain(text.as_str().into(), Role::Structural, None),
            (Datum::Choice(key), _) => plain(form.label(language, key).into(), Role::Structural, None),
            (Datum::Date(date), _) => plain(serial_of(*date).into(), role, None),
            (Datum::Flag(flag), _) => {
                let typed = word(language.yes_or_no(*flag));
                converted(typed, typed.equals(language.yes_or_no(true)), None)
            }
            (Datum::Reference(tag, key), _) => {
                let wrong =
                    |message| TEXTS.with(language, message, &[("found", &format!("{tag}.{key}")), ("label", label)]);
                let chapter = self.solved.iter().flatten().find(|chapter| chapter.tag == *tag);
                let source = chapter.and_then(|chapter| {
                    let input = || chapter.inputs.iter().find(|input| input.key == key).map(|input| input.cell);
                    chapter_result(&chapter.blocks, key).map(|step| step.cell).or_else(input)
                });
                let source = graph.at(source.ok_or_else(|| wrong("no_such_result"))?);
                if !quantity.accepts(source.quantity()) {
                    return Err(wrong("wrong_result"));
                }
                graph.define(field.symbol, quantity, source)
            }
        };
        let (value, (least, most)) = (cell.number(), field.range);
        if quantity.is_numeric() && !(least..=most).contains(&value) {
            let show = |value: f64| self.presentation.value(&value.into(), quantity);
            let (key, limit) = if value > most { ("too_high", most) } else { ("too_low", least) };
            let limit = show(if limit.abs() < 1e-20 { 0.0 } else { limit });
            return Err(TEXTS.with(language, key, &[("label", label), ("found", &show(value)), ("limit", &limit)]));
        }
        Ok(cell)
    }
}
