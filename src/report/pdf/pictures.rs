//! Pictures as the file's image objects.

use std::io::Cursor;

use image::{
    DynamicImage, ExtendedColorType, ImageDecoder, ImageResult,
    codecs::jpeg::{JpegDecoder, JpegEncoder},
    metadata::Orientation,
};
use lopdf::{Dictionary, Document, Object, Stream, dictionary};

use crate::input::Picture;

/// More pixels than this along a side are more than a page can show.
const LONGEST_SIDE: u32 = 3600;

/// The name by which pages call the picture at `index`.
pub fn name(index: usize) -> String {
    format!("Picture{index}")
}

/// Adds the pictures to the resources that all pages share.
pub fn embed(file: &mut Document, pictures: &[Picture]) -> Result<(), String> {
    let mut objects = Dictionary::new();
    for (index, picture) in pictures.iter().enumerate() {
        let stream = stream(picture).map_err(|error| format!("{}: {error}", picture.path))?;
        objects.set(name(index), file.add_object(stream));
    }
    let shared = file.page_iter().next().and_then(|page| {
        let resources = file.get_dict_in_dict(file.get_dictionary(page).ok()?, b"Resources").ok()?;
        resources.get(b"XObject").and_then(Object::as_reference).ok()
    });
    file.set_object(shared.ok_or("the pages have no resources")?, objects);
    Ok(())
}

fn about((width, height): (u32, u32), colours: &str) -> Dictionary {
    dictionary! {
        "Type" => "XObject",
        "Subtype" => "Image",
        "Width" => width,
        "Height" => height,
        "ColorSpace" => colours,
        "BitsPerComponent" => 8,
    }
}

/// The number of components in a JPEG's frame header.
fn components(mut bytes: &[u8]) -> Option<u8> {
    bytes = bytes.get(2..)?;
    loop {
        let &[0xFF, marker, high, low, ..] = bytes else { return None };
        if matches!(marker, 0xC0..=0xC2) {
            return bytes.get(9).copied();
        }
        bytes = bytes.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?;
    }
}

/// An upright grey or colour JPEG as it is, and anything else as pixels on white paper.
fn stream(picture: &Picture) -> ImageResult<Stream> {
    if picture.orientation == Orientation::NoTransforms
        && let Ok(decoder) = JpegDecoder::new(Cursor::new(&*picture.bytes))
        && let Some(colours) = match (components(&picture.bytes), decoder.original_color_type()) {
            (Some(1), ExtendedColorType::L8) => Some("DeviceGray"),
            (Some(3), ExtendedColorType::Rgb8) => Some("DeviceRGB"),
            _ => None,
        }
    {
        let mut about = about(decoder.dimensions(), colours);
        about.set("Filter", "DCTDecode");
        return Ok(Stream::new(about, picture.bytes.to_vec()).with_compression(false));
    }
    let mut image: DynamicImage = image::load_from_memory(&picture.bytes)?;
    image.apply_orientation(picture.orientation);
    if image.width().max(image.height()) > LONGEST_SIDE {
        image = image.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    let image = image.into_rgba8();
    let on_white = |pixel: &image::Rgba<u8>| {
        let [red, green, blue, alpha] = pixel.0.map(u32::from);
        [red, green, blue].map(|part| (255 - (255 - part) * alpha / 255) as u8)
    };
    let (mut about, pixels): (_, Vec<u8>) =
        (about(image.dimensions(), "DeviceRGB"), image.pixels().flat_map(on_white).collect());
    if !picture.bytes.starts_with(b"\xFF\xD8") {
        return Ok(Stream::new(about, pixels));
    }
    // A photo would take ten times the room as plain pixels.
    let mut photo = Vec::new();
    JpegEncoder::new_with_quality(&mut photo, 90).encode(
        &pixels,
        image.width(),
        image.height(),
        ExtendedColorType::Rgb8,
    )?;
    about.set("Filter", "DCTDecode");
    Ok(Stream::new(about, photo).with_compression(false))
}
