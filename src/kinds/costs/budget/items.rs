//! A budget's items, with the quantities that a take-off gives them and the prices that analyses do.

use std::collections::HashMap;

use crate::{
    engine::{Outcome, Sheet, Steps, Values},
    formula::Expr,
    kinds::costs::{take_off::Measured, unit_prices::Catalogue},
    language::{fold, name_key},
    units::{Origin, Quantity::*, Unit},
};

#[derive(Clone, Copy)]
pub struct Item<'g> {
    pub name: Option<Expr<'g>>,
    pub unit: Option<Expr<'g>>,
    pub quantity: Expr<'g>,
    pub price: Expr<'g>,
    pub amount: Expr<'g>,
    /// Its position in the catalogue.
    pub analysis: Option<usize>,
}

fn key_of(cell: Expr) -> String {
    name_key(&cell.value().text().unwrap_or_default())
}

pub fn price<'g>(sheet: &Sheet<'g>, catalogue: Option<&Catalogue<'g>>) -> Outcome<Vec<Item<'g>>> {
    let (table, analyses) = (sheet.input_table("items"), catalogue.map_or(&[][..], |it| &it.analyses));
    let measured = sheet.links.get("take_off").map(Measured::all).unwrap_or_default();
    let codes: HashMap<_, _> = analyses.iter().map(|it| key_of(it.code)).zip(0..).collect();
    let materials: HashMap<_, _> = measured.iter().map(|it| key_of(it.code)).zip(0..).collect();
    let (mut items, mut is_priced) = (Vec::new(), vec![false; measured.len()]);
    for (at, values) in sheet.inputs.rows("items").iter().enumerate() {
        let find = |key, link, known: &HashMap<String, usize>, message| match values.text(key) {
            "" => Ok(None),
            code => sheet.need(link).and_then(|_| {
                known
                    .get(&name_key(code))
                    .map_or_else(|| sheet.stop(values.place(key), message, code), |at| Ok(Some(*at)))
            }),
        };
        let (row, analysis) = (table.row(at), find("analysis", "unit_prices", &codes, "unknown_analysis")?);
        let from = analysis.map(|at| &analyses[at]);
        let unit = values.find("unit").or(from.and_then(|it| it.unit));
        if let Some(analysed) = from
            .and_then(|it| it.unit)
            .filter(|own| unit.is_some_and(|unit| !is_same_unit(&key_of(unit), &key_of(*own))))
        {
            sheet.reserve("other_unit", &format!("{} ({})", values.text("analysis"), sheet.show(analysed)));
        }
        let code = values.text("take_off_code");
        if !code.is_empty() && sheet.links.contains_key("take_off") && !materials.contains_key(&name_key(code)) {
            return sheet.stop(
                values.place("take_off_code"),
                "unknown_material",
                &nearest_codes(sheet, &measured, code),
            );
        }
        let quantity = match find("take_off_code", "take_off", &materials, "unknown_material")? {
            Some(material) => {
                is_priced[material] = true;
                row.result("measured", "n", Number, in_unit(sheet, values, measured[material].amount, unit)?.round(2))
            }
            None => values.get("quantity"),
        };
        let price = from
            .and_then(|it| it.price)
            .map_or_else(|| values.get("unit_price"), |price| row.result("analysed_price", "p", Money, price));
        let amount = row.result("amount", "C_i", Money, (quantity * price).round(2));
        items.push(Item {
            name: values.find("description").or(from.map(|it| it.name)),
            unit,
            quantity,
            price,
            amount,
            analysis,
        });
    }
    watch_sizes(sheet, &measured, &is_priced);
    Ok(items)
}

/// The codes that have some material, the likest first, for one who typed another.
fn nearest_codes(sheet: &Sheet, measured: &[Measured], typed: &str) -> String {
    let mut codes: Vec<_> =
        measured.iter().filter(|it| it.amount.number() != 0.0).map(|it| sheet.show(it.code)).collect();
    codes.sort_by_key(|code| strsim::levenshtein(code, typed));
    codes[..codes.len().min(12)].join(", ")
}

/// Two spellings of one unit, or two that we cannot tell apart, such as `pza` and `pieza`.
fn is_same_unit(one: &str, other: &str) -> bool {
    match [one, other].map(|text| {
        Unit::free(if fold(text) == "ml" { "m" } else { text }).map(|(unit, _)| (unit.dimension, unit.scale))
    }) {
        [None, None] => true,
        [one, other] => one == other,
    }
}

/// A take-off's amount as a number of the item's unit.
fn in_unit<'g>(sheet: &Sheet<'g>, values: &Values<'g>, amount: Expr<'g>, unit: Option<Expr<'g>>) -> Outcome<Expr<'g>> {
    let (quantity, typed) = (amount.quantity(), unit.and_then(|unit| unit.value().text()).unwrap_or_default());
    match Unit::parse(&typed, quantity).ok().filter(|unit| unit.origin == Origin::Zero) {
        _ if quantity == Count => Ok(amount),
        Some(unit) => Ok(amount.per(&unit)),
        None => sheet.stop(values.place("unit"), "needs_unit", &sheet.presentation.unit_label(quantity)),
    }
}

/// A flow that changes a pipe's size moves its length to another row of the take-off, which may have no price.
fn watch_sizes<'g>(sheet: &Sheet<'g>, measured: &[Measured<'g>], is_priced: &[bool]) {
    let rows: Vec<_> = measured.iter().zip(is_priced).collect();
    for class in
        rows.chunk_by(|a, b| a.0.class == b.0.class).filter(|class| class.iter().any(|(_, is_priced)| **is_priced))
    {
        for (size, _) in class.iter().filter(|(_, is_priced)| !**is_priced) {
            sheet.reserve_about(size.amount.above(0.0), "unpriced_size", &sheet.show(size.code));
        }
    }
}
