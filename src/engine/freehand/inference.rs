//! Infers the unit of an Excel formula from those of its cells.

use super::measure::{Levels, Measure, Mismatch, Slack};
use crate::{
    formula::{Operator, Value},
    input::formulas::{Spot, Term, places},
    units::{Dimension, Unit},
};

/// What became of a formula's unit check.
#[derive(Clone, Debug)]
pub enum Finding {
    Checked,
    Empirical,
    Unchecked,
    Slip(Slip),
}

/// A fault of units. Its message has the same key.
#[derive(Clone, Debug)]
pub struct Slip {
    pub key: &'static str,
    /// The two that differ, each by its typed name or else its dimension.
    pub sides: [(&'static str, Dimension); 2],
    pub factor: f64,
}

/// The ends of the zeros of °C and °F that people type.
const ZEROS: [(f64, f64); 2] = [(273.0, 273.2), (459.0, 460.0)];
/// A longer range is judged by its first cells.
const MOST_CELLS: usize = 60;

type Inferred = Result<Measure, Finding>;

pub struct Inference<'i> {
    /// A cell's value and its measure, unless it has not been calculated.
    pub cell: &'i dyn Fn(Spot) -> Option<(Value, Measure)>,
}

fn slip(key: &'static str) -> Finding {
    Finding::Slip(Slip { key, sides: Default::default(), factor: 1.0 })
}

/// The measure that two share. `keys` are those of the slips of scale and of dimension.
pub fn matched(found: &Measure, wanted: &Measure, keys: [&'static str; 2]) -> Inferred {
    let sides =
        [found, wanted].map(|side| (side.name, side.readings.first().map_or(Dimension::NONE, |it| it.dimension)));
    found.agreed(wanted).map_err(|mismatch| match mismatch {
        Mismatch::Empirical => Finding::Empirical,
        Mismatch::Unknown => Finding::Unchecked,
        Mismatch::Scale(factor) => Finding::Slip(Slip { key: keys[0], sides, factor }),
        Mismatch::Dimension => Finding::Slip(Slip { key: keys[1], sides, factor: 1.0 }),
    })
}

/// Of terms that are added, compared or chosen among.
fn alike(a: Measure, b: Measure) -> Inferred {
    match (a.is_bare, b.is_bare) {
        (true, true) => Ok(a.joined(&b, a.readings.iter().chain(&b.readings).copied())),
        (true, false) => Ok(b),
        (false, true) => Ok(a),
        _ => matched(&a, &b, ["units_terms_scale", "units_terms"]),
    }
}

fn of_figures() -> Measure {
    Measure { is_bare: true, ..Measure::pure() }
}

impl Inference<'_> {
    pub fn measure(&self, term: &Term) -> Inferred {
        match term {
            Term::Number(figure) => Ok(Measure::of_figure(*figure)),
            Term::Cell(spot) => Ok(self.figure(*spot).unwrap_or_else(of_figures)),
            Term::Range(first, last) => {
                let cells = places(first.place, *last)
                    .take(MOST_CELLS)
                    .filter_map(|place| self.figure(Spot { place, ..*first }));
                cells.into_iter().try_fold(of_figures(), alike)
            }
            Term::Negate(operand) => self.measure(operand),
            Term::Binary(Operator::Join, _) | Term::Text(_) | Term::Name(_) | Term::Measure(..) => Ok(of_figures()),
            Term::Binary(operator, sides) => self.binary(*operator, &sides[0], &sides[1]),
            Term::Call(builtin, arguments) => self.call(builtin.name(), arguments),
        }
    }

    fn figure(&self, spot: Spot) -> Option<Measure> {
        (self.cell)(spot).filter(|(value, _)| matches!(value, Value::Number(_))).map(|(_, measure)| measure)
    }

    /// The number that a simple term comes to.
    fn number(&self, term: &Term) -> Option<f64> {
        match term {
            Term::Number(number) => Some(*number),
            Term::Cell(spot) => (self.cell)(*spot)?.0.number(),
            Term::Negate(operand) => Some(-self.number(operand)?),
            Term::Binary(Operator::Divide, sides) => Some(self.number(&sides[0])? / self.number(&sides[1])?),
            _ => None,
        }
    }

    fn binary(&self, operator: Operator, left: &Term, right: &Term) -> Inferred {
        if operator == Operator::Power {
            return self.power(self.measure(left)?, self.number(right), Some(right));
        }
        let (a, b) = (self.measure(left)?, self.measure(right)?);
        match operator {
            Operator::Compare(_) => alike(a, b).map(|_| of_figures()),
            Operator::Multiply => product(&a, &b, false),
            Operator::Divide => product(&a, &b, true),
            _ => {
                let is_zero = |term| {
                    self.number(term).is_some_and(|it| ZEROS.iter().any(|(low, high)| (*low..=*high).contains(&it)))
                };
                let levels = summed(&a, &b, operator == Operator::Subtract, is_zero(left) || is_zero(right));
                Ok(Measure { levels, ..alike(a, b)? })
            }
        }
    }

    fn power(&self, base: Measure, exponent: Option<f64>, term: Option<&Term>) -> Inferred {
        if base.levels.relative_temperature && exponent == Some(4.0) {
            return Err(slip("units_temperature"));
        }
        term.map(|term| self.pure(term)).transpose()?;
        let is_round = |exponent: &f64| {
            [2.0, 3.0].iter().any(|parts| (exponent * parts - (exponent * parts).round()).abs() < 1e-9)
        };
        let pure = || match matched(&base, &Measure::pure(), ["units_ratio"; 2]) {
            _ if base.is_bare => Ok(base.clone()),
            Err(Finding::Slip(Slip { factor: 1.0, .. })) => Err(Finding::Empirical),
            found => found,
        };
        match exponent {
            Some(exponent) if is_round(&exponent) => base.raised(exponent).ok_or(Finding::Empirical),
            // A fitted power of a measure is empirical, unless it comes out even, as the 0.25 of a fourth power does.
            _ => pure().or_else(|finding| match (finding, exponent.and_then(|it| base.raised(it))) {
                (Finding::Empirical, Some(raised)) => Ok(Measure { slack: raised.slack.max(Slack::Units), ..raised }),
                (finding, _) => Err(finding),
            }),
        }
    }

    /// Of an argument that must be a pure number.
    fn pure(&self, term: &Term) -> Inferred {
        let found = self.measure(term)?;
        match matched(&found, &Measure::pure(), ["units_ratio"; 2]) {
            _ if found.is_bare => Ok(of_figures()),
            Err(Finding::Slip(Slip { factor: 1.0, .. })) => Err(Finding::Empirical),
            agreed => agreed.map(|agreed| Measure { is_guess: agreed.is_guess, ..Measure::pure() }),
        }
    }

    fn call(&self, name: &str, given: &[Term]) -> Inferred {
        let all =
            |terms: &[Term]| terms.iter().try_fold(of_figures(), |so_far, term| alike(so_far, self.measure(term)?));
        let degrees = || Unit::free("°").map_or(Measure::pure(), |(unit, _)| Measure::of_unit(&unit, "°", false));
        match name {
            // In `x * PI() / 180` it is a conversion.
            "PI" => Ok(Measure::of_figure(std::f64::consts::PI)),
            "SQRT" => self.power(self.measure(&given[0])?, Some(0.5), None),
            "POWER" => self.binary(Operator::Power, &given[0], &given[1]),
            "SUM" | "MIN" | "MAX" | "AVERAGE" | "MEDIAN" | "STDEV" | "IFERROR" | "MOD" | "CEILING" | "FLOOR"
            | "MROUND" => all(given),
            "ABS" | "INT" | "ROUND" | "ROUNDUP" | "ROUNDDOWN" | "TRUNC" | "EVEN" | "SMALL" | "LARGE" => {
                self.measure(&given[0])
            }
            "IF" | "CHOOSE" => self.measure(&given[0]).and(all(&given[1..])),
            "AND" | "OR" | "NOT" => {
                given.iter().try_for_each(|term| self.measure(term).map(drop)).map(|()| of_figures())
            }
            "EXP" | "LN" | "LOG" | "LOG10" | "SINH" | "COSH" | "TANH" | "ASINH" | "ACOSH" | "ATANH" | "ERF"
            | "ERFC" | "ASIN" | "ACOS" | "ATAN" => self.pure(&given[0]),
            "SIN" | "COS" | "TAN" => self
                .pure(&given[0])
                .map_err(|finding| if matches!(finding, Finding::Slip(_)) { slip("units_angle") } else { finding }),
            "ATAN2" => all(given).map(|_| Measure::pure()),
            "RADIANS" => Ok(Measure::pure()),
            "DEGREES" => Ok(degrees()),
            "SUMPRODUCT" => given.iter().try_fold(of_figures(), |so_far, term| Ok(so_far.times(&self.measure(term)?))),
            "SUMIF" => self.measure(given.get(2).unwrap_or(&given[0])),
            "LOOKUP" => self.measure(&given[2]),
            "FORECAST" => self.measure(&given[1]),
            "INDEX" | "VLOOKUP" | "HLOOKUP" => self.looked_up(name, given).ok_or(Finding::Unchecked),
            "COUNT" | "COUNTA" | "COUNTIF" | "MATCH" | "SIGN" | "TRUE" | "FALSE" | "NA" | "ISERROR" | "ISBLANK"
            | "ISNUMBER" | "ISTEXT" => Ok(of_figures()),
            _ => Err(Finding::Unchecked),
        }
    }

    /// Of the line of a table that a look-up reads.
    fn looked_up(&self, name: &str, given: &[Term]) -> Option<Measure> {
        let Term::Range(mut first, mut last) = given[usize::from(name != "INDEX")] else { return None };
        if let Some(line) = given.get(2) {
            let shift = (self.number(line)? as u32).checked_sub(1)?;
            let (start, end) = if name == "HLOOKUP" {
                (&mut first.place.row, &mut last.row)
            } else {
                (&mut first.place.column, &mut last.column)
            };
            *start = start.checked_add(shift).filter(|line| line <= end)?;
            *end = *start;
        }
        self.measure(&Term::Range(first, last)).ok()
    }
}

/// A °C or a gauge pressure may be scaled, but may not enter a ratio or a gas law.
fn product(a: &Measure, b: &Measure, divides: bool) -> Inferred {
    let both = a.times(&if divides { b.raised(-1.0).ok_or(Finding::Unchecked)? } else { b.clone() });
    let (is_pressure, levels) = (|it: &Measure| it.levels.gauge_pressure || it.levels.absolute_pressure, both.levels);
    if divides && b.levels.relative_temperature || levels.relative_temperature && is_pressure(&both) {
        Err(slip("units_temperature"))
    } else if levels.gauge_pressure && (levels.absolute_temperature || divides && is_pressure(a) && is_pressure(b)) {
        Err(slip("units_gauge"))
    } else {
        Ok(both)
    }
}

/// The levels of a sum. `is_zero` says that one term is the zero of a scale of temperature.
fn summed(a: &Measure, b: &Measure, subtracts: bool, is_zero: bool) -> Levels {
    let (first, second) = (a.levels, b.levels);
    let is_temperature = |it: Levels| it.relative_temperature || it.absolute_temperature;
    let cancel = subtracts && is_temperature(first) && is_temperature(second) && !is_zero;
    let is_relative = first.relative_temperature || second.relative_temperature;
    // Any other figure added to a temperature is a correlation's own zero.
    let is_kept = !cancel && !a.is_bare && !b.is_bare;
    Levels {
        relative_temperature: if is_zero { subtracts } else { is_kept && is_relative },
        absolute_temperature: if is_zero {
            !subtracts
        } else {
            is_kept && (first.absolute_temperature || second.absolute_temperature)
        },
        gauge_pressure: !subtracts && first.gauge_pressure && second.gauge_pressure,
        absolute_pressure: !subtracts && first.gauge_pressure != second.gauge_pressure,
        cancelled: cancel || first.cancelled && second.cancelled,
    }
}
