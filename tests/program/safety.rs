//! Nothing is lost: edited and added files, killed builds, races, and folders that cannot be written.

use std::{
    fs,
    path::Path,
    process::{Child, Command, Stdio},
};

use tempfile::{TempDir, tempdir};

use crate::common::*;

/// `a.xlsx` and `b.xlsx`, which differ, and `out` built from the first with a file of the user's own in it.
fn two_revisions() -> TempDir {
    let folder = tempdir().unwrap();
    for (name, flow) in [("a.xlsx", 220.0), ("b.xlsx", 230.0)] {
        write_workbook(folder.path(), &[&small_line(flow)]);
        fs::rename(folder.path().join("in.xlsx"), folder.path().join(name)).unwrap();
    }
    build(&folder, "a.xlsx", &[]);
    fs::create_dir(folder.path().join("out/letters")).unwrap();
    fs::write(folder.path().join("out/letters/mine.txt"), "mine").unwrap();
    folder
}

fn start(folder: &Path, file: &str, out: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_memoria"));
    command
        .current_dir(folder)
        .args(["build", file, "--out", out])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

/// The dossier is whole, and the user's file is all that its manifest does not know.
#[track_caller]
fn assert_whole(folder: &Path, dossier: &str) {
    let printed = assert_run(folder, &["verify", dossier], 1, &["Added: letters/mine.txt"]);
    assert_eq!(printed.lines().count(), 2, "{printed}");
}

fn names(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_rebuild_keeps_added_files_drops_its_own_stale_ones_and_leaves_no_scratch() {
    let folder = two_revisions();
    assert_run(folder.path(), &["b.xlsx", "--out", "out"], 0, &["are kept: 1"]);
    assert_whole(folder.path(), "out");
    assert_eq!(
        (names(folder.path()), names(&folder.path().join("out/input"))),
        (["a.xlsx", "b.xlsx", "out"].map(String::from).into(), vec!["b.xlsx".into()])
    );
    // From inside, the folder cannot be renamed and its files are exchanged.
    assert_run(&folder.path().join("out"), &["../a.xlsx", "--out", "."], 0, &[]);
    assert_whole(folder.path(), "out");
}

#[test]
fn an_edited_file_stops_a_rebuild_unless_it_is_forced() {
    let folder = two_revisions();
    fs::write(folder.path().join("out/memoir.xlsx"), "mine").unwrap();
    let before = contents(folder.path());
    assert_run(folder.path(), &["b.xlsx", "--out", "out"], 1, &["memoir.xlsx", "--force"]);
    assert!(contents(folder.path()) == before);
    build(&folder, "b.xlsx", &["--force"]);
    assert_whole(folder.path(), "out");
}

#[test]
fn a_build_into_a_folder_of_the_user_touches_nothing_else() {
    let folder = two_revisions();
    let before = contents(folder.path());
    assert_run(folder.path(), &["a.xlsx", "--out", "."], 0, &[]);
    let after = contents(folder.path());
    assert!(before.iter().all(|(name, bytes)| after[name] == *bytes) && after.len() == before.len() + 5);
}

#[test]
fn a_build_killed_while_it_writes_leaves_a_whole_dossier() {
    let folder = two_revisions();
    let (staged, aside) = (folder.path().join(".out.memoria-new"), folder.path().join(".out.memoria-old"));
    for round in 0..16 {
        let mut build = start(folder.path(), if round % 2 == 0 { "b.xlsx" } else { "a.xlsx" }, "out");
        let sign = staged.join(["", "report.pdf", "manifest.json", "letters"][round % 4]);
        while !sign.exists() && build.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        let _ = build.kill();
        build.wait().unwrap();
        // Between the two renames the old dossier is whole under its hidden name.
        assert_whole(folder.path(), if folder.path().join("out").exists() { "out" } else { aside.to_str().unwrap() });
        self::build(&folder, "a.xlsx", &[]);
        assert_whole(folder.path(), "out");
        assert_eq!(names(folder.path()).len(), 3);
    }
}

#[test]
fn the_next_build_mends_what_a_kill_at_the_worst_moment_left() {
    let folder = two_revisions();
    let out = folder.path().join("out");
    fs::rename(&out, folder.path().join(".out.memoria-old")).unwrap();
    build(&folder, "b.xlsx", &[]);
    assert_whole(folder.path(), "out");

    // An exchange that had moved the old files away and one new file in.
    assert_run(folder.path(), &["a.xlsx", "--out", "out/.memoria-new"], 0, &[]);
    fs::create_dir(out.join(".memoria-old")).unwrap();
    for name in ["report.pdf", "memoir.xlsx", "results.json", "manifest.json", "input"] {
        fs::rename(out.join(name), out.join(".memoria-old").join(name)).unwrap();
    }
    fs::rename(out.join(".memoria-new/report.pdf"), out.join("report.pdf")).unwrap();
    build(&folder, "b.xlsx", &[]);
    assert_whole(folder.path(), "out");
}

#[test]
fn racing_builds_all_succeed_and_one_of_them_stands() {
    let folder = two_revisions();
    for _ in 0..3 {
        let builds = ["a.xlsx", "b.xlsx", "a.xlsx", "b.xlsx"].map(|file| start(folder.path(), file, "out"));
        assert!(builds.map(|mut build| build.wait().unwrap().success()) == [true; 4]);
        assert_whole(folder.path(), "out");
    }
    assert_eq!(names(folder.path()).len(), 3);
}

#[test]
fn a_folder_that_cannot_be_written_is_named_and_left_as_it_was() {
    let folder = two_revisions();
    let before = contents(folder.path());
    assert_run(
        folder.path(),
        &["b.xlsx", "--out", "a.xlsx/inside"],
        1,
        &["cannot be written", "Nothing in it has changed"],
    );
    assert_run(folder.path(), &["b.xlsx", "--out", "a.xlsx", "--force"], 1, &["was kept"]);
    // Windows ignores this flag on a folder.
    if !cfg!(windows) {
        let (out, writable) =
            (folder.path().join("out"), fs::metadata(folder.path().join("out")).unwrap().permissions());
        let mut read_only = writable.clone();
        read_only.set_readonly(true);
        fs::set_permissions(&out, read_only).unwrap();
        assert_run(folder.path(), &["b.xlsx", "--out", "out"], 1, &["no permission"]);
        fs::set_permissions(&out, writable).unwrap();
    }
    assert!(contents(folder.path()) == before);
}

/// A limit on the size of a file fails a write half-way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_dossier() {
    let folder = two_revisions();
    let before = contents(folder.path());
    let limited = "trap '' XFSZ; ulimit -f 20; exec \"$0\" b.xlsx --out out";
    let output = Command::new("sh")
        .args(["-c", limited, env!("CARGO_BIN_EXE_memoria")])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("Nothing in it has changed")
    );
    assert!(contents(folder.path()) == before);
}
