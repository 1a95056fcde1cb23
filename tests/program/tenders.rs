//! Unit prices, the bill that they price, the take-off, the valued schedule and its export.

use std::{fmt::Write, fs};

use serde_json::Value;
use tempfile::tempdir;

use crate::{common::*, layout::well_set};

const PRICES: &str = "calculation|unit_prices\ntag|APU
resources\ncode|description|type|unit|price
CEM|Cement|material|t|200\nSAND|Sand|material|m3|15\nMAS|Mason|labor|h|6\nTOOL|Hand tools|equipment
\nanalyses\ncode|description|unit|daily_output\nMOR|Mortar|m3\nWALL|Brick wall|m2|12
\nlines\nanalysis|resource|quantity|crew|share_of_labor [%]
MOR|CEM|0.3\nMOR|SAND|1.1\nWALL|MOR|0.04\nWALL|MAS||2\nWALL|TOOL|||3";
const BILL: &str = "calculation|budget\ntag|BU\ntax_rate|10|%\nunit_prices|APU
items\ngroup|quantity|unit|analysis\nWalls|100|m2|WALL
\nmarkups\nname|rate [%]|basis\nSecret margin|20|direct_cost";

/// Mortar is 60 + 16.50. The wall is 3.06 of it, 1.3333 h × 6 = 8.00, and 3 % of that.
#[test]
fn a_crew_a_share_of_labour_and_a_nested_analysis_are_priced_as_by_hand() {
    let results = calculate(&[PRICES, BILL]);
    assert_eq!(column(&results["APU"], "analyses", "direct_cost"), [76.5, 11.3]);
    assert_eq!(value(&results["BU"], "total"), 1491.6);
    assert_eq!(column(&results["BU"], "resources", "amount"), [240.0, 66.0, 799.98, 24.0]);
    assert_eq!(value(&results["BU"], "resource_rounding"), 0.02);
}

#[test]
fn a_circle_of_analyses_and_an_unknown_code_are_named() {
    assert_refused(&[&format!("{PRICES}\nMOR|WALL|1")], "MOR → WALL → MOR");
    assert_refused(&[PRICES, &BILL.replace("|WALL", "|ROOF")], "ROOF");
}

#[test]
fn hidden_markups_leave_no_trace_in_the_report_and_the_total_stays() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[PRICES, &BILL.replace("\nitems", "\nshow_markups|no\nitems")]);
    let text = well_set(&folder, "in.xlsx", &[]).text();
    assert!(text.contains("13.56") && text.contains("491.60"), "{text}");
    assert!(["Secret", "11.30", "130.00", "226.00"].iter().all(|secret| !text.contains(secret)), "{text}");
    let report = fs::read(folder.path().join("out/report.pdf")).unwrap();
    assert!(!report.windows(9).any(|bytes| bytes == b"/Filespec"));
}

fn cents(amounts: impl IntoIterator<Item = f64>) -> i64 {
    amounts.into_iter().map(|amount| (100.0 * amount).round() as i64).sum()
}

fn random_tender(random: &mut fastrand::Rng) -> [String; 3] {
    let mut prices = "calculation|unit_prices\ntag|APU\nresources\ncode|description|type|unit|price\n".to_string();
    for (at, kind) in ["material", "labor", "equipment", "subcontract"].iter().cycle().take(8).enumerate() {
        writeln!(prices, "R{at}|Thing {at}|{kind}|pcs|{:.2}", between(random, 0.5, 900.0)).unwrap();
    }
    prices += "\nanalyses\ncode|description|unit\n";
    (0..5).for_each(|at| writeln!(prices, "A{at}|Work {at}|m").unwrap());
    prices += "\nlines\nanalysis|resource|quantity\n";
    let mut bill =
        "calculation|budget\ntag|BU\ntax_rate|16|%\nunit_prices|APU\nitems\ngroup|quantity|analysis\n".to_string();
    let mut plan = "calculation|schedule\ntag|PL\nstart_date|2027-01-04\nbudget|BU\ntasks\nid|name|working_days|predecessors|budget_group\n".to_string();
    for at in 0..5 {
        for _ in 0..4 {
            let inner = if at > 0 && random.u8(..4) == 0 {
                format!("A{}", random.usize(..at))
            } else {
                format!("R{}", random.u8(..8))
            };
            writeln!(prices, "A{at}|{inner}|{:.4}", between(random, 0.01, 5.0)).unwrap();
        }
        writeln!(bill, "Part {}|{:.2}|A{at}", at % 3, between(random, 1.0, 900.0)).unwrap();
        let before = if at > 0 { format!("T{}", random.usize(..at)) } else { String::new() };
        writeln!(plan, "T{at}|Task {at}|{}|{before}|Part {}", random.u8(1..60), at % 3).unwrap();
    }
    [prices + "\nmarkups\nname|rate [%]|basis\nOverhead|13.7|running\nProfit|8|running", bill, plan]
}

#[test]
fn the_bill_the_resources_and_the_valued_schedule_agree_to_the_cent() {
    for seed in 0..12 {
        let results = results(&random_tender(&mut fastrand::Rng::with_seed(seed)));
        let (bill, plan) = (&results["BU"], &results["PL"]);
        let direct = cents([value(bill, "direct_cost")]);
        let beside = ["markups_in_prices", "not_analysed", "resource_rounding"].map(|key| value(bill, key));
        assert_eq!(cents(column(bill, "items", "amount")), direct, "seed {seed}");
        assert_eq!(cents(column(bill, "resources", "amount")) + cents(beside), direct, "seed {seed}");
        assert!(beside[2].abs() < 1e-3 * value(bill, "direct_cost"), "seed {seed}");
        assert_eq!(cents(column(plan, "valued_schedule", "amount")), direct, "seed {seed}");
        assert_eq!(cents(column(plan, "cash_flow", "monthly_cost")), direct, "seed {seed}");
    }
}

/// 30 m³/h at 2 m/s at most takes 3 in, and 55 m³/h takes 4 in.
#[test]
fn a_flow_that_changes_a_size_moves_the_price_or_asks_for_one() {
    let priced = |flow: u32, sizes: &str| {
        let line = format!(
            "calculation|line\nflow|{flow}|m3/h\ndensity|1000|kg/m3\nviscosity|1|cP\nlength|100|m\nmax_velocity|2|m/s"
        );
        let bill = format!(
            "calculation|budget\ntag|BU\ntax_rate|0\ntake_off|MTO\nitems\ngroup|description|unit|unit_price|take_off_code\n{sizes}"
        );
        results(&[&*line, "calculation|take_off\ntag|MTO", &bill])["BU"].take()
    };
    let both = "Pipe|3 in|m|20|carbon_steel-40-3\nPipe|4 in|m|30|carbon_steel-40-4";
    assert_eq!([30, 55].map(|flow| value(&priced(flow, both), "total")), [2000.0, 3000.0]);
    assert_eq!(objections(&priced(55, both.lines().next().unwrap())), ["unpriced_size"]);
}

const PLAN: &str = "calculation|schedule\nstart_date|2027-01-04\nholidays\ndate\n2027-01-06
\ntasks\nid|name|working_days|predecessors|cost|not_before
1|Civil & <works>|0\n1.1|Dig|3||300\n1.2|Pour|2|1.1 SS+1|200|2027-01-11\n2|Handover|0|1.2 FS";

#[test]
fn a_summary_spans_its_tasks_and_a_task_waits_for_its_date() {
    let plan = &calculate(&[PLAN])["S1"];
    let dates = |row: &Value| ["start", "finish"].map(|key| row[key]["value"].as_str().unwrap()[5..].to_string());
    let rows: Vec<_> = plan["tables"]["tasks"].as_array().unwrap().iter().map(dates).collect();
    assert_eq!(rows, [["01-04", "01-12"], ["01-04", "01-07"], ["01-11", "01-12"], ["01-12", "01-12"]]);
    assert_eq!(value(plan, "total_cost"), 500.0);
    let waiting = &calculate(&[&format!("{PLAN}||2027-01-17")])["S1"];
    assert_eq!(dates(&waiting["tables"]["tasks"][3]), ["01-18", "01-18"]);
    assert_eq!(waiting["values"]["finish_date"]["value"], "2027-01-18");
}

#[test]
fn a_schedule_is_exported_with_its_outline_links_holidays_and_costs() {
    let folder = tempdir().unwrap();
    write_workbook(folder.path(), &[PLAN]);
    assert_run(folder.path(), &["export", "in.xlsx", "plan.xml"], 0, &[]);
    let xml = fs::read_to_string(folder.path().join("plan.xml")).unwrap().replace('\n', "");
    for part in [
        "<Name>Civil &amp; &lt;works&gt;</Name>",
        "<OutlineNumber>1.2</OutlineNumber><OutlineLevel>2</OutlineLevel>",
        "<PredecessorUID>2</PredecessorUID><Type>3</Type><LinkLag>4800</LinkLag>",
        "<ConstraintType>4</ConstraintType><ConstraintDate>2027-01-11T08:00:00",
        "<FromDate>2027-01-06T00:00:00",
        "<Cost>50000.00</Cost>",
    ] {
        assert!(xml.contains(part), "{part}");
    }
    fs::write(folder.path().join("plan.xml"), "edited").unwrap();
    assert_run(folder.path(), &["export", "in.xlsx", "plan.xml"], 1, &["plan.xml"]);
}

#[test]
fn a_crew_that_is_paid_by_the_day_is_counted_in_days() {
    let by_day = results(&[PRICES.replace("labor|h|6", "labor|jor|48")]);
    assert_eq!(column(&by_day["APU"], "analyses", "direct_cost"), [76.5, 11.3]);
    assert_eq!(objections(&results(&[PRICES.replace("labor|h|6", "labor|mes|1100")])["APU"]), ["crew_unit"]);
}

#[test]
fn a_discount_is_taken_off_and_a_markup_charged_twice_is_reserved() {
    let sheet = "calculation|budget\ntax_rate|0\nitems\ngroup|description|quantity|unit_price\nA|a|1|1000\n\nDescuento 5 %|||-50";
    let bill = &results(&[sheet])["S1"];
    assert_eq!((value(bill, "total"), objections(bill)), (950.0, vec![]));
    let prices = format!("{PRICES}\n\nmarkups\nname|rate [%]|basis\nSecret margin|20|running");
    assert_eq!(objections(&results(&[&*prices, BILL])["BU"]), ["markup_twice"]);
}

#[test]
fn a_summary_needs_no_duration_to_be_linked_to() {
    let plan = PLAN.replace("<works>|0", "<works>").replace("|1.2 FS", "|1");
    assert_eq!(results(&[plan])["S1"]["tables"]["tasks"][3]["finish"]["value"], "2027-01-12");
}
