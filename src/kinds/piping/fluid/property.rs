//! A liquid's properties, each a straight line against temperature on its own scales.

use crate::{
    formula::Expr,
    units::Quantity::{self, *},
};

/// A property, and how it is made a straight line.
#[derive(Clone, Copy)]
pub struct Property {
    pub key: &'static str,
    pub symbol: &'static str,
    pub quantity: Quantity,
    /// The unit of the fitted line.
    pub unit: &'static str,
    /// The symbols of its intercept and slope.
    pub coefficients: [&'static str; 2],
}

pub const VISCOSITY: Property = Property {
    key: "kinematic_viscosity",
    symbol: "ν",
    quantity: KinematicViscosity,
    unit: "cSt",
    coefficients: ["a_ν", "b_ν"],
};
pub const GRAVITY: Property = Property {
    key: "specific_gravity",
    symbol: "SG",
    quantity: SpecificGravity,
    unit: "",
    coefficients: ["a_s", "b_s"],
};
pub const HEAT: Property = Property {
    key: "specific_heat",
    symbol: "c_p",
    quantity: SpecificHeat,
    unit: "kJ/(kg K)",
    coefficients: ["a_c", "b_c"],
};
pub const CONDUCTIVITY: Property = Property {
    key: "conductivity",
    symbol: "k",
    quantity: Conductivity,
    unit: "W/(m K)",
    coefficients: ["a_k", "b_k"],
};
pub type Points<'g> = Vec<(Expr<'g>, Expr<'g>)>;
/// A property as a function of temperature.
#[derive(Clone, Copy)]
pub struct Fit<'g> {
    pub property: Property,
    pub intercept: Expr<'g>,
    pub slope: Expr<'g>,
    /// Present on a viscosity, which is straight only on Walther's scales.
    pub offset: Option<Expr<'g>>,
}

impl<'g> Fit<'g> {
    pub fn at(&self, temperature: Expr<'g>) -> Expr<'g> {
        let kelvin = temperature.in_unit("K");
        let number = match self.offset {
            Some(offset) => (self.intercept + self.slope * kelvin.log10()).ten_to().ten_to() - offset,
            None => self.intercept + self.slope * kelvin,
        };
        if self.property.unit.is_empty() { number } else { number.with_unit(self.property.unit) }
    }
}
