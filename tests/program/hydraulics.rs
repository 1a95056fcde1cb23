//! Lines and pumps.

use tempfile::tempdir;

use crate::common::*;

/// Mendoza García (2004), sections 3.7 and 4.5. The source's 1 hp motor is too small for its design flow.
#[test]
fn the_published_line_and_acid_pump_are_reproduced() {
    let line = &calculate(&[&format!("{BUTADIENE}nominal_size|6|in")])["S1"];
    assert_near(line, "velocity", 2.4402 * FOOT, 0.003);
    assert_near(line, "reynolds", 88_754.0, 0.003);
    assert_near(line, "pressure_loss", 0.09837 * PSI, 0.01);
    let pump = &build(&tempdir().unwrap(), &sample("acid-pump"), &[])["P-108"];
    assert_eq!(pump["values"]["critical_route"]["value"], "T-138");
    assert_near(pump, "discharge_friction", 8.24 * PSI, 0.02);
    assert_near(pump, "control_valve_drop", 5.38 * PSI, 0.02);
    assert_near(pump, "rated_head", 50.0 * FOOT, 1e-9);
    assert_near(pump, "npsh_available", 18.15 * FOOT, 0.005);
    assert_near(pump, "motor_power", 1.5 * HP, 1e-6);
}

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

/// Mendoza García (2004), section 4.6. The source's NPSH, 16.53 ft, subtracts the discharge loss by mistake.
#[test]
fn the_published_asphalt_pump_is_reproduced() {
    let pump = "calculation|pump\nflow|1750|gpm\ndensity|62.6496|lb/ft3\nviscosity|33.4|cP\nvapor_pressure|0.25|psia
        source_level|0.82|ft\nfouling_factor|1\nflow_margin|1\nhead_margin|1.2\nefficiency|65|%
        suction\ninside_diameter [in]|flow [gpm]|length [ft]\n13.25|1750|247\n15.25|3500|1041
        discharge\ninside_diameter [in]|flow [gpm]|length [ft]\n13.25|1750|423\n15.25|3500|1235
        routes\nname|terminal_pressure [psig]|level [ft]\nShip|30|27";
    let pump = &calculate(&[pump])["S1"];
    assert_near(pump, "suction_friction", 6.09 * PSI, 0.005);
    assert_near(pump, "rated_head", 152.1 * FOOT, 0.005);
    assert_near(pump, "brake_power", 103.82 * HP, 0.005);
    assert_near(pump, "npsh_available", 20.0 * FOOT, 0.003);
    assert_near(pump, "motor_power", 125.0 * HP, 1e-6);
}
