//! A fluid, and its velocity and friction in a bore.

use crate::{
    engine::{Outcome, Sheet, Steps, Values},
    formula::Expr,
    physics::friction::{Friction, Wall},
    units::{Quantity::*, WATER_DENSITY},
};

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

impl<'g> Sheet<'g> {
    /// The fluid, from whichever of the equivalent fields were given, or else from the fluid sheet that is named.
    pub fn fluid(&self) -> Outcome<Fluid<'g>> {
        self.fluid_or(None)
    }

    /// The same, with a density and a viscosity for where the sheet gives none.
    pub fn fluid_or(&self, otherwise: Option<(Expr<'g>, Expr<'g>)>) -> Outcome<Fluid<'g>> {
        let (density, viscosity) = self.properties_or(otherwise)?;
        let by_mass = || self.step("flow", "Q", Flow, self.inputs.get("mass_flow") / density);
        Ok(Fluid { flow: self.inputs.find("flow").unwrap_or_else(by_mass), density, viscosity })
    }

    /// The density and the viscosity alone, of a form on which they may be optional.
    pub fn properties(&self) -> Outcome<(Expr<'g>, Expr<'g>)> {
        for (key, other) in [("density", "specific_gravity"), ("viscosity", "kinematic_viscosity")] {
            if self.inputs.find(other).is_none() && self.liquid("fluid").is_none() {
                self.need(key)?;
            }
        }
        self.properties_or(None)
    }

    fn properties_or(&self, otherwise: Option<(Expr<'g>, Expr<'g>)>) -> Outcome<(Expr<'g>, Expr<'g>)> {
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
        let weighed = gravity.map(|gravity| gravity * self.graph.measure(WATER_DENSITY, "kg/m3"));
        let density = given("density", "ρ", Density, weighed.or(otherwise.map(|(density, _)| density)));

        let kinematic = inputs.find("kinematic_viscosity").or(named.map(|(liquid, at)| liquid.viscosity.at(at)));
        let dynamic = kinematic.map(|kinematic| kinematic * density).or(otherwise.map(|(_, viscosity)| viscosity));
        Ok((density, given("viscosity", "μ", Viscosity, dynamic)))
    }

    /// The equation of fully rough flow has no value for a smooth pipe.
    pub fn ensure_rough(&self, values: &Values<'g>) -> Outcome<()> {
        let roughness = values.find("roughness").filter(|_| self.friction() == Friction::FullyRough);
        roughness.map_or(Ok(()), |it| self.require(it.above(0.0), values.place("roughness"), "smooth_pipe", ""))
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
}
