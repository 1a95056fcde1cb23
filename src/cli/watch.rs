//! `--watch`. It polls, since Excel saves by renaming and network folders send no notice of changes.

use std::{
    collections::HashMap,
    path::PathBuf,
    time::{Duration, Instant},
};

use super::{Status, TEXTS, arguments::Build, build, jobs::is_pattern, terminal::complain};
use crate::dossier::{Error, Options, Stamp, stamp};

const POLL: Duration = Duration::from_millis(200);
/// How long to wait before trying again a file that another program holds.
const RETRY: Duration = Duration::from_secs(2);

#[derive(Default)]
struct Watched {
    pictures: Vec<PathBuf>,
    /// At the last poll, and at the last build.
    seen: Stamp,
    built: Stamp,
    retry: Option<Instant>,
    /// What the last build complained of, so that each retry does not say it again.
    complaint: String,
}

/// Never ends, unless a file that was named does not exist.
pub fn watch(request: &Build, options: Options) -> Result<Status, Error> {
    let language = options.fallback_language();
    for file in request.files.iter().filter(|file| !is_pattern(file)).chain(&request.reading.map) {
        file.metadata().map_err(|error| Error::io(language, "unreadable", file, &error))?;
    }
    complain(&[TEXTS.get(language, "watching").into()]);
    let mut watched: HashMap<PathBuf, Watched> = HashMap::new();
    loop {
        for job in request.jobs() {
            let state = watched.entry(job.file.clone()).or_default();
            let workbooks: Vec<_> = [&job.file].into_iter().chain(&request.reading.map).collect();
            let now = stamp(workbooks.iter().copied().chain(&state.pictures));
            // A file that is still being written changes from one poll to the next.
            let is_settled = std::mem::replace(&mut state.seen, now.clone()) == now
                && now[..workbooks.len()].iter().all(Option::is_some);
            let is_due = now != state.built || state.retry.is_some_and(|retry| retry <= Instant::now());
            if !is_settled || !is_due {
                continue;
            }
            let is_retry = std::mem::replace(&mut state.built, now) == state.built;
            match build::alone(request, &job, options) {
                Ok(project) => {
                    state.pictures = project
                        .document
                        .pictures
                        .iter()
                        .map(|picture| job.file.with_file_name(&picture.path))
                        .collect();
                    state.built.splice(workbooks.len().., stamp(state.pictures.iter()));
                    (state.retry, state.complaint) = (None, String::new());
                }
                Err(error) => {
                    if !is_retry || state.complaint != error.to_string() {
                        complain(&[&[format!("{}:", job.file.display())], error.messages()].concat());
                    }
                    (state.retry, state.complaint) =
                        (error.is_passing().then(|| Instant::now() + RETRY), error.to_string());
                }
            }
        }
        std::thread::sleep(POLL);
    }
}
