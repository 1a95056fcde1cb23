//! Tables of money and dates as a cost engineer sets them out, with headings, subtotals and totals among their lines.

use crate::formula::CellId;

/// One table, or a run of cards that share their heads. Its cells have appeared before.
pub struct Statement {
    pub title: &'static str,
    pub heads: Vec<Entry>,
    pub cards: Vec<Card>,
    /// Whether it tells the contractor's own costs, which a report that hides the markups leaves out.
    pub is_internal: bool,
}

/// Lines, with sentences above and below them.
#[derive(Default)]
pub struct Card {
    pub above: Vec<Vec<Entry>>,
    pub lines: Vec<Line>,
    pub below: Vec<Vec<Entry>>,
}

/// An entry for each head.
pub struct Line {
    pub weight: Weight,
    pub entries: Vec<Entry>,
}

/// The part that a line plays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Weight {
    Plain,
    Heading,
    Subtotal,
    Total,
    /// The report leaves it out while all its figures are zero.
    Adjustment,
}

/// What stands in a column, or a part of a sentence.
#[derive(Clone, Default)]
pub enum Entry {
    #[default]
    Empty,
    Text(String),
    Cell(CellId),
}

impl From<&str> for Entry {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Entry {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<crate::formula::Expr<'_>> for Entry {
    fn from(cell: crate::formula::Expr) -> Self {
        Self::Cell(cell.cell())
    }
}

impl<T: Into<Entry>> From<Option<T>> for Entry {
    fn from(entry: Option<T>) -> Self {
        entry.map_or(Self::Empty, Into::into)
    }
}

impl Card {
    pub fn add(&mut self, weight: Weight, entries: impl IntoIterator<Item = Entry>) {
        self.lines.push(Line { weight, entries: entries.into_iter().collect() });
    }
}
