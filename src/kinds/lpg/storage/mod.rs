//! LPG storage: demand, number of tanks, vaporization, feed equipment and safety distances.

mod distances;
mod plan;
mod tanks;
mod vaporization;

use crate::{
    catalog::LPG_TANKS,
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{
        Expr,
        Relation::{AtLeast, AtMost},
    },
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::Texts,
    units::Quantity::*,
};
use tanks::Tanks;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const TANKS: &[Field] = &[
    Field::new("tank_volume", "V_t", Volume),
    Field::text("tank").named_from(&LPG_TANKS).instead_of("tank_volume"),
    Field::new("tank_area", "A_t", Area).unless(&["tank"]),
    Field::new("tank_diameter", "D", Diameter).usually(0.3, 25.0).unless(&["tank"]),
    Field::new("tank_count", "n", Count).between(1.0, 10_000.0).unless(&["required_autonomy"]),
    Field::new("required_autonomy", "θ_min", Days).optional(),
    Field::new("max_fill", "φ_max", Fraction).like(usual::large_share).between(0.01, 1.0),
    Field::new("min_fill", "φ_min", Fraction).like(usual::small_share).between(0.0, 1.0),
    Field::choice("placement", &["above_ground", "buried"]).default("above_ground"),
    Field::new("site_property_distance", "S_p", Length).at_least(0.0).optional(),
    Field::new("site_public_distance", "S_u", Length).at_least(0.0).optional(),
];
const PRODUCT: &[Field] = &[
    Field::new("liquid_density", "ρ", Density).like(usual::liquid_density).usually(400.0, 650.0),
    Field::new("latent_heat", "λ", LatentHeat),
    Field::new("liquid_temperature", "T_L", Temperature),
    Field::new("air_temperature", "T_a", Temperature),
    Field::new("tank_u", "U", Film),
    Field::new("propane_fraction", "x", Fraction).between(0.0, 1.0).optional(),
    Field::new("service_pressure", "p_s", PressureLevel).default("0.5 barg"),
];
const EQUIPMENT: &[Field] = &[
    Field::new("vaporizer_capacity", "W_v", MassFlow).optional(),
    Field::new("pump_flow", "Q_b", Flow).optional(),
    Field::new("regulator_capacity", "W_r", MassFlow).optional(),
];
const CONSUMER: &[Field] = &[
    Field::text("name"),
    Field::new("quantity", "m", Count).default("1"),
    Field::new("nominal_flow", "W", MassFlow),
    Field::new("load_factor", "f", Fraction).like(usual::large_share).between(0.001, 1.0),
    Field::new("daily_hours", "θ", Hours).between(1.0, 86_400.0),
];

pub static LPG_STORAGE: Calculation = Calculation {
    form: Form {
        key: "lpg_storage",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("tank_group", TANKS), ("product_group", PRODUCT), ("equipment_group", EQUIPMENT)],
        tables: &[TableForm { key: "consumers", required: true, columns: &[CONSUMER] }],
    },
    habits: None,
    run,
};

/// Above this, a tank has no room for its liquid to expand.
const FULLEST: f64 = 0.85;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, consumers) = (&sheet.inputs, sheet.inputs.rows("consumers"));
    let [most, least, density] = sheet.given(["max_fill", "min_fill", "liquid_density"]);
    sheet.require(least.below(most), inputs.place("min_fill"), "no_usable_fill", most)?;
    sheet.cite("cepeda");
    sheet.section("demand_section");
    let table = sheet.table("consumers", "demands", consumers.len());
    for (position, consumer) in consumers.iter().enumerate() {
        let row = table.row(position);
        row.show("name", consumer.get("name"));
        let nominal =
            row.result("nominal_demand", "W_n", MassFlow, consumer.get("quantity") * consumer.get("nominal_flow"));
        let mean = row.result("mean_demand", "W_m", MassFlow, nominal * consumer.get("load_factor"));
        row.result("daily_consumption", "m_d", Mass, mean * consumer.get("daily_hours"));
    }
    let demand = sheet.result("nominal_demand", "W_N", MassFlow, table.column("nominal_demand").sum());
    sheet.result("mean_demand", "W_M", MassFlow, table.column("mean_demand").sum());
    let daily = sheet.result("daily_consumption", "m_D", Mass, table.column("daily_consumption").sum());

    sheet.section("tank_group");
    let dimension = |key, symbol, quantity, column: usize, unit| {
        inputs.find(key).unwrap_or_else(|| {
            let entry = inputs.get("tank").position_in(sheet.catalog(&LPG_TANKS, 0..1));
            let listed = sheet.catalog(&LPG_TANKS, column..column + 1).item(entry).with_unit(unit);
            sheet.result(key, symbol, quantity, listed.shown_as(sheet.text("catalog"), &[inputs.get("tank")]))
        })
    };
    let volume = dimension("tank_volume", "V_t", Volume, 1, "m3");
    let (area, diameter) =
        (dimension("tank_area", "A_t", Area, 2, "m2"), dimension("tank_diameter", "D", Diameter, 3, "mm"));
    let each = sheet.step("usable_each", "m_t", Mass, volume * (most - least) * density);
    let (required, day) = (inputs.find("required_autonomy"), sheet.graph.measure(1.0, "d"));
    let count =
        inputs.find("tank_count").unwrap_or_else(|| (inputs.get("required_autonomy") / day * daily / each).round_up());
    let tanks = Tanks { count: sheet.result("tank_count", "n", Count, count), volume, area, diameter };
    let storage = sheet.result("storage_volume", "V", Volume, tanks.count * volume);
    let usable = sheet.result("usable_mass", "m_u", Mass, tanks.count * each);
    let autonomy = sheet.result("autonomy", "θ_a", Days, usable / daily * day);
    required.inspect(|required| sheet.check("autonomy", autonomy, AtLeast, *required));
    sheet.check("fill", most, AtMost, FULLEST);
    // A cylinder with flat ends has the most surface of any tank of its volume and diameter.
    let enclosing = 4.0 * volume / diameter + sheet.graph.pi() * diameter.pow(2.0) / 2.0;
    sheet.reserve_if(area.above(1.4 * enclosing), "area_too_large");
    sheet.conclude(
        "conclusion",
        &[("count", tanks.count), ("volume", volume), ("usable", usable), ("daily", daily), ("autonomy", autonomy)],
    );

    vaporization::check(sheet, tanks, demand);
    check_equipment(sheet, tanks, demand);
    distances::check(sheet, tanks, storage)?;
    sheet.list_units(tanks.count, &[("tank_count", tanks.count), ("tank_volume", volume), ("tank_diameter", diameter)]);
    sheet.highlight(&["tank_count", "storage_volume", "autonomy", "needs_vaporizer", "public_distance"]);
    Ok(())
}

/// The vaporizer's feed pump and the regulator.
fn check_equipment<'g>(sheet: &Sheet<'g>, tanks: Tanks<'g>, demand: Expr<'g>) {
    let inputs = &sheet.inputs;
    sheet.section("equipment_group");
    let fed = inputs.find("vaporizer_capacity").unwrap_or(demand);
    let slowest = sheet.result("min_pump_flow", "Q_min", Flow, 2.5 * fed / inputs.get("liquid_density"));
    let fastest = sheet.result("max_pump_flow", "Q_max", Flow, 0.03 * tanks.volume / sheet.graph.measure(1.0, "min"));
    inputs.find("pump_flow").inspect(|flow| sheet.check_between("pump_flow", *flow, slowest, fastest));
    let regulator = sheet.result("regulator_required", "W_R", MassFlow, 1.5 * demand);
    inputs.find("regulator_capacity").inspect(|capacity| sheet.check("regulator", *capacity, AtLeast, regulator));
}
