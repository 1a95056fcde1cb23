//! Formulas that exist already, evaluated again with other values: a search without a second copy of the arithmetic.

use super::{
    Builder, Definition, Expr, Graph, Node, NodeId, Operator, Role, Value, evaluate::arithmetic, expr::MOST_READS,
};

/// A node that is evaluated again takes no memory and little time, so it counts for less against the limit on reads.
const NODES_TO_A_READ: usize = 10;

/// Some cells as a function of others. The graph gets its own values back when this is dropped.
pub struct WhatIf<'g> {
    builder: &'g Builder,
    inputs: Vec<NodeId>,
    outputs: Vec<NodeId>,
    /// The nodes between inputs and outputs, each after its operands.
    between: Vec<(NodeId, Step)>,
    original: Vec<(NodeId, Value)>,
}

/// How a node gets its value, worked out once for all the trials.
#[derive(Clone, Copy)]
enum Step {
    Copy(NodeId),
    Binary(Operator, NodeId, NodeId),
    Other,
}

impl Graph {
    /// The nodes that a node reads.
    fn operands(&self, id: NodeId) -> Vec<NodeId> {
        match &self.node(id) {
            Node::Literal => Vec::new(),
            Node::Cell(cell) => match (self.cell(*cell).node, self.cell(*cell).definition) {
                (own, _) if own != id => vec![own],
                (_, Definition::Formula(formula)) => vec![formula],
                (_, Definition::Literal(_)) => Vec::new(),
            },
            Node::Range(cells, _) => cells.iter().map(|cell| self.cell(*cell).node).collect(),
            Node::Negate(operand) | Node::Shown(_, operand) => vec![*operand],
            Node::Binary(_, left, right) => vec![*left, *right],
            Node::Call(_, arguments) => arguments.to_vec(),
        }
    }

    /// The nodes that `outputs` need, in the order of their making, without looking behind `barriers`.
    fn needed(&self, outputs: &[NodeId], barriers: &[NodeId]) -> Vec<NodeId> {
        let (mut seen, mut waiting) = (vec![false; self.nodes.count()], outputs.to_vec());
        while let Some(node) = waiting.pop() {
            if !barriers.contains(&node) && !std::mem::replace(&mut seen[node.index()], true) {
                waiting.extend(self.operands(node));
            }
        }
        (0..).zip(seen).filter_map(|(node, seen)| seen.then_some(NodeId(node))).collect()
    }
}

fn nodes(cells: &[Expr]) -> Vec<NodeId> {
    cells.iter().map(|cell| cell.node).collect()
}

impl Builder {
    /// `outputs` as a function of the cells `inputs`.
    pub fn what_if<'g>(&'g self, inputs: &[Expr<'g>], outputs: &[Expr<'g>]) -> WhatIf<'g> {
        let (graph, inputs, outputs) = (self.graph(), nodes(inputs), nodes(outputs));
        let mut varies = vec![false; graph.nodes.count()];
        inputs.iter().for_each(|input| varies[input.index()] = true);
        let mut between = Vec::new();
        for node in graph.needed(&outputs, &inputs) {
            let operands = graph.operands(node);
            if operands.iter().any(|operand| varies[operand.index()]) {
                varies[node.index()] = true;
                let step = match graph.node(node) {
                    Node::Cell(_) | Node::Shown(..) => Step::Copy(operands[0]),
                    Node::Binary(operator, left, right) => Step::Binary(operator, left, right),
                    _ => Step::Other,
                };
                between.push((node, step));
            }
        }
        let touched = inputs.iter().chain(between.iter().map(|(node, _)| node));
        let original = touched.map(|node| (*node, graph.value_of(*node).clone())).collect();
        WhatIf { builder: self, inputs, outputs, between, original }
    }

    /// The cells that an engineer may type over and that reach `outputs` other than through `barriers`.
    pub fn typed_sources<'g>(&'g self, outputs: &[Expr<'g>], barriers: &[Expr<'g>]) -> Vec<Expr<'g>> {
        let graph = self.graph();
        let is_typed = |node: &NodeId| match graph.node(*node) {
            Node::Cell(cell) if graph.cell(cell).node == *node => {
                matches!(graph.cell(cell).definition, Definition::Literal(Role::Given | Role::Assumed))
            }
            _ => false,
        };
        let needed = graph.needed(&nodes(outputs), &nodes(barriers));
        needed.into_iter().filter(is_typed).map(|node| Expr { builder: self, node }).collect()
    }
}

impl WhatIf<'_> {
    fn reads(&self) -> usize {
        self.between.len().div_ceil(NODES_TO_A_READ)
    }

    /// Exhausts the graph now if so many trials would in the end, so that the refusal comes at once.
    pub fn foresee(&self, trials: usize) {
        let reads = self.builder.graph().reads.saturating_add(trials.saturating_mul(self.reads()));
        if reads > MOST_READS {
            self.builder.graph_mut().reads = MOST_READS + 1;
        }
    }

    /// The outputs, in SI, for these values of the inputs. NaN where there is none, which no comparison passes.
    pub fn at(&self, values: &[f64]) -> Vec<f64> {
        if self.builder.is_exhausted() {
            return vec![f64::NAN; self.outputs.len()];
        }
        let graph = &mut *self.builder.graph_mut();
        graph.reads += self.reads();
        for (input, value) in self.inputs.iter().zip(values) {
            graph.values[input.index()] = (*value).into();
        }
        for &(node, step) in &self.between {
            let number =
                |node: NodeId| if let Value::Number(number) = graph.values[node.index()] { Some(number) } else { None };
            let quick = match step {
                Step::Copy(source) => number(source),
                Step::Binary(operator, left, right) => {
                    number(left).zip(number(right)).and_then(|(a, b)| arithmetic(operator, a, b))
                }
                Step::Other => None,
            };
            // Nearly always a number takes the place of a number, and nothing else need be written.
            match (quick, &mut graph.values[node.index()], step) {
                (Some(new), Value::Number(old), _) if new.is_finite() => *old = new + 0.0,
                (.., Step::Copy(source)) => graph.values[node.index()] = graph.value_of(source).clone(),
                _ => graph.values[node.index()] = graph.evaluate(graph.node(node)),
            }
        }
        self.outputs.iter().map(|output| graph.value_of(*output).number().unwrap_or(f64::NAN)).collect()
    }
}

impl Drop for WhatIf<'_> {
    fn drop(&mut self) {
        let graph = &mut *self.builder.graph_mut();
        for (node, value) in self.original.drain(..) {
            graph.values[node.index()] = value;
        }
    }
}
