use proptest::prelude::*;

use super::{Quantity::*, *};
use crate::language::Language;

fn si(number: f64, text: &str, quantity: Quantity) -> f64 {
    let unit = Unit::parse(text, quantity).unwrap_or_else(|error| panic!("{text}: {error:?}"));
    number * unit.scale + unit.zero(STANDARD_ATMOSPHERE)
}

/// Factors from NIST Special Publication 811, appendix B, to its seven figures.
#[test]
fn spellings_give_the_published_factors() {
    for (text, quantity, expected) in [
        ("pulg", Diameter, 0.0254),
        ("\"", Diameter, 0.0254),
        ("Pies", Length, 0.3048),
        ("GPM", Flow, 6.309_020e-5),
        ("m³/hr", Flow, 2.777_778e-4),
        ("bbl/día", Flow, 1.840_131e-6),
        ("lb/pie3", Density, 16.018_46),
        ("kg m-3", Density, 1.0),
        ("g/cm^3", Density, 1000.0),
        ("mPa·s", Viscosity, 1e-3),
        ("lb/ft hr", Viscosity, 4.133_789e-4),
        ("kg/cm2", PressureDifference, 98_066.5),
        ("lb/pulg2", PressureDifference, 6_894.757),
        ("mm Hg", PressureDifference, 133.3224),
        ("m.c.a.", PressureDifference, 9_806.65),
        ("PSI/100ft", Gradient, 226.2059),
        ("kg/cm2/100 m", Gradient, 980.665),
        ("bar/1000 m", Gradient, 100.0),
        ("HP", Power, 745.6999),
        ("BTU/hr", Power, 0.293_071_1),
    ] {
        assert!((si(1.0, text, quantity) / expected - 1.0).abs() < 5e-7, "{text}");
    }
    for text in ["BTU/hr ft2 °F", "Btu/(h ft2 °F)", "Btu/h-pie²-ºF", "BTU/hr/ft2/F", "Btu/(h·ft²°F)"] {
        assert!((Unit::of(text).scale - 5.678_263).abs() < 1e-6, "{text}");
        assert_eq!(Unit::of(text).dimension, Unit::of("W/(m2 K)").dimension);
    }
}

#[test]
fn a_level_is_gauge_or_absolute_and_must_say_which() {
    for text in ["barg", "bar g", "bar(g)", "bar man.", "bar manométrica"] {
        assert_eq!(si(1.0, text, PressureLevel), 201_325.0, "{text}");
    }
    for text in ["bara", "bar abs", "bar-a"] {
        assert_eq!(si(1.0, text, PressureLevel), 1e5, "{text}");
    }
    assert!((si(1.0, "kg/cm2 man", PressureLevel) - 199_391.5).abs() < 1e-6);
    assert_eq!(si(1.0, "atm", PressureLevel), 101_325.0);
    assert_eq!(Unit::parse("psi", PressureLevel), Err(UnitError::Ambiguous(["psig".into(), "psia".into()])));
    assert!(matches!(Unit::parse("kPa", AbsolutePressure), Err(UnitError::Ambiguous(_))));
    assert_eq!(Unit::parse("psig", PressureDifference), Err(UnitError::LevelMismatch));
}

#[test]
fn degrees_are_a_level_or_a_difference_as_the_field_is() {
    assert!((si(212.0, "°F", Temperature) - 373.15).abs() < 1e-9);
    assert!((si(25.0, "ºC", Temperature) - 298.15).abs() < 1e-9);
    assert!((si(9.0, "°F", TemperatureDifference) - 5.0).abs() < 1e-12);
    assert_eq!(si(10.0, "°C", TemperatureDifference), 10.0);
    assert_eq!(Unit::parse("delta_degF", Temperature), Err(UnitError::LevelMismatch));
}

#[test]
fn doubtful_units_are_refused() {
    assert!(matches!(Unit::parse("MBtu/h", Power), Err(UnitError::Ambiguous(_))));
    assert!(matches!(Unit::parse("ton/h", MassFlow), Err(UnitError::Ambiguous(_))));
    assert_eq!(Unit::parse("kg/m3", Gradient), Err(UnitError::WrongKind));
    assert_eq!(Unit::parse("kg", Length), Err(UnitError::WrongKind));
    for text in ["furlong", "m/", "(kg/m3) m", "kg/(m/s)", "m99", "mW"] {
        assert_eq!(Unit::parse(text, Length), Err(UnitError::Unknown), "{text}");
    }
}

#[test]
fn every_quantity_has_a_name_and_a_unit_in_each_system() {
    for &quantity in Quantity::ALL {
        assert_eq!(Unit::of(quantity.si_unit()).scale, 1.0, "{quantity:?}");
        assert!(TEXTS.find(Language::Spanish, quantity.key()).is_some(), "{quantity:?}");
        for system in UnitSystem::ALL {
            assert_eq!(quantity.unit(system).dimension, quantity.dimension());
        }
    }
}

#[test]
fn labels_are_set_for_print() {
    let label = |quantity: Quantity, system| quantity.unit(system).label(Language::Spanish, "USD");
    assert_eq!(label(PressureLevel, UnitSystem::Metric), "kg/cm²\u{a0}man.");
    assert_eq!(label(PressureLevel, UnitSystem::Us), "psig");
    assert_eq!(label(PressureDifference, UnitSystem::Si), "kPa");
    assert_eq!(label(Viscosity, UnitSystem::Si), "mPa·s");
    assert_eq!(label(Money, UnitSystem::Si), "USD");
}

/// The spellings of the four theses that the methods come from, each beside the same unit in plain symbols.
#[test]
fn the_spellings_of_the_theses_are_read() {
    for (quantity, plain, spellings) in [
        (Length, "m", "mts|mt|M|metros|ml"),
        (Length, "km", "Km|kilómetros"),
        (Length, "mm", "Milímetros"),
        (Length, "cm", "centímetros"),
        (Length, "ft", "FT|Pies|pie|ft."),
        (Length, "in", "PULG.|PLG|Pulgadas|in.|In|\""),
        (Area, "ft2", "pies cuadrados|ft ²|ft^2|sq ft"),
        (Area, "m2", "Metros cuadrados|m²"),
        (Volume, "m3", "Metros cúbicos|m ³|M3|m^3"),
        (Volume, "bbl", "bls|BLS|barriles"),
        (Volume, "gal", "Galones"),
        (Mass, "g", "gramos"),
        (Mass, "t", "toneladas|TPM|toneladas métricas"),
        (Hours, "h", "hr|hrs|horas|Hours"),
        (Days, "d", "Días|día"),
        (Minutes, "min", "min.|minutos"),
        (Velocity, "ft/s", "fps|ft/seg|ft./seg.|Ft/S|ft/sec|pie / seg|pies/s|pies/seg"),
        (Velocity, "ft/min", "fpm|FT/MIN|ft / min"),
        (Velocity, "m/s", "m/seg|Metro por segundo"),
        (Velocity, "mi/h", "MPH|millas/hr"),
        (Velocity, "km/h", "km/hr"),
        (Acceleration, "m/s2", "m/seg^2|m/s²"),
        (Flow, "bbl/h", "BPH|bls/hr|B/hr"),
        (Flow, "bbl/d", "BPD|Bls/día|barriles por día"),
        (Flow, "gal/min", "GPM|G.P.M.|Galones por minuto|U.S. gpm"),
        (Flow, "gal/h", "gph|Galones por hora"),
        (Flow, "L/min", "LPM|l/min|Litros por minuto"),
        (Flow, "m3/h", "M3/HR|m³/hr|Metros cúbicos por hora"),
        (Flow, "ft3/min", "CFM"),
        (MassFlow, "kg/h", "kg /h|kg/hr|Kilogramos por hora"),
        (MassFlow, "kg/d", "kg/dia|Kilogramos por día"),
        (MassFlow, "lb/h", "lb / hr.|LB/h"),
        (Density, "lb/ft3", "Lb/ft ³|lb/pie³|lb / ft^3"),
        (Density, "g/cm3", "kg/dcm³"),
        (Viscosity, "cP", "centipoises|c.p.|mPas"),
        (Viscosity, "Pa s", "Kg/(m*s)|kg/ms"),
        (Viscosity, "lb/(ft h)", "Lb/ft.hr|lb/ft-h|Lb/ft hr"),
        (Viscosity, "lb/(ft s)", "lb/seg ft"),
        (KinematicViscosity, "cSt", "CS|cs|centistokes|mm²/S"),
        (KinematicViscosity, "SSU", "S.S.U."),
        (MolarMass, "g/mol", "lb/lb mole"),
        (Density, "°API", "ºAPI|grados API"),
        (PressureDifference, "psi", "Psi|lb/in ²|libras por pulgada cuadrada|Pounds per square inch"),
        (PressureDifference, "lb/ft2", "PSF"),
        (PressureDifference, "kgf/cm2", "KG/CM2|Kg. /cm²|kg/cm ²|Kilogramos por centímetros cuadrados"),
        (PressureDifference, "kPa", "kpa|KPa|Kilo pascales"),
        (PressureDifference, "bar", "Bar|Bares"),
        (PressureDifference, "inH2O", "pulgadas de agua|pulg c.a."),
        (PressureLevel, "psig", "PSIG|Psig|lb/in2 man."),
        (PressureLevel, "kg/cm2g", "kg/cm² (g)"),
        (PressureLevel, "bara", "bar-a|Bar (abs.)"),
        (PressureLevel, "atm", "ATM|atmósfera"),
        (Gradient, "psi/(100 ft)", "Psi/100 pies|Psi/ 100 pies|PSI/100ft|PSI / 100 FT"),
        (Temperature, "°C", "Grados centígrados|° C|oC|ºC"),
        (Temperature, "°F", "Grados Fahrenheit|°f|o F"),
        (AbsoluteTemperature, "K", "°K"),
        (AbsoluteTemperature, "°R", "grados °R"),
        (Power, "hp", "Hp|BHp|Caballos de fuerza"),
        (Power, "kW", "kw|Kilowatt"),
        (Power, "MW", "Mw"),
        (HeatFlow, "Btu/h", "BTU/Hr|Btu / hr|BTU por hora"),
        (HeatFlow, "kcal/h", "KCAL/HR"),
        (HeatFlux, "Btu/(h ft2)", "Btu/hrft²|Btu/ hr ft^2|Btu/ft² hr"),
        (Film, "Btu/(h ft2 °F)", "Btu/hrft² °F|Btu/ft²-h-°F|Btu/ft^2h-°F|Btu/ft²hr °F|BTU/hrft2oF"),
        (Film, "kcal/(h m2 K)", "kcal/h * m^2 * °C|kcal/m2h°C"),
        (Film, "W/(m2 K)", "w/m² °K|W/m2K"),
        (Conductivity, "Btu/(h ft °F)", "Btu/ft-h-°f|BTu/hr ft°F|BTu/hft°F"),
        (Conductivity, "W/(m K)", "W/mK"),
        (SpecificHeat, "Btu/(lb °F)", "BTu/Lb°F|Btu/lb °F"),
        (LatentHeat, "kJ/kg", "kj/kg|Kilojoule por kilogramo"),
        (LatentHeat, "Btu/kg", "BTU/kg"),
        (HeatingValue, "kcal/Nm3", "kcal/N m³"),
        (HeatingValue, "Btu/m3", "BTU por metro cúbico"),
        (GasFlow, "m3/h", "Sm3/h"),
        (Rotation, "rpm", "RPM|Revoluciones por minuto|r.p.m."),
        (Rotation, "Hz", "Hertz"),
        (Voltage, "V", "v|VAC|Voltios"),
        (Current, "A", "amp|Amperios"),
        (Resistance, "Ω", "ohm|ohmios"),
        (PricePerArea, "$/ft2", "$/ft ²"),
        (PricePerVolume, "$/(ft2 in)", "$/ft² por pulgada"),
    ] {
        let expected = Unit::parse(plain, quantity).unwrap();
        for text in spellings.split('|') {
            let unit = Unit::parse(text, quantity).unwrap_or_else(|error| panic!("{text}: {error:?}"));
            assert!((unit.scale / expected.scale - 1.0).abs() < 1e-12 && unit.origin == expected.origin, "{text}");
            assert!(Unit::is_unit(text), "{text}");
        }
    }
    // One thesis writes M for a thousand and another for a million.
    for (text, quantity) in [
        ("MBTU/h", HeatFlow),
        ("MBPD", Flow),
        ("MB/hr", Flow),
        ("MB", Volume),
        ("Ton/Año", MassFlow),
        ("$/ton", PricePerMass),
    ] {
        assert!(matches!(Unit::parse(text, quantity), Err(UnitError::Ambiguous(_))), "{text}");
    }
}

#[test]
fn a_unit_that_needs_more_than_a_factor_is_refused() {
    assert_eq!(Unit::parse("t/año", MassFlow), Err(UnitError::Period));
    assert_eq!(Unit::parse("Nm3/h", Flow), Err(UnitError::ReferenceVolume));
    assert_eq!(Unit::parse("SCFM", Flow), Err(UnitError::ReferenceVolume));
    assert_eq!(Unit::parse("psi/100", PressureDifference), Err(UnitError::Unknown));
    assert!((si(25.0, "°C", AbsoluteTemperature) - 298.15).abs() < 1e-9);
}

proptest! {
    #![proptest_config(crate::input::tests::seeded(500))]

    #[test]
    fn any_text_is_a_unit_of_its_quantity_or_an_error(
        text in r"(m|kg|ft|hr|s|psi|bar|g|a|Btu|K|°F|º|Δ|N|Sm3|scf|por|cu|pies|de agua|İ|ß|²|⁻|100|[1-4]|[-/ ().*^$%]|\PC){0,8}",
    ) {
        let quantities = [Number, Length, Density, Flow, GasFlow, PressureLevel, Stress, Temperature, Viscosity, Gradient];
for quantity in if Unit::is_unit(&text) { &quantities[..] } else { &[] }.iter().copied() {
            let Ok(unit) = Unit::parse(&text, quantity) else { continue };
            prop_assert!(unit.scale.is_normal() && unit.scale > 0.0 && unit.dimension == quantity.dimension());
            prop_assert!(!unit.label(Language::Spanish, "USD").contains('^'));
            // What is printed must mean what was read.
            prop_assert_eq!(Unit::parse(&unit.text, quantity).map(|again| (again.scale, again.origin)), Ok((unit.scale, unit.origin)));
        }
    }
}
