//! The engineer's formulas as trees: Excel's own, and those written in symbols.

mod excel;
mod idioms;
mod written;

use super::Place;
use crate::{
    formula::{Builtin, Operator},
    units::Unit,
};
pub use excel::Parser;
pub use written::parse as parse_written;

/// A cell of a workbook, by its sheet's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot {
    pub sheet: usize,
    pub place: Place,
}

/// A formula, or a part of one. Both parsers bound its depth, so that it can be walked by recursion.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Text(String),
    Cell(Spot),
    /// Its first cell and its last.
    Range(Spot, Place),
    /// A symbol, or another sheet's result.
    Name(String),
    /// A figure with its unit, and whether that is a level.
    Measure(f64, Unit, bool),
    Negate(Box<Term>),
    Binary(Operator, Box<[Term; 2]>),
    Call(Builtin, Vec<Term>),
}

impl Term {
    fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// The error is the function's name.
    fn call(name: &str, arguments: Vec<Self>) -> Result<Self, String> {
        Ok(Self::Call(Builtin::named(name, arguments.len()).ok_or(name)?, arguments))
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Negate(operand) => std::slice::from_ref(operand),
            Self::Binary(_, sides) => &sides[..],
            Self::Call(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Negate(operand) => std::slice::from_mut(operand),
            Self::Binary(_, sides) => &mut sides[..],
            Self::Call(_, arguments) => arguments,
            _ => &mut [],
        }
    }

    /// This and all its parts, from the left.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|term| waiting.extend(term.operands().iter().rev())))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| if let Self::Name(name) = part { Some(&**name) } else { None })
    }

    /// The arguments, if it is a call of this function.
    pub fn arguments_of(&self, name: &str) -> Option<&[Self]> {
        if let Self::Call(builtin, arguments) = self { (builtin.name() == name).then_some(arguments) } else { None }
    }

    /// Its text, with each cell as `name` calls it.
    pub fn text(&self, name: &dyn Fn(Spot) -> String) -> String {
        let inner = |term: &Self, least: u8| match term {
            Self::Binary(operator, _) if operator.spelling().1 < least => format!("({})", term.text(name)),
            _ => term.text(name),
        };
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => format!("\"{text}\""),
            Self::Cell(spot) => name(*spot),
            Self::Range(first, last) => format!("{}:{}", name(*first), name(Spot { place: *last, ..*first })),
            Self::Name(name) => name.clone(),
            Self::Measure(number, unit, _) => format!("{number} {}", unit.text),
            Self::Negate(operand) => format!("-{}", inner(operand, u8::MAX)),
            Self::Binary(operator, sides) => {
                let (sign, binding) = operator.spelling();
                format!("{} {sign} {}", inner(&sides[0], binding), inner(&sides[1], binding + 1))
            }
            Self::Call(builtin, arguments) => {
                format!(
                    "{}({})",
                    builtin.name(),
                    arguments.iter().map(|term| term.text(name)).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}

/// The places of a range, by rows.
pub fn places(first: Place, last: Place) -> impl Iterator<Item = Place> {
    (first.row..=last.row).flat_map(move |row| (first.column..=last.column).map(move |column| Place { row, column }))
}
