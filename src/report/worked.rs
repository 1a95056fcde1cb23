//! The worked row that shows how a table's figures come about.

use std::collections::{HashMap, HashSet};

use super::{colours::NAVY, equation, flow::Flow, fonts::Style};
use crate::{
    document::{
        Block, Chapter, Document, Table,
        equations::{Equations, Worked},
    },
    formula::{Definition, Typesetter, Value, math::Math},
    units::Quantity,
};

/// Beside the worked row, this many others may show a formula that it does not use.
const FURTHER_ROWS: usize = 3;
const LEAD: Style = Style::new(9.0).italic().coloured(NAVY);

/// A worked row refers back to the equations that were printed before, if they are this many and most of its own.
const FEWEST_REPEATED: usize = 8;

/// The formulas of a chapter, as their patterns.
pub struct Printed {
    /// Those that its tables have printed so far, each with its equation's number.
    rows: HashMap<String, String>,
    /// Those of all its steps.
    steps: HashSet<String>,
}

impl Printed {
    pub fn new(document: &Document, equations: &Equations, chapter: &Chapter) -> Self {
        let formula = |block: &Block| {
            let Block::Step(step) = block else { return None };
            let cell = document.graph.cell(step.cell);
            let Definition::Formula(node) = cell.definition else { return None };
            Some(pattern(cell.symbol, &Typesetter::symbolic(&document.graph, &equations.scope(), node)?.0))
        };
        Self { rows: HashMap::new(), steps: chapter.blocks.iter().filter_map(formula).collect() }
    }
}

fn pattern(symbol: &str, formula: &Math) -> String {
    format!("{symbol} = {}", formula.pattern())
}

/// What each searched row works out that is worth printing, each with its formula as plain text.
fn formulas<'t>(flow: &Flow, equations: &Equations, table: &'t Table) -> Vec<(usize, Vec<(Worked<'t>, String)>)> {
    let (graph, mut known) = (&flow.document.graph, HashMap::new());
    let text = |worked: Worked, row| {
        let cell = graph.cell(worked.cell);
        let (math, _) = Typesetter::symbolic(graph, &equations.in_row(table, row), worked.node)?;
        // A copy or a constant teaches nothing, nor does the nameless bookkeeping of texts and hidden tables.
        let is_copy = match math {
            Math::Symbol(symbol) => table.memoir_only || symbol == cell.symbol,
            _ => matches!(math, Math::Text(_)),
        };
        let is_bookkeeping = table.bookkeeping.contains(&worked.column.key)
            || cell.symbol.is_empty() && (table.memoir_only || cell.quantity == Quantity::Text);
        (!is_copy && !is_bookkeeping).then(|| pattern(cell.symbol, &math))
    };
    let row = |row| {
        let formula = |worked: Worked<'t>| {
            let outline = (&worked.column.label, Typesetter::outline(graph, worked.node, true));
            Some((worked, known.entry(outline).or_insert_with(|| text(worked, row)).clone()?))
        };
        (row, equations.worked(table, row).into_iter().filter_map(formula).collect())
    };
    Equations::searched(table).map(row).collect()
}

/// `3`, or `3 (Gate valve)` if the row has a short name.
fn row_name(flow: &Flow, table: &Table, row: usize) -> String {
    let first = table.columns.iter().find(|column| !column.working).and_then(|column| *column.cells.get(row)?);
    match first.map(|cell| flow.document.graph.value(cell)) {
        Some(Value::Text(name)) if (1..80).contains(&name.len()) => format!("{} ({name})", row + 1),
        _ => (row + 1).to_string(),
    }
}

/// Equations' numbers, with each run of three or more given by its ends.
fn listed(flow: &Flow, numbers: &[&str]) -> String {
    let serial = |number: &str| number.trim_end_matches(')').rsplit('.').next()?.parse::<usize>().ok();
    let mut numbers = numbers.to_vec();
    numbers.sort_by_key(|number| serial(number));
    numbers.dedup();
    let run = |run: &[&str]| match run {
        [first, _, .., last] => flow.text_with("range", &[("first", first), ("last", last)]),
        _ => run.join(", "),
    };
    numbers.chunk_by(|a, b| serial(a).map(|a| a + 1) == serial(b)).map(run).collect::<Vec<_>>().join(", ")
}

/// Sets one row of a table step by step. `name` is how the text refers to the table.
pub fn rows(flow: &mut Flow, equations: &Equations, printed: &mut Printed, table: &Table, name: &str) {
    let mut rows = formulas(flow, equations, table);
    // A hidden table is mostly an iteration, whose last pass is the one that counts.
    if !table.memoir_only {
        rows.reverse();
    }
    let Some(fullest) = (0..rows.len()).max_by_key(|&index| rows[index].1.len()) else { return };
    let (row, mut steps) = rows.remove(fullest);
    // Its last pass is often set out as steps already.
    steps.retain(|(_, formula)| !table.memoir_only || !printed.steps.contains(formula));
    rows.sort_by_key(|(row, _)| *row);
    let mut set = |flow: &mut Flow, key: &str, row: usize, mut steps: Vec<(Worked, String)>| {
        steps.retain(|(_, formula)| key != "further_row" || !printed.rows.contains_key(formula));
        if steps.is_empty() {
            return false;
        }
        flow.space(7.0);
        let known: Vec<&str> = steps.iter().filter_map(|(_, formula)| Some(&**printed.rows.get(formula)?)).collect();
        let (numbers, row_name, count) = (listed(flow, &known), row_name(flow, table, row), table.rows.to_string());
        let arguments = [("row", &*row_name), ("rows", &*count), ("table", name), ("numbers", &*numbers)];
        if known.len() == steps.len() {
            let key = if table.memoir_only { "same_equations_hidden" } else { "same_equations" };
            flow.paragraph(&flow.text_with(key, &arguments), LEAD);
            return false;
        }
        let is_mostly_known = !table.memoir_only && known.len() >= FEWEST_REPEATED.max(steps.len() / 2);
        steps.retain(|(_, formula)| !is_mostly_known || !printed.rows.contains_key(formula));
        flow.lead(&flow.text_with(if is_mostly_known { "mostly_same" } else { key }, &arguments), LEAD);
        for (worked, formula) in steps {
            if let Some(number) =
                equation::step(flow, &equations.in_row(table, row).numbered(), &worked.column.label, worked.cell)
            {
                printed.rows.entry(formula).or_insert(number);
            }
        }
        true
    };
    set(flow, if table.memoir_only { "hidden_row" } else { "worked_row" }, row, steps);
    let mut further = 0;
    for (row, steps) in rows {
        if further < FURTHER_ROWS && !table.memoir_only {
            further += usize::from(set(flow, "further_row", row, steps));
        }
    }
}
