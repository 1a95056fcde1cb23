//! The program from the outside.

mod architecture;
mod batch;
mod common;
mod datasheets;
mod dossier;
mod examples;
mod forms;
mod generated;
mod habits;
mod hydraulics;
mod layout;
mod lpg;
mod narrative;
mod outputs;
mod pdf;
mod pipelines;
mod planning;
mod reader;
mod references;
mod revisions;
mod safety;
mod samples;
mod teaching;
mod thermal;
mod verdicts;
