//! What a calculation writes on: its steps, checks, reservations and warnings.

use std::{cell::RefCell, collections::HashMap};

use super::{
    Export, Outcome,
    catalogs::catalog_grid,
    freehand::Cells,
    guards::Guards,
    inputs::Inputs,
    materials::{Material, Materials, Sort},
};
use crate::{
    catalog::Catalog,
    document::{
        Allowed, Axis, Block, Card, Chapter, Datasheet, Drawing, Input, Listing, Plot, Presentation, Scale, Series,
        Shape, Statement, Step, Table, Trace, shapes::WIDTH,
    },
    formula::{Builder, Expr, Notation, Role},
    input::{Form, Pictures},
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
    /// Its name in the workbook.
    pub name: &'g str,
    pub inputs: Inputs<'g>,
    pub cells: &'g Cells<'g>,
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
    pub guards: Guards<'g>,
    /// What its design is built of; and for a take-off, what the other sheets' are.
    pub materials: RefCell<Vec<Material<'g>>>,
    pub gathered: Materials<'g>,
}

impl<'g> Steps<'g> for Sheet<'g> {
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.write(None, key, self.graph.define(symbol, quantity, formula))
    }

    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.write(Some(key), key, self.graph.define(symbol, quantity, formula))
    }
}

/// A sheet or a row on which even results are only steps, for a part whose keys mean something else there.
pub struct Working<'s, S>(pub &'s S);

impl<'g, S: Steps<'g>> Steps<'g> for Working<'_, S> {
    fn step(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.0.step(key, symbol, quantity, formula)
    }

    fn result(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        self.0.step(key, symbol, quantity, formula)
    }
}

/// Steps that take no cell, and stay inside the formula that uses them.
pub struct Inline;

impl<'g> Steps<'g> for Inline {
    fn step(&self, _: &'static str, _: &'static str, _: Quantity, formula: Expr<'g>) -> Expr<'g> {
        formula
    }

    fn result(&self, _: &'static str, _: &'static str, _: Quantity, formula: Expr<'g>) -> Expr<'g> {
        formula
    }
}

impl<'g> Sheet<'g> {
    pub fn working(&self) -> Working<'_, Self> {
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

    /// An empty field that is worked out from others. It is a result, and is listed among the inputs too.
    pub fn estimate(&self, key: &'static str, symbol: &'static str, quantity: Quantity, formula: Expr<'g>) -> Expr<'g> {
        let (value, label, note) =
            (self.result(key, symbol, quantity, formula), self.text(key), self.text("estimated").into());
        let input =
            Input { key, label, cell: value.cell(), note, source: None, is_idle: false, allowed: Allowed::default() };
        self.chapter.borrow_mut().inputs.push(input);
        value
    }

    /// Leaves out of the outputs the defaults of fields that play no part.
    pub fn hide_defaults(&self, keys: &[&str]) {
        let is_assumed = |cell| self.graph.graph().role(cell) == Some(Role::Assumed);
        self.chapter.borrow_mut().inputs.retain(|input| !keys.contains(&input.key) || !is_assumed(input.cell));
    }

    /// Adds a table as a cost engineer sets it out, in a section of its title. `$` in a head is the currency.
    pub fn statement(&self, title: &str, heads: &[&str], cards: Vec<Card>, is_internal: bool) {
        let heads = heads.iter().map(|key| self.text(key).replace('$', &self.presentation.currency).into()).collect();
        self.section(title);
        self.add(Block::Statement(Statement { title: self.text(title), heads, cards, is_internal }));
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

    /// Adds to what the design is built of, by a code and a name.
    pub fn take_off(&self, sort: Sort, (code, name): (String, String), size: Option<Expr<'g>>, amount: Expr<'g>) {
        self.materials.borrow_mut().push(Material { sort, code, name, size, amount });
    }

    /// Enters this sheet in the equipment list.
    pub fn list_equipment(&self, characteristics: &[(&str, Expr)]) {
        self.list_units(self.graph.number(1.0), characteristics);
    }

    /// The same, for several that are alike.
    pub fn list_units(&self, count: Expr<'g>, characteristics: &[(&str, Expr)]) {
        let (code, name) = {
            let Chapter { tag, title, description, .. } = &*self.chapter.borrow();
            (tag.clone(), if description.is_empty() { title.to_string() } else { format!("{title}: {description}") })
        };
        self.take_off(Sort::Equipment, (code, name), None, count);
        self.list_specification(characteristics);
    }

    /// Enters this sheet in the equipment list, though it is nothing to buy by the piece.
    pub fn list_specification(&self, characteristics: &[(&str, Expr)]) {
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

    /// Adds a sketch as wide as the page.
    pub fn sketch(&self, height: f32, shapes: Vec<Shape>) {
        self.add(Block::Drawing(Drawing { title: self.text("sketch"), size: (WIDTH, height), band: height, shapes }));
    }

    /// Adds a one-page datasheet, of groups of cells by the keys of their labels.
    pub fn datasheet(&self, groups: Vec<(&str, Vec<(&str, Expr<'g>)>)>) {
        let group = |(title, lines): (&str, Vec<(&str, Expr)>)| {
            (self.text(title), lines.into_iter().map(|(key, value)| self.line(key, value)).collect())
        };
        let groups = groups.into_iter().filter(|(_, lines)| !lines.is_empty()).map(group).collect();
        self.add(Block::Datasheet(Datasheet { title: self.text("datasheet"), groups }));
    }

    /// The results or else the used inputs that there are of some keys, for a datasheet.
    pub fn known(&self, keys: &[&'static str]) -> Vec<(&'static str, Expr<'g>)> {
        let input = |key| self.inputs.used(key);
        keys.iter().filter_map(|&key| Some((key, self.find_result(key).or_else(|| input(key))?))).collect()
    }

    /// `Label: value`, for a sketch.
    pub fn fact(&self, key: &str, value: Expr) -> String {
        format!("{}: {}", self.text(key), self.show(value))
    }

    pub fn gas_constant(&self) -> Expr<'g> {
        self.graph.constant("R", Quantity::GasConstant, 8.314_462_618)
    }

    pub fn gravity(&self) -> Expr<'g> {
        self.graph.constant("g", Quantity::Acceleration, GRAVITY)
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
