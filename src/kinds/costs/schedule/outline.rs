//! Which tasks are summaries of those under them.

use std::ops::Range;

use super::network::Network;
use crate::engine::{Outcome, Sheet};

pub struct Outline {
    /// For each task, the rows under it, and how many summaries stand over it.
    pub inner: Vec<Range<usize>>,
    pub depths: Vec<usize>,
}

impl Outline {
    pub fn of(sheet: &Sheet) -> Self {
        let tasks = sheet.inputs.rows("tasks");
        let (mut outline, mut open) = (Self { inner: Vec::new(), depths: Vec::new() }, Vec::<(usize, f64)>::new());
        for (at, task) in tasks.iter().enumerate() {
            let level = task
                .find("level")
                .inspect(|level| sheet.rebuild_if(level.has_changed(), "other_outline"))
                .map_or(0.0, |it| it.number());
            open.retain(|(_, outer)| *outer < level);
            open.iter().for_each(|(outer, _)| outline.inner[*outer].end = at + 1);
            outline.inner.push(at + 1..at + 1);
            outline.depths.push(open.len());
            open.push((at, level));
        }
        outline
    }

    pub fn is_summary(&self, task: usize) -> bool {
        !self.inner[task].is_empty()
    }

    /// The reader gives a summary's links to its tasks, so any that is left is one that it could not.
    pub fn ensure_unlinked(&self, sheet: &Sheet, network: &Network) -> Outcome<()> {
        let linked =
            network.before.iter().flatten().find(|link| self.is_summary(link.from) || self.is_summary(link.to));
        linked.map_or(Ok(()), |link| {
            sheet.stop(sheet.inputs.rows("tasks")[link.to].place("predecessors"), "linked_summary", "")
        })
    }
}
