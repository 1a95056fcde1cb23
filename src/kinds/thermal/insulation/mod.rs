//! The economic thickness of insulation on a flat surface or a pipe.

use super::weather::{self, AIR_TEMPERATURE, EMISSIVITY, WALL_CONDUCTIVITY, WALL_THICKNESS, WIND};
use crate::{
    document::{Scale, Trace},
    engine::{Calculation, Outcome, Sheet, Steps, TableRef, series},
    formula::{Expr, Relation::AtMost},
    input::{Field, Form, TableForm},
    kinds::{costs::interest::recovery_factor, usual},
    language::Texts,
    physics::open_air::{radiance, radiation, still_air, watch_pipe_range, wind_factor},
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&weather::TEXTS]);

/// Newton's method starts at the process temperature, and needs up to ten passes from the hottest allowed.
const PASSES: usize = 12;

const SURFACE: &[Field] = &[
    Field::choice("surface", &["vertical", "facing_up", "facing_down", "pipe"]),
    Field::new("outside_diameter", "D_o", Diameter).like(usual::pipe_diameter).optional(),
    Field::new("process_temperature", "T_p", Temperature).between(20.0, 1300.0),
    Field::new("inside_film", "h_i", Film),
    WALL_THICKNESS,
    WALL_CONDUCTIVITY,
    Field::new("insulation_conductivity", "k_e", Conductivity),
    EMISSIVITY,
    Field::new("max_surface_temperature", "T_max", Temperature).default("60 °C"),
];
const ECONOMICS: &[Field] = &[
    Field::new("insulation_price", "c_a", PricePerVolume),
    Field::new("installation_factor", "F_i", Fraction).between(0.0, 10.0).default("0"),
    Field::new("interest_rate", "i", Fraction).like(usual::whole_rate).between(0.0, 10.0),
    Field::new("payments_per_year", "m", Count).between(1.0, 365.0).default("1"),
    Field::new("years", "n", Years).between(0.1, 100.0),
    Field::new("maintenance_rate", "M", Fraction).like(usual::rate).between(0.0, 1.0).default("0"),
    Field::new("energy_price", "c_q", HeatPrice),
    Field::new("energy_escalation", "r", Fraction).like(usual::rate).between(-0.5, 10.0).default("0"),
    Field::new("generation_efficiency", "η", Fraction).like(usual::large_share).between(0.01, 10.0).default("100 %"),
    Field::new("operating_hours", "θ", Hours).between(1.0, 8784.0 * 3600.0),
];

pub static INSULATION: Calculation = Calculation {
    form: Form {
        key: "insulation",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[
            ("surface_group", SURFACE),
            ("weather_group", &[AIR_TEMPERATURE, WIND.default("0")]),
            ("economics_group", ECONOMICS),
        ],
        tables: &[TableForm {
            key: "options",
            required: true,
            columns: &[&[Field::new("thickness", "e", Thickness).at_least(0.0)]],
        }],
    },
    habits: None,
    run,
};

/// One thickness, per unit of bare surface.
struct Covering<'g> {
    resistance: Expr<'g>,
    /// The jacket's area over the bare area; none when flat.
    spread: Option<Expr<'g>>,
    /// The constant of convection, wind included.
    constant: Expr<'g>,
    volume: Expr<'g>,
}

impl<'g> Covering<'g> {
    fn of(
        sheet: &Sheet<'g>,
        steps: &impl Steps<'g>,
        e: Expr<'g>,
        [bare, wind]: [Expr<'g>; 2],
        pipe: Option<Expr<'g>>,
    ) -> Self {
        let k = sheet.inputs.get("insulation_conductivity");
        let spread = pipe.map(|d| steps.step("spread", "s", Number, 1.0 + 2.0 * e / d));
        let (layer, constant, volume) = match pipe.zip(spread) {
            Some((d, spread)) => {
                (d * spread.ln() / (2.0 * k), 0.27 * wind / (spread * d).in_unit("ft").pow(0.25), e * (1.0 + e / d))
            }
            None => {
                let constant = match sheet.inputs.text("surface") {
                    "facing_up" => 0.38,
                    "facing_down" => 0.2,
                    _ => 0.3,
                };
                (e / k, constant * wind, e)
            }
        };
        let resistance = steps.step("resistance", "R", AreaResistance, bare + layer);
        Self { resistance, spread, constant: steps.step("constant", "c", Number, constant), volume }
    }

    fn on_bare(&self, outside: Expr<'g>) -> Expr<'g> {
        self.spread.map_or(outside, |spread| spread * outside)
    }

    /// Fills `PASSES` rows from `first` by Newton's method, and returns the last two surface temperatures.
    fn solve(&self, sheet: &Sheet<'g>, passes: TableRef<'_, 'g>, first: usize) -> [Expr<'g>; 2] {
        let [process, emissivity] = sheet.given(["process_temperature", "emissivity"]);
        (first..first + PASSES).fold([process; 2], |[_, guess], number| {
            let pass = passes.row(number);
            let [convection, conducted, released] = self.balance(sheet, &pass, guess);
            let slope =
                1.0 / self.resistance + self.on_bare(1.25 * convection + 4.0 * radiance(emissivity) * guess.pow(3.0));
            [guess, pass.result("surface_temperature", "T_s", Temperature, guess + (conducted - released) / slope)]
        })
    }

    /// Convection, and the fluxes that reach and leave the surface at a temperature.
    fn balance(&self, sheet: &Sheet<'g>, steps: &impl Steps<'g>, surface: Expr<'g>) -> [Expr<'g>; 3] {
        let [process, air] = sheet.given(["process_temperature", "air_temperature"]);
        let convection = steps.step("convection", "h_c", Film, still_air(self.constant, surface - air));
        let radiation = steps.step("radiation", "h_r", Film, radiation(sheet.inputs.get("emissivity"), surface, air));
        let conducted = steps.step("conducted", "q_k", HeatFlux, (process - surface) / self.resistance);
        [
            convection,
            conducted,
            steps.step("released", "q_e", HeatFlux, self.on_bare(convection + radiation) * (surface - air)),
        ]
    }
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let (inputs, options) = (&sheet.inputs, sheet.inputs.rows("options"));
    let [process, air, hottest, payments, years] = sheet.given([
        "process_temperature",
        "air_temperature",
        "max_surface_temperature",
        "payments_per_year",
        "years",
    ]);
    let pipe = if inputs.text("surface") == "pipe" { Some(sheet.need("outside_diameter")?) } else { None };
    sheet.cite("mendoza");
    sheet.section("basis_section");
    let bare = 1.0 / inputs.get("inside_film") + inputs.get("wall_thickness") / inputs.get("wall_conductivity");
    let shared = [
        sheet.step("bare_resistance", "R_0", AreaResistance, bare),
        sheet.step("wind_factor", "F_v", Number, wind_factor(inputs.get("wind_speed"))),
    ];
    let rate = sheet.step("period_rate", "j", Fraction, inputs.get("interest_rate") / payments);
    let charge = sheet.step(
        "yearly_charge",
        "B",
        Number,
        payments * recovery_factor(rate, payments * years) + inputs.get("maintenance_rate"),
    );
    let price = inputs.get("energy_price") * (1.0 + inputs.get("energy_escalation")).pow(years)
        / inputs.get("generation_efficiency");
    let price = sheet.step("heat_price", "c_N", HeatPrice, price);

    sheet.section("options");
    let table = sheet.table("options", "option_costs", options.len());
    let [passes, calm] = ["passes", "still_air_passes"].map(|key| sheet.working_table(key, options.len() * PASSES));
    calm.skip_worked_row();
    for (position, option) in options.iter().enumerate() {
        let row = table.row(position);
        let covering = Covering::of(sheet, &row, row.show("thickness", option.get("thickness")), shared, pipe);
        let in_wind = covering.solve(sheet, passes, position * PASSES);
        let surface = row.result("surface_temperature", "T_s", Temperature, in_wind[1]);
        let sheltered =
            Covering { constant: covering.constant / shared[1], ..covering }.solve(sheet, calm, position * PASSES);
        let touched = row.result("still_air_temperature", "T_q", Temperature, sheltered[1]);
        row.bookkeeping(
            "change",
            "δ",
            TemperatureDifference,
            (surface - in_wind[0]).abs().max((touched - sheltered[0]).abs()).round(8),
        );
        let flux = row.result("heat_flux", "q", HeatFlux, (process - surface) / covering.resistance);
        let fixed =
            inputs.get("insulation_price") * covering.volume * (1.0 + inputs.get("installation_factor")) * charge;
        let fixed = row.result("fixed_cost", "C_F", PricePerArea, fixed);
        let energy = row.result("energy_cost", "C_E", PricePerArea, flux.abs() * inputs.get("operating_hours") * price);
        row.result("total_cost", "C_T", PricePerArea, fixed + energy);
        row.result("safe_to_touch", "", Flag, touched.at_most(hottest));
    }
    let curve = |key| {
        let mut points = table.pairs("thickness", key);
        points.sort_by(|a, b| a.0.number().total_cmp(&b.0.number()));
        series(sheet.text(key), Trace::MarkedLine, points)
    };
    sheet.plot(
        "cost_plot",
        ("thickness", Scale::Fitted),
        ("yearly_cost", Scale::FromZero),
        ["total_cost", "fixed_cost", "energy_cost"].map(curve),
    );

    sheet.section("best_section");
    let best = sheet.least_allowed(table, "total_cost", "safe_to_touch");
    let thicknesses = sheet.input_table("options").column("thickness");
    let thickness = sheet.result("best_thickness", "e", Thickness, thicknesses.item(best));
    let shown = sheet.table("", "best_passes", PASSES);
    shown.skip_worked_row();
    shown.print_only([0, 1, 2, 3, PASSES - 1].into_iter());
    for number in 0..PASSES {
        let pass = shown.row(number).fixed("pass", "", Count, number as f64 + 1.0);
        shown.row(number).result(
            "surface_temperature",
            "T_s",
            Temperature,
            passes.column("surface_temperature").item((best - 1.0) * PASSES as f64 + pass),
        );
    }
    let covering = Covering::of(sheet, sheet, thickness, shared, pipe);
    let surface =
        sheet.result("best_surface_temperature", "T_s", Temperature, table.column("surface_temperature").item(best));
    let [_, flux, _] = covering.balance(sheet, sheet, surface);
    let cost = sheet.result("best_total_cost", "C_T", PricePerArea, table.column("total_cost").item(best));
    let touched = table.column("still_air_temperature").item(best);
    sheet.check(
        "surface_temperature",
        sheet.result("best_still_air_temperature", "T_q", Temperature, touched),
        AtMost,
        hottest,
    );
    sheet.check(
        "convergence",
        sheet.graph.define("δ", TemperatureDifference, table.column("change").largest()),
        AtMost,
        sheet.graph.measure(0.001, "K"),
    );
    sheet.warn_if(thickness.equals(thicknesses.largest()), "thickest_is_best");
    sheet.reserve_if(process.below(air), "cold_surface");
    if let Some((d, spread)) = pipe.zip(covering.spread) {
        watch_pipe_range(sheet, spread * d, surface - air);
    }
    sheet.conclude("conclusion", &[("thickness", thickness), ("cost", cost), ("flux", flux), ("surface", surface)]);
    sheet.highlight(&["best_thickness", "best_surface_temperature", "best_total_cost"]);
    Ok(())
}
