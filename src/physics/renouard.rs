//! A gas in a pipe, in bar absolute, m, standard m³/h and mm.
//!
//! Renouard's equation, as Cepeda Morales (2014) gives it, is for smooth pipe, so the fall is the greater of it and
//! Darcy's in fully rough flow: p₁² − p₂² = max(48.6 s L Q^1.82 / D^4.82, 1267 f ρ L Q² / D⁵). Up to 50 mbar,
//! p₁ − p₂ is that times 23.2/48.6, and times the standard atmosphere over the site's.

use super::friction::{Wall, fully_rough};
use crate::{
    engine::{Sheet, Steps},
    formula::Expr,
    units::{
        GRAVITY,
        Quantity::{Acceleration, Number},
    },
};

/// Q/D, in m³/h and mm, from which Renouard's equations do not hold.
const RENOUARD_RANGE: f64 = 150.0;
/// The standard atmosphere in bar, and the density of air in it at 15 °C, in kg/m³.
const STANDARD: f64 = 1.01325;
pub const AIR: f64 = 1.225;

/// A gas, and the network that it is in.
pub struct Gas<'g> {
    pub relative_density: Expr<'g>,
    /// At standard conditions.
    pub density: Expr<'g>,
    /// The allowance for fittings.
    pub length_factor: Expr<'g>,
    pub atmosphere: Expr<'g>,
    pub is_low: Expr<'g>,
}

/// The equations for a network's pressure. A pipe lowers a potential: the pressure, or its square.
#[derive(Clone, Copy)]
pub struct Renouard<'g> {
    is_low: Expr<'g>,
    smooth: Expr<'g>,
    rough: Expr<'g>,
    density: Expr<'g>,
    atmosphere: Expr<'g>,
}

impl<'g> Renouard<'g> {
    pub fn of(steps: &impl Steps<'g>, gas: &Gas<'g>) -> Self {
        let &Gas { relative_density, density, length_factor, atmosphere, is_low } = gas;
        let low = atmosphere.graph().number(23.2) / 48.6 * (STANDARD / atmosphere.in_unit("bar"));
        let scale = steps.step("fall_scale", "φ", Number, is_low.then(low, 1.0));
        let smooth = steps.step("smooth_constant", "C_R", Number, 48.6 * scale * relative_density * length_factor);
        let rough = 1267.0 * scale * density.in_unit("kg/m3") * length_factor;
        Self { is_low, smooth, rough: steps.step("rough_constant", "C_D", Number, rough), density, atmosphere }
    }

    /// Its cells, from which [`Self::of_parts`] makes it again in any graph.
    pub fn parts(&self) -> [Expr<'g>; 5] {
        [self.is_low, self.smooth, self.rough, self.density, self.atmosphere]
    }

    pub fn of_parts([is_low, smooth, rough, density, atmosphere]: [Expr<'g>; 5]) -> Self {
        Self { is_low, smooth, rough, density, atmosphere }
    }

    /// The change of potential for each pascal, at a pressure.
    pub fn per_pascal(&self, pressure: Expr<'g>) -> Expr<'g> {
        self.is_low.then(1.0, 2.0 * pressure.in_unit("bar")) / 1e5
    }

    /// Reserves if the greatest Q/D is past its range.
    pub fn watch_range(sheet: &Sheet<'g>, flow_per_bore: Expr<'g>) {
        sheet.reserve_if(flow_per_bore.at_least(RENOUARD_RANGE), "beyond_renouard");
    }

    pub fn potential(&self, pressure: Expr<'g>) -> Expr<'g> {
        self.is_low.then(pressure.in_unit("bar"), pressure.in_unit("bar").pow(2.0))
    }

    pub fn pressure(&self, potential: Expr<'g>) -> Expr<'g> {
        self.is_low.then(potential, potential.max(0.0).sqrt()).with_unit("bar")
    }

    /// Renouard's fall of potential times D^4.82.
    pub fn smooth_fall(&self, length: Expr<'g>, flow: Expr<'g>) -> Expr<'g> {
        self.smooth * length.in_unit("m") * flow.in_unit("m3/h").pow(1.82)
    }

    /// Darcy's, over f/D⁵.
    pub fn rough_fall(&self, length: Expr<'g>, flow: Expr<'g>) -> Expr<'g> {
        self.rough * length.in_unit("m") * flow.in_unit("m3/h").pow(2.0)
    }

    /// The fall of potential in a pipe, which is smooth if it has no roughness.
    pub fn fall(
        &self,
        steps: &impl Steps<'g>,
        [length, flow, bore]: [Expr<'g>; 3],
        roughness: Option<Expr<'g>>,
    ) -> Expr<'g> {
        let smooth =
            steps.step("smooth_fall", "K_R", Number, self.smooth_fall(length, flow) / bore.in_unit("mm").pow(4.82));
        roughness.map_or(smooth, |roughness| {
            let f = steps.step("gas_friction", "f", Number, rough_friction(Wall { bore, roughness }));
            let rough = f * self.rough_fall(length, flow) / bore.in_unit("mm").pow(5.0);
            smooth.max(steps.step("rough_fall", "K_D", Number, rough))
        })
    }

    /// What a climb takes from the gauge pressure: the weight of the gas, less that of the air beside it.
    pub fn climb(&self, rise: Expr<'g>, pressure: Expr<'g>) -> Expr<'g> {
        let (graph, gas) = (rise.graph(), self.density.in_unit("kg/m3") * pressure.in_unit("bar"));
        let heavier = ((gas - AIR * self.atmosphere.in_unit("bar")) / STANDARD).with_unit("kg/m3");
        graph.constant("g", Acceleration, GRAVITY) * rise * heavier
    }
}

/// Darcy's factor in fully rough flow; zero for a smooth wall, which leaves Renouard's equation alone.
pub fn rough_friction(wall: Wall) -> Expr {
    wall.roughness.above(0.0).then(fully_rough(wall), 0.0)
}

/// Velocity in m/s times the square of the bore in mm.
pub fn swept<'g>(flow: Expr<'g>, mean_pressure: Expr<'g>) -> Expr<'g> {
    378.04 * flow.in_unit("m3/h") / mean_pressure.in_unit("bar")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{engine::Inline, formula::Builder, physics::assert_near};

    /// By hand: 48.6 × 100 × 100^1.82 / 50^4.82 = 0.137 28 bar², which takes 2 bar to 1.9654. At ε/D = 0.01,
    /// f = 0.037 90 and 1267 × f × 2 × 100 × 100² / 50⁵ = 0.307 36. Ten metres up take 9.80665 × 10 × (4 − 1.225) / 1.01325 Pa.
    #[test]
    fn the_worked_examples_hold() {
        let graph = Builder::default();
        let (one, is_low, inlet) = (graph.number(1.0), graph.number(0.0).above(0.0), graph.measure(2.0, "bar"));
        let (density, atmosphere) = (graph.measure(2.0, "kg/m3"), graph.measure(1.0, "bar"));
        let renouard =
            Renouard::of(&Inline, &Gas { relative_density: one, density, length_factor: one, atmosphere, is_low });
        let pipe = [graph.measure(100.0, "m"), graph.measure(100.0, "m3/h"), graph.measure(50.0, "mm")];
        assert_near(renouard.pressure(renouard.potential(inlet) - renouard.fall(&Inline, pipe, None)), 1.9654e5);
        assert_near(renouard.fall(&Inline, pipe, Some(graph.measure(0.5, "mm"))), 0.307_36);
        assert_near(renouard.climb(graph.measure(10.0, "m"), inlet), 268.58);
    }
}
