//! What lines and pumps share: the fluid, pipe bores, friction factors and the losses of piping elements.

pub mod habits;

use crate::{
    catalog::{BORES, FITTINGS, MATERIALS, SCHEDULES},
    engine::{Outcome, Sheet, Steps, TableRef, Values},
    formula::Expr,
    input::Field,
    kinds::{terms::TERMS, usual},
    language::Texts,
    physics::friction::{Friction, Wall},
    units::{Quantity::*, WATER_DENSITY},
};

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

/// What engineers call these fields.
pub const WORDS: &str = include_str!("words.toml");

pub const BORE: Field = Field::new("inside_diameter", "D", Diameter).like(usual::pipe_diameter).optional();
pub const SIZE: Field = Field::new("nominal_size", "NPS", NominalSize).optional();
pub const SCHEDULE: Field = Field::new("schedule", "Sch", Text).named_from(&SCHEDULES);
const ROUGHNESS: Field = Field::new("roughness", "ε", Roughness).at_least(0.0).named_from(&MATERIALS);

pub const FLUID: &[Field] = &[
    Field::new("flow", "Q", Flow),
    Field::new("mass_flow", "W", MassFlow).instead_of("flow"),
    Field::new("density", "ρ", Density).like(usual::fluid_density).unless("fluid"),
    Field::new("specific_gravity", "SG", SpecificGravity).instead_of("density"),
    Field::new("viscosity", "μ", Viscosity).unless("fluid"),
    Field::new("kinematic_viscosity", "ν", KinematicViscosity).instead_of("viscosity"),
    Field::link("fluid", "fluid").optional(),
    Field::new("temperature", "T", Temperature).optional(),
];

pub const PIPE_SCHEDULE: Field = SCHEDULE.default("40");
pub const PIPE_ROUGHNESS: Field = ROUGHNESS.default("0.04572 mm");
pub const FRICTION: Field = Field::choice("friction", &Friction::KEYS).default("churchill");
pub const PIPE: &[Field] = &[BORE.expected(), SIZE, PIPE_SCHEDULE, PIPE_ROUGHNESS, FRICTION];

const USUAL_INCHES: [f64; 16] =
    [0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 24.0];

pub const ELEMENT: &[Field] = &[
    Field::text("description").optional(),
    Field::text("fitting").named_from(&FITTINGS).optional(),
    Field::new("quantity", "n", Number).at_least(0.0).default("1"),
    BORE,
    SIZE,
    SCHEDULE.optional(),
    Field::new("flow", "Q", Flow).optional(),
    Field::new("length", "L", Length).at_least(0.0).expected(),
    Field::new("le_over_d", "Le/D", Number).at_least(0.0).instead_of("fitting"),
    Field::new("k", "K", Number).at_least(0.0).instead_of("fitting"),
    ROUGHNESS.optional(),
];

/// The flowing fluid.
#[derive(Clone, Copy)]
pub struct Fluid<'g> {
    pub flow: Expr<'g>,
    pub density: Expr<'g>,
    pub viscosity: Expr<'g>,
}

/// A fluid in one bore.
#[derive(Clone, Copy)]
pub struct Stream<'g> {
    pub velocity: Expr<'g>,
    pub reynolds: Expr<'g>,
    pub friction: Expr<'g>,
}

/// A piping element, with the sheet's values for those that its row leaves empty.
pub struct Element<'g> {
    pub flow: Expr<'g>,
    pub bore: Expr<'g>,
    pub roughness: Expr<'g>,
    /// Straight and equivalent length in diameters, and resistance coefficient, for the whole quantity.
    diameters: Expr<'g>,
    coefficient: Expr<'g>,
}

impl<'g> Element<'g> {
    pub fn loss(&self, fluid: Fluid<'g>, stream: Stream<'g>) -> Expr<'g> {
        (stream.friction * self.diameters + self.coefficient) * (fluid.density * stream.velocity.pow(2.0) / 2.0)
    }
}

impl<'g> Sheet<'g> {
    /// The fluid, from whichever of the equivalent fields were given, or else from the fluid sheet that is named.
    pub fn fluid(&self) -> Outcome<Fluid<'g>> {
        let inputs = &self.inputs;
        let named = self.liquid("fluid").map(|liquid| Ok((liquid, self.need("temperature")?))).transpose()?;
        if let Some((liquid, temperature)) = &named {
            self.watch_range(liquid, *temperature, *temperature, inputs.place("temperature"))?;
        }
        let given = |key, symbol, quantity, other: Option<Expr<'g>>| {
            inputs
                .find(key)
                .unwrap_or_else(|| self.step(key, symbol, quantity, other.unwrap_or(self.graph.not_available())))
        };
        let gravity = inputs.find("specific_gravity").or(named.map(|(liquid, at)| liquid.gravity.at(at)));
        let density =
            given("density", "ρ", Density, gravity.map(|gravity| gravity * self.graph.measure(WATER_DENSITY, "kg/m3")));
        let flow = given("flow", "Q", Flow, inputs.find("mass_flow").map(|mass| mass / density));
        let kinematic = inputs.find("kinematic_viscosity").or(named.map(|(liquid, at)| liquid.viscosity.at(at)));
        let viscosity = given("viscosity", "μ", Viscosity, kinematic.map(|kinematic| kinematic * density));
        Ok(Fluid { flow, density, viscosity })
    }

    /// The catalogue's bore; zero if the schedule lacks that size.
    pub fn listed_bore(&self, size: Expr<'g>, schedule: Expr<'g>) -> Expr<'g> {
        let row = size.in_unit("in").round(3).position_in(self.catalog(&BORES, 0..1));
        // Joining an empty text lets a schedule typed over as a number match its name.
        let column = schedule.join("").position_in(self.catalog(&SCHEDULES, 0..1));
        let bores = self.catalog(&BORES, 1..1 + SCHEDULES.entries().len());
        bores.item_at(row, column).with_unit("in").shown_as(self.text("catalog"), &[size, schedule])
    }

    /// The usual nominal sizes that a schedule has, from the smallest.
    pub fn listed_sizes(&self, schedule: Expr<'g>) -> Vec<Expr<'g>> {
        let sizes = USUAL_INCHES.into_iter().map(|inches| self.graph.measure(inches, "in"));
        sizes.filter(|size| self.listed_bore(*size, schedule).number() > 0.0).collect()
    }

    /// The bore that a sheet or a row gives, directly or by size and schedule.
    pub fn bore_of(&self, values: &Values<'g>) -> Outcome<Option<Expr<'g>>> {
        let Some(size) = values.find("nominal_size").filter(|_| values.find("inside_diameter").is_none()) else {
            let both = values.find("nominal_size").zip(values.find("inside_diameter"));
            let is_odd = |(size, bore): &(Expr, Expr)| {
                !(0.5 * size.number()..1.15 * size.number() + 0.005).contains(&bore.number())
            };
            both.filter(is_odd).inspect(|(size, _)| self.warn_about("bore_not_size", &self.show(*size)));
            return Ok(values.find("inside_diameter"));
        };
        self.bore_by_size(values, size).map(Some)
    }

    fn bore_by_size(&self, values: &Values<'g>, size: Expr<'g>) -> Outcome<Expr<'g>> {
        let bore = self.listed_bore(size, values.find("schedule").unwrap_or_else(|| self.inputs.get("schedule")));
        if bore.number() > 0.0 { Ok(bore) } else { self.stop(values.place("nominal_size"), "no_such_pipe", "") }
    }

    /// The bore of an element: its own, or the sheet's size in its own schedule.
    fn element_bore(&self, values: &Values<'g>) -> Outcome<Option<Expr<'g>>> {
        let own = self.bore_of(values)?;
        if own.is_some() || values.find("schedule").is_none() {
            return Ok(own);
        }
        let size = self.find_result("nominal_size").or_else(|| self.inputs.find("nominal_size"));
        if size.is_none() {
            self.warn_about("schedule_without_size", "");
        }
        size.map(|size| self.bore_by_size(values, size)).transpose()
    }

    /// The equation of fully rough flow has no value for a smooth pipe.
    pub fn ensure_rough(&self, values: &Values<'g>) -> Outcome<()> {
        let is_smooth = || values.find("roughness").is_some_and(|roughness| roughness.number() == 0.0);
        if self.friction() == Friction::FullyRough && is_smooth() {
            return self.stop(values.place("roughness"), "smooth_pipe", "");
        }
        Ok(())
    }

    /// Velocity, Reynolds number and Darcy friction factor.
    pub fn stream(&self, steps: &impl Steps<'g>, fluid: Fluid<'g>, bore: Expr<'g>, roughness: Expr<'g>) -> Stream<'g> {
        let velocity = steps.result("velocity", "v", Velocity, 4.0 * fluid.flow / (self.graph.pi() * bore.pow(2.0)));
        let re = steps.result("reynolds", "Re", Number, fluid.density * velocity * bore / fluid.viscosity);
        let factor = self.friction().factor(steps, re, Wall { bore, roughness });
        Stream { velocity, reynolds: re, friction: steps.result("friction_factor", "f", Number, factor) }
    }

    /// The sheet's friction equation.
    pub fn friction(&self) -> Friction {
        Friction::named(self.inputs.text("friction"))
    }

    /// Warns where it is used outside its range. The arguments are cells, or ranges of one length.
    pub fn warn_of_friction(&self, re: Expr<'g>, factor: Expr<'g>, bore: Expr<'g>) {
        self.friction().watch_range(self, re, factor, Wall { bore, roughness: self.inputs.get("roughness") });
    }

    /// The table of losses for the rows of an input table. Its column `pressure_loss` holds each row's.
    pub fn elements(
        &self,
        key: &'static str,
        fluid: Fluid<'g>,
        bore: Option<Expr<'g>>,
    ) -> Outcome<(TableRef<'_, 'g>, Vec<Element<'g>>)> {
        let rows = self.inputs.rows(key);
        let table = self.table(key, &format!("{key}_losses"), rows.len());
        let mut elements = Vec::new();
        for (position, values) in rows.iter().enumerate() {
            let row = table.row(position);
            values.find("description").or(values.find("fitting")).map(|name| row.show("description", name));
            self.ensure_rough(if values.find("roughness").is_some() { values } else { &self.inputs })?;
            let Some(bore) = self.element_bore(values)?.or(bore) else {
                return self.stop(values.place(""), "no_bore", "");
            };
            let bore = row.result("inside_diameter", "D", Diameter, bore);
            let listed = |column: usize| {
                let entry = values.find("fitting")?.position_in(self.catalog(&FITTINGS, 0..1));
                Some(self.catalog(&FITTINGS, column..column + 1).item(entry))
            };
            let equivalent = values.find("le_over_d").or_else(|| listed(1));
            let diameters =
                values.find("length").map(|length| length / bore).into_iter().chain(equivalent).reduce(|a, b| a + b);
            let k = values.find("k").or_else(|| listed(2));
            if diameters.or(k).is_none() {
                return self.stop(values.place(""), "no_resistance", "");
            }
            let times =
                |each: Option<Expr<'g>>| each.map_or(self.graph.number(0.0), |each| values.get("quantity") * each);
            let element = Element {
                flow: values.find("flow").unwrap_or(fluid.flow),
                bore,
                roughness: values.find("roughness").unwrap_or(self.inputs.get("roughness")),
                diameters: row.result("total_le_over_d", "ΣL/D", Number, times(diameters)),
                coefficient: row.result("total_k", "ΣK", Number, times(k)),
            };
            let stream = self.stream(&row, Fluid { flow: element.flow, ..fluid }, bore, element.roughness);
            let loss = row.result("pressure_loss", "Δp_i", PressureDifference, element.loss(fluid, stream));
            row.result("head_loss", "h_i", Head, loss / (fluid.density * self.gravity()));
            elements.push(element);
        }
        self.warn_of_friction(
            table.column("reynolds"),
            table.column("friction_factor"),
            table.column("inside_diameter"),
        );
        Ok((table, elements))
    }
}
