//! Every sample, typed and saved in other ways, gives its own results.

use std::{fs, path::Path};

use proptest::{prelude::*, sample::subsequence};

use super::{
    Outcome, difference, outcome,
    saving::FORMATS,
    seeded,
    variant::{LIBERTIES, Liberty, datasheets, rewritten},
};
use crate::input::{Datasheet, Form};

struct Sample {
    name: String,
    sheets: Vec<(&'static Form, Datasheet)>,
    results: Outcome,
}

fn read_samples() -> Vec<Sample> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples")).unwrap();
    let mut files: Vec<_> = folder.map(|file| file.unwrap().path()).collect();
    // Those on our own forms, and without formulas, which are not rewritten.
    files.retain(|file| {
        file.extension().is_some_and(|extension| extension == "xlsx")
            && fs::read_to_string(file.with_extension("toml")).is_ok_and(|source| !source.contains("\"custom\""))
    });
    files.sort();
    let sample = |file: &std::path::PathBuf| {
        let bytes = fs::read(file).unwrap();
        Sample { name: file.display().to_string(), sheets: datasheets(&bytes), results: outcome(&bytes) }
    };
    files.iter().map(sample).collect()
}

fn samples() -> &'static [Sample] {
    thread_local!(static SAMPLES: &'static [Sample] = read_samples().leak());
    SAMPLES.with(|samples| *samples)
}

#[track_caller]
fn assert_same(sample: &Sample, liberties: &[Liberty], format: usize, seed: u64) {
    let (format, save) = FORMATS[format % FORMATS.len()];
    let got = outcome(&save(&rewritten(&sample.sheets, liberties, seed)));
    if let Some(difference) = difference(&got, &sample.results) {
        panic!("{} as {format} with {liberties:?}, seed {seed}:\n{difference}", sample.name);
    }
}

#[test]
fn every_sample_gives_its_results_in_every_format() {
    for sample in samples() {
        for format in 0..FORMATS.len() {
            assert_same(sample, &[Liberty::UnitsInFormats, Liberty::From1904, Liberty::MergedDown], format, 0);
        }
    }
}

#[test]
fn every_sample_gives_its_results_with_each_liberty() {
    for (position, sample) in samples().iter().enumerate() {
        // The five ways to write a number exclude one another, and fall in different turns.
        for turn in 0..5 {
            let liberties: Vec<_> = LIBERTIES.into_iter().skip(turn).step_by(5).collect();
            assert_same(sample, &liberties, position + turn, 0);
        }
    }
}

#[test]
fn no_sample_holds_an_implausible_value() {
    for sample in samples() {
        let (document, notes) = super::calculated(&fs::read(&sample.name).unwrap(), Default::default()).unwrap();
        let warnings = document.chapters.iter().flat_map(|chapter| document.warnings(chapter));
        assert_eq!(warnings.chain(notes.iter().map(String::as_str)).find(|text| text.contains("'!")), None);
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_sample_moved_respelt_and_in_other_units_gives_its_results(
        sample in 0..samples().len(),
        liberties in subsequence(&LIBERTIES[..], 2..LIBERTIES.len()),
        format in 0..FORMATS.len(),
        seed in 0..1_000_000_u64,
    ) {
        assert_same(&samples()[sample], &liberties, format, seed);
    }
}
