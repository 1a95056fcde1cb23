//! Gathers the cells that a format's reader finds, within a bound on memory and on work.

use std::{
    collections::{BTreeMap, HashMap},
    ops::Range,
    sync::Arc,
};

use super::{Refusal, outline::Outline};
use crate::input::{
    Grid, Place,
    grid::{Cell, Content},
};

const MOST_SHEETS: usize = 1000;
/// More than the most tables that a sheet has, each at its limit.
const MOST_ROWS: usize = 150_000;
/// Roughly the bytes that the cells kept at one time may take.
const MOST_WEIGHT: usize = 250_000_000;
const CELL_WEIGHT: usize = 80;
/// The cells that 500 MB of XML could hold. A format that can say "repeat a million times" is held to the same.
const MOST_WORK: usize = 20_000_000;
const LAST_CELL: Place = Place { row: 16_777_215, column: 16_383 };

/// The sheets read so far, and the one being read.
pub struct Collector<'w> {
    is_wanted: &'w dyn Fn(&Grid) -> bool,
    grids: Vec<Grid>,
    grid: Grid,
    /// The first and last cell of each merged area.
    merges: Vec<(Place, Place)>,
    outline: Outline,
    /// Cells that a closer reading found to be empty.
    emptied: Vec<Place>,
    is_sorted: bool,
    is_full: bool,
    kept_weight: usize,
    weight: usize,
    work: usize,
}

impl<'w> Collector<'w> {
    pub fn new(is_wanted: &'w dyn Fn(&Grid) -> bool) -> Self {
        let (grids, grid, merges, outline, emptied) = Default::default();
        Self {
            is_wanted,
            grids,
            grid,
            merges,
            outline,
            emptied,
            is_sorted: true,
            is_full: false,
            kept_weight: 0,
            weight: 0,
            work: 0,
        }
    }

    /// Refuses a workbook that lists too many sheets, before any is read.
    pub fn expect_sheets(&self, count: usize) -> Result<(), Refusal> {
        if count > MOST_SHEETS { Err(Refusal::TooManySheets) } else { Ok(()) }
    }

    pub fn begin(&mut self, name: &str, is_hidden: bool) -> Result<(), Refusal> {
        let name = Content::of_text(&format!("-{name}-")).map(|name| name.text()).unwrap_or_default();
        self.grid = Grid { name: name[1..name.len() - 1].chars().take(255).collect(), is_hidden, ..Grid::default() };
        (self.is_sorted, self.is_full, self.weight) = (true, false, self.kept_weight);
        self.expect_sheets(self.grids.len() + 1)
    }

    /// Whether this sheet is scratch work that has grown too large to look at any further.
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    pub fn add(&mut self, cell: Option<Cell>) -> Result<(), Refusal> {
        let Some(cell) = cell.filter(|_| !self.is_full) else { return Ok(()) };
        let place = cell.place;
        if place.row > LAST_CELL.row || place.column > LAST_CELL.column {
            return Err(Refusal::Damaged);
        }
        let weight = match &cell.content {
            Content::Text(text) | Content::Labelled(_, text) | Content::Error(text) => CELL_WEIGHT + text.len(),
            _ => CELL_WEIGHT,
        } + cell.look.crossed_out.as_ref().map_or(0, |text| text.len());
        self.weight += weight;
        self.spend(weight / CELL_WEIGHT)?;
        let last = self.grid.rows.last().and_then(|row| row.last()).map(|cell| cell.place);
        self.is_sorted &= last < Some(place);
        match self.grid.rows.last_mut().filter(|_| last.is_some_and(|last| last.row == place.row)) {
            Some(row) => row.push(cell),
            None => self.grid.rows.push(vec![cell]),
        }
        if self.weight > MOST_WEIGHT || (self.is_sorted && self.grid.rows.len() > MOST_ROWS) {
            self.is_full = true;
            self.sort();
            if (self.is_wanted)(&self.grid) {
                return Err(Refusal::SheetTooLarge(self.grid.name.clone()));
            }
        }
        Ok(())
    }

    pub fn set_formulas(&mut self, formulas: BTreeMap<Place, String>, names: &Arc<HashMap<String, String>>) {
        (self.grid.formulas, self.grid.names) = (Some(formulas), names.clone());
    }

    /// Puts a closer reading in place of a cell.
    pub fn replace(&mut self, place: Place, cell: Option<Cell>) -> Result<(), Refusal> {
        self.emptied.extend(cell.is_none().then_some(place));
        self.add(cell)
    }

    /// Records whether some rows are hidden, and their level in the outline.
    pub fn describe_rows(&mut self, rows: Range<u32>, is_hidden: bool, level: u8) -> Result<(), Refusal> {
        self.outline.rows.extend((is_hidden || level > 0).then_some((rows, is_hidden, level)));
        self.spend(usize::from(is_hidden || level > 0))
    }

    pub fn hide_columns(&mut self, columns: Range<u32>) -> Result<(), Refusal> {
        self.outline.hidden_columns.push(columns);
        self.spend(1)
    }

    pub fn merge(&mut self, first: Place, last: Place) -> Result<(), Refusal> {
        self.merges.extend((first.row <= last.row && first.column <= last.column).then_some((first, last)));
        self.spend(2)
    }

    /// Whether the sheet so far is a calculation, and so worth a closer reading.
    pub fn is_wanted(&mut self) -> bool {
        self.sort();
        !self.is_full && (self.is_wanted)(&self.grid)
    }

    pub fn end(&mut self) -> Result<(), Refusal> {
        let merges = std::mem::take(&mut self.merges);
        let outline = std::mem::take(&mut self.outline);
        self.drop_emptied();
        if self.is_wanted() {
            merges.into_iter().try_for_each(|(first, last)| self.cover(first, last))?;
            outline.mark(&mut self.grid);
            self.kept_weight = self.weight;
        } else {
            self.grid.rows = Vec::new();
        }
        self.grids.push(std::mem::take(&mut self.grid));
        Ok(())
    }

    /// Every cell kept so far.
    pub fn grids(&mut self) -> &mut [Grid] {
        &mut self.grids
    }

    pub fn into_grids(self) -> Vec<Grid> {
        self.grids
    }

    /// Counts work against the limit, in cells.
    pub fn spend(&mut self, work: usize) -> Result<(), Refusal> {
        self.work += work;
        if self.work > MOST_WORK { Err(Refusal::TooLargeUnpacked) } else { Ok(()) }
    }

    fn drop_emptied(&mut self) {
        let mut emptied = std::mem::take(&mut self.emptied);
        if !emptied.is_empty() {
            emptied.sort_unstable();
            self.grid.rows.iter_mut().for_each(|row| row.retain(|cell| emptied.binary_search(&cell.place).is_err()));
            self.grid.rows.retain(|row| !row.is_empty());
        }
    }

    /// Puts the cells in order. Of two at one place, the later stays.
    fn sort(&mut self) {
        if std::mem::replace(&mut self.is_sorted, true) {
            return;
        }
        let mut cells: Vec<_> = std::mem::take(&mut self.grid.rows).into_iter().flatten().rev().collect();
        cells.sort_by_key(|cell| cell.place);
        cells.dedup_by_key(|cell| cell.place);
        for cell in cells {
            match self.grid.rows.last_mut().filter(|row| row[0].place.row == cell.place.row) {
                Some(row) => row.push(cell),
                None => self.grid.rows.push(vec![cell]),
            }
        }
    }

    /// Records a merged area, and drops what it hides: LibreOffice keeps the covered cells' old values.
    fn cover(&mut self, first: Place, last: Place) -> Result<(), Refusal> {
        self.grid.merged.insert(first, last);
        let rows = &mut self.grid.rows;
        let mut at = rows.partition_point(|row| row[0].place.row < first.row);
        let mut work = 0;
        while let Some(row) = rows.get_mut(at).filter(|row| row[0].place.row <= last.row) {
            let from = row.partition_point(|cell| cell.place.column < first.column || cell.place == first);
            row.drain(from..row.partition_point(|cell| cell.place.column <= last.column));
            if row.is_empty() {
                work += rows.len() / 1000;
                rows.remove(at);
            } else {
                at += 1;
            }
            work += 1;
        }
        self.spend(work)
    }
}
