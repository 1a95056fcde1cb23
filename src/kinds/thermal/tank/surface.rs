//! One surface of a tank: its films, and the iteration of its two wall temperatures (Kumana and Kothari).

use crate::{
    engine::{Outcome, Sheet, Steps, TableRef},
    formula::Expr,
    physics::{
        convection::{Convection, Medium, Stance},
        open_air::radiation,
    },
    units::Quantity::*,
};

/// Each pass leaves at most about a quarter of the error, whatever the tank.
pub const PASSES: usize = 12;
/// The share of a correction that is taken. A whole one overshoots, since a film grows with its own difference.
const RELAXATION: f64 = 0.8;
/// The least length that a film sees, in metres. It keeps an empty tank finite.
const LEAST_LENGTH: f64 = 1e-3;

/// The surfaces of a tank.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Dry,
    Wet,
    Roof,
    Bottom,
}

/// The keys of a surface's section, and the keys and symbols of its results.
pub struct Names {
    pub section: &'static str,
    pub u: (&'static str, &'static str),
    pub q: (&'static str, &'static str),
}

impl Part {
    pub const ALL: [Self; 4] = [Self::Dry, Self::Wet, Self::Roof, Self::Bottom];

    pub fn names(self) -> Names {
        let (section, u, q) = match self {
            Self::Dry => ("dry_wall", ("u_dry", "U_s"), ("q_dry", "q_s")),
            Self::Wet => ("wet_wall", ("u_wet", "U_m"), ("q_wet", "q_m")),
            Self::Roof => ("roof", ("u_roof", "U_t"), ("q_roof", "q_t")),
            Self::Bottom => ("bottom", ("u_bottom", "U_f"), ("q_bottom", "q_f")),
        };
        Names { section, u, q }
    }
}

/// What does not change with the weather.
pub struct Tank<'g> {
    liquid: Medium<'g>,
    air: Medium<'g>,
    /// Of fouling, wall and insulation, for each of `Part::ALL`.
    resistances: [Expr<'g>; 4],
    ground: Expr<'g>,
}

/// What changes from one period to the next.
#[derive(Clone, Copy)]
pub struct Weather<'g> {
    pub level: Expr<'g>,
    pub air: Expr<'g>,
    pub wall_wind: Expr<'g>,
    pub roof_wind: Expr<'g>,
}

impl<'g> Tank<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Outcome<Self> {
        let medium = |fields, [nu, pr]: [(&'static str, &'static str); 2]| {
            let [density, specific_heat, viscosity, conductivity, expansion] = sheet.given(fields);
            let kinematic_viscosity = sheet.step(nu.0, nu.1, KinematicViscosity, viscosity / density);
            let prandtl = sheet.step(pr.0, pr.1, Number, specific_heat * viscosity / conductivity);
            sheet.require(prandtl.at_least(0.1), sheet.inputs.place(fields[3]), "low_prandtl", prandtl)?;
            Outcome::Ok(Medium { kinematic_viscosity, conductivity, expansion, prandtl })
        };
        let liquid =
            ["liquid_density", "liquid_specific_heat", "liquid_viscosity", "liquid_conductivity", "liquid_expansion"];
        let liquid = medium(liquid, [("liquid_kinematic", "ν_L"), ("liquid_prandtl", "Pr_L")])?;
        let air = ["air_density", "air_specific_heat", "air_viscosity", "air_conductivity", "air_expansion"];
        let air = medium(air, [("air_kinematic", "ν_a"), ("air_prandtl", "Pr_a")])?;
        let [wall, roof] = sheet.given(["insulation_thickness", "roof_insulation_thickness"]);
        let insulation = sheet.inputs.find("insulation_conductivity");
        if insulation.is_none() {
            let (place, label) = (sheet.inputs.place("insulation_conductivity"), sheet.text("insulation_conductivity"));
            sheet.require(wall.max(roof).at_most(0.0), place, "needs_field", label)?;
        }
        let resistance = |key, symbol, fouling, thickness: Option<Expr<'g>>| {
            let bare = 1.0 / sheet.inputs.get(fouling)
                + sheet.inputs.get("wall_thickness") / sheet.inputs.get("wall_conductivity");
            sheet.step(
                key,
                symbol,
                AreaResistance,
                thickness.zip(insulation).map_or(bare, |(thickness, k)| bare + thickness / k),
            )
        };
        let resistances = [
            resistance("dry_resistance", "R_s", "fouling_dry", Some(wall)),
            resistance("wet_resistance", "R_m", "fouling_wet", Some(wall)),
            resistance("roof_resistance", "R_t", "fouling_roof", Some(roof)),
            resistance("bottom_resistance", "R_f", "fouling_bottom", None),
        ];
        let ground = 8.0 * sheet.inputs.get("ground_conductivity") / (sheet.graph.pi() * sheet.inputs.get("diameter"));
        Ok(Self { liquid, air, resistances, ground: sheet.step("ground_film", "h_g", Film, ground) })
    }

    pub fn surface(&self, sheet: &Sheet<'g>, part: Part, weather: Weather<'g>, steps: &impl Steps<'g>) -> Surface<'g> {
        let [d, height, rise, liquid, vapor, ground] = sheet.given([
            "diameter",
            "height",
            "roof_rise",
            "liquid_temperature",
            "vapor_temperature",
            "ground_temperature",
        ]);
        let (pi, dry) = (sheet.graph.pi(), height - weather.level);
        let (area, length, medium, stance, inside) = match part {
            Part::Dry => (pi * d * dry, dry, self.air, Stance::Vertical, vapor),
            Part::Wet => (pi * d * weather.level, weather.level, self.liquid, Stance::Vertical, liquid),
            Part::Roof => (pi * d / 2.0 * (d.pow(2.0) / 4.0 + rise.pow(2.0)).sqrt(), d, self.air, Stance::Under, vapor),
            Part::Bottom => (pi * d.pow(2.0) / 4.0, d, self.liquid, Stance::Over, liquid),
        };
        let area = steps.result("area", "A", Area, area);
        let length = if stance == Stance::Vertical {
            steps.step("film_length", "L", Length, length.max(sheet.graph.measure(LEAST_LENGTH, "m")))
        } else {
            length
        };
        let in_air = |stance, length, wind| Some((Convection { medium: self.air, stance, length }, wind));
        let (outer, outside) = match part {
            Part::Dry | Part::Wet => (in_air(Stance::Vertical, height, weather.wall_wind), weather.air),
            Part::Roof => (in_air(Stance::Over, d, weather.roof_wind), weather.air),
            Part::Bottom => (None, ground),
        };
        let (inner, resistance) = (Convection { medium, stance, length }, self.resistances[part as usize]);
        Surface { area, inside, outside, inner, outer, resistance, ground: self.ground }
    }
}

/// A surface in some weather.
pub struct Surface<'g> {
    area: Expr<'g>,
    inside: Expr<'g>,
    outside: Expr<'g>,
    inner: Convection<'g>,
    /// With its wind factor; none on the ground.
    outer: Option<(Convection<'g>, Expr<'g>)>,
    resistance: Expr<'g>,
    ground: Expr<'g>,
}

/// The films for one guess of the wall temperatures.
pub struct Pass<'g> {
    inner: Expr<'g>,
    outer: Expr<'g>,
    pub u: Expr<'g>,
    grashof: [Option<Expr<'g>>; 2],
}

impl<'g> Surface<'g> {
    /// `walls` are the temperatures of the inner and outer faces.
    pub fn pass(&self, sheet: &Sheet<'g>, steps: &impl Steps<'g>, walls: [Expr<'g>; 2]) -> Pass<'g> {
        let wall = steps.result("wall_temperature", "T_p", Temperature, walls[0]);
        let face = steps.result("surface_temperature", "T_e", Temperature, walls[1]);
        let gr = steps.step("inner_grashof", "Gr_i", Number, self.inner.grashof(sheet, self.inside - wall));
        let inner = steps.result("inside_film", "h_i", Film, self.inner.film(gr));
        let open_air = self.outer.map(|(convection, wind)| {
            let gr = steps.step("outer_grashof", "Gr_e", Number, convection.grashof(sheet, face - self.outside));
            let still = steps.step("convection", "h_c", Film, convection.film(gr));
            let radiation =
                steps.step("radiation", "h_r", Film, radiation(sheet.inputs.get("emissivity"), face, self.outside));
            (gr, steps.result("outside_film", "h_e", Film, wind * still + radiation))
        });
        let outer = open_air.map_or(self.ground, |(_, film)| film);
        Pass {
            inner,
            outer,
            u: 1.0 / (1.0 / inner + self.resistance + 1.0 / outer),
            grashof: [Some(gr), open_air.map(|(gr, _)| gr)],
        }
    }

    /// Fills `PASSES` rows from `first`. Returns the next wall temperatures, and the last two overall coefficients.
    pub fn iterate(&self, sheet: &Sheet<'g>, table: TableRef<'_, 'g>, first: usize) -> ([Expr<'g>; 2], [Expr<'g>; 2]) {
        let span = self.inside - self.outside;
        let (mut walls, mut last) = ([self.inside - span / 4.0, self.outside + span / 4.0], [self.ground; 2]);
        for number in 0..PASSES {
            let row = table.row(first + number);
            row.fixed("pass", "", Count, number as f64 + 1.0);
            let pass = self.pass(sheet, &row, walls);
            let u = row.result("overall", "U", Film, pass.u);
            let balanced = [self.inside - u / pass.inner * span, self.outside + u / pass.outer * span];
            let guessed = ["wall_temperature", "surface_temperature"].map(|key| row.get(key));
            walls = [0, 1].map(|face| {
                (guessed[face] + RELAXATION * (balanced[face] - guessed[face])).converging_to(balanced[face])
            });
            last = [last[1], u];
        }
        (walls, last)
    }

    pub fn loss(&self, u: Expr<'g>) -> Expr<'g> {
        u * self.area * (self.inside - self.outside)
    }

    /// Warns of each correlation that is outside its range on a surface that passes heat.
    pub fn warn_of_ranges(&self, sheet: &Sheet<'g>, pass: &Pass<'g>) {
        let is_active = self.area.above(0.0).and((self.inside - self.outside).abs().above(0.0));
        for (convection, gr) in
            [Some(self.inner), self.outer.map(|(convection, _)| convection)].into_iter().zip(pass.grashof)
        {
            convection.zip(gr).inspect(|(convection, gr)| convection.watch_range(sheet, *gr, is_active));
        }
    }
}
