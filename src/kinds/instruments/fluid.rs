//! The fluid of a valve, of which each phase needs its own fields.

use crate::{
    engine::{Outcome, Sheet},
    formula::Expr,
    input::{Draft, Field},
    kinds::{piping::elements, usual},
    language::Texts,
    units::Quantity::*,
};

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);
pub const WORDS: &str = include_str!("words.toml");

/// Anything lighter, in kg/m³, is a gas.
pub const LIGHTEST_LIQUID: f64 = 300.0;

pub const HEAT_CAPACITY_RATIO: Field = Field::new("heat_capacity_ratio", "k", Number).between(1.001, 2.5).optional();
pub const GAS: &[Field] = &[
    Field::new("molar_mass", "M", MolarMass).optional(),
    HEAT_CAPACITY_RATIO,
    Field::new("temperature", "T", Temperature).optional(),
    Field::new("compressibility", "Z", Number).between(0.1, 3.0).default("1"),
];
pub const LIQUID: &[Field] = &[
    Field::new("density", "ρ", Density).like(usual::fluid_density).expected(),
    Field::new("specific_gravity", "SG", SpecificGravity).instead_of("density"),
    Field::new("viscosity", "μ", Viscosity).expected(),
    Field::new("kinematic_viscosity", "ν", KinematicViscosity).instead_of("viscosity"),
    Field::link("fluid", "fluid").optional(),
];

/// A gas at a valve's inlet.
#[derive(Clone, Copy)]
pub struct Gas<'g> {
    pub molar_mass: Expr<'g>,
    pub k: Expr<'g>,
    pub temperature: Expr<'g>,
    pub z: Expr<'g>,
}

impl<'g> Gas<'g> {
    pub fn of(sheet: &Sheet<'g>) -> Outcome<Self> {
        let (molar_mass, k) = (sheet.need("molar_mass")?, sheet.need("heat_capacity_ratio")?);
        Ok(Self { molar_mass, k, temperature: sheet.need("temperature")?, z: sheet.inputs.get("compressibility") })
    }
}

/// The density and viscosity of what the sheet calls a liquid.
pub fn liquid<'g>(sheet: &Sheet<'g>) -> Outcome<(Expr<'g>, Expr<'g>)> {
    let (density, viscosity) = sheet.properties()?;
    sheet.reserve_if(density.below(sheet.graph.measure(LIGHTEST_LIQUID, "kg/m3")), "gas_as_liquid");
    Ok((density, viscosity))
}

/// On most datasheets "Fluid" only names it.
pub fn arrange(draft: &mut Draft) {
    let has = |keys: [&str; 2]| keys.iter().any(|key| draft.fields.has(key));
    let is_liquid = draft.fields.get("phase").and_then(|phase| draft.option(phase)) == Some("liquid");
    if !is_liquid || has(["density", "specific_gravity"]) && has(["viscosity", "kinematic_viscosity"]) {
        draft.fields.set_aside("fluid");
    }
}
