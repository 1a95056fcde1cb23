//! Many workbooks, on all the cores. Only a line of text outlives each project.

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering},
};

use super::{
    Status, TEXTS,
    arguments::Build,
    build::Job,
    terminal::{self, FAILED, PASSED, complain, print},
};
use crate::dossier::{Cores, Options};

/// How one workbook fared.
struct Line {
    name: String,
    verdict: String,
    passed: bool,
    status: Status,
}

pub fn build(request: &Build, jobs: &[Job], options: Options) -> Status {
    let language = options.fallback_language();
    let (bar, next) = (terminal::progress_bar(TEXTS.get(language, "building"), jobs.len()), AtomicUsize::new(0));
    let lines: Vec<OnceLock<Line>> = jobs.iter().map(|_| OnceLock::new()).collect();
    let one = |job: &Job| {
        let tell = |messages: &[String]| {
            bar.suspend(|| {
                complain(&messages.iter().map(|text| format!("{}: {text}", job.file.display())).collect::<Vec<_>>())
            })
        };
        let counted = |key, count: usize| TEXTS.with(language, key, &[("count", &count.to_string())]);
        match request.perform(job, options, Cores::One) {
            Ok((project, notices)) => {
                tell(&[&project.notes[..], &notices].concat());
                let verdict = if project.passed() {
                    TEXTS.get(language, "passed").into()
                } else {
                    counted("failed_checks", project.failed_checks())
                };
                let warnings =
                    Some(project.warnings().len()).filter(|count| *count > 0).map(|count| counted("warnings", count));
                let (passed, status) = (project.passed(), request.status(&project));
                Line {
                    name: project.document.project.name,
                    verdict: verdict + &warnings.unwrap_or_default(),
                    passed,
                    status,
                }
            }
            Err(error) => {
                tell(error.messages());
                Line {
                    name: String::new(),
                    verdict: TEXTS.get(language, "not_built").into(),
                    passed: false,
                    status: Status::BadInput,
                }
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from).min(jobs.len()) {
            scope.spawn(|| {
                for at in
                    std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|at| *at < jobs.len())
                {
                    lines[at].get_or_init(|| one(&jobs[at]));
                    bar.inc(1);
                }
            });
        }
    });
    bar.finish_and_clear();

    let lines: Vec<_> = lines.into_iter().filter_map(OnceLock::into_inner).collect();
    let header = ["workbook", "project", "verdict"].map(|key| TEXTS.get(language, key).into());
    let rows = jobs.iter().zip(&lines).map(|(job, line)| {
        let style = if line.passed { PASSED } else { FAILED };
        [job.file.display().to_string(), terminal::one_line(&line.name), format!("{style}{}{style:#}", line.verdict)]
    });
    let built = lines.iter().filter(|line| line.status != Status::BadInput).count();
    let total = TEXTS.with(language, "built", &[("count", &built.to_string()), ("total", &jobs.len().to_string())]);
    print(&format!("{}{total}\n", terminal::columns([header].into_iter().chain(rows).collect())));
    lines.iter().map(|line| line.status).max().unwrap_or(Status::Done)
}
