//! A mass balance of streams between nodes, and the properties of each blend.

mod habits;

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::{
    document::{
        Anchor, Block, Drawing, Paint, Pen, Shape,
        shapes::{WIDTH, label, rectangle},
    },
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtMost},
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::{Texts, fold, name_key},
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const STREAM: &[Field] = &[
    Field::text("name"),
    Field::text("from"),
    Field::text("to"),
    Field::new("flow", "Q", Flow),
    Field::new("density", "ρ", Density).like(usual::fluid_density),
    Field::new("viscosity", "μ", Viscosity),
    Field::new("temperature", "T", Temperature).optional(),
    Field::new("pressure", "p", PressureLevel).optional(),
];

pub static BALANCE: Calculation = Calculation {
    form: Form {
        key: "balance",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("criteria_group", &[Field::new("tolerance", "δ_max", Fraction).between(0.0, 1.0).default("0.5 %")])],
        tables: &[TableForm { key: "streams", required: true, columns: &[STREAM] }],
    },
    habits: Some(habits::arrange),
    run,
};

/// The offset of the Refutas blending index, in cSt.
const REFUTAS: f64 = 0.8;

/// A node's name as first typed, and the rows of the streams that enter and leave it.
struct Node<'g> {
    name: &'g str,
    feeds: Vec<usize>,
    products: Vec<usize>,
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let streams = sheet.inputs.rows("streams");
    sheet.cite("mendoza");
    sheet.section("streams");
    let (table, mut nodes) = (sheet.table("streams", "stream_table", streams.len()), IndexMap::new());
    for (position, stream) in streams.iter().enumerate() {
        let (row, density) = (table.row(position), stream.get("density"));
        if name_key(stream.text("from")) == name_key(stream.text("to")) {
            return sheet.stop(stream.place("to"), "same_ends", "");
        }
        row.show("name", stream.get("name"));
        let mass = row.result("mass_flow", "W", MassFlow, stream.get("flow") * density);
        let nu = row.result("kinematic_viscosity", "ν", KinematicViscosity, stream.get("viscosity") / density);
        let offset = nu.in_unit("cSt") + REFUTAS;
        if sheet.decide(offset.above(1.0)) {
            let index = row.result("index", "I", Number, offset.ln().ln());
            row.step("weighted_index", "W_I", MassFlow, mass * index);
        }
        for (end, is_feed) in [("from", false), ("to", true)] {
            let name = stream.text(end);
            let node = nodes.entry(name_key(name)).or_insert(Node { name, feeds: Vec::new(), products: Vec::new() });
            if is_feed { &mut node.feeds } else { &mut node.products }.push(position);
        }
    }
    let inner: Vec<_> = nodes.values().filter(|node| !node.feeds.is_empty() && !node.products.is_empty()).collect();
    if inner.is_empty() {
        return sheet.stop(streams[0].place("to"), "no_node", "");
    }
    watch_spelling(sheet, nodes.values());
    sheet.section("nodes");
    let masses = table.cells("mass_flow");
    let volumes: Vec<_> = streams.iter().map(|stream| stream.get("flow")).collect();
    let results = sheet.table("nodes", "node_table", inner.len());
    for (position, node) in inner.iter().enumerate() {
        let (row, sum) = (results.row(position), |cells: &[Expr<'_>], rows: &[usize]| {
            sheet.total(rows.iter().map(|row| sheet.graph.at(cells[*row].cell())).collect())
        });
        row.fixed("node", "", Text, node.name);
        let inflow = row.result("inflow", "W_e", MassFlow, sum(&masses, &node.feeds));
        let outflow = row.result("outflow", "W_s", MassFlow, sum(&masses, &node.products));
        // Rounded, so that an exact balance shows no noise.
        let imbalance = row.result("imbalance", "δ", Fraction, ((outflow - inflow) / inflow).round(12));
        row.step("misclosure", "δ_a", Fraction, imbalance.abs());
        row.result("blend_density", "ρ_m", Density, inflow / sum(&volumes, &node.feeds));
        match node.feeds.iter().map(|feed| table.row(*feed).find("weighted_index")).collect() {
            Some(indices) => {
                let index = row.step("index", "I_m", Number, sheet.total(indices) / inflow);
                row.result(
                    "blend_kinematic_viscosity",
                    "ν_m",
                    KinematicViscosity,
                    (index.exp().exp() - REFUTAS).with_unit("cSt"),
                );
                warn_of_temperatures(sheet, node);
            }
            None => sheet.warn("too_thin"),
        }
    }
    let worst = sheet.result("worst_imbalance", "δ_max", Fraction, results.column("misclosure").largest());
    let node = sheet.result("worst_node", "", Text, results.beside("node", "misclosure", worst));
    sheet.check("closure", worst, AtMost, sheet.inputs.get("tolerance"));
    diagram(sheet, &inner, &masses);
    sheet.conclude("conclusion", &[("worst", worst), ("node", node), ("tolerance", sheet.inputs.get("tolerance"))]);
    sheet.highlight(&["worst_imbalance"]);
    Ok(())
}

/// A node that is spelt in two ways is two nodes, and escapes the check.
fn watch_spelling<'n, 'g: 'n>(sheet: &Sheet<'g>, nodes: impl Iterator<Item = &'n Node<'g>>) {
    let mut seen = HashMap::new();
    for node in nodes {
        let letters: String = fold(node.name).chars().filter(|letter| letter.is_alphanumeric()).collect();
        if let Some(other) = seen.insert(letters, node.name) {
            sheet.reserve("like_names", &format!("{other}, {}", node.name));
        }
    }
}

/// The blending index holds for viscosities at one temperature.
fn warn_of_temperatures(sheet: &Sheet, node: &Node) {
    let temperatures = || node.feeds.iter().filter_map(|feed| sheet.inputs.rows("streams")[*feed].find("temperature"));
    if let Some((hottest, coldest)) = temperatures().reduce(Expr::max).zip(temperatures().reduce(Expr::min)) {
        sheet.warn_if((hottest - coldest).above(sheet.graph.measure(10.0, "K")), "unlike_temperatures");
    }
}

/// Each node as a block, with its feeds on the left and its products on the right, so that no lines cross.
fn diagram<'g>(sheet: &Sheet<'g>, nodes: &[&Node], masses: &[Expr<'g>]) {
    const BAND: f32 = 34.0;
    const BLOCK: f32 = 88.0;
    let (streams, middle) = (sheet.inputs.rows("streams"), WIDTH / 2.0);
    let gap = middle - 1.5 * BLOCK - 2.0;
    let (mut shapes, mut top) = (Vec::new(), 0.0);
    for node in nodes {
        let height = BAND * node.feeds.len().max(node.products.len()) as f32;
        shapes.push(rectangle(
            (middle - BLOCK / 2.0, top + 3.0),
            (middle + BLOCK / 2.0, top + height - 3.0),
            Paint::Equipment,
        ));
        shapes.push(label((middle, top + BAND / 2.0 + 2.5), node.name, Anchor::Middle, BLOCK - 6.0));
        for (rows, end, block, start) in
            [(&node.feeds, "from", 2.0, 2.0 + BLOCK), (&node.products, "to", WIDTH - 2.0 - BLOCK, middle + BLOCK / 2.0)]
        {
            for (line, &row) in rows.iter().enumerate() {
                let y = top + BAND * (line as f32 + 0.5);
                shapes.extend([
                    rectangle((block, y - 10.0), (block + BLOCK, y + 10.0), Paint::White),
                    label((block + BLOCK / 2.0, y + 2.5), streams[row].text(end), Anchor::Middle, BLOCK - 6.0),
                    Shape::Arrow(vec![(start, y), (start + gap, y)], Pen::Thick),
                    label((start + gap / 2.0, y - 4.0), streams[row].text("name"), Anchor::Middle, gap - 10.0),
                    label((start + gap / 2.0, y + 10.0), sheet.show(masses[row]), Anchor::Middle, gap - 10.0),
                ]);
            }
        }
        top += height;
    }
    sheet.add(Block::Drawing(Drawing { title: sheet.text("diagram"), size: (WIDTH, top), band: BAND, shapes }));
}
