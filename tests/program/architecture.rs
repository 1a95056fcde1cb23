//! The shape of the repository: the direction of imports, and the links of the manual.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use crate::common::*;

/// A folder may import those before it, except that the outputs know neither each other nor any calculation.
const LAYERS: [&str; 15] = [
    "language", "units", "formula", "catalog", "input", "document", "engine", "physics", "kinds", "memoir", "report",
    "forms", "dossier", "page", "cli",
];

/// The names of a path from the crate's root.
type Name = Vec<String>;

/// A file of the library, without its tests.
#[derive(Default)]
struct Module {
    code: String,
    /// What it uses itself.
    imports: Vec<Name>,
    /// What each name that it brings in or passes on stands for.
    names: BTreeMap<String, Name>,
}

/// `a::{b, c::d}` as `a::b` and `a::c::d`.
fn paths(tree: &str) -> Vec<Name> {
    let names =
        |path: &str| path.split("::").map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect();
    let Some((head, rest)) = tree.split_once('{') else { return vec![names(tree)] };
    let mut depth = 0;
    let branches = rest[..rest.rfind('}').unwrap()].split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    let tails = branches.filter(|branch| !branch.trim().is_empty()).flat_map(paths);
    tails.map(|tail| [names(head), tail].concat()).collect()
}

/// None for a path into another crate.
fn from_root(module: &[String], code: &str, mut path: Name) -> Option<Name> {
    path.retain(|name| name != "self");
    let ups = path.iter().take_while(|name| *name == "super").count();
    match path.first()?.as_str() {
        "crate" => Some(path[1..].to_vec()),
        first if ups > 0 || code.contains(&format!("mod {first};")) => {
            Some([&module[..module.len() - ups], &path[ups..]].concat())
        }
        _ => None,
    }
}

fn module(name: &[String], source: &str) -> Module {
    let lines = source.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    let code: String = lines.map(|line| line.split("//").next().unwrap().to_string() + "\n").collect();
    let mut found = Module::default();
    for statement in code.split(';') {
        let Some((before, tree)) =
            statement.split_once("use ").filter(|(before, _)| !before.ends_with(char::is_alphanumeric))
        else {
            let words = statement.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
            found.imports.extend(
                words
                    .filter(|word| word.contains("::"))
                    .filter_map(|word| from_root(name, &code, paths(word).remove(0))),
            );
            continue;
        };
        for path in paths(tree).into_iter().filter_map(|path| from_root(name, &code, path)) {
            found.imports.extend((!before.contains("pub")).then(|| path.clone()));
            found.names.insert(path.last().cloned().unwrap_or_default(), path);
        }
    }
    Module { code, ..found }
}

fn modules() -> BTreeMap<Name, Module> {
    let files = contents(&Path::new(ROOT).join("src")).into_iter().filter(|(path, _)| !path.contains("tests"));
    let read = |(path, bytes): (String, Vec<u8>)| {
        let name: Name = path.strip_suffix(".rs")?.trim_end_matches("/mod").split('/').map(String::from).collect();
        LAYERS.contains(&&*name[0]).then(|| (name.clone(), module(&name, &String::from_utf8(bytes).unwrap())))
    };
    files.filter_map(read).collect()
}

/// The file that defines what a path names. None for a table of texts, which is data.
fn home(modules: &BTreeMap<Name, Module>, path: &[String]) -> Option<Name> {
    let length = (1..=path.len()).rfind(|length| modules.contains_key(&path[..*length]))?;
    match path.get(length).map(|item| (item, modules[&path[..length]].names.get(item))) {
        Some((item, _)) if item == "TEXTS" || item == "WORDS" => None,
        Some((_, Some(source))) => home(modules, source),
        _ => Some(path[..length].to_vec()),
    }
}

#[test]
fn no_import_runs_against_the_flow() {
    for (name, module) in modules() {
        let rank = LAYERS.iter().position(|layer| *layer == name[0]).unwrap();
        let is_barred = |other: &&str| match (&*name[0], *other) {
            ("memoir" | "report", "engine" | "physics" | "kinds") | ("report", "memoir") => true,
            _ => LAYERS[rank + 1..].contains(other),
        };
        assert_eq!(
            module.names.values().chain(&module.imports).map(|path| &*path[0]).find(is_barred),
            None,
            "{name:?}"
        );
    }
}

#[test]
fn no_files_import_each_other() {
    let modules = modules();
    let homes = |(name, module): (&Name, &Module)| {
        let others = module.imports.iter().filter_map(|path| home(&modules, path)).filter(|other| other != name);
        (name.clone(), others.collect())
    };
    let mut left: BTreeMap<Name, BTreeSet<Name>> = modules.iter().map(homes).collect();
    assert!(left[&paths("engine::sheet")[0]].contains(&paths("engine::inputs")[0]), "the imports were not found");
    // Files that import only those already taken away are in no circle.
    while let Some(free) = left.iter().find(|(_, imports)| imports.iter().all(|other| !left.contains_key(other))) {
        left.remove(&free.0.clone());
    }
    assert_eq!(left.keys().map(|name| name.join("/")).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn only_the_fronts_and_the_dossier_touch_the_disk_or_the_terminal() {
    for (name, module) in modules().iter().filter(|(name, _)| !["cli", "page", "dossier"].contains(&&*name[0])) {
        let is_generator = name.join("/") == "forms/reference";
        let found =
            ["fs::", "env::", "println!", "stdout", "stderr"].into_iter().find(|word| module.code.contains(word));
        assert!(found.is_none() || is_generator, "{name:?}: {found:?}");
    }
}

/// The platforms' own functions differ in their last bits, and so would the dossiers.
#[test]
fn mathematics_is_the_same_on_every_platform() {
    for (name, module) in modules().iter().filter(|(name, _)| name.join("/") != "dossier/calculator") {
        let builds_formulas = ["kinds", "physics", "engine", "formula"].contains(&&*name[0]);
        let of_numbers = [".powf(", ".powi(", ".sin_cos(", ".atan2(", ".hypot(", ".sin()", ".cos()"];
        let of_either = [".log10()", ".ln()", ".exp()"].into_iter().filter(|_| !builds_formulas);
        assert_eq!(of_numbers.into_iter().chain(of_either).find(|call| module.code.contains(call)), None, "{name:?}");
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
