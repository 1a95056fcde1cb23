//! The program from the outside.

mod architecture;
mod batch;
mod common;
mod datasheets;
mod dossier;
mod examples;
mod filing;
mod forms;
mod generated;
mod habits;
mod hydraulics;
mod layout;
mod limits;
mod lpg;
mod narrative;

mod outputs;
mod own_formulas;
mod own_units;
mod page;
mod pdf;
mod pipelines;
mod planning;
mod plant;
mod reader;
mod references;
mod revisions;
mod safety;
mod samples;
mod teaching;
mod tenders;
mod thermal;
mod typeover;
mod unsafe_designs;
mod verdicts;
