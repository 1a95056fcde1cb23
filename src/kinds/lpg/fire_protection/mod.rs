//! Cooling water and extinguishers for an LPG station.

use crate::{
    engine::{Calculation, Outcome, Sheet, Steps},
    formula::Relation::AtLeast,
    input::{Field, Form, TableForm},
    kinds::terms::TERMS,
    language::Texts,
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const STATION: &[Field] = &[
    Field::new("storage_volume", "V", Volume),
    Field::new("tank_area", "A", Area),
    Field::new("transfer_flow", "Q_t", Flow).at_least(0.0),
    Field::new("vaporizers", "", Flag),
];
const RULE: &[Field] = &[
    Field::new("cooling_rate", "r_w", FlowPerArea).default("0.18 m3/(h m2)"),
    Field::new("min_water_flow", "Q_min", Flow).at_least(0.0).default("15 m3/h"),
    Field::new("water_duration", "θ", Minutes).default("90 min"),
    Field::new("nozzle_spacing", "s", Length).default("2.1 m"),
    Field::new("powder_per_volume", "r_V", Density).at_least(0.0).usually(0.1, 20.0).default("1 kg/m3"),
    Field::new("min_powder_tanks", "m_V", Mass).at_least(0.0).default("27 kg"),
    Field::new("powder_per_flow", "r_Q", MassPerFlow).at_least(0.0).default("2.5 kg h/m3"),
    Field::new("min_powder_transfer", "m_Q", Mass).at_least(0.0).default("50 kg"),
    Field::new("min_powder_vaporizers", "m_v", Mass).at_least(0.0).default("18 kg"),
];
const EXTINGUISHER: &[Field] = &[
    Field::choice("area", &["tanks", "transfer", "vaporizers"]),
    Field::new("quantity", "n", Count).at_least(0.0),
    Field::new("mass", "m", Mass),
];

pub static FIRE_PROTECTION: Calculation = Calculation {
    form: Form {
        key: "fire_protection",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("station_group", STATION), ("rule_group", RULE)],
        tables: &[TableForm { key: "extinguishers", required: true, columns: &[EXTINGUISHER] }],
    },
    habits: None,
    run,
};

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, [volume, area, transfer]) =
        (&sheet.inputs, sheet.given(["storage_volume", "tank_area", "transfer_flow"]));
    sheet.cite("cepeda");
    sheet.cite("inen");
    sheet.section("water_section");
    // A sphere has the least surface for its volume.
    let sphere = (36.0 * sheet.graph.pi() * volume.in_unit("m3").pow(2.0)).cube_root();
    sheet.reserve_if(area.in_unit("m2").below(0.99 * sphere), "area_too_small");
    let cooling = sheet.result("cooling_flow", "Q_e", Flow, inputs.get("cooling_rate") * area);
    let water = sheet.result("water_flow", "Q_w", Flow, cooling.max(inputs.get("min_water_flow")));
    let reserve = sheet.result("water_reserve", "V_w", Volume, water * inputs.get("water_duration"));
    let nozzles = sheet.result("nozzles", "N", Count, (area / inputs.get("nozzle_spacing").pow(2.0)).round_up());

    sheet.section("powder_section");
    let rules = [
        (
            "tanks",
            "powder_tanks",
            "m_1",
            (inputs.get("powder_per_volume") * volume).max(inputs.get("min_powder_tanks")),
        ),
        (
            "transfer",
            "powder_transfer",
            "m_2",
            (inputs.get("powder_per_flow") * transfer).max(inputs.get("min_powder_transfer")),
        ),
        (
            "vaporizers",
            "powder_vaporizers",
            "m_3",
            inputs.get("vaporizers").then(inputs.get("min_powder_vaporizers"), 0.0),
        ),
    ];
    let [tanks, pumps, vaporizers] = rules.map(|(place, key, symbol, rule)| {
        let required = sheet.result(key, symbol, Mass, rule);
        let here = || inputs.rows("extinguishers").iter().filter(|row| row.text("area") == place);
        let installed = sheet.step(
            "installed",
            "m_i",
            Mass,
            sheet.total(here().map(|row| row.get("quantity") * row.get("mass")).collect()),
        );
        sheet.check(key, installed, AtLeast, required);
        if place == "transfer" {
            sheet.reserve_if(
                sheet.total(here().map(|row| row.get("quantity")).collect()).below(2.0),
                "one_extinguisher",
            );
        }
        required
    });
    sheet.warn("confirm_edition");
    sheet.conclude(
        "conclusion",
        &[
            ("water", water),
            ("nozzles", nozzles),
            ("reserve", reserve),
            ("tanks", tanks),
            ("transfer", pumps),
            ("vaporizers", vaporizers),
        ],
    );
    sheet.list_equipment(&[("water_flow", water), ("water_reserve", reserve), ("nozzles", nozzles)]);
    sheet.highlight(&["water_flow", "water_reserve", "powder_tanks"]);
    Ok(())
}
