//! Ordinary habits that could give a wrong result under a clean cover. The workbooks are model-made.

use std::path::Path;

use crate::common::*;

fn habit(name: &str) -> String {
    format!("tests/habits/{name}")
}

#[test]
fn a_habit_that_has_one_reading_gives_its_twin_s_results_and_no_reservation() {
    for (file, twin) in [
        ("total-last-word.xlsx", "clean-elements.xlsx"),
        ("total-budget-group.xlsx", "clean-budget.xlsx"),
        ("zip-time.xlsx", "clean-line.xlsx"),
        ("default-password.xlsx", "clean-line.xlsx"),
        ("gnumeric-comment.xlsx", "clean-sample.xlsx"),
        ("gnumeric-percent.ods", "clean-budget.xlsx"),
        ("equivalent-feet.xlsx", "equivalent-feet.clean.xlsx"),
    ] {
        let found = results_of(&habit(file));
        assert_same(&found, &results_of(&habit(twin)), file);
        assert_eq!(reserved(&found), [""; 0], "{file}");
    }
}

#[test]
fn a_sign_of_doubt_is_a_reservation_at_its_cell() {
    for (file, key) in [
        ("form-value-row-below", "unread_C30"),
        ("hidden-row", "hidden_A10"),
        ("link-range", "range_link_D9"),
        ("merged-cost", "merged_amount_E6"),
        ("struck-old-value", "crossed_out_B6"),
        ("struck-row", "struck_row_A10"),
        ("superscript-degree", "raised_zero_B7"),
        ("total-rounded", "taken_for_total_A11"),
        ("typed-total-differs", "differs_F13"),
        ("unread-table-beside", "side_table_G5"),
    ] {
        assert_eq!(reserved(&results_of(&habit(&format!("{file}.xlsx")))).first(), Some(&key), "{file}");
    }
    for (file, twin) in [("struck-old-value.xlsx", "clean-line.xlsx"), ("struck-row.xlsx", "clean-budget.xlsx")] {
        assert_same(&results_of(&habit(file)), &results_of(&habit(twin)), file);
    }
}

#[test]
fn what_has_two_readings_is_refused_at_its_cell() {
    for (file, message) in [
        ("form-unit-in-note", "!C26: Length: two units are given, “m” and “ft”"),
        ("format-eighths", "!B5: Inside diameter: two units are given"),
        ("format-thousands", "!E6: Unit price: the cell stores 0.025, and its number format makes it read as 25"),
        ("link-decimal-ids", "!D10: “1,1;1,2” may be one task with a decimal id, or two tasks"),
        ("link-number-1.2", "!D9: “1.2” may be one task"),
        ("script-zero", "!B6: Length: the cell holds a formula that was saved without its result"),
    ] {
        assert_run(Path::new(ROOT), &["check", &habit(&format!("{file}.xlsx")), "--lang", "en"], 1, &[message]);
    }
}

#[test]
fn a_column_in_other_words_is_read_and_a_summary_task_is_not_counted() {
    assert_near(&results_of(&habit("total-summary-task.xlsx"))["CR"], "total_cost", 300.0, 0.0);
    assert_near(&results_of(&habit("merged-cost.xlsx"))["CR"], "total_cost", 1000.0, 0.0);
    assert_near(&results_of(&habit("unread-predecessors.xlsx"))["CR"], "working_days", 33.0, 0.0);
    assert_near(&results_of(&habit("metres-as-quantity.xlsx"))["L-103"], "pressure_loss", 90.6e3, 0.05);
    assert_eq!(results_of(&habit("unread-limit.xlsx"))["RED"]["checks"]["min_pressure"]["passed"], false);
}

const WATER: &str = "calculation|line\nflow|20|m3/h\ndensity|998|kg/m3\nviscosity|1|cP\ninside_diameter|80|mm\n\n";

#[test]
fn a_total_is_left_out_under_any_name_and_in_any_position() {
    let twin = results(&[format!("{WATER}elements\ndescription|length [m]\nPipe A|30\nPipe B|50")]);
    for rows in [
        "Pipe A|30\nPipe B|50\nTOTAL|80",
        "Pipe A|30\nPipe B|50\nSuma|80",
        "Pipe A|30\nPipe B|50\n\nTotal length|80",
        "Pipe A|30\nSubtotal|30\nPipe B|50\nSubtotal|50\nTotal|80",
        "Total|80\nPipe A|30\nPipe B|50",
    ] {
        assert_same(&results(&[format!("{WATER}Item|Length (m)\n{rows}")]), &twin, rows);
    }
    let named = results(&[format!("{WATER}Item|Length (m)\nPipe A|30\nPipe B|50\nWhole run|80")]);
    assert_eq!(reserved(&named), ["perhaps_total_A10"]);
}

#[test]
fn a_header_repeated_for_printing_goes_on_and_a_copy_of_the_table_is_reserved() {
    let table = |last: &str| format!("{WATER}Item|Length (m)\nPipe A|30\nPipe B|45\n\nItem|Length (m)\n{last}");
    assert_eq!(reserved(&results(&[table("Pipe C|12\nPipe D|7")])), [""; 0]);
    assert_eq!(reserved(&results(&[table("Pipe A|32\nPipe B|44")])), ["second_table_A11"]);
}

#[test]
fn a_subtotal_after_a_lump_sum_adds_it_too() {
    let budget =
        results(&["calculation|budget\nVAT|0 %\n\nDescription|Unit|Qty|Rate|Amount\nPIPING\nPipe|m|10|5|50\n\
        Valve|ea|2|30|60\nTesting||||40\nSubtotal||||150"]);
    assert_near(&budget["S1"], "direct_cost", 150.0, 0.0);
    assert_eq!(reserved(&budget), ["lump_sum_E8"]);
}

const PUMP: &str = "calculation|pump\nflow|10|m3/h\ndensity|1000|kg/m3\nviscosity|1|cP\nvapor_pressure|3|kPaa\n\
    efficiency|60|%\nnpsh_required|2|m\n{}\n\nsuction\nnominal_size [in]|length [m]\n3|5\n\n\
    discharge\nnominal_size [in]|length [m]\n2|50\n\nDestination|Elevation (m)\nTank|20";

#[test]
fn words_that_turn_or_multiply_a_figure_are_a_reservation() {
    for (rows, keys) in [
        ("Liquid level above pump|1.5|m", &[][..]),
        ("Altura de aspiración (bomba sobre el nivel del agua)|1.5|m", &["turned_sign_B8"]),
        ("Static suction head|1.5|m|below the pump", &["turned_sign_B8"]),
        ("Static suction head|-1.5|m|below the pump", &[]),
        ("source_level|2|m\nSuction tank pressure (vacuum)|0.3|barg", &["turned_sign_B9"]),
        ("source_level|2|m\nStrainer loss|5|kPa|x 2 in series", &["multiplied_B9"]),
        ("source_level|2|m\nPump centreline elevation|3|m", &["unused_datum_B9"]),
    ] {
        assert_eq!(reserved(&results(&[PUMP.replace("{}", rows)])), keys, "{rows}");
    }
}

#[test]
fn an_input_never_passes_for_other_data() {
    let vessel = "calculation|vessel\nACME VESSEL DESIGN\nOperating pressure|180 psig\nShell I.D.|48 in\n\
        Allow. stress|20000 psi\nJoint eff.|1\n";
    assert_refused(&[vessel], "“Design pressure” is missing");
    // UG-27: 250 × 24 / (20000 − 150) = 0.30227 in.
    let found = results(&[format!("{vessel}Design pressure|250 psig @ 150 °F")]);
    assert_near(&found["S1"], "shell_thickness", 0.30227 * 0.0254, 1e-4);
    assert_eq!(reserved(&results(&[format!("{WATER}length|9|m\nMaterial|Hierro fundido")])), ["rough_material_B8"]);
}

#[test]
fn a_budget_that_never_mentions_tax_has_none_and_says_so() {
    let found = results(&["calculation|budget\n\nConcepto|Cant.|P.U.\nTubo|10|5\nCodo|2|30"]);
    assert_near(&found["S1"], "total", 110.0, 0.0);
    assert_eq!(reserved(&found), ["no_tax_B1"]);
}
