//! The formula graph. One expression gives the value, the Excel formula and the typeset equation.
//!
//! A calculation combines [`Expr`]s with ordinary operators and names the ones worth showing, which
//! makes them cells. Each node is evaluated as it is built, by Excel's rules, and its dimension checked.

mod calendar;
mod conversion;
mod evaluate;
pub mod excel;
mod expr;
mod functions;
mod library;
pub mod math;
mod node;
mod store;
mod typeset;
mod value;
mod what_if;

pub use calendar::{date_of, serial_of};
pub use expr::{Builder, Expr, MOST_CELLS, Operand};
pub use library::Builtin;
pub use node::{CellId, NodeId, Operator, Relation};
pub use typeset::{LookUp, Notation, Typesetter};
pub use value::Value;
pub use what_if::WhatIf;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::units::{Dimension, Quantity, Unit};
use node::{Form, Function, Node};
use store::Nodes;

/// Why a cell holds a plain value rather than a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The engineer typed it, and may type over it.
    Given,
    /// A default that the engineer may type over.
    Assumed,
    /// It chose which formulas were written, so changing it needs a new build.
    Structural,
    /// A catalogue figure or a row label.
    Data,
    /// A result of a search, which the memoir cannot repeat.
    Fixed,
}

/// What a cell holds.
#[derive(Clone, Copy, Debug)]
pub enum Definition {
    Literal(Role),
    Formula(NodeId),
}

/// An input as it was typed, before its conversion to SI.
#[derive(Clone, Debug)]
pub struct Typed {
    /// The same cell as its owner when no conversion is needed.
    pub cell: CellId,
    pub unit: Option<Unit>,
}

/// A named value.
#[derive(Clone, Debug)]
pub struct Cell {
    /// A base and an optional subscript: `Δp_f`.
    pub symbol: &'static str,
    pub quantity: Quantity,
    pub definition: Definition,
    /// Present on inputs.
    pub typed: Option<Box<Typed>>,
    node: NodeId,
}

/// Every formula of a project, with its value.
#[derive(Debug, Default)]
pub struct Graph {
    nodes: Nodes,
    values: Vec<Value>,
    /// Each node's dimension, by its position among those that there are. A literal zero has none, and fits any.
    dimension_of: Vec<u16>,
    /// A bit for each node that is a pure number: all that a finished graph keeps of their dimensions.
    pure: Vec<u64>,
    dimensions: IndexSet<Option<Dimension>, FxBuildHasher>,
    cells: Vec<Cell>,
    /// Formulas whose dimensions disagree: faults of the program, never of its input.
    faults: Vec<String>,
    /// The cells that its formulas read through ranges, each as often as it is read.
    reads: usize,
    /// Nodes by their hash, each until another takes its place, so that one that is written again is shared.
    lately: Vec<Option<NodeId>>,
}

impl Graph {
    pub fn cell(&self, cell: CellId) -> &Cell {
        &self.cells[cell.index()]
    }

    pub fn value(&self, cell: CellId) -> &Value {
        self.value_of(self.cell(cell).node)
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub fn faults(&self) -> &[String] {
        &self.faults
    }

    /// How an input was supplied; None for a result.
    pub fn role(&self, cell: CellId) -> Option<Role> {
        let typed = self.cell(cell).typed.as_ref().map_or(cell, |typed| typed.cell);
        match self.cell(typed).definition {
            Definition::Literal(role) => Some(role),
            Definition::Formula(_) => None,
        }
    }

    fn is_pure(&self, node: NodeId) -> bool {
        match self.pure.get(node.index() / 64) {
            Some(bits) => bits >> (node.0 % 64) & 1 == 1,
            None => self.dimension(node) == Some(Dimension::NONE),
        }
    }

    fn dimension(&self, node: NodeId) -> Option<Dimension> {
        *self.dimensions.get_index(self.dimension_of[node.index()].into())?
    }

    #[inline(always)]
    fn node(&self, node: NodeId) -> Node<'_> {
        self.nodes.get(node)
    }

    fn value_of(&self, node: NodeId) -> &Value {
        &self.values[node.index()]
    }
}

#[cfg(test)]
mod tests;
