//! A gas in a line: steam by its pressure, the speed of sound, and isothermal compressible flow.

use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtMost},
    kinds::piping::elements::Fluid,
    physics::steam,
    units::Quantity::*,
};

const MOST_MACH: f64 = 0.5;
/// A fluid lighter than this, in kg/m³, is a gas.
pub const DENSEST: f64 = 200.0;
/// A gas that loses more than this share of its inlet pressure is compressible.
const INCOMPRESSIBLE: f64 = 0.1;
const PASSES: usize = 14;

/// The line's fluid, which is dry saturated steam if only its pressure is given.
pub fn fluid<'g>(sheet: &Sheet<'g>) -> Outcome<Fluid<'g>> {
    let inputs = &sheet.inputs;
    let Some(pressure) = inputs.find("steam_pressure") else { return sheet.fluid() };
    let [saturation, density, viscosity] = steam::dry(sheet, pressure, inputs.place("steam_pressure"))?;
    let saturation = sheet.result("steam_temperature", "T_s", Temperature, saturation);
    if inputs.find("density").is_none() {
        let is_off = |typed: Expr<'g>| (typed - saturation).abs().above(sheet.graph.measure(10.0, "K"));
        inputs.find("temperature").inspect(|typed| sheet.reserve_if(is_off(*typed), "not_at_saturation"));
        let differs = |inlet: Expr<'g>| (inlet / pressure - 1.0).abs().above(0.02);
        inputs.find("inlet_pressure").inspect(|inlet| sheet.reserve_if(differs(*inlet), "two_inlet_pressures"));
    }
    let fluid = sheet.fluid_or(Some((density, viscosity)))?;
    // Superheated steam is lighter, which errs on the safe side.
    sheet.reserve_if(fluid.density.above(1.1 * density), "denser_than_steam");
    Ok(fluid)
}

/// What is known of a gas.
#[derive(Clone, Copy)]
pub struct Gas<'g> {
    sonic_velocity: Option<Expr<'g>>,
    inlet: Option<Expr<'g>>,
}

/// A gas that expands along its line.
#[derive(Clone, Copy)]
pub struct Expansion<'g> {
    pub loss: Expr<'g>,
    pub is_choked: Expr<'g>,
    inlet: Expr<'g>,
}

/// Isothermal flow is 1 − r² − a + b ln r = 0, with r = p₂/p₁, a = 2 Δp₀/p₁ and b = 2 ρv²/p₁.
fn residual<'g>(r: Expr<'g>, a: Expr<'g>, b: Expr<'g>) -> Expr<'g> {
    1.0 - r.pow(2.0) - a + b * r.ln()
}

impl<'g> Gas<'g> {
    /// None for a liquid.
    pub fn of(sheet: &Sheet<'g>, fluid: Fluid<'g>, inlet: Option<Expr<'g>>) -> Option<Self> {
        let (inputs, rho) = (&sheet.inputs, fluid.density);
        let molar = inputs.find("molar_mass").and_then(|mass| Some((mass, inputs.find("temperature")?)));
        let ratio = molar.and_then(|_| inputs.find("heat_capacity_ratio"));
        if ratio.is_none() && !sheet.decide(rho.below(sheet.graph.measure(DENSEST, "kg/m3"))) {
            return None;
        }
        // The square of the speed of sound at constant temperature, by the gas law.
        let by_law =
            molar.map(|(mass, temperature)| inputs.get("compressibility") * sheet.gas_constant() * temperature / mass);
        if let Some((inlet, by_law)) = inlet.zip(by_law) {
            let expected = sheet.step("gas_law_density", "ρ_1", Density, inlet / by_law);
            sheet.reserve_if((rho / expected - 1.0).abs().above(0.1), "density_disagrees");
        }
        if inlet.is_none() {
            sheet.reserve("no_inlet_pressure", "");
        }
        let squared = by_law.map(|by_law| ratio.map_or(by_law, |k| k * by_law)).or(inlet.map(|inlet| inlet / rho));
        Some(Self {
            sonic_velocity: squared.map(|squared| sheet.result("sonic_velocity", "c", Velocity, squared.sqrt())),
            inlet,
        })
    }

    /// Its true loss, from that at the inlet's density and the greatest ρv². None without an inlet pressure.
    ///
    /// A line that chokes is given the pressure at which its flow would be sonic.
    pub fn expand(self, sheet: &Sheet<'g>, loss: Expr<'g>, momentum: Expr<'g>) -> Option<Expansion<'g>> {
        let inlet = self.inlet?;
        let loss = sheet.step("incompressible_loss", "Δp_0", PressureDifference, loss);
        let a = sheet.step("friction_term", "a", Number, 2.0 * loss / inlet);
        let b = sheet.step("acceleration_term", "b", Number, 2.0 * momentum / inlet);
        let critical = sheet.step("critical_ratio", "r_c", Number, (b / 2.0).sqrt().min(1.0));
        let is_short = residual(critical, a, b).at_most(0.0);
        let is_choked = critical.at_least(1.0).or(is_short);
        let is_choked = if critical.number() < 1.0 { is_choked.converging_to(is_short) } else { is_choked };
        let is_choked = sheet.result("choked", "", Flag, is_choked);
        // The residual is concave, so Newton's method falls steadily from r = 1 to the subsonic root.
        let passes = sheet.working_table("passes", PASSES);
        let r = (0..PASSES).fold(sheet.graph.number(1.0), |r, pass| {
            let next = is_choked.then(critical, r - residual(r, a, b) / (b / r - 2.0 * r));
            passes.row(pass).result("pressure_ratio", "r", Number, next)
        });
        let r = sheet.step("pressure_ratio", "r", Number, r);
        let error = sheet.graph.define("e", Number, is_choked.then(0.0, residual(r, a, b).abs().round(12)));
        sheet.check("convergence", error, AtMost, 1e-8);
        Some(Expansion { loss: loss.above(INCOMPRESSIBLE * inlet).then(inlet * (1.0 - r), loss), is_choked, inlet })
    }

    /// Checks the Mach number where it is highest. The velocities are the line's own, and the highest in a run and
    /// anywhere.
    pub fn check(
        self,
        sheet: &Sheet<'g>,
        expansion: Option<Expansion<'g>>,
        [own, run, fastest]: [Expr<'g>; 3],
        limit: Option<Expr<'g>>,
    ) {
        let Some(sonic) = self.sonic_velocity else { return };
        let mach = sheet.result("mach", "Ma", Number, own / sonic);
        let highest = match expansion {
            Some(Expansion { loss, is_choked, inlet }) => {
                let growth = inlet / (inlet - loss);
                limit.inspect(|limit| {
                    sheet.reserve_if(
                        is_choked.is_false().and(run.at_most(*limit)).and((run * growth).above(*limit)),
                        "fast_outlet",
                    )
                });
                Some(is_choked.then((fastest / sonic).max(1.0), fastest / sonic * growth))
            }
            None => (fastest.cell() != own.cell()).then(|| fastest / sonic),
        };
        sheet.check(
            "mach",
            highest.map_or(mach, |highest| sheet.step("outlet_mach", "Ma_2", Number, highest)),
            AtMost,
            MOST_MACH,
        );
    }

    /// Whether a size keeps the Mach number and loses no more than `most`. It spares solving for the outlet: the root
    /// lies above a ratio wherever the residual there is positive.
    pub fn fits(
        self,
        steps: &impl Steps<'g>,
        density: Expr<'g>,
        [loss, fastest]: [Expr<'g>; 2],
        most: Option<Expr<'g>>,
    ) -> Option<Expr<'g>> {
        let for_mach = fastest / (MOST_MACH * self.sonic_velocity?);
        let Some((inlet, most)) = self.inlet.zip(most) else { return Some(for_mach.at_most(1.0)) };
        let r = steps.step("least_ratio", "r_min", Number, for_mach.max(1.0 - most / inlet));
        let compressible = residual(r, 2.0 * loss / inlet, 2.0 * density * fastest.pow(2.0) / inlet).at_least(0.0);
        Some(
            r.at_most(1.0).and(loss.above(INCOMPRESSIBLE * inlet).then(compressible, (1.0 - loss / inlet).at_least(r))),
        )
    }
}
