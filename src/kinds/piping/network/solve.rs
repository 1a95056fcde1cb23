//! Newton's method on the flows that close the loops.

use nalgebra::{DMatrix, DVector};

use super::balance::Network;
use crate::formula::{Builder, Expr};

const MOST_STEPS: usize = 80;
const MOST_HALVINGS: usize = 12;
/// An imbalance that is this share of the potentials is rounding error.
const EXACT: f64 = 1e-14;

/// Where the network stands at some loop flows.
struct Trial {
    flows: DVector<f64>,
    imbalances: DVector<f64>,
    slopes: Vec<f64>,
    largest_potential: f64,
}

impl Trial {
    /// With `is_first`, the slopes are those at each link's typical flow, since a still pipe has next to none.
    fn at(network: &Network, flows: DVector<f64>, is_first: bool) -> Self {
        let graph = Builder::default();
        let network = network.copied_to(&graph);
        let loops: Vec<_> = flows.iter().map(|flow| graph.measure(*flow, "m3/s")).collect();
        let carried = network.flows(&graph, &loops, |_, flow| flow);
        let fall = |link: usize, flow| (network.links[link].law)(&network.links[link].data, flow).as_number();
        let falls: Vec<_> = carried.iter().enumerate().map(|(link, flow)| fall(link, *flow)).collect();
        let slope = |link: usize| {
            let typical = graph.measure(network.links[link].typical, "m3/s");
            let (flow, fall) = if is_first { (typical, fall(link, typical)) } else { (carried[link], falls[link]) };
            network.links[link].slope(flow, fall).number()
        };
        let potentials = network.potentials(&falls, |node| network.nodes[node].fixed.map(Expr::as_number), |_, it| it);
        let imbalances = network.imbalances(&potentials, &falls).into_iter().map(Expr::number);
        Self {
            imbalances: DVector::from_iterator(flows.len(), imbalances),
            slopes: (0..falls.len()).map(slope).collect(),
            largest_potential: potentials.iter().fold(0.0, |most, potential| potential.number().abs().max(most)),
            flows,
        }
    }

    fn error(&self) -> f64 {
        self.imbalances.iter().map(|imbalance| imbalance * imbalance).sum::<f64>().sqrt()
    }

    /// The change of the flows that would balance the loops, if the slopes held.
    fn step(&self, through: &[Vec<(usize, bool)>]) -> Option<DVector<f64>> {
        let mut matrix = DMatrix::zeros(self.flows.len(), self.flows.len());
        for (loops, slope) in through.iter().zip(&self.slopes) {
            for (position, &(column, way)) in loops.iter().enumerate() {
                for &(row, other) in &loops[position..] {
                    matrix[(row, column)] += if way == other { *slope } else { -slope };
                }
            }
        }
        Some(matrix.cholesky()?.solve(&self.imbalances))
    }
}

/// The best flows that it finds, in m³/s. Whether they balance is for the caller to check.
pub fn loop_flows(network: &Network) -> Vec<f64> {
    let (through, count) = (network.topology.loops_through(), network.topology.chords.len());
    if count == 0 {
        return Vec::new();
    }
    let mut best = Trial::at(network, DVector::zeros(count), true);
    for number in 0..MOST_STEPS {
        let Some(mut step) = best.step(&through) else { break };
        let is_near = best.error() < 1e5 * EXACT * best.largest_potential;
        let trials = (0..if is_near { 1 } else { MOST_HALVINGS }).map(|_| {
            let trial = Trial::at(network, &best.flows + &step, false);
            step /= 2.0;
            trial
        });
        let is_better = |trial: &Trial| trial.error() < best.error() || number == 0 && trial.error().is_finite();
        let Some(better) = trials.into_iter().find(is_better) else { break };
        best = better;
        if best.error() <= EXACT * best.largest_potential {
            break;
        }
    }
    best.flows.iter().copied().collect()
}
