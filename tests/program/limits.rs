//! A project past its limits is refused, with the sheet that passes them.

use crate::common::*;

const OIL: &str = "calculation|fluid\napi_gravity|20\nwatson_k|11.5";
const PIPELINE: &str = "calculation|pipeline\nfluid|S1\nflow|130|m3/h\ninlet_temperature|90|°C\nambient_temperature|20|°C\n\
    length|10|km\nsegments|5000\noutside_diameter|273|mm\nwall_thickness|6.35|mm\noverall_u|2.8|W/(m2 K)";

#[test]
fn many_long_pipelines_are_refused_at_the_one_that_passes_the_limit() {
    let sheets: Vec<_> = [OIL].into_iter().chain([PIPELINE; 40]).collect();
    assert_refused(&sheets, "'!B1: The project passes its limit here");
}
