//! The sizing equations, in kPa, mm, kg/h and actual m³/h.

use crate::{
    engine::{Outcome, Sheet, Steps, TableRef, Values, Working},
    formula::Expr,
    kinds::instruments::fluid::{self, Gas},
    units::{Quantity::*, WATER_DENSITY},
};

/// Between reducers Kv depends on itself. So many passes settle it wherever they leave it over 60 % of its capacity.
const PASSES: usize = 24;
const N2: f64 = 0.0016;
const N5: f64 = 0.0018;

enum Fluid<'g> {
    /// `least` is the pressure to which the vena contracta can fall.
    Liquid {
        density: Expr<'g>,
        gravity: Expr<'g>,
        vapor: Expr<'g>,
        least: Expr<'g>,
    },
    Gas {
        gas: Gas<'g>,
        xt: Expr<'g>,
    },
}

pub struct Valve<'g> {
    fluid: Fluid<'g>,
    viscosity: Expr<'g>,
    size: Expr<'g>,
    fl: Expr<'g>,
    /// The resistances of the inlet reducer, and of both.
    reducers: Option<[Expr<'g>; 2]>,
}

/// One operating case.
#[derive(Clone, Copy)]
struct Case<'g> {
    flow: Expr<'g>,
    /// For a gas, its mass flow and its density at the inlet.
    mass: Expr<'g>,
    density: Expr<'g>,
    inlet: Expr<'g>,
    drop: Expr<'g>,
}

impl<'g> Valve<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Outcome<Self> {
        let (inputs, [size, fl]) = (&sheet.inputs, sheet.given(["valve_size", "fl"]));
        let (fluid, viscosity) = if inputs.text("phase") == "gas" {
            (Fluid::Gas { gas: Gas::of(sheet)?, xt: sheet.need("xt")? }, sheet.need("viscosity")?)
        } else {
            let (density, viscosity) = fluid::liquid(sheet)?;
            let (vapor, critical) = (sheet.need("vapor_pressure")?, sheet.need("critical_pressure")?);
            sheet.require(vapor.below(critical), inputs.place("critical_pressure"), "below_vapor", vapor)?;
            let gravity = density / sheet.graph.measure(WATER_DENSITY, "kg/m3");
            let gravity = sheet.step("relative_density", "G", Number, gravity);
            let least = (0.96 - 0.28 * (vapor / critical).sqrt()) * vapor;
            let least = sheet.step("contracta_pressure", "p_vc", AbsolutePressure, least);
            (Fluid::Liquid { density, gravity, vapor, least }, viscosity)
        };
        let pipes = ["inlet_diameter", "outlet_diameter"].map(|key| inputs.find(key));
        let reducers = pipes.iter().any(Option::is_some).then(|| {
            pipes.iter().flatten().for_each(|pipe| sheet.reserve_if(size.above(1.2 * *pipe), "wider_than_pipe"));
            let [b1, b2] =
                [("inlet_ratio", "b_1", pipes[0]), ("outlet_ratio", "b_2", pipes[1])].map(|(key, symbol, pipe)| {
                    sheet.step(
                        key,
                        symbol,
                        Number,
                        pipe.map_or(sheet.graph.number(1.0), |pipe| (size / pipe).pow(2.0).min(1.0)),
                    )
                });
            let inlet = sheet.step("inlet_resistance", "ζ_1", Number, 0.5 * (1.0 - b1).pow(2.0) + 1.0 - b1.pow(2.0));
            [inlet, sheet.step("resistance", "ζ", Number, inlet + (1.0 - b2).pow(2.0) - 1.0 + b2.pow(2.0))]
        });
        Ok(Self { fluid, viscosity, size, fl, reducers })
    }

    /// Fills the table of results, a row for each case.
    pub fn size_cases<'s>(&self, sheet: &'s Sheet<'g>) -> Outcome<TableRef<'s, 'g>> {
        let (cases, mut residuals) = (sheet.inputs.rows("cases"), Vec::new());
        let passes = sheet.working_table("passes", self.reducers.map_or(0, |_| PASSES * cases.len()));
        let table = sheet.table("cases", "case_results", cases.len());
        for (position, given) in cases.iter().enumerate() {
            let row = table.row(position);
            row.show("name", given.get("name"));
            let case = self.case(sheet, &row, given)?;
            let trial = (0..self.reducers.map_or(0, |_| PASSES)).fold(sheet.graph.number(0.0), |trial, pass| {
                self.coefficient(&Working(&passes.row(position * PASSES + pass)), case, trial).0
            });
            let (kv, limit) = self.coefficient(&row, case, trial);
            residuals.extend(self.reducers.map(|_| (trial / kv - 1.0).abs()));
            row.result("cv", "C_v", Number, 1.156 * kv);
            let pipe = sheet.inputs.find("inlet_diameter").unwrap_or(self.size).in_unit("mm");
            let nu = (self.viscosity / case.density).in_unit("m2/s");
            let approach = (1.0 + (self.fl * kv).pow(2.0) / (N2 * pipe.pow(4.0))).pow(0.25);
            let swirl = 0.0707 * sheet.inputs.get("fd") * case.flow.in_unit("m3/h");
            row.result("reynolds", "Re", Number, swirl * approach / (nu * (kv * self.fl).sqrt()));
            let choked = row.result("choked", "", Flag, case.drop.at_least(limit));
            if let Fluid::Liquid { vapor, .. } = self.fluid {
                let flashing = row.result("flashing", "", Flag, given.get("outlet_pressure").at_most(vapor));
                sheet.warn_if(flashing, "flashes");
                sheet.warn_if(choked.and(flashing.is_false()), "cavitates");
            } else {
                sheet.warn_if(choked, "sonic");
            }
        }
        if self.reducers.is_some() {
            sheet.check_converged(sheet.greatest(residuals));
        }
        Ok(table)
    }

    fn case(&self, sheet: &Sheet<'g>, row: &impl Steps<'g>, given: &Values<'g>) -> Outcome<Case<'g>> {
        let (inlet, outlet) = (given.get("inlet_pressure"), given.get("outlet_pressure"));
        sheet.require(outlet.below(inlet), given.place("outlet_pressure"), "no_drop", "")?;
        let drop = row.result("pressure_drop", "Δp", PressureDifference, inlet - outlet);
        let density = match self.fluid {
            Fluid::Liquid { density, vapor, .. } => {
                sheet.require(inlet.at_least(vapor), given.place("inlet_pressure"), "boils_at_inlet", vapor)?;
                density
            }
            Fluid::Gas { .. } if given.find("flow").is_some() => {
                return sheet.stop(given.place("flow"), "gas_by_mass", "");
            }
            Fluid::Gas { gas, .. } => {
                let density = inlet * gas.molar_mass / (gas.z * sheet.gas_constant() * gas.temperature);
                row.step("density", "ρ_1", Density, density)
            }
        };
        let mass = given.get("mass_flow");
        let flow = given.find("flow").unwrap_or_else(|| row.step("flow", "Q", Flow, mass / density));
        Ok(Case { flow, mass, density, inlet, drop })
    }

    /// Kv, given the `trial` that the reducers depend on, and the drop at which the flow chokes.
    fn coefficient(&self, steps: &impl Steps<'g>, case: Case<'g>, trial: Expr<'g>) -> (Expr<'g>, Expr<'g>) {
        let fitted = self.reducers.map(|[inlet, both]| {
            let c = steps.step("capacity_ratio", "c", Number, trial.pow(2.0) / self.size.in_unit("mm").pow(4.0));
            (inlet * c, steps.step("piping_factor", "F_p", Number, 1.0 / (1.0 + both * c / N2).max(1e-3).sqrt()))
        });
        let (share, own, constant) = match self.fluid {
            Fluid::Liquid { least, .. } => (case.inlet - least, self.fl.pow(2.0), N2),
            Fluid::Gas { gas, xt } => (case.inlet * gas.k / 1.4, xt, N5),
        };
        let limit =
            fitted.map_or(own * share, |(inlet, fp)| own * share / (fp.pow(2.0) * (1.0 + own * inlet / constant)));
        let limit = steps.result("choked_drop", "Δp_max", PressureDifference, limit);
        let drop = steps.step("sizing_drop", "Δp_s", PressureDifference, case.drop.min(limit));
        let kv = match self.fluid {
            Fluid::Liquid { gravity, .. } => 10.0 * case.flow.in_unit("m3/h") * (gravity / drop.in_unit("kPa")).sqrt(),
            Fluid::Gas { .. } => {
                let y = steps.step("expansion_factor", "Y", Number, 1.0 - drop / (3.0 * limit));
                case.mass.in_unit("kg/h") / (3.16 * y * (case.density.in_unit("kg/m3") * drop.in_unit("kPa")).sqrt())
            }
        };
        (steps.result("kv", "K_v", Number, fitted.map_or(kv, |(_, fp)| kv / fp)), limit)
    }
}
