//! The tags of a workbook's sheets, as a reference may spell them.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
};

use super::Calculation;
use crate::{
    input::{Reference, Target},
    language::Texts,
};

/// The rows of a table by the folded text of its first column.
pub type RowNames = HashMap<String, Vec<usize>>;

/// The tags of a workbook's sheets.
pub struct Tags<'w> {
    pub all: Vec<&'w str>,
    /// By the key of each kind, for the labels by which a reference may name its results.
    pub texts: HashMap<&'static str, &'static Texts>,
    pub by_lower_case: HashMap<String, Vec<usize>>,
    pub row_names: RefCell<HashMap<(usize, &'static str), RowNames>>,
    /// Looking for the nearest tag is slow, and pointless for errors that will not be listed.
    pub suggestions: Cell<usize>,
}

pub fn lower_case(tag: &str) -> String {
    tag.replace(['–', '‑', '−'], "-").replace('\u{a0}', " ").to_lowercase()
}

impl<'w> Tags<'w> {
    pub fn new(all: Vec<&'w str>, kinds: &[&'static Calculation]) -> Self {
        let mut by_lower_case: HashMap<_, Vec<_>> = HashMap::new();
        all.iter().enumerate().for_each(|(sheet, tag)| by_lower_case.entry(lower_case(tag)).or_default().push(sheet));
        let texts = kinds.iter().map(|kind| (kind.form.key, kind.form.texts)).collect();
        Self { all, texts, by_lower_case, row_names: RefCell::default(), suggestions: Cell::new(0) }
    }

    /// The sheet with exactly this tag, or else all whose tags differ from it only in case.
    pub fn find(&self, typed: &str) -> Vec<usize> {
        let unquoted = || typed.strip_prefix('\'').unwrap_or(typed).strip_suffix('\'');
        let alike = |typed| self.by_lower_case.get(&lower_case(typed)).map(|alike| (typed, alike));
        let Some((typed, alike)) = alike(typed).or_else(|| alike(unquoted()?)) else { return Vec::new() };
        alike.iter().find(|sheet| self.all[**sheet] == typed).map_or_else(|| alike.clone(), |sheet| vec![*sheet])
    }

    /// The one sheet that a reference names, and what it wants of it.
    pub fn sheet_of<'r>(&self, reference: &'r Reference) -> Option<(usize, Target<'r>)> {
        let (sheets, target) = reference
            .readings()
            .map(|(tag, target)| (self.find(tag), target))
            .find(|(sheets, _)| !sheets.is_empty())?;
        (sheets.len() == 1).then(|| (sheets[0], target))
    }
}
