//! A sheet that states a design pressure is held to it, and to its design temperature, whether or not they are inputs.

use super::{
    Draft, Given, Role,
    lexicon::{Class, Token, mention},
};
use crate::{
    input::{
        Datum, Field, Place,
        values::number::{self, Amount},
    },
    language::fold,
    units::{Quantity, STANDARD_ATMOSPHERE, Unit},
};

/// Each is known by the lexicon's concept of its key.
static PRESSURE: Field = Field::new("pressure", "", Quantity::PressureLevel).signed();
static TEMPERATURE: Field = Field::new("temperature", "", Quantity::Temperature).signed();

/// Concepts that make a figure one that the equipment meets in service.
const IN_SERVICE: [&str; 5] = ["operating", "max", "working", "service", "set"];
/// A figure may be over the design's by this share, which is the rounding of another unit.
const ROUNDING: f64 = 0.002;

/// Whether a label has no word but these that could make it the measure of something else.
fn says_only(words: &[Token], concepts: &[&str]) -> bool {
    let may_matter = |token: &&Token| matches!(token.class, Class::Plain | Class::Measure | Class::Qualifier);
    words.iter().filter(may_matter).all(|token| concepts.iter().any(|concept| mention(&[*token], concept)))
}

/// Each number of a text such as `10 a 150 barg (máx.)`, with the word that follows it. `2,500` may be read two ways.
fn numbers_in(text: &str, as_thousands: bool) -> Vec<(f64, &str)> {
    let is_start = |at: &usize| {
        let before = text[..*at].chars().next_back();
        text[*at..].starts_with(|c: char| c.is_ascii_digit())
            && before.is_none_or(|c| !c.is_alphanumeric() && !".,".contains(c))
    };
    let read = |at: usize| {
        let length = text[at..].find(|c: char| !c.is_ascii_digit() && !".,".contains(c)).unwrap_or(text.len() - at);
        let size = match number::parse(text[at..at + length].trim_end_matches(['.', ',']))?.amount {
            Amount::Either { thousands, .. } if as_thousands => thousands,
            amount => amount.as_decimal(),
        };
        let is_negative =
            text[..at].strip_suffix(['-', '−']).is_some_and(|before| !before.ends_with(|c: char| c.is_alphanumeric()));
        let word = text[at + length..].split_whitespace().next().unwrap_or_default();
        Some((if is_negative { -size } else { size }, word.trim_end_matches([')', ',', ';'])))
    };
    text.char_indices().map(|(at, _)| at).filter(is_start).filter_map(read).collect()
}

impl<'g> Draft<'g> {
    /// Reserves each pressure or temperature in service that lies above the design's.
    pub(super) fn doubt_above_design(&mut self) {
        // Elsewhere a design temperature may be the weather's.
        if self.design(&PRESSURE).is_none() {
            return;
        }
        for field in [&PRESSURE, &TEMPERATURE] {
            let Some((design, (most, unit))) = self.design(field) else { continue };
            let highest = |given: &Given| {
                let (stated, _) =
                    self.is_in_service(given, field).then(|| self.highest(given, field, Some(&unit)))??;
                Some((given.place(), given.label.clone(), stated > most * (1.0 + ROUNDING)))
            };
            // Two inputs are for their kind to compare.
            let is_input = self.fields.values.iter().any(|given| given.place() == design && given.role == Role::Input);
            let fields = self.fields.values.iter().filter(|given| !is_input || given.role != Role::Input);
            let others = fields.chain(&self.spare).filter(|given| given.place() != design);
            for (place, label, is_above) in others.filter_map(highest).collect::<Vec<_>>() {
                if is_above {
                    self.page.doubt(place, "above_design", &[("label", &label), ("cell", &design.to_string())]);
                }
                // It is answered for, and is neither unread nor a result of ours.
                let is_loose = |given: &&mut Given| {
                    given.place() == place && (given.role == Role::Unknown || given.term.field.key == field.key)
                };
                self.spare.iter_mut().filter(is_loose).for_each(|given| given.role = Role::Other);
            }
        }
    }

    /// The cell of the highest design figure, with its SI value and its unit.
    fn design(&self, field: &'static Field) -> Option<(Place, (f64, Unit))> {
        let is_design = |given: &&Given| {
            let words = self.page.words(&given.label);
            let is_named = mention(&words, "design")
                && mention(&words, field.key)
                && says_only(&words, &["design", field.key, "max", "inside", "steel"]);
            !given.cell.look.is_struck
                && (is_named || given.role == Role::Input && given.key().strip_prefix("design_") == Some(field.key))
        };
        let all = self.fields.values.iter().chain(&self.spare).filter(is_design);
        all.filter_map(|given| Some((given.place(), self.highest(given, field, None)?)))
            .max_by(|a, b| a.1.0.total_cmp(&b.1.0))
    }

    fn is_in_service(&self, given: &Given, field: &Field) -> bool {
        let words = self.page.words(&given.label);
        let is_named = mention(&words, field.key)
            && IN_SERVICE.iter().any(|concept| mention(&words, concept))
            && says_only(&words, &[&IN_SERVICE[..], &[field.key, "relief", "valve", "safety"]].concat());
        !given.cell.look.is_struck && (is_named || field.key == PRESSURE.key && fold(&given.label) == "maop")
    }

    /// The highest figure of a cell in SI, and its unit. One with no unit is taken to have `usual`.
    fn highest(&self, given: &Given, field: &'static Field, usual: Option<&Unit>) -> Option<(f64, Unit)> {
        let (reader, text) = (&self.page.reader, given.text());
        let si = |number: f64, unit: Unit| (number * unit.scale + unit.zero(STANDARD_ATMOSPHERE), unit);
        if let Ok(Datum::Number(number, unit)) = reader.datum(self.page.form, field, &given.cell.content, &given.unit) {
            return Some(si(number, unit));
        }
        // A pressure that does not say is gauge.
        let unit_of =
            |text: &str| [text.into(), format!("{text} man")].iter().find_map(|text| reader.unit(field, text).ok());
        let mut unit = if given.unit.is_empty() { usual.cloned() } else { unit_of(&given.unit) };
        // The unit at the end of a range is that of its start too.
        // In doubt, a figure in service is read high and the design's low.
        let measured = numbers_in(&text, usual.is_some()).into_iter().rev().filter_map(|(number, word)| {
            unit = unit_of(word).or(unit.take());
            Some(si(number, unit.clone()?))
        });
        measured.max_by(|a, b| a.0.total_cmp(&b.0))
    }
}
