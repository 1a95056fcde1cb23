//! How often the check of units finds a slip, and how often it finds one where there is none.

use crate::common::*;

/// Sound calculations, model-written: the inputs as symbol, value and unit, then the result.
const SOUND: &str = include_str!("own_units.txt");

/// Each unit, and another of its kind that a hurried engineer might have in the cell.
const SWAPS: [(&str, &str); 22] = [
    ("mm", "m"),
    ("m", "mm"),
    ("in", "ft"),
    ("ft", "in"),
    ("m3/h", "L/s"),
    ("L/s", "m3/h"),
    ("kg/h", "kg/s"),
    ("kg/s", "kg/h"),
    ("bar", "kPa"),
    ("kPa", "bar"),
    ("MPa", "kPa"),
    ("psi", "ksi"),
    ("cP", "Pa s"),
    ("kW", "W"),
    ("K", "°C"),
    ("bara", "barg"),
    ("h", "min"),
    ("gpm", "ft3/s"),
    ("kN", "N"),
    ("m2", "cm2"),
    ("m3", "L"),
    ("°", "rad"),
];
const CONVERSIONS: [&str; 11] =
    ["/1000000", "*100000", "/1000", "*1000", "/3600", "*3600", "/144", "/12", "*12", "+273.15", "*9.81"];

fn sheet(line: &str) -> String {
    let rows: Vec<Vec<&str>> = line.split(" ; ").map(|row| row.splitn(3, ' ').collect()).collect();
    let addressed = |formula: &str| {
        (2..).zip(&rows).fold(formula.to_string(), |formula, (number, row)| {
            formula.replace(&format!("[{}]", row[0]), &format!("C{number}"))
        })
    };
    let row = |row: &Vec<&str>| {
        format!("Item|{}|{}|{}\n", row[0], addressed(row[1]).replacen('=', "==", 1), row.get(2).unwrap_or(&""))
    };
    format!("calculation|custom\n{}", rows.iter().map(row).collect::<String>())
}

/// A calculation with one conversion left out, or one input in another unit.
fn slips(line: &str) -> Vec<String> {
    let is_whole =
        |(at, text): &(usize, &str)| !line[at + text.len()..].starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let cut = CONVERSIONS.iter().flat_map(|text| line.match_indices(text).filter(is_whole));
    let cut = cut.map(|(at, text)| format!("{}{}", &line[..at], &line[at + text.len()..]));
    let (inputs, result) = line.rsplit_once(" ; ").unwrap();
    let swapped = |(old, new): &(&str, &str)| {
        let (inputs, old) = (format!("{inputs} ; "), format!(" {old} ; "));
        inputs.contains(&old).then(|| inputs.replacen(&old, &format!(" {new} ; "), 1) + result)
    };
    cut.chain(SWAPS.iter().filter_map(swapped)).collect()
}

fn reserved_among(lines: &[String]) -> Vec<&String> {
    let found = results(&lines.iter().map(|line| sheet(line)).collect::<Vec<_>>());
    (1..).zip(lines).filter(|(at, _)| !objections(&found[format!("S{at}")]).is_empty()).map(|(_, line)| line).collect()
}

#[test]
fn the_manual_gives_the_rates_of_false_alarms_and_of_slips_found() {
    let sound: Vec<_> = SOUND.lines().map(String::from).collect();
    assert_eq!(reserved_among(&sound), [""; 0]);
    let seeded: Vec<_> = sound.iter().flat_map(|line| slips(line)).collect();
    let found = reserved_among(&seeded);
    let missed: Vec<_> = seeded.iter().filter(|line| !found.contains(line)).collect();
    let rates =
        format!("none of {} sound calculations, and {} of {} with a slip", sound.len(), found.len(), seeded.len());
    assert!(include_str!("../../docs/own-formulas.md").replace('\n', " ").contains(&rates), "{rates}\n{missed:#?}");
}
