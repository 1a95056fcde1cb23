//! What differs between two results.json, in their own terms.

use std::collections::HashSet;

use serde_json::Value as Json;
use similar::{Algorithm, DiffTag};

/// Numbers that agree this closely differ only by the arithmetic of another machine.
const NOISE: f64 = 1e-9;

/// One thing that differs. The side that lacks it is null.
pub struct Difference<'j> {
    /// Empty for the project.
    pub tag: &'j str,
    pub subject: Subject<'j>,
    pub before: &'j Json,
    pub after: &'j Json,
}

/// What a difference is about. Rows count from zero, in the newer table unless they were removed.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject<'j> {
    Sheet,
    Verdict,
    /// Its sides are whole entries of `reservations` or `accepted`.
    Reservation,
    /// A setting of the project, or a text of a sheet.
    Text(&'j str),
    Input(&'j str),
    Result(&'j str),
    /// The engineer's own, of a result or of a table's column.
    Formula(&'j str),
    /// Its sides are whole entries of `checks`.
    Check(&'j str),
    Row {
        table: &'j str,
        row: usize,
    },
    Cell {
        table: &'j str,
        row: usize,
        column: &'j str,
    },
}

/// The keys of two objects: the newer one's, then those that it lost.
fn keys<'j>(old: &'j Json, new: &'j Json) -> impl Iterator<Item = &'j str> {
    let of = |json: &'j Json| json.as_object().into_iter().flat_map(|object| object.keys());
    of(new).chain(of(old).filter(move |key| new.get(key).is_none())).map(String::as_str)
}

fn items(json: &Json) -> &[Json] {
    json.as_array().map_or(&[], Vec::as_slice)
}

fn agree(old: &Json, new: &Json) -> bool {
    old.as_f64().zip(new.as_f64()).map_or(old == new, |(a, b)| (a - b).abs() <= NOISE * a.abs().max(b.abs()) + 1e-12)
}

pub fn compare<'j>(old: &'j Json, new: &'j Json) -> Vec<Difference<'j>> {
    let mut found = Vec::new();
    let mut note = |tag, subject, before: &'j Json, after: &'j Json| {
        found.extend((!agree(before, after)).then_some(Difference { tag, subject, before, after }));
    };
    // An older dossier lacks the texts that were recorded later, which is no change.
    let both_have = |old: &Json, new: &Json, key: &str| old.get(key).and(new.get(key)).is_some();
    if both_have(old, new, "verdict") {
        note("", Subject::Verdict, &old["verdict"], &new["verdict"]);
    }
    let (old_project, new_project) = (&old["project"], &new["project"]);
    for key in keys(old_project, new_project)
        .filter(|key| !matches!(*key, "language" | "units") && both_have(old_project, new_project, key))
    {
        note("", Subject::Text(key), &old_project[key], &new_project[key]);
    }
    for tag in keys(&old["calculations"], &new["calculations"]) {
        let (old, new) = (&old["calculations"][tag], &new["calculations"][tag]);
        if old["calculation"] != new["calculation"] {
            note(tag, Subject::Sheet, &old["calculation"], &new["calculation"]);
            continue;
        }
        for key in ["description", "remarks"].into_iter().filter(|key| both_have(old, new, key)) {
            note(tag, Subject::Text(key), &old[key], &new[key]);
        }
        let (old_text, new_text) = (items(&old["narrative"]), items(&new["narrative"]));
        for (before, after) in align(old_text, new_text, &[1]) {
            let [before, after] =
                [(old_text, before), (new_text, after)].map(|(text, at)| at.map_or(&Json::Null, |at| &text[at]));
            note(tag, Subject::Text("narrative"), before, after);
        }
        for key in keys(&old["inputs"], &new["inputs"]) {
            note(tag, Subject::Input(key), &old["inputs"][key]["value"], &new["inputs"][key]["value"]);
        }
        for table in keys(&old["tables"], &new["tables"]) {
            let (old_rows, new_rows) = (items(&old["tables"][table]), items(&new["tables"][table]));
            let mut changed = HashSet::new();
            for pair in align(old_rows, new_rows, &[3, 2, 1]) {
                match pair {
                    (Some(before), Some(row)) => {
                        for column in keys(&old_rows[before], &new_rows[row]) {
                            let formulas = [&old_rows[before], &new_rows[row]].map(|cells| &cells[column]["formula"]);
                            if formulas[0] != formulas[1] && changed.insert((column, formulas[1].as_str())) {
                                note(tag, Subject::Formula(column), formulas[0], formulas[1]);
                            }
                            note(
                                tag,
                                Subject::Cell { table, row, column },
                                &old_rows[before][column]["value"],
                                &new_rows[row][column]["value"],
                            );
                        }
                    }
                    (Some(row), None) => note(tag, Subject::Row { table, row }, &old_rows[row], &Json::Null),
                    (None, row) => row
                        .into_iter()
                        .for_each(|row| note(tag, Subject::Row { table, row }, &Json::Null, &new_rows[row])),
                }
            }
        }
        for key in keys(&old["values"], &new["values"]) {
            if both_have(&old["values"], &new["values"], key) {
                note(tag, Subject::Formula(key), &old["values"][key]["formula"], &new["values"][key]["formula"]);
            }
            note(tag, Subject::Result(key), &old["values"][key]["value"], &new["values"][key]["value"]);
        }
        for key in keys(&old["checks"], &new["checks"]) {
            let (before, after) = (&old["checks"][key], &new["checks"][key]);
            if ["passed", "verified"].iter().any(|fact| before[fact] != after[fact]) {
                note(tag, Subject::Check(key), before, after);
            }
        }
        if both_have(old, new, "reservations") {
            for (before, after) in changed_reservations(old, new) {
                note(tag, Subject::Reservation, before, after);
            }
        }
    }
    found
}

/// A calculation's reservations, open or accepted.
pub fn reservations(calculation: &Json) -> impl Iterator<Item = &Json> {
    items(&calculation["reservations"]).iter().chain(items(&calculation["accepted"]))
}

/// What a reservation is known by in another revision. One about a cell goes by its words, less any cell that they
/// name, since its key moves with it.
fn identity(reservation: &Json) -> Vec<&str> {
    let text = |key| reservation[key].as_str().unwrap_or_default();
    if reservation["place"].is_null() {
        return vec![text("key")];
    }
    let is_cell = |word: &str| {
        let row = word.trim_start_matches(|c: char| c.is_ascii_uppercase());
        (1..=2).contains(&(word.len() - row.len())) && row.parse::<u32>().is_ok()
    };
    text("text").split(|c: char| !c.is_alphanumeric()).filter(|word| !is_cell(word)).collect()
}

/// The reservations that are new, answered otherwise, or cleared.
fn changed_reservations<'j>(old: &'j Json, new: &'j Json) -> Vec<(&'j Json, &'j Json)> {
    let mut earlier: Vec<_> = reservations(old).map(|one| (identity(one), one)).collect();
    let mut take = |after: &Json, same_answer: bool| {
        let known_by = identity(after);
        let is_it = |(other, before): &(Vec<&str>, &Json)| {
            *other == known_by && (!same_answer || before["reason"] == after["reason"])
        };
        earlier.iter().position(is_it).map(|at| earlier.remove(at).1)
    };
    let changed: Vec<_> = reservations(new).filter(|after| take(after, true).is_none()).collect();
    let mut pairs: Vec<_> =
        changed.into_iter().map(|after| (take(after, false).unwrap_or(&Json::Null), after)).collect();
    pairs.extend(earlier.into_iter().map(|(_, before)| (before, &Json::Null)));
    pairs
}

/// Pairs the rows of two tables, so that an inserted row does not make every later one look changed.
///
/// Rows are matched by their first few cells, the rest by fewer, and what is left in order.
fn align(old: &[Json], new: &[Json], widths: &[usize]) -> Vec<(Option<usize>, Option<usize>)> {
    let Some((&width, narrower)) = widths.split_first().filter(|_| !old.is_empty() && !new.is_empty()) else {
        return (0..old.len().max(new.len()))
            .map(|at| ((at < old.len()).then_some(at), (at < new.len()).then_some(at)))
            .collect();
    };
    let mark = |row: &Json| {
        row.as_object().map_or_else(
            || row.to_string(),
            |cells| cells.values().take(width).map(|cell| cell["value"].to_string() + "|").collect(),
        )
    };
    let [old_marks, new_marks] = [old, new].map(|rows| rows.iter().map(mark).collect::<Vec<_>>());
    let runs = similar::capture_diff_slices(Algorithm::Myers, &old_marks, &new_marks);
    let pairs = |(tag, before, after): (DiffTag, std::ops::Range<usize>, std::ops::Range<usize>)| {
        let within =
            align(&old[before.clone()], &new[after.clone()], if tag == DiffTag::Equal { &[] } else { narrower });
        within.into_iter().map(move |(a, b)| (a.map(|a| a + before.start), b.map(|b| b + after.start)))
    };
    runs.iter().map(similar::DiffOp::as_tag_tuple).flat_map(pairs).collect()
}
