//! Inputs that a sheet states again for another case. Only one is calculated, and the other may be the one that governs.

use super::{
    Draft, Given, Role,
    lexicon::{Class, Token, mention},
    recognise::Fit,
    shapes::needs_unit,
    vocabulary::Term,
};
use crate::units::Quantity::{self, *};

/// Concepts of the lexicon that tell when a figure holds, and not what it is of.
const OCCASIONS: [&str; 6] = ["cold", "hot", "winter", "initial", "option", "fire"];

/// Whether more of it asks more of any equipment, so that the greater of two cases should be the one calculated.
pub(super) fn is_load(quantity: Quantity) -> bool {
    matches!(
        quantity,
        Flow | MassFlow | GasFlow | HeatFlow | Viscosity | KinematicViscosity | Density | SpecificGravity
    )
}

/// Whether a label has a word that makes it the measure of something else, as "steel" does a density.
fn names_other_thing(words: &[Token], term: &Term) -> bool {
    let is_occasion = |token: &Token| OCCASIONS.iter().any(|occasion| mention(&[*token], occasion));
    words.iter().any(|token| {
        matches!(token.class, Class::Plain | Class::Measure) && !term.is_named_with(token) && !is_occasion(token)
    })
}

impl<'g> Draft<'g> {
    /// The input that an unknown value restates: "Emergency flow".
    pub(super) fn other_case(&self, given: &Given) -> Option<&'static Term> {
        let words = (given.role == Role::Unknown && given.cell.is_figure()).then(|| self.page.words(&given.label))?;
        given.senses.iter().map(|sense| sense.term).find(|term| {
            let varies_widely =
                matches!(term.field.quantity(), Flow | MassFlow | GasFlow | Viscosity | KinematicViscosity);
            term.role == Role::Input
                && needs_unit(term.field)
                && (varies_widely || !names_other_thing(&words, term))
                && self.page.fit(term.field, &given.cell, &given.unit) == Fit::Yes
        })
    }

    /// Reserves each operating or highest pressure or temperature that is not used and lies above the design's.
    pub(super) fn doubt_above_design(&mut self) {
        let is_design = |given: &&Given| {
            given.role == Role::Input
                && matches!(given.term.field.quantity(), PressureLevel | Temperature)
                && (given.key().starts_with("design_") || self.mentions(&given.label, "design"))
                && !self.mentions(&given.label, "min")
        };
        let mut found = Vec::new();
        for design in self.fields.values.iter().filter(is_design) {
            let above = self.spare.iter().filter(|given| self.is_above(given, design));
            found.extend(above.map(|given| (given.place(), given.label.clone(), design.place().to_string())));
        }
        for (place, label, cell) in found {
            self.page.doubt(place, "greater_case", &[("label", &label), ("cell", &cell)]);
        }
    }

    fn is_above(&self, given: &Given<'g>, design: &Given<'g>) -> bool {
        let words = self.page.words(&given.label);
        if given.role < Role::Other
            || !(mention(&words, "operating") || mention(&words, "max"))
            || names_other_thing(&words, design.term)
        {
            return false;
        }
        let mut like = Given { term: design.term, is_own: false, ..given.clone() };
        self.as_gauge(&mut like);
        self.si(&like)
            .zip(self.si(design))
            .is_some_and(|(stated, most)| stated > most + self.rounding(design).min(0.005 * most))
    }
}
