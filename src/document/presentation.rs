//! How a project shows its values: language, units and decimal mark.

use super::Chapter;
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
        quantity.position().map_or_else(|own| own.unit(), |at| &self.units[at])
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
        if quantity == Quantity::Money {
            let typed = Digits::exact_decimals(numbers, 10).filter(|decimals| *decimals <= 4);
            return Some(Digits::Decimals(typed.unwrap_or(2).max(2)));
        }
        // Typed figures are not rounded to suit their neighbours.
        let shared = Digits::shared(numbers, 4)?;
        Some(Digits::exact_decimals(numbers, 5).map_or(shared, Digits::Decimals))
    }

    /// The digits for a number, already in its display unit, that stands alone.
    pub fn digits_alone(number: f64, quantity: Quantity) -> Digits {
        match Digits::exact(number, 5).unwrap_or_else(|| Digits::significant(number, 4)) {
            // A small price, such as that of a kilogram of steam, would vanish in cents.
            _ if quantity == Quantity::Money && (number == 0.0 || number.abs() >= 0.1) => Digits::Decimals(2),
            digits => digits,
        }
    }

    /// The digits that show an input in full, if it was typed in its display unit.
    pub fn digits_typed(&self, value: &Value, quantity: Quantity) -> Option<Digits> {
        let digits = Digits::exact(self.express(value.number()?, quantity), 7)?;
        (quantity != Quantity::Money || matches!(digits, Digits::Decimals(3..))).then_some(digits)
    }

    /// The label of the unit in which a quantity is shown.
    pub fn unit_label(&self, quantity: Quantity) -> String {
        self.label(self.unit_of(quantity))
    }

    fn is_pipe_size(&self, quantity: Quantity) -> bool {
        quantity == Quantity::NominalSize && self.unit_of(quantity).scale == 0.0254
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
                if let Some(size) = in_fractions(number).filter(|_| self.is_pipe_size(quantity)) {
                    return size;
                }
                self.decimal_mark.print(number, digits.unwrap_or_else(|| Self::digits_alone(number, quantity)))
            }
            Value::Blank => String::new(),
            Value::Array | Value::Error => "—".into(),
        }
    }
}

/// A size in inches as the trade writes it: `¾`, `1½`, `4`.
fn in_fractions(inches: f64) -> Option<String> {
    let eighths = (inches * 8.0).round();
    if !(1.0..1000.0).contains(&eighths) || (inches * 8.0 - eighths).abs() > 1e-6 {
        return None;
    }
    let (whole, part) = (eighths as usize / 8, ["", "⅛", "¼", "⅜", "½", "⅝", "¾", "⅞"][eighths as usize % 8]);
    Some(if whole == 0 { part.into() } else { format!("{whole}{part}") })
}

impl Notation for Presentation {
    fn language(&self) -> Language {
        self.language
    }

    fn figure(&self, number: f64) -> String {
        self.decimal_mark.significant(number, 10)
    }

    fn value(&self, value: &Value, quantity: Quantity) -> String {
        self.finer(value, quantity, 0)
    }

    fn finer(&self, value: &Value, quantity: Quantity, more: usize) -> String {
        let number =
            value.number().filter(|_| more > 0 && quantity != Quantity::Money).map(|it| self.express(it, quantity));
        let digits = number.map(|it| Digits::exact(it, 4 + more).unwrap_or_else(|| Digits::significant(it, 4 + more)));
        let (bare, unit) = (self.bare(value, quantity, digits), self.label(self.unit_of(quantity)));
        if unit.is_empty() { bare } else { format!("{bare}\u{a0}{unit}") }
    }

    fn unit(&self, unit: &str) -> String {
        self.label(&Unit::named(unit))
    }
}

impl Chapter {
    /// Whether this is the engineer's own text rather than a calculation.
    pub fn is_narrative(&self) -> bool {
        self.method.is_empty() && self.inputs.is_empty()
    }

    /// The title of a narrative.
    pub fn narrative_title(&self) -> &str {
        if self.description.trim().is_empty() { &self.tag } else { &self.description }
    }
}
