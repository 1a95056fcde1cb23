//! The cost summary and the priced bill, as the client reads them.

use super::{chapters::Outline, items::Item};
use crate::{
    document::{Bars, Block, Card, Entry, Entry::Empty, Weight},
    engine::{Sheet, Steps},
    formula::Expr,
    units::Quantity::*,
};

/// A summary of more lines than this would not fit on its page, and lists only the outermost chapters.
const MOST_SUMMARIZED: usize = 24;

/// What stands under the items.
pub struct Foot<'g> {
    pub direct: Expr<'g>,
    pub markups: Vec<Expr<'g>>,
    pub subtotal: Expr<'g>,
    pub tax: Expr<'g>,
    pub total: Expr<'g>,
    pub words: Expr<'g>,
}

/// The sum of each group's own items, and of each chapter with those inside it.
pub struct Priced<'g> {
    pub groups: Vec<Expr<'g>>,
    chapters: Vec<Expr<'g>>,
    /// Of all the groups.
    sum: Expr<'g>,
}

impl<'g> Priced<'g> {
    /// At cost, or at the prices that hold the markups.
    pub fn of(sheet: &Sheet<'g>, outline: &Outline<'g>, items: &[Item<'g>], is_spread: bool) -> Self {
        let key = if is_spread { "client_amount" } else { "amount" };
        let table = |key, rows| if is_spread { sheet.input_table(key) } else { sheet.table(key, key, rows) };
        let (own, mut groups) = (table("groups", outline.groups.len()), Vec::new());
        for (at, group) in outline.groups.iter().enumerate() {
            (!is_spread).then(|| own.row(at).fixed("group", "", Text, group.name));
            let runs = group
                .items
                .chunk_by(|a, b| a + 1 == *b)
                .map(|run| sheet.graph.range(run.iter().map(|item| items[*item].amount)).sum());
            groups.push(own.row(at).result(
                key,
                "C_j",
                Money,
                runs.reduce(|a, b| a + b).unwrap_or(sheet.graph.number(0.0)).round(2),
            ));
        }
        let (nested, mut chapters) =
            (table("chapters", outline.chapters.len()), vec![groups[0]; outline.chapters.len()]);
        for (at, chapter) in outline.chapters.iter().enumerate().rev() {
            if !is_spread {
                nested.row(at).fixed("code", "", Text, &*chapter.number);
                nested.row(at).fixed("name", "", Text, &*chapter.name);
            }
            let parts = chapter
                .group
                .map(|group| groups[group])
                .into_iter()
                .chain(chapter.inner.iter().map(|inner| chapters[*inner]));
            chapters[at] =
                nested.row(at).result(key, "C_k", Money, parts.reduce(|a, b| a + b).unwrap_or(groups[0]).round(2));
        }
        Self { sum: own.column(key).sum(), groups, chapters }
    }
}

/// A line under the items: its weight, its name, its rate and its amount.
type FootLine<'g> = (Weight, Entry, Option<Expr<'g>>, Expr<'g>);

pub fn add<'g>(
    sheet: &Sheet<'g>,
    outline: &Outline<'g>,
    items: &[Item<'g>],
    priced: &Priced<'g>,
    foot: &Foot<'g>,
    is_hidden: bool,
) {
    let lines = foot_lines(sheet, priced, foot, is_hidden);
    let currency = sheet.presentation.currency.as_str();
    let currency = sheet
        .form
        .texts
        .find(sheet.language, &format!("currency_{currency}"))
        .map_or(format!("({currency})"), String::from);
    let in_words = || vec![vec![sheet.text("say").into(), foot.words.into(), format!(" {currency}.").into()]];
    summary(sheet, outline, priced, foot, &lines, Card { below: in_words(), ..Card::default() });
    let mut card = Card { below: in_words(), ..Card::default() };
    outline.top.iter().for_each(|chapter| list(sheet, outline, *chapter, (items, priced), &mut card));
    for (weight, name, rate, amount) in lines {
        card.add(weight, [Empty, name, Empty, rate.into(), Empty, amount.into()]);
    }
    sheet.statement(
        "bill",
        &["number", "description", "unit", "quantity", "price_head", "amount_head"],
        vec![card],
        false,
    );
}

fn foot_lines<'g>(sheet: &Sheet<'g>, priced: &Priced<'g>, foot: &Foot<'g>, is_hidden: bool) -> Vec<FootLine<'g>> {
    let (mut lines, named) = (Vec::new(), |key| Entry::from(sheet.text(key)));
    if is_hidden && !foot.markups.is_empty() {
        lines.push((
            Weight::Adjustment,
            named("rounding"),
            None,
            sheet.result("client_rounding", "", Money, (foot.subtotal - priced.sum).round(2)),
        ));
    } else if !foot.markups.is_empty() {
        lines.push((Weight::Subtotal, named("direct_cost"), None, foot.direct));
        let markups = sheet.inputs.rows("markups").iter().zip(&foot.markups);
        let name = |row: &crate::engine::Values| {
            format!("{} ({})", row.text("name"), sheet.text(&format!("on_{}", row.text("basis"))))
        };
        lines.extend(markups.map(|(row, amount)| (Weight::Plain, name(row).into(), row.find("rate"), *amount)));
    }
    lines.push((Weight::Subtotal, named("subtotal"), None, foot.subtotal));
    lines.push((Weight::Plain, named("tax"), sheet.inputs.find("tax_rate"), foot.tax));
    lines.push((Weight::Total, named("total"), None, foot.total));
    lines
}

fn summary<'g>(
    sheet: &Sheet<'g>,
    outline: &Outline<'g>,
    priced: &Priced<'g>,
    foot: &Foot<'g>,
    lines: &[FootLine<'g>],
    mut card: Card,
) {
    let depth =
        usize::from(outline.chapters.iter().filter(|it| it.depth <= 1).count() + lines.len() <= MOST_SUMMARIZED);
    let (table, mut bars) = (sheet.input_table("chapters"), Vec::new());
    for &outer in &outline.top {
        let inner = &outline.chapters[outer].inner[..depth * outline.chapters[outer].inner.len()];
        for &at in [outer].iter().chain(inner) {
            let (chapter, amount, whole) = (&outline.chapters[at], priced.chapters[at], foot.subtotal);
            let share = table.row(at).step("share", "", Fraction, whole.equals(0.0).then(0.0, amount / whole).round(4));
            let weight = if at == outer && !inner.is_empty() { Weight::Heading } else { Weight::Plain };
            card.add(
                weight,
                [chapter.number.as_str().into(), chapter.name.as_str().into(), Empty, amount.into(), share.into()],
            );
        }
        bars.push((table.row(outer).get("name").cell(), priced.chapters[outer].cell()));
    }
    lines.iter().for_each(|(weight, name, rate, amount)| {
        card.add(*weight, [Empty, name.clone(), (*rate).into(), (*amount).into(), Empty])
    });
    sheet.statement(
        "summary",
        &["number", "description", "rate", "amount_head", "share_of_subtotal"],
        vec![card],
        false,
    );
    if (2..=MOST_SUMMARIZED / 2).contains(&bars.len()) {
        sheet.add(Block::Bars(Bars { title: sheet.text("shares"), label: sheet.text("amount"), bars, line: None }));
    }
}

/// A chapter's heading, its items, the chapters inside it and its subtotal.
fn list<'g>(
    sheet: &Sheet<'g>,
    outline: &Outline<'g>,
    at: usize,
    (items, priced): (&[Item<'g>], &Priced<'g>),
    card: &mut Card,
) {
    let chapter = &outline.chapters[at];
    card.add(
        Weight::Heading,
        [chapter.number.as_str().into(), chapter.name.as_str().into(), Empty, Empty, Empty, Empty],
    );
    let own = chapter.group.map_or(&[][..], |group| &outline.groups[group].items);
    let code = |row: &usize| sheet.inputs.rows("items")[*row].text("code");
    let is_groups_code = own.iter().all(|row| code(row) == chapter.number);
    for (number, row) in (1 + chapter.inner.len()..).zip(own) {
        let Item { name, unit, quantity, price, amount, .. } = items[*row];
        let number = if code(row).is_empty() || is_groups_code {
            format!("{}.{number}", chapter.number)
        } else {
            code(row).into()
        };
        card.add(
            Weight::Plain,
            [number.into(), name.into(), unit.into(), quantity.into(), price.into(), amount.into()],
        );
    }
    chapter.inner.iter().for_each(|inner| list(sheet, outline, *inner, (items, priced), card));
    let name = format!("{} {}", sheet.text("subtotal"), chapter.name);
    card.add(Weight::Subtotal, [Empty, name.into(), Empty, Empty, Empty, priced.chapters[at].into()]);
}
