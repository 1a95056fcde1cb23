//! What a pipeline offers to a study.

use crate::{
    engine::{Export, Sheet},
    formula::Expr,
    kinds::piping::fluid::{Fit, Liquid},
};

/// What a study takes from a pipeline: the cells that it varies, and those that follow from them.
#[derive(Clone, Copy)]
pub struct Route<'g> {
    pub liquid: Liquid<'g>,
    pub specific_heat: Fit<'g>,
    pub length: Expr<'g>,
    pub mass_flow: Expr<'g>,
    /// Outside diameter, wall, inlet temperature and ambient temperature.
    pub variables: [Expr<'g>; 4],
    pub friction_loss: Expr<'g>,
    pub discharge_pressure: Expr<'g>,
    pub required_wall: Option<Expr<'g>>,
    pub outlet_temperature: Expr<'g>,
    pub available_pressure: Option<Expr<'g>>,
    pub min_outlet_temperature: Option<Expr<'g>>,
}

const VARIABLES: [&str; 4] = ["outside_diameter", "wall_thickness", "inlet_temperature", "ambient_temperature"];

impl<'g> Route<'g> {
    pub fn variables_of(sheet: &Sheet<'g>) -> [Expr<'g>; 4] {
        sheet.given(VARIABLES)
    }

    pub fn exported(&self) -> Export<'g> {
        self.liquid.exported().with(VARIABLES.into_iter().zip(self.variables.map(Some))).with([
            ("length", Some(self.length)),
            ("mass_flow", Some(self.mass_flow)),
            ("friction_loss", Some(self.friction_loss)),
            ("discharge_pressure", Some(self.discharge_pressure)),
            ("required_wall", self.required_wall),
            ("outlet_temperature", Some(self.outlet_temperature)),
            ("available_pressure", self.available_pressure),
            ("min_outlet_temperature", self.min_outlet_temperature),
        ])
    }

    pub fn imported(export: &Export<'g>) -> Option<Self> {
        let (liquid, [outside, wall, inlet, ambient]) =
            (Liquid::imported(export)?, VARIABLES.map(|key| export.find(key)));
        Some(Self {
            liquid,
            specific_heat: liquid.specific_heat?,
            length: export.find("length")?,
            mass_flow: export.find("mass_flow")?,
            variables: [outside?, wall?, inlet?, ambient?],
            friction_loss: export.find("friction_loss")?,
            discharge_pressure: export.find("discharge_pressure")?,
            required_wall: export.find("required_wall"),
            outlet_temperature: export.find("outlet_temperature")?,
            available_pressure: export.find("available_pressure"),
            min_outlet_temperature: export.find("min_outlet_temperature"),
        })
    }
}
