//! What the search finds.

/// A pipe that holds in normal weather. `steam`, `inlet` and `pipe` are rows of the input tables.
pub struct Alternative {
    pub steam: usize,
    pub inlet: usize,
    pub pipe: usize,
    pub friction_loss: f64,
    pub discharge_pressure: f64,
    pub winter: Winter,
    /// At the last inlet temperature tried in winter.
    pub winter_pressure: f64,
    /// In either season.
    pub coldest_outlet: f64,
}

/// How an alternative fares in winter, with the last inlet temperature tried.
#[derive(Clone, Copy)]
pub enum Winter {
    Holds(f64),
    BeyondSteam(f64),
    BeyondHeaters(f64),
}

impl Winter {
    pub fn inlet(self) -> f64 {
        let (Self::Holds(inlet) | Self::BeyondSteam(inlet) | Self::BeyondHeaters(inlet)) = self;
        inlet
    }

    pub fn is_feasible(self) -> bool {
        matches!(self, Self::Holds(_))
    }

    /// The key of the text that says why it is not feasible.
    pub fn reason(self) -> &'static str {
        if matches!(self, Self::BeyondSteam(_)) { "winter_steam" } else { "winter_heaters" }
    }
}

/// A combination with no alternative; for every size if `pipe` is none.
pub struct Discard {
    pub steam: usize,
    pub inlet: usize,
    pub pipe: Option<usize>,
    pub reason: &'static str,
}

/// What a search found. At least one alternative is feasible.
#[derive(Default)]
pub struct Findings {
    pub alternatives: Vec<Alternative>,
    pub discarded: Vec<Discard>,
}
