//! The embedded typeface: its measurements, and the breaking of text into lines.

use std::{
    borrow::Cow,
    sync::{LazyLock, Mutex, PoisonError},
};

use allsorts::{
    binary::read::ReadScope,
    font::read_cmap_subtable,
    tables::{
        HeadTable, HheaTable, HmtxTable, MaxpTable, OpenTypeFont,
        cmap::{Cmap, CmapSubtable},
    },
    tag,
};
use rustc_hash::FxHashMap;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::colours::{Colour, INK};
use crate::language::numbers::SUPERSCRIPTS;

/// What is printed for a character that the font lacks.
pub const STAND_IN: char = '?';

/// A member of the font family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Regular,
    Bold,
    Italic,
}

impl Face {
    pub const ALL: [Self; 3] = [Self::Regular, Self::Bold, Self::Italic];

    /// The whole font file.
    pub fn bytes(self) -> &'static [u8] {
        match self {
            Self::Regular => include_bytes!("../../assets/fonts/LiberationSans-Regular.ttf"),
            Self::Bold => include_bytes!("../../assets/fonts/LiberationSans-Bold.ttf"),
            Self::Italic => include_bytes!("../../assets/fonts/LiberationSans-Italic.ttf"),
        }
    }

    fn metrics(self) -> &'static Metrics {
        static METRICS: LazyLock<[Metrics; 3]> =
            LazyLock::new(|| Face::ALL.map(|face| Metrics::of(face.bytes()).expect("embedded fonts parse")));
        &METRICS[self as usize]
    }

    /// A character's glyph, if the font has one.
    pub fn glyph(self, character: char) -> Option<u16> {
        self.metrics().glyph(character)
    }
}

/// The tables of a font that measure text, read where they lie.
struct Metrics {
    glyphs: CmapSubtable<'static>,
    widths: HmtxTable<'static>,
    units_per_em: f32,
    /// The advances of the first characters, which are nearly all that is printed.
    latin: Vec<f32>,
    /// Those of the others that were met.
    others: Mutex<FxHashMap<char, f32>>,
}

impl Metrics {
    fn of(bytes: &'static [u8]) -> Option<Self> {
        let font = ReadScope::new(bytes).read::<OpenTypeFont>().ok()?;
        let directory = font.offset_table(0).ok()?;
        let table = |tag| directory.read_table(&font.scope, tag).ok()?;
        let count = table(tag::MAXP)?.read::<MaxpTable>().ok()?.num_glyphs;
        let listed = table(tag::HHEA)?.read::<HheaTable>().ok()?.num_h_metrics;
        let metrics = Self {
            glyphs: read_cmap_subtable(&table(tag::CMAP)?.read::<Cmap>().ok()?).ok()??.1,
            widths: table(tag::HMTX)?.read_dep::<HmtxTable>((count.into(), listed.into())).ok()?,
            units_per_em: table(tag::HEAD)?.read::<HeadTable>().ok()?.units_per_em.into(),
            latin: Vec::new(),
            others: Mutex::default(),
        };
        Some(Self { latin: (0..=u8::MAX).map(|code| metrics.measure(code.into())).collect(), ..metrics })
    }

    fn glyph(&self, character: char) -> Option<u16> {
        self.glyphs.map_glyph(character.into()).ok()?.filter(|glyph| *glyph != 0)
    }

    /// A character's width in ems.
    #[inline]
    fn advance(&self, character: char) -> f32 {
        self.latin.get(character as usize).copied().unwrap_or_else(|| {
            let mut others = self.others.lock().unwrap_or_else(PoisonError::into_inner);
            *others.entry(character).or_insert_with(|| self.measure(character))
        })
    }

    /// One that the font lacks is as wide as its stand-in.
    fn measure(&self, character: char) -> f32 {
        let glyph = self.glyph(character).or_else(|| self.glyph(STAND_IN));
        let width = glyph.and_then(|glyph| self.widths.horizontal_advance(glyph).ok());
        f32::from(width.unwrap_or(0)) / self.units_per_em
    }
}

/// A character as it is printed and its rise in ems; None for one that leaves no mark.
#[inline]
fn printed(character: char) -> Option<(char, f32)> {
    if matches!(character, ' '..='~') { Some((character, 0.0)) } else { printed_special(character) }
}

fn printed_special(character: char) -> Option<(char, f32)> {
    let digit = |number: u32| char::from_digit(number, 10).unwrap_or('−');
    Some(match character {
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' => return None,
        '₀'..='₉' => (digit(character as u32 - '₀' as u32), -0.18),
        '⌀' => ('Ø', 0.0),
        _ if character.is_control() || character.is_whitespace() => (' ', 0.0),
        _ => SUPERSCRIPTS
            .iter()
            .position(|&raised| raised == character)
            .map_or((character, 0.0), |index| (digit(index as u32), 0.36)),
    })
}

/// Only characters from U+0300 on can, and few do. Composing would be most of the work of measuring a long table.
fn can_combine(text: &str) -> bool {
    text.bytes().any(|byte| byte >= 0xCC) && is_nfc_quick(text.chars()) != IsNormalized::Yes
}

/// How text looks.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub face: Face,
    pub size: f32,
    pub colour: Colour,
}

/// Printable characters of one size, `rise` above the baseline.
pub struct Run {
    pub text: String,
    pub size: f32,
    pub rise: f32,
    pub width: f32,
}

impl Style {
    pub const fn new(size: f32) -> Self {
        Self { face: Face::Regular, size, colour: INK }
    }

    pub const fn bold(self) -> Self {
        Self { face: Face::Bold, ..self }
    }

    pub const fn italic(self) -> Self {
        Self { face: Face::Italic, ..self }
    }

    pub const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub const fn scaled(self, factor: f32) -> Self {
        Self { size: self.size * factor, ..self }
    }

    /// The distance between baselines.
    pub fn leading(self) -> f32 {
        self.size * 1.35
    }

    /// Splits text where it rises or drops.
    pub fn runs(self, text: &str, mut take: impl FnMut(Run)) {
        let (metrics, mut open) = (self.face.metrics(), None::<Run>);
        let composed = if can_combine(text) { Cow::Owned(text.nfc().collect()) } else { Cow::Borrowed(text) };
        for (character, level) in composed.chars().filter_map(printed) {
            let (size, rise) = (if level == 0.0 { self.size } else { self.size * 0.7 }, level * self.size);
            let room = if open.is_none() { text.len() } else { 4 };
            open.take_if(|run| run.rise != rise).map(&mut take);
            let run = open.get_or_insert_with(|| Run { text: String::with_capacity(room), size, rise, width: 0.0 });
            run.text.push(character);
            run.width += metrics.advance(character) * size;
        }
        open.map(take);
    }

    pub fn width(self, text: &str) -> f32 {
        let metrics = self.face.metrics();
        let ems = |(character, level)| metrics.advance(character) * if level == 0.0 { 1.0 } else { 0.7 };
        let ems: f32 = if !can_combine(text) {
            text.chars().filter_map(printed).map(ems).sum()
        } else {
            text.nfc().filter_map(printed).map(ems).sum()
        };
        ems * self.size
    }

    /// This style, made smaller if `text` would be wider than `width`.
    pub fn fitted(self, text: &str, width: f32) -> Self {
        self.scaled((width / self.width(text).max(1.0)).min(1.0))
    }

    /// One line, cut with an ellipsis: for running heads and labels that are printed whole elsewhere.
    pub fn abridge(self, text: &str, width: f32) -> String {
        if self.width(text) <= width {
            return text.into();
        }
        let mut room = width - self.width("…");
        let fits = |character: &char| {
            room -= self.width(character.encode_utf8(&mut [0; 4]));
            room >= 0.0
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// Lines no wider than `width`. A word is split only when it is longer than a line.
    pub fn wrap(self, text: &str, width: f32) -> Vec<String> {
        let (mut lines, space, width) = (Vec::new(), self.width(" "), width + 0.05);
        for paragraph in text.trim().lines() {
            let (mut line, mut used) = (String::new(), 0.0);
            for word in paragraph.split_ascii_whitespace() {
                if !line.is_empty() {
                    line.push(' ');
                    used += space;
                }
                let whole = self.width(word);
                for piece in word.split_inclusive(|_| whole > width) {
                    let advance = if whole > width { self.width(piece) } else { whole };
                    if used + advance > width && !line.is_empty() {
                        lines.push(std::mem::take(&mut line).trim_end().into());
                        used = 0.0;
                    }
                    line.push_str(piece);
                    used += advance;
                }
            }
            lines.push(line);
        }
        lines
    }
}
