//! The state of one reading.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{currency::Currency, habits::Habits};
use crate::{
    input::{Place, Problem, TEXTS, problem::shortened},
    language::{Language, numbers::DecimalMark},
    units::Unit,
};

/// The state of one reading: how to read, and what was found wrong so far.
pub struct Reader {
    pub language: Language,
    pub errors: Vec<Problem>,
    /// What was passed over, for the terminal.
    pub notes: Vec<String>,
    /// The kind and the tag of each sheet that another may be linked to.
    pub tags: Vec<(&'static str, String)>,
    /// Whether the project sheet leaves the atmosphere to its default.
    pub lacks_atmosphere: bool,
    pub(in crate::input) habits: Habits,
    pub(in crate::input) currency: Currency,
    /// Units and catalogue names already looked up, since a long table repeats a few of them.
    pub(super) units: RefCell<FxHashMap<(&'static str, crate::units::Quantity, String), Unit>>,
    pub(super) names: RefCell<FxHashMap<(&'static str, String), Option<&'static str>>>,
}

impl Reader {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            errors: Vec::new(),
            notes: Vec::new(),
            habits: Habits::default(),
            currency: Currency::default(),
            tags: Vec::new(),
            lacks_atmosphere: true,
            units: RefCell::default(),
            names: RefCell::default(),
        }
    }

    /// Takes the decimal mark and the currency that the project sheet states.
    pub fn adopt(&mut self, decimal_mark: Option<DecimalMark>, currency: &str) {
        self.habits.stated = decimal_mark;
        self.currency = Currency::of_project(currency);
    }

    /// The project's currency, or else the one that its amounts were typed in.
    pub fn currency(&self) -> Option<String> {
        self.currency.name()
    }

    /// A reader for a second pass, if this one met a number or a date that the rest of the workbook may settle.
    pub fn again(&self) -> Option<Self> {
        self.habits.learnt().map(|habits| Self { habits, ..Self::new(self.language) })
    }

    pub fn knows_tag(&self, typed: &str) -> bool {
        let plain =
            |tag: &str| tag.trim_matches('\'').replace(['–', '‑', '−'], "-").replace('\u{a0}', " ").to_lowercase();
        !typed.is_empty() && self.tags.iter().any(|(_, tag)| plain(tag) == plain(typed))
    }

    /// One of the reader's messages.
    pub fn say(&self, key: &str, arguments: &[(&str, &str)]) -> String {
        let short: Vec<_> = arguments.iter().map(|(name, text)| (*name, shortened(name, text))).collect();
        TEXTS.with(self.language, key, &short.iter().map(|(name, text)| (*name, &**text)).collect::<Vec<_>>())
    }

    /// Records an error at a cell.
    pub fn error(&mut self, sheet: &str, place: Place, message: &str) {
        self.errors.push(Problem { cell: Some((sheet.into(), place)), message: message.into() });
    }
}
