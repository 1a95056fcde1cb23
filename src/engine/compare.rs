//! Holds the results that an engineer typed to ours. It checks their old sheet, and it checks our reading of it.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::{
    document::{Block, Chapter, Comparison, OtherTable, Presentation, Reservation, Stated},
    formula::{Builder, Notation, serial_of},
    input::{Claim, Datasheet, Datum, Form, Place, Said, Subject, TEXTS},
    language::numbers::Digits,
    units::{Quantity, Unit, WATER_DENSITY},
};

/// A typed result may differ from ours by this share, or by its own rounding.
const TOLERANCE: f64 = 0.02;
/// We round each line of money to the cent, and a sheet may round only its total.
const CENTS: f64 = 0.0501;

/// Our figures on one sheet, in SI.
struct Ours<'c> {
    graph: &'c Builder,
    form: &'static Form,
    data: &'c Datasheet,
    chapter: &'c Chapter,
    presentation: &'c Presentation,
    /// For each column asked for, its rows' serial numbers with their values and running sums.
    columns: HashMap<&'static str, Vec<(u32, f64, f64)>>,
}

/// A typed result against the nearest of the figures that it may be.
struct Outcome<'c> {
    claim: &'c Claim,
    ours: String,
    /// The difference over what is allowed.
    excess: f64,
}

/// Adds to a chapter what its sheet says besides its inputs.
pub fn add_reading(
    chapter: &mut Chapter,
    form: &'static Form,
    data: &Datasheet,
    graph: &Builder,
    presentation: &Presentation,
) {
    let stated = |said: &Said| Stated {
        label: said.label.to_string(),
        text: said.text.clone(),
        place: said.place.on(&data.name),
    };
    let reservation = |key: &str, place: Place, text| Reservation {
        key: format!("{key}_{place}"),
        text,
        place: Some(place.on(&data.name)),
        active: None,
    };
    let mut ours = Ours { graph, form, data, chapter, presentation, columns: HashMap::new() };
    let (mut groups, mut other) = (IndexMap::<_, Vec<Outcome>>::new(), data.other_data.iter().collect::<Vec<_>>());
    for claim in &data.claims {
        // The rows of a column are one comparison.
        let own = (claim.term.table.is_empty() || !claim.is_in_column).then_some(claim.said.place);
        match ours.outcome(claim) {
            Some(outcome) => groups.entry((claim.term.path(), own)).or_default().push(outcome),
            None => other.push(&claim.said),
        }
    }
    let (mut comparisons, mut doubts) = (Vec::new(), Vec::new());
    groups.sort_by_key(|_, outcomes| outcomes[0].claim.said.place);
    for ((key, _), outcomes) in groups {
        let Some(worst) = outcomes.iter().max_by(|a, b| a.excess.total_cmp(&b.excess)) else { continue };
        let (typed, agrees) = (stated(&worst.claim.said), worst.excess <= 1.0);
        let differing: Vec<_> = outcomes.iter().filter(|outcome| outcome.excess > 1.0).collect();
        // A few are named one by one, so that each can be answered.
        for (position, Outcome { claim, ours, .. }) in differing.iter().take(3).enumerate() {
            let language = presentation.language;
            let mut text = TEXTS.with(
                language,
                "differs",
                &[("label", &claim.said.label), ("found", &claim.said.text), ("ours", ours)],
            );
            if position == 2 && differing.len() > 3 {
                text = format!(
                    "{text} {}",
                    TEXTS.with(language, "more_rows", &[("count", &(differing.len() - 3).to_string())])
                );
            }
            doubts.push((claim.said.place, reservation("differs", claim.said.place, text)));
        }
        comparisons.push(Comparison { key, typed, ours: worst.ours.clone(), count: outcomes.len(), agrees });
    }
    doubts
        .extend(data.doubts.iter().map(|doubt| (doubt.place, reservation(doubt.key, doubt.place, doubt.text.clone()))));
    doubts.sort_by_key(|(place, _)| *place);
    other.sort_by_key(|said| said.place);
    chapter.comparisons = comparisons;
    chapter.reservations.extend(doubts.into_iter().map(|(_, reservation)| reservation));
    chapter.other_data = other.into_iter().map(stated).collect();
    let table = |table: &crate::input::SpareTable| OtherTable {
        caption: table.caption.clone(),
        header: table.header.clone(),
        rows: table.rows.clone(),
        place: table.place.on(&data.name),
    };
    chapter.other_tables = data.spare_tables.iter().map(table).collect();
}

impl<'c> Ours<'c> {
    /// None if we have no such figure.
    fn outcome(&mut self, claim: &'c Claim) -> Option<Outcome<'c>> {
        let (quantity, figures) = (claim.term.field.quantity(), self.figures(claim));
        let (typed, unit, rounding) = match &claim.datum {
            Datum::Number(number, unit) if unit.is_linear() => (*number, unit.clone(), claim.rounding),
            Datum::Number(number, unit) => {
                let scratch = Builder::default();
                let unit_shown = self.presentation.unit_of(quantity).clone();
                (
                    unit_shown.express(scratch.number(*number).to_si(unit, scratch.measure(0.0, "Pa")).number(), 0.0),
                    unit_shown,
                    0.0,
                )
            }
            Datum::Date(date) => (serial_of(*date), Unit::of(""), 0.5),
            _ => return None,
        };
        let in_unit = figures
            .into_iter()
            .filter(|figure| figure.is_finite())
            .map(|figure| unit.express(figure, self.presentation.atmosphere));
        let ours = in_unit.min_by(|a, b| (a - typed).abs().total_cmp(&(b - typed).abs()))?;
        let allowed = match quantity {
            Quantity::Money if !claim.term.is_estimated => rounding + if claim.is_in_column { 0.0101 } else { CENTS },
            Quantity::Date => rounding,
            _ => rounding.max(TOLERANCE * ours.abs()) + 1e-12,
        };
        Some(Outcome { claim, ours: self.shown(ours, quantity, &unit), excess: (ours - typed).abs() / allowed })
    }

    fn shown(&self, number: f64, quantity: Quantity, unit: &Unit) -> String {
        if quantity.is_date() || quantity == Quantity::Money {
            return self.presentation.value(&number.into(), quantity);
        }
        let digits = Digits::exact(number, 5).unwrap_or_else(|| Digits::significant(number, 4));
        let label =
            if quantity.si_unit().is_empty() && unit.is_si() { String::new() } else { self.presentation.label(unit) };
        format!("{} {label}", self.presentation.decimal_mark.print(number, digits)).trim_end().into()
    }

    /// Every figure that a typed result may be meant for.
    fn figures(&mut self, claim: &Claim) -> Vec<f64> {
        let term = claim.term;
        let mut figures = match &claim.subject {
            Subject::Figures(figures) => figures.clone(),
            Subject::Sheet => self.of_sheet(term.field.key).into_iter().collect(),
            Subject::Row(serial) => {
                let rows = self.column(term.field.key);
                let rows =
                    &rows[rows.partition_point(|row| row.0 < *serial)..rows.partition_point(|row| row.0 <= *serial)];
                rows.iter()
                    .map(|row| row.1)
                    .chain((rows.len() > 1).then(|| rows.iter().map(|row| row.1).sum()))
                    .collect()
            }
            Subject::Span(serials, columns) => {
                let [starts, ends] = columns.map(|key| {
                    let rows = self.column(key);
                    serials
                        .iter()
                        .filter_map(|serial| Some(rows[rows.binary_search_by_key(serial, |row| row.0).ok()?].1))
                        .collect::<Vec<_>>()
                });
                vec![ends.into_iter().fold(f64::MIN, f64::max) - starts.into_iter().fold(f64::MAX, f64::min)]
            }
            Subject::Sum(runs) => {
                let rows = self.column(term.field.key);
                let before =
                    |serial| rows.partition_point(|row| row.0 < serial).checked_sub(1).map_or(0.0, |at| rows[at].2);
                runs.iter().filter(|_| !rows.is_empty()).map(|run| before(run.end) - before(run.start)).collect()
            }
        };
        if !claim.is_in_column {
            figures.extend(term.or.iter().filter_map(|key| self.of_sheet(key)));
        }
        let factor = Some(&*term.or_times).filter(|key| !key.is_empty()).and_then(|key| self.of_sheet(key));
        figures.extend(
            factor.map(|factor| figures.iter().map(|figure| figure * factor).collect::<Vec<_>>()).into_iter().flatten(),
        );
        figures
    }

    /// A result, a step or an input of the sheet, or what follows from those by definition.
    fn of_sheet(&self, key: &str) -> Option<f64> {
        let label = self.form.texts.find(self.presentation.language, key);
        let steps = || {
            self.chapter.blocks.iter().filter_map(|block| if let Block::Step(step) = block { Some(step) } else { None })
        };
        let step = steps()
            .find(|step| step.key == Some(key))
            .or_else(|| steps().find(|step| step.key.is_none() && Some(step.label) == label));
        let input = || self.chapter.inputs.iter().find(|input| input.key == key).map(|input| input.cell);
        let density = || self.of_sheet("density");
        match (step.map(|step| step.cell).or_else(input), key) {
            (Some(cell), _) => self.graph.graph().value(cell).number(),
            (_, "atmospheric_pressure") => Some(self.presentation.atmosphere),
            (_, "specific_gravity") => Some(density()? / WATER_DENSITY),
            (_, "mass_flow") => Some(self.of_sheet("flow")? * density()?),
            (_, "kinematic_viscosity") => Some(self.of_sheet("viscosity")? / density()?),
            _ => None,
        }
    }

    /// A column of every table that was typed, by the serial numbers of its rows.
    fn column(&mut self, key: &'static str) -> &[(u32, f64, f64)] {
        self.columns.entry(key).or_insert_with(|| {
            let mut values = Vec::new();
            for (name, records) in &self.data.tables {
                let parts = self
                    .chapter
                    .blocks
                    .iter()
                    .filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None });
                let parts = parts.filter(|table| table.key == *name && table.rows == records.len());
                let Some(column) = parts.flat_map(|table| &table.columns).rfind(|column| column.key == key) else {
                    continue;
                };
                let rows = records.iter().zip(&column.cells).filter(|(record, _)| record.serial > 0);
                values.extend(
                    rows.filter_map(|(record, cell)| {
                        Some((record.serial, self.graph.graph().value((*cell)?).number()?))
                    }),
                );
            }
            values.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let running = |sum: &mut f64, (serial, value): (u32, f64)| {
                *sum += value;
                Some((serial, value, *sum))
            };
            values.into_iter().scan(0.0, running).collect()
        })
    }
}
