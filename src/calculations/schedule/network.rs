//! The links between tasks, read from texts such as `A, B SS+10, C-3`, and an order that respects them.

use std::collections::HashMap;

use crate::calculations::{
    inputs::Values,
    sheet::{Outcome, Sheet},
};

const MOST_TASKS: usize = 5000;

/// `to` waits for `from`, by `lag` working days.
#[derive(Clone, Copy)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub from_finish: bool,
    pub to_finish: bool,
    pub lag: f64,
}

/// Tasks by their rows.
pub struct Network {
    /// Every task after its predecessors.
    pub order: Vec<usize>,
    /// The links into, and out of, each task.
    pub before: Vec<Vec<Link>>,
    pub after: Vec<Vec<Link>>,
}

impl Network {
    pub fn read(sheet: &Sheet, tasks: &[Values]) -> Outcome<Self> {
        let mut rows = HashMap::new();
        for (row, task) in tasks.iter().enumerate() {
            if row == MOST_TASKS {
                return sheet.stop(task.place(""), "too_many_tasks", &MOST_TASKS.to_string());
            } else if rows.insert(task.text("id").to_uppercase(), row).is_some() {
                return sheet.stop(task.place("id"), "repeated_id", task.text("id"));
            }
        }
        let (mut before, mut after) = (vec![Vec::new(); tasks.len()], vec![Vec::new(); tasks.len()]);
        for (to, task) in tasks.iter().enumerate() {
            for text in task.text("predecessors").split([',', ';']).map(str::trim).filter(|text| !text.is_empty()) {
                let link = match readings(&text.to_uppercase(), to, &rows)[..] {
                    [link] => link,
                    [] => return sheet.stop(task.place("predecessors"), "unknown_task", text),
                    _ => return sheet.stop(task.place("predecessors"), "ambiguous_link", text),
                };
                before[to].push(link);
                after[link.from].push(link);
            }
        }
        let mut waiting: Vec<usize> = before.iter().map(Vec::len).collect();
        let mut order: Vec<usize> = (0..tasks.len()).filter(|task| waiting[*task] == 0).collect();
        let mut done = 0;
        while let Some(&task) = order.get(done) {
            done += 1;
            for link in &after[task] {
                waiting[link.to] -= 1;
                order.extend((waiting[link.to] == 0).then_some(link.to));
            }
        }
        // Every task left waits on another that is left, so walking back must close a cycle.
        let (mut path, mut next) = (Vec::new(), waiting.iter().position(|count| *count > 0));
        while let Some(task) = next {
            if let Some(start) = path.iter().position(|seen| *seen == task) {
                let cycle: Vec<_> =
                    [task].iter().chain(path[start..].iter().rev()).map(|task| tasks[*task].text("id")).collect();
                return sheet.stop(tasks[task].place("predecessors"), "cycle", &cycle.join(" → "));
            }
            path.push(task);
            next = before[task].iter().map(|link| link.from).find(|from| waiting[*from] > 0);
        }
        Ok(Self { order, before, after })
    }
}

/// Every way to read a link. An id may itself end like a lag, as `T-1` does.
fn readings(text: &str, to: usize, rows: &HashMap<String, usize>) -> Vec<Link> {
    let cuts = text.char_indices().skip(1).map(|(at, _)| at).chain([text.len()]).take(200);
    cuts.filter_map(|cut| {
        let from = *rows.get(&text[..cut])?;
        let rest = text[cut..].replace(' ', "");
        let (kind, lag) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
        let (from_finish, to_finish) = match kind {
            "" | "FS" | "FC" => (true, false),
            "SS" | "CC" => (false, false),
            "FF" => (true, true),
            "SF" | "CF" => (false, true),
            _ => return None,
        };
        let lag = if lag.is_empty() { 0 } else { lag.parse::<i16>().ok()? };
        Some(Link { from, to, from_finish, to_finish, lag: lag.into() })
    })
    .collect()
}
