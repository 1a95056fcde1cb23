//! What xls and xlsb share: little-endian fields, packed numbers, error codes and the table of styles.

use std::collections::HashMap;

use super::{Refusal, format::Format};
use crate::input::grid::Content;

/// The rest of a record. Reading past its end means that the file is damaged.
pub struct Bytes<'b>(pub &'b [u8]);

impl<'b> Bytes<'b> {
    pub fn take(&mut self, count: usize) -> Result<&'b [u8], Refusal> {
        self.0.split_off(..count).ok_or(Refusal::Damaged)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Refusal> {
        Ok(self.take(N)?.try_into()?)
    }

    pub fn u8(&mut self) -> Result<u8, Refusal> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16, Refusal> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32, Refusal> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64, Refusal> {
        self.array().map(f64::from_le_bytes)
    }

    /// An RK number: an integer or the top of a double in 30 bits, perhaps in hundredths.
    pub fn rk(&mut self) -> Result<f64, Refusal> {
        let bits = self.u32()?;
        let number =
            if bits & 2 == 0 { f64::from_bits(u64::from(bits & !3) << 32) } else { f64::from(bits.cast_signed() >> 2) };
        Ok(if bits & 1 == 0 { number } else { number / 100.0 })
    }
}

/// The UTF-16 units of little-endian bytes.
pub fn utf16(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair))
}

pub fn flag(byte: u8) -> Content {
    Content::Text((byte != 0).to_string())
}

pub fn error(code: u8) -> Content {
    let name = match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0F => "#VALUE!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        _ => "#N/A",
    };
    Content::Error(name.into())
}

/// What the cells of all sheets refer to by position.
#[derive(Default)]
pub struct Shared {
    pub from_1904: bool,
    pub formats: HashMap<u16, Format>,
    /// The number format of each style.
    pub styles: Vec<u16>,
    /// Every shared text, one after another, and where each ends.
    texts: String,
    ends: Vec<u32>,
}

impl Shared {
    pub fn number(&self, number: f64, style: usize) -> Content {
        let id = self.styles.get(style).copied().unwrap_or(0);
        self.formats.get(&id).unwrap_or(&Format::built_in(id.into())).apply(number, self.from_1904)
    }

    pub fn add_text(&mut self, text: &str) -> Result<(), Refusal> {
        self.texts.push_str(text);
        self.ends.push(self.texts.len().try_into()?);
        Ok(())
    }

    pub fn text(&self, position: u32) -> Result<Option<Content>, Refusal> {
        let end = *self.ends.get(position as usize).ok_or(Refusal::Damaged)?;
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        Ok(Content::of_text(&self.texts[start as usize..end as usize]))
    }
}
