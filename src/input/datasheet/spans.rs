//! Both ends of a pipe or a stream in one cell: `A-B`, `A – B`, `A → B` or `A a B`.

use std::collections::HashMap;

use crate::{
    input::{Draft, Row},
    language::name_key,
};

/// The surest first. A name may itself hold a hyphen, as `T-1` does.
const JOINTS: [&[&str]; 3] =
    [&["→", "->", "=>", " a ", " A ", " to ", " al ", " hasta "], &[" - ", "–", "—", " / "], &["-", "/"]];

/// Each way to cut a span in two at the surest joint that it has.
fn cuts(text: &str) -> Vec<(&str, &str)> {
    let at_joints = |joints: &&[&str]| {
        let found = joints.iter().flat_map(|joint| text.match_indices(*joint).take(8));
        let ends = found.map(|(at, joint)| (text[..at].trim(), text[at + joint.len()..].trim()));
        ends.filter(|(from, to)| !from.is_empty() && !to.is_empty()).collect::<Vec<_>>()
    };
    let letters = Some(text).filter(|text| text.len() == 2 && text.bytes().all(|letter| letter.is_ascii_uppercase()));
    JOINTS
        .iter()
        .map(at_joints)
        .find(|cuts| !cuts.is_empty())
        .unwrap_or_else(|| letters.map(|text| text.split_at(1)).into_iter().collect())
}

/// Turns each row's `span` into `from` and `to`. `known` are names of nodes that the sheet has elsewhere.
pub fn split<'g>(draft: &mut Draft<'g>, table: &str, rows: &mut [Row<'g>], known: &[String]) {
    let texts: Vec<_> = rows
        .iter()
        .map(|row| if row.has("from") && row.has("to") { String::new() } else { row.text("span") })
        .collect();
    let mut mentions = HashMap::<String, usize>::new();
    let ends = texts.iter().flat_map(|text| cuts(text)).flat_map(|(from, to)| [from, to]);
    ends.chain(known.iter().map(String::as_str)).for_each(|name| *mentions.entry(name_key(name)).or_default() += 1);
    for (row, text) in rows.iter_mut().zip(&texts) {
        if text.is_empty() {
            row.set_aside("span");
            continue;
        }
        // The right cut is the one whose ends are named elsewhere.
        let support =
            |(from, to): &(&str, &str)| [from, to].iter().filter(|name| mentions[&name_key(name)] > 1).count();
        let mut cuts = cuts(text);
        cuts.sort_by_key(|cut| std::cmp::Reverse(support(cut)));
        let Some(span) = row.take("span") else { continue };
        let (from, to) = match cuts[..] {
            [cut] => cut,
            [cut, next, ..] if support(&cut) > support(&next) => cut,
            _ => {
                draft.refuse(span.place(), "unclear_span", text);
                (&**text, &**text)
            }
        };
        row.values.extend([("from", from), ("to", to)].map(|(key, name)| draft.recast(span.retyped(name), table, key)));
    }
}
