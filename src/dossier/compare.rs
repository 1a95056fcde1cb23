//! What differs between two results.json, in their own terms.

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
    /// A setting of the project, or a text of a sheet.
    Text(&'j str),
    Input(&'j str),
    Result(&'j str),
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
            for pair in align(old_rows, new_rows, &[3, 2, 1]) {
                match pair {
                    (Some(before), Some(row)) => {
                        for column in keys(&old_rows[before], &new_rows[row]) {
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
            note(tag, Subject::Result(key), &old["values"][key]["value"], &new["values"][key]["value"]);
        }
        for key in keys(&old["checks"], &new["checks"]) {
            note(tag, Subject::Check(key), &old["checks"][key]["passed"], &new["checks"][key]["passed"]);
        }
    }
    found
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
