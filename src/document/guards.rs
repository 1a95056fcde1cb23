//! What keeps a memoir truthful when it is typed over: the live twins of the rules that stop a build.

use crate::formula::CellId;

/// Why a memoir's results no longer hold. The greater outranks the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Breach {
    /// A build would write other formulas.
    Stale = 1,
    /// A build would refuse the data.
    Invalid = 2,
}

/// A condition that held when the memoir was built, and must go on holding.
pub struct Guard {
    /// What is wrong when it does not.
    pub text: String,
    pub holds: CellId,
    pub breach: Breach,
}

/// What may be typed over an input.
#[derive(Clone, Default)]
pub struct Allowed {
    /// The ends of a number's range, in SI.
    pub range: Option<(f64, f64)>,
    pub is_whole: bool,
    /// The first and last of a catalogue's names.
    pub names: Option<[CellId; 2]>,
    /// The options of a choice, or yes and no.
    pub words: Vec<&'static str>,
    /// A text that is only printed.
    pub is_free: bool,
}

/// Whether the lower end of a range stands for anything above zero.
pub fn is_above_zero(least: f64) -> bool {
    least > 0.0 && least < 1e-20
}
