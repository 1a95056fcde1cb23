//! Unit-price analyses: the materials, labour and equipment in one unit of work, and the markups on them.

mod cards;
mod catalogue;
mod recipes;

use super::markups::{MARKUPS, Markups};
use crate::{
    engine::{Calculation, Outcome, Row, Sheet, Steps, Values},
    formula::Expr,
    input::{Field, Form, TableForm},
    kinds::usual,
    language::Texts,
    units::Quantity::*,
};
pub use catalogue::{Catalogue, Ingredient, Priced, TYPES};
use recipes::Recipes;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&super::TEXTS]);

const RESOURCE: &[Field] = &[
    Field::text("code"),
    Field::text("description"),
    Field::choice("type", &["material", "labor", "equipment", "subcontract"]),
    Field::text("unit").expected(),
    Field::new("price", "p", Money).at_least(0.0).expected(),
];
const ANALYSIS: &[Field] = &[
    Field::text("code"),
    Field::text("description"),
    Field::text("unit"),
    Field::new("daily_output", "R_d", Number).optional(),
];
const LINE: &[Field] = &[
    Field::text("analysis"),
    Field::text("resource"),
    Field::new("quantity", "n", Number).at_least(0.0),
    Field::new("output", "R", Number).instead_of("quantity"),
    Field::new("crew", "c", Number).instead_of("quantity"),
    Field::new("share_of_labor", "s", Fraction).like(usual::rate).between(0.0, 1.0).instead_of("quantity"),
];

pub static UNIT_PRICES: Calculation = Calculation {
    form: Form {
        key: "unit_prices",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("working_day", &[Field::new("daily_hours", "θ", Hours).between(3600.0, 86_400.0).default("8 h")])],
        tables: &[
            TableForm { key: "resources", required: true, columns: &[RESOURCE] },
            TableForm { key: "analyses", required: true, columns: &[ANALYSIS] },
            TableForm { key: "lines", required: true, columns: &[LINE] },
            MARKUPS,
        ],
    },
    habits: None,
    run,
};

const MOST_MARKUPS: usize = 20;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, recipes, markups) = (&sheet.inputs, Recipes::read(sheet)?, Markups::of(sheet)?);
    if let Some(row) = inputs.rows("markups").get(MOST_MARKUPS) {
        return sheet.stop(row.place("name"), "too_many_markups", &MOST_MARKUPS.to_string());
    }
    sheet.chapter.borrow_mut().is_commercial = true;
    let (analyses, mut charged) = (sheet.input_table("analyses"), vec![Vec::new(); recipes.order.len()]);
    for &at in &recipes.order {
        let row = analyses.row(at);
        let subtotals = price_lines(sheet, &recipes, at)?;
        let direct = row.result("direct_cost", "C_d", Money, sheet.total(subtotals).round(2));
        let title = |markup: usize| format!("{}. {}", markup + 1, inputs.rows("markups")[markup].text("name"));
        charged[at] = markups.charge(
            direct,
            |markup, amount| row.under(&title(markup), sheet.graph.define("M", Money, amount)),
            |_, base| base,
        );
        row.result("unit_price", "p", Money, charged[at].iter().fold(direct, |sum, amount| sum + *amount).round(2));
    }
    let catalogue = catalogue_of(sheet, &recipes);
    cards::add(sheet, &catalogue, &charged);
    sheet.export.replace(Some(catalogue.export(sheet.graph)));
    let count = sheet.result("analysis_count", "", Count, sheet.graph.number(charged.len() as f64));
    sheet.conclude("conclusion", &[("count", count)]);
    sheet.highlight(&["analysis_count"]);
    Ok(())
}

/// Prices the lines of an analysis, and returns its subtotals. A share of labour comes after the labour.
fn price_lines<'g>(sheet: &Sheet<'g>, recipes: &Recipes, analysis: usize) -> Outcome<Vec<Expr<'g>>> {
    let (rows, table, own) =
        (sheet.inputs.rows("lines"), sheet.input_table("lines"), sheet.input_table("analyses").row(analysis));
    let (shares, plain): (Vec<_>, Vec<_>) =
        recipes.lines[analysis].iter().partition(|(line, _)| rows[*line].find("share_of_labor").is_some());
    let mut amounts = TYPES.map(|_| Vec::new());
    for &&(line, ingredient) in &plain {
        let price = match ingredient {
            Ingredient::Analysis(other) => sheet.input_table("analyses").row(other).get("direct_cost"),
            Ingredient::Resource(at) => {
                let resource = &sheet.inputs.rows("resources")[at];
                resource
                    .find("price")
                    .map_or_else(|| sheet.stop(resource.place("price"), "no_price", resource.text("code")), Ok)?
            }
        };
        let quantity = quantity(
            sheet,
            table.row(line),
            &rows[line],
            &sheet.inputs.rows("analyses")[analysis],
            unit_of(sheet, ingredient),
        )?;
        amounts[type_of(sheet, ingredient)].push(table.row(line).result(
            "amount",
            "C",
            Money,
            (quantity * price).round(2),
        ));
    }
    let labor = amounts[1]
        .iter()
        .copied()
        .reduce(|a, b| a + b)
        .filter(|_| !shares.is_empty())
        .map(|sum| own.step("labor_base", "C_l", Money, sum));
    for &&(line, ingredient) in &shares {
        let Some(labor) = labor else { return sheet.stop(rows[line].place("share_of_labor"), "no_labor", "") };
        let amount = (rows[line].get("share_of_labor") * labor).round(2);
        amounts[type_of(sheet, ingredient)].push(table.row(line).result("amount", "C", Money, amount));
    }
    let subtotal = |(key, amounts): (&'static str, Vec<Expr<'g>>)| {
        own.result(
            key,
            "",
            Money,
            amounts.into_iter().reduce(|a, b| a + b).map_or(sheet.graph.number(0.0), |sum| sum.round(2)),
        )
    };
    Ok(TYPES.into_iter().zip(amounts).map(subtotal).collect())
}

/// How much of its resource one unit of the work takes.
fn quantity<'g>(
    sheet: &Sheet<'g>,
    row: Row<'_, 'g>,
    line: &Values<'g>,
    analysis: &Values<'g>,
    unit: &str,
) -> Outcome<Expr<'g>> {
    let quantity = match (line.find("output"), line.find("crew"), analysis.find("daily_output")) {
        (Some(output), ..) => 1.0 / output,
        (_, Some(crew), Some(daily)) if TEXTS.matches("by_the_day", unit) => (crew / daily).round(4),
        (_, Some(crew), Some(daily)) => {
            if !unit.is_empty() && !TEXTS.matches("by_the_hour", unit) {
                sheet.reserve("crew_unit", &format!("{} ({unit})", line.text("resource")));
            }
            (crew * sheet.inputs.get("daily_hours").in_unit("h") / daily).round(4)
        }
        (_, Some(_), None) => return sheet.stop(line.place("crew"), "no_daily_output", analysis.text("code")),
        _ => line.get("quantity"),
    };
    Ok(row.result("consumption", "q", Number, quantity))
}

fn unit_of<'g>(sheet: &Sheet<'g>, ingredient: Ingredient) -> &'g str {
    match ingredient {
        Ingredient::Analysis(at) => sheet.inputs.rows("analyses")[at].text("unit"),
        Ingredient::Resource(at) => sheet.inputs.rows("resources")[at].text("unit"),
    }
}

/// Its position among the types.
fn type_of(sheet: &Sheet, ingredient: Ingredient) -> usize {
    let Ingredient::Resource(at) = ingredient else { return TYPES.len() - 1 };
    TYPES.iter().position(|key| *key == sheet.inputs.rows("resources")[at].text("type")).unwrap_or_default()
}

fn catalogue_of<'g>(sheet: &Sheet<'g>, recipes: &Recipes) -> Catalogue<'g> {
    let (results, lines) = (sheet.input_table("analyses"), sheet.input_table("lines"));
    let named = |values: &Values<'g>, kind, cost, price| Priced {
        code: values.get("code"),
        name: values.get("description"),
        unit: values.find("unit"),
        kind,
        cost,
        price,
    };
    let resource = |(at, values): (usize, &Values<'g>)| {
        named(values, type_of(sheet, Ingredient::Resource(at)), values.find("price"), None)
    };
    let analysis = |(at, values)| {
        named(values, TYPES.len() - 1, results.row(at).find("direct_cost"), results.row(at).find("unit_price"))
    };
    let line = |&(line, ingredient): &(usize, Ingredient)| catalogue::Line {
        row: line,
        ingredient,
        quantity: lines.row(line).find("consumption"),
        amount: lines.row(line).get("amount"),
    };
    Catalogue {
        resources: sheet.inputs.rows("resources").iter().enumerate().map(resource).collect(),
        analyses: sheet.inputs.rows("analyses").iter().enumerate().map(analysis).collect(),
        lines: recipes.lines.iter().map(|lines| lines.iter().map(line).collect()).collect(),
        order: recipes.order.clone(),
        markups: sheet.inputs.rows("markups").iter().map(|row| row.get("name")).collect(),
    }
}
