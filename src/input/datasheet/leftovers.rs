//! What is left when the inputs are taken: it is printed as other data, or reserved if it could have been an input.

use std::rc::Rc;

use indexmap::IndexMap;

use super::{
    Datasheet, Draft, Given, Role, Said, SpareTable, Subject, Use,
    lexicon::Class,
    recognise::Fit,
    shapes::{is_currency, is_free_text, is_multiplier, needs_unit},
    vocabulary::{LOOSE, QUALIFIED, TableWords, Term},
};
use crate::{
    input::{Field, Kind, Place, Presence, TEXTS, grid::Content},
    language::fold,
    units::Quantity,
};

/// The standard atmosphere is 2 % thinner this many metres up.
const HIGH_SITE: f64 = 170.0;
/// How many candidates a message names.
const MOST_NAMED: usize = 12;

/// The unused columns under each header, by its position.
#[derive(Default)]
pub(super) struct SpareColumns(IndexMap<usize, SpareBlock>);

/// A column's label and the cell of its header.
type Heading = (Rc<str>, Option<Place>);

#[derive(Default)]
struct SpareBlock {
    /// Each text with the position of its row.
    columns: IndexMap<Heading, Vec<(usize, String)>>,
    /// Of the rows, and the header of the column that has them.
    names: Vec<String>,
    title: Rc<str>,
}

impl<'g> Draft<'g> {
    /// What any kind of sheet may say: its tag and service, the project's title block, and the site's atmosphere.
    pub(super) fn take_common(&mut self) {
        let name = fold(&self.page.grid.name);
        // A sheet that is named with a code has its tag already.
        let is_in_words = self.page.grid.name.contains(char::is_lowercase) && !name.contains(char::is_numeric);
        let is_code = self.fields.get("equipment").is_some_and(|given| {
            given.text().contains(char::is_numeric) && given.text().len() < 30 && !given.cell.is_ordinal()
        });
        let is_unnamed =
            is_code && (is_in_words || matches!(name.trim_end_matches(|c: char| c.is_ascii_digit()), "hoja" | "sheet"));
        for (from, to, is_wanted) in [("equipment", "tag", is_unnamed), ("duty_title", "description", true)] {
            let Some(given) = self.fields.take(from) else { continue };
            let is_free =
                is_wanted && !self.fields.has(to) && self.page.start.is_none_or(|start| start.row < given.place().row);
            self.fields.values.push(if is_free { self.recast(given, "", to) } else { given.set_aside() });
        }
        let is_high = self.number(&self.fields, "altitude").is_some_and(|metres| metres > HIGH_SITE);
        if let Some(altitude) = self.fields.take("altitude") {
            if is_high && !self.fields.has("atmospheric_pressure") && self.page.reader.lacks_atmosphere {
                self.page.doubt(altitude.place(), "high_site", &[("found", &altitude.said().text)]);
            }
            self.spare.push(altitude.set_aside());
        }
        for given in self.fields.values.iter_mut().filter(|given| given.role == Role::Extra) {
            let Some(key) =
                given.key().strip_prefix("project_").or(Some(given.key()).filter(|key| *key == "atmospheric_pressure"))
            else {
                continue;
            };
            self.page.sheet.of_project.push((
                key,
                given.cell.clone().into_owned(),
                given.unit.clone(),
                given.label.clone(),
            ));
            let is_atmosphere = key == "atmospheric_pressure";
            let reason =
                self.page.reader.datum(self.page.form, given.term.field, &given.cell.content, &given.unit).err();
            if let Some(reason) = reason.filter(|_| is_atmosphere) {
                self.page.doubt(given.place(), "unreadable", &[("label", &given.label), ("reason", &reason)]);
            }
            given.role = if is_atmosphere { Role::Result } else { Role::Other };
        }
    }

    fn is_empty(&self, field: &Field) -> bool {
        let is_way = |other: &Field| {
            other.stands_for(field)
                || field.stands_for(other)
                || (other.presence == field.presence && matches!(field.presence, Presence::Instead(_)))
        };
        !self.page.form.fields().any(|other| is_way(other) && self.fields.has(other.key))
    }

    /// Refuses each unknown label that is a letter or two from that of an empty field.
    pub(super) fn report_slips(&mut self) {
        let (page, mut slips) = (&self.page, Vec::new());
        for (at, given) in self.spare.iter().enumerate().filter(|(_, given)| given.role == Role::Unknown) {
            let is_meant = |(_, field): &(&str, &'static Field)| {
                self.is_empty(field) && page.fit(field, &given.cell, &given.unit) != Fit::No
            };
            slips.extend(
                page.known
                    .labels
                    .fields
                    .slip(&given.label)
                    .filter(|slip| is_meant(slip) && page.has_strange_word(&given.label))
                    .map(|slip| (at, slip)),
            );
        }
        for (at, (nearest, field)) in slips.into_iter().rev() {
            let given = self.spare.remove(at);
            self.page.excused.push(field.key);
            self.page.mark(given.place(), Use::Reserved);
            self.page.error(
                given.label_place.unwrap_or(given.place()),
                "misspelt",
                &[("label", &given.label), ("nearest", nearest)],
            );
            self.page.ask(&given.label, given.place(), self.page.vocabulary.sheet.term("", field.key).into_iter());
        }
    }

    /// Whether a field that others are not required beside is filled; if it is a link, with a sheet's tag.
    fn frees(&self, key: &str) -> bool {
        let is_link = self.page.form.own_fields().any(|field| field.key == key && field.link.is_some());
        self.has_table(key) || self.fields.has(key) && (!is_link || self.page.reader.knows_tag(&self.fields.text(key)))
    }

    /// Whether a table has rows, settled or not.
    pub(super) fn has_table(&self, key: &str) -> bool {
        self.tables.get(key).is_some_and(|rows| !rows.is_empty())
            || self.page.sheet.tables.get(key).is_some_and(|rows| !rows.is_empty())
    }

    /// Fills each required field that is still empty from the one spare value that can be it.
    pub(super) fn fill_required(&mut self) {
        for field in self.page.form.own_fields().filter(|field| field.presence == Presence::Required) {
            if !self.is_empty(field)
                || field.unless.iter().any(|key| self.frees(key))
                || self.page.excused.contains(&field.key)
            {
                continue;
            }
            let mut missing = self.open_terms();
            missing.retain(|term| term.table.is_empty() && term.field.presence == Presence::Required);
            let mut offers = Vec::new();
            for (at, given) in
                self.spare.iter().enumerate().filter(|(_, given)| !given.label.is_empty() && given.subject.is_none())
            {
                let by_words = given
                    .senses
                    .iter()
                    .filter(|sense| given.role == Role::Unknown || sense.cost < LOOSE)
                    .find(|sense| sense.term.table.is_empty() && sense.term.field.stands_for(field));
                let by_unit = || {
                    let mut takers = missing.iter().filter(|term| self.could_be(given, term));
                    takers.next().filter(|term| term.field.key == field.key && takers.next().is_none()).copied()
                };
                match by_words {
                    Some(sense) => offers.push((sense.cost, at, sense.term, sense.unit.clone())),
                    None => offers.extend(by_unit().map(|term| (9 * LOOSE, at, term, given.unit.clone()))),
                }
            }
            offers.sort_by_key(|(cost, ..)| *cost);
            let is_only = offers.get(1).is_none_or(|(next, ..)| *next / QUALIFIED > offers[0].0 / QUALIFIED);
            let Some((cost, at, term, unit)) = offers.into_iter().next().filter(|_| is_only) else { continue };
            let given = self.spare.remove(at);
            if cost >= LOOSE || given.role == Role::Unknown {
                self.page.doubt_reading(&given.label, given.place(), term, &given.senses);
            }
            self.fields.values.push(Given { term, role: Role::Input, unit, ..given });
        }
        self.choose_by_value();
        self.link_to_only_sheet();
    }

    /// Whether an unknown value has a term's unit, and no word that names another measure.
    fn could_be(&self, given: &Given, term: &Term) -> bool {
        let is_told = given.cell.is_figure() && needs_unit(term.field) || term.field.quantity().is_date();
        given.role == Role::Unknown
            && is_told
            && self.page.fit(term.field, &given.cell, &given.unit) == Fit::Yes
            && term.may_be_called(&self.page.words(&given.label))
    }

    /// An empty choice is filled by the one spare text that names an option of it, such as "Torispherical".
    fn choose_by_value(&mut self) {
        for field in self.page.form.own_fields().filter(|field| !self.fields.has(field.key)).collect::<Vec<_>>() {
            let (Kind::Choice(options), Some(term)) = (field.kind, self.page.vocabulary.sheet.term("", field.key))
            else {
                continue;
            };
            let is_option = |given: &Given| {
                given.role >= Role::Other
                    && !given.label.is_empty()
                    && self.page.words(given.cell.words()).len() < 3
                    && self.page.choice(options, given.cell.words()).is_some_and(|option| {
                        self.page.form.texts.spellings(option).iter().any(|label| {
                            self.page.words(label).iter().all(|word| self.page.words(given.cell.words()).contains(word))
                        })
                    })
            };
            let mut named = (0..self.spare.len()).filter(|at| is_option(&self.spare[*at]));
            let Some(at) = named.next().filter(|_| named.next().is_none() && self.page.form.key != "project") else {
                continue;
            };
            let is_default = matches!(field.presence, Presence::Default(option) if self.page.choice(options, self.spare[at].cell.words()) == Some(option));
            if is_default {
                self.spare[at].role = Role::Other;
                continue;
            }
            let given = self.spare.remove(at);
            self.page.doubt_reading(&given.label, given.place(), term, &[]);
            self.fields.values.push(Given { term, role: Role::Input, ..given });
        }
    }

    /// A name that is no sheet's tag is only a description, where the sheet has the data itself.
    fn link_to_only_sheet(&mut self) {
        let form = self.page.form;
        for field in form.own_fields() {
            let (Some(kind), typed) = (field.link, self.fields.text(field.key)) else { continue };
            let mut dependents = form.own_fields().filter(|other| other.unless.contains(&field.key)).peekable();
            let is_spare = dependents.peek().is_some() && dependents.all(|other| !self.is_empty(other));
            let tags: Vec<_> =
                self.page.reader.tags.iter().filter(|(known, _)| *known == kind).map(|(_, tag)| tag.clone()).collect();
            match &tags[..] {
                _ if self.page.reader.knows_tag(&typed) => {}
                _ if is_spare => self.fields.set_aside(field.key),
                [only]
                    if field.presence == Presence::Required
                        && (typed.is_empty()
                            || !self.fields.get(field.key).is_some_and(|given| given.is_own)
                            || fold(&typed) == fold(only)) =>
                {
                    if !typed.is_empty() && fold(&typed) != fold(only) {
                        self.page.doubt(
                            self.fields.get(field.key).map_or(self.fields.place, Given::place),
                            "only_sheet",
                            &[("found", &typed), ("name", only)],
                        );
                    }
                    self.fields.set_aside(field.key);
                    self.fields.values.push(self.assumed(self.fields.place, "", field.key, "").retyped(only));
                }
                _ => {}
            }
        }
    }

    /// The inputs that no cell has given.
    pub(super) fn open_terms(&self) -> Vec<&'static Term> {
        let is_open = |term: &&Term| match term.table {
            "" => term.role == Role::Input && self.is_empty(term.field),
            table => {
                term.role == Role::Input
                    && self.tables.get(table).is_none_or(|rows| !rows.iter().any(|row| row.has(term.field.key)))
            }
        };
        self.page.vocabulary.sheet.terms.iter().filter(is_open).collect()
    }

    /// Refuses the words that stand under the name of a missing figure. False if there are none.
    pub(super) fn refuse_words_for(&mut self, field: &Field) -> bool {
        let refusal = |given: &Given| {
            let named = self.page.plain_sense(&given.label)?.term;
            (named.table.is_empty() && named.field.stands_for(field) && named.field.quantity().is_numeric())
                .then_some(())?;
            let reason = self.page.reader.datum(self.page.form, named.field, &given.cell.content, &given.unit).err()?;
            Some((given.place(), format!("{}: {reason}", given.label)))
        };
        let mut worded = self.spare.iter().filter(|given| given.role == Role::Unknown && !given.cell.is_figure());
        worded.find_map(refusal).map(|(place, message)| self.page.refuse(place, &message)).is_some()
    }

    /// Where a missing field may be: every unknown value whose unit suits it.
    pub(super) fn suggest_for(&self, field: &'static Field) -> String {
        let ways: Vec<_> =
            self.page.form.fields().filter(|other| other.stands_for(field) && other.quantity().is_numeric()).collect();
        let fits = |given: &&Given| {
            given.cell.is_figure() && ways.iter().any(|way| self.page.fit(way, &given.cell, &given.unit) == Fit::Yes)
        };
        let term = self.page.vocabulary.sheet.term("", field.key);
        let is_told = |given: &&Given| {
            let words = self.page.words(&given.label);
            needs_unit(field) || term.is_some_and(|term| words.iter().any(|token| term.is_named_with(token)))
        };
        let unknown = self.spare.iter().filter(|given| given.role == Role::Unknown).filter(fits).filter(is_told);
        let names: Vec<_> = unknown
            .map(|given| {
                self.page.reader.say(
                    "cell_labelled",
                    &[
                        ("cell", &given.place().to_string()),
                        ("label", &if given.label.is_empty() { given.text() } else { given.label.to_string() }),
                    ],
                )
            })
            .collect();
        if names.is_empty() {
            String::new()
        } else {
            format!(" {}", self.page.reader.say("may_be_at", &[("options", &self.listed(names))]))
        }
    }

    fn listed(&self, mut names: Vec<String>) -> String {
        if names.len() > MOST_NAMED {
            names.truncate(MOST_NAMED);
            names.push("…".into());
        }
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { names.join(", ") + TEXTS.get(self.page.reader.language, "either") + &last }
    }

    /// The sentence that names every input that a value could be; empty if there is none.
    fn candidates(&self, terms: &[&'static Term]) -> String {
        let names: Vec<_> =
            terms.iter().map(|term| self.page.reader.say("quoted", &[("name", &self.page.name_of(term))])).collect();
        if names.is_empty() {
            String::new()
        } else {
            format!(" {}", self.page.reader.say("could_be", &[("options", &self.listed(names))]))
        }
    }

    pub(super) fn settle_spare(&mut self, given: Given<'g>, open: &[&'static Term]) {
        // A bare number under the name of a result that has a unit is likely to be something else.
        let is_bare = given.role == Role::Result
            && given.subject.is_none()
            && !given.cell.look.is_struck
            && given.cell.is_figure()
            && given.unit.is_empty()
            && given.cell.own_unit().is_empty()
            && needs_unit(given.term.field);
        let given = match given.role {
            _ if is_bare => Some(Given { role: Role::Unknown, ..given }),
            Role::Result => self.claim(given, Subject::Sheet),
            _ => Some(given),
        };
        let Some(given) = given else { return };
        let (place, said) = (given.place(), given.said());
        let is_figure = given.cell.is_figure();
        let fit = |term: &Term| self.page.fit(term.field, &given.cell, &given.unit);
        let could_take = |term: &&'static Term| {
            !is_free_text(term.field) && term.field.quantity().is_numeric() == is_figure && fit(term) == Fit::Yes
        };
        let is_date = matches!(given.cell.content, Content::Date(_));
        let named = self.page.plain_sense(given.own_label()).filter(|_| given.role == Role::Unknown);
        let mut terms: Vec<_> = given
            .senses
            .iter()
            .chain(named.iter().filter(|_| given.senses.is_empty()))
            .map(|sense| sense.term)
            .filter(|term| open.iter().any(|other| std::ptr::eq(*other, *term)))
            .collect();
        if given.role == Role::Unknown && terms.is_empty() && self.page.sheet.doubts.len() < 100 {
            // Any pure number is in the range of some field, so only its words can tell which.
            let (words, unit) = (self.page.words(&given.label), given.unit.to_string() + &given.cell.own_unit());
            let is_told = |term: &&Term| {
                !is_figure
                    || needs_unit(term.field)
                    || unit == "%" && term.field.quantity() != Quantity::Count
                    || words.iter().any(|token| token.class != Class::Symbol && term.is_named_with(token))
            };
            terms.extend(open.iter().copied().filter(could_take).filter(is_told));
        }
        terms.splice(..0, self.other_case(&given).filter(|term| !terms.iter().any(|one| std::ptr::eq(*one, *term))));
        let is_in_title_block = self.page.start.is_some_and(|start| place.row <= start.row)
            && given.unit.is_empty()
            && given.cell.own_unit().is_empty();
        let has_known_unit =
            [&*given.unit, &given.cell.own_unit()].iter().any(|unit| !unit.is_empty() && self.page.is_any_unit(unit));
        let is_suspect = match given.role {
            Role::Unknown if is_in_title_block && given.senses.is_empty() => false,
            Role::Unknown if is_date && !given.label.is_empty() && self.takes_dates() => true,
            Role::Unknown if given.label.is_empty() && (is_multiplier(&said.text) || is_currency(&said.text)) => true,
            Role::Unknown if given.label.is_empty() => given.cell.is_value() && !is_date || !terms.is_empty(),
            Role::Unknown => !terms.is_empty() || (is_figure && !has_known_unit && self.page.is_measure(&given.cell)),
            role => role == Role::Extra || role == Role::Input,
        };
        if is_suspect {
            let key = if given.label.is_empty() { "unread" } else { "unread_label" };
            let candidates = self.candidates(&terms);
            self.page.doubt_with(place, "unread", |page| {
                page.reader.say(key, &[("found", &said.text), ("label", &said.label)]) + &candidates
            });
            self.page.ask(
                &if given.label.is_empty() { place.to_string() } else { given.label.to_string() },
                place,
                terms.into_iter(),
            );
        }
        let is_reserved =
            is_suspect || ["greater_case", "above_design"].iter().any(|key| self.page.has_doubted(key, place));
        self.page.mark(place, if is_reserved { Use::Reserved } else { Use::Other });
        if !given.is_assumed && (!is_suspect || !given.label.is_empty()) {
            self.page.sheet.other_data.push(said);
        }
    }

    /// Whether the calculation depends on dates, so that one left over may matter.
    fn takes_dates(&self) -> bool {
        self.page.form.own_fields().any(|field| field.quantity().is_date() && field.presence == Presence::Required)
    }

    /// Keeps the unused cells of a row for printing, and reserves each column that could have been read.
    pub(super) fn add_spare_row(
        &mut self,
        spare: &mut SpareColumns,
        block: usize,
        name: Option<(Rc<str>, String)>,
        cells: Vec<Given>,
    ) {
        if cells.is_empty() {
            return;
        }
        let SpareBlock { columns, names, title } = spare.0.entry(block).or_default();
        let (label, name) = name.unwrap_or_default();
        names.push(name);
        *title = if title.is_empty() { label } else { title.clone() };
        for given in cells.into_iter().filter(|given| !given.is_assumed) {
            let label = if given.label.contains(&*given.unit) {
                given.label.clone()
            } else {
                format!("{} ({})", given.label, given.unit).into()
            };
            let column = columns.entry((label, given.header)).or_default();
            let is_running =
                given.typed_number() == Some(column.len() as f64 + 1.0) && given.cell.own_unit().is_empty();
            if given.role <= Role::Extra
                || (given.role == Role::Unknown
                    && (!is_running
                        || !given.label.is_empty() && given.place().column != self.blocks[block].place.column))
            {
                self.doubt_column(block, &given);
            }
            self.page.mark(given.place(), Use::Other);
            column.push((names.len() - 1, given.text()));
        }
    }

    fn doubt_column(&mut self, block: usize, given: &Given) {
        let (block, place) = (&self.blocks[block], given.header.unwrap_or(given.place()));
        if self.page.has_doubted("unread_column", place) {
            return;
        }
        let is_absent =
            |term: &&Term| term.role == Role::Input && block.columns.iter().all(|(key, _)| *key != term.field.key);
        let label = self.page.text(&given.label);
        let unit = self.page.parts(&label).measure().filter(|_| given.unit.is_empty()).unwrap_or(&given.unit);
        let could_take = |term: &&Term| match is_free_text(term.field) {
            true => term.field.key == block.table.watched,
            false if !term.may_be_called(&self.page.words(&given.label)) => false,
            false => {
                term.field.quantity().is_numeric() == given.cell.is_figure()
                    && self.page.fit(term.field, &given.cell, unit) == Fit::Yes
            }
        };
        let terms: Vec<_> = block.table.scope.terms.iter().filter(is_absent).filter(could_take).collect();
        let is_date = matches!(given.cell.content, Content::Date(_)) && self.takes_dates();
        if given.cell.is_figure() && self.page.is_measure(&given.cell)
            || is_date
            || !terms.is_empty()
            || given.role <= Role::Extra
        {
            let candidates = self.candidates(&terms);
            self.page.doubt_with(place, "unread_column", |page| {
                page.reader.say("unread_column", &[("label", &given.label)]) + &candidates
            });
            self.page.ask(&given.label, place, terms.into_iter());
        }
    }

    /// A missing table is one error, at the unknown table that is most like it.
    pub(super) fn report_missing_table(&mut self, table: &'static TableWords) {
        let (page, key) = (&mut self.page, table.form.key);
        if !table.form.required || page.excused.contains(&key) {
            return;
        }
        let is_like = |unknown: &super::page::UnknownTable| {
            unknown.lacks.is_some_and(|term| page.siblings(table).any(|other| other.form.key == term.table))
        };
        let at = page.unknown_tables.iter().position(is_like).or((!page.unknown_tables.is_empty()).then_some(0));
        let label = page.label(key);
        match at.map(|at| page.unknown_tables.remove(at)) {
            Some(unknown) => {
                let needed: Vec<_> = table
                    .needs
                    .iter()
                    .filter_map(|keys| table.scope.term(key, &keys[0]))
                    .map(|term| page.label(term.field.key))
                    .collect();
                page.error(
                    unknown.place,
                    "unknown_for_missing",
                    &[("table", label), ("found", &unknown.header), ("columns", &needed.join("; "))],
                );
            }
            None => page.reader.error(
                &page.grid.name,
                page.sheet.fields.place,
                &page.reader.say("missing_table", &[("label", label)]),
            ),
        }
    }

    /// Reserves every cell that nothing has answered for.
    pub(super) fn finish(mut self, spare: SpareColumns) -> Datasheet {
        for (block, SpareBlock { mut columns, names, title }) in spare.0 {
            // A column that only counts the rows says nothing.
            columns.retain(|_, cells| {
                cells.len() < 2 || cells.iter().zip(1..).any(|((_, text), number)| *text != number.to_string())
            });
            let mut rows: Vec<Vec<String>> =
                names.into_iter().map(|name| [vec![name], vec![String::new(); columns.len()]].concat()).collect();
            for (column, cells) in (1..).zip(columns.values_mut()) {
                cells.drain(..).for_each(|(row, text)| rows[row][column] = text);
            }
            let mut header: Vec<_> =
                [title.to_string()].into_iter().chain(columns.keys().map(|(label, _)| label.to_string())).collect();
            if rows.iter().all(|row| row[0].is_empty()) {
                rows.iter_mut().chain([&mut header]).for_each(|row| drop(row.remove(0)));
            }
            let (caption, place) = (self.blocks[block].caption.clone(), self.blocks[block].place);
            self.page.sheet.spare_tables.extend((!columns.is_empty()).then_some(SpareTable {
                caption,
                header,
                rows,
                place,
            }));
        }
        let mut page = self.page;
        for unknown in std::mem::take(&mut page.unknown_tables) {
            let lack = unknown
                .lacks
                .map(|term| page.reader.say("would_need", &[("name", &page.name_of(term))]))
                .unwrap_or_default();
            page.doubt_with(unknown.place, "unread_table", |page| {
                format!("{} {lack}", page.reader.say("unread_table", &[("found", &unknown.header)])).trim_end().into()
            });
        }
        let left: Vec<_> = page
            .sheet
            .ledger
            .cells(page.grid)
            .filter(|(_, known)| matches!(known, Use::Free | Use::Held))
            .map(|(cell, _)| cell)
            .collect();
        for cell in left {
            page.mark(cell.place, Use::Reserved);
            page.doubt(cell.place, "unread", &[("found", &cell.shown())]);
        }
        if page.grid.is_hidden {
            page.doubt(page.sheet.fields.place, "hidden_sheet", &[]);
        }
        page.sheet.other_data.sort_by_key(|said: &Said| said.place);
        page.into_sheet()
    }
}
