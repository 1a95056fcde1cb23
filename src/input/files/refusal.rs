//! Why a whole file cannot be read.

use crate::{input::TEXTS, language::Language};

/// Why a file was not read.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Empty,
    /// CSV, HTML or XML, whatever its name says.
    Text,
    NotAWorkbook,
    /// The small file that Excel keeps beside an open workbook.
    Lock,
    Encrypted,
    /// It starts as a workbook, and is cut short or damaged.
    Damaged,
    TooLarge,
    TooLargeUnpacked,
    TooManySheets,
    /// This sheet is a calculation, and far past the size of any.
    SheetTooLarge(String),
    NoCalculations,
}

impl Refusal {
    pub fn message(&self, language: Language) -> String {
        let (key, name) = match self {
            Self::Empty => ("empty_file", ""),
            Self::Text => ("text_file", ""),
            Self::NotAWorkbook => ("not_a_workbook", ""),
            Self::Lock => ("lock_file", ""),
            Self::Encrypted => ("encrypted", ""),
            Self::Damaged => ("damaged", ""),
            Self::TooLarge => ("file_too_large", ""),
            Self::TooLargeUnpacked => ("too_large_unpacked", ""),
            Self::TooManySheets => ("too_many_sheets", ""),
            Self::SheetTooLarge(name) => ("sheet_too_large", &**name),
            Self::NoCalculations => ("no_calculations", ""),
        };
        TEXTS.with(language, key, &[("name", name)])
    }
}

/// Whatever a lower layer fails to read, the file is damaged.
impl<E: std::error::Error> From<E> for Refusal {
    fn from(_: E) -> Self {
        Self::Damaged
    }
}
