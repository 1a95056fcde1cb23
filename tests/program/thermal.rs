//! Tanks, insulation, coils, agitators and balances.

use serde_json::Value;

use crate::common::*;

fn each(sheets: &[String]) -> Vec<Value> {
    let mut results = results(sheets);
    (1..=sheets.len()).map(|number| results[format!("S{number}")].take()).collect()
}

/// Temperatures in °C, the level as a share of the height, insulation in mm, viscosity in cP.
fn tank([diameter, level, liquid, air, wind, insulation, viscosity, emissivity]: [f64; 8]) -> String {
    format!(
        "calculation|tank_heat_loss\ndiameter|{diameter}|m\nheight|10|m\nliquid_height|{}|m\nliquid_temperature|{liquid}|°C
        vapor_temperature|{liquid}|°C\nair_temperature|{air}|°C\nground_temperature|{air}|°C\nwind_speed|{wind}|m/s
        wall_thickness|8|mm\nwall_conductivity|45|W/(m K)\ninsulation_thickness|{insulation}|mm
        roof_insulation_thickness|{insulation}|mm\ninsulation_conductivity|0.04|W/(m K)\nground_conductivity|1.4|W/(m K)
        emissivity|{emissivity}\nliquid_density|900|kg/m3\nliquid_specific_heat|2|kJ/(kg K)\nliquid_viscosity|{viscosity}|cP
        liquid_conductivity|0.12|W/(m K)\nliquid_expansion|0.0007|1/K",
        10.0 * level
    )
}

#[test]
fn a_tank_converges_everywhere_and_more_insulation_never_loses_more() {
    let (random, mut sheets) = (&mut fastrand::Rng::with_seed(2004), Vec::new());
    for liquid in [-160.0, 5.0, 20.0, 20.01, 200.0, 600.0] {
        for level in [0.0, 0.5, 1.0] {
            let (diameter, wind, viscosity) =
                (between(random, 1.0, 90.0), 30.0 * random.f64().powi(3), between(random, 0.2, 1e5));
            let emissivity = random.f64();
            sheets.extend(
                [0.0, 10.0, 300.0]
                    .map(|insulation| tank([diameter, level, liquid, 20.0, wind, insulation, viscosity, emissivity])),
            );
        }
    }
    for (tanks, sheets) in each(&sheets).chunks(3).zip(sheets.chunks(3)) {
        assert!(tanks.iter().all(|tank| tank["checks"]["convergence"]["passed"] == true), "{}", sheets[0]);
        let sign = (tanks[0]["inputs"]["liquid_temperature"]["value"].as_f64().unwrap() - 293.15).signum();
        let losses: Vec<_> = tanks.iter().map(|tank| sign * value(tank, "q_total")).collect();
        assert!(losses[0] >= losses[1] && losses[1] >= losses[2] && losses[2] >= 0.0, "{losses:?}");
    }
}

#[test]
fn a_period_loses_what_a_tank_in_its_weather_does() {
    let design = [20.0, 0.8, 60.0, 10.0, 3.0, 50.0, 100.0, 0.9];
    let season = tank(design)
        + "\nperiods\nduration [h]|liquid_height [m]|air_temperature [°C]|wind_speed [m/s]\n100\n50|2|-5|12";
    let results = calculate(&[
        &season,
        &tank([20.0, 0.2, 60.0, -5.0, 12.0, 50.0, 100.0, 0.9])
            .replace("ground_temperature|-5", "ground_temperature|10"),
    ]);
    let energy = 3600.0 * (100.0 * value(&results["S1"], "q_total") + 50.0 * value(&results["S2"], "q_total"));
    assert_near(&results["S1"], "heating_energy", energy, 1e-6);
    assert!(warns(&results["S1"], "beyond its correlation's range"));
    assert_refused(&[&tank([20.0, 1.2, 60.0, 10.0, 3.0, 50.0, 100.0, 0.9])], "'S1'!B4: The liquid stands above");
}

#[test]
fn insulation_converges_everywhere_and_more_of_it_never_loses_more() {
    let (random, mut sheets) = (&mut fastrand::Rng::with_seed(2004), Vec::new());
    for process in [-190.0, 5.0, 20.0, 90.0, 400.0, 1000.0] {
        for surface in ["vertical", "facing_up", "facing_down", "pipe\noutside_diameter|114|mm"] {
            sheets.push(format!(
                "calculation|insulation\nsurface|{surface}\nprocess_temperature|{process}|°C\nair_temperature|20|°C
                wind_speed|{}|m/s\ninside_film|{}|W/(m2 K)\nwall_thickness|6|mm\nwall_conductivity|45|W/(m K)
                insulation_conductivity|0.05|W/(m K)\nemissivity|{}\ninsulation_price|900|$/m3\ninterest_rate|0\nyears|10
                energy_price|9|$/GJ\noperating_hours|8000|h\noptions\nthickness [mm]\n0\n10\n50\n200\n1000",
                20.0 * random.f64().powi(3), between(random, 5.0, 5000.0), random.f64()
            ));
        }
    }
    for (sheet, text) in each(&sheets).iter().zip(&sheets) {
        let fluxes = column(sheet, "options", "heat_flux");
        assert!(fluxes.windows(2).all(|pair| pair[0].abs() >= pair[1].abs()), "{fluxes:?}");
        assert_eq!(sheet["checks"]["convergence"]["passed"], true, "{text}");
    }
}

const COIL: &str = "calculation|coil\nduty|50|kW\nu_min|100|W/(m2 K)\npipe_outside_diameter|60|mm\n";

#[test]
fn saturated_steam_follows_if97() {
    let random = &mut fastrand::Rng::with_seed(1997);
    let pressures: Vec<_> = (0..60).map(|_| between(random, 0.001, 20.0)).chain([18.3, 20.5]).collect();
    let sheets: Vec<_> = pressures
        .iter()
        .map(|pressure| format!("{COIL}process_temperature|0|°C\nsteam_pressure|{pressure}|MPaa"))
        .collect();
    for (coil, pressure) in each(&sheets).iter().zip(pressures) {
        let [liquid, vapor] = [0.0, 1.0].map(|quality| seuif97::px(pressure, quality, seuif97::OH));
        assert_near(coil, "latent_heat", 1000.0 * (vapor - liquid), 0.001);
        assert_near(coil, "steam_temperature", seuif97::px(pressure, 0.0, seuif97::OT) + 273.15, 0.0001);
    }
    // Nearer the critical point seuif97 approximates. This is the basic equation of region 3, solved by the iapws package.
    let critical = results(&[format!("{COIL}process_temperature|0|°C\nsteam_pressure|21.9|MPaa")]);
    assert_near(&critical["S1"], "latent_heat", 213_041.0, 0.001);
}

/// The batch is marched in time through the coil that was sized, with the loss at its full value all along.
#[test]
fn a_coil_heats_its_batch_in_time_and_with_little_to_spare() {
    let batch = "process_temperature|120|°C\nbatch_mass|200|t\nbatch_specific_heat|2|kJ/(kg K)\nstart_temperature|40|°C\nheat_up_time|24|h\n";
    let oil = "oil_inlet_temperature|220|°C\noil_outlet_temperature|190|°C\noil_specific_heat|2.5|kJ/(kg K)";
    let results = calculate(&[&format!("{COIL}{batch}steam_pressure|10|barg"), &format!("{COIL}{batch}{oil}")]);
    let (steam, capacity) = (&results["S1"], 2500.0 * value(&results["S2"], "medium_flow"));
    let by_oil = capacity * (1.0 - (-100.0 * value(&results["S2"], "area") / capacity).exp());
    for (conductance, hot) in [(100.0 * value(steam, "area"), value(steam, "steam_temperature")), (by_oil, 493.15)] {
        let reached = (0..8640).fold(313.15, |now, _| now + 10.0 * (conductance * (hot - now) - 5e4) / 4e8);
        assert!((393.15..398.15).contains(&reached), "{reached}");
    }
}

#[test]
fn a_medium_that_cannot_heat_is_refused() {
    let coil = |medium: &str| format!("{COIL}process_temperature|200|°C\n{medium}");
    assert_refused(&[&coil("steam_pressure|5|barg")], "'S1'!B6: This steam condenses at 158.9");
    assert_refused(&[&coil("steam_pressure|250|barg")], "'S1'!B6: There is no saturated steam");
    let oil = "oil_inlet_temperature|250|°C\noil_outlet_temperature|190|°C\noil_specific_heat|2.5|kJ/(kg K)";
    assert_refused(&[&coil(oil)], "'S1'!B7: Oil at 190");
}

/// Viscosity rises by 8 % a step across every join of the pumping number and of the viscosity factor.
#[test]
fn the_agitator_converges_and_its_curves_have_no_jumps() {
    let sheet = |step| {
        format!(
            "calculation|agitator\nvolume|2|m3\ndensity|1000|kg/m3\nviscosity|{}|cP\nagitation_level|2\nspeed|100|rpm",
            3.0 * 1.08f64.powi(step)
        )
    };
    let agitators = each(&(0..175).map(sheet).collect::<Vec<_>>());
    assert!(value(&agitators[0], "reynolds") > 40_000.0 && value(&agitators[174], "reynolds") < 1.0);
    assert!(agitators.iter().all(|agitator| agitator["checks"]["convergence"]["passed"] == true));
    for (key, kink) in [("pumping_number", 0.012), ("required_power", 0.035)] {
        let logs: Vec<_> = agitators.iter().map(|agitator| value(agitator, key).ln()).collect();
        let sharpest = logs.windows(3).map(|run| (run[0] - 2.0 * run[1] + run[2]).abs()).fold(0.0, f64::max);
        assert!(sharpest < kink, "{key}: {sharpest}");
    }
}

#[test]
fn a_balance_that_does_not_close_fails_at_its_node() {
    let balance = "calculation|balance\nstreams\nname|from|to|flow [m3/h]|density [kg/m3]|viscosity [cP]
        1|A|Mixer|10|900|50\n2|B|mixer|10|800|50\n3|Mixer|Tank|20|850|50\n4|Tank|Ship|19|850|50";
    let balance = &calculate(&[balance])["S1"];
    assert_eq!(column(balance, "nodes", "imbalance"), [0.0, -0.05]);
    assert_eq!(
        (&balance["values"]["worst_node"]["value"], &balance["checks"]["closure"]["passed"]),
        (&"Tank".into(), &false.into())
    );
}
