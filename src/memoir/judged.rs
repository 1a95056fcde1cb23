//! What a verdict in the memoir depends on.

use crate::{
    document::{Chapter, Check},
    formula::CellId,
};

/// The flags that a verdict follows.
pub struct Judged {
    /// It is a failure unless all of these hold.
    pub checks: Vec<CellId>,
    /// Otherwise it is reserved while any of these does.
    pub reservations: Vec<CellId>,
    /// The key of its word in any other case.
    pub otherwise: &'static str,
}

impl Judged {
    pub fn check(check: &Check) -> Self {
        let otherwise = if check.lacks_data { "not_verified" } else { "pass" };
        Self { checks: vec![check.passed], reservations: Vec::new(), otherwise }
    }

    pub fn chapter(chapter: &Chapter) -> Self {
        let unanswered = || chapter.reservations.iter().filter(|one| chapter.reason(one).is_none());
        let otherwise = if unanswered().any(|one| one.active.is_none()) {
            "reserved"
        } else if chapter.checks.iter().any(|check| check.lacks_data) {
            "was_accepted"
        } else if chapter.checks.is_empty() {
            "unjudged"
        } else {
            "pass"
        };
        let checks = chapter.checks.iter().map(|check| check.passed).collect();
        Self { checks, reservations: unanswered().filter_map(|one| one.active).collect(), otherwise }
    }
}
