//! The command line: many workbooks, watching one, and what it prints.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    sync::mpsc,
    thread,
    time::Duration,
};

use tempfile::tempdir;

use crate::common::*;

#[test]
fn a_folder_is_built_past_a_bad_workbook_and_ends_in_a_table() {
    let folder = tempdir().unwrap();
    let office = folder.path().join("office");
    fs::create_dir_all(office.join("2027")).unwrap();
    for (name, flow) in [("good.xlsx", 200.0), ("2027/good.xlsx", 210.0), ("fast.xlsx", 400.0), ("good.xlsm", 100.0)] {
        write_workbook(&office, &[&small_line(flow)]);
        fs::rename(office.join("in.xlsx"), office.join(name)).unwrap();
    }
    fs::write(office.join("~$good.xlsx"), "lock").unwrap();
    assert_run(folder.path(), &["build", "office", "--lang", "en"], 0, &["FAILS (1)", "passes", "4 of 4"]);
    // The dossiers now there hold workbooks too, and are passed over.
    assert_run(folder.path(), &["build", "office", "--strict", "--lang", "en"], 3, &["4 of 4"]);
    fs::write(office.join("broken.xlsx"), "not a workbook").unwrap();
    let printed = assert_run(
        folder.path(),
        &["build", "office", "--strict", "--out", "all", "--lang", "en"],
        1,
        &["NOT BUILT", "4 of 5"],
    );
    assert!(!printed.contains("~$") && !printed.contains('\u{1b}'), "{printed}");
    for dossier in ["good-dossier", "good-2-dossier", "fast-dossier", "2027/good-dossier"] {
        assert_run(&folder.path().join("all"), &["verify", dossier], 0, &[]);
    }
}

/// Ends the process however the test does.
struct Watcher(Child);

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[test]
fn watching_survives_a_half_written_file_and_a_dossier_that_is_held() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&small_line(200.0)]);
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_memoria"));
    command
        .current_dir(folder.path())
        .args(["in.xlsx", "--watch", "--out", "shelf/out", "--lang", "en"])
        .stdin(Stdio::null());
    let _watcher = Watcher(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    drop(command);
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    // The limit only turns a hang into a failure.
    let wait_for = |text: &str| {
        while !lines.recv_timeout(Duration::from_secs(120)).unwrap_or_else(|_| panic!("no “{text}”")).contains(text)
        {
        }
    };
    let flow = || {
        let results: serde_json::Value =
            serde_json::from_slice(&fs::read(folder.path().join("shelf/out/results.json")).unwrap()).unwrap();
        (results["calculations"]["S1"]["inputs"]["flow"]["value"].as_f64().unwrap() * 60.0 / 3.785_411_784e-3).round()
    };
    wait_for("Written");

    let whole = fs::read(folder.path().join("in.xlsx")).unwrap();
    fs::write(folder.path().join("in.xlsx"), &whole[..whole.len() / 2]).unwrap();
    wait_for("in.xlsx:");
    assert_eq!(flow(), 200.0);

    // A file in the way stands for a viewer's hold: the build fails, and is tried again with no new save.
    fs::rename(folder.path().join("shelf"), folder.path().join("aside")).unwrap();
    fs::write(folder.path().join("shelf"), "").unwrap();
    write_workbook(folder.path(), &[&small_line(210.0)]);
    wait_for("cannot be written");
    fs::remove_file(folder.path().join("shelf")).unwrap();
    wait_for("Written");
    assert_eq!(flow(), 210.0);
}

#[test]
fn usage_help_completions_and_colour() {
    let folder = tempdir().unwrap();
    assert_run(folder.path(), &["biuld"], 2, &["build"]);
    assert_run(folder.path(), &["--help"], 0, &["Examples:"]);
    assert_run(folder.path(), &["absent.xlsx"], 1, &["no existe"]);
    for shell in ["bash", "powershell"] {
        assert_run(folder.path(), &["completions", shell], 0, &["verify", "--since"]);
    }
    let is_coloured = |variables: &[(&str, &str)]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_memoria"));
        command
            .args(["check", &sample("acid-pump")])
            .env_remove("NO_COLOR")
            .envs(variables.iter().copied())
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]) && !is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn the_library_does_the_same_job() {
    let folder = tempdir().unwrap();
    let options = memoria::Options::default().language("es").and_then(|options| options.units("metric")).unwrap();
    let project = memoria::Project::open(sample("acid-pump"), options).unwrap();
    assert_eq!(project.write_dossier(folder.path().join("library")).unwrap(), [""; 0]);
    build(&folder, &sample("acid-pump"), &["--lang", "es", "--units", "metric"]);
    assert!(contents(&folder.path().join("library")) == contents(&folder.path().join("out")));
    write_workbook(folder.path(), &["calculation|line\nflow|220"]);
    let error = memoria::Project::open(folder.path().join("in.xlsx"), options).err().unwrap();
    assert!(error.messages().iter().any(|message| message.starts_with("'S1'!B2: ")), "{error}");
}
