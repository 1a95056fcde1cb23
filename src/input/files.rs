//! From a file's bytes to its sheets. The format is told by the content, never by the name.
//!
//! calamine streams xlsx. For xls and ods it would build every sheet as a full rectangle, which one far cell turns into
//! gigabytes, and outside xlsx it does not give the number format that tells 12 % from 0.12. Those are read here, and so
//! is the formatting of xlsx.

mod binary;
mod collector;
mod encryption;
mod format;
mod ods;
mod outline;
mod package;
mod pictures;
mod refusal;
mod rich;
mod style;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

use std::io::{Cursor, Read};

use super::Grid;
use collector::Collector;
pub use format::Format;
use package::Package;
pub use refusal::Refusal;

const LARGEST_FILE: usize = 50_000_000;

/// Every worksheet of a workbook. One that is not wanted keeps only its name, so that scratch work costs no memory.
pub fn read_grids(bytes: &[u8], is_wanted: &dyn Fn(&Grid) -> bool) -> Result<Vec<Grid>, Refusal> {
    let mut sheets = Collector::new(is_wanted);
    match bytes {
        [] => return Err(Refusal::Empty),
        _ if bytes.len() > LARGEST_FILE => return Err(Refusal::TooLarge),
        [b'P', b'K', 3 | 5, 4 | 6, ..] => zip_file(bytes, &mut sheets)?,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => compound_file(bytes, &mut sheets)?,
        // The name of whoever has the workbook open, padded to a fixed length.
        [0..=54, ..] if bytes.len() == 165 && !is_text(bytes) => return Err(Refusal::Lock),
        _ if is_text(bytes) => return Err(Refusal::Text),
        _ => return Err(Refusal::NotAWorkbook),
    }
    Ok(sheets.into_grids())
}

fn is_text(bytes: &[u8]) -> bool {
    let is_printable = bytes.iter().take(2000).all(|byte| *byte >= b' ' || byte.is_ascii_whitespace());
    (is_printable && !bytes.starts_with(b"%PDF")) || matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

fn zip_file(bytes: &[u8], sheets: &mut Collector) -> Result<(), Refusal> {
    let bytes = package::with_one_time(bytes)?;
    let mut package = Package::open(&bytes)?;
    if package.start("mimetype", 100)?.contains("opendocument.spreadsheet") {
        ods::read(&mut package, sheets)
    } else if package.parts.contains_key("xl/workbook.bin") {
        xlsb::read(&mut package, sheets)
    } else if package.parts.keys().any(|name| name.starts_with("xl/") || name.ends_with("workbook.xml")) {
        xlsx::read(&mut package, &bytes, sheets)
    } else if package.start("content.xml", 100_000)?.contains("<office:spreadsheet") {
        ods::read(&mut package, sheets)
    } else {
        Err(Refusal::NotAWorkbook)
    }
}

/// An xls workbook, or an encrypted zip file.
fn compound_file(bytes: &[u8], sheets: &mut Collector) -> Result<(), Refusal> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let mut stream = |name: &str| -> Result<_, Refusal> {
        let mut bytes = Vec::new();
        if !file.is_stream(name) {
            return Ok(None);
        }
        file.open_stream(name)?.take(LARGEST_FILE as u64).read_to_end(&mut bytes)?;
        Ok(Some(bytes))
    };
    if let Some(encrypted) = stream("EncryptedPackage")? {
        zip_file(&encryption::package(&stream("EncryptionInfo")?.unwrap_or_default(), &encrypted)?, sheets)
    } else if let Some(records) = stream("Workbook")? {
        xls::read(records, sheets)
    } else {
        xls::read(stream("Book")?.ok_or(Refusal::NotAWorkbook)?, sheets)
    }
}
