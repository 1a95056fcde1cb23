//! Renouard's equations for a gas in a pipe, as Cepeda Morales (2014) gives them, in bar absolute, m, standard m³/h and mm.
//!
//! Above 50 mbar, p₁² − p₂² = 48.6 s L Q^1.82 / D^4.82. Up to it, p₁ − p₂ = 23.2 s L Q^1.82 / D^4.82.

use crate::{engine::Sheet, formula::Expr};

/// Q/D, in m³/h and mm, from which Renouard's equations do not hold.
const RENOUARD_RANGE: f64 = 150.0;

/// Renouard's equation for the network's pressure. A pipe lowers a potential: the pressure, or its square.
#[derive(Clone, Copy)]
pub struct Renouard<'g> {
    pub is_low: Expr<'g>,
    /// The constant, times the relative density and the allowance for fittings.
    pub constant: Expr<'g>,
}

impl<'g> Renouard<'g> {
    /// The constant of the equation for a pressure.
    pub fn coefficient(is_low: Expr) -> Expr {
        is_low.then(23.2, 48.6)
    }

    /// Warns if the greatest Q/D is past its range.
    pub fn watch_range(sheet: &Sheet<'g>, flow_per_bore: Expr<'g>) {
        sheet.warn_if(flow_per_bore.at_least(RENOUARD_RANGE), "beyond_renouard");
    }

    pub fn potential(&self, pressure: Expr<'g>) -> Expr<'g> {
        self.is_low.then(pressure.in_unit("bar"), pressure.in_unit("bar").pow(2.0))
    }

    pub fn pressure(&self, potential: Expr<'g>) -> Expr<'g> {
        self.is_low.then(potential, potential.max(0.0).sqrt()).with_unit("bar")
    }

    /// The fall of potential in a pipe one millimetre wide.
    pub fn unit_fall(&self, length: Expr<'g>, flow: Expr<'g>) -> Expr<'g> {
        self.constant * length.in_unit("m") * flow.in_unit("m3/h").pow(1.82)
    }

    pub fn fall(&self, length: Expr<'g>, flow: Expr<'g>, bore: Expr<'g>) -> Expr<'g> {
        self.unit_fall(length, flow) / bore.in_unit("mm").pow(4.82)
    }
}

/// Velocity in m/s times the square of the bore in mm.
pub fn swept<'g>(flow: Expr<'g>, mean_pressure: Expr<'g>) -> Expr<'g> {
    378.04 * flow.in_unit("m3/h") / mean_pressure.in_unit("bar")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{formula::Builder, physics::assert_near};

    /// By hand: 48.6 × 100 × 100^1.82 / 50^4.82 = 0.137 28 bar², which takes 2 bar to 1.9654.
    #[test]
    fn the_worked_example_holds() {
        let graph = Builder::default();
        let is_low = graph.number(0.0).above(0.0);
        let renouard = Renouard { is_low, constant: Renouard::coefficient(is_low) };
        let fall = renouard.fall(graph.measure(100.0, "m"), graph.measure(100.0, "m3/h"), graph.measure(50.0, "mm"));
        assert_near(renouard.pressure(renouard.potential(graph.measure(2.0, "bar")) - fall), 1.9654e5);
    }
}
