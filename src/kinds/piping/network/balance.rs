//! What follows from the flows that close the loops: every other flow, and the potential of every node.
//!
//! A potential is what a link lowers: a head, a pressure or its square.

use std::rc::Rc;

use super::topology::Topology;
use crate::formula::{Builder, Expr, Role};

/// The fall of potential along a link, from its data and its signed flow. It must rise with the flow.
pub type Law = for<'x> fn(&[Expr<'x>], Expr<'x>) -> Expr<'x>;

pub struct Link<'g> {
    pub law: Law,
    pub data: Vec<Expr<'g>>,
    /// A flow that it might well carry, in m³/s, for the solver's first step.
    pub typical: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Node<'g> {
    pub demand: Option<Expr<'g>>,
    pub fixed: Option<Expr<'g>>,
}

pub struct Network<'g> {
    pub topology: Rc<Topology>,
    pub nodes: Vec<Node<'g>>,
    pub links: Vec<Link<'g>>,
}

/// Below this flow, in m³/s, a loss is taken as proportional to it, so that a still pipe has a slope and a friction.
const STILL: f64 = 1e-9;

/// The size of a flow, for a law to multiply its loss at that size by `flow / magnitude`.
pub fn magnitude(flow: Expr) -> Expr {
    flow.abs().max(flow.graph().measure(STILL, "m3/s"))
}

impl<'g> Link<'g> {
    /// How fast its fall grows with its flow, as a pure number in SI. A flat curve is given a little.
    pub fn slope(&self, flow: Expr<'g>, fall: Expr<'g>) -> Expr<'g> {
        let step = 1e-6 * magnitude(flow);
        (((self.law)(&self.data, flow + step).as_number() - fall) / step.as_number()).max(1e-6)
    }
}

impl<'g> Network<'g> {
    /// The same in another graph, in which trials leave nothing behind.
    pub fn copied_to<'x>(&self, graph: &'x Builder) -> Network<'x> {
        let copy = |value: Expr| graph.literal("", value.fitting_quantity(), value.value(), Role::Data);
        let node = |node: &Node| Node { demand: node.demand.map(copy), fixed: node.fixed.map(copy) };
        let link = |link: &Link| Link {
            law: link.law,
            data: link.data.iter().copied().map(copy).collect(),
            typical: link.typical,
        };
        Network {
            topology: self.topology.clone(),
            nodes: self.nodes.iter().map(node).collect(),
            links: self.links.iter().map(link).collect(),
        }
    }

    /// `start` plus what leaves a node by those of its links that have a flow.
    pub fn leaving(
        &self,
        node: usize,
        start: Option<Expr<'g>>,
        flow: impl Fn(usize) -> Option<Expr<'g>>,
    ) -> Option<Expr<'g>> {
        self.topology.touching[node].iter().fold(start, |sum, &link| {
            let Some(flow) = flow(link) else { return sum };
            Some(match (sum, self.topology.ends[link].0 == node) {
                (Some(sum), true) => sum + flow,
                (Some(sum), false) => sum - flow,
                (None, is_out) => {
                    if is_out {
                        flow
                    } else {
                        -flow
                    }
                }
            })
        })
    }

    /// The flow of every link, by the balance of each node. `put` gives each its cell.
    pub fn flows(
        &self,
        graph: &'g Builder,
        loops: &[Expr<'g>],
        put: impl Fn(usize, Expr<'g>) -> Expr<'g>,
    ) -> Vec<Expr<'g>> {
        let (topology, mut flows) = (&self.topology, vec![None; self.links.len()]);
        topology.chords.iter().zip(loops).for_each(|(link, flow)| flows[*link] = Some(put(*link, *flow)));
        for &node in topology.order.iter().rev() {
            let Some(feed) = topology.feeds[node] else { continue };
            let drawn = self.leaving(node, self.nodes[node].demand, |link| flows[link]);
            let drawn = drawn.unwrap_or(graph.measure(0.0, "m3/s"));
            flows[feed] = Some(put(feed, if topology.ends[feed].1 == node { drawn } else { -drawn }));
        }
        flows.into_iter().flatten().collect()
    }

    /// The potential of every node, down the trees from the `fixed` ones.
    pub fn potentials(
        &self,
        falls: &[Expr<'g>],
        fixed: impl Fn(usize) -> Option<Expr<'g>>,
        put: impl Fn(usize, Expr<'g>) -> Expr<'g>,
    ) -> Vec<Expr<'g>> {
        let (topology, mut potentials) = (&self.topology, vec![None; self.nodes.len()]);
        for &node in &topology.order {
            let fed = |link: usize| {
                let before: Expr = potentials[topology.beyond(link, node)]?;
                Some(if topology.ends[link].1 == node { before - falls[link] } else { before + falls[link] })
            };
            potentials[node] = topology.feeds[node].map_or_else(|| fixed(node), fed).map(|value| put(node, value));
        }
        potentials.into_iter().flatten().collect()
    }

    /// The potential that each loop has to spare.
    pub fn imbalances(&self, potentials: &[Expr<'g>], falls: &[Expr<'g>]) -> Vec<Expr<'g>> {
        let spare = |&link: &usize| {
            let (from, to) = self.topology.ends[link];
            potentials[from] - potentials[to] - falls[link]
        };
        self.topology.chords.iter().map(spare).collect()
    }
}
