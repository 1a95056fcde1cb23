mod agreement;
mod rules;

use ironcalc::base::{Model, cell::CellValue};

use super::{
    excel::{self, Address, Addresses},
    *,
};
use crate::{
    language::{Language, numbers::DecimalMark},
    units::{STANDARD_ATMOSPHERE, UnitSystem},
};

const SPARE: Address = Address { sheet: 0, row: 0, column: 5 };

/// Prints in US units, with every figure that a test could need.
struct Plain;

impl Notation for Plain {
    fn language(&self) -> Language {
        Language::English
    }

    fn figure(&self, number: f64) -> String {
        DecimalMark::Point.significant(number, 10)
    }

    fn value(&self, value: &Value, quantity: Quantity) -> String {
        let unit = quantity.unit(UnitSystem::Us);
        let number = self.figure(unit.express(value.number().unwrap(), STANDARD_ATMOSPHERE));
        format!("{number} {}", self.unit(&unit.text)).trim_end().into()
    }

    fn unit(&self, unit: &str) -> String {
        unit.into()
    }
}

fn given<'g>(builder: &'g Builder, symbol: &'static str, quantity: Quantity, value: f64) -> Expr<'g> {
    builder.literal(symbol, quantity, value.into(), Role::Given)
}

/// Every cell in column A, in order of creation.
fn one_column(graph: &Graph) -> Addresses {
    let mut addresses = Addresses::default();
    for row in 0..graph.cell_count() as u32 {
        addresses.set(CellId(row), Address { sheet: 0, row, column: 0 });
    }
    addresses
}

fn excel_text(expr: Expr) -> String {
    let graph = expr.builder.graph();
    excel::Writer::new(&graph, &one_column(&graph), SPARE).formula(expr.node).unwrap()
}

/// What a spreadsheet makes of the Excel text of `expr`, with every cell recalculated from its own text.
fn recalculated(expr: Expr) -> Value {
    let graph = expr.builder.graph();
    let addresses = one_column(&graph);
    let mut model = Model::new_empty("test", "en", "UTC", "en").unwrap();
    let nodes = graph.cells.iter().map(|cell| match cell.definition {
        Definition::Formula(node) => Ok(node),
        Definition::Literal(_) => Err(graph.value_of(cell.node)),
    });
    for (row, content) in (1..).zip(nodes.chain([Ok(expr.node)])) {
        match content {
            Ok(node) => {
                let formula = format!("={}", excel::Writer::new(&graph, &addresses, SPARE).formula(node).unwrap());
                model.update_cell_with_formula(0, row, 1, formula)
            }
            Err(Value::Text(text)) => model.update_cell_with_text(0, row, 1, text),
            Err(value) => model.update_cell_with_number(0, row, 1, value.number().unwrap()),
        }
        .unwrap();
    }
    model.evaluate();
    match model.get_cell_value_by_index(0, graph.cell_count() as i32 + 1, 1).unwrap() {
        CellValue::Number(number) => number.into(),
        CellValue::Boolean(flag) => Value::Flag(flag),
        CellValue::String(text) if !text.starts_with('#') => text.as_str().into(),
        _ => Value::Error,
    }
}

/// The same seed on every run, and no file left behind.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1976);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
