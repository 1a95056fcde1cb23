//! What lines and pumps share: the fluid, pipe bores, friction factors and the losses of piping elements.

mod bores;
mod flow;
pub mod habits;
mod losses;
mod materials;

use crate::{
    catalog::{FITTINGS, MATERIALS, SCHEDULES},
    input::Field,
    kinds::{terms::TERMS, usual},
    language::Texts,
    physics::friction::Friction,
    units::Quantity::*,
};
pub use flow::{Fluid, Stream};
pub use losses::Element;

pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

/// What engineers call these fields.
pub const WORDS: &str = include_str!("words.toml");

/// No service of the catalogue allows a liquid more than this, in ft/s.
pub const FASTEST_LIQUID: f64 = 20.0;

pub const BORE: Field = Field::new("inside_diameter", "D", Diameter).like(usual::pipe_diameter).optional();
pub const SIZE: Field = Field::new("nominal_size", "NPS", NominalSize).optional();
pub const SCHEDULE: Field = Field::new("schedule", "Sch", Text).named_from(&SCHEDULES);
pub const ROUGHNESS: Field = Field::new("roughness", "ε", Roughness).at_least(0.0).named_from(&MATERIALS);

pub const FLUID: &[Field] = &[
    Field::new("flow", "Q", Flow),
    Field::new("mass_flow", "W", MassFlow).instead_of("flow"),
    Field::new("density", "ρ", Density).like(usual::fluid_density).unless(&["fluid", "steam_pressure"]),
    Field::new("specific_gravity", "SG", SpecificGravity).instead_of("density"),
    Field::new("viscosity", "μ", Viscosity).unless(&["fluid", "steam_pressure"]),
    Field::new("kinematic_viscosity", "ν", KinematicViscosity).instead_of("viscosity"),
    Field::link("fluid", "fluid").optional(),
    Field::new("temperature", "T", Temperature).optional(),
];

/// The same without the flow.
pub const PROPERTIES: &[Field] = FLUID.split_at(2).1;

pub const PIPE_SCHEDULE: Field = SCHEDULE.default("40");
pub const PIPE_ROUGHNESS: Field = ROUGHNESS.default("0.04572 mm");
pub const FRICTION: Field = Field::choice("friction", &Friction::KEYS).default("churchill");
pub const PIPE: &[Field] = &[BORE.expected(), SIZE, PIPE_SCHEDULE, PIPE_ROUGHNESS, FRICTION];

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
    Field::new("other_diameter", "D_2", Diameter).like(usual::pipe_diameter).optional(),
    ROUGHNESS.optional(),
];
