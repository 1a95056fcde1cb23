//! `--watch`. It polls, since Excel saves by renaming and network folders send no notice of changes.

use std::{
    collections::HashMap,
    path::PathBuf,
    time::{Duration, Instant, SystemTime},
};

use super::{Status, TEXTS, arguments::Build, build, terminal::complain};
use crate::dossier::{Error, Options};

const POLL: Duration = Duration::from_millis(200);
/// How long to wait before trying again a file that another program holds.
const RETRY: Duration = Duration::from_secs(2);

/// The size and time of each file that a workbook needs; none while it is absent.
type Stamp = Vec<Option<(u64, SystemTime)>>;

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

fn stamp<'p>(files: impl Iterator<Item = &'p PathBuf>) -> Stamp {
    files
        .map(|file| file.metadata().ok().and_then(|metadata| Some((metadata.len(), metadata.modified().ok()?))))
        .collect()
}

/// Never ends, unless a file that was named does not exist.
pub fn watch(request: &Build, options: Options) -> Result<Status, Error> {
    let language = options.fallback_language();
    for file in request.files.iter().chain(&request.reading.map) {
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
