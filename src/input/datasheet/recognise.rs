//! What a label may mean, by its words, its unit, its value and the headings around it.

use std::rc::Rc;

use super::{
    known::{Label, Sense},
    label::{Parts, Reading, rate_in, trimmed},
    labels::LONGEST_LABEL,
    lexicon::{Class, Token, mention},
    page::Page,
    shapes::needs_unit,
    vocabulary::{Grade, LOOSE, Role, Scope, TableWords, Term, Wording},
};
use crate::{
    input::{
        Datum, Field, Kind, Reference,
        grid::{Cell, Content},
        values::{date, datum::choice},
    },
    units::Quantity,
};

/// How a value goes with a field.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Yes,
    /// It lacks the unit that would tell.
    Bare,
    No,
}

/// What stands around a label.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings<'s> {
    /// Words that count as the label's own, such as the head of its value's column.
    pub added: &'s [Token],
    pub aside: &'s [Token],
    pub section: &'s [Token],
    /// Whether its value has a unit of its own, so that one in the label may be a symbol.
    pub has_unit: bool,
}

impl Page<'_> {
    pub(super) fn text(&self, text: &str) -> Rc<Label> {
        if text.is_empty() || text.len() > 2 * LONGEST_LABEL {
            return Rc::default();
        }
        let mut texts = self.known.texts.borrow_mut();
        if let Some(label) = texts.get(text) {
            return label.clone();
        }
        texts.entry(text.into()).or_insert(Rc::new(Label { text: text.into(), ..Label::default() })).clone()
    }

    pub(super) fn parts<'l>(&self, label: &'l Label) -> &'l Parts {
        label.parts.get_or_init(|| Parts::of(&label.text, |text| self.is_any_unit(text)))
    }

    /// All the words of a text.
    pub(super) fn words(&self, text: &str) -> Vec<Token> {
        self.parts(&self.text(text)).words()
    }

    /// The field that a text is our own label of.
    pub(super) fn own_field(&self, text: &str) -> Option<Sense> {
        let find = || {
            let (field, unit) =
                self.known.labels.fields.with_unit(text, |field, unit| self.reader.is_unit(field, unit))?;
            // `MAX.velocity` is a reference, though it folds to a label.
            (text.contains(' ') || Reference::of(text).is_none()).then_some(())?;
            Some(Sense::own(self.vocabulary.sheet.term("", field.key)?, unit))
        };
        self.text(text).own.get_or_init(find).clone()
    }

    /// What a text plainly names on this sheet, whatever its value; None if nothing.
    pub(super) fn plain_sense(&self, text: &str) -> Option<Sense> {
        self.own_field(text).or_else(|| self.taught_label(text)).or_else(|| {
            // 3" Céd. 40 is a value.
            (!trimmed(text).starts_with(char::is_numeric)
                || rate_in(text).is_some_and(|rate| text.starts_with(rate) && text.len() > rate.len()))
            .then_some(())?;
            let (label, around) = (self.text(text), Surroundings { has_unit: true, ..Surroundings::default() });
            let senses = label.alone.get_or_init(|| self.senses(&self.vocabulary.sheet, &label, around));
            senses.first().filter(|sense| sense.cost < LOOSE).cloned()
        })
    }

    /// Whether a text names an input or a result of this sheet.
    pub(super) fn names_field(&self, text: &str) -> bool {
        self.plain_sense(text).is_some_and(|sense| sense.term.role != Role::Other)
    }

    /// What a header may mean in a table, the likeliest first.
    pub(super) fn column_senses(&self, table: &'static TableWords, text: &str) -> Rc<[Sense]> {
        let label = self.text(text);
        if let Some((_, senses)) = label.columns.borrow().iter().find(|(key, _)| *key == table.form.key) {
            return senses.clone();
        }
        let own = self.known.labels.columns(table.form).with_unit(text, |field, unit| self.reader.is_unit(field, unit));
        let own = own.and_then(|(field, unit)| Some(Sense::own(table.scope.term(table.form.key, field.key)?, unit)));
        let senses: Rc<[Sense]> =
            own.into_iter().chain(self.senses(&table.scope, &label, Surroundings::default())).collect();
        label.columns.borrow_mut().push((table.form.key, senses.clone()));
        senses
    }

    /// Every meaning that a label has in a scope, the likeliest first.
    pub(super) fn senses(&self, scope: &'static Scope, label: &Label, around: Surroundings) -> Vec<Sense> {
        // `TV-1.wall_thickness` is another sheet's result, and `TEMP.INICIAL` a label.
        let is_tagged =
            |(tag, key): (&str, &str)| key.contains(['_', '[']) || tag.contains(|c: char| c.is_numeric() || c == '-');
        if !label.text.contains(' ')
            && label.text.split_once('.').is_some_and(is_tagged)
            && Reference::of(&label.text).is_some()
        {
            return Vec::new();
        }
        let (parts, mut senses) = (self.parts(label), Vec::new());
        // "Btu/hr" has the word for hours, and is a unit of something else.
        let is_rate = label.text.contains('/') && !label.text.contains(' ') && self.is_any_unit(&label.text);
        for reading in &parts.readings {
            let (own, aside) = ([&reading.own[..], around.added].concat(), [&reading.aside[..], around.aside].concat());
            for (term, grade) in scope.matches(Wording { own: &own, aside: &aside, section: around.section }) {
                if is_rate && needs_unit(term.field) && !self.suits(term.field, &label.text) && grade.cost >= LOOSE {
                    continue;
                }
                let must_have_unit = parts.has_measure && !around.has_unit;
                if let Some(unit) = self.unit_of(term, grade, reading, must_have_unit) {
                    let Grade { cost, words, is_doubtful, .. } = grade;
                    let unit = if unit.is_empty() { self.unit_in_words(term.field, &label.text) } else { unit };
                    let is_doubtful = is_doubtful || cost >= LOOSE;
                    senses.push(Sense { term, unit: unit.into(), cost, words, is_own: false, is_doubtful });
                }
            }
        }
        senses.sort_by_key(Sense::rank);
        let mut seen = Vec::new();
        senses.retain(|sense| {
            let is_new = !seen.contains(&std::ptr::from_ref(sense.term));
            seen.push(std::ptr::from_ref(sense.term));
            is_new
        });
        senses
    }

    /// The unit that a reading gives a term; None if they do not go together.
    fn unit_of<'r>(&self, term: &Term, grade: Grade, reading: &'r Reading, must_have_unit: bool) -> Option<&'r str> {
        let (field, unit) = (term.field, &*reading.unit);
        // Only a number with a unit can bear out a label that has other words too.
        let may_be_loose = matches!(term.role, Role::Input | Role::Extra)
            && field.quantity().is_numeric()
            && (needs_unit(field) || !grade.names_other_measure)
            || term.role == Role::Result && needs_unit(field) && !grade.names_other_thing && grade.cost < 2 * LOOSE;
        let goes = match unit {
            _ if term.role == Role::Other => true,
            _ if !field.quantity().is_numeric() => unit.is_empty(),
            "" => !must_have_unit,
            _ => self.suits(field, unit),
        };
        (goes && (grade.cost < LOOSE || may_be_loose)).then_some(unit)
    }

    /// A unit that is also a word of its label, as in "Hours a day" or a column headed "kW".
    fn unit_in_words<'t>(&self, field: &Field, text: &'t str) -> &'t str {
        let is_timed = matches!(field.quantity(), Quantity::Hours | Quantity::Days | Quantity::Minutes);
        let mut words =
            trimmed(text).split([' ', '/']).filter(|word| word.len() > 1 && (is_timed || *word == trimmed(text)));
        let is_least = |word: &str| word.trim_end_matches('.').eq_ignore_ascii_case("min");
        words.find(|word| needs_unit(field) && !is_least(word) && self.suits(field, word)).unwrap_or_default()
    }

    /// Whether a unit measures what a field does.
    pub(super) fn suits(&self, field: &Field, unit: &str) -> bool {
        self.reader.unit(field, unit).is_ok() || self.reader.suits(field, unit)
    }

    /// A unit of pressure with the "gauge" or "absolute" that its label says in words.
    pub(super) fn levelled(&self, field: &Field, unit: &str, label: &str) -> Option<String> {
        (field.quantity().is_level() && !unit.is_empty() && self.reader.unit(field, unit).is_err()).then_some(())?;
        let words = self.words(label);
        let is_gauge = mention(&words, "gauge") || mention(&words, "relative");
        let marked = format!("{unit} {}", if is_gauge { "man" } else { "abs" });
        (is_gauge != mention(&words, "absolute") && self.reader.unit(field, &marked).is_ok()).then_some(marked)
    }

    /// How a cell goes with a field, where its label or the next cell gives this unit.
    pub(super) fn fit(&self, field: &'static Field, cell: &Cell, unit: &str) -> Fit {
        let verdict = |fits| if fits { Fit::Yes } else { Fit::No };
        if !field.quantity().is_numeric() || !cell.is_figure() {
            return verdict(self.holds(field, cell));
        }
        let own = cell.own_unit();
        let unit = if own.is_empty() || matches!(cell.content, Content::Labelled(..)) && !unit.is_empty() {
            unit
        } else {
            &own
        };
        match self.reader.datum(self.form, field, &cell.content, unit) {
            _ if unit.is_empty() && needs_unit(field) => Fit::Bare,
            Ok(Datum::Number(number, unit)) if !needs_unit(field) && unit.is_linear() => {
                if (field.range.0..=field.range.1).contains(&(number * unit.scale)) { Fit::Yes } else { Fit::Bare }
            }
            Ok(Datum::Number(..)) => Fit::Yes,
            _ if unit.is_empty() => Fit::Bare,
            // A size may go on to its schedule: 3" Céd. 40.
            _ => verdict(
                self.suits(field, unit) || (field.quantity() == Quantity::NominalSize && !self.is_any_unit(unit)),
            ),
        }
    }

    /// Whether a cell is the sort of thing that a field holds, whatever its unit.
    pub(super) fn holds(&self, field: &'static Field, cell: &Cell) -> bool {
        let text = cell.words();
        let is_named =
            || field.catalog.is_some_and(|catalog| self.reader.name_in(catalog, &cell.content.text()).is_some());
        match field.kind {
            Kind::Choice(options) => self.choice(options, text).is_some(),
            Kind::Value(Quantity::Text) => field.catalog.is_none() || is_named() || self.entry(field, text).is_some(),
            Kind::Value(Quantity::Flag) => {
                matches!(self.reader.datum(self.form, field, &cell.content, ""), Ok(Datum::Flag(_)))
            }
            Kind::Value(quantity) if quantity.is_date() => {
                matches!(cell.content, Content::Date(_)) || date::parse(text).is_some() || cell.is_reference()
            }
            Kind::Value(Quantity::NominalSize) if text.contains(char::is_numeric) => true,
            Kind::Value(_) => cell.is_figure() || is_named() || cell.is_reference() && !self.is_any_unit(text),
        }
    }

    /// The option that a text names, in our words or the trade's.
    pub(super) fn choice(&self, options: &'static [&'static str], text: &str) -> Option<&'static str> {
        (text.len() <= LONGEST_LABEL).then_some(())?;
        choice(self.form, options, text).or_else(|| self.vocabulary.option(self.form, options, text))
    }

    /// The entry of a field's catalogue that a text names in the trade's words.
    pub(super) fn entry(&self, field: &Field, text: &str) -> Option<&'static str> {
        let (catalog, label) = (field.catalog.filter(|_| text.len() <= LONGEST_LABEL)?, self.text(text));
        if let Some((_, entry)) = label.entries.borrow().iter().find(|(key, _)| *key == catalog.key) {
            return *entry;
        }
        let keys: Vec<_> = catalog.entries().iter().filter_map(|entry| entry.names.first().map(|key| &**key)).collect();
        let entry = self.vocabulary.option(self.form, &keys, text);
        label.entries.borrow_mut().push((catalog.key, entry));
        entry
    }

    /// Whether a text has a word that the lexicon lacks, as a misspelt one does.
    pub(super) fn has_strange_word(&self, text: &str) -> bool {
        self.words(text).iter().any(|token| token.class == Class::Strange)
    }
}
