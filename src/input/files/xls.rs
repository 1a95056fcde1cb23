//! Excel 95 to 2003: the records of \[MS-XLS\], in a compound file.

use encoding_rs::{Encoding, WINDOWS_1252};

use super::{
    Collector, Refusal,
    binary::{self, Bytes, Shared, Slot, Text},
    encryption,
};
use crate::input::{
    Place,
    grid::{Cell, Content},
};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000A;
const DATE_1904: u16 = 0x0022;
const FILE_PASS: u16 = 0x002F;
const FONT: u16 = 0x0031;
const CONTINUE: u16 = 0x003C;
const CODE_PAGE: u16 = 0x0042;
const COLUMNS: u16 = 0x007D;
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
const ROW: u16 = 0x0208;
const RK: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
const BOF: u16 = 0x0809;
/// The records that encryption leaves as they are.
const NEVER_ENCRYPTED: [u16; 7] = [BOF, FILE_PASS, 0x00E1, 0x0138, 0x0194, 0x0195, 0x0196];

/// Reads the stream that holds a workbook.
pub fn read(mut stream: Vec<u8>, sheets: &mut Collector) -> Result<(), Refusal> {
    decrypt(&mut stream)?;
    let book = Book::read(&stream)?;
    sheets.expect_sheets(book.sheets.len())?;
    let mut starts: Vec<_> = book.sheets.iter().map(|(start, ..)| *start).collect();
    starts.sort_unstable();
    if starts.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(Refusal::Damaged);
    }
    for (start, name, is_hidden) in &book.sheets {
        let end = starts.iter().copied().find(|next| next > start).unwrap_or(stream.len());
        sheets.begin(name, *is_hidden)?;
        book.sheet(Bytes(stream.get(*start..end).ok_or(Refusal::Damaged)?), sheets)?;
        sheets.end()?;
    }
    Ok(())
}

/// Decrypts the records, if one of the first says that they are encrypted.
fn decrypt(stream: &mut [u8]) -> Result<(), Refusal> {
    let mut first = Bytes(stream);
    let mut first = std::iter::from_fn(|| Record::piece(&mut first).ok()).take(4);
    let Some((_, file_pass)) = first.find(|(kind, _)| *kind == FILE_PASS) else { return Ok(()) };
    let plain = encryption::stream(file_pass.0, stream).ok_or(Refusal::Encrypted)?;
    let mut at = 0;
    while let Ok((kind, data)) = Record::piece(&mut Bytes(&stream[at..])) {
        let end = at + 4 + data.0.len();
        // A sheet's position is not encrypted either.
        let start = end.min(at + if kind == BOUND_SHEET { 8 } else { 4 });
        if !NEVER_ENCRYPTED.contains(&kind) {
            stream[start..end].copy_from_slice(&plain[start..end]);
        }
        at = end;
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
    fn unicode(&mut self, length: usize) -> Result<Text, Refusal> {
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
        let changes = binary::changes(&self.bytes(runs)?);
        self.bytes(phonetic)?;
        Ok(Text { plain: String::from_utf16_lossy(&units), changes })
    }

    /// The next bytes, across continuations.
    fn bytes(&mut self, count: usize) -> Result<Vec<u8>, Refusal> {
        let mut bytes = Vec::new();
        while count - bytes.len() > self.data.0.len() {
            bytes.extend(self.data.0);
            self.go_on()?;
        }
        bytes.extend(self.data.take(count - bytes.len())?);
        Ok(bytes)
    }
}

/// The records before the first sheet.
#[derive(Default)]
struct Book {
    shared: Shared,
    /// Where each worksheet starts, its name, and whether it is hidden.
    sheets: Vec<(usize, String, bool)>,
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
        let mut styles = Vec::new();
        loop {
            let mut record = Record::next(&mut stream)?;
            match record.kind {
                EOF => {
                    styles.into_iter().for_each(|(font, format, indent)| book.shared.styles.add(font, format, indent));
                    return Ok(book);
                }
                FONT => {
                    let (font, fonts) = (binary::font(&mut record.data, true)?, &mut book.shared.styles.fonts);
                    // No font has the number 4.
                    fonts.extend(std::iter::repeat_n(font, if fonts.len() == 4 { 2 } else { 1 }));
                }
                RECALC_ID => book.is_calculated = true,
                DATE_1904 => book.shared.from_1904 = record.data.u16()? == 1,
                CODE_PAGE if book.code_page.is_some() => {
                    book.code_page = codepage::to_encoding(record.data.u16()?).or(book.code_page);
                }
                XF => {
                    let (font, format) = (record.data.u16()?, record.data.u16()?);
                    let indent = record.data.0.get(4).filter(|_| book.code_page.is_none()).map_or(0, |bits| bits & 0xF);
                    styles.push((font.into(), format.into(), indent));
                }
                FORMAT => {
                    let id = record.data.u16()?;
                    let length = if book.code_page.is_some() { record.data.u8()?.into() } else { record.data.u16()? };
                    let code = book.text(&mut record, length)?.plain;
                    book.shared.styles.add_format(id.into(), &code);
                }
                BOUND_SHEET => {
                    let (start, [state, kind, length]) = (record.data.u32()?, record.data.array()?);
                    let name = book.text(&mut record, length.into())?.plain;
                    book.sheets.extend((kind == 0).then_some((start as usize, name, state & 3 != 0)));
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
            self.shared.add_text(record.unicode(length.into())?)?;
        }
        Ok(())
    }

    fn text(&self, record: &mut Record, length: u16) -> Result<Text, Refusal> {
        match self.code_page {
            Some(encoding) => {
                let plain = encoding.decode_without_bom_handling(record.data.take(length.into())?).0.into();
                Ok(Text { plain, changes: Vec::new() })
            }
            None if length == 0 => Ok(Text::default()),
            None => record.unicode(length.into()),
        }
    }

    /// A text that stands in its cell's record.
    fn own_text(&self, slot: Slot, record: &mut Record) -> Result<Option<Cell>, Refusal> {
        let length = record.data.u16()?;
        let text = self.text(record, length)?;
        let changes = match (record.kind, record.data.0) {
            (RICH_LABEL, [_, pairs @ ..]) if self.code_page.is_some() => {
                pairs.as_chunks().0.iter().map(|[at, font]| (u16::from(*at), u16::from(*font))).collect()
            }
            (RICH_LABEL, [_, _, pairs @ ..]) => binary::changes(pairs),
            _ => text.changes,
        };
        Ok(self.shared.text(slot, &text.plain, &changes))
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
                STRING if let Some(slot) = awaits_text.take() => sheets.add(self.own_text(slot, &mut record)?)?,
                ROW => {
                    let data = &mut record.data;
                    let (row, _, height, _, flags) =
                        (u32::from(data.u16()?), data.u32()?, data.u16()?, data.u32()?, data.u8()?);
                    let is_hidden = flags & 0x20 != 0 || (height == 0 && flags & 0x40 != 0);
                    sheets.describe_rows(row..row + 1, is_hidden, flags & 7)?;
                }
                COLUMNS => {
                    let mut next = || record.data.u16().map(u32::from);
                    let (first, last, width, _, flags) = (next()?, next()?, next()?, next()?, next()?);
                    if width == 0 || flags & 1 != 0 {
                        sheets.hide_columns(first..last + 1)?;
                    }
                }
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

    /// Reads the cells of a record. Returns the slot of a formula whose text is in a later record.
    fn cell(&self, mut record: Record, sheets: &mut Collector) -> Result<Option<Slot>, Refusal> {
        let (data, shared) = (&mut record.data, &self.shared);
        let mut slot = (Place { row: data.u16()?.into(), column: data.u16()?.into() }, data.u16()?.into());
        let cell = match record.kind {
            NUMBER => shared.number(slot, data.f64()?),
            RK | MUL_RK => loop {
                let cell = shared.number(slot, data.rk()?);
                if data.0.len() < 6 {
                    break cell;
                }
                sheets.add(cell)?;
                slot = (Place { column: slot.0.column + 1, ..slot.0 }, data.u16()?.into());
            },
            LABEL_SST => shared.shared_text(slot, data.u32()?, sheets)?,
            BOOL_ERR => match data.array()? {
                [value, 0] => shared.cell(slot, binary::flag(value)),
                [code, _] => shared.cell(slot, binary::error(code)),
            },
            FORMULA => match data.array::<8>()? {
                [0, .., 0xFF, 0xFF] => return Ok(Some(slot)),
                [1, _, value, .., 0xFF, 0xFF] => shared.cell(slot, binary::flag(value)),
                [2, _, code, .., 0xFF, 0xFF] => shared.cell(slot, binary::error(code)),
                // Scripts, which cannot calculate, give every formula the empty text as its result.
                [.., 0xFF, 0xFF] => shared.cell(slot, Content::NoResult).filter(|_| !self.is_calculated),
                bits => shared.number(slot, f64::from_le_bytes(bits)),
            },
            _ => self.own_text(slot, &mut record)?,
        };
        sheets.add(cell).map(|()| None)
    }
}
