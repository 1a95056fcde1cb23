//! The cells of a workbook that its own formulas have reached, shared by all its sheets.

use std::{
    cell::{OnceCell, RefCell},
    collections::HashMap,
    rc::Rc,
};

use super::{inference::Finding, measure::Measure};
use crate::{
    formula::CellId,
    input::{Datasheet, Grid, formulas::Spot, freehand::Freehand},
};

/// A cell of the workbook in the graph.
pub struct Built {
    /// Its number as the sheet has it, which Excel's formulas work on.
    pub raw: CellId,
    /// Its value in SI; the same cell if that needs no conversion.
    pub value: CellId,
    /// The one of those that has its formula.
    pub shown: CellId,
    pub(super) measure: Measure,
    /// None unless it is an Excel formula.
    pub units: Option<Finding>,
    /// The key of a reservation about its result, and what that names.
    pub doubt: Option<(&'static str, String)>,
}

/// A formula may read any sheet, so each cell is built once, by the first sheet that needs it.
pub struct Cells<'w> {
    pub grids: &'w [Grid],
    layouts: Vec<OnceCell<Rc<Freehand>>>,
    /// The sheets that have a chapter of their own formulas.
    has_chapter: Vec<bool>,
    pub(super) built: RefCell<HashMap<Spot, Rc<Built>>>,
    /// The typed cells of the other kinds' inputs, by their places.
    pub(in crate::engine) typed: RefCell<HashMap<String, CellId>>,
}

impl<'w> Cells<'w> {
    pub fn new<'d>(grids: &'w [Grid], sheets: impl Iterator<Item = &'d Datasheet>) -> Self {
        let own: HashMap<_, _> = sheets.filter_map(|sheet| Some((&sheet.name, sheet.freehand.as_ref()?))).collect();
        let layouts: Vec<_> = grids
            .iter()
            .map(|grid| own.get(&grid.name).map_or_else(OnceCell::new, |it| Rc::clone(it).into()))
            .collect();
        let has_chapter = layouts.iter().map(|layout| layout.get().is_some()).collect();
        Self { grids, layouts, has_chapter, built: RefCell::default(), typed: RefCell::default() }
    }

    pub fn is_used(&self) -> bool {
        self.has_chapter.contains(&true)
    }

    pub fn layout(&self, sheet: usize) -> &Freehand {
        self.layouts[sheet].get_or_init(|| Freehand::read(self.grids, sheet, &[], false).into())
    }

    /// Whether the chapter of its own sheet shows a cell.
    pub fn is_shown_at_home(&self, spot: Spot) -> bool {
        self.has_chapter[spot.sheet] && self.layout(spot.sheet).items.contains_key(&spot.place)
    }

    pub fn get(&self, spot: Spot) -> Option<Rc<Built>> {
        self.built.borrow().get(&spot).cloned()
    }

    pub fn place(&self, spot: Spot) -> String {
        spot.place.on(&self.grids[spot.sheet].name)
    }
}
