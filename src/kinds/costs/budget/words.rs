//! An amount in words, by formula, so that it follows the total in the memoir.

use crate::{
    engine::{Sheet, Steps},
    formula::{Expr, Operand},
    language::Language,
    units::Quantity::{Count, Text},
};

/// `novecientos sesenta y cinco mil seiscientos tres con 20/100`. Beyond twelve digits it is a dash.
pub fn in_words<'g>(sheet: &Sheet<'g>, amount: Expr<'g>) -> Expr<'g> {
    let (graph, is_spanish) = (sheet.graph, sheet.language == Language::Spanish);
    let [units, tens, hundreds] =
        ["unit_words", "ten_words", "hundred_words"].map(|key| sheet.text(key).split(',').collect::<Vec<_>>());
    let groups = sheet.helper_table("digit_groups", 4);
    let names = sheet.helper_table("number_names", 100);
    for number in 0..100 {
        let name = match (units.get(number), number % 10) {
            (Some(name), _) => name.to_string(),
            (None, 0) => tens[number / 10].into(),
            (None, unit) => [tens[number / 10], units[unit]].join(sheet.text("ten_joint")),
        };
        // Spanish shortens a final "uno" before "mil" and "millones".
        names.row(number).fixed(
            "before_noun",
            "",
            Text,
            name.replace("veintiuno", "veintiún").replace("uno", "un").as_str(),
        );
        names.row(number).fixed("alone", "", Text, name.as_str());
        hundreds.get(number).map(|name| names.row(number).fixed("hundreds", "", Text, *name));
    }
    let figure = amount.in_unit("$").abs();
    let whole = figure.floor();
    let [billions, millions, thousands, ones] = [(0, 1e9), (1, 1e6), (2, 1e3), (3, 1.0)].map(|(position, size)| {
        let row = groups.row(position);
        let number =
            row.result("quantity", "", Count, (whole / size).floor() - 1000.0 * (whole / (1000.0 * size)).floor());
        let hundred = (number / 100.0).floor();
        let rest =
            names.column(if position == 3 { "alone" } else { "before_noun" }).item(number - 100.0 * hundred + 1.0);
        let words = number
            .equals(100.0)
            .then(sheet.text("hundred"), names.column("hundreds").item(hundred + 1.0).join(" ").join(rest));
        (number, row.result("name", "", Text, words))
    });
    let scaled = |(number, words): (Expr<'g>, Expr<'g>), one: &str, many: &str| {
        let named = number.equals(1.0).then(sheet.text(one), words.join(" ").join(sheet.text(many)));
        number.equals(0.0).then("", named.join(" "))
    };
    let mut words = scaled(billions, "one_billion", "billions");
    // Spanish counts thousands of millions: "dos mil tres millones".
    words = words.join(if is_spanish {
        billions.0.above(0.0).then(
            millions.1.join(" ").join(sheet.text("millions")).join(" "),
            scaled(millions, "one_million", "millions"),
        )
    } else {
        scaled(millions, "one_million", "millions")
    });
    words = whole
        .equals(0.0)
        .then(sheet.text("zero"), words.join(scaled(thousands, "one_thousand", "thousands")).join(ones.1));
    let cents = ((figure - whole) * 100.0).round(0);
    let sign = amount.below(0.0).then(sheet.text("minus"), "");
    let text =
        sign.join(words).join(sheet.text("cents_joint")).join(cents.below(10.0).then("0", "")).join(cents).join("/100");
    whole.below(1e12).then(text.trim(), "—".expr(graph)).shown_as(sheet.text("words"), &[amount])
}
