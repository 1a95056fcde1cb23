//! A sheet whose cells have their meanings and are still as they were typed, for its kind to rearrange.
//!
//! A value is accounted for only when it is settled, so one that a kind drops by mistake becomes a reservation.

use std::{borrow::Cow, rc::Rc};

use indexmap::IndexMap;

use super::{
    Role, Said, Subject, Use,
    known::Sense,
    label, lexicon,
    page::Page,
    vocabulary::{TableWords, Term},
};
use crate::{
    input::{
        Datum, Kind, Place,
        grid::{Cell, Content, without_noise},
        values::number,
    },
    language::{fill, fold},
    units::{Quantity, STANDARD_ATMOSPHERE, Unit},
};

/// A cell and what it means.
#[derive(Clone)]
pub struct Given<'g> {
    pub(super) term: &'static Term,
    pub role: Role,
    pub cell: Cow<'g, Cell>,
    /// From its label, its header or the next cell.
    pub unit: Rc<str>,
    /// The engineer's own.
    pub label: Rc<str>,
    pub(super) label_place: Option<Place>,
    /// The heads and the title over it, if it is not in a table.
    pub(super) section: Rc<str>,
    pub(super) note: String,
    /// Whether its label is ours or a map's, so that a value that cannot be read is an error.
    pub(super) is_own: bool,
    /// Whether no cell holds it.
    pub(super) is_assumed: bool,
    /// The header that gives its unit.
    pub(super) header: Option<Place>,
    /// What it should equal, if it is a result that its row or its sheet does not simply hold.
    pub(super) subject: Option<Subject>,
    /// What else it may mean.
    pub(super) senses: Vec<Sense>,
}

impl<'g> Given<'g> {
    pub(super) fn new(term: &'static Term, cell: Cow<'g, Cell>, unit: Rc<str>, label: Rc<str>) -> Self {
        let (note, senses) = Default::default();
        Self {
            term,
            role: term.role,
            cell,
            unit,
            label,
            label_place: None,
            section: Rc::default(),
            note,
            is_own: false,
            is_assumed: false,
            header: None,
            subject: None,
            senses,
        }
    }

    pub fn key(&self) -> &'static str {
        self.term.field.key
    }

    pub fn place(&self) -> Place {
        self.cell.place
    }

    pub fn text(&self) -> String {
        self.cell.shown()
    }

    /// The same place, holding this text instead.
    pub fn retyped(&self, text: &str) -> Self {
        let cell = Cell { look: self.cell.look.clone(), ..Cell::new(self.place(), Content::Text(text.into())) };
        Self { cell: Cow::Owned(cell.without_format()), ..self.clone() }
    }

    /// Printed as given, and not used.
    pub fn set_aside(self) -> Self {
        Self { role: Role::Other, ..self }
    }

    /// To be compared with any one of these SI values.
    pub fn compared_with(self, figures: Vec<f64>) -> Self {
        Self { role: Role::Result, subject: Some(Subject::Figures(figures)), ..self }
    }

    /// To be compared with our figure of its key.
    pub fn compared(self) -> Self {
        Self { role: Role::Result, ..self }
    }

    /// Reserved as not read.
    pub fn left_unread(self) -> Self {
        Self { role: Role::Extra, ..self }
    }

    pub fn in_unit(self, unit: &str) -> Self {
        Self { unit: unit.into(), ..self }
    }

    /// With the name of its row before its label.
    pub fn labelled(self, name: &str) -> Self {
        if self.label.starts_with(name) {
            self
        } else {
            Self { label: format!("{name} · {}", self.label).into(), ..self }
        }
    }

    /// Its label, without the head of its column.
    pub fn own_label(&self) -> &str {
        self.label
            .split(" · ")
            .max_by_key(|part| (self.label.starts_with(part) && part.contains(char::is_alphabetic), part.len()))
            .unwrap_or_default()
    }

    /// Whether one label has both.
    pub fn shares_label_with(&self, other: &Self) -> bool {
        self.label_place.is_some() && self.label_place == other.label_place
    }

    /// The cell that heads its column, if it is in a table.
    pub fn header(&self) -> Option<Place> {
        self.header
    }

    /// The percentage that its label holds, as in "VAT 16 %".
    pub fn rate_in_label(&self) -> Option<Self> {
        label::rate_in(&self.label).map(|rate| Self { unit: Rc::default(), ..self.retyped(rate) })
    }

    /// Whether it is an input or an extra.
    pub fn is_read(&self) -> bool {
        matches!(self.role, Role::Input | Role::Extra)
    }

    /// Its number as typed, taking a lone mark for a decimal one.
    pub(super) fn typed_number(&self) -> Option<f64> {
        match &self.cell.content {
            Content::Number(number) | Content::Percent(number) | Content::Labelled(number, _) => Some(*number),
            Content::Text(text) => {
                Some(number::parse(text).filter(|figure| !figure.has_word_before())?.amount.as_decimal())
            }
            _ => None,
        }
    }

    pub(super) fn said(&self) -> Said {
        let (mut text, has_unit) = (self.text(), !self.cell.own_unit().is_empty());
        let is_in_label = self.label.contains(&*self.unit) && self.unit.len() > 1;
        let unit = if has_unit || is_in_label || !self.cell.is_figure() { "" } else { &self.unit };
        for more in [unit, &self.note].into_iter().filter(|more| !more.is_empty()) {
            text = format!("{text} {more}");
        }
        Said { label: self.label.clone(), text, place: self.place() }
    }
}

impl Cell {
    fn without_format(self) -> Self {
        let mut plain = Self::new(self.place, self.content);
        (plain.look.is_bold, plain.look.is_hidden, plain.look.indent) =
            (self.look.is_bold, self.look.is_hidden, self.look.indent);
        plain
    }
}

/// The fields of a sheet, or a row of one of its tables.
#[derive(Clone, Default)]
pub struct Row<'g> {
    pub place: Place,
    pub values: Vec<Given<'g>>,
    /// The caption of its table, or the heading that it stands under.
    pub heading: Rc<str>,
    pub(super) serial: u32,
    /// The position of the header that it was typed under, if it was.
    pub(super) block: Option<usize>,
}

impl<'g> Row<'g> {
    /// The input or the extra of this key.
    pub fn get(&self, key: &str) -> Option<&Given<'g>> {
        self.values.iter().find(|given| given.is_read() && given.key() == key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// Whether it has this column under our own header.
    pub fn has_own(&self, key: &str) -> bool {
        self.get(key).is_some_and(|given| given.is_own && !given.is_assumed)
    }

    pub fn take(&mut self, key: &str) -> Option<Given<'g>> {
        let at = self.values.iter().position(|given| given.is_read() && given.key() == key)?;
        Some(self.values.remove(at))
    }

    /// Empty if it has none.
    pub fn text(&self, key: &str) -> String {
        self.get(key).map(Given::text).unwrap_or_default()
    }

    /// Keeps a value only to be printed.
    pub fn set_aside(&mut self, key: &str) {
        let given = self.take(key);
        self.values.extend(given.map(Given::set_aside));
    }

    /// A row in the same place, with these values.
    pub fn with_only(&self, values: Vec<Given<'g>>) -> Self {
        Self { place: self.place, values, heading: self.heading.clone(), serial: self.serial, block: self.block }
    }

    /// A row of values that were not typed in a table.
    pub fn of(values: Vec<Given<'g>>) -> Self {
        Self { place: values.first().map(Given::place).unwrap_or_default(), values, ..Self::default() }
    }
}

/// A header as it was typed.
pub(super) struct Block {
    pub table: &'static TableWords,
    pub place: Place,
    pub caption: String,
    /// The key and the position of each column that is read.
    pub columns: Vec<(&'static str, u32)>,
}

/// A sheet, between knowing what its cells mean and reading their values.
pub struct Draft<'g> {
    pub(super) page: Page<'g>,
    pub fields: Row<'g>,
    pub tables: IndexMap<&'static str, Vec<Row<'g>>>,
    /// Columns that were given as fields, by their tables. They make rows, or fill the empty cells of those there are.
    pub loose: IndexMap<&'static str, Vec<Row<'g>>>,
    /// The labelled values that are no inputs, in the order of the sheet.
    pub spare: Vec<Given<'g>>,
    /// Rows of tables that are only printed or compared.
    pub idle: Vec<Row<'g>>,
    pub(super) blocks: Vec<Block>,
    /// The serial number of the last row.
    pub(super) serial: u32,
}

impl<'g> Draft<'g> {
    pub(super) fn new(page: Page<'g>) -> Self {
        let (tables, loose, spare, idle, blocks) = Default::default();
        let fields = Row { place: page.sheet.fields.place, ..Row::default() };
        Self { page, fields, tables, loose, spare, idle, blocks, serial: 0 }
    }

    /// Takes a table's rows out, to be put back once rearranged.
    pub fn take_table(&mut self, key: &str) -> Vec<Row<'g>> {
        self.tables.shift_remove(key).unwrap_or_default()
    }

    /// Takes out the columns of a table that were given as fields.
    pub fn take_loose(&mut self, key: &str) -> Row<'g> {
        Row::of(self.loose.shift_remove(key).into_iter().flatten().flat_map(|row| row.values).collect())
    }

    fn term(&self, table: &str, key: &str) -> &'static Term {
        let vocabulary = self.page.vocabulary;
        let scope = vocabulary.table(table).map_or(&vocabulary.sheet, |words| &words.scope);
        let term = scope.term(table, key);
        debug_assert!(term.is_some(), "no term `{table}.{key}`");
        term.unwrap_or(vocabulary.sheet.other())
    }

    /// A value under another key. `table` is empty for a field of the sheet.
    pub fn recast(&self, given: Given<'g>, table: &str, key: &str) -> Given<'g> {
        let term = self.term(table, key);
        Given { term, role: term.role, ..given }
    }

    /// Gives a field another key.
    pub fn rename_field(&mut self, from: &str, to: &str) {
        let given = self.fields.take(from).map(|given| self.recast(given, "", to));
        self.fields.values.extend(given);
    }

    /// Gives a row that was not typed in a table a serial number, so that its results can be compared.
    pub fn numbered(&mut self, row: Row<'g>) -> Row<'g> {
        self.serial += u32::from(row.serial == 0);
        Row { serial: if row.serial == 0 { self.serial } else { row.serial }, ..row }
    }

    /// A value to be compared with how far some rows reach: from the least of one column to the greatest of another.
    pub fn spanning<'r>(
        &self,
        given: Given<'g>,
        rows: impl Iterator<Item = &'r Row<'r>>,
        columns: [&'static str; 2],
    ) -> Given<'g> {
        Given { subject: Some(Subject::Span(rows.map(|row| row.serial).collect(), columns)), ..given.compared() }
    }

    /// Fills a field from an extra, times any other fields and a constant. If it is filled, the extra is compared.
    pub fn product<const N: usize>(&mut self, key: &str, factors: [&str; N], constant: f64, how: &str) {
        let mut fields = std::mem::take(&mut self.fields);
        self.product_in("", &mut fields, key, factors, constant, how);
        self.fields = fields;
    }

    /// The same in a row of a table.
    pub fn product_in<const N: usize>(
        &mut self,
        table: &str,
        row: &mut Row<'g>,
        key: &str,
        factors: [&str; N],
        constant: f64,
        how: &str,
    ) {
        let sources: Option<Vec<_>> = factors
            .iter()
            .map(|factor| row.get(factor).and_then(|given| Some((given.clone(), self.si(given)?))))
            .collect();
        let Some(sources) = sources else { return };
        let (extra, times) =
            (sources[0].0.clone(), sources[1..].iter().map(|(_, value)| value).product::<f64>() * constant);
        row.take(factors[0]);
        let given = match self.number(row, key) {
            Some(value) => extra.compared_with(vec![value / times]),
            None if row.has(key) => extra.set_aside(),
            None => self.derived(
                (table, key),
                sources[0].1 * times,
                how,
                &sources.iter().map(|(given, _)| given).collect::<Vec<_>>(),
            ),
        };
        row.values.insert(0, given);
    }

    /// A value that the sheet implies and no cell holds.
    pub fn assumed(&self, place: Place, table: &str, key: &str, text: &str) -> Given<'g> {
        let content = text
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .map_or(Content::Text(text.into()), Content::Number);
        let given =
            Given::new(self.term(table, key), Cow::Owned(Cell::new(place, content)), Rc::default(), Rc::default());
        Given { is_assumed: true, is_own: true, ..given }
    }

    /// An SI value worked out from others, in their unit. `how` has a `{}` for each one's cell.
    pub fn derived(&mut self, (table, key): (&str, &str), value: f64, how: &str, from: &[&Given<'g>]) -> Given<'g> {
        let term = self.term(table, key);
        let mut units = from.iter().filter_map(|source| self.measure(source)).map(|(_, unit)| unit);
        let unit = units
            .find(|unit| unit.dimension == term.field.quantity().dimension() && super::shapes::needs_unit(term.field));
        let unit = unit.unwrap_or(Unit::of(term.field.quantity().si_unit()));
        let mut note = format!("= {how}");
        for source in from {
            note = note.replacen("{}", &source.place().to_string(), 1);
            self.page.mark(source.place(), Use::Input(term.table, term.field.key));
        }
        let cell = Cell::new(from[0].place(), Content::Number(without_noise(unit.express(value, STANDARD_ATMOSPHERE))));
        Given {
            note,
            is_own: true,
            ..Given::new(term, Cow::Owned(cell), unit.text.as_ref().into(), from[0].label.clone())
        }
    }

    /// Reads as gauge a pressure that says neither gauge nor absolute, unless its label is ours.
    pub fn as_gauge(&self, given: &mut Given<'g>) {
        let is_level = given.term.field.quantity() == Quantity::PressureLevel && !given.is_own;
        let marked = match given.cell.own_unit().is_empty() {
            true => given.clone().in_unit(&format!("{} man", given.unit)),
            false => given.retyped(&format!("{} man", given.text())),
        };
        if is_level && self.measure(given).is_none() && self.measure(&marked).is_some() {
            *given = marked;
        }
    }

    /// A value's number and unit, if it is one and they can be read.
    pub fn measure(&self, given: &Given) -> Option<(f64, Unit)> {
        match self.page.reader.datum(self.page.form, given.term.field, &given.cell.content, &given.unit) {
            Ok(Datum::Number(number, unit)) if unit.is_linear() => Some((number, unit)),
            _ => None,
        }
    }

    /// The same in SI, under the standard atmosphere.
    pub fn si(&self, given: &Given) -> Option<f64> {
        self.measure(given).map(|(number, unit)| number * unit.scale + unit.zero(STANDARD_ATMOSPHERE))
    }

    /// The SI value that a row has for a key.
    pub fn number(&self, row: &Row, key: &str) -> Option<f64> {
        self.si(row.get(key)?)
    }

    /// Half of the last digit that a value shows, in SI.
    pub fn rounding(&self, given: &Given) -> f64 {
        given.cell.rounding() * self.measure(given).map_or(1.0, |(_, unit)| unit.scale)
    }

    pub fn date(&self, given: &Given) -> Option<chrono::NaiveDate> {
        match self.page.reader.datum(self.page.form, given.term.field, &given.cell.content, "") {
            Ok(Datum::Date(date)) => Some(date),
            _ => None,
        }
    }

    /// One of the kind's texts.
    pub fn text(&self, key: &str) -> &'static str {
        self.page.form.label(self.page.reader.language, key)
    }

    /// The entry of its field's catalogue that a value is our own name of.
    pub fn exact_entry(&self, given: &Given) -> Option<&'static str> {
        self.page.reader.name_in(given.term.field.catalog?, &given.text())
    }

    /// Whether a value is nearly the name of one.
    pub fn is_slip_of_entry(&self, given: &Given) -> bool {
        let names =
            given.term.field.catalog.iter().flat_map(|catalog| catalog.entries()).flat_map(|entry| &entry.names);
        { names }.any(|name| strsim::damerau_levenshtein(&fold(name), &fold(&given.text())) <= 2 && name.len() > 6)
    }

    /// The entry of its field's catalogue that a value names, by our name or in the trade's words.
    pub fn entry(&self, given: &Given) -> Option<&'static str> {
        self.exact_entry(given).or_else(|| self.page.entry(given.term.field, &given.text()))
    }

    /// The option of its field that a value names.
    pub fn option(&self, given: &Given) -> Option<&'static str> {
        let Kind::Choice(options) = given.term.field.kind else { return None };
        self.page.choice(options, &given.text())
    }

    /// Whether the headings over a value name this table, or it has no other like it.
    pub fn stands_under(&self, given: &Given, table: &str) -> bool {
        let Some(words) = self.page.vocabulary.table(table) else { return false };
        let named = || [&given.label, &given.section].into_iter().find_map(|text| self.page.sibling_named(words, text));
        self.page.siblings(words).count() == 1 || named().is_some_and(|named| named.form.key == table)
    }

    /// Whether a text has the concept of this name in the lexicon.
    pub fn mentions(&self, text: &str, concept: &str) -> bool {
        lexicon::mention(&self.page.words(text), concept)
    }

    /// The key of the field or the result of the sheet that a text plainly names.
    pub fn meaning(&self, text: &str) -> Option<&'static str> {
        self.page.plain_sense(text).map(|sense| sense.term.field.key).filter(|key| !key.is_empty())
    }

    /// Records a reservation, whose text is the kind's own of this key.
    pub fn doubt(&mut self, place: Place, key: &'static str, found: &str) {
        self.page.mark(place, Use::Reserved);
        self.page.doubt_with(place, key, |page| fill(page.form.label(page.reader.language, key), &[("found", found)]));
    }

    /// The same about the whole sheet.
    pub fn doubt_sheet(&mut self, key: &'static str) {
        self.page.doubt_with(self.fields.place, key, |page| page.form.label(page.reader.language, key).into());
    }

    /// Records an error, likewise.
    pub fn refuse(&mut self, place: Place, key: &str, found: &str) {
        let message = fill(self.page.form.label(self.page.reader.language, key), &[("found", found)]);
        self.page.refuse(place, &message);
    }

    /// Accounts for a cell that only names or numbers others.
    pub fn take_as_label(&mut self, given: &Given) {
        self.page.mark(given.place(), Use::Label);
    }
}
