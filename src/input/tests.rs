//! The reader's tests: workbooks are made in memory, in every format, and calculated without writing a dossier.

mod book;
mod files;
mod forms;
mod layouts;
mod looks;
mod parsers;
mod samples;
mod saving;
mod trade;
mod variant;

use std::{collections::BTreeMap, path::Path};

use proptest::test_runner::{Config, RngSeed};

use super::Problem;
use crate::{
    document::{Block, Document},
    dossier::beside,
    engine::{Overrides, Request},
    formula::Value,
    kinds::KINDS,
    language::Language,
};

/// A property test's settings: the same cases on every run, unless `PROPTEST_CASES` or `PROPTEST_RNG_SEED` is set.
pub fn seeded(cases: u32) -> Config {
    let (asked, is_set) = (Config::default(), |name| std::env::var_os(name).is_some());
    Config {
        cases: if is_set("PROPTEST_CASES") { asked.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { asked.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        ..asked
    }
}

/// An xlsx file of sheets written as lines of cells set apart by `|`.
pub fn workbook_of(sheets: &[&str]) -> Vec<u8> {
    saving::xlsx(&book::Book::of(sheets))
}

/// Calculates a workbook that stands among the samples and their pictures.
pub fn calculated(bytes: &[u8], overrides: Overrides) -> Result<(Document, Vec<String>), Vec<Problem>> {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join("test.xlsx");
    let (beside, teaching) = (&beside(&file), &Default::default());
    Request { kinds: KINDS, name: "test", bytes, beside, overrides, teaching, progress: &|_, _| {} }
        .calculate(String::new())
}

/// Every input, result, check and warning of a workbook by its path, or its errors.
type Outcome = Result<BTreeMap<String, Value>, String>;

fn outcome(bytes: &[u8]) -> Outcome {
    let overrides = Overrides { language: Some(Language::English), units: None };
    let (document, _) = calculated(bytes, overrides)
        .map_err(|problems| problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))?;
    let mut values = BTreeMap::new();
    for chapter in &document.chapters {
        let mut cells: Vec<_> =
            chapter.inputs.iter().map(|input| (format!("inputs.{}", input.key), input.cell)).collect();
        cells.extend(chapter.checks.iter().map(|check| (format!("checks.{}", check.key), check.passed)));
        for block in &chapter.blocks {
            match block {
                Block::Step(step) => cells.extend(step.key.map(|key| (key.into(), step.cell))),
                Block::Table(table) if !table.memoir_only => {
                    for column in table.columns.iter().filter(|column| !column.working) {
                        let rows = column.cells.iter().zip(1..).filter_map(|(cell, row)| Some((row, (*cell)?)));
                        cells.extend(rows.map(|(row, cell)| (format!("{}[{row}].{}", table.key, column.key), cell)));
                    }
                }
                _ => {}
            }
        }
        let value = |(path, cell)| (format!("{}.{path}", chapter.tag), document.graph.value(cell).clone());
        values.extend(cells.into_iter().map(value));
        values.insert(format!("{}.warnings", chapter.tag), (document.warnings(chapter).count() as f64).into());
    }
    Ok(values)
}

/// The first difference between two outcomes, beyond the noise of a change of units.
fn difference(got: &Outcome, expected: &Outcome) -> Option<String> {
    let (got, expected) = match (got, expected) {
        (Ok(got), Ok(expected)) => (got, expected),
        (Err(errors), _) | (_, Err(errors)) => return Some(errors.clone()),
    };
    let differs = |path: &&String| match (got.get(*path), expected.get(*path)) {
        (Some(Value::Number(a)), Some(Value::Number(b))) => (a - b).abs() > 1e-7 * b.abs() + 1e-9,
        (a, b) => a != b,
    };
    let path = got.keys().chain(expected.keys()).find(differs)?;
    Some(format!("{path}: {:?}, not {:?}", got.get(path), expected.get(path)))
}
