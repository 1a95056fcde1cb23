//! A project past its limits is refused, with the sheet that passes them.

use crate::common::*;

const OIL: &str = "calculation|fluid\napi_gravity|20\nwatson_k|11.5";
const PIPELINE: &str = "calculation|pipeline\nfluid|S1\nflow|130|m3/h\ninlet_temperature|90|°C\nambient_temperature|20|°C\n\
    length|10|km\nsegments|5000\noutside_diameter|273|mm\nwall_thickness|6.35|mm\noverall_u|2.8|W/(m2 K)";

#[test]
fn many_long_pipelines_are_refused_at_the_one_that_passes_the_limit() {
    // Forty are refused by their segments alone, and twenty only once their cells are counted.
    for count in [40, 20] {
        let sheets: Vec<_> = [OIL].into_iter().chain(vec![PIPELINE; count]).collect();
        assert_refused(&sheets, "'!B1: The project passes its limit here");
    }
}

#[test]
fn a_search_that_would_never_end_is_refused_before_it_starts() {
    let example: toml::Table = include_str!("../examples/02-study-buried.toml").parse().unwrap();
    let temperatures: String = (0..300).map(|step| format!("{}\n", 230.0 + f64::from(step) / 10.0)).collect();
    let enlarged = |sheet: &toml::Value| {
        sheet.as_str().unwrap().replace("segments|36", "segments|5000").replace("230\n250\n285\n", &temperatures)
    };
    let sheets: Vec<_> = example["sheets"].as_array().unwrap().iter().map(enlarged).collect();
    assert_refused(
        &sheets.iter().map(String::as_str).collect::<Vec<_>>(),
        "'S3'!B1: The project passes its limit here",
    );
}
