//! Writes a sheet's values, headings, prose and tables into its chapter, in the sheet's own order.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::plan::{Plan, feeds_a_chart, label};
use crate::{
    document::{Allowed, Block, Chapter, Column, Input, Mirror, Origin, Prose, Source, Step, Table},
    engine::{
        Sheet,
        freehand::{Finding, Formulas},
    },
    formula::{CellId, Role, Value},
    input::{
        Place,
        formulas::{Spot, Term},
        freehand::{Caption, Item, Part},
    },
    language::{fill, lasting},
    units::Quantity,
};

const MOST_HIGHLIGHTS: usize = 4;

struct Writer<'w, 's, 'g> {
    sheet: &'s Sheet<'g>,
    formulas: &'w Formulas<'s, 'g>,
    plan: &'w Plan,
    chapter: &'w mut Chapter,
    printed: HashSet<Spot>,
}

pub fn chapter<'s, 'g>(sheet: &'s Sheet<'g>, formulas: &Formulas<'s, 'g>, plan: &Plan) {
    let mut writer =
        Writer { sheet, formulas, plan, chapter: &mut sheet.chapter.borrow_mut(), printed: HashSet::new() };
    let (mut heading, mut tables) = ("", 0);
    for part in sheet.cells.layout(formulas.home).parts.values() {
        match part {
            Part::Heading(text) => {
                heading = lasting(text);
                writer.chapter.blocks.push(Block::Heading(heading));
            }
            Part::Paragraph(text) => writer.chapter.blocks.push(Block::Prose(Prose::Paragraph(text.clone()))),
            Part::Value(place) => writer.value(writer.at(*place), heading),
            Part::Table { columns, rows } => {
                let first = writer.at(Place { row: rows[0], column: columns[columns.len() - 1].0 });
                if !feeds_a_chart(columns) || plan.needed.contains(&first) {
                    tables += 1;
                    writer.table(tables, heading, columns, rows);
                }
            }
        }
    }
    writer.chapter.blocks.push(Block::Heading(sheet.text("other_cells")));
    let is_printed = |spot: &&Spot| {
        plan.named.contains(spot) || plan.needed.contains(spot) && formulas.item(**spot).and_then(Item::term).is_some()
    };
    let is_text =
        |spot: Spot| sheet.cells.get(spot).is_some_and(|built| sheet.graph.at(built.raw).quantity() == Quantity::Text);
    let is_wording = |spot: &Spot| is_text(*spot) && formulas.item(*spot).and_then(Item::term).is_some();
    plan.spots.iter().filter(is_printed).filter(|spot| !is_wording(spot)).for_each(|spot| writer.value(*spot, ""));
    writer.the_rest();
    writer.origins();
}

/// Any number may be typed over a number.
fn any_number() -> Allowed {
    Allowed { range: Some((-1e100, 1e100)), ..Allowed::default() }
}

impl Writer<'_, '_, '_> {
    fn at(&self, place: Place) -> Spot {
        Spot { sheet: self.formulas.home, place }
    }

    fn step(&self, spot: Spot, cell: CellId) -> Step {
        Step { key: self.plan.keys.get(&spot).copied(), label: lasting(&label(self.sheet, self.formulas, spot)), cell }
    }

    fn is_typed(&self, cell: CellId) -> bool {
        self.sheet.graph.graph().role(cell) == Some(Role::Given)
    }

    /// An input or a step. A check has the table of checks instead.
    fn value(&mut self, spot: Spot, heading: &str) {
        let Some(built) = self.sheet.cells.get(spot) else { return };
        let (value, step) = (self.sheet.graph.at(built.raw).value(), self.step(spot, built.shown));
        if self.plan.checks.contains(&spot)
            || value == Value::Blank
            || !self.plan.needed.contains(&spot)
            || !self.printed.insert(spot)
        {
            return;
        }
        let note = self.formulas.item(spot).map_or("", |item| &item.caption.note);
        if self.is_typed(built.raw) {
            // A sheet's one heading is its title.
            let headings =
                self.sheet.cells.layout(spot.sheet).parts.values().filter(|part| matches!(part, Part::Heading(_)));
            let heading = if heading.is_empty() || headings.take(2).count() < 2 { "" } else { heading };
            let note = [heading, note].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(". ");
            let allowed = if matches!(value, Value::Number(-1e50..1e50)) { any_number() } else { Allowed::default() };
            let source = Some(Source { label: String::new(), place: self.sheet.cells.place(spot) });
            let (key, label) = (step.key.unwrap_or_default(), step.label);
            return self.chapter.inputs.push(Input {
                key,
                label,
                cell: built.value,
                note,
                source,
                is_idle: false,
                allowed,
            });
        }
        let is_declared = self.formulas.item(spot).is_some_and(|item| item.caption.is_empirical());
        let empirical =
            (matches!(built.units, Some(Finding::Empirical)) && !is_declared).then(|| self.sheet.text("empirical"));
        let notes: Vec<_> = [note].into_iter().chain(empirical).filter(|note| !note.is_empty()).collect();
        let label =
            if notes.is_empty() { step.label } else { lasting(&format!("{} ({})", step.label, notes.join("; "))) };
        if !self.plan.read.contains(&spot)
            && matches!(value, Value::Number(_))
            && spot.sheet == self.formulas.home
            && self.formulas.item(spot).is_some_and(|item| !item.caption.is_empty())
        {
            self.chapter.highlights.push(step.clone());
            let excess = self.chapter.highlights.len().saturating_sub(MOST_HIGHLIGHTS);
            self.chapter.highlights.drain(..excess);
        }
        self.chapter.blocks.push(Block::Step(Step { label, ..step }));
    }

    fn table(&mut self, number: usize, heading: &'static str, headers: &[(u32, Caption)], rows: &[u32]) {
        let (graph, mut keys) = (self.sheet.graph, HashSet::new());
        let title = if heading.is_empty() {
            lasting(&headers.iter().find(|(_, it)| it.label != "·").unwrap_or(&headers[0]).1.label)
        } else {
            heading
        };
        let mut table = Table { key: lasting(&format!("table_{number}")), title, rows: rows.len(), ..Table::default() };
        for (column, caption) in headers {
            let spots: Vec<_> = rows.iter().map(|row| self.at(Place { row: *row, column: *column })).collect();
            let cells: Vec<_> = spots
                .iter()
                .map(|spot| self.formulas.item(*spot).and(self.sheet.cells.get(*spot)).map(|built| built.shown))
                .collect();
            let filled = || cells.iter().flatten().map(|cell| graph.at(*cell));
            let is_number = |value: Value| matches!(value, Value::Number(_));
            let own = [&*caption.symbol, &caption.label]
                .into_iter()
                .find(|key| !key.is_empty())
                .filter(|key| keys.insert(*key));
            let key = lasting(own.unwrap_or(Place { row: 0, column: *column }.to_string().trim_end_matches('1')));
            table.allowed.extend(
                filled().all(|cell| self.is_typed(cell.cell()) && is_number(cell.value())).then(|| (key, any_number())),
            );
            let quantity = filled().find(|cell| is_number(cell.value())).map_or(Quantity::Text, |cell| cell.quantity());
            let symbol = lasting(&caption.printed_symbol());
            // A header that is only a symbol is not printed twice.
            let label = if caption.symbol == caption.label { String::new() } else { caption.label.clone() };
            self.printed.extend(spots.iter().filter(|spot| self.formulas.item(**spot).is_some()));
            table.columns.push(Column { key, label, symbol, quantity, working: false, cells });
        }
        self.chapter.blocks.push(Block::Table(table));
    }

    /// Gives the memoir the cells that are not printed, and the copies that ranges read.
    fn the_rest(&mut self) {
        let mut mirrors: BTreeMap<(&str, usize), Vec<(Place, CellId)>> = BTreeMap::new();
        for spot in self.plan.spots.iter().filter(|spot| !self.printed.contains(spot)) {
            let Some(built) = self.sheet.cells.get(*spot) else { continue };
            mirrors.entry(("other_cells", spot.sheet)).or_default().push((spot.place, built.shown));
            if !self.is_typed(built.raw) {
                self.chapter.own.unprinted.push((self.plan.keys[spot], built.shown));
            }
        }
        for (spot, copy) in &self.formulas.copies {
            mirrors.entry(("ranges", spot.sheet)).or_default().push((spot.place, *copy));
        }
        for ((key, sheet), cells) in mirrors {
            let other = || {
                fill(
                    self.sheet.text("of_sheet"),
                    &[("title", self.sheet.text(key)), ("name", &self.sheet.cells.grids[sheet].name)],
                )
            };
            let title = if sheet == self.formulas.home { self.sheet.text(key) } else { lasting(&other()) };
            self.chapter.blocks.push(Block::Mirror(Mirror { title, cells }));
        }
    }

    fn origins(&mut self) {
        let (cells, formulas, own) = (self.sheet.cells, self.formulas, &mut self.chapter.own);
        let name = |spot| {
            formulas.item(spot).and_then(super::plan::key_of).map_or_else(|| formulas.address(spot), String::from)
        };
        let mut spots = BTreeSet::from_iter(formulas.copies.keys().copied());
        for spot in &self.plan.spots {
            let (Some(built), term) = (cells.get(*spot), formulas.item(*spot).and_then(Item::term)) else { continue };
            let origin = Origin {
                place: cells.place(*spot),
                as_typed: built.raw,
                value: built.value,
                formula: term.map(|term| term.text(&name)).unwrap_or_default(),
            };
            let is_input = self.sheet.graph.graph().role(built.raw) == Some(Role::Given) && built.value != built.raw;
            own.has_errors |= self.sheet.graph.at(built.raw).value() == Value::Error;
            own.origins.extend(
                is_input
                    .then(|| (built.value, Origin { formula: String::new(), place: origin.place.clone(), ..origin })),
            );
            own.origins.insert(built.shown, origin);
            let read = term
                .into_iter()
                .flat_map(Term::parts)
                .filter_map(|part| if let Term::Cell(spot) = part { Some(*spot) } else { None });
            spots.extend(read.chain([*spot]));
        }
        for spot in &spots {
            let Some((item, built)) =
                formulas.item(*spot).filter(|item| item.caption.symbol.is_empty()).zip(cells.get(*spot))
            else {
                continue;
            };
            let copy = formulas.copies.get(spot).copied();
            own.names.extend(
                [built.raw, built.value].into_iter().chain(copy).map(|cell| (cell, lasting(&item.caption.label))),
            );
        }
        let sheets: BTreeSet<_> = spots.iter().map(|spot| spot.sheet).filter(|sheet| *sheet != formulas.home).collect();
        own.sheets_read = sheets.into_iter().map(|sheet| cells.grids[sheet].name.clone()).collect();
    }
}
