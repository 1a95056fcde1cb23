//! Files that the program writes and the repository keeps. `UPDATE=1 cargo test` writes them anew.

use std::fs;

use tempfile::tempdir;

use crate::common::*;

#[test]
fn the_committed_samples_and_templates_are_current() {
    let (names, mut kinds) = (sample_names(), kinds());
    kinds.extend(["pipeline", "tank-farm", "lpg-station", "pumping"].map(|name| format!("project-{name}")));
    let samples = names.iter().map(|name| (format!("samples/{name}.xlsx"), vec!["--sample", name]));
    let templates = ["es", "en"].into_iter().flat_map(|language| {
        kinds.iter().map(move |kind| (format!("templates/{language}/{kind}.xlsx"), vec![kind, "--lang", language]))
    });
    for (path, options) in samples.chain(templates) {
        let folder = tempdir().unwrap();
        memoria(folder.path(), &[&["new", "new.xlsx"], &options[..]].concat());
        assert_current(&path, &fs::read(folder.path().join("new.xlsx")).unwrap());
    }
}
