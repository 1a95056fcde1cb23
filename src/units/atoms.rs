//! The named units that products and quotients are built from, with their spellings in both languages.

use super::{Dimension, GRAVITY, STANDARD_ATMOSPHERE};

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const GALLON: f64 = 3.785_411_784e-3;
const IMPERIAL_GALLON: f64 = 4.546_09e-3;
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
const VOLTAGE: Dimension = Dimension::new([1, 2, -3, 0, 0, -1, 0]);
const AMOUNT: Dimension = Dimension::new([0, 0, 0, 0, 1, 0, 0]);

/// Spellings, size in SI, and dimension.
pub const ATOMS: &[(&str, f64, Dimension)] = &[
    ("%", 0.01, NONE),
    ("rev revolucion revoluciones revolution revolutions", 1.0, NONE),
    ("m mt mts mtr mtrs metro metros meter meters metre metres", 1.0, LENGTH),
    ("km kms kilometro kilometros kilometer kilometers kilometre kilometres", 1e3, LENGTH),
    ("dm dcm", 0.1, LENGTH),
    ("cm cms centimetro centimetros centimeter centimeters centimetre centimetres", 1e-2, LENGTH),
    ("mm milimetro milimetros millimeter millimeters millimetre millimetres", 1e-3, LENGTH),
    ("μm um micron microns micra micras micrones", 1e-6, LENGTH),
    ("in \" inch inches pulg pulgs plg pul pulgada pulgadas", INCH, LENGTH),
    ("mils thou", INCH / 1e3, LENGTH),
    ("ft ' foot feet pie pies", FOOT, LENGTH),
    ("yd yard yards yarda yardas", 3.0 * FOOT, LENGTH),
    ("mi mile miles milla millas", 5280.0 * FOOT, LENGTH),
    ("L lt lts litro litros liter liters litre litres", 1e-3, VOLUME),
    ("mL cc", 1e-6, VOLUME),
    ("gal gals gls glns USgal galon galones gallon gallons", GALLON, VOLUME),
    ("UKgal impgal igal", IMPERIAL_GALLON, VOLUME),
    ("cuft", FOOT * FOOT * FOOT, VOLUME),
    ("bbl bbls bl bls barril barriles barrel barrels", BARREL, VOLUME),
    ("kbbl", 1e3 * BARREL, VOLUME),
    ("MMbbl", 1e6 * BARREL, VOLUME),
    ("s seg sec segundo segundos second seconds", 1.0, TIME),
    ("min minuto minutos minute minutes", 60.0, TIME),
    ("h hr hrs hs hora horas hour hours", HOUR, TIME),
    ("d dia dias day days", DAY, TIME),
    ("semana semanas week weeks", 7.0 * DAY, TIME),
    ("kg kgs kilo kilos kilogramo kilogramos kilogram kilograms", 1.0, MASS),
    ("g gr gramo gramos gram grams", 1e-3, MASS),
    ("t te tm TPM tonne tonnes tonelada toneladas", 1e3, MASS),
    ("USton", 2000.0 * POUND, MASS),
    ("UKton", 2240.0 * POUND, MASS),
    ("lb lbs lbm libra libras pound pounds", POUND, MASS),
    ("mol gmol", 1.0, AMOUNT),
    ("kmol kgmol", 1e3, AMOUNT),
    ("lbmol lbmole", POUND * 1e3, AMOUNT),
    ("K °K degK kelvin", 1.0, TEMPERATURE),
    ("°C C oC degC delta_degC Δ°C", 1.0, TEMPERATURE),
    ("°F F oF degF delta_degF Δ°F °R R degR", RANKINE, TEMPERATURE),
    ("gpm USgpm", GALLON / 60.0, FLOW),
    ("igpm UKgpm", IMPERIAL_GALLON / 60.0, FLOW),
    ("igph UKgph", IMPERIAL_GALLON / HOUR, FLOW),
    ("gpd", GALLON / DAY, FLOW),
    ("gph", GALLON / HOUR, FLOW),
    ("lpm", 1e-3 / 60.0, FLOW),
    ("lps", 1e-3, FLOW),
    ("bpd bopd bwpd blpd bfpd bpsd", BARREL / DAY, FLOW),
    ("MMbpd", 1e6 * BARREL / DAY, FLOW),
    ("kbpd", 1e3 * BARREL / DAY, FLOW),
    ("lph", 1e-3 / HOUR, FLOW),
    ("cf", FOOT * FOOT * FOOT, VOLUME),
    ("cfh", FOOT * FOOT * FOOT / HOUR, FLOW),
    ("bph", BARREL / HOUR, FLOW),
    ("cfm", FOOT * FOOT * FOOT / 60.0, FLOW),
    ("mph", 0.44704, VELOCITY),
    ("kph", 1e3 / HOUR, VELOCITY),
    ("nudo nudos knot knots", 1852.0 / HOUR, VELOCITY),
    ("fps", FOOT, VELOCITY),
    ("fpm", FOOT / 60.0, VELOCITY),
    ("rpm", 1.0 / 60.0, FREQUENCY),
    ("Hz hertz", 1.0, FREQUENCY),
    ("N", 1.0, FORCE),
    ("kN", 1e3, FORCE),
    ("kgf", GRAVITY, FORCE),
    ("lbf", POUND * GRAVITY, FORCE),
    ("kip kips", 1e3 * POUND * GRAVITY, FORCE),
    ("tf tonf", 1e3 * GRAVITY, FORCE),
    ("plf", POUND * GRAVITY / FOOT, Dimension::mechanical(1, 0, -2)),
    ("klf", 1e3 * POUND * GRAVITY / FOOT, Dimension::mechanical(1, 0, -2)),
    ("pcf", POUND / (FOOT * FOOT * FOOT), Dimension::mechanical(1, -3, 0)),
    ("ksf", 1e3 * POUND * GRAVITY / (FOOT * FOOT), PRESSURE),
    ("Pa pascal pascales", 1.0, PRESSURE),
    ("mPa", 1e-3, PRESSURE),
    ("hPa mbar milibar milibares", 100.0, PRESSURE),
    ("kPa kilopascal kilopascales", 1e3, PRESSURE),
    ("MPa", 1e6, PRESSURE),
    ("GPa", 1e9, PRESSURE),
    ("bar bares bars", 1e5, PRESSURE),
    ("psi", POUND * GRAVITY / (INCH * INCH), PRESSURE),
    ("psf", POUND * GRAVITY / (FOOT * FOOT), PRESSURE),
    ("ksi", 1e3 * POUND * GRAVITY / (INCH * INCH), PRESSURE),
    ("atm atmosfera atmosferas atmosphere atmospheres", STANDARD_ATMOSPHERE, PRESSURE),
    ("mmHg milimetrosHg torr", 133.322_387_415, PRESSURE),
    ("inHg pulgHg pulgadasHg", 3386.389, PRESSURE),
    ("mH2O metrosH2O mca mcda mWC mWG", 1e3 * GRAVITY, PRESSURE),
    ("mmH2O milimetrosH2O mmca mmcda mmWC mmWG", GRAVITY, PRESSURE),
    ("cmH2O cmca", 10.0 * GRAVITY, PRESSURE),
    ("ftH2O pieH2O piesH2O", 1e3 * GRAVITY * FOOT, PRESSURE),
    ("inH2O inWC inWG inca pulgH2O pulgadasH2O pulgca", 1e3 * GRAVITY * INCH, PRESSURE),
    ("J joule joules", 1.0, ENERGY),
    ("kJ kilojoule kilojoules", 1e3, ENERGY),
    ("MJ", 1e6, ENERGY),
    ("GJ", 1e9, ENERGY),
    ("cal caloria calorias", KCAL / 1e3, ENERGY),
    ("kcal kilocaloria kilocalorias", KCAL, ENERGY),
    ("Mcal", KCAL * 1e3, ENERGY),
    ("Gcal", KCAL * 1e6, ENERGY),
    ("Btu Btus", BTU, ENERGY),
    ("kBtu", 1e3 * BTU, ENERGY),
    ("MMBtu", 1e6 * BTU, ENERGY),
    ("Wh", HOUR, ENERGY),
    ("kWh kWhr", 1e3 * HOUR, ENERGY),
    ("MWh", 1e6 * HOUR, ENERGY),
    ("W watt watts vatio vatios", 1.0, POWER),
    ("kW kilowatt kilowatts kilovatio kilovatios", 1e3, POWER),
    ("MW", 1e6, POWER),
    ("Btuh", BTU / HOUR, POWER),
    ("kBtuh", 1e3 * BTU / HOUR, POWER),
    ("MMBtuh", 1e6 * BTU / HOUR, POWER),
    ("hp bhp horsepower", 550.0 * FOOT * POUND * GRAVITY, POWER),
    ("CV", 75.0 * GRAVITY, POWER),
    ("cP cps centipoise centipoises", 1e-3, VISCOSITY),
    ("P poise poises", 0.1, VISCOSITY),
    ("cSt cs centistoke centistokes", 1e-6, DIFFUSIVITY),
    ("St stokes", 1e-4, DIFFUSIVITY),
    ("A amp amps ampere amperes amperio amperios", 1.0, Dimension::new([0, 0, 0, 0, 0, 1, 0])),
    ("V VAC VCA volt volts voltio voltios", 1.0, VOLTAGE),
    ("kV", 1e3, VOLTAGE),
    ("Ω ohm ohms ohmio ohmios", 1.0, Dimension::new([1, 2, -3, 0, 0, -2, 0])),
    ("$", 1.0, Dimension::new([0, 0, 0, 0, 0, 0, 1])),
];

/// Spellings that mean different things to different engineers, with what to type for each reading.
pub const AMBIGUOUS: &[(&str, [&str; 2])] = &[
    ("ton tons", ["t (1000 kg)", "short ton (2000 lb)"]),
    ("mbtu", ["kBtu (1000 Btu)", "MMBtu (1 000 000 Btu)"]),
    ("mbpd mbd", ["kbpd (1000 bbl/d)", "MMbpd (1 000 000 bbl/d)"]),
    ("mb mbl mbls mbbl", ["kbbl (1000 bbl)", "MMbbl (1 000 000 bbl)"]),
    ("mpa", ["MPa", "mPa"]),
];

/// Words that stand for others, in lower case and without accents. A phrase comes before any that it begins with.
pub const PHRASES: &[(&str, &str)] = &[
    ("por|per", "/"),
    ("cuadrado|cuadrados|cuadrada|cuadradas", "2"),
    ("cubico|cubicos|cubica|cubicas", "3"),
    ("grados centigrados|grado centigrado|grados celsius|degrees celsius|centigrados|celsius", "°C"),
    ("grados c|degrees c|deg c|deg. c|o c|oc|g.c|g.c.|gr. c|grados °c", "°C"),
    (
        "grados fahrenheit|degrees fahrenheit|fahrenheit|grados f|degrees f|deg f|deg. f|o f|of|g.f|g.f.|gr. f|grados °f",
        "°F",
    ),
    ("grados kelvin|grados k", "K"),
    ("grados rankine|rankine|grados r|grados °r", "°R"),
    ("caballos de fuerza|caballo de fuerza", "hp"),
    ("kilo pascales", "kPa"),
    ("lb fuerza|lb force|libras fuerza", "lbf"),
    ("kg fuerza|kilogramos fuerza", "kgf"),
    ("lb mole|lb mol", "lbmol"),
    ("kg mol", "kmol"),
    ("tonelada metrica|toneladas metricas|ton metrica|metric ton|metric tons", "t"),
    ("short ton|short tons|tonelada corta|toneladas cortas|ton corta", "USton"),
    ("long ton|long tons|tonelada larga|toneladas largas|ton larga", "UKton"),
    ("imp gal|imp. gal|imp. gal.|imperial gallon|imperial gallons|uk gal|galones imperiales", "UKgal"),
    ("imp gpm|imp. gpm|uk gpm", "igpm"),
    ("r / min|tr / min", "rpm"),
    ("% vol|% vol.|%vol|%vol.|vol %|vol. %|vol%|% v / v|%v / v|% en volumen|% by volume", "%"),
    ("us gpm|u.s. gpm", "gpm"),
    ("us gal|u.s. gal", "gal"),
    ("de columna de agua|columna de agua|de agua", "H2O"),
    ("de mercurio|de hg", "Hg"),
];

/// The names that engineers run together, as in `hrft2` or `m2K`, each before any that it begins with.
pub const JOINED: &[&str] =
    &["kmol", "mPa", "mol", "pie", "seg", "ft", "hp", "hr", "kg", "lb", "Pa", "h", "m", "s", "C", "F", "K", "oC", "oF"];

/// What may follow a length to say what it is the height of, folded. A column of water is a pressure instead.
pub const HEIGHTS: &str = "cl cdl lc deliquido decolumnadeliquido columnadeliquido defluido decolumnadefluido liquid \
    ofliquid offluid head ofhead snm sobreelniveldelmar asl amsl abovesealevel";

/// Periods whose length in hours of operation differs from plant to plant.
pub const PERIODS: &[&str] = &["ano", "anos", "year", "years", "yr", "mes", "meses", "month", "months"];

/// Volumes of gas at reference conditions, in lower case; the volumes that they count; and what each makes at 15 °C
/// and 1.01325 bar, from 0 °C for a normal one and 60 °F for a standard cubic foot.
pub const REFERENCE_VOLUMES: &[(&str, &str, f64)] = &[
    ("nm3", "m3", 1.0549),
    ("n m3", "m3", 1.0549),
    ("sm3", "m3", 1.0),
    ("m3(n)", "m3", 1.0549),
    ("m3(s)", "m3", 1.0),
    ("scfh", "cfh", 0.9981),
    ("scfm", "cfm", 0.9981),
    ("scf", "ft3", 0.9981),
];
