//! Lines and pumps.

use tempfile::tempdir;

use crate::common::*;

#[test]
fn colebrook_and_isothermal_flow_satisfy_their_equations() {
    let gas = "calculation|line\nmass_flow|0.5|kg/s\ndensity|5.84|kg/m3\nviscosity|0.018|cP\ninside_diameter|50|mm\nlength|60|m
        friction|colebrook\ntemperature|25|°C\nmolar_mass|28.96|g/mol\nheat_capacity_ratio|1.4\ninlet_pressure|5|bara";
    let results = calculate(&[gas]);
    let [f, re, p2] = ["friction_factor", "reynolds", "outlet_pressure"]
        .map(|key| results["S1"]["values"][key]["value"].as_f64().unwrap());
    assert!((1.0 / f.sqrt() + 2.0 * (0.04572 / 50.0 / 3.7 + 2.51 / (re * f.sqrt())).log10()).abs() < 1e-10);
    let (p1, flux) = (5e5, 0.5 / (std::f64::consts::PI * 0.025 * 0.025));
    let needed = flux * flux * p1 / 5.84 * (f * 60.0 / 0.05 + 2.0 * (p1 / p2).ln());
    assert!(p2 < 0.9 * p1 && ((p1 * p1 - p2 * p2) / needed - 1.0).abs() < 1e-9);
}

#[test]
fn typing_over_an_input_changes_the_size_on_another_sheet() {
    let first = format!("{BUTADIENE}nominal_size|6|in");
    let sized = BUTADIENE.replace("220|gpm", "S1.flow") + "max_velocity|6|ft/s";
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[&first, &sized]);
    let (before, after) = (build(&folder, "in.xlsx", &[]), calculate(&[&first.replace("220", "700"), &sized]));
    assert_near(&before["S2"], "nominal_size", 4.0 * 0.0254, 1e-12);
    assert_near(&after["S2"], "nominal_size", 8.0 * 0.0254, 1e-12);
    let mut model = memoir(&folder);
    type_over(&mut model, &before["S1"]["inputs"]["flow"], 700.0);
    assert_shows(&mut model, &before, &after);
}

/// By hand: 220 gpm in 6.065 in is Re 88 900, and 0.3164 / 88 900^¼ = 0.018 32.
#[test]
fn each_friction_equation_warns_outside_its_own_range() {
    let line = |friction: &str, viscosity: &str| {
        format!("{BUTADIENE}nominal_size|6|in\nfriction|{friction}").replace("0.8|cP", viscosity)
    };
    let cases = [
        ("blasius", "0.8|cP"),
        ("blasius", "0.2|cP"),
        ("swamee_jain", "16|cP"),
        ("fully_rough", "0.8|cP"),
        ("churchill", "25|cP"),
        ("fully_rough", "0.005|cP"),
    ];
    let results =
        calculate(&cases.map(|(friction, viscosity)| line(friction, viscosity)).each_ref().map(String::as_str));
    assert_near(&results["S1"], "friction_factor", 0.018_32, 0.001);
    assert_eq!(results["S1"]["warnings"], serde_json::json!([]));
    for (tag, text) in
        [("S2", "above Re 100 000"), ("S3", "Swamee-Jain"), ("S4", "not fully rough"), ("S5", "transition")]
    {
        assert!(warns(&results[tag], text), "{tag}");
    }
    assert!(!warns(&results["S6"], "not fully rough"));
}

/// A saturated suction may run at 4 ft/s and lose 0.25 psi/100 ft: 220 gpm runs at 5.5 ft/s in 4 in, so it takes 6 in.
#[test]
fn a_service_sizes_a_line() {
    let line = &calculate(&[&format!("{BUTADIENE}service|Succión de bomba, líquido saturado")])["S1"];
    assert_near(line, "nominal_size", 6.0 * 0.0254, 1e-12);
    assert_eq!(line["checks"]["gradient"]["passed"], true);
}

/// 100 m³/h of water lifted 30 m at 70 % takes 11.7 kW, and friction a little more.
#[test]
fn a_pump_takes_the_next_iec_motor() {
    let pump = "calculation|pump\nflow|100|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\nvapor_pressure|2.3|kPaa\nsource_level|0|m
        efficiency|70|%\nflow_margin|1\nmotor_series|IEC\nnominal_size|8|in\nsuction\nlength [m]\n1\ndischarge\nlength [m]\n30
        routes\nname|level [m]\nTower|30";
    let pump = &calculate(&[pump])["S1"];
    assert_near(pump, "brake_power", 11_700.0, 0.005);
    assert_near(pump, "motor_power", 15_000.0, 1e-12);
}

/// At one of its points a fit through two gives that point: 67 cSt × 0.928 × 999 kg/m³.
#[test]
fn a_line_takes_its_properties_from_a_fluid_sheet() {
    let fluid = "calculation|fluid\npoints\ntemperature [°C]|kinematic_viscosity [cSt]|specific_gravity\n50|1166|0.962\n100|67|0.928";
    let line = "calculation|line\nflow|36|m3/h\nfluid|S1\ntemperature|100|°C\ninside_diameter|100|mm\nlength|10|m";
    let poiseuille = 128.0 * (67e-6 * 0.928 * 999.0) * 10.0 * 0.01 / (std::f64::consts::PI * 1e-4);
    assert_near(&calculate(&[fluid, line])["S2"], "pressure_loss", poiseuille, 0.002);
    assert_refused(&[fluid, &line.replace("temperature|100|°C\n", "")], "“Temperature” is needed");
    assert_refused(&[fluid, &line.replace("fluid|S1", "fluid|S9")], "'S2'!B3");
}

const WATER: &str = "calculation|line\nflow|20|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\n";
/// Air at 7 bar absolute and 20 °C, where pM/RT is 8.317 kg/m³.
const AIR: &str = "calculation|line\nmass_flow|1500|kg/h\ndensity|8.317|kg/m3\nviscosity|0.018|cP\ntemperature|20|°C
    molar_mass|28.96|g/mol\nheat_capacity_ratio|1.4\n";

#[test]
fn a_rows_schedule_applies_to_the_size_of_its_sheet() {
    let row = "elements\nschedule|length [m]\n160|100";
    let results =
        calculate(&[&format!("{WATER}nominal_size|2|in\n{row}"), &format!("{WATER}inside_diameter|50|mm\n{row}")]);
    assert!((column(&results["S1"], "elements", "inside_diameter")[0] / 0.0254 - 1.687).abs() < 0.003);
    assert_eq!(objections(&results["S2"]), ["schedule_without_size"]);
}

#[test]
fn data_that_contradict_each_other_are_named() {
    let warned = |sheet: String, key| objections(&calculate(&[&sheet])["S1"]).contains(&key);
    let bore = |bore| warned(format!("{WATER}nominal_size|2|in\ninside_diameter|{bore}|mm"), "bore_not_size");
    let rough = |size| {
        warned(format!("{WATER}nominal_size|3|in\nfriction|blasius\nroughness|{size}|mm"), "friction_understated")
    };
    let dense =
        |bar| warned(format!("{AIR}nominal_size|2|in\nlength|10|m\ninlet_pressure|{bar}|bara"), "density_disagrees");
    assert_eq!(
        [bore(102), bore(52), rough(1.0), rough(0.01), dense(2), dense(7)],
        [true, false, true, false, true, false]
    );
    assert_refused(
        &[&format!("{WATER}nominal_size|2|in\nfriction|fully_rough\nroughness|0|mm")],
        "'S1'!B7: Fully rough",
    );
}

#[test]
fn a_gas_line_is_judged_where_it_is_fastest() {
    let sized = |length| format!("{AIR}inlet_pressure|7|bara\nmax_velocity|25|m/s\nlength|{length}|m");
    let throat = format!("{AIR}nominal_size|2|in\nelements\ninside_diameter [mm]|length [m]\n15|0.2");
    let results = calculate(&[&sized(600), &sized(250), &throat]);
    assert_near(&results["S1"], "nominal_size", 3.0 * 0.0254, 1e-9);
    assert_eq!([objections(&results["S1"]), objections(&results["S2"])], [vec![], vec!["fast_outlet"]]);
    // 0.0501 m³/s through 15 mm is 283 m/s, and sound travels at 343 m/s.
    assert_eq!(results["S3"]["checks"]["mach"]["passed"], false);
}
