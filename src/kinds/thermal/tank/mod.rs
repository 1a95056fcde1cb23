//! The heat that a vertical tank loses through its dry wall, wet wall, roof and bottom.

mod habits;
mod sketch;
mod surface;

use super::weather::{self, AIR_TEMPERATURE, EMISSIVITY, WALL_CONDUCTIVITY, WALL_THICKNESS, WIND};
use crate::{
    document::{Bars, Block},
    engine::{Calculation, Outcome, Sheet, Sort, Steps, TableRef},
    formula::{Expr, Relation::AtMost},
    input::{Field, Form, TableForm},
    kinds::usual,
    language::Texts,
    physics::open_air::{radiation, still_air, wind_factor},
    units::Quantity::*,
};
use surface::{PASSES, Part, Tank, Weather};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&weather::TEXTS]);

/// Twelve-hour periods for a year. Each takes some 400 formulas.
const MOST_PERIODS: usize = 750;
/// The relative change of a coefficient in the last pass that counts as converged.
const TOLERANCE: f64 = 1e-4;

const LEVEL: Field = Field::new("liquid_height", "H_L", Length).at_least(0.0);
const GEOMETRY: &[Field] = &[
    Field::new("diameter", "D", Length),
    Field::new("height", "H", Length),
    LEVEL,
    Field::new("roof_rise", "H_t", Length).at_least(0.0).default("0"),
    WALL_THICKNESS,
    WALL_CONDUCTIVITY,
    Field::new("insulation_thickness", "e_p", Thickness).at_least(0.0).default("0"),
    Field::new("roof_insulation_thickness", "e_t", Thickness).at_least(0.0).default("0"),
    Field::new("insulation_conductivity", "k_e", Conductivity).optional(),
    EMISSIVITY,
];
const LIQUID: &[Field] = &[
    Field::new("liquid_temperature", "T_L", Temperature).between(70.0, 875.0),
    Field::new("vapor_temperature", "T_v", Temperature).between(70.0, 875.0),
    Field::new("liquid_density", "ρ_L", Density).like(usual::liquid_density),
    Field::new("liquid_specific_heat", "c_L", SpecificHeat),
    Field::new("liquid_viscosity", "μ_L", Viscosity),
    Field::new("liquid_conductivity", "k_L", Conductivity),
    Field::new("liquid_expansion", "β_L", Expansion),
];
const WEATHER: &[Field] = &[
    AIR_TEMPERATURE,
    Field::new("ground_temperature", "T_g", Temperature).between(180.0, 400.0),
    Field::new("ground_conductivity", "k_g", Conductivity),
    WIND.default("0"),
    Field::new("wall_wind_factor", "F_p", Number).between(1.0, 30.0).optional(),
    Field::new("roof_wind_factor", "F_t", Number).between(1.0, 30.0).optional(),
];
const AIR: &[Field] = &[
    Field::new("air_density", "ρ_a", Density).like(usual::gas_density).default("1.204 kg/m3").usually(0.3, 3.0),
    Field::new("air_specific_heat", "c_a", SpecificHeat).default("1.006 kJ/(kg K)"),
    Field::new("air_viscosity", "μ_a", Viscosity).like(usual::gas_viscosity).default("0.0182 cP"),
    Field::new("air_conductivity", "k_a", Conductivity).default("0.0257 W/(m K)"),
    Field::new("air_expansion", "β_a", Expansion).default("0.00341 1/K"),
];
const FOULING: &[Field] = &[
    Field::new("fouling_dry", "h_fs", Film).default("5700 W/(m2 K)"),
    Field::new("fouling_wet", "h_fm", Film).default("4500 W/(m2 K)"),
    Field::new("fouling_roof", "h_ft", Film).default("5700 W/(m2 K)"),
    Field::new("fouling_bottom", "h_ff", Film).default("2800 W/(m2 K)"),
];
const PERIOD: &[Field] = &[
    Field::text("name").optional(),
    Field::new("duration", "θ", Hours),
    LEVEL.optional(),
    AIR_TEMPERATURE.optional(),
    Field { symbol: "V_p", ..WIND.optional() },
];

pub static TANK: Calculation = Calculation {
    form: Form {
        key: "tank_heat_loss",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[
            ("tank_group", GEOMETRY),
            ("liquid_group", LIQUID),
            ("weather_group", WEATHER),
            ("air_group", AIR),
            ("fouling_group", FOULING),
        ],
        tables: &[TableForm { key: "periods", required: false, columns: &[PERIOD] }],
    },
    habits: Some(habits::arrange),
    run,
};

/// The insulation of the wall and of the roof, by the area that it covers.
fn take_off(sheet: &Sheet) {
    let [diameter, height, rise] = sheet.given(["diameter", "height", "roof_rise"]);
    let slant = (diameter.pow(2.0) / 4.0 + rise.pow(2.0)).sqrt();
    for (part, key, breadth) in
        [("wall", "insulation_thickness", height), ("roof", "roof_insulation_thickness", slant / 2.0)]
    {
        let (thickness, code) = (sheet.inputs.get(key), format!("{}-{part}", sheet.chapter.borrow().tag));
        let area = thickness.above(0.0).then(sheet.graph.pi() * diameter * breadth, 0.0);
        sheet.take_off(
            Sort::Insulation,
            (code, sheet.say(&format!("insulation_of_{part}"), &[("thickness", thickness)])),
            None,
            area,
        );
    }
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let inputs = &sheet.inputs;
    let [diameter, height, level, air, wind, liquid] =
        sheet.given(["diameter", "height", "liquid_height", "air_temperature", "wind_speed", "liquid_temperature"]);
    for values in inputs.rows("periods").iter().chain([&**inputs]) {
        if let Some(level) = values.find("liquid_height") {
            sheet.require(level.at_most(height), values.place("liquid_height"), "overfull", height)?;
        }
    }
    let vapor = inputs.get("vapor_temperature");
    sheet.reserve_if(vapor.below(air.min(liquid)).or(vapor.above(air.max(liquid))), "vapor_out_of_range");
    sheet.cite("mendoza");
    sheet.section("basis_section");
    let tank = Tank::of(sheet)?;
    let factor = |key, symbol| inputs.find(key).unwrap_or_else(|| sheet.step(key, symbol, Number, wind_factor(wind)));
    let weather = Weather {
        level,
        air,
        wall_wind: factor("wall_wind_factor", "F_p"),
        roof_wind: factor("roof_wind_factor", "F_t"),
    };

    let (mut losses, mut changes) = (Vec::new(), Vec::new());
    for part in Part::ALL {
        let names = part.names();
        sheet.section(names.section);
        let surface = tank.surface(sheet, part, weather, &sheet.working());
        let passes = sheet.table("", "passes", PASSES);
        passes.skip_worked_row();
        passes.print_only([0, 1, 2, PASSES - 1].into_iter());
        let (walls, [_, before]) = surface.iterate(sheet, passes, 0);
        let pass = surface.pass(sheet, &sheet.working(), walls);
        let u = sheet.result(names.u.0, names.u.1, Film, pass.u);
        losses.push(sheet.result(names.q.0, names.q.1, HeatFlow, surface.loss(u)));
        changes.push((u / before - 1.0).abs());
        surface.warn_of_ranges(sheet, &pass);
    }
    sheet.section("total_section");
    let total = sheet.result("q_total", "q", HeatFlow, sheet.total(losses.clone()));
    sheet.reserve_if(liquid.below(air), "cold_tank");
    let wet = sheet.graph.pi() * diameter * (level + diameter / 4.0);
    let bare = still_air(sheet.graph.number(0.296), liquid - air) * wind_factor(wind)
        + radiation(sheet.inputs.get("emissivity"), liquid, air);
    let bare = sheet.step("bare_film", "h_0", Film, bare);
    let bare = (bare * wet + 2.0 * diameter * inputs.get("ground_conductivity")) * (liquid - air);
    let bare = sheet.result("bare_tank_loss", "q_0", HeatFlow, bare);
    sketch::draw(sheet, &losses);
    sheet.conclude(
        if total.number() < 0.0 { "gain_conclusion" } else { "conclusion" },
        &[
            ("total", total),
            ("temperature", liquid),
            ("dry", losses[0]),
            ("wet", losses[1]),
            ("roof", losses[2]),
            ("bottom", losses[3]),
            ("bare", bare),
        ],
    );

    changes.extend(season(sheet, &tank, weather)?);
    let change = changes.into_iter().fold(sheet.graph.number(0.0), Expr::max);
    sheet.check("convergence", sheet.graph.define("e", Number, change.round(8)), AtMost, TOLERANCE);
    take_off(sheet);
    sheet.list_equipment(&[
        ("diameter", diameter),
        ("height", height),
        ("liquid_temperature", liquid),
        ("q_total", total),
    ]);
    sheet.highlight(&["q_total", "bare_tank_loss", "heating_energy"]);
    Ok(())
}

/// The energy of each period, which is iterated on its own. Returns the largest last change of a coefficient.
fn season<'g>(sheet: &Sheet<'g>, tank: &Tank<'g>, design: Weather<'g>) -> Outcome<Option<Expr<'g>>> {
    let periods = sheet.inputs.rows("periods");
    if let Some(period) = periods.get(MOST_PERIODS) {
        return sheet.stop(period.place(""), "too_many_periods", &MOST_PERIODS.to_string());
    } else if periods.is_empty() {
        return Ok(None);
    }
    sheet.section("season_section");
    let table = sheet.table("periods", "period_losses", periods.len());
    let surfaces = sheet.working_table("period_surfaces", periods.len() * Part::ALL.len());
    let passes = sheet.working_table("passes", periods.len() * Part::ALL.len() * PASSES);
    [surfaces, passes].into_iter().for_each(TableRef::skip_worked_row);
    let mut bars = Vec::new();
    for (position, period) in periods.iter().enumerate() {
        let row = table.row(position);
        let name = row.fixed(
            "period",
            "",
            Text,
            period.find("name").map_or((position + 1).to_string(), |_| period.text("name").into()).as_str(),
        );
        // A wind factor that was given belongs to the design wind.
        let factor = |given| {
            period
                .find("wind_speed")
                .map_or(given, |speed| speed.equals(sheet.inputs.get("wind_speed")).then(given, wind_factor(speed)))
        };
        let weather = Weather {
            level: period.find("liquid_height").unwrap_or(design.level),
            air: period.find("air_temperature").unwrap_or(design.air),
            wall_wind: row.step("wall_wind_factor", "F_p", Number, factor(design.wall_wind)),
            roof_wind: row.step("roof_wind_factor", "F_t", Number, factor(design.roof_wind)),
        };
        let losses = Part::ALL.map(|part| {
            let at = position * Part::ALL.len() + part as usize;
            let surface = tank.surface(sheet, part, weather, &surfaces.row(at));
            let (_, [before, last]) = surface.iterate(sheet, passes, at * PASSES);
            surfaces.row(at).result("change", "e", Number, (last / before - 1.0).abs());
            let (key, symbol) = part.names().q;
            row.result(key, symbol, HeatFlow, surface.loss(last))
        });
        let total = row.result("q_total", "q", HeatFlow, sheet.total(losses.into()));
        bars.push((name.cell(), row.result("energy", "E", Energy, total * period.get("duration")).cell()));
    }
    let energy = table.column("energy");
    sheet.result("season_energy", "E_n", Energy, energy.sum());
    let heating = sheet.result("heating_energy", "E_c", Energy, (energy.above(0.0) * energy).sum());
    sheet.add(Block::Bars(Bars { title: sheet.text("period_losses"), label: sheet.text("energy"), bars, line: None }));
    sheet.conclude("season_conclusion", &[("energy", heating)]);
    Ok(Some(surfaces.column("change").largest()))
}
