//! `build`: which workbooks, where their dossiers go, and the building of one.

use std::mem::ManuallyDrop;

use super::{
    Status,
    arguments::Build,
    batch,
    jobs::Job,
    terminal::{self, complain, print, written},
};
use crate::dossier::{Cores, Error, Options, Project};

pub fn build(request: &Build, options: Options) -> Result<Status, Error> {
    let jobs = request.jobs();
    match &jobs[..] {
        [] => Err(Error::of(vec![super::TEXTS.get(options.fallback_language(), "no_workbooks").into()])),
        // The program ends here, and the system frees a project much sooner than we would.
        [job] if !request.is_batch() => Ok(request.status(&ManuallyDrop::new(alone(request, job, options)?))),
        _ => Ok(batch::build(request, &jobs, options, &request.reading.teaching(options.fallback_language())?)),
    }
}

/// Builds one workbook and tells all about it.
pub fn alone(request: &Build, job: &Job, options: Options) -> Result<Project, Error> {
    let teaching = request.reading.teaching(options.fallback_language())?;
    let (project, notices) =
        request.perform(job, options, &teaching, Cores::Two, &terminal::search_bar(options.fallback_language()))?;
    terminal::warn(&project);
    complain(&notices);
    print(&(terminal::summary(&project) + &written(project.language(), &job.folder)));
    Ok(project)
}
