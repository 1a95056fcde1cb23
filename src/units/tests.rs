use super::{Quantity::*, *};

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
