//! How a project shows its values: language, units and decimal mark.

use crate::{
    formula::{Notation, Value, date_of},
    language::{
        Language,
        numbers::{DecimalMark, Digits},
    },
    units::{Quantity, Unit, UnitSystem},
};

/// The choices that turn an SI value into print.
#[derive(Clone)]
pub struct Presentation {
    pub language: Language,
    pub system: UnitSystem,
    pub decimal_mark: DecimalMark,
    pub currency: String,
    /// In Pa.
    pub atmosphere: f64,
    /// One for each of `Quantity::ALL`.
    pub units: Vec<Unit>,
}

impl Presentation {
    /// The unit in which a quantity is shown. It is always linear.
    pub fn unit_of(&self, quantity: Quantity) -> &Unit {
        &self.units[quantity as usize]
    }

    /// A unit set for print.
    pub fn label(&self, unit: &Unit) -> String {
        unit.label(self.language, &self.currency)
    }

    /// An SI value in the unit in which it is shown.
    pub fn express(&self, value: f64, quantity: Quantity) -> f64 {
        self.unit_of(quantity).express(value, self.atmosphere)
    }

    /// The digits for numbers, already in their display unit, that stand in one column.
    pub fn digits(numbers: &[f64], quantity: Quantity) -> Option<Digits> {
        if quantity == Quantity::Money { Some(Digits::Decimals(2)) } else { Digits::shared(numbers, 4) }
    }

    /// A value without its unit; `digits` are those of its column, if it has any.
    pub fn bare(&self, value: &Value, quantity: Quantity, digits: Option<Digits>) -> String {
        match *value {
            Value::Text(ref text) => text.to_string(),
            Value::Flag(flag) => self.language.yes_or_no(flag).into(),
            Value::Number(serial) if quantity.is_date() => date_of(serial).map_or_else(String::new, |date| {
                if quantity == Quantity::Month { self.language.month(date) } else { self.language.date(date) }
            }),
            Value::Number(number) => {
                let number = self.express(number, quantity);
                let digits = digits.or_else(|| Self::digits(&[number], quantity));
                self.decimal_mark.print(number, digits.unwrap_or_else(|| Digits::significant(number, 4)))
            }
            Value::Array | Value::Error => "—".into(),
        }
    }
}

impl Notation for Presentation {
    fn language(&self) -> Language {
        self.language
    }

    fn figure(&self, number: f64) -> String {
        self.decimal_mark.significant(number, 10)
    }

    fn value(&self, value: &Value, quantity: Quantity) -> String {
        let (bare, unit) = (self.bare(value, quantity, None), self.label(self.unit_of(quantity)));
        if unit.is_empty() { bare } else { format!("{bare}\u{a0}{unit}") }
    }

    fn unit(&self, unit: &str) -> String {
        self.label(&Unit::of(unit))
    }
}
