//! A square-edged orifice plate, by ISO 5167-2.

use crate::{engine::Steps, formula::Expr, units::Quantity::Number};

/// The distances of the tappings from the plate, upstream and downstream, in pipe diameters.
pub type Taps<'g> = [Expr<'g>; 2];

/// Reader-Harris and Gallagher's equation, for β from 0.1 to 0.75 and a pipe's Re from 5000.
pub fn discharge_coefficient<'g>(
    steps: &impl Steps<'g>,
    [beta, re, bore]: [Expr<'g>; 3],
    [before, after]: Taps<'g>,
) -> Expr<'g> {
    let a = steps.step("reynolds_term", "A", Number, (19_000.0 * beta / re).pow(0.8));
    let m = steps.step("tapping_term", "M", Number, 2.0 * after / (1.0 - beta));
    let corner = 0.5961 + 0.0261 * beta.pow(2.0) - 0.216 * beta.pow(8.0)
        + 0.000_521 * (1e6 * beta / re).pow(0.7)
        + (0.0188 + 0.0063 * a) * beta.pow(3.5) * (1e6 / re).pow(0.3);
    let corner = steps.step("corner_coefficient", "C_0", Number, corner);
    let upstream = 0.043 + 0.08 * (-10.0 * before).exp() - 0.123 * (-7.0 * before).exp();
    let tappings = upstream * (1.0 - 0.11 * a) * beta.pow(4.0) / (1.0 - beta.pow(4.0))
        - 0.031 * (m - 0.8 * m.pow(1.1)) * beta.pow(1.3);
    let tappings = steps.step("tapping_correction", "C_t", Number, tappings);
    let inches = bore.in_unit("in");
    corner + tappings + inches.below(2.8).then(0.011 * (0.75 - beta) * (2.8 - inches), 0.0)
}

/// A gas's expansibility, for a ratio of pressures from 0.75.
pub fn expansibility<'g>(beta: Expr<'g>, ratio: Expr<'g>, k: Expr<'g>) -> Expr<'g> {
    1.0 - (0.351 + 0.256 * beta.pow(4.0) + 0.93 * beta.pow(8.0)) * (1.0 - ratio.pow(1.0 / k))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{engine::Inline, formula::Builder, physics::assert_near};

    /// As the Python library `fluids` gives them for corner tappings in a bore of 154.1 mm.
    #[test]
    fn the_worked_example_holds() {
        let graph = Builder::default();
        let (beta, none) = (graph.number(0.584_036), graph.number(0.0));
        let flow = [beta, graph.number(1.134_95e6), graph.measure(154.1, "mm")];
        assert_near(discharge_coefficient(&Inline, flow, [none; 2]), 0.605_184);
        assert_near(expansibility(beta, graph.number(1.0 - 32.4977 / 500.0), graph.number(1.4)), 0.981_563);
    }
}
