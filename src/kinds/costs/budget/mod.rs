//! A budget: priced items, markups and tax, each line rounded to the cent.

mod habits;
mod words;

use indexmap::IndexMap;

use crate::{
    document::{Bars, Block},
    engine::{Calculation, Outcome, Sheet, Steps},
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const ITEM: &[Field] = &[
    Field::text("group"),
    Field::text("description"),
    Field::new("quantity", "n", Number).signed().measured_in("unit"),
    Field::text("unit").optional(),
    Field::new("unit_price", "p", Money).signed(),
];
const MARKUP: &[Field] = &[
    Field::text("name"),
    Field::new("rate", "r", Fraction).like(usual::rate).between(0.0, 10.0),
    Field::choice("basis", &["direct_cost", "price", "running"]),
];

pub static BUDGET: Calculation = Calculation {
    form: Form {
        key: "budget",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("taxes", &[Field::new("tax_rate", "t", Fraction).like(usual::whole_rate).between(0.0, 0.99)])],
        tables: &[
            TableForm { key: "items", required: true, columns: &[ITEM] },
            TableForm { key: "markups", required: false, columns: &[MARKUP] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, graph) = (&sheet.inputs, sheet.graph);
    let (items, mut members) = (sheet.input_table("items"), IndexMap::<_, Vec<_>>::new());
    for (position, item) in inputs.rows("items").iter().enumerate() {
        let amount = (item.get("quantity") * item.get("unit_price")).round(2);
        members
            .entry(item.text("group"))
            .or_default()
            .push((position, items.row(position).result("amount", "C_i", Money, amount)));
    }
    sheet.section("direct_cost");
    let groups = sheet.table("groups", "groups", members.len());
    let (mut bars, mut subtotals) = (Vec::new(), Vec::new());
    for (position, (group, rows)) in members.into_iter().enumerate() {
        let row = groups.row(position);
        let name = row.fixed("group", "", Text, group);
        let runs =
            rows.chunk_by(|a, b| a.0 + 1 == b.0).map(|run| graph.range(run.iter().map(|(_, amount)| *amount)).sum());
        let amount =
            row.result("amount", "C_j", Money, runs.reduce(|a, b| a + b).unwrap_or(graph.number(0.0)).round(2));
        bars.push((name.cell(), amount.cell()));
        subtotals.push((group, amount));
    }
    sheet.export.replace(Some(subtotals.into()));
    let direct = sheet.result("direct_cost", "C_d", Money, groups.column("amount").sum().round(2));

    sheet.section("price");
    let mut subtotal = direct;
    if let markups @ [first, ..] = inputs.rows("markups") {
        let table = sheet.input_table("markups");
        let on = |basis| markups.iter().enumerate().filter(move |(_, markup)| markup.text("basis") == basis);
        let mut charge = |position: usize, base| {
            let markup = &markups[position];
            let amount = table.row(position).result("amount", "M_i", Money, (markup.get("rate") * base).round(2));
            bars.push((markup.get("name").cell(), amount.cell()));
            amount
        };
        let (mut cost, first_on_price) = (direct, on("price").next());
        for (position, markup) in markups.iter().enumerate() {
            match (markup.text("basis"), first_on_price) {
                ("running", Some((first, _))) if first < position => {
                    return sheet.stop(markup.place("basis"), "running_after_price", "");
                }
                ("running", _) => {
                    cost = table.row(position).step("markup_running", "B_i", Money, cost);
                    cost = cost + charge(position, cost);
                }
                ("direct_cost", _) => cost = cost + charge(position, direct),
                _ => {}
            }
        }
        if let Some(shares) = on("price").map(|(_, markup)| markup.get("rate")).reduce(|a, b| a + b) {
            let shares = sheet.step("price_shares", "R", Fraction, shares);
            sheet.require(shares.below(1.0), first.place("rate"), "whole_price", "")?;
            let base = sheet.step("markup_base", "B", Money, cost / (1.0 - shares));
            on("price").for_each(|(position, _)| _ = charge(position, base));
        }
        subtotal = (direct + table.column("amount").sum()).round(2);
    }
    let subtotal = sheet.result("subtotal", "S", Money, subtotal);
    let tax = sheet.result("tax", "I", Money, (inputs.get("tax_rate") * subtotal).round(2));
    let total = sheet.result("total", "T", Money, (subtotal + tax).round(2));
    sheet.result("total_in_words", "", Text, words::in_words(sheet, total));
    sheet.add(Block::Bars(Bars { title: sheet.text("shares"), label: sheet.text("amount"), bars, line: None }));
    sheet.conclude("conclusion", &[("direct", direct), ("subtotal", subtotal), ("tax", tax), ("total", total)]);
    sheet.highlight(&["direct_cost", "subtotal", "tax", "total"]);
    Ok(())
}
