//! Catalogues: CSV files inside the program. Their titles, in `texts.toml`, name their sources.

use std::sync::OnceLock;

use crate::language::{Language, Texts, fold};

/// The titles of the catalogues and of their columns.
pub static TEXTS: Texts = Texts::new(include_str!("texts.toml"), &[]);

macro_rules! catalogs {
    ($($(#[$doc:meta])* $name:ident $key:literal;)*) => {$(
        $(#[$doc])*
        pub static $name: Catalog = Catalog { key: $key, source: include_str!(concat!($key, ".csv")), parsed: OnceLock::new() };
    )*};
}

catalogs! {
    /// Inside diameters: a row for each size, a column for each of [`SCHEDULES`], zero where there is no such pipe.
    /// The last column is the outside diameter.
    BORES "bores";
    SCHEDULES "schedules";
    /// `bore_change` is −1 for a reducer and 1 for an enlargement.
    FITTINGS "fittings";
    MATERIALS "materials";
    /// The upper end of each recommended range, and the least velocity.
    SERVICES "services";
    NEMA_MOTORS "nema_motors";
    IEC_MOTORS "iec_motors";
    /// Spaced so that a straight line between rows is within 0.1 % of IAPWS-IF97.
    STEAM "steam";
    PLATES "plates";
    /// Gauge ratings, with a column for each class.
    FLANGES "flanges";
    RELIEF_ORIFICES "relief_orifices";
    LPG_TANKS "lpg_tanks";
    WETTED_SHARES "wetted_shares";
    /// Gauge pressures, with a column for each share of propane; zero where there would be a vacuum.
    LPG_VAPOR_PRESSURES "lpg_vapor_pressures";
    ABOVE_GROUND_DISTANCES "above_ground_distances";
    BURIED_DISTANCES "buried_distances";
    /// From the thinnest.
    CONDUCTORS "conductors";
    /// Of three-phase motors at 460 V.
    MOTOR_CURRENTS "motor_currents";
}

/// A table of published figures.
pub struct Catalog {
    pub key: &'static str,
    source: &'static str,
    parsed: OnceLock<(Vec<String>, Vec<Entry>)>,
}

/// A row of a catalogue.
pub struct Entry {
    /// Key, English name and Spanish name; empty in a catalogue of figures alone.
    pub names: Vec<String>,
    pub figures: Vec<f64>,
}

impl Entry {
    pub fn name(&self, language: Language) -> Option<&str> {
        self.names.get(language as usize + 1).map(String::as_str)
    }
}

impl Catalog {
    fn parsed(&self) -> &(Vec<String>, Vec<Entry>) {
        self.parsed.get_or_init(|| {
            let mut reader = csv::Reader::from_reader(self.source.as_bytes());
            let names = if self.source.starts_with("key,") { 3 } else { 0 };
            let columns = reader.headers().into_iter().flatten().skip(names).map(String::from).collect();
            let entry = |row: csv::StringRecord| Entry {
                names: row.iter().take(names).map(String::from).collect(),
                figures: row.iter().skip(names).filter_map(|figure| figure.parse().ok()).collect(),
            };
            (columns, reader.records().flatten().map(entry).collect())
        })
    }

    /// The key and unit of each column of figures.
    pub fn columns(&'static self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.parsed().0.iter().map(|column| column.trim_end_matches(']').split_once(" [").unwrap_or((column, "")))
    }

    pub fn entries(&'static self) -> &'static [Entry] {
        &self.parsed().1
    }

    /// The entry with this key, or this name in either language.
    pub fn find(&'static self, typed: &str) -> Option<&'static Entry> {
        // Folding alone would make 1/0 AWG the same as 10 AWG.
        let figures = |text: &str| text.split(|c: char| !c.is_numeric()).filter(|run| !run.is_empty()).count();
        let (folded, count) = (fold(typed), figures(typed));
        self.entries()
            .iter()
            .find(|entry| entry.names.iter().any(|name| figures(name) == count && fold(name) == folded))
    }
}
