//! The tanks of a station.

use crate::formula::Expr;

/// The tanks of a station. `volume`, `area` and `diameter` are those of one.
#[derive(Clone, Copy)]
pub struct Tanks<'g> {
    pub count: Expr<'g>,
    pub volume: Expr<'g>,
    pub area: Expr<'g>,
    pub diameter: Expr<'g>,
}
