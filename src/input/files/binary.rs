//! What xls and xlsb share: little-endian fields, packed numbers, error codes and the table of styles.

use std::collections::HashMap;

use super::{
    Collector, Refusal,
    rich::{Font, Run, Script},
    style::Styles,
};
use crate::input::{
    Place,
    grid::{Cell, Content},
};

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

/// A font record of either format. They differ in whether a colour comes before the weight.
pub fn font(data: &mut Bytes, has_colour: bool) -> Result<Font, Refusal> {
    let (_, flags, _) = (data.u16()?, data.u16()?, data.take(2 * usize::from(has_colour))?);
    let (weight, script) = (data.u16()?, data.u16()?);
    let script = [Script::Level, Script::Raised, Script::Lowered].get(usize::from(script)).copied().unwrap_or_default();
    Ok(Font { is_bold: weight >= 600, is_struck: flags & 8 != 0, script })
}

/// A text, and where each change of font comes in it: the position in UTF-16 units, and the font's.
#[derive(Default)]
pub struct Text {
    pub plain: String,
    pub changes: Vec<(u16, u16)>,
}

/// Changes of font as both formats store them.
pub fn changes(bytes: &[u8]) -> Vec<(u16, u16)> {
    let mut numbers = utf16(bytes);
    std::iter::from_fn(|| numbers.next().zip(numbers.next())).collect()
}

/// What the cells of all sheets refer to by position.
#[derive(Default)]
pub struct Shared {
    pub from_1904: bool,
    pub styles: Styles,
    /// Every shared text, one after another, and where each ends.
    texts: String,
    ends: Vec<u32>,
    changes: HashMap<usize, Vec<(u16, u16)>>,
}

/// Where a cell is, and the position of its style.
pub type Slot = (Place, usize);

impl Shared {
    pub fn cell(&self, (place, style): Slot, content: Content) -> Option<Cell> {
        Some(self.styles.get(style).cell(place, content))
    }

    pub fn number(&self, (place, style): Slot, number: f64) -> Option<Cell> {
        Some(self.styles.get(style).number(place, number, self.from_1904))
    }

    pub fn add_text(&mut self, text: Text) -> Result<(), Refusal> {
        self.changes.extend((!text.changes.is_empty()).then_some((self.ends.len(), text.changes)));
        self.texts.push_str(&text.plain);
        self.ends.push(self.texts.len().try_into()?);
        Ok(())
    }

    pub fn shared_text(&self, slot: Slot, position: u32, sheets: &mut Collector) -> Result<Option<Cell>, Refusal> {
        let end = *self.ends.get(position as usize).ok_or(Refusal::Damaged)?;
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        let changes = self.changes.get(&(position as usize)).map_or(&[][..], Vec::as_slice);
        // Any number of cells may share a text, and taking one apart is work even if nothing is left of it.
        sheets.spend(if changes.is_empty() { 0 } else { changes.len() + (end - start) as usize / 80 })?;
        Ok(self.text(slot, &self.texts[start as usize..end as usize], changes))
    }

    pub fn text(&self, (place, style): Slot, text: &str, changes: &[(u16, u16)]) -> Option<Cell> {
        if changes.is_empty() {
            return self.styles.get(style).text(place, text);
        }
        let units: Vec<_> = text.encode_utf16().collect();
        let (mut runs, mut start, mut font) = (Vec::new(), 0, None);
        for (at, next) in changes.iter().take(units.len()) {
            let end = usize::from(*at).clamp(start, units.len());
            runs.push(Run { text: String::from_utf16_lossy(&units[start..end]), font });
            (start, font) = (end, Some(self.styles.font((*next).into())));
        }
        runs.push(Run { text: String::from_utf16_lossy(&units[start..]), font });
        self.styles.get(style).runs(place, &runs)
    }
}
