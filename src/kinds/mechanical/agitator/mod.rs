//! A pitched-blade turbine for blending, by Dickey's procedure. Its equations want inches, rpm, cP and gallons.

mod habits;

use crate::{
    engine::{Calculation, Outcome, Sheet, Steps, TableRef},
    formula::{Expr, Relation::AtMost},
    input::{Field, Form},
    kinds::{electrical::motors::MOTOR_SERIES, terms::TERMS, usual},
    language::Texts,
    units::{Quantity::*, WATER_DENSITY},
};

static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[&TERMS]);

const FIELDS: &[Field] = &[
    Field::new("volume", "V", Volume),
    Field::new("density", "ρ", Density).like(usual::fluid_density),
    Field::new("viscosity", "μ", Viscosity),
    Field::new("agitation_level", "L_a", Number).between(1.0, 10.0),
    Field::new("speed", "N", Rotation).optional(),
    MOTOR_SERIES,
];

pub static AGITATOR: Calculation = Calculation {
    form: Form {
        key: "agitator",
        texts: &TEXTS,
        words: &[include_str!("words.toml")],
        fields: &[("batch_group", FIELDS)],
        tables: &[],
    },
    habits: Some(habits::arrange),
    run,
};

/// The standard gearbox speeds, fastest first so that a tie goes to the fastest.
const SPEEDS: [f64; 14] = [230.0, 190.0, 155.0, 125.0, 100.0, 84.0, 68.0, 56.0, 45.0, 37.0, 30.0, 25.0, 20.0, 16.5];
/// Impeller over tank diameter, where the pumping number's correlation holds.
const RATIOS: (f64, f64) = (0.2, 0.7);
/// Each pass leaves at most a sixth of the error.
const PASSES: usize = 8;
/// The pumping number's branches meet within 0.3 %, so on a join the diameter can swing by a third of that.
const TOLERANCE: f64 = 0.0015;

/// The liquid, as a batch as tall as it is wide.
#[derive(Clone, Copy)]
struct Batch<'g> {
    gravity: Expr<'g>,
    viscosity: Expr<'g>,
    diameter: Expr<'g>,
    /// The least bulk velocity that counts as the level asked, in levels.
    level: Expr<'g>,
}

struct Design<'g> {
    motor: Expr<'g>,
    impeller: Expr<'g>,
    ratio: Expr<'g>,
    has_motor: Expr<'g>,
}

impl<'g> Batch<'g> {
    /// The Reynolds and pumping numbers of an impeller.
    fn pumping(&self, steps: &impl Steps<'g>, speed: Expr<'g>, impeller: Expr<'g>) -> (Expr<'g>, Expr<'g>) {
        let re =
            10.7 * impeller.in_unit("in").pow(2.0) * speed.in_unit("rpm") * self.gravity / self.viscosity.in_unit("cP");
        let re = steps.result("reynolds", "Re", Number, re);
        let shape = steps.step("shape", "s", Number, (impeller / (0.394 * self.diameter)).sqrt());
        let adjusted = steps.step("adjusted_reynolds", "Re_s", Number, re * shape);
        let x = adjusted.ln();
        let upper = (1.683 * x - 5.71 - 0.179 * x.pow(2.0) + 0.0064 * x.pow(3.0)).exp();
        let lower = (0.0467 * x.pow(2.0) - 0.231 * x - 0.947).exp();
        let general = adjusted
            .below(300.0)
            .then(adjusted.below(25.0).then(0.3, lower), adjusted.below(20_000.0).then(upper, 0.683));
        let general = steps.step("general_pumping", "N_Qs", Number, general);
        (re, steps.result("pumping_number", "N_Q", Number, general / shape))
    }

    /// Fills `PASSES` rows from `first`, and returns the least impeller with its change in the last pass.
    fn iterate(&self, passes: TableRef<'_, 'g>, first: usize, speed: Expr<'g>) -> (Expr<'g>, Expr<'g>) {
        let (tank, rpm) = (self.diameter.in_unit("in"), speed.in_unit("rpm"));
        let mut next = (131.8 * self.level * tank.pow(1.5) / rpm).pow(0.4).with_unit("in");
        let mut last = next;
        for number in 0..PASSES {
            let row = passes.row(first + number);
            row.fixed("pass", "", Count, number as f64 + 1.0);
            last = row.result("trial_diameter", "D", Diameter, next);
            let (_, pumping) = self.pumping(&row, speed, last);
            next = (56.55 * self.level * tank.pow(2.0) / (rpm * pumping)).cube_root().with_unit("in");
        }
        (next, (next / last - 1.0).abs())
    }

    /// The motor for the least impeller, and the impeller that loads that motor.
    fn design(&self, sheet: &Sheet<'g>, steps: &impl Steps<'g>, speed: Expr<'g>, least: Expr<'g>) -> Design<'g> {
        let least = steps.result("min_impeller_diameter", "D_min", Diameter, least);
        let (re, _) = self.pumping(steps, speed, least);
        let x = re.ln();
        let upper = (3.154 - 0.848 * x + 0.0565 * x.pow(2.0)).exp();
        let lower = (3.649 - 0.942 * x - 0.106 * x.pow(2.0) + 0.0448 * x.pow(3.0)).exp();
        let viscous = re.below(8.0).then(re.below(1.0).then(38.4 / re, lower), re.below(900.0).then(upper, 1.0));
        let viscous = steps.step("viscosity_factor", "f_μ", Number, viscous);
        let power = 1.37 * viscous * self.gravity * speed.in_unit("rpm").pow(3.0) * least.in_unit("in").pow(5.0)
            / (sheet.graph.number(0.85) * 1.524e13);
        let power = steps.result("required_power", "P", Power, power.with_unit("hp"));
        let largest = sheet.largest_motor();
        let (rating, quantity) = sheet.next_motor(power.min(largest));
        let motor = steps.result("motor_power", "P_m", quantity, rating.shown_as(sheet.text("next_size"), &[power]));
        let impeller = steps.result("impeller_diameter", "D", Diameter, least * (motor / power).pow(0.2));
        let ratio = steps.result("diameter_ratio", "D/T", Number, impeller / self.diameter);
        Design { motor, impeller, ratio, has_motor: power.at_most(largest) }
    }
}

fn run(sheet: &Sheet) -> Outcome<()> {
    let [volume, density, viscosity, level] = sheet.given(["volume", "density", "viscosity", "agitation_level"]);
    sheet.cite("mendoza");
    sheet.section("batch_group");
    let batch = Batch {
        gravity: sheet.step(
            "specific_gravity",
            "SG",
            SpecificGravity,
            density / sheet.graph.constant("ρ_w", Density, WATER_DENSITY),
        ),
        viscosity,
        diameter: sheet.result(
            "equivalent_diameter",
            "T",
            Diameter,
            (6.65 * volume.in_unit("gal").cube_root()).with_unit("in"),
        ),
        level: sheet.step("least_level", "L_min", Number, (level - 0.5).max(0.75)),
    };
    let speed = sheet.inputs.find("speed").unwrap_or_else(|| choose_speed(sheet, batch));
    sheet.section("design_section");
    let speed = sheet.result("speed", "N", Rotation, speed);
    let passes = sheet.table("", "passes", PASSES);
    passes.skip_worked_row();
    passes.print_only([0, 1, 2, PASSES - 1].into_iter());
    let (least, change) = batch.iterate(passes, 0, speed);
    let Design { motor, impeller, ratio, has_motor } = batch.design(sheet, sheet, speed, least);
    sheet.require(has_motor, sheet.inputs.place("volume"), "no_motor", "")?;

    sheet.section("level_section");
    let (_, pumping) = batch.pumping(&sheet.working(), speed, impeller);
    let achieved = speed.in_unit("rpm") * impeller.in_unit("in").pow(3.0) * pumping
        / (56.55 * batch.diameter.in_unit("in").pow(2.0));
    let achieved = sheet.result("achieved_level", "L_r", Count, (achieved + 0.5).floor());
    sheet.check_between("diameter_ratio", ratio, RATIOS.0, RATIOS.1);
    sheet.check("convergence", sheet.graph.define("e", Number, change.round(8)), AtMost, TOLERANCE);
    sheet.warn_if(ratio.outside(RATIOS), "beyond_ratio");
    sheet.conclude(
        "conclusion",
        &[("impeller", impeller), ("speed", speed), ("motor", motor), ("level", achieved), ("ratio", ratio)],
    );
    sheet.list_equipment(&[("impeller_diameter", impeller), ("speed", speed), ("motor_power", motor)]);
    sheet.highlight(&["speed", "motor_power", "impeller_diameter", "achieved_level"]);
    Ok(())
}

/// The standard speed with the smallest motor among those whose impeller is in proportion.
fn choose_speed<'g>(sheet: &Sheet<'g>, batch: Batch<'g>) -> Expr<'g> {
    sheet.section("speeds");
    let table = sheet.table("speeds", "speeds", SPEEDS.len());
    table.skip_worked_row();
    let passes = sheet.working_table("passes", SPEEDS.len() * PASSES);
    for (position, rpm) in SPEEDS.into_iter().enumerate() {
        let row = table.row(position);
        let speed = row.result("speed", "N", Rotation, sheet.graph.measure(rpm, "rpm"));
        let design = batch.design(sheet, &row, speed, batch.iterate(passes, position * PASSES, speed).0);
        row.result(
            "suitable",
            "",
            Flag,
            design.ratio.at_least(RATIOS.0).and(design.ratio.at_most(RATIOS.1)).and(design.has_motor),
        );
    }
    table.column("speed").item(sheet.least_allowed(table, "motor_power", "suitable"))
}
