//! Calculates a formula written in symbols, in true units.

use crate::{
    formula::{Builder, Builtin, Expr, Operand, Operator},
    input::formulas::Term,
    language::Language,
    units::Dimension,
};

/// A value in SI.
#[derive(Clone, Copy)]
pub struct Measured<'g> {
    pub value: Expr<'g>,
    /// How many temperatures or pressure levels it sums: one for a level, and none for a difference.
    levels: f64,
}

impl<'g> Measured<'g> {
    fn plain(value: Expr<'g>) -> Self {
        Self { value, levels: 0.0 }
    }

    pub fn dimension(self) -> Dimension {
        self.value.dimension().unwrap_or_default()
    }

    pub fn is_level(self) -> bool {
        self.levels == 1.0
    }
}

/// What a formula is calculated with. Errors are messages.
pub struct Written<'w, 'g> {
    pub graph: &'g Builder,
    pub language: Language,
    pub atmosphere: Expr<'g>,
    /// The cell that a symbol or a name stands for.
    pub cell: &'w dyn Fn(&Term) -> Result<Expr<'g>, String>,
}

impl<'g> Written<'_, 'g> {
    pub fn calculate(&self, term: &Term) -> Result<Measured<'g>, String> {
        let found = self.part(term)?;
        if [0.0, 1.0].contains(&found.levels) { Ok(found) } else { Err(self.say("levels_added", &[])) }
    }

    fn say(&self, key: &str, parts: &[Measured]) -> String {
        let name = |at: usize| parts.get(at).map_or("", |part| dimension_name(self.language, part.dimension()));
        super::TEXTS.with(self.language, key, &[("first", name(0)), ("second", name(1))])
    }

    fn part(&self, term: &Term) -> Result<Measured<'g>, String> {
        let parts = term.operands().iter().map(|operand| self.part(operand)).collect::<Result<Vec<_>, _>>()?;
        Ok(match term {
            Term::Number(number) => Measured::plain(self.graph.number(*number)),
            Term::Text(text) => Measured::plain(text.as_str().expr(self.graph)),
            Term::Measure(number, unit, is_level) => Measured {
                value: self.graph.number(*number).written_in(unit, self.atmosphere),
                levels: f64::from(*is_level),
            },
            Term::Negate(_) => Measured { value: -parts[0].value, levels: -parts[0].levels },
            Term::Binary(operator, _) => self.binary(*operator, parts[0], parts[1])?,
            Term::Call(builtin, _) => self.call(*builtin, &parts)?,
            _ => (self.cell)(term).map(|value| Measured { value, levels: f64::from(value.quantity().is_level()) })?,
        })
    }

    /// The one of these that speaks for all, if they can be added or compared.
    fn alike(&self, parts: &[Measured<'g>]) -> Result<Measured<'g>, String> {
        let first = parts.iter().copied().find(|part| part.value.dimension().is_some()).unwrap_or(parts[0]);
        match parts.iter().find(|part| part.value.dimension().is_some_and(|own| own != first.dimension())) {
            Some(other) => Err(self.say("unlike_terms", &[first, *other])),
            None => Ok(first),
        }
    }

    /// `15 bar` does not say whether it is gauge. A temperature in kelvin may be a level or a difference.
    fn comparable(&self, parts: &[Measured<'g>]) -> Result<Measured<'g>, String> {
        let first = self.alike(parts)?;
        let is_mixed = parts.iter().any(|part| part.levels != first.levels) && first.dimension() == Dimension::PRESSURE;
        if is_mixed { Err(self.say("level_and_difference", &[])) } else { Ok(first) }
    }

    fn binary(&self, operator: Operator, left: Measured<'g>, right: Measured<'g>) -> Result<Measured<'g>, String> {
        let is_pure = |part: Measured| part.dimension() == Dimension::NONE;
        let levels = match operator {
            Operator::Add => self.alike(&[left, right]).map(|_| left.levels + right.levels)?,
            Operator::Subtract => self.alike(&[left, right]).map(|_| left.levels - right.levels)?,
            Operator::Compare(_) => self.comparable(&[left, right]).map(|_| 0.0)?,
            // The mean of several levels is a level. Any other product takes them from absolute zero.
            Operator::Divide if is_pure(right) && left.levels == right.value.number() => 1.0,
            Operator::Multiply | Operator::Divide if is_pure(right) => f64::from(left.levels > 0.0),
            Operator::Multiply if is_pure(left) => f64::from(right.levels > 0.0),
            Operator::Power
                if !is_pure(right) || !is_pure(left) && left.dimension().pow(right.value.number()).is_none() =>
            {
                return Err(self.say("needs_pure", &[if is_pure(right) { left } else { right }]));
            }
            _ => 0.0,
        };
        Ok(Measured { value: left.value.binary(operator, right.value), levels })
    }

    fn call(&self, builtin: Builtin, parts: &[Measured<'g>]) -> Result<Measured<'g>, String> {
        let values: Vec<_> = parts.iter().map(|part| part.value).collect();
        let like =
            |model: Measured<'g>| Measured { value: self.graph.builtin(builtin, &values, model.dimension()), ..model };
        Ok(match builtin.name() {
            "SQRT" if parts[0].dimension().pow(0.5).is_some() => Measured::plain(values[0].sqrt()),
            "POWER" => self.binary(Operator::Power, parts[0], parts[1])?,
            "MIN" | "MAX" | "AVERAGE" | "MEDIAN" | "ABS" | "IFERROR" => like(self.comparable(parts)?),
            "SUM" => like(Measured { levels: parts.iter().map(|part| part.levels).sum(), ..self.alike(parts)? }),
            "CEILING" | "FLOOR" | "MROUND" | "MOD" => like(self.alike(parts)?),
            "IF" => like(self.comparable(&parts[1..])?),
            _ => match parts.iter().find(|part| part.dimension() != Dimension::NONE) {
                Some(part) => return Err(self.say("needs_pure", &[*part])),
                None => like(Measured::plain(self.graph.number(1.0))),
            },
        })
    }
}

/// A dimension as a message names it.
pub fn dimension_name(language: Language, dimension: Dimension) -> &'static str {
    Some(dimension.coherent_unit()).filter(|unit| !unit.is_empty()).unwrap_or(super::TEXTS.get(language, "pure_number"))
}
