//! What engineers call the things of one kind of sheet, read from the kind's `words.toml` files.
//!
//! A pattern is some words, in any order and either language, that a label must all have. `?word` may be there or not,
//! a pattern that starts with `!` is read with a reservation, and one with `~` gives way to any other. Each field's own
//! labels are patterns already.

use std::{
    collections::BTreeMap,
    sync::{
        LazyLock, Mutex, OnceLock, PoisonError,
        mpsc::{self, Sender},
    },
    thread,
};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::lexicon::{Class, Token, Word, tokens};
use crate::{
    input::{Field, Form, Presence, TableForm},
    language::Language,
    units::Quantity,
};

/// What a spare word adds to the cost of a match.
pub const QUALIFIED: u32 = 10;
pub const LOOSE: u32 = 100;

/// What a label or a column is to a calculation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Input,
    /// Not an input as it stands; its kind's `arrange` makes one of it.
    Extra,
    /// To be compared with ours.
    Result,
    /// Known, and of no use to the calculation.
    Other,
    Unknown,
}

/// Stands for whatever has no field.
pub static NO_FIELD: Field = Field::text("").optional();

impl Form {
    /// Our label of a field or a result, or of a table's column.
    pub fn name_of(&'static self, language: Language, table: &str, key: &str) -> String {
        let scope = self.vocabulary().table(table).map_or(&self.vocabulary().sheet, |words| &words.scope);
        scope.term(table, key).map_or_else(|| key.into(), |term| term.name(self, language))
    }

    /// Our labels of all that a map may say a cell is.
    pub fn meanings(&'static self, language: Language) -> Vec<String> {
        let tables = &self.vocabulary().tables;
        let terms = self.vocabulary().sheet.terms.iter().chain(tables.iter().flat_map(|table| &table.scope.terms));
        let names = terms
            .filter(|term| {
                term.role != Role::Other && !term.field.key.starts_with("project_") && term.field.key != "calculation"
            })
            .map(|term| term.name(self, language));
        let names: indexmap::IndexSet<_> =
            names.chain(tables.iter().map(|table| self.label(language, table.form.key).into())).collect();
        names.into_iter().collect()
    }

    pub(in crate::input) fn vocabulary(&'static self) -> &'static Vocabulary {
        static LOADED: Mutex<BTreeMap<&str, &OnceLock<Vocabulary>>> = Mutex::new(BTreeMap::new());
        let own = *LOADED
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(self.key)
            .or_insert_with(|| Box::leak(Box::default()));
        own.get_or_init(|| Vocabulary::of(self))
    }

    /// Has another thread load the vocabulary of this form, and of each that is sent, before the reader wants it.
    pub fn load_ahead(&'static self) -> Sender<&'static Self> {
        let (sender, forms) = mpsc::channel();
        // With no thread to be had, the reader loads them itself.
        let _ = thread::Builder::new()
            .spawn(move || [self].into_iter().chain(forms).for_each(|form| _ = form.vocabulary()));
        sender
    }
}

/// Patterns set apart by `|`, by the key that they name.
type Patterns = IndexMap<String, String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Declared {
    /// The key of its quantity.
    of: String,
    /// In English and Spanish, unless the kind's texts have its key.
    #[serde(default)]
    label: Vec<String>,
    #[serde(default)]
    words: String,
    #[serde(default)]
    or: Vec<String>,
    #[serde(default)]
    or_times: String,
    /// An amount of money that follows from a method, and not from adding up prices.
    #[serde(default)]
    estimated: bool,
}

/// A file, or its part on one table.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Source {
    neutral: String,
    other: String,
    /// For any field or column that has the key.
    shared: Patterns,
    inputs: Patterns,
    extras: IndexMap<String, Declared>,
    results: IndexMap<String, Declared>,
    options: Patterns,
    /// By the keys of the tables, set apart by spaces; `*` is every table.
    tables: IndexMap<String, Source>,
    names: String,
    needs: Vec<String>,
    caption: String,
    across: String,
    of_cases: bool,
    as_fields: String,
    unnamed: String,
    watched: String,
}

/// One way to name a thing.
pub struct Pattern {
    needs: Vec<Token>,
    /// The bits of the words that it needs, by which most labels are ruled out at once.
    bits: u64,
    allows: Vec<Word>,
    is_doubtful: bool,
    is_second_choice: bool,
}

/// The words in and around a label.
#[derive(Clone, Copy, Default)]
pub struct Wording<'t> {
    pub own: &'t [Token],
    /// In brackets, or in a label that stands over several: they count only if a pattern wants them.
    pub aside: &'t [Token],
    /// Of the heading above, which cannot name a thing alone.
    pub section: &'t [Token],
}

/// How well a label matches a pattern.
#[derive(Clone, Copy)]
pub struct Grade {
    pub cost: u32,
    /// How many words the pattern has.
    pub words: usize,
    pub is_doubtful: bool,
    /// Whether it has a word such as "factor" to spare.
    pub names_other_measure: bool,
    /// Whether it has any word to spare that the lexicon knows to matter.
    pub names_other_thing: bool,
}

fn bits<'t>(tokens: impl IntoIterator<Item = &'t Token>) -> u64 {
    tokens.into_iter().fold(0, |bits, token| bits | token.word.bit())
}

impl Pattern {
    /// Kinds and tables share most of their texts, so each is read once.
    fn all(text: &str) -> Vec<&'static Self> {
        static KNOWN: LazyLock<Mutex<FxHashMap<String, &[Pattern]>>> = LazyLock::new(Mutex::default);
        let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().get(text).copied();
        let read = || {
            let patterns = Self::parse(text);
            *known().entry(text.into()).or_insert_with(|| patterns.leak())
        };
        found.unwrap_or_else(read).iter().collect()
    }

    fn parse(text: &str) -> Vec<Self> {
        let pattern = |text: &str| {
            let (allows, needs): (Vec<_>, Vec<_>) = text.split(' ').partition(|word| word.starts_with('?'));
            let allows = allows.into_iter().flat_map(tokens).map(|token| token.word).collect();
            let needs = tokens(&needs.join(" "));
            Self {
                bits: bits(&needs),
                needs,
                allows,
                is_doubtful: text.starts_with('!'),
                is_second_choice: text.starts_with('~'),
            }
        };
        text.split('|').map(|text| pattern(text.trim())).filter(|pattern| !pattern.needs.is_empty()).collect()
    }

    fn of_labels(form: &Form, key: &str) -> Vec<&'static Self> {
        form.texts.spellings(key).iter().map(|label| &**label).chain([key]).flat_map(Self::all).collect()
    }

    fn grade(&self, wording: Wording, neutral: &[Word]) -> Option<Grade> {
        let is_in = |tokens: &[Token], wanted: &Token| tokens.iter().any(|token| token.word == wanted.word);
        let is_said = |wanted: &Token| is_in(wording.own, wanted) || is_in(wording.aside, wanted);
        if !self.needs.iter().all(|wanted| is_said(wanted) || is_in(wording.section, wanted)) {
            return None;
        }
        let is_spare = |token: &&Token| !is_in(&self.needs, token) && !self.allows.contains(&token.word);
        let class = |token: &Token| if neutral.contains(&token.word) { Class::Neutral } else { token.class };
        let spare = || wording.own.iter().filter(is_spare).map(class);
        // A symbol names a thing only by itself.
        if self.needs.iter().all(|token| token.class == Class::Symbol) {
            let is_alone = spare().all(|class| matches!(class, Class::Neutral | Class::Qualifier));
            (is_alone && self.needs.iter().all(|wanted| is_in(wording.own, wanted))).then_some(())?;
        }
        let price = |class| match class {
            Class::Symbol => 0,
            Class::Neutral => 1,
            Class::Qualifier => QUALIFIED,
            Class::Measure | Class::Plain | Class::Strange => LOOSE,
        };
        let qualifiers = wording.aside.iter().filter(is_spare).map(class).filter(|class| *class == Class::Qualifier);
        let cost = spare().chain(qualifiers).map(price).sum::<u32>() + 2 * u32::from(self.is_second_choice);
        (self.needs.iter().any(is_said) && cost < 4 * LOOSE).then(|| Grade {
            cost,
            words: self.needs.len(),
            is_doubtful: self.is_doubtful,
            names_other_measure: spare().any(|class| class == Class::Measure),
            names_other_thing: spare().any(|class| matches!(class, Class::Measure | Class::Plain | Class::Qualifier)),
        })
    }
}

/// A thing that a sheet may state.
#[derive(Clone)]
pub struct Term {
    /// The table that it is a column of; empty for a field.
    pub table: &'static str,
    pub field: &'static Field,
    pub role: Role,
    label: Vec<String>,
    /// Other results that its name is also used for.
    pub or: Vec<String>,
    /// An input by which engineers may have multiplied it.
    pub or_times: String,
    pub is_estimated: bool,
    patterns: Vec<&'static Pattern>,
}

impl Term {
    /// Its key as a map spells it.
    pub fn path(&self) -> String {
        if self.table.is_empty() { self.field.key.into() } else { format!("{}.{}", self.table, self.field.key) }
    }

    /// Whether any way to name it has this word.
    pub fn is_named_with(&self, token: &Token) -> bool {
        self.patterns.iter().any(|pattern| pattern.needs.contains(token) || pattern.allows.contains(&token.word))
    }

    /// Whether a label may be its name, as far as what it measures: "Height" is never a diameter.
    pub fn may_be_called(&self, words: &[Token]) -> bool {
        words
            .iter()
            .filter(|token| token.class == Class::Measure && token.word != Word::of("rate"))
            .all(|token| self.is_named_with(token))
    }

    /// Our label, after its table's.
    pub fn name(&self, form: &Form, language: Language) -> String {
        let own = self.label.get(language as usize).map(String::as_str).or(form.texts.find(language, self.field.key));
        let own = own.unwrap_or(self.field.key);
        if self.table.is_empty() { own.into() } else { format!("{}: {own}", form.label(language, self.table)) }
    }

    fn new(table: &'static str, field: &'static Field, role: Role, patterns: Vec<&'static Pattern>) -> Self {
        Self {
            table,
            field,
            role,
            label: Vec::new(),
            or: Vec::new(),
            or_times: String::new(),
            is_estimated: false,
            patterns,
        }
    }
}

/// What the labels of a sheet, or the headers of one table, may mean.
#[derive(Default)]
pub struct Scope {
    pub terms: Vec<Term>,
    neutral: Vec<Word>,
}

impl Scope {
    /// Every term that a wording may name, with its best match.
    pub fn matches<'s>(&'s self, wording: Wording) -> impl Iterator<Item = (&'s Term, Grade)> {
        let said = bits([wording.own, wording.aside, wording.section].into_iter().flatten());
        self.terms.iter().filter_map(move |term| {
            let likely = term.patterns.iter().filter(|pattern| pattern.bits & !said == 0);
            let grades = likely.filter_map(|pattern| pattern.grade(wording, &self.neutral));
            let rank =
                |grade: &Grade| (grade.cost / QUALIFIED, usize::MAX - grade.words, grade.is_doubtful, grade.cost);
            // What is only printed comes after any second choice.
            let grade = grades.min_by_key(rank)?;
            Some((term, Grade { cost: grade.cost + 3 * u32::from(term.role == Role::Other), ..grade }))
        })
    }

    /// The term of a key, or of `table.key`.
    pub fn term(&self, table: &str, key: &str) -> Option<&Term> {
        self.terms.iter().find(|term| term.table == table && term.field.key == key)
    }

    /// The term of whatever is only printed.
    pub fn other(&self) -> &Term {
        self.term("", "").expect("every scope has one")
    }

    fn of(form: &Form, table: &'static str, fields: &[&'static Field], sources: &[&Source], all: &[&Source]) -> Self {
        let mut scope = Self::default();
        for field in fields {
            let listed = all.iter().map(|source| &source.shared).chain(sources.iter().map(|source| &source.inputs));
            let listed = listed.filter_map(|patterns| patterns.get(field.key)).flat_map(|text| Pattern::all(text));
            let patterns = Pattern::of_labels(form, field.key).into_iter().chain(listed).collect();
            scope.terms.push(Term::new(table, field, Role::Input, patterns));
        }
        for source in sources {
            let extras = source.extras.iter().map(|entry| (Role::Extra, entry));
            for (role, (key, declared)) in extras.chain(source.results.iter().map(|entry| (Role::Result, entry))) {
                scope.declare(form, table, role, key, declared);
            }
        }
        let other = sources.iter().flat_map(|source| Pattern::all(&source.other)).collect();
        scope.terms.push(Term::new("", &NO_FIELD, Role::Other, other));
        let neutral = all.iter().chain(sources).flat_map(|source| source.neutral.split(' '));
        scope.neutral =
            neutral.flat_map(Pattern::all).flat_map(|pattern| &pattern.needs).map(|token| token.word).collect();
        scope
    }

    fn declare(&mut self, form: &Form, table: &'static str, role: Role, key: &str, declared: &Declared) {
        let quantity = Quantity::ALL.iter().find(|quantity| quantity.key() == declared.of);
        let field = Field::new(key.to_string().leak(), "", *quantity.expect("vocabularies are tested to load"));
        let mut patterns = Pattern::all(&declared.words);
        let is_labelled = role == Role::Result && declared.label.is_empty();
        patterns.extend(is_labelled.then(|| Pattern::of_labels(form, key)).into_iter().flatten());
        let term = Term::new(table, Box::leak(Box::new(field.optional().signed())), role, patterns);
        self.terms.push(Term {
            label: declared.label.clone(),
            or: declared.or.clone(),
            or_times: declared.or_times.clone(),
            is_estimated: declared.estimated,
            ..term
        });
    }
}

/// How one table is known and laid out.
pub struct TableWords {
    pub form: &'static TableForm,
    pub scope: Scope,
    names: Vec<&'static Pattern>,
    /// It needs one column of each of these lists.
    pub needs: Vec<Vec<String>>,
    /// The column that the headings between its rows fill.
    pub caption: String,
    /// If it may lie on its side, the column that the cells above it fill.
    pub across: String,
    /// Whether those cells may be "Min", "Normal" and "Max", which elsewhere head the cases of fields.
    pub of_cases: bool,
    /// The text columns that are numbered for it if it lacks them.
    pub unnamed: String,
    /// A text column whose absence makes any unknown one suspect.
    pub watched: String,
}

impl TableWords {
    /// How many words of a caption name this table.
    pub fn named_by(&self, caption: &[Token]) -> usize {
        let wording = Wording { aside: caption, ..Wording::default() };
        self.names.iter().filter_map(|name| name.grade(wording, &[])).map(|grade| grade.words).max().unwrap_or(0)
    }

    /// Its column, if it is a plain list.
    pub fn only_column(&self) -> Option<&'static Field> {
        self.form.columns().next().filter(|_| self.form.columns().count() == 1)
    }

    /// The first list of columns of which it has none.
    pub fn lack(&self, has: impl Fn(&str) -> bool) -> Option<&[String]> {
        self.needs.iter().find(|keys| !keys.iter().any(|key| has(key))).map(|keys| &keys[..])
    }

    fn of(form: &Form, table: &'static TableForm, all: &[&Source]) -> Self {
        let sources = parts_on(table.key, all);
        let text = |of: fn(&Source) -> &String| {
            sources.iter().map(|source| of(source)).find(|text| !text.is_empty()).cloned().unwrap_or_default()
        };
        let listed = sources.iter().flat_map(|source| &source.needs);
        let mut needs: Vec<Vec<_>> = listed.map(|keys| keys.split(' ').map(String::from).collect()).collect();
        if needs.is_empty() {
            let with_stand_ins = |field: &Field| {
                table.columns().filter(|other| other.stands_for(field)).map(|field| field.key.into()).collect()
            };
            needs = table.columns().filter(|field| field.presence == Presence::Required).map(with_stand_ins).collect();
        }
        let names = sources.iter().flat_map(|source| Pattern::all(&source.names));
        Self {
            form: table,
            scope: Scope::of(form, table.key, &table.columns().collect::<Vec<_>>(), &sources, all),
            names: names.chain(Pattern::of_labels(form, table.key)).collect(),
            needs,
            caption: text(|source| &source.caption),
            across: text(|source| &source.across),
            of_cases: sources.iter().any(|source| source.of_cases),
            unnamed: text(|source| &source.unnamed),
            watched: text(|source| &source.watched),
        }
    }

    /// A column as a field of the sheet, known by the table's name and its own: "Suction length".
    fn as_field(&self, key: &str) -> Term {
        let column = self.scope.term(self.form.key, key).expect("vocabularies are tested to load");
        let joined = |(name, own): (&&Pattern, &&Pattern)| Pattern {
            bits: name.bits | own.bits,
            needs: [&name.needs[..], &own.needs].concat(),
            allows: [&name.allows[..], &own.allows].concat(),
            ..**own
        };
        let pairs = self.names.iter().flat_map(|name| column.patterns.iter().map(move |own| (name, own)));
        Term { patterns: pairs.map(joined).collect::<Vec<_>>().leak().iter().collect(), ..column.clone() }
    }
}

fn parts_on<'s>(table: &str, all: &[&'s Source]) -> Vec<&'s Source> {
    let parts = all.iter().flat_map(|source| &source.tables);
    parts.filter(|(keys, _)| keys.split(' ').any(|key| key == table || key == "*")).map(|(_, part)| part).collect()
}

/// All that one kind of sheet may be called.
pub struct Vocabulary {
    pub sheet: Scope,
    pub tables: Vec<TableWords>,
    options: Vec<(String, Vec<&'static Pattern>)>,
}

impl Vocabulary {
    fn of(form: &'static Form) -> Self {
        fn parse(text: &str) -> Source {
            toml::from_str(text).expect("vocabularies are tested to load")
        }
        static COMMON: LazyLock<Source> = LazyLock::new(|| parse(include_str!("common.words.toml")));
        let own: Vec<_> = form.words.iter().map(|text| parse(text)).collect();
        let all: Vec<_> = [&*COMMON].into_iter().chain(&own).collect();
        let tables: Vec<_> = form.tables.iter().map(|table| TableWords::of(form, table, &all)).collect();
        let mut sheet = Scope::of(form, "", &form.fields().collect::<Vec<_>>(), &all, &all);
        for table in &tables {
            let keys = parts_on(table.form.key, &all).into_iter().flat_map(|part| part.as_fields.split_whitespace());
            sheet.terms.extend(keys.map(|key| table.as_field(key)));
        }
        for (path, text) in all.iter().flat_map(|source| &source.inputs) {
            let Some((table, key)) = path.split_once('.') else { continue };
            let column = tables.iter().find_map(|words| words.scope.term(table, key));
            let column = column.expect("vocabularies are tested to load");
            match sheet.terms.iter_mut().find(|term| term.table == table && term.field.key == key) {
                Some(term) => term.patterns.extend(Pattern::all(text)),
                None => sheet.terms.push(Term { patterns: Pattern::all(text), ..column.clone() }),
            }
        }
        let options = all.iter().flat_map(|source| &source.options);
        Self { sheet, tables, options: options.map(|(key, text)| (key.clone(), Pattern::all(text))).collect() }
    }

    pub fn table(&self, key: &str) -> Option<&TableWords> {
        self.tables.iter().find(|words| words.form.key == key)
    }

    /// The one of these options, or entries of a catalogue, that a text names best.
    pub fn option(&self, form: &Form, keys: &[&'static str], text: &str) -> Option<&'static str> {
        let said = tokens(text);
        let words = |key: &&'static str| {
            let listed = self.options.iter().filter(|(other, _)| other == key).flat_map(|(_, listed)| listed.clone());
            let grade = |pattern: &Pattern| pattern.grade(Wording { own: &said, ..Wording::default() }, &[]);
            let labels = if form.texts.spellings(key).is_empty() { Vec::new() } else { Pattern::of_labels(form, key) };
            Some((labels.into_iter().chain(listed).filter_map(grade).map(|grade| grade.words).max()?, *key))
        };
        let mut named: Vec<_> = keys.iter().filter_map(words).collect();
        named.sort_unstable();
        let (most, key) = named.pop()?;
        named.last().is_none_or(|(next, _)| *next < most).then_some(key)
    }

    /// The keys that its kind's own file gives words to, and that nothing has.
    #[cfg(test)]
    pub fn strays(form: &'static Form) -> Vec<String> {
        let Some(text) = form.words.last() else { return Vec::new() };
        let (source, vocabulary) = (toml::from_str::<Source>(text).unwrap(), form.vocabulary());
        let is_field = |key: &&String| key.contains('.') || vocabulary.sheet.term("", key).is_some();
        let mut strays: Vec<_> = source.inputs.keys().filter(|key| !is_field(key)).cloned().collect();
        for (table, part) in source.tables.iter().flat_map(|(keys, part)| keys.split(' ').map(move |key| (key, part))) {
            let keys = part.inputs.keys().map(|key| &**key).chain(part.needs.iter().flat_map(|keys| keys.split(' ')));
            let is_column =
                |key: &&str| vocabulary.table(table).is_some_and(|words| words.scope.term(table, key).is_some());
            strays.extend(keys.filter(|key| !is_column(key)).map(|key| format!("{table}.{key}")));
        }
        strays
    }
}
