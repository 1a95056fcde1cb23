//! Designs that a checking engineer would stop, each beside the nearest one that is sound.

use crate::common::*;

/// Holds a sheet, and the same with each replacement, to its objections.
#[track_caller]
fn assert_judged(sound: &str, changes: &[(&str, &str, &[&str])]) {
    let sheets: Vec<_> =
        [sound.into()].into_iter().chain(changes.iter().map(|(old, new, _)| sound.replace(old, new))).collect();
    let results = calculate(&sheets.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(objections(&results["S1"]), [""; 0]);
    for (at, (_, new, expected)) in (2..).zip(changes) {
        assert_eq!(objections(&results[format!("S{at}")]), *expected, "{new}");
    }
}

const BURNER: &str = "calculation|line\nmass_flow|0.16|kg/s\ndensity|2.1884|kg/m3\nviscosity|0.011|cP\nlength|350|m\ninlet_pressure|2|barg\nmax_velocity|58|m/s\n";

#[test]
fn a_light_fluid_is_a_gas_and_no_size_is_chosen_that_chokes() {
    assert_judged(
        BURNER,
        &[
            ("length", "nominal_size|2|in\nlength", &["mach"]),
            ("inlet_pressure|2|barg\n", "", &["no_inlet_pressure"]),
            (
                "length|350|m\ninlet_pressure|2|barg",
                "nominal_size|3|in\nlength|350|m\ninlet_pressure|0.15|barg",
                &["outlet_in_vacuum"],
            ),
        ],
    );
    let in_elements = BURNER.replace("length|350|m\n", "") + "elements\nlength [m]\n350";
    let results = calculate(&[BURNER, &in_elements]);
    ["S1", "S2"].into_iter().for_each(|tag| assert_near(&results[tag], "nominal_size", 0.0762, 1e-9));
}

#[test]
fn a_chosen_size_passes_its_own_checks_and_the_one_below_it_does_not() {
    let mut random = fastrand::Rng::with_seed(15);
    let line = |_| {
        let (bar, flow, length) =
            (between(&mut random, 2.0, 20.0), between(&mut random, 0.02, 2.0), between(&mut random, 5.0, 900.0));
        let (density, least) = (if random.bool() { 1.19 * bar } else { 900.0 }, bar * (0.55 + 0.4 * random.f64()));
        format!(
            "calculation|line\nmass_flow|{flow}|kg/s\ndensity|{density}|kg/m3\nviscosity|0.1|cP\ninlet_pressure|{bar}|bara\nmin_outlet_pressure|{least}|bara\nSIZE\nelements\nfitting|quantity|length [m]\n|1|{length}\nGlobe valve|3"
        )
    };
    let lines: Vec<_> = (0..12).map(line).collect();
    let chosen = results(&lines.iter().map(|line| line.replace("SIZE", "")).collect::<Vec<_>>());
    for (at, line) in (1..).zip(&lines) {
        let sheet = &chosen[format!("S{at}")];
        let sizes = column(sheet, "candidates", "nominal_size");
        assert_eq!(objections(sheet), [""; 0], "{line}");
        if let Some(smaller) = sizes.iter().rfind(|size| **size < value(sheet, "nominal_size")) {
            let narrow = results(&[line.replace("SIZE", &format!("nominal_size|{:.3}|in", smaller / 0.0254))]);
            assert!(!objections(&narrow["S1"]).is_empty(), "{line}");
        }
    }
}

#[test]
fn a_liquid_line_is_judged_in_every_run_and_at_its_outlet() {
    let line = "calculation|line\nflow|100|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\nnominal_size|6|in\nservice|Pump discharge\n\
        inlet_pressure|3|barg\nrise|10|m\nelements\nfitting|nominal_size [in]|length [m]\nGate valve|3";
    assert_judged(
        line,
        &[
            ("Gate valve|3", "|3|1", &["velocity", "gradient"]),
            ("rise|10", "rise|35", &["outlet_in_vacuum"]),
            ("rise|10", "rise|50", &["outlet_pressure"]),
            ("rise", "min_velocity|2|m/s\nrise", &["min_velocity"]),
            ("rise", "max_loss|1|kPa\nrise", &["pressure_loss"]),
            ("6|in\nservice|Pump discharge", "2|in", &["no_velocity_limit"]),
        ],
    );
}

/// By hand, in 50 mm at 1 m/s: fT = 0.019 21, so a globe valve has 340 fT + 1500/Re, which is 6.531 + 15 at Re 100.
/// To 100 mm, β² = 0.25.
#[test]
fn a_fitting_has_cranes_resistance_and_a_change_of_bore_its_own() {
    let flow = std::f64::consts::PI * 0.05 * 0.05 / 4.0;
    let line = format!(
        "calculation|line\nflow|{flow}|m3/s\ndensity|1000|kg/m3\nviscosity|500|cP\ninside_diameter|50|mm\nroughness|Plastic\n\
        elements\nfitting|inside_diameter [mm]|other_diameter [mm]\nGlobe valve\nEnlargement||100\nReducer|100|50"
    );
    let losses = column(&calculate(&[&line])["S1"], "elements", "pressure_loss");
    for (loss, k) in losses.into_iter().zip([21.531, 0.5625, 0.375]) {
        assert!((loss / 500.0 / k - 1.0).abs() < 1e-3, "{loss}");
    }
}

#[test]
fn steam_takes_its_density_from_its_pressure() {
    let line = |bar| format!("calculation|line\nsteam_pressure|{bar}|bara\nmass_flow|1|kg/s\nnominal_size|12|in");
    let pressures = [1.2, 4.4, 10.0, 37.0, 110.0];
    let results = results(&pressures.map(line));
    for (at, bar) in (1..).zip(pressures) {
        let flow = seuif97::px(bar / 10.0, 1.0, seuif97::OV);
        let area = std::f64::consts::PI * value(&results[format!("S{at}")], "inside_diameter").powi(2) / 4.0;
        assert_near(&results[format!("S{at}")], "velocity", flow / area, 1e-3);
    }
    assert_judged(&line(10.0), &[("mass_flow", "temperature|300|°C\nmass_flow", &["not_at_saturation"])]);
}

#[test]
fn a_pump_is_held_to_its_suction_and_its_size() {
    let pump = "calculation|pump\nflow|10|m3/h\ndensity|950|kg/m3\nkinematic_viscosity|1000|cSt\nvapor_pressure|2|kPaa\nsource_level|8|m\n\
        efficiency|10|%\nnpsh_required|3|m\nsuction\nnominal_size [in]|length [m]\n6|1\n\ndischarge\nnominal_size [in]|length [m]\n6|1\n\n\
        routes\nname|level [m]\nA|48";
    assert_judged(
        pump,
        &[
            ("1000|cSt", "3000|cSt", &["viscosity"]),
            ("[m]\n6|1\n\ndis", "[m]\n1.25|0.1\n\ndis", &["suction_velocity"]),
            ("required|3", "required|0", &["no_npsh_required"]),
        ],
    );
}

#[test]
fn a_tank_needs_room_and_pressure() {
    let tank = "calculation|lpg_storage\ntank_volume|4|m3\ntank_area|15|m2\ntank_diameter|1200|mm\ntank_count|1\nmax_fill|85|%\nmin_fill|30|%\n\
        liquid_density|508|kg/m3\nlatent_heat|400|kJ/kg\nliquid_temperature|-20|°C\nair_temperature|10|°C\ntank_u|12|W/(m2 K)\n\
        propane_fraction|100|%\nconsumers\nname|nominal_flow [kg/h]|load_factor|daily_hours [h]\nOven|8|0.6|8";
    assert_judged(
        tank,
        &[
            ("85|%", "98|%", &["fill"]),
            ("100|%", "30|%", &["vaporizer"]),
            ("propane_fraction|100|%\n", "", &["no_propane_fraction"]),
            ("15|m2", "45|m2", &["area_too_large"]),
            ("30|%", "5|%", &["less_wetted"]),
        ],
    );
    let sheet = &results(&[tank.replace("count|1", "count|3")])["S1"];
    let distances = ["tank_spacing", "shell_property_distance", "clear_space", "fence_distance", "firewall_distance"];
    assert_eq!(distances.map(|key| value(sheet, key)), [1.0, 5.0, 1.0, 1.3, 1.0]);
}

const RISER: &str = "calculation|gas_network\nsupply_node|A\nsupply_pressure|28|mbarg\npropane_fraction|100|%\nmax_drop|5|%\n\
    pipes\nfrom|to|length [m]|inside_diameter [mm]|rise [m]\nA|B|30|26.6|0\n\nloads\nnode|flow [m3/h]\nB|1.5";

#[test]
fn propane_is_heavy_whichever_way_its_row_is_typed() {
    assert_judged(
        RISER,
        &[
            ("26.6|0", "26.6|30", &["drop"]),
            ("26.6|0", "26.6|-30", &[]),
            ("A|B|30|26.6|0", "B|A|30|26.6|-30", &["drop"]),
        ],
    );
}

#[test]
fn a_network_sized_in_steel_and_polyethylene_over_hills_passes_its_checks() {
    let mut random = fastrand::Rng::with_seed(15);
    let network = |_| {
        let pipe = |node| {
            format!(
                "N{}|N{node}|{:.1}|{}|{}\n",
                random.usize(..node),
                between(&mut random, 9.0, 200.0),
                random.i32(-8..8),
                ["Steel", "PE"][random.usize(..2)]
            )
        };
        let pipes: String = (1..8).map(pipe).collect();
        let loads: String = (1..8).map(|node| format!("N{node}|{:.1}\n", between(&mut random, 1.0, 80.0))).collect();
        format!(
            "calculation|gas_network\nsupply_node|N0\nsupply_pressure|{}|mbarg\nrelative_density|1.2\nroughness|0.3|mm\n\
            pipes\nfrom|to|length [m]|rise [m]|material\n{pipes}\nloads\nnode|flow [m3/h]\n{loads}",
            [37, 350, 1500][random.usize(..3)]
        )
    };
    let networks: Vec<_> = (0..12).map(network).collect();
    for (tag, sheet) in calculate(&networks.iter().map(String::as_str).collect::<Vec<_>>()).as_object().unwrap() {
        assert_eq!(objections(sheet), [""; 0], "{tag}");
    }
}

/// A 63 mm pipe of SDR 11 has 63 × (1 − 2.12/11) = 50.86 mm inside, and is not DN 65. A normal m³ is at 0 °C.
#[test]
fn metric_polyethylene_and_normal_volumes_are_read_as_the_trade_means_them() {
    let network =
        RISER.replace("inside_diameter [mm]|rise [m]", "nominal_size [mm]|material").replace("26.6|0", "63|PEAD");
    let sheet = &calculate(&[&network.replace("[m3/h]", "[Nm3/h]")])["S1"];
    assert!((column(sheet, "pipes", "inside_diameter")[0] - 0.050_858).abs() < 1e-6);
    assert_near(sheet, "total_flow", 1.5 * 288.15 / 273.15 / 3600.0, 1e-4);
    assert!(objections(&results(&[network.replace("63|PEAD", "25|Cobre")])["S1"])[0].starts_with("other_material"));
}

/// By hand: 0.002 × 3800 = 7.6 mm; 0.885 × 1.7237 × 2000 / 137.83 = 22.14 mm; 3 + 1.5 mm; and 103.8 mm.
#[test]
fn a_plate_keeps_the_codes_least_thickness_and_goes_on_past_the_catalogue() {
    let vessel = |[bar, diameter, stress, allowance]: [f64; 4], head| {
        format!(
            "calculation|vessel\ndesign_pressure|{bar}|barg\ninside_diameter|{diameter}|mm\nallowable_stress|{stress}|MPa\njoint_efficiency|1\ncorrosion_allowance|{allowance}|mm\nhead|{head}"
        )
    };
    let results = calculate(&[
        &vessel([1.1, 3800.0, 138.0, 0.0], "torispherical"),
        &vessel([17.237, 2000.0, 158.0, 0.0], "torispherical"),
        &vessel([3.0, 600.0, 138.0, 3.0], "ellipsoidal"),
        &vessel([80.0, 2470.0, 100.0, 0.0], "ellipsoidal"),
    ]);
    assert_eq!(
        ["S1", "S2", "S3", "S4"].map(|tag| (value(&results[tag], "plate_thickness") * 1e3).round()),
        [8.0, 25.0, 5.0, 105.0]
    );
    assert_judged(&vessel([10.0, 1000.0, 138.0, 0.0], "ellipsoidal"), &[("138", "485", &["high_stress"])]);
}

/// 25 hp is 34 A by the table, so 42.5 A, which 10 AWG does not carry. 290 A over 300 m of 500 kcmil drop 5.5 %.
#[test]
fn a_motor_is_wired_by_the_table_and_its_drop_has_reactance() {
    let loads = "calculation|electrical_loads\nvoltage|480|V\nloads\nname|power [hp]|power_factor|efficiency|conductor|length [m]\nFan|10|0.85|0.9|14 AWG|20";
    assert_judged(
        loads,
        &[
            ("10|0.85|0.9|14", "25|0.88|0.936|10", &["ampacity"]),
            ("10|0.85|0.9|14 AWG|20", "250|0.85|0.95|500 kcmil|300", &["voltage_drop"]),
            ("10|0.85|0.9", "15|1|1", &["ampacity"]),
            ("10|0.85", "0.25|0.85", &["unlisted_motor"]),
            ("AWG|20", "AWG", &["no_length"]),
        ],
    );
}

#[test]
fn insulation_must_be_safe_with_no_wind() {
    let pipe = "calculation|insulation\nsurface|pipe\noutside_diameter|168.3|mm\nprocess_temperature|250|°C\nair_temperature|25|°C\nwind_speed|4|m/s\n\
        inside_film|1000|W/(m2 K)\nwall_thickness|6|mm\nwall_conductivity|45|W/(m K)\ninsulation_conductivity|0.05|W/(m K)\nemissivity|0.1\n\
        insulation_price|3000|$/m3\ninterest_rate|15|%\nyears|5\nenergy_price|2|$/GJ\noperating_hours|2000|h\noptions\nthickness [mm]\n25\n60";
    assert_judged(pipe, &[("25\n60", "25", &["surface_temperature"])]);
    let results = results(&[pipe.into(), pipe.replace("4|m/s", "0|m/s")]);
    assert_eq!(
        column(&results["S1"], "options", "still_air_temperature")
            .iter()
            .zip(column(&results["S2"], "options", "surface_temperature"))
            .filter(|(a, b)| (*a - b).abs() < 1e-9)
            .count(),
        2
    );
}

/// By hand: C is barred, so the best price is 90, and A scores 0.6 × 0.9 + 0.2 + 0.2.
#[test]
fn an_offer_that_fails_a_mandatory_criterion_is_barred() {
    let matrix = "calculation|decision_matrix\ncriteria\nname|weight|better|A|B|C\nPrice|6|lower|100|90|50\nTraining|2|yes_no|yes|no|sí\nStamp|2|mandatory|yes|yes|no";
    let scores = column(&calculate(&[matrix])["S1"], "scores", "score");
    assert!(
        scores.iter().zip([0.94, 0.8, 0.0]).all(|(score, expected)| (score - expected).abs() < 1e-12),
        "{scores:?}"
    );
    assert_judged(matrix, &[("yes|yes|no", "no|no|no", &["admissible"]), ("100|90", "0|90", &[])]);
    assert_refused(&[&matrix.replace("yes|yes|no", "yes|3|no")], "takes yes or no");
}

#[test]
fn a_blend_with_a_feed_too_thin_for_the_index_is_still_balanced() {
    let streams = "calculation|balance\nstreams\nname|from|to|flow [m3/h]|density [kg/m3]|viscosity [cP]\nC3|X|M|10|492|0.097\nC4|Y|M|10|572|0.158\nLPG|M|Z|20|532|0.125";
    let sheet = &calculate(&[streams])["S1"];
    assert!(objections(sheet).is_empty() && sheet["tables"]["nodes"][0].get("blend_kinematic_viscosity").is_none());
}

#[test]
fn a_lines_data_must_agree_on_what_it_carries() {
    let line = "calculation|line\nflow|20|m3/h\ndensity|510|kg/m3\nviscosity|0.1|cP\nnominal_size|3|in\nlength|100|m\nmax_loss|1|bar\ninlet_pressure|9|barg\nPresión de vapor|7|barg";
    assert_judged(
        line,
        &[
            ("inlet_pressure|9", "inlet_pressure|7", &["flashing"]),
            ("inlet_pressure|9|barg\n", "", &["outlet_not_known"]),
            ("max_loss", "service|Fuel gas\nmax_loss", &["gas_as_liquid"]),
            ("0.1|cP", "0.011|cP", &["gas_as_liquid"]),
            ("length|100|m\n", "", &["no_length"]),
            ("7|barg", "7|barg\nelements\nfitting|nominal_size [in]\nBall valve|0.75", &["throttled"]),
        ],
    );
    let steam = "calculation|line\nmass_flow|500|kg/h\nPresión de vapor|3|barg\nnominal_size|2|in\nlength|10|m\nmax_velocity|40|m/s";
    assert_judged(steam, &[("length", "density|7|kg/m3\nlength", &["denser_than_steam"])]);
}

#[test]
fn a_pumps_rows_must_carry_its_flow_along_every_route() {
    let pump = "calculation|pump\nflow|30|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\nvapor_pressure|2|kPaa\nsource_level|3|m\nefficiency|70|%\nnpsh_required|2|m\nnominal_size|4|in
        suction\nlength [m]|flow [m3/h]\n10|30\n\ndischarge\nroute|length [m]|nominal_size [in]\nA|5|3\n\nroutes\nname|level [m]\nA|20";
    assert_judged(
        pump,
        &[
            ("10|30", "10|3", &["flow_not_carried"]),
            ("A|5|3", "A|5|1", &["fast_discharge"]),
            ("A|20", "A|20\nB|10", &["route_without_pipe"]),
            ("viscosity|1|", "viscosity|500|", &["efficiency_on_water"]),
        ],
    );
}

#[test]
fn data_that_contradict_each_other_are_never_passed() {
    let gas = "calculation|gas_network\nsupply_node|A\nsupply_pressure|3|barg\npropane_fraction|100|%\npipes\nfrom|to|length [m]|nominal_size [in]|sdr|rise [m]\nA|B|50|1|11|0\n\nloads\nnode|mass_flow [kg/h]\nB|20";
    assert_judged(
        gas,
        &[
            ("fraction|100", "fraction|0", &["condenses"]),
            ("|11|0", "|40|0", &["beyond_polyethylene"]),
            ("|11|0", "|11|-60", &["steeper_than_vertical"]),
            (
                "propane_fraction|100|%",
                "relative_density|0.6\nheating_value|93|MJ/m3\ngas_density|0.74|kg/m3",
                &["too_rich"],
            ),
        ],
    );
    let fire = "calculation|fire_protection\nstorage_volume|90|m3\ntank_area|264|m2\ntransfer_flow|10|m3/h\nvaporizers|no\nextinguishers\narea|quantity|mass [kg]\ntanks|2|50\ntransfer|2|50";
    assert_judged(fire, &[("264", "22", &["area_too_small"])]);
    let vessel = "calculation|vessel\ndesign_pressure|17|barg\noperating_pressure|9|barg\ninside_diameter|1|m\nallowable_stress|138|MPa\njoint_efficiency|1";
    assert_judged(vessel, &[("|9|", "|25|", &["operating_pressure"])]);
    let streams = "calculation|balance\nstreams\nname|from|to|mass_flow [kg/h]|density [kg/m3]|viscosity [cP]\n1|X|Tank 1|10|900|1\n2|Tank 1|M|10|900|1\n3|M|Z|10|900|1";
    assert_judged(streams, &[("2|Tank 1", "2|Tank1", &["like_names"])]);
    let offers = "calculation|decision_matrix\ncriteria\nname|weight|better\nFlow|1|higher\n\noffers\noption|criterion|value|unit\nA|Flow|900|kg/h\nB|Flow|2000|kg/h";
    assert_judged(offers, &[("2000|kg/h", "2|t/h", &["unlike_units"])]);
    assert_refused(&[&offers.replace("900", "no")], "judged by a figure");
}
