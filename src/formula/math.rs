//! An equation as it is printed, before it has a size or a place on a page.

use std::fmt::{self, Display, Formatter};

/// A pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fence {
    Round,
    Square,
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
    /// A variable of another row of its table, with that row's index.
    Indexed(&'static str, String),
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

/// The subscript of a symbol that carries a row's index.
pub fn indexed(subscript: &str, index: &str) -> String {
    if subscript.is_empty() || subscript == "i" && index.starts_with('i') {
        index.into()
    } else {
        format!("{subscript},{index}")
    }
}

/// How a stretch of a one-line equation is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    Upright,
    Slanted,
    Lowered,
    Raised,
}

/// An equation on one line, in stretches that are each set one way.
#[derive(Clone, Debug, Default)]
pub struct Stretches(pub Vec<(Script, String)>);

impl Stretches {
    /// Adds text at the end.
    pub fn push(&mut self, script: Script, text: &str) -> &mut Self {
        match self.0.last_mut() {
            _ if text.is_empty() => {}
            Some((last, stretch)) if *last == script => stretch.push_str(text),
            _ => self.0.push((script, text.into())),
        }
        self
    }

    /// Adds mathematics at the end.
    pub fn math(&mut self, math: &Math) -> &mut Self {
        match math {
            Math::Row(parts) => parts.iter().fold(self, Self::math),
            Math::Text(text) => self.push(Script::Upright, text),
            Math::Symbol(symbol) => {
                let (base, subscript) = split_symbol(symbol);
                self.push(Script::Slanted, base).push(Script::Lowered, subscript)
            }
            Math::Indexed(symbol, index) => {
                let (base, subscript) = split_symbol(symbol);
                self.push(Script::Slanted, base).push(Script::Lowered, &indexed(subscript, index))
            }
            Math::Operator("/") => self.push(Script::Upright, "/"),
            Math::Operator(sign @ (";" | ",")) => self.push(Script::Upright, sign).push(Script::Upright, " "),
            Math::Operator(sign) => {
                [" ", sign, " "].into_iter().fold(self, |line, text| line.push(Script::Upright, text))
            }
            Math::Fraction(above, below) => self.operand(above).push(Script::Upright, " / ").operand(below),
            Math::Power(base, exponent) => match &**exponent {
                Math::Text(figure) => self.math(base).push(Script::Raised, figure),
                Math::Power(..) => self.math(base).between("^(", exponent, ")"),
                _ => self.math(base).push(Script::Upright, "^").operand(exponent),
            },
            Math::Root(radicand) => self.between("√(", radicand, ")"),
            Math::Fenced(Fence::Round, inner) => self.between("(", inner, ")"),
            Math::Fenced(Fence::Square, inner) => self.between("[", inner, "]"),
            Math::Fenced(Fence::Bars, inner) => self.between("|", inner, "|"),
            Math::Fenced(Fence::Ceiling, inner) => self.between("⌈", inner, "⌉"),
            Math::Fenced(Fence::Floor, inner) => self.between("⌊", inner, "⌋"),
        }
    }

    fn between(&mut self, opening: &str, inner: &Math, closing: &str) -> &mut Self {
        self.push(Script::Upright, opening).math(inner).push(Script::Upright, closing)
    }

    /// An operand of `/` or `^`, which on one line needs brackets that a stacked layout does not.
    fn operand(&mut self, math: &Math) -> &mut Self {
        if math.is_compound() { self.between("(", math, ")") } else { self.math(math) }
    }
}

/// Plain text, with `_` and `^` for what is lowered and raised.
impl Display for Stretches {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(script, text)| match (script, text.as_str()) {
            (Script::Raised, "2") => out.write_str("²"),
            (Script::Raised, "3") => out.write_str("³"),
            (Script::Raised, _) => write!(out, "^{text}"),
            (Script::Lowered, _) => write!(out, "_{text}"),
            _ => out.write_str(text),
        })
    }
}

impl Math {
    /// The parts side by side, with nested rows laid flat.
    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Row(parts.into_iter().flat_map(Self::into_parts).collect())
    }

    /// The items of a row, or this one item.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Row(parts) => parts,
            single => std::slice::from_ref(single),
        }
    }

    /// The same, owned.
    pub fn into_parts(self) -> Vec<Self> {
        match self {
            Self::Row(parts) => parts,
            single => vec![single],
        }
    }

    pub fn bracketed(self) -> Self {
        Self::Fenced(Fence::Round, Box::new(self))
    }

    /// The text of this with its whole numbers left out, so that rows which differ only in a counter look alike.
    pub fn pattern(&self) -> String {
        let is_counter =
            |word: &str| word.trim_matches(['(', ')', '[', ']', ';']).bytes().all(|byte| byte.is_ascii_digit());
        let text = self.to_string();
        text.split(' ').map(|word| if is_counter(word) { "#" } else { word }).collect()
    }

    /// Whether this has an operator outside all brackets.
    pub fn is_compound(&self) -> bool {
        match self {
            Self::Row(parts) => parts.iter().any(|part| matches!(part, Self::Operator(_) | Self::Fraction(..))),
            other => matches!(other, Self::Fraction(..)),
        }
    }
}

/// The equation on one line of plain text.
impl Display for Math {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Stretches::default().math(self).fmt(out)
    }
}
