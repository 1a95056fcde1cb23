//! Excel 95 to 2003: the records of \[MS-XLS\], in a compound file. An encrypted xlsx is a compound file too.

use std::io::{Cursor, Read};

use encoding_rs::{Encoding, WINDOWS_1252};

use super::{
    Collector, LARGEST_FILE, Refusal,
    binary::{self, Bytes, Shared},
    format::Format,
};
use crate::input::{Place, grid::Content};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000A;
const DATE_1904: u16 = 0x0022;
const FILE_PASS: u16 = 0x002F;
const CONTINUE: u16 = 0x003C;
const CODE_PAGE: u16 = 0x0042;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00BD;
const RICH_LABEL: u16 = 0x00D6;
const XF: u16 = 0x00E0;
const MERGE_CELLS: u16 = 0x00E5;
const SST: u16 = 0x00FC;
const LABEL_SST: u16 = 0x00FD;
const RECALC_ID: u16 = 0x01C1;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const BOOL_ERR: u16 = 0x0205;
const STRING: u16 = 0x0207;
const RK: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
const BOF: u16 = 0x0809;

pub fn read(bytes: &[u8], sheets: &mut Collector) -> Result<(), Refusal> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    if file.exists("EncryptedPackage") {
        return Err(Refusal::Encrypted);
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)).ok_or(Refusal::NotAWorkbook)?;
    let mut stream = Vec::new();
    file.open_stream(name)?.take(LARGEST_FILE as u64).read_to_end(&mut stream)?;
    let book = Book::read(&stream)?;
    sheets.expect_sheets(book.sheets.len())?;
    let mut starts: Vec<_> = book.sheets.iter().map(|(start, _)| *start).collect();
    starts.sort_unstable();
    if starts.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(Refusal::Damaged);
    }
    for (start, name) in &book.sheets {
        let end = starts.iter().copied().find(|next| next > start).unwrap_or(stream.len());
        sheets.begin(name)?;
        book.sheet(Bytes(stream.get(*start..end).ok_or(Refusal::Damaged)?), sheets)?;
        sheets.end()?;
    }
    Ok(())
}

/// A record, with the continuations that hold what did not fit in it.
struct Record<'b> {
    kind: u16,
    data: Bytes<'b>,
    more: Bytes<'b>,
}

impl<'b> Record<'b> {
    fn next(stream: &mut Bytes<'b>) -> Result<Self, Refusal> {
        let (kind, data) = Self::piece(stream)?;
        let after = stream.0;
        while stream.0.starts_with(&CONTINUE.to_le_bytes()) {
            Self::piece(stream)?;
        }
        Ok(Self { kind, data, more: Bytes(&after[..after.len() - stream.0.len()]) })
    }

    fn piece(stream: &mut Bytes<'b>) -> Result<(u16, Bytes<'b>), Refusal> {
        let (kind, length) = (stream.u16()?, stream.u16()?);
        Ok((kind, Bytes(stream.take(length.into())?)))
    }

    fn go_on(&mut self) -> Result<(), Refusal> {
        self.data = Self::piece(&mut self.more)?.1;
        Ok(())
    }

    /// A text of `length` characters. Each continuation says again whether its characters take one byte or two.
    fn unicode(&mut self, length: usize) -> Result<String, Refusal> {
        let mut flags = self.data.u8()?;
        let runs = if flags & 8 == 0 { 0 } else { 4 * usize::from(self.data.u16()?) };
        let phonetic = if flags & 4 == 0 { 0 } else { self.data.u32()? as usize };
        let mut units = Vec::new();
        loop {
            let width = 1 + usize::from(flags & 1);
            let bytes = self.data.take((length - units.len()).min(self.data.0.len() / width) * width)?;
            if width == 1 {
                units.extend(bytes.iter().copied().map(u16::from))
            } else {
                units.extend(binary::utf16(bytes))
            }
            if units.len() == length {
                break;
            }
            self.go_on()?;
            flags = self.data.u8()?;
        }
        let mut unwanted = runs.saturating_add(phonetic);
        while unwanted > self.data.0.len() {
            unwanted -= self.data.0.len();
            self.go_on()?;
        }
        self.data.take(unwanted)?;
        Ok(String::from_utf16_lossy(&units))
    }
}

/// The records before the first sheet.
#[derive(Default)]
struct Book {
    shared: Shared,
    /// Where each worksheet starts, and its name.
    sheets: Vec<(usize, String)>,
    /// Excel 95 has no Unicode.
    code_page: Option<&'static Encoding>,
    /// Whether a program that calculates saved it.
    is_calculated: bool,
}

impl Book {
    fn read(stream: &[u8]) -> Result<Self, Refusal> {
        let (mut book, mut stream) = (Self::default(), Bytes(stream));
        let mut first = Record::next(&mut stream)?;
        if first.kind != BOF {
            return Err(Refusal::NotAWorkbook);
        }
        book.code_page = (first.data.u16()? == 0x0500).then_some(WINDOWS_1252);
        loop {
            let mut record = Record::next(&mut stream)?;
            match record.kind {
                EOF => return Ok(book),
                FILE_PASS => return Err(Refusal::Encrypted),
                RECALC_ID => book.is_calculated = true,
                DATE_1904 => book.shared.from_1904 = record.data.u16()? == 1,
                CODE_PAGE if book.code_page.is_some() => {
                    book.code_page = codepage::to_encoding(record.data.u16()?).or(book.code_page);
                }
                XF => book.shared.styles.push((record.data.u32()? >> 16) as u16),
                FORMAT => {
                    let id = record.data.u16()?;
                    let length = if book.code_page.is_some() { record.data.u8()?.into() } else { record.data.u16()? };
                    book.shared.formats.insert(id, Format::of(&book.text(&mut record, length)?));
                }
                BOUND_SHEET => {
                    let (start, [_, kind, length]) = (record.data.u32()?, record.data.array()?);
                    let name = book.text(&mut record, length.into())?;
                    book.sheets.extend((kind == 0).then_some((start as usize, name)));
                }
                SST => book.shared_texts(record)?,
                _ => {}
            }
        }
    }

    fn shared_texts(&mut self, mut record: Record) -> Result<(), Refusal> {
        let (_, count) = (record.data.u32()?, record.data.u32()?);
        for _ in 0..count {
            if record.data.0.is_empty() && record.go_on().is_err() {
                // Some writers overstate the count; a cell that needs a missing text will tell.
                break;
            }
            let length = record.data.u16()?;
            self.shared.add_text(&record.unicode(length.into())?)?;
        }
        Ok(())
    }

    fn text(&self, record: &mut Record, length: u16) -> Result<String, Refusal> {
        match self.code_page {
            Some(encoding) => Ok(encoding.decode_without_bom_handling(record.data.take(length.into())?).0.into()),
            None if length == 0 => Ok(String::new()),
            None => record.unicode(length.into()),
        }
    }

    fn counted_text(&self, record: &mut Record) -> Result<Option<Content>, Refusal> {
        let length = record.data.u16()?;
        Ok(Content::of_text(&self.text(record, length)?))
    }

    fn sheet(&self, mut stream: Bytes, sheets: &mut Collector) -> Result<(), Refusal> {
        // A chart on the sheet is a nested stream, with numbers of its own.
        let (mut depth, mut awaits_text) = (0, None);
        while !sheets.is_full() {
            let mut record = Record::next(&mut stream)?;
            match record.kind {
                BOF => depth += 1,
                _ if depth == 0 => return Err(Refusal::Damaged),
                EOF if depth == 1 => break,
                EOF => depth -= 1,
                _ if depth > 1 => {}
                STRING if let Some(place) = awaits_text.take() => sheets.add(place, self.counted_text(&mut record)?)?,
                MERGE_CELLS => {
                    for _ in 0..record.data.u16()? {
                        let mut next = || record.data.u16().map(u32::from);
                        let (top, bottom, left, right) = (next()?, next()?, next()?, next()?);
                        sheets.merge(Place { row: top, column: left }, Place { row: bottom, column: right })?;
                    }
                }
                NUMBER | RK | MUL_RK | LABEL_SST | LABEL | RICH_LABEL | BOOL_ERR | FORMULA => {
                    awaits_text = self.cell(record, sheets)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads the cells of a record. Returns the place of a formula whose text is in a later record.
    fn cell(&self, mut record: Record, sheets: &mut Collector) -> Result<Option<Place>, Refusal> {
        let data = &mut record.data;
        let mut place = Place { row: data.u16()?.into(), column: data.u16()?.into() };
        let mut style = data.u16()?.into();
        let content = match record.kind {
            NUMBER => Some(self.shared.number(data.f64()?, style)),
            RK | MUL_RK => loop {
                let content = Some(self.shared.number(data.rk()?, style));
                if data.0.len() < 6 {
                    break content;
                }
                sheets.add(place, content)?;
                (place.column, style) = (place.column + 1, data.u16()?.into());
            },
            LABEL_SST => self.shared.text(data.u32()?)?,
            BOOL_ERR => Some(match data.array()? {
                [value, 0] => binary::flag(value),
                [code, _] => binary::error(code),
            }),
            FORMULA => match data.array::<8>()? {
                [0, .., 0xFF, 0xFF] => return Ok(Some(place)),
                [1, _, value, .., 0xFF, 0xFF] => Some(binary::flag(value)),
                [2, _, code, .., 0xFF, 0xFF] => Some(binary::error(code)),
                // Scripts, which cannot calculate, give every formula the empty text as its result.
                [.., 0xFF, 0xFF] => (!self.is_calculated).then_some(Content::NoResult),
                bits => Some(self.shared.number(f64::from_le_bytes(bits), style)),
            },
            _ => self.counted_text(&mut record)?,
        };
        sheets.add(place, content).map(|()| None)
    }
}
