//! Turns a workbook of engineering datasheets into a live Excel calculation memoir and a PDF design report.
//!
//! ```
//! use memoria::{Options, Project};
//!
//! let project = Project::open("samples/acid-pump.xlsx", Options::default())?;
//! assert!(project.passed());
//!
//! let results: serde_json::Value = serde_json::from_str(&project.results_json())?;
//! assert_eq!(results["calculations"]["P-108"]["values"]["critical_route"]["value"], "T-138");
//!
//! let folder = tempfile::tempdir()?;
//! project.write_dossier(folder.path().join("dossier"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Inside, data flows one way: `input` → `engine`, which runs the `kinds` → `document` → `memoir`, `report` → `dossier` → `page`, `cli`.

#![warn(missing_docs)]

mod catalog;
mod cli;
mod document;
mod dossier;
mod engine;
mod forms;
mod formula;
mod input;
mod kinds;
mod language;
mod memoir;
mod page;
mod physics;
mod report;
mod units;

pub use cli::run;
pub use dossier::{Error, Options, Project};
