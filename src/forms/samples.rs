//! The samples that the program carries.

macro_rules! samples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../samples/", $name, ".toml")))),*] };
}

/// The samples by name, as TOML: a `sheet` array whose entries hold fields and tables by key.
pub const SAMPLES: [(&str, &str); 5] =
    samples!["acid-pump", "asphalt-plant", "buried-pipeline", "lpg-station", "subsea-pipeline"];
