//! What a calculation writes on: its steps, checks, reservations and warnings.

use std::{cell::RefCell, collections::HashMap};

use super::{Export, Outcome, catalogs::catalog_grid, inputs::Inputs};
use crate::{
    catalog::Catalog,
    document::{
        Axis, Block, Chapter, Check, Listing, Plot, Presentation, Reservation, Scale, Series, Step, Table, Trace,
        Warning,
    },
    formula::{Builder, Expr, Notation, Operand, Relation, Role, Value},
    input::{self, Form, Pictures, Place},
    language::{Language, fill},
    units::{GRAVITY, Quantity},
};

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
    pub presentation: Presentation,
    pub atmosphere: Expr<'g>,
    pub pictures: &'g Pictures<'g>,
    /// To be told how many steps of a long search are done, and of how many.
    pub progress: &'g dyn Fn(usize, usize),
    /// What the sheets named in its link fields offer, by the field's key.
    pub links: HashMap<&'static str, Export<'g>>,
    /// What it offers to the sheets that name it.
    pub export: RefCell<Option<Export<'g>>>,
}

impl<'g> Steps<'g> for Sheet<'g> {
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.write(None, key, self.graph.define(symbol, quantity, formula))
    }

    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.write(Some(key), key, self.graph.define(symbol, quantity, formula))
    }
}

/// A sheet on which even results are only steps, for a part whose keys mean something else there.
pub struct Working<'s, 'g>(&'s Sheet<'g>);

impl<'g> Steps<'g> for Working<'_, 'g> {
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.0.step(key, symbol, quantity, formula)
    }

    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.0.step(key, symbol, quantity, formula)
    }
}

/// Steps that are written nowhere, for testing a correlation by itself.
#[cfg(test)]
pub struct Unrecorded;

#[cfg(test)]
impl<'g> Steps<'g> for Unrecorded {
    fn step(&self, _: &'static str, _: &'static str, _: Quantity, formula: Expr<'g>) -> Expr<'g> {
        formula
    }

    fn result(&self, _: &'static str, _: &'static str, _: Quantity, formula: Expr<'g>) -> Expr<'g> {
        formula
    }
}

impl<'g> Sheet<'g> {
    pub fn working(&self) -> Working<'_, 'g> {
        Working(self)
    }

    /// Fields that are required or have defaults.
    pub fn given<const N: usize>(&self, keys: [&'static str; N]) -> [Expr<'g>; N] {
        keys.map(|key| self.inputs.get(key))
    }

    /// An optional field that the other data make necessary.
    pub fn need(&self, key: &'static str) -> Outcome<Expr<'g>> {
        self.inputs.find(key).map_or_else(|| self.stop(self.inputs.place(key), "needs_field", self.text(key)), Ok)
    }

    /// Leaves out of the outputs the defaults of fields that play no part.
    pub fn hide_defaults(&self, keys: &[&str]) {
        let is_assumed = |cell| self.graph.graph().role(cell) == Some(Role::Assumed);
        self.chapter.borrow_mut().inputs.retain(|input| !keys.contains(&input.key) || !is_assumed(input.cell));
    }

    pub fn block_count(&self) -> usize {
        self.chapter.borrow().blocks.len()
    }

    /// Moves the blocks from `first` on to stand at `position`. No table may be filled after that.
    pub fn move_blocks(&self, first: usize, position: usize) {
        self.chapter.borrow_mut().blocks[position..].rotate_left(first - position);
    }

    fn write(&self, key: Option<&'static str>, label: &str, value: Expr<'g>) -> Expr<'g> {
        self.add(Block::Step(Step { key, ..self.line(label, value) }));
        value
    }

    pub fn text(&self, key: &str) -> &'static str {
        self.form.texts.marked(self.language, self.presentation.decimal_mark, key)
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
        let (source, references) = (self.form.texts.get(self.language, key), &mut self.chapter.borrow_mut().references);
        if !references.contains(&source) {
            references.push(source);
        }
    }

    /// Names the results that a summary shows.
    pub fn highlight(&self, keys: &[&str]) {
        let chapter = &mut *self.chapter.borrow_mut();
        chapter.highlights.extend(keys.iter().filter_map(|key| chapter_result(&chapter.blocks, key)).cloned());
    }

    /// A result written earlier.
    pub fn find_result(&self, key: &str) -> Option<Expr<'g>> {
        chapter_result(&self.chapter.borrow().blocks, key).map(|step| self.graph.at(step.cell))
    }

    /// A cell's value and unit, as the report prints them.
    pub fn show(&self, value: Expr) -> String {
        self.presentation.value(&value.value(), value.quantity())
    }

    /// A text with its placeholders filled by the values of cells.
    pub fn say(&self, key: &str, values: &[(&str, Expr)]) -> String {
        let shown: Vec<_> = values.iter().map(|(_, value)| self.show(*value)).collect();
        let arguments: Vec<_> = values.iter().zip(&shown).map(|((name, _), text)| (*name, text.as_str())).collect();
        fill(self.text(key), &arguments)
    }

    /// Adds a paragraph to the conclusion.
    pub fn conclude(&self, key: &str, values: &[(&str, Expr)]) {
        let paragraph = self.say(key, values);
        self.chapter.borrow_mut().conclusion.push(paragraph);
    }

    /// Enters this sheet in the equipment list.
    pub fn list_equipment(&self, characteristics: &[(&str, Expr)]) {
        let lines = characteristics.iter().map(|(key, value)| self.line(key, *value)).collect();
        self.chapter.borrow_mut().listing = Some(Listing::Equipment(lines));
    }

    /// Enters this sheet in the line list, with its bore, length, flow, velocity and pressure loss.
    pub fn list_line(&self, size: Option<Expr>, figures: [Expr; 5]) {
        let ([bore, length, flow, velocity, loss], size) = (figures.map(Expr::cell), size.map(Expr::cell));
        self.chapter.borrow_mut().listing = Some(Listing::Line { size, bore, length, flow, velocity, loss });
    }

    /// Adds a plot of the series that have points. Its title and axes are given by their keys.
    pub fn plot(&self, title: &str, x: (&str, Scale), y: (&str, Scale), series: impl IntoIterator<Item = Series>) {
        let [x, y] = [x, y].map(|(key, scale)| Axis { label: self.text(key), scale });
        let series = series.into_iter().filter(|series| !series.points.is_empty()).collect();
        self.add(Block::Plot(Plot { title: self.text(title), x, y, series }));
    }

    pub fn gas_constant(&self) -> Expr<'g> {
        self.graph.constant("R", Quantity::GasConstant, 8.314_462_618)
    }

    pub fn gravity(&self) -> Expr<'g> {
        self.graph.constant("g", Quantity::Acceleration, GRAVITY)
    }

    /// A design check of a cell against a limit. Its label is the text `check_` + `key`, and the origin of its
    /// limit `source_` + `key`.
    pub fn check(&self, key: &'static str, value: Expr<'g>, relation: Relation, limit: impl Operand<'g>) {
        let limit = self.graph.define("", value.quantity(), limit);
        self.record_check(key, value, relation, limit, value.is(relation, limit));
    }

    /// A check between two limits, which shows the nearer. Its label should name both.
    pub fn check_between(&self, key: &'static str, value: Expr<'g>, least: impl Operand<'g>, most: impl Operand<'g>) {
        let (least, most) = (least.expr(self.graph), most.expr(self.graph));
        let is_low = value.below(least).or(value.at_most(most).and((2.0 * value).below(least + most))).is_true();
        let (relation, limit) = if is_low { (Relation::AtLeast, least) } else { (Relation::AtMost, most) };
        let limit = self.graph.define("", value.quantity(), limit);
        self.record_check(key, value, relation, limit, value.at_least(least).and(value.at_most(most)));
    }

    /// A check whose true limit was not given, against the least that any would ask. It can fail. Otherwise it prints
    /// as not verified, and raises the reservation with the text `reservation`.
    pub fn check_unverified(
        &self,
        key: &'static str,
        value: Expr<'g>,
        relation: Relation,
        limit: Expr<'g>,
        reservation: &str,
    ) {
        self.check(key, value, relation, limit);
        self.chapter.borrow_mut().checks.last_mut().into_iter().for_each(|check| check.lacks_data = true);
        self.reserve_if(value.is(relation, limit), reservation);
    }

    fn record_check(&self, key: &'static str, value: Expr<'g>, relation: Relation, limit: Expr<'g>, passed: Expr<'g>) {
        let passed = self.graph.define("", Quantity::Flag, passed).cell();
        let label = self.text(&format!("check_{key}"));
        let source =
            self.form.texts.find(self.language, &format!("source_{key}")).unwrap_or(self.text("own_criterion"));
        self.chapter.borrow_mut().checks.push(Check {
            key,
            label,
            source,
            value: value.cell(),
            relation,
            limit: limit.cell(),
            passed,
            lacks_data: false,
        });
    }

    /// A reservation with the text `key`, which the engineer accepts by that key, so it is kept for good. One key is
    /// listed once, and applies when any of its conditions does.
    pub fn reserve_if(&self, condition: Expr<'g>, key: &str) {
        let reservations = &mut self.chapter.borrow_mut().reservations;
        let earlier = reservations.iter().position(|one| one.key == key).and_then(|at| reservations.remove(at).active);
        let condition = earlier.map_or(condition, |earlier| self.graph.formula_of(earlier).or(condition));
        let active = Some(self.graph.define("", Quantity::Flag, condition).cell());
        reservations.push(Reservation { key: key.into(), text: self.text(key).into(), place: None, active });
    }

    pub fn warn_if(&self, condition: Expr<'g>, key: &str) {
        self.warn_with(condition, self.text(key).into());
    }

    /// A caution that applies whatever the numbers.
    pub fn warn(&self, key: &str) {
        self.warn_about(key, "");
    }

    /// The same, about something that the text names.
    pub fn warn_about(&self, key: &str, found: &str) {
        let text = fill(self.text(key), &[("found", found)]);
        self.chapter.borrow_mut().warnings.retain(|warning| warning.text != text);
        self.warn_with(self.graph.number(1.0).above(0.0), text);
    }

    /// Warns in the memoir when a field that set a number of rows is typed over.
    pub fn warn_if_changed(&self, field: Expr<'g>, key: &str) {
        self.warn_with(field.has_changed(), fill(self.text("needs_rebuild"), &[("found", self.text(key))]));
    }

    /// One text is listed once, and applies when any of its conditions does.
    fn warn_with(&self, condition: Expr<'g>, text: String) {
        let warnings = &mut self.chapter.borrow_mut().warnings;
        let earlier = warnings.iter().position(|warning| warning.text == text).map(|at| warnings.remove(at).active);
        let condition = earlier.map_or(condition, |earlier| self.graph.formula_of(earlier).or(condition));
        warnings.push(Warning { text, active: self.graph.define("", Quantity::Flag, condition).cell() });
    }

    /// Stops the calculation with a message about a cell.
    pub fn stop<T>(&self, place: Place, key: &str, found: &str) -> Outcome<T> {
        Err((place, fill(self.text(key), &[("found", found)])))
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
                .map(|column| &*column.label),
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

/// A curve of a plot.
pub fn series<'g>(
    name: impl Into<String>,
    trace: Trace,
    points: impl IntoIterator<Item = (Expr<'g>, Expr<'g>)>,
) -> Series {
    Series { name: name.into(), trace, points: points.into_iter().map(|(x, y)| (x.cell(), y.cell())).collect() }
}

/// The result with this key among a chapter's blocks.
pub fn chapter_result<'c>(blocks: &'c [Block], key: &str) -> Option<&'c Step> {
    blocks.iter().find_map(|block| match block {
        Block::Step(step) if step.key == Some(key) => Some(step),
        _ => None,
    })
}
