//! What the engine knows of a kind.

use super::{Outcome, Sheet};
use crate::input::{Form, Habits};

/// A kind of sheet: what it asks for and what it does with it.
pub struct Calculation {
    pub form: Form,
    pub habits: Option<Habits>,
    pub run: for<'g> fn(&Sheet<'g>) -> Outcome<()>,
}
