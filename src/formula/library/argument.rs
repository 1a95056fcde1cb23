//! What a function is given.

use crate::formula::Value;

/// One value, or many by rows.
pub struct Argument {
    pub values: Vec<Value>,
    pub width: usize,
    /// A sum passes over the texts and the blanks of cells.
    pub is_reference: bool,
}

impl Argument {
    pub(super) fn one(&self) -> Option<&Value> {
        if let [value] = &self.values[..] { Some(value) } else { None }
    }

    pub(super) fn number(&self) -> Option<f64> {
        self.one()?.number()
    }
}

/// None if there is an error among them, or a text that is not a cell's.
pub fn numbers(given: &[Argument]) -> Option<Vec<f64>> {
    let is_counted = |value: &&Value| matches!(value, Value::Number(_) | Value::Error);
    let of = |argument: &Argument| -> Option<Vec<f64>> {
        argument.values.iter().filter(|value| !argument.is_reference || is_counted(value)).map(Value::number).collect()
    };
    Some(given.iter().map(of).collect::<Option<Vec<_>>>()?.concat())
}
