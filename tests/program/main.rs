//! The program from the outside.

mod common;
mod dossier;
mod generated;
mod hydraulics;
mod layout;
mod outputs;
mod pdf;
mod planning;
mod reader;
mod references;
mod samples;
