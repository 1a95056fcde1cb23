//! What may be claimed of a check, a calculation or a project. Every output asks here.

use super::{Chapter, Check, Document, Reservation};

/// The verdict on a calculation or a project.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No check fails and no reservation is open. There may be no checks at all.
    Met,
    Reserved,
    Failed,
}

impl Verdict {
    /// Its name in results.json.
    pub fn code(self) -> &'static str {
        match self {
            Self::Met => "met",
            Self::Reserved => "reserved",
            Self::Failed => "failed",
        }
    }
}

/// How a check came out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Passed,
    /// It does not fail, but it lacks the data to pass.
    NotVerified,
    Failed,
}

/// The counts behind a verdict.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub passed: usize,
    pub not_verified: usize,
    pub failed: usize,
    /// The reservations that apply and have no answer.
    pub open: usize,
    pub accepted: usize,
}

impl Tally {
    pub fn checks(self) -> usize {
        self.passed + self.not_verified + self.failed
    }

    pub fn verdict(self) -> Verdict {
        match (self.failed, self.open) {
            (0, 0) => Verdict::Met,
            (0, _) => Verdict::Reserved,
            _ => Verdict::Failed,
        }
    }

    /// Whether it may be said that every check is met.
    pub fn is_all_met(self) -> bool {
        self.verdict() == Verdict::Met && self.passed > 0 && self.not_verified == 0
    }
}

impl Chapter {
    /// The engineer's reason for accepting a reservation.
    pub fn reason(&self, reservation: &Reservation) -> Option<&str> {
        self.reasons.get(&reservation.key).map(String::as_str)
    }
}

impl Document {
    pub fn finding(&self, check: &Check) -> Finding {
        match (self.passed(check), check.lacks_data) {
            (false, _) => Finding::Failed,
            (true, true) => Finding::NotVerified,
            (true, false) => Finding::Passed,
        }
    }

    /// Whether a reservation applies to the inputs as they were built.
    pub fn applies(&self, reservation: &Reservation) -> bool {
        reservation.active.is_none_or(|cell| self.graph.value(cell).is_true())
    }

    /// The reservations of a chapter that apply and have no answer.
    pub fn open<'a>(&'a self, chapter: &'a Chapter) -> impl Iterator<Item = &'a Reservation> {
        chapter.reservations.iter().filter(|one| self.applies(one) && chapter.reason(one).is_none())
    }

    /// Those that apply and were accepted, each with its reason.
    pub fn accepted<'a>(&'a self, chapter: &'a Chapter) -> impl Iterator<Item = (&'a Reservation, &'a str)> {
        chapter.reservations.iter().filter(|one| self.applies(one)).filter_map(|one| Some((one, chapter.reason(one)?)))
    }

    /// The counts of the whole project.
    pub fn tally(&self) -> Tally {
        self.count(&self.chapters)
    }

    /// The counts of one calculation.
    pub fn tally_of(&self, chapter: &Chapter) -> Tally {
        self.count(std::slice::from_ref(chapter))
    }

    /// The checks that a reader is told of. That an iteration converged is no merit of the design.
    pub fn told<'c>(&self, chapter: &'c Chapter) -> impl Iterator<Item = &'c Check> + Clone {
        chapter.checks.iter().filter(|check| !check.key.starts_with("conver") || !self.passed(check))
    }

    fn count(&self, chapters: &[Chapter]) -> Tally {
        let mut tally = Tally::default();
        for chapter in chapters {
            for check in self.told(chapter) {
                match self.finding(check) {
                    Finding::Passed => tally.passed += 1,
                    Finding::NotVerified => tally.not_verified += 1,
                    Finding::Failed => tally.failed += 1,
                }
            }
            tally.open += self.open(chapter).count();
            tally.accepted += self.accepted(chapter).count();
        }
        tally
    }
}
