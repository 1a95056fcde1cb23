//! A network as trees that grow from its nodes of fixed pressure. Each link that is left over closes a loop.

use std::collections::VecDeque;

pub struct Topology {
    /// The nodes at each link's start and end.
    pub ends: Vec<(usize, usize)>,
    /// The links at each node.
    pub touching: Vec<Vec<usize>>,
    /// The link by which each node is reached; none for a fixed node, and for one that is cut off.
    pub feeds: Vec<Option<usize>>,
    /// The nodes that are reached, each after the one that feeds it.
    pub order: Vec<usize>,
    /// The links that close loops.
    pub chords: Vec<usize>,
}

impl Topology {
    /// Breadth first, which keeps the loops short.
    pub fn of(is_fixed: &[bool], ends: Vec<(usize, usize)>) -> Self {
        let mut touching = vec![Vec::new(); is_fixed.len()];
        for (link, (from, to)) in ends.iter().enumerate() {
            touching[*from].push(link);
            touching[*to].push(link);
        }
        let feeds = vec![None; is_fixed.len()];
        let mut whole = Self { ends, touching, feeds, order: Vec::new(), chords: Vec::new() };
        let (mut is_reached, mut is_chord) = (is_fixed.to_vec(), vec![true; whole.ends.len()]);
        let mut waiting: VecDeque<_> = (0..is_fixed.len()).filter(|node| is_fixed[*node]).collect();
        while let Some(node) = waiting.pop_front() {
            whole.order.push(node);
            for &link in &whole.touching[node] {
                let next = whole.beyond(link, node);
                if !std::mem::replace(&mut is_reached[next], true) {
                    (whole.feeds[next], is_chord[link]) = (Some(link), false);
                    waiting.push_back(next);
                }
            }
        }
        whole.chords = (0..is_chord.len()).filter(|link| is_chord[*link]).collect();
        whole
    }

    /// With one more fixed node, and a link to it that closes a loop.
    pub fn add_outlet(&mut self, from: usize) {
        let (node, link) = (self.feeds.len(), self.ends.len());
        self.ends.push((from, node));
        self.touching[from].push(link);
        self.touching.push(vec![link]);
        self.feeds.push(None);
        self.order.push(node);
        self.chords.push(link);
    }

    /// The node at a link's other end.
    pub fn beyond(&self, link: usize, node: usize) -> usize {
        let (from, to) = self.ends[link];
        if from == node { to } else { from }
    }

    /// The nodes that no fixed one reaches.
    pub fn cut_off(&self) -> Vec<usize> {
        let mut is_reached = vec![false; self.feeds.len()];
        self.order.iter().for_each(|node| is_reached[*node] = true);
        (0..is_reached.len()).filter(|node| !is_reached[*node]).collect()
    }

    /// For each link, the loops that pass through it, in order, and whether each runs its way.
    pub fn loops_through(&self) -> Vec<Vec<(usize, bool)>> {
        let (mut through, mut depths) = (vec![Vec::new(); self.ends.len()], vec![0; self.feeds.len()]);
        for &node in &self.order {
            depths[node] = self.feeds[node].map_or(0, |link| depths[self.beyond(link, node)] + 1);
        }
        for (number, &chord) in self.chords.iter().enumerate() {
            through[chord].push((number, true));
            // The loop comes down the tree to the chord's start, and goes back up from its end.
            let mut at = [self.ends[chord].0, self.ends[chord].1];
            while at[0] != at[1] {
                let side = usize::from(depths[at[1]] > depths[at[0]]);
                let Some(link) = self.feeds[at[side]] else { break };
                through[link].push((number, (self.ends[link].1 == at[side]) == (side == 0)));
                at[side] = self.beyond(link, at[side]);
            }
        }
        through
    }
}

/// Some names, without flooding a message.
pub fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const MOST: usize = 20;
    let names = names.take(MOST + 1).enumerate().map(|(at, name)| if at < MOST { name } else { "…" });
    names.collect::<Vec<_>>().join(", ")
}
