//! The shape of the repository: the direction of imports, and the links of the manual.

use std::path::Path;

use crate::common::*;

/// A folder may import those before it, except that the two outputs know neither each other nor any calculation.
const LAYERS: [&str; 12] = [
    "language",
    "units",
    "formula",
    "catalog",
    "input",
    "document",
    "memoir",
    "report",
    "calculations",
    "forms",
    "dossier",
    "cli",
];

/// The first name of each path that follows `crate::`.
fn imports(code: &str) -> Vec<&str> {
    let name = |text: &'_ str| text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let mut found = Vec::new();
    for (at, prefix) in code.match_indices("crate::") {
        let (rest, mut depth) = (&code[at + prefix.len()..], 0);
        found.push(&rest[..name(rest)]);
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => {
                    let next = rest[at + 1..].trim_start();
                    found.push(&next[..name(next)]);
                }
                _ => {}
            }
        }
    }
    found
}

#[test]
fn no_import_runs_against_the_flow() {
    assert_eq!(imports("use crate::{\n a::{b, c},\n d};\ncrate::e::f(g, h)"), ["", "a", "d", "e"]);
    for (path, code) in contents(&Path::new(ROOT).join("src")) {
        let Some((folder, _)) = path.split_once('/').filter(|_| path.ends_with(".rs") && !path.contains("tests"))
        else {
            continue;
        };
        let rank = LAYERS.iter().position(|layer| *layer == folder).unwrap();
        let is_barred = |name: &str| match (folder, name) {
            ("report", "memoir") | ("calculations", "memoir" | "report") => true,
            _ => LAYERS[rank + 1..].contains(&name),
        };
        let code = String::from_utf8(code).unwrap();
        assert_eq!(imports(&code).into_iter().find(|name| is_barred(name)), None, "{path}");
    }
}

#[test]
fn every_link_of_the_manual_leads_somewhere() {
    let docs = contents(&Path::new(ROOT).join("docs")).into_keys().filter(|name| name.ends_with(".md"));
    for page in docs.map(|name| format!("docs/{name}")).chain(["README.md".into()]) {
        let page = Path::new(ROOT).join(page);
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let target = String::from_utf8_lossy(&std::fs::read(target).unwrap_or_default()).to_lowercase();
            let has_anchor = anchor.is_empty() || target.contains(&format!("# {}\n", anchor.replace('-', " ")));
            assert!(!target.is_empty() && has_anchor, "{}: {link}", page.display());
        }
    }
}
