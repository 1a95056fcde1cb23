//! The datasheet of a kind that has no fields of its own, and takes a sheet's cells as they are.

use std::rc::Rc;

use super::{
    ledger::{Ledger, Use},
    record::{Datasheet, Entry, Said},
};
use crate::input::{
    Datum, Grid, Place, Reader, Reference, TEXTS,
    freehand::{Freehand, Item, Part},
};

impl Reader {
    /// `start` is the cell that names its kind, if one does.
    pub fn freehand(&mut self, grids: &[Grid], sheet: usize, start: Option<Place>) -> Datasheet {
        let grid = &grids[sheet];
        let mut data = Datasheet { name: grid.name.clone(), ledger: Ledger::of(grid), ..Datasheet::default() };
        data.fields.place = start.unwrap_or_default();
        let mut skipped = Vec::from_iter(start);
        // Our form has these on the rows that follow its kind.
        for row in grid.rows.iter().filter(|row| start.is_some_and(|start| row[0].place.row.abs_diff(start.row) <= 4)) {
            let is_label = |key: &&str| TEXTS.matches(key, row[0].words()) && !data.fields.entries.contains_key(key);
            let Some(key) =
                ["calculation", "tag", "description", "remarks"].into_iter().find(is_label).filter(|_| row.len() <= 2)
            else {
                continue;
            };
            skipped.extend(row.iter().map(|cell| cell.place));
            let entry = |cell: &crate::input::grid::Cell| Entry {
                assumed: false,
                ..Entry::assumed(Datum::Text(cell.shown()), cell.place)
            };
            data.fields.entries.extend(row.get(1).map(|cell| (key, entry(cell))));
        }
        let found = Freehand::read(grids, sheet, &skipped, start.is_some());
        for (place, key, named) in &found.errors {
            self.error(&grid.name, *place, &self.say(key, &[("found", named)]));
        }
        let terms = found.items.iter().filter_map(|(place, item)| Some((*place, Item::term(item)?)));
        data.references = terms
            .flat_map(|(place, term)| term.names().filter_map(move |name| Some((place, Reference::of(name)?))))
            .collect();
        let said = |place: &Place| Some(Said { label: Rc::default(), text: grid.at(*place)?.shown(), place: *place });
        data.other_data = found.strays.iter().filter_map(said).collect();
        for place in grid.rows.iter().flatten().map(|cell| cell.place) {
            let taken_for = match found.parts.get(&place) {
                _ if found.items.contains_key(&place) => Use::Own,
                Some(Part::Heading(_)) => Use::Title,
                Some(Part::Paragraph(_)) => Use::Note,
                _ if found.strays.binary_search(&place).is_ok() => Use::Other,
                _ => Use::Label,
            };
            data.ledger.mark(grid, place, taken_for);
        }
        Datasheet { broken: !found.errors.is_empty(), freehand: Some(found.into()), ..data }
    }
}
