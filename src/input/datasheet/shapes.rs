//! What a cell looks like, before anything is known of its meaning.

use super::{
    lexicon::{mention, tokens},
    page::Page,
};
use crate::{
    input::{
        Field, Kind, Reference, WORDS,
        grid::{Cell, Content},
        values::number,
    },
    units::{Quantity, Unit},
};

/// A field that any unit, and any noun of a count, is a unit for.
static ANY: Field = Field::new("", "", Quantity::Count);

/// One that takes `% anual`.
static RATE: Field = Field::new("yearly_rate", "", Quantity::Fraction);

impl Cell {
    /// Whether it only leads the eye from a label to its value.
    pub(super) fn is_filler(&self) -> bool {
        let text = self.words();
        matches!(text, ":" | "=" | "→") || (text.len() > 3 && text.chars().all(|c| ".…".contains(c)))
    }

    /// Whether it is a dash or "N/A", where a value is left out on purpose.
    pub(super) fn is_placeholder(&self) -> bool {
        let text = self.words();
        !text.is_empty()
            && text.len() < 20
            && (text.chars().all(|c| "-–—−_".contains(c))
                || WORDS.spellings("not_given").iter().any(|word| word.eq_ignore_ascii_case(text)))
    }

    /// Whether it is a number or a date, or starts as a number.
    pub(super) fn is_value(&self) -> bool {
        self.words().is_empty() || self.is_figure()
    }

    /// Whether it could be another sheet's result.
    pub(super) fn is_reference(&self) -> bool {
        let text = self.words();
        text.contains('.') && !text.contains(' ') && !is_initials(text) && Reference::of(text).is_some()
    }

    /// The unit that it holds or that its format shows; empty if it has none.
    pub(super) fn own_unit(&self) -> String {
        match &self.content {
            Content::Percent(_) => "%".into(),
            Content::Labelled(_, label) => label.clone(),
            Content::Text(text) => number::parse(text).map(|figure| figure.unit).unwrap_or_default(),
            _ => String::new(),
        }
    }

    /// Whether it is a percentage.
    pub fn is_percentage(&self) -> bool {
        self.is_figure() && self.own_unit() == "%"
    }

    /// Whether it is a number such as those that number lines: 7, or 2.1.
    pub(super) fn is_ordinal(&self) -> bool {
        match &self.content {
            Content::Number(number) => {
                (1.0..1000.0).contains(number) && (number * 100.0 - (number * 100.0).round()).abs() < 1e-9
            }
            Content::Text(text) => {
                text.len() < 12
                    && text.starts_with(|c: char| c.is_ascii_digit())
                    && text.chars().all(|c| c.is_ascii_digit() || ".)-".contains(c))
            }
            _ => false,
        }
    }

    /// Whether it is set as a title: in bold or in capitals, or with a colon.
    pub(super) fn stands_out(&self) -> bool {
        let text = self.words();
        self.look.is_bold || text.ends_with(':') || (text.len() > 3 && !text.contains(char::is_lowercase))
    }

    /// Half of the last digit that it shows.
    pub(super) fn rounding(&self) -> f64 {
        let decimals = self.look.decimals.map(i32::from).unwrap_or_else(|| {
            let text = self.content.text();
            let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit());
            let digits = digits.split(|c: char| !c.is_ascii_digit() && !".,".contains(c)).next().unwrap_or_default();
            let is_power = text.contains(['^', '⁻']) || text.contains("e-") || text.contains("E-");
            if is_power { 15 } else { digits.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len() as i32) }
        });
        // A format's decimals are those of the stored fraction, and a percentage is read in hundredths.
        let scale =
            if self.look.decimals.is_some() && matches!(self.content, Content::Percent(_)) { 100.0 } else { 1.0 };
        0.5 * libm::pow(10.0, f64::from(-decimals)) * scale
    }
}

impl Page<'_> {
    pub(super) fn is_any_unit(&self, text: &str) -> bool {
        !text.is_empty() && text.len() <= 62 && *self.text(text).is_unit.get_or_init(|| self.spells_unit(text))
    }

    fn spells_unit(&self, text: &str) -> bool {
        // "W.T." spells a product of units that measures nothing.
        if is_initials(text) {
            return Quantity::ALL.iter().any(|quantity| Unit::parse(text, *quantity).is_ok());
        }
        // "k (W/m K)" is a symbol and its unit.
        if text
            .split_once(" (")
            .is_some_and(|(symbol, unit)| symbol.len() < 3 && unit.len() > 5 && !symbol.contains(['/', '$']))
        {
            return false;
        }
        // "m.c.l" has the shape of a reference too.
        let is_dotted =
            || text.len() < 10 && text.contains('.') && text.starts_with(char::is_alphabetic) && Unit::is_unit(text);
        text != "-"
            && !text.ends_with(':')
            && (self.reader.is_unit(&ANY, text)
                || is_dotted()
                || text.starts_with('%') && self.reader.is_unit(&RATE, text))
    }

    /// Whether a cell is a number, alone or with a unit. `1. Density` starts as one and is not.
    pub(super) fn is_measure(&self, cell: &Cell) -> bool {
        let is_unit = |unit: String| unit.is_empty() || self.is_any_unit(&unit);
        cell.words().is_empty() || (cell.is_figure() && is_unit(cell.own_unit()))
    }
}

/// Whether any text will do for a field.
pub fn is_free_text(field: &Field) -> bool {
    matches!(field.kind, Kind::Value(Quantity::Text)) && field.catalog.is_none()
}

/// Whether a field's number means nothing without a unit.
pub fn needs_unit(field: &Field) -> bool {
    !field.quantity().si_unit().is_empty() && field.quantity() != Quantity::Money
}

/// Whether the rows of a column add up to something, as lengths do and diameters do not.
pub fn is_additive(field: &Field) -> bool {
    use Quantity::*;
    match field.quantity() {
        Money => !field.key.contains("price"),
        Length => field.key.contains("length"),
        Mass | MassFlow | GasFlow | HeatFlow | Power | Current => true,
        _ => false,
    }
}

/// Whether a text such as "x 3 units" says that a figure counts several times.
pub fn is_multiplier(text: &str) -> bool {
    let count = text.trim_start_matches('(').strip_prefix(['x', 'X', '×', '*']).map(str::trim_start);
    count.is_some_and(|count| count.starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether a text only names a currency.
pub fn is_currency(text: &str) -> bool {
    let words = tokens(text);
    text.len() < 12 && (text.contains(['$', '€', '£']) || words.len() == 1 && mention(&words, "currency"))
}

/// Whether a text is capitals with points, as `I.V.A.` is.
fn is_initials(text: &str) -> bool {
    text.len() > 2
        && text.bytes().enumerate().all(|(at, byte)| if at % 2 == 0 { byte.is_ascii_uppercase() } else { byte == b'.' })
}
