//! The nodes of a graph, stored tightly, since a large project has over ten million.

use super::node::{CellId, Form, Function, Node, NodeId, Operator};

/// What a node is, without its operands.
#[derive(Clone, Copy, Debug)]
enum Shape {
    Literal,
    Cell,
    Range,
    Negate,
    Binary(Operator),
    Call(Function),
    Shown,
}

const _: () = assert!(size_of::<Shape>() <= 2);

/// Each node is a shape and two numbers: its operands, or where they are kept.
#[derive(Debug, Default)]
pub(super) struct Nodes {
    shapes: Vec<Shape>,
    operands: Vec<[u32; 2]>,
    arguments: Vec<NodeId>,
    ranges: Vec<Box<[CellId]>>,
    forms: Vec<Form>,
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    pub fn push(&mut self, node: Node) -> NodeId {
        let (shape, operands) = match node {
            Node::Literal => (Shape::Literal, [0, 0]),
            Node::Cell(cell) => (Shape::Cell, [cell.0, 0]),
            Node::Negate(operand) => (Shape::Negate, [operand.0, 0]),
            Node::Binary(operator, left, right) => (Shape::Binary(operator), [left.0, right.0]),
            Node::Range(cells, width) => (Shape::Range, [added(&mut self.ranges, [cells.into()]), width]),
            Node::Shown(form, body) => (Shape::Shown, [added(&mut self.forms, [form.clone()]), body.0]),
            Node::Call(function, arguments) => {
                (Shape::Call(function), [added(&mut self.arguments, arguments.iter().copied()), arguments.len() as u32])
            }
        };
        self.operands.push(operands);
        NodeId(added(&mut self.shapes, [shape]))
    }

    /// Another node that is the same as this one.
    pub fn repeat(&mut self, node: NodeId) -> NodeId {
        self.operands.push(self.operands[node.index()]);
        let shape = self.shapes[node.index()];
        NodeId(added(&mut self.shapes, [shape]))
    }

    #[inline(always)]
    pub fn get(&self, node: NodeId) -> Node<'_> {
        let [first, second] = self.operands[node.index()];
        match self.shapes[node.index()] {
            Shape::Literal => Node::Literal,
            Shape::Cell => Node::Cell(CellId(first)),
            Shape::Negate => Node::Negate(NodeId(first)),
            Shape::Binary(operator) => Node::Binary(operator, NodeId(first), NodeId(second)),
            Shape::Range => Node::Range(&self.ranges[first as usize], second),
            Shape::Shown => Node::Shown(&self.forms[first as usize], NodeId(second)),
            Shape::Call(function) => Node::Call(function, &self.arguments[first as usize..][..second as usize]),
        }
    }
}

/// Adds items to a list, and gives the position of the first.
fn added<T>(list: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> u32 {
    let first = list.len() as u32;
    list.extend(items);
    first
}
