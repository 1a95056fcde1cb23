//! Results that were issued before there were verdicts, and before a datasheet's title block was read.

use std::path::Path;

use serde_json::Value as Json;

/// Gives such results what `today` gets from the same workbook, so that what the program has learnt since is no change.
pub fn bring_up_to_date(issued: &mut Json, today: &Json, workbook: &str) {
    let Some(issued) = issued.as_object_mut().filter(|issued| !issued.contains_key("verdict")) else { return };
    issued.insert("verdict".into(), today["verdict"].clone());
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
        for (key, check) in sheet.get_mut("checks").and_then(Json::as_object_mut).into_iter().flatten() {
            if let Some(check) = check.as_object_mut() {
                check.insert("verified".into(), today["checks"][key]["verified"].clone());
            }
        }
    }
}
