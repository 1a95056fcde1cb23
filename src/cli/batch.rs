//! Many workbooks, on all the cores. Only a line of text outlives each project.

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering},
};

use anstyle::Style;

use super::{
    Status, TEXTS,
    arguments::Build,
    jobs::Job,
    terminal::{self, FAILED, complain, print},
};
use crate::{
    document::Verdict,
    dossier::{Cores, Options},
    engine::Teaching,
};

/// How one workbook fared.
struct Line {
    name: String,
    verdict: String,
    style: Style,
    status: Status,
}

pub fn build(request: &Build, jobs: &[Job], options: Options, teaching: &Teaching) -> Status {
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
        match request.perform(job, options, teaching, Cores::One, &|_, _| {}) {
            Ok((project, notices)) => {
                tell(&[&project.notes[..], &notices].concat());
                let tally = project.document.tally();
                let verdict = match tally.verdict() {
                    Verdict::Failed => counted("failed_checks", tally.failed),
                    Verdict::Reserved => counted("open_reservations", tally.open),
                    Verdict::Met if tally.is_all_met() => TEXTS.get(language, "passed").into(),
                    Verdict::Met if tally.checks() == 0 => TEXTS.get(language, "no_checks").into(),
                    Verdict::Met => counted("some_not_verified", tally.not_verified),
                };
                let also_open = if tally.failed > 0 { tally.open } else { 0 };
                let counts = [
                    ("also_open", also_open),
                    ("also_accepted", tally.accepted),
                    ("warnings", project.warnings().len()),
                ];
                let more = counts.into_iter().filter(|(_, count)| *count > 0).map(|(key, count)| counted(key, count));
                Line {
                    status: request.status(&project),
                    name: project.document.project.name,
                    verdict: verdict + &more.collect::<String>(),
                    style: terminal::style_of(tally),
                }
            }
            Err(error) => {
                tell(error.messages());
                Line {
                    name: String::new(),
                    verdict: TEXTS.get(language, "not_built").into(),
                    style: FAILED,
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
        let style = line.style;
        [job.file.display().to_string(), terminal::one_line(&line.name), format!("{style}{}{style:#}", line.verdict)]
    });
    let built = lines.iter().filter(|line| line.status != Status::BadInput).count();
    let total = TEXTS.with(language, "built", &[("count", &built.to_string()), ("total", &jobs.len().to_string())]);
    print(&format!("{}{total}\n", terminal::columns([header].into_iter().chain(rows).collect())));
    lines.iter().map(|line| line.status).max().unwrap_or(Status::Done)
}
