//! The pictures that a workbook names, which lie in its own folder or below it.

use std::{cell::RefCell, io::Cursor, sync::Arc};

use image::{ImageDecoder, ImageFormat, ImageReader, Limits, metadata::Orientation};

const MOST_DECODED_BYTES: u64 = 300_000_000;

/// A PNG or JPEG file that decodes.
#[derive(Clone)]
pub struct Picture {
    /// From the workbook's folder, with forward slashes. For a pasted picture, where it was first met.
    pub path: String,
    pub bytes: Arc<[u8]>,
    /// Width and height, once it is upright.
    pub pixels: (u32, u32),
    /// How a camera says that it must be turned.
    pub orientation: Orientation,
}

impl Picture {
    /// None unless the bytes are a whole PNG or JPEG file.
    pub fn of(path: String, bytes: Arc<[u8]>) -> Option<Self> {
        let (width, height) = pixels(&bytes)?;
        let mut decoder = ImageReader::new(Cursor::new(&*bytes)).with_guessed_format().ok()?.into_decoder().ok()?;
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        drop(decoder);
        // EXIF's codes from five on lay a picture on its side.
        let pixels = if orientation.to_exif() >= 5 { (height, width) } else { (width, height) };
        Some(Self { path, pixels, orientation, bytes })
    }

    /// The pixels that a file says it has, without decoding them.
    pub fn area(bytes: &[u8]) -> Option<u64> {
        let (width, height) =
            ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?.into_dimensions().ok()?;
        Some(u64::from(width) * u64::from(height))
    }
}

/// Gives the bytes at a path from a workbook's folder, or the key of a message.
pub type Beside<'b> = &'b dyn Fn(&str) -> Result<Vec<u8>, &'static str>;

/// The pictures of a workbook that have been read so far.
pub struct Pictures<'b> {
    beside: Beside<'b>,
    read: RefCell<Vec<Picture>>,
}

impl<'b> Pictures<'b> {
    pub fn new(beside: Beside<'b>) -> Self {
        Self { beside, read: RefCell::default() }
    }

    /// The picture at a path as it was typed. The error is a message's key.
    pub fn load(&self, typed: &str) -> Result<Picture, &'static str> {
        let parts: Vec<_> = typed.split(['/', '\\']).filter(|part| *part != ".").collect();
        if parts.iter().any(|part| part.is_empty() || *part == ".." || part.contains(':')) {
            return Err("picture_outside");
        }
        let path = parts.join("/");
        if let Some(known) =
            self.read.borrow().iter().find(|picture| picture.path.to_lowercase() == path.to_lowercase())
        {
            return Ok(known.clone());
        }
        let bytes = (self.beside)(&path)?;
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
