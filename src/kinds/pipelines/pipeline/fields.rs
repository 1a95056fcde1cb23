//! What a pipeline's sheet asks for, but for how it loses heat.

use crate::{
    input::Field,
    kinds::{
        piping::elements::{FRICTION, PIPE_ROUGHNESS},
        usual,
    },
    units::Quantity::*,
};

pub const OPERATION: &[Field] = &[
    Field::link("fluid", "fluid"),
    Field::new("flow", "Q", Flow),
    Field::new("flow_temperature", "T_Q", Temperature).optional(),
    Field::new("mass_flow", "W", MassFlow).instead_of("flow"),
    Field::new("inlet_temperature", "T_0", Temperature),
    Field::new("ambient_temperature", "T_a", Temperature),
    Field::link("packing_fluid", "fluid").optional(),
];
pub const PIPE: &[Field] = &[
    Field::new("length", "L", Distance),
    Field::new("segments", "n", Count).between(1.0, 5000.0).each_takes(20).default("50"),
    Field::new("outside_diameter", "D_o", Diameter).like(usual::pipe_diameter),
    Field::new("wall_thickness", "t", Thickness),
    PIPE_ROUGHNESS,
    FRICTION,
    Field::new("frictional_heating", "", Flag).default("no"),
];
pub const PRESSURES: &[Field] = &[
    Field::new("fouling_factor", "F_f", Number).like(usual::margin).between(1.0, 5.0).default("1"),
    Field::new("flow_margin", "F_Q", Number).like(usual::margin).between(1.0, 5.0).default("1"),
    Field::new("static_pressure", "Δp_z", PressureDifference).signed().default("0"),
    Field::new("static_head", "Δz", Head).signed().default("0"),
    Field::new("delivery_pressure", "p_e", PressureLevel).default("0"),
    Field::new("min_pressure", "p_min", PressureLevel).default("0"),
];
pub const LIMITS: &[Field] = &[
    Field::new("min_outlet_temperature", "T_min", Temperature).optional(),
    Field::new("available_pressure", "p_max", PressureLevel).optional(),
    Field::new("allowable_stress", "S", Stress).needed_by("pipeline_study"),
    Field::new("design_pressure_factor", "F_p", Number).like(usual::margin).between(1.0, 5.0).default("1.2"),
    Field::new("mill_tolerance_factor", "F_t", Number).like(usual::margin).between(1.0, 2.0).default("1.125"),
    Field::new("corrosion_allowance", "c", Thickness).at_least(0.0).default("0"),
];
pub const LAYER: &[Field] = &[
    Field::text("name").optional(),
    Field::new("thickness", "e", Thickness).at_least(0.0),
    Field::new("conductivity", "k", Conductivity),
    Field::new("max_temperature", "T_max", Temperature).optional(),
];
pub const STATION: &[Field] =
    &[Field::new("distance", "x", Distance).at_least(0.0), Field::new("height", "z", Length).signed()];

pub const SURGE: &[Field] = &[
    Field::new("bulk_modulus", "K", Stress).usually(2e8, 5e9).default("1500 MPa"),
    Field::new("elastic_modulus", "E", Stress).usually(5e8, 3e11).default("207000 MPa"),
    Field::new("closure_time", "θ_v", Seconds).at_least(0.0).default("0"),
    Field::new("restrained", "", Flag).default("yes"),
    Field::new("tie_in_temperature", "T_i", Temperature).optional(),
    Field::new("yield_stress", "S_y", Stress).optional(),
];
pub const OFF_DESIGN: &[Field] = &[
    Field::new("min_flow_share", "x_min", Fraction).like(usual::large_share).between(0.05, 1.0).default("80 %"),
    Field::new("displacement_share", "x_e", Fraction).like(usual::large_share).between(0.001, 1.0).default("25 %"),
    Field::new("shutdown_time", "θ_p", Hours).optional(),
    Field::new("gel_strength", "τ", Shear).at_least(0.0).usually(0.1, 5e3).optional(),
];
pub const STORAGE: &[Field] = &[
    Field::new("storage_volume", "V_a", Volume).optional(),
    Field::new("tanker_volume", "V_b", Volume).optional(),
    Field::new("consumption", "Q_c", Flow).optional(),
];
pub const CASE: &[Field] = &[
    Field::text("name").optional(),
    Field::new("flow", "Q", Flow).optional(),
    Field::new("mass_flow", "W", MassFlow).instead_of("flow"),
    Field::new("inlet_temperature", "T_0", Temperature).optional(),
    Field::new("ambient_temperature", "T_a", Temperature).optional(),
];
