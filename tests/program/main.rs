//! The program from the outside.

mod common;
mod dossier;
mod examples;
mod forms;
mod generated;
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
mod samples;
mod thermal;
