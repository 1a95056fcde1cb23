//! What has been made of each text, kept so that it is worked out once.

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};

use rustc_hash::FxHashMap;

use super::{
    label::Parts,
    labels::Labels,
    vocabulary::{QUALIFIED, Role, Term},
};
use crate::input::Form;

/// The labels of one kind of sheet, and what has been made of each text that its sheets hold.
pub(super) struct Known {
    pub(super) labels: Labels,
    pub texts: RefCell<FxHashMap<String, Rc<Label>>>,
}

impl Known {
    pub(super) fn of(form: &'static Form) -> Self {
        Self { labels: Labels::of(form), texts: RefCell::default() }
    }
}

/// A text that may be a label. Each part is worked out when it is first wanted.
#[derive(Default)]
pub(super) struct Label {
    pub text: Rc<str>,
    pub is_unit: OnceCell<bool>,
    /// By the key of each catalogue.
    pub entries: RefCell<Vec<(&'static str, Option<&'static str>)>>,
    pub own: OnceCell<Option<Sense>>,
    pub parts: OnceCell<Parts>,
    pub alone: OnceCell<Vec<Sense>>,
    /// By the key of each table.
    pub columns: RefCell<Vec<(&'static str, Senses)>>,
}

pub(super) type Senses = Rc<[Sense]>;
/// One meaning of a label.
#[derive(Clone)]
pub(super) struct Sense {
    pub term: &'static Term,
    /// The unit that the label gives it.
    pub unit: Rc<str>,
    pub cost: u32,
    pub words: usize,
    /// Whether it is our own label, or a map's.
    pub is_own: bool,
    pub is_doubtful: bool,
}

impl Sense {
    pub fn own(term: &'static Term, unit: &str) -> Self {
        Self { term, unit: unit.into(), cost: 0, words: 9, is_own: true, is_doubtful: false }
    }

    /// The least is the best.
    pub fn rank(&self) -> (u32, usize, u32, Role) {
        (self.cost / QUALIFIED, usize::MAX - self.words, self.cost, self.term.role)
    }

    pub fn is_read(&self) -> bool {
        matches!(self.term.role, Role::Input | Role::Extra)
    }
}
