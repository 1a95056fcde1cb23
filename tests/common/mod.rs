//! Runs the real program on workbooks written from plain rows.

use std::{
    path::Path,
    process::{Command, Output},
};

pub fn memoria(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_memoria")).current_dir(folder).args(arguments).output().unwrap()
}

/// Writes `in.xlsx`: an English project sheet, then sheets `S1`, `S2`… from lines of cells set apart by `|`.
pub fn write_workbook(folder: &Path, sheets: &[&str]) {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (position, text) in ["calculation|project\nname|Test"].iter().chain(sheets).enumerate() {
        let sheet = workbook.add_worksheet().set_name(format!("S{position}")).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (0..).zip(line.trim().split('|')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write_number(row, column, number).unwrap(),
                    Err(_) => sheet.write_string(row, column, cell).unwrap(),
                };
            }
        }
    }
    workbook.save(folder.join("in.xlsx")).unwrap();
}
