//! What must be known before a sheet can be read: its kind and its language.

use super::{
    labels::{Index, Labels},
    lexicon::leaning,
};
use crate::{
    input::{Form, Grid, Place, TEXTS, grid::Cell},
    language::{Language, nearest},
};

/// A sheet's `calculation` row.
pub struct Heading {
    /// The cell that names the kind; None if a map or the command line does.
    pub place: Option<Place>,
    pub typed: String,
    /// None if no kind has that name.
    pub form: Option<&'static Form>,
}

/// The kinds of sheet by their names.
pub struct Survey(Index<&'static Form>);

impl Survey {
    pub fn new(forms: impl Iterator<Item = &'static Form>) -> Self {
        Self(Index::new(forms.map(|form| (form.key, form.texts.leading(form.key), form))))
    }

    /// The kind of this name, in either language.
    pub fn kind(&self, name: &str) -> Option<&'static Form> {
        self.0.get(name)
    }

    /// The name of a kind that this one is a slip for.
    pub fn nearest(&self, name: &str) -> Option<&'static str> {
        self.0.slip(name).map(|(spelling, _)| spelling)
    }

    /// None for a scratch sheet. A misspelt label still counts, so that a calculation is never dropped for a slip.
    pub fn heading(&self, grid: &Grid) -> Option<Heading> {
        let is_label = |text: &str| !text.is_empty() && text.len() < 40 && TEXTS.matches("calculation", text);
        let is_slip = |text| nearest(text, TEXTS.spellings("calculation").iter().map(|label| &**label)).is_some();
        let heading = |cell: &Cell, typed: &str| Heading {
            place: Some(cell.place),
            typed: typed.into(),
            form: self.0.get(typed),
        };
        let mut doubtful = None;
        for row in &grid.rows {
            for (at, cell) in row.iter().enumerate() {
                let next = row[at + 1..].iter().find(|next| !matches!(next.words(), ":" | "="));
                let joined = cell.words().split_once([':', '=']).filter(|(label, _)| is_label(label));
                let found = joined.map(|(_, kind)| heading(cell, kind.trim())).filter(|found| found.form.is_some());
                let Some(next) = next.filter(|_| found.is_none()) else {
                    if found.is_some() {
                        return found;
                    }
                    continue;
                };
                if is_label(cell.words()) {
                    let found = heading(next, &next.content.text());
                    if found.form.is_some() {
                        return Some(found);
                    } else if at == 0 || self.0.nearest(&found.typed).is_some() {
                        doubtful.get_or_insert(found);
                    }
                } else if doubtful.is_none() && self.0.get(next.words()).is_some() && is_slip(cell.words()) {
                    doubtful = Some(heading(next, next.words()));
                }
            }
        }
        doubtful
    }

    /// The language of most of our labels, or else of most words; Spanish on a tie.
    pub fn language<'g>(sheets: impl Iterator<Item = (&'g Grid, &'g Heading)>) -> Language {
        let (mut lead, mut all) = (0, Vec::new());
        // A few sheets are enough, and keep a long workbook quick.
        for (grid, heading) in sheets.take(20) {
            let texts = grid.rows.iter().take(200).flatten().map(Cell::words);
            all.push(texts.clone());
            let [english, spanish] = match heading.form {
                Some(form) => Labels::of(form).votes(texts),
                None => Language::ALL.map(|language| {
                    texts.clone().filter(|text| text.eq_ignore_ascii_case(TEXTS.get(language, "calculation"))).count()
                }),
            };
            lead += english as isize - spanish as isize;
        }
        if lead > 0 || lead == 0 && all.into_iter().flatten().map(leaning).sum::<isize>() > 0 {
            Language::English
        } else {
            Language::Spanish
        }
    }
}

/// The text to the right of a label.
pub fn peek(grid: &Grid, is_label: impl Fn(&str) -> bool) -> Option<String> {
    let mut pairs = grid.rows.iter().flat_map(|row| row.windows(2));
    pairs.find(|pair| !pair[0].words().is_empty() && is_label(pair[0].words())).map(|pair| pair[1].content.text())
}
