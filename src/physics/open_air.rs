//! Heat leaving a surface to the open air, by the fits that Mendoza García (2004) uses.

use crate::{engine::Sheet, formula::Expr, units::Quantity::Radiation};

const STEFAN_BOLTZMANN: f64 = 5.670_374_419e-8;
/// The Rayleigh number per cubic metre and kelvin of air near ambient, and the range of the fit for a pipe.
const AIR_RAYLEIGH: f64 = 9e7;
const PIPE_RANGE: (f64, f64) = (1e3, 1e9);

/// How many times the wind multiplies still-air convection: √(1 + 1.28 V), with V in mph.
pub fn wind_factor(speed: Expr) -> Expr {
    (1.0 + 1.28 * speed.in_unit("mph")).sqrt()
}

/// Convection in still air: h = c ΔT^¼, in Btu/(h ft² °F). The constant depends on the surface's shape and stance.
pub fn still_air<'g>(c: Expr<'g>, difference: Expr<'g>) -> Expr<'g> {
    (c * difference.abs().in_unit("°F").pow(0.25)).with_unit("Btu/(h ft2 °F)")
}

/// Warns where that is used on a pipe whose Rayleigh number is outside 10³ to 10⁹.
pub fn watch_pipe_range<'g>(sheet: &Sheet<'g>, diameter: Expr<'g>, difference: Expr<'g>) {
    let rayleigh = AIR_RAYLEIGH * diameter.in_unit("m").pow(3.0) * difference.abs().in_unit("K");
    sheet.warn_if(rayleigh.above(0.0).and(rayleigh.outside(PIPE_RANGE)), "beyond_pipe");
}

/// ε σ, with the Stefan-Boltzmann constant.
pub fn radiance(emissivity: Expr) -> Expr {
    emissivity * emissivity.graph().constant("σ", Radiation, STEFAN_BOLTZMANN)
}

/// A grey body in large surroundings: h = ε σ (Ts⁴ − Ta⁴)/(Ts − Ta), factored so that it holds when they are equal.
pub fn radiation<'g>(emissivity: Expr<'g>, surface: Expr<'g>, air: Expr<'g>) -> Expr<'g> {
    radiance(emissivity) * (surface.pow(2.0) + air.pow(2.0)) * (surface + air)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{formula::Builder, physics::assert_near};

    #[test]
    fn the_worked_examples_hold() {
        let graph = Builder::default();
        // √(1 + 12.8)
        assert_near(wind_factor(graph.measure(10.0, "mph")), 3.7148);
        // 45 K is 81 °F, so 0.3 × 3 Btu/(h ft² °F).
        assert_near(still_air(graph.number(0.3), graph.measure(45.0, "K")), 0.9 * 5.6783);
        // 0.9 σ (400⁴ − 300⁴) / 100
        assert_near(radiation(graph.number(0.9), graph.measure(400.0, "K"), graph.measure(300.0, "K")), 8.9308);
    }
}
