//! Darcy's friction factor in a round pipe.

use crate::{
    engine::{Sheet, Steps},
    formula::Expr,
    units::Quantity::Number,
};

/// Flow is laminar up to this Reynolds number.
const LAMINAR: f64 = 2000.0;
/// The turbulent factor at a relative roughness of 0.05, where Moody's chart ends.
const ROUGHEST_FACTOR: f64 = 0.078;
/// Flow is fully rough from this value of Re·√f·ε/D (Rouse).
const FULLY_ROUGH: f64 = 200.0;
/// A wall is hydraulically smooth up to this value of Re·√(f/8)·ε/D.
const SMOOTH: f64 = 5.0;

/// Friction that is understated by more than this share can change a size.
const FAIR_SHORTFALL: f64 = 0.1;
/// From this Reynolds number Blasius's equation falls that short, even in smooth pipe.
const BLASIUS_FAILS: f64 = 5e5;

/// A pipe's inside.
#[derive(Clone, Copy)]
pub struct Wall<'g> {
    pub bore: Expr<'g>,
    pub roughness: Expr<'g>,
}

impl<'g> Wall<'g> {
    fn rough_term(self) -> Expr<'g> {
        self.roughness / (3.7 * self.bore)
    }
}

/// An equation for the factor.
#[derive(Clone, Copy, PartialEq)]
pub enum Friction {
    Churchill,
    Colebrook,
    SwameeJain,
    Blasius,
    FullyRough,
}

impl Friction {
    /// The keys of the equations, in their order.
    pub const KEYS: [&str; 5] = ["churchill", "colebrook", "swamee_jain", "blasius", "fully_rough"];

    pub fn named(key: &str) -> Self {
        let all = [Self::Churchill, Self::Colebrook, Self::SwameeJain, Self::Blasius, Self::FullyRough];
        Self::KEYS.iter().position(|own| *own == key).map_or(Self::Churchill, |at| all[at])
    }

    /// The factor in any regime: 64/Re in laminar flow.
    pub fn factor<'g>(self, steps: &impl Steps<'g>, re: Expr<'g>, wall: Wall<'g>) -> Expr<'g> {
        let turbulent = match self {
            Self::Churchill => return churchill(steps, re, wall),
            Self::Colebrook => colebrook(steps, re, wall),
            Self::SwameeJain => swamee_jain(re, wall),
            Self::Blasius => blasius(re),
            Self::FullyRough => fully_rough(wall),
        };
        re.at_most(LAMINAR).then(64.0 / re, turbulent)
    }

    /// The Reynolds numbers between which it takes the flow to be in transition.
    pub fn transition(self) -> (f64, f64) {
        (LAMINAR, if self == Self::Blasius { 3000.0 } else { 4000.0 })
    }

    /// The Reynolds numbers beyond transition for which it was fitted, and the key of the warning outside them.
    fn fitted_range(self) -> Option<(f64, f64, &'static str)> {
        match self {
            Self::Blasius => Some((3000.0, 1e5, "beyond_blasius")),
            Self::SwameeJain => Some((5000.0, 1e8, "beyond_swamee_jain")),
            Self::Colebrook => Some((4000.0, 1e8, "beyond_colebrook")),
            Self::Churchill | Self::FullyRough => None,
        }
    }

    /// Warns where it is used outside its range, and reserves where that matters. The arguments are cells, or ranges of one length.
    pub fn watch_range<'g>(self, sheet: &Sheet<'g>, re: Expr<'g>, factor: Expr<'g>, wall: Wall<'g>) {
        let (laminar, turbulent) = self.transition();
        sheet.warn_if((re.above(laminar) * re.below(turbulent)).any(), "transition");
        let in_turbulence = |condition| (re.above(turbulent) * condition).any();
        if let Some((least, most, key)) = self.fitted_range() {
            sheet.warn_if(in_turbulence(re.below(least) + re.above(most)), key);
        }
        // Against Altshul's equation, which is near Colebrook's and needs no logarithm of a range.
        let falls_short =
            |roughness: Expr<'g>| factor.below((1.0 - FAIR_SHORTFALL) * 0.11 * (68.0 / re + roughness).pow(0.25));
        if self == Self::FullyRough {
            let relative_roughness = 3.7 * (-0.5 / factor.pow(0.5)).ten_to();
            sheet.warn_if(
                in_turbulence((re * factor.pow(0.5) * relative_roughness).below(FULLY_ROUGH)),
                "not_fully_rough",
            );
            sheet.reserve_if(in_turbulence(falls_short(relative_roughness)), "friction_understated");
        }
        if self == Self::Blasius {
            let roughness = re * (factor / 8.0).pow(0.5) * wall.roughness / wall.bore;
            sheet.warn_if(in_turbulence(roughness.above(SMOOTH)), "not_smooth");
            let is_short = falls_short(wall.roughness / wall.bore) + re.above(BLASIUS_FAILS);
            sheet.reserve_if(in_turbulence(is_short), "friction_understated");
        } else {
            sheet.reserve_if(in_turbulence(factor.above(ROUGHEST_FACTOR)), "too_rough");
        }
    }
}

/// Churchill (1977), as Mendoza García (2004) gives it: f = 8 [(8/Re)¹² + (A + B)^−1.5]^(1/12), in every regime.
fn churchill<'g>(steps: &impl Steps<'g>, re: Expr<'g>, wall: Wall<'g>) -> Expr<'g> {
    let a = (2.457 * (1.0 / ((7.0 / re).pow(0.9) + 0.27 * wall.roughness / wall.bore)).ln()).pow(16.0);
    let a = steps.step("churchill_a", "A", Number, a);
    let b = steps.step("churchill_b", "B", Number, (37530.0 / re).pow(16.0));
    8.0 * ((8.0 / re).pow(12.0) + (a + b).pow(-1.5)).pow(re.graph().number(1.0) / 12.0)
}

/// Colebrook (1939): 1/√f = −2 log(ε/3.7D + 2.51/(Re √f)), for Re from 4000 to 10⁸.
///
/// Newton's method on x = 1/√f, from Swamee and Jain's estimate, reaches rounding error in three passes.
fn colebrook<'g>(steps: &impl Steps<'g>, re: Expr<'g>, wall: Wall<'g>) -> Expr<'g> {
    let re = re.max(LAMINAR);
    let mut x = steps.step("colebrook_0", "x_0", Number, -2.0 * (wall.rough_term() + 5.74 / re.pow(0.9)).log10());
    for (key, symbol) in [("colebrook_1", "x_1"), ("colebrook_2", "x_2"), ("colebrook_3", "x_3")] {
        let inner = wall.rough_term() + 2.51 * x / re;
        x = steps.step(key, symbol, Number, x - (x + 2.0 * inner.log10()) / (1.0 + 2.18016 / (re * inner)));
    }
    1.0 / x.pow(2.0)
}

/// Swamee and Jain (1976): f = 0.25 / log²(ε/3.7D + 5.74/Re^0.9), for Re from 5000 to 10⁸.
fn swamee_jain<'g>(re: Expr<'g>, wall: Wall<'g>) -> Expr<'g> {
    0.25 / (wall.rough_term() + 5.74 / re.pow(0.9)).log10().pow(2.0)
}

/// Blasius (1913), for smooth pipe up to Re 10⁵: f = 0.3164 / Re^¼. Up to Re 3000, Lepe Casillas (1976) takes 0.047.
fn blasius(re: Expr) -> Expr {
    re.at_most(3000.0).then(0.047, 0.3164 / re.pow(0.25))
}

/// Colebrook's equation as Re grows without bound: f = 0.25 / log²(ε/3.7D).
pub fn fully_rough(wall: Wall) -> Expr {
    0.25 / wall.rough_term().log10().pow(2.0)
}

/// Hazen and Williams's loss of head in water, in SI: h = 10.667 L (Q/C)^1.852 / D^4.871.
pub fn hazen_williams<'g>([length, flow, bore]: [Expr<'g>; 3], c: Expr<'g>) -> Expr<'g> {
    let per_length = (flow.in_unit("m3/s") / c).pow(1.852) / bore.in_unit("m").pow(4.871);
    10.667 * length * per_length
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{engine::Inline, formula::Builder, physics::assert_near};

    /// By hand, at Re 100 000 and ε/D = 0.0001. Moody's chart reads 0.0185.
    #[test]
    fn each_equation_gives_its_worked_example_and_all_agree_in_laminar_flow() {
        let graph = Builder::default();
        let wall = Wall { bore: graph.measure(0.1, "m"), roughness: graph.measure(1e-5, "m") };
        for (key, expected) in Friction::KEYS.into_iter().zip([0.018_463, 0.018_514, 0.018_452, 0.017_792, 0.011_980]) {
            assert_near(Friction::named(key).factor(&Inline, graph.number(1e5), wall), expected);
            assert_near(Friction::named(key).factor(&Inline, graph.number(800.0), wall), 0.08);
        }
    }
}
