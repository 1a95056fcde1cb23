//! The named units that products and quotients are built from, with their spellings in both languages.

use super::{Dimension, GRAVITY, STANDARD_ATMOSPHERE};

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const GALLON: f64 = 3.785_411_784e-3;
const BARREL: f64 = 42.0 * GALLON;
const HOUR: f64 = 3600.0;
const DAY: f64 = 86_400.0;
/// International Table British thermal unit and kilocalorie.
const BTU: f64 = 1_055.055_852_62;
const KCAL: f64 = 4186.8;
pub const RANKINE: f64 = 5.0 / 9.0;

const NONE: Dimension = Dimension::NONE;
const MASS: Dimension = Dimension::MASS;
const LENGTH: Dimension = Dimension::LENGTH;
const TIME: Dimension = Dimension::TIME;
const PRESSURE: Dimension = Dimension::PRESSURE;
const TEMPERATURE: Dimension = Dimension::TEMPERATURE;
const VOLUME: Dimension = Dimension::mechanical(0, 3, 0);
const FLOW: Dimension = Dimension::mechanical(0, 3, -1);
const VELOCITY: Dimension = Dimension::mechanical(0, 1, -1);
const FREQUENCY: Dimension = Dimension::mechanical(0, 0, -1);
const FORCE: Dimension = Dimension::mechanical(1, 1, -2);
const ENERGY: Dimension = Dimension::mechanical(1, 2, -2);
const POWER: Dimension = Dimension::mechanical(1, 2, -3);
const VISCOSITY: Dimension = Dimension::mechanical(1, -1, -1);
const DIFFUSIVITY: Dimension = Dimension::mechanical(0, 2, -1);
const AMOUNT: Dimension = Dimension::new([0, 0, 0, 0, 1, 0, 0]);

/// Spellings, size in SI, and dimension.
pub const ATOMS: &[(&str, f64, Dimension)] = &[
    ("%", 0.01, NONE),
    ("rev", 1.0, NONE),
    ("m mt mts metro metros meter meters metre metres", 1.0, LENGTH),
    ("km kms", 1e3, LENGTH),
    ("cm", 1e-2, LENGTH),
    ("mm", 1e-3, LENGTH),
    ("μm um micron micras", 1e-6, LENGTH),
    ("in \" inch inches pulg plg pulgada pulgadas", INCH, LENGTH),
    ("ft ' foot feet pie pies", FOOT, LENGTH),
    ("mi mile miles milla millas", 5280.0 * FOOT, LENGTH),
    ("L lt lts litro litros liter liters litre litres", 1e-3, VOLUME),
    ("mL cc", 1e-6, VOLUME),
    ("gal galon galones gallon gallons", GALLON, VOLUME),
    ("bbl bl bls barril barriles barrel barrels", BARREL, VOLUME),
    ("s seg sec segundo segundos second seconds", 1.0, TIME),
    ("min minuto minutos minute minutes", 60.0, TIME),
    ("h hr hrs hora horas hour hours", HOUR, TIME),
    ("d dia dias day days", DAY, TIME),
    ("kg kgs", 1.0, MASS),
    ("g gr", 1e-3, MASS),
    ("t tonne tonnes tonelada toneladas", 1e3, MASS),
    ("lb lbs lbm libra libras", POUND, MASS),
    ("mol gmol", 1.0, AMOUNT),
    ("kmol kgmol", 1e3, AMOUNT),
    ("lbmol", POUND * 1e3, AMOUNT),
    ("K °K kelvin", 1.0, TEMPERATURE),
    ("°C C degC delta_degC Δ°C", 1.0, TEMPERATURE),
    ("°F F degF delta_degF Δ°F °R R degR", RANKINE, TEMPERATURE),
    ("gpm", GALLON / 60.0, FLOW),
    ("gph", GALLON / HOUR, FLOW),
    ("lpm", 1e-3 / 60.0, FLOW),
    ("lps", 1e-3, FLOW),
    ("bpd", BARREL / DAY, FLOW),
    ("bph", BARREL / HOUR, FLOW),
    ("cfm", FOOT * FOOT * FOOT / 60.0, FLOW),
    ("mph", 0.44704, VELOCITY),
    ("fps", FOOT, VELOCITY),
    ("fpm", FOOT / 60.0, VELOCITY),
    ("rpm", 1.0 / 60.0, FREQUENCY),
    ("Hz", 1.0, FREQUENCY),
    ("N", 1.0, FORCE),
    ("kN", 1e3, FORCE),
    ("kgf", GRAVITY, FORCE),
    ("lbf", POUND * GRAVITY, FORCE),
    ("Pa", 1.0, PRESSURE),
    ("mPa", 1e-3, PRESSURE),
    ("hPa mbar", 100.0, PRESSURE),
    ("kPa", 1e3, PRESSURE),
    ("MPa", 1e6, PRESSURE),
    ("bar bares", 1e5, PRESSURE),
    ("psi", POUND * GRAVITY / (INCH * INCH), PRESSURE),
    ("ksi", 1e3 * POUND * GRAVITY / (INCH * INCH), PRESSURE),
    ("atm", STANDARD_ATMOSPHERE, PRESSURE),
    ("mmHg torr", 133.322_387_415, PRESSURE),
    ("inHg pulgHg", 3386.389, PRESSURE),
    ("mH2O mca", 1e3 * GRAVITY, PRESSURE),
    ("mmH2O mmca", GRAVITY, PRESSURE),
    ("inH2O inWC pulgH2O", 1e3 * GRAVITY * INCH, PRESSURE),
    ("J", 1.0, ENERGY),
    ("kJ", 1e3, ENERGY),
    ("MJ", 1e6, ENERGY),
    ("GJ", 1e9, ENERGY),
    ("cal", KCAL / 1e3, ENERGY),
    ("kcal", KCAL, ENERGY),
    ("Gcal", KCAL * 1e6, ENERGY),
    ("Btu", BTU, ENERGY),
    ("MMBtu", 1e6 * BTU, ENERGY),
    ("kWh", 1e3 * HOUR, ENERGY),
    ("MWh", 1e6 * HOUR, ENERGY),
    ("W", 1.0, POWER),
    ("kW", 1e3, POWER),
    ("MW", 1e6, POWER),
    ("hp bhp", 550.0 * FOOT * POUND * GRAVITY, POWER),
    ("CV", 75.0 * GRAVITY, POWER),
    ("cP cps centipoise", 1e-3, VISCOSITY),
    ("P poise", 0.1, VISCOSITY),
    ("cSt cs centistokes", 1e-6, DIFFUSIVITY),
    ("St stokes", 1e-4, DIFFUSIVITY),
    ("A", 1.0, Dimension::new([0, 0, 0, 0, 0, 1, 0])),
    ("V", 1.0, Dimension::new([1, 2, -3, 0, 0, -1, 0])),
    ("Ω ohm ohms ohmio ohmios", 1.0, Dimension::new([1, 2, -3, 0, 0, -2, 0])),
    ("$", 1.0, Dimension::new([0, 0, 0, 0, 0, 0, 1])),
];

/// Spellings that mean different things to different engineers, with what to type for each reading.
pub const AMBIGUOUS: &[(&str, [&str; 2])] = &[
    ("ton tons", ["t (1000 kg)", "lb (2000 lb)"]),
    ("mbtu", ["Btu (×1000)", "MMBtu (×1 000 000)"]),
    ("mbpd mbd", ["bbl/d (×1000)", "bbl/d (×1 000 000)"]),
    ("mpa", ["MPa", "mPa"]),
];
