//! Projects of any size.

use std::fmt::Write;

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::Workbook;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Projects that differ in how many they have of one thing.
pub struct Family {
    pub counts: &'static str,
    pub usual: usize,
    pub make: fn(usize) -> Workbook,
}

pub const FAMILIES: [Family; 8] = [
    Family { counts: "sheets", usual: 8, make: sheets },
    Family { counts: "pipeline segments", usual: 50, make: pipeline },
    Family { counts: "inlet temperatures in a study", usual: 3, make: study },
    Family { counts: "gas pipes", usual: 20, make: network },
    Family { counts: "water pipes, a quarter of them closing loops", usual: 20, make: loops },
    Family { counts: "tasks", usual: 20, make: schedule },
    Family { counts: "budget items", usual: 200, make: budget },
    Family { counts: "line sheets, each referring to the one before", usual: 10, make: lines },
];

/// A sheet for each text, from lines of cells set apart by `|`.
fn written(texts: &[String]) -> Workbook {
    let mut workbook = Workbook::new();
    for text in texts {
        let sheet = workbook.add_worksheet();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.split('|')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    workbook
}

/// Eight calculations over and over, each copy referring to its own sheets: notes, two fluids, four pipelines and a cost.
fn sheets(count: usize) -> Workbook {
    let mut sample: Xlsx<_> = calamine::open_workbook(format!("{ROOT}/benches/speed/eight-sheets.xlsx")).unwrap();
    let mut pages = sample.worksheets();
    // The project sheet comes first, and the drop-downs' lists last.
    pages.retain(|(name, _)| !name.starts_with('»'));
    let mut workbook = Workbook::new();
    let (project, calculations) = pages.split_first().unwrap();
    for (position, (name, cells)) in [project].into_iter().chain(calculations.iter().cycle().take(count)).enumerate() {
        let copy = position.saturating_sub(1) / calculations.len();
        let sheet = workbook.add_worksheet().set_name(format!("{name}-{copy}")).unwrap();
        for (row, column, cell) in cells.used_cells() {
            let (row, column) = (row as u32, column as u16);
            let text = cell.to_string();
            let (head, tail) = text.split_at(text.find('.').unwrap_or(text.len()));
            match cell {
                Data::Float(number) => sheet.write(row, column, *number),
                Data::DateTime(date) => sheet.write(row, column, date.as_datetime().unwrap().date().to_string()),
                _ if calculations.iter().any(|(tag, _)| tag == head) => {
                    sheet.write(row, column, format!("{head}-{copy}{tail}"))
                }
                _ => sheet.write(row, column, text),
            }
            .unwrap();
        }
    }
    workbook
}

/// The fluid, the pipeline and the study of the 1976 example.
fn buried_line() -> Vec<String> {
    let example: toml::Table = include_str!("../../tests/examples/02-study-buried.toml").parse().unwrap();
    example["sheets"].as_array().unwrap().iter().map(|sheet| sheet.as_str().unwrap().into()).collect()
}

fn replace(sheet: &mut String, old: &str, new: &str) {
    assert!(sheet.contains(old));
    *sheet = sheet.replace(old, new);
}

fn pipeline(segments: usize) -> Workbook {
    let mut sheets = buried_line();
    replace(&mut sheets[1], "segments|36", &format!("segments|{segments}"));
    written(&sheets[..2])
}

fn study(temperatures: usize) -> Workbook {
    let mut sheets = buried_line();
    let rows: String = (0..temperatures)
        .map(|at| format!("{}\n", 230.0 + 55.0 * at as f64 / (temperatures - 1).max(1) as f64))
        .collect();
    replace(&mut sheets[2], "230\n250\n285\n", &rows);
    written(&sheets)
}

/// A random tree whose pipes are all to be sized.
fn network(pipes: usize) -> Workbook {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text =
        "calculation|gas_network\nsupply_node|N0\nsupply_pressure|4|barg\nrelative_density|1.6\n".to_string();
    text += "\npipes\nfrom|to|length [m]\n";
    for node in 1..=pipes {
        writeln!(text, "N{}|N{node}|{}", random.usize(..node), random.u32(5..40)).unwrap();
    }
    text += "\nloads\nnode|flow [m3/h]\n";
    (1..=pipes).for_each(|node| writeln!(text, "N{node}|0.5").unwrap());
    written(&[text])
}

/// Each node hangs from one of the forty before it, and further pipes join others as near.
fn loops(pipes: usize) -> Workbook {
    let (mut random, nodes) = (fastrand::Rng::with_seed(1), pipes * 3 / 4 + 1);
    let mut text = "calculation|liquid_network\ndensity|998|kg/m3\nviscosity|1|cP\n\nnodes\n".to_string();
    text += "name|elevation [m]|demand [m3/h]|head [m]\nN0|0||90\n";
    (1..nodes).for_each(|node| writeln!(text, "N{node}|{}|0.3", node % 7).unwrap());
    text += "\npipes\nname|from|to|length [m]|inside_diameter [mm]\n";
    for pipe in 1..=pipes {
        let to = if pipe < nodes { pipe } else { random.usize(1..nodes) };
        let from = random.usize(to.saturating_sub(40)..to);
        writeln!(text, "P{pipe}|N{from}|N{to}|{}|{}", random.u32(20..90), 50 * random.u32(4..8)).unwrap();
    }
    written(&[text])
}

/// Each task follows two of the thirty before it.
fn schedule(tasks: usize) -> Workbook {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = "calculation|schedule\nstart_date|2027-01-04\n\ntasks\n".to_string();
    text += "id|name|working_days|predecessors|cost\nT0|Start|1||100\nT1|Survey|3|T0|100\n";
    for task in 2..tasks {
        let (near, days) = (random.usize(task.saturating_sub(30).max(1)..task), random.u32(1..10));
        let far = random.usize(near.saturating_sub(30)..near);
        writeln!(text, "T{task}|Work {task}|{days}|T{far}, T{near}|{}", 1000 * days).unwrap();
    }
    written(&[text])
}

fn budget(items: usize) -> Workbook {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text =
        "calculation|budget\ntax_rate|16|%\n\nitems\ngroup|description|unit|quantity|unit_price\n".to_string();
    for item in 0..items {
        writeln!(text, "Area {}|Item {item}|m|{}|{}.25", item * 10 / items, random.u32(1..500), random.u32(1..900))
            .unwrap();
    }
    written(&[text])
}

fn lines(count: usize) -> Workbook {
    let line = |number: usize| {
        let flow = if number == 0 { "50|m3/h".into() } else { format!("L-{}.flow", number - 1) };
        format!(
            "calculation|line\ntag|L-{number}\nflow|{flow}\ndensity|998|kg/m3\nviscosity|1|cP\nnominal_size|4|in\nlength|120|m"
        )
    };
    written(&(0..count).map(line).collect::<Vec<_>>())
}
