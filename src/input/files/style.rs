//! Cell styles, as far as they bear on meaning, and the cell that a value makes in one.

use std::{collections::HashMap, sync::Arc};

use super::{
    format::Format,
    rich::{self, Font, Run},
};
use crate::input::{
    Place,
    grid::{Cell, Content, Look, Shown},
};

/// A step of indentation or of outline is about as wide as this many spaces.
pub const SPACES_A_STEP: u8 = 3;

/// A cell's style.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub font: Font,
    /// In steps.
    pub indent: u8,
    /// None for General.
    pub format: Option<Arc<Format>>,
}

impl Style {
    pub fn cell(&self, place: Place, content: Content) -> Cell {
        let (Font { is_bold, is_struck, .. }, indent) = (self.font, self.indent.saturating_mul(SPACES_A_STEP));
        Cell { place, content, look: Look { is_bold, is_struck, indent, ..Look::default() } }
    }

    pub fn number(&self, place: Place, number: f64, from_1904: bool) -> Cell {
        let Some(format) = &self.format else { return self.cell(place, Format::default().apply(number, from_1904)) };
        let mut cell = self.cell(place, format.apply(number, from_1904));
        (cell.look.decimals, cell.look.shown) = (format.decimals(number), Some(Shown::Format(format.clone())));
        cell
    }

    /// None for a blank text or a comment.
    pub fn text(&self, place: Place, text: &str) -> Option<Cell> {
        let mut cell = self.cell(place, Content::of_text(text)?);
        let spaces = text.chars().take(255).take_while(|c| matches!(c, ' ' | '\u{a0}' | '\t')).count();
        cell.look.indent = cell.look.indent.saturating_add(spaces as u8);
        Some(cell)
    }

    /// A text in several fonts. What is struck through is left out, unless that is all of it.
    pub fn runs(&self, place: Place, runs: &[Run]) -> Option<Cell> {
        let all: Vec<_> = runs.iter().map(|run| (&*run.text, run.font.unwrap_or(self.font))).collect();
        let whole = self.text(place, &rich::joined(&all))?;
        let (struck, mut kept): (Vec<_>, Vec<_>) =
            all.iter().partition(|(text, font)| font.is_struck && !text.trim().is_empty());
        let mut cell = match self.text(place, &rich::joined(&kept)) {
            Some(mut cell) => {
                let struck: Vec<_> = struck.iter().map(|(text, _)| *text).collect();
                cell.look.crossed_out = Content::of_text(&struck.join(" ")).map(|struck| struck.text().into());
                (cell.look.is_struck, cell.look.indent) = (false, whole.look.indent);
                cell
            }
            None => {
                kept = struck;
                Cell { look: Look { is_struck: true, ..whole.look }, ..whole }
            }
        };
        cell.look.is_bold = kept.iter().all(|(text, font)| font.is_bold || text.trim().is_empty());
        cell.look.has_zero_for_degree = cell.words().contains('°') && rich::has_raised_zero(&kept);
        Some(cell)
    }
}

/// The styles of an Excel workbook, which cells name by position.
#[derive(Default)]
pub struct Styles {
    pub fonts: Vec<Font>,
    formats: HashMap<u32, Arc<Format>>,
    styles: Vec<Style>,
    plain: Style,
}

impl Styles {
    pub fn add_format(&mut self, id: u32, code: &str) {
        self.formats.insert(id, Format::of(code).into());
    }

    /// Adds the next style, once the fonts and formats are known.
    pub fn add(&mut self, font: usize, format: u32, indent: u8) {
        let format = self.formats.entry(format).or_insert_with(|| Format::built_in(format).into());
        let format = (!format.is_general()).then(|| format.clone());
        self.styles.push(Style { font: self.font(font), indent, format });
    }

    pub fn font(&self, position: usize) -> Font {
        self.fonts.get(position).copied().unwrap_or_default()
    }

    pub fn get(&self, position: usize) -> &Style {
        self.styles.get(position).unwrap_or(&self.plain)
    }
}
