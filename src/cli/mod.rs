//! The command line. Results go to standard output, diagnostics to standard error.

mod arguments;
mod batch;
mod build;
mod explain;
mod jobs;
mod list;
mod start;
mod status;
mod terminal;
mod watch;

use std::{
    fs,
    io::{IsTerminal, Write},
    path::{Path, PathBuf},
    process::ExitCode,
    time::Duration,
};

use clap::{CommandFactory, Parser, error::ErrorKind};

use crate::{
    dossier::{self, Error, Options, Project},
    engine::Overrides,
    forms,
    kinds::KINDS,
    language::{Language, Texts},
    page,
    units::UnitSystem,
};
use arguments::{Cli, Command};
use status::Status;
use terminal::{complain, print, written};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

/// Runs the `memoria` program on the arguments of this process.
pub fn run() -> ExitCode {
    let (Cli { command, lang, units }, was_dropped) = match start::bare() {
        Some(start::Bare::DoubleClick) => (Cli::parse_from(["memoria", "open"]), true),
        Some(start::Bare::Typed) => {
            complain(&start::help(page::language_of_user()));
            return ExitCode::from(2);
        }
        None => Cli::read(),
    };
    let is_page = matches!(command, Command::Open { .. });
    let options = Options(Overrides { language: lang, units });
    let status = perform(command, options).unwrap_or_else(|error| {
        complain(error.messages());
        Status::BadInput
    });
    // Explorer closes the window that it opened for a dropped file as soon as the program ends.
    if cfg!(windows)
        && was_dropped
        && !(is_page && matches!(status, Status::Done))
        && std::io::stdin().is_terminal()
        && std::io::stdout().is_terminal()
    {
        print(&format!("{}\n", TEXTS.get(options.fallback_language(), "press_enter")));
        let _ = std::io::stdin().read_line(&mut String::new());
    }
    ExitCode::from(match status {
        Status::Done => 0,
        Status::BadInput => 1,
        Status::FailedCheck => 3,
    })
}

fn perform(command: Command, options: Options) -> Result<Status, Error> {
    let (language, units) = (options.fallback_language(), options.0.units.unwrap_or(UnitSystem::Si));
    match command {
        Command::Build(request) => {
            if request.since.is_some() && request.is_batch() {
                Cli::command()
                    .error(ErrorKind::ArgumentConflict, "--since compares one workbook with one revision")
                    .exit();
            }
            return if request.watch { watch::watch(&request, options) } else { build::build(&request, options) };
        }
        Command::Open { path, port, no_browser, linger } => {
            let (language, linger) = (options.0.language, Duration::from_secs(linger));
            let launch = page::Launch { path, port, language, linger, opens_browser: !no_browser };
            page::serve(launch, |address, language| {
                print(&format!("{address}\n"));
                complain(&[TEXTS.get(language, "serving").into()]);
            })?;
        }
        Command::Check { file, json, explain, reading } => {
            let teaching = reading.teaching(language)?;
            if explain {
                print(&explain::explain(&dossier::account(&file, options, &teaching)?));
            }
            let project = Project::open_taught(&file, options, &teaching, &terminal::search_bar(language))?;
            terminal::warn(&project);
            if json {
                terminal::warn_of_reservations(&project);
                terminal::print_plain(project.results_json().as_bytes())
            } else {
                print(&terminal::summary(&project))
            }
        }
        Command::Map { file, mut out, reading } => {
            if !out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xlsx")) {
                out.as_mut_os_string().push(".xlsx");
            }
            let account = dossier::account(&file, options, &reading.teaching(language)?)?;
            let (bytes, count) = forms::draft_map(&account)
                .map_err(|cause| Error::about(language, "unwritable", &out, &cause.to_string()))?;
            write_new(&out, &bytes, account.language)?;
            print(&(TEXTS.with(account.language, "map_rows", &[("count", &count.to_string())]) + "\n"));
        }
        Command::Export { file, out, sheet, force, reading } => {
            let project = Project::open_taught(&file, options, &reading.teaching(language)?, &|_, _| {})?;
            let (xml, language) = (project.ms_project(sheet.as_deref())?, project.language());
            let is_replaceable =
                force && out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"));
            terminal::warn_of_reservations(&project);
            if is_replaceable {
                dossier::write_whole(&out, xml.as_bytes())
                    .map_err(|error| Error::io(language, "unwritable", &out, &error))?;
                print(&written(language, &out));
            } else if fs::read(&out).is_ok_and(|present| present == xml.as_bytes()) {
                print(&written(language, &out));
            } else {
                write_new(&out, xml.as_bytes(), language)?;
            }
        }
        Command::New { file, kinds, sample } => new(&file, &kinds, sample.as_deref(), language, units)?,
        Command::List { kind } => print(&list::list(kind.as_deref().and_then(forms::form), language, units)),
        Command::Archive { dossier, out, force } => {
            let zip = out.unwrap_or_else(|| zip_beside(&dossier));
            let (language, notices) = dossier::archive(&dossier, &zip, force, options)?;
            complain(&notices);
            print(&written(language, &zip));
        }
        Command::Verify { dossier } => print(&(dossier::verify(&dossier, options)?.verdict + "\n")),
        Command::Diff { old, new, reading } => {
            let (changes, language) = dossier::diff(&old, &new, options, reading.teaching(language)?)?;
            print(&terminal::changes(&changes, language));
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "memoria", &mut script);
            terminal::print_plain(&script);
        }
    }
    Ok(Status::Done)
}

fn zip_beside(dossier: &Path) -> PathBuf {
    let named = if dossier.file_name().is_some() { dossier.into() } else { dossier.canonicalize().unwrap_or_default() };
    named.with_file_name(format!("{}.zip", named.file_name().unwrap_or_default().display()))
}

fn new(
    file: &Path,
    kinds: &[String],
    sample: Option<&str>,
    language: Language,
    units: UnitSystem,
) -> Result<(), Error> {
    let bytes = match forms::SAMPLES.iter().find(|(name, _)| Some(*name) == sample) {
        Some((_, sample)) => sample.bytes(),
        None if kinds.is_empty() => {
            forms::blank(&KINDS.iter().map(|kind| &kind.form).collect::<Vec<_>>(), "", language, units)
        }
        None => {
            forms::blank(&kinds.iter().flat_map(|kind| forms::sheets_of(kind)).collect::<Vec<_>>(), "", language, units)
        }
    };
    let bytes = bytes.map_err(|cause| Error::about(language, "unwritable", file, &cause.to_string()))?;
    write_new(file, &bytes, language)
}

/// Never over a file that is there.
fn write_new(file: &Path, bytes: &[u8], language: Language) -> Result<(), Error> {
    let saved = fs::File::create_new(file).and_then(|mut new| new.write_all(bytes));
    saved.map_err(|error| Error::io(language, "unwritable", file, &error))?;
    print(&written(language, file));
    Ok(())
}
