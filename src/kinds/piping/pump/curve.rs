//! The maker's curve, corrected for viscosity, and the efficiency at normal flow.

use crate::{
    engine::{Outcome, Sheet, Steps},
    formula::{
        Expr,
        Relation::{AtMost, Below},
    },
    physics::{curves::along, viscous_pump::*},
    units::Quantity::*,
};

/// A centrifugal pump's curve can be corrected up to these: a viscosity in cSt, and ANSI/HI 9.6.7's parameter B.
const THICKEST: f64 = 3300.0;
const MOST_B: f64 = 40.0;
/// Up to this viscosity, in cSt, it needs no correction.
const THIN: f64 = 4.0;
/// A curve's formula nests once for each point.
const MOST_POINTS: usize = 30;

type Points<'g> = Vec<(Expr<'g>, Expr<'g>)>;

/// One unit on the liquid that it pumps.
pub struct Performance<'g> {
    /// At normal flow.
    pub efficiency: Expr<'g>,
    /// Against flow; empty where the sheet does not give them.
    pub heads: Points<'g>,
    efficiencies: Points<'g>,
}

impl<'g> Performance<'g> {
    /// `flow` and `head` are a unit's duty.
    pub fn of(sheet: &Sheet<'g>, viscosity: Expr<'g>, [flow, head]: [Expr<'g>; 2]) -> Outcome<Self> {
        let (inputs, rows) = (&sheet.inputs, sheet.inputs.rows("curve"));
        let is_centrifugal = inputs.text("pump_type") == "centrifugal";
        if is_centrifugal {
            sheet.section("viscosity_section")
        } else {
            sheet.warn("needs_relief")
        }
        let nu = is_centrifugal.then(|| sheet.step("kinematic_viscosity", "ν", KinematicViscosity, viscosity));
        let of_duty = |nu| parameter_of_duty(nu, flow, head / inputs.get("stages"));
        if let [first, ..] = rows {
            if !(2..=MOST_POINTS).contains(&rows.len()) {
                return sheet.stop(first.place("flow"), "curve_points", "");
            }
            return Self::of_curve(sheet, nu, flow, of_duty);
        }
        let efficiency = match (inputs.find("efficiency"), nu) {
            (Some(given), _) => {
                nu.inspect(|nu| check_given(sheet, *nu, of_duty(*nu), given));
                given
            }
            (None, Some(nu)) => {
                let [_, factor] = factors(sheet, nu, of_duty(nu));
                sheet.result("efficiency", "η", Fraction, sheet.need("water_efficiency")? * factor)
            }
            (None, None) => sheet.need("efficiency")?,
        };
        Ok(Self { efficiency, heads: Vec::new(), efficiencies: Vec::new() })
    }

    fn of_curve(
        sheet: &Sheet<'g>,
        nu: Option<Expr<'g>>,
        flow: Expr<'g>,
        of_duty: impl Fn(Expr<'g>) -> Expr<'g>,
    ) -> Outcome<Self> {
        let (inputs, rows) = (&sheet.inputs, sheet.in_order(sheet.inputs.rows("curve").iter().collect(), "flow")?);
        let (typed, given) = (sheet.input_table("curve"), inputs.find("efficiency"));
        let lacking = rows.iter().find(|row| row.find("efficiency").is_none());
        if let Some(row) = lacking.filter(|_| given.is_none()) {
            return sheet.stop(row.place("efficiency"), "curve_efficiency", "");
        }
        let mut correction = None;
        match (nu, inputs.find("speed").filter(|_| lacking.is_none())) {
            (Some(nu), Some(speed)) => {
                let best = typed.column("efficiency").largest();
                let best_flow = sheet.step("best_flow", "Q_b", Flow, typed.beside("flow", "efficiency", best));
                let best_head = sheet.step("best_head", "H_b", Head, typed.beside("head", "efficiency", best));
                sheet.require(best_flow.above(0.0), rows[0].place("efficiency"), "curve_efficiency", "")?;
                let b = parameter_of_pump(nu, [best_flow, best_head / inputs.get("stages"), speed]);
                correction = Some((factors(sheet, nu, b), best_flow));
            }
            (Some(nu), None) => {
                let b = sheet.result("viscosity_parameter", "B", Number, of_duty(nu));
                sheet.check("viscous_range", b, Below, MOST_B);
                sheet.reserve_if(nu.in_unit("cSt").above(THIN).and(b.above(1.0)), "curve_not_corrected");
            }
            (None, _) => {}
        }
        let table = sheet.table("curve", "corrected_curve", correction.map_or(0, |_| rows.len()));
        let (mut heads, mut efficiencies) = (Vec::new(), Vec::new());
        for (position, point) in rows.iter().enumerate() {
            let (row, mut at) = (table.row(position), ["flow", "head", "efficiency"].map(|key| point.get(key)));
            if let Some(([cq, ce], best)) = correction {
                at = [
                    row.result("flow", "Q_v", Flow, cq * at[0]),
                    row.result("head", "H_v", Head, head_factor(cq, at[0] / best) * at[1]),
                    row.result("efficiency", "η_v", Fraction, ce * at[2]),
                ];
            }
            heads.push((at[0], at[1]));
            efficiencies.extend(lacking.is_none().then_some((at[0], at[2])));
        }
        if let Some(best) =
            efficiencies.iter().max_by(|a, b| a.1.number().total_cmp(&b.1.number())).filter(|_| nu.is_some())
        {
            sheet.reserve_if(flow.below(0.25 * best.0), "far_below_best");
        }
        let mut whole = Self { efficiency: inputs.get("efficiency"), heads, efficiencies };
        whole.efficiency = sheet.result("efficiency", "η", Fraction, whole.efficiency_at(flow));
        given.inspect(|given| sheet.reserve_if((*given - whole.efficiency).abs().above(0.03), "other_efficiency"));
        Ok(whole)
    }

    pub fn efficiency_at(&self, flow: Expr<'g>) -> Expr<'g> {
        if self.efficiencies.is_empty() { self.efficiency } else { along(&self.efficiencies, flow).max(0.01).min(1.0) }
    }
}

/// The factors on the flow and on the efficiency.
fn factors<'g>(sheet: &Sheet<'g>, nu: Expr<'g>, b: Expr<'g>) -> [Expr<'g>; 2] {
    sheet.cite("hi");
    let b = sheet.result("viscosity_parameter", "B", Number, b.max(1.0));
    sheet.check("viscous_range", b, Below, MOST_B);
    sheet.reserve_if(nu.in_unit("cSt").above(THICKEST).and(b.below(MOST_B)), "too_thick");
    [
        sheet.result("flow_factor", "C_Q", Number, flow_factor(b)),
        sheet.result("efficiency_factor", "C_η", Number, efficiency_factor(b)),
    ]
}

/// Whether a centrifugal pump can have the efficiency that was given for this liquid.
fn check_given<'g>(sheet: &Sheet<'g>, nu: Expr<'g>, b: Expr<'g>, efficiency: Expr<'g>) {
    let b = sheet.result("viscosity_parameter", "B", Number, b);
    let most = (nu * (MOST_B / b).pow(2.0)).min(sheet.graph.measure(THICKEST, "cSt"));
    sheet.check("viscosity", nu, AtMost, sheet.step("max_viscosity", "ν_max", KinematicViscosity, most));
    sheet.warn_if(nu.above(sheet.graph.measure(THIN, "cSt")), "viscous");
    let is_high = efficiency.above(0.95 * efficiency_factor(b.max(1.0)));
    sheet.reserve_if(b.above(1.0).and(b.at_most(MOST_B)).and(is_high), "efficiency_on_water");
}
