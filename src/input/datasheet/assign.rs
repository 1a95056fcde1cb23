//! Gives each labelled value its meaning. A field goes to the one label that names it best.

use std::{collections::HashMap, rc::Rc};

use indexmap::IndexMap;

use super::{
    Draft, Given, Role, Row, Use,
    cases::is_load,
    known::Sense,
    label::{is_temperature, trimmed},
    lexicon::{Class, mention},
    page::Page,
    recognise::{Fit, Surroundings},
    shapes::{is_free_text, needs_unit},
    statements::Statement,
    vocabulary::{LOOSE, QUALIFIED, Term},
};
use crate::{
    input::{Field, Place, WORDS},
    units::{Origin, Quantity},
};

/// What it costs to be struck through, or to hold something else than the field does.
const UNFIT: u32 = 10 * LOOSE;
/// A heading with more words than this is the title of the sheet, and says nothing of one label.
const LONGEST_SECTION: usize = 4;

/// A value that would fill a field.
struct Bid<'g> {
    given: Given<'g>,
    sense: Sense,
    label_place: Place,
    /// The temperature at which it holds; may be empty.
    condition: String,
    /// A second unit that it was given.
    other_unit: Option<String>,
}

impl<'g> Draft<'g> {
    pub(super) fn assign(&mut self, statements: Vec<Statement<'g>>) {
        let mut counts = HashMap::<&str, usize>::new();
        for sense in statements.iter().filter_map(|statement| self.page.own_field(&statement.label)) {
            *counts.entry(sense.term.field.key).or_default() += 1;
        }
        let mut bids = IndexMap::<_, Vec<Bid>>::new();
        for statement in statements {
            if Some(statement.value.place) == self.page.start {
                self.page.check_spelling_of_kind(&statement);
            } else if let Some(bid) = self.bid(statement, &counts) {
                let (term, is_listed) = (bid.sense.term, self.is_listed_by_temperature(&bid.sense));
                let condition = if is_listed { bid.condition.replace(' ', "") } else { String::new() };
                bids.entry((term.table, condition, term.field.key)).or_default().push(bid);
            }
        }
        // The temperature comes first, since it tells which of several properties is meant.
        bids.sort_by_key(|(.., key), _| !key.ends_with("temperature"));
        let mut rows = IndexMap::<_, Vec<Given>>::new();
        for ((table, condition, _), bids) in bids {
            let best = self.award(bids);
            if table.is_empty() {
                self.take_condition(&best);
                self.fields.values.push(best.given);
            } else {
                let row = rows.entry((table, condition.clone())).or_default();
                row.extend(
                    (row.is_empty() && !condition.is_empty()).then(|| self.condition_of(&best, table, "temperature")),
                );
                row.push(best.given);
            }
        }
        rows.sort_by_key(|_, values| values.iter().map(Given::place).min());
        rows.into_iter().for_each(|((table, _), values)| self.loose.entry(table).or_default().push(Row::of(values)));
        self.spare.sort_by_key(Given::place);
    }

    fn is_listed_by_temperature(&self, sense: &Sense) -> bool {
        self.page.vocabulary.table(sense.term.table).is_some_and(|table| table.across == "temperature")
    }

    fn condition_of(&self, bid: &Bid<'g>, table: &str, key: &str) -> Given<'g> {
        let given = Given { unit: Rc::default(), note: String::new(), ..bid.given.retyped(&bid.condition) };
        let mut given = self.recast(given, table, key);
        given.cell.to_mut().place = bid.label_place;
        given
    }

    /// "Flow at 60 °F" gives the flow's temperature too. Any other property must be at the sheet's own.
    fn take_condition(&mut self, bid: &Bid<'g>) {
        let key = format!("{}_temperature", bid.given.key());
        if bid.condition.is_empty() || self.fields.has(&key) {
            return;
        }
        if self.page.vocabulary.sheet.term("", &key).is_some() {
            self.fields.values.push(self.condition_of(bid, "", &key));
        } else if self.distance(bid) > 5.0 && is_property(bid.sense.term.field.quantity()) {
            self.page.doubt(bid.given.place(), "other_temperature", &[("label", &bid.given.label)]);
        }
    }

    /// How many kelvin a value's condition lies from the sheet's temperature; zero if either is unknown.
    fn distance(&self, bid: &Bid<'g>) -> f64 {
        let stated =
            ["temperature", "liquid_temperature", "process_temperature"].iter().find_map(|key| self.fields.get(key));
        let Some(stated) = stated.filter(|_| !bid.condition.is_empty()) else { return 0.0 };
        let own = Given { unit: Rc::default(), ..stated.retyped(&bid.condition) };
        self.si(stated).zip(self.si(&own)).map_or(0.0, |(one, other)| (one - other).abs())
    }

    /// None if a value is no input; it is then kept among the spare ones.
    fn bid(&mut self, statement: Statement<'g>, counts: &HashMap<&str, usize>) -> Option<Bid<'g>> {
        let mut senses = self.page.senses_of(&statement, counts);
        let label = self.page.full_label(&statement);
        let Statement { value, label_place, mut note, units, head, section, .. } = statement;
        let is_tied = |other: &Sense| other.is_read() && other.rank() == senses[0].rank();
        let best =
            senses.first().filter(|best| !best.is_read() || best.is_own || !senses[1..].iter().any(is_tied)).cloned();
        let term = best.as_ref().map_or(self.page.vocabulary.sheet.other(), |best| best.term);
        if best.as_ref().is_some_and(|best| best.is_own && term.role == Role::Other) {
            self.page.mark(value.place, Use::Ignored);
            return None;
        }
        let (field, is_bare) = (term.field, value.is_figure() && value.own_unit().is_empty());
        let mut unit = match &best {
            Some(best) if field.quantity().is_numeric() => best.unit.clone(),
            _ => {
                let in_label = self.page.parts(&self.page.text(&label)).measure().map(String::from);
                units.first().cloned().or(in_label).map_or(head.unit.clone(), Rc::from)
            }
        };
        // Beside a bare number that needs a unit, even a word that is none was meant for one.
        if is_bare && unit.is_empty() && needs_unit(field) && value.content != crate::input::grid::Content::Number(0.0)
        {
            unit = std::mem::take(&mut note).into();
        }
        let in_label =
            self.page.own_field(&label).or_else(|| self.page.plain_sense(&label)).map(|sense| sense.unit.to_string());
        let others = units.iter().skip(1).chain(&in_label).filter(|other| {
            other.chars().count() > 1 && *other != "DN"
                || other.chars().all(char::is_lowercase) && in_label.as_ref() == Some(other)
                || *other == "m"
        });
        let meaning = |unit: &str| self.page.reader.unit(field, unit).ok().map(|unit| (unit.scale, unit.origin));
        let is_rival =
            |other: &&String| !other.is_empty() && meaning(other).is_some() && meaning(other) != meaning(&unit);
        let other_unit = others.chain([&note]).find(is_rival).filter(|_| is_bare && !unit.is_empty()).cloned();
        let condition = [&*self.page.parts(&self.page.text(&label)).condition, &head.words]
            .into_iter()
            .find(|text| is_temperature(text))
            .unwrap_or_default()
            .to_string();
        let is_own = best.as_ref().is_some_and(|best| best.is_own);
        senses.retain(Sense::is_read);
        let given = Given {
            note,
            is_own,
            senses,
            section: format!("{} {section}", head.words).into(),
            label_place: Some(label_place),
            ..Given::new(term, value, unit, label.into())
        };
        match best {
            Some(sense) if sense.is_read() => return Some(Bid { given, sense, label_place, condition, other_unit }),
            Some(_) => self.spare.push(given),
            None => self.spare.push(Given { role: Role::Unknown, ..given }),
        }
        None
    }

    /// The best of the values that would fill one field. The others are compared with it, or set aside.
    fn award(&mut self, mut bids: Vec<Bid<'g>>) -> Bid<'g> {
        let standing =
            |bid: &Bid<'g>| (bid.sense.cost / QUALIFIED, self.distance(bid) as u32, bid.sense.cost, !bid.sense.is_own);
        bids.sort_by_cached_key(standing);
        let ties = bids.iter().skip(1).take_while(|bid| standing(bid) == standing(&bids[0])).count();
        let mut bids = bids.into_iter();
        let best = bids.next().expect("a field is listed by its first bid");
        let (field, label) = (best.sense.term.field, self.page.label(best.given.key()));
        if let Some(other) = &best.other_unit {
            let message = self.page.reader.say("two_units", &[("first", &best.given.unit), ("second", other)]);
            self.page.refuse(best.given.place(), &format!("{label}: {message}"));
        }
        if best.sense.is_doubtful {
            self.page.doubt_reading(&best.given.label, best.given.place(), best.given.term, &best.given.senses);
        }
        for (position, bid) in bids.enumerate() {
            let (one, other) = (self.measure(&best.given), self.measure(&bid.given));
            let is_comparable = one.is_some() && other.is_some();
            let is_same = match self.si(&best.given).zip(self.si(&bid.given)) {
                Some((one, other)) => {
                    (one - other).abs()
                        <= (self.rounding(&best.given) + self.rounding(&bid.given))
                            .min(0.02 * one.abs())
                            .max(1e-3 * one.abs())
                }
                None => best.given.text() == bid.given.text(),
            };
            let differ_in_zero = one
                .zip(other)
                .is_some_and(|((_, one), (_, other))| (one.origin == Origin::Gauge) != (other.origin == Origin::Gauge));
            let is_prose =
                is_free_text(field) && field.link.is_none() && field.key != "tag" && bid.sense.term.table.is_empty();
            // A table of properties lists temperatures that the plant never sees.
            let is_at_other_temperature = bid.condition != best.condition && is_property(field.quantity());
            let given = bid.given;
            let given = match bid.sense.cost {
                _ if given.cell.look.is_struck => {
                    self.page.doubt(given.place(), "struck_value", &[("found", &given.text())]);
                    given.set_aside()
                }
                _ if is_prose || (is_same && !is_comparable) => given.set_aside(),
                _ if position < ties && !is_same && !differ_in_zero => {
                    let first = best.given.place().to_string();
                    self.page.error(given.place(), "twice_at", &[("label", &given.label), ("cell", &first)]);
                    continue;
                }
                cost if is_comparable && (is_same || cost < QUALIFIED && bid.condition == best.condition) => {
                    match given.term.table {
                        "" => Given { role: Role::Result, ..given },
                        _ => given.compared_with(self.si(&best.given).into_iter().collect()),
                    }
                }
                ..LOOSE if is_comparable => {
                    if is_load(field) && !is_at_other_temperature && self.si(&given) > self.si(&best.given) {
                        let cell = best.given.place().to_string();
                        self.page.doubt(given.place(), "greater_case", &[("label", &given.label), ("cell", &cell)]);
                    }
                    given.set_aside()
                }
                _ => Given { role: Role::Unknown, ..given },
            };
            self.spare.push(given);
        }
        best
    }
}

/// Whether it is a property of a fluid, which its temperature changes.
fn is_property(quantity: Quantity) -> bool {
    use Quantity::*;
    matches!(quantity, Density | SpecificGravity | Viscosity | KinematicViscosity | AbsolutePressure)
}

impl Page<'_> {
    /// What a labelled value may be, the likeliest first, each with the unit that it would have.
    fn senses_of(&self, statement: &Statement, counts: &HashMap<&str, usize>) -> Vec<Sense> {
        let (value, taught) = (&*statement.value, self.taught_statement(statement));
        let own = self.own_field(&statement.label).filter(|own| own.term.field.key != "calculation");
        let has_unit = !statement.units.is_empty() || !value.own_unit().is_empty();
        let with_unit = |sense: Sense| {
            let unit = self.unit_for(statement, &sense);
            (self.fit(sense.term.field, value, &unit), Sense { unit: unit.into(), ..sense })
        };
        if let Some(sense) = taught {
            return vec![with_unit(sense).1];
        }
        let penalty = u32::from(statement.is_joined) * 5 + u32::from(value.look.is_struck) * UNFIT;
        let own = own.map(with_unit).map(|(fit, own)| (fit, Sense { cost: penalty, ..own }));
        if let Some((_, own)) = own
            .as_ref()
            .filter(|(fit, own)| *fit != Fit::No && counts[own.term.field.key] == 1 && statement.head.words.is_empty())
        {
            return vec![own.clone()];
        }
        let (mut senses, mut unfit) = (Vec::new(), None);
        for (fit, mut sense) in self.senses_in_words(statement, has_unit).into_iter().map(with_unit) {
            let is_ours = own.as_ref().is_some_and(|(_, own)| std::ptr::eq(own.term, sense.term));
            let is_loose_text = sense.cost >= LOOSE && (fit != Fit::Yes || !value.is_figure());
            // "Tank I.D. │ 60 │ ft" is no tag.
            let is_measured =
                is_free_text(sense.term.field) && !is_ours && value.is_figure() && !statement.units.is_empty();
            if sense.term.role != Role::Other && (fit == Fit::No || is_loose_text || is_measured) {
                unfit = unfit.or((fit == Fit::No && sense.is_read() && value.is_figure()).then(|| sense.rank()));
                continue;
            }
            unfit = unfit.or((fit == Fit::Bare && sense.is_read()).then(|| sense.rank()));
            // Of two things with one name, the one that the value suits.
            sense.cost += penalty + if fit == Fit::Bare && sense.term.role != Role::Other { 2 * QUALIFIED } else { 0 };
            sense.is_own = is_ours;
            senses.push(sense);
        }
        // An input whose figure cannot be read must not pass for something that is only printed.
        senses.retain(|sense| {
            sense.term.role != Role::Other
                || unfit.is_none_or(|(grade, words, ..)| (sense.rank().0, sense.rank().1) <= (grade, words))
        });
        senses.sort_by_key(|sense| (sense.rank(), !sense.is_own));
        if mention(&self.words(&statement.section), "result")
            && let Some(at) =
                senses.iter().position(|sense| sense.term.role == Role::Result && sense.cost <= senses[0].cost)
        {
            senses[..=at].rotate_right(1);
        }
        // Our own label with a value that is wrong is an error, unless the value is right for something else.
        match own.filter(|(_, own)| {
            senses.first().is_none_or(|best| {
                best.term.role == Role::Other
                    && !has_unit
                    && statement.head.words.is_empty()
                    && counts[own.term.field.key] == 1
            })
        }) {
            Some((fit, own)) => vec![Sense { cost: own.cost + if fit == Fit::No { UNFIT } else { 0 }, ..own }],
            None => senses,
        }
    }

    fn senses_in_words(&self, statement: &Statement, has_unit: bool) -> Vec<Sense> {
        let head = self.text(&statement.head.words);
        let head = self.parts(&head);
        let head = head
            .readings
            .first()
            .filter(|_| head.has_measure)
            .map_or_else(|| head.words(), |reading| reading.own.clone());
        let is_case = |token: &&super::lexicon::Token| {
            !mention(&[**token], "heading")
                && !WORDS.matches("headings", &statement.head.words)
                && (token.class != Class::Symbol || !statement.head.unit.is_empty())
        };
        let head: Vec<_> = head.iter().filter(is_case).copied().collect();
        let mut section = Some(
            self.parts(&self.text(&statement.section))
                .readings
                .first()
                .map(|reading| [&reading.own[..], &reading.aside].concat())
                .unwrap_or_default(),
        )
        .filter(|words| words.len() <= LONGEST_SECTION)
        .unwrap_or_default();
        // "Design" in a firm's name, or over "Operating pressure", qualifies nothing.
        if section.iter().any(|token| token.class == Class::Strange)
            || mention(&self.words(&statement.label), "operating")
        {
            section.retain(|token| token.class != Class::Qualifier);
        }
        // With one value, a head that means nothing known is only the name of the column.
        let (added, more) = if statement.is_among_several { (&head[..], &[][..]) } else { (&[][..], &head[..]) };
        let aside = [&self.words(&statement.group), more].concat();
        let around = Surroundings { added, aside: &aside, section: &section, has_unit };
        self.senses(&self.vocabulary.sheet, &self.text(&statement.label), around)
    }

    /// The unit that a value would have as this field: beside it, in its label, or over its column.
    fn unit_for(&self, statement: &Statement, sense: &Sense) -> String {
        let field: &Field = sense.term.field;
        if !field.quantity().is_numeric() {
            return String::new();
        }
        let is_symbol = |text: &str| {
            text.replace('.', "").chars().count() < 3
                && text.starts_with(|c: char| c.is_uppercase() || c.is_alphabetic() && !statement.has_unit_after)
        };
        let beside = statement.units.iter().find(|unit| self.suits(field, unit));
        let beside = beside
            .or(statement.units.first().filter(|unit| !is_symbol(unit) || needs_unit(field) && sense.unit.is_empty()));
        let section = self.text(&statement.section);
        let in_section = self
            .parts(&section)
            .readings
            .iter()
            .map(|reading| &*reading.unit)
            .find(|unit| !unit.is_empty() && needs_unit(field) && self.suits(field, unit));
        let over = Some(&*statement.head.unit).filter(|unit| !unit.is_empty()).or(in_section).unwrap_or_default();
        let over_as_typed = over;
        // A column of gauge pressures holds differences too.
        let over = [over, over.strip_suffix(['g', 'G', 'a', 'A']).unwrap_or(over)]
            .into_iter()
            .find(|unit| !unit.is_empty() && self.reader.unit(field, unit).is_ok());
        let over = over.or(Some(over_as_typed).filter(|_| needs_unit(field)));
        // Grams a mole, kilograms a kilomole and pounds a pound-mole are one number.
        let is_molar = field.quantity() == Quantity::MolarMass && !sense.is_own;
        let over = over.filter(|unit| !unit.is_empty()).or(is_molar.then_some("kg/kmol"));
        let taught = self.taught_unit(statement);
        let own = beside
            .map(String::as_str)
            .or(Some(&*sense.unit).filter(|unit| !unit.is_empty()))
            .or(over)
            .unwrap_or_default();
        match taught.filter(|_| own.is_empty() || self.reader.unit(field, own).is_err()) {
            Some(taught) => taught.into(),
            None => self.levelled(field, own, &statement.label).unwrap_or_else(|| own.into()),
        }
    }

    /// A value's label with the words that set it apart from others like it.
    pub(super) fn full_label(&self, statement: &Statement) -> String {
        let head =
            Some(&*statement.head.words).filter(|head| statement.is_among_several && !WORDS.matches("headings", head));
        let parts = [&*statement.group, &statement.label, head.unwrap_or_default()].map(trimmed);
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
    }

    fn check_spelling_of_kind(&mut self, statement: &Statement) {
        self.mark(statement.value.place, Use::Input("", "calculation"));
        if let Some((nearest, _)) = self
            .own_field(&statement.label)
            .is_none()
            .then(|| self.known.labels.fields.slip(&statement.label))
            .flatten()
        {
            self.error(statement.label_place, "misspelt", &[("label", &statement.label), ("nearest", nearest)]);
        }
    }

    /// Reserves a label that was read in spite of words that it has to spare.
    pub(super) fn doubt_reading(&mut self, label: &str, place: Place, term: &'static Term, others: &[Sense]) {
        self.doubt(place, "read_as", &[("label", label), ("nearest", &self.name_of(term))]);
        self.ask(label, place, [term].into_iter().chain(others.iter().map(|sense| sense.term)));
    }
}
