//! An equation as it is printed, before it has a size or a place on a page.

use std::fmt::{self, Display, Formatter};

/// A pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fence {
    Round,
    Bars,
    Ceiling,
    Floor,
}

/// Printed mathematics. Every bracket that a reader needs is in the tree.
#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    Row(Vec<Math>),
    /// Upright: a number, a unit or a function's name.
    Text(String),
    /// A variable: a base and an optional subscript, as in `Δp_f`.
    Symbol(&'static str),
    /// A sign or word between two operands, where a long line may break.
    Operator(&'static str),
    Fraction(Box<Math>, Box<Math>),
    Power(Box<Math>, Box<Math>),
    Root(Box<Math>),
    Fenced(Fence, Box<Math>),
}

/// A symbol's base and subscript.
pub fn split_symbol(symbol: &str) -> (&str, &str) {
    symbol.split_once('_').unwrap_or((symbol, ""))
}

impl Math {
    /// The parts side by side, with nested rows laid flat.
    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Row(parts.into_iter().flat_map(Self::into_parts).collect())
    }

    /// The items of a row, or this one item.
    pub fn into_parts(self) -> Vec<Self> {
        match self {
            Self::Row(parts) => parts,
            single => vec![single],
        }
    }

    pub fn bracketed(self) -> Self {
        Self::Fenced(Fence::Round, Box::new(self))
    }

    /// Writes an operand of `/` or `^` on one line, where it needs brackets that a stacked layout does not.
    fn write_operand(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Row(parts) if parts.iter().any(|part| matches!(part, Self::Operator(_) | Self::Fraction(..))) => {
                write!(out, "({self})")
            }
            Self::Fraction(..) | Self::Power(..) => write!(out, "({self})"),
            _ => self.fmt(out),
        }
    }
}

/// The equation on one line, as the memoir shows it.
impl Display for Math {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Row(parts) => parts.iter().try_for_each(|part| part.fmt(out)),
            Self::Text(text) => out.write_str(text),
            Self::Symbol(symbol) => out.write_str(symbol),
            Self::Operator("/") => out.write_str("/"),
            Self::Operator(sign @ (";" | ",")) => write!(out, "{sign} "),
            Self::Operator(sign) => write!(out, " {sign} "),
            Self::Fraction(numerator, denominator) => {
                match **numerator {
                    Self::Power(..) => numerator.fmt(out)?,
                    _ => numerator.write_operand(out)?,
                }
                out.write_str(" / ")?;
                match **denominator {
                    Self::Power(..) => denominator.fmt(out),
                    _ => denominator.write_operand(out),
                }
            }
            Self::Power(base, exponent) => match exponent.to_string().as_str() {
                "2" => write!(out, "{base}²"),
                "3" => write!(out, "{base}³"),
                _ => write!(out, "{base}^").and_then(|()| exponent.write_operand(out)),
            },
            Self::Root(radicand) => write!(out, "√({radicand})"),
            Self::Fenced(Fence::Round, inner) => write!(out, "({inner})"),
            Self::Fenced(Fence::Bars, inner) => write!(out, "|{inner}|"),
            Self::Fenced(Fence::Ceiling, inner) => write!(out, "⌈{inner}⌉"),
            Self::Fenced(Fence::Floor, inner) => write!(out, "⌊{inner}⌋"),
        }
    }
}
