//! LPG storage: demand, number of tanks, vaporization, feed equipment and safety distances.

mod plan;
mod tanks;

use crate::{
    catalog::{ABOVE_GROUND_DISTANCES, BURIED_DISTANCES, LPG_TANKS, LPG_VAPOR_PRESSURES, WETTED_SHARES},
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::{Expr, Relation::AtLeast},
    input::{Field, Form, TableForm},
    kinds::{terms::TERMS, usual},
    language::Texts,
    units::{Quantity::*, STANDARD_ATMOSPHERE},
};
use tanks::Tanks;

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const TANKS: &[Field] = &[
    Field::new("tank_volume", "V_t", Volume),
    Field::text("tank").named_from(&LPG_TANKS).instead_of("tank_volume"),
    Field::new("tank_area", "A_t", Area).unless("tank"),
    Field::new("tank_diameter", "D", Diameter).usually(0.3, 25.0).unless("tank"),
    Field::new("tank_count", "n", Count).between(1.0, 10_000.0).unless("required_autonomy"),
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
const USUAL_FILL: f64 = 0.85;

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, consumers) = (&sheet.inputs, sheet.inputs.rows("consumers"));
    let [most, least, density] = sheet.given(["max_fill", "min_fill", "liquid_density"]);
    if !least.below(most).is_true() {
        return sheet.stop(inputs.place("min_fill"), "no_usable_fill", &sheet.show(most));
    }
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
    sheet.warn_if(most.above(USUAL_FILL), "overfilled");
    sheet.conclude(
        "conclusion",
        &[("count", tanks.count), ("volume", volume), ("usable", usable), ("daily", daily), ("autonomy", autonomy)],
    );

    vaporization(sheet, tanks, demand);
    vapor_pressure(sheet);
    distances(sheet, tanks, storage)?;
    sheet.list_equipment(&[("tank_count", tanks.count), ("tank_volume", volume), ("tank_diameter", diameter)]);
    sheet.highlight(&["tank_count", "storage_volume", "autonomy", "needs_vaporizer", "public_distance"]);
    Ok(())
}

fn vaporization<'g>(sheet: &Sheet<'g>, tanks: Tanks<'g>, demand: Expr<'g>) {
    let inputs = &sheet.inputs;
    let [least, u, air, liquid, latent, density] =
        sheet.given(["min_fill", "tank_u", "air_temperature", "liquid_temperature", "latent_heat", "liquid_density"]);
    sheet.section("vaporization_section");
    let [fills, shares] = [0, 1].map(|column| sheet.catalog(&WETTED_SHARES, column..column + 1));
    let wetted = sheet.step(
        "wetted_share",
        "a",
        Number,
        least.interpolate(fills, shares).shown_as(sheet.text("interpolated"), &[least]),
    );
    sheet.warn_if(least.below(fills.smallest()).or(least.above(fills.largest())), "beyond_wetted");
    let area = sheet.result("total_tank_area", "A", Area, tanks.count * tanks.area);
    let natural =
        sheet.result("natural_vaporization", "W_0", MassFlow, wetted * area * u * (air - liquid).max(0.0) / latent);
    if natural.number() > 0.0 {
        sheet.result("tanks_for_natural_vaporization", "n_0", Count, (tanks.count * demand / natural).round_up());
    }
    sheet.warn_if(air.at_most(liquid), "no_natural_vaporization");
    let needs = sheet.result("needs_vaporizer", "", Flag, demand.above(natural));
    let vaporizer = inputs.find("vaporizer_capacity");
    let supply =
        vaporizer.map_or(natural, |capacity| sheet.step("vapor_supply", "W_s", MassFlow, capacity.max(natural)));
    sheet.check("vaporizer", supply, AtLeast, demand);
    sheet.conclude(
        if needs.is_true() { "forced_conclusion" } else { "natural_conclusion" },
        &[("natural", natural), ("demand", demand)],
    );

    sheet.section("equipment_group");
    let slowest = sheet.result("min_pump_flow", "Q_min", Flow, 2.5 * vaporizer.unwrap_or(demand) / density);
    let fastest = sheet.result("max_pump_flow", "Q_max", Flow, 0.03 * tanks.volume / sheet.graph.measure(1.0, "min"));
    inputs.find("pump_flow").inspect(|flow| sheet.check_between("pump_flow", *flow, slowest, fastest));
    let regulator = sheet.result("regulator_required", "W_R", MassFlow, 1.5 * demand);
    inputs.find("regulator_capacity").inspect(|capacity| sheet.check("regulator", *capacity, AtLeast, regulator));
}

/// The mixture's vapour pressure at the air's temperature: along each column of the table, then between them.
fn vapor_pressure(sheet: &Sheet) {
    const PROPANE: [f64; 5] = [0.0, 0.3, 0.5, 0.7, 1.0];
    let Some(fraction) = sheet.inputs.find("propane_fraction") else { return };
    let (air, column) =
        (sheet.inputs.get("air_temperature"), |at: usize| sheet.catalog(&LPG_VAPOR_PRESSURES, at..at + 1));
    let (table, fahrenheit) = (sheet.working_table("mixtures", PROPANE.len()), air.in_unit("°R") - 459.67);
    for (position, share) in PROPANE.into_iter().enumerate() {
        table.row(position).fixed("propane_fraction", "x", Number, share);
        table.row(position).result(
            "gauge_psi",
            "p",
            Number,
            fahrenheit.interpolate(column(0), column(position + 1)).shown_as(sheet.text("interpolated"), &[air]),
        );
    }
    let gauge = fraction.interpolate(table.column("propane_fraction"), table.column("gauge_psi"));
    let absolute = gauge.with_unit("psi") + sheet.graph.measure(STANDARD_ATMOSPHERE, "Pa");
    sheet.result(
        "vapor_pressure",
        "p_v",
        AbsolutePressure,
        absolute.shown_as(sheet.text("interpolated"), &[fraction, air]),
    );
    sheet.warn_if(fahrenheit.above(column(0).largest()).or(gauge.below(5.0)), "beyond_mixtures");
}

fn distances<'g>(sheet: &Sheet<'g>, tanks: Tanks<'g>, storage: Expr<'g>) -> Outcome<()> {
    let catalog = if sheet.inputs.text("placement") == "buried" { &BURIED_DISTANCES } else { &ABOVE_GROUND_DISTANCES };
    let column = |at: usize| sheet.catalog(catalog, at..at + 1);
    if storage.in_unit("m3").above(column(1).largest()).is_true() {
        return sheet.stop(sheet.inputs.place("tank_count"), "beyond_classes", &sheet.show(storage));
    }
    sheet.cite("inen");
    sheet.section("distance_section");
    let (row, standard) = (column(1).first_position_from(storage.in_unit("m3")), sheet.text("standard"));
    let class = sheet.result("installation_class", "", Text, column(0).item(row).shown_as(standard, &[storage]));
    let distance = |key, symbol, at, site| {
        let least =
            sheet.result(key, symbol, Length, column(at).item(row).with_unit("m").shown_as(standard, &[storage]));
        sheet.inputs.find(site).inspect(|actual| sheet.check(key, *actual, AtLeast, least));
        least
    };
    let property = distance("property_distance", "S_1", 2, "site_property_distance");
    let public = distance("public_distance", "S_2", 3, "site_public_distance");
    let spacing = sheet.result("tank_spacing", "S_t", Length, tanks.diameter / 2.0);
    sheet.warn("confirm_edition");
    plan::draw(sheet, tanks, [spacing, property, public]);
    sheet.conclude("distance_conclusion", &[("class", class), ("property", property), ("public", public)]);
    Ok(())
}
