//! What a kind of sheet asks for. The reader, the blank forms and `list` all come from this declaration.

use crate::{
    catalog::Catalog,
    language::{Language, Texts, fold},
    units::Quantity,
};

/// The fields and tables of a kind of sheet. `texts` holds a label for each key.
pub struct Form {
    pub key: &'static str,
    pub texts: &'static Texts,
    /// The TOML files of the words in which other people's sheets say the same.
    pub words: &'static [&'static str],
    /// Groups of fields, each under the key of its title.
    pub fields: &'static [(&'static str, &'static [Field])],
    pub tables: &'static [TableForm],
}

/// A table of a sheet.
pub struct TableForm {
    pub key: &'static str,
    pub required: bool,
    pub columns: &'static [&'static [Field]],
}

/// A field, or a column of a table.
#[derive(Clone, Copy)]
pub struct Field {
    pub key: &'static str,
    pub symbol: &'static str,
    pub kind: Kind,
    pub presence: Presence,
    /// The physical range in SI, both ends included.
    pub range: (f64, f64),
    /// A catalogue whose names may be typed here.
    pub catalog: Option<&'static Catalog>,
    /// The kind of sheet whose tag is typed here.
    pub link: Option<&'static str>,
    /// The range, in SI, outside which a value is more likely a slip of the unit than a design.
    pub usual: Option<(f64, f64)>,
    /// What values of its own sort are like, where its quantity does not tell enough.
    pub like: Option<Likeness>,
    /// The text column that names this pure number's unit, into which another sheet's result is converted.
    pub unit_column: Option<&'static str>,
    /// The fields of which any, when filled, frees this one from being required. Both may be filled.
    pub unless: &'static [&'static str],
    /// Whether this number may be typed as yes or no, for one and zero.
    pub takes_yes_no: bool,
    /// Whether its sheet draws on every sheet that does not draw on it.
    pub gathers: bool,
    /// Whether more of it asks more of the equipment, where its quantity does not tell.
    pub is_load: bool,
    /// For a count, the calculated cells that each one takes at the very least.
    pub least_cells: u32,
    /// When a form marks this optional field as needed.
    pub expected: Expected,
}

/// What a sort of value is like in a process plant, in SI, and the units that it is commonly typed in.
#[derive(Clone, Copy)]
pub struct Usual {
    pub least: f64,
    pub typical: f64,
    pub most: f64,
    /// Set apart by `|`.
    pub units: &'static str,
}

/// How a value was typed, and what stands with it.
pub struct AsTyped<'t> {
    /// Whether it has no unit, or SI's.
    pub is_bare: bool,
    /// The SI value of another field of its sheet or its row.
    pub beside: &'t dyn Fn(&str) -> Option<f64>,
}

/// None leaves a value to what is usual for its quantity.
pub type Likeness = fn(&AsTyped) -> Option<Usual>;

/// What a field holds.
#[derive(Clone, Copy)]
pub enum Kind {
    Value(Quantity),
    /// One of these keys, each of which has a label.
    Choice(&'static [&'static str]),
}

/// Whether an optional field is the usual way to give something that the calculation needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    No,
    Yes,
    /// In a workbook that has a sheet of this kind.
    With(&'static str),
}

/// What an empty field means.
#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Required,
    Optional,
    /// This text is read in its place.
    Default(&'static str),
    /// It may stand in for that other field, but not beside it.
    Instead(&'static str),
}

impl Field {
    /// A required field. A number must be above zero unless its range is widened.
    pub const fn new(key: &'static str, symbol: &'static str, quantity: Quantity) -> Self {
        Self {
            key,
            symbol,
            kind: Kind::Value(quantity),
            presence: Presence::Required,
            range: (1e-30, 1e15),
            catalog: None,
            link: None,
            usual: None,
            like: None,
            unit_column: None,
            unless: &[],
            takes_yes_no: false,
            gathers: false,
            is_load: false,
            least_cells: 0,
            expected: Expected::No,
        }
    }

    pub const fn text(key: &'static str) -> Self {
        Self::new(key, "", Quantity::Text)
    }

    pub const fn choice(key: &'static str, options: &'static [&'static str]) -> Self {
        Self { kind: Kind::Choice(options), ..Self::text(key) }
    }

    pub const fn load(self) -> Self {
        Self { is_load: true, ..self }
    }

    /// Lets a project that is far too large be refused before anything is calculated.
    pub const fn each_takes(self, least_cells: u32) -> Self {
        Self { least_cells, ..self }
    }

    /// The tag of another sheet, of this kind.
    pub const fn link(key: &'static str, kind: &'static str) -> Self {
        Self { link: Some(kind), ..Self::text(key) }
    }

    /// Lets a pure number take a result that has a dimension, in the unit that its row gives under `column`.
    pub const fn measured_in(self, column: &'static str) -> Self {
        Self { unit_column: Some(column), ..self }
    }

    /// Warns outside this range, in SI, in place of the range that its quantity has.
    pub const fn usually(self, least: f64, most: f64) -> Self {
        Self { usual: Some((least, most)), ..self }
    }

    pub const fn like(self, likeness: Likeness) -> Self {
        Self { like: Some(likeness), ..self }
    }

    pub const fn optional(self) -> Self {
        Self { presence: Presence::Optional, ..self }
    }

    /// Optional only because other data can take its place.
    pub const fn expected(self) -> Self {
        Self { expected: Expected::Yes, ..self.optional() }
    }

    /// Optional, unless a sheet of this kind builds on it.
    pub const fn needed_by(self, kind: &'static str) -> Self {
        Self { expected: Expected::With(kind), ..self.optional() }
    }

    pub const fn default(self, text: &'static str) -> Self {
        Self { presence: Presence::Default(text), ..self }
    }

    pub const fn instead_of(self, key: &'static str) -> Self {
        Self { presence: Presence::Instead(key), ..self }
    }

    pub const fn unless(self, keys: &'static [&'static str]) -> Self {
        Self { unless: keys, ..self }
    }

    pub const fn gathering(self) -> Self {
        Self { gathers: true, ..self }
    }

    pub const fn or_yes_no(self) -> Self {
        Self { takes_yes_no: true, ..self }
    }

    pub const fn between(self, least: f64, most: f64) -> Self {
        Self { range: (least, most), ..self }
    }

    pub const fn at_least(self, least: f64) -> Self {
        self.between(least, self.range.1)
    }

    pub const fn signed(self) -> Self {
        self.at_least(-self.range.1)
    }

    pub const fn named_from(self, catalog: &'static Catalog) -> Self {
        Self { catalog: Some(catalog), ..self }
    }

    /// Whether it is that field, or another way to give it.
    pub fn stands_for(&self, other: &Self) -> bool {
        self.key == other.key || self.presence == Presence::Instead(other.key)
    }

    pub fn quantity(&self) -> Quantity {
        match self.kind {
            Kind::Value(quantity) => quantity,
            Kind::Choice(_) => Quantity::Text,
        }
    }
}

const EVERY_SHEET: &[Field] = &[
    Field::text("calculation"),
    Field::text("tag").optional(),
    Field::text("description").optional(),
    Field::text("remarks").optional(),
];

impl Form {
    /// The fields that every sheet has, then this kind's own.
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
        EVERY_SHEET.iter().chain(self.own_fields())
    }

    pub fn own_fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
        self.fields.iter().flat_map(|(_, fields)| *fields)
    }

    /// Whether it asks for nothing, and takes a sheet's own cells and formulas.
    pub fn is_freehand(&self) -> bool {
        self.fields.is_empty() && self.tables.is_empty()
    }

    pub fn label(&self, language: Language, key: &str) -> &'static str {
        self.texts.get(language, key)
    }

    /// Whether `typed` is `key` or one of its labels.
    pub fn is_label(&self, key: &str, typed: &str) -> bool {
        fold(key) == fold(typed) || self.texts.matches(key, typed)
    }
}

impl TableForm {
    pub fn columns(&self) -> impl Iterator<Item = &'static Field> + use<> {
        self.columns.iter().copied().flatten()
    }
}
