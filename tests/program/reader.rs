//! Workbooks as engineers make them, right and wrong.

use std::fs;

use tempfile::tempdir;

use crate::common::*;

#[test]
fn bad_input_names_its_cells_and_writes_nothing() {
    let line = "calculation|line\nflow|220\nlenght|3|m\ndensity|1,200 kg/m3\ninlet_pressure|30|psi";
    let cycle =
        "calculation|schedule\nstart_date|2027-01-04\ntasks\nid|name|working_days|predecessors\nA|a|1|B\nB|b|1|A";
    let all_at_once =
        ["'S1'!B2: Flow: 220 has no unit", "'S1'!A3", "'S1'!B4", "psig or psia", "“Viscosity” is missing"];
    for (sheet, messages) in
        [(line, &all_at_once[..]), (cycle, &["'S1'!D5: These tasks wait on one another: A → B → A"])]
    {
        let folder = tempdir().unwrap();
        write_workbook(folder.path(), &[sheet]);
        let output = memoria(folder.path(), &["build", "in.xlsx"]);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(messages.iter().all(|message| errors.contains(message)), "{errors}");
        assert_eq!((output.status.code(), fs::read_dir(folder.path()).unwrap().count()), (Some(1), 1));
    }
}
