//! The links between tasks, read from texts such as `A, B SS+10, C-3`, and an order that respects them.

use std::collections::HashMap;

use crate::engine::{Outcome, Sheet, Values};

pub const MOST_TASKS: usize = 5000;

/// `to` waits for `from`, by `lag` working days.
#[derive(Clone, Copy, Debug, PartialEq)]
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
        if let Some(task) = tasks.get(MOST_TASKS) {
            return sheet.stop(task.place(""), "too_many_tasks", &MOST_TASKS.to_string());
        }
        let (mut rows, mut errors) = (HashMap::new(), Vec::new());
        for (row, task) in tasks.iter().enumerate() {
            if rows.insert(plain(task.text("id")), row).is_some() {
                errors.extend(sheet.stop::<()>(task.place("id"), "repeated_id", task.text("id")).err());
            }
        }
        let (mut before, mut after) = (vec![Vec::new(); tasks.len()], vec![Vec::new(); tasks.len()]);
        for (to, task) in tasks.iter().enumerate() {
            for link in links(task.text("predecessors"), to, &rows) {
                match link {
                    Ok(link) => {
                        before[to].push(link);
                        after[link.from].push(link);
                    }
                    Err((key, text)) => errors.extend(sheet.stop::<()>(task.place("predecessors"), key, text).err()),
                }
            }
        }
        sheet.inputs.refuse_all(errors)?;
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

/// An id or a link in capitals, with plain hyphens and spaces.
pub fn plain(text: &str) -> String {
    text.to_uppercase().replace(['−', '–', '‑', '—'], "-").replace('\u{a0}', " ")
}

/// The links of one cell. An error is a message's key and the text that it is about.
fn links<'t>(text: &'t str, to: usize, rows: &HashMap<String, usize>) -> Vec<Result<Link, (&'static str, &'t str)>> {
    let link = |text: &'t str| match readings(&plain(text), to, rows)[..] {
        [link] => Ok(link),
        [] => Err(("unknown_task", text)),
        _ => Err(("ambiguous_link", text)),
    };
    let mut links = Vec::new();
    for item in text.split([',', ';', '\n']).map(str::trim).filter(|item| !item.is_empty()) {
        match (link(item), [" y ", " Y ", " and ", " & "].iter().find_map(|word| item.split_once(word))) {
            (Err(("unknown_task", _)), Some((first, second))) => links.extend([first, second].map(str::trim).map(link)),
            (Err(("unknown_task", _)), None) if plain(text) == "-" => {}
            (whole, _) => links.push(whole),
        }
    }
    links
}

/// Every way to read a link. An id may itself end like a lag, as `T-1` does.
pub fn readings(text: &str, to: usize, rows: &HashMap<String, usize>) -> Vec<Link> {
    let cuts = text.char_indices().skip(1).map(|(at, _)| at).chain([text.len()]).take(200);
    cuts.filter_map(|cut| {
        let from = *rows.get(&text[..cut])?;
        // A space between digits is a missing comma, and must not join them into one lag.
        let is_run_on = |pair: &[&str]| pair[0].ends_with(char::is_numeric) && pair[1].starts_with(char::is_numeric);
        let words: Vec<_> = text[cut..].split_whitespace().collect();
        let rest = (!words.windows(2).any(is_run_on)).then(|| words.concat())?;
        let (kind, lag) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
        let (from_finish, to_finish) = match kind {
            "" | "FS" | "FC" | "FI" => (true, false),
            "SS" | "CC" | "II" => (false, false),
            "FF" => (true, true),
            "SF" | "CF" | "IF" => (false, true),
            _ => return None,
        };
        let lag = ["D", "DAY", "DAYS", "DÍA", "DÍAS", "DIA", "DIAS"]
            .iter()
            .find_map(|days| lag.strip_suffix(days))
            .unwrap_or(lag);
        let lag = if lag.is_empty() { 0 } else { lag.parse::<i16>().ok()? };
        Some(Link { from, to, from_finish, to_finish, lag: lag.into() })
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    type Parts = (usize, bool, bool, f64);

    fn read(text: &str) -> Vec<Result<Parts, &'static str>> {
        let rows = ["A", "B", "T", "T-1", "1", "2", "OBRA Y MONTAJE"].into_iter().map(String::from).zip(0..).collect();
        let parts = |link: Link| (link.from, link.from_finish, link.to_finish, link.lag);
        links(text, 0, &rows).into_iter().map(|link| link.map(parts).map_err(|(key, _)| key)).collect()
    }

    #[test]
    fn links_are_read_as_planners_write_them() {
        let expected = [Ok((0, true, false, -3.0)), Ok((1, false, false, 10.0))];
        for text in ["A-3, B SS+10", "a−3; bCC+10 días", "A FC - 3d\nB II + 10", "A-3 y B SS+10 days"] {
            assert_eq!(read(text), expected, "{text}");
        }
        assert_eq!(read("Obra y montaje"), [Ok((6, true, false, 0.0))]);
        assert_eq!(read("—"), []);
    }

    #[test]
    fn a_doubtful_link_is_an_error() {
        assert_eq!(read("T-1"), [Err("ambiguous_link")]);
        for text in ["A+1 2", "A+2 semanas", "A+50%", "A+1.5", "1.2", "A+", "A+D", "A XX+1"] {
            assert_eq!(read(text), [Err("unknown_task")], "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::input::tests::seeded(500))]

        #[test]
        fn any_text_gives_whole_lags_or_errors(text in "(A|b|T|-|−|\\+|1|2|99999|SS|FF|ß|İ| |,|;| y |días|\\PC){0,12}") {
            for (from, .., lag) in read(&text).into_iter().flatten() {
                prop_assert!(from < 7 && lag.fract() == 0.0 && lag.abs() <= 32_768.0);
            }
        }
    }
}
