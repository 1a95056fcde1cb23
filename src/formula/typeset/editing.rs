//! What a report leaves out of a formula, as an engineer would: factors of one, terms of zero, a choice among one and
//! numerical guards. The memoir, and the engineer's own formulas, keep everything.

use super::Typesetter;
use crate::formula::{CellId, Form, Function, Node, NodeId, Operator, Relation, Value};

/// A constant bound no greater than this, in SI, only keeps a formula finite.
const LARGEST_GUARD: f64 = 1e-3;
/// Rounding to this many decimals only removes noise.
const NOISE_DECIMALS: f64 = 6.0;
/// A sum that is this many times smaller than its largest term needs more figures in its terms.
const CANCELLATION: f64 = 8.0;

impl Typesetter<'_> {
    pub(super) fn is_edited(&self) -> bool {
        self.conditions.is_some() && self.notation.is_edited()
    }

    fn number(&self, node: NodeId) -> Option<f64> {
        if let Value::Number(number) = *self.graph.value_of(node) { Some(number) } else { None }
    }

    /// Whether it is a figure of the formula, with or without a unit.
    pub(super) fn is_constant(&self, node: NodeId) -> bool {
        match &self.graph.node(node) {
            Node::Literal => true,
            Node::Shown(form, _) => matches!(**form, Form::WithUnit(inner, _) if self.is_constant(inner)),
            _ => false,
        }
    }

    /// The branch of a choice that applies.
    fn taken(&self, mut node: NodeId) -> NodeId {
        while let Node::Call(Function::If, arguments) = &self.graph.node(node) {
            node = arguments[if self.graph.value_of(arguments[0]).is_true() { 1 } else { 2 }];
        }
        node
    }

    /// A symbol stays in the equation whatever its value, and leaves only the line of figures.
    fn is_one(&self, node: NodeId) -> bool {
        let is_pure = self.graph.is_pure(node);
        let is_measure = matches!(self.graph.node(node), Node::Shown(..));
        self.number(node) == Some(1.0)
            && is_pure
            && !is_measure
            && (self.substitute || self.is_constant(self.taken(node)))
    }

    pub(super) fn is_nil(&self, node: NodeId) -> bool {
        let is_written = || match self.graph.node(self.taken(node)) {
            Node::Binary(Operator::Multiply, left, right) => {
                [left, right].iter().any(|side| self.is_constant(*side) && self.number(*side) == Some(0.0))
            }
            Node::Call(Function::Index, _) => true,
            _ => self.is_constant(self.taken(node)),
        };
        self.is_edited() && self.number(node) == Some(0.0) && (self.substitute || is_written())
    }

    /// The one part of a node that says as much as the whole.
    pub(super) fn essence(&self, node: NodeId) -> Option<NodeId> {
        self.is_edited().then_some(())?;
        match &self.graph.node(node) {
            Node::Binary(Operator::Multiply | Operator::Divide | Operator::Power, left, right)
                if self.is_one(*right) =>
            {
                Some(*left)
            }
            Node::Binary(Operator::Multiply, left, right) if self.is_one(*left) => Some(*right),
            Node::Call(Function::Round, arguments) if self.number(arguments[1])? >= NOISE_DECIMALS => {
                Some(arguments[0])
            }
            Node::Call(function @ (Function::Min | Function::Max), arguments) => {
                match self.contenders(node, *function, arguments)[..] {
                    [only] => self.only_cell(only).or((!self.is_range(only)).then_some(only)),
                    _ => None,
                }
            }
            Node::Call(Function::Sum, arguments) => self.only_cell(arguments[0]),
            Node::Shown(form, _) => {
                if let Form::Converged(equation) = **form {
                    Some(equation)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    pub(super) fn is_range(&self, node: NodeId) -> bool {
        matches!(self.graph.node(node), Node::Range(..))
    }

    fn only_cell(&self, range: NodeId) -> Option<NodeId> {
        let Node::Range(cells, _) = &self.graph.node(range) else { return None };
        (cells.len() == 1).then(|| self.graph.cell(cells[0]).node)
    }

    /// The arguments of a least or a greatest, without the guards that play no part.
    pub(super) fn contenders(&self, node: NodeId, function: Function, arguments: &[NodeId]) -> Vec<NodeId> {
        let mut all = self.flat(function, arguments);
        let is_idle_guard = |argument: &NodeId| {
            let bound = self.number(*argument).filter(|_| self.is_constant(self.taken(*argument)));
            bound.is_some_and(|bound| bound.abs() <= LARGEST_GUARD && Some(bound) != self.number(node))
        };
        if self.is_edited() {
            all.retain(|argument| !is_idle_guard(argument));
        }
        all
    }

    /// Whether a condition only keeps a formula from a zero, or picks rows by their number or name.
    pub(super) fn is_housekeeping(&self, condition: NodeId) -> bool {
        self.is_edited()
            && match self.graph.node(condition) {
                Node::Binary(Operator::Compare(Relation::Equal | Relation::Unequal), ..) => true,
                Node::Binary(Operator::Compare(_), _, bound) => {
                    self.is_constant(bound) && self.number(bound).is_some_and(|it| it.abs() <= LARGEST_GUARD)
                }
                Node::Binary(_, left, right) => {
                    [left, right].iter().all(|side| self.is_constant(*side) || self.is_housekeeping(*side))
                }
                _ => false,
            }
    }

    /// The cells of a range that a condition on its rows picks.
    pub(super) fn picked(&self, condition: NodeId, range: NodeId) -> Option<Vec<CellId>> {
        let Node::Range(cells, _) = &self.graph.node(range) else { return None };
        let picks = self.graph.elements(condition).into_iter().map(|value| value.number() != Some(0.0));
        Some(cells.iter().zip(picks).filter_map(|(cell, is_picked)| is_picked.then_some(*cell)).collect())
    }

    /// How many more figures the terms of a sum need, for it to come out on a calculator.
    pub(super) fn figures_lost(&self, sum: NodeId, terms: impl Iterator<Item = NodeId>) -> usize {
        let largest = terms.filter_map(|term| self.number(term)).fold(0.0, |most, term| term.abs().max(most));
        let ratio = largest / self.number(sum).unwrap_or(0.0).abs();
        if ratio.is_finite() && ratio > CANCELLATION { libm::log10(ratio / CANCELLATION).ceil() as usize } else { 0 }
    }
}
