//! Inputs that a sheet states again for another case. Only one is calculated, and the other may be the one that governs.

use super::{
    Draft, Given, Role,
    lexicon::{Class, Token, mention},
    recognise::Fit,
    shapes::needs_unit,
    vocabulary::Term,
};
use crate::{input::Field, units::Quantity::*};

/// Concepts of the lexicon that tell when a figure holds, and not what it is of.
const OCCASIONS: [&str; 6] = ["cold", "hot", "winter", "initial", "option", "fire"];

/// Whether the greater of two cases is the harder one, and so should be the one calculated.
pub(super) fn is_load(field: &Field) -> bool {
    field.is_load
        || matches!(
            field.quantity(),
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

impl Draft<'_> {
    /// The input that an unknown value restates: "Emergency flow".
    pub(super) fn other_case(&self, given: &Given) -> Option<&'static Term> {
        let words = (given.role == Role::Unknown).then(|| self.page.words(&given.label))?;
        // A range such as "80 a 90" is no figure, and was given no meaning.
        let has_digits = given.cell.words().contains(|c: char| c.is_ascii_digit());
        let named = self.page.plain_sense(&given.label).filter(|_| has_digits && given.senses.is_empty());
        given.senses.iter().chain(&named).map(|sense| sense.term).find(|term| {
            let fits = match given.cell.is_figure() {
                true => self.page.fit(term.field, &given.cell, &given.unit) == Fit::Yes,
                false => has_digits,
            };
            let varies_widely =
                matches!(term.field.quantity(), Flow | MassFlow | GasFlow | Viscosity | KinematicViscosity);
            term.role == Role::Input
                && needs_unit(term.field)
                && (varies_widely || !names_other_thing(&words, term))
                && fits
        })
    }
}
