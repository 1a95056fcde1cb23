//! What calamine does not give of a worksheet: mixed fonts, hidden rows and columns, and which formulas have results.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use quick_xml::events::BytesStart;

use super::styles::RichText;
use crate::input::{
    Place,
    files::{
        Collector, Refusal,
        rich::Run,
        style::Styles,
        xml::{Node, attribute, flag, parsed},
    },
    grid::Content,
};

/// What the sheets share.
#[derive(Default)]
pub struct Book {
    /// The part of each sheet, in their order.
    pub parts: Vec<Option<String>>,
    pub styles: Styles,
    pub shared_runs: HashMap<usize, Vec<Run>>,
    /// Scripts that cannot calculate store zero for a formula, and ask Excel to calculate on opening.
    pub asks_to_calculate: bool,
    /// Whether a program that calculates saved it.
    pub is_calculated: bool,
    pub names: Arc<HashMap<String, String>>,
}

/// The stored results of the formulas read so far.
#[derive(Default)]
pub struct Results {
    /// The sheet's position and the cell of each that is zero.
    pub zeros: Vec<(usize, Place)>,
    pub has_others: bool,
}

/// Follows the XML of a sheet whose values the collector has.
pub struct Details<'d, 'w> {
    book: &'d Book,
    sheets: &'d mut Collector<'w>,
    results: &'d mut Results,
    next: Place,
    /// None outside a cell.
    cell: Option<Stored>,
    text: RichText,
    pub formulas: BTreeMap<Place, String>,
    /// The first cell and the text of each formula that others share.
    shared: HashMap<u32, (Place, String)>,
}

/// A cell as the file has it.
#[derive(Default)]
struct Stored {
    style: usize,
    is_shared: bool,
    /// Whether its type is a text of its own, which may be empty.
    is_text: bool,
    formula: Option<String>,
    in_formula: bool,
    share: Option<u32>,
    value: Option<String>,
    in_value: bool,
}

impl<'d, 'w> Details<'d, 'w> {
    pub fn new(book: &'d Book, sheets: &'d mut Collector<'w>, results: &'d mut Results) -> Self {
        Self {
            book,
            sheets,
            results,
            next: Place::default(),
            cell: None,
            text: RichText::default(),
            formulas: BTreeMap::new(),
            shared: HashMap::new(),
        }
    }

    pub fn follow(&mut self, node: Node) -> Result<(), Refusal> {
        match (node, &mut self.cell) {
            (Node::Start("c", element), None) => self.begin_cell(element),
            (Node::End("c"), Some(_)) => self.end_cell()?,
            (Node::Start("f", element), Some(cell)) => {
                (cell.formula, cell.in_formula, cell.share) = (Some(String::new()), true, parsed(element, "si"));
            }
            (Node::End("f"), Some(cell)) => cell.in_formula = false,
            (Node::Text(piece), Some(Stored { formula: Some(formula), in_formula: true, .. })) => {
                formula.push_str(piece)
            }
            (Node::Start("v", _), Some(cell)) => (cell.value, cell.in_value) = (Some(String::new()), true),
            (Node::End("v"), Some(cell)) => cell.in_value = false,
            (Node::Start("is", _), Some(cell)) => (cell.value, cell.is_text) = (Some(String::new()), true),
            (Node::Text(piece), Some(Stored { value: Some(value), in_value: true, .. })) => {
                value.push_str(piece.trim())
            }
            (node, Some(_)) => self.text.follow(&node),
            (Node::Start("row", element), None) => {
                let row = parsed(element, "r").map_or(self.next.row, |number: u32| number.saturating_sub(1));
                self.next = Place { row, column: 0 };
                let level = parsed(element, "outlineLevel").unwrap_or(0);
                self.sheets.describe_rows(row..row.saturating_add(1), is_hidden(element, "ht"), level)?;
            }
            (Node::End("row"), None) => self.next.row = self.next.row.saturating_add(1),
            (Node::Start("col", element), None) if is_hidden(element, "width") => {
                let [first, last] = ["min", "max"].map(|name| parsed(element, name).unwrap_or(0_u32));
                self.sheets.hide_columns(first.saturating_sub(1)..last)?;
            }
            (Node::Start("mergeCell", element), None) => {
                let area = attribute(element, "ref").unwrap_or_default();
                let (first, last) = area.split_once(':').unwrap_or((&area, &area));
                self.sheets.merge(place(first).ok_or(Refusal::Damaged)?, place(last).ok_or(Refusal::Damaged)?)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn begin_cell(&mut self, element: &BytesStart) {
        let mut cell = Stored::default();
        for attribute in element.attributes().with_checks(false).flatten() {
            match (attribute.key.as_ref(), &*attribute.value) {
                ("r", name) => self.next = place(name).unwrap_or(self.next),
                ("s", position) => cell.style = position.parse().unwrap_or(0),
                ("t", kind) => (cell.is_shared, cell.is_text) = (kind == "s", kind == "str"),
                _ => {}
            }
        }
        self.cell = Some(cell);
    }

    fn end_cell(&mut self) -> Result<(), Refusal> {
        let (cell, place) = (self.cell.take().unwrap_or_default(), self.next);
        self.next.column = place.column.saturating_add(1);
        let (style, own) = (self.book.styles.get(cell.style), self.text.take());
        let shared = || self.book.shared_runs.get(&cell.value.as_ref().filter(|_| cell.is_shared)?.parse().ok()?);
        if let Some(runs) = own.as_ref().or_else(shared) {
            self.sheets.spend(runs.iter().map(|run| 1 + run.text.len() / 80).sum())?;
            self.sheets.replace(place, style.runs(place, runs))?;
        }
        match cell.value.filter(|value| cell.is_text || !value.is_empty()) {
            _ if cell.formula.is_none() => {}
            // It would read as an empty cell.
            None => self.sheets.add(Some(style.cell(place, Content::NoResult)))?,
            Some(value) if !cell.is_shared && !cell.is_text && value.parse() == Ok(0.0) => {
                self.results.zeros.push((self.sheets.grids().len(), place));
            }
            Some(_) => self.results.has_others = true,
        }
        cell.formula.map_or(Ok(()), |formula| self.keep_formula(place, formula, cell.share))
    }

    fn keep_formula(&mut self, place: Place, mut formula: String, share: Option<u32>) -> Result<(), Refusal> {
        match share {
            Some(share) if !formula.is_empty() => drop(self.shared.insert(share, (place, formula.clone()))),
            Some(share) if let Some((first, text)) = self.shared.get(&share) => {
                formula = calamine::expand_shared_formula(text, (first.row, first.column), (place.row, place.column))
                    .unwrap_or_default();
            }
            _ => {}
        }
        // A formula weighs more than its text, once it is parsed.
        self.sheets.spend(4 + formula.len() / 8)?;
        self.formulas.insert(place, formula);
        Ok(())
    }
}

fn is_hidden(element: &BytesStart, size: &str) -> bool {
    flag(element, "hidden") == Some(true) || parsed(element, size) == Some(0.0)
}

/// The cell that `B7` names.
fn place(name: &str) -> Option<Place> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let column = letters
        .chars()
        .filter(|c| *c != '$')
        .try_fold(0_u32, |column, letter| column.checked_mul(26)?.checked_add(letter.to_digit(36)?.checked_sub(9)?))?;
    Some(Place { row: digits.parse::<u32>().ok()?.checked_sub(1)?, column: column.checked_sub(1)? })
}
