//! An orifice plate by ISO 5167-2: of its bore, its differential and its flow, the one that is not given.

use super::fluid::{self, HEAT_CAPACITY_RATIO, LIGHTEST_LIQUID};
use crate::{
    engine::{Calculation, Outcome, Sheet, Steps, Working},
    formula::{Expr, Relation::AtLeast},
    input::{Field, Form},
    kinds::piping::elements::{self, BORE, PIPE_SCHEDULE, PROPERTIES, SIZE, habits::arrange_bore},
    language::Texts,
    physics::orifice::{Taps, discharge_coefficient, expansibility},
    units::Quantity::*,
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&fluid::TEXTS]);

const PLATE: &[Field] = &[
    Field::new("flow", "Q", Flow).expected(),
    Field::new("mass_flow", "W", MassFlow).instead_of("flow"),
    Field::new("differential", "Δp", PressureDifference).expected(),
    Field::new("bore", "d", Diameter).optional(),
    Field::choice("taps", &["flange", "corner", "radius"]).default("flange"),
];
const GAS: &[Field] = &[Field::new("inlet_pressure", "p_1", PressureLevel).optional(), HEAT_CAPACITY_RATIO];

pub static ORIFICE: Calculation = Calculation {
    form: Form {
        key: "orifice",
        texts: &TEXTS,
        words: &[elements::WORDS, fluid::WORDS, include_str!("words.toml")],
        fields: &[
            ("plate_group", PLATE),
            ("pipe_group", &[BORE.expected(), SIZE, PIPE_SCHEDULE]),
            ("fluid_group", PROPERTIES),
            ("gas_group", GAS),
        ],
        tables: &[],
    },
    habits: Some(arrange_bore),
    run,
};

const PASSES: usize = 16;

/// What is to be found.
#[derive(Clone, Copy, PartialEq)]
enum Unknown {
    Bore,
    Differential,
    Flow,
}

/// A plate at work. While it is being solved, one of them is a trial.
#[derive(Clone, Copy)]
struct State<'g> {
    bore: Expr<'g>,
    differential: Expr<'g>,
    mass: Expr<'g>,
}

struct Meter<'g> {
    unknown: Unknown,
    pipe: Expr<'g>,
    density: Expr<'g>,
    viscosity: Expr<'g>,
    taps: Taps<'g>,
    /// The inlet pressure and the heat capacity ratio.
    gas: Option<[Expr<'g>; 2]>,
}

impl<'g> Meter<'g> {
    /// The state with a better value of the unknown, and the β, Re and C that gave it.
    fn improve(&self, steps: &impl Steps<'g>, state: State<'g>) -> (State<'g>, [Expr<'g>; 3]) {
        let (State { bore, differential, mass }, graph) = (state, self.pipe.graph());
        let beta = steps.result("beta", "β", Number, bore / self.pipe);
        let re = steps.result("reynolds", "Re", Number, 4.0 * mass / (graph.pi() * self.pipe * self.viscosity));
        let c = discharge_coefficient(steps, [beta, re, self.pipe], self.taps);
        let c = steps.result("discharge_coefficient", "C", Number, c);
        let of_gas = |[inlet, k]: [Expr<'g>; 2]| expansibility(beta, (1.0 - differential / inlet).max(1e-3), k);
        let e = steps.result("expansibility", "ε", Number, self.gas.map_or(graph.number(1.0), of_gas));
        let (opening, approach) = (c * e * graph.pi() * bore.pow(2.0) / 4.0, 1.0 - beta.pow(4.0));
        let state = match self.unknown {
            Unknown::Flow => {
                let mass = opening * (2.0 * self.density * differential / approach).sqrt();
                State { mass: steps.result("mass_flow", "W", MassFlow, mass), ..state }
            }
            Unknown::Differential => {
                let differential = (mass / opening).pow(2.0) * approach / (2.0 * self.density);
                State { differential: steps.result("differential", "Δp", PressureDifference, differential), ..state }
            }
            Unknown::Bore => {
                let full = c * e * graph.pi() * self.pipe.pow(2.0) * (2.0 * self.density * differential).sqrt();
                let x = steps.step("opening", "X", Number, 4.0 * mass / full);
                let bore = self.pipe * (x.pow(2.0) / (1.0 + x.pow(2.0))).pow(0.25);
                State { bore: steps.result("bore", "d", Diameter, bore), ..state }
            }
        };
        (state, [beta, re, c])
    }
}

fn run(sheet: &Sheet) -> Outcome<()> {
    sheet.cite("iso_5167");
    sheet.section("size_section");
    let (meter, first) = read(sheet)?;
    let passes = sheet.working_table("passes", PASSES);
    let trial = (0..PASSES).fold(first, |state, pass| meter.improve(&Working(&passes.row(pass)), state).0);
    let (State { bore, differential, mass }, [beta, re, c]) = meter.improve(sheet, trial);
    let change = bore / trial.bore * differential / trial.differential * mass / trial.mass;
    sheet.check_converged((change - 1.0).abs());
    for (key, value) in [("bore", bore), ("differential", differential), ("mass_flow", mass)] {
        sheet.find_result(key).unwrap_or_else(|| sheet.result(key, value.symbol(), value.quantity(), value));
    }
    let flow = sheet.result(
        "flow",
        "Q",
        Flow,
        sheet.inputs.find("flow").filter(|_| meter.unknown != Unknown::Flow).unwrap_or(mass / meter.density),
    );
    let s = sheet.step("loss_term", "s", Number, (1.0 - beta.pow(4.0) * (1.0 - c.pow(2.0))).sqrt());
    let loss = differential * (s - c * beta.pow(2.0)) / (s + c * beta.pow(2.0));
    let loss = sheet.result("permanent_loss", "Δp_p", PressureDifference, loss);
    check(sheet, &meter, [bore, differential, beta, re])?;
    sheet.conclude(
        "conclusion",
        &[("bore", bore), ("pipe", meter.pipe), ("flow", flow), ("differential", differential), ("loss", loss)],
    );
    sheet.list_equipment(&[("bore", bore), ("flow", flow), ("differential", differential)]);
    sheet.highlight(&["bore", "flow", "differential"]);
    let properties = vec![("density", meter.density), ("viscosity", meter.viscosity)];
    sheet.datasheet(vec![
        ("fluid_group", [properties, sheet.known(&["temperature", "inlet_pressure", "heat_capacity_ratio"])].concat()),
        ("pipe_group", [sheet.known(&["nominal_size", "schedule"]), vec![("inside_diameter", meter.pipe)]].concat()),
        ("service_group", sheet.known(&["flow", "mass_flow", "differential", "permanent_loss", "reynolds"])),
        ("plate_group", sheet.known(&["taps", "bore", "beta", "discharge_coefficient", "expansibility"])),
    ]);
    Ok(())
}

/// The meter, and its state with a first guess of the unknown.
fn read<'g>(sheet: &Sheet<'g>) -> Outcome<(Meter<'g>, State<'g>)> {
    let (inputs, graph) = (&sheet.inputs, sheet.graph);
    let pipe = sheet.bore_of(inputs)?.map_or_else(|| sheet.need("inside_diameter"), Ok)?;
    let pipe = inputs.find("inside_diameter").unwrap_or_else(|| sheet.result("inside_diameter", "D", Diameter, pipe));
    let (density, viscosity) = sheet.properties()?;
    let gas = inputs.find("heat_capacity_ratio").map(|k| Ok([sheet.need("inlet_pressure")?, k])).transpose()?;
    let is_light = density.below(graph.measure(LIGHTEST_LIQUID, "kg/m3"));
    sheet.reserve_if(
        if gas.is_some() { is_light.is_false() } else { is_light },
        if gas.is_some() { "liquid_as_gas" } else { "gas_as_liquid" },
    );
    let taps = match inputs.text("taps") {
        "corner" => [0.0, 0.0].map(|it| graph.number(it)),
        "radius" => [1.0, 0.47].map(|it| graph.number(it)),
        _ => [sheet.step("tap_distance", "L", Number, graph.measure(25.4, "mm") / pipe); 2],
    };
    let mass = inputs.find("mass_flow").or_else(|| Some(inputs.find("flow")? * density));
    let weighed = |mass| inputs.find("mass_flow").unwrap_or_else(|| sheet.result("mass_flow", "W", MassFlow, mass));
    let (unknown, first) = match (inputs.find("bore"), inputs.find("differential"), mass) {
        (None, Some(differential), Some(mass)) => {
            (Unknown::Bore, State { bore: pipe / 2.0, differential, mass: weighed(mass) })
        }
        (Some(bore), None, Some(mass)) => {
            (Unknown::Differential, State { bore, differential: graph.measure(1.0, "Pa"), mass: weighed(mass) })
        }
        (Some(bore), Some(differential), _) => {
            let mass = 0.5 * bore.pow(2.0) * (2.0 * density * differential).sqrt();
            (Unknown::Flow, State { bore, differential, mass })
        }
        _ => return sheet.stop(inputs.place("bore"), "two_of_three", ""),
    };
    sheet.require(first.bore.below(pipe), inputs.place("bore"), "wider_than_pipe", pipe)?;
    Ok((Meter { unknown, pipe, density, viscosity, taps, gas }, first))
}

/// The limits within which the standard's coefficient holds.
fn check<'g>(sheet: &Sheet<'g>, meter: &Meter<'g>, [bore, differential, beta, re]: [Expr<'g>; 4]) -> Outcome<()> {
    let (inputs, millimetres) = (&sheet.inputs, |number| sheet.graph.measure(number, "mm"));
    sheet.check("bore", bore, AtLeast, millimetres(12.5));
    sheet.check_between("diameter", meter.pipe, millimetres(50.0), millimetres(1000.0));
    sheet.check_between("beta", beta, 0.1, 0.75);
    let per_beta =
        if inputs.text("taps") == "flange" { 170.0 * meter.pipe.in_unit("mm") } else { sheet.graph.number(16_000.0) };
    sheet.check("reynolds", re, AtLeast, (per_beta * beta.pow(2.0)).max(5000.0));
    if let Some(inlet) = inputs.find("inlet_pressure") {
        sheet.require(differential.below(inlet), inputs.place("inlet_pressure"), "no_pressure_left", "")?;
    }
    if let Some([inlet, _]) = meter.gas {
        let ratio = sheet.step("pressure_ratio", "r", Number, 1.0 - differential / inlet);
        sheet.check("pressure_ratio", ratio, AtLeast, 0.75);
    }
    // A sheet with all three is a finished one, whose flow is compared.
    let typed = inputs.find("mass_flow").or_else(|| Some(inputs.find("flow")? * meter.density));
    if let Some((typed, ours)) = typed.zip(sheet.find_result("mass_flow")).filter(|_| meter.unknown == Unknown::Flow) {
        sheet.reserve_if((typed / ours - 1.0).abs().above(0.01), "other_flow");
    }
    Ok(())
}
