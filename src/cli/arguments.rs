//! What may be typed on the command line.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
    error::ErrorKind,
};

use crate::{
    dossier::{self, Error},
    engine::{Calculation, Teaching},
    forms,
    kinds::KINDS,
    language::Language,
    units::UnitSystem,
};

const EXAMPLES: &str = "\
Examples:
  memoria open                                   Work in the browser
  memoria new plant.xlsx --sample lpg-station    Write a filled sample
  memoria new plant.xlsx pump line --lang en     Write a blank form
  memoria plant.xlsx                             Write plant-dossier/
  memoria build plant.xlsx --watch               Build again on each save
  memoria build plant.xlsx --since rev-B.zip     List the changes in the report
  memoria build projects/ --out dossiers/        Build every workbook in a folder
  memoria check own.xlsx --as pump --explain     See how a datasheet of your own is read
  memoria map own.xlsx office.xlsx               Draft a map, for --map office.xlsx
  memoria archive plant-dossier                  Write plant-dossier.zip

Exit status: 0 done; 1 bad input, or a dossier that does not verify; 2 wrong usage; 3 a failed check under --strict.";

#[derive(Parser)]
#[command(name = "memoria", version, about, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Language of the outputs, instead of the project's
    #[arg(long, global = true, value_parser = PossibleValuesParser::new(["es", "en"]).try_map(|code| Language::from_code(&code).ok_or("")))]
    pub lang: Option<Language>,
    /// Units of the outputs, instead of the project's
    #[arg(long, global = true, value_parser = PossibleValuesParser::new(["si", "metric", "us"]).try_map(|code| UnitSystem::from_code(&code).ok_or("")))]
    pub units: Option<UnitSystem>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Work in the browser, with no terminal; a double-click on the program does the same
    Open {
        /// A workbook to start with, or a folder to look in
        #[arg(value_name = "FILE|FOLDER")]
        path: Option<PathBuf>,
        /// The port on 127.0.0.1 [default: any that is free]
        #[arg(long, value_name = "N")]
        port: Option<u16>,
        /// Only print the address
        #[arg(long)]
        no_browser: bool,
        /// How long to go on after the last tab closes
        #[arg(long, value_name = "SECONDS", default_value_t = 180)]
        linger: u64,
    },
    /// Calculate workbooks and write their dossiers; `memoria FILE` does the same
    Build(Build),
    /// Calculate a workbook and print its results; write nothing
    Check {
        file: PathBuf,
        /// Print the text of results.json
        #[arg(long)]
        json: bool,
        /// First list what each filled cell was taken for
        #[arg(long, conflicts_with = "json")]
        explain: bool,
        #[command(flatten)]
        reading: Reading,
    },
    /// Draft a map, which teaches the labels of a workbook that are not known
    Map {
        file: PathBuf,
        /// The map to write
        out: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
    /// Write a workbook's schedule as Microsoft Project XML
    Export {
        file: PathBuf,
        /// The XML file to write
        out: PathBuf,
        /// The tag of the schedule, if there are several
        #[arg(long, value_name = "TAG")]
        sheet: Option<String>,
        /// Replace a file of that name
        #[arg(long)]
        force: bool,
        #[command(flatten)]
        reading: Reading,
    },
    /// Write a blank form or a filled sample
    New {
        file: PathBuf,
        /// A sheet for each of these kinds, or the sheets of a type of project [default: one of every kind]
        #[arg(value_parser = PossibleValuesParser::new(forms::names()))]
        kinds: Vec<String>,
        /// A filled sample instead of a blank form
        #[arg(long, conflicts_with = "kinds", value_parser = forms::SAMPLES.map(|(name, _)| name))]
        sample: Option<String>,
    },
    /// List the calculations, or the fields of one
    List {
        #[arg(value_parser = PossibleValuesParser::new(KINDS.iter().map(|kind| kind.form.key).chain(["project"])))]
        kind: Option<String>,
    },
    /// Pack a dossier into one zip
    Archive {
        dossier: PathBuf,
        /// The zip [default: DOSSIER.zip]
        #[arg(long, value_name = "ZIP")]
        out: Option<PathBuf>,
        /// Replace a different file of that name
        #[arg(long)]
        force: bool,
    },
    /// Check a dossier's files, and calculate its workbook again
    Verify {
        /// A dossier's folder, its zip, or its report alone
        dossier: PathBuf,
    },
    /// List what changed between two workbooks, dossiers, zips or reports
    Diff {
        old: PathBuf,
        new: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
    /// Print a script of completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Build {
    /// Workbooks, patterns such as *.xlsx, or folders to search
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The dossier's folder, or for several the folder that holds them [default: FILE-dossier beside each workbook]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Exit with 3 if a design check fails
    #[arg(long)]
    pub strict: bool,
    /// Replace dossier files that were edited, or that a build did not write
    #[arg(long)]
    pub force: bool,
    /// Build again whenever a workbook is saved, until interrupted
    #[arg(long)]
    pub watch: bool,
    /// List and mark in the report what changed since this workbook, dossier, zip or report
    #[arg(long, value_name = "OLD")]
    pub since: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

// How to read sheets that are not laid out as the forms are. A doc comment here would replace each command's help.
#[derive(Args)]
pub struct Reading {
    /// A workbook that says what the labels and cells of your own datasheets mean
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,
    /// Read the sheets that name no calculation as this kind
    #[arg(long = "as", value_name = "KIND", value_parser = PossibleValuesParser::new(KINDS.iter().map(|kind| kind_with_labels(kind))), ignore_case = true)]
    pub kind: Option<String>,
}

fn kind_with_labels(kind: &'static Calculation) -> PossibleValue {
    PossibleValue::new(kind.form.key).aliases(kind.form.texts.leading(kind.form.key).iter().map(|label| &**label))
}

impl Reading {
    /// Reads the map as it is now.
    pub fn teaching(&self, language: Language) -> Result<Teaching, Error> {
        dossier::teaching(self.map.as_deref(), self.kind.as_deref(), language)
    }
}

impl Cli {
    /// Parses the process's arguments, and says whether `build` was left unsaid, as when a file is dropped on the program.
    pub fn read() -> (Self, bool) {
        let mut arguments: Vec<OsString> = std::env::args_os().collect();
        let error = match Self::try_parse_from(&arguments) {
            Ok(cli) => return (cli, false),
            Err(error) => error,
        };
        let is_command = |argument: &OsString| argument.to_str().is_some_and(Command::has_subcommand);
        let is_file = |argument: &OsString| Path::new(argument).exists() || Path::new(argument).extension().is_some();
        let typed = arguments.get(1..).unwrap_or_default();
        let lacks_command = matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument)
            && !typed.iter().any(is_command);
        if !lacks_command || !typed.iter().any(is_file) {
            error.exit();
        }
        arguments.insert(1, "build".into());
        (Self::parse_from(arguments), true)
    }
}
