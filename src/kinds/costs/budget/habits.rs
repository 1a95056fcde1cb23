//! How other people write a budget: numbered items, lump sums, and a foot of markups, tax and totals.

use crate::input::{Draft, Given, Role, Row};

/// What a markup's amount may differ by, as a share, from its rate times its base.
const SLACK: f64 = 2e-3;

/// A line under the items.
struct Footer<'g> {
    row: Row<'g>,
    name: String,
    amount: Option<Given<'g>>,
}

pub fn arrange(draft: &mut Draft) {
    let mut items = draft.take_table("items");
    items.iter_mut().for_each(|item| arrange_item(draft, item));
    let price = |item: &Row| Some(draft.number(item, "quantity")? * draft.number(item, "unit_price")?);
    let direct = items.iter().map(price).sum::<Option<f64>>();
    draft.tables.insert("items", items);
    take_rate_in_label(draft);
    let lines = [in_table(draft), in_fields(draft)].into_iter().flatten();
    let markups: Vec<_> =
        lines.collect::<Vec<_>>().into_iter().filter_map(|line| sort_out(draft, line, direct)).collect();
    let rows = with_bases(draft, markups, direct);
    draft.tables.insert("markups", rows);
    assume_no_tax(draft);
}

/// A budget in another office's form that never mentions tax has none, which a checker should confirm.
fn assume_no_tax(draft: &mut Draft) {
    let is_ours = |item: &Row| item.has_own("unit_price") && item.has_own("group");
    let is_mentioned =
        draft.fields.has("tax_rate") || draft.spare.iter().any(|given| draft.mentions(&given.label, "tax"));
    let first = draft.tables.get("items").and_then(|items| items.first()).filter(|item| !is_ours(item));
    if first.is_some() && !is_mentioned {
        draft.fields.values.push(draft.assumed(draft.fields.place, "", "tax_rate", "0"));
        draft.doubt_sheet("no_tax");
    }
}

fn arrange_item<'g>(draft: &mut Draft<'g>, item: &mut Row<'g>) {
    if !item.has("description") && !item.has("analysis") {
        let code = item.take("code");
        item.values.extend(code.map(|code| draft.recast(code, "items", "description")));
    }
    let Some(at) = item.values.iter().position(|given| given.key() == "amount" && given.cell.is_figure()) else {
        return;
    };
    if !item.has("unit_price")
        && draft.number(item, "quantity").is_none_or(|quantity| quantity == 1.0 && item.has("quantity"))
    {
        let amount = item.values.remove(at);
        if !item.has("unit") && !item.has("quantity") {
            draft.doubt(amount.place(), "lump_sum", &item.text("description"));
        }
        item.values.extend((!item.has("quantity")).then(|| draft.assumed(amount.place(), "items", "quantity", "1")));
        item.values.push(draft.recast(amount, "items", "unit_price"));
    }
}

/// In "IVA 16 % │ 3,200" the label has the rate.
fn take_rate_in_label(draft: &mut Draft) {
    let is_tax = |given: &&Given| matches!(given.key(), "tax" | "tax_rate");
    let labelled = draft
        .spare
        .iter()
        .chain(&draft.fields.values)
        .filter(is_tax)
        .find_map(|given| Some((given.clone(), given.rate_in_label()?)));
    let Some((given, rate)) = labelled.filter(|(given, _)| !given.cell.is_percentage()) else { return };
    if given.key() == "tax_rate" {
        draft.fields.take("tax_rate");
        draft.spare.push(draft.recast(given, "", "tax"));
    }
    if !draft.fields.has("tax_rate") {
        draft.fields.values.push(draft.recast(rate, "", "tax_rate"));
    }
}

fn in_table<'g>(draft: &mut Draft<'g>) -> Vec<Footer<'g>> {
    let footer = |mut row: Row<'g>| {
        let amount = row.values.iter().position(|given| given.key() == "amount").map(|at| row.values.remove(at));
        Footer { name: row.text("name"), row, amount }
    };
    draft.take_table("markups").into_iter().map(footer).collect()
}

/// Labelled lines that have a percentage, in a cell or in the label, and no other meaning.
fn in_fields<'g>(draft: &mut Draft<'g>) -> Vec<Footer<'g>> {
    let (mut found, mut rest) = (Vec::new(), Vec::new());
    let spare = std::mem::take(&mut draft.spare);
    for line in spare.chunk_by(|a, b| a.shares_label_with(b)) {
        let is_rate = |given: &&Given| given.cell.is_percentage() || given.cell.is_figure() && &*given.unit == "%";
        let rate = line.iter().find(is_rate).cloned().or_else(|| line[0].rate_in_label());
        let name = line[0].own_label().to_string();
        let is_open = line.iter().all(|given| given.role == Role::Unknown) && !name.is_empty();
        let Some(rate) = rate.filter(|_| is_open) else {
            // Beside a known total, a percentage is only its share.
            let is_total = line.iter().any(|given| given.role == Role::Result);
            rest.extend(
                line.iter()
                    .map(|given| if is_total && is_rate(&given) { given.clone().set_aside() } else { given.clone() }),
            );
            continue;
        };
        let mut others: Vec<_> = line.iter().filter(|given| !is_rate(given)).cloned().collect();
        let amount =
            others.pop_if(|last| last.cell.is_figure()).map(|amount| draft.recast(amount, "markups", "amount"));
        rest.extend(others.into_iter().map(Given::set_aside));
        let label = draft.assumed(rate.place(), "markups", "name", "").retyped(&name);
        found.push(Footer { row: Row::of(vec![draft.recast(rate, "markups", "rate"), label]), name, amount });
    }
    draft.spare = rest;
    found
}

/// Keeps a markup; a line that is the tax, a total or the direct cost itself goes where it belongs.
fn sort_out<'g>(draft: &mut Draft<'g>, mut line: Footer<'g>, direct: Option<f64>) -> Option<Footer<'g>> {
    let amount = line.amount.as_ref().and_then(|amount| draft.si(amount));
    let is_direct = amount.zip(direct).is_some_and(|(amount, direct)| is_near(amount, direct));
    let key = match draft.meaning(&line.name) {
        _ if line.row.has("basis") => return Some(line),
        Some("tax" | "tax_rate") => "tax",
        Some(key @ ("direct_cost" | "subtotal" | "total")) => key,
        _ if is_direct => "direct_cost",
        _ if !line.row.has("rate") && amount.is_some() => "subtotal",
        _ => return Some(line),
    };
    if let Some(rate) = line.row.take("rate").map(|rate| rate.labelled(&line.name)) {
        match (key, draft.fields.has("tax_rate")) {
            ("tax", false) => draft.fields.values.push(draft.recast(rate, "", "tax_rate")),
            ("tax", true) => draft.spare.push(draft.recast(rate, "", "tax_rate").compared()),
            _ => draft.spare.push(rate.set_aside()),
        }
    }
    draft.spare.extend(
        line.amount.map(|amount| draft.recast(amount.labelled(&line.name), "", key)).into_iter().collect::<Vec<_>>(),
    );
    line.row.take("name").inspect(|name| draft.take_as_label(name));
    draft.idle.push(line.row);
    None
}

fn is_near(one: f64, other: f64) -> bool {
    (one - other).abs() <= SLACK * other.abs()
}

/// Gives each markup the base that its amount bears out, or that its words name.
fn with_bases<'g>(draft: &mut Draft<'g>, markups: Vec<Footer<'g>>, direct: Option<f64>) -> Vec<Row<'g>> {
    let amounts: Vec<_> = markups.iter().map(|line| draft.si(line.amount.as_ref()?)).collect();
    let price = direct.zip(amounts.iter().copied().sum::<Option<f64>>()).map(|(direct, markups)| direct + markups);
    let (mut running, mut sums, mut rows) = (direct, Vec::new(), Vec::new());
    for (Footer { mut row, name, amount }, typed) in markups.into_iter().zip(amounts) {
        // A discount has its sign on its amount.
        let is_positive = draft.number(&row, "rate").is_some_and(|rate| rate > 0.0);
        if let Some(rate) = draft.number(&row, "rate").filter(|_| is_positive && typed.is_some_and(|it| it < 0.0)) {
            let negative = row.take("rate").map(|given| given.retyped(&format!("{:.8} %", -100.0 * rate)).in_unit(""));
            row.values.extend(negative);
        } else if is_positive && draft.mentions(&name, "discount") {
            draft.doubt(row.get("rate").map_or(row.place, Given::place), "discount_added", &name);
        }
        let rate = draft.number(&row, "rate");
        let slack = amount.as_ref().map_or(0.0, |amount| draft.rounding(amount));
        let gives = |base: Option<f64>| Some((rate? * base? - typed?).abs() <= (SLACK * typed?.abs()).max(slack));
        let bases = [("direct_cost", direct), ("running", running), ("price", price)];
        let words = format!("{name} {}", row.get("rate").map_or("", |rate| &rate.label));
        let is_said = draft.mentions(&words, "direct");
        if !row.has("basis") {
            let basis = bases.iter().find(|(_, base)| gives(*base) == Some(true)).map(|(basis, _)| *basis);
            let basis = basis.or((typed.is_none() && draft.mentions(&words, "price")).then_some("price"));
            if basis.is_none() && typed.zip(direct).is_none() && !is_said {
                draft.doubt(row.get("rate").map_or(row.place, Given::place), "assumed_basis", &name);
            }
            row.values.push(draft.assumed(row.place, "markups", "basis", basis.unwrap_or("direct_cost")));
        }
        running = running
            .zip(typed.or(rate.zip(direct).map(|(rate, direct)| rate * direct)))
            .map(|(sum, amount)| sum + amount);
        sums.extend(running);
        row.values.extend(amount.map(|amount| amount.labelled(&name)));
        rows.push(draft.numbered(row));
    }
    // A subtotal may stand after any markup, or add up the markups alone.
    let markups = sums.pop().zip(direct).map(|(price, direct)| price - direct);
    sums.extend(markups);
    for at in 0..draft.spare.len() {
        let given = &draft.spare[at];
        let is_partial = |amount: f64| sums.iter().any(|sum| (sum - amount).abs() < 0.05 + draft.rounding(given));
        if matches!(given.key(), "subtotal" | "amount" | "")
            && given.cell.is_figure()
            && draft.si(&draft.recast(given.clone(), "", "subtotal")).is_some_and(is_partial)
        {
            draft.spare[at] = draft.recast(given.clone(), "", "subtotal").compared_with(sums.clone());
        }
    }
    rows
}
