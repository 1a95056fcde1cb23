//! Natural convection on the walls, roof and bottom of a tank: Kumana and Kothari (1982), as Mendoza García (2004) gives it.

use crate::{engine::Sheet, formula::Expr};

/// The least difference that a film sees, in kelvin. It keeps an idle tank finite.
const LEAST_DIFFERENCE: f64 = 1e-6;

/// The Prandtl number above which a vertical film is that of a viscous liquid.
const VISCOUS: f64 = 40.0;

/// The ranges of the correlations: Grashof on a wall, Rayleigh on a wall in a viscous liquid, Rayleigh when level.
const WALL_RANGE: f64 = 1e9;

const VISCOUS_WALL_RANGE: (f64, f64) = (1e4, 1e9);
const LEVEL_RANGE: (f64, f64) = (2e7, 3e10);

/// A fluid in natural convection.
#[derive(Clone, Copy)]
pub struct Medium<'g> {
    pub kinematic_viscosity: Expr<'g>,
    pub conductivity: Expr<'g>,
    pub expansion: Expr<'g>,
    pub prandtl: Expr<'g>,
}

/// How a surface lies.
#[derive(Clone, Copy, PartialEq)]
pub enum Stance {
    Vertical,
    /// A warm fluid under a cooler plate.
    Under,
    /// A fluid over a plate.
    Over,
}

/// A surface in a fluid.
#[derive(Clone, Copy)]
pub struct Convection<'g> {
    pub medium: Medium<'g>,
    pub stance: Stance,
    pub length: Expr<'g>,
}

impl<'g> Convection<'g> {
    /// Gr = g β ΔT L³ / ν².
    pub fn grashof(&self, sheet: &Sheet<'g>, difference: Expr<'g>) -> Expr<'g> {
        let difference = difference.abs().max(sheet.graph.measure(LEAST_DIFFERENCE, "K"));
        sheet.gravity() * self.medium.expansion * difference * self.length.pow(3.0)
            / self.medium.kinematic_viscosity.pow(2.0)
    }

    /// h = Nu k / L. On a wall Nu = 0.138 Gr^0.36 (Pr^0.175 − 0.55), or in a viscous liquid at least 0.495 Ra^¼.
    /// Under a plate it is 0.27 Ra^¼, and over one 0.14 Ra^0.33.
    pub fn film(&self, gr: Expr<'g>) -> Expr<'g> {
        let pr = self.medium.prandtl;
        let nusselt = match self.stance {
            Stance::Vertical => {
                let viscous = (0.45 * self.length.in_unit("ft").pow(0.25)).max(0.495) * (gr * pr).pow(0.25);
                pr.at_most(VISCOUS).then(0.138 * gr.pow(0.36) * (pr.pow(0.175) - 0.55), viscous)
            }
            Stance::Under => 0.27 * (gr * pr).pow(0.25),
            Stance::Over => 0.14 * (gr * pr).pow(0.33),
        };
        nusselt * (self.medium.conductivity / self.length)
    }

    /// Warns if the correlation is outside its range while the surface passes heat.
    pub fn watch_range(&self, sheet: &Sheet<'g>, gr: Expr<'g>, is_active: Expr<'g>) {
        let pr = self.medium.prandtl;
        let (strays, key) = match self.stance {
            Stance::Vertical => (
                pr.at_most(VISCOUS).then(gr.below(WALL_RANGE), (gr * pr).outside(VISCOUS_WALL_RANGE)),
                "beyond_vertical",
            ),
            _ => ((gr * pr).outside(LEVEL_RANGE), "beyond_level"),
        };
        sheet.warn_if(is_active.and(strays), key);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{formula::Builder, physics::assert_near};

    /// By hand, with k/L = 1 W/(m² K), Pr = 1 and Gr = 10⁸.
    #[test]
    fn each_stance_gives_its_worked_example() {
        let graph = Builder::default();
        let (one, conductivity) = (graph.number(1.0), graph.measure(1.0, "W/(m K)"));
        let medium = Medium { kinematic_viscosity: one, conductivity, expansion: one, prandtl: one };
        for (stance, nusselt) in [(Stance::Vertical, 47.108), (Stance::Under, 27.0), (Stance::Over, 61.112)] {
            assert_near(
                Convection { medium, stance, length: graph.measure(1.0, "m") }.film(graph.number(1e8)),
                nusselt,
            );
        }
    }
}
