//! Puts a dossier on disk so that nothing is ever lost.
//!
//! The new files are written in full to a hidden folder first. As a rule that folder, with links to the user's own
//! files, then takes the old one's name, so that no mixture of old and new is ever seen. Where a folder cannot be
//! renamed, would lose its rights, or is more the user's than ours, files are exchanged one by one and put back if that fails. Builds of one
//! dossier take turns, and each first mends whatever a killed one left.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    thread,
};

use walkdir::WalkDir;

use super::{
    Output, REPORT,
    manifest::{MANIFEST, Manifest},
    output::digest_of,
    signed::has_signature,
};

/// A folder with more foreign entries than this is not moved.
const MOST_CARRIED: usize = 200;
/// Files that wait for the disk at one time.
const MOST_FLUSHED: usize = 8;
const INSIDE: &str = ".memoria";

/// Why a dossier was not written.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    /// This file was not written by a build, or was edited since.
    #[error("{}", .0.display())]
    WouldOverwrite(PathBuf),
    /// This report has a signature, which no build may destroy.
    #[error("{}", .0.display())]
    Signed(PathBuf),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The hidden paths that a build uses, beside the dossier or inside it.
struct Scratch {
    new: PathBuf,
    old: PathBuf,
    lock: PathBuf,
}

impl Scratch {
    fn in_folder(folder: &Path, prefix: &str) -> Self {
        let [new, old, lock] = ["new", "old", "lock"].map(|role| folder.join(format!("{prefix}-{role}")));
        Self { new, old, lock }
    }
}

/// Writes `files`, whose last is the manifest, to `folder`. Returns how many files of the user's own it found there, and kept.
pub fn save(files: &[Output], folder: &Path, force: bool) -> Result<usize, SaveError> {
    let folder = folder.canonicalize().or_else(|_| std::path::absolute(folder))?;
    if folder.exists() && !folder.is_dir() {
        return Err(SaveError::WouldOverwrite(folder));
    }
    let parent = folder.parent().unwrap_or(&folder);
    fs::create_dir_all(parent)?;
    let beside = Scratch::in_folder(parent, &format!(".{}{INSIDE}", folder.file_name().unwrap_or_default().display()));
    let inside = Scratch::in_folder(&folder, INSIDE);
    let turn = Turn::take(&beside.lock)
        .or_else(|error| if folder.is_dir() { Turn::take(&inside.lock) } else { Err(error) })?;
    mend_swap(&folder, &beside)?;
    mend_exchange(&folder, &inside)?;
    if fs::metadata(&folder).is_ok_and(|metadata| metadata.permissions().readonly()) && !cfg!(windows) {
        return Err(io::Error::from(io::ErrorKind::PermissionDenied).into());
    }

    let replaced = replaced(files, &folder, force)?;
    let foreign = foreign(&folder, &replaced);
    let kept = if replaced.is_empty() { 0 } else { foreign.iter().filter(|entry| entry.is_file()).count() };
    let holds_us =
        std::env::current_dir().and_then(|here| here.canonicalize()).is_ok_and(|here| here.starts_with(&folder));
    let is_ours =
        !replaced.is_empty() && foreign.len() <= MOST_CARRIED && !foreign.iter().any(|entry| entry.is_symlink());
    if !folder.exists() || (is_ours && !holds_us && turn.path == beside.lock && keeps_its_rights(&folder, &beside.lock))
    {
        let swapped = stage(files, &beside.new).and_then(|()| swap(&folder, &beside, &foreign));
        // What this leaves, the next build mends.
        let _ = mend_swap(&folder, &beside);
        match swapped {
            Err(_) if folder.is_dir() => {}
            outcome => return Ok(outcome.map(|()| kept)?),
        }
    }
    let exchanged = stage(files, &inside.new).and_then(|()| exchange(files, &folder, &inside, &replaced));
    let _ = mend_exchange(&folder, &inside);
    Ok(exchanged.map(|()| kept)?)
}

/// Whether a new folder can be given all the rights of this one. `ours` is a file that we have just made beside it.
#[cfg(unix)]
fn keeps_its_rights(folder: &Path, ours: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let owners = |path| fs::metadata(path).ok().map(|metadata| (metadata.uid(), metadata.gid()));
    owners(folder) == owners(ours)
}

/// On Windows they are an access list, which a new folder would take from its parent instead.
#[cfg(not(unix))]
fn keeps_its_rights(_: &Path, _: &Path) -> bool {
    false
}

/// The right to write one dossier. The system releases it if the process dies.
struct Turn {
    path: PathBuf,
    _held: same_file::Handle,
}

impl Turn {
    fn take(path: &Path) -> io::Result<Self> {
        loop {
            let file = File::options().create(true).truncate(false).write(true).read(true).open(path)?;
            file.lock()
                .or_else(|error| if error.kind() == io::ErrorKind::Unsupported { Ok(()) } else { Err(error) })?;
            // The build before may have deleted the file while this one waited on it.
            let held = same_file::Handle::from_file(file)?;
            if same_file::Handle::from_path(path).is_ok_and(|present| present == held) {
                return Ok(Self { path: path.into(), _held: held });
            }
        }
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// The files now in the folder that this build replaces or has no more use for.
fn replaced(files: &[Output], folder: &Path, force: bool) -> Result<Vec<String>, SaveError> {
    let manifest = Manifest::in_folder(folder);
    // Where the disk ignores case, a workbook that was renamed only in case is the same file.
    let is_same_file = |one: &str, other: &str| {
        one == other
            || one.to_lowercase() == other.to_lowercase()
                && same_file::is_same_file(folder.join(one), folder.join(other)).is_ok_and(|same| same)
    };
    let written = |name: &str| {
        manifest
            .iter()
            .flat_map(|manifest| &manifest.files)
            .find(|(own, _)| is_same_file(own, name))
            .map(|(_, digest)| digest)
    };
    let mut names = Vec::new();
    for Output { name, digest, .. } in files.iter().filter(|file| folder.join(&file.name).exists()) {
        let present = digest_of(folder.join(name))?;
        let is_ours = (name == MANIFEST && manifest.is_some()) || present == *digest || written(name) == Some(&present);
        if !is_ours && name == REPORT && has_signature(&fs::read(folder.join(name))?) {
            return Err(SaveError::Signed(folder.join(name)));
        } else if !is_ours && !force {
            return Err(SaveError::WouldOverwrite(folder.join(name)));
        }
        names.push(name.clone());
    }
    let outdated = manifest
        .iter()
        .flat_map(|manifest| &manifest.files)
        .filter(|(name, _)| files.iter().all(|new| !is_same_file(&new.name, name)));
    let unedited =
        outdated.filter(|(name, digest)| digest_of(folder.join(name)).is_ok_and(|present| present == **digest));
    names.extend(unedited.map(|(name, _)| name.clone()));
    Ok(names)
}

/// The user's files and empty folders, up to one more than can be carried.
fn foreign(folder: &Path, replaced: &[String]) -> Vec<PathBuf> {
    let entries =
        WalkDir::new(folder).min_depth(1).into_iter().filter_map(Result::ok).map(walkdir::DirEntry::into_path);
    let is_full_folder =
        |path: &PathBuf| !path.is_symlink() && fs::read_dir(path).is_ok_and(|mut inside| inside.next().is_some());
    let is_ours = |path: &PathBuf| {
        replaced.iter().any(|name| {
            folder.join(name) == *path || cfg!(windows) && folder.join(name).as_os_str().eq_ignore_ascii_case(path)
        }) || path.ends_with(format!("{INSIDE}-lock"))
    };
    entries.filter(|path| !is_ours(path) && !is_full_folder(path)).take(MOST_CARRIED + 1).collect()
}

fn with_parent(path: PathBuf) -> io::Result<PathBuf> {
    path.parent().map_or(Ok(()), fs::create_dir_all).map(|()| path)
}

fn stage(files: &[Output], folder: &Path) -> io::Result<()> {
    let write = |output: &Output| {
        let mut file = File::create(with_parent(folder.join(&output.name))?)?;
        output.copy_to(&mut file).map(|()| file)
    };
    files.chunks(MOST_FLUSHED).try_for_each(|some| flush(&some.iter().map(write).collect::<io::Result<Vec<_>>>()?))
}

/// All at once, so that the disk can take them together.
fn flush(files: &[File]) -> io::Result<()> {
    thread::scope(|scope| {
        let flushes: Vec<_> = files.iter().map(|file| scope.spawn(|| file.sync_all())).collect();
        flushes.into_iter().try_for_each(|flush| flush.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn swap(folder: &Path, scratch: &Scratch, foreign: &[PathBuf]) -> io::Result<()> {
    for path in foreign {
        let twin = with_parent(scratch.new.join(path.strip_prefix(folder).map_err(io::Error::other)?))?;
        if path.is_dir() { fs::create_dir_all(twin)? } else { fs::hard_link(path, twin)? }
    }
    if let Ok(metadata) = fs::metadata(folder) {
        fs::set_permissions(&scratch.new, metadata.permissions())?;
        fs::rename(folder, &scratch.old)?;
    }
    fs::rename(&scratch.new, folder)
}

/// Brings back an old dossier that lost its name, or else clears it away. A file that the user put in it at the last
/// moment moves to the new one.
fn mend_swap(folder: &Path, scratch: &Scratch) -> io::Result<()> {
    if scratch.old.exists() && !folder.exists() {
        fs::rename(&scratch.old, folder)?;
    } else if scratch.old.exists() {
        let written = Manifest::in_folder(&scratch.old).map(|manifest| manifest.files).unwrap_or_default();
        let is_written = |path: &Path| {
            written.iter().any(|(name, digest)| {
                scratch.old.join(name) == path && digest_of(path).is_ok_and(|present| present == *digest)
            })
        };
        for (path, name) in files_under(&scratch.old) {
            if !folder.join(&name).exists() && !is_written(&path) {
                fs::rename(path, with_parent(folder.join(name))?)?;
            }
        }
    }
    [&scratch.old, &scratch.new].into_iter().filter(|path| path.exists()).try_for_each(fs::remove_dir_all)
}

/// Each file, with its path from the folder.
fn files_under(folder: &Path) -> Vec<(PathBuf, PathBuf)> {
    let files = WalkDir::new(folder).into_iter().filter_map(Result::ok).filter(|entry| !entry.file_type().is_dir());
    files.filter_map(|entry| Some((entry.path().into(), entry.path().strip_prefix(folder).ok()?.into()))).collect()
}

/// The staged manifest moves last, so while it is still staged the exchange is unfinished.
fn exchange(files: &[Output], folder: &Path, scratch: &Scratch, replaced: &[String]) -> io::Result<()> {
    fs::create_dir(&scratch.old)?;
    replaced.iter().try_for_each(|name| fs::rename(folder.join(name), with_parent(scratch.old.join(name))?))?;
    files.iter().try_for_each(|Output { name, .. }| fs::rename(scratch.new.join(name), with_parent(folder.join(name))?))
}

/// Undoes an unfinished exchange, and clears away what any exchange leaves.
fn mend_exchange(folder: &Path, scratch: &Scratch) -> io::Result<()> {
    if let Some(unfinished) = Manifest::in_folder(&scratch.new).filter(|_| scratch.old.exists()) {
        for (name, digest) in unfinished.files.iter().filter(|(name, _)| !scratch.new.join(name).exists()) {
            if digest_of(folder.join(name)).is_ok_and(|present| present == *digest) {
                fs::rename(folder.join(name), with_parent(scratch.new.join(name))?)?;
            }
        }
        for (path, name) in files_under(&scratch.old).into_iter().filter(|(_, name)| !folder.join(name).exists()) {
            fs::rename(path, with_parent(folder.join(name))?)?;
        }
    }
    [&scratch.old, &scratch.new].into_iter().filter(|path| path.exists()).try_for_each(fs::remove_dir_all)
}
