//! A budget: priced items in chapters, markups and tax, each line rounded to the cent.

mod bill;
mod chapters;
mod habits;
mod items;
mod resources;
mod words;

use super::{
    markups::{MARKUPS, Markups},
    unit_prices::Catalogue,
};
use crate::{
    engine::{Calculation, Export, Outcome, Sheet, Steps},
    formula::Expr,
    input::{Field, Form, TableForm},
    kinds::usual,
    language::{Texts, name_key},
    units::Quantity::*,
};
use bill::{Foot, Priced};
use chapters::Outline;
use items::Item;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&super::TEXTS]);

const TERMS: &[Field] = &[
    Field::new("tax_rate", "t", Fraction).like(usual::whole_rate).between(0.0, 0.99),
    Field::new("show_markups", "", Flag).default("yes"),
    Field::link("unit_prices", "unit_prices").optional(),
    Field::link("take_off", "take_off").optional(),
];
const ITEM: &[Field] = &[
    Field::text("group"),
    Field::text("description").unless(&["analysis"]),
    Field::new("quantity", "n", Number).signed().measured_in("unit"),
    Field::text("unit").optional(),
    Field::new("unit_price", "p", Money).signed(),
    Field::text("code").optional(),
    Field::text("analysis").instead_of("unit_price"),
    Field::text("take_off_code").instead_of("quantity"),
];

pub static BUDGET: Calculation = Calculation {
    form: Form {
        key: "budget",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("taxes", TERMS)],
        tables: &[TableForm { key: "items", required: true, columns: &[ITEM] }, MARKUPS],
    },
    habits: Some(habits::arrange),
    run,
};

/// What a schedule takes from a budget, beside its groups. No group can have this name.
pub const PRICE: &str = "\0price";

fn run(sheet: &Sheet) -> Outcome<()> {
    let (catalogue, outline) = (sheet.links.get("unit_prices").map(Catalogue::of), Outline::of(sheet));
    let items = items::price(sheet, catalogue.as_ref())?;
    let own = Priced::of(sheet, &outline, &items, false);
    let direct = sheet.result("direct_cost", "C_d", Money, sheet.input_table("groups").column("amount").sum().round(2));
    let foot = foot(sheet, direct)?;
    doubt(sheet, catalogue.as_ref(), &foot);
    let is_hidden = !sheet.decide(sheet.inputs.get("show_markups"));
    let spread = (is_hidden && !foot.markups.is_empty()).then(|| spread(sheet, &items, &foot)).transpose()?;
    let shown = spread.as_ref().map(|items| Priced::of(sheet, &outline, items, true));
    let priced = shown.as_ref().unwrap_or(&own);
    bill::add(sheet, &outline, spread.as_ref().unwrap_or(&items), priced, &foot, is_hidden);
    catalogue.inspect(|catalogue| resources::add(sheet, catalogue, &items, direct));

    // The client's groups must come to the price, so the largest takes the rounding.
    let mut amounts = priced.groups.clone();
    if let Some((largest, rounding)) =
        amounts.iter_mut().max_by(|a, b| a.number().total_cmp(&b.number())).zip(sheet.find_result("client_rounding"))
    {
        *largest = sheet.step("with_rounding", "", Money, *largest + rounding);
    }
    let groups = outline.groups.iter().zip(amounts).map(|(group, amount)| (group.name, amount));
    sheet.export.replace(Some(Export::from(groups.collect::<Vec<_>>()).with([(PRICE, Some(foot.subtotal))])));
    sheet.conclude("conclusion", &[("subtotal", foot.subtotal), ("tax", foot.tax), ("total", foot.total)]);
    sheet.highlight(&["direct_cost", "subtotal", "tax", "total"][usize::from(is_hidden)..]);
    let chapter = &mut *sheet.chapter.borrow_mut();
    (chapter.is_commercial, chapter.hides_markups) = (true, is_hidden);
    Ok(())
}

/// From the direct cost to the total.
fn foot<'g>(sheet: &Sheet<'g>, direct: Expr<'g>) -> Outcome<Foot<'g>> {
    let table = sheet.input_table("markups");
    let keep = |at, amount| table.row(at).result("amount", "M_i", Money, amount);
    let markups =
        Markups::of(sheet)?.charge(direct, keep, |at, base| table.row(at).step("markup_base", "B", Money, base));
    let subtotal = if markups.is_empty() { direct } else { (direct + table.column("amount").sum()).round(2) };
    let subtotal = sheet.result("subtotal", "S", Money, subtotal);
    let tax = sheet.result("tax", "I", Money, (sheet.inputs.get("tax_rate") * subtotal).round(2));
    let total = sheet.result("total", "T", Money, (subtotal + tax).round(2));
    let words = sheet.result("total_in_words", "", Text, words::in_words(sheet, total));
    Ok(Foot { direct, markups, subtotal, tax, total, words })
}

/// What a tender board would send back.
fn doubt<'g>(sheet: &Sheet<'g>, catalogue: Option<&Catalogue<'g>>, foot: &Foot<'g>) {
    sheet.reserve_if(foot.subtotal.below(0.0), "negative_price");
    let inside: Vec<_> = catalogue.iter().flat_map(|it| &it.markups).map(|name| name_key(&sheet.show(*name))).collect();
    if let Some(row) = sheet.inputs.rows("markups").iter().find(|row| inside.contains(&name_key(row.text("name")))) {
        sheet.reserve("markup_twice", row.text("name"));
    }
    for item in sheet.inputs.rows("items").iter().filter(|item| item.text("unit").trim() == "%") {
        item.find("quantity")
            .inspect(|count| sheet.reserve_about(count.above(1.0), "percent_item", item.text("description")));
    }
}

/// The items with the markups in their unit prices.
fn spread<'g>(sheet: &Sheet<'g>, items: &[Item<'g>], foot: &Foot<'g>) -> Outcome<Vec<Item<'g>>> {
    sheet.require(foot.direct.above(0.0), sheet.inputs.place("show_markups"), "nothing_to_spread", "")?;
    let (factor, table) =
        (sheet.step("spread_factor", "F", Number, foot.subtotal / foot.direct), sheet.input_table("items"));
    let item = |(at, item): (usize, &Item<'g>)| {
        let price = table.row(at).result("client_unit_price", "p_c", Money, (factor * item.price).round(2));
        Item {
            price,
            amount: table.row(at).result("client_amount", "C_c", Money, (item.quantity * price).round(2)),
            ..*item
        }
    };
    Ok(items.iter().enumerate().map(item).collect())
}
