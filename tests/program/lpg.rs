//! The LPG station: storage, gas networks, vessels, circuits and choices.

use crate::common::*;

fn network(supply: &str, pipes: &str, loads: &str) -> String {
    format!(
        "calculation|gas_network\nsupply_node|N0\nsupply_pressure|{supply}\nrelative_density|1.2
        pipes\nfrom|to|length [m]|inside_diameter [mm]\n{pipes}\n\nloads\nnode|flow [m3/h]|min_pressure\n{loads}"
    )
}

#[test]
fn on_any_tree_flow_is_conserved_pressure_falls_and_sized_pipes_pass() {
    let random = &mut fastrand::Rng::with_seed(2014);
    for case in 0..12 {
        let (supply, least, flow) =
            if case % 2 == 0 { ("3|barg", "2.7 barg", 60.0) } else { ("37|mbarg", "34 mbarg", 3.0) };
        let parents: Vec<usize> =
            (1..random.usize(2..60)).map(|node| if case % 3 == 0 { 0 } else { random.usize(..node) }).collect();
        let draws: Vec<f64> = (0..=parents.len()).map(|_| between(random, flow / 30.0, flow)).collect();
        let mut pipes: Vec<_> = (1..)
            .zip(&parents)
            .map(|(node, parent)| {
                let (from, to) = if random.bool() { (*parent, node) } else { (node, *parent) };
                format!("N{from}|N{to}|{}|{}", between(random, 1.0, 80.0), if random.u8(..4) == 0 { "300" } else { "" })
            })
            .collect();
        random.shuffle(&mut pipes);
        let loads: Vec<_> = draws.iter().enumerate().map(|(node, draw)| format!("N{node}|{draw}|{least}")).collect();
        let sheet = &calculate(&[&network(supply, &pipes.join("\n"), &loads.join("\n"))])["S1"];

        let rows = sheet["tables"]["pipes"].as_array().unwrap();
        let number = |node: usize, key: &str| {
            rows.iter().find(|row| row["to"]["value"] == format!("N{node}")).unwrap()[key]["value"].as_f64().unwrap()
        };
        for (node, parent) in (1..).zip(&parents) {
            let onward: f64 = (1..)
                .zip(&parents)
                .filter(|(_, parent)| **parent == node)
                .map(|(child, _)| number(child, "flow"))
                .sum();
            assert!((number(node, "flow") / (onward + draws[node] / 3600.0) - 1.0).abs() < 1e-12);
            assert!(number(node, "outlet_pressure") < number(node, "inlet_pressure"));
            assert!(*parent == 0 || number(node, "inlet_pressure") == number(*parent, "outlet_pressure"));
        }
        assert!(
            sheet["checks"].as_object().unwrap().values().all(|check| check["passed"] == true),
            "{}",
            sheet["checks"]
        );
        assert_near(sheet, "total_length", column(sheet, "sizes", "length").iter().sum(), 1e-12);
    }
}

/// 866 m³/h at about 5.2 bar keeps under 20 m/s from 56 mm: 2 in is too small, and 3 in is the next.
#[test]
fn an_empty_pipe_takes_the_smallest_size_that_serves() {
    let sheet = &calculate(&[&network("4.4|barg", "N0|A|10", "A|866")])["S1"];
    assert!((column(sheet, "pipes", "nominal_size")[0] - 0.0762).abs() < 1e-12);
}

#[test]
fn a_long_chain_needs_no_deep_recursion() {
    let pipes: Vec<_> = (0..2000).map(|node| format!("N{node}|N{}|1|100", node + 1)).collect();
    let sheet = &results(&[network("3|barg", &pipes.join("\n"), "N2000|300")])["S1"];
    let fall = 48.6 * 1.2 * 1.2 * 2000.0 * 300f64.powf(1.82) / 100f64.powf(4.82);
    assert_near(sheet, "lowest_pressure", 1e5 * (4.013_25f64.powi(2) - fall).sqrt(), 1e-9);
}

#[test]
fn loops_unreached_loads_and_choked_pipes_are_named() {
    let refused = |pipes, loads, message| assert_refused(&[&network("1|barg", pipes, loads)], message);
    refused("N0|A|5|50\nA|B|5|50\nB|C|5\nC|A|5|50", "B|10", "has a loop, so every pipe needs its diameter");
    refused("N0|A|5|50\nA|A|5|50", "A|10", "Both ends are the node A");
    refused("N0|A|5|50\nB|C|5|50", "C|10\nOven|5", "reaches these loads: C, Oven");
    refused("N0|A|5|50\nB|C|5|50", "A|10", "not connected to the supply: B, C");
    let choked = &calculate(&[&network("1|barg", "N0|A|5|50\nA|B|500|10\nB|C|5|50", "C|100")])["S1"];
    assert!(
        warns(choked, "The pipe A – B cannot pass its flow")
            && !warns(choked, "B – C")
            && objections(choked)[0] == "drop"
    );
}

const STORAGE: &str = "calculation|lpg_storage\ntank|3.6 m³\nmax_fill|85|%\nmin_fill|25|%\nliquid_density|530|kg/m3
    tank_u|6|kcal/(h m2 °C)\nair_temperature|70|°F\nliquid_temperature|-10|°C\nlatent_heat|94|kcal/kg\npropane_fraction|60|%
    required_autonomy|30|d\nplacement|buried\nsite_public_distance|7|m
    consumers\nname|nominal_flow [kg/h]|load_factor [%]|daily_hours [h]\nBoiler|10|100|10";

/// By hand: 3000 kg a month in tanks of 3.6 × 0.6 × 530 = 1145 kg takes three, 10.8 m³, which is class E-2.
#[test]
fn a_catalogue_tank_is_counted_classed_and_checked() {
    let sheet = &calculate(&[STORAGE])["S1"];
    assert_near(sheet, "tank_count", 3.0, 0.0);
    assert_near(sheet, "natural_vaporization", 0.36 * 3.0 * 14.09 * 6.0 * (21.111_11 + 10.0) / 94.0 / 3600.0, 1e-6);
    assert_near(sheet, "vapor_pressure", 101_325.0 + (61.0 + 82.0) / 2.0 * PSI, 1e-9);
    assert_eq!(sheet["values"]["installation_class"]["value"], "E-2");
    assert_eq!(
        (&sheet["checks"]["vaporizer"]["passed"], &sheet["checks"]["public_distance"]["passed"]),
        (&true.into(), &false.into())
    );
    let cold = &calculate(&[&STORAGE.replace("-10|°C", "30|°C")])["S1"];
    assert_eq!((value(cold, "natural_vaporization"), &cold["checks"]["vaporizer"]["passed"]), (0.0, &false.into()));
    assert_refused(&[&STORAGE.replace("30|d", "3000|d")], "does not reach");
}

/// UG-32 by hand, at 1 MPa on 1000 mm with S·E = 100 MPa.
#[test]
fn each_head_has_its_thickness_and_the_weaker_part_rates_the_vessel() {
    let vessel = |head| {
        format!(
            "calculation|vessel\ndesign_pressure|1|MPag\ninside_diameter|1000|mm\nallowable_stress|100|MPa\njoint_efficiency|1\nhead|{head}"
        )
    };
    let results = calculate(&[&vessel("hemispherical"), &vessel("torispherical")]);
    assert_near(&results["S1"], "head_thickness", 0.5 / 199.8, 1e-9);
    assert_near(&results["S2"], "head_thickness", 0.885 / 99.9, 1e-9);
    assert_near(&results["S2"], "mawp", 101_325.0 + 100e6 * 10.0 / (885.0 + 1.0), 1e-9);
    assert_refused(&[&vessel("ellipsoidal").replace("1|MPag", "200|MPag")], "No plate of this stress");
}

/// 20 A over 100 m at 220 V may meet 1.65 Ω/km for a 3 % drop, which 8 AWG exceeds and 6 AWG does not.
#[test]
fn a_conductor_is_chosen_by_its_drop_and_one_nought_is_not_ten() {
    let loads = "calculation|electrical_loads\nvoltage|220|V\nphases|1\nearth_resistance|25|ohm\nloads\nname|current [A]|conductor|length [m]
        Far|20||100\nLarge|100|1/0\nSmall|25|12";
    let sheet = &calculate(&[loads])["S1"];
    assert_eq!(column(sheet, "loads", "ampacity"), [65.0, 150.0, 20.0]);
    assert!(
        (sheet["tables"]["loads"][0]["voltage_drop"]["value"].as_f64().unwrap() - 2.0 * 20.0 * 0.1608 / 220.0).abs()
            < 1e-12
    );
    assert_eq!(
        ["ampacity", "voltage_drop", "earth"].map(|key| sheet["checks"][key]["passed"] == true),
        [false, true, false]
    );
}

#[test]
fn an_offer_that_lacks_a_value_is_named() {
    let matrix = "calculation|decision_matrix\ncriteria\nname|weight|better\nPrice|1|lower\nSize|1|higher
        offers\noption|criterion|value\nA|Price|10\nA|Size|2\nB|Price|12";
    assert_refused(&[matrix], "'S1'!A10: This option has no value for “Size”");
}
