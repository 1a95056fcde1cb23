//! The files of a dossier between their making and their saving. A large one goes to the disk as it is written.

use std::{
    fs::File,
    io::{self, BufWriter, Read, Seek, SeekFrom, Write},
    path::Path,
    sync::{Mutex, PoisonError},
};

use sha2::{Digest, Sha256};
use tempfile::SpooledTempFile;

/// The bytes of one file that are kept in memory.
const MOST_HELD: usize = 2_000_000;
const CHUNK: usize = 1 << 16;

/// A finished file.
pub struct Output {
    /// Its path in the dossier.
    pub name: String,
    /// Its SHA-256 in hexadecimal.
    pub digest: String,
    content: Mutex<SpooledTempFile>,
}

/// A file being written. Its place on the disk has no name, so the system clears it away however the program ends.
pub struct Spool {
    content: SpooledTempFile,
    written: usize,
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let was_held = self.written <= MOST_HELD;
        self.written += bytes.len();
        if was_held && self.written > MOST_HELD {
            // With no folder for temporary files, it stays in memory.
            let _ = self.content.roll();
        }
        self.content.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.content.flush()
    }
}

impl Seek for Spool {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.content.seek(to)
    }
}

impl Output {
    /// The file that `write` makes, and what else that returns.
    pub fn made<T>(
        name: &str,
        write: impl FnOnce(&mut BufWriter<Spool>) -> Result<T, String>,
    ) -> Result<(Self, T), String> {
        let mut out = BufWriter::with_capacity(CHUNK, Spool { content: SpooledTempFile::new(usize::MAX), written: 0 });
        let outcome = write(&mut out)?;
        let finish = || {
            let mut content = out.into_inner()?.content;
            content.rewind()?;
            Ok(Self { name: name.into(), digest: digest(&mut content)?, content: content.into() })
        };
        Ok((finish().map_err(|error: io::Error| error.to_string())?, outcome))
    }

    pub fn of(name: &str, bytes: &[u8]) -> Result<Self, String> {
        Ok(Self::made(name, |out| out.write_all(bytes).map_err(|error| error.to_string()))?.0)
    }

    pub fn copy_to(&self, out: &mut impl Write) -> io::Result<()> {
        let mut content = self.content.lock().unwrap_or_else(PoisonError::into_inner);
        content.rewind()?;
        in_chunks(&mut *content, |chunk| out.write_all(chunk))
    }
}

fn in_chunks(mut source: impl Read, mut take: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
    let mut chunk = [0; CHUNK];
    loop {
        match source.read(&mut chunk) {
            Ok(0) => return Ok(()),
            Ok(length) => take(&chunk[..length])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

fn digest(source: impl Read) -> io::Result<String> {
    let mut hasher = Sha256::new();
    in_chunks(source, |chunk| {
        hasher.update(chunk);
        Ok(())
    })?;
    Ok(super::hexadecimal(&hasher.finalize()))
}

/// The SHA-256 of a file on the disk, in hexadecimal.
pub fn digest_of(path: impl AsRef<Path>) -> io::Result<String> {
    digest(File::open(path)?)
}

#[test]
fn a_file_is_the_same_whether_it_was_held_or_went_to_the_disk() {
    for (length, is_on_disk) in [(0, false), (MOST_HELD / 2, false), (2 * MOST_HELD + 1, true)] {
        let mut random = fastrand::Rng::with_seed(1);
        let mut bytes: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(length).collect();
        let write = |out: &mut BufWriter<Spool>| {
            bytes.chunks(999).try_for_each(|chunk| out.write_all(chunk))?;
            // A zip file goes back to each header.
            out.rewind().and_then(|()| out.write_all(b"PK"))
        };
        let output = Output::made("a", |out| write(out).map_err(|error| error.to_string())).unwrap().0;
        bytes.splice(..length.min(2), *b"PK");
        let mut copy = Vec::new();
        output.copy_to(&mut copy).unwrap();
        assert!(copy == bytes && output.digest == super::hash(&bytes), "{length}");
        assert_eq!(output.content.into_inner().unwrap().is_rolled(), is_on_disk);
    }
}
