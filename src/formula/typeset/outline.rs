//! Tells cheaply which formulas would print alike, so that a long table's rows need not all be typeset.

use std::{
    hash::{Hash, Hasher},
    mem::discriminant,
};

use rustc_hash::FxHasher;

use super::{MOST_TERMS, Typesetter};
use crate::formula::{Form, Function, Graph, Node, NodeId, Operator};

impl Typesetter<'_> {
    /// A digest of a formula's shape, symbols and fractional constants. With `taken`, of the branches that apply.
    pub fn outline(graph: &Graph, node: NodeId, taken: bool) -> u64 {
        let (mut digest, mut waiting) = (FxHasher::default(), Vec::with_capacity(32));
        waiting.push(node);
        for _ in 0..2 * MOST_TERMS {
            let Some(node) = waiting.pop() else { break };
            let (value, node) = (graph.value_of(node), graph.node(node));
            discriminant(&node).hash(&mut digest);
            match &node {
                Node::Literal => {
                    value.number().filter(|number| number.fract() != 0.0).map(f64::to_bits).hash(&mut digest)
                }
                Node::Cell(cell) => graph.cell(*cell).symbol.hash(&mut digest),
                Node::Range(cells, _) => cells.first().map(|cell| graph.cell(*cell).symbol).hash(&mut digest),
                Node::Negate(operand) => waiting.push(*operand),
                Node::Binary(operator, left, right) => {
                    discriminant(operator).hash(&mut digest);
                    if let Operator::Compare(relation) = operator {
                        relation.symbol().hash(&mut digest);
                    }
                    waiting.extend([*left, *right]);
                }
                Node::Call(Function::If, arguments) if taken => {
                    waiting.push(arguments[if graph.value_of(arguments[0]).is_true() { 1 } else { 2 }]);
                }
                Node::Call(function, arguments) => {
                    (function, arguments.len()).hash(&mut digest);
                    waiting.extend(arguments.iter());
                }
                Node::Shown(form, body) => match &**form {
                    Form::Function(name, arguments) => {
                        name.hash(&mut digest);
                        waiting.extend(arguments.iter());
                    }
                    _ => waiting.push(*body),
                },
            }
        }
        digest.finish()
    }
}
