//! A card for each analysis: its lines by type, its direct cost, its markups and its price.

use super::catalogue::{Catalogue, TYPES};
use crate::{
    document::{Card, Entry, Entry::Empty, Weight},
    engine::Sheet,
    formula::Expr,
};

/// `markups` has the amounts of each analysis.
pub fn add<'g>(sheet: &Sheet<'g>, catalogue: &Catalogue<'g>, markups: &[Vec<Expr<'g>>]) {
    let cards = markups.iter().enumerate().map(|(at, amounts)| card(sheet, catalogue, at, amounts)).collect();
    sheet.statement(
        "cards",
        &["code", "description", "unit", "crew", "quantity", "cost_head", "amount_head"],
        cards,
        true,
    );
}

fn card<'g>(sheet: &Sheet<'g>, catalogue: &Catalogue<'g>, at: usize, markups: &[Expr<'g>]) -> Card {
    let (analysis, results, inputs) = (&catalogue.analyses[at], sheet.input_table("analyses").row(at), &sheet.inputs);
    let mut facts: Vec<Entry> = vec![sheet.text("unit").into(), ": ".into(), analysis.unit.into()];
    let daily = inputs.rows("analyses")[at].find("daily_output");
    facts.extend(
        daily.into_iter().flat_map(|daily| [format!(". {}: ", sheet.text("daily_output")).into(), daily.into()]),
    );
    let mut card =
        Card { above: vec![vec![analysis.code.into(), " · ".into(), analysis.name.into()], facts], ..Card::default() };
    let summed = |name: Entry, rate: Entry, amount: Entry| [Empty, name, Empty, Empty, rate, Empty, amount];
    for (kind, key) in TYPES.into_iter().enumerate() {
        let mut lines =
            catalogue.lines[at].iter().filter(|line| catalogue.priced(line.ingredient).kind == kind).peekable();
        if lines.peek().is_some() {
            card.add(Weight::Heading, summed(sheet.text(&format!("all_{key}")).into(), Empty, results.get(key).into()));
        }
        for line in lines {
            let (used, typed) = (catalogue.priced(line.ingredient), &inputs.rows("lines")[line.row]);
            let (quantity, cost) = line
                .quantity
                .map_or_else(|| (typed.get("share_of_labor"), results.find("labor_base")), |it| (it, used.cost));
            card.add(
                Weight::Plain,
                [
                    used.code.into(),
                    used.name.into(),
                    used.unit.into(),
                    typed.find("crew").into(),
                    quantity.into(),
                    cost.into(),
                    line.amount.into(),
                ],
            );
        }
    }
    if !markups.is_empty() {
        card.add(Weight::Subtotal, summed(sheet.text("direct_cost").into(), Empty, analysis.cost.into()));
    }
    for (markup, amount) in inputs.rows("markups").iter().zip(markups) {
        card.add(Weight::Plain, summed(markup.get("name").into(), markup.get("rate").into(), (*amount).into()));
    }
    card.add(Weight::Total, summed(sheet.text("unit_price").into(), Empty, analysis.price.into()));
    card
}
