//! The pipes as a tree from the supply, whatever the order and direction in which they were typed.

use indexmap::IndexMap;

use crate::{
    engine::{Outcome, Sheet},
    kinds::piping::network::list,
    language::name_key,
};

/// Pipes and loads by their rows.
pub struct Tree<'g> {
    /// Depth first: every pipe after the one that feeds it, and before the next branch.
    pub order: Vec<usize>,
    /// The pipe that feeds each; none at the supply.
    pub parents: Vec<Option<usize>>,
    /// The names of each pipe's upstream and downstream nodes.
    pub ends: Vec<(&'g str, &'g str)>,
    /// The pipe that ends at each load; none at the supply.
    pub load_pipes: Vec<Option<usize>>,
}

struct Node<'g> {
    name: &'g str,
    /// Each pipe that touches it, with the node at its other end.
    pipes: Vec<(usize, usize)>,
    is_reached: bool,
    /// The pipe that feeds it, and the node at that pipe's start.
    feed: Option<(usize, usize)>,
}

impl<'g> Tree<'g> {
    /// None if the pipes form a loop.
    pub fn read(sheet: &Sheet<'g>) -> Outcome<Option<Self>> {
        let (inputs, pipes) = (&sheet.inputs, sheet.inputs.rows("pipes"));
        let mut nodes: IndexMap<String, Node> = IndexMap::new();
        for (row, pipe) in pipes.iter().enumerate() {
            let [from, to] = ["from", "to"].map(|end| {
                let entry = nodes.entry(name_key(pipe.text(end)));
                let index = entry.index();
                entry.or_insert(Node { name: pipe.text(end), pipes: Vec::new(), is_reached: false, feed: None });
                index
            });
            nodes[from].pipes.push((row, to));
            nodes[to].pipes.push((row, from));
        }
        let Some(supply) = nodes.get_index_of(&name_key(inputs.text("supply_node"))) else {
            return sheet.stop(inputs.place("supply_node"), "unknown_supply", inputs.text("supply_node"));
        };
        let mut tree = Self {
            order: Vec::new(),
            parents: vec![None; pipes.len()],
            ends: vec![("", ""); pipes.len()],
            load_pipes: Vec::new(),
        };
        nodes[supply].is_reached = true;
        let mut waiting: Vec<_> = nodes[supply].pipes.iter().rev().map(|(pipe, to)| (*pipe, supply, *to)).collect();
        while let Some((pipe, from, to)) = waiting.pop() {
            if nodes[to].is_reached {
                return Ok(None);
            }
            (nodes[to].is_reached, nodes[to].feed) = (true, Some((pipe, from)));
            (tree.parents[pipe], tree.ends[pipe]) =
                (nodes[from].feed.map(|(feed, _)| feed), (nodes[from].name, nodes[to].name));
            tree.order.push(pipe);
            waiting.extend(
                nodes[to].pipes.iter().rev().filter(|(next, _)| *next != pipe).map(|(next, end)| (*next, to, *end)),
            );
        }
        let node_of = |name| nodes.get(&name_key(name)).filter(|node| node.is_reached);
        let mut unreached = inputs.rows("loads").iter().filter(|load| node_of(load.text("node")).is_none()).peekable();
        if let Some(place) = unreached.peek().map(|load| load.place("node")) {
            return sheet.stop(place, "unreached_load", &list(unreached.map(|load| load.text("node"))));
        }
        if let Some(pipe) = pipes.iter().find(|pipe| node_of(pipe.text("from")).is_none()) {
            return sheet.stop(
                pipe.place("from"),
                "unreached_pipe",
                &list(nodes.values().filter(|node| !node.is_reached).map(|node| node.name)),
            );
        }
        tree.load_pipes = inputs.rows("loads").iter().map(|load| Some(node_of(load.text("node"))?.feed?.0)).collect();
        Ok(Some(tree))
    }
}
