//! What the engine is given: bytes, and what a front says of how to read them.

use super::{Calculation, Overrides};
use crate::input::Beside;

/// What the command line says of how to read a workbook.
#[derive(Clone, Default)]
pub struct Teaching {
    /// Where the map was read from, if from the disk. The office keeps its logo there.
    pub map_file: Option<std::path::PathBuf>,
    /// The file name and the bytes of a workbook of maps.
    pub map: Option<(String, Vec<u8>)>,
    /// The kind of the sheets that name none.
    pub kind: Option<&'static str>,
}

/// Is told how many steps of a long search are done, and of how many.
pub type Progress<'p> = &'p dyn Fn(usize, usize);

/// A workbook to be read and calculated.
#[derive(Clone, Copy)]
pub struct Request<'r> {
    pub kinds: &'static [&'static Calculation],
    /// It names a project that has no sheet of its own.
    pub name: &'r str,
    pub bytes: &'r [u8],
    pub beside: Beside<'r>,
    pub overrides: Overrides,
    pub teaching: &'r Teaching,
    pub progress: Progress<'r>,
}
