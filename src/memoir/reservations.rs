//! Reservations, on their calculation's sheet and on the cover. Each follows its condition, if it has one.

use super::{
    TEXTS,
    layout::{Content, LAST, Layout},
    styles::Style,
};
use crate::document::{Chapter, Reservation};

/// The cover quotes no more than this many of one calculation.
const MOST_ON_COVER: usize = 3;

impl Layout<'_> {
    /// Those that applied when the memoir was built, the open ones first.
    fn standing<'c>(&self, chapter: &'c Chapter) -> Vec<&'c Reservation> {
        let mut standing: Vec<_> = chapter.reservations.iter().filter(|one| self.document.applies(one)).collect();
        standing.sort_by_key(|one| chapter.reason(one).is_some());
        standing
    }

    /// The rest of a reservation's row, from the column `first` on.
    fn reservation(&mut self, first: u16, chapter: &Chapter, reservation: &Reservation) {
        let (text, state) = match chapter.reason(reservation) {
            Some(reason) => (format!("{}\n{}: {reason}", reservation.text, self.word("reason")), "accepted"),
            None => (reservation.text.clone(), "open"),
        };
        self.text((first, LAST - 1), text, Style::Text);
        self.put((LAST, LAST), Content::State(reservation.active, state), Style::Centred, "");
        self.row += 1;
    }

    /// Rows of reservations on their own sheet, which houses their flags.
    pub fn reservation_rows(&mut self, chapter: &Chapter, reservations: &[&Reservation]) {
        for reservation in reservations {
            self.text((0, 2), chapter.handle(reservation), Style::Text);
            self.beside(reservation.active.as_slice());
            self.reservation(3, chapter, reservation);
        }
    }

    /// A calculation's section of reservations.
    pub fn reservations(&mut self, chapter: &Chapter) {
        let standing = self.standing(chapter);
        if standing.is_empty() {
            return;
        }
        self.section("reservations");
        self.header(&[((0, 2), "handle"), ((3, LAST - 1), "reservation"), ((LAST, LAST), "state")]);
        self.reservation_rows(chapter, &standing);
        if self.document.open(chapter).next().is_some() {
            self.line(self.word("how_to_accept"), Style::Paragraph);
        }
    }

    /// The cover's section. `firsts` holds the sheet of each chapter.
    pub fn all_reservations(&mut self, firsts: &[usize]) {
        let (document, tally) = (self.document, self.document.tally());
        if tally.open + tally.accepted == 0 {
            return;
        }
        self.section("reservations");
        self.header(&[((0, 1), "tag"), ((2, LAST - 1), "reservation"), ((LAST, LAST), "state")]);
        for (&sheet, chapter) in firsts.iter().zip(&document.chapters) {
            let standing = self.standing(chapter);
            let shown = if standing.len() <= MOST_ON_COVER + 1 { standing.len() } else { MOST_ON_COVER };
            for reservation in &standing[..shown] {
                self.put((0, 1), Content::Link(chapter.tag.clone(), sheet), Style::Link, "");
                self.reservation(2, chapter, reservation);
            }
            if shown < standing.len() {
                let count = (standing.len() - shown).to_string();
                self.put((0, 1), Content::Link(chapter.tag.clone(), sheet), Style::Link, "");
                let more = TEXTS.with(document.presentation.language, "more_on_sheet", &[("count", &count)]);
                self.text((2, LAST), more, Style::Note);
                self.row += 1;
            }
        }
    }
}
