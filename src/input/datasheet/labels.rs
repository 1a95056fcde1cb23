//! The labels of a form, folded once so that a cell is looked up and never compared with each.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    input::{Field, Form, TableForm, WORDS, values::measure::unbracketed},
    language::{Language, fold, nearest},
};

pub const LONGEST_LABEL: usize = 160;

/// Things by any spelling of their keys.
pub struct Index<T> {
    by_spelling: FxHashMap<String, T>,
    spellings: Vec<(&'static str, T)>,
}

impl<T: Copy> Index<T> {
    /// From each key, its labels and its thing. A key outranks any label, and an earlier label a later one.
    pub fn new(items: impl Iterator<Item = (&'static str, &'static [String], T)>) -> Self {
        let items: Vec<_> = items.collect();
        let labels = items.iter().flat_map(|&(_, labels, item)| labels.iter().map(move |label| (&**label, item)));
        let spellings: Vec<_> = items.iter().map(|&(key, _, item)| (key, item)).chain(labels).collect();
        let by_spelling = spellings.iter().rev().map(|(spelling, item)| (fold(spelling), *item)).collect();
        Self { by_spelling, spellings }
    }

    pub fn get(&self, typed: &str) -> Option<T> {
        (!typed.is_empty() && typed.len() <= LONGEST_LABEL).then(|| self.by_spelling.get(&fold(typed)).copied())?
    }

    /// What `typed` is a slip for, and the spelling that it is nearest to.
    pub fn nearest(&self, typed: &str) -> Option<(&'static str, T)> {
        let stem = typed.split(['[', '(']).next().filter(|_| typed.len() <= LONGEST_LABEL)?;
        let spelling = nearest(stem, self.spellings.iter().map(|(spelling, _)| *spelling))?;
        self.spellings.iter().copied().find(|(candidate, _)| *candidate == spelling)
    }

    /// The same, if they differ by no more than a letter or two.
    pub fn slip(&self, typed: &str) -> Option<(&'static str, T)> {
        let stem = fold(typed.split(['[', '(']).next().filter(|_| typed.len() <= LONGEST_LABEL)?);
        let is_close = |(spelling, _): &(&str, T)| {
            (1..=1 + usize::from(stem.len() > 8)).contains(&strsim::damerau_levenshtein(&stem, &fold(spelling)))
        };
        self.nearest(typed).filter(is_close)
    }
}

impl Index<&'static Field> {
    /// A field and the unit written in its label: `Length [m]`, `Length (m)`, `Length, m`, `Efficiency %`.
    pub fn with_unit<'t>(
        &self,
        typed: &'t str,
        is_unit: impl Fn(&Field, &str) -> bool,
    ) -> Option<(&'static Field, &'t str)> {
        let typed = typed.trim_end_matches([':', '=', '*', ' ', '\u{a0}']);
        if typed.len() > LONGEST_LABEL {
            return None;
        }
        let whole = self.get(typed);
        // Folding drops signs, so the whole text may match a label while hiding its unit.
        if whole.is_some() && !typed.contains(['[', '%', '$', '€', '"']) {
            return whole.map(|field| (field, ""));
        }
        let cuts = typed.rmatch_indices(['[', '(', ',', ' ', '\n', '\u{a0}', '%']).map(|(at, _)| typed.split_at(at));
        let mut readings = cuts.filter(|(stem, _)| !stem.ends_with(['[', '('])).filter_map(|(stem, tail)| {
            let (field, tail) = (self.get(stem)?, tail.trim_start_matches([',', ' ', '\n', '\u{a0}']));
            let unit = unbracketed(tail.strip_prefix("en ").or(tail.strip_prefix("in ")).unwrap_or(tail));
            (tail.starts_with('[') || (field.quantity().is_numeric() && is_unit(field, unit))).then_some((field, unit))
        });
        readings.next().or(whole.map(|field| (field, "")))
    }
}

/// Every label that a kind of sheet knows.
pub struct Labels {
    pub form: &'static Form,
    pub fields: Index<&'static Field>,
    pub tables: Index<&'static TableForm>,
    columns: FxHashMap<&'static str, Index<&'static Field>>,
    /// The titles of its groups of fields, and the headings that stand over labels and values.
    headings: FxHashSet<String>,
}

impl Labels {
    pub fn of(form: &'static Form) -> Self {
        let index = |fields: &mut dyn Iterator<Item = &'static Field>| {
            Index::new(fields.map(|field| (field.key, form.texts.spellings(field.key), field)))
        };
        let groups = form.fields.iter().flat_map(|(group, _)| form.texts.folded(group));
        Self {
            form,
            fields: index(&mut form.fields()),
            tables: Index::new(form.tables.iter().map(|table| (table.key, form.texts.spellings(table.key), table))),
            columns: form.tables.iter().map(|table| (table.key, index(&mut table.columns()))).collect(),
            headings: groups.chain(WORDS.folded("headings")).cloned().collect(),
        }
    }

    pub fn columns(&self, table: &TableForm) -> &Index<&'static Field> {
        &self.columns[table.key]
    }

    /// Whether this is a word such as "Value", which stands alone.
    pub fn is_heading(&self, typed: &str) -> bool {
        typed.len() <= LONGEST_LABEL && self.headings.contains(&fold(typed))
    }

    /// How many of these texts are labels in English and in Spanish, and not in both.
    pub fn votes<'t>(&self, texts: impl Iterator<Item = &'t str>) -> [usize; 2] {
        let mut votes = [0; 2];
        for text in texts.filter_map(|text| text.split('[').next()) {
            let column = || self.columns.values().filter_map(|columns| columns.get(text)).map(|field| field.key).min();
            let table = || self.tables.get(text).map(|table| table.key);
            let Some(key) = self.fields.get(text).map(|field| field.key).or_else(table).or_else(column) else {
                continue;
            };
            let [english, spanish] = Language::ALL.map(|language| fold(self.form.label(language, key)) == fold(text));
            let english = english || fold(key) == fold(text);
            votes[usize::from(spanish)] += usize::from(english != spanish);
        }
        votes
    }
}
