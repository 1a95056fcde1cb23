//! What a formula is made of.

use super::library::Builtin;
use crate::units::Quantity;

/// A node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A named value: one cell of the memoir.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CellId(pub(super) u32);

impl CellId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Excel's binary operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Join,
    Compare(Relation),
}

/// How two values compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Below,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Above,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        ["<", "≤", "=", "≠", "≥", ">"][self as usize]
    }

    /// The relation that holds when this one does not.
    pub fn negated(self) -> Self {
        [Self::AtLeast, Self::Above, Self::Unequal, Self::Equal, Self::Below, Self::AtMost][self as usize]
    }
}

/// Functions that Excel 2010 and LibreOffice share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Pi,
    Sqrt,
    Exp,
    Ln,
    Log10,
    Abs,
    Floor,
    Round,
    RoundUp,
    Min,
    Max,
    Small,
    Sum,
    SumProduct,
    If,
    And,
    Or,
    Index,
    Match,
    NotAvailable,
    Repeat,
    Trim,
    WorkDay,
    WorkingDays,
    EndOfMonth,
    /// Any other that an engineer's own formula calls.
    Other(Builtin),
}

/// How to print a node whose arithmetic would only distract a reader.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(super) enum Form {
    /// A physical constant.
    Constant(&'static str, Quantity),
    /// A look-up, printed as a function of what it depends on.
    Function(&'static str, Box<[NodeId]>),
    /// A value as a pure number of some unit, as an empirical equation wants it.
    InUnit(NodeId, &'static str),
    /// A pure number that is given a unit.
    WithUnit(NodeId, &'static str),
    /// A solver's step, which the report prints as the equation that it converges to.
    Converged(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(super) enum Node<'g> {
    Literal,
    Cell(CellId),
    /// Cells by rows, this many to a row.
    Range(&'g [CellId], u32),
    Negate(NodeId),
    Binary(Operator, NodeId, NodeId),
    Call(Function, &'g [NodeId]),
    Shown(&'g Form, NodeId),
}
