//! Why a calculation cannot go on.

use crate::input::Place;

/// Why a calculation stopped: a cell of its sheet and a message.
pub type Stop = (Place, String);

/// The result of a part of a calculation that can find its data impossible.
pub type Outcome<T> = Result<T, Stop>;
