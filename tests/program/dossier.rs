//! Dossiers: equal bytes, archives, verification, and the promise that stored ones still open.

use std::{fs, io::Write, path::Path, process::Command};

use serde_json::Value;
use sha2::{Digest, Sha256};
use tempfile::{TempDir, tempdir};
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::common::*;

fn built() -> TempDir {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&small_line(220.0)]);
    assert_run(folder.path(), &["in.xlsx"], 0, &["in-dossier"]);
    folder
}

#[test]
fn the_bytes_are_the_same_in_any_zone_locale_folder_or_batch() {
    let (here, there) = (tempdir().unwrap(), tempdir().unwrap());
    let office = there.path().join("año nuevo");
    fs::create_dir(&office).unwrap();
    for name in ["acid-pump", "buried-pipeline"] {
        fs::copy(sample(name), office.join(format!("{name}.xlsx"))).unwrap();
    }
    let mut batch = Command::new(env!("CARGO_BIN_EXE_memoria"));
    batch.args(["build", "."]).current_dir(&office).envs([
        ("TZ", "Pacific/Kiritimati"),
        ("LC_ALL", "de_DE.UTF-8"),
        ("LANG", "tr_TR"),
    ]);
    assert!(batch.output().unwrap().status.success());
    build(&here, &sample("buried-pipeline"), &[]);
    assert!(contents(&here.path().join("out")) == contents(&office.join("buried-pipeline-dossier")));
    assert_run(here.path(), &["archive", "out"], 0, &["out.zip"]);
    assert_run(&office, &["archive", "buried-pipeline-dossier", "--out", "b.zip"], 0, &[]);
    assert!(fs::read(here.path().join("out.zip")).unwrap() == fs::read(office.join("b.zip")).unwrap());
}

#[test]
fn a_folder_its_zip_and_its_report_alone_all_verify() {
    let folder = built();
    assert_run(folder.path(), &["archive", "in-dossier"], 0, &[]);
    fs::write(folder.path().join("in-dossier/Thumbs.db"), "litter").unwrap();
    for path in ["in-dossier", "in-dossier.zip", "in-dossier/report.pdf"] {
        assert_run(folder.path(), &["verify", path], 0, &["today"]);
    }
    let mut zip = zip::ZipArchive::new(fs::File::open(folder.path().join("in-dossier.zip")).unwrap()).unwrap();
    zip.extract(folder.path().join("unpacked")).unwrap();
    assert_run(folder.path(), &["verify", "unpacked"], 0, &[]);
    fs::write(folder.path().join("in-dossier.zip"), "mine").unwrap();
    assert_run(folder.path(), &["archive", "in-dossier"], 1, &["--force"]);
    assert_eq!(fs::read(folder.path().join("in-dossier.zip")).unwrap(), b"mine");
}

#[test]
fn each_changed_missing_and_added_file_is_named() {
    let folder = built();
    let dossier = folder.path().join("in-dossier");
    fs::write(dossier.join("input/scan.pdf"), "signed").unwrap();
    assert_run(folder.path(), &["archive", "in-dossier"], 0, &["Left out", "input/scan.pdf"]);
    fs::write(dossier.join("report.pdf"), "forged").unwrap();
    fs::remove_file(dossier.join("memoir.xlsx")).unwrap();
    assert_run(
        folder.path(),
        &["verify", "in-dossier"],
        1,
        &["Changed: report.pdf", "Missing: memoir.xlsx", "Added: input/scan.pdf"],
    );
    assert_run(folder.path(), &["archive", "in-dossier", "--out", "new.zip"], 1, &["not archived"]);
    assert!(!folder.path().join("new.zip").exists());
}

#[test]
fn a_forged_result_is_found_although_its_hash_was_mended() {
    let folder = built();
    let read = |name: &str| {
        serde_json::from_slice::<Value>(&fs::read(folder.path().join("in-dossier").join(name)).unwrap()).unwrap()
    };
    let (mut results, mut manifest) = (read("results.json"), read("manifest.json"));
    results["calculations"]["S1"]["values"]["velocity"]["value"] = 1.0.into();
    manifest["files"]["results.json"] =
        Sha256::digest(results.to_string()).iter().map(|byte| format!("{byte:02x}")).collect::<String>().into();
    fs::write(folder.path().join("in-dossier/results.json"), results.to_string()).unwrap();
    fs::write(folder.path().join("in-dossier/manifest.json"), manifest.to_string()).unwrap();
    assert_run(
        folder.path(),
        &["verify", "in-dossier"],
        1,
        &["Differs: S1, Velocity: issued as 1\u{a0}m/s, today 1.69"],
    );
    manifest["format"] = 2.into();
    fs::write(folder.path().join("in-dossier/manifest.json"), manifest.to_string()).unwrap();
    assert_run(folder.path(), &["verify", "in-dossier", "--lang", "en"], 1, &["newer memoria"]);
}

fn zip_of(path: &Path, entries: impl IntoIterator<Item = (String, Vec<u8>)>) {
    let mut zip = ZipWriter::new(fs::File::create(path).unwrap());
    for (name, bytes) in entries {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap();
}

#[test]
fn a_zip_made_by_hand_verifies_and_a_hostile_one_is_refused() {
    let folder = built();
    let (files, zip) = (contents(&folder.path().join("in-dossier")), folder.path().join("x.zip"));
    let verify = |status, text| assert_run(folder.path(), &["verify", "x.zip", "--lang", "en"], status, &[text]);
    zip_of(&zip, files.iter().map(|(name, bytes)| (format!("by hand/{name}"), bytes.clone())));
    verify(0, "verifies");
    for name in ["../climbed.txt", "/climbed.txt", "input\\..\\..\\climbed.txt", "C:/climbed.txt"] {
        zip_of(&zip, files.clone().into_iter().chain([(name.into(), vec![1])]));
        verify(1, "leads outside");
    }
    let climbing = String::from_utf8_lossy(&files["manifest.json"]).replace("input/in.xlsx", "input/../../in.xlsx");
    zip_of(&zip, [("manifest.json".into(), climbing.into())]);
    verify(1, "names files outside");
    // The central directory gives an entry's unpacked size 24 bytes into its record.
    for (size, refusal) in [(4_000_000_000u32, "over 500 MB"), (10, "damaged")] {
        zip_of(&zip, files.clone());
        let mut bytes = fs::read(&zip).unwrap();
        let record = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
        bytes[record + 24..record + 28].copy_from_slice(&size.to_le_bytes());
        fs::write(&zip, bytes).unwrap();
        verify(1, refusal);
    }
    fs::write(&zip, "not a zip").unwrap();
    verify(1, "nor a whole zip");
}

#[test]
fn the_frozen_format_1_dossier_is_intact_its_corrections_are_named_and_its_workbook_builds() {
    let (frozen, folder) = (format!("{ROOT}/tests/format-1"), tempdir().unwrap());
    let said = [
        "Verdict: issued as no objection, today",
        "(L-102): A fitting named",
        "(B-101): A pump's suction",
        "are intact",
    ];
    let printed = assert_run(folder.path(), &["verify", &frozen, "--lang", "en"], 1, &said);
    assert!(!printed.contains("is a gas") && !printed.contains("does not verify"), "{printed}");
    assert_run(folder.path(), &["archive", &frozen, "--out", "frozen.zip"], 0, &[]);
    assert_near(&build(&folder, &format!("{frozen}/input/lpg-station.xlsx"), &[])["PRE-1"], "total", 965_603.2, 0.0);
}

#[test]
fn a_reservation_that_the_reader_has_learnt_since_is_named_as_a_correction() {
    let folder = tempdir().unwrap();
    let pipe = "calculation|pipe_wall\ndesign_pressure|20|barg\ntemperature|40|°C\nnominal_size|4|in\nallowable_stress|138|MPa";
    write_workbook(folder.path(), &[&format!("{pipe}\nOperating pressure|60|barg")]);
    build(&folder, "in.xlsx", &[]);
    let edit = |name: &str, change: &dyn Fn(&mut Value)| {
        let path = folder.path().join("out").join(name);
        let mut json = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        change(&mut json);
        fs::write(path, json.to_string()).unwrap();
        Sha256::digest(json.to_string()).iter().map(|byte| format!("{byte:02x}")).collect::<String>()
    };
    let digest = edit("results.json", &|issued| {
        (issued["methods"], issued["verdict"]) = (2.into(), "met".into());
        issued["calculations"]["S1"]["reservations"] = Value::Array(Vec::new());
    });
    edit("manifest.json", &|manifest| manifest["files"]["results.json"] = digest.clone().into());
    assert_run(folder.path(), &["verify", "out"], 1, &["(S1): An operating pressure", "are intact"]);
}

#[test]
fn results_and_manifests_follow_their_schemas() {
    let folders = sample_names().into_iter().map(|name| {
        let folder = tempdir().unwrap();
        build(&folder, &sample(&name), &[]);
        folder
    });
    let folders: Vec<_> = folders.collect();
    let dossiers: Vec<_> = folders
        .iter()
        .map(|folder| folder.path().join("out"))
        .chain([Path::new(ROOT).join("tests/format-1")])
        .collect();
    for name in ["results", "manifest"] {
        let (mut schemas, read) =
            (boon::Schemas::new(), |path| serde_json::from_slice::<Value>(&fs::read(path).unwrap()).unwrap());
        let mut compiler = boon::Compiler::new();
        compiler
            .add_resource("urn:memoria", read(Path::new(ROOT).join(format!("docs/schemas/{name}.schema.json"))))
            .unwrap();
        let schema = compiler.compile("urn:memoria", &mut schemas).unwrap();
        for dossier in &dossiers {
            let file = read(dossier.join(format!("{name}.json")));
            assert_eq!(schemas.validate(&file, schema).map_err(|error| format!("{error:#}")), Ok(()));
        }
        assert!(schemas.validate(&serde_json::json!({"format": 1}), schema).is_err());
    }
}

#[test]
fn the_page_of_corrections_is_current() {
    let file: toml::Table = include_str!("../../src/dossier/corrections.toml").parse().unwrap();
    let mut page = "# Corrections\n\n\
        If you issued a report with an earlier edition of the methods, recheck it for these. `memoria verify` on its dossier\n\
        lists what moved and names the corrections that apply. results.json gives its edition under `methods`; without that\n\
        key it is edition 1.\n\n| From edition | Kinds | Correction |\n|--:|---|---|\n"
        .to_string();
    let known = kinds();
    for correction in file["correction"].as_array().unwrap() {
        let kinds: Vec<_> = correction["kinds"].as_array().unwrap().iter().map(|kind| kind.as_str().unwrap()).collect();
        assert!(kinds.iter().all(|kind| known.iter().any(|known| known == kind)), "{kinds:?}");
        page += &format!(
            "| {} | {} | {} |\n",
            correction["edition"],
            if kinds.is_empty() { "Any".into() } else { format!("`{}`", kinds.join("`, `")) },
            correction["text"][0].as_str().unwrap()
        );
    }
    assert_current("docs/corrections.md", page.as_bytes());
}
