//! How the outputs point into the engineer's own sheet.

use super::{Chapter, Reservation, Source};
use crate::language::fold;

/// The sheet and the cell of `'L-1'!B7`. The sheet is empty if none is named.
///
/// Either quote may be missing, since Excel swallows the one that starts a cell.
pub fn split_place(place: &str) -> (String, &str) {
    let (sheet, cell) = place.rsplit_once('!').unwrap_or(("", place));
    (sheet.trim_matches('\'').replace("''", "'"), cell)
}

impl Source {
    /// The engineer's label, unless it says no more than ours. A unit in square brackets makes no difference.
    pub fn label_unlike(&self, ours: &str) -> Option<&str> {
        let theirs = self.label.trim_end_matches([' ', '*', ':']).trim();
        let words = theirs
            .strip_suffix([']', ')'])
            .and_then(|rest| rest.rsplit_once(['[', '(']))
            .map_or(theirs, |(words, _)| words);
        (!theirs.is_empty() && fold(words) != fold(ours)).then_some(theirs)
    }
}

impl Chapter {
    /// The name of the sheet that it was read from, if any place tells it.
    pub fn sheet(&self) -> Option<String> {
        let inputs = self.inputs.iter().filter_map(|input| input.source.as_ref());
        let columns = self.tables().flat_map(|table| &table.sources).map(|(_, source)| source);
        let stated = self.comparisons.iter().map(|comparison| &comparison.typed).chain(&self.other_data);
        let mut places = (inputs.chain(columns).map(|source| &source.place))
            .chain(stated.map(|stated| &stated.place))
            .chain(self.other_tables.iter().map(|table| &table.place))
            .chain(self.reservations.iter().filter_map(|reservation| reservation.place.as_ref()));
        places.next().map(|place| split_place(place).0)
    }

    /// A place without its sheet's name, unless it is on another sheet than this chapter's.
    pub fn cell<'p>(&self, place: &'p str) -> &'p str {
        let (sheet, cell) = split_place(place);
        if Some(sheet) == self.sheet() { cell } else { place }
    }

    /// What the engineer types to accept this reservation and no other: its cell, or else its key.
    pub fn handle<'r>(&self, reservation: &'r Reservation) -> &'r str {
        let is_alone = || self.reservations.iter().filter(|other| other.place == reservation.place).nth(1).is_none();
        reservation.place.as_deref().filter(|_| is_alone()).map_or(&reservation.key, |place| self.cell(place))
    }
}
