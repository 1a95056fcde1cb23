//! The program from the outside.

mod common;
mod dossier;
mod generated;
mod hydraulics;
mod outputs;
mod planning;
mod reader;
mod references;
mod samples;
