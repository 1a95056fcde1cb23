//! The blank forms.

use std::path::Path;

use calamine::Data;
use tempfile::tempdir;
use toml::{Table, Value};

use crate::{
    common::*,
    layout::{Cells, cells_of, well_set, write_cells},
};

fn blank(name: &str, language: &str) -> Cells {
    let folder = tempdir().unwrap();
    assert!(memoria(folder.path(), &["new", "form.xlsx", name, "--lang", language]).status.success());
    cells_of(&folder.path().join("form.xlsx"))
}

/// Types in the marked cells of a form and in no others. `english` is the same form, whose labels name the values.
fn fill(form: &mut Cells, english: &Cells) {
    let values: Table = include_str!("forms.toml").parse().unwrap();
    let list = String::from_utf8(memoria(Path::new(ROOT), &["list", "--lang", "en"]).stdout).unwrap();
    let cell = |value: &Value| match value {
        Value::String(text) => Data::String(text.clone()),
        number => Data::Float(number.to_string().parse().unwrap()),
    };
    for ((_, rows), (_, labels)) in form.iter_mut().zip(english).filter(|(_, (name, _))| !name.starts_with('»')) {
        let title = labels[2][2].to_string();
        let kind = list.lines().filter_map(|line| line.split_once(' ')).find(|(_, label)| label.trim() == title);
        let values = &values[kind.map_or("project", |(key, _)| key)];
        let mut table = None;
        for (at, row) in labels.iter().enumerate() {
            let marked: Vec<usize> = (0..row.len()).filter(|&column| row[column].to_string().ends_with('*')).collect();
            match (row[0].to_string(), table) {
                (text, _) if text.starts_with("» At least one row") => {
                    table = Some(values[&labels[at - 1][0].to_string()].as_array())
                }
                (text, _) if text.starts_with("» Optional table") => table = Some(None),
                (_, Some(Some(typed))) if !marked.is_empty() => {
                    rows.resize(rows.len().max(at + 1 + typed.len()), vec![Data::Empty; row.len()]);
                    for (row, typed) in rows[at + 1..].iter_mut().zip(typed) {
                        assert_eq!(typed.as_array().unwrap().len(), marked.len(), "{title}: {typed}");
                        marked.iter().enumerate().for_each(|(index, &column)| row[column] = cell(&typed[index]));
                    }
                }
                (label, None) if marked == [0] && row[2] == Data::Empty => {
                    rows[at][2] = cell(&values[label.trim_end_matches(" *")])
                }
                _ => {}
            }
        }
    }
}

fn builds_when_filled(names: &[String], language: &str) {
    for name in names {
        let (folder, mut form) = (tempdir().unwrap(), blank(name, language));
        fill(&mut form, &blank(name, "en"));
        write_cells(folder.path(), &form);
        println!("{name}");
        well_set(&folder, "in.xlsx", &[]);
        let results = std::fs::read_to_string(folder.path().join("out/results.json")).unwrap();
        let kind = if name.starts_with("project-") { "schedule" } else { name };
        assert!(results.contains(&format!("\"calculation\": \"{kind}\"")), "{name}");
    }
}

#[test]
fn each_kinds_spanish_form_builds_with_its_required_cells_filled() {
    builds_when_filled(&kinds(), "es");
}

#[test]
fn each_kinds_english_form_builds_with_its_required_cells_filled() {
    builds_when_filled(&kinds(), "en");
}

#[test]
fn each_type_of_project_builds_with_its_required_cells_filled() {
    builds_when_filled(
        &["pipeline", "tank-farm", "lpg-station", "pumping", "tender"].map(|name| format!("project-{name}")),
        "es",
    );
}

#[test]
fn a_list_too_long_for_a_cell_is_kept_on_a_sheet_that_the_reader_passes_over_in_silence() {
    let (folder, mut form) = (tempdir().unwrap(), blank("line", "es"));
    let (_, lists) = form.last().unwrap();
    assert!(lists.iter().flatten().any(|option| option == "Válvula de globo"));
    fill(&mut form, &blank("line", "en"));
    write_cells(folder.path(), &form);
    assert_eq!(String::from_utf8(memoria(folder.path(), &["check", "in.xlsx"]).stderr).unwrap(), "");
}
