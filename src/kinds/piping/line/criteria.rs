//! The limits that a line must keep.

use crate::{
    catalog::SERVICES,
    engine::{Sheet, Steps},
    formula::Expr,
    kinds::piping::elements::{Fluid, Stream},
    units::Quantity::*,
};

pub struct Criteria<'g> {
    pub velocity: Option<Expr<'g>>,
    pub gradient: Option<Expr<'g>>,
    /// The ends of the service's velocities.
    pub usual_least: Option<Expr<'g>>,
    pub usual_most: Option<Expr<'g>>,
    /// The pressure that the rise takes, if the inlet's is known.
    pub climb: Option<Expr<'g>>,
    /// The most that friction may take, by its own limit and by what the outlet must keep.
    pub loss: Option<Expr<'g>>,
}

impl<'g> Criteria<'g> {
    pub fn of(sheet: &Sheet<'g>, fluid: Fluid<'g>, inlet: Option<Expr<'g>>) -> Self {
        let inputs = &sheet.inputs;
        let listed = |column: usize, unit| {
            let entry = inputs.find("service")?.position_in(sheet.catalog(&SERVICES, 0..1));
            Some(sheet.catalog(&SERVICES, column..column + 1).item(entry).with_unit(unit))
        };
        let limit = |key, symbol, quantity, column, unit| {
            inputs.find(key).or_else(|| Some(sheet.step(key, symbol, quantity, listed(column, unit)?)))
        };
        let climb = inlet.map(|_| fluid.density * sheet.gravity() * inputs.get("rise"));
        let least =
            ["min_outlet_pressure", "vapor_pressure"].into_iter().filter_map(|key| inputs.find(key)).reduce(Expr::max);
        let spare = inlet.zip(climb).map(|(inlet, climb)| least.map_or(inlet, |least| inlet - least) - climb);
        Self {
            velocity: limit("max_velocity", "v_max", Velocity, 1, "ft/s"),
            gradient: limit("max_gradient", "J_max", Gradient, 2, "psi/100 ft"),
            usual_least: listed(3, "ft/s"),
            usual_most: listed(1, "ft/s"),
            climb,
            loss: spare.into_iter().chain(inputs.find("max_loss")).reduce(Expr::min),
        }
    }
}

/// Darcy and Weisbach's loss for a unit of length.
pub fn gradient<'g>(fluid: Fluid<'g>, stream: Stream<'g>, bore: Expr<'g>) -> Expr<'g> {
    stream.friction * fluid.density * stream.velocity.pow(2.0) / (2.0 * bore)
}
