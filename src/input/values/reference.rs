//! A value taken from another sheet: `TAG.key`, `TAG.table[ROW].column` or `TAG.table[name].column`.

use crate::input::formulas::Term;

/// A reference as it was typed. A tag may hold points, so only the workbook's tags can tell where it ends.
#[derive(Clone, Debug)]
pub struct Reference {
    pub text: String,
    /// What is wrong with it as a number and a unit, for when it starts like one and names no sheet.
    pub otherwise: Option<String>,
    /// It may be a formula of several results instead.
    pub formula: Option<Term>,
}

/// What follows the tag.
#[derive(Debug, PartialEq)]
pub enum Target<'t> {
    Value(&'t str),
    Cell { table: &'t str, row: RowChoice<'t>, column: &'t str },
}

/// What stands between the brackets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowChoice<'t> {
    /// `#3`, counted from one.
    Position(usize),
    /// The text of the first column; in quotes if it could be a position.
    Name(&'t str),
    /// `3`.
    Either(usize, &'t str),
}

impl Reference {
    /// None unless the text has the shape of a reference.
    pub fn of(text: &str) -> Option<Self> {
        let reference = Self { text: text.into(), otherwise: None, formula: None };
        let has_reading = text.len() <= 1000 && reference.readings().next().is_some();
        has_reading.then_some(reference)
    }

    /// The results that its formula names.
    pub fn operands(&self) -> impl Iterator<Item = Self> {
        self.formula.iter().flat_map(Term::names).filter_map(Self::of)
    }

    /// Each way to cut it into a tag and a target, the longest tag first.
    pub fn readings(&self) -> impl Iterator<Item = (&str, Target<'_>)> {
        self.text.rmatch_indices('.').filter_map(|(at, _)| {
            let tag = self.text[..at].trim();
            (!tag.is_empty()).then_some(())?;
            Some((tag, target(self.text[at + 1..].trim())?))
        })
    }
}

fn target(text: &str) -> Option<Target<'_>> {
    text.starts_with(char::is_alphabetic).then_some(())?;
    let Some((table, rest)) = text.split_once('[') else {
        return (!text.contains(']')).then_some(Target::Value(text));
    };
    let (row, column) = rest.rsplit_once(']')?;
    let (row, column) = (row.trim(), column.trim_start().strip_prefix('.')?.trim());
    let quoted = row.strip_prefix(['"', '“', '«']).and_then(|row| row.strip_suffix(['"', '”', '»']));
    let row = match (quoted, row.strip_prefix('#').and_then(|digits| digits.parse().ok()), row.parse()) {
        (Some(name), ..) => RowChoice::Name(name),
        (_, Some(position), _) => RowChoice::Position(position),
        (.., Ok(position)) => RowChoice::Either(position, row),
        _ => RowChoice::Name(row),
    };
    (!column.is_empty()).then_some(Target::Cell { table: table.trim(), row, column })
}
