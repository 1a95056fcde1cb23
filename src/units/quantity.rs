//! What a value measures, and the unit in which each report system shows it.

use std::sync::LazyLock;

use super::{Dimension, Unit, own::OwnUnit, product::product};

/// The units of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitSystem {
    Si,
    /// Metric technical units: kg/cm², kcal/h, m³/h.
    Metric,
    /// US customary and oilfield units.
    Us,
}

impl UnitSystem {
    pub const ALL: [Self; 3] = [Self::Si, Self::Metric, Self::Us];

    pub fn code(self) -> &'static str {
        match self {
            Self::Si => "si",
            Self::Metric => "metric",
            Self::Us => "us",
        }
    }

    pub fn from_code(code: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|system| system.code() == code)
    }
}

macro_rules! quantities {
    ($($(#[$doc:meta])* $name:ident $key:literal $coherent:literal $shown:expr;)*) => {
        /// The kind of a value. Two kinds may share a dimension and differ in how they are shown.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Quantity {
            $($(#[$doc])* $name,)*
            /// In a unit of the engineer's choice.
            Own(OwnUnit),
        }

        enum Position { $($name,)* }

        impl Quantity {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// Key, coherent SI unit, and the unit in the SI, metric and US reports.
            fn row(self) -> (&'static str, &'static str, [&'static str; 3]) {
                match self {
                    $(Self::$name => ($key, $coherent, $shown),)*
                    Self::Own(own) => ("own", own.details().coherent, [""; 3]),
                }
            }

            /// Its position in `ALL`, or else its own unit.
            pub fn position(self) -> Result<usize, OwnUnit> {
                match self {
                    $(Self::$name => Ok(Position::$name as usize),)*
                    Self::Own(own) => Err(own),
                }
            }
        }
    };
}

quantities! {
    Text "text" "" [""; 3];
    Flag "flag" "" [""; 3];
    /// A day, held as Excel's serial number.
    Date "date" "" [""; 3];
    /// A date that stands for its whole month.
    Month "month" "" [""; 3];
    Number "number" "" [""; 3];
    /// A whole number: things, years or working days.
    Count "count" "" [""; 3];
    Fraction "fraction" "" ["%"; 3];
    SpecificGravity "specific_gravity" "" [""; 3];
    Money "money" "$" ["$"; 3];
    Length "length" "m" ["m", "m", "ft"];
    Head "head" "m" ["m", "m", "ft"];
    Diameter "diameter" "m" ["mm", "mm", "in"];
    NominalSize "nominal_size" "m" ["in"; 3];
    Roughness "roughness" "m" ["mm", "mm", "in"];
    Area "area" "m2" ["m2", "m2", "ft2"];
    /// The area of a valve's orifice.
    SmallArea "small_area" "m2" ["mm2", "mm2", "in2"];
    Velocity "velocity" "m/s" ["m/s", "m/s", "ft/s"];
    Acceleration "acceleration" "m/s2" ["m/s2", "m/s2", "ft/s2"];
    Flow "flow" "m3/s" ["m3/h", "m3/h", "gpm"];
    MassFlow "mass_flow" "kg/s" ["kg/h", "kg/h", "lb/h"];
    Density "density" "kg/m3" ["kg/m3", "kg/m3", "lb/ft3"];
    Viscosity "viscosity" "Pa s" ["mPa s", "cP", "cP"];
    KinematicViscosity "kinematic_viscosity" "m2/s" ["mm2/s", "cSt", "cSt"];
    MolarMass "molar_mass" "kg/mol" ["kg/kmol", "kg/kmol", "lb/lbmol"];
    GasConstant "gas_constant" "J/(mol K)" ["J/(mol K)", "J/(mol K)", "Btu/(lbmol °R)"];
    /// A pressure typed gauge or absolute, held absolute and shown gauge.
    PressureLevel "pressure" "Pa" ["kPag", "kg/cm2g", "psig"];
    /// A level that is shown absolute, as a vapour pressure is.
    AbsolutePressure "absolute_pressure" "Pa" ["kPaa", "kg/cm2a", "psia"];
    /// The atmosphere itself, which can only be absolute.
    Barometric "barometric_pressure" "Pa" ["kPa", "kg/cm2", "psi"];
    PressureDifference "pressure_difference" "Pa" ["kPa", "kg/cm2", "psi"];
    Gradient "gradient" "Pa/m" ["kPa/100 m", "kg/cm2/100 m", "psi/100 ft"];
    Temperature "temperature" "K" ["°C", "°C", "°F"];
    AbsoluteTemperature "absolute_temperature" "K" ["K", "K", "°R"];
    TemperatureDifference "temperature_difference" "K" ["K", "°C", "°F"];
    Power "power" "W" ["kW", "hp", "hp"];
    /// A motor's nameplate in the NEMA series.
    Horsepower "horsepower" "W" ["hp"; 3];
    /// A motor's nameplate in the IEC series.
    Kilowatts "kilowatts" "W" ["kW"; 3];
    ApiGravity "api_gravity" "" ["°API"; 3];
    Years "years" "" [""; 3];
    Thickness "thickness" "m" ["mm", "mm", "in"];
    Distance "distance" "m" ["km", "km", "mi"];
    Volume "volume" "m3" ["m3", "m3", "gal"];
    Mass "mass" "kg" ["kg", "kg", "lb"];
    Seconds "seconds" "s" ["s"; 3];
    Minutes "minutes" "s" ["min"; 3];
    Hours "time" "s" ["h"; 3];
    Days "days" "s" ["d"; 3];
    Rotation "rotation" "rev/s" ["rpm"; 3];
    GasFlow "gas_flow" "m3/s" ["m3/h", "m3/h", "ft3/h"];
    LowPressure "low_pressure" "Pa" ["mbarg", "mbarg", "inH2Og"];
    Stress "stress" "Pa" ["MPa", "kg/cm2", "psi"];
    /// The strength of a gel.
    Shear "shear_stress" "Pa" ["Pa", "Pa", "psf"];
    HeatFlow "heat_flow" "W" ["kW", "kcal/h", "Btu/h"];
    HeatFlux "heat_flux" "W/m2" ["W/m2", "kcal/(h m2)", "Btu/(h ft2)"];
    Film "heat_transfer_coefficient" "W/(m2 K)" ["W/(m2 K)", "kcal/(h m2 °C)", "Btu/(h ft2 °F)"];
    Conductivity "conductivity" "W/(m K)" ["W/(m K)", "kcal/(h m °C)", "Btu/(h ft °F)"];
    AreaResistance "area_resistance" "m2 K/W" ["m2 K/W", "h m2 °C/kcal", "h ft2 °F/Btu"];
    LengthResistance "length_resistance" "m K/W" ["m K/W", "h m °C/kcal", "h ft °F/Btu"];
    SpecificHeat "specific_heat" "J/(kg K)" ["kJ/(kg K)", "kcal/(kg °C)", "Btu/(lb °F)"];
    LatentHeat "latent_heat" "J/kg" ["kJ/kg", "kcal/kg", "Btu/lb"];
    HeatingValue "heating_value" "J/m3" ["MJ/m3", "kcal/m3", "Btu/ft3"];
    Energy "energy" "J" ["GJ", "Gcal", "MMBtu"];
    Expansion "expansion" "1/K" ["1/K", "1/°C", "1/°F"];
    Radiation "radiation_constant" "W/(m2 K4)" ["W/(m2 K4)", "kcal/(h m2 K4)", "Btu/(h ft2 °R4)"];
    FlowPerArea "flow_per_area" "m/s" ["m3/(h m2)", "m3/(h m2)", "gpm/ft2"];
    MassPerFlow "mass_per_flow" "kg s/m3" ["kg h/m3", "kg h/m3", "lb/gpm"];
    PricePerLength "price_per_length" "$/m" ["$/m", "$/m", "$/ft"];
    PricePerArea "price_per_area" "$/m2" ["$/m2", "$/m2", "$/ft2"];
    PricePerVolume "price_per_volume" "$/m3" ["$/m3", "$/m3", "$/ft3"];
    PricePerMass "price_per_mass" "$/kg" ["$/t", "$/t", "$/1000 lb"];
    HeatPrice "heat_price" "$/J" ["$/GJ", "$/Gcal", "$/MMBtu"];
    ElectricityPrice "electricity_price" "$/J" ["$/kWh"; 3];
    Voltage "voltage" "V" ["V"; 3];
    Current "current" "A" ["A"; 3];
    Resistance "resistance" "Ω" ["Ω"; 3];
    ResistancePerLength "resistance_per_length" "Ω/m" ["Ω/km", "Ω/km", "Ω/1000 ft"];
}

impl Quantity {
    pub fn key(self) -> &'static str {
        self.row().0
    }

    /// The coherent SI unit, as results.json spells it.
    pub fn si_unit(self) -> &'static str {
        self.row().1
    }

    pub fn dimension(self) -> Dimension {
        static DIMENSIONS: LazyLock<Vec<Dimension>> = LazyLock::new(|| {
            let of = |quantity: &Quantity| product(quantity.si_unit()).map(|unit| unit.dimension);
            Quantity::ALL.iter().map(|quantity| of(quantity).unwrap_or_default()).collect()
        });
        self.position().map_or_else(|own| own.unit().dimension, |at| DIMENSIONS[at])
    }

    /// The unit in which `system` shows this quantity.
    pub fn unit(self, system: UnitSystem) -> Unit {
        Unit::parse(self.row().2[system as usize], self).expect("report units are tested to parse")
    }

    pub fn is_date(self) -> bool {
        matches!(self, Self::Date | Self::Month)
    }

    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Text | Self::Flag) && !self.is_date()
    }

    /// The same measure counted from absolute zero, as a product needs it.
    pub fn absolute(self) -> Self {
        match self {
            Self::PressureLevel | Self::LowPressure => Self::AbsolutePressure,
            Self::Temperature => Self::AbsoluteTemperature,
            Self::Own(own) if own.details().is_level => match own.unit().dimension {
                Dimension::PRESSURE => Self::AbsolutePressure,
                _ => Self::AbsoluteTemperature,
            },
            other => other,
        }
    }

    /// Whether this is a point on a scale, and so cannot stand in for a difference.
    pub fn is_level(self) -> bool {
        matches!(self.absolute(), Self::AbsolutePressure | Self::AbsoluteTemperature | Self::Barometric)
    }

    /// Whether a result of kind `other` can fill a field of this kind.
    pub fn accepts(self, other: Self) -> bool {
        if self.is_numeric() && other.is_numeric() {
            self.dimension() == other.dimension() && self.is_level() == other.is_level()
        } else {
            self == other
        }
    }
}
