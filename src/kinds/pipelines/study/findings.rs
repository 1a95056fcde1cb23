//! What the search finds.

use crate::{engine::Sheet, language::fill};

/// The hydraulics of one pipe at one inlet and one ambient temperature, in SI.
#[derive(Clone, Copy)]
pub struct Trial {
    pub inlet: f64,
    pub friction_loss: f64,
    pub discharge_pressure: f64,
    pub outlet: f64,
    pub design_pressure: f64,
    pub required_wall: f64,
    /// The key of the first of the pipeline's checks that it fails. The wall's comes first.
    pub fails: Option<&'static str>,
}

impl Trial {
    pub fn holds(&self) -> bool {
        self.fails != Some("wall")
    }
}

/// A pipe whose wall holds in normal weather. `steam`, `inlet` and `pipe` are rows of the input tables.
pub struct Alternative {
    pub steam: usize,
    pub inlet: usize,
    pub pipe: usize,
    pub normal: Trial,
    /// From its own inlet temperature to the last that was tried; never empty.
    pub winter: Vec<Trial>,
    pub fault: Option<Fault>,
}

impl Alternative {
    pub fn last_winter(&self) -> Trial {
        self.winter.last().copied().unwrap_or(self.normal)
    }
}

/// Why an alternative is not feasible.
#[derive(Clone, Copy)]
pub struct Fault {
    /// A check of the pipeline, or `pump` or `motor`.
    pub what: &'static str,
    /// The key of the text that says when, and what kept the inlet from rising further.
    pub when: &'static str,
}

impl Fault {
    pub fn text(self, sheet: &Sheet) -> String {
        fill(sheet.text(self.when), &[("found", sheet.text(&format!("fault_{}", self.what)))])
    }
}

/// A combination with no alternative; for every size if `pipe` is none.
pub struct Discard {
    pub steam: usize,
    pub inlet: usize,
    pub pipe: Option<usize>,
    pub reason: &'static str,
}

/// What a search found. There is at least one alternative.
#[derive(Default)]
pub struct Findings {
    pub alternatives: Vec<Alternative>,
    pub discarded: Vec<Discard>,
    /// For each inlet temperature and size, each pipe of that size from the thinnest, in normal weather.
    pub walls: Vec<Vec<(usize, Trial)>>,
}
