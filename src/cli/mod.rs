//! The command line.

use std::{
    fmt::Write as _,
    fs,
    io::Write as _,
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};

use crate::{
    calculations::{self, KINDS, Overrides},
    document::Document,
    dossier::{self, Dossier, DossierError},
    forms,
    input::{Field, Form},
    language::{Language, Texts},
    memoir::Memoir,
    units::UnitSystem,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

const LARGEST_FILE: u64 = 50_000_000;
const FAILED_CHECK: u8 = 3;

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Args, Clone, Copy)]
struct Options {
    /// Language of the outputs, instead of the project's
    #[arg(long, global = true, value_parser = PossibleValuesParser::new(["es", "en"]).try_map(|code| Language::from_code(&code).ok_or("")))]
    lang: Option<Language>,
    /// Units of the outputs, instead of the project's
    #[arg(long, global = true, value_parser = PossibleValuesParser::new(["si", "metric", "us"]).try_map(|code| UnitSystem::from_code(&code).ok_or("")))]
    units: Option<UnitSystem>,
}

#[derive(Subcommand)]
enum Command {
    /// Calculate a workbook and write its dossier
    Build {
        file: PathBuf,
        /// The dossier's folder [default: FILE-dossier beside the workbook]
        #[arg(long)]
        out: Option<PathBuf>,
        /// Exit with 3 if a design check fails
        #[arg(long)]
        strict: bool,
        /// Replace dossier files that were edited, or that a build did not write
        #[arg(long)]
        force: bool,
    },
    /// Calculate a workbook and print its results; write nothing
    Check {
        file: PathBuf,
        /// Print the text of results.json
        #[arg(long)]
        json: bool,
    },
    /// Write a blank form or a filled sample
    New {
        file: PathBuf,
        /// A sheet for each of these kinds, or the sheets of a type of project [default: one of every kind]
        #[arg(value_parser = kinds())]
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
}

fn kinds() -> PossibleValuesParser {
    PossibleValuesParser::new(forms::names())
}

/// The text for standard output and the exit status, or the errors.
type Outcome = Result<(String, u8), Vec<String>>;

/// Runs the `memoria` program on the arguments of this process.
pub fn run() -> ExitCode {
    let Cli { command, options } = Cli::parse();
    let language = options.lang.unwrap_or(Language::Spanish);
    let outcome = match command {
        Command::Build { file, out, strict, force } => build(&file, out, options, strict, force),
        Command::Check { file, json } => check(&file, options, json),
        Command::New { file, kinds, sample } => {
            new(&file, &kinds, sample, language, options.units.unwrap_or(UnitSystem::Si))
        }
        Command::List { kind } => {
            Ok((list(kind.as_deref().and_then(forms::form), language, options.units.unwrap_or(UnitSystem::Si)), 0))
        }
    };
    match outcome {
        Ok((text, status)) => {
            // A closed pipe is the reader's choice, not a failure.
            let _ = std::io::stdout().write_all(text.as_bytes());
            status.into()
        }
        Err(errors) => {
            errors.iter().for_each(|error| eprintln!("{error}"));
            ExitCode::FAILURE
        }
    }
}

fn about(language: Language, key: &str, path: &Path, cause: &dyn ToString) -> Vec<String> {
    vec![TEXTS.with(language, key, &[("path", &path.display().to_string()), ("cause", &cause.to_string())])]
}

fn calculate(file: &Path, options: Options) -> Result<(Document, Vec<u8>), Vec<String>> {
    let language = options.lang.unwrap_or(Language::Spanish);
    if fs::metadata(file).is_ok_and(|metadata| metadata.len() > LARGEST_FILE) {
        return Err(about(language, "too_large", file, &""));
    }
    let bytes = fs::read(file).map_err(|error| about(language, "unreadable", file, &error))?;
    let overrides = Overrides { language: options.lang, units: options.units };
    let (document, notes) = calculations::calculate(file, &bytes, dossier::hash(&bytes), overrides)
        .map_err(|problems| problems.iter().map(ToString::to_string).collect::<Vec<_>>())?;
    notes.iter().for_each(|note| eprintln!("{note}"));
    let warning = TEXTS.get(document.presentation.language, "warning");
    for chapter in &document.chapters {
        document.warnings(chapter).for_each(|text| eprintln!("{warning}, {}: {text}", chapter.tag));
    }
    Ok((document, bytes))
}

fn build(file: &Path, out: Option<PathBuf>, options: Options, strict: bool, force: bool) -> Outcome {
    let (document, bytes) = calculate(file, options)?;
    let language = document.presentation.language;
    let folder = out
        .unwrap_or_else(|| file.with_file_name(format!("{}-dossier", file.file_stem().unwrap_or_default().display())));
    let dossier = Dossier::render(&document, &file.file_name().unwrap_or_default().to_string_lossy(), &bytes);
    let (dossier, warnings) = dossier.map_err(|cause| about(language, "unwritable", &folder, &cause))?;
    warnings.iter().for_each(|text| eprintln!("{}: {text}", TEXTS.get(language, "warning")));
    dossier.save(&folder, force).map_err(|error| match error {
        DossierError::WouldOverwrite(path) => about(language, "would_overwrite", &path, &""),
        DossierError::Io(cause) => about(language, "unwritable", &folder, &cause),
    })?;
    let failed = document.chapters.iter().flat_map(|chapter| &chapter.checks).any(|check| !document.passed(check));
    let written = about(language, "written", &folder, &"").concat();
    Ok((format!("{}{written}\n", summary(&document)), if strict && failed { FAILED_CHECK } else { 0 }))
}

fn check(file: &Path, options: Options, json: bool) -> Outcome {
    let (document, _) = calculate(file, options)?;
    if json {
        return Ok((dossier::results(&document, Memoir::lay_out(&document).addresses()), 0));
    }
    Ok((summary(&document), 0))
}

fn summary(document: &Document) -> String {
    let mut text = String::new();
    for chapter in &document.chapters {
        let _ = writeln!(text, "{} · {}", chapter.tag, chapter.title);
        for step in &chapter.highlights {
            let _ = writeln!(text, "  {}: {}", step.label, document.show(step.cell));
        }
        for check in &chapter.checks {
            let verdict =
                TEXTS.get(document.presentation.language, if document.passed(check) { "passed" } else { "failed" });
            let (value, limit) = (document.show(check.value), document.show(check.limit));
            let _ = writeln!(text, "  [{verdict}] {}: {value} {} {limit}", check.label, check.relation.symbol());
        }
    }
    text
}

fn new(file: &Path, kinds: &[String], sample: Option<String>, language: Language, units: UnitSystem) -> Outcome {
    let bytes = match forms::SAMPLES.iter().find(|(name, _)| Some(*name) == sample.as_deref()) {
        Some((_, source)) => forms::sample(source),
        None if kinds.is_empty() => {
            forms::blank(&KINDS.iter().map(|kind| &kind.form).collect::<Vec<_>>(), language, units)
        }
        None => {
            forms::blank(&kinds.iter().flat_map(|kind| forms::sheets_of(kind)).collect::<Vec<_>>(), language, units)
        }
    };
    let bytes = bytes.map_err(|cause| about(language, "unwritable", file, &cause))?;
    let written = fs::File::create_new(file).and_then(|mut new| new.write_all(&bytes));
    written.map_err(|cause| about(language, "unwritable", file, &cause))?;
    Ok((about(language, "written", file, &"").concat() + "\n", 0))
}

fn list(form: Option<&Form>, language: Language, units: UnitSystem) -> String {
    let Some(form) = form else {
        return KINDS
            .iter()
            .map(|kind| format!("{:10} {}\n", kind.form.key, kind.form.label(language, kind.form.key)))
            .collect();
    };
    let line = |field: &Field| {
        let (label, unit) = (form.label(language, field.key), field.quantity().unit(units).text);
        let (presence, options) =
            (forms::presence(form, field, language), forms::options(form, field, language).join(" | "));
        format!("  {:24} {label:34} {unit:12} {presence}  {options}", field.key).trim_end().to_string() + "\n"
    };
    let tables = form.tables.iter().map(|table| {
        format!(
            "\n{} ({})\n{}",
            table.key,
            form.label(language, table.key),
            table.columns().map(line).collect::<String>()
        )
    });
    form.fields().map(line).chain(tables).collect()
}
