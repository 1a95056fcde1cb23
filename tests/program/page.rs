//! The page's server, without a browser: its guards, its end, and what it will not write. `tests/browser/` drives the page.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::common::*;

struct Served {
    program: Child,
    host: String,
    token: String,
    folder: TempDir,
}

impl Served {
    fn start(linger: &str) -> Self {
        let (folder, mut command, mut address) =
            (tempdir().unwrap(), Command::new(env!("CARGO_BIN_EXE_memoria")), String::new());
        command.args(["open", "--no-browser", "--lang", "en", "--linger", linger]).env("MEMORIA_HOME", folder.path());
        let mut program = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        BufReader::new(program.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let parts: Vec<_> = address.split('/').collect();
        Self { program, host: parts[2].into(), token: parts[3].into(), folder }
    }

    /// The status, and the rest of the response.
    fn send(&self, request: &str, headers: &str, body: &str) -> (u16, String) {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), Vec::new());
        let length = body.len();
        let whole =
            format!("{request} HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}");
        stream.write_all(whole.as_bytes()).unwrap();
        // A server that refuses may close before it has read the body.
        let _ = stream.read_to_end(&mut response);
        let response = String::from_utf8_lossy(&response);
        (response[9..12].parse().unwrap(), response.into())
    }

    fn ask(&self, action: Value) -> Value {
        let (_, response) =
            self.send(&format!("POST /{}/ask", self.token), &format!("Host: {}", self.host), &action.to_string());
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.program.kill().and_then(|()| self.program.wait());
    }
}

#[test]
fn only_the_pages_own_address_host_and_origin_are_answered() {
    let served = Served::start("600");
    let (token, ours, start) = (&served.token, format!("Host: {}", served.host), r#"{"do":"start"}"#);
    assert!(served.host.starts_with("127.0.0.1:") && token.len() == 32 && *token != Served::start("600").token);
    let (status, page) = served.send(&format!("GET /{token}/"), &ours, "");
    assert!(status == 200 && page.contains("default-src 'self'"));
    let port = served.host.split(':').nth(1).unwrap();
    for (request, headers, wanted) in [
        (format!("POST /{token}/ask"), format!("{ours}\r\nOrigin: http://{}", served.host), 200),
        ("GET /".into(), ours.clone(), 403),
        ("GET //main.js".into(), ours.clone(), 403),
        (format!("POST /{}/ask", &token[..31]), ours.clone(), 403),
        (format!("POST /{token}0/ask"), ours.clone(), 403),
        (format!("POST /{token}/ask"), format!("Host: example.com:{port}"), 403),
        (format!("POST /{token}/ask"), format!("{ours}\r\nOrigin: http://example.com"), 403),
        (format!("POST /{token}/ask"), format!("{ours}\r\nOrigin: null"), 403),
        (format!("GET /{token}/ask"), ours.clone(), 404),
        (format!("GET /{token}/../Cargo.toml"), ours.clone(), 404),
        (format!("GET /{token}/report.pdf?file=Cargo.toml"), ours.clone(), 404),
    ] {
        assert_eq!(served.send(&request, &headers, start).0, wanted, "{request} {headers}");
    }
    assert_eq!(served.send(&format!("POST /{token}/ask"), &ours, "{").0, 400);
}

#[test]
fn the_program_ends_by_itself_with_no_tab_open() {
    assert!(Served::start("0").program.wait().unwrap().success());
}

#[test]
fn it_writes_over_no_workbook_and_starts_no_program() {
    let served = Served::start("600");
    let (at, workbook) = (served.folder.path(), served.folder.path().join("in.xlsx"));
    write_workbook(at, &[&small_line(220.0)]);
    let typed = fs::read(&workbook).unwrap();
    fs::write(at.join("mapa.xlsx"), &typed).unwrap();
    fs::write(at.join("run.bat"), "").unwrap();
    for action in [
        json!({ "do": "choose_map", "path": workbook }),
        json!({ "do": "teach", "about": "Line", "found": "Rundown", "means": "Flow", "unit": "" }),
        json!({ "do": "show_workbook", "file": at.join("run.bat") }),
        json!({ "do": "new", "name": "../out", "folder": at, "kinds": ["line"], "units": "si" }),
        json!({ "do": "new", "name": "NUL", "folder": at, "kinds": ["line"], "units": "si" }),
    ] {
        assert!(served.ask(action.clone())["refused"].is_array(), "{action}");
    }
    let made = served.ask(json!({ "do": "new", "name": "in", "folder": at, "kinds": ["line"], "units": "si" }));
    assert_eq!(made["file"], json!(at.join("in (2).xlsx")));
    let again = served.ask(json!({ "do": "new", "name": "in", "folder": at, "kinds": ["line"], "units": "si" }));
    assert_eq!(again, made);
    let errors = assert_run(at, &["check", "in (2).xlsx"], 1, &["'Line 1'!"]);
    assert!(!errors.contains("'Project'!"), "{errors}");
    assert!([workbook, at.join("mapa.xlsx")].iter().all(|file| fs::read(file).unwrap() == typed));
}

#[test]
fn it_writes_the_dossier_that_the_command_line_does_and_keeps_an_edited_one() {
    let served = Served::start("600");
    let (at, file) = (served.folder.path(), served.folder.path().join("in.xlsx"));
    write_workbook(at, &[&small_line(220.0)]);
    let first = served.ask(json!({ "do": "watch", "file": file, "seen": 0 }));
    build(&served.folder, "in.xlsx", &[]);
    assert!(
        first["summary"]["design"]["standing"] == "met"
            && contents(&at.join("out")) == contents(&at.join("in-dossier"))
    );
    fs::write(at.join("in-dossier/memoir.xlsx"), "edited").unwrap();
    write_workbook(at, &[&small_line(900.5)]);
    let news = |mut last: Value, is_it: &dyn Fn(&Value) -> bool| {
        for _ in 0..3 {
            last = served.ask(json!({ "do": "watch", "file": file, "seen": last["version"] }));
            if is_it(&last["summary"]) {
                break;
            }
        }
        last
    };
    let second = news(first, &|summary| summary["design"]["standing"] == "failed");
    assert_eq!(second["summary"]["unsaved"]["passing"], false);
    served.ask(json!({ "do": "set_aside", "file": file }));
    assert_eq!(news(second, &|_| true)["summary"]["unsaved"], Value::Null);
    assert!(fs::read(at.join("in-rev/memoir.xlsx")).unwrap() == b"edited" && at.join("in-dossier/report.pdf").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_arguments_it_prints_its_help_in_the_users_language() {
    for (locale, wanted) in
        [("es_MX.UTF-8", "Guardar un expediente en un zip"), ("en_US.UTF-8", "Pack a dossier into one zip")]
    {
        let output = Command::new(env!("CARGO_BIN_EXE_memoria")).env_clear().env("LANG", locale).output().unwrap();
        assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(wanted));
    }
}

#[test]
fn patterns_and_pictures_are_matched_as_windows_matches_them() {
    let folder = tempdir().unwrap();
    let at = folder.path().join("obra [1]");
    fs::create_dir(&at).unwrap();
    image::RgbImage::new(60, 20).save(at.join("Logo.png")).unwrap();
    write_project(&at, "logo|LOGO.PNG\nclient_logo|logo.png", &[&small_line(220.0)]);
    ["Other.XLSX", "~$in.xlsx"].iter().for_each(|name| _ = fs::copy(at.join("in.xlsx"), at.join(name)).unwrap());
    assert_run(folder.path(), &["obra [1]/*.xlsx", "--lang", "en"], 0, &["2 of 2"]);
    assert_eq!(contents(&at.join("Other-dossier/input")).len(), 2);
    assert_run(folder.path(), &["build", "*.ods", "--lang", "en"], 1, &["*.ods"]);
}

#[test]
#[cfg(unix)]
fn a_folder_keeps_its_permissions_when_its_dossier_is_replaced() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempdir().unwrap();
    for flow in [220.0, 230.0] {
        write_workbook(folder.path(), &[&small_line(flow)]);
        build(&folder, "in.xlsx", &[]);
        let mode = fs::metadata(folder.path().join("out")).unwrap().permissions().mode() & 0o777;
        assert_eq!(mode == 0o710, flow == 230.0);
        fs::set_permissions(folder.path().join("out"), fs::Permissions::from_mode(0o710)).unwrap();
    }
}
