//! Film coefficients inside and outside a pipeline.

use crate::{engine::Sheet, formula::Expr};

/// The Reynolds number up to which the inner film is laminar, and from which the turbulent equation is proven.
const LAMINAR_FILM: f64 = 2100.0;
const TURBULENT_FILM: f64 = 10_000.0;
/// The longest laminar film, in metres.
const LONGEST_FILM: f64 = 15.0;
/// The Reynolds numbers for which the trench correlation holds.
const TRENCH_RANGE: (f64, f64) = (2000.0, 100_000.0);

/// A liquid in a pipe.
pub struct InnerFlow<'g> {
    pub reynolds: Expr<'g>,
    pub prandtl: Expr<'g>,
    /// The bulk's viscosity over that at the wall.
    pub viscosity_ratio: Expr<'g>,
    pub bore: Expr<'g>,
    /// Over which a laminar film develops.
    pub length: Expr<'g>,
}

/// The Nusselt number by Sieder and Tate (1936), as Robles Herrera (1986) gives it.
///
/// Up to Re 2100 it is 1.86 (Re Pr D/L)^⅓ (μ/μw)^0.14 and at least 3.66; above, 0.027 Re^0.8 Pr^⅓ (μ/μw)^0.14.
pub fn sieder_tate(InnerFlow { reynolds: re, prandtl: pr, viscosity_ratio, bore, length }: InnerFlow) -> Expr {
    let correction = viscosity_ratio.pow(0.14);
    let laminar = (1.86 * (re * pr * bore / length).cube_root() * correction).max(3.66);
    let turbulent = 0.027 * re.pow(0.8) * pr.cube_root() * correction;
    re.at_most(LAMINAR_FILM).then(laminar, turbulent)
}

/// Warns if any of a range of Reynolds numbers lies between its two equations.
pub fn watch_sieder_tate<'g>(sheet: &Sheet<'g>, re: Expr<'g>) {
    sheet.warn_if((re.above(LAMINAR_FILM) * re.below(TURBULENT_FILM)).any(), "film_transition");
}

/// Reserves a laminar film that is taken over a long pipe, where free convection governs and the equation is too low.
pub fn watch_film_length<'g>(sheet: &Sheet<'g>, re: Expr<'g>, length: Expr<'g>) {
    sheet.reserve_if(re.smallest().at_most(LAMINAR_FILM).and(length.in_unit("m").above(LONGEST_FILM)), "long_film");
}

/// The soil round a pipe as a film, by the shape factor of a cylinder under an isothermal surface:
/// h = 2k / (D acosh u), where u is the depth of its axis over its radius, and is above one.
pub fn buried<'g>(conductivity: Expr<'g>, diameter: Expr<'g>, u: Expr<'g>) -> Expr<'g> {
    2.0 * conductivity / (diameter * (u + (u.pow(2.0) - 1.0).sqrt()).ln())
}

/// Water moving along a pipe in a trench, after Robles Herrera (1986): h = 0.36 Re^0.55 Pr^⅓ k / De, for Re from 2000
/// to 100 000.
pub fn trench<'g>(sheet: &Sheet<'g>, [re, pr, k]: [Expr<'g>; 3], diameter: Expr<'g>) -> Expr<'g> {
    sheet.warn_if(re.outside(TRENCH_RANGE), "beyond_trench");
    trench_nusselt(re, pr) * k / diameter
}

fn trench_nusselt<'g>(re: Expr<'g>, pr: Expr<'g>) -> Expr<'g> {
    0.36 * re.pow(0.55) * pr.cube_root()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{formula::Builder, physics::assert_near};

    #[test]
    fn the_worked_examples_hold() {
        let graph = Builder::default();
        let (number, metres) = (|value| graph.number(value), |value| graph.measure(value, "m"));
        let nusselt = |re, pr| {
            let (reynolds, prandtl, viscosity_ratio) = (number(re), number(pr), number(1.0));
            sieder_tate(InnerFlow { reynolds, prandtl, viscosity_ratio, bore: metres(0.1), length: metres(10.0) })
        };
        // 1.86 × ∛1000, the floor, and 0.027 × 10⁴ × 2.
        assert_near(nusselt(1000.0, 100.0), 18.6);
        assert_near(nusselt(10.0, 1.0), 3.66);
        assert_near(nusselt(1e5, 8.0), 540.0);
        // 2 × 1.5 / (0.5 × acosh 4), where acosh 4 = 2.06344.
        assert_near(buried(graph.measure(1.5, "W/(m K)"), metres(0.5), number(4.0)), 2.9078);
        // 0.36 × 158.49 × 2
        assert_near(trench_nusselt(number(1e4), number(8.0)), 114.11);
    }
}
