//! The analyses of a sheet, as a budget takes them.

use crate::{
    engine::Export,
    formula::{Builder, Expr},
};

/// The keys of the types of resource, and last that of an analysis inside another.
pub const TYPES: [&str; 5] = ["material", "labor", "equipment", "subcontract", "auxiliary"];

/// What a line of an analysis consumes, by its row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ingredient {
    Analysis(usize),
    Resource(usize),
}

/// A resource or an analysis.
pub struct Priced<'g> {
    pub code: Expr<'g>,
    pub name: Expr<'g>,
    pub unit: Option<Expr<'g>>,
    /// Its position among the types.
    pub kind: usize,
    /// Of one unit, before markups and with them.
    pub cost: Option<Expr<'g>>,
    pub price: Option<Expr<'g>>,
}

pub struct Line<'g> {
    pub row: usize,
    pub ingredient: Ingredient,
    /// None for a share of the labour.
    pub quantity: Option<Expr<'g>>,
    pub amount: Expr<'g>,
}

#[derive(Default)]
pub struct Catalogue<'g> {
    pub resources: Vec<Priced<'g>>,
    pub analyses: Vec<Priced<'g>>,
    /// Of each analysis.
    pub lines: Vec<Vec<Line<'g>>>,
    /// Every analysis after those that it holds.
    pub order: Vec<usize>,
    /// The names of the markups inside the prices.
    pub markups: Vec<Expr<'g>>,
}

impl<'g> Catalogue<'g> {
    pub fn priced(&self, ingredient: Ingredient) -> &Priced<'g> {
        match ingredient {
            Ingredient::Analysis(at) => &self.analyses[at],
            Ingredient::Resource(at) => &self.resources[at],
        }
    }

    /// Each record opens with a cell that names it, and its other cells follow.
    pub(super) fn export(&self, graph: &'g Builder) -> Export<'g> {
        let (mut export, count) = (Export::default(), |at: usize| Some(graph.number(at as f64)));
        for (name, records) in [("resource", &self.resources), ("analysis", &self.analyses)] {
            export = export.with(records.iter().flat_map(|it| {
                [
                    (name, Some(it.code)),
                    ("name", Some(it.name)),
                    ("unit", it.unit),
                    ("kind", count(it.kind)),
                    ("cost", it.cost),
                    ("price", it.price),
                ]
            }));
        }
        for &analysis in &self.order {
            export = export.with([("lines_of", count(analysis))]).with(self.lines[analysis].iter().flat_map(|line| {
                let (name, at) = match line.ingredient {
                    Ingredient::Analysis(at) => ("takes_analysis", at),
                    Ingredient::Resource(at) => ("takes_resource", at),
                };
                [("quantity", line.quantity), ("amount", Some(line.amount)), (name, count(at))]
            }));
        }
        export.with(self.markups.iter().map(|name| ("markup", Some(*name))))
    }

    pub fn of(export: &Export<'g>) -> Self {
        let (mut found, mut quantity, mut amount) = (Self::default(), None, None);
        for &(name, cell) in export.cells() {
            let (at, last) = (cell.number() as usize, found.analyses.last_mut().or(found.resources.last_mut()));
            let opened = Priced { code: cell, name: cell, unit: None, kind: 0, cost: None, price: None };
            match (name, last) {
                ("resource", _) => found.resources.push(opened),
                ("analysis", _) => {
                    found.analyses.push(opened);
                    found.lines.push(Vec::new());
                }
                ("name", Some(last)) => last.name = cell,
                ("unit", Some(last)) => last.unit = Some(cell),
                ("kind", Some(last)) => last.kind = at,
                ("cost", Some(last)) => last.cost = Some(cell),
                ("price", Some(last)) => last.price = Some(cell),
                ("markup", _) => found.markups.push(cell),
                ("lines_of", _) => found.order.push(at),
                ("quantity", _) => quantity = Some(cell),
                ("amount", _) => amount = Some(cell),
                _ => {
                    let ingredient =
                        if name == "takes_analysis" { Ingredient::Analysis(at) } else { Ingredient::Resource(at) };
                    let line = amount.map(|amount| Line { row: 0, ingredient, quantity: quantity.take(), amount });
                    found.order.last().inspect(|analysis| found.lines[**analysis].extend(line));
                }
            }
        }
        found
    }
}
