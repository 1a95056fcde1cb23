//! Newton's steps as formulas of the memoir. They start from the solution, so they have work only once it is typed over.

use super::balance::Network;
use crate::{
    engine::{Sheet, Steps},
    formula::Expr,
    units::Quantity::{self, Number},
};

const STEPS: usize = 12;

/// A symmetric matrix, by the rows of its lower half. None is a zero.
type Half<'g> = Vec<Vec<Option<Expr<'g>>>>;

pub fn improve<'g>(
    sheet: &Sheet<'g>,
    network: &Network<'g>,
    start: Vec<Expr<'g>>,
    quantity: Quantity,
) -> Vec<Expr<'g>> {
    let (links, loops, topology) = (network.links.len(), start.len(), &network.topology);
    if loops == 0 {
        return start;
    }
    let (through, mut flows) = (topology.loops_through(), start);
    let by_link = sheet.helper_table("link_passes", STEPS * links);
    let by_loop = sheet.working_table("loop_passes", STEPS * loops);
    let mut factors = Vec::new();
    for pass in 0..STEPS {
        let row = |link: usize| by_link.row(pass * links + link);
        let carried = network.flows(sheet.graph, &flows, |link, flow| row(link).step("flow", "Q", quantity, flow));
        let (mut falls, mut slopes) = (Vec::new(), Vec::new());
        for (at, link) in network.links.iter().enumerate() {
            falls.push(row(at).step("link_fall", "h", Number, (link.law)(&link.data, carried[at]).as_number()));
            slopes.push(row(at).step("link_slope", "h′", Number, link.slope(carried[at], falls[at])));
        }
        let put = |node: usize, value| {
            topology.feeds[node].map_or(value, |link| row(link).step("potential", "H", Number, value))
        };
        let potentials = network.potentials(&falls, |node| network.nodes[node].fixed.map(Expr::as_number), put);
        let row = |number: usize| by_loop.row(pass * loops + number);
        let spare = network.imbalances(&potentials, &falls).into_iter().enumerate();
        let spare = spare.map(|(number, spare)| row(number).step("imbalance", "e", Number, spare)).collect();
        let cell = |value| {
            factors.push(sheet.graph.define("a", Number, value));
            factors[factors.len() - 1]
        };
        let changes = eliminate(jacobian(&through, &slopes, loops), spare, cell);
        let moved = |(number, change): (usize, Expr<'g>)| {
            row(number).step("flow", "Q", quantity, flows[number] + change.with_unit("m3/s"))
        };
        flows = changes.into_iter().enumerate().map(moved).collect();
    }
    let table = sheet.helper_table("elimination_passes", factors.len());
    factors.into_iter().enumerate().for_each(|(position, cell)| _ = table.row(position).show("term", cell));
    flows
}

fn jacobian<'g>(through: &[Vec<(usize, bool)>], slopes: &[Expr<'g>], loops: usize) -> Half<'g> {
    let mut matrix: Half = (0..loops).map(|row| vec![None; row + 1]).collect();
    for (loops, &slope) in through.iter().zip(slopes) {
        for (position, &(column, way)) in loops.iter().enumerate() {
            for &(row, other) in &loops[position..] {
                let entry = &mut matrix[row][column];
                *entry = Some(if way == other { entry.map_or(slope, |sum| sum + slope) } else { less(*entry, slope) });
            }
        }
    }
    matrix
}

fn less<'g>(sum: Option<Expr<'g>>, term: Expr<'g>) -> Expr<'g> {
    sum.map_or_else(|| -term, |sum| sum - term)
}

/// Gauss's elimination, with a cell for each entry that is not zero.
fn eliminate<'g>(
    mut matrix: Half<'g>,
    mut right: Vec<Expr<'g>>,
    mut cell: impl FnMut(Expr<'g>) -> Expr<'g>,
) -> Vec<Expr<'g>> {
    let count = right.len();
    for column in 0..count {
        (column..count).for_each(|row| matrix[row][column] = matrix[row][column].map(&mut cell));
        right[column] = cell(right[column]);
        let below = (column + 1..count).filter_map(|row| Some((row, matrix[row][column]?)));
        let (below, Some(pivot)): (Vec<_>, _) = (below.collect(), matrix[column][column]) else { continue };
        for (position, &(row, entry)) in below.iter().enumerate() {
            right[row] = right[row] - entry * right[column] / pivot;
            for &(other, beside) in &below[..=position] {
                matrix[row][other] = Some(less(matrix[row][other], entry * beside / pivot));
            }
        }
    }
    for column in (0..count).rev() {
        let known = (column + 1..count).filter_map(|row| Some(matrix[row][column]? * right[row]));
        let left = known.fold(right[column], |sum, term| sum - term);
        right[column] = cell(matrix[column][column].map_or(left, |pivot| left / pivot));
    }
    right
}
