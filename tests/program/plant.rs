//! Looped networks, and the unsafe equipment that must not pass.

use std::collections::HashMap;

use fastrand::Rng;
use serde_json::Value;
use tempfile::tempdir;

use crate::{common::*, layout::well_set};

const WATER: &str =
    "calculation|liquid_network\ndensity|1000|kg/m3\nviscosity|1|cP\nfriction|hazen_williams\nmax_velocity|9|m/s\n";
const NODES: &str = "nodes\nname|elevation [m]|demand [m3/h]|head [m]|k_metric\n";
const PIPES: &str = "pipes\nname|from|to|length [m]|inside_diameter [mm]|c_factor\n";

/// Its ends, length and bore.
type Pipe = (usize, usize, f64, f64);

/// A random tree and some more pipes.
fn pipes(random: &mut Rng, nodes: usize, loops: usize) -> Vec<Pipe> {
    let pipe = |at: usize| {
        let to = if at < nodes { at } else { random.usize(1..nodes) };
        (random.usize(..to), to, between(random, 10.0, 300.0).round(), between(random, 80.0, 300.0).round())
    };
    (1..nodes + loops).map(pipe).collect()
}

/// The rows in another order, some of them turned round.
fn shuffled(random: &mut Rng, pipes: &[Pipe]) -> Vec<Pipe> {
    let mut pipes: Vec<_> =
        pipes.iter().map(|&(a, b, l, d)| if random.bool() { (a, b, l, d) } else { (b, a, l, d) }).collect();
    random.shuffle(&mut pipes);
    pipes
}

fn water(pipes: &[Pipe], nodes: &str) -> String {
    let row = |(at, (from, to, length, bore)): (usize, &Pipe)| format!("P{at}|N{from}|N{to}|{length}|{bore}|120\n");
    format!("{WATER}{NODES}{nodes}{PIPES}{}", pipes.iter().enumerate().map(row).collect::<String>())
}

fn by_name(sheet: &Value, name: &str, key: &str) -> HashMap<String, f64> {
    let names =
        sheet["tables"]["nodes"].as_array().unwrap().iter().map(|row| row[name]["value"].as_str().unwrap().into());
    names.zip(column(sheet, "nodes", key)).collect()
}

#[test]
fn water_balances_at_each_node_and_along_each_pipe_whatever_the_order_of_the_rows() {
    for seed in 0..8 {
        let (random, (count, loops)) =
            (&mut Rng::with_seed(seed), if seed < 6 { (12, seed as usize) } else { (90, 40) });
        let node = |at: usize| match at {
            0 | 7 => format!("N{at}|0||{}\n", 80 - at),
            _ => format!("N{at}|{}|{}||{}\n", at % 9, at % 4, if at.is_multiple_of(5) { "80" } else { "" }),
        };
        let (typed, mut nodes): (_, Vec<_>) = (pipes(random, count, loops), (0..count).map(node).collect());
        let first = results(&[water(&typed, &nodes.concat())]);
        random.shuffle(&mut nodes);
        let typed = shuffled(random, &typed);
        let sheet = &results(&[water(&typed, &nodes.concat())])["S1"];
        let (heads, mut left) = (by_name(sheet, "name", "head"), by_name(sheet, "name", "outflow"));
        for (&(from, to, length, bore), flow) in typed.iter().zip(column(sheet, "pipes", "flow")) {
            let [from, to] = [from, to].map(|node| format!("N{node}"));
            let loss = 10.667 * length * (flow.abs() / 120.0).powf(1.852) / (bore / 1e3).powf(4.871);
            assert!((heads[&from] - heads[&to] - loss.copysign(flow)).abs() < 1e-6, "seed {seed}");
            *left.get_mut(&from).unwrap() += flow;
            *left.get_mut(&to).unwrap() -= flow;
        }
        assert!(left.values().all(|flow| flow.abs() < 1e-12) && objections(sheet).is_empty(), "seed {seed}");
        assert!(by_name(&first["S1"], "name", "head").iter().all(|(name, head)| (head - heads[name]).abs() < 1e-6));
    }
}

#[test]
fn gas_balances_at_each_node_and_along_each_pipe() {
    for seed in 0..5 {
        let random = &mut Rng::with_seed(seed);
        let typed = pipes(random, 10, 1 + seed as usize);
        let typed = shuffled(random, &typed);
        let rows: String =
            typed.iter().map(|(from, to, length, bore)| format!("N{from}|N{to}|{length}|{bore}\n")).collect();
        let loads: String = (1..10).map(|node| format!("N{node}|{}\n", 20 * node)).collect();
        let sheet = &results(&[format!(
            "calculation|gas_network\nsupply_node|N0\nsupply_pressure|3|barg\nrelative_density|0.6\nroughness|0|mm\n\
             length_factor|1\npipes\nfrom|to|length [m]|inside_diameter [mm]\n{rows}loads\nnode|flow [m3/h]\n{loads}"
        )])["S1"];
        let (pressures, mut arriving) = (by_name(sheet, "node", "pressure"), [0.0; 10]);
        for (&(from, to, length, bore), flow) in typed.iter().zip(column(sheet, "pipes", "flow")) {
            let [p1, p2] = [from, to].map(|node| pressures[&format!("N{node}")] / 1e5);
            let fall = 48.6 * 0.6 * length * (3600.0 * flow.abs()).powf(1.82) / bore.powf(4.82);
            assert!((p1 * p1 - p2 * p2 - fall.copysign(flow)).abs() < 1e-9, "seed {seed}");
            (arriving[from], arriving[to]) = (arriving[from] - flow, arriving[to] + flow);
        }
        assert!((1..10).all(|node| (3600.0 * arriving[node] - 20.0 * node as f64).abs() < 1e-8));
    }
}

#[test]
fn a_large_network_is_drawn_and_its_memoir_asks_for_a_new_build_once_it_is_unbalanced() {
    let (folder, typed) = (tempdir().unwrap(), pipes(&mut Rng::with_seed(1), 100, 30));
    let nodes: String = (1..100).map(|at| format!("N{at}|0|3\n")).collect();
    write_workbook(folder.path(), &[&water(&typed, &format!("N0|0||90\n{nodes}"))]);
    assert!(well_set(&folder, "in.xlsx", &[]).text().contains("the ringed one governs"));
    let all: Value = serde_json::from_slice(&std::fs::read(folder.path().join("out/results.json")).unwrap()).unwrap();
    let (mut model, verdict) = (memoir(&folder), all["verdict_cell"].as_str().unwrap());
    assert_shows(&mut model, &all["calculations"], &all["calculations"]);
    assert_eq!(shown_at(&model, verdict), ironcalc::base::cell::CellValue::Number(0.0));
    type_over(&mut model, &all["calculations"]["S1"]["tables"]["nodes"][50]["demand"], 90.0);
    model.evaluate();
    assert_eq!(shown_at(&model, verdict), ironcalc::base::cell::CellValue::Number(3.0));
}

#[test]
fn a_cut_off_node_a_vacuum_and_a_pump_off_its_curve_are_each_named() {
    let pipe = [(0, 1, 500.0, 50.0)];
    assert_refused(&[&water(&pipe, "N0|0||30\nN1|0|5\nFar|0|1\n")], "rest of the network: Far");
    assert_refused(&[&water(&pipe, "N0|0||30\nN1|0|50\n")], "“N1” would be below a vacuum");
    assert_refused(&[&water(&pipe, "N0|0|1\nN1|0|5\n")], "must have a head");
    let pumped = water(&pipe, "Sump|0||0\nN0|0\nN1|0||50\n")
        + "pumps\nname|from|to\nPump|Sump|N0\ncurves\npump|flow [m3/h]|head [m]\nPump|20|30";
    assert_eq!(objections(&results(&[pumped])["S1"]), ["pump_range"]);
}

#[test]
fn equipment_outside_its_method_never_passes() {
    let gas = "calculation|relief_valve\nphase|gas\nmass_flow|5000|kg/h\nmolar_mass|44|g/mol\nheat_capacity_ratio|1.13\ntemperature|60|°C\n";
    let steam = "calculation|relief_valve\nphase|steam\nmass_flow|5000|kg/h\nset_pressure|10|barg\n";
    let wall = "calculation|pipe_wall\nnominal_size|4|in\ndesign_pressure|10|barg\nallowable_stress|100|MPa\n";
    let tank = "calculation|tank_shell\ndiameter|12|m\nspecific_gravity|1\n";
    let courses = "courses\nheight [m]|thickness [mm]\n";
    let pump = "calculation|pump\nflow|50|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\nvapor_pressure|3|kPaa\nsource_level|2|m\n\
        npsh_required|2|m\nnominal_size|4|in\nsuction\nlength [m]\n5\ndischarge\nlength [m]\n50\nroutes\nname|level [m]\nTank|45\n\
        curve\nflow [m3/h]|head [m]|efficiency [%]\n0|40|0\n40|37|65\n80|25|60";
    for (sheet, wanted) in [
        (format!("{gas}set_pressure|0.3|barg"), &["low_set_pressure"][..]),
        (format!("{gas}set_pressure|10|barg\noverpressure|25|%"), &["high_overpressure"]),
        (format!("{gas}set_pressure|10|barg\nbalanced|yes\nback_pressure|4|barg"), &["no_back_pressure_factor"]),
        (format!("{steam}temperature|400|°C"), &["superheated"]),
        (format!("{steam}back_pressure|7|barg"), &["subcritical_steam"]),
        (format!("{wall}temperature|-46|°C"), &["flange"]),
        (format!("{wall}temperature|300|°C"), &["no_test_stress"]),
        (format!("{tank}liquid_height|7|m\n{courses}2.4|6\n2.4|6"), &["above_shell"]),
        (format!("{tank}liquid_height|4|m\n{courses}2.4|6\n2.4|8"), &["thinner_below"]),
        (format!("{tank}liquid_height|4|m\ntemperature|180|°C\n{courses}2.4|6\n2.4|6"), &["heated"]),
        (
            format!("{gas}set_pressure|10|barg\nSelected orifice|D\nMAWP|8|barg\nFluid|Propane"),
            &["size", "set_pressure"],
        ),
        (format!("{gas}set_pressure|10|barg\nwetted_area|90|m2"), &["other_scenario"]),
        (format!("{wall}temperature|340|°C\ntest_stress|138|MPa\nFlange rating|150#"), &["flange"]),
        (format!("{tank}liquid_height|4|m\nMaterial|A-283 C\n{courses}2.4|6\n2.4|4.7625"), &["other_plate"]),
        (pump.into(), &["converged", "curve_head", "pump_range"]),
    ] {
        assert_eq!(objections(&results(&[&sheet])["S1"]), wanted, "{sheet}");
    }
}

/// By hand: 300 gpm × √(0.955 / 45 psi) = 43.70.
#[test]
fn a_control_valve_is_read_with_its_cases_side_by_side() {
    let sheet = "calculation|control_valve\nFluid|Boiler feed water\nPhase|Liquid\n\nService conditions|Units|Min|Norm|Max\n\
        Flow rate|gpm|80|220|300\nUpstream pressure P1|psig|260|240|225\nDownstream pressure P2|psig|160|170|180\n\
        Specific gravity||0.955|0.955|0.955\nViscosity|cP|0.27|0.27|0.27\nVapor pressure|psia|17.2|17.2|17.2\n\n\
        Critical pressure|3206|psia\nBody size|2|in\nFL|0.9\nFd|0.46\nRated Cv|56";
    let sheet = &results(&[sheet])["S1"];
    assert_near(sheet, "required_cv", 43.70, 1e-3);
    assert_eq!(objections(sheet), [""; 0]);
}
