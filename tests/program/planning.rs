//! Budgets and schedules.

use crate::common::*;

/// From Monday 25 January, five of A's ten days fall in January. B must finish 12 days after A starts.
#[test]
fn a_start_to_finish_link_and_the_cash_flow_match_a_hand_count() {
    let schedule = "calculation|schedule\nstart_date|2027-01-25\ntasks\nid|name|working_days|predecessors|cost
        A|a|10||1000\nB|b|3|A SF+12|300";
    let schedule = &calculate(&[schedule])["S1"];
    assert_eq!(schedule["tables"]["tasks"][1]["start"]["value"], "2027-02-05");
    assert_eq!(schedule["values"]["finish_date"]["value"], "2027-02-09");
    assert_eq!(
        [0, 1].map(|month| schedule["tables"]["cash_flow"][month]["monthly_cost"]["value"].as_f64()),
        [Some(500.0), Some(800.0)]
    );
}

fn budget(price: &str) -> String {
    format!(
        "calculation|budget\ntax_rate|0\nitems\ngroup|description|quantity|unit_price\nPipe|a|1|{price}\nCivil|b|2|50"
    )
}

#[test]
fn lines_round_half_away_from_zero_and_the_total_is_written_in_words() {
    let results = calculate(&[&budget("1.005"), &budget("2021234.5")]);
    assert_near(&results["S1"], "total", 101.01, 0.0);
    let words = &results["S2"]["values"]["total_in_words"]["value"];
    assert_eq!(words, "two million twenty-one thousand three hundred thirty-four and 50/100");
    let folder = tempfile::tempdir().unwrap();
    write_workbook(folder.path(), &[&budget("965507.07")]);
    let station = build(&folder, "in.xlsx", &["--lang", "es"]);
    assert_eq!(
        station["S1"]["values"]["total_in_words"]["value"],
        "novecientos sesenta y cinco mil seiscientos siete con 07/100"
    );
}

/// A's 10 days and B's 30 share the 800 of their group; five of A's fall in January.
#[test]
fn tasks_share_a_budget_group_by_their_days() {
    let schedule =
        "calculation|schedule\nstart_date|2027-01-25\nbudget|S1\ntasks\nid|name|working_days|predecessors|budget_group
        A|a|10||pipe\nB|b|30|A|Pipe";
    let results = calculate(&[&budget("800"), schedule]);
    assert_eq!(column(&results["S2"], "tasks", "cost"), [200.0, 600.0]);
    assert_eq!(column(&results["S2"], "cash_flow", "monthly_cost")[0], 100.0);
    assert!(results["S2"]["reservations"][0]["text"].as_str().unwrap().ends_with("out: Civil."));
    assert_refused(&[&budget("800"), &schedule.replace("|pipe", "|Paint")], "'S2'!E6: The budget has no group “Paint”");
}

/// By hand: 100 a year for three years, growing as fast as it is discounted, is worth 300.
#[test]
fn escalation_offsets_discounting_and_a_zero_rate_divides_evenly() {
    let costs = |rates| {
        format!("calculation|life_cycle_cost\n{rates}\nhorizon|3\nitems\nname|cost|first_year|every\nUpkeep|100|1|1")
    };
    let results = calculate(&[
        &costs("discount_rate|7|%\nescalation_rate|7|%"),
        &costs("discount_rate|0"),
        &costs("discount_rate|10|%"),
    ]);
    assert_near(&results["S1"], "present_value", 300.0, 1e-12);
    assert_near(&results["S2"], "equivalent_annual_cost", 100.0, 1e-12);
    assert_near(&results["S3"], "equivalent_annual_cost", 100.0, 1e-12);
    assert!((column(&results["S3"], "items", "present_value")[0] - 248.685).abs() < 0.001);
}
