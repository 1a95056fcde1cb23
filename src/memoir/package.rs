//! Puts the cells into the workbook that rust_xlsxwriter saves without them.

use std::{
    io::{self, BufWriter, Cursor, Read, Seek, Write},
    rc::Rc,
};

use rust_xlsxwriter::{Workbook, XlsxError};
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::{
    cells::{Cells, Strings},
    preview::Preview,
};

const STRINGS: &str = "xl/sharedStrings.xml";

/// A workbook without its cells.
pub struct Frame {
    pub workbook: Workbook,
    /// What each of its charts reads, in their order.
    pub previews: Vec<Rc<Preview>>,
}

/// The cells of each sheet in turn, and last the texts of all.
pub enum Part {
    Sheet(Cells),
    Strings(Strings),
}

/// Every part is packed anew, since the frame's entries name the system that wrote them.
pub fn package(
    Frame { mut workbook, previews }: Frame,
    mut parts: impl Iterator<Item = Result<Part, XlsxError>>,
    out: impl Write + Seek,
) -> Result<(), XlsxError> {
    // It is only unpacked again.
    let zip = workbook.set_zip_compression_level(1).save_to_buffer()?;
    drop(workbook);
    let (mut frame, mut previews) = (ZipArchive::new(Cursor::new(zip)).map_err(io::Error::from)?, previews.into_iter());
    let mut whole = ZipWriter::new(out);
    for position in 0..frame.len() {
        let mut part = frame.by_index(position).map_err(io::Error::from)?;
        let name = part.name().map_err(io::Error::from)?.to_string();
        let is_sheet = name.starts_with("xl/worksheets/sheet");
        if !is_sheet && !name.starts_with("xl/charts/chart") {
            if name != STRINGS {
                start(&mut whole, &name)?;
                io::copy(&mut part, &mut whole)?;
            }
            continue;
        }
        let mut xml = String::new();
        part.read_to_string(&mut xml)?;
        match is_sheet.then(|| parts.next()).flatten().transpose()? {
            Some(Part::Sheet(cells)) => {
                add(&mut whole, &name, with_cells(&xml, &cells).ok_or(io::Error::other(name.clone()))?)?
            }
            _ if is_sheet => return Err(XlsxError::RowColumnOrderError),
            _ => {
                let chart = lines_before_markers(&xml);
                add(&mut whole, &name, [&*previews.next().and_then(|preview| preview.fill(&chart)).unwrap_or(chart)])?
            }
        }
    }
    let Some(Part::Strings(strings)) = parts.next().transpose()? else { return Err(XlsxError::RowColumnOrderError) };
    add(&mut whole, STRINGS, strings.xml())?;
    Ok(whole.finish().map(drop).map_err(io::Error::from)?)
}

/// A quick level of compression, since the usual one takes longer than writing the cells.
fn start(zip: &mut ZipWriter<impl Write + Seek>, name: &str) -> io::Result<()> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(2))
        .last_modified_time(DateTime::default())
        .system(System::Unix);
    Ok(zip.start_file(name, options)?)
}

fn add<'t>(
    zip: &mut ZipWriter<impl Write + Seek>,
    name: &str,
    texts: impl IntoIterator<Item = &'t str>,
) -> io::Result<()> {
    start(zip, name)?;
    let mut buffered = BufWriter::new(zip);
    texts.into_iter().try_for_each(|text| buffered.write_all(text.as_bytes()))?;
    buffered.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
}

/// A sheet's XML in parts, with its extent and its cells replaced.
fn with_cells<'x>(sheet: &'x str, cells: &'x Cells) -> Option<[&'x str; 7]> {
    let (start, rest) = sheet.split_once("<dimension ref=\"")?;
    let (views, rest) = rest.split_once('"')?.1.split_once("<sheetData")?;
    let end = rest.strip_prefix("/>").or_else(|| Some(rest.split_once("</sheetData>")?.1))?;
    Some([start, "<dimension ref=\"A1:", &cells.last, "\"", views, &cells.xml, end])
}

/// rust_xlsxwriter 0.106 writes a scatter series' marker before its line, against the schema.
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
