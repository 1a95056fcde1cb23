//! A task list as MS Project lays it out: summary tasks over their own, durations in weeks, and dates beside them.

use std::collections::HashMap;

use super::network::{plain, readings};
use crate::input::{Draft, Given, Row};

pub fn arrange(draft: &mut Draft) {
    let mut tasks = draft.take_table("tasks");
    days_from_calendar(draft);
    let has_ids = tasks.iter().any(|task| task.has("id"));
    let is_coded = tasks.iter().all(|task| task.has("code"));
    // Without ids, links name the codes if the sheet has no other numbers, as they do the rows in MS Project.
    let names_codes = is_coded
        && tasks.iter().any(|task| {
            task.text("predecessors").contains(|c: char| c == '.' || c.is_alphabetic() && !"FCSIdíasy".contains(c))
                || !task.text("code").starts_with(char::is_numeric)
        });
    for (task, number) in tasks.iter_mut().zip(1..) {
        match task.get("code").filter(|_| names_codes).cloned() {
            _ if has_ids => {}
            Some(code) => task.values.push(draft.recast(code, "tasks", "id")),
            None => task.values.push(draft.assumed(task.place, "tasks", "id", &number.to_string())),
        }
        weeks_to_days(draft, task);
    }
    start_from_tasks(draft, &tasks);
    doubt_links(draft, &tasks);
    let tasks = with_levels(draft, tasks);
    draft.tables.insert("tasks", tasks);
}

/// "6 Day Workweek" and "lunes a sábado" give the days of a week.
fn days_from_calendar(draft: &mut Draft) {
    let Some(calendar) = draft.fields.take("calendar") else { return };
    let text = crate::language::fold(&calendar.text());
    let digits: Vec<_> = text.matches(char::is_numeric).collect();
    let ends = [
        ("viernes", "5"),
        ("friday", "5"),
        ("estandar", "5"),
        ("standard", "5"),
        ("sabado", "6"),
        ("saturday", "6"),
        ("domingo", "7"),
        ("sunday", "7"),
    ];
    let in_words = ends.iter().find(|(end, _)| text.ends_with(end)).map(|(_, days)| *days);
    let days = Some(&digits)
        .filter(|digits| digits.len() == 1 && draft.mentions(&calendar.text(), "daily"))
        .map(|digits| digits[0])
        .or(in_words);
    let given = match days {
        _ if draft.fields.has("days_per_week") => calendar.set_aside(),
        Some(days) => draft.recast(calendar.retyped(days), "", "days_per_week"),
        None => calendar,
    };
    draft.fields.values.push(given);
}

fn weeks_to_days<'g>(draft: &mut Draft<'g>, task: &mut Row<'g>) {
    let Some(duration) = task.get("working_days").filter(|given| draft.measure(given).is_none()).cloned() else {
        return;
    };
    let text = format!("{} {}", duration.text(), duration.unit).to_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
    let is_weeks = matches!(
        unit.trim_matches(['?', '.', ' ']),
        "sem" | "sems" | "semana" | "semanas" | "s" | "wk" | "wks" | "week" | "weeks" | "w"
    );
    let days = draft.number(&draft.fields, "days_per_week").unwrap_or(5.0);
    if let Some(weeks) =
        number.trim().replace(',', ".").parse::<f64>().ok().filter(|weeks| is_weeks && (weeks * days).fract() == 0.0)
    {
        task.take("working_days");
        task.values.push(duration.retyped(&(weeks * days).to_string()).in_unit(""));
    }
}

/// A sheet with no start date of its own starts with its earliest task.
fn start_from_tasks<'g>(draft: &mut Draft<'g>, tasks: &[Row<'g>]) {
    let starts = tasks.iter().flat_map(|task| &task.values).filter(|given| given.key() == "start");
    let dated: Vec<_> = starts.map(|start| (draft.date(start), start)).collect();
    let earliest = dated.iter().filter(|(date, _)| date.is_some()).min_by_key(|(date, _)| *date).or(dated.first());
    if let Some((_, start)) = earliest.filter(|_| !draft.fields.has("start_date")) {
        draft.fields.values.push(draft.recast((*start).clone(), "", "start_date"));
    }
}

/// Reserves the links that Excel may have turned into something else.
fn doubt_links(draft: &mut Draft, tasks: &[Row]) {
    let ids: HashMap<_, _> = tasks.iter().map(|task| plain(&task.text("id"))).zip(0..).collect();
    for links in tasks.iter().filter_map(|task| task.get("predecessors")) {
        let text = links.text();
        let are_ids = |(one, other): (&str, &str)| [one, other].iter().all(|id| ids.contains_key(id.trim()));
        let is_number =
            links.cell.words().is_empty() && text.split_once('.').is_some_and(are_ids) && ids.contains_key(&text);
        let is_decimal =
            text.split(';').any(|link| link.contains(',') && ids.contains_key(&link.trim().replace(',', ".")));
        let is_range = text.split([',', ';']).any(|link| {
            link.split_once('-').is_some_and(|ends| {
                are_ids(ends)
                    && ends
                        .0
                        .trim()
                        .parse::<u32>()
                        .ok()
                        .zip(ends.1.trim().parse::<u32>().ok())
                        .is_some_and(|(first, last)| first < last)
            })
        });
        if is_number || is_decimal {
            draft.refuse(links.place(), "decimal_link", &text);
        } else if is_range {
            draft.doubt(links.place(), "range_link", &text);
        }
    }
}

/// How deep each task lies, by its outline level, its code, its indentation or its id: whichever first tells any apart.
fn depths(draft: &Draft, tasks: &[Row]) -> Vec<usize> {
    let by_code = |key| {
        let codes: Vec<_> =
            tasks.iter().map(|task| task.text(key).trim_end_matches(".0").trim_end_matches('.').to_string()).collect();
        let mut open: Vec<&str> = Vec::new();
        let depth = |code| {
            open.retain(|outer| str::strip_prefix(code, outer).is_some_and(|rest: &str| rest.starts_with('.')));
            open.push(code);
            open.len()
        };
        codes.iter().map(String::as_str).map(depth).collect::<Vec<_>>()
    };
    let levels = tasks.iter().map(|task| draft.number(task, "level").map_or(0, |level| level as usize)).collect();
    let indents = tasks.iter().map(|task| task.get("name").map_or(0, |name| name.cell.look.indent.into())).collect();
    // Primavera puts a summary's name where a task has its id.
    let named = tasks
        .iter()
        .map(|task| {
            usize::from(
                task.has("name") || !task.text("id").contains(char::is_lowercase) && !task.text("id").contains(' '),
            )
        })
        .collect();
    [levels, by_code("code"), named, indents, by_code("id")]
        .into_iter()
        .find(|depths: &Vec<usize>| depths.iter().any(|depth| *depth != depths[0]))
        .unwrap_or(vec![0; tasks.len()])
}

/// Gives each task its level. A summary's name becomes its tasks' phase and its links theirs, and its cost and days
/// are compared with theirs.
fn with_levels<'g>(draft: &mut Draft<'g>, mut tasks: Vec<Row<'g>>) -> Vec<Row<'g>> {
    let depths = depths(draft, &tasks);
    tasks.iter_mut().for_each(|task| task.set_aside("code"));
    let is_summary = |at: usize| depths.get(at + 1).is_some_and(|next| *next > depths[at]);
    if !(0..tasks.len()).any(is_summary) || tasks.len() > super::network::MOST_TASKS {
        return tasks;
    }
    let leaves = |at: usize| {
        (at + 1..depths.len())
            .take_while(|inner| depths[*inner] > depths[at])
            .filter(|inner| !is_summary(*inner))
            .collect::<Vec<_>>()
    };
    let ids: Vec<_> = tasks.iter().map(|task| task.text("id")).collect();
    let rows: HashMap<_, _> = ids.iter().map(|id| plain(id)).zip(0..).collect();
    // A link to a summary is one to each of its tasks.
    let mut links: Vec<Vec<String>> = Vec::new();
    for (at, task) in tasks.iter().enumerate() {
        let mut own = Vec::new();
        for link in task.text("predecessors").split([',', ';', '\n']).map(str::trim).filter(|link| !link.is_empty()) {
            let [found] = readings(&plain(link), at, &rows)[..] else {
                own.push(link.to_string());
                continue;
            };
            if !is_summary(found.from) {
                own.push(link.into());
                continue;
            }
            let rest = &plain(link)[plain(&ids[found.from]).len()..];
            let inner = leaves(found.from);
            if !found.from_finish && inner.len() > 1 {
                draft.doubt(task.get("predecessors").map_or(task.place, Given::place), "summary_start", link);
            }
            own.extend(inner.iter().take(if found.from_finish { usize::MAX } else { 1 }).map(|leaf| {
                format!("{}{}{rest}", ids[*leaf], if rest.starts_with(char::is_alphabetic) { "" } else { " FS" })
            }));
        }
        links.push(own);
    }
    let is_whole =
        |at: usize| at == 0 && depths[1..].iter().all(|depth| *depth > depths[0]) && (1..depths.len()).any(is_summary);
    for at in (0..tasks.len()).filter(|at| is_summary(*at)) {
        let (inner, name, inherited) =
            (leaves(at), tasks[at].get("name").or(tasks[at].get("id")).cloned(), links[at].clone());
        for &leaf in &inner {
            links[leaf].extend(inherited.iter().cloned());
            let phase = name
                .as_ref()
                .filter(|_| !is_whole(at) && !tasks[leaf].has("phase"))
                .map(|name| draft.recast(name.clone(), "tasks", "phase"));
            tasks[leaf].values.extend(phase);
        }
        let costs = inner.iter().filter_map(|leaf| draft.number(&tasks[*leaf], "cost")).sum();
        let cost = tasks[at].take("cost").map(|cost| cost.compared_with(vec![costs]));
        let span = tasks[at]
            .take("working_days")
            .map(|days| draft.spanning(days, inner.iter().map(|leaf| &tasks[*leaf]), ["early_start", "early_finish"]));
        let name = name.map(|name| name.text()).unwrap_or_default();
        draft.spare.extend(cost.into_iter().chain(span).map(|given| given.labelled(&name)));
    }
    let mut kept = Vec::new();
    for (at, (mut task, links)) in tasks.into_iter().zip(links).enumerate() {
        task.values.extend(
            (!task.has("level")).then(|| draft.assumed(task.place, "tasks", "level", &depths[at].min(100).to_string())),
        );
        if is_summary(at) {
            if let Some(date) = task.get("not_before").or(task.get("budget_group")) {
                draft.doubt(date.place(), "summary_datum", &date.text());
            }
            ["predecessors", "not_before", "budget_group", "phase"].into_iter().for_each(|key| task.set_aside(key));
            task.values
                .extend((!task.has("name")).then(|| draft.assumed(task.place, "tasks", "name", "").retyped(&ids[at])));
            task.values.push(draft.assumed(task.place, "tasks", "working_days", "0"));
            kept.push(task);
            continue;
        }
        let typed = task
            .take("predecessors")
            .or_else(|| (!links.is_empty()).then(|| draft.assumed(task.place, "tasks", "predecessors", "")));
        let is_same =
            |typed: &Given| typed.text().split([',', ';', '\n']).map(str::trim).eq(links.iter().map(String::as_str));
        task.values.extend(typed.map(|typed| if is_same(&typed) { typed } else { typed.retyped(&links.join("; ")) }));
        kept.push(task);
    }
    kept
}
