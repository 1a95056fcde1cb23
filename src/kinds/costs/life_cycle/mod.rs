//! The present value of costs that fall in different years.

use super::interest::recovery_factor;
use crate::{
    document::{Bars, Block},
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::Expr,
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const LAST_YEAR: f64 = 200.0;
const FIELDS: &[Field] = &[
    Field::new("discount_rate", "i", Fraction).like(usual::whole_rate).between(0.0, 10.0),
    Field::new("horizon", "n", Count).between(1.0, LAST_YEAR),
    Field::new("escalation_rate", "e", Fraction).like(usual::rate).between(-0.5, 10.0).default("0"),
];
const ITEM: &[Field] = &[
    Field::text("name"),
    Field::new("quantity", "m", Number).at_least(0.0).default("1"),
    Field::new("cost", "c", Money).signed(),
    Field::new("first_year", "y_1", Count).between(0.0, LAST_YEAR).default("0"),
    Field::new("every", "Δy", Count).between(1.0, LAST_YEAR).optional(),
    Field::new("last_year", "y_2", Count).between(0.0, LAST_YEAR).optional(),
    Field::new("escalation_factor", "F", Number).default("1"),
];

pub static LIFE_CYCLE: Calculation = Calculation {
    form: Form {
        key: "life_cycle_cost",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("economics_group", FIELDS)],
        tables: &[TableForm { key: "items", required: true, columns: &[ITEM] }],
    },
    habits: None,
    run,
};

/// One where a cost falls in a year and zero where not. Either the years or the rest may be ranges.
fn falls<'g>(year: Expr<'g>, [first, last, period]: [Expr<'g>; 3]) -> Expr<'g> {
    let periods = (year - first) / period;
    first.at_most(year) * year.at_most(last) * periods.floor().equals(periods)
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let ([rate, horizon, escalation], rows) =
        (sheet.given(["discount_rate", "horizon", "escalation_rate"]), sheet.inputs.rows("items"));
    sheet.cite("robles");
    sheet.section("by_item");
    let items = sheet.table("items", "item_values", rows.len());
    let mut timings = Vec::new();
    for (position, item) in rows.iter().enumerate() {
        let (row, first, every, last) =
            (items.row(position), item.get("first_year"), item.find("every"), item.find("last_year"));
        if let Some(last) = last {
            sheet.require(last.at_least(first), item.place("last_year"), "ends_early", "")?;
            every.is_none().then(|| sheet.reserve_about(last.above(first), "counted_once", item.text("name")));
        }
        row.show("name", item.get("name"));
        row.result("amount", "C", Money, item.get("quantity") * item.get("cost") * item.get("escalation_factor"));
        let until = every.map_or(first.min(horizon), |_| last.map_or(horizon, |last| last.min(horizon)));
        let period = every.unwrap_or(sheet.graph.number(1.0));
        timings.push([first, row.step("until", "y_f", Count, until), row.step("period", "Δy", Count, period)]);
    }
    let firsts = sheet.input_table("items").column("first_year");
    sheet.warn_if(firsts.largest().above(horizon), "beyond_horizon");
    sheet.rebuild_if(horizon.above(horizon.number()), "longer_horizon");

    sheet.section("by_year");
    let years = sheet.table("years", "years", horizon.number() as usize + 1);
    let mut total = sheet.graph.number(0.0);
    for year in 0..=horizon.number() as usize {
        let row = years.row(year);
        let y = row.fixed("year", "y", Count, year as f64);
        let today = (falls(y, [firsts, items.column("until"), items.column("period")]) * items.column("amount")).sum();
        let today = row.step("cost_today", "C_0", Money, today.shown_as("Σ C", &[y]));
        let growth = row.step("growth", "f_e", Number, (1.0 + escalation).pow(y));
        let cost = row.result("cost", "C_y", Money, today * growth);
        let discount = row.result("discount_factor", "f_d", Number, 1.0 / (1.0 + rate).pow(y));
        let present = row.result("present_value", "V_y", Money, cost * discount);
        total = row.result("cumulative", "V_a", Money, if year == 0 { present } else { total + present });
    }
    for (position, (timing, amount)) in timings.into_iter().zip(items.cells("amount")).enumerate() {
        let worth =
            (falls(years.column("year"), timing) * years.column("growth") * years.column("discount_factor")).sum();
        let worth = items.row(position).result("worth", "f", Number, worth.shown_as("Σ fe·fd", &timing));
        items.row(position).result("present_value", "V", Money, amount * worth);
    }
    let cells = |key| years.cells(key).into_iter().map(Expr::cell);
    let (bars, line) = (
        cells("year").zip(cells("present_value")).collect(),
        Some((sheet.text("cumulative"), cells("cumulative").collect())),
    );
    sheet.add(Block::Bars(Bars { title: sheet.text("chart"), label: sheet.text("present_value"), bars, line }));

    sheet.section("totals");
    let initial = sheet.result("initial_cost", "C_I", Money, years.cells("cost")[0]);
    let present = sheet.result("present_value", "V_T", Money, years.column("present_value").sum());
    let annual = sheet.result("equivalent_annual_cost", "C_A", Money, present * recovery_factor(rate, horizon));
    sheet.conclude(
        "conclusion",
        &[("years", horizon), ("rate", rate), ("present", present), ("initial", initial), ("annual", annual)],
    );
    sheet.highlight(&["initial_cost", "present_value", "equivalent_annual_cost"]);
    Ok(())
}
