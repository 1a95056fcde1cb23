//! The march along a pipeline, one row a segment.

use super::{heat_path::HeatPath, pipe::Pipe};
use crate::{
    engine::{Row, Sheet, Steps, TableRef},
    formula::Expr,
    kinds::piping::elements::Fluid,
    physics::films::{InnerFlow, sieder_tate, watch_sieder_tate},
    units::Quantity::*,
};

/// The report prints about this many segments at most.
const PRINTED_SEGMENTS: usize = 50;

/// A finished march.
pub struct March<'s, 'g> {
    pub table: TableRef<'s, 'g>,
    pub outlet: Expr<'g>,
}

impl<'s, 'g> March<'s, 'g> {
    pub fn along(sheet: &'s Sheet<'g>, pipe: &Pipe<'g>, path: HeatPath<'g>, key: &'static str) -> Self {
        let [inlet, ambient, roughness] = sheet.given(["inlet_temperature", "ambient_temperature", "roughness"]);
        let Pipe { liquid, mass_flow: w, bore: d, step, .. } = *pipe;
        let table = sheet.table(key, key, pipe.segments);
        let (mut outlet, mut wall) = (inlet, inlet);
        for segment in 0..pipe.segments {
            let row = table.row(segment);
            row.result("distance", "x", Distance, (segment + 1) as f64 * step);
            let t1 = row.result("inlet_temperature", "T_1", Temperature, outlet);
            let cp1 = row.step("inlet_specific_heat", "c_p1", SpecificHeat, pipe.specific_heat.at(t1));
            let (conductance, film) = match path {
                HeatPath::Given(conductance) => (conductance, None),
                HeatPath::Film { conductivity, beyond } => {
                    let film = inner_film(sheet, row, pipe, [t1, cp1, conductivity.at(t1), wall]);
                    let resistance = 1.0 / (sheet.graph.pi() * d * film);
                    let total = beyond.map_or(sheet.graph.pi() * d * film, |beyond| 1.0 / (resistance + beyond));
                    (row.step("conductance", "U_L", Conductivity, total), Some(film))
                }
            };
            let decay = (-(conductance * step / (w * cp1))).exp();
            outlet = row.result("outlet_temperature", "T_2", Temperature, ambient + (t1 - ambient) * decay);
            let mean = row.result("mean_temperature", "T_m", Temperature, (t1 + outlet) / 2.0);
            if let Some(film) = film {
                let drop = conductance * (mean - ambient) / (sheet.graph.pi() * d * film);
                wall = row.step("wall_temperature", "T_p", Temperature, mean - drop);
            }
            let cp = row.result("specific_heat", "c_p", SpecificHeat, pipe.specific_heat.at(mean));
            let density =
                liquid.density_of(row.result("specific_gravity", "SG", SpecificGravity, liquid.gravity.at(mean)));
            let density = row.step("density", "ρ", Density, density);
            let viscosity = row.result("viscosity", "μ", Viscosity, liquid.viscosity.at(mean) * density);
            let stream = sheet.stream(&row, Fluid { flow: w / density, density, viscosity }, d, roughness);
            row.result(
                "friction_loss",
                "Δp_i",
                PressureDifference,
                stream.friction * step / d * (density * stream.velocity.pow(2.0) / 2.0),
            );
            row.result("heat_loss", "q_i", HeatFlow, w * cp * (t1 - outlet));
        }
        if let HeatPath::Film { beyond: Some(_), .. } = path {
            watch_sieder_tate(sheet, table.column("inlet_reynolds"));
        }
        let march = Self { table, outlet };
        march.thin(sheet, pipe.segments);
        march
    }

    /// Each row that starts a new regime, with that regime: laminar 0, transition 1, turbulent 2.
    pub fn regime_changes(&self, sheet: &Sheet) -> Vec<(usize, usize)> {
        let bounds = sheet.friction().transition();
        let regime = |re: Expr| usize::from(re.number() > bounds.0) + usize::from(re.number() > bounds.1);
        let regimes: Vec<_> = self.table.cells("reynolds").into_iter().map(regime).collect();
        (1..regimes.len()).filter(|row| regimes[*row] != regimes[row - 1]).map(|row| (row, regimes[row])).collect()
    }

    /// Keeps for the report the ends, evenly spaced rows, and both sides of each change of regime.
    fn thin(&self, sheet: &Sheet, segments: usize) {
        if segments < 2 * PRINTED_SEGMENTS {
            return;
        }
        let stride = segments.div_ceil(PRINTED_SEGMENTS / 2);
        let changes = self.regime_changes(sheet).into_iter().flat_map(|(row, _)| [row - 1, row]);
        self.table.print_only((stride - 1..segments).step_by(stride).chain([0, segments - 1]).chain(changes));
    }
}

/// Sieder and Tate, with the properties at the segment's inlet and the wall temperature of the segment before.
fn inner_film<'g>(
    sheet: &Sheet<'g>,
    row: Row<'_, 'g>,
    pipe: &Pipe<'g>,
    [inlet, cp, k, wall]: [Expr<'g>; 4],
) -> Expr<'g> {
    let mu = row.step("inlet_viscosity", "μ_1", Viscosity, pipe.liquid.dynamic_viscosity(inlet));
    let mu_wall = row.step("wall_viscosity", "μ_p", Viscosity, pipe.liquid.dynamic_viscosity(wall));
    let k = row.step("conductivity", "k_1", Conductivity, k);
    let re = row.step("inlet_reynolds", "Re_1", Number, 4.0 * pipe.mass_flow / (sheet.graph.pi() * pipe.bore * mu));
    let pr = row.step("prandtl", "Pr", Number, cp * mu / k);
    let flow = InnerFlow {
        reynolds: re,
        prandtl: pr,
        viscosity_ratio: mu / mu_wall,
        bore: pipe.bore,
        length: sheet.inputs.get("film_length"),
    };
    let nusselt = row.step("nusselt", "Nu", Number, sieder_tate(flow));
    row.step("inside_film", "h_i", Film, nusselt * k / pipe.bore)
}
