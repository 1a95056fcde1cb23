//! A material take-off: the pipe, fittings, insulation and equipment of the other sheets, for a budget to price.

use indexmap::IndexMap;

use crate::{
    catalog::BORES,
    document::{Card, Weight},
    engine::{Calculation, Export, Material, Outcome, Sheet, Sort, Steps},
    formula::Expr,
    input::{Field, Form},
    kinds::{terms::TERMS, usual},
    language::{Texts, name_key},
    units::Quantity::{self, *},
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const FIELDS: &[Field] = &[
    Field::text("sheets").optional().gathering(),
    Field::new("allowance", "w", Fraction).like(usual::rate).between(0.0, 1.0).default("0"),
];

pub static TAKE_OFF: Calculation = Calculation {
    form: Form { key: "take_off", texts: &TEXTS, words: &[], fields: &[("scope_group", FIELDS)], tables: &[] },
    habits: None,
    run,
};

/// Each sort, with the keys of its table, its amounts and their working.
const SORTS: [(Sort, [&str; 3], Quantity); 4] = [
    (Sort::Pipe, ["pipes", "length", "pipe_sources"], Length),
    (Sort::Fitting, ["fittings", "quantity", "fitting_sources"], Count),
    (Sort::Insulation, ["insulation", "area", "insulation_sources"], Area),
    (Sort::Equipment, ["equipment", "quantity", "equipment_sources"], Count),
];

/// The materials of one code, each with its sheet's tag.
type Class<'m, 'g> = Vec<(&'g str, &'m Material<'g>)>;

/// A row of a take-off, as a budget takes it.
pub struct Measured<'g> {
    pub code: Expr<'g>,
    pub amount: Expr<'g>,
    /// The sizes of one material share it.
    pub class: usize,
}

impl<'g> Measured<'g> {
    pub fn all(export: &Export<'g>) -> Vec<Self> {
        let rows = export.all("code").into_iter().zip(export.all("amount")).zip(export.all("class"));
        rows.map(|((code, amount), class)| Self { code, amount, class: class.number() as usize }).collect()
    }
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let (materials, mut card, mut export, mut class) = (chosen(sheet)?, Card::default(), Export::default(), 0.0);
    sheet.chapter.borrow_mut().is_commercial = true;
    for (sort, keys, quantity) in SORTS {
        let mut classes: IndexMap<&str, Class> = IndexMap::new();
        materials
            .iter()
            .filter(|(_, it)| it.sort == sort)
            .for_each(|entry| classes.entry(&entry.1.code).or_default().push(*entry));
        for rows in measure(sheet, keys, quantity, classes.into_values().collect(), &mut card) {
            class += 1.0;
            let cells = |[code, amount]: [Expr<'_>; 2]| {
                [("code", code.cell()), ("amount", amount.cell())]
                    .map(|(name, cell)| (name, Some(sheet.graph.at(cell))))
            };
            export = export.with(
                rows.into_iter()
                    .flat_map(|row| cells(row).into_iter().chain([("class", Some(sheet.graph.number(class)))])),
            );
        }
    }
    if card.lines.is_empty() {
        sheet.warn("nothing_to_take");
    }
    let lengths = sheet.input_table("pipes").column("length");
    sheet.conclude("conclusion", &[("length", sheet.result("pipe_length", "L", Length, lengths.sum()))]);
    sheet.statement("take_off", &["description", "size", "quantity", "unit", "sheets"], vec![card], false);
    sheet.export.replace(Some(export));
    sheet.highlight(&["pipe_length"]);
    Ok(())
}

/// The materials of the sheets that it names, or else of all.
fn chosen<'s, 'g>(sheet: &'s Sheet<'g>) -> Outcome<Class<'s, 'g>> {
    let named: Vec<_> =
        sheet.inputs.text("sheets").split([',', ';', '\n']).map(str::trim).filter(|tag| !tag.is_empty()).collect();
    let is = |typed: &str, tag: &str| name_key(typed) == name_key(tag);
    if let Some(unknown) = named.iter().find(|typed| !sheet.gathered.iter().any(|(tag, _)| is(typed, tag))) {
        return sheet.stop(sheet.inputs.place("sheets"), "unknown_sheet", unknown);
    }
    let sheets = sheet.gathered.iter().filter(|(tag, _)| named.is_empty() || named.iter().any(|typed| is(typed, tag)));
    Ok(sheets.flat_map(|(tag, materials)| materials.iter().map(move |material| (*tag, material))).collect())
}

/// Fills one sort's table, and returns the code and the amount of each row, class by class.
///
/// A class has a row for every size, so that a budget's row stays valid when a flow changes a size.
fn measure<'g>(
    sheet: &Sheet<'g>,
    [key, column, working]: [&'static str; 3],
    quantity: Quantity,
    classes: Vec<Class<'_, 'g>>,
    card: &mut Card,
) -> Vec<Vec<[Expr<'g>; 2]>> {
    let sizes = |class: &Class| {
        let own = class.iter().filter_map(|(_, it)| Some((it.size?.number() / 0.0254 * 1e3).round() / 1e3));
        let mut sizes: Vec<_> = BORES.entries().iter().map(|entry| entry.figures[0]).chain(own).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.dedup();
        if class[0].1.size.is_some() { sizes.into_iter().map(Some).collect() } else { vec![None] }
    };
    let sources = sheet.working_table(working, classes.iter().map(Vec::len).sum());
    let table = sheet.table(key, key, classes.iter().map(|class| sizes(class).len()).sum());
    let factor = (quantity != Count).then(|| 1.0 + sheet.inputs.get("allowance"));
    let (mut source, mut position, mut found, heading) = (0, 0, Vec::new(), card.lines.len());
    for class in &classes {
        let (first, (_, model)) = (source, class[0]);
        for (tag, material) in class {
            let row = sources.row(source);
            row.fixed("sheets", "", Text, *tag);
            row.fixed("description", "", Text, &*material.name);
            material.size.map(|size| row.result("size", "NPS", Number, size.in_unit("in").round(3)));
            row.result(column, "", quantity, material.amount);
            source += 1;
        }
        let range = |key| sheet.graph.range((first..source).map(|row| sources.row(row).get(key)));
        let (amounts, inches, mut rows) = (range(column), model.size.map(|_| range("size")), Vec::new());
        for size in sizes(class) {
            let row = table.row(position);
            position += 1;
            let code =
                row.fixed("code", "", Text, &*size.map_or(model.code.clone(), |size| format!("{}-{size}", model.code)));
            let name = row.fixed("description", "", Text, &*model.name);
            let nominal = size.map(|size| row.fixed("nominal_size", "NPS", NominalSize, size * 0.0254));
            let sum = size.zip(inches).map_or(amounts, |(size, inches)| inches.equals(size) * amounts).sum();
            let amount = row.result(column, "", quantity, factor.map_or(sum, |factor| factor * sum));
            let has_it = |it: &Material| {
                it.amount.number() != 0.0
                    && it.size.zip(size).is_none_or(|(own, size)| (own.number() / 0.0254 - size).abs() < 1e-3)
            };
            let tags: indexmap::IndexSet<_> = class.iter().filter(|(_, it)| has_it(it)).map(|(tag, _)| *tag).collect();
            if !tags.is_empty() {
                let unit = if quantity == Count {
                    sheet.text("pieces").into()
                } else {
                    sheet.presentation.unit_label(quantity)
                };
                let tags = crate::language::some_of(&Vec::from_iter(tags));
                card.add(Weight::Plain, [name.into(), nominal.into(), amount.into(), unit.into(), tags.into()]);
            }
            rows.push([code, amount]);
        }
        found.push(rows);
    }
    if card.lines.len() > heading {
        card.add(Weight::Heading, [sheet.text(key), "", "", "", ""].map(Into::into));
        card.lines[heading..].rotate_right(1);
    }
    found
}
