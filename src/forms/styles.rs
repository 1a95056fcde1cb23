//! How the parts of a form look.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder};

use crate::memoir::styles::{BLUE, GREY, NAVY, PALE, RULE, font};

pub const WHITE: u32 = 0xFFFFFF;
pub const BAND: u32 = 0x4A6489;

/// A look for a cell, and its background, in which the mark of a cell that is not read can hide.
pub struct Look {
    pub format: Format,
    pub font: Format,
    pub background: u32,
}

impl Look {
    fn new(font: Format, background: u32, align: FormatAlign) -> Self {
        let format = font.clone().set_align(FormatAlign::VerticalCenter).set_align(align).set_text_wrap();
        let format = format.set_border(FormatBorder::Thin).set_border_color(RULE).set_background_color(background);
        let format = if align == FormatAlign::Left { format.set_indent(1) } else { format };
        Self { format, font, background }
    }

    pub fn title() -> Self {
        Self::new(font().set_font_size(14).set_bold().set_font_color(WHITE), NAVY, FormatAlign::Left)
    }

    /// The title of a group of fields or of a table.
    pub fn band() -> Self {
        Self::new(font().set_bold().set_font_color(WHITE), BAND, FormatAlign::Left)
    }

    /// The titles of the columns, in a group's band.
    pub fn band_column() -> Self {
        Self::new(font().set_font_color(WHITE), BAND, FormatAlign::Center)
    }

    pub fn header() -> Self {
        Self::new(font().set_bold().set_font_color(NAVY), PALE, FormatAlign::Center)
    }

    pub fn label(required: bool) -> Self {
        Self::new(if required { font().set_bold() } else { font() }, WHITE, FormatAlign::Left)
    }

    pub fn symbol() -> Self {
        Self::new(font().set_italic(), WHITE, FormatAlign::Center)
    }

    pub fn help(align: FormatAlign) -> Self {
        Self::new(font().set_font_size(8).set_font_color(GREY), WHITE, align)
    }

    /// A cell to fill in.
    pub fn entry(required: bool, align: FormatAlign) -> Self {
        Self::new(font().set_font_color(BLUE), if required { 0xFFF2C2 } else { 0xF4F7FB }, align)
    }
}
