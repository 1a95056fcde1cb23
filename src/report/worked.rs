//! The worked row that shows how a table's figures come about.

use std::collections::{HashMap, HashSet};

use super::{colours::NAVY, equation, flow::Flow, fonts::Style};
use crate::{
    document::{
        Block, Chapter, Document, Table,
        equations::{Equations, Worked},
    },
    formula::{Definition, LookUp, Notation, Typesetter, Value, math::Math},
    units::Quantity,
};

/// Beside the worked row, this many others may show a formula that it does not use.
const FURTHER_ROWS: usize = 3;
const LEAD: Style = Style::new(9.0).italic().coloured(NAVY);

/// A worked row refers back to the equations that were printed before, if they are this many and most of its own.
const FEWEST_REPEATED: usize = 3;

/// The formulas of a chapter's steps, as their patterns.
pub struct Printed {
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
        Self { steps: chapter.blocks.iter().filter_map(formula).collect() }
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
        let scope = equations.in_row(table, row);
        if let Some(found) = Typesetter::look_up_of(graph, &scope, worked.node) {
            return matches!(found, LookUp::Told(..)).then(|| format!("{} {}", table.key, worked.column.label));
        }
        let (math, _) = Typesetter::symbolic(graph, &scope, worked.node)?;
        // A copy or a constant teaches nothing, nor does the nameless bookkeeping of texts and hidden tables.
        let is_copy = match math {
            Math::Symbol(symbol) => table.memoir_only || symbol == cell.symbol,
            Math::Indexed(..) => true,
            Math::Row(ref parts) => parts.iter().all(|part| matches!(part, Math::Text(text) if !text.starts_with('Σ'))),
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

/// A row's own short name, if it has one.
fn name_of(flow: &Flow, table: &Table, row: usize) -> Option<String> {
    let first = table.columns.iter().find(|column| !column.working).and_then(|column| *column.cells.get(row)?)?;
    let Value::Text(name) = flow.document.graph.value(first) else { return None };
    (1..80).contains(&name.len()).then(|| flow.text_with("named_row", &[("name", name)]))
}

fn row_name(flow: &Flow, table: &Table, row: usize) -> String {
    name_of(flow, table, row).unwrap_or_else(|| flow.text_with("numbered_row", &[("row", &(row + 1).to_string())]))
}

/// Equations' numbers, with each run of three or more given by its ends.
fn listed(flow: &Flow, numbers: &[&str]) -> String {
    let serial = |number: &str| {
        let (chapter, own) = number.trim_matches(['(', ')']).split_once('.')?;
        Some(100_000 * chapter.parse::<usize>().ok()? + own.parse::<usize>().ok()?)
    };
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
pub fn rows(flow: &mut Flow, equations: &Equations, printed: &Printed, table: &Table, name: &str) {
    let mut rows = formulas(flow, equations, table);
    // The last row of a hidden table is the one that its results are read from.
    if !table.memoir_only {
        rows.reverse();
    }
    let graph = &flow.document.graph;
    let worth = |steps: &[(Worked, String)]| {
        steps.iter().filter(|(worked, _)| graph.value(worked.cell).number() != Some(0.0)).count()
    };
    let Some(fullest) = (0..rows.len()).max_by_key(|&index| worth(&rows[index].1)) else { return };
    let (row, mut steps) = rows.remove(fullest);
    steps.retain(|(_, formula)| {
        !table.memoir_only || !printed.steps.contains(formula) && !flow.equations.contains_key(formula)
    });
    let mut seen: HashSet<_> = steps.iter().map(|(_, formula)| formula.clone()).collect();
    let known: Vec<&str> = steps.iter().filter_map(|(_, formula)| Some(&**flow.equations.get(formula)?)).collect();
    let (numbers, example) = (listed(flow, &known), row_name(flow, table, row));
    let arguments = [("row", &*example), ("table", name), ("numbers", &*numbers)];
    let is_known = !known.is_empty() && known.len() >= FEWEST_REPEATED.min(steps.len());
    steps.retain(|(_, formula)| !is_known || !flow.equations.contains_key(formula));
    let key = match (is_known, steps.is_empty()) {
        (true, true) => "same_equations",
        (true, false) => "mostly_same",
        (false, _) if table.memoir_only => "hidden_row",
        _ => "worked_row",
    };
    if is_known || !steps.is_empty() {
        set(flow, &flow.text_with(key, &arguments), equations, (table, row), steps);
    }
    rows.sort_by_key(|(row, _)| *row);
    let mut further = 0;
    for (row, mut steps) in rows.into_iter().filter(|_| !table.memoir_only) {
        steps.retain(|(worked, formula)| {
            !flow.equations.contains_key(formula)
                && flow.document.graph.value(worked.cell).number() != Some(0.0)
                && seen.insert(formula.clone())
        });
        // A row without a name is worth showing only for another branch of a formula.
        let has_condition = |(worked, _): &(Worked, String)| {
            Typesetter::symbolic(&flow.document.graph, &equations.in_row(table, row), worked.node)
                .is_some_and(|(_, all)| !all.is_empty())
        };
        if name_of(flow, table, row).is_none() && equations.scope().is_edited() {
            steps.retain(has_condition);
        }
        if !steps.is_empty() && further < FURTHER_ROWS {
            further += 1;
            set(
                flow,
                &flow.text_with("further_row", &[("row", &row_name(flow, table, row))]),
                equations,
                (table, row),
                steps,
            );
        }
    }
}

fn set(
    flow: &mut Flow,
    lead: &str,
    equations: &Equations,
    (table, row): (&Table, usize),
    steps: Vec<(Worked, String)>,
) {
    flow.space(5.0);
    flow.lead(lead, LEAD);
    for (worked, formula) in steps {
        if let Some(number) =
            equation::step(flow, &equations.in_row(table, row).numbered(), &worked.column.label, worked.cell)
        {
            flow.equations.entry(formula).or_insert(number);
        }
    }
}
