//! One cell: its value as typed and in SI, the check of its units, and the comparison with what Excel stored.

use super::{
    Built, Formulas,
    inference::{Finding, Inference, matched},
    measure::{Measure, Slack},
};
use crate::{
    engine::written::{Written, dimension_name},
    formula::{Expr, Role, Value},
    input::{
        formulas::{Spot, Term},
        freehand::{Caption, Item, Recipe},
    },
    language::{fill, lasting},
    units::{Dimension, Origin, Quantity, Unit},
};

/// The row's unit if we know it, and whether its value is a level. A formula may have shown which it is.
fn unit_of(item: &Item, shown: Option<bool>) -> Option<(Unit, bool)> {
    let caption = &item.caption;
    let (unit, is_pressure_level) =
        Unit::free(&caption.unit).filter(|_| !caption.unit.is_empty() && item.format.is_none())?;
    let is_level = is_pressure_level
        || unit.dimension == Dimension::TEMPERATURE
            && !caption.is_difference()
            && shown.unwrap_or(caption.is_temperature() || item.is_constant() && unit.origin != Origin::Zero);
    Some((Unit { origin: if is_level { unit.origin } else { Origin::Zero }, ..unit }, is_level))
}

fn raw_quantity(item: &Item, value: &Value) -> Quantity {
    match value {
        Value::Text(_) => Quantity::Text,
        Value::Flag(_) => Quantity::Flag,
        _ => item.format.unwrap_or_else(|| Quantity::labelled(&item.caption.unit)),
    }
}

fn agree(ours: &Value, stored: &Value) -> bool {
    match (ours, stored) {
        (Value::Number(a), Value::Number(b)) => (a - b).abs() <= 1e-9 * (1.0 + b.abs()),
        (Value::Text(a), Value::Text(b)) => a.trim() == b.trim() || a.starts_with('»'),
        _ => ours == stored,
    }
}

impl<'g> Formulas<'_, 'g> {
    /// The cells that it reads are built. The error is a message.
    pub(super) fn build(&mut self, spot: Spot) -> Result<Built, String> {
        let lone = Item::of(self.sheet.cells.grids[spot.sheet].at(spot.place));
        let item = self.item(spot).unwrap_or(&lone);
        match &item.recipe {
            Recipe::Constant => Ok(self.constant(spot, item)),
            Recipe::Excel(term) => self.excel(spot, item, term),
            Recipe::Written(term) => self.written(spot, item, term),
            Recipe::Beyond(part) if part.is_empty() => self.kept(spot, item, "too_long", part),
            Recipe::Beyond(part) => self.kept(spot, item, "not_calculated", part),
        }
    }

    /// Gives a raw cell its value in SI, and the measure that its row declares.
    fn measured(&self, item: &Item, raw: Expr<'g>, is_level: Option<bool>) -> Built {
        let unit = unit_of(item, is_level).filter(|_| matches!(raw.value(), Value::Number(_)));
        let value = unit.as_ref().filter(|(unit, _)| !unit.is_si() || unit.dimension != Dimension::NONE).map_or(
            raw,
            |(unit, is_level)| {
                self.sheet.graph.define(
                    raw.symbol(),
                    Quantity::shown_in(unit, *is_level),
                    raw.to_si(unit, self.sheet.atmosphere),
                )
            },
        );
        let measure = match &unit {
            Some((unit, is_level)) => Measure::of_unit(unit, lasting(&item.caption.unit), *is_level),
            None if !item.caption.unit.is_empty() && item.format.is_none() => Measure::unknown(),
            None if item.format == Some(Quantity::Date) => Measure::of_unit(&Unit::of("d"), "d", false),
            None if item.caption.is_specific_gravity() && item.caption.is_pure() => Measure::relative_density(),
            None if item.format.is_some() || item.caption.is_pure() => Measure::pure(),
            None if item.is_constant() => Measure::of_unnamed(raw.number()),
            None => Measure::unknown(),
        };
        Built { raw: raw.cell(), value: value.cell(), shown: raw.cell(), measure, units: None, doubt: None }
    }

    fn constant(&self, spot: Spot, item: &Item) -> Built {
        let (graph, cells, value) = (self.sheet.graph, self.sheet.cells, item.stored.clone().unwrap_or(Value::Error));
        let (symbol, quantity) = (self.symbol(spot), raw_quantity(item, &value));
        let input =
            (!cells.is_shown_at_home(spot)).then(|| cells.typed.borrow().get(&cells.place(spot)).copied()).flatten();
        // Another kind's input stays one cell in the memoir, whichever sheet reads it.
        if let Some(input) = input.map(|cell| graph.at(cell)).filter(|input| input.value() == value) {
            return self.measured(item, graph.define(symbol, quantity, input.as_number()), None);
        }
        let raw = graph.literal(symbol, quantity, value, Role::Given);
        let built = self.measured(item, raw, None);
        let unit = item.format.is_none().then(|| Unit::named(&item.caption.unit));
        [built.raw, built.value].into_iter().for_each(|cell| graph.mark_input(graph.at(cell), raw, unit.clone()));
        Built { doubt: (raw.value() == Value::Error).then(|| ("has_error", String::new())), ..built }
    }

    /// What Excel stored, for a formula that we cannot calculate.
    fn kept(&self, spot: Spot, item: &Item, key: &'static str, part: &str) -> Result<Built, String> {
        let part: String = part.chars().take(60).collect();
        let stored = item.stored.clone().ok_or_else(|| fill(self.sheet.text("nothing_stored"), &[("found", &part)]))?;
        let raw = self.sheet.graph.literal(self.symbol(spot), raw_quantity(item, &stored), stored, Role::Fixed);
        Ok(Built { doubt: Some((key, part)), ..self.measured(item, raw, None) })
    }

    fn excel(&mut self, spot: Spot, item: &Item, term: &Term) -> Result<Built, String> {
        let (graph, cells) = (self.sheet.graph, self.sheet.cells);
        let cell = |spot| cells.get(spot).map(|built| (graph.at(built.raw).value(), built.measure.clone()));
        let inferred = Inference { cell: &cell }.measure(term);
        let levels = inferred.as_ref().map(|measure| measure.levels).unwrap_or_default();
        let is_level = levels
            .relative_temperature
            .then_some(true)
            .or((levels.cancelled && !levels.absolute_temperature).then_some(false));
        let finding = judge(item, &inferred, is_level);
        let formula = self.expr(term, matches!(finding, Finding::Empirical));
        let (ours, stored) = (formula.value(), item.stored.as_ref().filter(|_| item.format != Some(Quantity::Date)));
        let is_sound = |spot| cells.get(spot).is_none_or(|built| built.doubt.is_none());
        let is_first = term.parts().all(|part| if let Term::Cell(read) = part { is_sound(*read) } else { true });
        match (&ours, stored) {
            (Value::Array, _) => return self.kept(spot, item, "not_calculated", "{=…}"),
            (Value::Error, Some(stored)) if *stored != Value::Error && is_first => {
                return self.kept(spot, item, "not_reproduced", "");
            }
            _ => {}
        }
        let raw = graph.define(self.symbol(spot), raw_quantity(item, &ours), formula);
        let mut built = self.measured(item, raw, is_level);
        if let (Ok(inferred), true) = (inferred, item.caption.unit.is_empty() && item.format.is_none()) {
            let is_pure = item.caption.is_pure() && matches!(finding, Finding::Checked);
            // A correlation's constants may have given it any unit.
            let is_fitted =
                |part: &Term| matches!(part, Term::Number(figure) if Measure::of_figure(*figure).slack == Slack::Units);
            let inferred = if inferred.agreed(&Measure::pure()).is_err() && term.parts().any(is_fitted) {
                Measure::unknown()
            } else {
                inferred
            };
            built.measure = if is_pure {
                Measure::pure()
            } else {
                Measure { is_guess: inferred.is_guess || inferred.is_bare, is_bare: false, ..inferred }
            };
        }
        built.doubt = match (raw.value(), stored) {
            (Value::Error, _) => Some((if is_first { "has_error" } else { "" }, String::new())),
            // A difference that only follows from another is not told again.
            (ours, Some(stored)) if !agree(&ours, stored) => {
                let shown = stored.number().map(|number| self.sheet.presentation.decimal_mark.significant(number, 10));
                Some((
                    if is_first { "stored_differs" } else { "" },
                    shown.or(stored.text().map(|text| text.to_string())).unwrap_or("#".into()),
                ))
            }
            _ => None,
        };
        Ok(Built { units: Some(finding), ..built })
    }

    /// What calculates this sheet's formulas in symbols.
    pub fn in_symbols<T>(&self, with: impl FnOnce(&Written<'_, 'g>) -> T) -> T {
        let sheet = self.sheet;
        let cell = |term: &Term| {
            let cell = match term {
                Term::Cell(spot) => sheet.cells.get(*spot).map(|built| sheet.graph.at(built.value)),
                term => term.names().find_map(|name| sheet.inputs.references.get(name).copied()),
            };
            cell.ok_or_else(|| sheet.text("not_yet").to_string())
        };
        with(&Written { graph: sheet.graph, language: sheet.language, atmosphere: sheet.atmosphere, cell: &cell })
    }

    fn written(&self, spot: Spot, item: &Item, term: &Term) -> Result<Built, String> {
        let (sheet, graph, Caption { unit: typed, .. }) = (self.sheet, self.sheet.graph, &item.caption);
        let found = self.in_symbols(|written| written.calculate(term))?;
        let (dimension, value) = (found.dimension(), found.value.value());
        let refuse =
            |key| Err(fill(sheet.text(key), &[("found", dimension_name(sheet.language, dimension)), ("unit", typed)]));
        let (unit, is_level) = match unit_of(item, found.is_level().then_some(true)) {
            _ if value == Value::Error => return refuse("no_result_here"),
            Some((unit, _)) if found.value.dimension().is_some_and(|own| own != unit.dimension) => {
                return refuse("wrong_unit");
            }
            Some((_, false)) if found.is_level() && dimension == Dimension::PRESSURE => {
                return refuse("gauge_or_absolute");
            }
            Some((unit, _)) if unit.origin == Origin::Gauge && !found.is_level() => return refuse("not_a_level"),
            Some(known) => known,
            None if dimension == Dimension::NONE => (Unit::named(typed), false),
            None if typed.is_empty() => (Unit::coherent(dimension), found.is_level()),
            None => return refuse("wrong_unit"),
        };
        let is_plain = unit.is_si() && unit.dimension == Dimension::NONE;
        let quantity = if is_plain { raw_quantity(item, &value) } else { Quantity::shown_in(&unit, is_level) };
        let value = graph.define(self.symbol(spot), quantity, found.value);
        let raw = if is_plain {
            value
        } else {
            graph.define(value.symbol(), Quantity::labelled(&unit.text), value.in_scale(&unit, sheet.atmosphere))
        };
        let measure = Measure::of_unit(&unit, lasting(&unit.text), is_level);
        Ok(Built { raw: raw.cell(), value: value.cell(), shown: value.cell(), measure, units: None, doubt: None })
    }
}

/// Compares what a formula gives with what its row says.
fn judge(item: &Item, inferred: &Result<Measure, Finding>, is_level: Option<bool>) -> Finding {
    let caption = &item.caption;
    let wanted = match unit_of(item, is_level) {
        Some((unit, is_level)) => Some(Measure::of_unit(&unit, lasting(&caption.unit), is_level)),
        None => (item.format == Some(Quantity::Fraction) || caption.unit.is_empty() && caption.is_pure())
            .then(Measure::pure),
    };
    let is_condition =
        |term: &Term| term.parts().any(|part| matches!(part, Term::Binary(crate::formula::Operator::Compare(_), _)));
    let finding = match (inferred, wanted) {
        (Err(finding), _) => finding.clone(),
        (Ok(found), _) if found.is_bare => {
            if item.term().is_some_and(is_condition) {
                Finding::Checked
            } else {
                Finding::Unchecked
            }
        }
        (Ok(found), Some(wanted)) if caption.unit.is_empty() => match matched(found, &wanted, ["units_ratio", ""]) {
            // Only its label says that it is a pure number, so a dimension proves no slip.
            Err(Finding::Slip(slip)) if slip.key.is_empty() => Finding::Unchecked,
            agreed => agreed.err().unwrap_or(Finding::Checked),
        },
        (Ok(found), Some(wanted)) => {
            matched(found, &wanted, ["units_scale", "units_dimension"]).err().unwrap_or(Finding::Checked)
        }
        (Ok(found), None) if caption.unit.is_empty() && !found.is_guess && found.agreed(&Measure::pure()).is_ok() => {
            Finding::Checked
        }
        (Ok(_), None) => Finding::Unchecked,
    };
    if caption.is_empirical() && !matches!(finding, Finding::Checked) { Finding::Empirical } else { finding }
}
