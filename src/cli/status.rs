//! How a command ends.

/// How a command ended, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done,
    FailedCheck,
    BadInput,
}
