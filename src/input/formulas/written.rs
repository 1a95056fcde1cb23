//! Formulas written in symbols, as in `L-1.density * a * v <= 15 bar`.
//!
//! A name may hold hyphens, so a minus needs spaces. A unit follows its figure and holds no spaces outside brackets.

use super::Term;
use crate::{
    formula::{Operator, Relation},
    language::fold,
    units::{Origin, Unit},
};

const LONGEST: usize = 1000;
const DEEPEST: usize = 40;
const MOST_TERMS: usize = 150;

/// From the loosest. Longer signs come before those that they begin with.
const SIGNS: [(&str, Operator, u8); 15] = [
    ("<=", Operator::Compare(Relation::AtMost), 1),
    (">=", Operator::Compare(Relation::AtLeast), 1),
    ("≤", Operator::Compare(Relation::AtMost), 1),
    ("≥", Operator::Compare(Relation::AtLeast), 1),
    ("<", Operator::Compare(Relation::Below), 1),
    (">", Operator::Compare(Relation::Above), 1),
    ("+", Operator::Add, 2),
    ("-", Operator::Subtract, 2),
    ("−", Operator::Subtract, 2),
    ("–", Operator::Subtract, 2),
    ("*", Operator::Multiply, 3),
    ("·", Operator::Multiply, 3),
    ("×", Operator::Multiply, 3),
    ("/", Operator::Divide, 3),
    ("^", Operator::Power, POWER),
];
const POWER: u8 = 4;
const SPANISH: [(&str, &str); 9] = [
    ("RAIZ", "SQRT"),
    ("SEN", "SIN"),
    ("SENO", "SIN"),
    ("SI", "IF"),
    ("Y", "AND"),
    ("O", "OR"),
    ("SUMA", "SUM"),
    ("PROMEDIO", "AVERAGE"),
    ("REDONDEAR", "ROUND"),
];

/// The error is the rest of the text, from where it stops making sense.
pub fn parse(text: &str) -> Result<Term, &str> {
    let mut parser = Parser { rest: text.trim().trim_start_matches('='), terms: 0, has_commas: false };
    let term = (text.len() <= LONGEST).then(|| parser.above(0, 0)).flatten();
    term.filter(|_| parser.rest.trim().is_empty()).ok_or(parser.rest.trim())
}

struct Parser<'t> {
    rest: &'t str,
    terms: usize,
    /// Whether a comma here may part two arguments.
    has_commas: bool,
}

impl<'t> Parser<'t> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).inspect(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    /// A run of operators that bind more tightly than `least`. As in print, −a² is negative and a^b^c is a^(b^c).
    fn above(&mut self, least: u8, depth: usize) -> Option<Term> {
        self.terms += 1;
        (depth <= DEEPEST && self.terms <= MOST_TERMS).then_some(())?;
        let mut left = if self.eat("-") || self.eat("−") {
            match self.above(POWER - 1, depth + 1)? {
                Term::Measure(number, unit, is_level) => Term::Measure(-number, unit, is_level),
                term => Term::Negate(term.into()),
            }
        } else {
            self.atom(depth)?
        };
        while let Some((sign, operator, binding)) =
            SIGNS.into_iter().find(|(sign, ..)| self.rest.trim_start().starts_with(sign))
            && binding > least
        {
            self.eat(sign);
            let is_chained = binding == 1 && matches!(left, Term::Binary(Operator::Compare(_), _));
            let right = (!is_chained).then(|| self.above(binding.min(POWER - 1), depth + 1))??;
            left = Term::binary(operator, left, right);
        }
        Some(left)
    }

    fn atom(&mut self, depth: usize) -> Option<Term> {
        self.rest = self.rest.trim_start();
        let term = if self.eat("(") {
            self.above(0, depth + 1).filter(|_| self.eat(")"))?
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            self.figure()?
        } else {
            let name = self.name()?;
            match name {
                _ if self.eat("(") => self.call(name, depth)?,
                "pi" | "PI" | "π" => Term::call("PI", Vec::new()).ok()?,
                _ => Term::Name(name.into()),
            }
        };
        let power = [("²", 2.0), ("³", 3.0)].into_iter().find(|(sign, _)| self.eat(sign));
        Some(power.into_iter().fold(term, |base, (_, power)| Term::binary(Operator::Power, base, Term::Number(power))))
    }

    fn call(&mut self, name: &str, depth: usize) -> Option<Term> {
        let (mut arguments, outer) = (Vec::new(), std::mem::replace(&mut self.has_commas, !self.rest.contains(';')));
        while !self.eat(")") {
            (arguments.is_empty() || self.eat(";") || self.eat(",")).then_some(())?;
            arguments.push(self.above(0, depth + 1)?);
        }
        self.has_commas = outer;
        let name = fold(name).to_uppercase();
        Term::call(
            SPANISH.iter().find(|(spanish, _)| *spanish == name).map_or(&name, |(_, english)| english),
            arguments,
        )
        .ok()
    }

    /// With its quoted tag and its `[row]`, if it has them.
    fn name(&mut self) -> Option<&'t str> {
        let (mut closing, mut end) = (None, 0);
        for (at, c) in self.rest.char_indices() {
            let is_joined = || self.rest[at + c.len_utf8()..].starts_with(char::is_alphanumeric);
            match (closing, c) {
                (Some(awaited), _) => closing = (c != awaited).then_some(awaited),
                (None, '\'') if at == 0 => closing = Some(c),
                (None, '[') if at > 0 => closing = Some(']'),
                (None, '-' | '.') if at > 0 && is_joined() => {}
                (None, '²' | '³') => break,
                _ if c.is_alphanumeric() || c == '_' => {}
                _ => break,
            }
            end = at + c.len_utf8();
        }
        (end > 0 && closing.is_none()).then(|| self.take(end))
    }

    fn figure(&mut self) -> Option<Term> {
        let digits = |text: &str| text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
        let (text, mut end) = (self.rest, digits(self.rest));
        if let Some(after) = text[end..].strip_prefix(['.', ',']).filter(|after| digits(after) > 0) {
            // `1,500` may be a decimal or thousands, and in `max(1,5)` one figure or two.
            let is_doubtful = self.has_commas || digits(after) == 3 && end <= 3 && !text.starts_with('0');
            (!text[end..].starts_with(',') || !is_doubtful).then_some(())?;
            end += 1 + digits(after);
        }
        if let Some(after) =
            text[end..].strip_prefix(['e', 'E']).map(|after| after.strip_prefix(['-', '+']).unwrap_or(after))
            && digits(after) > 0
        {
            end = text.len() - after.len() + digits(after);
        }
        let number = self.take(end).replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())?;
        let rest = self.rest.trim_start();
        if !rest.starts_with(|c: char| c.is_alphabetic() || "°º%$".contains(c)) {
            return Some(Term::Number(number));
        }
        let mut open = 0;
        let is_end = |c: char| {
            open += i32::from(c == '(') - i32::from(c == ')');
            open < 0 || open == 0 && (c.is_whitespace() || "*+;,<>≤≥".contains(c))
        };
        self.rest = rest;
        let end = rest.find(is_end).unwrap_or(rest.len());
        let (unit, is_pressure_level) = Unit::free(&rest[..end])?;
        self.take(end);
        let is_level = is_pressure_level || unit.origin != Origin::Zero;
        Some(Term::Measure(number, unit, is_level))
    }
}
