//! A weighted comparison of offers.

mod habits;

use indexmap::IndexMap;

use crate::{
    document::{Bars, Block},
    engine::{Calculation, Outcome, Sheet, Steps, TableRef},
    formula::{Expr, Relation::AtLeast},
    input::{Field, Form, TableForm},
    kinds::terms::TERMS,
    language::{Texts, name_key},
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const CRITERION: &[Field] = &[
    Field::text("name"),
    Field::new("weight", "w", Number).at_least(0.0),
    Field::choice("better", &["higher", "lower", "yes_no", "mandatory"]),
];
const OFFER: &[Field] = &[
    Field::text("option"),
    Field::text("criterion"),
    Field::new("value", "x", Number).at_least(0.0).or_yes_no(),
    Field::text("unit").optional(),
];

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
    let mut units = IndexMap::new();
    let mut options: IndexMap<_, (usize, Vec<Option<usize>>)> = IndexMap::new();
    for (position, offer) in offers.iter().enumerate() {
        let Some(&column) = columns.get(&name_key(offer.text("criterion"))) else {
            return sheet.stop(offer.place("criterion"), "unknown_criterion", offer.text("criterion"));
        };
        let (_, rows) = options.entry(name_key(offer.text("option"))).or_insert((position, vec![None; criteria.len()]));
        if rows[column].replace(position).is_some() {
            return sheet.stop(offer.place("criterion"), "repeated_offer", offer.text("criterion"));
        } else if matches!(criteria[column].text("better"), "yes_no" | "mandatory") {
            let value = offer.get("value");
            sheet.require(value.equals(0.0).or(value.equals(1.0)), offer.place("value"), "not_yes_or_no", "")?;
        } else if offer.is_yes_or_no("value") {
            return sheet.stop(offer.place("value"), "needs_figure", criteria[column].text("name"));
        }
        let unit = name_key(offer.text("unit"));
        if !unit.is_empty() && *units.entry(column).or_insert_with(|| unit.clone()) != unit {
            sheet.reserve("unlike_units", criteria[column].text("name"));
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
    let values = |column: usize| options.iter().map(move |(_, rows)| offers[rows[column]].get("value"));
    sheet.cite("cepeda");
    let admitted = admission(sheet, &options);
    sheet.section("weights");
    let (weights, all) =
        (sheet.table("criteria", "weights", criteria.len()), sheet.input_table("criteria").column("weight"));
    sheet.require(all.sum().above(0.0), criteria[0].place("weight"), "no_weight", "")?;
    let mut points = vec![Vec::new(); options.len()];
    for (column, criterion) in criteria.iter().enumerate() {
        let (row, better) = (weights.row(column), criterion.text("better"));
        row.show("name", criterion.get("name"));
        let share = row.result("share", "f", Fraction, criterion.get("weight") / all.sum());
        let best = matches!(better, "higher" | "lower").then(|| {
            row.result(
                "best_value",
                "x_m",
                Number,
                best_of(sheet, values(column).collect(), admitted, better == "higher"),
            )
        });
        for (option, value) in values(column).enumerate() {
            let merit = match best {
                Some(best) if better == "higher" => value.below(best).then(value / best, 1.0),
                Some(best) => value.above(best).then(best / value, 1.0),
                None => value,
            };
            let is_admitted = admitted.map(|table| table.row(option).get("admitted"));
            points[option].push(is_admitted.map_or(share * merit, |it| it.above(0.0).then(share * merit, 0.0)));
        }
    }
    rank(sheet, &options, points, admitted);
    Ok(())
}

/// The table of which options meet every mandatory criterion, as ones and zeros. None if there is no such criterion.
fn admission<'s, 'g>(sheet: &'s Sheet<'g>, options: &[(&'g str, Vec<usize>)]) -> Option<TableRef<'s, 'g>> {
    let (criteria, offers) = (sheet.inputs.rows("criteria"), sheet.inputs.rows("offers"));
    let mandatory: Vec<_> =
        (0..criteria.len()).filter(|column| criteria[*column].text("better") == "mandatory").collect();
    mandatory.first()?;
    sheet.section("admission");
    let table = sheet.table("admission", "admission", options.len());
    for (position, (name, rows)) in options.iter().enumerate() {
        let meets = mandatory.iter().map(|column| offers[rows[*column]].get("value")).reduce(Expr::min)?;
        table.row(position).fixed("option", "", Text, *name);
        let admitted = table.row(position).bookkeeping("admitted", "a", Count, meets);
        table.row(position).result("is_admitted", "", Flag, admitted.above(0.0));
    }
    sheet.check(
        "admissible",
        sheet.result("admitted_count", "n_a", Count, table.column("admitted").sum()),
        AtLeast,
        1.0,
    );
    Some(table)
}

/// The best value among the options that are admitted.
fn best_of<'g>(
    sheet: &Sheet<'g>,
    values: Vec<Expr<'g>>,
    admitted: Option<TableRef<'_, 'g>>,
    is_higher: bool,
) -> Expr<'g> {
    let mut range = sheet.gathered(values.clone());
    if let Some(admitted) = admitted {
        let worst = if is_higher { range.smallest() } else { range.largest() };
        let counted =
            values.into_iter().zip(admitted.cells("admitted")).map(|(value, it)| it.above(0.0).then(value, worst));
        range = sheet.gathered(counted.collect());
    }
    if is_higher { range.largest() } else { range.smallest() }
}

/// The matrix of each option's points, and the best option.
fn rank<'g>(
    sheet: &Sheet<'g>,
    options: &[(&'g str, Vec<usize>)],
    points: Vec<Vec<Expr<'g>>>,
    admitted: Option<TableRef<'_, 'g>>,
) {
    sheet.section("scores");
    let (table, mut bars) = (sheet.table("scores", "matrix", options.len()), Vec::new());
    for (position, ((name, _), points)) in options.iter().zip(points).enumerate() {
        let row = table.row(position);
        let name = row.fixed("option", "", Text, *name);
        let titled = sheet.inputs.rows("criteria").iter().zip(points);
        let points = titled
            .map(|(criterion, points)| row.under(criterion.text("name"), sheet.graph.define("s_j", Number, points)));
        bars.push((name.cell(), row.result("score", "S", Number, sheet.total(points.collect())).cell()));
    }
    let scores = table.column("score");
    let top = sheet.result("best_score", "S_max", Number, scores.largest());
    // Where every score is zero, the best is the first option that is admitted.
    let first_admitted =
        admitted.map(|table| table.column("admitted")).map(|it| (it.largest(), it.largest().position_in(it)));
    let position = first_admitted
        .map_or(top.position_in(scores), |(_, first)| top.above(0.0).then(top.position_in(scores), first));
    let best = table.column("option").item(position);
    let best =
        sheet.result("best_option", "", Text, first_admitted.map_or(best, |(any, _)| any.above(0.0).then(best, "—")));
    sheet.warn_if((scores.above(0.99 * top) * 1.0).sum().above(1.0), "close_call");
    sheet.add(Block::Bars(Bars { title: sheet.text("scores"), label: sheet.text("score"), bars, line: None }));
    let is_barred = first_admitted.is_some_and(|(any, _)| any.number() == 0.0);
    sheet.conclude(if is_barred { "barred_conclusion" } else { "conclusion" }, &[("option", best), ("score", top)]);
    sheet.highlight(&["best_option", "best_score"]);
}
