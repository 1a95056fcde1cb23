//! Mends two faults of rust_xlsxwriter 0.106 in a saved workbook.
//!
//! It writes a scatter series' marker before its line, against the schema. And it types a formula's stored result by
//! its look, so that the text `007` would be the number 7.

use std::io::{self, Cursor, Read, Write};

use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter, write::SimpleFileOptions};

/// Keeps a text from looking like anything else until the workbook is saved. Unicode reserves it for such uses.
pub const MARK: char = '\u{fdd0}';

/// Whether a stored text would be taken for a number, a flag or an error.
pub fn needs_mark(text: &str) -> bool {
    text.parse::<f64>().is_ok() || text.starts_with('#') || matches!(text, "TRUE" | "FALSE")
}

/// `marked` says of each worksheet whether it holds a mark. Other parts are copied without being unpacked.
pub fn package(bytes: Vec<u8>, marked: &[bool]) -> io::Result<Vec<u8>> {
    let (mut saved, mut mended) = (ZipArchive::new(Cursor::new(bytes))?, ZipWriter::new(Cursor::new(Vec::new())));
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .system(System::Unix);
    for position in 0..saved.len() {
        let mut part = saved.by_index(position)?;
        let name = part.name()?.to_string();
        let number = name.strip_prefix("xl/worksheets/sheet").and_then(|rest| rest.strip_suffix(".xml")?.parse().ok());
        let is_chart = name.starts_with("xl/charts/chart");
        if is_chart || number.is_some_and(|number: usize| marked[number - 1]) {
            let mut xml = String::new();
            part.read_to_string(&mut xml)?;
            let xml = xml.replace(MARK, "");
            mended.start_file(name, options)?;
            mended.write_all(if is_chart { lines_before_markers(&xml) } else { xml }.as_bytes())?;
        } else {
            mended.raw_copy_file(part)?;
        }
    }
    Ok(mended.finish()?.into_inner())
}

fn lines_before_markers(mut chart: &str) -> String {
    let mut mended = String::new();
    while let Some((before, rest)) = chart.split_once("</c:marker><c:spPr>")
        && let Some(((start, marker), (line, after))) =
            before.rsplit_once("<c:marker>").zip(rest.split_once("</c:spPr>"))
    {
        mended += &format!("{start}<c:spPr>{line}</c:spPr><c:marker>{marker}</c:marker>");
        chart = after;
    }
    mended + chart
}
