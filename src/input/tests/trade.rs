//! Values, units and names as the trade types them.

use chrono::NaiveDate;
use proptest::prelude::*;

use super::seeded;
use crate::{
    catalog::{CONDUCTORS, SCHEDULES},
    engine::PROJECT,
    input::{
        Datum, Field, Reader,
        grid::Content,
        values::date::{self, Reading},
    },
    language::Language,
    units::Quantity::{self, *},
};

/// The SI value of a cell beside a unit.
fn read(field: Field, content: Content, unit: &str) -> Result<f64, String> {
    match Reader::new(Language::English).datum(&PROJECT, &field, &content, unit)? {
        Datum::Number(number, unit) => Ok(number * unit.scale + unit.zero(101_325.0)),
        other => Err(format!("{other:?}")),
    }
}

fn si(quantity: Quantity, text: &str) -> Result<f64, String> {
    read(Field::new("x", "", quantity), Content::Text(text.into()), "")
}

/// Factors from NIST Special Publication 811, appendix B.
#[test]
fn the_trades_spellings_give_the_published_values() {
    for (quantity, expected, texts) in [
        (Number, 4.6e-5, "4.6*10^(-5)|4.6 x 10 ^ -5"),
        (Number, 1e-5, "10^-5|10^(-5)|10⁻⁵"),
        (Number, 2.0, "2 (La)"),
        (Thickness, 0.009_525, "3/8\" (0.375)|3/8\" (9.5 mm)|0.375 in (3/8\")|375 mils"),
        (Diameter, 0.05, "50 mm (2\")|0.05m"),
        (Diameter, 0.015, "15 mm (1/2\")"),
        (NominalSize, 0.0508, "50 mm (2\")|2\" (DN 50)|DN 50 (2 in)|2 PULG."),
        (Length, 25.0, "~ 25 m|≈25 m|aprox. 25 m|25 m approx.|25 msnm|25 m.s.n.m.|25 m (82 ft)"),
        (Head, 25.0, "25 m.c.l.|25 m c.l.|25 mcl|25 m de líquido"),
        (Head, 3.048, "10 ft of liquid|10 pies de líquido"),
        (PressureLevel, 983_923.5, "9kg/cm² man.|9 kg/cm²(g)|9 kg/cm² M|9 KG/CM2 MAN|9 kg/cm2 (M)"),
        (PressureLevel, 201_325.0, "1 Bar man.|1 bar(g)|1 barG|1 bar rel|1 bar efectivos"),
        (PressureLevel, 108_219.757, "1 lb/pulg² man"),
        (PressureLevel, 6_894.757, "1 psi(a)"),
        (Viscosity, 1e-3, "1 C.P|1 Cp"),
        (Temperature, 373.15, "100 (G.C)|212 G.F|100 GRADOS C|100 °C (212 °F)"),
        (Expansion, 1.8, "1 por °F|1 °F-1|1.8/°C|1.8 °C⁻¹|1 per deg F"),
        (Velocity, 0.3048, "1 Ft/seg"),
        (Gradient, 226.2059, "1 Psi/100ft"),
        (Gradient, 980.665, "1 kg/cm²/100 m"),
        (Flow, 1.0 / 3600.0, "1 M3/HR|24 m3/día"),
        (Flow, 1.840_131e-6, "1 BPD|1 BOPD|0.000001 MMbpd"),
        (Flow, 7.576_817e-5, "1 igpm|1 imp gal/min"),
        (Volume, 1.0, "1 M³"),
        (Film, 1.163, "1 kcal/h*m2*°C"),
        (Stress, 1e6, "1 N/mm2"),
        (HeatFlow, 0.293_071_1, "1 Btuh"),
        (Conductivity, 0.144_227_9, "1 Btu·in/(h ft2 °F)"),
        (Rotation, 1.0, "60 r/min|60 min-1|60 min⁻¹"),
        (Fraction, 0.6, "60 % vol|60 %v/v"),
        (MassFlow, 1.0, "3.6 te/h"),
        (Mass, 907.1847, "1 short ton"),
    ] {
        for text in texts.split('|') {
            let value = si(quantity, text).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert!((value / expected - 1.0).abs() < 5e-7, "{text}: {value}");
        }
    }
    assert_eq!(read(Field::new("x", "", Temperature), Content::Text("25°".into()), "°C"), Ok(298.15));
    assert_eq!(read(Field::new("x", "", Expansion), Content::Number(2.0), "/°C"), Ok(2.0));
}

#[test]
fn what_could_be_two_things_is_refused_with_advice_that_is_safe() {
    for (quantity, text, advice) in [
        (Thickness, "3/8\" (0.5)", "not clearly the same"),
        (NominalSize, "65 mm (2\")", "not clearly the same"),
        (Length, "100 m (101)", "not clearly the same"),
        (Length, "10 m (10 ft)", "not clearly the same"),
        (Number, "2 (ft)", "another datum"),
        (Number, "2 (mil)", "another datum"),
        (Head, "10 m.c.a.", "specific gravity"),
        (PressureDifference, "10 mcl", "convert"),
        (PressureLevel, "1 kPa/m", "convert"),
        (Power, "10 kVA", "power factor"),
        (Length, "3", "m, ft"),
        (Fraction, "1.15", "1.15 % or 115 %"),
        (Mass, "1 ton", "short ton"),
    ] {
        assert!(si(quantity, text).is_err_and(|message| message.contains(advice)), "{text}: {:?}", si(quantity, text));
    }
    assert!(read(Field::new("le_over_d", "", Number), Content::Number(13.0), "ft").unwrap_err().contains("Divide"));
    assert!(Reader::new(Language::English).not_among("XXS", vec!["STD", "XS"]).contains("STD; XS"));
}

#[test]
fn a_percentage_in_a_factor_is_the_plain_factor() {
    let margin = Field::new("design_pressure_factor", "", Number).between(1.0, 5.0);
    let typed = |field, text: &str| read(field, Content::Text(text.into()), "");
    for text in ["15 %", "+15 %", "115 %", "1.15"] {
        assert_eq!(typed(margin, text), Ok(1.15), "{text}");
    }
    assert_eq!(read(margin, Content::Percent(0.15), ""), Ok(1.15));
    assert_eq!([typed(margin, "0 %"), typed(margin, "100 %"), typed(margin, "+100 %")], [Ok(1.0), Ok(1.0), Ok(2.0)]);
    for number in [0.15, 1.15, 72.0] {
        assert!(read(margin, Content::Number(number), "%").unwrap_err().contains("may mean a factor"), "{number}");
    }
    assert_eq!(typed(Field { key: "wall_wind_factor", ..margin }, "50 %"), Ok(0.5));
    assert_eq!(typed(Field::new("joint_efficiency", "", Number).between(0.1, 1.0), "85 %"), Ok(0.85));
}

#[test]
fn schedules_and_conductors_go_by_their_trade_names() {
    let reader = Reader::new(Language::English);
    for (catalog, expected, texts) in [
        (&SCHEDULES, Some("40"), "SCH-40|Céd 40|C-40|Sch.40|cédula 40"),
        (&SCHEDULES, Some("STD"), "Sch. 40S|Std. Wt.|estándar|Céd. STD"),
        (&SCHEDULES, Some("XS"), "XH|80S|extra fuerte"),
        (&SCHEDULES, None, "10S|XXS|XXH|Sch 4.0|C"),
        (&CONDUCTORS, Some("10 AWG"), "10|#10|cal. 10|No. 10 AWG|AWG 10|Nº 10"),
        (&CONDUCTORS, Some("1/0 AWG"), "cal. 1/0"),
        (&CONDUCTORS, Some("250 kcmil"), "250 MCM"),
        (&CONDUCTORS, None, "10 mm2|10 mm²|4 MCM|2 x 10 AWG|10 AWG Al"),
    ] {
        texts.split('|').for_each(|text| assert_eq!(reader.name_in(catalog, text), expected, "{text}"));
    }
}

/// 4 January 2027 is a Monday, and 1 April a Thursday.
#[test]
fn the_texts_of_ms_project_are_read() {
    for text in ["5 días?", "5 days?", "5d", "5 d"] {
        assert_eq!(read(Field::new("working_days", "", Count), Content::Text(text.into()), ""), Ok(5.0), "{text}");
    }
    let day = |month, day| NaiveDate::from_ymd_opt(2027, month, day).unwrap();
    for (text, expected) in [
        ("lun 04/01/27", Some(Reading::DayFirst(day(1, 4)))),
        ("Mon 1/4/27", Some(Reading::MonthFirst(day(1, 4)))),
        ("mar 05/01/27", Some(Reading::DayFirst(day(1, 5)))),
        ("mar 5 de enero de 2027", Some(Reading::Sure(day(1, 5)))),
        ("Mar 5, 2027", Some(Reading::Sure(day(3, 5)))),
        ("04/01/27 08:00", Some(Reading::Either(day(1, 4), day(4, 1)))),
        ("vie 04/01/27", Some(Reading::Either(day(1, 4), day(4, 1)))),
        ("4 enero 2027 8:00 a. m.", Some(Reading::Sure(day(1, 4)))),
        ("vie 25/01/27", None),
        ("1.2.27", None),
    ] {
        assert_eq!(date::parse(text), expected, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_words_around_a_number_give_a_finite_value_or_an_error(
        words in r#"([0-9]{1,2}|10\^|[,.()/ "$%+~]|k|MM|mil|m|mm|USD|de |aprox\.|cal|Sch|İ|½|\PC){0,8}"#,
        quantity in proptest::sample::select(&[Number, Money, Length, NominalSize, PricePerLength, Temperature][..]),
    ) {
        for content in [Content::Labelled(6.5, words.clone()), Content::Text(words.clone()), Content::Text(format!("2 m ({words})"))] {
            prop_assert!(read(Field::new("x", "", quantity), content, "").ok().is_none_or(f64::is_finite));
        }
        let reader = Reader::new(Language::English);
        let _ = [&SCHEDULES, &CONDUCTORS].map(|catalog| reader.name_in(catalog, &words));
    }
}
