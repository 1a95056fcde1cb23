//! Colours, fonts and number formats.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, FormatUnderline, Workbook, XlsxError};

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
pub const PALE: u32 = 0xE8EDF4;
pub const GREY: u32 = 0x5F6B7A;
pub const BLUE: u32 = 0x0033CC;

/// The ink and the fill of each signal.
pub const PASSED: (u32, u32) = (0x1E6B34, 0xD9F0DD);
pub const CAUTION: (u32, u32) = (0x7F4F00, 0xFFE08A);
pub const FAILED: (u32, u32) = (0xFFFFFF, 0xA81818);

pub const NARROW_PIXELS: u32 = 36;
pub const COLUMN_PIXELS: u32 = 94;
pub const ROW_PIXELS: u32 = 20;
pub const POINTS_PER_PIXEL: f64 = 0.75;

/// The part that an item plays.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    /// The verdict on the whole project.
    Banner,
    /// A row that is empty until the results no longer hold.
    Alarm,
    /// One line of text outside the printed area, which runs over its neighbours.
    Remark,
    Given,
    Assumed,
    Structural,
    Fixed,
    /// The legend's sample of a value that changed in this revision.
    Changed,
    /// The link back to the cover, in the title's band.
    Back,
    /// A line down the calendar of a Gantt chart.
    Gridline,
}

impl Style {
    pub fn of_role(role: Role) -> Self {
        match role {
            Role::Given => Self::Given,
            Role::Assumed => Self::Assumed,
            Role::Structural => Self::Structural,
            Role::Fixed => Self::Fixed,
            Role::Data => Self::Value,
        }
    }

    pub fn font_size(self) -> f64 {
        match self {
            Self::Title => 13.0,
            Self::Banner => 11.0,
            Self::Section | Self::Heading => 10.0,
            _ => 9.0,
        }
    }

    /// Text wraps; a number shrinks instead, so that it never turns into `#####`.
    pub fn format(self, is_text: bool) -> Format {
        let plain = font().set_font_size(self.font_size()).set_align(FormatAlign::VerticalCenter);
        let plain = if is_text { plain.set_text_wrap() } else { plain.set_shrink() };
        let ruled = plain.clone().set_border(FormatBorder::Thin).set_border_color(RULE);
        // Figures keep clear of the unit in the next cell.
        let valued = if is_text { ruled.clone() } else { ruled.clone().set_align(FormatAlign::Right).set_indent(1) };
        match self {
            Self::Title => plain.set_bold().set_font_color(0xFFFFFF).set_background_color(NAVY).set_indent(1),
            Self::Section => plain.set_bold().set_font_color(0xFFFFFF).set_background_color(0x4A6489),
            Self::Heading => plain.set_bold().set_font_color(NAVY),
            Self::Paragraph => plain,
            Self::Header => {
                ruled.set_bold().set_font_color(NAVY).set_background_color(PALE).set_align(FormatAlign::Center)
            }
            Self::Label => {
                ruled.set_bold().set_font_color(NAVY).set_background_color(PALE).set_align(FormatAlign::Left)
            }
            Self::Text => ruled.set_align(FormatAlign::Left),
            Self::Note | Self::Working => valued.set_font_color(GREY),
            Self::Centred => ruled.set_align(FormatAlign::Center),
            Self::Link => ruled.set_font_color(BLUE).set_underline(FormatUnderline::Single),
            Self::Value => valued,
            Self::Result => valued.set_bold(),
            Self::Verdict | Self::Banner => ruled.set_bold().set_align(FormatAlign::Center),
            Self::Alarm => plain.set_bold().set_align(FormatAlign::Center),
            Self::Remark => font().set_font_color(GREY).set_align(FormatAlign::VerticalCenter),
            Self::Given => valued.set_font_color(BLUE).set_background_color(0xFFF9DB),
            Self::Assumed => valued.set_font_color(BLUE).set_italic().set_background_color(0xFDE5CC),
            Self::Structural => valued.set_font_color(0x444444).set_background_color(0xEBEBEB),
            Self::Fixed => {
                valued.set_font_color(0x5B2C83).set_background_color(0xE9DDF5).set_underline(FormatUnderline::Single)
            }
            Self::Gridline => plain.set_border_left(FormatBorder::Thin).set_border_left_color(RULE),
            Self::Changed => changed(ruled),
            Self::Back => Self::Link.format(true).set_background_color(PALE).set_align(FormatAlign::Center),
        }
    }
}

/// A format with the mark of a value that changed in this revision.
pub fn changed(format: Format) -> Format {
    format.set_border(FormatBorder::MediumDashed).set_border_color(0xD9480F)
}

/// An estimate of the width of a text in 9-point Arial, in pixels, on the wide side.
pub fn text_pixels(text: &str) -> f64 {
    let width = |character: char| match character {
        'i' | 'l' | 'j' | 'í' | 'I' | '.' | ',' | ':' | ';' | ' ' | '\u{a0}' | '\'' | '|' | '/' => 3.5,
        'f' | 't' | 'r' | '(' | ')' | '-' | '·' | '[' | ']' => 4.5,
        'm' | 'M' | 'W' | '%' => 10.8,
        _ if character >= '\u{2e80}' => 13.0,
        _ if character.is_uppercase() => 8.6,
        _ => 6.8,
    };
    text.chars().map(width).sum()
}

/// An estimate of the lines that a text takes in `pixels`, wrapping between words.
pub fn text_lines(text: &str, pixels: f64) -> usize {
    let (mut lines, room) = (0, (pixels - 6.0).max(8.0));
    for line in text.lines() {
        let mut used = 0.0;
        lines += 1;
        for width in line.split(' ').map(text_pixels) {
            if used > 0.0 && used + width > room {
                (lines, used) = (lines + 1, 0.0);
            }
            lines += (width / room) as usize;
            used += width % room + 3.5;
        }
    }
    lines
}

/// Columns are measured in the default font. Every system has Arial or its equal, and so gives them the same width.
pub fn set_default_font(workbook: &mut Workbook) -> Result<(), XlsxError> {
    workbook.set_default_format(&font().set_font_size(10), 17, 64).map(drop)
}

/// The font of most cells.
pub fn font() -> Format {
    Format::new().set_font_name("Arial").set_font_size(9)
}

/// The format of numbers that stand in one column; empty for Excel's General.
pub fn number_format(numbers: &[f64], quantity: Quantity, language: Language) -> String {
    match quantity {
        Quantity::Date => return TEXTS.get(language, "date_format").into(),
        Quantity::Month => return TEXTS.get(language, "month_format").into(),
        Quantity::Text | Quantity::Flag | Quantity::Count | Quantity::Years | Quantity::NominalSize => {
            return String::new();
        }
        _ => {}
    }
    let digits = match *numbers {
        [number] if quantity == Quantity::Money => Some(Presentation::digits_alone(number, quantity)),
        // Trailing zeros are kept, since the next value of a live cell will need their places.
        [number] if number != 0.0 => {
            Some(Digits::significant(1.111 * libm::pow(10.0, libm::log10(number.abs()).floor()), 4))
        }
        _ => Presentation::digits(numbers, quantity),
    };
    match digits {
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
