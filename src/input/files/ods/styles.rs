//! The styles of an OpenDocument spreadsheet, which have names and inherit from one another.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use crate::input::files::{
    Refusal,
    rich::{Font, Script},
    style::Style,
    xml::{attribute, flag, parsed},
};

const MOST_STYLES: usize = 300_000;
const LONGEST_DESCENT: usize = 8;
/// LibreOffice's step of indentation.
const INDENT_POINTS: f64 = 10.0;

/// What a style sets. It inherits the rest.
#[derive(Default)]
struct Properties {
    parent: Option<String>,
    digits: Option<String>,
    is_bold: Option<bool>,
    is_struck: Option<bool>,
    script: Option<Script>,
    indent: Option<u8>,
    /// Of a sheet that is not displayed, or a row or column of no size.
    is_hidden: bool,
}

/// How a data style shows a number. The words come with each cell's text.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Digits {
    pub decimals: Option<i8>,
    /// How many times it divides by a thousand.
    pub thousands: usize,
    pub is_scientific: bool,
    /// Whether it differs from General in any other way.
    pub is_dressed: bool,
}

/// The styles read so far.
#[derive(Default)]
pub struct Styles {
    styles: HashMap<String, Properties>,
    digits: HashMap<String, Digits>,
    /// The styles that cells have asked for, with all that they inherit.
    of_cells: HashMap<String, (Style, Digits)>,
    /// The style that is being read.
    current: String,
}

impl Styles {
    /// Takes in an element of a list of styles.
    pub fn follow(&mut self, name: &str, element: &BytesStart) -> Result<(), Refusal> {
        let text = |name| attribute(element, name);
        if name == "style" || name.ends_with("-style") {
            self.current = text("name").unwrap_or_default();
        }
        match (name, self.styles.get_mut(&self.current), self.digits.get_mut(&self.current)) {
            ("style", ..) => {
                let (parent, digits) = (text("parent-style-name"), text("data-style-name"));
                self.styles.insert(self.current.clone(), Properties { parent, digits, ..Properties::default() });
            }
            ("number-style" | "percentage-style" | "currency-style", ..) => {
                self.digits.insert(self.current.clone(), Digits::default());
            }
            ("text-properties", Some(style), _) => {
                let is_heavy =
                    |weight: String| weight == "bold" || weight.parse().is_ok_and(|weight: u16| weight >= 600);
                style.is_bold = text("font-weight").map(is_heavy);
                style.is_struck =
                    text("text-line-through-style").or(text("text-line-through-type")).map(|line| line != "none");
                style.script = text("text-position").map(|position| script(&position));
            }
            ("paragraph-properties", Some(style), _) => {
                // Gnumeric writes a point for each step.
                let steps = |margin: f64| if margin < 7.0 { margin } else { margin / INDENT_POINTS };
                style.indent = points(element, "margin-left").map(|margin| steps(margin).round() as u8);
            }
            ("table-properties", Some(style), _) => style.is_hidden = flag(element, "display") == Some(false),
            ("table-row-properties", Some(style), _) => style.is_hidden = points(element, "row-height") == Some(0.0),
            ("table-column-properties", Some(style), _) => {
                style.is_hidden = points(element, "column-width") == Some(0.0);
            }
            ("number" | "scientific-number", _, Some(digits)) => {
                digits.decimals = parsed(element, "decimal-places");
                digits.is_scientific = name != "number";
                digits.is_dressed |= parsed(element, "min-integer-digits").is_some_and(|least: u8| least > 1);
                let factor = parsed(element, "display-factor");
                digits.thousands = [1.0, 1e3, 1e6, 1e9].iter().position(|one| Some(*one) == factor).unwrap_or(0);
            }
            ("fraction" | "text" | "currency-symbol", _, Some(digits)) => digits.is_dressed = true,
            _ => {}
        }
        if self.styles.len() + self.digits.len() > MOST_STYLES { Err(Refusal::TooLargeUnpacked) } else { Ok(()) }
    }

    /// A style and then those that it inherits from.
    fn descent(&self, name: &str) -> impl Iterator<Item = &Properties> + Clone {
        std::iter::successors(self.styles.get(name), |style| self.styles.get(style.parent.as_ref()?))
            .take(LONGEST_DESCENT)
    }

    /// The font of a style, within a text whose font is `around`.
    pub fn font(&self, name: &str, around: Font) -> Font {
        let descent = self.descent(name);
        Font {
            is_bold: descent.clone().find_map(|style| style.is_bold).unwrap_or(around.is_bold),
            is_struck: descent.clone().find_map(|style| style.is_struck).unwrap_or(around.is_struck),
            script: descent.clone().find_map(|style| style.script).unwrap_or(around.script),
        }
    }

    pub fn of_cell(&mut self, name: &str) -> (Style, Digits) {
        if let Some(known) = self.of_cells.get(name) {
            return known.clone();
        }
        let indent = self.descent(name).find_map(|style| style.indent).unwrap_or(0);
        let digits = self.descent(name).find_map(|style| style.digits.as_ref()).and_then(|name| self.digits.get(name));
        let style = Style { font: self.font(name, Font::default()), indent, format: None };
        let found = (style, digits.copied().unwrap_or_default());
        self.of_cells.extend(self.styles.contains_key(name).then(|| (name.into(), found.clone())));
        found
    }

    /// Whether a sheet, a row or a column cannot be seen.
    pub fn hides(&self, element: &BytesStart) -> bool {
        attribute(element, "visibility").is_some_and(|visibility| visibility != "visible")
            || attribute(element, "style-name").and_then(|name| self.styles.get(&name)).is_some_and(|own| own.is_hidden)
    }
}

/// `super 58%`, `-33% 58%`.
fn script(position: &str) -> Script {
    let height = position.split([' ', '%']).next().unwrap_or_default();
    match (height, height.parse().unwrap_or(0.0)) {
        ("super", _) | (_, 1.0..) => Script::Raised,
        ("sub", _) | (_, ..=-1.0) => Script::Lowered,
        _ => Script::Level,
    }
}

/// An attribute that holds a length.
pub fn points(element: &BytesStart, name: &str) -> Option<f64> {
    let text = attribute(element, name)?;
    let units = [("pt", 1.0), ("in", 72.0), ("cm", 72.0 / 2.54), ("mm", 7.2 / 2.54)];
    units.into_iter().find_map(|(unit, size)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * size))
}
