//! From a file's bytes to its sheets. The format is told by the content, never by the name.
//!
//! calamine streams xlsx. For xls and ods it would build every sheet as a full rectangle, which one far cell turns into
//! gigabytes, and outside xlsx it does not give the number format that tells 12 % from 0.12. Those are read here.

mod binary;
mod collector;
mod format;
mod ods;
mod xls;
mod xlsb;
mod xlsx;

use std::io::{BufReader, Cursor, Read};

use zip::{ZipArchive, read::ZipFile};

use super::{Grid, TEXTS};
use crate::language::Language;
use collector::Collector;

const LARGEST_FILE: usize = 50_000_000;
const MOST_UNPACKED: u128 = 500_000_000;

/// Why a file was not read.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Empty,
    /// CSV, HTML or XML, whatever its name says.
    Text,
    NotAWorkbook,
    /// The small file that Excel keeps beside an open workbook.
    Lock,
    Encrypted,
    /// It starts as a workbook, and is cut short or damaged.
    Damaged,
    TooLarge,
    TooLargeUnpacked,
    TooManySheets,
    /// This sheet is a calculation, and far past the size of any.
    SheetTooLarge(String),
    NoCalculations,
}

impl Refusal {
    pub fn message(&self, language: Language) -> String {
        let (key, name) = match self {
            Self::Empty => ("empty_file", ""),
            Self::Text => ("text_file", ""),
            Self::NotAWorkbook => ("not_a_workbook", ""),
            Self::Lock => ("lock_file", ""),
            Self::Encrypted => ("encrypted", ""),
            Self::Damaged => ("damaged", ""),
            Self::TooLarge => ("file_too_large", ""),
            Self::TooLargeUnpacked => ("too_large_unpacked", ""),
            Self::TooManySheets => ("too_many_sheets", ""),
            Self::SheetTooLarge(name) => ("sheet_too_large", &**name),
            Self::NoCalculations => ("no_calculations", ""),
        };
        TEXTS.with(language, key, &[("name", name)])
    }
}

/// Whatever a lower layer fails to read, the file is damaged.
impl<E: std::error::Error> From<E> for Refusal {
    fn from(_: E) -> Self {
        Self::Damaged
    }
}

/// Every worksheet of a workbook. One that is not wanted keeps only its name, so that scratch work costs no memory.
pub fn read_grids(bytes: &[u8], is_wanted: &dyn Fn(&Grid) -> bool) -> Result<Vec<Grid>, Refusal> {
    let mut sheets = Collector::new(is_wanted);
    match bytes {
        [] => return Err(Refusal::Empty),
        _ if bytes.len() > LARGEST_FILE => return Err(Refusal::TooLarge),
        [b'P', b'K', 3 | 5, 4 | 6, ..] => Package::open(bytes)?.read(bytes, &mut sheets)?,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => xls::read(bytes, &mut sheets)?,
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

/// A zip file whose parts are together within the limit. The zip reader holds each to the size that it declares.
struct Package<'b> {
    archive: ZipArchive<Cursor<&'b [u8]>>,
    /// The position of each part, by its name in lower case and with forward slashes.
    parts: indexmap::IndexMap<String, usize>,
}

type Part<'p, 'b> = BufReader<ZipFile<'p, Cursor<&'b [u8]>>>;

impl<'b> Package<'b> {
    fn open(bytes: &'b [u8]) -> Result<Self, Refusal> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let (mut parts, mut size) = (indexmap::IndexMap::new(), 0);
        for position in 0..archive.len() {
            let part = archive.by_index_raw(position)?;
            if part.encrypted() {
                return Err(Refusal::Encrypted);
            }
            size += u128::from(part.size());
            parts.insert(String::from_utf8_lossy(part.name_raw()).replace('\\', "/").to_lowercase(), position);
        }
        if size > MOST_UNPACKED { Err(Refusal::TooLargeUnpacked) } else { Ok(Self { archive, parts }) }
    }

    fn read(mut self, bytes: &[u8], sheets: &mut Collector) -> Result<(), Refusal> {
        if self.start("mimetype", 100)?.contains("opendocument.spreadsheet") {
            ods::read(&mut self, sheets)
        } else if self.parts.contains_key("xl/workbook.bin") {
            xlsb::read(&mut self, sheets)
        } else if self.parts.keys().any(|name| name.starts_with("xl/") || name.ends_with("workbook.xml")) {
            xlsx::read(&mut self, bytes, sheets)
        } else if self.start("content.xml", 100_000)?.contains("<office:spreadsheet") {
            ods::read(&mut self, sheets)
        } else {
            Err(Refusal::NotAWorkbook)
        }
    }

    fn part(&mut self, name: &str) -> Result<Option<Part<'_, 'b>>, Refusal> {
        let Some(position) = self.parts.get(&name.to_lowercase()) else { return Ok(None) };
        Ok(Some(BufReader::with_capacity(1 << 16, self.archive.by_index(*position)?)))
    }

    /// The first bytes of a part as text; empty if there is no such part.
    fn start(&mut self, name: &str, length: u64) -> Result<String, Refusal> {
        let mut bytes = Vec::new();
        self.part(name)?.map(|part| part.take(length).read_to_end(&mut bytes)).transpose()?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }
}

/// An attribute of an XML element, whatever its prefix.
fn attribute(element: &quick_xml::events::BytesStart, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok().map(String::from)
}
