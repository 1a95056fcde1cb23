//! The pictures that a workbook names, read only from its own folder or below it.

use std::{
    cell::RefCell,
    fs,
    io::Cursor,
    path::{Path, PathBuf},
    sync::Arc,
};

use image::{ImageFormat, ImageReader, Limits};

const LARGEST_FILE: u64 = 50_000_000;
const MOST_DECODED_BYTES: u64 = 300_000_000;

/// A PNG or JPEG file that decodes.
#[derive(Clone)]
pub struct Picture {
    /// From the workbook's folder, with forward slashes. For a pasted picture, where it was first met.
    pub path: String,
    pub bytes: Arc<[u8]>,
    /// Width and height.
    pub pixels: (u32, u32),
}

impl Picture {
    /// None unless the bytes are a whole PNG or JPEG file.
    pub fn of(path: String, bytes: Arc<[u8]>) -> Option<Self> {
        Some(Self { path, pixels: pixels(&bytes)?, bytes })
    }

    /// The pixels that a file says it has, without decoding them.
    pub fn area(bytes: &[u8]) -> Option<u64> {
        let (width, height) =
            ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?.into_dimensions().ok()?;
        Some(u64::from(width) * u64::from(height))
    }
}

/// A workbook's folder, and the pictures read from it so far.
pub struct Pictures {
    folder: PathBuf,
    read: RefCell<Vec<Picture>>,
}

impl Pictures {
    pub fn beside(workbook: &Path) -> Self {
        let folder = workbook.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Self { folder: folder.into(), read: RefCell::default() }
    }

    /// The picture at a path as it was typed. The error is a message's key.
    pub fn load(&self, typed: &str) -> Result<Picture, &'static str> {
        let parts: Vec<_> = typed.split(['/', '\\']).filter(|part| *part != ".").collect();
        if parts.iter().any(|part| part.is_empty() || *part == ".." || part.contains(':')) {
            return Err("picture_outside");
        }
        let path = parts.join("/");
        if let Some(known) = self.read.borrow().iter().find(|picture| picture.path == path) {
            return Ok(known.clone());
        }
        // Resolved, so that a link cannot lead out of the folder.
        let file = self.folder.join(&path).canonicalize().map_err(|_| "picture_missing")?;
        if !self.folder.canonicalize().is_ok_and(|folder| file.starts_with(folder)) {
            return Err("picture_outside");
        }
        let is_small = fs::metadata(&file).is_ok_and(|metadata| metadata.is_file() && metadata.len() <= LARGEST_FILE);
        let bytes = is_small.then(|| fs::read(&file).ok()).flatten().ok_or("picture_broken")?;
        let picture = Picture::of(path, bytes.into()).ok_or("picture_broken")?;
        self.read.borrow_mut().push(picture.clone());
        Ok(picture)
    }

    pub fn into_read(self) -> Vec<Picture> {
        self.read.into_inner()
    }
}

fn pixels(bytes: &[u8]) -> Option<(u32, u32)> {
    let format = image::guess_format(bytes).ok()?;
    // The JPEG decoder paints the missing part of a cut file grey, so look for the end marker too.
    let scan = bytes.windows(2).rposition(|pair| pair == [0xFF, 0xDA]).unwrap_or(0);
    let is_whole_jpeg = format == ImageFormat::Jpeg && bytes[scan..].windows(2).any(|pair| pair == [0xFF, 0xD9]);
    (format == ImageFormat::Png || is_whole_jpeg).then_some(())?;
    let (mut reader, mut limits) = (ImageReader::with_format(Cursor::new(bytes), format), Limits::default());
    limits.max_alloc = Some(MOST_DECODED_BYTES);
    reader.limits(limits);
    reader.decode().ok().map(|image| (image.width(), image.height()))
}
