//! Turns what was typed into cells of the graph, and checks each against its physical range.

mod plausible;
mod references;

use std::{cell::RefCell, collections::HashMap};

use super::{
    Stop,
    catalogs::{catalog_grid, catalog_names},
    guards::Guards,
    inputs::{Inputs, Values},
    tags::Tags,
    written::dimension_name,
};
use crate::{
    document::{Allowed, Block, Breach, Chapter, Column, Input, Presentation, Source, Table, is_above_zero},
    formula::{Builder, Expr, Notation, Role, Value, serial_of},
    input::{Datasheet, Datum, Entry, Field, Form, Kind, Record, TEXTS},
    language::fold,
    units::{self, Origin, Quantity, Unit},
};

/// The serial numbers of the first days of 1900 and of 9000.
const DATES: (f64, f64) = (1.0, 2_593_224.0);

/// What binding a sheet's inputs needs from its project.
pub struct Binder<'g, 'p> {
    pub graph: &'g Builder,
    pub presentation: &'p Presentation,
    pub atmosphere: Expr<'g>,
    pub catalogs: &'g RefCell<Vec<Table>>,
    tags: &'p Tags<'g>,
    /// The chapters solved so far, in the order of `tags`.
    solved: &'p [Option<Chapter>],
    pub errors: Vec<Stop>,
    /// Whether a value is wanting because the sheet that gives it has errors.
    pub is_waiting: bool,
    pub guards: Guards<'g>,
}

impl<'g, 'p> Binder<'g, 'p> {
    pub fn new(
        graph: &'g Builder,
        presentation: &'p Presentation,
        atmosphere: Expr<'g>,
        catalogs: &'g RefCell<Vec<Table>>,
        tags: &'p Tags<'g>,
        solved: &'p [Option<Chapter>],
    ) -> Self {
        let (errors, guards) = Default::default();
        Self { graph, presentation, atmosphere, catalogs, tags, solved, errors, is_waiting: false, guards }
    }

    /// Makes the cells of a sheet, and lists them in its chapter.
    pub fn bind(&mut self, form: &'static Form, sheet: &'g Datasheet, chapter: &mut Chapter) -> Inputs<'g> {
        let label = |key| form.label(self.presentation.language, key);
        let own = || form.own_fields();
        let fields = self.values(form, own(), &sheet.fields);
        for field in own() {
            if let (Some(value), Some(entry)) = (fields.cells.get(field.key), sheet.fields.entries.get(field.key)) {
                let note = match &entry.datum {
                    Datum::Reference(reference) => format!("{} {}", reference.text, entry.note),
                    _ => entry.note.clone(),
                };
                chapter.inputs.push(Input {
                    key: field.key,
                    label: label(field.key),
                    cell: value.cell(),
                    note,
                    source: (!entry.assumed)
                        .then(|| Source { label: entry.label.to_string(), place: entry.place.on(&sheet.name) }),
                    is_idle: false,
                    allowed: self.allowed(form, field),
                });
            }
        }
        chapter.warnings.extend(self.implausible(
            &sheet.name,
            form,
            &own().collect::<Vec<_>>(),
            std::slice::from_ref(&fields),
        ));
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
            let columns: Vec<_> = columns.filter(|column| column.cells.iter().any(Option::is_some)).collect();
            let filled = table.columns().filter(|field| columns.iter().any(|column| column.key == field.key));
            let allowed = filled.map(|field| (field.key, self.allowed(form, field))).collect();
            let source = |field: &Field| {
                let entry =
                    records.iter().find_map(|record| record.entries.get(field.key).filter(|entry| !entry.assumed))?;
                Some((label(field.key), Source { label: entry.label.to_string(), place: entry.place.on(&sheet.name) }))
            };
            chapter.blocks.push(Block::Table(Table {
                key: table.key,
                title: label(table.key),
                columns,
                rows: rows.len(),
                sources: table.columns().filter_map(source).collect(),
                allowed,
                ..Table::default()
            }));
            chapter.warnings.extend(self.implausible(&sheet.name, form, &table.columns().collect::<Vec<_>>(), &rows));
            tables.insert(table.key, rows);
        }
        let mut references = HashMap::new();
        for (place, reference) in &sheet.references {
            match self.source(reference, label(form.key)) {
                Ok(Some(cell)) => drop(references.insert(&*reference.text, self.graph.at(cell))),
                Ok(None) => self.is_waiting = true,
                Err(message) => self.errors.push((*place, message)),
            }
        }
        Inputs { fields, tables, references, more_errors: RefCell::default() }
    }

    /// What the memoir lets the engineer type over a field.
    pub fn allowed(&self, form: &Form, field: &Field) -> Allowed {
        let (language, quantity) = (self.presentation.language, field.quantity());
        let words = match field.kind {
            Kind::Choice(options) => options.iter().map(|option| form.label(language, option)).collect(),
            _ if quantity == Quantity::Flag || field.takes_yes_no => {
                [true, false].map(|flag| language.yes_or_no(flag)).into()
            }
            _ => Vec::new(),
        };
        Allowed {
            range: if quantity.is_date() { Some(DATES) } else { quantity.is_numeric().then_some(field.range) },
            is_whole: quantity.is_date() || quantity == Quantity::Count,
            names: field.catalog.and_then(|catalog| catalog_names(self.catalogs, catalog)),
            words,
            is_free: field.key == "description",
        }
    }

    fn values(&mut self, form: &Form, fields: impl Iterator<Item = &'static Field>, record: &'g Record) -> Values<'g> {
        let mut cells = HashMap::new();
        for (field, entry) in fields.filter_map(|field| Some((field, record.entries.get(field.key)?))) {
            match self.cell(form, field, entry, record) {
                Ok(Some(cell)) => drop(cells.insert(field.key, cell)),
                Ok(None) => self.is_waiting = true,
                Err(message) => self.errors.push((entry.place, message)),
            }
        }
        Values { record, graph: self.graph, cells, used: RefCell::default() }
    }

    /// The SI cell of one entry of a record; None if it comes from a sheet that has errors.
    pub fn cell(&self, form: &Form, field: &Field, entry: &Entry, record: &Record) -> Result<Option<Expr<'g>>, String> {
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
            (Datum::Named(name), catalog) => {
                let cell = plain((*name).into(), role, None);
                let names = catalog.map(|catalog| catalog_grid(graph, language, self.catalogs, catalog, 0..1));
                // Joining an empty text lets a name typed over as a number match.
                let text = super::TEXTS.with(language, "not_a_name", &[("found", label)]);
                names.inspect(|names| {
                    self.guards.add(cell.join("").position_in(*names).above(0.0), Breach::Invalid, text)
                });
                cell
            }
            (Datum::Text(text), _) => plain(text.as_str().into(), Role::Structural, None),
            (Datum::Choice(key), _) => plain(form.label(language, key).into(), Role::Structural, None),
            (Datum::Date(date), _) => plain(serial_of(*date).into(), role, None),
            (Datum::Flag(flag), _) => {
                let typed = word(language.yes_or_no(*flag));
                let is_yes = typed.equals(language.yes_or_no(true));
                converted(typed, if field.takes_yes_no { is_yes.then(1.0, 0.0) } else { is_yes }, None)
            }
            (Datum::Reference(reference), _) => {
                let Some(source) = self.referred(reference, label)? else { return Ok(None) };
                graph.define(field.symbol, quantity, self.fitted(form, field, record, source, &reference.text)?)
            }
        };
        let (value, (least, most)) = (cell.number(), field.range);
        if quantity.is_numeric() && !(least..=most).contains(&value) {
            let (key, limit) = if value > most { ("too_high", most) } else { ("too_low", least) };
            let limit = if limit.abs() < 1e-20 { 0.0 } else { limit };
            let show = |value: f64| self.presentation.value(&value.into(), quantity);
            let (key, found, limit) = match &entry.datum {
                Datum::Number(number, unit) if unit.is_linear() => {
                    let limit = unit.express(limit, self.presentation.atmosphere);
                    (key, self.typed(*number, unit), self.typed(format!("{limit:.5e}").parse().unwrap_or(limit), unit))
                }
                Datum::Number(number, unit) => ("outside_scale", self.typed(*number, unit), String::new()),
                Datum::Reference(reference) => (key, format!("{} = {}", reference.text, show(value)), show(limit)),
                _ => (key, show(value), show(limit)),
            };
            let key = if key == "too_low" && is_above_zero(least) { "not_above" } else { key };
            return Err(TEXTS.with(language, key, &[("label", label), ("found", &found), ("limit", &limit)]));
        }
        Ok(Some(cell))
    }

    /// Another sheet's result as a value of this field: itself, or a pure number of the unit that its row names.
    fn fitted(
        &self,
        form: &Form,
        field: &Field,
        record: &Record,
        (source, given): (Expr<'g>, Quantity),
        found: &str,
    ) -> Result<Expr<'g>, String> {
        let language = self.presentation.language;
        if field.quantity().accepts(given) {
            return Ok(source);
        }
        let column = field.unit_column.filter(|_| given.is_numeric() && !given.is_level());
        let typed = column.map_or("", |column| record.text(column));
        // In a Spanish bill of quantities "ml" is a linear metre.
        let is_linear_metre =
            given.si_unit() == "m" && matches!(&*fold(typed), "ml" | "mlineal" | "metrolineal" | "metroslineales");
        let unit = Unit::parse(if is_linear_metre { "m" } else { typed }, given).ok();
        if let Some(unit) = unit.filter(|unit| column.is_some() && unit.origin == Origin::Zero) {
            return Ok(source.per(&unit));
        }
        let key = column.map_or("wrong_result", |_| if typed.is_empty() { "no_row_unit" } else { "wrong_row_unit" });
        let name = |quantity: Quantity| match quantity {
            Quantity::Own(own) if quantity.dimension() != field.quantity().dimension() => {
                dimension_name(language, own.unit().dimension)
            }
            _ => units::TEXTS.get(language, quantity.key()),
        };
        let arguments = [
            ("label", form.label(language, field.key)),
            ("found", found),
            ("given", name(given)),
            ("quantity", name(field.quantity())),
            ("unit", typed),
            ("column", column.map_or("", |column| form.label(language, column))),
            ("example", &self.presentation.unit_of(given).text),
        ];
        Err(TEXTS.with(language, key, &arguments))
    }
}
