//! A sheet of the engineer's own formulas: its values, what each is called, and its headings, prose and tables.
//!
//! Every value is kept and every formula calculated, whatever is made of the layout, which only names them.

mod caption;
mod lines;
mod symbols;
mod tables;

use std::collections::{BTreeMap, HashSet};

use super::{
    Grid, Place,
    formulas::{Parser, Term},
    grid::{Cell, Content},
};
use crate::{
    formula::{Operator, Value, serial_of},
    units::Quantity,
};
pub use caption::{Caption, answer, verdict};

/// How a cell comes by its value.
pub enum Recipe {
    Constant,
    Excel(Term),
    Written(Term),
    /// A formula with this part that we cannot calculate; empty if it is too long or malformed.
    Beyond(String),
}

/// A cell that holds a value, and not a text about one.
pub struct Item {
    pub recipe: Recipe,
    /// What the file has in it.
    pub stored: Option<Value>,
    /// A fraction or a date, if its format shows it as one.
    pub format: Option<Quantity>,
    pub caption: Caption,
}

/// Something that a chapter prints.
pub enum Part {
    Heading(String),
    Paragraph(String),
    /// A value that has a label.
    Value(Place),
    Table {
        columns: Vec<(u32, Caption)>,
        rows: Vec<u32>,
    },
}

/// A sheet that has been laid out.
#[derive(Default)]
pub struct Freehand {
    pub items: BTreeMap<Place, Item>,
    /// Each by its first cell.
    pub parts: BTreeMap<Place, Part>,
    /// Texts that name nothing, and stand beside the calculation.
    pub strays: Vec<Place>,
    /// The key of a message about a cell, and what it names.
    pub errors: Vec<(Place, &'static str, String)>,
}

/// A sheet while it is laid out.
struct Scan<'g> {
    grid: &'g Grid,
    sheet: usize,
    found: Freehand,
    /// The texts that nothing has claimed yet.
    texts: BTreeMap<Place, &'g Cell>,
    /// The first cell and the last of each range of this sheet that a formula of it reads.
    ranges: HashSet<(Place, Place)>,
}

impl Item {
    pub fn term(&self) -> Option<&Term> {
        if let Recipe::Excel(term) | Recipe::Written(term) = &self.recipe { Some(term) } else { None }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.recipe, Recipe::Constant)
    }

    /// A cell as it stands, or an empty one.
    pub fn of(cell: Option<&Cell>) -> Self {
        let content = cell.map(|cell| &cell.content);
        let stored = match content {
            None => Some(Value::Blank),
            Some(Content::Number(number) | Content::Percent(number) | Content::Labelled(number, _)) => {
                Some((*number).into())
            }
            Some(Content::Text(text)) => Some(text.parse().map_or(text.as_str().into(), Value::Flag)),
            Some(Content::Date(date)) => Some(serial_of(*date).into()),
            Some(Content::Error(_)) => Some(Value::Error),
            Some(Content::Time | Content::NoResult) => None,
        };
        let unit = if let Some(Content::Labelled(_, unit)) = content { caption::unit_in(unit) } else { None };
        let caption = Caption { unit: unit.unwrap_or_default().into(), ..Caption::default() };
        let format = match content {
            Some(Content::Percent(_)) => Some(Quantity::Fraction),
            Some(Content::Date(_)) => Some(Quantity::Date),
            _ => None,
        };
        Self { recipe: Recipe::Constant, stored, format, caption }
    }
}

impl Freehand {
    /// `skipped` cells are the sheet's own fields. Texts are formulas only if it was made for us, and `has_symbols`.
    pub fn read(grids: &[Grid], sheet: usize, skipped: &[Place], has_symbols: bool) -> Self {
        let (grid, parser) = (&grids[sheet], Parser::new(grids));
        let mut scan = Scan { grid, sheet, found: Self::default(), texts: BTreeMap::new(), ranges: HashSet::new() };
        for cell in grid.rows.iter().flatten().filter(|cell| !skipped.contains(&cell.place)) {
            match cell.content {
                Content::Text(_) => drop(scan.texts.insert(cell.place, cell)),
                _ => drop(scan.found.items.insert(cell.place, Item::of(Some(cell)))),
            }
        }
        for (&place, text) in grid.formulas.iter().flatten().filter(|(place, _)| !skipped.contains(place)) {
            scan.add_formula(place, parser.parse(sheet, text));
        }
        if has_symbols {
            scan.find_written(grids);
        }
        scan.take_texts_that_are_read();
        scan.find_tables();
        scan.label_values();
        scan.resolve_symbols();
        scan.found
    }
}

impl Scan<'_> {
    fn add_formula(&mut self, place: Place, term: Result<Term, String>) {
        // People write a label as a formula when it starts with a sign.
        if matches!(term, Ok(Term::Text(_))) && self.texts.contains_key(&place) {
            return;
        }
        let recipe = term.map_or_else(Recipe::Beyond, Recipe::Excel);
        let mut item = Item { recipe, ..Item::of(self.grid.at(place)) };
        if item.stored == Some(Value::Blank) {
            item.stored = Some("".into());
        }
        self.texts.remove(&place);
        self.found.items.insert(place, item);
    }

    /// A text that a formula reads by itself is a value, such as the name of a material.
    fn take_texts_that_are_read(&mut self) {
        let (mut read, mut operands) = (Vec::new(), Vec::new());
        for part in self.found.items.values().filter_map(Item::term).flat_map(Term::parts) {
            match part {
                Term::Cell(spot) if spot.sheet == self.sheet => read.extend(self.texts.remove(&spot.place)),
                Term::Range(first, last) if first.sheet == self.sheet => drop(self.ranges.insert((first.place, *last))),
                Term::Binary(operator, sides) if !matches!(operator, Operator::Join | Operator::Compare(_)) => {
                    operands.extend(sides.iter().filter_map(|side| match side {
                        Term::Cell(spot) if spot.sheet == self.sheet => Some(spot.place),
                        _ => None,
                    }));
                }
                _ => {}
            }
        }
        self.found.items.extend(read.into_iter().map(|cell| (cell.place, Item::of(Some(cell)))));
        // Excel's arithmetic takes a figure that was typed as text.
        for place in operands {
            let Some(item) = self.found.items.get_mut(&place).filter(|item| item.is_constant()) else { continue };
            if let Some(Value::Text(text)) = &item.stored
                && let Some(number) = text.trim().parse::<f64>().ok().filter(|number| number.is_finite())
            {
                item.stored = Some(number.into());
            }
        }
    }
}

/// The places of one row.
fn whole_row(row: u32) -> std::ops::RangeInclusive<Place> {
    Place { row, column: 0 }..=Place { row, column: u32::MAX }
}
