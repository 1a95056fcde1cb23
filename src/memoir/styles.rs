//! Colours, fonts and number formats.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, FormatUnderline};

use super::TEXTS;
use crate::{
    document::Presentation,
    formula::Role,
    language::{Language, numbers::Digits},
    units::Quantity,
};

pub const NAVY: u32 = 0x1F3A5F;
pub const RED: u32 = 0xC0392B;
pub const RULE: u32 = 0xC5CCD6;
const PALE: u32 = 0xE8EDF4;
const GREY: u32 = 0x5F6B7A;
const BLUE: u32 = 0x0033CC;

pub const NARROW_PIXELS: u32 = 36;
pub const COLUMN_PIXELS: u32 = 92;
pub const ROW_PIXELS: u32 = 21;
/// About how many characters fit across one grid column.
pub const CHARACTERS: usize = 14;

/// The part that an item plays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Title,
    Section,
    Heading,
    Paragraph,
    Header,
    Label,
    Text,
    Note,
    Centred,
    Link,
    Value,
    Result,
    Working,
    Verdict,
    Given,
    Assumed,
    Structural,
}

impl Style {
    pub fn of_role(role: Role) -> Self {
        match role {
            Role::Given => Self::Given,
            Role::Assumed => Self::Assumed,
            Role::Structural | Role::Fixed => Self::Structural,
            Role::Data => Self::Value,
        }
    }

    pub fn font_size(self) -> f64 {
        match self {
            Self::Title => 15.0,
            Self::Section | Self::Heading => 10.0,
            _ => 9.0,
        }
    }

    /// Text wraps; a number shrinks instead, so that it never turns into `#####`.
    pub fn format(self, is_text: bool) -> Format {
        let plain = font().set_font_size(self.font_size()).set_align(FormatAlign::VerticalCenter);
        let plain = if is_text { plain.set_text_wrap() } else { plain.set_shrink() };
        let ruled = plain.clone().set_border(FormatBorder::Thin).set_border_color(RULE);
        match self {
            Self::Title => plain.set_bold().set_font_color(0xFFFFFF).set_background_color(NAVY).set_indent(1),
            Self::Section => plain.set_bold().set_font_color(0xFFFFFF).set_background_color(0x4A6489),
            Self::Heading => plain.set_bold().set_font_color(NAVY),
            Self::Paragraph => plain,
            Self::Header => {
                ruled.set_bold().set_font_color(NAVY).set_background_color(PALE).set_align(FormatAlign::Center)
            }
            Self::Label => ruled.set_bold().set_font_color(NAVY).set_background_color(PALE),
            Self::Text => ruled.set_align(FormatAlign::Left),
            Self::Note | Self::Working => ruled.set_font_color(GREY),
            Self::Centred => ruled.set_align(FormatAlign::Center),
            Self::Link => ruled.set_font_color(BLUE).set_underline(FormatUnderline::Single),
            Self::Value => ruled,
            Self::Result => ruled.set_bold(),
            Self::Verdict => ruled.set_bold().set_align(FormatAlign::Center),
            Self::Given => ruled.set_font_color(BLUE).set_background_color(0xFFF9DB),
            Self::Assumed => ruled.set_font_color(BLUE).set_italic().set_background_color(0xFDE5CC),
            Self::Structural => ruled.set_font_color(0x444444).set_background_color(0xDDDDDD),
        }
    }
}

pub fn font() -> Format {
    Format::new().set_font_name("Arial").set_font_size(9)
}

/// The format of numbers that stand in one column; empty for Excel's General.
pub fn number_format(numbers: &[f64], quantity: Quantity, language: Language) -> String {
    match quantity {
        Quantity::Date => return TEXTS.get(language, "date_format").into(),
        Quantity::Month => return TEXTS.get(language, "month_format").into(),
        Quantity::Text | Quantity::Flag | Quantity::Count => return String::new(),
        _ => {}
    }
    let alone = || if let [number] = numbers { Some(Digits::significant(*number, 4)) } else { None };
    match Presentation::digits(numbers, quantity).or_else(alone) {
        None => String::new(),
        // A small number that is whole today must still show its fraction after an input changes.
        Some(Digits::Decimals(0)) if numbers.iter().all(|number| number.abs() < 100.0) => String::new(),
        Some(Digits::Decimals(0)) => "#,##0".into(),
        Some(Digits::Decimals(decimals)) => format!("#,##0.{}", "0".repeat(decimals)),
        Some(Digits::Scientific(decimals)) => format!("0.{}E+00", "0".repeat(decimals.max(1))),
    }
}

/// A number format with a unit after the number.
pub fn followed_by(format: &str, unit: &str) -> String {
    if unit.is_empty() {
        return format.into();
    }
    format!("{}\" {}\"", if format.is_empty() { "General" } else { format }, unit.replace('"', "″"))
}
