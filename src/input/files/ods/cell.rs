//! A cell of an OpenDocument spreadsheet: its value is in its attributes, and what it shows in its paragraphs.

use std::{borrow::Cow, num::ParseFloatError};

use quick_xml::events::BytesStart;

use super::styles::{Digits, Styles};
use crate::input::{
    Place,
    files::{
        format::{Meaning, at_its_size, iso_date},
        rich::{Font, Run},
        style::Style,
        xml::{Node, attribute},
    },
    grid::{Cell, Content, Shown},
    values::number::{self, Amount},
};

/// Past any text that a cell may hold, so that one cut here is still reported as too long.
const LONGEST_TEXT: usize = 200_000;

/// What the attributes of a cell say. Cells are many, so these are gone through only once.
#[derive(Default)]
pub struct Stated {
    pub style: Option<String>,
    /// The further columns that repeat it, and the further rows and columns that it spans.
    pub more: [u32; 3],
    pub is_covered: bool,
    kind: Option<&'static str>,
    number: Option<Result<f64, ParseFloatError>>,
    /// The value of a date, a yes or no, or a text.
    text: Option<String>,
    is_formula: bool,
}

impl Stated {
    pub fn of(element: &BytesStart) -> Self {
        const KINDS: [&str; 7] = ["float", "currency", "percentage", "date", "time", "boolean", "error"];
        let mut cell = Self { is_covered: element.local_name().as_ref() != "table-cell", ..Self::default() };
        for attribute in element.attributes().with_checks(false).flatten() {
            let text = || attribute.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok().map(String::from);
            let more = || attribute.value.trim().parse().unwrap_or(u32::MAX).saturating_sub(1);
            match attribute.key.local_name().as_ref() {
                "style-name" => cell.style = text(),
                "number-columns-repeated" => cell.more[0] = more(),
                "number-rows-spanned" => cell.more[1] = more(),
                "number-columns-spanned" => cell.more[2] = more(),
                // LibreOffice marks an error in a second attribute of the same name.
                "value-type" if cell.kind.is_none() || attribute.value == "error" => {
                    cell.kind = KINDS.into_iter().find(|kind| attribute.value == *kind).or(Some("string"));
                }
                "value" => cell.number = Some(attribute.value.trim().parse()),
                "date-value" | "boolean-value" | "string-value" => cell.text = text(),
                "formula" => cell.is_formula = true,
                _ => {}
            }
        }
        cell
    }
}

/// A cell whose end has not come yet.
pub struct OpenCell {
    pub stated: Stated,
    style: Style,
    digits: Digits,
    runs: Vec<Run>,
    length: usize,
    /// The font inside each open element of a paragraph.
    fonts: Vec<Font>,
    /// How deep it is in a comment or a shape, whose text is not the cell's.
    foreign: usize,
}

impl OpenCell {
    pub fn new(stated: Stated, (style, digits): (Style, Digits)) -> Self {
        Self { stated, style, digits, runs: Vec::new(), length: 0, fonts: Vec::new(), foreign: 0 }
    }

    /// Takes in a step of its XML. False at its end.
    pub fn follow(&mut self, node: &Node, styles: &Styles) -> bool {
        let font = self.fonts.last().copied();
        match (node, font) {
            (Node::Start(..), _) if self.foreign > 0 => self.foreign += 1,
            (Node::End(_), _) if self.foreign > 0 => self.foreign -= 1,
            _ if self.foreign > 0 => {}
            (Node::Start("p" | "h", _), None) => {
                self.push(if self.runs.is_empty() { "" } else { "\n" }, self.style.font);
                self.fonts.push(self.style.font);
            }
            (Node::Start("annotation" | "frame", _), _) | (Node::Start(..), None) => self.foreign = 1,
            (Node::Start(name, element), Some(font)) => {
                match *name {
                    "line-break" => self.push("\n", font),
                    "s" | "tab" => self.push(&" ".repeat(count(element, "c").min(100) as usize), font),
                    _ => {}
                }
                self.fonts.push(attribute(element, "style-name").map_or(font, |name| styles.font(&name, font)));
            }
            (Node::End(_), _) => return self.fonts.pop().is_some(),
            (Node::Text(piece), Some(font)) => self.push(piece, font),
            (Node::Text(_), None) => {}
        }
        true
    }

    fn push(&mut self, text: &str, font: Font) {
        let text = &text[..text.floor_char_boundary(LONGEST_TEXT - self.length)];
        self.length += text.len();
        match self.runs.last_mut() {
            Some(last) if last.font == Some(font) || text.is_empty() => last.text.push_str(text),
            _ => self.runs.push(Run { text: text.into(), font: Some(font) }),
        }
    }

    /// None if it is empty.
    pub fn close(&self, place: Place) -> Option<Cell> {
        let Stated { kind, number, text, is_formula, .. } = &self.stated;
        let shown: Cow<str> = match &self.runs[..] {
            [run] => (&run.text).into(),
            runs => runs.iter().map(|run| &*run.text).collect(),
        };
        let content = match *kind {
            Some("error") => Content::Error(shown.into()),
            Some(kind @ ("percentage" | "float" | "currency")) => match number {
                Some(Ok(number)) => return Some(self.number(place, *number, kind == "percentage", shown.trim())),
                Some(Err(_)) => Content::Error("#VALUE!".into()),
                None => Content::NoResult,
            },
            Some("date") => iso_date(text.as_deref().unwrap_or_default()),
            Some("time") => Content::Time,
            Some("boolean") => Content::Text(text.as_deref().unwrap_or(&shown).into()),
            // A formula that gives the empty text still has a paragraph.
            None if self.runs.is_empty() && *is_formula => Content::NoResult,
            _ => {
                return match text.as_deref().filter(|stored| *stored != shown) {
                    None if self.runs.len() > 1 => self.style.runs(place, &self.runs),
                    stored => self.style.text(place, stored.unwrap_or(&shown)),
                };
            }
        };
        Some(self.style.cell(place, content))
    }

    fn number(&self, place: Place, number: f64, is_percentage: bool, shown: &str) -> Cell {
        let (meaning, thousands) =
            if is_percentage { (Meaning::Percent, 0) } else { meaning(shown, number, self.digits.thousands) };
        let mut cell = self.style.cell(place, meaning.apply(number, false));
        cell.look.decimals = self.digits.decimals.map(|decimals| match meaning {
            _ if self.digits.is_scientific => at_its_size(decimals, number),
            Meaning::Percent => decimals.saturating_add(2),
            _ => decimals.saturating_sub(3 * thousands as i8),
        });
        // General is cut to the width of its column, and a column that is too narrow shows only marks.
        let is_formatted = self.digits != Digits::default() && shown.contains(char::is_numeric) && shown.len() < 300;
        cell.look.shown =
            is_formatted.then(|| Shown::Text(shown.split_whitespace().collect::<Vec<_>>().join(" ").into()));
        cell
    }
}

/// What the text of a number makes of it, and how many times it is shown divided by a thousand.
///
/// A currency counts as it is shown: the code stored beside a bare "$" is only the locale's.
fn meaning(shown: &str, number: f64, likely_thousands: usize) -> (Meaning, usize) {
    if shown.parse() == Ok(number) {
        return (Meaning::Plain, 0);
    }
    let Some(figure) = number::parse(&lowest_terms(shown)) else { return (Meaning::Plain, 0) };
    let readings = match figure.amount {
        Amount::Sure { value, .. } => [value; 2],
        Amount::Either { decimal, thousands, .. } => [decimal, thousands],
    };
    let gap =
        |value: f64| readings.map(|reading| (reading.abs() - value.abs()).abs()).into_iter().fold(f64::MAX, f64::min);
    // Gnumeric does not give a formula's result the type of a percentage.
    if figure.unit == "%" && gap(number * 100.0) <= gap(number).min(0.5) {
        return (Meaning::Percent, 0);
    }
    let fits = |thousands: &usize| {
        let value = number / [1.0, 1e3, 1e6, 1e9][*thousands];
        gap(value) <= 0.5_f64.max(0.05 * value.abs())
    };
    match [likely_thousands, 0, 1, 2, 3].into_iter().find(fits) {
        Some(thousands) => (Meaning::of_words(&figure.before, &figure.unit, thousands), thousands),
        None => (Meaning::Plain, 0),
    }
}

/// `4 8/8"` as `5"`: a format in eighths may show what nobody would type.
fn lowest_terms(shown: &str) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let whole = || {
        let (head, tail) = shown.split_once('/')?;
        let (words, unit) = (head.trim_end_matches(is_digit), tail.trim_start_matches(is_digit));
        let [over, under] = [&head[words.len()..], &tail[..tail.len() - unit.len()]].map(str::parse::<u32>);
        let (over, under) = (over.ok()?, under.ok().filter(|under| *under > 0)?);
        let units = words.trim().parse().unwrap_or(0.0) + f64::from(over) / f64::from(under);
        (over >= under || under > 255).then(|| format!("{units:.4}{unit}"))
    };
    whole().unwrap_or_else(|| shown.into())
}

pub fn count(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).map_or(1, |text| text.trim().parse().unwrap_or(u32::MAX).max(1))
}
