//! The march along a pipeline, one row a segment.

use std::cell::Cell;

use super::{case::Course, heat_path::HeatPath, pipe::Pipe};
use crate::{
    engine::{Inline, Row, Sheet, Steps, TableRef},
    formula::Expr,
    kinds::piping::elements::Fluid,
    physics::{
        films::{InnerFlow, sieder_tate, watch_film_length, watch_sieder_tate},
        friction::Wall,
    },
    units::Quantity::*,
};

/// The report prints about this many segments at most.
const PRINTED_SEGMENTS: usize = 25;

/// A finished march.
#[derive(Clone, Copy)]
pub struct March<'s, 'g> {
    pub(super) sheet: &'s Sheet<'g>,
    pub(super) table: TableRef<'s, 'g>,
    /// Its first row in that table.
    pub(super) first: usize,
    pub(super) segments: usize,
    pub(super) step: Expr<'g>,
    pub(super) path: HeatPath<'g>,
    pub outlet: Expr<'g>,
    /// Before margins.
    pub friction: Expr<'g>,
}

/// Working tables that take marches one after another: one through the line's own heat path, and one with its steel cold.
pub struct Marches<'s, 'g> {
    sheet: &'s Sheet<'g>,
    tables: [(TableRef<'s, 'g>, Cell<usize>); 2],
    segments: usize,
}

impl<'s, 'g> Marches<'s, 'g> {
    /// For `counts` marches of each sort, under these titles.
    pub fn new(sheet: &'s Sheet<'g>, segments: usize, counts: [(&'static str, usize); 2]) -> Self {
        let tables = counts.map(|(key, count)| (sheet.working_table(key, count * segments), Cell::new(0)));
        tables.iter().for_each(|(table, _)| table.skip_worked_row());
        Self { sheet, tables, segments }
    }

    /// For the steady, turned-down and start-up marches of some cases.
    pub fn for_cases(sheet: &'s Sheet<'g>, pipe: &Pipe<'s, 'g>, cases: usize) -> Self {
        let startups = pipe.path.cold_wall().map_or(0, |_| cases);
        Self::new(sheet, pipe.segments, [("case_marches", 3 * cases), ("case_startups", startups)])
    }

    /// Unless `is_whole`, it has only what its outlet temperature and its friction need.
    pub fn steady(&self, pipe: &Pipe<'s, 'g>, course: Course<'g>, is_whole: bool) -> March<'s, 'g> {
        self.next(0, pipe, pipe.path).run(pipe, course, is_whole)
    }

    pub fn startup(&self, pipe: &Pipe<'s, 'g>, path: HeatPath<'g>, course: Course<'g>) -> March<'s, 'g> {
        self.next(1, pipe, path).run(pipe, course, false)
    }

    fn next(&self, sort: usize, pipe: &Pipe<'s, 'g>, path: HeatPath<'g>) -> March<'s, 'g> {
        let (sheet, segments, (table, filled)) = (self.sheet, self.segments, &self.tables[sort]);
        let step = if segments == pipe.segments { pipe.step } else { sheet.inputs.get("length") / segments as f64 };
        March {
            sheet,
            table: *table,
            first: filled.replace(filled.get() + segments),
            segments,
            step,
            path,
            outlet: step,
            friction: step,
        }
    }
}

impl<'s, 'g> March<'s, 'g> {
    /// In a table of its own, which the report prints.
    pub fn printed(
        sheet: &'s Sheet<'g>,
        pipe: &Pipe<'s, 'g>,
        path: HeatPath<'g>,
        course: Course<'g>,
        key: &'static str,
    ) -> Self {
        let (table, &Pipe { segments, step, .. }) = (sheet.table(key, key, pipe.segments), pipe);
        let march =
            Self { sheet, table, first: 0, segments, step, path, outlet: step, friction: step }.run(pipe, course, true);
        march.thin();
        march
    }

    fn run(self, pipe: &Pipe<'s, 'g>, course: Course<'g>, is_whole: bool) -> Self {
        let (sheet, liquid, d, w, pi) = (self.sheet, pipe.liquid, pipe.bore, course.mass_flow, self.sheet.graph.pi());
        let (mut outlet, mut wall, mut upstream) = (course.inlet, course.inlet, None);
        for segment in 0..self.segments {
            let row = self.row(segment);
            row.result("distance", "x", Distance, (segment + 1) as f64 * self.step);
            let t1 = row.result("inlet_temperature", "T_1", Temperature, outlet);
            let cp1 = row.step("inlet_specific_heat", "c_p1", SpecificHeat, pipe.specific_heat.at(t1));
            let (conductance, film) = match self.path {
                HeatPath::Given(conductance) => (conductance, None),
                HeatPath::Film { conductivity, beyond } => {
                    let film = inner_film(sheet, row, pipe, [w, t1, cp1, conductivity.at(t1), wall]);
                    let total = beyond.map_or(pi * d * film, |beyond| 1.0 / (1.0 / (pi * d * film) + beyond));
                    (row.step("conductance", "U_L", Conductivity, total), Some(film))
                }
            };
            let cooled = course.ambient + (t1 - course.ambient) * (-(conductance * self.step / (w * cp1))).exp();
            let gain = pipe.has_frictional_heating.then(|| self.gain(row, pipe, [w, t1, cp1]));
            outlet = row.result("outlet_temperature", "T_2", Temperature, gain.map_or(cooled, |gain| cooled + gain));
            let mean = row.result("mean_temperature", "T_m", Temperature, (t1 + outlet) / 2.0);
            if let Some(film) = film {
                wall = row.step(
                    "wall_temperature",
                    "T_p",
                    Temperature,
                    mean - conductance * (mean - course.ambient) / (pi * d * film),
                );
            }
            let cp = is_whole.then(|| row.result("specific_heat", "c_p", SpecificHeat, pipe.specific_heat.at(mean)));
            let gravity = liquid.gravity.at(mean);
            let gravity =
                if is_whole { row.result("specific_gravity", "SG", SpecificGravity, gravity) } else { gravity };
            let density = row.step("density", "ρ", Density, liquid.density_of(gravity));
            let viscosity = row.result("viscosity", "μ", Viscosity, liquid.viscosity.at(mean) * density);
            let stream =
                sheet.stream(&row, Fluid { flow: w / density, density, viscosity }, d, sheet.inputs.get("roughness"));
            let loss = stream.friction * self.step / d * (density * stream.velocity.pow(2.0) / 2.0);
            let loss = row.result("friction_loss", "Δp_i", PressureDifference, loss);
            if pipe.terrain.profile.is_some() {
                upstream = Some(row.bookkeeping(
                    "friction_upstream",
                    "Δp_u",
                    PressureDifference,
                    upstream.map_or(loss, |sum: Expr| sum + loss),
                ));
            }
            if let Some(cp) = cp {
                row.result("heat_loss", "q_i", HeatFlow, w * cp * gain.map_or(t1 - outlet, |gain| t1 - outlet + gain));
                let ratio = liquid.viscosity.at(outlet) / liquid.viscosity.at(t1);
                row.bookkeeping("viscosity_change", "r_ν", Number, ratio.max(1.0 / ratio));
            }
        }
        Self { outlet, friction: self.column("friction_loss").sum(), ..self }
    }

    /// What a segment's friction adds to the temperature, less the cooling of the liquid's expansion, all at its inlet.
    fn gain(&self, row: Row<'_, 'g>, pipe: &Pipe<'s, 'g>, [w, inlet, cp]: [Expr<'g>; 3]) -> Expr<'g> {
        let (sheet, liquid, bore) = (self.sheet, pipe.liquid, pipe.bore);
        let density = row.step("inlet_density", "ρ_1", Density, liquid.density(inlet));
        let v = row.step("inlet_velocity", "v_1", Velocity, 4.0 * w / (sheet.graph.pi() * bore.pow(2.0) * density));
        let re = row.step("heating_reynolds", "Re_1", Number, v * bore / liquid.viscosity.at(inlet));
        let factor = sheet.friction().factor(&Inline, re, Wall { bore, roughness: sheet.inputs.get("roughness") });
        let factor = row.step("inlet_friction_factor", "f_1", Number, factor.shown_as("f", &[re]));
        let kept = 1.0 + inlet.in_unit("K") * liquid.gravity.slope / liquid.gravity.at(inlet);
        row.step(
            "frictional_gain",
            "ΔT_f",
            TemperatureDifference,
            kept * factor * self.step / bore * v.pow(2.0) / (2.0 * cp),
        )
    }

    pub fn row(&self, segment: usize) -> Row<'s, 'g> {
        self.table.row(self.first + segment)
    }

    pub fn cells(&self, key: &str) -> Vec<Expr<'g>> {
        (0..self.segments).map(|segment| self.row(segment).get(key)).collect()
    }

    pub fn column(&self, key: &str) -> Expr<'g> {
        self.sheet.graph.range(self.cells(key))
    }

    /// Each segment's distance with one of its figures.
    pub fn along(&self, key: &str) -> Vec<(Expr<'g>, Expr<'g>)> {
        self.cells("distance").into_iter().zip(self.cells(key)).collect()
    }

    /// The heat that the last segment loses for each degree and unit of length.
    pub fn last_conductance(&self) -> Expr<'g> {
        match self.path {
            HeatPath::Given(conductance) => conductance,
            HeatPath::Film { .. } => self.row(self.segments - 1).get("conductance"),
        }
    }

    /// The discharge pressure that it needs, given its friction and outlet temperature as cells.
    pub fn discharge(&self, pipe: &Pipe<'s, 'g>) -> Expr<'g> {
        let (margin, columns) = (pipe.terrain.margin, std::cell::OnceCell::new());
        pipe.terrain.discharge(pipe.liquid.density(self.outlet), margin * self.friction, |distance| {
            let [upstream, losses] =
                *columns.get_or_init(|| ["friction_upstream", "friction_loss"].map(|key| self.column(key)));
            let segment = ((distance / self.step).floor() + 1.0).min(self.segments as f64);
            margin * (upstream.item(segment) - losses.item(segment) * (segment - distance / self.step).max(0.0))
        })
    }

    /// Warns or reserves where its inner film is outside its range.
    pub fn watch_film(&self, sheet: &Sheet<'g>) {
        if let HeatPath::Film { beyond, .. } = self.path {
            let reynolds = self.column("inlet_reynolds");
            beyond.inspect(|_| watch_sieder_tate(sheet, reynolds));
            watch_film_length(sheet, reynolds, sheet.inputs.get("film_length"));
        }
    }

    /// Each row that starts a new regime, with that regime: laminar 0, transition 1, turbulent 2.
    pub fn regime_changes(&self) -> Vec<(usize, usize)> {
        let bounds = self.sheet.friction().transition();
        let regime = |re: Expr| usize::from(re.number() > bounds.0) + usize::from(re.number() > bounds.1);
        let regimes: Vec<_> = self.cells("reynolds").into_iter().map(regime).collect();
        (1..regimes.len()).filter(|row| regimes[*row] != regimes[row - 1]).map(|row| (row, regimes[row])).collect()
    }

    /// Keeps for the report the ends, evenly spaced rows, and both sides of each change of regime.
    fn thin(&self) {
        if self.segments < 2 * PRINTED_SEGMENTS {
            return;
        }
        let stride = self.segments.div_ceil(PRINTED_SEGMENTS);
        let changes = self.regime_changes().into_iter().flat_map(|(row, _)| [row - 1, row]);
        self.table.print_only((stride - 1..self.segments).step_by(stride).chain([0, self.segments - 1]).chain(changes));
    }
}

/// Sieder and Tate, with the properties at the segment's inlet and the wall temperature of the segment before.
fn inner_film<'g>(
    sheet: &Sheet<'g>,
    row: Row<'_, 'g>,
    pipe: &Pipe<'_, 'g>,
    [w, inlet, cp, k, wall]: [Expr<'g>; 5],
) -> Expr<'g> {
    let mu = row.step("inlet_viscosity", "μ_1", Viscosity, pipe.liquid.dynamic_viscosity(inlet));
    let mu_wall = row.step("wall_viscosity", "μ_p", Viscosity, pipe.liquid.dynamic_viscosity(wall));
    let k = row.step("conductivity", "k_1", Conductivity, k);
    let reynolds = row.step("inlet_reynolds", "Re_1", Number, 4.0 * w / (sheet.graph.pi() * pipe.bore * mu));
    let prandtl = row.step("prandtl", "Pr", Number, cp * mu / k);
    let flow = InnerFlow {
        reynolds,
        prandtl,
        viscosity_ratio: mu / mu_wall,
        bore: pipe.bore,
        length: sheet.inputs.get("film_length"),
    };
    let nusselt = row.step("nusselt", "Nu", Number, sieder_tate(flow));
    row.step("inside_film", "h_i", Film, nusselt * k / pipe.bore)
}
