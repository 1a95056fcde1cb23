//! The meaning of one cell, given the field that it fills.

use chrono::{Datelike, NaiveDate};

use super::{
    date,
    number::{self, Figure},
};
use crate::{
    catalog::Catalog,
    input::{
        Field, Form, Kind, Reader, Reference,
        formulas::{Term, parse_written},
        grid::{Content, without_noise},
    },
    language::COMMON,
    units::{Quantity, Unit},
};

/// Excel holds 32,767 characters in a cell, and the memoir may add a few to the user's.
const LONGEST_TEXT: usize = 32_000;

/// A value as it was typed.
#[derive(Clone, Debug)]
pub enum Datum {
    Number(f64, Unit),
    Text(String),
    Choice(&'static str),
    /// A catalogue entry, by its name in the project's language.
    Named(&'static str),
    Flag(bool),
    Date(NaiveDate),
    Reference(Box<Reference>),
}

impl Reader {
    /// Reads a cell. `unit` comes from the next cell or the column's header. The error is a message.
    pub(in crate::input) fn datum(
        &self,
        form: &Form,
        field: &Field,
        content: &Content,
        unit: &str,
    ) -> Result<Datum, String> {
        let found = self.text(content)?;
        let quantity = match field.kind {
            Kind::Choice(options) => {
                let labels = || options.iter().map(|option| form.label(self.language, option)).collect();
                return choice(form, options, &found)
                    .map(Datum::Choice)
                    .ok_or_else(|| self.not_among(&found, labels()));
            }
            Kind::Value(quantity) => quantity,
        };
        let names = |catalog: &'static Catalog| catalog.entries().iter().filter_map(|entry| entry.name(self.language));
        if let Some(catalog) = field.catalog {
            // In a numeric field a bare number is a value, even where it is also an entry's name.
            let is_measure = quantity != Quantity::Text && !unit.is_empty() && !found.contains(char::is_alphabetic);
            match self.name_in(catalog, &found).filter(|_| !is_measure) {
                Some(name) => return Ok(Datum::Named(name)),
                None if quantity == Quantity::Text => return Err(self.not_among(&found, names(catalog).collect())),
                None => {}
            }
        }
        let datum = match quantity {
            Quantity::Text => return Ok(Datum::Text(self.as_shown(field, content).unwrap_or(found))),
            Quantity::Flag => self.flag(&found),
            Quantity::Date | Quantity::Month => self.date(content, &found),
            _ if field.takes_yes_no => {
                self.number(field, content, unit).or_else(|error| self.flag(&found).or(Err(error)))
            }
            _ => self.number(field, content, unit),
        };
        datum.or_else(|message| match (Reference::of(&found), field.catalog) {
            (Some(reference), _) => {
                let is_like_a_value = number::parse(&found).is_some_and(|figure| !figure.has_word_before());
                let otherwise = (is_like_a_value || !quantity.is_numeric()).then_some(message);
                let is_formula = |term: &Term| !term.operands().is_empty() && term.names().next().is_some();
                let formula = parse_written(&found).ok().filter(|term| quantity.is_numeric() && is_formula(term));
                Ok(Datum::Reference(Box::new(Reference { otherwise, formula, ..reference })))
            }
            (None, Some(catalog)) if found.starts_with(char::is_alphabetic) => {
                Err(self.not_among(&found, names(catalog).collect()))
            }
            _ => Err(message),
        })
    }

    /// A field's default, which is written with a decimal point and says nothing of the workbook's habits.
    pub(in crate::input) fn default(&self, form: &Form, field: &Field, text: &str) -> Option<Datum> {
        let figure = number::parse(text).filter(|figure| figure.before.is_empty() && field.quantity().is_numeric());
        let Some(Figure { amount, unit, .. }) = figure else {
            return self.datum(form, field, &Content::Text(text.into()), "").ok();
        };
        let is_gauge = unit.is_empty() && field.quantity() == Quantity::PressureLevel;
        self.measure(field, amount.as_decimal(), if is_gauge { "kPag" } else { &unit }).ok()
    }

    /// A cell as text, if it can be used at all.
    pub(in crate::input) fn text(&self, content: &Content) -> Result<String, String> {
        let text = content.text();
        match content {
            Content::Error(error) => Err(self.say("error_cell", &[("found", error)])),
            Content::NoResult => Err(self.say("no_result", &[])),
            Content::Time => Err(self.say("time_cell", &[])),
            _ if text.len() > LONGEST_TEXT && text.encode_utf16().count() > LONGEST_TEXT => {
                Err(self.say("long_text", &[("most", &LONGEST_TEXT.to_string())]))
            }
            _ => Ok(text),
        }
    }

    /// A number in a text field, with the unit or the currency that its format shows.
    fn as_shown(&self, field: &Field, content: &Content) -> Option<String> {
        let Content::Labelled(number, label) = content else { return None };
        self.is_unit(field, label).then(|| format!("{} {label}", without_noise(*number)))
    }

    fn flag(&self, found: &str) -> Result<Datum, String> {
        let is = |key, signs| {
            let is_plain = found.len() == 1 || !found.contains(|c: char| c.is_ascii_digit());
            (is_plain && COMMON.matches(key, found)) || found.trim_matches::<&[char]>(signs).is_empty()
        };
        match (is("yes", &['✓', '✔', '☑', '√', '\u{fe0f}']), is("no", &['☐'])) {
            (false, false) => {
                Err(self.not_among(found, [true, false].map(|flag| self.language.yes_or_no(flag)).into()))
            }
            (yes, _) => Ok(Datum::Flag(yes)),
        }
    }

    fn date(&self, content: &Content, found: &str) -> Result<Datum, String> {
        let day = match content {
            Content::Date(date) => Some(date::Reading::Sure(*date)).filter(|_| (1900..9000).contains(&date.year())),
            _ => date::parse(found),
        };
        let day = day.ok_or_else(|| self.say("not_a_date", &[("found", found)]))?;
        self.habits.date(day).map(Datum::Date).map_err(|readings| {
            let [first, second] = readings.map(|date| self.language.date(date).replace('\u{a0}', " "));
            self.say("ambiguous_date", &[("found", found), ("first", &first), ("second", &second)])
        })
    }

    fn number(&self, field: &Field, content: &Content, unit: &str) -> Result<Datum, String> {
        match content {
            Content::Number(number) => self.measure(field, *number, unit),
            Content::Percent(fraction) => self.measure(field, without_noise(fraction * 100.0), "%"),
            Content::Labelled(number, label) => self.labelled(field, *number, label, unit),
            Content::Date(_) => Err(self.say("date_for_number", &[("found", &content.text())])),
            _ => self.typed_number(field, &content.text(), unit),
        }
    }
}

/// The option whose key or label was typed.
pub(in crate::input) fn choice(form: &Form, options: &[&'static str], typed: &str) -> Option<&'static str> {
    options.iter().copied().find(|option| form.is_label(option, typed))
}
