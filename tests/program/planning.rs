//! Budgets and schedules.

use tempfile::tempdir;

use crate::common::*;

/// Cepeda Morales (2014), tables 16 and 33; the schedule's length is worked by hand.
#[test]
fn the_published_lpg_station_is_reproduced() {
    let results = build(&tempdir().unwrap(), &sample("lpg-station"), &[]);
    assert_near(&results["L-103"], "head_loss", 17.423, 0.002);
    assert_near(&results["PRE-1"], "subtotal", 862_145.71, 0.0);
    assert_near(&results["PRE-1"], "total", 965_603.2, 0.0);
    assert_near(&results["CRO-1"], "working_days", 99.0, 0.0);
    assert_near(&results["CRO-1"], "total_cost", 517_287.43, 0.0);
    let words = &results["PRE-1"]["values"]["total_in_words"]["value"];
    assert_eq!(words, "novecientos sesenta y cinco mil seiscientos tres con 20/100");
    let schedule = &results["CRO-1"];
    assert_eq!(schedule["values"]["finish_date"]["value"], "2027-05-26");
    assert_eq!(schedule["tables"]["cash_flow"][4]["cumulative_cost"]["value"], 517_287.43);
}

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
