//! A weighted comparison of offers.

mod habits;

use indexmap::IndexMap;

use crate::{
    document::{Bars, Block},
    engine::{Calculation, Outcome, Sheet, Steps},
    input::{Field, Form, TableForm},
    kinds::terms::TERMS,
    language::{Texts, name_key},
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const CRITERION: &[Field] =
    &[Field::text("name"), Field::new("weight", "w", Number), Field::choice("better", &["higher", "lower"])];
const OFFER: &[Field] =
    &[Field::text("option"), Field::text("criterion"), Field::new("value", "x", Number).at_least(0.0)];

pub static DECISION: Calculation = Calculation {
    form: Form {
        key: "decision_matrix",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[],
        tables: &[
            TableForm { key: "criteria", required: true, columns: &[CRITERION] },
            TableForm { key: "offers", required: true, columns: &[OFFER] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

const MOST_CRITERIA: usize = 100;

/// For each option, by its name, the row of its offer for each criterion.
fn arrange<'g>(sheet: &Sheet<'g>) -> Outcome<Vec<(&'g str, Vec<usize>)>> {
    let (criteria, offers) = (sheet.inputs.rows("criteria"), sheet.inputs.rows("offers"));
    let mut columns = IndexMap::new();
    for (position, criterion) in criteria.iter().enumerate() {
        if position == MOST_CRITERIA {
            return sheet.stop(criterion.place("name"), "too_many_criteria", &MOST_CRITERIA.to_string());
        } else if columns.insert(name_key(criterion.text("name")), position).is_some() {
            return sheet.stop(criterion.place("name"), "repeated_name", criterion.text("name"));
        }
    }
    let mut options: IndexMap<_, (usize, Vec<Option<usize>>)> = IndexMap::new();
    for (position, offer) in offers.iter().enumerate() {
        let Some(&column) = columns.get(&name_key(offer.text("criterion"))) else {
            return sheet.stop(offer.place("criterion"), "unknown_criterion", offer.text("criterion"));
        };
        let (_, rows) = options.entry(name_key(offer.text("option"))).or_insert((position, vec![None; criteria.len()]));
        if rows[column].replace(position).is_some() {
            return sheet.stop(offer.place("criterion"), "repeated_offer", offer.text("criterion"));
        } else if criteria[column].text("better") == "lower" && offer.get("value").number() == 0.0 {
            return sheet.stop(offer.place("value"), "zero_value", "");
        }
    }
    let complete = |(first, rows): (usize, Vec<Option<usize>>)| match rows.iter().position(Option::is_none) {
        Some(column) => sheet.stop(offers[first].place("option"), "missing_offer", criteria[column].text("name")),
        None => Ok((offers[first].text("option"), rows.into_iter().flatten().collect())),
    };
    options.into_values().map(complete).collect()
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let (criteria, offers, options) = (sheet.inputs.rows("criteria"), sheet.inputs.rows("offers"), arrange(sheet)?);
    sheet.cite("cepeda");
    sheet.section("weights");
    let (weights, all) =
        (sheet.table("criteria", "weights", criteria.len()), sheet.input_table("criteria").column("weight"));
    let mut points = vec![Vec::new(); options.len()];
    for (column, criterion) in criteria.iter().enumerate() {
        let (row, is_higher) = (weights.row(column), criterion.text("better") == "higher");
        row.show("name", criterion.get("name"));
        let share = row.result("share", "f", Fraction, criterion.get("weight") / all.sum());
        let values: Vec<_> = options.iter().map(|(_, rows)| offers[rows[column]].get("value")).collect();
        let range = sheet.gathered(values.clone());
        let best = row.result("best_value", "x_m", Number, if is_higher { range.largest() } else { range.smallest() });
        for (option, value) in values.into_iter().enumerate() {
            points[option].push(share * if is_higher { best.above(0.0).then(value / best, 1.0) } else { best / value });
        }
    }
    sheet.section("scores");
    let (table, mut bars) = (sheet.table("scores", "matrix", options.len()), Vec::new());
    for (position, ((name, _), points)) in options.iter().zip(points).enumerate() {
        let row = table.row(position);
        let name = row.fixed("option", "", Text, *name);
        let points = criteria
            .iter()
            .zip(points)
            .map(|(criterion, points)| row.under(criterion.text("name"), sheet.graph.define("s_j", Number, points)));
        bars.push((name.cell(), row.result("score", "S", Number, sheet.total(points.collect())).cell()));
    }
    let scores = table.column("score");
    let top = sheet.result("best_score", "S_max", Number, scores.largest());
    let best = sheet.result("best_option", "", Text, table.column("option").item(top.position_in(scores)));
    sheet.warn_if((scores.above(0.99 * top) * 1.0).sum().above(1.0), "close_call");
    sheet.add(Block::Bars(Bars { title: sheet.text("scores"), label: sheet.text("score"), bars, line: None }));
    sheet.conclude("conclusion", &[("option", best), ("score", top)]);
    sheet.highlight(&["best_option", "best_score"]);
    Ok(())
}
