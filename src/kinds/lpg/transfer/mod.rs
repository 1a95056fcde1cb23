//! Unloading a tanker with a compressor, which pushes the liquid across with the storage tank's vapour.

mod compressor;
mod habits;

use crate::{
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtLeast},
    input::{Field, Form, TableForm},
    kinds::{
        piping::elements::{self, ELEMENT, Fluid, PIPE},
        usual,
    },
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&elements::TEXTS]);

const LIQUID: &[Field] = &[
    Field::new("truck_load", "m", Mass),
    Field::new("transfer_time", "θ", Minutes),
    Field::new("liquid_density", "ρ_L", Density).like(usual::liquid_density).usually(400.0, 700.0),
    Field::new("liquid_viscosity", "μ_L", Viscosity),
    Field::new("differential", "Δp", PressureDifference),
    Field::new("level_change", "Δz", Length).signed().default("0"),
];
const VAPOR: &[Field] = &[
    Field::new("vapor_pressure", "p_v", AbsolutePressure),
    Field::new("vapor_viscosity", "μ_v", Viscosity).like(usual::gas_viscosity),
    Field::new("vapor_flow_factor", "F_v", Number).between(1.0, 5.0).default("1.3"),
    Field::new("vapor_density", "ρ_v", Density).like(usual::gas_density).usually(1.0, 80.0),
    Field::new("molar_mass", "M", MolarMass).instead_of("vapor_density"),
    Field::new("temperature", "T", Temperature).optional(),
    Field::new("compressibility", "Z", Number).optional(),
];

pub static LPG_TRANSFER: Calculation = Calculation {
    form: Form {
        key: "lpg_transfer",
        texts: &TEXTS,
        words: &[elements::WORDS, include_str!("words.toml")],
        fields: &[
            ("liquid_group", LIQUID),
            ("vapor_group", VAPOR),
            ("compressor_section", compressor::FIELDS),
            ("pipe_group", PIPE),
        ],
        tables: &[
            TableForm { key: "liquid_line", required: true, columns: &[ELEMENT] },
            TableForm { key: "vapor_line", required: true, columns: &[ELEMENT] },
        ],
    },
    habits: Some(habits::arrange),
    run,
};

/// LPG vapour weighs over this many kg/m³ for each bar absolute. Less is usually its density at one atmosphere.
const LIGHTEST_VAPOR: f64 = 1.3;

fn run(sheet: &Sheet) -> Outcome<()> {
    let inputs = &sheet.inputs;
    let [density, pressure, differential] = sheet.given(["liquid_density", "vapor_pressure", "differential"]);
    let bore = sheet.bore_of(inputs)?;
    let loss = |table, key, symbol, fluid| -> Outcome<Expr> {
        sheet.watch_flows(table, fluid);
        Ok(sheet.result(
            key,
            symbol,
            PressureDifference,
            sheet.elements(table, fluid, bore)?.0.column("pressure_loss").sum(),
        ))
    };
    sheet.cite("cepeda");
    sheet.section("liquid_line");
    let flow =
        sheet.result("liquid_flow", "Q_L", Flow, inputs.get("truck_load") / (density * inputs.get("transfer_time")));
    let liquid_loss =
        loss("liquid_line", "liquid_loss", "Δp_L", Fluid { flow, density, viscosity: inputs.get("liquid_viscosity") })?;

    sheet.section("vapor_line");
    let vapor_density = match inputs.find("vapor_density") {
        Some(given) => given,
        None => {
            let working = pressure + differential;
            // A fit to saturated propane.
            let estimate =
                || sheet.estimate("compressibility", "Z", Number, (1.0 - 0.018 * working.in_unit("bar")).max(0.6));
            let z = inputs.find("compressibility").unwrap_or_else(estimate);
            working * inputs.get("molar_mass") / (z * sheet.gas_constant() * sheet.need("temperature")?)
        }
    };
    let vapor = Fluid {
        flow: sheet.result("vapor_flow", "Q_v", Flow, inputs.get("vapor_flow_factor") * flow),
        density: sheet.result("vapor_density", "ρ_v", Density, vapor_density),
        viscosity: inputs.get("vapor_viscosity"),
    };
    sheet.reserve_if(vapor.density.in_unit("kg/m3").below(LIGHTEST_VAPOR * pressure.in_unit("bar")), "light_vapor");
    let vapor_loss = loss("vapor_line", "vapor_loss", "Δp_v", vapor)?;
    sheet.reserve_if(vapor_loss.above(0.1 * pressure), "compressible");

    sheet.section("compressor_section");
    let discharge = sheet.result("compressor_pressure", "p_c", AbsolutePressure, pressure + differential + vapor_loss);
    let ratio = sheet.result("compression_ratio", "r", Number, discharge / pressure);
    let needed = liquid_loss + density * sheet.gravity() * inputs.get("level_change");
    sheet.check(
        "differential",
        differential,
        AtLeast,
        sheet.result("required_differential", "Δp_n", PressureDifference, needed),
    );
    sheet.conclude(
        "conclusion",
        &[
            ("time", inputs.get("transfer_time")),
            ("liquid", flow),
            ("loss", liquid_loss),
            ("vapor", vapor.flow),
            ("pressure", discharge),
            ("ratio", ratio),
        ],
    );
    compressor::size(sheet, ratio, [vapor.flow, vapor.density])?;
    sheet.list_equipment(&sheet.known(&["vapor_flow", "compressor_pressure", "compression_ratio", "motor_power"]));
    sheet.highlight(&["liquid_flow", "vapor_flow", "compressor_pressure", "motor_power"]);
    Ok(())
}
