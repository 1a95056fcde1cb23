//! Turns a workbook of engineering datasheets into a live Excel calculation memoir and a PDF design report.
//!
//! Data flows one way: `input` → `calculations` → `document` → `memoir`, `report` → `dossier` → `cli`.

mod calculations;
mod catalog;
mod cli;
mod document;
mod dossier;
mod forms;
mod formula;
mod input;
mod language;
mod memoir;
mod report;
mod units;

pub use cli::run;
