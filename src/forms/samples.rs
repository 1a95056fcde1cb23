//! The samples that the program carries.

use rust_xlsxwriter::XlsxError;

/// What a sample is made from.
#[derive(Clone, Copy)]
pub enum Sample {
    /// TOML: a `sheet` array whose entries hold fields and tables by key, to be written on our forms.
    Filled(&'static str),
    /// A workbook in someone else's layout.
    Foreign(&'static [u8]),
}

macro_rules! filled {
    ($name:literal) => {
        ($name, Sample::Filled(include_str!(concat!("../../samples/", $name, ".toml"))))
    };
}

/// The samples by name.
pub const SAMPLES: [(&str, Sample); 7] = [
    filled!("acid-pump"),
    filled!("asphalt-plant"),
    filled!("buried-pipeline"),
    filled!("lpg-station"),
    filled!("own-formulas"),
    filled!("subsea-pipeline"),
    ("thesis-datasheet", Sample::Foreign(include_bytes!("../../samples/thesis-datasheet.xlsx"))),
];

impl Sample {
    /// Its workbook.
    pub fn bytes(self) -> Result<Vec<u8>, XlsxError> {
        match self {
            Self::Filled(source) => super::filled(source),
            Self::Foreign(bytes) => Ok(bytes.into()),
        }
    }
}
