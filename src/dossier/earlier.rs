//! Results that were issued before there were verdicts, and before a datasheet's title block was read.

use std::path::Path;

use serde_json::Value as Json;

use super::corrections;

/// Gives such results what `today` gets from the same workbook, so that what the reader has learnt since is no change.
/// A reservation that a correction raises is one.
pub fn bring_up_to_date(issued: &mut Json, today: &Json, workbook: &str) {
    let corrections = corrections::since(issued);
    let is_corrected = |sheet: &Json, reservation: &Json| {
        corrections.iter().any(|correction| correction.moves(sheet, reservation["key"].as_str().unwrap_or_default()))
    };
    let Some(issued) = issued.as_object_mut().filter(|issued| !issued.contains_key("verdict")) else { return };
    let (mut is_failed, mut is_reserved) = (false, false);
    let stem = Path::new(workbook).file_stem().unwrap_or_default().to_string_lossy();
    for (key, text) in issued.get_mut("project").and_then(Json::as_object_mut).into_iter().flatten() {
        // With no project sheet, the name was the file's and the rest was empty.
        if text.is_null() || *text == "" || key == "name" && *text == *stem {
            *text = today["project"][key].clone();
        }
    }
    for (tag, sheet) in issued.get_mut("calculations").and_then(Json::as_object_mut).into_iter().flatten() {
        let (Some(sheet), today) = (sheet.as_object_mut(), &today["calculations"][tag]) else { continue };
        for key in ["reservations", "accepted", "description", "remarks"] {
            if sheet.get(key).is_none_or(|value| *value == "") {
                sheet.insert(key.into(), today[key].clone());
            }
        }
        if let Some(open) = sheet["reservations"].as_array_mut() {
            open.retain(|reservation| !is_corrected(today, reservation));
            is_reserved |= !open.is_empty();
        }
        for (key, check) in sheet.get_mut("checks").and_then(Json::as_object_mut).into_iter().flatten() {
            is_failed |= check["passed"] == false;
            if let Some(check) = check.as_object_mut() {
                check.insert("verified".into(), today["checks"][key]["verified"].clone());
            }
        }
    }
    let verdict = if is_failed {
        "failed"
    } else if is_reserved {
        "reserved"
    } else {
        "met"
    };
    issued.insert("verdict".into(), verdict.into());
}
